"""Decimal digits of real balls."""

from __future__ import annotations

from typing import Any, Callable

from sage.rings.integer_ring import ZZ
from sage.rings.real_mpfr import RealField

from sage_acsv.algebra.numbers.balls import precisions, surely_nonzero

DIGITS = 12
_PRECISION_LIMIT = 2048


def _leading(value: Any, digits: int, rounding: str) -> tuple[str, int]:
    """Return the signed digits ``d.ddd`` of a floating-point number, and the power of ten."""
    text = RealField(value.precision(), rnd=rounding)(value).str(digits=digits, no_sci=False)
    mantissa, _, exponent = text.partition("e")
    return mantissa, int(exponent or 0)


def _placed(mantissa: str, exponent: int) -> tuple[str, int]:
    """Move a small power of ten into the position of the point."""
    sign, digits = "-" * mantissa.startswith("-"), mantissa.lstrip("-").replace(".", "")
    if -4 <= exponent < 0:
        return f"{sign}0.{'0' * (-exponent - 1)}{digits}", 0
    if 0 <= exponent < len(digits) - 1:
        return f"{sign}{digits[: exponent + 1]}.{digits[exponent + 1 :]}", 0
    return mantissa, exponent


def truncated(enclose: Callable[[int], Any]) -> tuple[str, str, int]:
    """Return the first digits of a real number, a mark, and a power of ten.

    The mark is ``...`` after the true first digits. A number that cannot be told from a short
    decimal is rounded instead, and marked ``?`` as elsewhere in Sage.
    """
    for precision in precisions():
        ball = enclose(precision)
        if surely_nonzero(ball):
            low, high = (_leading(end, DIGITS, "RNDZ") for end in (ball.lower(), ball.upper()))
            if low == high:
                digits, exponent = _placed(*low)
                return digits, "...", exponent
        if precision >= _PRECISION_LIMIT:
            if ball.accuracy() > 4 * DIGITS + 8:
                digits, exponent = _placed(*_leading(ball.mid(), DIGITS, "RNDN"))
                return digits, "?", exponent
            if not surely_nonzero(ball) and abs(ball).upper() < ZZ(10) ** -DIGITS:
                break
    return "0." + "0" * DIGITS, "?", 0


def rounded(value: Any, digits: int) -> str:
    """Round a floating-point number for a table."""
    if not value:
        return "0"
    mantissa, exponent = _placed(*_leading(value, digits, "RNDN"))
    return f"{mantissa}e{exponent}" if exponent else mantissa
