"""Objects of SymPy and NumPy, which are recognised without importing either."""

from __future__ import annotations

import sys

from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_acsv._types import UserInput


def is_from(value: object, module: str, name: str) -> bool:
    """Say whether ``value`` is of a class of a module; none can be unless that was imported."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sympy(value: object) -> bool:
    """Say whether ``value`` is an expression, polynomial, function or relation of SymPy."""
    return is_from(value, "sympy", "Basic") and not is_from(value, "sympy", "MatrixBase")


def sympy_names(value: UserInput) -> tuple[str, ...]:
    """Return the generators of a ``Poly``, the arguments of a ``Lambda``, or the sorted symbols."""
    if is_from(value, "sympy", "Lambda"):
        return tuple(v.name for v in value.variables)
    if value.is_Poly:
        first = [g for g in value.gens if g.is_Symbol]
        return (*(g.name for g in first), *sorted(map(str, value.free_symbols - set(first))))
    return tuple(sorted(map(str, value.free_symbols)))


def sympy_expression(value: UserInput) -> UserInput:
    """Return the expression that a ``Poly`` or a ``Lambda`` stands for."""
    if is_from(value, "sympy", "Lambda"):
        return value.expr
    return value.as_expr() if value.is_Poly else value


def plain_number(value: UserInput) -> UserInput:
    """Return a rational or a float of SymPy or NumPy as Python's or Sage's; all else stays."""
    if is_from(value, "numpy", "ndarray") and not value.ndim:
        value = value[()]
    if is_from(value, "numpy", "floating"):
        # NumPy prints the shortest decimal that gives the number at the number's own precision.
        # With all the digits that this precision holds, it was rounded rather than typed.
        short = float(str(value))
        digits = sys.modules["numpy"].finfo(type(value)).precision
        return short if float(f"{short:.{digits - 1}g}") == short else float(value)
    if not is_sympy(value) or not (value.is_Rational or value.is_Float):
        return value
    if value.is_Rational:
        return QQ((int(value.p), int(value.q)))
    rational = sys.modules["sympy"].Rational
    number = RealField(value._prec)(plain_number(rational(value)))
    # SymPy keeps a float of Python as it is, so it is judged as one, and not as a literal of Sage.
    # A shorter float counts as one only if it is exactly what it prints as.
    is_double = value._prec == 53 or (value._prec < 53 and rational(str(value)) == rational(value))
    return float(number) if is_double and float(number) == number else number
