"""Newton's method for a function as it was typed, which is never multiplied out or factored.

An expansion to a given order sees only the first terms of the Taylor series at the point. So each
factor through the point, and the rest of the function, is replaced by its Taylor polynomial.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import product
from math import comb, gcd, lcm, prod
from operator import floordiv
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.functions.program import Program, Term
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Evaluator, Laurent
from sage_acsv.algebra.polynomials.series import Series, SeriesRing, add_multiple
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import SizeLimitError
from sage_acsv.records.model import Model
from sage_acsv.records.problem import Problem
from sage_acsv.records.questions import Asymptotics
from sage_acsv.records.theorem import Theorem
from sage_acsv.reduction.models import LONGEST_PERIOD, EventuallyZero, reduced_model
from sage_acsv.routes.acsv.geometry.levels import Level
from sage_acsv.routes.acsv.newton.expanded import is_non_negative
from sage_acsv.routes.acsv.newton.optimum import Declined, Optimum, find_optimum
from sage_acsv.routes.acsv.newton.positivity import Constraint, Signs
from sage_acsv.routes.acsv.newton.turned_points import TurnedPoint
from sage_acsv.routes.acsv.summation import sum_of_terms
from sage_acsv.runtime import note, supervise
from sage_acsv.sources import (
    RationalFunction,
    UnexpandedFraction,
)

# A summand with a quotient in a variable of its own doubles the critical points, at least.
_MOST_QUOTIENTS = 8
_DEEPEST_ZERO = 6


class _Local(Model):
    """A model whose factors are Taylor polynomials, and so have no names of the user's."""

    def name(self, *indices: int) -> str:
        if len(self.factors) == 1:
            return "the denominator"
        return " and ".join(f"factor {j + 1} of those through it" for j in indices)

    def is_pole_of(self, problem: Problem, indices: Iterable[int]) -> bool:
        return True


