"""Systems that need no Groebner basis: those in one variable, and linear ones."""

from __future__ import annotations

from collections.abc import Sequence

from sage.arith.misc import gcd
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.linear import echelon
from sage_acsv.algebra.solving.representation import Kronecker, LinearForm, no_points, normalized


def _univariate(equations: Sequence[Polynomial], multiple: int) -> Kronecker:
    P = gcd([UNIVARIATE({e[0]: c for e, c in f.dict().items()}) for f in equations])
    P //= P.gcd(P.derivative())
    if multiple != 1:
        P = P(UNIVARIATE.gen() / multiple)
    return normalized(P, [P.derivative().shift(1) / multiple], "a gcd in one variable")


def _linear(equations: Sequence[Polynomial], form: LinearForm) -> Kronecker | None:
    """Eliminate on plain lists, which for these sizes is faster than building a matrix."""
    variables, certificate = equations[0].parent().gens(), "linear algebra over Q"
    rows = [
        [*(f.monomial_coefficient(z) for z in variables), -f.constant_coefficient()]
        for f in equations
    ]
    rows, pivots, _ = echelon(rows, len(variables))
    if len(pivots) < len(variables):
        return None
    if any(row[-1] for row in rows[len(variables) :]):
        return no_points(len(variables), certificate)
    point = [row[-1] for row in rows[: len(variables)]]
    value = sum((c * z for c, z in zip(form, point)), QQ.zero())
    return normalized(UNIVARIATE([-value, 1]), [UNIVARIATE(z) for z in point], certificate)


def represent(equations: Sequence[Polynomial], form: LinearForm) -> Kronecker | None:
    """Solve non-zero equations with this form if that is elementary, or return ``None``.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.elementary import represent
        sage: R.<x, y> = QQ[]
        sage: represent([x + y - 3, x - y - 1], (0, 1))
        Kronecker(P=u - 1, Q=(2, 1), certificate='linear algebra over Q')
    """
    if any(f.is_constant() for f in equations):
        return no_points(len(form), "an equation is a non-zero constant")
    if len(form) == 1 and form[0]:
        return _univariate(equations, form[0])
    if all(f.degree() == 1 for f in equations):
        return _linear(equations, form)
    return None
