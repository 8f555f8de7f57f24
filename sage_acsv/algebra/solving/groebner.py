"""The Kronecker representation from Singular's Groebner bases over ``QQ``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain, islice

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Univariate
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.linear import echelon
from sage_acsv.algebra.solving import singular
from sage_acsv.algebra.solving.representation import (
    Kronecker,
    LinearForm,
    System,
    no_points,
    normalized,
)
from sage_acsv.algebra.solving.traces import QuotientAlgebra
from sage_acsv.errors import InfiniteSolutionsError, NonSeparatingFormError

CERTIFICATE = "a Groebner basis over Q"

# The coefficients of z_i as a polynomial in u grow with the square of the number of solutions.
POWERS_LIMIT = 12
_FIRST_FORMS = 4


def inverted(equations: System, nonzero: System) -> list[Polynomial]:
    """Return the system with one more variable, the inverse of the product of ``nonzero``."""
    ring = singular.polynomial_ring(equations[0].parent().ngens() + 1)
    product = ring.gens()[-1]
    for f in nonzero:
        product = product.lcm(singular.moved(f, ring))
    return [*(singular.moved(f, ring) for f in equations), product - 1]


def _from_powers(
    basis: System, staircase: Sequence[singular.Monomial], form: LinearForm
) -> tuple[Univariate, list[Univariate]] | None:
    """Return ``P`` and ``Q`` if the powers of the form ``u`` span the quotient by the basis.

    Then ``p(u) = 0`` and ``z_i = g_i(u)`` are linear relations between normal forms.
    """
    ring, size = basis[0].parent(), len(staircase)
    u = sum((z * QQ(c) for c, z in zip(form, ring.gens()) if c), ring.zero())
    powers = [ring.one()]
    for _ in range(size):
        powers.append((powers[-1] * u).reduce(basis))
    columns = [
        {tuple(e): c for e, c in f.dict().items()}
        for f in (*powers, *(z.reduce(basis) for z in ring.gens()))
    ]
    zero = QQ.zero()
    rows, pivots, _ = echelon([[f.get(m, zero) for f in columns] for m in staircase], size)
    if len(pivots) < size:
        return None
    top, *coordinates = (UNIVARIATE(list(column)) for column in list(zip(*rows))[size:])
    p = UNIVARIATE.gen() ** size - top
    P = p // p.gcd(p.derivative())
    return P, [g * P.derivative() for g in coordinates]


def represent(equations: System, nonzero: System, forms: Iterable[LinearForm]) -> Kronecker:
    """Solve with the first form that separates. The caller guards this call.

    The result holds every solution at which none of ``nonzero`` vanishes, and may hold others.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.groebner import represent
        sage: R.<x, y> = QQ[]
        sage: represent([x*y - 2, x - y], [], [(0, 1)])  # x = y = 4/(2u)
        Kronecker(P=u^2 - 2, Q=(4, 4), certificate='a Groebner basis over Q')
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
    forms = iter(forms)
    first = list(islice(forms, _FIRST_FORMS if len(staircase) <= POWERS_LIMIT else 0))
    for form in first:
        found = _from_powers(basis, staircase, form)
        # If all solutions are simple, an earlier form failed because it does not separate them.
        if found is not None and (form == first[0] or found[0].degree() == len(staircase)):
            return normalized(found[0], found[1][:count], CERTIFICATE)
    # At a multiple solution the powers may not span, even if the form separates.
    quotient = QuotientAlgebra(basis, staircase)
    for form in chain(first, forms):
        if (found := quotient.represent(form)) is not None:
            return normalized(found[0], found[1][:count], CERTIFICATE)
    raise NonSeparatingFormError("the linear form takes the same value at two solutions")


def count_solutions(equations: System) -> int | None:
    """Return the number of solutions with multiplicities, or ``None`` if it is infinite."""

    def work() -> int | None:
        staircase = singular.staircase(singular.groebner_basis(equations))
        return None if staircase is None else len(staircase)

    return singular.guarded(equations, work)
