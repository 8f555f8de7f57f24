"""One free index and no weights: the least positive pole, whatever the signs of the factors."""

from __future__ import annotations

from collections.abc import Sequence

from sage_acsv.account import located
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.errors import UnprovedMinimalityError
from sage_acsv.records.atlas import Cell, Space, Wall
from sage_acsv.routes.acsv.directions.bidisk import Bidisk
from sage_acsv.routes.acsv.directions.corners import Corner
from sage_acsv.routes.acsv.directions.plane import positive_roots, verdict_on
from sage_acsv.routes.acsv.directions.walls import show
from sage_acsv.runtime import note


def line_cells(space: Space, walls: Sequence[Wall]) -> list[Cell]:
    """Return the one cell, if a positive root is the only pole on its closed disk."""
    disks = [Bidisk(space, wall) for wall in walls]
    for disk in disks:
        for root in positive_roots(UNIVARIATE({e[0]: c for e, c in disk.terms.items()})):
            corner = Corner(space, walls, (root,))
            if verdict_on(disks, corner.point, corner.active):
                note(
                    "Regions",
                    ["Up to periodicity, the positive root ", located(space.names, corner.point)],
                    " is the only pole on its closed disk.",
                )
                return [corner.cell([1], space.r)]
    signed = (wall.polynomial for wall in walls if not wall.is_aligned)
    raise UnprovedMinimalityError(
        "no positive root was proved to be the only pole on its closed disk, up to periodicity. "
        f"The denominator has {show(space, *signed)}, not of the form 1 - P with P non-negative"
    )
