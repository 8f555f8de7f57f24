"""Algebraic numbers in their simplest form, and to and from ``QQbar``."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any

from sage.misc.randstate import seed
from sage.rings.number_field.number_field import NumberField
from sage.rings.qqbar import AA, QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_acsv._types import Algebraic, FieldElement, Ring, Univariate
from sage_acsv.algebra.numbers.exact import EAGER_DEGREE, Number
from sage_acsv.algebra.numbers.graph import ELEMENT, INVERSE, PRODUCT, RADICAL, RATIONAL, SUM, UNITY
from sage_acsv.algebra.numbers.identify import (
    as_polynomial,
    degree_bound,
    factoring_degree,
    in_one_field,
    minimal_polynomial,
    only_root,
    size_bound,
)
from sage_acsv.algebra.numbers.roots import UNIVARIATE, Enclosures, Root, enclosures_of

# Up to this degree and size a minimal polynomial is cheap, and makes 4 print as 4.
SIMPLIFIED_DEGREE = 2 * EAGER_DEGREE
_SIMPLIFIED_BITS = 200_000
_FACTORED_DEGREE = 64
# Sage refines its expressions recursively, so deeper graphs would exhaust the stack.
_DEEPEST = 120
_ALL_DIGITS = RealField(64)(1) >> 62


def _root_of(minimal: Univariate, enclose: Enclosures) -> Number:
    if minimal.degree() == 1:
        return Number.of(-minimal[0])
    return Number.element(Root.near(minimal, enclose), UNIVARIATE.gen())


def as_root(number: Number) -> Number:
    """Return the same number as a rational, or as a root of its minimal polynomial."""
    minimal = minimal_polynomial(number)
    is_real = minimal.degree() == 1 or number.is_real()
    return _root_of(minimal, (number.known_real() if is_real else number).ball)


def simplified(number: Number) -> Number:
    """Return the number as a root of its minimal polynomial where that is cheap."""
    if number.kind in (RATIONAL, UNITY):
        return number
    if "simplified" not in number.cache:
        cheap = (
            degree_bound(number) <= SIMPLIFIED_DEGREE
            and size_bound(number) <= _SIMPLIFIED_BITS
            and factoring_degree(number) <= _FACTORED_DEGREE
        )
        number.cache["simplified"] = as_root(number) if cheap else number
    return number.cache["simplified"]


def to_qqbar(number: Number) -> Algebraic:
    """Return the number in ``QQbar``, refined far enough to print all its digits.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.convert import from_algebraic, to_qqbar
        sage: to_qqbar(from_algebraic(sqrt(2)) * from_algebraic(sqrt(8)))
        4
    """
    if number.is_zero():
        return QQbar.zero()
    value = QQbar(simplified(number).fold("qqbar", _qqbar, leaf=_too_deep))
    value.interval_diameter(_ALL_DIGITS)
    return value


def _too_deep(node: Number) -> bool:
    depth = node.fold("depth", lambda node, args: max(args, default=0) + len(args).bit_length())
    return depth > _DEEPEST and in_one_field(node)


def _balanced_sum(values: Sequence[Algebraic]) -> Algebraic:
    half = len(values) // 2
    return _balanced_sum(values[:half]) + _balanced_sum(values[half:]) if half else values[0]


def _evaluate(polynomial: Univariate, value: Algebraic) -> Algebraic:
    """Estrin's scheme, whose depth is logarithmic in the degree."""
    if polynomial == UNIVARIATE.gen():
        return value
    parts = polynomial.list()
    while len(parts) > 1:
        pairs = [parts[i : i + 2] for i in range(0, len(parts), 2)]
        parts = [pair[0] + pair[1] * value if pair[1:] else pair[0] for pair in pairs]
        value = value * value if len(parts) > 1 else None
    return parts[0]


def _qqbar(node: Number, args: list[Algebraic]) -> Algebraic:
    if node.args and not args:  # a deep graph in one field becomes a leaf
        root = only_root(node)
        node = node if root is None else Number.element(root, as_polynomial(node))
    if node.kind == RATIONAL:
        return AA(node.data)
    if node.kind == ELEMENT:
        return _evaluate(node.data[1], node.data[0].qqbar())
    if node.kind == UNITY:
        return QQbar.zeta(node.data.denominator()) ** node.data.numerator()
    if node.kind == SUM:
        return _balanced_sum(args)
    if node.kind == PRODUCT:
        return args[0] * args[1]
    if node.kind == INVERSE:
        return ~args[0]
    return args[0] ** (QQ(1) / node.data) if node.kind == RADICAL else QQbar(args[0]).real()


def from_algebraic(value: Algebraic) -> Number:
    """Convert a rational, or an element of ``AA`` of low degree."""
    return _root_of(UNIVARIATE(AA(value).minpoly().list()), enclosures_of(value))


def common_field(values: Sequence[Algebraic]) -> tuple[Ring, list[FieldElement], Any]:
    """Return a number field for elements of ``AA``, their images in it, and its embedding."""
    with seed(0), warnings.catch_warnings():
        # Sage draws random numbers here, and version 9.5 does so by a deprecated call.
        warnings.filterwarnings("ignore", "non-integer arguments to randrange")
        return number_field_elements_from_algebraics(list(values))


def real_field(generator: Algebraic) -> Ring:
    """Return the field of an irrational element of ``AA``, ordered as the real numbers are."""
    with seed(0):
        return NumberField(UNIVARIATE(generator.minpoly().list()), "w", embedding=AA(generator))
