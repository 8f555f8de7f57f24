"""The coefficients of a series in one variable: rationals, balls, or exact numbers of any kind.

A truncated series is a Sage polynomial where Sage has one, and otherwise acts like one.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.scalars import EXACT_SCALARS, power_series
    sage: root = power_series(EXACT_SCALARS.series([1, -4]), -1/2, 4, EXACT_SCALARS)
    sage: [root[k] for k in range(4)]
    [1, 2, 6, 20]
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from typing import Callable

from sage.rings.rational_field import QQ

from sage_acsv._sage import cos_and_sin_series, exp_series, log_series
from sage_acsv._types import Rational, Scalar, TruncatedSeries
from sage_acsv.algebra.numbers.balls import ball_field, ball_ring
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.normal import IMAGINARY
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.runtime import tick

_ZERO = Number.of(0)


class NumberSeries:
    """A polynomial over numbers. No coefficient is tested for zero, which can be costly."""

    def __init__(self, coefficients: Iterable[Scalar]) -> None:
        self._terms = [Number.of(c) for c in coefficients]
        self._support = {i for i, c in enumerate(self._terms) if not c.rational or c.data}

    def __getitem__(self, index: int) -> Number:
        return self._terms[index] if 0 <= index < len(self._terms) else _ZERO

    def __add__(self, other: NumberSeries) -> NumberSeries:
        pairs = zip_longest(self._terms, other._terms, fillvalue=_ZERO)
        return NumberSeries(a + b for a, b in pairs)

    def __mul__(self, scalar: Scalar) -> NumberSeries:
        return NumberSeries(c * scalar for c in self._terms)

    def __lshift__(self, places: int) -> NumberSeries:
        return NumberSeries([_ZERO] * places + self._terms)

    def __rshift__(self, places: int) -> NumberSeries:
        return NumberSeries(self._terms[places:])

    def truncate(self, length: int) -> NumberSeries:
        """Keep the first terms."""
        return NumberSeries(self._terms[:length])

    def _convolution(self, other: list[Number], index: int, first: int = 0) -> Number:
        tick()
        places = range(max(first, index + 1 - len(other)), min(index + 1, len(self._terms)))
        terms = self._terms
        return Number.sum(terms[i] * other[index - i] for i in places if i in self._support)

    def multiplication_trunc(self, other: NumberSeries, length: int) -> NumberSeries:
        length = min(length, len(self._terms) + len(other._terms))
        return NumberSeries(self._convolution(other._terms, n) for n in range(length))

    def inverse_series_trunc(self, length: int) -> NumberSeries:
        """Invert a series whose constant term is not zero."""
        terms = [~self[0]]
        for n in range(1, length):
            terms.append(-self._convolution(terms, n, 1) * terms[0])
        return NumberSeries(terms)

    def _theta(self) -> NumberSeries:
        return NumberSeries(c * i for i, c in enumerate(self._terms))

    def _exp_series(self, length: int) -> NumberSeries:
        terms, slopes = [Number.of(1)], self._theta()
        for n in range(1, length):
            terms.append(slopes._convolution(terms, n, 1) / n)
        return NumberSeries(terms)

    def _log_series(self, length: int) -> NumberSeries:
        slopes = self._theta().multiplication_trunc(self.inverse_series_trunc(length), length)
        return NumberSeries(c / max(i, 1) for i, c in enumerate(slopes._terms))


@dataclass(frozen=True, eq=False)
class Scalars:
    """How to make a series from a list, and a coefficient from a number."""

    series: Callable[[list[Scalar]], TruncatedSeries]
    convert: Callable[[Number], Scalar]


class NotRational(Exception):
    """A series was asked for over the rationals, and needs a number that is not known to be one."""


def _rational(number: Number) -> Rational:
    if not number.rational:
        raise NotRational
    return QQ(number.data)


RATIONAL_SCALARS = Scalars(UNIVARIATE, _rational)
EXACT_SCALARS = Scalars(NumberSeries, Number.of)


@cache
def ball_scalars(precision: int) -> Scalars:
    """Return the complex balls of that precision."""
    return Scalars(ball_ring(precision), lambda c: ball_field(precision)(c.ball(precision)))


def power_series(
    unit: TruncatedSeries, exponent: Rational, length: int, scalars: Scalars
) -> TruncatedSeries:
    """Return a rational power of a series that starts with 1."""
    if exponent == -1:
        return unit.inverse_series_trunc(length)
    return exp_series(log_series(unit, length) * scalars.convert(Number.of(exponent)), length)


def cosine_and_sine(
    series: TruncatedSeries, length: int, scalars: Scalars
) -> tuple[TruncatedSeries, ...]:
    """Return both functions of a series with no constant term."""
    if scalars is RATIONAL_SCALARS:
        return cos_and_sin_series(series, length)
    i, half = scalars.convert(IMAGINARY), scalars.convert(Number.of(1) / 2)
    up, down = (exp_series(series * (i * sign), length) * half for sign in (1, -1))
    return up + down, up * -i + down * i
