"""The parameters of the local central limit theorem at a strictly minimal smooth point."""

from __future__ import annotations

from sage.rings.rational_field import QQ

from sage_acsv.acsv.point import Point
from sage_acsv.acsv.terms.contribution import contributions
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import log_gradient
from sage_acsv.errors import VanishingExpansionError
from sage_acsv.records.theorem import Gaussian, Shape, Term
from sage_acsv.runtime import note


def gaussian(point: Point, size: int) -> Gaussian:
    """Return the law of the other indices, given that of the variable ``size``."""
    (part,) = contributions([point])
    leading = list(part.terms(part.saddle.top))
    if not leading:
        raise VanishingExpansionError(
            f"the numerator vanishes at {point}, so the limit is not a Gaussian density"
        )
    ((_, power, pi_power, constant),) = leading
    peak = Term(~point.coordinates[size], Shape(QQ(power) / 2, QQ(pi_power) / 2), constant)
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
    note(
        "Theorem",
        "The numerator is not zero there. So the local central limit theorem for a strictly "
        "minimal smooth point applies: the error is uniformly small beside the peak.",
    )
    names = problem.names
    return Gaussian(names[size], tuple(names[i] for i in others), peak, mean, covariance)
