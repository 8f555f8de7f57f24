"""The singular points of the factors: which are cone points, and which of those contribute."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import log_gradient
from sage_acsv.algebra.polynomials.linear import independent
from sage_acsv.algebra.solving import singular
from sage_acsv.algebra.solving.galois_orbits import families
from sage_acsv.algebra.solving.systems import solve
from sage_acsv.errors import BoundaryDirectionError, InfiniteSolutionsError, SingularPointError
from sage_acsv.records.model import Model
from sage_acsv.routes.acsv.geometry.critical import singular_equations
from sage_acsv.routes.acsv.geometry.minimality.judge import Judge
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.singular_point import SingularPoint, quadratic_part
from sage_acsv.runtime import note, stage

_OUTSIDE = "the direction lies outside its dual cone"


def singular_points(model: Model, index: int, equations: Sequence[Any]) -> Iterator[SingularPoint]:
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
        equations = singular_equations(self.model.factors[index])
        with suppress(InfiniteSolutionsError):
            return list(singular_points(self.model, index, equations))
        factor = self.model.marked(index)
        note("Hypotheses", "The zero set of ", factor, " has infinitely many singular points.")
        primes = (p for p in singular.prime_components(equations) if singular.dimension(p) == 0)
        return [point for prime in primes for point in singular_points(self.model, index, prime)]

    @cached_property
    def points(self) -> list[SingularPoint]:
        """All of them, the positive ones first."""
        hard = (
            factor.index
            for factor in self.judge.factors
            if not factor.is_easy and factor.chart.rank == self.model.dimension
        )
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

    def suspect(self) -> SingularPointError | None:
        """When no candidate is minimal, name a point that is no cone point, and may be so."""
        for point in self.points:
            if not point.quadric and not self.judge.refutes(point):
                return _refusal(point, "which may be minimal, while no other point is")
        return None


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


def contributes(point: SingularPoint) -> bool:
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
