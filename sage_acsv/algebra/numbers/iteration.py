"""Guess a root by iteration on the centres of balls. Nothing here is relied on.

Each caller gives its equations, and proves the guess in its own way.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import chain
from typing import Optional

from sage.matrix.constructor import matrix

from sage_acsv._types import Ball
from sage_acsv.algebra.numbers.balls import is_finite
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.runtime import tick

# The values of equations at a point, and the rows of their derivatives in the logarithms of its
# coordinates; None where they have no value.
Linearization = Optional[tuple[list[Ball], list[list[Ball]]]]


def largest(balls: Iterable[Ball]) -> float:
    """Return about the largest modulus."""
    return max(float(estimate(abs(x.squash()))) for x in balls)


def newton_guess(
    system: Callable[[list[Ball]], Linearization],
    start: Sequence[Ball],
    bits: int,
    *,
    most_steps: int = 60,
    excess: Callable[[list[Ball]], float] = lambda steps: largest(steps) / 2,
    must_descend: bool = True,
) -> list[Ball] | None:
    """Take Newton's steps in the logarithms until one is below ``2^-bits``; None on failure.

    A step is divided by its ``excess`` if that is above 1. It is then halved until the equations
    have values, which with ``must_descend`` have to be smaller than before.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.iteration import newton_guess
        sage: (z,) = newton_guess(lambda p: ([p[0]^2 - 9], [[2*p[0]^2]]), [CBF(1)], 30)
        sage: abs(z - 3) < 2^-40
        True
    """

    def linearized(point: list[Ball]) -> Linearization:
        tick()
        found = system(point)
        return found if found and all(map(is_finite, chain(found[0], *found[1]))) else None

    point, field = [z.squash() for z in start], start[0].parent()
    if (here := linearized(point)) is None:
        return None
    with suppress(ZeroDivisionError):
        for _ in range(most_steps):
            values, rows = here
            inverse = ~matrix(field, [[x.squash() for x in row] for row in rows])
            steps = [-x.squash() for x in (inverse * matrix(field, [values]).T).list()]
            if largest(steps) < 2.0**-bits:
                return _moved(point, steps)
            share = 1 / max(excess(steps), 1)
            for halvings in range(9):
                moved = _moved(point, [step * field(share / 2**halvings) for step in steps])
                there = linearized(moved)
                if there and (not must_descend or largest(there[0]) < largest(values)):
                    break
            else:
                return None
            point, here = moved, there
    return None


def _moved(point: list[Ball], steps: list[Ball]) -> list[Ball]:
    return [(z * step.exp()).squash() for z, step in zip(point, steps)]


def secant_guess(function: Callable[[Ball], Ball], start: Ball, bits: int) -> Ball | None:
    """Guess a simple zero, taking the first slope for 1, by the secant method; None on failure."""
    x = start.squash()
    last = function(x)
    step = -last
    for _ in range(40):
        if not is_finite(step) or abs(step) > 4 * abs(start):
            return None
        if not abs(step) > abs(x) >> bits:
            return x
        x = (x + step).squash()
        last, before = function(x), last
        step = (step * last / (before - last)).squash()
    return None