class _Taylor:
    """Series in h, where ``z = w (1 + h)``."""

    def __init__(self, program: Program, point: Sequence[Number]) -> None:
        self.program, self.at = program, Evaluator(point)
        self.ring = SeriesRing([0] * program.size, Number.of(1))

    def _power(self, series: Series, exponent: int) -> Series:
        """The base of a positive power may be zero at the point."""
        if exponent <= 1:
            return self.ring.power(series, exponent)
        half = self._power(series, exponent // 2)
        square = self.ring.multiply(half, half)
        return self.ring.multiply(square, series) if exponent % 2 else square

    def of(self, number: int, length: int) -> Series:
        """Return that many parts of a sum."""
        ring, known = self.ring, dict[int, Series]()
        for place in self.program.needed([number]):
            known[place] = [{} for _ in range(length)]
            for value, exponents, powers in self.program.sums[place]:
                series = [{0: self.at.monomial(exponents) * value}, *[{}] * (length - 1)]
                for i, e in enumerate(exponents):
                    if e:
                        weights = enumerate(QQ(e).numerator().binomial(k) for k in range(length))
                        binomial = [
                            {k * ring.key(i): Number.of(c)} if c else {} for k, c in weights
                        ]
                        series = ring.multiply(series, binomial)
                for k, m in powers:
                    series = ring.multiply(series, self._power(known[k], m))
                for part, more in zip(known[place], series):
                    add_multiple(part, more, 1)
        return known[number]

    def polynomial(self, series: Series) -> Laurent:
        """Write a series in z."""
        total: Laurent = {self.program.origin: Number.of(0)}
        for key, value in (item for part in series for item in part.items()):
            powers = self.ring.exponents(key)
            for e in product(*(range(m + 1) for m in powers)):
                weight = prod(map(comb, powers, e)) * (-1) ** (sum(powers) - sum(e))
                total[e] = value * weight + total.get(e, 0)
        return {e: value / self.at.monomial(e) for e, value in total.items()}

    def order(self, number: int) -> int:
        """Return the order to which a sum vanishes."""
        for length in range(1, _DEEPEST_ZERO + 2):
            if any(self.of(number, length)[-1].values()):
                return length - 1
        raise Declined("the numerator vanishes to a high order at the point")


def _section(typed: UnexpandedFraction, axes: list[int]) -> tuple[Program, Term]:
    """Set the other variables to zero, which leaves the constant of each divisor as it is."""
    others = [i for i in range(typed.program.size) if i not in axes]
    sums = [*typed.program.sums, (typed.top,)]
    if any(e[i] < 0 for terms in sums for _, e, _ in terms for i in others):
        raise Declined("a variable that is set to zero has a negative exponent")
    *kept, top = (
        [(c, tuple(e[i] for i in axes), p) for c, e, p in terms if not any(e[i] for i in others)]
        for terms in sums
    )
    if not top:
        raise Declined("the diagonal is zero")
    return Program(len(axes), kept), top[0]


def _deflated(program: Program) -> tuple[Program, list[int]]:
    """Write the sums in the highest powers of the variables that serve, and return those powers."""
    exponents = [e for terms in program.sums for _, e, _ in terms]
    steps = [gcd(*(e[i] for e in exponents)) or 1 for i in range(program.size)]
    sums = ([(c, tuple(map(floordiv, e, steps)), p) for c, e, p in terms] for terms in program.sums)
    return Program(program.size, sums), steps


def _residue(
    shift: Sequence[Any], direction: Sequence[Any], period: int
) -> tuple[int, tuple[int, ...]] | None:
    """Find the one class c of n, if any, with integers ``shift - c*direction``; and these."""
    if period > LONGEST_PERIOD:
        raise Declined(f"the diagonal has a period above {LONGEST_PERIOD}")
    for c in range(period):
        moved = [e - c * r for e, r in zip(shift, direction)]
        if all(e.is_integer() for e in moved):
            return c, tuple(map(int, moved))
    return None


def _in_reach(program: Program, active: list[Constraint], classes: Sequence[int]) -> bool:
    """Judge by the summands with a quotient, and by the distinct coordinates in their divisors."""
    factors = [each.factor for each in active]
    terms = (term for k in program.needed(factors) for term in program.sums[k])
    # With a sum above the line, as in (1 - x^3)/(1 - x), the quotient may be a polynomial.
    summands = sum(max(m for _, m in powers) < 0 for _, _, powers in terms if powers)
    divisors = program.divisors(factors)
    below = (e for k in program.needed(divisors) for _, e, _ in program.sums[k])
    coordinates = {c for e in below for c, power in zip(classes, e) if power}
    return min(summands, len(divisors), len(coordinates)) <= _MOST_QUOTIENTS


def _optimum(program: Program, powers: Any, direction: Sequence[Any]) -> Optimum:
    poles = [k for k, m in powers if m < 0]
    inner = program.divisors(k for k, _ in powers)
    constraints = list(filter(None, map(Signs(program).constraint, poles)))
    grading, in_reach = (1,) * program.size, partial(_in_reach, program)
    optimum = find_optimum(program, constraints, {*poles, *inner}, direction, grading, in_reach)
    factors = [each.factor for each in optimum.active]
    if inner.intersection(factors):
        raise Declined("a factor through the point also divides within another sum")
    # The lattice of the P lies between that of the known exponents and that of all that are typed.
    typed = (e for k in program.needed(factors) for _, e, _ in program.sums[k])
    whole = Chart.spanning(typed)
    if (whole.rank, whole.index) != (optimum.lattice.rank, optimum.lattice.index):
        raise Declined("the periods of the denominator cannot be read off as it is typed")
    return optimum


def _reduces_well(problem: Problem[UnexpandedFraction]) -> bool:
    """Whether reducing the function is quick, and leaves nothing or only factors ``1 - P``."""
    if not problem.source.is_short:
        return False
    expanded = problem.about(problem.source.lowest_terms)
    try:  # with an account of its own, as these steps are no part of the proof
        model, _ = supervise(lambda: reduced_model(expanded))
    except SizeLimitError:
        return False
    return isinstance(model, EventuallyZero) or is_non_negative(model)


def prove_unexpanded(question: Asymptotics) -> Theorem:
    """Return the asymptotics, or raise ``Declined``."""
    problem, precision = question.problem, question.precision
    if not problem.has_rational_direction:
        raise Declined("the direction is not rational")
    axes = [i for i, r in enumerate(problem.direction) if r]
    program, (value, shift, powers) = _section(problem.source, axes)
    program, steps = _deflated(program)
    direction = tuple(QQ(problem.stride * problem.direction[i]) / g for i, g in zip(axes, steps))
    period = lcm(*(int(r.denominator()) for r in direction))
    if not (met := _residue([QQ(e) / g for e, g in zip(shift, steps)], direction, period)):
        return Theorem(zero_reason="n*r misses the support: no term of the numerator leads to it")
    if max(steps) > 1:
        names = (problem.names[i] + f"^{g}" * (g > 1) for i, g in zip(axes, steps))
        note("Reduction", f"Up to a monomial, this is a function of `{', '.join(names)}`.")
    residue, shift = met
    optimum = _optimum(program, powers, direction)
    orders = {each.factor: -dict(powers)[each.factor] for each in optimum.active}
    rest = program.add([(value, shift, tuple(pair for pair in powers if pair[0] not in orders))])
    points = [
        [z * Number.unity(t) for z, t in zip(optimum.coordinates, turns)]
        for turns in optimum.turns()
    ]
    taylors = [_Taylor(program, point) for point in points]
    (constant,) = taylors[0].of(rest, 1)
    # Terms that cancel are slow to prove zero here, and the reductions may remove them at once.
    may_vanish = not any(surely_nonzero(part.ball()) for part in constant.values())
    if may_vanish and question.settings.solver is None and _reduces_well(problem):
        raise Declined("the numerator may vanish at the point")
    # The k-th order of the expansion needs 2 k terms of the numerator, and two more of a factor.
    lost = (min(taylor.order(rest) for taylor in taylors) + 1) // 2
    length = 2 * (precision + lost) - 1
    one = polynomial_ring(len(problem.names)).one()
    plain = problem.about(
        RationalFunction(one, (0,) * len(problem.names), tuple((one, m) for m in orders.values()))
    )
    places = range(len(problem.names))
    chart = Chart(tuple(tuple(g * (i == j) for j in places) for i, g in zip(axes, steps)))
    found, bases = [], dict[Any, Number]()
    for taylor, turns in zip(taylors, optimum.turns()):
        factors = tuple(taylor.polynomial([{}, *taylor.of(k, length + 2)[1:]]) for k in orders)
        numerators = {residue: taylor.polynomial(taylor.of(rest, length))}
        model = _Local(plain, chart, (1,) * len(shift), factors, direction, period, numerators)
        found.append(
            TurnedPoint(model, tuple(range(len(orders))), optimum.coordinates, turns, bases)
        )
    is_brief = len(shift) - len(orders) <= 3  # orders past those of the polynomials are of no use
    theorem = sum_of_terms(problem, [Level(tuple(found))], precision, is_brief)
    highest = sum(orders.values()) - QQ(len(shift) + len(orders)) / 2
    if max(term.power for term in theorem.terms) < highest - lost:
        raise Declined("more orders cancel than the Taylor polynomials are good for")
    return theorem
