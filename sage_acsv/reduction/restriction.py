"""A closed form in a direction with zero entries, as a function of the other variables.

EXAMPLES::

    sage: from sage_acsv import diagonal_asy
    sage: diagonal_asy(SR("exp(y)/(1 - 2*x*cos(y))"), [1, 0])  # as for 1/(1 - 2*x)
    [(2, 1, 1, 1)]
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from math import prod

from sage_acsv._types import Polynomial, Ring
from sage_acsv.algebra.functions.form import FRACTION, POWER, PRODUCT, SUM, SYSTEM, Form
from sage_acsv.algebra.functions.germs import Germs
from sage_acsv.algebra.functions.taylor import NoSeries, Taylor
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import UndecidedError
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Fibre, Theorem
from sage_acsv.runtime import note
from sage_acsv.sources import ClosedForm


def _leaf(above: Polynomial, below: Polynomial) -> Form:
    if not below:
        raise NoSeries
    common = above.gcd(below)
    return Form(FRACTION, data=(above // common, below // common))


def _folded(form: Form, ring: Ring) -> Form:
    """Make a leaf of an operation whose result has become a rational function."""
    values = [arg.data[0] / arg.data[1] for arg in form.args if arg.kind == FRACTION]
    if form.kind == PRODUCT and not all(values):
        value = ring.zero()
    elif form.kind == SYSTEM or not values or len(values) < len(form.args):
        return form
    elif form.kind in (SUM, PRODUCT):
        value = sum(values) if form.kind == SUM else prod(values)
    elif form.kind == POWER and values[0] and form.data.is_integer():
        value = values[0] ** int(form.data)
    elif form.function.start is not None and values[0] == form.function.centre:
        value = form.function.start
    else:
        return form
    value = ring.fraction_field()(value)
    return _leaf(value.numerator(), value.denominator())


def by_restriction(problem: Problem[ClosedForm], prove: Callable[[Problem], Theorem]) -> Theorem:
    """Set to zero the variables whose entry is zero, and analyze what is left."""
    axes = range(len(problem.names))
    kept = [i for i in axes if problem.direction[i]]
    zeros = [i for i in axes if i not in kept]
    ring, dropped = polynomial_ring(len(kept)), ", ".join(problem.names[i] for i in zeros)
    images = [ring.gen(kept.index(i)) if i in kept else ring.zero() for i in axes]
    series = Germs(len(kept)) if len(kept) > 1 else Taylor()

    def restricted(part: Form, args: list[Form]) -> Form:
        if part.kind == FRACTION:
            part = _leaf(*(ring(f(*images)) for f in part.data))
        else:
            part = _folded(part._replace(args=tuple(args)), ring)
        series.lead(part)
        return part

    try:
        form = problem.source.form.fold(restricted)
    except NoSeries:
        raise UndecidedError(
            f"r asks for the constant term in {dropped}, but a divisor vanishes there",
            advice="Take that term by hand, and analyze it in the other variables.",
        ) from None
    note(
        "Reduction", f"The direction asks for the constant term in `{dropped}`, so we substitute 0."
    )
    names, direction = (tuple(each[i] for i in kept) for each in (problem.names, problem.direction))
    found = prove(Problem(names, ClosedForm(form), direction))

    def widened(fibre: Fibre) -> Fibre:
        rows = (
            tuple(row[kept.index(i)] if i in kept else 0 for i in axes) for row in fibre.chart.basis
        )
        return Fibre(Chart(tuple(rows)), fibre.coordinates, tuple(zeros))

    return replace(found, fibres=tuple(map(widened, found.fibres)))
