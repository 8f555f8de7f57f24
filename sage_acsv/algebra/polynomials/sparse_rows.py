"""Gaussian elimination on sparse rows, in any ring and with the pivots that the caller chooses."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from operator import add

from sage_acsv._types import Scalar
from sage_acsv.runtime import tick

#: The column of a row's constant term.
CONSTANT = -1
Row = dict[int, Scalar]


class SparseRows:
    """The equations ``row[CONSTANT] + sum(row[j] * x[j]) = 0``; ``rows`` has those that are left.

    The entries can be added, ``times`` multiplies them, and ``opposite_inverse`` gives ``-1/x``.

    EXAMPLES::

        sage: from sage_acsv.algebra.polynomials.sparse_rows import CONSTANT, SparseRows
        sage: rows = [{0: 1, 1: 1, CONSTANT: -5}, {0: 1, 1: -1, CONSTANT: -1}]
        sage: linear = SparseRows(rows, operator.mul, lambda x: -1/x)
        sage: linear.eliminate(0, 0); linear.eliminate(1, 1); sorted(linear.solution().items())
        [(0, 3), (1, 2)]
    """

    def __init__(
        self,
        rows: Iterable[Row],
        times: Callable[[Scalar, Scalar], Scalar],
        opposite_inverse: Callable[[Scalar], Scalar],
        plus: Callable[[Scalar, Scalar], Scalar] = add,
    ) -> None:
        self.rows = dict(enumerate(map(dict, rows)))
        self._times, self._opposite_inverse, self._plus = times, opposite_inverse, plus
        self._solved: list[tuple[int, Row]] = []

    def eliminate(self, index: int, column: int) -> None:
        """Solve one row for one unknown, and put that into the others."""
        tick()
        row = self.rows.pop(index)
        scale = self._opposite_inverse(row.pop(column))
        solved = {j: self._times(entry, scale) for j, entry in row.items()}
        self._solved.append((column, solved))
        for other in self.rows.values():
            if column in other:
                factor = other.pop(column)
                for j, entry in solved.items():
                    term = self._times(factor, entry)
                    other[j] = self._plus(other[j], term) if j in other else term

    def solution(self) -> Row:
        """Return the unknowns, once all are eliminated from rows that had constant terms."""
        found: Row = {}
        for column, row in reversed(self._solved):
            terms = (c if j == CONSTANT else self._times(c, found[j]) for j, c in row.items())
            found[column] = reduce(self._plus, terms)
        return found
