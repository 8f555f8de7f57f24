"""From a function to its regions: walls, their cells, and the formulas of each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_acsv.account import located
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.errors import (
    ACSVException,
    SingularPointError,
    TangentFactorsError,
    UnprovedMinimalityError,
)
from sage_acsv.records.atlas import Atlas, Cell, Family, Space, Wall
from sage_acsv.routes.acsv.directions.bidisk import Bidisk, verdict_on
from sage_acsv.routes.acsv.directions.cell_formulas import CellFormulas
from sage_acsv.routes.acsv.directions.corners import Corner
from sage_acsv.routes.acsv.directions.faces import convex_cells
from sage_acsv.routes.acsv.directions.plane import SlopeIntervals, positive_roots
from sage_acsv.routes.acsv.directions.walls import find_walls, show
from sage_acsv.routes.acsv.directions.writing import with_formulas
from sage_acsv.runtime import note, stage

_FOR_WEIGHTS = " for all positive parameters (write a new parameter for a difference such as 1 - p)"


def _index_names(family: Family) -> tuple[str, ...]:
    """Return i, j, k, ..., or names after the variables if those are taken or too few."""
    taken, size = {*family.names, *family.weights}, len(family.names)
    names = tuple("n" if size == 1 else "ijklmn"[:size])
    prefix = "n_"
    while len(names) < size or taken & set(names):
        names, prefix = tuple(prefix + name for name in family.names), "n" + prefix
    return names


def _frame(family: Family) -> Atlas:
    """Choose the indices that are free, and find the relations that give the others."""
    size = len(family.names)
    poles = [f for f, e in family.powers if e < 0 and len(f.exponents()) > 1]
    exponents = matrix(ZZ, [tuple(e)[:size] for f in poles for e in f.exponents()], ncols=size)
    if not exponents.rank():
        raise ACSVException(
            "the function is a Laurent polynomial in its variables, so all but finitely many "
            "coefficients are zero",
            advice="Read them off F.expand().",
        )
    axes = sorted(size - 1 - a for a in exponents[:, ::-1].pivots())
    relations = []
    for row in exponents.right_kernel().basis():
        parts = [{dot(row, e) * power for e in f.exponents()} for f, power in family.powers]
        if any(len(values) > 1 for values in parts):
            raise ACSVException(
                "the exponents of the denominator span fewer dimensions than there are variables, "
                "and the numerator puts the series on several parallel planes",
                advice="Split the numerator, and ask for its terms plane by plane.",
            )
        relations.append((tuple(map(int, row)), int(sum(map(min, parts)))))
    return Atlas(family, _index_names(family), tuple(axes), tuple(relations))


def _on_a_line(space: Space, walls: Sequence[Wall]) -> list[Cell]:
    """In one variable there is one cell, if a positive root is the only pole on its closed disk."""
    disks = list(map(Bidisk, walls))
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


def _cells(space: Space, walls: tuple[Wall, ...]) -> list[Cell]:
    if aligned := [wall.polynomial for wall in walls if wall.is_aligned]:
        note(
            "Factors",
            "Up to a positive constant, the following factors are `1 - P`, where `P` has "
            f"non-negative coefficients: {', '.join(f'`{show(space, H)}`' for H in aligned)}. Such "
            "a factor has no zero in the polydisk of a positive point where `P < 1`, and `P` is "
            "convex in the logarithms of the variables.",
        )
    if space.dimension == 2 and not space.weights:
        return SlopeIntervals(space, walls).cells()
    if space.dimension == 1 and not space.weights and len(aligned) < len(walls):
        return _on_a_line(space, walls)
    for wall in walls:
        if not wall.is_aligned:
            raise UnprovedMinimalityError(
                f"the factor {show(space, wall.polynomial)} of the denominator is not of the form "
                f"1 - P with P non-negative{_FOR_WEIGHTS * bool(space.weights)}. Other factors "
                "are treated only in two variables or one, with no parameters"
            )
    return convex_cells(space, walls)


def prove_all(family: Family) -> Atlas:
    """Return the regions of a family, each with its leading terms.

    EXAMPLES::

        sage: from sage_acsv.reading.family import read_family
        sage: from sage_acsv.routes.acsv.directions.partition import prove_all
        sage: atlas = prove_all(read_family(SR("1/((1 - 2*x)*(1 - x - y))")))
        sage: [region.cell.slopes for region in atlas.patches]  # the point reaches x = 1/2 at i = j
        [(0, 1), (1, None)]
    """
    atlas = _frame(family)
    space, powers = atlas.space, atlas.powers
    if atlas.relations:
        note(
            "Factors",
            f"The exponents of `{', '.join(space.names)}` determine the others, so the other "
            "variables are set to 1.",
        )
    walls = find_walls(space, powers)
    try:
        with stage("regions"):
            cells = _cells(space, walls)
    except (UnprovedMinimalityError, SingularPointError, TangentFactorsError) as error:
        if others := [name for name in family.names if name not in space.names]:
            error.args = (
                f"with {' = '.join(others)} = 1, as the exponents of {', '.join(space.names)} "
                f"determine the rest: {error}",
            )
        raise
    with stage("formulas"):
        regions = [with_formulas(CellFormulas(space, walls, cell), powers) for cell in cells]
    note(
        "Conclusion",
        "In each region the coefficient is given by the integrals near the minimal point and its "
        "periodic images [BP11]: see [Mel21, Theorem 5.1] for one factor, and [RW12, Theorems 3.4 "
        "and 3.7] for several. The bounds in those estimates are continuous in the direction and "
        "the parameters, so the error is uniform on a compact set.",
    )
    return replace(atlas, walls=walls, patches=tuple(filter(None, regions)))
