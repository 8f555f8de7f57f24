"""The main function of 0.3.0."""

from __future__ import annotations

from typing import Any

from sage_acsv._types import UserInput
from sage_acsv.compat.settings import ACSVSettings, OutputFormat, default_solver
from sage_acsv.diagonal import analyze
from sage_acsv.queries import slips
from sage_acsv.results.expansion import Expansion
from sage_acsv.runtime.entry import entry_point


@entry_point()
def diagonal_asymptotics_combinatorial(
    F: UserInput,
    r: UserInput = None,
    linear_form: UserInput = None,
    expansion_precision: UserInput = 1,
    return_points: bool = False,
    output_format: OutputFormat | str | None = None,
    whitney_strat: UserInput = None,
    as_symbolic: bool = False,
) -> Any:
    """Return the asymptotics of a diagonal, as :func:`~sage_acsv.analyze` proves them.

    INPUT:

    - ``F``, ``r``, ``linear_form``, ``expansion_precision`` -- as for ``analyze``
    - ``return_points`` -- whether to return the contributing points too
    - ``output_format`` -- ``"asymptotic"``, ``"symbolic"`` or ``"tuple"``; by default the one
      in :class:`ACSVSettings`
    - ``whitney_strat`` -- accepted and not needed
    - ``as_symbolic`` -- if true, the format is ``"symbolic"``

    OUTPUT: the expansion in that format, or the pair of it and the list of points

    EXAMPLES::

        sage: from sage_acsv import diagonal_asymptotics_combinatorial
        sage: x, y = var("x, y")
        sage: diagonal_asymptotics_combinatorial(1/(1 - x - y))
        1/sqrt(pi)*4^n*n^(-1/2) + O(4^n*n^(-3/2))
        sage: diagonal_asymptotics_combinatorial(1/(1 - x - y), None, None, 1, True, "tuple")
        ([(4, 1/sqrt(n), 1/sqrt(pi), 1)], [[1/2, 1/2]])
    """
    slips.warn_of_switches(return_points=return_points, as_symbolic=as_symbolic)
    chosen = ACSVSettings.get_default_output_format() if output_format is None else output_format
    view = {
        OutputFormat.ASYMPTOTIC: Expansion.asymptotic,
        OutputFormat.SYMBOLIC: Expansion.symbolic,
        OutputFormat.TUPLE: Expansion.tuples,
    }[OutputFormat("symbolic" if as_symbolic else chosen)]
    expansion = analyze(
        F,
        r,
        linear_form=linear_form,
        expansion_precision=expansion_precision,
        solver=default_solver(),
    )
    return (view(expansion), expansion.points) if return_points else view(expansion)
