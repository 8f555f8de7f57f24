"""Reading the keywords that steer a proof."""

from __future__ import annotations

from sage_acsv._types import UserInput
from sage_acsv.algebra.solving.systems import check_solver
from sage_acsv.reading.foreign import is_from
from sage_acsv.reading.fractions import read_linear_form
from sage_acsv.reading.variables import variable_name
from sage_acsv.records.problem import Problem
from sage_acsv.records.questions import Settings


def read_settings(
    problem: Problem,
    linear_form: UserInput,
    assume_combinatorial: UserInput,
    solver: UserInput,
    method: UserInput = "auto",
) -> Settings:
    """Check the keywords as the user gave them."""
    if is_from(assume_combinatorial, "numpy", "bool_"):
        assume_combinatorial = bool(assume_combinatorial)
    if not (assume_combinatorial is None or isinstance(assume_combinatorial, bool)):
        raise TypeError(
            f"assume_combinatorial must be None, True or False, not {assume_combinatorial!r}"
        )
    check_solver(solver, "newton")
    if not (isinstance(method, str) and method in ("auto", "acsv", "algebraic")):
        raise ValueError(f'method must be "auto", "acsv" or "algebraic", not {method!r}')
    try:
        form = None if linear_form is None else read_linear_form(linear_form, problem.names)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"{error}; the third argument is linear_form, which is rarely needed, so pass any "
            "other option by its name"
        ) from None
    return Settings(assume_combinatorial, solver, form, method)


def read_egf(problem: Problem, egf: UserInput) -> tuple[int, ...]:
    """Return the places of the variables in which the function is exponential."""
    if egf is None or isinstance(egf, bool):
        names = list(problem.names) if egf else []
    else:
        given = egf if isinstance(egf, (list, tuple, set, frozenset)) else [egf]
        names = [variable_name(v, "egf, unless it is True or a list,") for v in given]
    for name in names:
        if name not in problem.names:
            known = ", ".join(problem.names)
            raise ValueError(f"egf names the unknown variable {name}: the variables are {known}")
    places = sorted({problem.names.index(name) for name in names})
    r = problem.typed_direction if places else ()
    if places and not (problem.has_rational_direction and all(r[i] >= 0 for i in places)):
        raise ValueError(
            "egf needs a rational direction r, with no negative entry for its variables"
        )
    return tuple(i for i in places if r[i])
