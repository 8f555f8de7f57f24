"""Where the algorithm fails on a function, run it on functions that each lack one of its factors.

That is tried after a refusal, and where the numerator leaves no residue at a contributing point.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from sage.rings.rational_field import QQ

from sage_acsv.algebra.functions.summands import Summand
from sage_acsv.algebra.solving import singular
from sage_acsv.errors import (
    ACSVException,
    InfiniteSolutionsError,
    NoMinimalPointError,
    SingularPointError,
    UnprovedMinimalityError,
)
from sage_acsv.records.model import Model
from sage_acsv.records.problem import Problem, RationalProblem
from sage_acsv.records.questions import Settings
from sage_acsv.reduction.models import EventuallyZero, reduced_model
from sage_acsv.reduction.summand_models import reduced_summands
from sage_acsv.routes.acsv.geometry.levels import Level
from sage_acsv.runtime import note, stage

_DEEPEST_SPLIT = 4
_RETRIED = InfiniteSolutionsError, NoMinimalPointError, SingularPointError, UnprovedMinimalityError

Algorithm = Callable[[Model, Settings], list[Level]]


def by_numerator(problem: RationalProblem, indices: Sequence[int]) -> list[RationalProblem]:
    """Split if the numerator lies in the ideal of the full powers of these factors."""
    factors = problem.source.factors
    powers = [factors[j][0] ** factors[j][1] for j in indices]
    return [
        problem.changed(numerator=cofactor, factors=factors[:j] + factors[j + 1 :])
        for j, cofactor in zip(indices, singular.lift(problem.source.numerator, powers) or ())
        if cofactor
    ]


def by_relation(problem: RationalProblem) -> list[RationalProblem]:
    """Split by the numerator, or after raising a factor that lies in the ideal of the others.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.routes.acsv.geometry.partial_fractions import by_relation
        sage: parts = by_relation(problem_of(SR("(2 - x - y)/((1 - x)*(1 - y))")))
        sage: sorted(part.show(H) for part in parts for H, _ in part.source.factors)
        ['1 - x', '1 - y']
    """
    factors, places = problem.source.factors, range(len(problem.source.factors))
    if parts := by_numerator(problem, places):
        return parts
    # A factor in few monomials is the likeliest to be critical everywhere, and is best kept.
    for j in sorted(places, key=lambda j: (len(factors[j][0].dict()), -factors[j][0].degree())):
        (factor, power), others = factors[j], [i for i in places if i != j]
        if singular.lies_in(factor, [factors[i][0] for i in others]):
            extra = 1 + sum(factors[i][1] - 1 for i in others)
            raised = (*factors[:j], (factor, power + extra), *factors[j + 1 :])
            numerator = problem.source.numerator * factor**extra
            return by_numerator(problem.changed(numerator=numerator, factors=raised), others)
    return []


def _over_cofactor(summand: Summand, part: RationalProblem) -> Summand:
    """Give a summand the numerator and the poles of one of its partial fractions."""
    powers = {f: e for f, e in summand.powers.items() if summand.is_branched(f)}
    powers.update((f, QQ(-m)) for f, m in part.source.factors)
    return summand._replace(numerator=part.source.numerator, powers=powers).in_lowest_terms()


class LevelFinder:
    """Runs an algorithm on a function or on its parts; ``depth`` counts the splits so far.

    ``has_remainder`` says that a summand was dropped for decaying faster than any exponential.
    """

    def __init__(self, algorithm: Algorithm, settings: Settings) -> None:
        self.algorithm, self.settings, self.has_remainder = algorithm, settings, False

    def of_rational(self, problem: RationalProblem, depth: int = 0) -> list[Level]:
        """Reduce a rational function and return its levels; none mean "eventually zero"."""
        model = reduced_model(problem)
        return [] if isinstance(model, EventuallyZero) else self.of_model(model, depth)

    def of_summands(self, problem: Problem, summands: list[Summand], depth: int = 0) -> list[Level]:
        """Reduce the summands of a closed form and return the levels of them all."""
        with stage("reduction"):
            models, rational, has_remainder = reduced_summands(problem, summands)
        self.has_remainder |= has_remainder
        levels = [level for model in models for level in self.of_model(model, depth)]
        return levels + [level for part in rational for level in self.of_rational(part)]

    def of_model(self, model: Model, depth: int = 0) -> list[Level]:
        """Return the levels of a model, or those of its partial fractions if it must be split."""
        # The parts of a combinatorial function need not be combinatorial.
        settings = replace(self.settings, assume_combinatorial=False) if depth else self.settings
        try:
            levels = self.algorithm(model, settings)
        except _RETRIED as refusal:
            return self.retry(refusal, model.poles(), model.summand, depth)
        for point in (point for level in levels for point in level.points):
            poles = [j for j in point.vanishing if j not in model.branched]
            is_zero = len(poles) > 1 and not any(map(point.at.value, model.numerators.values()))
            if is_zero and (parts := by_numerator(model.poles(), poles)):
                return self._of_parts(parts, model.summand, depth)
        return levels

    def retry(
        self, refusal: Exception, poles: RationalProblem, summand: Summand | None, depth: int = 0
    ) -> list[Level]:
        """Split the poles of a function that was refused, or let the refusal stand."""
        may_split = len(poles.source.factors) > 1 and depth < _DEEPEST_SPLIT
        if may_split and (parts := by_relation(poles)):
            try:
                return self._of_parts(parts, summand, depth)
            except ACSVException:
                # A rational part may lack only the assumption, so its refusal would say less.
                if summand:
                    raise
        raise refusal

    def _of_parts(self, parts: list[Problem], summand: Summand | None, depth: int) -> list[Level]:
        note(
            "Reduction",
            f"By partial fractions, the function is a sum of {len(parts)} whose denominators have "
            "fewer factors. They are analyzed in turn.",
        )
        if summand:
            summands = [_over_cofactor(summand, part) for part in parts]
            return self.of_summands(parts[0], summands, depth + 1)  # any part has the direction
        try:
            return [level for part in parts for level in self.of_rational(part, depth + 1)]
        except UnprovedMinimalityError as error:
            if depth:
                raise
            raise UnprovedMinimalityError(
                f"{error}. This is for one of the function's partial fractions, which cannot be "
                "assumed to be combinatorial",
                advice="Analyze the summands of the function one by one.",
            ) from None
