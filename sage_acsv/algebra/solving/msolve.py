"""Ask the program msolve for a Kronecker representation. Nothing here is proved."""

from __future__ import annotations

import json
import shutil
from collections.abc import Sequence
from functools import cache
from typing import Any

from sage.features import Executable, FeatureNotPresentError
from sage.rings.integer_ring import ZZ

from sage_acsv._types import Univariate
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.solving.representation import (
    Kronecker,
    LinearForm,
    System,
    no_points,
    normalized,
)
from sage_acsv.runtime import run_program, stage

# -P 2: the parametrization alone. -c 0: fail rather than reorder the variables or add one
# with a form that is seeded by the clock, which would make the output vary between calls.
# Up to 0.6.1 msolve may add one all the same. Such output is read like any other, and then fails
# the proof that the form we asked for equals u, unless it is that very representation.
OPTIONS = ("-P", "2", "-c", "0", "-f")


class ClaimsInfinite(Exception):
    """The program says that there are infinitely many solutions."""


@cache
def executable() -> str | None:
    """Return the path of msolve, or ``None`` if it is not installed."""
    feature = Executable("msolve", executable="msolve", url="https://msolve.lip6.fr/")
    if hasattr(feature, "absolute_filename"):  # knows where the wheels keep their programs
        try:
            return str(feature.absolute_filename())
        except FeatureNotPresentError:
            return None
    return shutil.which("msolve") if feature.is_present() else None


def _input(equations: System, names: list[str], form: LinearForm) -> str:
    """Write the system with the form as last variable, by which msolve parametrizes."""
    lines = [str(f * f.denominator()).replace(" ", "") for f in equations]
    if [c for c in form if c] == [1]:
        last = names[form.index(1)]
    else:
        last = "u"
        lines.append("-1*u" + "".join(f"{int(c):+}*{z}" for c, z in zip(form, names) if c))
    variables = [z for z in names if z != last] + [last]
    return ",".join(variables) + "\n0\n" + ",\n".join(lines) + "\n"


def _polynomial(entry: Any) -> Univariate:
    _, coefficients = entry
    if not all(c in ZZ for c in coefficients):
        raise ValueError("a coefficient is not an integer")
    return UNIVARIATE(coefficients)


def read_output(text: str, names: Sequence[str]) -> Kronecker | None:
    """Read the points in the coordinates ``names``; return ``None`` if the text is unreadable.

    The output is ``[-1]`` for no solution, ``[1, n, -1, []]`` for infinitely many, or else
    ``[0, [0, n, degree, variables, form, [1, [P, P', [[v, c], ...]]]]]``. The last of the
    listed variables is ``u``, and each other one is ``-v(u) / (c * P'(u))``.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.msolve import read_output
        sage: read_output("[0,[0,1,2,['z'],[1],[1,[[2,[-2,0,1]],[1,[0,2]],[]]]]]:", ["z"])
        Kronecker(P=u^2 - 2, Q=(4,), certificate='')
    """
    try:
        # Python's own integers refuse to parse more than 4300 digits.
        data = json.loads(text.strip().rstrip(":").replace("'", '"'), parse_int=ZZ)
        if data == [-1]:
            return no_points(len(names), "")
        if data[0] == 1:
            raise ClaimsInfinite
        _, (_, _, _, variables, _, (_, (eliminant, denominator, coordinates))) = data
        P = _polynomial(eliminant)
        derivative = P.derivative()
        scale = -derivative.leading_coefficient() / _polynomial(denominator).leading_coefficient()
        numerators = [_polynomial(v) * scale / ZZ(c) for v, c in coordinates]
        Q = dict(zip(variables, [*numerators, derivative.shift(1)]))
        return normalized(P, [Q[z] for z in names], "")
    except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError):
        return None


def propose(equations: System, form: LinearForm) -> Kronecker | None:
    """Return what msolve takes for the solutions, or ``None`` if it fails with this form."""
    program = executable()
    if program is None:
        return None
    names = list(equations[0].parent().variable_names())
    text = _input(equations, names, form)
    with stage("msolve"):
        output = run_program([program, *OPTIONS], text)
    return None if output is None else read_output(output, names)
