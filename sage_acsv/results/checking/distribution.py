"""Exact coefficients of one size beside a limit law, and whether they approach it as sizes grow."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import product
from math import ceil, floor, lcm, log, pi, prod

import numpy
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.real_mpfr import RealField

from sage_acsv._types import Float, Rational, RealBall
from sage_acsv.algebra.functions.elementary import BRANCH_POINT
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.algebra.numbers.rounding import as_floats, estimate
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.linear import inverse
from sage_acsv.coefficients.of_fractions import MAX_WORK
from sage_acsv.errors import SizeLimitError
from sage_acsv.records.problem import Problem, largest_within
from sage_acsv.records.theorem import Gaussian
from sage_acsv.results.checking.horizon import law_horizon
from sage_acsv.results.values import Evaluation

_BITS = 128
_FLOATS = RealField(53)
# The standard deviations on each side of the mean, and more where the coefficients reach past them.
_WINDOWS = (6, 18, 54)
# Beside the largest coefficient, one at the window's edge must be below this.
_NEGLIGIBLE = 1e-6
# A sum, mean or covariance that differs from the law's by less is not told from it.
_NOISE = 1e-3
_FEWEST, _USUAL, _LARGEST = 16, 256, 4096
# Listing an index and turning its coefficient into a float, in the steps of `work_for`.
_INDEX_STEPS = 20_000
Index = tuple[int, ...]


class Bell:
    """A law in numbers, and the coefficients that it speaks of."""

    def __init__(self, problem: Problem, law: Gaussian) -> None:
        self.problem, self.law, self.at = problem, law, Evaluation(_BITS)
        self.size = problem.names.index(law.size)
        self._mean = [self.at.ball(entry).real() for entry in law.mean]
        rows = [[self.at.ball(entry).real() for entry in row] for row in law.covariance]
        self._inverse, _ = inverse(rows, self._mean[0].parent().one()) or ([], None)
        self.mean = numpy.array(as_floats(self._mean).values)
        self.covariance = numpy.array([as_floats(row).values for row in rows])
        self.deviations = numpy.sqrt(self.covariance.diagonal())
        inner = (e for f in problem.source.singular_polynomials() for e in f.exponents())
        typed = map(problem.typed, (*problem.source.offsets(), *inner))
        #: For each variable, the longest step that one monomial of the function makes.
        self.steps = [int(max(map(abs, column))) for column in zip(*typed)]
        del self.steps[self.size]
        self._dual = (~matrix(ZZ, problem.basis)).columns() if problem.basis else None

    def peak(self, n: int) -> RealBall:
        """Enclose the law's largest value."""
        return self.at.total([self.law.peak], n).real()

    def height(self, n: int, k: Index) -> RealBall:
        """Enclose the law's value over its peak."""
        offsets = [i - n * mean for i, mean in zip(k, self._mean)]
        return (-dot(offsets, [dot(row, offsets) for row in self._inverse]) / (2 * n)).exp()

    def heights(self, n: int, ks: numpy.ndarray) -> numpy.ndarray:
        """Do the same in floats, for the rows of an array."""
        offsets = ks - n * self.mean
        form = (offsets * numpy.linalg.solve(self.covariance, offsets.T).T).sum(axis=1)
        return numpy.exp(-form / (2 * n))

    def window(self, n: int, deviations: int) -> list[range]:
        """Return the exponents around the mean, leaving out those below the support."""
        ranges = []
        for mean, deviation, step in zip(self.mean, self.deviations, self.steps):
            radius = deviations * deviation * n**0.5 + step + 1
            low, high = floor(n * mean - radius), ceil(n * mean + radius)
            ranges.append(range(low if self._dual else max(low, -2 * step), high))
        return ranges

    def index(self, n: int, k: Sequence[int]) -> Index:
        """Return the exponents of the problem's own generators."""
        typed = (*k[: self.size], n, *k[self.size :])
        return tuple(int(dot(typed, form)) for form in self._dual) if self._dual else typed

    def work(self, n: int, deviations: int = _WINDOWS[0]) -> int:
        """Estimate the steps for the coefficients in a window."""
        window = self.window(n, deviations)
        listing = _INDEX_STEPS * prod(each.stop - each.start for each in window)
        if listing > MAX_WORK:
            return listing
        corners = (self.index(n, k) for k in product(*((r[0], r[-1]) for r in window)))
        return listing + self.problem.source.work([max(column) for column in zip(*corners)])

    def pace(self, n: int) -> float:
        """The factor by which the error of a true law shrinks, at least, as a size doubles to n."""
        rows = (part.function for part in self.problem.source.parts() if part.is_function)
        exponents = [row.exponent for row in rows if row.singularity == BRANCH_POINT]
        order = lcm(2, *(int(e.denominator()) for e in exponents if e is not None))
        has_logs = any(e is None for e in exponents)
        return max(2 ** (-1 / order), log(n / 2) / log(n) if has_logs else 0)


