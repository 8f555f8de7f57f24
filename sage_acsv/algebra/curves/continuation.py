"""Follow roots of a curve towards a point, and tell which of its Puiseux branches they are.

Everything happens in the variable ``w`` with ``t = point * exp(-w)``. On a disk of ``w`` that is
free of singular values every root is analytic, and bounded by a bound on all roots. So Cauchy's
estimate bounds the tail of its series, and a partial sum encloses its value at the next point.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, RealBall, Ring, Scalar, TruncatedSeries, Univariate
from sage_acsv.algebra.curves.branch import Branch
from sage_acsv.algebra.curves.curve import BOUNDS, Curve, Zero, specialized
from sage_acsv.algebra.curves.fields import Embedding
from sage_acsv.algebra.curves.lifting import Lifting, Substituted, derivative, exponential_powers
from sage_acsv.algebra.curves.places import Place
from sage_acsv.algebra.numbers.balls import (
    START,
    ball_field,
    ball_ring,
    float_field,
    inflate,
    surely_nonzero,
)
from sage_acsv.algebra.numbers.roots import isolate_distinct_roots, newton_step
from sage_acsv.algebra.numbers.rounding import estimate

# Below pi, so that only the nearest value of a logarithm can be this close.
_FARTHEST = 3
# The radius of Cauchy's circle over the distance to a singular value, and a step over that radius.
_CIRCLE, _STEP = QQ(3) / 4, QQ(1) / 2
# So many sides make each of a polygon about the target no longer than a step.
_SIDES = 18
_TILTS = [QQ(k) / 8 for k in (1, -1, 2, -2, 4, -4, 6, -6)]


#: The radius of a circle with no singular value in it but its centre, and a bound on the roots.
CauchyDisk = tuple[Rational, RealBall]


class Inaccurate(Exception):
    """The balls are too wide; the work must be done again at a higher precision."""


def _narrowed(polynomial: Univariate, ball: Ball) -> Ball:
    """Shrink a ball that holds a root by Newton steps; None unless that makes it tight."""
    wanted = ball.parent().precision() // 2
    while ball.accuracy() < wanted:
        better = newton_step(polynomial, ball)
        if not better.rad() < ball.rad() / 2:
            return None
        ball = better
    return ball


def _summed(
    series: Callable[[int], TruncatedSeries],
    s: Ball,
    ratio: RealBall,
    bound: RealBall,
    polynomial: Univariate,
    pole: int = 0,
    suffices: Callable[[Ball], bool] = lambda _: False,
) -> Ball:
    """Enclose a root of the polynomial, which is ``series(s) / s^pole``.

    The term of exponent n is at most ``bound * ratio^n`` in size. The ball is tight, unless a
    wide one ``suffices``.
    """
    length = 12
    while True:
        value = series(length + pole)(s) / s**pole
        tail = (bound * ratio**length / (1 - ratio)).upper()
        if suffices(ball := value.add_error(tail)):
            return ball
        if (root := _narrowed(polynomial, ball)) is not None:
            return root
        if not value.rad() < tail:
            raise Inaccurate
        length *= 2


def _of_place(place: Place, embedding: Embedding, ring: Ring) -> Callable[[int], TruncatedSeries]:
    """The series of ``u`` times ``s^pole``."""
    root, pole = place.enclosed(embedding, ring), place.pole
    return (lambda n: (root.to(n + pole) >> pole).inverse_series_trunc(n)) if pole else root.to


def from_origin(branch: Branch, zeros: Sequence[Zero], radius: Rational, t: Ball) -> Ball:
    """Enclose at ``t`` a power series that solves a curve; no zero is within ``radius`` of 0."""
    curve, ring = branch.curve, ball_ring(t.parent().precision())
    circle = BOUNDS(radius) * _CIRCLE
    poles = [(zero, curve.poles.get(zero.orbit.polynomial, 0)) for zero in zeros]
    gaps = [((BOUNDS(abs(zero.value.enclosure(53))) / circle).log(), m) for zero, m in poles if m]
    bound = curve.root_bound(circle, circle, gaps)
    ratio = BOUNDS(abs(t)) / circle
    series = _of_place(branch.place, branch.embedding, ring)
    return _summed(series, t, ratio, bound, specialized(curve.terms, ring, t))


def all_roots(curve: Curve, t: Ball) -> list[Ball]:
    """Enclose each root at a value of ``t`` where they are distinct."""
    precision = t.parent().precision()
    polynomial, floats = specialized(curve.terms, ball_ring(precision), t), float_field(precision)
    if not surely_nonzero(polynomial[curve.degree]):
        raise Inaccurate
    guesses = pari([floats(estimate(c)) for c in polynomial]).Polrev().polroots(precision=precision)
    boxes = [inflate(t.parent()(floats(z)), precision // 2) for z in guesses]
    boxes = [box.add_error(box.rad()) for box in boxes]
    if not isolate_distinct_roots(polynomial, boxes):
        raise Inaccurate
    return [newton_step(polynomial, box) for box in boxes]


def _offset(target: Zero, zero: Zero, precision: int) -> Ball:
    """One value of ``w`` at a zero."""
    field = ball_field(precision)
    ratio = field(target.value.enclosure(precision)) / field(zero.value.enclosure(precision))
    # The second form stays off the cut of the logarithm.
    return ratio.log() if estimate(ratio.real()) > 0 else (-ratio).log() + field.pi() * field(0, 1)


def _distance(w: Ball, offset: Ball) -> RealBall:
    """The distance to the nearest value of ``w`` at a zero, where that is below pi."""
    # A ball is symmetric, so no other value comes nearer to it than the one nearest to its centre.
    gap, turn = w - offset, 2 * w.parent().pi().real()
    return abs(gap - w.parent()(0, turn * estimate(gap.imag() / turn).round()))


def best_tilt(targets: Sequence[Zero], zeros: Sequence[Zero]) -> Rational:
    """Choose a slope for rays that keep clear of the zeros; it only affects the number of steps.

    A ray from an algebraic number with such a slope meets no other (Gelfond and Schneider).
    """
    offsets = [_offset(a, b, START) for a in targets for b in zeros if b not in targets]
    ahead = [(offset, offset.real().squash()) for offset in offsets if offset.real() > 0]

    def clearance(tilt: Rational) -> float:
        angles = (_distance(o.parent()(1, tilt) * x, o) / x.min(1) for o, x in ahead)
        return min([0.25, *(float(estimate(angle)) for angle in angles)])

    return max(_TILTS, key=clearance)


class Path:
    """A ray ``w = length * (1 + i * tilt)`` that leads to ``target`` from inside its circle.

    EXAMPLES::

        sage: from sage_acsv.algebra.curves.continuation import Path, all_roots
        sage: from sage_acsv.algebra.curves.curve import Curve, Orbit
        sage: curve, zeros = Curve(QQ["t, u"]("u^2 - 1 + t")), Orbit(polygen(QQ) - 1).zeros
        sage: path = Path(zeros[0], zeros, 1/2, 1/8, 128)
        sage: path.follow(curve, all_roots(curve, path.start)[:1]).returns()  # sqrt(1 - t) at 1
        False
    """

    def __init__(
        self, target: Zero, zeros: Sequence[Zero], radius: Rational, tilt: Rational, precision: int
    ) -> None:
        """Plan a path among the ``zeros`` that starts where ``|t| <= radius``."""
        self.target, self.ring, self.field = target, ball_ring(precision), ball_field(precision)
        self.point = self.field(target.value.enclosure(precision))
        self._offsets = {z: _offset(target, z, precision) for z in zeros if z is not target}
        length = BOUNDS(abs(self.point) / radius).log().upper().exact_rational()
        self.length, self.heading = max(length, QQ((1, 32))), self.field(1, tilt)
        self.start = self.t(self.length)

    def t(self, length: Rational) -> Ball:
        """Return the point of the path."""
        return self.point * (-length * self.heading).exp()

    def _disk(self, curve: Curve, length: Scalar = None) -> CauchyDisk:
        """A circle about a point or the target, with no other singular value in it, and a bound."""
        centre, length = (self.target, 0) if length is None else (None, length)
        offsets = {**self._offsets, self.target: self.field.zero()}
        distances = {
            zero: BOUNDS(_distance(length * self.heading, offset)).min(_FARTHEST)
            for zero, offset in offsets.items()
            if zero.orbit.polynomial in curve.singular_factors
        }
        others = [d for zero, d in distances.items() if zero is not centre]
        if not all(d.accuracy() > 16 for d in others):
            raise Inaccurate
        radius = min([QQ(_FARTHEST), *(d.lower().exact_rational() for d in others)]) * _CIRCLE
        poles = ((d, curve.poles.get(zero.orbit.polynomial, 0)) for zero, d in distances.items())
        size, spread = BOUNDS(abs(self.t(length))), BOUNDS(radius).exp()
        gaps = [(abs(d - radius), m) for d, m in poles if m]
        return radius, curve.root_bound(size / spread, size * spread, gaps)

    def _step(self, radius: Rational) -> Rational:
        """A short rational for a move of about ``_STEP * radius``."""
        return estimate(BOUNDS(radius * _STEP) / BOUNDS(abs(self.heading))).n(8).exact_rational()

    def follow(self, curve: Curve, roots: Sequence[Ball]) -> Arrival:
        """Continue roots from the start of the path until the target's own series converge."""
        last = self._disk(curve)
        length, end = self.length, min(self.length, self._step(last[0]))
        while length > end:
            disk = self._disk(curve, length)
            step = min(self._step(disk[0]), length - end)
            roots, length = self._moved(curve, roots, length, -step, disk), length - step
        return Arrival(self, curve, roots, end, last)

    def _moved(
        self, curve: Curve, roots: Sequence[Ball], length: Scalar, step: Scalar, disk: CauchyDisk
    ) -> list[Ball]:
        """Continue roots by one step within a disk."""
        (reach, size), w = disk, step * self.heading
        powers = cache(exponential_powers(self.ring, self.t(length), self.field.one()))
        value, slopes = (Substituted(f, powers) for f in (curve.terms, derivative(curve.terms)))
        polynomial = specialized(curve.terms, self.ring, self.t(length + step))
        series = (Lifting(value, slopes, self.ring([root])).to for root in roots)
        return [_summed(each, w, BOUNDS(abs(w)) / reach, size, polynomial) for each in series]

    def around(self, curve: Curve, roots: Sequence[Ball], length: Rational) -> Sequence[Ball]:
        """Continue roots once around the target, from the point at which they arrived."""
        turn = self.field.pi() * self.field(0, 2) / _SIDES
        corners = [length * (k * turn).exp() for k in range(_SIDES + 1)]
        for here, there in zip(corners, corners[1:]):
            roots = self._moved(curve, roots, here, there - here, self._disk(curve, here))
        return roots


