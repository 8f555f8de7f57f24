"""A disk about a point, on which expansions prove that the singular parts have no other zero.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.zero_free_disks import SingularParts, origin
    sage: from sage_acsv.examples import form_of
    sage: origin(SingularParts(form_of(log(1 - 3*x)))).radius
    1/4
"""

from __future__ import annotations

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, RealBall
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.balls import surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import is_off_cut
from sage_acsv.errors import SizeLimitError
from sage_acsv.routes.transfer.analytic.cells import SPREAD, State
from sage_acsv.routes.transfer.analytic.local_expansions import LocalExpansions, deep_enough
from sage_acsv.routes.transfer.analytic.log_puiseux import TooShort
from sage_acsv.routes.transfer.analytic.singular_parts import SingularParts

_DEPTH, _DEEPEST = 3, 7
# The radius of the disk about 0 is at least 2 to minus this power.
_SMALLEST_DISK = 10**7


class ZeroFreeDisk:
    """The disk ``|w| <= radius`` about a point, or ``|x| <= radius`` about 0 if that is None.

    There each singular part is ``c * w^a`` times a function within ``SPREAD`` of 1. ``angles`` has
    for those whose argument matters the exponent a, and the argument of c on the right branch.
    """

    def __init__(self, point: Number | None, radius: Rational) -> None:
        self.point, self.radius = point, radius
        self.angles: dict[Form, tuple[Rational, RealBall]] = {}

    def local(self, x: Ball) -> Ball:
        """Return the local variable at a ball, which is unbounded if that is far away."""
        if self.point is None:
            return x
        return (self.point.ball(x.parent().precision()) / x).log()

    def holds(self, x: Ball) -> bool:
        """Whether the ball lies in the disk."""
        return surely_less(abs(self.local(x)), self.radius)

    def covers(self, region: Ball) -> bool:
        """Whether the disk holds each x whose logarithm is in the ball."""
        if self.point is None:
            return surely_less(region.real().exp(), self.radius)
        centre = region.squash()
        return surely_less(abs(self.local(centre.exp()) - (region - centre)), self.radius)

    def state(self, x: Ball) -> State | None:
        """Return the state at a point of the disk; None if that may lie on the slit."""
        w = self.local(x)
        if self.point is None:  # the exponents are such that the cut does not matter
            w = w.squash()
        elif not is_off_cut(w):
            return None
        return {part: angle + w.arg() * a for part, (a, angle) in self.angles.items()}

    def angle(self, part: Form, _: Rational) -> RealBall:
        """Say on which branch a part lies, as an expansion asks."""
        return None if self.point is None else self.angles[part][1]

    def is_entered_at(self, x: Ball) -> bool:
        """Whether the ball lies in the disk, and inside the point's circle."""
        return self.holds(x) and surely_less(0, self.local(x).real())

    def prove(self, singular: SingularParts, x: Ball = None, state: State | None = None) -> bool:
        """Try to prove the disk, on the branches of the state at an x where it is entered."""
        w = None if state is None else self.local(x)

        def guess(part: Form, exponent: Rational) -> RealBall:
            return None if state is None or w is None else state[part] - w.arg() * exponent

        def attempt(expand: LocalExpansions) -> bool:
            # Each part is settled before those around it, which take its branch for granted.
            for part in singular.parts:
                lead, exponent, small = expand(part).factored()
                if not surely_less(small.bound(), SPREAD):
                    # After cancellation few terms are left, and their disk would be tiny.
                    if small.order < _DEPTH - 1 and expand.depth < _DEEPEST:
                        raise TooShort
                    return False
                if part in singular.with_cut:
                    angle = expand.log_of_lead(part, lead, exponent).ball().imag()
                    self.angles[part] = exponent, angle
            return True

        return bool(deep_enough(self.point, self.radius, _DEPTH, guess, attempt))


def origin(singular: SingularParts) -> ZeroFreeDisk:
    """Return a disk about 0, where all branches are the principal ones."""
    exponent = 1
    while not (disk := ZeroFreeDisk(None, QQ(2) ** -exponent)).prove(singular):
        exponent += 1 + exponent // 4
        if exponent > _SMALLEST_DISK:
            raise SizeLimitError(
                "a denominator or a radicand seems to have a zero of modulus below "
                f"2^(-{_SMALLEST_DISK}), which is the limit",
                advice="Scale the variable, as by putting x/c for x.",
            )
    return disk
