"""Turn what msolve proposes into a theorem, or discard it."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from math import prod

from sage_acsv.algebra.solving import groebner, msolve
from sage_acsv.algebra.solving.representation import (
    SUBSTITUTION_ALONE,
    Kronecker,
    LinearForm,
    Reduction,
    Substitution,
    System,
)
from sage_acsv.runtime import stage

logger = logging.getLogger("sage_acsv")

FORMS_TO_TRY = 6


def are_distinct_solutions(points: Kronecker, equations: System, form: LinearForm) -> bool:
    """Return whether the roots of ``P`` give distinct solutions, at which the form is ``u``."""
    P, derivative = points.P, points.P.derivative()
    if P.gcd(derivative).degree() != 0:
        return False
    if (sum(c * q for c, q in zip(form, points.Q)) - derivative.shift(1)) % P:
        return False
    substitution = Substitution(points)
    return all(substitution.vanishes(f) for f in equations)


def completeness(points: Kronecker, equations: System) -> str | None:
    """Return the reason why distinct solutions are all solutions, or ``None``.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.certify import completeness
        sage: from sage_acsv.algebra.solving.systems import solve
        sage: R.<x, y> = QQ[]
        sage: completeness(solve([x^2 - 2, y^2 - 3]), [x^2 - 2, y^2 - 3])
        'the count meets the Bezout bound 4'
    """
    count = points.P.degree()
    # Bezout's inequality bounds the sum of the degrees of all components, of any dimension.
    # When isolated points alone reach the bound, there is no other component.
    if (
        len(equations) == len(points.Q)
        and count == prod(f.degree() for f in equations)
        and Reduction(points).proves_isolated(equations)
    ):
        return f"the count meets the Bezout bound {count}"
    if count == groebner.count_solutions(equations):
        return f"the count {count} equals that of a Groebner basis over Q"
    return None


def _certified(equations: System, forms: list[LinearForm], complete: bool) -> Kronecker | None:
    for form in forms:
        points = msolve.propose(equations, form)
        if points is None:
            continue
        if points.P.degree() == 0:  # there is nothing to substitute, so it would be on trust
            return None
        with stage("verification"):
            if not are_distinct_solutions(points, equations, form):
                continue  # as happens when the form does not separate
            certificate = completeness(points, equations) if complete else SUBSTITUTION_ALONE
        return None if certificate is None else replace(points, certificate=certificate)
    return None


def represent(
    equations: System, nonzero: System, forms: Iterable[LinearForm], complete: bool
) -> Kronecker | None:
    """Solve with msolve and prove the result; return ``None`` if either step fails.

    The result may hold solutions at which one of ``nonzero`` vanishes.
    """
    first_forms = list(islice(forms, FORMS_TO_TRY))
    systems = [equations, groebner.inverted(equations, nonzero)] if nonzero else [equations]
    for system in systems:
        try:
            points = _certified(system, first_forms, complete)
        except msolve.ClaimsInfinite:
            continue
        if points is not None:
            return replace(points, Q=points.Q[: equations[0].parent().ngens()])
        break
    logger.info("msolve gave no result that could be proved; falling back on Singular")
    return None
