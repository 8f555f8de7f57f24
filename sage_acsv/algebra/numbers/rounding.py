"""The only ways out of ball arithmetic: to floats with their error, to an integer, or to a guess.

A midpoint says nothing of a number unless the radius goes with it. So no other module takes one,
except that ``packing`` stores both.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import inf, isfinite, nextafter
from typing import NamedTuple

from sage_acsv._types import Ball, Float, Integer, Rational, RealBall
from sage_acsv.algebra.numbers.balls import surely_less

_LARGEST_PERIOD = 1000


class Floats(NamedTuple):
    """Floating-point numbers, each within ``error`` of every point of the ball it came from."""

    values: list[Float]
    error: float


def as_floats(balls: Iterable[Ball]) -> Floats:
    """Round real or complex balls to machine numbers, and bound the radius and the rounding.

    The error is infinite if a ball is unbounded or too large for a machine number.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.rounding import as_floats
        sage: as_floats([RBF(1/2), RBF(3, 1/4)])
        Floats(values=[0.5, 3.0], error=0.250000...)
    """
    values, error = [], 0.0
    for ball in balls:
        centre = ball.mid()
        values.append(float(centre) if ball.parent() is ball.real().parent() else complex(centre))
        if isfinite(values[-1].real) and isfinite(values[-1].imag):
            distance = float(abs(ball - ball.parent()(centre.parent()(values[-1]))).upper())
        else:
            distance = inf
        error = max(error, nextafter(distance, inf) if isfinite(distance) else inf)
    return Floats(values, error)


def nearest_integer(ball: RealBall) -> Integer:
    """Return the integer that is nearest to every point of a real ball; None if there is none.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.rounding import nearest_integer
        sage: nearest_integer(RBF(2.9, 0.3)), nearest_integer(RBF(2.9, 0.5))
        (3, None)
    """
    if not ball.is_finite():
        return None
    candidate = ball.mid().round()
    return candidate if surely_less(2 * abs(ball - candidate), 1) else None


def logarithm_near(value: Ball, angle: RealBall) -> Ball:
    """Return the logarithm of a narrow ball whose imaginary part is within pi of an angle."""
    centre, field = value.squash(), value.parent()
    logarithm, turn = centre.log() + (value / centre).log(), 2 * field.pi().real()
    turns = nearest_integer((angle - logarithm.imag()) / turn)
    return ~field.zero() if turns is None else logarithm + field(0, turn * turns)


def estimate(ball: Ball) -> Float:
    """Return the midpoint, for a use that is sound whichever number it returns.

    It may order a search, propose a candidate that is then proved, or be shown to a reader once
    the ball is known to be narrow. It never decides anything.
    """
    return ball.mid()


def guess_turns(ball: Ball, largest: int = _LARGEST_PERIOD) -> Rational | None:
    """Guess the argument of a ball as a fraction of a turn in (-1/2, 1/2], or None."""
    centre = ball.squash()
    turns = (centre.arg() / (2 * centre.real().parent().pi())).mid()
    guess = turns.nearby_rational(max_denominator=largest)
    if abs(turns - guess) > 2.0**-60:
        return None
    return -guess if 2 * guess == -1 else guess
