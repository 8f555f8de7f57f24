"""The route for sums of terms ``A * prod(H_j^-s_j * log(H_j)^k_j)`` with A entire.

Each summand has the geometry of ``1/prod(H_j)``, and the summands' points are compared by growth
like those of partial fractions. Minimality is always proved, and no point that is not minimal is
used: the paper's assumption and the sum over an arrangement are theorems on rational functions.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from sage_acsv.algebra.functions.form import POWER, SUM
from sage_acsv.algebra.functions.summands import Summand, summands_of
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import OutOfScaleError
from sage_acsv.records.model import Model
from sage_acsv.records.problem import Problem, RationalProblem
from sage_acsv.records.questions import Asymptotics, LocalLimit, Settings
from sage_acsv.records.theorem import Gaussian, Theorem
from sage_acsv.reduction.models import plain_model
from sage_acsv.reduction.summand_models import rational_part, with_cofactor
from sage_acsv.routes.acsv.algorithm import model_levels
from sage_acsv.routes.acsv.geometry.levels import Level
from sage_acsv.routes.acsv.geometry.partial_fractions import LevelFinder
from sage_acsv.routes.acsv.geometry.strict import law_point
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.summation import sum_of_terms
from sage_acsv.routes.acsv.terms.limit_parameters import gaussian
from sage_acsv.runtime import note, stage
from sage_acsv.sources import ClosedForm, RationalFunction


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


def _shared_levels(known: dict[object, Level], model: Model, settings: Settings) -> list[Level]:
    """Run the algorithm once for all summands with a cofactor that have the same factors."""
    if not model.has_cofactor:
        return model_levels(model, settings)
    if (key := (model.chart, *model.polynomials)) not in known:
        (known[key],) = model_levels(model, settings)
    return [Level(tuple(_moved(point, model, point.stratum) for point in known[key].points))]


def prove(question: Asymptotics, summands: list[Summand]) -> Theorem:
    """Find the contributing points of each summand, and add the terms of the highest.

    EXAMPLES::

        sage: from sage_acsv.examples import question_of
        sage: from sage_acsv.routes.acsv.branched import polynomial_singularities, prove
        sage: question = question_of(SR("exp(x)/sqrt(1 - x - y)"))
        sage: [t.base for t in prove(question, polynomial_singularities(question.problem)).terms]
        [4]
    """
    note(
        "Reduction",
        "Each summand is an entire function times powers and logarithms of polynomials. Its "
        "minimal critical points are those of the reciprocal of their product, and at a branched "
        "factor an integral over Hankel's contour [FS09, Theorem B.1] replaces the residue.",
    )
    problem, proving = question.problem, replace(question.settings, assume_combinatorial=False)
    finder = LevelFinder(partial(_shared_levels, {}), proving)
    levels = finder.of_summands(problem, summands)
    theorem = sum_of_terms(_all_factors(problem, summands), levels, question.precision)
    if not theorem.terms and finder.has_remainder:
        raise OutOfScaleError(
            "no singularity contributes along r, so the coefficients decay faster than any "
            "exponential, like those of an entire function"
        )
    return theorem


def law(question: LocalLimit, summands: list[Summand]) -> Gaussian:
    """Find the point behind a limit law, and add the summands that are singular there."""
    point = law_point(_all_factors(question.problem, summands), question.size)
    factor, points = point.model.polynomials[point.stratum[0]], []
    for summand in summands:
        model = with_cofactor(plain_model(rational_part(point.model.problem, summand)), summand)
        if factor in model.polynomials:
            points.append(_moved(point, model, (model.polynomials.index(factor),)))
    with stage("expansion"):
        return gaussian(points, question.size)
