"""The route for sums of terms ``A * prod(H_j^-s_j * log(H_j)^k_j)`` with A entire.

Each summand has the geometry of ``1/prod(H_j)``, and the summands' points are compared by growth
like those of partial fractions. Minimality is always proved, and no point that is not minimal is
used: the paper's assumption and the sum over an arrangement are theorems on rational functions.
"""

from __future__ import annotations

from dataclasses import replace

from sage.rings.rational_field import QQ

from sage_acsv.algebra.functions.form import POWER, SUM
from sage_acsv.algebra.functions.summands import Summand, summands_of
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import (
    InfiniteSolutionsError,
    NoMinimalPointError,
    OutOfScaleError,
    SingularPointError,
    UnprovedMinimalityError,
)
from sage_acsv.records.model import Model
from sage_acsv.records.problem import Problem, RationalProblem
from sage_acsv.records.proof_settings import Settings
from sage_acsv.records.questions import Asymptotics, LocalLimit
from sage_acsv.records.theorem import Gaussian, Theorem
from sage_acsv.reduction.models import plain_model
from sage_acsv.reduction.summand_models import rational_part, reduced_summands, with_cofactor
from sage_acsv.routes.acsv.algorithm import find_levels
from sage_acsv.routes.acsv.geometry import splitting
from sage_acsv.routes.acsv.geometry.critical import Strata
from sage_acsv.routes.acsv.geometry.dominant import contributing_points, minimal_candidate
from sage_acsv.routes.acsv.geometry.levels import Level
from sage_acsv.routes.acsv.geometry.minimality.judge import Judge
from sage_acsv.routes.acsv.geometry.strict import law_point
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.summation import sum_of_terms
from sage_acsv.routes.acsv.terms.limit_parameters import gaussian
from sage_acsv.runtime import note, stage
from sage_acsv.sources import (
    ClosedForm,
    RationalFunction,
)

_DEEPEST_SPLIT = 4


def polynomial_singularities(problem: Problem[ClosedForm]) -> list[Summand] | None:
    """Return the summands of a closed form, or None if it is not of this kind."""
    return summands_of(problem.source.form, polynomial_ring(len(problem.names)))


def has_conjugates(problem: Problem) -> bool:
    """Whether a denominator was a sum with radicals, whose conjugates may bring false poles."""
    return any(
        f.kind == POWER and f.data < 0 and f.args[0].kind == SUM for f in problem.source.parts()
    )


def _all_factors(problem: Problem, summands: list[Summand]) -> RationalProblem:
    factors = dict.fromkeys(f for each in summands for f in (*each.powers, *each.logs))
    one, origin = polynomial_ring(len(problem.names)).one(), (0,) * len(problem.names)
    return problem.about(RationalFunction(one, origin, tuple((f, 1) for f in factors)))


def _moved(point: Point, model: Model, stratum: tuple[int, ...]) -> Point:
    return type(point)(model, stratum, point.coordinates, point.direction, point.root, point.family)


class _Finder:
    """Finds the levels of summands; those with the same factors share their points."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.settings = problem, replace(settings, assume_combinatorial=False)
        self.has_remainder = False
        self._known: dict[object, list[Point]] = {}

    def levels(self, summands: list[Summand], depth: int = 0) -> list[Level]:
        with stage("reduction"):
            reduced = reduced_summands(self.problem, summands)
        self.has_remainder |= reduced.has_remainder
        found = [level for pair in reduced.models for level in self._of_model(*pair, depth)]
        for part in reduced.rational:
            found += find_levels(part, self.settings, 0)
        return found

    def _points(self, model: Model) -> list[Point]:
        key = model.chart, tuple(f for f, _ in model.problem.source.factors)
        if key not in self._known:
            strata, judge = Strata(model, self.settings), Judge(model, False)
            self._known[key] = contributing_points(minimal_candidate(strata, judge), strata, judge)
        return [_moved(point, model, point.stratum) for point in self._known[key]]

    def _of_model(self, summand: Summand, model: Model, depth: int) -> list[Level]:
        count = len(model.factors) - len(model.branched)
        poles, parts = model.problem.changed(factors=model.problem.source.factors[:count]), None
        try:
            points = self._points(model)
        except (
            InfiniteSolutionsError,
            NoMinimalPointError,
            SingularPointError,
            UnprovedMinimalityError,
        ):
            if count < 2 or depth >= _DEEPEST_SPLIT or not (parts := splitting.by_relation(poles)):
                raise
        else:
            for point in points:  # a numerator in the ideal of the poles there leaves no residue
                indices = [j for j in point.vanishing if j < count]
                if len(indices) > 1 and not any(map(point.at.value, model.numerators.values())):
                    parts = parts or splitting.by_numerator(poles, indices)
            if not parts:
                return [Level(tuple(points))]
        note("Reduction", f"Partial fractions give {len(parts)} functions with fewer factors.")
        kept = {f: e for f, e in summand.powers.items() if summand.is_branched(f)}
        pieces = (
            summand._replace(
                numerator=part.source.numerator,
                powers={**kept, **{f: QQ(-m) for f, m in part.source.factors}},
            )
            for part in parts
        )
        return self.levels([piece.in_lowest_terms() for piece in pieces], depth + 1)


def prove(question: Asymptotics, summands: list[Summand]) -> Theorem:
    """Find the contributing points of each summand, and add the terms of the highest."""
    note(
        "Reduction",
        "Each summand is an entire function times powers and logarithms of polynomials. Its "
        "minimal critical points are those of the reciprocal of their product, and at a branched "
        "factor an integral over Hankel's contour [FS09, Theorem B.1] replaces the residue.",
    )
    finder = _Finder(question.problem, question.settings)
    product = _all_factors(question.problem, summands)
    theorem = sum_of_terms(product, finder.levels(summands), question.precision)
    if not theorem.terms and finder.has_remainder:
        raise OutOfScaleError(
            "no singularity contributes along r, so the coefficients decay faster than any "
            "exponential, like those of an entire function"
        )
    return theorem


def law(question: LocalLimit, summands: list[Summand]) -> Gaussian:
    """Find the point behind a limit law, and add the summands that are singular there."""
    point = law_point(_all_factors(question.problem, summands), question.size)
    (factor, _), points = point.model.problem.source.factors[point.stratum[0]], []
    for summand in summands:
        model = with_cofactor(plain_model(rational_part(point.model.problem, summand)), summand)
        factors = [f for f, _ in model.problem.source.factors]
        if factor in factors:
            points.append(_moved(point, model, (factors.index(factor),)))
    with stage("expansion"):
        return gaussian(points, question.size)
