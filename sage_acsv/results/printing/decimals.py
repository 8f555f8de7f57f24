"""Decimal digits of real balls."""

from __future__ import annotations

from collections.abc import Callable

from sage.rings.real_mpfr import RealField

from sage_acsv._types import Float, RealBall
from sage_acsv.algebra.numbers.balls import precisions, surely_nonzero
from sage_acsv.algebra.numbers.magnitudes import fits_an_exponent, order_of_magnitude, scaled
from sage_acsv.algebra.numbers.rounding import estimate

DIGITS = 12
_PRECISION_LIMIT = 2048


def _leading(value: Float, digits: int, rounding: str) -> tuple[str, int]:
    """Return the signed digits ``d.ddd`` of a floating-point number, and the power of ten."""
    text = RealField(value.precision(), rnd=rounding)(value).str(digits=digits, no_sci=False)
    mantissa, _, exponent = text.partition("e")
    return mantissa, int(exponent or 0)


def _placed(mantissa: str, exponent: int, shift: int = 0) -> tuple[str, int]:
    """Add two exponents of ten, and move a small sum into the position of the point."""
    exponent += shift
    sign, digits = "-" * mantissa.startswith("-"), mantissa.lstrip("-").replace(".", "")
    if -4 <= exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{digits}", 0
    if 0 <= exponent < len(digits) - 1:
        return f"{sign}{digits[: exponent + 1]}.{digits[exponent + 1 :]}", 0
    return mantissa, exponent


def truncated(enclose: Callable[[int], RealBall]) -> tuple[str, str, int] | None:
    """Return the first digits of a real number, a mark, and a power of ten.

    The mark is ``...`` after the true first digits. A number that cannot be told from a short
    decimal is rounded instead, and marked ``?`` as elsewhere in Sage. None means that the balls
    show no digits, or that the power of ten is too long to be written.
    """
    for precision in precisions(_PRECISION_LIMIT):
        ball = enclose(precision)
        if not surely_nonzero(ball):
            continue
        if not fits_an_exponent(ball):
            break
        ball, shift = scaled(ball)
        if ball.accuracy() > 3 * DIGITS:
            low, high = (_leading(end, DIGITS, "RNDZ") for end in (ball.lower(), ball.upper()))
            if low == high:
                digits, exponent = _placed(*low, shift)
                return digits, "...", exponent
        if precision == _PRECISION_LIMIT and ball.accuracy() > 4 * DIGITS + 8:
            digits, exponent = _placed(*_leading(estimate(ball), DIGITS, "RNDN"), shift)
            return digits, "?", exponent
    return None


def rounded(ball: RealBall, digits: int) -> tuple[str, int]:
    """Round a non-zero ball that has that many digits; return them, and a power of ten."""
    mantissa, shift = scaled(ball) if fits_an_exponent(ball) else (None, 0)
    if mantissa is None or mantissa.accuracy() < 10 * digits // 3:
        raise OverflowError(
            f"a number of about {order_of_magnitude(ball)} is past the range of a table"
        )
    return _placed(*_leading(estimate(mantissa), digits, "RNDN"), shift)
