"""The point behind a limit law: all variables but one are 1, and it is strictly minimal."""

from __future__ import annotations

from dataclasses import replace

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import compare_moduli
from sage_acsv.algebra.polynomials.laurent import from_polynomial
from sage_acsv.algebra.solving.ground import Ground
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import (
    DegenerateHessianError,
    NoMinimalPointError,
    PeriodicityError,
    SingularPointError,
    UnprovedMinimalityError,
)
from sage_acsv.records.model import Model
from sage_acsv.records.problem import RationalProblem
from sage_acsv.reduction.models import plain_model
from sage_acsv.routes.acsv.geometry.minimality.factor import Zeros
from sage_acsv.routes.acsv.geometry.minimality.judge import Judge
from sage_acsv.routes.acsv.geometry.minimality.zero_search import ZeroSearch
from sage_acsv.routes.acsv.point import Point
from sage_acsv.runtime import note


def _first_pole(model: Model, size: int) -> Point:
    """The least positive pole in the size variable, with the others set to 1."""
    field, axes, best = model.problem.source.field, range(model.dimension), None
    ground, line = Ground(field), polynomial_ring(1).change_ring(field)
    for j, factor in enumerate(model.polynomials):
        section = line(factor(*(line.gen() if i == size else line.one() for i in axes)))
        zeros = ground.zeros([from_polynomial(section)], real=True) if section.degree() > 0 else ()
        for family, root, solution in zeros:
            x = solution[0]
            if x.sign() > 0 and (best is None or compare_moduli(x, best.coordinates[size]) < 0):
                coordinates = tuple(x if i == size else Number.of(1) for i in axes)
                best = Point(model, (j,), coordinates, (), root, family, ground.inner(solution))
    if best is None:
        raise NoMinimalPointError(
            f"with the other variables set to 1, there is no pole at a positive value of "
            f"{model.problem.names[size]}"
        )
    return best


def _require_strict(point: Point) -> None:
    model, judge = point.model, Judge(point.model, False)
    (index,) = point.stratum
    factor = judge.factors[index]
    if factor.chart.rank < model.dimension:
        raise DegenerateHessianError(
            f"the factor {model.name(index)}, which has the first pole, is a function of fewer "
            "monomials than there are variables, so the covariance matrix is singular"
        )
    candidate = judge(point, lambda: [point], lambda _: False)
    if inside := candidate.having(Zeros.INSIDE):
        candidate.report("is dropped")
        raise NoMinimalPointError(
            f"the point {point} is not minimal: the factor {model.name(*inside)} has a zero "
            "inside its polydisk"
        )
    if (
        factor.chart.index > 1
        or set(candidate.having(Zeros.TOUCHING)) - {index}
        or (not factor.is_aligned and ZeroSearch(factor, point, judge.budget).is_reciprocal)
    ):
        raise PeriodicityError(
            f"{point} is not the only pole on its torus, so the coefficients oscillate or lie on "
            "a sublattice"
        )
    if unknown := candidate.having(Zeros.UNKNOWN):
        candidate.report("is undecided: it may be minimal or not", unknown)
        raise UnprovedMinimalityError(
            f"{point} was not proved to be the only pole on its closed polydisk"
        )
    candidate.report("is minimal")
    note("Hypotheses", "That point is the only pole on its closed polydisk.")


def law_point(problem: RationalProblem, size: int) -> Point:
    """Return the point, with the direction in which it is critical, or refuse.

    EXAMPLES::

        sage: from sage_acsv.examples import problem_of
        sage: from sage_acsv.routes.acsv.geometry.strict import law_point
        sage: point = law_point(problem_of(SR("1/(1 - t - t*z)")), 0)  # half the tosses are heads
        sage: point, point.direction
        ((t, z) = (1/2, 1), (1, 1/2))
    """
    # The direction is left to the point.
    model = plain_model(replace(problem, direction=(QQ(1),) * len(problem.names)))
    return strict_point(_first_pole(model, size), size)


def strict_point(point: Point, size: int) -> Point:
    """Give a real pole the direction in which it is critical, and prove it strictly minimal."""
    problem, normal = point.model.problem, point.normal(point.stratum[0])
    if len(point.vanishing) > 1 or normal is None or normal[size].is_zero():
        raise SingularPointError(
            f"the first pole, {point}, is not a simple root in {problem.names[size]} of a single "
            "factor, so the limit need not be Gaussian"
        )
    point.direction = tuple(entry / normal[size] for entry in normal)
    _require_strict(point)
    return point
