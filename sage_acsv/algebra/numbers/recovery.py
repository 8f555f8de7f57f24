"""Guess exact numbers from their digits. Nothing here is relied on: the caller proves the guess.

The guesses are a rational, a root of a short polynomial, and a real point in a small field.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Float, Rational, RealBall, Univariate
from sage_acsv.algebra.numbers.exact import EAGER_DEGREE, Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE, from_pari, real_roots
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.runtime import tick

# Pairs of a bound on the degree and the bits that are used.
_LADDER = ((1, 96), (2, 96), (4, 480), (EAGER_DEGREE, 992))
_DEGREES, _BITS = (1, 2, 3, 4, 6), 256


def rational_guess(ball: RealBall) -> Rational:
    """Return the fraction with a denominator of up to 64 bits that is nearest to a real ball."""
    # The 1 rounds away what is too small to be written as a fraction.
    return estimate(ball + 1).nearby_rational(max_denominator=1 << 64) - 1


def polynomial_guess(
    value: Float, degree: int, is_short: Callable[[list[int]], bool]
) -> Univariate | None:
    """Guess a minimal polynomial of at most that degree, if the bits of its terms are short."""
    guess = value.__pari__().algdep(degree)
    polynomial = from_pari(guess)
    lengths = [c.numerator().nbits() for c in polynomial]
    return polynomial if is_short(lengths) and polynomial[0] and guess.polisirreducible() else None


def nearest(numbers: Iterable[Number], ball: Ball) -> Number:
    """Return the number that seems nearest to a ball."""
    return min(numbers, key=lambda number: estimate(abs(number.ball(_BITS) - ball)))


def algebraic_guess(ball: Ball) -> Number | None:
    """Return an algebraic number of low degree and height with the first 192 bits of the ball.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.recovery import algebraic_guess
        sage: algebraic_guess(ComplexBallField(256)(2)^(1/3))^3
        2
    """
    value = estimate(ball).n(_BITS * 3 // 4)
    is_real = abs(value.imag()) <= abs(value) >> _BITS // 2
    value, degrees = (value.real(), _DEGREES) if is_real else (value, _DEGREES[1:])
    for degree in degrees:
        if minimal := polynomial_guess(value, degree, lambda lengths: sum(lengths) <= _BITS // 3):
            return nearest(Number.zeros(minimal), ball)
    return None


def _relation(values: Sequence[Float], bits: int) -> list[Rational] | None:
    """An integer relation that is much shorter than any reals of this accuracy would have."""
    tick()
    sizes = [x.abs().log2() for x in values if x]
    spare = bits - (max(sizes) - min(sizes)) - 32
    if spare < 16:
        return None
    found = [QQ(c) for c in pari([x.n(bits) for x in values]).lindep()]
    length = sum(c.numerator().nbits() for c in found)
    if not found or length >= spare * 7 / 8:
        return None
    # PARI fits only part of the digits. A false guess can be slow to refute exactly.
    terms = [c * x for c, x in zip(found, values)]
    return found if abs(sum(terms)) <= sum(map(abs, terms)) >> (bits - 32) else None


def _in_field_of(
    generator: Float, values: Sequence[Float], degree: int, bits: int
) -> list[Number] | None:
    """Write the values in the field of one real number, or return None."""
    relation = _relation([generator**k for k in range(degree + 1)], bits)
    factors = [f for f, _ in UNIVARIATE(relation).factor()] if relation else []
    if not factors:
        return None
    minimal = min(factors, key=lambda f: abs(f(generator)))
    # Over the derivative, coordinates have numerators about as short as the polynomial.
    below = minimal.numerator().derivative().change_ring(QQ)
    powers, numerators = [generator**k for k in range(minimal.degree())], []
    for value in values:
        relation = _relation([*powers, value * below(generator)], bits)
        if not (relation and relation[-1]):
            return None
        numerators.append(UNIVARIATE(relation[:-1]) / -relation[-1])
    if minimal.degree() == 1:
        return [Number.of(each[0] / below[0]) for each in numerators]
    roots = real_roots(minimal)
    root = min(roots, key=lambda r: abs(estimate(r.ball(bits).real()) - generator), default=None)
    if root is None:
        return None
    return [Number.element(root, f) / Number.element(root, below) for f in numerators]


def guesses(digits: Callable[[int], list[Float]]) -> Iterator[list[Number]]:
    """Yield real points that agree with ``digits(bits)``, a list of positive floating numbers."""
    for degree, bits in _LADDER:
        values = digits(bits + 32)
        mixed = sum(i * x for i, x in enumerate(values[:-1], 1))
        for generator in dict.fromkeys([values[0], values[-1], mixed or values[0]]):
            if point := _in_field_of(generator, values, degree, bits):
                yield point
                break
