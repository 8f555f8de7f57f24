"""Singularity analysis: candidate singularities, the dominant ones, their expansions and terms."""

from __future__ import annotations

from collections.abc import Iterable

from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.records.model import Model
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Fibre, Theorem
from sage_acsv.routes.transfer.algebraic.residues import ResidueSum
from sage_acsv.routes.transfer.algebraic.root import RootSum
from sage_acsv.routes.transfer.algebraic.singular_circles import singular_circles
from sage_acsv.routes.transfer.analytic import singularities as analytic
from sage_acsv.routes.transfer.analytic.sweep import Sweep
from sage_acsv.routes.transfer.transfer_theorem import Circle, theorem_of
from sage_acsv.runtime import stage


def _first_that_counts(circles: Iterable[Circle], stride: int, precision: int) -> Theorem:
    for circle in circles:
        if (theorem := theorem_of(circle, stride, precision)) is not None:
            return theorem
    # An algebraic function with no singularity but 0 and infinity is a Laurent polynomial.
    return Theorem(zero_reason="the generating function of this sequence is a polynomial")


def prove_diagonal(problem: Problem, model: Model, precision: int) -> Theorem:
    """Analyze a rational function, given its model in one or two variables."""
    with stage("residues"):
        total = ResidueSum(model, lambda index: model.is_pole_of(problem, [index]))
    return _first_that_counts(singular_circles(total), problem.stride, precision)


def prove_series(problem: Problem, precision: int) -> Theorem:
    """Analyze a closed form in one variable."""
    if problem.form is not None and not problem.form.is_algebraic:
        step = int(problem.direction[0] * problem.stride)
        circles = analytic.singular_circles(Sweep(problem.form, problem.names[0]), step)
        return _first_that_counts(circles, problem.stride, precision)
    with stage("equation"):
        total = RootSum(problem)
    return _first_that_counts(singular_circles(total), problem.stride, precision)


def candidate_fibres(problem: Problem) -> list[Fibre]:
    """Return the points at which a closed form may be singular; none for a rational function."""
    if problem.form is None or len(problem.names) > 1:
        return []
    if not problem.form.is_algebraic:  # those that the sweep meets on its way to the first
        sweep = Sweep(problem.form, problem.names[0])
        next(analytic.singular_circles(sweep, 1))
        return [Fibre(Chart(((1,),)), (point,), ()) for point in sweep.points]
    total = RootSum(problem)
    return [total.fibre(total.sheets[0], zero.value, None) for zero in total.zeros]
