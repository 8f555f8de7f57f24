"""From equations that hold Polya's sums as leaves to the forms of those sums."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage_acsv._types import Polynomial
from sage_acsv.algebra.equations.blocks import NotSimple
from sage_acsv.algebra.equations.calculus import leaf, plus, raised, times, variable
from sage_acsv.algebra.equations.polya import PolyaSystem, Weights
from sage_acsv.algebra.functions.form import FRACTION, NUMBER, SYSTEM, TABULATED, Form
from sage_acsv.algebra.functions.scalars import NotRational
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.solving.singular import polynomial_ring


def sum_variable(index: int) -> Form:
    """Return the leaf that stands for a sum while the equations are read."""
    return variable(-1 - index)


def sums_of(
    equations: Sequence[Form],
    start: Sequence[Number],
    sums: Sequence[tuple[Form, Weights]],
    at_origin: Callable[[Form], Number],
) -> dict[Form, Form]:
    """Return the form for the leaf of each sum, which is given by its series g and its weights.

    ``NotRational`` is raised unless each part of the equations is a series over Q by itself.
    """
    count, values = len(equations) + len(sums), [*start, *(at_origin(g) for g, _ in sums)]
    known = {sum_variable(j): variable(count + 1 + j) for j in range(len(sums))}

    def polynomial(f: Polynomial) -> Form:
        return plus(*(times(raised(variable(count), e[0]), c) for e, c in f.dict().items()))

    def step(part: Form, args: list[Form]) -> Form:
        if part.kind == SYSTEM or (part.kind == NUMBER and not part.data.rational):
            raise NotRational
        if part.kind == FRACTION:
            return times(polynomial(part.data[0]), raised(polynomial(part.data[1]), -1))
        return part._replace(args=tuple(args))

    series = (plus(g, times(variable(j), -1)) for j, (g, _) in enumerate(sums, len(equations)))
    whole = [f.fold(step, known) for f in (*equations, *series)]
    if not all(value.rational for value in values):
        raise NotRational
    found = PolyaSystem.of(whole, [value.data for value in values], [w for _, w in sums])
    try:
        if not all(found.system.at_origin(f) for f, _ in plus(*whole).singular_arguments()):
            raise NotRational
    except ZeroDivisionError:
        raise NotRational from None
    if found.system.pivots is None:
        raise NotSimple(equations, range(len(equations)))
    (period, classes), x = found.classes, polynomial_ring(1).gen()
    return {
        sum_variable(j): times(Form(TABULATED, (leaf(x**period),), found.row(j, 0)), leaf(x**shift))
        for j, shift in enumerate(classes)
    }
