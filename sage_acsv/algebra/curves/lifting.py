"""Newton's iteration for a root of a polynomial whose coefficients are power series.

A truncated series is a Sage polynomial, over a number field or over balls.
"""

from __future__ import annotations

from typing import Callable

from sage.rings.rational_field import QQ

from sage_acsv._types import Ring, Scalar, TruncatedSeries
from sage_acsv.algebra.polynomials.laurent import Laurent
from sage_acsv.runtime import tick

# The series of t^i to a length, given i and that length.
Powers = Callable[[int, int], TruncatedSeries]


def exponential_powers(ring: Ring, point: Scalar, scale: Scalar, ramification: int = 1) -> Powers:
    """The parametrization ``t = point * exp(-scale * s^ramification)``."""

    def power(exponent: int, length: int) -> TruncatedSeries:
        coefficients, value, step = [0] * length, point**exponent, -exponent * scale
        for k, place in enumerate(range(0, length if exponent else 1, ramification), 1):
            coefficients[place], value = value, value * step / QQ(k)
        return ring(coefficients)

    return power


def monomial_powers(ring: Ring, scale: Scalar, ramification: int = 1) -> Powers:
    """The parametrization ``t = scale * s^ramification``."""

    def power(exponent: int, length: int) -> TruncatedSeries:
        degree = exponent * ramification
        return ring(scale**exponent) << degree if degree < length else ring.zero()

    return power


class Substituted:
    """A polynomial in ``(t, u)``, with a series put for ``t``."""

    def __init__(self, terms: Laurent, powers: Powers) -> None:
        self.terms, self._powers = terms, powers
        self._rows: dict[int, TruncatedSeries] = {}
        self._length = 0

    def _coefficients(self, length: int) -> list[tuple[int, TruncatedSeries]]:
        if length > self._length:
            powers = {i: self._powers(i, length) for i in {i for i, _ in self.terms}}
            self._rows, self._length = {}, length
            for (i, j), value in self.terms.items():
                term = powers[i] * powers[i].base_ring()(value)
                self._rows[j] = self._rows[j] + term if j in self._rows else term
        return sorted(self._rows.items(), reverse=True)

    def __call__(self, root: TruncatedSeries, length: int) -> TruncatedSeries:
        """Return the value at a series, by Horner's rule."""
        total, last = root.parent().zero(), None
        steps = {1: root}
        for exponent, row in [*self._coefficients(length), (0, total)]:
            if last is not None and (gap := last - exponent):
                if gap not in steps:
                    steps[gap] = root.power_trunc(gap, length)
                total = total.multiplication_trunc(steps[gap], length)
            total, last = total + row.truncate(length), exponent
        return total


def derivative(terms: Laurent, order: int = 1) -> Laurent:
    """Return the coefficient of ``v^order`` after putting ``u + v`` for ``u``."""
    return {
        (i, j - order): value * QQ(j).numerator().binomial(order)
        for (i, j), value in terms.items()
        if j >= order
    }


class Lifting:
    """The root that starts with ``prefix``, which is right up to and including ``s^order``.

    No other root agrees with it beyond ``order``, and the derivative in ``u`` has the valuation
    ``slope`` there. So a step takes n right terms to ``2n - order``, and the coefficients that it
    drops are zero by theory: balls for them are never looked at.

    EXAMPLES::

        sage: from sage_acsv.algebra.curves.lifting import Lifting, Substituted, monomial_powers
        sage: P, slope = {(0, 0): 1, (0, 1): -1, (1, 2): 1}, {(0, 0): -1, (1, 1): 2}  # Catalan
        sage: powers = monomial_powers(QQ["s"], 1)
        sage: Lifting(Substituted(P, powers), Substituted(slope, powers), QQ["s"](1)).to(5)
        14*s^4 + 5*s^3 + 2*s^2 + s + 1
    """

    def __init__(
        self,
        value: Substituted,
        slopes: Substituted,
        prefix: TruncatedSeries,
        order: int = 0,
        slope: int = 0,
    ) -> None:
        self._value, self._slopes, self._order, self._slope = value, slopes, order, slope
        self._series, self._known = prefix, order + 1

    def to(self, length: int) -> TruncatedSeries:
        """Return the root's first terms."""
        if length > self._known:
            self.to((length + self._order + 1) // 2)
            tick()
            root, known, slope = self._series, self._known, self._slope
            residual = self._value(root, length + slope) >> (known + slope)
            unit = self._slopes(root, length - known + slope) >> slope
            inverse = unit.inverse_series_trunc(length - known)
            step = residual.multiplication_trunc(inverse, length - known)
            self._series, self._known = root - (step << known), length
        return self._series.truncate(length)
