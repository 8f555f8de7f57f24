"""The critical points on each intersection of factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import combinations, compress
from typing import NamedTuple

from sage.matrix.constructor import matrix

from sage_acsv._types import Polynomial
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Exponent, dot
from sage_acsv.algebra.polynomials.linear import combination
from sage_acsv.algebra.solving import singular
from sage_acsv.algebra.solving.galois_orbits import GaloisOrbit, families
from sage_acsv.algebra.solving.ground import Ground
from sage_acsv.algebra.solving.systems import Kronecker, solve
from sage_acsv.errors import InfiniteSolutionsError
from sage_acsv.records.model import Model
from sage_acsv.records.questions import Settings
from sage_acsv.routes.acsv.point import Point
from sage_acsv.runtime import note, stage, tick
from sage_acsv.runtime.memo import memoized

Indices = tuple[int, ...]


class _Solution(NamedTuple):
    families: list[GaloisOrbit]
    loci: list[list[Polynomial]]
    is_complete: bool

    @property
    def size(self) -> tuple[int, int]:
        return sum(family.factor.degree() for family in self.families), len(self.loci)


class Stratum:
    """The points where some factors vanish and their logarithmic gradients span the direction.

    Every point that it gives is verified. That none is missing can cost far more to prove, and
    most proofs do not need it, so it is known only after :meth:`complete`.
    """

    def __init__(self, strata: Strata, indices: Indices) -> None:
        self.strata, self.model, self.indices = strata, strata.model, indices
        self._points: dict[tuple[GaloisOrbit, int], Point] = {}
        self._solution: _Solution | None = None

    def _system(self) -> tuple[list[Polynomial], list[Polynomial], list[list[Polynomial]]]:
        """The equations, the polynomials that may not vanish, and the matrix of gradients.

        The unknowns are the coordinates, then any multipliers, then the generator of the field
        of an irrational direction and of the coefficients.
        """
        size, count, ground = self.model.dimension, len(self.indices), self.strata.ground
        multipliers = count if 1 < count < size else 0
        ring = ground.ring(size + multipliers)
        z, last = ring.gens()[:size], ring.gens()[-1]
        r = [ring(entry(last)) for entry in self.strata.direction]
        factors = [ground.polynomial(self.model.factors[j], ring) for j in self.indices]
        gradients = [[x * factor.derivative(x) for x in z] for factor in factors]
        equations = factors + ground.equations(ring)
        nonzero = list(ring.gens()[: size + multipliers])
        if multipliers:
            equations += [dot(nonzero[size:], c) - entry for c, entry in zip(zip(*gradients), r)]
        elif count < size:
            g = gradients[0]
            k = min((i for i in range(size) if r[i]), key=lambda i: g[i].number_of_terms())
            equations += [r[k] * g[i] - r[i] * g[k] for i in range(size) if i != k]
            nonzero.append(g[k])
        return equations, nonzero, gradients

    def _solve(self, *, complete: bool) -> _Solution:
        settings, size = self.strata.settings, self.model.dimension
        equations, nonzero, gradients = self._system()
        form = settings.linear_form if self.model.chart.is_identity else None
        if form is None:  # substitution is cheapest when the variable of highest degree is u
            degrees = [max(column) for column in zip(*(f.degrees() for f in equations))]
            form = tuple(int(i == degrees.index(max(degrees))) for i in range(len(degrees)))
        solver, loci = settings.solver, []

        def represent(system: Sequence[Polynomial], complete: bool = True) -> Kronecker:
            return solve(system, nonzero, solver=solver, linear_form=form, complete=complete)

        with stage("critical points"):
            try:
                found = [represent(equations, complete)]
            except InfiniteSolutionsError:
                found, minors = [], matrix(gradients).minors(len(self.indices))
                for prime in singular.prime_components(equations):
                    if singular.dimension(prime) == 0:
                        found.append(represent(prime))
                    elif not any(singular.lies_in(f, prime) for f in nonzero) and not all(
                        singular.lies_in(minor, prime) for minor in minors
                    ):
                        loci.append(singular.eliminate(prime, prime[0].parent().gens()[size:]))
            self._report(found, bool(loci))
            orbits = [family for points in found for family in families(points)]
            return _Solution(orbits, loci, all(points.is_complete for points in found))

    @property
    def _solved(self) -> _Solution:
        if self._solution is None:
            self._solution = self._solve(complete=False)
        return self._solution

    def complete(self) -> bool:
        """Prove that no point is missing; return whether some had been."""
        known = self._solution
        if known is not None and known.is_complete:
            return False
        self._solution = self._solve(complete=True)
        if known is not None and known.size == self._solution.size:
            self._solution = self._solution._replace(families=known.families)
            return False
        return known is not None

    def _report(self, found: list[Kronecker], infinite: bool) -> None:
        count = sum(points.P.degree() for points in found) // self.strata.ground.degree
        size, factors = len(self.indices), self.model.marked(*self.indices)
        if self.model.is_univariate:
            note("Critical points", "Every root of the factor ", factors, " is a critical point.")
            return
        names = compress(self.model.problem.names, self.model.problem.direction)
        gradient = ", ".join(f"{x}*H_{x}" for x in names)
        relation = "is parallel to" if size == 1 else "lies in the span of the vectors"
        proofs = "; ".join(sorted({points.certificate for points in found}))
        note(
            "Critical points",
            ["Let `H` be " + "each of " * (size > 1), factors, ". "],
            "The critical points are the solutions of `H = 0`",
            f" at which the direction {relation} `({gradient})`" * (size < self.model.dimension),
            f". This system has {count} isolated solution{'s' * (count != 1)} with non-zero ",
            "coordinates" + f" (certificate: {proofs})" * bool(proofs),
            ", and infinitely many others." if infinite else ".",
        )

    @cached_property
    def has_full_rank(self) -> bool:
        """Whether the exponents span the space; if not, no critical point is isolated."""
        if len(self.indices) == len(self.model.factors):
            return True
        return Chart.spanning(self.strata.exponents(self.indices)).rank == self.model.dimension

    @property
    def loci(self) -> list[list[Polynomial]]:
        """Equations of all components of positive dimension."""
        self.complete()
        return self._solved.loci

    def points(self) -> Iterator[Point]:
        """Yield the isolated points: the positive ones, the other real ones, then the rest."""
        if self.has_full_rank:
            yield from sorted(self._among(real=True), key=lambda point: not point.is_positive)
            yield from self._among(real=False)

    def real_points(self) -> tuple[list[Point], int]:
        """Return the real points, and the number of other solutions, which stay unisolated."""
        others = sum(f.factor.degree() - len(f.real) for f in self._solved.families)
        return list(self._among(real=True)), others

    def _among(self, *, real: bool) -> Iterator[Point]:
        ground = self.strata.ground
        for family in self._solved.families:
            for root, values in family.real if real else family.nonreal:
                tick()
                if not ground.holds(values):
                    continue
                if (family, id(root)) not in self._points:
                    direction = tuple(map(values[-1].polynomial, self.strata.direction))
                    place = values[: self.model.dimension], direction, root, family
                    point = Point(self.model, self.indices, *place, ground.inner(values))
                    self._points[family, id(root)] = point
                yield self._points[family, id(root)]


class Strata:
    """The strata of a model, each solved when it is first asked for.

    EXAMPLES::

        sage: from sage_acsv.examples import model_of
        sage: from sage_acsv.routes.acsv.geometry.critical import Strata
        sage: Strata(model_of(SR("1/((3 - 2*x - y)*(3 - x - 2*y))")))[0, 1].real_points()
        ([(x, y) = (1, 1)], 0)
    """

    def __init__(self, model: Model, settings: Settings | None = None) -> None:
        self.model, self.settings = model, settings or Settings()
        self._stratum = memoized(partial(Stratum, self))
        self.ground = Ground(model.problem.source.field, model.direction)
        self.direction = self.ground.images

    def __getitem__(self, indices: Indices) -> Stratum:
        return self._stratum(indices)

    def exponents(self, indices: Indices) -> list[Exponent]:
        """Return the exponents of these factors."""
        return [e for j in indices for e in self.model.factors[j]]

    def spans_direction(self, indices: Indices) -> bool:
        """Whether the direction is in the span of the exponents, as critical points require."""
        if len(indices) == len(self.model.factors):
            return True
        exponents = self.exponents(indices)
        if any(r and not any(e[i] for e in exponents) for i, r in enumerate(self.direction)):
            return False
        # An irrational direction lies in a rational space when its rational components do.
        chart, degree = Chart.spanning(exponents), max(r.degree() for r in self.direction)
        components = ([r[i] for r in self.direction] for i in range(degree + 1))
        return all(chart.coordinates(component) is not None for component in components)

    def subsets(self, indices: Sequence[int] | None = None) -> Iterator[Indices]:
        """Yield the sets of these factors, or of all, that may have critical points, by size."""
        indices = range(len(self.model.factors)) if indices is None else indices
        for size in range(1, self.model.dimension + 1):
            for subset in combinations(indices, size):
                tick()
                if self.spans_direction(subset):
                    yield subset

    def complete(self) -> bool:
        """Prove that no isolated point is missing on any stratum; return whether some had been."""
        strata = [self[subset] for subset in self.subsets() if self[subset].has_full_rank]
        return sum(stratum.complete() for stratum in strata) > 0

    def require_finite(self, remark: str = "") -> None:
        """Refuse if some stratum has infinitely many critical points."""
        for indices in self.subsets():
            if self[indices].loci:
                factors = self.model.name(*indices)
                raise InfiniteSolutionsError(
                    f"there are infinitely many critical points on {factors}{remark}"
                )

    def every_point(self) -> list[Point]:
        """Return all isolated critical points of all strata."""
        self.complete()
        return [point for subset in self.subsets() for point in self[subset].points()]


def attracts(point: Point) -> bool:
    """Decide whether the direction is a positive combination of the stratum's normals."""
    if len(point.stratum) == 1:  # the normal is parallel to the direction, of positive grade
        return True
    normals = [point.normal(j) for j in point.stratum]
    if None in normals:
        return False
    weights = combination([normal or () for normal in normals], point.direction, in_span=True)
    return weights is not None and all(weight.is_positive() for weight in weights)


def distinct(points: Sequence[Point]) -> list[Point]:
    """Drop the repeats of a point that is critical on several strata."""
    if points and points[0].model.dimension == 1:  # a point lies on one factor only
        return list(points)
    kept: list[Point] = []
    for point in points:
        if not any(p.stratum != point.stratum and p.equals(point) for p in kept):
            kept.append(point)
    return kept
