"""The entry point for all directions at once."""

from __future__ import annotations

from sage_acsv._types import UserInput
from sage_acsv.account import Account
from sage_acsv.errors import ACSVException, TimeLimitError
from sage_acsv.reading.description import introduce
from sage_acsv.reading.family import read_family
from sage_acsv.records.questions import EveryDirection
from sage_acsv.results.directions import AllDirections
from sage_acsv.runtime import isolated, stage, supervise
from sage_acsv.runtime.entry import Advice, entry_point
from sage_acsv.strategies import answer

_ADVICE: Advice = {
    TimeLimitError: "Try a larger timeout, or analyze(F, r) for one direction r.",
    ACSVException: "For one direction r, and numbers as parameters, try analyze(F, r).",
}


@entry_point(_ADVICE)
def all_directions(
    F: UserInput, *, parameters: UserInput = None, timeout: UserInput = None
) -> AllDirections:
    r"""Prove the leading term of the coefficients of ``F`` in all directions, region by region.

    INPUT:

    - ``F`` -- a rational function, as for :func:`diagonal_asy`. Each factor of its denominator is
      `1 - P` with `P` non-negative; or there are two variables, and a positive pole decides the
      growth in each direction, as for series with non-negative coefficients
    - ``parameters`` -- symbols of ``F``, or their names, that stand for positive constants
    - ``timeout`` -- seconds after which a :class:`TimeLimitError` is raised

    OUTPUT: an :class:`AllDirections`. Every hypothesis is verified, and none is assumed.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: x, y, p, q = var('x, y, p, q')
        sage: all_directions(1/(1 - x - y))
        [x^i y^j] F ~ (i + j)^(i + j)/(i^i*j^j) * sqrt((i + j)/(2*pi*i*j))
        On the edge of the cone of directions the formula does not apply; use along().
        sage: D = all_directions(1/((1 - p*x - q*y)*(1 - x)), parameters=[p, q])
        sage: [region.condition for region in D.regions]
        [i < p*i + p*j, p*i + p*j < i]
        sage: D(100, 10, p=1/3, q=2/3)
        1.50000000000000
    """

    def work() -> AllDirections:
        introduce(F)
        with stage("reading"):
            family = read_family(F, parameters)
        # Nearly all of the work is done by libSingular, which an interrupt can leave broken.
        return isolated(lambda: AllDirections(answer(EveryDirection(family)), Account()))

    result, account = supervise(work, timeout)
    result._account = account
    return result
