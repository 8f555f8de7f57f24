"""Complex balls: their fields, a schedule of precisions, and comparisons that say what is known."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from sage.rings.complex_arb import ComplexBallField
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.real_mpfi import RealIntervalField

from sage_acsv._types import Ball, RealBall, Ring, Scalar, T

START = 128
# Balls of up to this precision are tried before an equality is handed to algebra.
BALL_LIMIT = 512


# Sage holds its parents weakly. To build one again, and to find its coercions again, takes longer
# than most computations in it, so these functions keep them.
@cache
def ball_field(precision: int) -> Ring:
    """Return the complex ball field of that precision."""
    return ComplexBallField(precision)


@cache
def ball_ring(precision: int) -> Ring:
    """Return the polynomials over that field."""
    return PolynomialRing(ball_field(precision), "s")


@cache
def float_field(precision: int) -> Ring:
    """Return the field of complex floats of that precision."""
    return ComplexField(precision)


@cache
def _interval_rings(precision: int, is_real: bool) -> list[Ring]:
    """A field of intervals, and the rings over it in which ``QQbar`` refines a root."""
    field = (RealIntervalField if is_real else ComplexIntervalField)(precision)
    return [field, field["x"], field["y"]]


def as_interval(ball: Ball) -> Scalar:
    """Return an interval that holds a complex ball: a real one if the ball is real."""
    field = _interval_rings(ball.parent().precision(), ball.is_real())[0]
    return field(ball.real() if ball.is_real() else ball)


def precisions(limit: float = float("inf"), start: int = START) -> Iterator[int]:
    """Yield doubling precisions from ``start`` up to ``limit``."""
    precision = start
    while precision <= limit:
        yield precision
        precision *= 2


def last_left(
    candidates: Sequence[T], is_refuted: Callable[[T, int], bool], start: int = START
) -> T:
    """Return the one true candidate, given a test that refutes each other at some precision."""
    for precision in precisions(start=start):
        if len(candidates) <= 1:
            break
        candidates = [each for each in candidates if not is_refuted(each, precision)]
    return candidates[0]


def surely_less(left: RealBall, right: RealBall) -> bool:
    """Whether every point of one real ball is below every point of another; False is no proof.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.balls import surely_less
        sage: surely_less(RBF(1), RBF(2)), surely_less(RBF(1, rad=3), RBF(2))
        (True, False)
    """
    return bool(left < right)


def surely_nonzero(ball: Ball) -> bool:
    """Whether the ball excludes zero; False is no proof."""
    return not ball.contains_zero()


def is_finite(ball: Ball) -> bool:
    """Whether a complex ball is bounded, as it is not after a division by zero."""
    return bool(ball.real().is_finite() and ball.imag().is_finite())


def radius_of(ball: Ball) -> RealBall:
    """Bound the distance from the centre, as a ball: a float may not hold that bound."""
    return abs(ball - ball.squash()).above_abs()


def reciprocal(ball: Ball) -> Ball:
    """Invert a wide complex ball by way of the disk around it, where ``~`` loses far more."""
    centre, radius = ball.squash(), radius_of(ball)
    if not surely_less(radius, abs(centre)):
        return ~ball
    # The inverse of the disk with centre c and radius r is a disk again.
    scale = ~(abs(centre) ** 2 - radius**2)
    return (centre.conjugate() * scale).add_error(radius * scale)


def inflate(ball: Ball, bits: int) -> Ball:
    """Widen a ball by ``2^-bits`` of its size, along the real axis only if it is real."""
    error = abs(ball).above_abs() >> bits
    return ball.parent()(ball.real().add_error(error)) if ball.is_real() else ball.add_error(error)
