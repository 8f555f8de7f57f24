"""The base of a term, a monomial in a point whose exponents may be huge, and its limits."""

from __future__ import annotations

from collections.abc import Sequence
from math import log2

from sage_acsv._types import Rational
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.algebra.numbers.exact import EAGER_EXPONENT, Number
from sage_acsv.algebra.numbers.identify import size_bound
from sage_acsv.algebra.numbers.rounding import guess_turns
from sage_acsv.errors import SizeLimitError

LIMITS = {
    "common denominator of r": 10**5,
    "number of bits in an exact base": 10**8,
    "exponent of an irrational coordinate": 10**12,
    "binary exponent of a base": 4 * 10**9,
    "binary exponent of a base under a root": 10**6,
}
_LONG_EXPONENT = 1000

Powers = list[tuple[Number, int]]


def _check(name: str, value: float) -> None:
    if value > LIMITS[name]:
        reached = f"{int(value)}" if value < 10**15 else "more than 10^15"
        raise SizeLimitError(
            f"the direction r is too long or too finely divided: the limit on the {name} is "
            f"{LIMITS[name]}, and here it may reach {reached}",
            advice="Use a nearby direction that is a ratio of smaller integers.",
        )


def _reduced(coordinates: Sequence[Number], exponents: Sequence[Rational]) -> Powers:
    """Pair coordinates with their non-zero exponents, the long ones modulo any finite order."""
    powers = []
    for z, exponent in zip(coordinates, map(int, exponents)):
        if abs(exponent) > _LONG_EXPONENT and not surely_nonzero(abs(z.ball()) - 1):
            turns = guess_turns(z.enclosure(96))
            if turns is not None and (z ** turns.denominator()).equals(1):
                exponent %= int(turns.denominator())
        if exponent:
            powers.append((z, exponent))
    return powers


def _check_exact(powers: Powers) -> None:
    # In integers, as an exponent may be past the range of floating point.
    bits = sum(abs(e) * int(16 * log2(int(z.data.height()))) for z, e in powers if z.rational)
    long = ((z, e) for z, e in powers if not z.rational and abs(e) > _LONG_EXPONENT)
    bits += sum(abs(e) * 16 * size_bound(z) for z, e in long)
    _check("number of bits in an exact base", bits // 16)


def require_exact(coordinates: Sequence[Number], exponents: Sequence[Rational]) -> None:
    """Refuse a monomial that is too large to be multiplied out."""
    _check_exact(_reduced(coordinates, exponents))


def _shallow_power(z: Number, exponent: int) -> Number:
    """Take the low bits first, which halves the depth of the graph that ``QQbar`` must follow."""
    if z.rational or abs(exponent) <= _LONG_EXPONENT:
        return z**exponent
    z, step = (z if exponent > 0 else ~z), 2 * EAGER_EXPONENT
    rest, low = divmod(abs(exponent), step)
    result, square = z**low, z**step
    while rest:
        result = result * square if rest % 2 else result
        rest, square = rest // 2, square * square
    return result


def base_of(
    coordinates: Sequence[Number], exponents: Sequence[Rational], period: int, stride: int
) -> Number:
    """Return the monomial, of which a root of order ``period * stride`` will be taken.

    Powers of rational coordinates are multiplied out; those of the others are only enclosed.

    EXAMPLES::

        sage: from sage_acsv.reduction.bases import Number, base_of
        sage: base_of([Number.of(2/3), Number.of(1/3)], [-2, -1], 1, 1)  # for binomial(3n, n)
        27/4
    """
    powers = _reduced(coordinates, exponents)
    _check_exact([(z, e) for z, e in powers if z.rational])
    longest = max((abs(e) for z, e in powers if not z.rational), default=0)
    _check("exponent of an irrational coordinate", longest)
    base = Number.prod(_shallow_power(z, e) for z, e in powers)
    if period > 1 or not base.rational or base.data != 1:
        _check("common denominator of r", stride)
    if longest > _LONG_EXPONENT:
        size = abs(float(abs(base.enclosure(8)).log(2)))
        _check("binary exponent of a base" + " under a root" * (period * stride > 1), size)
    return base
