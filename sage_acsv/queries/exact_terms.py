"""The entry point for exact coefficients."""

from __future__ import annotations

from dataclasses import replace

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Scalar, UserInput
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.coefficients.of_fractions import MAX_COUNT, MAX_WORK
from sage_acsv.errors import SizeLimitError
from sage_acsv.queries import slips
from sage_acsv.reading.keywords import read_egf
from sage_acsv.reading.negative_exponents import read_series
from sage_acsv.reading.numbers import read_count
from sage_acsv.records.problem import Problem
from sage_acsv.results.symbolic import plain
from sage_acsv.runtime import require_main_thread
from sage_acsv.runtime.entry import entry_point

# The factorials of an exponential function fill at most 400 MB.
_MOST_FACTORIAL_BITS = 32 * 10**8


@entry_point({SizeLimitError: "Ask for a smaller count, or take smaller numbers in F and r."})
def diagonal_coefficients(
    F: UserInput,
    r: UserInput = None,
    count: UserInput = 10,
    *,
    series_in: UserInput = None,
    egf: UserInput = None,
) -> list[Scalar]:
    """Return the first terms of the diagonal of a function, exactly.

    INPUT:

    - ``F`` -- as for :func:`diagonal_asy`; a monomial factor of its denominator shifts the indices
    - ``r`` -- a direction of integers, as a list, tuple, vector or dict
      (default: all ones)
    - ``count`` -- the number of terms (default: 10)
    - ``series_in`` -- as for :func:`diagonal_asy`
    - ``egf`` -- a variable, a list of them, or ``True`` for all: ``F`` is exponential in these, so
      each coefficient is multiplied by the factorials of their exponents

    OUTPUT: the list of the coefficients at ``n*r`` for ``n = 0, ..., count - 1``, each a Sage
    integer, a rational number if it is not an integer, or else an element of ``QQbar``

    A ``SizeLimitError``, which names the largest possible ``count``, is raised at once for more
    than 10^6 terms or an estimate of more than 10^11 operations on machine words, or for more than
    400 MB of factorials.

    EXAMPLES::

        sage: from sage_acsv import diagonal_coefficients
        sage: x, y = var("x, y")
        sage: diagonal_coefficients(1/(1 - x - y))
        [1, 2, 6, 20, 70, 252, 924, 3432, 12870, 48620]
        sage: diagonal_coefficients(1/(2 - x - y), r=(2, 1), count=4)
        [1/2, 3/16, 15/128, 21/256]

    The number of surjections from a set of size `n`::

        sage: diagonal_coefficients(1/(2 - exp(x)), count=7, egf=x)
        [1, 1, 3, 13, 75, 541, 4683]
    """
    require_main_thread()
    slips.check_direction(F, r, counts="terms", keyword="count")
    length = read_count(count, "count", minimum=0)
    problem = read_series(F, r, series_in)
    require_integer_direction(problem)
    problem = replace(problem, factorials=read_egf(problem, egf))
    most = _most_factorials(problem)
    if length > most or problem.diagonal_work(length) > MAX_WORK:
        raise SizeLimitError(
            f"count is too large: the limit of {most} terms and {MAX_WORK:.0e} estimated "
            f"operations allows count={min(most, problem.affordable_count(MAX_WORK))} for this "
            "function",
            advice="Pass that count, or a smaller one.",
        )
    slips.warn_of_absent_variables(problem)
    slips.warn_of_hidden_factorials(F, egf, problem)
    values = problem.diagonal(range(length))
    if problem.factorials:
        return [_counted(problem, n, value) for n, value in enumerate(values)]
    return [plain(value) if isinstance(value, Number) else value for value in values]


def _most_factorials(problem: Problem) -> int:
    """Return the number of terms whose factorials fit, as k! has fewer than k*log2(k) bits."""
    step, count = int(sum(problem.typed_direction[i] for i in problem.factorials)), MAX_COUNT
    while count * (count - 1) // 2 * step * (count * step).bit_length() > _MOST_FACTORIAL_BITS:
        count = count * 9 // 10
    return count


def _counted(problem: Problem, n: int, value: Scalar) -> Scalar:
    """Multiply the coefficient at ``n*r`` by its factorials."""
    value = value * problem.weight_at(n)
    value = plain(value) if isinstance(value, Number) else value
    return ZZ(value) if value.parent() is QQ and value.is_integer() else value


def require_integer_direction(problem: Problem) -> None:
    """Refuse a direction whose multiples are not all indices."""
    if not all(entry in ZZ for entry in problem.direction):
        raise ValueError(
            f"the direction {problem.typed_direction} has an entry that is not an integer, "
            "so n*r is not the index of a coefficient; take a direction of integers"
        )
