"""Bounds on an algebraic number as it was typed, before its minimal polynomial is sought."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from math import lcm, prod

from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.qqbar import AlgebraicNumber_base
from sage.symbolic.constants import I, pi
from sage.symbolic.ring import SR

from sage_acsv._types import Integer, Rational, UserInput
from sage_acsv.reading.numbers import is_number, read_rational
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.trees import RAISE, branches, unwrapped


def check_algebraic(values: Iterable[UserInput]) -> None:
    """Refuse numbers that together may need too large a field, or that have too many bits."""
    orders: dict[object, int] = {}
    for value in values:
        check_limit("number of bits in an entry of r", _bits(value, orders))
    check_limit("algebraic degree of r", prod(orders.values()))


def _rational(value: UserInput) -> Rational:
    """Return a fraction or a short decimal in ``QQ``, and None for anything else."""
    value = unwrapped(value)
    if is_number(value) and not isinstance(value, (AlgebraicNumber_base, NumberFieldElement)):
        with suppress(ValueError):  # the reader of the entry says what is wrong
            return read_rational(value)
    return None


def _bits(value: UserInput, orders: dict[object, int]) -> int:
    """Estimate the height, and record the order of the root that is taken of each radicand."""

    def record(key: object, order: Integer) -> None:
        orders[key] = lcm(orders.get(key, 1), int(order))

    if (rational := _rational(value)) is not None:
        return int(rational.height().nbits())
    if isinstance(value, NumberFieldElement) and not value.is_rational():
        record(value.parent(), value.parent().absolute_degree())
    operation, operands = branches(value)
    if not operands:
        return 1
    if operation == RAISE and (exponent := _rational(operands[1])) is not None:
        record(str(operands[0]), exponent.denominator())
        return _bits(operands[0], orders) * int(abs(exponent).ceil())
    if len(operands) == 1:  # such as cos(pi/7), which lies in a cyclotomic field
        with suppress(TypeError):
            for angle in filter(None, (_rational(SR(operands[0]) / u) for u in (pi, I * pi))):
                record("pi", angle.denominator())
    return sum(_bits(operand, orders) for operand in operands)
