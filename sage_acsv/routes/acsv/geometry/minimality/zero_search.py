"""Prove or disprove that a factor with coefficients of any signs has no zero in a polydisk.

EXAMPLES::

    sage: from sage_acsv.examples import point_of
    sage: from sage_acsv.routes.acsv.geometry.minimality.judge import Budget, Factor, ZeroSearch
    sage: point = point_of(SR("1/(1 - x - y)"))
    sage: search = ZeroSearch(Factor(point.model, 0), point, Budget())
    sage: (search.glance() or search.settle(lambda: [point], lambda _: False)).zeros.name
    'TOUCHING'
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from typing import Callable

from numpy import ndarray

from sage_acsv._types import RealBall
from sage_acsv.algebra.numbers.moduli import same_modulus
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.routes.acsv.geometry.minimality.contact import Contact, contact
from sage_acsv.routes.acsv.geometry.minimality.factor import Factor, Verdict, Zeros
from sage_acsv.routes.acsv.geometry.minimality.slices import Slices
from sage_acsv.routes.acsv.geometry.minimality.torus import (
    TURN,
    Budget,
    OnTorus,
    angle,
    tight_balls,
)
from sage_acsv.routes.acsv.geometry.minimality.torus_cover import cover
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.singular_point import SingularPoint

KnownPoints = Callable[[], Sequence[Point]]

_MANY_BOXES = 5000
_INSIDE = Verdict(Zeros.INSIDE, "the Schur-Cohn test finds one on a slice through the origin")
_FLAT = Verdict(
    Zeros.UNKNOWN, "its zero set is not shown to curve away from the torus", is_flat=True
)


class ZeroSearch:
    """The search for zeros of one factor in the polydisk of one point."""

    def __init__(self, factor: Factor, point: Point, budget: Budget) -> None:
        self.factor, self.point, self.budget = factor, point, budget
        companion = self._companion()
        self.is_reciprocal = companion is not None
        self.function = companion or factor.on_torus(point)
        self.slices = Slices(self.function, factor.grading, budget)

    def _companion(self) -> OnTorus | None:
        """For a factor that is its own reflection in the torus, the reflected radial derivative.

        Such a factor may vanish on a whole hypersurface of the torus. By Cohn's theorem on each
        slice, it has no zero inside if the companion has none on the closed polydisk, and it
        has one if the companion has one inside.
        """
        own, grading = self.factor.own, self.factor.grading
        top = max(own, key=lambda e: dot(grading, e))
        mirror = {e: tuple(a - b for a, b in zip(top, e)) for e in own}
        if any(own.get(mirror[e], 0) * own[e] * own[top] <= 0 for e in own):
            return None
        values = dict(zip(own, (value for _, value in self.point.terms(self.factor.index))))
        if not all(same_modulus(values[e], values[mirror[e]]) for e in own if e < mirror[e]):
            return None
        kept = [(old, e) for old, e in zip(self.factor.laurent, own) if e != top]
        laurent = {old: own[e] * dot(grading, mirror[e]) for old, e in kept}
        return OnTorus(laurent, self.point.coordinates, [e for _, e in kept])

    def _turns(self, point: Point) -> list[RealBall]:
        values = [point.at.monomial(row) for row in self.factor.chart.basis]
        return [angle(ball) for ball in tight_balls(values, 96)]

    def glance(self, effort: int = 1) -> Verdict | None:
        """Look for a zero inside on a few slices, near the point and far from it."""
        centre = [int(estimate(t) * TURN) for t in self._turns(self.point)]
        scales = [12, 5] if effort == 1 else [*range(3, 11)] * (effort // 4)
        near, far = self.slices.around(centre, scales), self.slices.scattered(4 * effort)
        return _INSIDE if self.slices.find_zero(near) or self.slices.find_zero(far) else None

    def _contact(self, point: Point) -> Contact | None:
        index = self.factor.index
        if point.stratum != (index,):  # otherwise the normal is parallel to the direction
            normal = point.normal(index)
            if normal is None or not all(entry.is_real() for entry in normal):
                return None
        values = tight_balls([value for _, value in point.terms(index)], 112)
        return contact(list(self.factor.own), values, self.factor.grading, self._turns(point))

    def settle(self, on_torus: KnownPoints, is_singular: Callable[[int], bool]) -> Verdict:
        """Cover the torus, given the points on it that are known.

        ``is_singular`` says whether a factor is so on the torus, and is asked if progress is slow.
        """
        if isinstance(self.point, SingularPoint) and self.factor.index in self.point.stratum:
            return self.glance(16) or _FLAT
        zeros = [p for p in on_torus() if self.factor.index in p.vanishing]
        contacts = [] if self.is_reciprocal else [self._contact(point) for point in zeros]
        if None in contacts:
            return self.glance(16) or _FLAT
        rounds, found = count(1), []

        def give_up(centres: ndarray) -> bool:
            if next(rounds) % 3 == 0 and len(centres) > 200:
                found.append(self.slices.find_zero(centres[:: len(centres) // 6]))
            return any(found) or (len(centres) > _MANY_BOXES and is_singular(self.factor.index))

        # Half is kept back, so that one hopeless torus does not use up the turn of the others.
        share = Budget(self.budget.steps // 2)
        self.budget.steps -= share.steps
        boxes = cover([self.function], share, [c for c in contacts if c], give_up)
        self.budget.steps += share.steps
        if any(found):
            return _INSIDE
        if boxes is None or not self.slices.one_is_clear:
            return self.glance(16) or Verdict(Zeros.UNKNOWN, "the search used up its budget")
        proof = f"{boxes} boxes cover the torus, and a slice through the origin has no zero"
        if self.is_reciprocal:
            reason = f"it is its own reflection in the torus, and for its radial derivative {proof}"
            return Verdict(Zeros.TOUCHING, reason)
        if not zeros:
            return Verdict(Zeros.OUTSIDE, proof)
        return Verdict(
            Zeros.TOUCHING,
            f"near its known zeros on the torus, {len(zeros)} in number, a Taylor bound keeps the "
            f"others outside; elsewhere, {proof}",
            only_known_zeros=True,
        )
