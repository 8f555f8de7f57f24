"""Two variables: finitely many slopes cut the cone, and one proof serves between two of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cmp_to_key
from itertools import combinations, product

from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField

from sage_acsv._types import Polynomial, Rational, Univariate
from sage_acsv.account import joined
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, precisions, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.convert import simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import Evaluator, Laurent, to_polynomial
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import (
    InfiniteSolutionsError,
    SingularPointError,
    TangentFactorsError,
    UnprovedMinimalityError,
)
from sage_acsv.records.atlas import Cell, Space, Wall
from sage_acsv.routes.acsv.directions.bidisk import Bidisk, verdict_on
from sage_acsv.routes.acsv.directions.cell_equations import (
    Coordinates,
    normal,
    points_of,
    positive_zeros,
    smooth_cell,
)
from sage_acsv.routes.acsv.directions.corners import Corner
from sage_acsv.routes.acsv.directions.walls import exponents_of, rank_of, show
from sage_acsv.runtime import note, stage, tick

Slopes = tuple[Number, "Number | None"]
# Where an interval is sampled: away from the simple slopes at which accidents happen.
_PLACES = (QQ(37) / 97, QQ(59) / 83)


def is_between(slope: Number, slopes: Slopes) -> bool:
    """Decide whether a slope lies in an open interval."""
    low, high = slopes
    return (slope - low).sign() > 0 and (high is None or (high - slope).sign() > 0)


def slope_at(space: Space, polynomial: Polynomial, point: Coordinates) -> Number | None:
    """Return the slope of the normal to a curve at a point; None if it has no finite one."""
    run, rise = (space.value(entry, point) for entry in normal(space, polynomial))
    return None if run.is_zero() else simplified(rise / run)


def sample(slopes: Slopes, place: Rational = _PLACES[0]) -> list[Rational]:
    """Return a direction of integers whose slope is inside an interval."""
    low, high = slopes[0], slopes[0] * 3 + 3 if slopes[1] is None else slopes[1]
    for precision in precisions():
        start, end = (x.ball(precision).real() for x in (low, high))
        left, right = (start + (end - start) * (place + shift) for shift in (0, QQ(1) / 500))
        if surely_less(left, right):
            break
    slope = RealIntervalField(precision)(left.upper(), right.lower()).simplest_rational()
    return [QQ(slope.denominator()), QQ(slope.numerator())]


def positive_roots(polynomial: Univariate) -> list[Number]:
    """Return the positive roots of a polynomial over ``QQ`` that is not zero."""
    roots = (root for f, _ in polynomial.factor() for root in Number.zeros(f, real=True))
    return [root for root in roots if root.sign() > 0]


def _near_common_zeros(curve: Polynomial, other: Polynomial) -> Iterator[Coordinates]:
    """Yield all positive common zeros of two coprime polynomials, and perhaps some near misses."""
    roots = []
    for keep, gone in enumerate(reversed(curve.parent().gens())):
        tick()
        terms = curve.resultant(other, gone).dict().items()
        roots.append(positive_roots(UNIVARIATE({e[keep]: c for e, c in terms})))
    for point in product(*roots):
        at = Evaluator([z.ball(BALL_LIMIT) for z in point])
        if not any(surely_nonzero(at.value(f.dict())) for f in (curve, other)):
            yield point


class SlopeIntervals:
    """The cells of walls in two variables, with no weights.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: from sage_acsv.routes.acsv.directions.plane import SlopeIntervals
        sage: atlas = all_directions(SR("1/((3 - 2*x - y)*(3 - x - 2*y))"))._atlas
        sage: [cell.slopes for cell in SlopeIntervals(atlas.space, atlas.walls).cells()]
        [(0, 1/2), (1/2, 2), (2, None)]
    """

    def __init__(self, space: Space, walls: Sequence[Wall]) -> None:
        self.space, self.walls = space, walls
        self.disks = list(map(Bidisk, walls))
        exponents = exponents_of(walls)
        slopes = sorted(QQ(j) / i for i, j in exponents if i)
        is_steep = len(slopes) < len(exponents)
        self.cone: Slopes = Number.of(slopes[0]), None if is_steep else Number.of(slopes[-1])
        self.borders: list[Number] = []
        self.corners: list[Corner] = []
        self.arcs = {
            j: replace(smooth_cell(space, walls, (j,)), inequalities=())
            for j, wall in enumerate(walls)
            if rank_of([wall]) == 2
        }
        self._followed: set[int] = set()

    def _name(self, *indices: int) -> str:
        return show(self.space, *(self.walls[j].polynomial for j in indices))

    def _add_border(self, index: int, point: Coordinates) -> None:
        """Cut the cone at the slope of a wall's normal at a point."""
        slope = slope_at(self.space, self.walls[index].polynomial, point)
        if slope and is_between(slope, self.cone) and not any(map(slope.equals, self.borders)):
            self.borders.append(slope)

    def _zeros(self, indices: Sequence[int], *more: Polynomial) -> list[Coordinates]:
        own = [self.walls[j] for j in indices]
        if rank_of(own) < 2:  # coprime polynomials in one monomial, or one with simple roots
            return []
        lattice, equations = Lattice(exponents_of(own)), [wall.polynomial for wall in own]
        try:
            return positive_zeros(self.space, lattice, [*equations, *more])
        except InfiniteSolutionsError:
            raise TangentFactorsError(
                f"the products {self._name(*indices)} of factors have a curve of zeros in common"
            ) from None

    def _require_smooth(self, index: int) -> None:
        for point in self._zeros([index], *normal(self.space, self.walls[index].polynomial)):
            if verdict_on(self.disks, point, ()) is not False:
                raise SingularPointError(
                    f"the factor {self._name(index)} is singular at "
                    f"({', '.join(self.space.names)}) = {point}, which may be minimal"
                )

    def _find_corners(self) -> None:
        seen: list[Coordinates] = []
        for pair in combinations(range(len(self.walls)), 2):
            for point in self._zeros(pair):
                if any(all(map(Number.equals, point, other)) for other in seen):
                    continue
                seen.append(point)
                corner = Corner(self.space, self.walls, point)
                verdict = verdict_on(self.disks, point, corner.active)
                for index in () if verdict is False else corner.active:
                    self._add_border(index, point)
                if verdict:
                    self.corners.append(corner)

    def _events(self, index: int, other: int) -> Iterator[Coordinates]:
        """Yield the points of a wall's curve at which the zeros of a wall may reach the torus."""
        lattice = Lattice(exponents_of([self.walls[index], self.walls[other]]))
        ring = polynomial_ring(2)

        def polynomial(function: Laurent) -> Polynomial:
            terms = {lattice.divide(e)[0]: c for e, c in function.items()}
            return to_polynomial(terms, ring) if terms else ring.zero()

        curve = polynomial(self.disks[index].terms)
        events = self.disks[other].events(lambda f: curve.divides(polynomial(f)))
        for event in map(polynomial, events):
            if not curve.gcd(event).is_constant():
                raise UnprovedMinimalityError(
                    f"the directions in which the factor {self._name(other)} gains a zero on the "
                    f"torus of the point on {self._name(index)} were not proved to be finitely many"
                )
            if not event.is_constant():
                for factor, _ in event.factor():
                    yield from map(lattice.lift, _near_common_zeros(curve, factor))

    def _follow(self, index: int) -> None:
        """Add the borders that lie on the arc of one wall, other than corners."""
        self._followed.add(index)
        for other in (j for j, wall in enumerate(self.walls) if not wall.is_aligned):
            with stage("events on the torus"):
                points = list(self._events(index, other))
                borders = [p for p in points if verdict_on(self.disks, p, [index]) is None]
            for point in borders:
                self._add_border(index, point)
            note(
                "Regions",
                f"As a point moves along the positive zeros of `{self._name(index)}`, the factor "
                f"`{self._name(other)}` can gain a zero on its torus only at points that "
                f"resultants give. The number of those is {len(points)}. All but {len(borders)} "
                "are strictly minimal or not minimal, and so mark no border of a region.",
            )

    def _cell_at(self, r: Sequence[Rational]) -> Cell | None:
        for corner in self.corners:
            sides = {(rise * r[0] - run * r[1]).sign() for run, rise in corner.normals}
            if sides == {-1, 1}:
                return corner.cell(r)
        for index, arc in self.arcs.items():
            if any(verdict_on(self.disks, z, [index]) for z in points_of(self.space, arc, r)):
                return arc
        return None

    def _cell(self, slopes: Slopes) -> Cell:
        for place in _PLACES:
            r = sample(slopes, place)
            if cell := self._cell_at(r):
                return replace(cell, slopes=slopes)
        signed = [j for j, wall in enumerate(self.walls) if not wall.is_aligned]
        raise UnprovedMinimalityError(
            f"in the direction {tuple(r)} no positive point was proved to be the only pole on its "
            f"closed polydisk, up to periodicity. The denominator has {self._name(*signed)}, not "
            "of the form 1 - P with P non-negative, so the series may have coefficients of both "
            "signs"
        )

    def cells(self) -> list[Cell]:
        """Return the cells by increasing slope; they leave out finitely many slopes of the cone."""
        for index in self.arcs:
            if not self.walls[index].is_aligned:
                self._require_smooth(index)
        self._find_corners()
        while True:
            self.borders.sort(key=cmp_to_key(lambda a, b: (a - b).sign()))
            count = len(self.borders)
            ends = zip([self.cone[0], *self.borders], [*self.borders, self.cone[1]])
            cells = [self._cell(slopes) for slopes in ends]
            for index in sorted({c.active[0] for c in cells if c.saddle} - self._followed):
                self._follow(index)
            if len(self.borders) == count:
                break
        listed = joined(", ", (["`", slope, "`"] for slope in self.borders))
        note(
            "Regions",
            ["The minimal point can change its nature only where the slope of the direction is "]
            * bool(count),
            [listed, ". "] * bool(count),
            f"For one direction in {'each interval of slopes' if count else 'the cone'}, a "
            "positive point was proved to be the only pole on its closed polydisk, up to "
            "periodicity. That carries over to the whole interval.",
        )
        return cells
