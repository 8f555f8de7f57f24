"""What stops the theorem: singular points, or infinitely many critical points, on the torus."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage_acsv.account import joined
from sage_acsv.algebra.numbers.moduli import same_modulus
from sage_acsv.algebra.polynomials.laurent import Exponent, from_polynomial
from sage_acsv.algebra.solving import singular
from sage_acsv.algebra.solving.galois_orbits import roots_of
from sage_acsv.algebra.solving.systems import solve
from sage_acsv.errors import SingularPointError
from sage_acsv.routes.acsv.geometry.cone_points import contributes, singular_points
from sage_acsv.routes.acsv.geometry.critical import singular_equations
from sage_acsv.routes.acsv.geometry.minimality.torus import Budget, OnTorus
from sage_acsv.routes.acsv.geometry.minimality.torus_cover import cover
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.singular_point import SingularPoint
from sage_acsv.runtime import note, stage

_QUICK_STEPS = 3_000_000


def _boxes_exclude(equations: Sequence[Any], point: Point) -> bool:
    size = point.model.dimension
    laurents = ({e[:size]: c for e, c in from_polynomial(f).items()} for f in equations if f)
    functions = [OnTorus(laurent, point.coordinates) for laurent in laurents]
    return bool(functions) and cover(functions, Budget(_QUICK_STEPS)) is not None


def _monomial_excludes(prime: Sequence[Any], exponent: Exponent, point: Point) -> bool:
    """Whether a monomial takes finitely many values on the set, none of the torus's modulus."""
    ring = singular.polynomial_ring(prime[0].parent().ngens() + 1)
    *z, value = ring.gens()
    padding = [0] * (ring.ngens() - len(exponent))
    top, bottom = (ring.monomial(*[max(s * e, 0) for e in exponent], *padding) for s in (1, -1))
    equations = [singular.moved(f, ring) for f in prime] + [value * bottom - top]
    relations = singular.eliminate(equations, z)
    if not relations:
        return False
    line = singular.polynomial_ring(1)
    found = solve([relations[0](*[0] * len(z), line.gen()) + line.zero()], line.gens())
    return not any(same_modulus(v, point.at.monomial(exponent)) for v in roots_of(found))


def avoids_torus(prime: Sequence[Any], point: Point) -> bool:
    """Try to prove that an irreducible set of positive dimension misses the point's torus."""
    model = point.model
    exponents = [tuple(int(i == j) for j in range(model.dimension)) for i in range(model.dimension)]
    if (
        model.problem.has_rational_direction
    ):  # the height is constant on a connected set of critical points
        exponents.append(tuple(int(model.period * r) for r in model.direction))
    return _boxes_exclude(prime, point) or any(
        _monomial_excludes(prime, exponent, point) for exponent in exponents
    )


def _on_an_axis_plane(prime: Sequence[Any]) -> bool:
    return any(singular.lies_in(z, prime) for z in prime[0].parent().gens())


def cone_points(index: int, point: Point) -> list[Point]:
    """Prove that on a point's torus a factor is smooth but for cone points, or refuse.

    Return those that contribute.
    """
    model, found = point.model, list[SingularPoint]()
    equations = singular_equations(model.factors[index])
    with stage("singular points"):
        is_smooth = singular.is_plainly_empty(equations) or _boxes_exclude(equations, point)
        for prime in [] if is_smooth else singular.prime_components(equations):
            if singular.dimension(prime) == 0:
                found += filter(point.same_torus, singular_points(model, index, prime))
            elif not (_on_an_axis_plane(prime) or avoids_torus(prime, point)):
                raise SingularPointError(
                    f"the factor {model.name(index)} has infinitely many singular points, "
                    f"which may meet the minimal torus, that of {point}"
                )
    kept: list[Point] = [cone for cone in found if contributes(cone)]
    listed = joined("; ", (cone.marked for cone in found))
    note(
        "Hypotheses",
        ["The zero set of ", model.marked(index), " has no singular point on the minimal torus"],
        [f", except for the cone point{'s' * (len(found) > 1)} ", listed] if found else "",
        ".",
    )
    return kept
