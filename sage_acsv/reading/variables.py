"""The names of variables, and their order, in symbolic expressions and in rings."""

from __future__ import annotations

from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.element import parent
from sage.symbolic.callable import CallableSymbolicExpressionRing_class
from sage.symbolic.expression import Expression

from sage_acsv.reading.numbers import brief

POLYNOMIAL_RINGS = (PolynomialRing_commutative, MPolynomialRing_base, LaurentPolynomialRing_generic)


def variable_name(v: Any) -> str:
    """Return the name of a variable.

    INPUT:

    - ``v`` -- a symbolic variable, a generator of a polynomial ring or of its fraction field,
      or a name

    OUTPUT: a string

    EXAMPLES::

        sage: from sage_acsv.reading import variable_name
        sage: variable_name(var("u_")), variable_name(QQ["a, b"].gen(1)), variable_name("t")
        ('u_', 'b', 't')
    """
    if isinstance(v, str):
        if v.isidentifier():
            return v
    elif isinstance(v, Expression):
        if v.is_symbol():
            return str(v)
    elif str(v) in ring_names(parent(v)):
        return str(v)
    raise TypeError(f"{brief(repr(v))} is not a variable")


def ring_names(ring: Any) -> tuple[str, ...]:
    """Return the generators' names in a tower of rings, from the innermost ring outwards."""
    if isinstance(ring, FractionField_generic):
        return ring_names(ring.ring())
    if isinstance(ring, POLYNOMIAL_RINGS):
        return (*ring_names(ring.base_ring()), *ring.variable_names())
    return ()


def function_names(function: Any) -> tuple[str, ...]:
    """Return the variables of a function, in the order in which a direction lists them."""
    if isinstance(parent(function), CallableSymbolicExpressionRing_class):
        names = tuple(map(str, function.arguments()))
    elif isinstance(function, Expression):
        names = tuple(map(str, function.variables()))
    else:
        names = ring_names(parent(function))
    if len(set(names)) < len(names):
        raise ValueError(f"two variables have the same name: {brief(', '.join(names))}")
    return names
