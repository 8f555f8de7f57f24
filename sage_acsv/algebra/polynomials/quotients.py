"""Polynomials and their quotients alike.

Sage returns a polynomial for a quotient by a constant, and its ``numerator`` is then over ``ZZ``.
"""

from __future__ import annotations

from sage.arith.misc import gcd
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_acsv._types import Polynomial, Quotient, Rational


def top(function: Quotient) -> Polynomial:
    """Return the numerator, over ``QQ``.

    EXAMPLES::

        sage: from sage_acsv.algebra.polynomials.quotients import top
        sage: R.<x, y> = QQ[]
        sage: top(x/2), top(x/y)
        (1/2*x, x)
    """
    return function if isinstance(function, MPolynomial) else function.numerator()


def bottom(function: Quotient) -> Polynomial:
    """Return the denominator that goes with :func:`top`."""
    return function.parent().one() if isinstance(function, MPolynomial) else function.denominator()


def content(polynomial: Polynomial) -> Rational:
    """Return the positive rational whose removal leaves coprime integer coefficients."""
    return abs(gcd(polynomial.coefficients()))


def primitive(polynomial: Polynomial) -> Polynomial:
    """Divide by the content."""
    return polynomial * ~content(polynomial)


def factors_of(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """Return the irreducible factors with their multiplicities; a constant has none."""
    return [] if polynomial.is_constant() else [(f, int(e)) for f, e in polynomial.factor()]


def coefficients_in(polynomial: Polynomial, variable: Polynomial) -> list[Polynomial]:
    """Return the coefficients of the powers of one variable, from the lowest."""
    return [polynomial.coefficient({variable: k}) for k in range(polynomial.degree(variable) + 1)]
