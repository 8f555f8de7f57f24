"""Newton's method for a function as it was typed, which is never multiplied out or factored.

An expansion to a given order sees only the first terms of the Taylor series at the point. So each
factor through the point, and the rest of the function, is replaced by its Taylor polynomial.

EXAMPLES::

    sage: from sage_acsv import analyze
    sage: analyze(1/(1 - x/(1 - x)), solver="newton")(10).round()  # the compositions of 10
    512
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product
from math import comb, gcd, lcm, prod
from operator import itemgetter

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Rational
from sage_acsv.algebra.functions.form import FRACTION, Form
from sage_acsv.algebra.functions.jets import Jets
from sage_acsv.algebra.functions.sums_of_products import (
    TypedTerm,
    divisors_in,
    laurent_of,
    sum_of,
    sums_in,
)
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Evaluator, Exponent, Laurent
from sage_acsv.algebra.polynomials.series import Series, SeriesRing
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
from sage_acsv.routes.acsv.newton.turned_points import TurnedPoint
from sage_acsv.routes.acsv.positivity import Constraint, constraints_of
from sage_acsv.routes.acsv.summation import sum_of_terms
from sage_acsv.runtime import note, supervise
from sage_acsv.sources import RationalFunction, UnexpandedFraction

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


class _Taylor(Jets):
    """That many parts of series in h, where ``z = point (1 + h)``."""

    def __init__(self, point: Sequence[Number], length: int) -> None:
        ring, self.at = SeriesRing([0] * len(point), Number.of(1)), Evaluator(point)
        variables = ([{0: z}, {ring.key(i): z}, *[{}] * length] for i, z in enumerate(point))
        super().__init__(ring, [parts[:length] for parts in variables])

    def _series(self, form: Form) -> Series:
        """The binomial theorem expands a leaf, and is quick for exponents of any size and sign."""
        if form.kind != FRACTION:
            return super()._series(form)
        terms = self.at.terms(laurent_of(form))
        return self._linear([self._binomials(e) for e, _ in terms], [value for _, value in terms])

    def _binomials(self, exponents: Exponent) -> Series:
        series = self._constant(self.ring.one)
        for i, e in filter(itemgetter(1), enumerate(exponents)):
            weights = enumerate(ZZ(e).binomial(k) for k in range(self.length))
            factor = [{k * self.ring.key(i): Number.of(c)} if c else {} for k, c in weights]
            series = self.ring.multiply(series, factor)
        return series

    def polynomial(self, form: Form, *, vanishes: bool = False) -> Laurent:
        """Write the series in z, without its first part if the form is known to vanish."""
        total: Laurent = {(0,) * self.ring.size: Number.of(0)}
        for key, value in (item for part in self.of(form)[vanishes:] for item in part.items()):
            powers = self.ring.exponents(key)
            for e in product(*(range(m + 1) for m in powers)):
                weight = prod(map(comb, powers, e)) * (-1) ** (sum(powers) - sum(e))
                total[e] = value * weight + total.get(e, 0)
        return {e: value / self.at.monomial(e) for e, value in total.items()}


def _order(form: Form, point: Sequence[Number]) -> int:
    """Return the order to which the numerator vanishes."""
    for order in range(_DEEPEST_ZERO + 1):
        if any(_Taylor(point, order + 1).of(form)[-1].values()):
            return order
    raise Declined("the numerator vanishes to a high order at the point")


def _section(form: Form, axes: Sequence[int]) -> tuple[TypedTerm, list[int]]:
    """Set the other variables to zero, which leaves the constant of each divisor as it is.

    The sums are written in the highest powers of the variables that serve, which are returned too.
    """
    sums = sums_in([form])
    ((value, shift, powers),) = sums.pop(id(form))
    others = [i for i in range(len(shift)) if i not in axes]
    exponents = [e for terms in sums.values() for _, e, _ in terms]
    if any(e[i] < 0 for e in (shift, *exponents) for i in others):
        raise Declined("a variable that is set to zero has a negative exponent")
    if any(shift[i] for i in others):
        raise Declined("the diagonal is zero")
    kept = {e for e in exponents if not any(e[i] for i in others)}
    steps, forms = [gcd(*(e[i] for e in kept)) or 1 for i in axes], dict[int, Form]()
    images = {e: tuple(e[i] // g for i, g in zip(axes, steps)) for e in kept}
    for key, terms in sums.items():
        moved = (
            (c, images[e], [(forms[id(f)], m) for f, m in p]) for c, e, p in terms if e in kept
        )
        forms[key] = sum_of(moved, len(axes))
    return (value, tuple(shift[i] for i in axes), [(forms[id(f)], m) for f, m in powers]), steps


def _residue(
    shift: Sequence[Rational], direction: Sequence[Rational], period: int
) -> tuple[int, tuple[int, ...]] | None:
    """Find the one class c of n, if any, with integers ``shift - c*direction``; and these."""
    if period > LONGEST_PERIOD:
        raise Declined(f"the diagonal has a period above {LONGEST_PERIOD}")
    for c in range(period):
        moved = [e - c * r for e, r in zip(shift, direction)]
        if all(e.is_integer() for e in moved):
            return c, tuple(map(int, moved))
    return None


def _in_reach(active: list[Constraint], classes: Sequence[int]) -> bool:
    """Judge by the summands with a quotient, and by the distinct coordinates in their divisors."""
    factors = [each.factor for each in active]
    terms = (term for terms in sums_in(factors).values() for term in terms)
    # With a sum above the line, as in (1 - x^3)/(1 - x), the quotient may be a polynomial.
    summands = sum(max(m for _, m in powers) < 0 for _, _, powers in terms if powers)
    divisors = divisors_in(factors)
    below = (e for terms in sums_in(divisors.values()).values() for _, e, _ in terms)
    coordinates = {c for e in below for c, power in zip(classes, e) if power}
    return min(summands, len(divisors), len(coordinates)) <= _MOST_QUOTIENTS


def _optimum(powers: Sequence[tuple[Form, int]], direction: Sequence[Rational]) -> Optimum:
    poles, inner = [f for f, m in powers if m < 0], divisors_in(f for f, _ in powers)
    constraints, grading = constraints_of(poles, len(direction)), (1,) * len(direction)
    optimum = find_optimum(constraints, [*poles, *inner.values()], direction, grading, _in_reach)
    factors = [each.factor for each in optimum.active]
    if any(id(factor) in inner for factor in factors):
        raise Declined("a factor through the point also divides within another sum")
    # The lattice of the P lies between that of the known exponents and that of all that are typed.
    whole = Chart.spanning(e for terms in sums_in(factors).values() for _, e, _ in terms)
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
    (value, shift, powers), steps = _section(problem.source.form, axes)
    direction = tuple(QQ(problem.stride * problem.direction[i]) / g for i, g in zip(axes, steps))
    period = lcm(*(int(r.denominator()) for r in direction))
    if not (met := _residue([QQ(e) / g for e, g in zip(shift, steps)], direction, period)):
        return Theorem(zero_reason="n*r misses the support: no term of the numerator leads to it")
    if max(steps) > 1:
        names = (problem.names[i] + f"^{g}" * (g > 1) for i, g in zip(axes, steps))
        note("Reduction", f"Up to a monomial, this is a function of `{', '.join(names)}`.")
    residue, shift = met
    optimum = _optimum(powers, direction)
    active = {id(each.factor): each.factor for each in optimum.active}
    orders = [-m for f, m in powers if id(f) in active]
    rest = sum_of([(value, shift, [(f, m) for f, m in powers if id(f) not in active])], len(axes))
    points = [
        [z * Number.unity(t) for z, t in zip(optimum.coordinates, turns)]
        for turns in optimum.turns()
    ]
    (constant,) = _Taylor(points[0], 1).of(rest)
    # Terms that cancel are slow to prove zero here, and the reductions may remove them at once.
    may_vanish = not any(surely_nonzero(part.ball()) for part in constant.values())
    if may_vanish and question.settings.solver is None and _reduces_well(problem):
        raise Declined("the numerator may vanish at the point")
    # The k-th order of the expansion needs 2 k terms of the numerator, and two more of a factor.
    lost = (min(_order(rest, point) for point in points) + 1) // 2
    length = 2 * (precision + lost) - 1
    one = polynomial_ring(len(problem.names)).one()
    source = RationalFunction(one, (0,) * len(problem.names), tuple((one, m) for m in orders))
    plain = problem.about(source)
    places = range(len(problem.names))
    chart = Chart(tuple(tuple(g * (i == j) for j in places) for i, g in zip(axes, steps)))
    found, bases = [], dict[Rational, Number]()
    for point, turns in zip(points, optimum.turns()):
        taylor = _Taylor(point, length + 2)
        factors = tuple(taylor.polynomial(f, vanishes=True) for f in active.values())
        numerators = {residue: _Taylor(point, length).polynomial(rest)}
        model = _Local(plain, chart, (1,) * len(shift), factors, direction, period, numerators)
        stratum = tuple(range(len(orders)))
        found.append(TurnedPoint(model, stratum, optimum.coordinates, turns, bases))
    is_brief = len(shift) - len(orders) <= 3  # orders past those of the polynomials are of no use
    theorem = sum_of_terms(problem, [Level(tuple(found))], precision, is_brief)
    highest = sum(orders) - QQ(len(shift) + len(orders)) / 2
    if max(term.power for term in theorem.terms) < highest - lost:
        raise Declined("more orders cancel than the Taylor polynomials are good for")
    return theorem
