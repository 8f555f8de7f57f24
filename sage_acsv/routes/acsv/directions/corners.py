"""A corner: one point that serves a whole cone of directions, where the normals span the space."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import factorial, prod

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

from sage_acsv._types import Quotient, Scalar, Vector
from sage_acsv.algebra.numbers.convert import simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.linear import echelon, independent
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.errors import TangentFactorsError
from sage_acsv.records.atlas import Cell, Space, Wall
from sage_acsv.routes.acsv.directions.cell_equations import Coordinates, cramer, normal
from sage_acsv.routes.acsv.directions.walls import exponents_of, rank_of, show
from sage_acsv.runtime import tick


class Corner:
    """A positive point, with all the walls that pass through it.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: from sage_acsv.routes.acsv.directions.corners import Corner, Number
        sage: atlas = all_directions(SR("1/((1 - x)*(1 - y)*(1 - x*y))"))._atlas
        sage: len(Corner(atlas.space, atlas.walls, (Number.of(1),) * 2).cells())  # i < j, and j < i
        2
    """

    def __init__(self, space: Space, walls: Sequence[Wall], point: Coordinates) -> None:
        self.space, self.point = space, point
        values = (space.value(wall.polynomial, point) for wall in walls)
        self.active = tuple(j for j, value in enumerate(values) if value.is_zero())
        self.walls = [walls[j] for j in self.active]
        known = {z: space.ring(w.data) for z, w in zip(space.z, point) if w.rational}
        self._normals = [
            [entry.subs(known) for entry in normal(space, wall.polynomial)] for wall in self.walls
        ]
        self.normals = [[space.value(entry, point) for entry in row] for row in self._normals]

    @property
    def is_full(self) -> bool:
        """Whether the normals span the space."""
        return len(echelon(self.normals, self.space.dimension)[1]) == self.space.dimension

    def _refusal(self, walls: Sequence[Wall], reason: str) -> TangentFactorsError:
        return TangentFactorsError(
            f"the factors {show(self.space, *(wall.polynomial for wall in walls))} meet at "
            f"({', '.join(self.space.names)}) = {self.point}, {reason}"
        )

    def _require_clean(self) -> None:
        """Refuse a relation between few normals, unless it holds for the walls themselves."""
        for size in range(2, self.space.dimension + 1):
            for subset in combinations(range(len(self.walls)), size):
                rows, walls = [self.normals[j] for j in subset], [self.walls[j] for j in subset]
                smaller = all(map(independent, combinations(rows, size - 1)))
                if smaller and not independent(rows) and any(rank_of([w]) > 1 for w in walls):
                    raise self._refusal(walls, "where they are tangent")

    def _spline(self, r: Sequence[Scalar]) -> Quotient:
        """Return the polynomial that gives the walls' truncated power near the direction ``r``.

        Partial fractions move the poles to ever earlier walls, until their normals are a basis.
        """
        space, total = self.space, self.space.ring.fraction_field().zero()
        pieces = {tuple(wall.order for wall in self.walls): total + 1}
        while pieces:
            tick()
            orders = min(pieces)
            weight = pieces.pop(orders)
            basis: list[int] = []
            spare: list[int] = []
            for j in reversed([j for j, order in enumerate(orders) if order]):
                is_new = independent([self.normals[b] for b in (*basis, j)])
                (basis if is_new else spare).append(j)
            target = self._normals[spare[0]] if spare else space.r
            above, below = cramer(space, [self._normals[b] for b in basis], target)
            sign, *signs = (space.value(f, self.point, r).sign() for f in (below, *above))
            if not spare and all(each == sign for each in signs):
                powers = [(a / below, orders[b] - 1) for a, b in zip(above, basis)]
                total += weight * sign / below * prod(x**e / factorial(e) for x, e in powers)
            for b, a, each in zip(basis, above, signs) if spare else ():
                if each:
                    moved = tuple(m + (j == spare[0]) - (j == b) for j, m in enumerate(orders))
                    pieces[moved] = pieces.get(moved, 0) + weight * a / below
        return total

    def cell(self, r: Sequence[Scalar], inequalities: Sequence[Quotient] = ()) -> Cell:
        """Return the cell about a direction that no fewer normals than a basis can reach."""
        self._require_clean()
        one = self.space.ring.one()
        equations = tuple(wall.polynomial for wall in self.walls)
        lattice = Lattice(exponents_of(self.walls)).basis
        parts = (one, tuple(inequalities), self._spline(r), one / one, 0)
        return Cell(self.active, lattice, equations, *parts, fixed=self.point)

    def _rays(self) -> list[Vector]:
        """Return the normals as rational vectors, or refuse."""
        rows = [[simplified(x / Number.sum(row)) for x in row] for row in self.normals]
        if any(not x.rational for row in rows for x in row):
            raise self._refusal(
                self.walls, "more than there are variables, in irrational directions"
            )
        return [vector(QQ, [x.data for x in row]) for row in rows]

    def is_on_a_face(self, walls: Sequence[int]) -> bool:
        """Whether the normals of some of the walls lie in one proper face of the cone of all."""
        if len(self.walls) == self.space.dimension:
            return len(walls) < len(self.walls)
        rays = dict(zip(self.active, self._rays()))
        cone = Polyhedron(rays=list(rays.values()))
        return not cone.interior_contains(sum(rays[j] for j in walls))

    def cells(self) -> list[Cell]:
        """Return a cell for each chamber of the cone of the normals."""
        space = self.space
        if len(self.walls) == space.dimension:
            above, below = cramer(space, self._normals, space.r)
            inside = [Number.sum(column) for column in zip(*self.normals)]
            return [self.cell(inside, [a / below for a in above])]
        return [
            self.cell(list(r), [dot(row.A(), space.r) for row in chamber.inequalities()])
            for r, chamber in _chambers(self._rays(), space.dimension)
        ]


def _chambers(rays: list[Vector], size: int) -> list[tuple[Vector, Polyhedron]]:
    """Return the least intersections of the cones of bases, each with a generic vector in it."""
    cones = [Polyhedron(rays=list(basis)) for basis in combinations(rays, size)]
    cones = [cone for cone in cones if cone.dim() == size]
    kernels = (
        matrix(QQ, size - 1, size, list(subset)).right_kernel().basis()
        for subset in combinations(rays, size - 1)
    )
    parts = [Polyhedron(rays=rays)]
    for plane in dict.fromkeys(tuple(basis[0]) for basis in kernels if len(basis) == 1):
        tick()
        sides = [Polyhedron(ieqs=[[0, *(sign * c for c in plane)]]) for sign in (1, -1)]
        parts = [half for part in parts for side in sides if (half := part & side).dim() == size]
    chambers = {}
    for part in parts:
        inside = sum(ray.vector() for ray in part.rays())
        around = tuple(j for j, cone in enumerate(cones) if cone.contains(inside))
        rows = [row for j in around for row in cones[j].inequalities_list()]
        chambers[around] = inside, Polyhedron(ieqs=rows)
    return [chambers[key] for key in sorted(chambers)]