class Distribution:
    """The coefficients of one size ``n``, in a window around the law's mean."""

    def __init__(self, bell: Bell, n: int, budget: float) -> None:
        self.bell, self.n = bell, n
        for deviations in _WINDOWS:
            if deviations > _WINDOWS[0] and bell.work(n, deviations) > budget:
                break
            self._fill(bell.window(n, deviations))
            if self.is_whole:
                break

    def _fill(self, window: list[range]) -> None:
        bell, ks = self.bell, list(product(*window))
        found = bell.problem.source.coefficients([bell.index(self.n, k) for k in ks], _BITS)
        self.coefficients = {k: value.real() for k, value in zip(ks, found)}
        sizes = [_FLOATS(_estimated(value)) for value in self.coefficients.values()]
        largest = max(map(abs, sizes)) or _FLOATS.one()
        # A wrong law can be off by more than the range of a float, so the scale is kept apart.
        self.scale = largest / _FLOATS(estimate(bell.peak(self.n)))
        self.ks, self.values = numpy.array(ks), numpy.array([float(x / largest) for x in sizes])
        starts, stops = numpy.array([(r.start, r.stop) for r in window]).T
        is_edge = (self.ks < starts + bell.steps) | (self.ks >= stops - bell.steps)
        edge = abs(self.values[is_edge.any(axis=1)])
        #: Whether the window seems to hold all the coefficients that matter.
        self.is_whole = bool(self.values.sum() and edge.max() < _NEGLIGIBLE)

    @cached_property
    def heights(self) -> numpy.ndarray:
        """The coefficients over the law's peak."""
        return self.values * float(max(min(self.scale, 1e200), -1e200))

    @cached_property
    def error(self) -> float:
        """The largest distance between a coefficient and the law, over the law's peak."""
        return float(abs(self.heights - self.bell.heights(self.n, self.ks)).max())

    def excess(self) -> Float:
        """By what fraction of the smaller the coefficients' sum exceeds the law's integral."""
        determinant = numpy.linalg.det(2 * pi * self.n * self.bell.covariance)
        ratio = self.scale * _FLOATS(float(self.values.sum() / numpy.sqrt(determinant)))
        return (ratio - 1) / (ratio if 0 < ratio < 1 else 1)

    def moments(self) -> tuple[numpy.ndarray, numpy.ndarray]:
        """The mean and the covariance, less the law's, in units of its standard deviations."""
        bell, weights = self.bell, self.values / self.values.sum()
        mean = weights @ self.ks
        covariance = (weights * (self.ks - mean).T) @ (self.ks - mean)
        units = numpy.outer(bell.deviations, bell.deviations)
        return (
            (mean - self.n * bell.mean) / bell.deviations,
            ((covariance - self.n * bell.covariance) / units).flatten(),
        )


def _estimated(value: Rational | RealBall) -> Float:
    if value.parent().is_exact():
        return value
    return estimate(value) if surely_nonzero(value) else 0


