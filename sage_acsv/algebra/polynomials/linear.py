"""Small linear algebra over any exact scalars: rationals, field elements or numbers."""

from __future__ import annotations

from collections.abc import Sequence

from sage_acsv._types import Ball, Scalar
from sage_acsv.algebra.numbers.balls import surely_less

Rows = Sequence[Sequence[Scalar]]


def echelon(rows: Rows, width: int) -> tuple[list[list[Scalar]], list[int], Scalar]:
    """Reduce on the first ``width`` columns: the rows, the pivot columns, and a determinant.

    Entries of pivot columns are left as they were, since they are known to be 0 or 1. The
    determinant is that of the pivot columns when every row has a pivot.
    """
    work, determinant = [list(row) for row in rows], 1
    pivots: list[int] = []
    for column in range(width):
        top = len(pivots)
        found = next((i for i in range(top, len(work)) if not work[i][column].is_zero()), None)
        if found is None:
            continue
        work[top], work[found] = work[found], work[top]
        pivot, rest = work[top][column], slice(column + 1, None)
        determinant = (pivot if found == top else -pivot) * determinant
        inverse = ~pivot
        work[top][rest] = [x * inverse for x in work[top][rest]]
        for i, row in enumerate(work):
            if i != top:
                factor = -row[column]
                row[rest] = [x + y * factor for x, y in zip(row[rest], work[top][rest])]
        pivots.append(column)
    return work, pivots, determinant


def independent(vectors: Rows) -> bool:
    """Decide whether the vectors are linearly independent."""
    return len(echelon(vectors, len(vectors[0]))[1]) == len(vectors)


def combination(
    vectors: Rows, target: Sequence[Scalar], *, in_span: bool = False
) -> list[Scalar] | None:
    """Write the target in terms of the vectors; None if they are dependent or do not span it.

    ``in_span`` skips the proof that the target lies in their span, for callers who know.

    EXAMPLES::

        sage: from sage_acsv.algebra.polynomials.linear import combination
        sage: combination([(1, 0), (1, 1)], (3, 2))
        [1, 2]
    """
    count = len(vectors)
    work, pivots, _ = echelon(list(zip(*vectors, target)), count)
    if len(pivots) < count or not (in_span or all(row[-1].is_zero() for row in work[count:])):
        return None
    return [row[-1] for row in work[:count]]


def inverse(rows: Rows, one: Scalar) -> tuple[list[list[Scalar]], Scalar] | None:
    """Return the inverse and the determinant of a square matrix; None if it is singular."""
    if (size := len(rows)) == 1:
        return None if rows[0][0].is_zero() else ([[one / rows[0][0]]], one * rows[0][0])
    wide = [[*row, *(one * int(i == j) for j in range(size))] for i, row in enumerate(rows)]
    work, pivots, determinant = echelon(wide, size)
    return ([row[size:] for row in work], one * determinant) if len(pivots) == size else None


def ball_pivots(rows: Rows) -> list[Ball]:
    """Return the pivots of a matrix of balls, eliminated in order with no exchange of rows."""
    work, pivots = [list(row) for row in rows], []
    while work:
        (pivot, *top), *rest = work
        pivots.append(pivot)
        work = [[x - row[0] * y / pivot for x, y in zip(row[1:], top)] for row in rest]
    return pivots


def is_definite(rows: Rows) -> bool:
    """Whether the real part of a matrix of balls is positive definite; False is no proof."""
    return all(surely_less(0, p) for p in ball_pivots([[x.real() for x in row] for row in rows]))
