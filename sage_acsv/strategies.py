"""The choice between the two routes."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from sage_acsv.algebra.functions.implicit import Implicit
from sage_acsv.errors import ACSVException, SizeLimitError, TimeLimitError
from sage_acsv.records.problem import Problem
from sage_acsv.records.proof_settings import Settings
from sage_acsv.records.theorem import Theorem
from sage_acsv.reduction import embedding
from sage_acsv.reduction.models import EventuallyZero, reduced_model
from sage_acsv.reduction.products import by_parts, separation
from sage_acsv.reduction.restriction import by_restriction
from sage_acsv.routes.acsv import algorithm as acsv
from sage_acsv.routes.acsv import branched
from sage_acsv.routes.acsv.transcendental import theorems as transcendental
from sage_acsv.routes.transfer import singularity_analysis as transfer
from sage_acsv.routes.transfer.algebraic.residues import ResidueSum, has_twins
from sage_acsv.runtime import note, restart, supervise


def prove(problem: Problem, settings: Settings, precision: int) -> Theorem:
    """Analyze the function whole or, if it is a product in disjoint variables, part by part."""
    sides = separation(problem) if settings.method == "auto" and len(problem.names) > 2 else None
    if sides is None:
        return _whole(problem, settings, precision)
    attempts = [
        partial(_whole, problem, settings, precision),
        partial(by_parts, problem, sides, partial(_part, settings), precision),
    ]
    # Only factors 1 - P are judged as quickly in many variables as in few.
    if any(sum(c > 0 for c in factor.coefficients()) > 1 for factor, _ in problem.factors):
        attempts.reverse()
    try:
        return attempts[0]()
    except (SizeLimitError, TimeLimitError):
        raise
    except ACSVException:
        restart()
    return attempts[1]()


def _part(settings: Settings, problem: Problem, precision: int) -> Theorem:
    """Analyze one part of a product, in an account of its own, which a change of route restarts."""
    # The parts of a combinatorial function need not be combinatorial.
    proving = replace(settings, linear_form=None, assume_combinatorial=False)
    theorem, account = supervise(lambda: prove(problem, proving, precision))
    for step in account.entries:
        note(*step)
    return theorem


def _whole(problem: Problem, settings: Settings, precision: int) -> Theorem:
    """Take the paper's route, and singularity analysis where that gives no proof and this can."""
    if implicit := Implicit.of(problem.form):
        return _by_embedding(problem, implicit, settings, precision)
    if problem.form is not None:
        if settings.solver == "newton":
            raise ValueError('solver="newton" needs a rational function; leave solver out')
        if len(problem.names) > 1:
            return _in_several_variables(problem, settings, precision)
        if settings.method == "acsv":
            raise ValueError(
                'method="acsv" needs a rational function with rational coefficients; '
                "leave method out"
            )
        return _by_transfer(problem, precision)
    if settings.method == "algebraic" or (settings.method == "auto" and _cancels(problem)):
        return _by_transfer(problem, precision)
    try:
        theorem = acsv.prove(problem, settings, precision)
    except ACSVException as error:
        if isinstance(error, SizeLimitError) or not _may_transfer(problem, settings):
            raise
        reason = "gives no proof here"
    else:
        if (
            not theorem.assumptions
            or settings.assume_combinatorial
            or not _may_transfer(problem, settings)
        ):
            return theorem
        reason = "would need an assumption"
    restart()
    note(
        "Route",
        f"The method of critical points {reason}. The diagonal is an algebraic series, and is "
        "analyzed as such.",
    )
    try:
        return _by_transfer(problem, precision)
    except SizeLimitError as limit:
        # An answer under the assumption, or after many vanishing orders, is better than none.
        restart()
        note("Route", "The diagonal's algebraic equation is too large to be of use.")
        try:
            return acsv.prove(problem, replace(settings, method="acsv"), precision)
        except ACSVException as error:
            raise SizeLimitError(f"{limit}; and the paper's route stops: {error}") from None


def _cancels(problem: Problem) -> bool:
    """Whether the residues of twin factors cancel, which the paper's route cannot prove."""
    if not (problem.is_over_q and has_twins(problem)):
        return False

    def work() -> bool:
        model = reduced_model(problem)
        return not isinstance(model, EventuallyZero) and bool(ResidueSum(model).silent)

    try:
        return supervise(work)[0]
    except SizeLimitError:
        return False


def _in_several_variables(problem: Problem, settings: Settings, precision: int) -> Theorem:
    if settings.method == "algebraic":
        raise ValueError(
            'in several variables, method="algebraic" needs a rational function; leave method out'
        )
    if (summands := branched.polynomial_singularities(problem)) is not None:
        try:
            return branched.prove(problem, summands, settings, precision)
        except ACSVException as error:
            if isinstance(error, (SizeLimitError, TimeLimitError)):
                raise
            if not branched.has_conjugates(problem):
                raise
        restart()
    if not all(problem.direction):
        return by_restriction(problem, partial(_whole, settings=settings, precision=precision))
    return transcendental.prove(problem, precision)


def _by_embedding(
    problem: Problem, series: Implicit, settings: Settings, precision: int
) -> Theorem:
    axis = next(i for i, r in enumerate(problem.direction) if r)
    rational = embedding.embedded(problem, series, axis)
    embedding.report(problem, rational, axis)
    # Like a part, the rational function need not be combinatorial where the series is.
    return embedding.restored(problem, _part(settings, rational, precision), axis)


def _may_transfer(problem: Problem, settings: Settings) -> bool:
    if settings.solver == "newton":
        return False
    if settings.method != "auto" or not problem.is_rational or not problem.is_over_q:
        return False
    model, _ = supervise(lambda: reduced_model(problem))
    return isinstance(model, EventuallyZero) or model.dimension <= 2


def _by_transfer(problem: Problem, precision: int) -> Theorem:
    if not problem.is_rational:
        raise ValueError("singularity analysis needs a rational direction r")
    if not problem.is_over_q:
        raise ValueError(
            'in several variables, method="algebraic" needs rational coefficients; leave method out'
        )
    if problem.form is not None:
        return transfer.prove_series(problem, precision)
    model = reduced_model(problem)
    if isinstance(model, EventuallyZero):
        return Theorem(zero_reason=model.reason)
    if model.dimension > 2:
        raise ValueError(
            f'method="algebraic" needs a function of at most two variables or monomials, but this '
            f"one needs {model.dimension}; leave method out"
        )
    return transfer.prove_diagonal(problem, model, precision)
