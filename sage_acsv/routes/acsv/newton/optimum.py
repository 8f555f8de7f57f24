"""Find the positive contributing point in floating point, and prove it by interval Newton.

Let w be positive, with ``P_j(w) = 1`` for some factors and r a positive combination of their
normals, and let no other divisor vanish on the closed polydisk of w. Then w is minimal, as
``|P_j| < 1`` inside. On its torus ``P_j = 1`` only where all terms of ``P_j`` are positive, and
there the normal is the one at w. If these normals are independent, then
a point of the torus contributes exactly if all these factors vanish at it.

EXAMPLES::

    sage: from sage_acsv import analyze
    sage: analyze(SR("1/(1 - x - y)"), [2, 1], solver="newton").points
    [[2/3, 1/3]]
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import log
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Rational
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.sums_of_products import constant_term, divisors_in
from sage_acsv.algebra.numbers.analytic import coordinate, unknown
from sage_acsv.algebra.numbers.balls import (
    START,
    ball_field,
    precisions,
    surely_less,
    surely_nonzero,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.recovery import guesses
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.numbers.solutions import Solution, converged
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.linear import ball_pivots
from sage_acsv.errors import UnprovedMinimalityError
from sage_acsv.routes.acsv.newton.critical_equations import Equations, classes_of
from sage_acsv.routes.acsv.newton.descent import Guess, descend, logarithm
from sage_acsv.routes.acsv.newton.divisors import are_apart
from sage_acsv.routes.acsv.positivity import Constraint
from sage_acsv.runtime import note, stage

# A pole in one variable costs far less than a saddle.
_MOST_POINTS, _MOST_POLES = 64, 1024
_MOST_BITS = 2048


class Declined(UnprovedMinimalityError):
    """Newton's method does not apply, which says nothing against elimination."""


class Optimum(NamedTuple):
    """The positive point, the factors that vanish there, and the lattice of their exponents."""

    coordinates: tuple[Number, ...]
    active: list[Constraint]
    lattice: Chart

    def turns(self) -> Iterator[tuple[Rational, ...]]:
        """Yield the arguments of the contributing points: the characters that fix the lattice."""
        size = len(self.coordinates)
        most = _MOST_POLES if size == 1 else _MOST_POINTS
        if self.lattice.rank < size or self.lattice.index > most:
            raise Declined(f"more than {most} points of the minimal torus may contribute")
        if self.lattice.index == 1:
            yield (QQ.zero(),) * size
            return
        diagonal, _, right = matrix(ZZ, self.lattice.basis).smith_form()
        for steps in product(*([QQ(k) / d for k in range(d)] for d in diagonal.diagonal())):
            yield tuple(sum(a * b for a, b in zip(row, steps)) for row in right.rows())


def _solve(
    factors: list[Form], direction: Sequence[Rational], guess: Guess, scale: Rational
) -> tuple[Equations, Solution]:
    """Isolate the solution near the guess, with all the symmetry that can be proved."""
    multipliers = [log(m) + logarithm(scale) for m in guess.multipliers.values()]
    # The guess has the multipliers of the P_j, and these are those of the factors as they stand.
    logarithms = [*guess.logarithms, *multipliers]
    for tolerance in (1e-9, 0):
        classes = classes_of(guess.logarithms, tolerance)
        classes += [max(classes) + 1 + c for c in classes_of(multipliers, tolerance)]
        equations = Equations(factors, direction, classes)
        if equations.is_square:
            break
    else:
        raise Declined("two factors of the denominator have the same zeros")
    places = range(equations.size)
    graphs = equations.at([unknown(i, real=True) for i in places])
    for precision in precisions(_MOST_BITS):
        start = [ball_field(precision)(logarithms[classes.index(i)]).exp() for i in places]
        centre = converged(graphs, start)
        if centre and (solution := Solution.near(graphs, centre)):
            return equations, solution
    raise Declined("the interval Newton test fails at the point that was found")


def _unknowns(equations: Equations, solution: Solution) -> tuple[list[Number], str]:
    """The solution in a small field if it is recognised, and a sentence on how it is known."""
    places = range(equations.size)
    for point in guesses(lambda bits: [estimate(solution.ball(i, bits).real()) for i in places]):
        # In the box no divisor vanishes, and there is no other solution.
        inside = all(box.contains_exact(z.ball(4 * START)) for box, z in zip(solution.box, point))
        if inside and not any(equations.at(point)):
            return point, "Its coordinates were recognised, and satisfy the equations exactly"
    return [coordinate(solution, i) for i in places], "That solution is the point named below"


def _require_independent(equations: Equations, solution: Solution) -> None:
    """A solution can be simple among the symmetric ones although two factors are tangent."""
    for precision in precisions(_MOST_BITS):
        rows = equations.gradients([solution.ball(i, precision) for i in range(len(solution.box))])
        if all(map(surely_nonzero, ball_pivots([[dot(a, b) for a in rows] for b in rows]))):
            return
    raise Declined("the factors through the point are not proved to meet transversally")


def find_optimum(
    constraints: Sequence[Constraint],
    divisors: Sequence[Form],
    direction: Sequence[Rational],
    grading: Sequence[int],
    in_reach: Callable[[list[Constraint], Sequence[int]], bool],
) -> Optimum:
    """Return the proved point of a function with these divisors, or raise ``Declined``.

    ``in_reach`` says of the active factors and the classes of coordinates whether elimination
    could find a minimal polynomial, should somebody ask for one.
    """
    if not constraints:
        raise Declined("no factor of the denominator is seen to be 1 - P with P non-negative")
    with stage("Newton's method"):
        scale = max(map(abs, direction))
        floats = [float(r / scale) for r in direction]
        guess = descend([each.positive for each in constraints], floats, grading)
        if guess is None:
            raise Declined("no point was found with the direction strictly inside its cone")
        active = [constraints[j] for j in guess.multipliers]
        factors = [each.factor for each in active]
        equations, solution = _solve(factors, direction, guess, scale)
        if not (solution.is_real and all(surely_less(0, x.real()) for x in solution.box)):
            raise Declined("the direction is not inside the cone of the point that was found")
        if factors[1:]:  # one normal is a multiple of the direction
            _require_independent(equations, solution)
        classes = equations.classes[: len(direction)]
        solution.in_reach = in_reach(active, classes)
        unknowns, how = _unknowns(equations, solution)
        point = tuple(unknowns[c] for c in classes)
        others = [form for form in divisors if not any(form is H for H in factors)]
        if not all(map(constant_term, others)):
            raise Declined("a divisor vanishes at the origin")
        if not are_apart([*others, *divisors_in(each.positive for each in active).values()], point):
            raise Declined("another factor was not proved to have no zero on the point's polydisk")
    count = max(classes) + 1
    sameness = f"the coordinates take {count} values" if count > 1 else "all coordinates are equal"
    note(
        "Critical points",
        "Krawczyk's test [Kra69] proves that a box of positive coordinates and multipliers holds "
        f"exactly one solution of the critical point equations. {how}."
        + (f" By symmetry, {sameness}.")
        * (count < len(direction)),
    )
    note(
        "Minimality",
        "Up to a factor with no zero there, each factor that vanishes at that point is `1 - P`, "
        "where `P` has non-negative coefficients. A majorant or the Schur-Cohn test shows that no "
        "other divisor has a zero on the closed polydisk. So the point is minimal, and the "
        "contributing points are those of its torus where all terms of each `P` are positive.",
    )
    return Optimum(point, active, Chart.spanning(e for each in active for e in each.support))
