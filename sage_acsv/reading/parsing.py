"""Recording a symbolic expression, an element of a ring or a number in a ``Formula``."""

from __future__ import annotations

import operator
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.structure.element import parent
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_acsv.reading.formula import Formula, Product
from sage_acsv.reading.numbers import brief, is_number, not_over_q, read_rational
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.variables import POLYNOMIAL_RINGS


def parse(value: Any, formula: Formula) -> Product:
    """Record a rational function over Q, and check it against the limits."""
    if isinstance(value, Expression):
        product = _parse_expression(SR(value), formula)
    elif is_number(value) or isinstance(parent(value), (FractionField_generic, *POLYNOMIAL_RINGS)):
        product = _parse_element(value, formula)
    elif isinstance(value, str):
        raise TypeError(
            f"expected an expression, not the string {brief(repr(value))}: declare the variables "
            "with var() and leave out the quotes, or convert the string with SR()"
        )
    else:
        raise TypeError(
            "expected a rational function over Q (a symbolic expression, a polynomial or a "
            f"quotient of polynomials), not {brief(value)} of type {type(value).__name__}"
        )
    formula.check(product)
    return product


def _parse_element(element: Any, formula: Formula) -> Product:
    ring = parent(element)
    if isinstance(ring, FractionField_generic):
        numerator = _parse_element(element.numerator(), formula)
        denominator = _parse_element(element.denominator(), formula)
        return formula.multiply((numerator, formula.power(denominator, -1)))
    if not isinstance(ring, POLYNOMIAL_RINGS):
        if not is_number(element):
            raise not_over_q(f"an element of {ring}")
        return formula.constant(read_rational(element))
    check_limit("number of terms", element.number_of_terms())
    names, terms = ring.variable_names(), []
    for key, coefficient in element.dict().items():
        exponents = key if hasattr(key, "__len__") else (key,)
        powers = [formula.power(formula.variable(x), int(e)) for x, e in zip(names, exponents) if e]
        terms.append(formula.multiply((_parse_element(coefficient, formula), *powers)))
    return formula.add(terms)


def _parse_expression(expression: Any, formula: Formula) -> Product:
    """Walk the tree with a stack of its own, as Horner forms nest deeper than Python recurses."""
    done: list[Product] = []
    # An entry is a node to visit, or an operation with its exponent or number of operands.
    pending: list[Any] = [expression]
    while pending:
        node = pending.pop()
        if isinstance(node, tuple):
            _apply(node[0], node[1], done, formula)
            continue
        operation = node.operator()
        if operation is None:
            done.append(_parse_leaf(node, formula))
        elif operation is operator.pow:
            base, exponent = node.operands()
            pending += [(operation, _integer_exponent(node, exponent)), base]
        elif operation is add_vararg or operation is mul_vararg:
            check_limit("number of terms", node.number_of_operands())
            operands = node.operands()
            pending += [(operation, len(operands)), *operands]
        else:
            raise _not_rational(node)
    return done[0]


def _apply(operation: Any, argument: int, done: list[Product], formula: Formula) -> None:
    """Replace the operands on top of the stack ``done`` by the result of an operation."""
    if operation is operator.pow:
        done[-1] = formula.power(done[-1], argument)
    else:
        combine = formula.add if operation is add_vararg else formula.multiply
        done[-argument:] = [combine(done[-argument:])]


def _parse_leaf(leaf: Any, formula: Formula) -> Product:
    if leaf.is_symbol():
        return formula.variable(str(leaf))
    if leaf.is_numeric():
        return formula.constant(read_rational(leaf.pyobject()))
    raise not_over_q(leaf)


def _integer_exponent(power: Any, exponent: Any) -> int:
    if exponent.is_numeric() and is_number(exponent.pyobject()):
        value = read_rational(exponent.pyobject())
        if value.denominator() == 1:
            return int(value)
    raise _not_rational(power)


def _not_rational(node: Any) -> ValueError:
    if node.is_relational():
        return ValueError(f"expected an expression, not the relation {brief(node)}")
    if not node.variables():
        return not_over_q(node)
    return ValueError(f"the input is not a rational function: it contains {brief(node)}")
