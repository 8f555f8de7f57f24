"""Expansions in the scale ``w^a * log(1/w)^k``, with exact terms and a proved remainder.

They hold on a slit disk, where ``0 < |w| <= radius < 1`` and ``|arg w| <= pi``.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.log_puiseux import BOUNDS, LocalExpansion, Number
    sage: w = LocalExpansion({(1/2, 0): Number.of(3)}, QQ(2), BOUNDS(1), 1/4)  # 3 sqrt(w) + O(w^2)
    sage: (w * w).terms, (w * w).order
    ({(1, 0): 9}, 5/2)
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, RealBall
from sage_acsv.algebra.curves.curve import BOUNDS
from sage_acsv.algebra.functions.elementary import Elementary
from sage_acsv.algebra.numbers.analytic import exp, normalized, readable, tidied
from sage_acsv.algebra.numbers.balls import surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import COS, EXP, SIN
from sage_acsv.algebra.numbers.normal import Normalizer
from sage_acsv.runtime import tick

Key = tuple[Rational, int]
ZERO = QQ.zero()
# A logarithm is bounded by a power of w with at most this exponent.
_SLACK = QQ((1, 4))


class TooShort(Exception):
    """All terms that were computed cancel."""


class OutOfScale(Exception):
    """The function has no expansion in the scale; the message says what it has instead."""


def size_of(number: Number) -> RealBall:
    """Bound the modulus."""
    if "size" not in number.cache:
        number.cache["size"] = BOUNDS(number.ball().above_abs()).above_abs()
    return number.cache["size"]


@lru_cache(maxsize=4096)
def _supremum(radius: Rational, exponent: Rational, logs: int) -> RealBall:
    depth = -BOUNDS(radius).log()
    if logs:  # exp(-exponent * y) * (pi + y)^logs peaks at y = logs/exponent - pi
        depth = depth.max(BOUNDS(logs) / exponent - BOUNDS.pi())
    return (-depth * exponent).exp() * (BOUNDS.pi() + depth) ** logs


@dataclass(frozen=True)
class LocalExpansion:
    """The sum of the ``terms``, all with exponents below ``order``, and a remainder.

    The remainder is at most ``size * |w|^order``.
    """

    terms: dict[Key, Number]
    order: Rational
    size: RealBall
    radius: Rational

    def _supremum(self, exponent: Rational, logs: int) -> RealBall:
        """Bound ``|w|^exponent * |log w|^logs``; the exponent is positive unless both are 0."""
        return _supremum(self.radius, exponent, logs)

    def _absorbing(self, terms: dict[Key, Number], order: Rational) -> RealBall:
        """Bound some terms and the remainder by a multiple of ``|w|^order``."""
        sizes = (size_of(c) * self._supremum(a - order, k) for (a, k), c in terms.items())
        return sum(sizes, self.size * self._supremum(self.order - order, 0))

    def _below(self, terms: dict[Key, Number], order: Rational) -> Rational:
        """The highest order, up to the given one, by which these terms are bounded."""
        for a, k in terms:
            order = min(order, a - min(_SLACK, abs(a) / 2 or _SLACK) if k else a)
        return order

    def majorant(self) -> tuple[Rational, RealBall]:
        """Return v and a bound on the function over ``|w|^v``."""
        order = self._below(self.terms, self.order)
        return order, self._absorbing(self.terms, order)

    def cut(self, order: Rational) -> LocalExpansion:
        """Move the terms from that order on, or a little before, into the remainder."""
        order = min(order, self.order)
        while True:
            dropped = {key: c for key, c in self.terms.items() if key[0] >= order}
            if not any(k and a == order for a, k in dropped):
                break
            previous = max([order - 2 * _SLACK, *(a for a, _ in self.terms if a < order)])
            # Less is lost than a product gains, or else Horner's rule would make no progress.
            order -= min(order - previous, abs(order) or 1) / 4
        kept = {key: c for key, c in self.terms.items() if key[0] < order}
        return LocalExpansion(kept, order, self._absorbing(dropped, order), self.radius)

    def exactly(self, terms: dict[Key, Number], order: Rational) -> LocalExpansion:
        """Return a finite sum on the same disk."""
        above = max([order, *(a for a, _ in terms)]) + 1
        return LocalExpansion(terms, above, BOUNDS.zero(), self.radius).cut(order)

    def __add__(self, other: LocalExpansion) -> LocalExpansion:
        first, second = self, other
        while first.order != second.order:  # a cut at a logarithm lowers the order again
            first, second = first.cut(second.order), second.cut(first.order)
        terms = dict(first.terms)
        for key, value in second.terms.items():
            terms[key] = terms[key] + value if key in terms else value
        return LocalExpansion(terms, first.order, first.size + second.size, self.radius)

    def __mul__(self, other: LocalExpansion) -> LocalExpansion:
        tick()
        (low, size), (other_low, other_size) = self.majorant(), other.majorant()
        # f g - (terms of f)(terms of g) = f (rest of g) + (rest of f) g - (both rests)
        rests = [
            (low + other.order, size * other.size),
            (other_low + self.order, other_size * self.size),
            (self.order + other.order, self.size * other.size),
        ]
        order = min(each for each, _ in rests)
        bound = sum(each * self._supremum(o - order, 0) for o, each in rests)
        sizes = {key: size_of(c) for key, c in other.terms.items()}
        terms: dict[Key, Number] = {}
        for (a, k), c in self.terms.items():
            own = size_of(c)
            for (b, j), d in other.terms.items():
                key = a + b, k + j
                if key[0] > order:
                    bound += own * sizes[b, j] * self._supremum(key[0] - order, key[1])
                else:
                    terms[key] = terms[key] + c * d if key in terms else c * d
        return LocalExpansion(terms, order, bound, self.radius).cut(order)

    def times(self, factor: Number, exponent: Rational = ZERO) -> LocalExpansion:
        """Multiply by ``factor * w^exponent``."""
        terms = {(a + exponent, k): c * factor for (a, k), c in self.terms.items()}
        size = self.size * size_of(factor)
        return LocalExpansion(terms, self.order + exponent, size, self.radius)

    def plus(self, terms: dict[Key, Number]) -> LocalExpansion:
        """Add exact terms."""
        return self + self.exactly(terms, self.order)

    def without(self, *keys: Key) -> LocalExpansion:
        """Subtract some of its own terms."""
        terms = {key: c for key, c in self.terms.items() if key not in keys}
        return LocalExpansion(terms, self.order, self.size, self.radius)

    def from_exponent(self, low: Rational) -> LocalExpansion:
        """Drop the terms below an exponent, which the caller knows to be zero."""
        return self.without(*(key for key in self.terms if key[0] < low))

    def tidied(self, shared: Normalizer) -> LocalExpansion:
        """Shorten the coefficients, and drop those that then are plainly zero."""
        terms = {key: tidied(c, shared) for key, c in self.terms.items()}
        return replace(self, terms={key: c for key, c in terms.items() if not c.rational or c.data})

    def ordered(self) -> list[Key]:
        """List the terms from the largest on."""
        return sorted(self.terms, key=lambda key: (key[0], -key[1]))

    def stripped(self) -> LocalExpansion:
        """Tidy the coefficients, and drop the first ones as long as they are zero."""
        terms = self.tidied(readable(len({a.floor() for a, _ in self.terms}))).terms
        for key in self.ordered():
            if terms.get(key):
                break
            terms.pop(key, None)
        return LocalExpansion(terms, self.order, self.size, self.radius)

    def factored(self) -> tuple[Number, Rational, LocalExpansion]:
        """Write a stripped expansion as ``c * w^a * (1 + small)``."""
        if not self.terms:
            raise TooShort
        key = self.ordered()[0]
        if key[1]:
            raise OutOfScale("a power or a logarithm of a logarithm")
        lead = self.terms[key]
        return lead, key[0], self.without(key).times(~lead, -key[0])

    def bound(self) -> RealBall:
        """Bound a function that tends to zero."""
        order, size = self.majorant()
        return size * self._supremum(order, 0)

    def composed(
        self, taylor: Callable[[int], Number], tail: Callable[[int, RealBall], RealBall]
    ) -> LocalExpansion:
        """Apply a function to an expansion that tends to zero.

        ``taylor(j)`` is its j-th coefficient at 0, and ``tail(j, r)`` bounds that coefficient at
        all points within r of 0.
        """
        low, _ = self.majorant()
        if low <= 0:
            raise TooShort
        count = int((self.order / low).ceil())
        total = LocalExpansion({}, ZERO, tail(count, self.bound()), self.radius)
        for j in reversed(range(count)):
            total = (total * self).plus({(ZERO, 0): taylor(j)})
        return total


def _taylor(function: Elementary, point: Number) -> Callable[[int], Number]:
    value = cache(lambda row: tidied(row.at(point)))
    return lambda order: Number.of(function.coefficient(order, point, value))


def of_unit(function: Elementary, small: LocalExpansion) -> LocalExpansion:
    """Apply a logarithm or a power that has a singularity to ``1 + small``."""
    taylor = _taylor(function, Number.of(1))

    def tail(j: int, r: RealBall) -> RealBall:
        # This coefficient is a multiple of a real power, whose modulus peaks on the real axis.
        excess = (function.exponent or 0) - j
        side = 1 + r if excess >= 0 and surely_less(r, 1) else (1 - r).max(0)
        return (side.log() * excess).exp() * size_of(taylor(j))

    return small.composed(taylor, tail)


def _split(argument: LocalExpansion) -> tuple[Number, Number, LocalExpansion]:
    """The constant, the multiple of ``log(1/w)`` and the small rest of an exponent."""
    if argument.order <= 0:
        raise TooShort
    large = [key for key in argument.ordered() if key[0] <= 0]
    if any(argument.terms[key] for key in large if key[0] < 0 or key[1] > 1):
        raise OutOfScale("an essential singularity")
    constant, multiple = (argument.terms.get((ZERO, k), Number.of(0)) for k in (0, 1))
    return constant, multiple, argument.without(*large)


def of_entire(function: Elementary, argument: LocalExpansion) -> LocalExpansion:
    """Apply an entire function. Only the exponential turns a logarithm into a power."""
    constant, multiple, small = _split(argument)
    point = Number.of(0) if function.name == EXP else constant

    def tail(j: int, r: RealBall) -> RealBall:
        disk = point.ball().add_error(r)
        return BOUNDS(abs(function.coefficient(j, disk, lambda row: row.ball(disk)))).above_abs()

    multiple = normalized(multiple) if multiple else Number.of(0)
    if multiple and function.name in (SIN, COS):
        raise OutOfScale("a sine of a logarithm, whose exponents are not real")
    if multiple and function.name != EXP:
        raise OutOfScale(f"the function {function.name} of a logarithm")
    if not multiple.rational:
        raise OutOfScale(f"a power whose exponent {-multiple} is not seen to be rational")
    series = small.composed(_taylor(function, point), tail)
    return series.times(tidied(exp(constant)), -multiple.data) if function.name == EXP else series
