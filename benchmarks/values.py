"""Evaluate either package's tuples numerically, so that other processes can compare them."""

from __future__ import annotations

from typing import Any

from sage.all import SR, ComplexField, parent

from benchmarks.agreement import BITS, INDICES
from benchmarks.isolation import Record

_FIELD = ComplexField(BITS)


def _value(expression: Any, n: int) -> Any:
    """Evaluate by the tree, since substitution can start exact algebra on the constants."""
    if expression.is_symbol():
        return _FIELD(n)
    if expression.operator() is None:
        return _FIELD(expression.pyobject() if expression.is_numeric() else expression)
    return expression.operator()(*(_value(part, n) for part in expression.operands()))


def _factor(factor: Any, n: int) -> Any:
    return _value(factor, n) if parent(factor) is SR else _FIELD(factor)


def _pair(number: Any) -> list[str]:
    return [str(number.real()), str(number.imag())]


def _term(term: tuple[Any, ...], n: int) -> Any:
    base, power, pi_power, constant = (_factor(factor, n) for factor in term)
    return base**n * power * pi_power * constant


def tabulate(answer: list[tuple[Any, ...]]) -> Record:
    """Return the sum of the terms at each index, and the sum of their moduli as a scale."""
    rows = [[_term(term, n) for term in answer] for n in INDICES]
    return {
        "values": [_pair(_FIELD(sum(row))) for row in rows],
        "scales": [str(sum(abs(term) for term in row)) for row in rows],
    }


def series_value(coefficient: Any) -> list[str]:
    """Return an exact coefficient in the form of the entries of ``values``."""
    return _pair(_FIELD(coefficient))
