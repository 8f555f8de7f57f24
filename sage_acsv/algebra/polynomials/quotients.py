"""Polynomials and their quotients alike.

Sage returns a polynomial for a quotient by a constant, and its ``numerator`` is then over ``ZZ``.
"""

from __future__ import annotations

from typing import Any

from sage.arith.misc import gcd
from sage.rings.polynomial.multi_polynomial import MPolynomial


def top(function: Any) -> Any:
    """Return the numerator, over ``QQ``."""
    return function if isinstance(function, MPolynomial) else function.numerator()


def bottom(function: Any) -> Any:
    """Return the denominator that goes with :func:`top`."""
    return function.parent().one() if isinstance(function, MPolynomial) else function.denominator()


def content(polynomial: Any) -> Any:
    """Return the positive rational whose removal leaves coprime integer coefficients."""
    return abs(gcd(polynomial.coefficients()))


def primitive(polynomial: Any) -> Any:
    """Divide by the content."""
    return polynomial * ~content(polynomial)


def factors_of(polynomial: Any) -> list[tuple[Any, int]]:
    """Return the irreducible factors with their multiplicities; a constant has none."""
    return [] if polynomial.is_constant() else [(f, int(e)) for f, e in polynomial.factor()]


def coefficients_in(polynomial: Any, variable: Any) -> list[Any]:
    """Return the coefficients of the powers of one variable, from the lowest."""
    return [polynomial.coefficient({variable: k}) for k in range(polynomial.degree(variable) + 1)]
