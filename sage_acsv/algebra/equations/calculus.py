"""Build, substitute and differentiate forms, without the terms that are plainly 0 or 1.

EXAMPLES::

    sage: from sage_acsv.algebra.equations.calculus import derivative, raised, times, variable
    sage: a = variable(0)
    sage: derivative(raised(a, 3), a) == times(3, raised(a, 2))
    True
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from math import prod
from operator import is_

from sage.rings.rational_field import QQ

from sage_acsv._types import Quotient, Rational, Scalar
from sage_acsv.algebra.functions.elementary import Elementary
from sage_acsv.algebra.functions.form import (
    FRACTION,
    NUMBER,
    POWER,
    PRODUCT,
    SUM,
    TABULATED,
    VARIABLE,
    Form,
)
from sage_acsv.algebra.numbers.exact import Number


def variable(index: int) -> Form:
    """Return the leaf for an unknown of an equation, or for one of its inputs."""
    return Form(VARIABLE, data=index)


@lru_cache(maxsize=4096)
def _rational(value: Rational) -> Form:
    return Form(NUMBER, data=Number.of(value))


def leaf(value: Scalar) -> Form:
    """Return the form of a number, a polynomial or a quotient of polynomials."""
    if isinstance(value, Number):
        return _rational(value.data) if value.rational else Form(NUMBER, data=value)
    if value in QQ:
        return _rational(QQ(value))
    quotient = value.parent().fraction_field()(value)
    return Form(FRACTION, data=(quotient.numerator(), quotient.denominator()))


def rational_part(form: Form | Rational) -> Quotient | None:
    """Return a leaf as a rational number or function; None for any other form."""
    if not isinstance(form, Form):
        return QQ(form)
    if form.kind == FRACTION:
        return form.data[0] / form.data[1]
    return form.data.data if form.kind == NUMBER and form.data.rational else None


def is_zero(form: Form) -> bool:
    """Whether a form is the leaf 0."""
    return rational_part(form) == 0


def _combined(kind: str, operands: Iterable[Form | Rational]) -> Form:
    pairs = [(each, rational_part(each)) for each in operands]
    values = [value for _, value in pairs if value is not None]
    total, neutral = (sum(values), 0) if kind == SUM else (prod(values), 1)
    args = [each for each, value in pairs if value is None]
    if not args or (kind == PRODUCT and not total):
        return leaf(total)
    args += [leaf(total)] if total != neutral else []
    return Form(kind, tuple(args)) if args[1:] else args[0]


def plus(*terms: Form | Rational) -> Form:
    """Add forms; the rational ones become one leaf."""
    return _combined(SUM, terms)


def times(*factors: Form | Rational) -> Form:
    """Multiply forms; the rational ones become one leaf."""
    return _combined(PRODUCT, factors)


def raised(base: Form, exponent: Rational) -> Form:
    """Return a principal power."""
    exponent, value = QQ(exponent), rational_part(base)
    if exponent in (0, 1):
        return base if exponent else leaf(1)
    if exponent.is_integer() and value is not None and (value or exponent > 0):
        return leaf(value ** int(exponent))
    return Form(POWER, (base,), exponent)


def applied(function: Elementary, argument: Form) -> Form:
    """Apply a row of the table of elementary functions."""
    if function.exponent is not None:
        return raised(argument, function.exponent)
    if function.start is not None and rational_part(argument) == function.centre:
        return leaf(function.start)
    return Form(function.name, (argument,))


def rebuilt(form: Form, args: list[Form]) -> Form:
    """Give other arguments to the operation at the top of a form."""
    return form if all(map(is_, args, form.args)) else _built(form, args)


def gathered(form: Form) -> Form:
    """Return a form as the functions above would have built it."""
    return form.fold(_built)


def _built(form: Form, args: list[Form]) -> Form:
    if (value := rational_part(form)) is not None:
        return leaf(value)
    if form.kind in (SUM, PRODUCT):
        return _combined(form.kind, args)
    if form.is_function and form.kind != TABULATED:
        return applied(form.function, args[0])
    return Form(form.kind, tuple(args), form.data)


def substitution(images: Mapping[Form, Form]) -> Callable[[Form], Form]:
    """Return the map that puts these images for some parts of a form."""
    known = dict(images)
    return lambda form: form.fold(rebuilt, known)


def differentiation(slopes: Mapping[Form, Form]) -> Callable[[Form], Form]:
    """Return the derivation with these values at some leaves, and 0 at the others."""
    known = dict(slopes)

    def step(form: Form, inner: list[Form]) -> Form:
        moving = [(i, slope) for i, slope in enumerate(inner) if not is_zero(slope)]
        if form.kind == SUM or not moving:
            return plus(*inner)
        if form.kind == PRODUCT:
            return plus(*(times(slope, *form.args[:i], *form.args[i + 1 :]) for i, slope in moving))
        (u,), rule = form.args, form.function.derivative
        if form.kind == POWER and form.data.is_integer():
            return times(inner[0], raised(u, form.data - 1), form.data)
        return times(inner[0], applied(rule.row, u), raised(u, rule.exponent), rule.multiple)

    return lambda form: form.fold(step, known)


def derivative(form: Form, unknown: Form) -> Form:
    """Return the derivative by one leaf."""
    return differentiation({unknown: leaf(1)})(form)


def variables_in(form: Form, known: dict[Form, frozenset[int]] | None = None) -> frozenset[int]:
    """Return the indices of the leaves that :func:`variable` made."""

    def step(part: Form, args: list[frozenset[int]]) -> frozenset[int]:
        return frozenset([part.data] if part.kind == VARIABLE else ()).union(*args)

    return form.fold(step, known)


def exact_value(
    form: Form,
    known: dict[Form, Number],
    logarithm: Callable[[Form, Number], Number] | None = None,
) -> Number:
    """Evaluate a form, given its leaves in ``known``, to which all its parts are added.

    ``logarithm(base, value)`` chooses the branch of each root and logarithm; by default it is the
    principal one.
    """

    def step(part: Form, args: list[Number]) -> Number:
        if part.kind == NUMBER:
            return part.data
        if part.kind in (SUM, PRODUCT):
            return Number.sum(args) if part.kind == SUM else Number.prod(args)
        if logarithm and (of_logarithm := part.function.of_logarithm):
            return of_logarithm(logarithm(part.args[0], args[0]))
        return part.function.at(args[0])

    return form.fold(step, known)
