"""The points of a Kronecker representation, as numbers, one Galois orbit at a time."""

from __future__ import annotations

from functools import cached_property
from typing import Optional

from sage_acsv._types import Univariate
from sage_acsv.algebra.numbers.exact import EAGER_DEGREE, Number
from sage_acsv.algebra.numbers.roots import (
    UNIVARIATE,
    Root,
    inverse_modulo,
    monic_factors,
    nonreal_roots,
    real_roots,
)
from sage_acsv.algebra.solving.representation import Kronecker

OrbitPoint = tuple[Optional[Root], tuple[Number, ...]]


class GaloisOrbit:
    """The points at the roots of one irreducible factor of ``P``; each is isolated on demand."""

    def __init__(self, points: Kronecker, factor: Univariate) -> None:
        self.factor = factor
        self._denominator = points.P.derivative() % factor
        self._numerators = [q % factor for q in points.Q]

    @cached_property
    def _polynomials(self) -> list[Univariate]:
        """Each coordinate as a polynomial in the root, or None where that would be huge."""
        factor, denominator = self.factor, self._denominator
        if factor.degree() <= EAGER_DEGREE:
            inverse = inverse_modulo(denominator, factor)
            return [q * inverse % factor for q in self._numerators]
        guesses = (
            (UNIVARIATE.gen(), UNIVARIATE(q[denominator.degree()] / denominator.lc()))
            for q in self._numerators
        )
        return [
            next((g for g in guess if g * denominator % factor == q), None)
            for q, guess in zip(self._numerators, guesses)
        ]

    def _at(self, root: Root) -> OrbitPoint:
        inverse = ~Number.element(root, self._denominator) if None in self._polynomials else None
        return root, tuple(
            Number.element(root, q) * inverse if value is None else Number.element(root, value)
            for q, value in zip(self._numerators, self._polynomials)
        )

    @cached_property
    def real(self) -> list[OrbitPoint]:
        """The real points."""
        if self.factor.degree() == 1:
            return [(None, tuple(Number.of(q[0] / self._denominator[0]) for q in self._numerators))]
        return [self._at(root) for root in real_roots(self.factor)]

    @cached_property
    def nonreal(self) -> list[OrbitPoint]:
        """The other points."""
        count = self.factor.degree() - len(self.real)
        return [self._at(root) for root in nonreal_roots(self.factor, count)]


def families(points: Kronecker) -> list[GaloisOrbit]:
    """Split the points into Galois orbits.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.galois_orbits import families
        sage: from sage_acsv.algebra.solving.systems import solve
        sage: R.<x, y> = QQ[]
        sage: [(len(f.real), len(f.nonreal)) for f in families(solve([x^3 - 1, y - x]))]
        [(1, 0), (0, 2)]
    """
    return [GaloisOrbit(points, factor) for factor in monic_factors(points.P)]
