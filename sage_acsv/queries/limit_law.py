"""The entry point for limit laws."""

from __future__ import annotations

from sage_acsv._types import UserInput
from sage_acsv.account import Account
from sage_acsv.errors import (
    DegenerateHessianError,
    NoMinimalPointError,
    SingularPointError,
    UnprovedMinimalityError,
    VanishingExpansionError,
)
from sage_acsv.queries.slips import absent_variables
from sage_acsv.reading.description import introduce
from sage_acsv.reading.negative_exponents import read_series
from sage_acsv.reading.variables import variable_name
from sage_acsv.records.questions import LocalLimit
from sage_acsv.results.law import LimitLaw
from sage_acsv.runtime import stage, supervise
from sage_acsv.runtime.entry import Advice, entry_point, warn
from sage_acsv.strategies import answer

_ONE_DIRECTION = "For the coefficients in one direction r, try analyze(F, r)."
_ADVICE: Advice = {
    DegenerateHessianError: "Set to 1 any variable whose exponent the others determine.",
    NoMinimalPointError: f"Check that size_variable marks the size. {_ONE_DIRECTION}",
    SingularPointError: _ONE_DIRECTION,
    UnprovedMinimalityError: _ONE_DIRECTION,
    VanishingExpansionError: _ONE_DIRECTION,
}


@entry_point(_ADVICE)
def limit_law(
    F: UserInput,
    size_variable: UserInput,
    *,
    timeout: UserInput = None,
    series_in: UserInput = None,
) -> LimitLaw:
    r"""Prove a local central limit theorem for the parameters that ``F`` marks.

    INPUT:

    - ``F`` -- a function in two or more variables, as for :func:`diagonal_asy`
    - ``size_variable`` -- the variable whose exponent `n` tends to infinity, or its name
    - ``timeout`` -- seconds after which a :class:`TimeLimitError` is raised
    - ``series_in`` -- as for :func:`diagonal_asy`

    OUTPUT: a :class:`LimitLaw`. Every hypothesis is verified, and none is assumed.

    EXAMPLES:

    The number of twos in a composition of `n` into ones and twos::

        sage: from sage_acsv import limit_law
        sage: t, z = var('t, z')
        sage: law = limit_law(1/(1 - t - z*t^2), t); law
        Gaussian law for the exponent of z, where t has exponent n:
        mean (5 - sqrt(5))*n/10
        variance sqrt(5)*n/25
        sage: law.mean, law.covariance
        ((0.2763932022500211?), [0.08944271909999158?])

    The theorem of de Moivre and Laplace::

        sage: limit_law(1/(1 - t - z*t), t).gaussian
        sqrt(2)*2^n*e^(-1/2*(2*k_z - n)^2/n)/(sqrt(pi)*sqrt(n))

    The Eulerian numbers, which count permutations by their ascending runs::

        sage: law = limit_law((1 - z)/(1 - z*exp(t*(1 - z))), t)
        sage: law.mean, law.covariance
        ((1/2), [1/12])
    """
    name = variable_name(size_variable, "size_variable")

    def work() -> LimitLaw:
        introduce(F)
        with stage("reading"):
            problem = read_series(F, None, series_in, name)
        if absent := absent_variables(problem):
            warn(
                f"the function does not depend on {', '.join(absent)}; declare only the variables "
                "that are used"
            )
        if name not in problem.names or len(problem.names) < 2:
            raise ValueError(
                f"a limit law needs the size variable {name} and at least one other, but the "
                f"variables of the function are ({', '.join(problem.names)})"
            )
        size = problem.names.index(name)
        if any(row[size] != (i == size) for i, row in enumerate(problem.basis)):
            raise ValueError(f"a limit law needs a power series in the size variable {name}")
        return LimitLaw(answer(LocalLimit(problem, size)), Account(), problem)

    law, account = supervise(work, timeout)
    law._account = account
    return law