def _is_stuck(values: Sequence[Float], pace: float) -> bool:
    """Whether three values that should tend to 0 have settled elsewhere, or are running away."""
    early, middle, late = values
    if abs(late) < _NOISE or early * late <= 0 or middle * late <= 0:
        return False
    if abs(late) > 1 and late / middle > 1.3 and middle / early > 1.3:
        return True
    # Two powers of n with opposite signs make a turning point, which must not pass for a limit.
    first, second = (middle - early) / late, (late - middle) / late
    is_slowing = abs(second) < _NOISE / 10 or (first * second > 0 and abs(second) < abs(first))
    return bool(is_slowing and abs(first) < 1.5 * (1 - pace) ** 2)


def _discrepancies(found: Sequence[Distribution]) -> dict[str, list[Sequence[Float]]]:
    """For each quantity, and each of its entries, three values that tend to 0 if the law is true.

    The mean and the covariance are compared by their growth, in which their constant terms cancel.
    """
    means, covariances = (numpy.array(each) for each in zip(*(each.moments() for each in found)))
    steps = numpy.diff([each.n for each in found])
    return {
        "sum": [[each.excess() for each in found[1:]]],
        "mean": (numpy.diff(means.T) / steps).tolist(),
        "covariance": (numpy.diff(covariances.T) / steps).tolist(),
    }


def _verdict(found: Sequence[Distribution]) -> tuple[bool | None, list[str]]:
    """Say whether the coefficients approach the law, and which of their quantities do not."""
    bell, n = found[-1].bell, found[-1].n
    if n < _FEWEST or not all(each.is_whole for each in found):
        return None, []
    pace, table = bell.pace(n), _discrepancies(found)
    stuck = [name for name, rows in table.items() if any(_is_stuck(row, pace) for row in rows)]
    # While the sum is still on its way, the moments may be those of another singularity.
    if stuck and ("sum" in stuck or abs(table["sum"][0][-1]) < 1):
        return (False, stuck) if n >= law_horizon(bell.problem, bell.law, n) else (None, [])
    _, early, middle, late = (each.error for each in found)
    enough = (1 + pace) / 2
    is_shrinking = late < min(enough * middle, enough**2 * early, 1 / 4) and all(
        abs(c) < max(enough * abs(b), _NOISE) for rows in table.values() for _, b, c in rows
    )
    return is_shrinking or None, []


def _sizes_to_try(bell: Bell, n: int | None) -> list[int]:
    """Return ``n`` if it is within the limit; by default a modest size, then a second's work."""
    if n is None:
        usual = largest_within(1e9, bell.work, _LARGEST)  # 10^9 steps are of the order of 1 s
        most = max(usual, largest_within(1e10, bell.work, 2 * _FEWEST), 2)
        most -= most % 8 if most > 8 else 0
        sizes = [_USUAL, most] if most > 2 * _USUAL else [most]
    else:
        sizes = [n]
    if sizes[-1].bit_length() > 40 or bell.work(sizes[-1]) > MAX_WORK:
        allowed = largest_within(MAX_WORK, bell.work, 10**6)
        raise SizeLimitError(
            f"these coefficients are past the limit of {MAX_WORK:.0e} estimated operations",
            advice=f"Pass n={allowed} or less." if allowed > 1 else "Set some variables of F to 1.",
        )
    return sizes


def compare_law(bell: Bell, n: int | None) -> tuple[list[Distribution], bool | None, list[str]]:
    """Return the coefficients of the sizes n/8, n/4, n/2 and n, with the verdict on them."""
    for size in _sizes_to_try(bell, n):
        budget = min(max(4 * bell.work(size), 1e9), MAX_WORK)
        sizes = sorted({max(size >> k, min(size, 2)) for k in range(4)})
        found = [Distribution(bell, each, budget) for each in sizes]
        agrees, faults = _verdict(found)
        if agrees:
            break
    return found, agrees, faults
