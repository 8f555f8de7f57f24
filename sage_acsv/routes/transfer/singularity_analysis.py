"""Singularity analysis: candidate singularities, the dominant ones, their expansions and terms."""

from __future__ import annotations

from collections.abc import Iterable

from sage_acsv.algebra.functions.form import Form
from sage_acsv.errors import SizeLimitError
from sage_acsv.records.problem import Problem
from sage_acsv.records.questions import Asymptotics
from sage_acsv.records.theorem import Fibre, Theorem
from sage_acsv.reduction.models import EventuallyZero, reduced_model
from sage_acsv.routes.transfer.algebraic.residues import ResidueSum, has_scaled_factors
from sage_acsv.routes.transfer.algebraic.root import RootSum
from sage_acsv.routes.transfer.algebraic.singular_circles import singular_circles
from sage_acsv.routes.transfer.analytic import singularities as analytic
from sage_acsv.routes.transfer.analytic.images import misses_multiples
from sage_acsv.routes.transfer.analytic.sweep import Sweep
from sage_acsv.routes.transfer.transfer_theorem import Circle, theorem_of
from sage_acsv.runtime import stage, supervise
from sage_acsv.sources import ClosedForm


def _first_that_counts(circles: Iterable[Circle], stride: int, precision: int) -> Theorem:
    for circle in circles:
        if (theorem := theorem_of(circle, stride, precision)) is not None:
            return theorem
    # An algebraic function with no singularity but 0 and infinity is a Laurent polynomial.
    return Theorem(zero_reason="the generating function of this sequence is a polynomial")


def _require_rational_direction(problem: Problem) -> None:
    if not problem.has_rational_direction:
        raise ValueError("singularity analysis needs a rational direction r")


def comes_first(question: Asymptotics) -> bool:
    """Whether this route is asked for, or residues cancel, which the paper's route cannot prove."""
    problem, method = question.problem, question.settings.method
    if method != "auto" or not (problem.source.is_over_q and has_scaled_factors(problem)):
        return method == "algebraic"

    def cancels() -> bool:
        model = reduced_model(problem)
        return not isinstance(model, EventuallyZero) and bool(ResidueSum(model).silent)

    try:
        return supervise(cancels)[0]  # these steps are no part of the proof
    except SizeLimitError:
        return False


def prove_diagonal(question: Asymptotics) -> Theorem:
    """Analyze a rational function of one or two variables, whose diagonal is a sum of residues."""
    problem = question.problem
    _require_rational_direction(problem)
    if not problem.source.is_over_q:
        raise ValueError(
            'in several variables, method="algebraic" needs rational coefficients; leave method out'
        )
    model = reduced_model(problem)
    if isinstance(model, EventuallyZero):
        return Theorem(zero_reason=model.reason)
    if model.dimension > 2:
        raise ValueError(
            f'method="algebraic" needs a function of at most two variables or monomials, but this '
            f"one needs {model.dimension}; leave method out"
        )
    with stage("residues"):
        total = ResidueSum(model, lambda index: model.is_pole_of(problem, [index]))
    return _first_that_counts(singular_circles(total), problem.stride, question.precision)


def prove_series(question: Asymptotics, *, must_be_short: bool = True) -> Theorem:
    """Analyze a closed form in one variable.

    With ``must_be_short``, a system whose minimal polynomial is long is refused as too large.

    EXAMPLES::

        sage: from sage_acsv.examples import question_of
        sage: from sage_acsv.routes.transfer.singularity_analysis import prove_series
        sage: [(t.base, t.power) for t in prove_series(question_of(sqrt(1 - 4*x))).terms]
        [(4, -3/2)]
    """
    problem, precision = question.problem, question.precision
    _require_rational_direction(problem)
    if not problem.source.form.is_algebraic:
        return prove_by_sweep(question, problem.source.form)
    with stage("equation"):
        total = RootSum(problem, must_be_short=must_be_short)
    return _first_that_counts(singular_circles(total), problem.stride, precision)


def prove_by_sweep(question: Asymptotics, form: Form, *, is_brief: bool = False) -> Theorem:
    """Analyze the series of a problem, which this form gives, even if it is algebraic."""
    problem = question.problem
    step = int(problem.direction[0] * problem.stride)
    if form.systems and misses_multiples(form, step):
        return Theorem(zero_reason="n*r misses the support: the series is periodic")
    circles = analytic.singular_circles(Sweep(form, problem.names[0], is_brief=is_brief), step)
    return _first_that_counts(circles, problem.stride, question.precision)


def candidate_fibres(problem: Problem[ClosedForm]) -> list[Fibre]:
    """Return the points at which a closed form may be singular; none in several variables."""
    if len(problem.names) > 1:
        return []
    if problem.source.form.is_algebraic:
        try:
            total = RootSum(problem, must_be_short=True)
            return [total.fibre(total.sheets[0], zero.value, None) for zero in total.zeros]
        except SizeLimitError:
            if not problem.source.form.systems:
                raise
    sweep = Sweep(problem.source.form, problem.names[0])
    next(analytic.singular_circles(sweep, 1))  # those that it meets on its way to the first
    return [Fibre.at((point,)) for point in sweep.points]
