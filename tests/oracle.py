"""Hold an asymptotic formula against the exact coefficients of its series.

The formula is subtracted from the coefficients at high precision, and the remainder is divided by
the last order that was promised. If the formula is right, what is left tends to zero as a sum of
oscillations times power series in 1/n or a root of it. These are fitted by least squares and
extrapolated to infinity. The formula is right when every limit vanishes and the fit leaves nothing
unexplained, which a missing oscillation would. Until that is decided, the series is lengthened.
A rival point of slightly slower growth fades too slowly for any series, so its wave is fitted too.
Floating point may confirm a formula that needs a very long series; only exact values refute one.
"""

import enum
from dataclasses import dataclass
from functools import cache

import numpy as np
from sage.all import QQ, SR, ComplexField, QQbar, lcm, parent, prod

from sage_acsv import ACSVException, critical_points, diagonal_asy
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.reading import read_series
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
    result = compare(F, r, tuples, keywords.get("expansion_precision", 1), last=last)
    assert result.verdict is Verdict.RIGHT, (
        f"{result.verdict.value}: {result.detail}; F = {F}, r = {r}, formula {tuples}"
    )
    return tuples


def compare(F, r, tuples, precision=1, *, last=None, budget=BUDGET, hinted=True):
    """Judge the claim that ``tuples`` are the first ``precision`` orders of the diagonal.

    Unless ``hinted``, no further analysis steers the fit, which is cheaper and decides less often.
    """
    problem = read_series(F, r)
    direction = [QQ(entry) for entry in problem.direction]
    stride = int(lcm([entry.denominator() for entry in direction]))

    def series(length):
        indices = range(stride * (length // 3 + 1), stride * length + 1, stride)
        values = problem.source.coefficients([[n * e for e in direction] for n in indices])
        return {
            n: v.enclosure(400).mid() if isinstance(v, Number) else v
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
            return [base / abs(base) for base, _, _ in map(_numeric, deeper)], radii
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
        if problem.source.parts() or not hinted:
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
    terms = [_numeric(term) for term in tuples]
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


def _numeric(term):
    """Turn ``(a, n^b, c, d)`` into ``(a, b, c * d)``, where c holds pi and values of gamma."""
    base, growth, pi_power, constant = term
    growth = SR(growth)
    power = sum(QQ(growth.diff(n).subs({n: 1})) for n in growth.variables())
    factor = FIELD(SR(pi_power).n(FIELD.precision()))
    value = constant.n(FIELD.precision()) if parent(constant) is SR else QQbar(constant)
    return FIELD(QQbar(base)), QQ(power), factor * FIELD(value)


def _is_close(a, b):
    return abs(a - b) < 1e-60 * abs(a)


def _flaw(terms, precision):
    """Say what is amiss in a formula on its face."""
    top = max(power for _, power, _ in terms)
    if not all(base and constant for base, _, constant in terms):
        return "a term is zero"
    if not all(_is_close(abs(base), abs(terms[0][0])) for base, _, _ in terms):
        return "the bases differ in modulus"
    if any(power <= top - precision for _, power, _ in terms):
        return "a term lies beyond the requested orders"
    return None


class _Remainder:
    """The series less the formula, in units of the formula's smallest term at the last index."""

    def __init__(self, series, terms, precision):
        self.last = max(series)
        self.stride = self.last - sorted(series)[-2]
        self.indices = np.array(_sample(sorted(series)))
        growth, top = abs(terms[0][0]), max(power for _, power, _ in terms)
        self.growth = growth
        self.phases = [base / growth for base, _, _ in terms]
        # The powers fall in steps of 1/grid; later orders may show a finer grid than the first.
        self.grid = int(lcm([(top - power).denominator() for _, power, _ in terms]))
        finer = int(lcm(self.grid, top.denominator()))
        self.grids = sorted({self.grid, max(self.grid, 2), finer})
        lowest, last = top - precision + 1, FIELD(self.last).real()
        unit = min(abs(constant) * last**power for _, power, constant in terms)
        values, self.sizes = [], []
        for n in map(int, self.indices):
            root = FIELD(n).real().sqrt()
            exact = FIELD(series[n]) / growth**n
            formula = sum(
                constant * phase**n * root ** (2 * power)
                for phase, (_, power, constant) in zip(self.phases, terms)
            )
            values.append((exact - formula) / (unit * (root**2 / last) ** lowest))
            self.sizes.append((abs(exact), abs(formula)))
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
        # Chebyshev polynomials on the range of t keep the fit well conditioned.
        scaled = (2 * np.append(t, 0) - t.max() - 1) / (t.max() - 1)
        basis = np.polynomial.chebyshev.chebvander(scaled, MOST_ORDERS - 1)
        orders = min(MOST_ORDERS, 3 * len(n) // (4 * len(angles)))
        if orders < 2:
            return
        columns = (basis[:-1, :orders, None] * waves[:, None, :]).reshape(len(n), -1)
        Q, R = np.linalg.qr(columns)
        projection = Q.conj().T @ values
        for order in range(1, orders + 1):
            k = order * len(angles)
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
