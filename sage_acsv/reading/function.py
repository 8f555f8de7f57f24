"""From a function and a direction to a ``Problem`` in lowest terms."""

from __future__ import annotations

from dataclasses import replace

from sage_acsv._types import UserInput
from sage_acsv.errors import PoleAtOriginError, UnsupportedInputError
from sage_acsv.reading.closed import read_form
from sage_acsv.reading.direction import listed, names_for_constant, read_direction
from sage_acsv.reading.fractions import lowest_terms, pole_at_origin
from sage_acsv.reading.variables import function_names
from sage_acsv.reading.weighted import parse_weighted
from sage_acsv.records.problem import PosedSeries, Problem, RationalProblem
from sage_acsv.sources import ClosedForm, RationalFunction, SimpleRoot, SolvedEquations


def written_names(F: UserInput) -> tuple[str, ...]:
    """Return the variables of a function that is written as a formula, and none for a series."""
    return () if isinstance(F, PosedSeries) else function_names(F)


def read_problem(F: UserInput, r: UserInput = None) -> Problem:
    """Read a function and a direction.

    INPUT:

    - ``F`` -- a rational function over Q: a symbolic expression, a callable one, a polynomial,
      a Laurent polynomial, a quotient of polynomials, an element of a function field, a
      factorization, a SymPy expression or a number; or a closed form or an algebraic series
    - ``r`` -- a list, tuple, vector, array or dict of non-negative real algebraic numbers, one for
      each variable (default: all ones)

    EXAMPLES::

        sage: from sage_acsv.reading.function import read_problem
        sage: x, y = var("x, y")
        sage: problem = read_problem((1 - x^2)/(x*(1 - x)*(2 - x - y)^3), {x: 2, y: 1})
        sage: problem.show(problem.source.numerator), problem.source.shift, problem.direction
        ('1/8 + 1/8*x', (-1, 0), (2, 1))
        sage: [(problem.show(H), m) for H, m in problem.source.factors]
        [('1 - 1/2*x - 1/2*y', 3)]
    """
    r = listed(r)
    if isinstance(F, PosedSeries):
        names, problem = F._posed()
        if isinstance(problem.source, (SimpleRoot, SolvedEquations)):
            if (fraction := problem.source.fraction(names)) is not None:
                return read_problem(fraction, r)
            return replace(problem, direction=read_direction(r, problem.names))
        (multiple,) = read_direction(r, names)
        return replace(problem, direction=tuple(multiple * entry for entry in problem.direction))
    names = function_names(F) or names_for_constant(r)
    try:
        source = lowest_terms(*parse_weighted(F, names))
    except UnsupportedInputError:
        if (form := read_form(F, names)) is None:
            raise
        return Problem(names, ClosedForm(form), read_direction(r, names))
    problem = Problem(names, source, read_direction(r, names))
    for factor, _ in source.factors:
        if not factor.constant_coefficient():
            raise PoleAtOriginError(pole_at_origin(problem, factor))
    return problem


def read_rational_problem(
    F: UserInput, r: UserInput = None, *, over_q: bool = True
) -> RationalProblem:
    """Read as :func:`read_problem` does, for a caller that takes only rational functions."""
    problem = read_problem(F, r)
    if isinstance(problem.source, RationalFunction) and (problem.source.is_over_q or not over_q):
        return problem
    raise UnsupportedInputError("the input is not a rational function with rational coefficients")
