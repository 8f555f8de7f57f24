"""Hold an asymptotic formula against the exact coefficients of its series.

The formula is subtracted from the coefficients at high precision, and the remainder is divided by
the last order that was promised. If the formula is right, what is left tends to zero as a sum of
oscillations times power series in 1/n or a root of it. These are fitted by least squares and
extrapolated to infinity. The formula is right when every limit vanishes and the fit leaves nothing
unexplained, which a missing oscillation would. Until that is decided, the series is lengthened.
The formula is known only by its values, so any scale will do. What sets its terms apart beyond
powers of n, such as a logarithm, multiplies those series.
A rival point of slightly slower growth fades too slowly for any series, so its wave is fitted too.
Floating point may confirm a formula that needs a very long series; only exact values refute one.
"""

import enum
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from sage.all import (
    QQ,
    SR,
    ComplexField,
    QQbar,
    RealField,
    factorial,
    fast_callable,
    lcm,
    parent,
    prod,
)

from sage_acsv import ACSVException, CertifiedNumber, critical_points, diagonal_asy
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.reading.keywords import read_egf
from sage_acsv.reading.negative_exponents import read_series
from tests.floating_series import floating_length, floating_series

TOLERANCE = 3e-5  # relative to the smallest term of the formula
FADED = 0.01
FIELD = ComplexField(400)
MOST_ORDERS = 12
MOST_SAMPLES = 400
PERIODS = (2, 3, 4, 6)
# The work that may go into a series, in the units of affordable_count.
FIRST_BUDGET = 2 * 10**7
BUDGET = 10**10
LONGEST = 4000
# So far out, the ratio of two terms shows its power of n, whatever logarithms it holds.
FAR = RealField(100)(2) ** 10**7


class Verdict(enum.Enum):
    RIGHT = "right"
    WRONG = "wrong"
    INCONCLUSIVE = "inconclusive"


@dataclass(frozen=True)
class Comparison:
    verdict: Verdict
    detail: str


def assert_matches_series(F, r=None, *, last=None, **keywords):
    """Return ``diagonal_asy(F, r, **keywords)``, once the series has confirmed it.

    The direction must be rational. ``last`` fixes the last n that is compared; by default the
    series grows until the comparison is decided. An undecided comparison fails too.
    """
    tuples = diagonal_asy(F, r, **keywords)
    precision = keywords.get("expansion_precision", 1)
    result = compare(F, r, tuples, precision, last=last, egf=keywords.get("egf"))
    assert result.verdict is Verdict.RIGHT, (
        f"{result.verdict.value}: {result.detail}; F = {F}, r = {r}, formula {tuples}"
    )
    return tuples


