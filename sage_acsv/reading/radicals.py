"""Bounds on an algebraic number as it was typed, before its minimal polynomial is sought."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction
from math import lcm, prod
from numbers import Integral
from typing import Any

from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.rational import Rational
from sage.symbolic.constants import I, pi
from sage.symbolic.expression import Expression

from sage_acsv.reading.numbers import read_rational
from sage_acsv.reading.sizes import check_limit


def check_algebraic(values: Iterable[Any]) -> None:
    """Refuse numbers that together may need too large a field, or that have too many bits."""
    orders: dict[Any, int] = {}
    for value in values:
        check_limit("number of bits in an entry of r", _bits(value, orders))
    check_limit("algebraic degree of r", prod(orders.values()))


def _rational(value: Any) -> Any:
    """Return a number of an exact rational type in ``QQ``, and None for anything else."""
    if isinstance(value, Expression) and value.is_numeric():
        value = value.pyobject()
    return read_rational(value) if isinstance(value, (Integral, Rational, Fraction)) else None


def _bits(value: Any, orders: dict[Any, int]) -> int:
    """Estimate the height, and record the order of the root that is taken of each radicand."""

    def record(key: Any, order: Any) -> None:
        orders[key] = lcm(orders.get(key, 1), int(order))

    if (rational := _rational(value)) is not None:
        return int(rational.height().nbits())
    if isinstance(value, NumberFieldElement) and not value.is_rational():
        record(value.parent(), value.parent().absolute_degree())
    if not isinstance(value, Expression) or value.operator() is None:
        return 1
    operands = value.operands()
    if value.operator() is operator.pow and (exponent := _rational(operands[1])) is not None:
        record(str(operands[0]), exponent.denominator())
        return _bits(operands[0], orders) * int(abs(exponent).ceil())
    if len(operands) == 1:  # such as cos(pi/7), which lies in a cyclotomic field
        for angle in filter(None, (_rational(operands[0] / unit) for unit in (pi, I * pi))):
            record("pi", angle.denominator())
    return sum(_bits(operand, orders) for operand in operands)
