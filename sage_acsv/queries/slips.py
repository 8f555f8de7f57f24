"""Warnings that come with an answer: of a likely slip in the call, or of the paper's assumption.

The slips are arguments in the wrong place, and variables that were not meant.
"""

from __future__ import annotations

from numbers import Integral

from sage_acsv._types import UserInput
from sage_acsv.errors import CombinatorialAssumptionWarning
from sage_acsv.reading.direction import no_direction
from sage_acsv.reading.foreign import is_from
from sage_acsv.reading.numbers import brief
from sage_acsv.reading.variables import function_names, is_variable
from sage_acsv.records.problem import PosedSeries, Problem
from sage_acsv.records.theorem import COMBINATORIAL
from sage_acsv.runtime.entry import is_nested, warn


def check_direction(F: UserInput, r: UserInput, *, counts: str, keyword: str) -> None:
    """Refuse an integer or a variable as the direction, and name the keyword that takes it."""
    if isinstance(r, Integral) and not isinstance(r, bool):
        hint = f"For {brief(r)} {counts}, pass {keyword}={brief(r)}."
    elif is_variable(r):
        hint = f"The variables are read from F; if it is exponential in {r}, pass egf={r}."
    else:
        return
    names = F._posed()[0] if isinstance(F, PosedSeries) else function_names(F)
    raise TypeError(f"{no_direction(r, names)}. {hint}")


def warn_of_switches(**switches: UserInput) -> None:
    """Warn of a value that is only taken for its truth, but looks meant for another argument."""
    for name, value in switches.items():
        is_bit = isinstance(value, Integral) and int(value) in (0, 1)
        if not (is_bit or value is None or is_from(value, "numpy", "bool_")):
            warn(
                f"{name} should be True or False, but it was given {brief(repr(value))}; pass "
                "options by name, as in expansion_precision=3"
            )


def absent_variables(problem: Problem) -> list[str]:
    """Return the variables that the function is declared in, but does not contain."""
    inner = (tuple(e) for f in problem.source.singular_polynomials() for e in f.exponents())
    exponents = list(map(problem.typed, {*problem.source.offsets(), *inner}))
    return [name for i, name in enumerate(problem.names) if not any(e[i] for e in exponents)]


def warn_of_absent_variables(problem: Problem) -> None:
    """Warn where the diagonal is zero because it asks for powers of a variable that is absent."""
    absent = absent_variables(problem)
    asked = [x for x, r in zip(problem.names, problem.typed_direction) if r and x in absent]
    if asked and len(absent) < len(problem.names) and not is_nested():
        warn(
            f"of its variables ({', '.join(problem.names)}), the function does not depend on "
            f"{', '.join(asked)}, so its coefficients at n*r are zero for n > 0; pass an r with "
            f"0 for {', '.join(asked)}, or declare only the variables that are used"
        )


def warn_of_hidden_factorials(F: UserInput, egf: UserInput, problem: Problem) -> None:
    """Warn that a diagonal, as a series in one variable, takes the factorials of two."""
    if egf is True and isinstance(F, PosedSeries) and F._posed()[0][0] not in problem.names:
        warn(
            f"egf=True multiplies by a factorial for each of ({', '.join(problem.names)}), the "
            f"variables of the function whose diagonal this is; for one, pass egf="
            f"{problem.names[0]}"
        )


def warn_of_assumption() -> None:
    """Warn, at the line of the user's call, that minimality was assumed."""
    warn(
        f"minimality was not proved, so this answer holds provided that {COMBINATORIAL}. Pass "
        "assume_combinatorial=True if you know this, or False to be refused instead",
        CombinatorialAssumptionWarning,
    )
