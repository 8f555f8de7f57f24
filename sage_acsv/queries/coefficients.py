"""The entry point for exact coefficients."""

from __future__ import annotations

from typing import Any

from sage.rings.integer_ring import ZZ

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import SizeLimitError
from sage_acsv.reading import read_count, read_series
from sage_acsv.records.coefficients import (
    MAX_COUNT,
    MAX_WORK,
    Index,
    affordable_count,
    coefficients_at,
    diagonal_work,
)
from sage_acsv.records.problem import Problem
from sage_acsv.results.symbolic import plain
from sage_acsv.runtime import require_main_thread
from sage_acsv.runtime.entry import entry_point


@entry_point()
def diagonal_coefficients(
    F: Any, r: Any = None, count: Any = 10, *, series_in: Any = None
) -> list[Any]:
    """Return the first terms of the diagonal of a function, exactly.

    INPUT:

    - ``F`` -- as for :func:`diagonal_asy`; a monomial factor of its denominator shifts the indices
    - ``r`` -- a direction of integers, as a list, tuple, vector or dict
      (default: all ones)
    - ``count`` -- the number of terms (default: 10)
    - ``series_in`` -- as for :func:`diagonal_asy`

    OUTPUT: the list of the coefficients at ``n*r`` for ``n = 0, ..., count - 1``, each a Sage
    integer, a rational number if it is not an integer, or else an element of ``QQbar``

    A ``SizeLimitError``, which names the largest possible ``count``, is raised at once for more
    than 10^6 terms or an estimate of more than 10^11 operations on machine words.

    EXAMPLES::

        sage: from sage_acsv import diagonal_coefficients
        sage: x, y = var("x, y")
        sage: diagonal_coefficients(1/(1 - x - y))
        [1, 2, 6, 20, 70, 252, 924, 3432, 12870, 48620]
        sage: diagonal_coefficients(1/(2 - x - y), r=(2, 1), count=4)
        [1/2, 3/16, 15/128, 21/256]
    """
    require_main_thread()
    length = read_count(count, "count", minimum=0)
    problem = read_series(F, r, series_in)
    direction = integer_direction(problem)
    if length > MAX_COUNT or diagonal_work(problem, length) > MAX_WORK:
        raise SizeLimitError(
            f"count is too large: the limit of {MAX_COUNT} terms and {MAX_WORK:.0e} estimated "
            f"operations allows count={affordable_count(problem, MAX_WORK)} for this function"
        )
    values = coefficients_at(problem, [[n * e for e in direction] for n in range(length)])
    return [plain(value) if isinstance(value, Number) else value for value in values]


def integer_direction(problem: Problem) -> Index:
    """Return the direction, or refuse one whose multiples are not all indices."""
    if not all(entry in ZZ for entry in problem.direction):
        raise ValueError(
            f"the direction {problem.typed_direction} has an entry that is not an integer, "
            "so n*r is not the index of a coefficient"
        )
    return tuple(int(entry) for entry in problem.direction)
