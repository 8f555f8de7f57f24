"""The names of variables, and their order, in symbolic expressions and in rings."""

from __future__ import annotations

from sage.categories.rings import Rings
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field import FunctionField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.element import parent
from sage.structure.factorization import Factorization
from sage.structure.parent import Parent
from sage.symbolic.callable import CallableSymbolicExpressionRing_class
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_acsv._types import Ring, UserInput
from sage_acsv.reading.foreign import is_sympy, sympy_names
from sage_acsv.reading.numbers import brief

POLYNOMIAL_RINGS = (PolynomialRing_commutative, MPolynomialRing_base, LaurentPolynomialRing_generic)


def is_variable(v: UserInput) -> bool:
    """Say whether ``v`` is a variable or the name of one."""
    if isinstance(v, str):
        return v.isidentifier()
    if isinstance(v, Expression):
        return bool(v.is_symbol())
    if is_sympy(v):
        return bool(v.is_Symbol)
    return bool(names := ring_names(parent(v))) and str(v) in names


def variable_name(v: UserInput, argument: str = "this argument") -> str:
    """Return the name of a symbol, or of a generator of a ring, or a name as it is.

    For error messages, ``argument`` says where it was given.

    EXAMPLES::

        sage: from sage_acsv.reading.variables import variable_name
        sage: variable_name(var("u_")), variable_name(QQ["a, b"].gen(1)), variable_name("t")
        ('u_', 'b', 't')
    """
    if not is_variable(v):
        raise TypeError(
            f"{brief(repr(v))} is not a variable, as {argument} must be: give a symbol from "
            "var(), a generator of a polynomial ring, or a name"
        )
    return str(v)


def is_ring(value: UserInput) -> bool:
    """Say whether ``value`` is a ring, which looks iterable but is no list of its generators."""
    return isinstance(value, Parent) and value in Rings()


def is_rational_function_field(ring: Ring) -> bool:
    """Say whether ``ring`` is a function field that is no algebraic extension of another."""
    return isinstance(ring, FunctionField) and ring.base_field() is ring


def ring_names(ring: Ring) -> tuple[str, ...]:
    """Return the generators' names in a tower of rings, from the innermost ring outwards."""
    if isinstance(ring, FractionField_generic):
        return ring_names(ring.ring())
    if is_rational_function_field(ring):
        return ring_names(ring.field())
    if isinstance(ring, POLYNOMIAL_RINGS):
        return (*ring_names(ring.base_ring()), *ring.variable_names())
    return ()


def _factorization_names(factorization: UserInput) -> tuple[str, ...]:
    """The factors share one ring, whose variables are kept; symbolic ones are sorted."""
    parts = [*(factor for factor, _ in factorization), factorization.unit()]
    names = dict.fromkeys(name for part in parts for name in function_names(part))
    return tuple(sorted(names) if any(parent(part) is SR for part in parts) else names)


def function_names(function: UserInput) -> tuple[str, ...]:
    """Return the variables of a function, in the order in which a direction lists them."""
    if isinstance(function, Factorization):
        names = _factorization_names(function)
    elif is_sympy(function):
        names = sympy_names(function)
    elif isinstance(parent(function), CallableSymbolicExpressionRing_class):
        names = tuple(map(str, function.arguments()))
    elif isinstance(function, Expression):
        names = tuple(map(str, function.variables()))
    else:
        names = ring_names(parent(function))
    if len(set(names)) < len(names):
        raise ValueError(f"two variables have the same name: {brief(', '.join(names))}; rename one")
    return names
