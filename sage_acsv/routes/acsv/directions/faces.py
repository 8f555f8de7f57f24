"""Walls of the form 1 - P, in any number of variables: which sets of them can be active."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, count

from sage.arith.misc import nth_prime
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.algebra.solving.singular import dimension, groebner_basis, polynomial_ring
from sage_acsv.errors import InfiniteSolutionsError, SizeLimitError, TangentFactorsError
from sage_acsv.records.atlas import Cell, Space, Wall
from sage_acsv.routes.acsv.directions.cell_equations import (
    Coordinates,
    minors,
    normal,
    points_of,
    positive_zeros,
    smooth_cell,
)
from sage_acsv.routes.acsv.directions.corners import Corner
from sage_acsv.routes.acsv.directions.walls import exponents_of, rank_of, show
from sage_acsv.runtime import note, tick

MOST_WALLS = 12
Subset = tuple[int, ...]


def inner_directions(walls: Sequence[Wall]) -> Iterator[list[int]]:
    """Yield directions inside the cone of the exponents, with no pattern in their entries."""
    exponents = exponents_of(walls)
    for attempt in count(1):
        weights = [int(nth_prime(4 + attempt * (k + 1) + k * k)) for k in range(len(exponents))]
        yield [sum(w * e for w, e in zip(weights, column)) for column in zip(*exponents)]


def _subsets(walls: Sequence[Wall], largest: int) -> Iterator[tuple[Subset, list[Wall]]]:
    for size in range(1, largest + 1):
        for subset in combinations(range(len(walls)), size):
            tick()
            yield subset, [walls[j] for j in subset]


def _not_transverse(space: Space, walls: Sequence[Wall]) -> TangentFactorsError:
    always = ", whatever the weights" if space.weights else ""
    return TangentFactorsError(
        f"the factors {show(space, *(wall.polynomial for wall in walls))} have infinitely many "
        f"common zeros at which they are not transverse{always}"
    )


def _extreme_points(space: Space, walls: Sequence[Wall]) -> Iterator[Coordinates]:
    """Yield positive points, among them one in the closure of each face of the domain.

    A linear function from inside the cone has a maximum on that closure, which is a critical
    point, in the wide sense, of some walls whose exponents span the space.
    """
    size = space.dimension
    narrow = [exponents_of(own) for _, own in _subsets(walls, size) if rank_of(own) < size]
    spans = [matrix(ZZ, rows).row_space().saturation() for rows in narrow]
    r = next(r for r in inner_directions(walls) if all(r not in span for span in spans))
    for subset, own in _subsets(walls, size):
        if rank_of(own) < size:
            continue
        if len(own) == 1:
            yield from points_of(space, smooth_cell(space, walls, subset), r)
            continue
        rows = [*(normal(space, wall.polynomial) for wall in own), r]
        equations = [*(wall.polynomial for wall in own), *minors(space, rows)]
        try:
            yield from positive_zeros(space, Lattice(exponents_of(own)), equations)
        except InfiniteSolutionsError:
            raise _not_transverse(space, own) from None


def _cells_of_numbers(space: Space, walls: Sequence[Wall]) -> list[Cell]:
    corners: list[Corner] = []
    for point in _extreme_points(space, walls):
        is_minimal = all(space.value(wall.polynomial, point).sign() >= 0 for wall in walls)
        if is_minimal and not any(all(map(Number.equals, point, c.point)) for c in corners):
            corners.append(Corner(space, walls, point))
    cells = []
    for subset, own in _subsets(walls, space.dimension - 1):
        through = (c for c in corners if set(subset) <= set(c.active))
        meets = (not c.is_full or c.is_on_a_face(subset) for c in through)
        if rank_of(own) == space.dimension and any(meets):
            cells.append(smooth_cell(space, walls, subset))
    note(
        "Regions",
        "On each face of the domain of convergence, a fixed monomial has a maximum, which is a "
        "critical point in the direction of that monomial. These critical points were found "
        "exactly for every set of factors; those in the closure of the domain show which sets of "
        "factors meet on its boundary.",
    )
    return cells + [cell for corner in corners if corner.is_full for cell in corner.cells()]


def _generic_dimension(space: Space, walls: Sequence[Wall]) -> int:
    """Return the dimension of the walls' common zeros off the axes, for general weights."""
    size, count = space.dimension, len(space.weights)
    ring = polynomial_ring(size + 1 + count, f"degrevlex({size + 1}),degrevlex({count})")
    system = [
        ring({(*tuple(e)[:size], 0, *tuple(e)[2 * size : -1]): c for e, c in terms})
        for terms in (wall.polynomial.dict().items() for wall in walls)
    ]
    off_axes = ring({(1,) * (size + 1) + (0,) * count: 1}) - ring.one()
    plain = polynomial_ring(size + 1)
    # In this order, the basis is also one over the field of the weights.
    basis = groebner_basis([*system, off_axes])
    return dimension([plain({tuple(g.lm().exponents()[0])[: size + 1]: 1}) for g in basis])


def _cells_with_weights(space: Space, walls: Sequence[Wall]) -> list[Cell]:
    cells, size = [], space.dimension
    for subset, own in _subsets(walls, size + 1):
        if rank_of(own) == size and (found := _generic_dimension(space, own)) >= 0:
            if found > size - len(own):
                raise _not_transverse(space, own)
            cells.append(smooth_cell(space, walls, subset))
    note(
        "Regions",
        "For general values of the parameters, the zero sets of any `k` factors meet in "
        "codimension `k` or not at all.",
    )
    return cells


def convex_cells(space: Space, walls: Sequence[Wall]) -> list[Cell]:
    """Return cells that cover the cone of the exponents, but for hypersurfaces.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: from sage_acsv.routes.acsv.directions.faces import convex_cells
        sage: atlas = all_directions(SR("1/((1 - 3*x)*(1 - x - y - z))"))._atlas
        sage: sorted(len(cell.active) for cell in convex_cells(atlas.space, atlas.walls))
        [1, 2]
    """
    if len(walls) > MOST_WALLS:
        raise SizeLimitError(
            f"the denominator has {len(walls)} factors, and each set of them may have a region; "
            f"the limit is {MOST_WALLS}, except in two variables without parameters"
        )
    if len(walls) == 1 and (space.dimension > 1 or space.weights):
        note(
            "Regions",
            "The denominator has one factor, so the interior of the cone that its exponents span "
            "is a single region.",
        )
        return [smooth_cell(space, walls, (0,))]
    return _cells_with_weights(space, walls) if space.weights else _cells_of_numbers(space, walls)
