"""Prove that a set of singular or critical points, which may be infinite, misses a torus."""

from __future__ import annotations

from collections.abc import Sequence

from sage_acsv._types import Polynomial
from sage_acsv.algebra.curves.curve import prime_factors
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import same_modulus
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import Exponent, from_polynomial, unit_vectors
from sage_acsv.algebra.solving import singular
from sage_acsv.routes.acsv.geometry.minimality.torus import Budget, OnTorus
from sage_acsv.routes.acsv.geometry.minimality.torus_cover import cover
from sage_acsv.routes.acsv.point import Point

_QUICK_STEPS = 3_000_000


def boxes_exclude(equations: Sequence[Polynomial], point: Point) -> bool:
    """Try to cover the point's torus with boxes, on each of which some equation has no zero."""
    size = point.model.dimension
    laurents = ({e[:size]: c for e, c in from_polynomial(f).items()} for f in equations if f)
    functions = [OnTorus(laurent, point.coordinates) for laurent in laurents]
    return bool(functions) and cover(functions, Budget(_QUICK_STEPS)) is not None


def _monomial_excludes(prime: Sequence[Polynomial], exponent: Exponent, point: Point) -> bool:
    """Whether a monomial takes finitely many values on the set, none of the torus's modulus."""
    ring = singular.polynomial_ring(prime[0].parent().ngens() + 1)
    *z, value = ring.gens()
    padding = [0] * (ring.ngens() - len(exponent))
    top, bottom = (ring.monomial(*[max(s * e, 0) for e in exponent], *padding) for s in (1, -1))
    equations = [singular.moved(f, ring) for f in prime] + [value * bottom - top]
    relations = singular.eliminate(equations, z)
    if not relations:
        return False
    relation = UNIVARIATE(relations[0](*[0] * len(z), UNIVARIATE.gen()))
    values = (v for factor in prime_factors(relation) for v in Number.zeros(factor))
    return not any(same_modulus(v, point.at.monomial(exponent)) for v in values)


def avoids_torus(prime: Sequence[Polynomial], point: Point) -> bool:
    """Try to prove that an irreducible set of positive dimension misses the point's torus.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.geometry.obstacles import avoids_torus
        sage: avoids_torus([QQ["x, y"]("x + y - 3")], point_of(SR("1/(1 - x - y)")))  # radii 1/2
        True
    """
    model = point.model
    exponents = list(unit_vectors(model.dimension))
    # The height is constant on a connected set of critical points.
    if model.problem.has_rational_direction:
        exponents.append(tuple(int(model.period * r) for r in model.direction))
    excludes = (_monomial_excludes(prime, exponent, point) for exponent in exponents)
    return boxes_exclude(prime, point) or any(excludes)
