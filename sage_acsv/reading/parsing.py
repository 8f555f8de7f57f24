"""Recording a symbolic expression, an element of a ring or a number in an ``UnexpandedSums``."""

from __future__ import annotations

from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.function_field import FunctionField
from sage.structure.element import parent
from sage.structure.factorization import Factorization
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_acsv._types import UserInput
from sage_acsv.errors import UnsupportedInputError
from sage_acsv.reading.foreign import is_sympy, plain_number, sympy_expression
from sage_acsv.reading.numbers import brief, is_number, not_over_q, read_rational
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.trees import (
    ADD,
    MULTIPLY,
    RAISE,
    branches,
    has_variables,
    is_tree,
    unwrapped,
)
from sage_acsv.reading.unexpanded_sums import Product, UnexpandedSums
from sage_acsv.reading.variables import POLYNOMIAL_RINGS, is_rational_function_field, is_variable

_RINGS = (FractionField_generic, FunctionField, *POLYNOMIAL_RINGS)


def parse(value: UserInput, formula: UnexpandedSums) -> Product:
    """Record a rational function over Q, and check it against the limits."""
    product = _parse_any(value, formula)
    formula.check(product)
    return product


def _parse_any(value: UserInput, formula: UnexpandedSums) -> Product:
    value = plain_number(value)
    if isinstance(value, Expression):
        return _parse_tree(SR(value), formula)
    if is_sympy(value):
        return _parse_tree(sympy_expression(value), formula)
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


def _parse_element(element: UserInput, formula: UnexpandedSums) -> Product:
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


def _parse_tree(tree: UserInput, formula: UnexpandedSums) -> Product:
    """Walk the tree with a stack of its own, as Horner forms nest deeper than Python recurses."""
    done: list[Product] = []
    # An entry is a node to visit, or an operation with its exponent or number of operands.
    pending = [tree]
    while pending:
        if isinstance(node := pending.pop(), tuple):
            operation, count = node
            if operation == RAISE:
                done[-1] = formula.power(done[-1], count)
            else:
                combine = formula.add if operation == ADD else formula.multiply
                done[-count:] = [combine(done[-count:])]
            continue
        operation, operands = branches(node)
        if operation in (ADD, MULTIPLY):
            check_limit("number of terms", len(operands))
            pending += (operation, len(operands)), *operands
        elif operation == RAISE and (exponent := _integer(operands[1])) is not None:
            pending += (operation, exponent), operands[0]
        elif is_variable(node):
            done.append(formula.variable(str(node)))
        elif is_tree(number := unwrapped(node)):
            raise _not_rational(node)
        else:
            done.append(formula.constant(read_rational(number)))
    return done[0]


def _integer(tree: UserInput) -> int | None:
    if is_number(value := unwrapped(tree)) and (value := read_rational(value)).is_integer():
        return int(value)
    return None


def _not_rational(node: UserInput) -> ValueError:
    if node.is_Relational if is_sympy(node) else node.is_relational():
        return ValueError(f"expected an expression, not the relation {brief(node)}")
    if not has_variables(node):
        return not_over_q(node)
    return UnsupportedInputError(f"the input is not a rational function: it contains {brief(node)}")
