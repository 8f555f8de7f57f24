"""The parameters of the local central limit theorem at a strictly minimal smooth point.

EXAMPLES::

    sage: from sage_acsv.examples import point_of
    sage: from sage_acsv.routes.acsv.terms.limit_parameters import gaussian
    sage: gaussian([point_of(SR("1/(1 - t*(1 + x)^2)"))], 0).covariance  # of two fair coins
    ((1/2,),)
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import log_gradient
from sage_acsv.errors import VanishingExpansionError
from sage_acsv.records.scale import TermShape
from sage_acsv.records.theorem import AsymptoticTerm, Gaussian
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.terms.contribution import contributions
from sage_acsv.runtime import note


def note_limit_theorem() -> None:
    """Close the proof of a limit law, once its hypotheses are verified."""
    note(
        "Conclusion",
        "The numerator is not zero at that point, which is smooth and strictly minimal. So the "
        "saddle-point expansion of [Mel21, Theorem 5.1] holds uniformly in the nearby directions, "
        "which gives a local central limit theorem [PW13, Section 9.6].",
    )


def gaussian(points: Sequence[Point], size: int) -> Gaussian:
    """Return the law of the other indices, given that of the variable ``size``.

    The points are one point, in the model of each summand that is singular there. Their
    direction has the entry 1 for the size.
    """
    point, parts, sums = points[0], contributions(points), dict[TermShape, Number]()
    top = max(part.top for part in parts)
    for part in parts:
        for _, shape, constant in part.terms(top):
            sums[shape] = constant + sums.get(shape, 0)
    leading = [shape for shape, constant in sums.items() if constant]
    if not leading:
        raise VanishingExpansionError(
            f"the numerator vanishes at {point}, so the limit is not a Gaussian density"
        )
    # On one factor, the power of n fixes the gamma factor, so these differ in log n alone.
    shape = max(leading, key=lambda shape: shape.logs)
    peak = AsymptoticTerm(~point.coordinates[size], shape, sums[shape])
    # Mean and covariance are the gradient and Hessian of -log t(exp(s)) along the pole.
    terms = point.terms(point.stratum[0])
    others = [i for i in range(point.model.dimension) if i != size]
    slope, problem = ~log_gradient(terms)[size], point.model.problem
    terms = [(problem.typed(e), value) for e, value in terms]
    mean = tuple(problem.typed(point.direction)[i] for i in others)
    centred = [([m * -e[size] + e[i] for i, m in zip(others, mean)], value) for e, value in terms]
    axes = range(len(others))
    covariance = tuple(
        tuple(Number.sum(value * e[i] * e[j] for e, value in centred) * slope for j in axes)
        for i in axes
    )
    note_limit_theorem()
    names = problem.names
    return Gaussian(names[size], tuple(names[i] for i in others), peak, mean, covariance)
