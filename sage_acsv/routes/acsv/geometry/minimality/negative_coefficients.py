"""Evidence against the paper's assumption: negative coefficients far out in the series."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from sage_acsv.coefficients.of_fractions import Index
from sage_acsv.errors import UnprovedMinimalityError
from sage_acsv.records.model import Model
from sage_acsv.records.problem import RationalProblem, largest_within
from sage_acsv.runtime import note, stage

# The steps for the boxes of one dimension together, in the units of ``work_for``.
_STEPS = 10**8
_SIDE = 64


def _largest_cube(problem: RationalProblem, axes: Index, longest: int, steps: int) -> Index:
    """Return the corner of the largest cube on these axes that the steps pay for."""

    def corner(side: int) -> Index:
        return tuple(side * (i in axes) for i in range(len(problem.names)))

    def work(side: int) -> int:
        return problem.source.work([c + s for c, s in zip(corner(side), problem.source.shift)])

    return corner(largest_within(steps, work, longest))


def _boxes(problem: RationalProblem) -> Iterator[Index]:
    """Yield a cube in all variables, then longer ones in each pair and in each single variable."""
    size, polynomials = len(problem.names), problem.source.singular_polynomials()
    longest = max(_SIDE, *(4 * f.degree() for f in (problem.source.numerator, *polynomials)))
    for dimension in dict.fromkeys((size, min(size, 2), 1)):
        subsets = list(combinations(range(size), dimension))
        for axes in subsets:
            yield _largest_cube(problem, axes, longest, _STEPS // len(subsets))


def late_negative_index(problem: RationalProblem) -> Index | None:
    """Return the index of a negative coefficient in the outer half of a box, if there is one.

    Finitely many are allowed, so those that a polynomial summand could cause do not count.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.routes.acsv.geometry.minimality import negative_coefficients
        sage: negative_coefficients.late_negative_index(problem_of(1/(1 + x)))  # odd, and past 64/2
        (33,)
    """
    source = problem.source
    polynomial_degree = source.numerator.degree() - sum(H.degree() * m for H, m in source.factors)
    for corner in _boxes(problem):
        for index in source.negative_indices(corner):
            if 2 * max(index) > max(corner) and sum(index) > polynomial_degree:
                return tuple(i + s for i, s in zip(index, source.shift))
    return None


def require_plausible_signs(model: Model) -> None:
    """Refuse to assume that the series is combinatorial if it keeps showing the opposite."""
    problem = model.series or model.problem
    with stage("signs of the series"):
        index = late_negative_index(problem)
    if index is not None:
        raise UnprovedMinimalityError(
            "minimality was not proved, and it is not assumed either, because the series keeps "
            f"showing negative coefficients, such as that of {problem.monomial(index) or 1}",
            advice="If you know that there are only finitely many, pass assume_combinatorial=True.",
        )
    note(
        "Minimality",
        "As a check of the assumption, some coefficients of high degree were computed, and none "
        "is negative. Under it, a positive point is minimal if the denominator has no zero on the "
        "segment from the origin to that point [MS21], [HLMSW23, Lemma 11].",
    )
