"""Balls whose exponents are past those of floating-point numbers, or that are not bounded at all.

The exponent of a ball is an integer of any length. That of a floating-point number has 62 bits,
and a ball that is past it has a midpoint of infinity or zero.
"""

from __future__ import annotations

from sage.rings.integer_ring import ZZ

from sage_acsv._types import Ball, Integer
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero

_LARGEST_LOGARITHM = 1 << 60
# A power of ten is written out if its exponent has no more bits than this, which fill a line.
EXPONENT_BITS = 256


def fits_a_float(ball: Ball) -> bool:
    """Whether a ball that omits zero is within the range of Sage's floating-point numbers."""
    return surely_less(abs(abs(ball).log()), _LARGEST_LOGARITHM)


def fits_an_exponent(ball: Ball) -> bool:
    """Whether a ball that omits zero has a power of ten that is short enough to be written."""
    return surely_less(abs(abs(ball).log()) >> EXPONENT_BITS, 1)


def scaled(ball: Ball) -> tuple[Ball, Integer]:
    """Divide a ball by a power of ten that brings it into that range, and return the exponent too.

    The exponent is 0 for a ball that needs no scaling. Its length is lost from the accuracy.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.magnitudes import scaled
        sage: scaled(RealBallField(128)(10^30).exp())
        ([4.027933... +/- ...], 434294481903251827651128918916)
    """
    if not surely_nonzero(ball) or fits_a_float(ball):
        return ball, ZZ.zero()
    size = abs(ball).below_abs()
    log_ten = size.parent()(10).log()
    exponent = (size.log() / log_ten).lower().floor()
    return ball * (-exponent * log_ten).exp(), exponent


def order_of_magnitude(ball: Ball) -> str:
    """Write about how large a ball is that omits zero, such as ``10^64`` or ``10^(-10^29)``."""
    exponent = abs(ball).below_abs().log(10)
    if surely_less(abs(exponent), 10**9):
        power = exponent.lower().floor()
        return f"10^{power}" if power >= 0 else f"10^({power})"
    return f"10^({'-' * surely_less(exponent, 0)}{order_of_magnitude(exponent)})"
