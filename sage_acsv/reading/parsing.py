"""Recording a symbolic expression, an element of a ring or a number in a ``UnexpandedSums``."""

from __future__ import annotations

import operator
from typing import Any, Callable, Union

from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field import FunctionField
from sage.structure.element import parent
from sage.structure.factorization import Factorization
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_acsv.errors import UnsupportedInputError
from sage_acsv.reading.foreign import is_sympy, plain_number, sympy_expression
from sage_acsv.reading.numbers import brief, is_number, not_over_q, read_rational
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.unexpanded_sums import Product, UnexpandedSums
from sage_acsv.reading.variables import POLYNOMIAL_RINGS, is_rational_function_field

_RINGS = (FractionField_generic, FunctionField, *POLYNOMIAL_RINGS)
# Gives the value of a leaf, or the entries for the stack that stand for an inner node.
Visitor = Callable[[Any, UnexpandedSums], Union[Product, list[Any]]]


def parse(value: Any, formula: UnexpandedSums) -> Product:
    """Record a rational function over Q, and check it against the limits."""
    product = _parse_any(value, formula)
    formula.check(product)
    return product


def _parse_any(value: Any, formula: UnexpandedSums) -> Product:
    value = plain_number(value)
    if isinstance(value, Expression):
        return _parse_tree(SR(value), _visit_symbolic, formula)
    if is_sympy(value):
        return _parse_tree(sympy_expression(value), _visit_sympy, formula)
    if isinstance(value, Factorization):
        powers = [formula.power(_parse_any(f, formula), int(m)) for f, m in value]
        return formula.multiply((_parse_any(value.unit(), formula), *powers))
    if is_number(value) or isinstance(parent(value), _RINGS):
        return _parse_element(value, formula)
    if isinstance(value, str):
        raise TypeError(
            f"expected an expression, not the string {brief(repr(value))}: declare the variables "
            "with var() and leave out the quotes, or convert the string with SR()"
        )
    raise TypeError(
        "expected a rational function over Q (a symbolic expression, a polynomial or a "
        f"quotient of polynomials), not {brief(value)} of type {type(value).__name__}; the "
        "function is the first argument, and is given by a formula"
    )


def _parse_element(element: Any, formula: UnexpandedSums) -> Product:
    ring = parent(element)
    if isinstance(ring, FunctionField) and not is_rational_function_field(ring):
        raise ValueError(f"the input is not a rational function: it lies in the {brief(ring)}")
    if isinstance(ring, (FractionField_generic, FunctionField)):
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


def _parse_tree(expression: Any, visit: Visitor, formula: UnexpandedSums) -> Product:
    """Walk the tree with a stack of its own, as Horner forms nest deeper than Python recurses."""
    done: list[Product] = []
    # An entry is a node to visit, or an operation with its exponent or number of operands.
    pending: list[Any] = [expression]
    while pending:
        node = pending.pop()
        if isinstance(node, tuple):
            _apply(node[0], node[1], done, formula)
        elif isinstance(found := visit(node, formula), Product):
            done.append(found)
        else:
            pending += found
    return done[0]


def _visit_symbolic(node: Any, formula: UnexpandedSums) -> Product | list[Any]:
    operation = node.operator()
    if operation is None:
        return _parse_leaf(node, formula)
    if operation is operator.pow:
        base, exponent = node.operands()
        return [(operation, _integer_exponent(node, exponent)), base]
    if operation is add_vararg or operation is mul_vararg:
        check_limit("number of terms", node.number_of_operands())
        return [(operation, node.number_of_operands()), *node.operands()]
    raise _not_rational(node)


def _visit_sympy(node: Any, formula: UnexpandedSums) -> Product | list[Any]:
    if node.is_Symbol:
        return formula.variable(str(node))
    if node.is_Rational or node.is_Float:
        return formula.constant(read_rational(plain_number(node)))
    if node.is_Pow and (node.exp.is_Rational or node.exp.is_Float):
        exponent = read_rational(plain_number(node.exp))
        if exponent.denominator() == 1:
            return [(operator.pow, int(exponent)), node.base]
    if node.is_Add or node.is_Mul:
        check_limit("number of terms", len(node.args))
        return [(add_vararg if node.is_Add else mul_vararg, len(node.args)), *node.args]
    if node.is_Relational:
        raise ValueError(f"expected an expression, not the relation {brief(node)}")
    if not node.free_symbols:
        raise not_over_q(node)
    raise UnsupportedInputError(f"the input is not a rational function: it contains {brief(node)}")


def _apply(operation: Any, argument: int, done: list[Product], formula: UnexpandedSums) -> None:
    """Replace the operands on top of the stack ``done`` by the result of an operation."""
    if operation is operator.pow:
        done[-1] = formula.power(done[-1], argument)
    else:
        combine = formula.add if operation is add_vararg else formula.multiply
        done[-argument:] = [combine(done[-argument:])]


def _parse_leaf(leaf: Any, formula: UnexpandedSums) -> Product:
    if leaf.is_symbol():
        return formula.variable(str(leaf))
    if leaf.is_numeric():
        return formula.constant(read_rational(plain_number(leaf.pyobject())))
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
    return UnsupportedInputError(f"the input is not a rational function: it contains {brief(node)}")
