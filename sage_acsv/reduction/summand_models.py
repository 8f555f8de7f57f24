"""From a sum of terms with powers, logarithms and entire factors to the models of its summands.

Only reductions that look at the support of the series are made. Those hold for any series.
"""

from __future__ import annotations

from dataclasses import replace

from sage.rings.rational_field import QQ

from sage_acsv.algebra.functions.summands import Summand
from sage_acsv.algebra.functions.weights import of_weight_zero
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.errors import BoundaryDirectionError, InfiniteSolutionsError
from sage_acsv.records.model import Branching, Model
from sage_acsv.records.problem import Problem, RationalProblem
from sage_acsv.reduction.face import support, supporting_form
from sage_acsv.reduction.models import charted
from sage_acsv.runtime import note
from sage_acsv.sources import RationalFunction


def rational_part(problem: Problem, summand: Summand) -> RationalProblem:
    """Return the summand over its cofactor, with the branched factors last."""
    factors = sorted({**summand.powers, **summand.logs}, key=lambda f: (summand.is_branched(f), f))
    powers = tuple((f, -int(QQ(summand.powers.get(f, 0)).floor())) for f in factors)
    source = RationalFunction(summand.numerator, summand.shift, powers)
    return Problem(problem.names, source, problem.direction)


def with_cofactor(model: Model, summand: Summand) -> Model:
    """Turn a model of the rational part into one of the summand."""
    branched = {
        j: Branching(QQ(summand.powers.get(f, 0)) + m, summand.logs.get(f, 0))
        for j, (f, m) in enumerate(model.problem.source.factors)
        if summand.is_branched(f)
    }
    return replace(model, branched=branched, summand=summand)


def _require_inside(bare: Problem, joint: Problem, form: tuple[int, ...]) -> None:
    """Refuse where the singularities leave a direction in which the entire factor decides."""
    factors = " and ".join(bare.show(f) for f, _ in bare.source.factors)
    if Chart.spanning(support(bare)).rank < Chart.spanning(support(joint)).rank:
        raise InfiniteSolutionsError(
            f"the critical points of {factors} form families along which the entire factor varies, "
            "so the constant is an integral of it with no closed form in general"
        )
    if any(form):
        raise BoundaryDirectionError(
            f"the direction lies on the boundary of the cone of the exponents of {factors}, and "
            "the entire factor has exponents outside it, so the growth comes from infinity"
        )


def reduced_summands(
    problem: Problem, summands: list[Summand]
) -> tuple[list[Model], list[RationalProblem], bool]:
    """Restrict each summand to its face, and write it in its own lattice.

    Return the models; the rational summands, which are left to their own reductions; and whether
    others were dropped whose coefficients decay faster than any exponential, and need not be zero.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.routes.acsv.branched import polynomial_singularities
        sage: from sage_acsv.reduction.summand_models import reduced_summands
        sage: problem = problem_of(SR("1/sqrt(1 - x - y)"))  # this is H^(1/2)/H
        sage: reduced_summands(problem, polynomial_singularities(problem))[0][0].branched
        {0: Branching(fraction=1/2, logs=0)}
    """
    pending, models, rational, has_remainder = summands[::-1], [], [], False
    while pending:
        summand = pending.pop()
        bare = rational_part(problem, summand)
        if not summand.entire and not any(summand.is_branched(f) for f, _ in bare.source.factors):
            rational.append(bare)
            continue
        if not bare.source.factors and all(f.is_constant for f in summand.entire):
            continue
        leaves = tuple((f, 1) for form in summand.entire for f in form.polynomials())
        joint = bare.changed(factors=bare.source.factors + leaves)
        if (form := supporting_form(joint)) is None:
            continue
        if any(form):
            note(
                "Reduction",
                "For one summand, the direction lies on a proper face of the cone of its "
                "exponents, so only the part of its series on that face matters.",
            )
            pending += of_weight_zero(summand, form)[::-1]
        elif (own := supporting_form(bare)) is None:
            # Its domain of convergence holds tori on which z^-r is as small as one likes.
            has_remainder = True
        else:
            _require_inside(bare, joint, own)
            model = charted(bare, support(joint))
            if model is None or not model.numerators:
                continue
            if (left := model.problem.source.numerator) == summand.numerator:
                models.append(with_cofactor(model, summand))
            else:  # what is left of the numerator may cancel a factor
                pending.append(summand._replace(numerator=left).in_lowest_terms())
    return models, rational, has_remainder
