"""Partial fractions near a point, until the factors of each piece meet transversally.

EXAMPLES::

    sage: from sage_acsv.examples import point_of
    sage: from sage_acsv.routes.acsv.terms.pieces import Germ, pieces
    sage: point = point_of(SR("1/((1 - x)*(1 - y)*(1 - x*y))"), [2, 1])
    sage: [len(piece.powers) for piece in pieces(Germ(point))]
    [2, 2]
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from math import prod

from sage_acsv._types import Polynomial
from sage_acsv.algebra.polynomials.laurent import Laurent, from_polynomial, lowest, to_polynomial
from sage_acsv.algebra.polynomials.linear import independent
from sage_acsv.algebra.solving import singular
from sage_acsv.routes.acsv.terms.germ import Germ
from sage_acsv.runtime import tick
from sage_acsv.runtime.memo import memoized


@dataclass(frozen=True)
class LocalFraction:
    """F with the factors through the point replaced: ``multiplier * units / prod(H_j^powers[j])``.

    ``units`` are pairs of a Laurent polynomial that is not zero at the point and its exponent.
    """

    powers: dict[int, int]
    multiplier: Laurent
    units: tuple[tuple[Laurent, int], ...]
    is_transverse: bool


class _Relations:
    """Identities ``q H_last = sum(a_j H_j)`` with ``q`` not zero at the point."""

    def __init__(self, germ: Germ) -> None:
        self.germ = germ
        ring, problem = singular.polynomial_ring(germ.model.dimension), germ.model.problem
        self.ring = ring if problem.source.is_over_q else ring.change_ring(problem.source.field)
        self.of = memoized(self._of)

    def _of(self, circuit: tuple[int, ...]) -> list[Polynomial] | None:
        """Return ``[a_1, ..., -q]``; the syzygies over ``QQ`` generate those at the point."""
        factors = [self.germ.model.factors[j] for j in circuit]
        least = lowest({e: 1 for factor in factors for e in factor})
        polynomials = [to_polynomial(factor, self.ring, least) for factor in factors]
        syzygies = sorted(singular.syzygies(polynomials), key=lambda s: s[-1].degree())
        return next((s for s in syzygies if self.germ.at.value(from_polynomial(s[-1]))), None)

    def circuit(self, indices: list[int]) -> tuple[int, ...] | None:
        """Find a smallest set of factors with dependent normals that has such an identity.

        The identity lowers the powers of all but the last, which removes only a pole.
        """
        for size in range(2, self.germ.model.dimension + 2):
            for subset in combinations(indices, size):
                if any(j in self.germ.model.branched for j in subset[:-1]):
                    continue
                normals = [self.germ.normals[j] for j in subset]
                if independent(normals[:-1]) and not independent(normals) and self.of(subset):
                    return subset
        return None


def pieces(germ: Germ) -> list[LocalFraction]:
    """Split the germ. A piece that is not transverse has factors that no identity separates."""
    relations, indices = _Relations(germ), germ.vanishing
    start = tuple(germ.model.orders[j] for j in indices)
    pending: dict[tuple[int, ...], dict[tuple[Polynomial, ...], Polynomial]] = {
        start: {(): relations.ring.one()}
    }
    result = []
    while pending:
        tick()
        # Each step moves a power to a later factor, so the largest entry is never reached again.
        orders = max(pending)
        powers = {j: m for j, m in zip(indices, orders) if m or j in germ.model.branched}
        transverse = independent([germ.normals[j] for j in powers])
        circuit = None if transverse else relations.circuit(list(powers))
        for units, multiplier in pending.pop(orders).items():
            if not multiplier:
                continue
            if circuit is None:
                divisor = prod(units, start=relations.ring.one())
                below = ((from_polynomial(divisor), -1),) if units else ()
                result.append(LocalFraction(powers, from_polynomial(multiplier), below, transverse))
                continue
            *cofactors, unit = relations.of(circuit) or []
            more = units if unit.is_constant() else tuple(sorted((*units, unit)))
            scale = -1 / unit.constant_coefficient() if unit.is_constant() else -1
            for j, cofactor in zip(circuit, cofactors):
                moved = tuple(m - (i == j) + (i == circuit[-1]) for i, m in zip(indices, orders))
                target = pending.setdefault(moved, {})
                target[more] = target.get(more, 0) + multiplier * cofactor * scale
    return result
