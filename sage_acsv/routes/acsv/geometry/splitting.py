"""Write a function as a sum of functions that each lack one of its factors."""

from __future__ import annotations

from collections.abc import Sequence

from sage_acsv.algebra.solving import singular
from sage_acsv.records.problem import RationalProblem


def by_numerator(problem: RationalProblem, indices: Sequence[int]) -> list[RationalProblem] | None:
    """Split if the numerator lies in the ideal of the full powers of these factors."""
    powers = [problem.source.factors[j][0] ** problem.source.factors[j][1] for j in indices]
    cofactors = singular.lift(problem.source.numerator, powers)
    if cofactors is None:
        return None
    return [
        problem.changed(
            numerator=cofactor, factors=problem.source.factors[:j] + problem.source.factors[j + 1 :]
        )
        for j, cofactor in zip(indices, cofactors)
        if cofactor
    ]


def by_relation(problem: RationalProblem) -> list[RationalProblem] | None:
    """Split by the numerator, or after raising a factor that lies in the ideal of the others."""
    factors = problem.source.factors
    if parts := by_numerator(problem, range(len(factors))):
        return parts
    # A factor in few monomials is the likeliest to be critical everywhere, and is best kept.
    for j in sorted(
        range(len(factors)), key=lambda j: (len(factors[j][0].dict()), -factors[j][0].degree())
    ):
        (factor, power), others = factors[j], [i for i in range(len(factors)) if i != j]
        if singular.lies_in(factor, [factors[i][0] for i in others]):
            extra = 1 + sum(factors[i][1] - 1 for i in others)
            raised = (*factors[:j], (factor, power + extra), *factors[j + 1 :])
            numerator = problem.source.numerator * factor**extra
            return by_numerator(problem.changed(numerator=numerator, factors=raised), others)
    return None
