"""Reading a function in closed form, whose rational parts become the leaves of a tree."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_acsv.algebra.functions.form import FRACTION, NUMBER, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.functions.taylor import NoSeries, Taylor
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.errors import NoPowerSeriesError
from sage_acsv.reading.foreign import is_sympy, sympy_expression
from sage_acsv.reading.fractions import read_fraction
from sage_acsv.reading.numbers import (
    NotRationalError,
    brief,
    is_number,
    read_rational,
    read_real_algebraic,
)
from sage_acsv.reading.sizes import check_limit


class _Reader:
    def __init__(self, names: Sequence[str]) -> None:
        self._names, self._taylor = names, Taylor()

    def _fraction(self, expression: Any) -> Form | None:
        with suppress(NotRationalError):
            return Form(FRACTION, data=read_fraction(expression, self._names))
        return None

    def read(self, expression: Any, depth: int = 0) -> Form:
        check_limit("depth of a closed form", depth)
        form = self._fraction(expression) or self._compound(expression, depth + 1)
        try:
            self._taylor.lead(form)
        except NoSeries as error:
            raise NoPowerSeriesError(
                f"the function has no power series at 0: {brief(expression)} {error}"
            ) from None
        return form

    def _compound(self, expression: Any, depth: int) -> Form:
        operation, operands = expression.operator(), expression.operands()
        if operation in (add_vararg, mul_vararg):
            plain = [self._fraction(each) is not None for each in operands]
            rational = [each for each, is_plain in zip(operands, plain) if is_plain]
            others = [each for each, is_plain in zip(operands, plain) if not is_plain]
            others += [operation(*rational)] if rational else []
            args = tuple(self.read(each, depth) for each in others)
            return Form(SUM if operation is add_vararg else PRODUCT, args)
        if (
            operation is operator.pow
            and operands[1].is_numeric()
            and is_number(operands[1].pyobject())
        ):
            exponent = read_rational(operands[1].pyobject())
            check_limit("degree", exponent.height())
            return Form(POWER, (self.read(operands[0], depth),), exponent)
        if not expression.variables():
            return Form(NUMBER, data=from_algebraic(read_real_algebraic(expression)))
        raise NotRationalError(
            "the input is not a rational function, nor one with radicals: it contains "
            + brief(expression)
        )


def read_form(F: Any, names: Sequence[str]) -> Form | None:
    """Read a symbolic expression that is not rational; None if the input is of another type."""
    if is_sympy(F):
        F = sympy_expression(F)._sage_()
    return _Reader(names).read(SR(F)) if isinstance(F, Expression) else None
