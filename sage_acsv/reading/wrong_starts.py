"""The errors for a start at which equations have no solution, or may have several."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from sage.rings.rational_field import QQ

from sage_acsv.algebra.equations.blocks import NotSimple
from sage_acsv.algebra.equations.calculus import (
    exact_value,
    leaf,
    plus,
    rebuilt,
    variable,
    variables_in,
)
from sage_acsv.algebra.functions.form import FRACTION, Form
from sage_acsv.algebra.numbers.analytic import unknown
from sage_acsv.algebra.numbers.balls import ball_field
from sage_acsv.algebra.numbers.common_zeros import ROUGH, Zero, exact_zero, guessed_zero, is_near
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.solving.singular import moved, polynomial_ring
from sage_acsv.coefficients import of_closed_forms
from sage_acsv.errors import ACSVException, UnsupportedInputError
from sage_acsv.reading.equations import branches_through, listed_branches
from sage_acsv.reading.numbers import brief
from sage_acsv.reading.unknowns import UnknownsReader

# Newton's method looks for other starts from these values.
_TRIALS = (0, 1, -1, 2, -2, QQ((1, 2)), QQ((1, 8)), 4)
# The branches are those of the equation's Taylor polynomial of this degree.
_DEGREE = 10


def _shown(reader: UnknownsReader, values: Sequence[Number]) -> str:
    return brief(", ".join(f"{name} = {x}" for name, x in zip(reader.unknowns, values)))


def _other_starts(reader: UnknownsReader, equations: Sequence[Form]) -> list[Zero]:
    """Some real solutions of the equations at the origin, each of which is proved."""
    parts = [part for f in equations for part in f.parts() if variables_in(part)]
    known = {f: reader.at_origin(f) for part in parts for f in part.args if not variables_in(f)}
    known |= {variable(j): unknown(j) for j in range(len(equations))}
    known |= {variable(-1 - j): Number.of(0) for j in range(len(reader.sums))}
    numbers, found = [exact_value(f, known) for f in equations], list[Zero]()
    trials = ([ball_field(64)(trial)] * len(equations) for trial in _TRIALS)
    for trial in ([x.ball() for x in reader.start], *trials):
        guess = guessed_zero(numbers, trial, ROUGH)
        if guess and all(x.is_real() for x in guess) and not any(is_near(z, guess) for z in found):
            found += filter(None, [exact_zero(numbers, guess)])
    return found


def no_solution(
    reader: UnknownsReader, equations: Sequence[Form], names: Sequence[str]
) -> ValueError:
    """Say that the equations fail at the origin, and where they would hold."""
    failure = f"no power series solves the equations and has {_shown(reader, reader.start)} at 0"
    # A finite sum of Polya's has brought the wrong start into the equations.
    is_known = not any(weights.last for _, weights in reader.sums)
    if is_known and (others := _other_starts(reader, equations)):
        listed = "; ".join(_shown(reader, zero) for zero in others)
        return ValueError(f"{failure}; there they hold for {listed}, so try that as start")
    return ValueError(
        f"{failure}, and no other real start was found; set {', '.join(names)} to 0 in the "
        "equations, and give a solution of these as start"
    )


def _candidates(equation: Form, index: int, start: Number, names: Sequence[str]) -> list[str]:
    """The first terms of the series that seem to solve one equation in one variable."""
    ring = polynomial_ring(2)

    def step(part: Form, args: list[Form]) -> Form:
        if part.kind == FRACTION:
            return Form(FRACTION, data=tuple(moved(f, ring) for f in part.data))
        return rebuilt(part, args)

    form = equation.fold(step, {variable(index): plus(leaf(ring.gen(1)), leaf(start))})
    indices = [(i, j) for i in range(_DEGREE + 1) for j in range(_DEGREE + 1 - i)]
    taylor = ring(dict(zip(indices, map(QQ, of_closed_forms.coefficients(form, indices)))))
    found = branches_through(taylor(ring.gen(0), ring.gen(1) - start.data), start) if taylor else []
    return [listed_branches(found, names, 1)] if found else []


def not_simple(reader: UnknownsReader, error: NotSimple, names: Sequence[str]) -> ValueError:
    """Say that the start does not single out one solution, and show those that there seem to be."""
    own, shown = [reader.unknowns[j] for j in error.unknowns], list[str]()
    if not (own[1:] or names[1:]) and (start := reader.start[error.unknowns[0]]).rational:
        with suppress(ACSVException, TypeError):  # as for coefficients that are not rational
            shown = _candidates(error.equations[0], error.unknowns[0], start, (*names, *own))
    what = "Jacobian of the equations is singular" if own[1:] else "equation has a multiple root"
    return UnsupportedInputError(
        f"at {_shown(reader, reader.start)} and the origin, the {what} in {brief(', '.join(own))}, "
        "so there may be several solutions or none"
        + "".join(f"; the candidates are {each}" for each in shown),
        advice=f"Put the first terms of one solution plus a power of {names[0]} times a new "
        f"unknown for {own[0]}, and divide the equation by the power of {names[0]} that comes out.",
    )
