"""What stops the theorem: singular points, or infinitely many critical points, on the torus."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage_acsv.acsv.geometry.critical import singular_equations
from sage_acsv.acsv.geometry.minimality.boxes import cover
from sage_acsv.acsv.geometry.minimality.judge import Judge
from sage_acsv.acsv.geometry.minimality.torus import Budget, OnTorus
from sage_acsv.acsv.point import Point
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import same_modulus
from sage_acsv.algebra.polynomials.laurent import Exponent, from_polynomial, log_gradient
from sage_acsv.algebra.polynomials.linear import independent
from sage_acsv.algebra.solving import singular
from sage_acsv.algebra.solving.kronecker import solve
from sage_acsv.algebra.solving.solutions import families, roots_of
from sage_acsv.errors import InfiniteSolutionsError, SingularPointError
from sage_acsv.records.model import Model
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
    if model.problem.is_rational:  # the height is constant on a connected set of critical points
        exponents.append(tuple(int(model.period * r) for r in model.direction))
    return _boxes_exclude(prime, point) or any(
        _monomial_excludes(prime, exponent, point) for exponent in exponents
    )


def _on_an_axis_plane(prime: Sequence[Any]) -> bool:
    return any(singular.lies_in(z, prime) for z in prime[0].parent().gens())


def _points(model: Model, index: int, equations: Sequence[Any]) -> Iterator[Point]:
    for family in families(solve(equations, equations[0].parent().gens())):
        for root, values in family.real + family.nonreal:
            point = Point(model, (index,), values, (), root, family)
            terms = [] if model.problem.is_over_q else point.terms(index)
            # Over a number field, the equations also hold where a conjugate is singular.
            if not terms or not any([Number.sum(v for _, v in terms), *log_gradient(terms)]):
                yield point


def _refusal(point: Point, circumstance: str) -> SingularPointError:
    (index,), axes = point.stratum, range(point.model.dimension)
    terms = point.terms(index)
    hessian = [[Number.sum(v * (e[i] * e[j]) for e, v in terms) for j in axes] for i in axes]
    kind = "a node" if len(axes) == 2 else "a cone point"
    if not independent(hessian):
        kind = "a degenerate singular point (its quadratic part is singular, as at a cusp)"
    return SingularPointError(
        f"the factor {point.model.name(index)} has {kind} at {point}, {circumstance}; "
        "only smooth factors are handled there"
    )


def require_smooth(index: int, point: Point) -> None:
    """Prove that a factor is smooth on the torus of a point, or refuse."""
    model = point.model
    equations = singular_equations(model.factors[index])
    with stage("singular points"):
        primes = [] if _boxes_exclude(equations, point) else singular.prime_components(equations)
        for prime in primes:
            if singular.dimension(prime) == 0:
                for other in _points(model, index, prime):
                    if other.same_torus(point):
                        raise _refusal(other, "on the minimal torus")
            elif not (_on_an_axis_plane(prime) or avoids_torus(prime, point)):
                raise SingularPointError(
                    f"the factor {model.name(index)} has infinitely many singular points, "
                    f"which may meet the minimal torus, that of {point}"
                )
    note("Hypotheses", f"The factor {model.name(index)} has no singular point on the torus.")


def singular_suspect(judge: Judge) -> SingularPointError | None:
    """When no critical point is minimal, name a singular point that may be so instead."""
    model = judge.model
    with stage("singular points"):
        for factor in judge.factors:
            if factor.is_easy:
                continue
            try:
                points = list(_points(model, factor.index, singular_equations(factor.laurent)))
            except InfiniteSolutionsError:
                note("Hypotheses", f"{model.name(factor.index)} has a curve of singular points.")
                continue
            for point in sorted(points, key=lambda point: not point.is_positive):
                if not judge.refutes(point):
                    return _refusal(point, "which may be minimal, while no smooth point is")
    return None