def compare(F, r, tuples, precision=1, *, last=None, budget=BUDGET, hinted=True, egf=None):
    """Judge the claim that ``tuples`` are the first ``precision`` orders of the diagonal.

    Unless ``hinted``, no further analysis steers the fit, which is cheaper and decides less often.
    """
    problem = read_series(F, r)
    counted = [problem.typed_direction[i] for i in read_egf(problem, egf)]
    direction = [QQ(entry) for entry in problem.direction]
    stride = int(lcm([entry.denominator() for entry in direction]))

    def series(length):
        indices = range(stride * (length // 3 + 1), stride * length + 1, stride)
        values = problem.source.coefficients([[n * e for e in direction] for n in indices])
        return {
            n: (v.enclosure(400).mid() if isinstance(v, Number) else v)
            * prod(factorial(n * e) for e in counted)
            for n, v in zip(indices, values)
        }

    @cache
    def hints():
        # These steer the comparison, and cannot sway it: phases to fit, which must have the limit
        # zero at the promised orders like any other, and radii by which to scale the variables.
        for orders in (precision + 2, precision) if hinted else ():
            try:
                deeper, points = diagonal_asy(
                    F, r, return_points=True, expansion_precision=orders, timeout=20
                )
            except ACSVException:
                continue
            radii = [abs(FIELD(z or 1)) for point in points[:1] for z in point]
            return [term.base / abs(term.base) for term in _numeric(deeper)], radii
        return [], []

    @cache
    def rivals():
        # The growth of the other critical points steers likewise: a wave that is fitted with it
        # must die out, so it cannot stand in for a term that is wrong or missing.
        try:
            points = critical_points(F, r)
        except ACSVException:
            return []
        step = [stride * e for e in direction]
        return [prod(FIELD(z) ** -e for z, e in zip(point, step) if e) for point in points]

    def judged(values, hinted):
        remainder = _Remainder(values, terms, precision)
        result = remainder.judge([])
        if hinted and result.verdict is Verdict.INCONCLUSIVE:
            return remainder.judge(hints()[0])
        return result

    def far_out():
        """Past a close rival, only a series longer than the exact one shows the limit."""
        step = [int(stride * e) for e in direction]
        if problem.source.parts() or counted or not hinted:
            return None
        kind, cost = (np.float64, 1) if precision == 1 else (np.longdouble, 4)
        for work in (budget / 100, budget / 10, budget):
            length = floating_length(problem, step, work / cost)
            counts, radii = range(length // 3 + 1, length + 1), hints()[1]
            if not (values := radii and floating_series(problem, step, counts, radii, kind)):
                return None
            result = judged({stride * n: value for n, value in values.items()}, hinted=True)
            if result.verdict is Verdict.RIGHT:
                return Comparison(Verdict.RIGHT, f"{result.detail}, in floating point")
        remainder = _Remainder({stride * n: v for n, v in values.items()}, terms, precision)
        if remainder.vanishes_beside(rivals()):
            detail = f"up to n = {remainder.last}, in floating point, beside a fading rival"
            return Comparison(Verdict.RIGHT, detail)
        return None

    lengths = _lengths(problem, stride, budget) if last is None else [int(last) // stride]
    if not tuples:
        for length in lengths[:2]:
            if not any(series(length).values()) and length >= min(lengths[-1], 48):
                return Comparison(Verdict.RIGHT, f"zero up to n = {stride * length}")
        return Comparison(Verdict.WRONG, "the list is empty, but the tail is not zero")
    terms = _numeric(tuples)
    if flaw := _flaw(terms, precision):
        return Comparison(Verdict.WRONG, flaw)
    for attempt, length in enumerate(lengths):
        result = judged(series(length), hinted=attempt >= min(2, len(lengths) - 1))
        if result.verdict is Verdict.RIGHT:
            break
        if last is None and attempt == min(1, len(lengths) - 1) and (confirmed := far_out()):
            return confirmed
    return result


def _lengths(problem, stride, budget):
    longest = min(problem.affordable_count(budget) // stride, LONGEST)
    lengths = [min(max(problem.affordable_count(FIRST_BUDGET) // stride, 24), 120, longest)]
    while lengths[-1] < longest:
        lengths.append(min(2 * lengths[-1], longest))
    return lengths


class Term(NamedTuple):
    """A term ``constant * base^n * size(n)``; its size is about ``n^-fall`` times the first."""

    base: object
    size: object
    constant: object
    fall: object


def _function(expression):
    """Return an expression in at most one variable as a function, in floating point."""
    reals = RealField(FIELD.precision())
    compiled = fast_callable(expression, vars=expression.variables() or ["n"], domain=reals)
    return cache(lambda n: compiled(reals(n)))


def _numeric(tuples):
    """Read tuples ``(a, size, c, d)``, where c holds pi and values of gamma."""

    def number(z):
        is_algebraic = parent(z) is not SR and not isinstance(z, CertifiedNumber)
        return FIELD(QQbar(z) if is_algebraic else z.n(FIELD.precision()))

    sizes = [SR(size) for _, size, _, _ in tuples]
    slopes = (abs(_function(sizes[0] / size)(FAR)).log() / FAR.log() for size in sizes)
    falls = [slope.nearby_rational(max_denominator=120) for slope in slopes]
    return [
        Term(number(a), _function(size), number(SR(c)) * number(d), fall - min(falls))
        for (a, _, c, d), size, fall in zip(tuples, sizes, falls)
    ]


def _is_close(a, b):
    return abs(a - b) < 1e-60 * abs(a)


def _flaw(terms, precision):
    """Say what is amiss in a formula on its face."""
    if not all(term.base and term.constant for term in terms):
        return "a term is zero"
    if not all(_is_close(abs(term.base), abs(terms[0].base)) for term in terms):
        return "the bases differ in modulus"
    if any(term.fall >= precision for term in terms):
        return "a term lies beyond the requested orders"
    return None


class _Remainder:
    """The series less the formula, in units of the formula's smallest term at the last index."""

    def __init__(self, series, terms, precision):
        self.last = max(series)
        self.stride = self.last - sorted(series)[-2]
        self.indices = np.array(_sample(sorted(series)))
        self.growth = growth = abs(terms[0].base)
        self.phases = [term.base / growth for term in terms]
        last, first = FIELD(self.last).real(), min(terms, key=lambda term: term.fall)
        # The powers fall in steps of 1/grid; later orders may show a finer grid than the first.
        self.grid = int(lcm([term.fall.denominator() for term in terms]))
        top = (first.size(2 * self.last) / first.size(self.last)).log2()
        finer = int(lcm(self.grid, top.nearby_rational(max_error=1e-9).denominator()))
        self.grids = sorted({self.grid, max(self.grid, 2), finer if finer <= 120 else self.grid})
        unit = min(abs(term.constant) * term.size(self.last) for term in terms)
        values, self.sizes, slow = [], [], []
        for n in map(int, self.indices):
            exact = FIELD(series[n]) / growth**n
            formula = sum(t.constant * z**n * t.size(n) for z, t in zip(self.phases, terms))
            # Each size over its value at the last index, and with its own fall made up for.
            levels = [t.size(n) / t.size(self.last) * (n / last) ** t.fall for t in terms]
            level = levels[terms.index(first)]
            values.append((exact - formula) / (unit * level * (n / last) ** (1 - precision)))
            slow.append([float(each / level) for each in levels])
            self.sizes.append((abs(exact) / level, abs(formula) / level))
        _, distinct = np.unique(np.round(slow, 9), axis=1, return_index=True)
        self.slow = np.array(slow)[:, distinct]
        self.is_huge = max(map(abs, values)) > 1e100
        self.values = None if self.is_huge else np.array([complex(value) for value in values])

    def judge(self, hints):
        if self.is_huge:
            return Comparison(Verdict.WRONG, f"the series outgrows the formula by n = {self.last}")
        settled = None
        for phases in self._phase_sets(hints):
            for grid in self.grids:
                for start in (1 / 3, 2 / 3):
                    previous = None
                    for limits, misfit in self._fits(phases, grid, start):
                        size = abs(limits).max()
                        if previous is not None:
                            if max(size, abs(previous).max(), misfit) < TOLERANCE:
                                return Comparison(Verdict.RIGHT, f"up to n = {self.last}")
                            if max(abs(limits - previous).max(), misfit) < 1e-4 * size:
                                settled = size
                        previous = limits
        if settled is not None and settled > TOLERANCE:
            return Comparison(Verdict.WRONG, f"the relative error tends to {settled:.2g}")
        exact, formula = map(max, zip(*self.sizes[-len(self.sizes) // 4 :]))
        if not 1e-6 * formula < exact < 1e6 * formula:
            return Comparison(Verdict.WRONG, f"the sizes are far apart at n = {self.last}")
        error = abs(self.values[-len(self.values) // 4 :]).max()
        return Comparison(Verdict.INCONCLUSIVE, f"relative error {error:.2g} at n = {self.last}")

    def vanishes_beside(self, rivals):
        """Whether the limits vanish once waves with these growths per step are fitted too.

        Only a wave that has fallen to ``FADED`` by the last index is let in, and the tolerance
        is the same as without them.
        """
        if self.is_huge:
            return False
        rates = {complex((q / self.growth**self.stride).log()) for q in rivals}
        steps = self.last // self.stride
        fading = [rate for rate in rates if TOLERANCE**4 < np.exp(rate.real * steps) < FADED]
        own = 1j * next(self._phase_sets([]))
        k, t = (self.indices - self.indices[0]) // self.stride, np.sqrt(self.last / self.indices)
        # The formula's own orders fall fast. Those of a rival so near do not, so it gets more.
        fine = t ** (2 / self.grid)
        powers = np.vander(fine, 1 + 2 * self.grid, True)
        columns = [np.exp(rate * k)[:, None] * powers for rate in own]
        values = self.values / fine ** (self.grid - 1)
        scaled, passed = 2 * np.log(t) / np.log(t.max()) - 1, []  # any power of n fits in log n
        for order in range(MOST_ORDERS if fading else 0):
            basis = np.polynomial.chebyshev.chebvander(scaled, order)
            design = np.hstack([*columns, *(np.exp(rate * k)[:, None] * basis for rate in fading)])
            if 4 * design.shape[1] > len(k) or np.linalg.cond(design) > 1e11:
                break
            weights = np.linalg.lstsq(design, values, rcond=0)[0]
            limits = weights[: len(own) * powers.shape[1] : powers.shape[1]]
            passed.append(max(*abs(limits), *abs(design @ weights - values)) < TOLERANCE)
        return any(map(all, zip(passed, passed[1:], passed[2:])))

    def _phase_sets(self, hints):
        """Yield the formula's angles per step, then also those that later orders may bring."""
        own = [phase**self.stride for phase in (*self.phases, *hints)]
        count = 0
        for period in (1, *PERIODS):
            distinct = []
            for phase in (p * FIELD.zeta(period) ** k for k in range(period) for p in own):
                if not any(_is_close(phase, known) for known in distinct):
                    distinct.append(phase)
            count = count or len(distinct)
            if period == 1 or count < len(distinct) <= 24:
                yield np.array([float(phase.arg()) for phase in distinct])

    def _fits(self, angles, grid, start):
        """Yield, with ever more orders, the limit of each oscillation and the worst misfit."""
        chosen = self.indices >= start * self.last
        n, values = self.indices[chosen], self.values[chosen]
        t = (self.last / n) ** (1 / grid)
        values = values / t ** (grid - 1)  # the promise reaches to one step above the error term
        waves = np.exp(1j * np.outer((n - self.last) // self.stride, angles))
        waves = (waves[:, :, None] * self.slow[chosen, None, :]).reshape(len(n), -1)
        # Chebyshev polynomials on the range of t keep the fit well conditioned.
        scaled = (2 * np.append(t, 0) - t.max() - 1) / (t.max() - 1)
        basis = np.polynomial.chebyshev.chebvander(scaled, MOST_ORDERS - 1)
        orders = min(MOST_ORDERS, 3 * len(n) // (4 * waves.shape[1]))
        if orders < 2:
            return
        columns = (basis[:-1, :orders, None] * waves[:, None, :]).reshape(len(n), -1)
        Q, R = np.linalg.qr(columns)
        projection = Q.conj().T @ values
        for order in range(1, orders + 1):
            k = order * waves.shape[1]
            if abs(np.diag(R)[:k]).min() < 1e-11:
                return
            weights = np.linalg.solve(R[:k, :k], projection[:k])
            misfit = abs(values - columns[:, :k] @ weights).max()
            yield basis[-1, :order] @ weights.reshape(order, -1), misfit


def _sample(indices):
    """Thin a long list to evenly spaced runs, so that no class of a period is skipped."""
    if len(indices) <= MOST_SAMPLES:
        return indices
    run = MOST_SAMPLES // 16
    starts = np.linspace(0, len(indices) - run, 16).astype(int)
    return [n for start in starts for n in indices[start : start + run]]
