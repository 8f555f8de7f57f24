"""The Kronecker representation from Singular's Groebner bases over ``QQ``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.solving import singular
from sage_acsv.algebra.solving.representation import Form, Kronecker, no_points, normalized
from sage_acsv.algebra.solving.traces import Quotient
from sage_acsv.errors import InfiniteSolutionsError, NonSeparatingFormError

CERTIFICATE = "a Groebner basis over Q"

# The coefficients of a lexicographic basis grow with the square of the number of solutions.
LEXICOGRAPHIC_LIMIT = 12


def inverted(equations: Sequence[Any], nonzero: Sequence[Any]) -> list[Any]:
    """Return the system with one more variable, the inverse of the product of ``nonzero``."""
    ring = singular.polynomial_ring(equations[0].parent().ngens() + 1)
    product = ring.gens()[-1]
    for f in nonzero:
        product = product.lcm(singular.moved(f, ring))
    return [*(singular.moved(f, ring) for f in equations), product - 1]


def _from_shape(basis: Sequence[Any], form: Form) -> tuple[Any, list[Any]] | None:
    """Read ``P`` and ``Q`` off a lexicographic basis ``{p(u), z_i - g_i(u)}``, if it is one."""
    count = basis[0].parent().ngens()
    ring = singular.polynomial_ring(count + 1, "lex")
    *variables, u = ring.gens()
    definition = u - sum(c * z for c, z in zip(form, variables))
    lex = singular.lexicographic_basis([*(singular.moved(g, ring) for g in basis), definition])
    lex.sort(reverse=True)
    if [g.lm() for g in lex[:-1]] != variables:
        return None
    p, *coordinates = (
        UNIVARIATE({e[count]: c for e, c in g.dict().items()})
        for g in [lex[-1], *(z - g for z, g in zip(variables, lex))]
    )
    P = p // p.gcd(p.derivative())
    return P, [g * P.derivative() for g in coordinates]


def represent(equations: Sequence[Any], nonzero: Sequence[Any], forms: Iterable[Form]) -> Kronecker:
    """Solve with the first form that separates. The caller guards this call.

    The result holds every solution at which none of ``nonzero`` vanishes, and may hold others.
    """
    count = equations[0].parent().ngens()
    basis = singular.groebner_basis(equations)
    staircase = singular.staircase(basis)
    if staircase is None and nonzero:
        basis = singular.groebner_basis(inverted(basis, nonzero))
        staircase = singular.staircase(basis)
    if staircase is None:
        raise InfiniteSolutionsError("the system has infinitely many solutions")
    if not staircase:
        return no_points(count, CERTIFICATE)
    quotient = None
    for form in forms:
        found = _from_shape(basis, form) if len(staircase) <= LEXICOGRAPHIC_LIMIT else None
        if found is None:
            # A multiple solution can spoil the shape even if the form separates.
            quotient = quotient or Quotient(basis, staircase)
            found = quotient.represent(form)
        if found is not None:
            return normalized(found[0], found[1][:count], CERTIFICATE)
    raise NonSeparatingFormError(
        "the linear form takes the same value at two solutions; give another one, or none"
    )


def count_solutions(equations: Sequence[Any]) -> int | None:
    """Return the number of solutions with multiplicities, or ``None`` if it is infinite."""

    def work() -> int | None:
        staircase = singular.staircase(singular.groebner_basis(equations))
        return None if staircase is None else len(staircase)

    return singular.guarded(equations, work)
