"""The singular points of the factors: which are cone points, and which of those contribute."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

from sage_acsv._types import Polynomial
from sage_acsv.account import joined
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Laurent, log_gradient
from sage_acsv.algebra.polynomials.linear import independent
from sage_acsv.algebra.solving import singular
from sage_acsv.algebra.solving.galois_orbits import families
from sage_acsv.algebra.solving.ground import Ground
from sage_acsv.algebra.solving.systems import solve
from sage_acsv.errors import BoundaryDirectionError, InfiniteSolutionsError, SingularPointError
from sage_acsv.records.model import Model
from sage_acsv.routes.acsv.geometry.minimality.judge import Judge
from sage_acsv.routes.acsv.geometry.obstacles import avoids_torus, boxes_exclude
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.singular_point import SingularPoint, quadratic_part
from sage_acsv.runtime import note, stage

_OUTSIDE = "the direction lies outside its dual cone"


def _singular_equations(factor: Laurent) -> list[Polynomial]:
    """Return equations over Q of the points where a factor, or a conjugate of it, is singular."""
    size, ground = len(next(iter(factor))), Ground(next(iter(factor.values())).parent())
    ring = ground.ring(size)
    polynomial = ground.polynomial(factor, ring)
    equations = [polynomial, *polynomial.gradient()[:size], *ground.equations(ring)]
    if ground.field is None:
        return equations
    own = singular.polynomial_ring(size)
    return [own(f(*own.gens(), 0)) for f in singular.eliminate(equations, ring.gens()[size:])]


def _singular_points(
    model: Model, index: int, equations: Sequence[Polynomial]
) -> Iterator[SingularPoint]:
    """Yield the solutions with no zero coordinate, which are singular points of that factor."""
    convert = Number.of if model.problem.has_rational_direction else from_algebraic
    direction = tuple(map(convert, model.direction))
    for family in families(solve(equations, equations[0].parent().gens())):
        for root, values in family.real + family.nonreal:
            point = SingularPoint(model, (index,), values, direction, root, family)
            terms = [] if model.problem.source.is_over_q else point.terms(index)
            # Over a number field, the equations also hold where a conjugate is singular.
            if not terms or not any([Number.sum(v for _, v in terms), *log_gradient(terms)]):
                yield point


class Singularities:
    """The isolated singular points of the factors whose minimality is hard, found on demand."""

    def __init__(self, judge: Judge) -> None:
        self.judge, self.model = judge, judge.model

    def _of_factor(self, index: int) -> list[SingularPoint]:
        equations = _singular_equations(self.model.factors[index])
        with suppress(InfiniteSolutionsError):
            return list(_singular_points(self.model, index, equations))
        factor = self.model.marked(index)
        note("Hypotheses", "The zero set of ", factor, " has infinitely many singular points.")
        primes = (p for p in singular.prime_components(equations) if singular.dimension(p) == 0)
        return [point for prime in primes for point in _singular_points(self.model, index, prime)]

    @cached_property
    def points(self) -> list[SingularPoint]:
        """All of them, the positive ones first."""
        full = (each for each in self.judge.factors if each.chart.rank == self.model.dimension)
        hard = (factor.index for factor in full if not factor.is_easy)
        with stage("singular points"):
            found = [point for index in hard for point in self._of_factor(index)]
        return sorted(found, key=lambda point: not point.is_positive)

    def meet_torus(self, point: Point, index: int) -> bool:
        """Whether one of a factor's is on the torus of a point."""
        return any(each.stratum == (index,) and point.same_torus(each) for each in self.points)

    def candidates(self) -> Iterator[SingularPoint]:
        """Yield the cone points whose closed dual cone holds the direction."""
        for point in self.points:
            if point.quadric and point.side >= 0:
                yield point
            elif point.quadric:
                note("Minimality", "The cone point ", point.marked, f" is dropped: {_OUTSIDE}.")

    def refuse_other_kinds(self) -> None:
        """When no candidate is minimal, name a point that is no cone point, and may be so."""
        for point in self.points:
            if not point.quadric and not self.judge.refutes(point):
                raise _refusal(point, "which may be minimal, while no other point is")


def _refusal(point: SingularPoint, circumstance: str) -> SingularPointError:
    (index,) = point.stratum
    if independent(quadratic_part(point.terms(index))):
        name = "a node" if point.model.dimension == 2 else "a singular point"
        kind = f"{name} whose quadratic part is not Lorentzian"
    else:
        kind = "a degenerate singular point (its quadratic part is singular, as at a cusp)"
    return SingularPointError(
        f"the factor {point.model.name(index)} has {kind} at {point}, {circumstance}; of singular "
        "points, only cone points are handled"
    )


def _contributes(point: SingularPoint) -> bool:
    """Decide whether a singular point of the minimal torus contributes, or refuse."""
    if not point.quadric:
        raise _refusal(point, "on the minimal torus")
    model, (index,) = point.model, point.stratum
    where = f"the factor {model.name(index)} has a cone point at {point}, on the minimal torus"
    if others := [j for j in point.vanishing if j != index]:
        raise SingularPointError(
            f"{where}, and {model.name(*others)} vanishes there too; a cone point is handled only "
            "where no other factor passes through it"
        )
    if not point.side:
        raise BoundaryDirectionError(
            f"{where}, and the direction lies on the boundary of its dual cone, where a smooth "
            "critical point merges with it"
        )
    if point.side < 0:
        note("Minimality", "The cone point ", point.marked, f" does not contribute: {_OUTSIDE}.")
    return point.side > 0


def cone_points(index: int, point: Point) -> list[Point]:
    """Prove that on a point's torus a factor is smooth but for cone points, or refuse.

    Return those that contribute.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.geometry.cone_points import cone_points
        sage: cone_points(0, point_of(SR("1/(1 - x - y - z + 3/4*(x*y + x*z + y*z))")))
        [(x, y, z) = (2/3, 2/3, 2/3)]
    """
    model, found = point.model, list[SingularPoint]()
    equations = _singular_equations(model.factors[index])
    with stage("singular points"):
        is_smooth = singular.is_plainly_empty(equations) or boxes_exclude(equations, point)
        for prime in [] if is_smooth else singular.prime_components(equations):
            if singular.dimension(prime) == 0:
                found += filter(point.same_torus, _singular_points(model, index, prime))
                continue
            has_zero_coordinate = any(singular.lies_in(z, prime) for z in prime[0].parent().gens())
            if not (has_zero_coordinate or avoids_torus(prime, point)):
                raise SingularPointError(
                    f"the factor {model.name(index)} has infinitely many singular points, "
                    f"which may meet the minimal torus, that of {point}"
                )
    kept: list[Point] = [cone for cone in found if _contributes(cone)]
    listed = joined("; ", (cone.marked for cone in found))
    note(
        "Hypotheses",
        ["The zero set of ", model.marked(index), " has no singular point on the minimal torus"],
        [f", except for the cone point{'s' * (len(found) > 1)} ", listed] if found else "",
        ".",
    )
    return kept
