"""The singularities that a symmetry of the function gives from one that is known.

A real function is symmetric about the real axis, and a periodic one under some rotations. Their
images share its exact terms, so that those which cancel are seen to.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import gcd, lcm

from sage.arith.misc import divisors
from sage.rings.rational_field import QQ

from sage_acsv._types import Rational
from sage_acsv.algebra.equations.rotations import character
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.balls import BALL_LIMIT
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import guess_turns
from sage_acsv.records.theorem import Fibre
from sage_acsv.routes.transfer.analytic.zero_free_disks import ZeroFreeDisk
from sage_acsv.routes.transfer.transfer_theorem import LocalTerm, Singularity
from sage_acsv.runtime.memo import memoized

# The periods that are tried for a direction divide this.
_PERIODS = 55440


class Image(Singularity):
    """A singularity at ``point`` whose coefficients are those of another, changed by a map."""

    def __init__(
        self,
        other: Singularity,
        point: Number,
        change: Callable[[Number], Number],
        turn: Rational = 0,
    ) -> None:
        self._other, self._change, self._unit = other, change, Number.unity(turn)
        self.point, self.step, self.period, self.lowest = point, other.step, 1, other.lowest
        self.is_pole, self.has_logs = other.is_pole, other.has_logs
        self.fibres = [Fibre.at((self.point,))]

    def expansion(self, limit: Rational) -> Iterator[LocalTerm]:
        for term in self._other.expansion(limit):
            yield term._replace(coefficient=self._change(term.coefficient) * self._unit)


def mirror(singularity: Singularity) -> Image:
    """Return the conjugate of a singularity."""
    return Image(singularity, singularity.point.conjugate(), Number.conjugate)


def rotations(form: Form, points: Sequence[Number]) -> tuple[int, Rational] | None:
    """Return an order p, and the turn by which 1/p of a turn of x multiplies the series, or None.

    The order is guessed from the points of one circle, and the symmetry is proved.
    """
    first, *others = (z.ball(256) for point in points for z in (point, point.conjugate()))
    turns = (guess_turns(z / first) for z in others)
    order = lcm(*(int(turn.denominator()) for turn in turns if turn is not None))
    turn = character(form, QQ((1, order))) if order > 1 else None
    return None if turn is None else (order, turn)


def _real_part(turn: Rational, number: Number) -> Number:
    """The real multiple of this root of unity that a number is known to be."""
    return (number * Number.unity(-turn)).known_real()


def misses_multiples(form: Form, step: int) -> bool:
    """Whether a rotation proves that no exponent of the series is a multiple of the step."""
    return any(character(form, QQ((1, order))) for order in divisors(gcd(step, _PERIODS))[1:])


def orbit(singularity: Singularity, disk: ZeroFreeDisk, order: int, turn: Rational) -> list[Image]:
    """Return the images of a true singularity under those rotations and the mirror, each once.

    Its disk holds no second singularity, so an image that lies in the disk is the point itself.
    """
    point, steps = singularity.point, [QQ((j, order)) for j in range(order)]
    for k, step in enumerate(steps):
        if disk.holds((point.conjugate() * Number.unity(step)).ball(BALL_LIMIT)):
            # The point and its coefficients are real, but for the roots of unity that this fixes.
            size, start = _real_part(step / 2, point), k * turn / 2
            real = memoized(partial(_real_part, start))
            return [
                Image(singularity, size * Number.unity(step / 2 + more), real, start + j * turn)
                for j, more in enumerate(steps)
            ]
    return [
        Image(singularity, change(point) * Number.unity(step), change, j * turn)
        for change in (Number.of, Number.conjugate)
        for j, step in enumerate(steps)
    ]
