"""Proofs that a function avoids 0, or the cut, on a compact set: cover it with boxes.

EXAMPLES::

    sage: from sage_acsv.examples import form_of
    sage: from sage_acsv.routes.acsv.geometry.minimality.torus import Budget
    sage: from sage_acsv.routes.acsv.transcendental.covering import Disk, obstacles
    sage: [any(obstacles(form_of(2 - exp(x)), Disk([r]), Budget(999))) for r in (2/3, 3/4)]
    [False, True]
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from sage_acsv._types import Ball, RealBall
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.jets import Jets, Singular, is_off_cut
from sage_acsv.algebra.numbers.balls import ball_field, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.series import SeriesRing
from sage_acsv.routes.acsv.geometry.minimality.torus import Budget

FIELD = ball_field(64)
REALS = FIELD.base_ring()
_NARROWEST = 2.0**-24

# The centre and the half width on each axis: dyadic numbers, which floats hold exactly.
Box = tuple[tuple[float, float], ...]


class Exhausted(Exception):
    """The budget of boxes is used up."""


def intervals(box: Box) -> list[RealBall]:
    """Return the sides of a box as real balls."""
    return [REALS(centre).add_error(width) for centre, width in box]


class CompactSet:
    """A set of points, with real parameters in the box ``whole``, that is scaled by ``point``."""

    whole: Box
    #: For each parameter, the variable of the jets that it moves, and the rate.
    axes: Sequence[int]
    units: Sequence[Ball]

    def __init__(self, point: Sequence[Ball]) -> None:
        self.point = [FIELD(z) for z in point]

    def jets(self, sides: Sequence[RealBall], length: int) -> Jets:
        """Expand at the points with these parameters."""
        raise NotImplementedError

    def misses(self, box: Box) -> bool:
        """Whether a box is proved to hold no point of the set."""
        return False


class Torus(CompactSet):
    """The points ``point * exp(i pi tau)``, where only the variables in ``axes`` turn."""

    def __init__(self, point: Sequence[Ball], axes: Sequence[int]) -> None:
        super().__init__(point)
        self.axes, self.whole = axes, ((0.0, 1.0),) * len(axes)
        self.units = [FIELD(0, REALS.pi())] * len(axes)

    def jets(self, sides: Sequence[RealBall], length: int) -> Jets:
        """Expand in the logarithms of the variables."""
        point = list(self.point)
        for i, side in zip(self.axes, sides):
            point[i] *= FIELD(side).exppii()
        return Jets.around(point, length)


class Disk(CompactSet):
    """The points ``t * point`` with ``|t| <= 1``."""

    whole: Box = ((0.0, 1.0), (0.0, 1.0))
    axes, units = (0, 0), (FIELD.one(), FIELD(0, 1))

    def jets(self, sides: Sequence[RealBall], length: int) -> Jets:
        """Expand in the increase of ``t``."""
        t, ring = FIELD(*sides), SeriesRing([0], FIELD.one())
        return Jets(ring, [[{0: z * t}, {ring.key(0): z}, {}][:length] for z in self.point])

    def misses(self, box: Box) -> bool:
        """Whether the corner that is nearest to 0 lies outside the disk."""
        return surely_less(1, sum(REALS(max(abs(c) - w, 0.0)) ** 2 for c, w in box))


class Segment(Disk):
    """The points ``t * point`` with ``0 <= t <= 1``."""

    whole: Box = ((0.5, 0.5),)


def _axis_to_split(form: Form, region: CompactSet, box: Box, has_cut: bool) -> int | None:
    """None if Taylor's formula of order two clears the box; else the axis that matters most."""
    widths = [width for _, width in box]
    try:
        around = region.jets(intervals(box), 3)
        if (is_off_cut if has_cut else surely_nonzero)(around.derivative(form)):
            return None
        centre = region.jets([REALS(c) for c, _ in box], 2)
        value = centre.derivative(form)
    except Singular:
        return widths.index(max(widths))
    moves = [unit * REALS(width) for unit, width in zip(region.units, widths)]
    steps = [centre.derivative(form, i) * move for i, move in zip(region.axes, moves)]
    pairs = list(zip(region.axes, moves))
    bends = [[around.derivative(form, i, j) * a * b / 2 for j, b in pairs] for i, a in pairs]
    # The values lie on one side of a line through 0 if they do along its normal.
    if has_cut:
        normals = [FIELD.one(), FIELD(0, 1)]
    else:
        normals = [value.squash(), *(step.squash() * FIELD(0, 1) for step in steps)]
    best, sizes = -1.0, widths
    for turn in (normal.conjugate() for normal in normals):
        reaches: list[RealBall] = [
            sum(abs((each * turn).real()) for each in (step, *row))
            for step, row in zip(steps, bends)
        ]
        reach, height = REALS.sum(reaches), (value * turn).real()
        if surely_less(reach, height if has_cut and turn.is_real() else abs(height)):
            return None
        if (ratio := estimate(abs(height.squash()) / reach.above_abs())) > best:
            best = ratio
            sizes = [estimate(each.above_abs() / reach.above_abs()) for each in reaches]
    # A long side spoils the bounds along the others too.
    return max(range(len(box)), key=lambda i: (256 * widths[i] >= max(widths), sizes[i]))


def obstacles(
    form: Form,
    region: CompactSet,
    budget: Budget,
    *,
    has_cut: bool = False,
    is_settled: Callable[[Box], bool] = lambda _: False,
) -> Iterator[Box]:
    """Yield the tiny boxes on which the form may vanish, or meet the cut, and that are not settled.

    If the caller goes on, the box is tried again.
    """
    stack = [region.whole]
    while stack:
        box = stack.pop()
        if region.misses(box) or is_settled(box):
            continue
        if not budget.spend(1):
            raise Exhausted
        axis = _axis_to_split(form, region, box, has_cut)
        if axis is not None:
            centre, width = box[axis]
            if width < _NARROWEST:
                yield box
                stack.append(box)
            else:
                halves = ((centre + sign * width / 2, width / 2) for sign in (-1, 1))
                stack += [(*box[:axis], half, *box[axis + 1 :]) for half in halves]
