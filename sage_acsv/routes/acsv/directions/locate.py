"""The region of one direction, and the exact point and growth there."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import lcm

from sage_acsv.algebra.numbers.balls import precisions
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import InfiniteSolutionsError
from sage_acsv.records.atlas import Atlas, Cell, Patch, Space, Wall
from sage_acsv.reduction.bases import base_of
from sage_acsv.routes.acsv.directions.bidisk import Bidisk
from sage_acsv.routes.acsv.directions.cell_equations import Coordinates, Values, points_of
from sage_acsv.routes.acsv.directions.plane import is_between

_bidisk = lru_cache(maxsize=8)(Bidisk)


def minimal_point(
    space: Space, walls: Sequence[Wall], cell: Cell, r: Values, weights: Values = ()
) -> Coordinates:
    """Return the point of a corner, or of one wall in a direction where it is known to have one."""
    points = points_of(space, cell, r, weights)
    if len(points) > 1:  # only the minimal one passes this test, and does at some precision
        disk = _bidisk(walls[cell.active[0]])
        return next(p for bits in precisions() for p in points if disk.is_clear(p, True, bits))
    return points[0]


def locate(atlas: Atlas, r: Values, weights: Values) -> tuple[Patch, Coordinates] | None:
    """Return the region that holds a rational direction, with its point; None on a border.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: from sage_acsv.routes.acsv.directions.locate import locate
        sage: locate(all_directions(SR("1/(1 - x - y)"))._atlas, [2, 1], ())[1]
        (2/3, 1/3)
    """
    space = atlas.space
    for region in atlas.patches if all(entry > 0 for entry in r) else ():
        cell = region.cell
        try:
            if cell.slopes is None:
                for point in points_of(space, cell, r, weights):
                    if all(space.value(f, point, r, weights).sign() > 0 for f in cell.inequalities):
                        return region, point
            elif is_between(Number.of(r[1] / r[0]), cell.slopes):
                return region, minimal_point(space, atlas.walls, cell, r)
        except InfiniteSolutionsError:  # as for weights at which two factors are the same
            continue
    return None


def _closure_points(atlas: Atlas, cell: Cell, r: Values, weights: Values) -> list[Coordinates]:
    """Return the cell's point for a direction in its closure, if that is known to be minimal."""
    space = atlas.space
    if cell.fixed is None and not all(atlas.walls[j].is_aligned for j in cell.active):
        return []
    if cell.slopes is not None:
        slope = Number.of(r[1] / r[0])
        if not any(end is not None and slope.equals(end) for end in cell.slopes):
            return []
    try:
        points = points_of(space, cell, r, weights)
    except InfiniteSolutionsError:
        return []
    return [
        point
        for point in points
        if all(space.value(f, point, r, weights).sign() >= 0 for f in cell.inequalities)
    ]


def border_pole(atlas: Atlas, r: Values, weights: Values) -> Coordinates | None:
    """Return a minimal point for a direction on a border, at which the numerator is not zero."""
    (numerator, _), *_ = atlas.powers
    for region in atlas.patches if all(entry > 0 for entry in r) else ():
        for point in _closure_points(atlas, region.cell, r, weights):
            if atlas.space.value(numerator, point, (), weights):
                return point
    return None


def growth_at(point: Coordinates, r: Values) -> Number:
    """Return ``point^-r`` for a rational direction."""
    stride = lcm(*(int(entry.denominator()) for entry in r))
    return base_of(point, [-stride * entry for entry in r], 1, stride).root(stride)