class Arrival:
    """Roots of a curve at a point of a path, within the circle of the target."""

    def __init__(
        self, path: Path, curve: Curve, roots: Sequence[Ball], length: Rational, disk: CauchyDisk
    ) -> None:
        self._path, self._curve, self._roots, self._length = path, curve, roots, length
        self._polynomial = specialized(curve.terms, path.ring, path.t(length))
        self._w = length * path.heading
        radius, self._bound = disk
        self._ratio = BOUNDS(abs(self._w)) / radius

    def returns(self) -> bool:
        """Decide whether a turn around the target takes these roots to themselves."""
        return all(map(self._holds, self._path.around(self._curve, self._roots, self._length)))

    def _misses(self, ball: Ball) -> bool:
        return not any(root.overlaps(ball) for root in self._roots)

    def _holds(self, ball: Ball) -> bool:
        """Decide whether the root in the ball is one of those that were followed."""
        near = [root for root in self._roots if root.overlaps(ball)]
        # A polynomial is injective on a box where the enclosure of its derivative omits zero.
        if near and not surely_nonzero(self._polynomial.derivative()(near[0].union(ball))):
            raise Inaccurate
        return bool(near)

    def among(self, place: Place, embedding: Embedding) -> list[bool]:
        """Say for each of a place's units whether its root, with principal powers, was followed."""
        ring, order = self._polynomial.parent(), place.ramification
        series = cache(_of_place(place, embedding, ring))
        root, ratio = (self._w.log() / order).exp(), (self._ratio.log() / order).exp()
        units = (unit.enclosure(ring.base_ring().precision()) for unit in place.units(embedding))
        common = ratio, self._bound, self._polynomial, place.pole, self._misses
        return [self._holds(_summed(series, root.parent()(z) * root, *common)) for z in units]
