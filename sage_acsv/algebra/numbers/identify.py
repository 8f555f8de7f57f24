"""The algebra behind an equality that balls cannot refute.

Three exact methods, the cheapest that applies: arithmetic modulo one polynomial, Liouville's
lower bound for a non-zero algebraic number, and minimal polynomials.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import reduce
from math import prod
from typing import Any

from sage.arith.functions import lcm
from sage.arith.misc import euler_phi
from sage.rings.polynomial.cyclotomic import cyclotomic_coeffs
from sage.rings.rational_field import QQ

from sage_acsv._types import Univariate
from sage_acsv.algebra.numbers.balls import last_left, precisions, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.effort import (
    characteristic_cost,
    composition_cost,
    enclosure_cost,
    inverse_cost,
    product_cost,
    spend,
)
from sage_acsv.algebra.numbers.graph import (
    ELEMENT,
    INVERSE,
    PRODUCT,
    RADICAL,
    RATIONAL,
    REAL,
    SUM,
    UNITY,
    Node,
)
from sage_acsv.algebra.numbers.roots import (
    UNIVARIATE,
    are_one_root,
    from_pari,
    inverse_modulo,
    monic_factors,
)
from sage_acsv.runtime import tick

# Past this many bits, minimal polynomials tend to be cheaper than Liouville's bound.
_LIOUVILLE_LIMIT = 1 << 17
_FACTORED_LIMIT = 256
_HIGHEST_POWER = 12
_MIXED = "mixed"
# Stands for the degree of a number that need not be algebraic; it is past every limit.
_NO_DEGREE = 10**18


def _rational(value: int) -> Node:
    return Node(RATIONAL, data=QQ(value))


def only_root(number: Node) -> Any:
    """Return the root of a number that lies in one field, or None if that field is ``QQ``."""
    return number.fold("root", _only_root)


def _only_root(node: Node, roots: list[object]) -> object:
    if node.kind in (UNITY, RADICAL) or not node.algebraic:
        return _MIXED
    found = {node.data[0]} if node.kind == ELEMENT else set(roots) - {None}
    return _MIXED if len(found) > 1 else next(iter(found), None)


def in_one_field(number: Node) -> bool:
    """Whether the number is a rational expression in a single root."""
    return number.fold("root", _only_root) != _MIXED


def as_polynomial(number: Node) -> Univariate:
    """Write a number that lies in one field as a reduced polynomial in its root."""
    root = only_root(number)
    modulus = UNIVARIATE.gen() if root is None else root.polynomial

    def step(node: Node, args: list[Univariate]) -> Univariate:
        tick()
        if node.kind in (RATIONAL, ELEMENT):
            return node.data[1] if node.kind == ELEMENT else UNIVARIATE(node.data)
        spend(inverse_cost if node.kind == INVERSE else product_cost, modulus, *args)
        if node.kind == PRODUCT:
            return args[0] * args[1] % modulus
        return inverse_modulo(args[0], modulus) if node.kind == INVERSE else sum(args)

    return number.fold("polynomial", step)


def degree_bound(number: Node) -> int:
    """Bound the degree over ``QQ`` by that of a tower of fields that holds the whole graph."""
    if not number.algebraic:
        return _NO_DEGREE
    nodes = number.nodes()
    roots = {node.data[0] for node in nodes if node.kind == ELEMENT}
    order = lcm([node.data.denominator() for node in nodes if node.kind == UNITY])
    radicals = prod(node.data for node in nodes if node.kind == RADICAL)
    return int(prod(root.degree for root in roots) * radicals * euler_phi(order))


def _length(polynomial: Univariate) -> int:
    """Bits of the sum of the coefficients' sizes, once they are integers."""
    return int(((1 + sum(map(abs, polynomial))) * polynomial.denominator()).numerator().nbits())


def _height(node: Node, args: list[int]) -> int:
    """Bound the logarithmic Weil height, in bits."""
    if node.kind == RATIONAL:
        return int(node.data.height().nbits())
    if node.kind == ELEMENT:  # the Mahler measure is at most the length
        return _length(node.data[1]) + _length(node.data[0].polynomial)
    if node.kind == RADICAL:
        return int(args[0] // node.data) + 1
    return sum(args) + (len(args).bit_length() if node.kind == SUM else 0)


def size_bound(number: Node) -> int:
    """Bound the degree times the height, in bits: about the size of the minimal polynomial."""
    return degree_bound(number) * int(number.fold("height", _height))


def is_decidable(number: Node) -> bool:
    """Whether :func:`sum_vanishes` would end soon, even for a zero."""
    return size_bound(number) <= _LIOUVILLE_LIMIT or factoring_degree(number) <= _FACTORED_LIMIT


def sum_vanishes(number: Node) -> bool:
    """Decide exactly whether a sum is zero."""
    if in_one_field(number):
        return not as_polynomial(number)
    # Liouville: a non-zero number of degree D and height h is at least 2^(-D h) in size.
    gap = size_bound(number)
    if gap <= _LIOUVILLE_LIMIT:
        for precision in precisions():
            spend(enclosure_cost, number, precision)
            ball = number.ball(precision)
            if surely_nonzero(ball) or surely_less(abs(ball) << gap, 1):
                return not surely_nonzero(ball)
    a, b = Node(SUM, number.args[:-1]), Node(PRODUCT, (number.args[-1], _rational(-1)))
    polynomial = minimal_polynomial(a)
    return polynomial == minimal_polynomial(b) and are_one_root(polynomial, a.ball, b.ball)


def minimal_polynomial(number: Node) -> Univariate:
    """Return the monic minimal polynomial over ``QQ``.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.identify import minimal_polynomial
        sage: from sage_acsv.algebra.numbers.exact import Number
        sage: minimal_polynomial(Number.of(2).root(2) + Number.of(3).root(2))
        u^4 - 10*u^2 + 1
    """
    return number.fold("minpoly", _minimal_polynomial, leaf=lambda n: bool(_power_in_field(n)))


def factoring_degree(number: Node) -> int:
    """Bound the degree of the polynomials that :func:`minimal_polynomial` would factor."""

    def step(node: Node, args: list[int]) -> int:
        if node.kind not in (SUM, PRODUCT) or not args:
            return max([degree_bound(node), *args])
        degree, (running, *rest) = degree_bound(node), map(degree_bound, node.args)
        for each in rest:  # a composed sum or product, cut down by factoring
            args, running = [*args, running * each], min(degree, running * each)
        return max(args)

    return int(number.fold("factoring", step, leaf=lambda n: bool(_power_in_field(n))))


def _power_in_field(number: Node) -> tuple[int, Node] | None:
    """Return k and the k-th power, for a product of radicals whose radicands share one field."""

    def step(node: Node, args: list[Any]) -> tuple[int, Node] | None:
        if in_one_field(node):
            return 1, node
        if node.kind == UNITY:
            return int(node.data.denominator()), _rational(1)
        if node.kind == SUM or None in args:
            return None
        order, power = args[0]
        if node.kind == PRODUCT:
            common = int(lcm(order, args[1][0]))
            if common > _HIGHEST_POWER:
                return None
            factors = [each for k, each in args for _ in range(common // k)]
            order, power = common, reduce(lambda a, b: Node(PRODUCT, (a, b)), factors)
        elif node.kind == INVERSE:
            power = Node(INVERSE, (power,))
        elif node.kind == RADICAL:
            order *= node.data
        return (order, power) if in_one_field(power) and order <= _HIGHEST_POWER else None

    return number.fold("power", step, leaf=in_one_field)


def _minimal_polynomial(node: Node, args: list[Univariate]) -> Univariate:
    tick()
    u = UNIVARIATE.gen()
    if in_one_field(node):
        root, value = only_root(node), as_polynomial(node)
        if value.degree() <= 0:
            return u - value
        if value.degree() == 1:  # a generator, whose polynomial is only moved
            return root.polynomial((u - value[0]) / value[1]).monic()
        spend(characteristic_cost, root.polynomial, value)
        power = from_pari(value.__pari__().Mod(root.polynomial).charpoly())
        return (power // power.gcd(power.derivative())).monic()
    if node.kind != UNITY and (found := _power_in_field(node)):
        return _of_radical(_minimal_polynomial(found[1], []), found[0], node)
    if node.kind == UNITY:
        spend(node.data.denominator)
        return UNIVARIATE(cyclotomic_coeffs(node.data.denominator(), sparse=False))
    if node.kind == REAL:
        return args[0]
    if node.kind == INVERSE:
        return args[0].reverse().monic()
    if node.kind == RADICAL:
        return _of_radical(args[0], node.data, node)
    if node.kind == PRODUCT:
        return u if u in args else _composed(args[0], args[1], operator.mul, node)
    polynomial = args[0]
    for count, summand in enumerate(args[1:], 2):
        polynomial = _composed(polynomial, summand, operator.add, Node(SUM, node.args[:count]))
    return polynomial


def _of_radical(polynomial: Univariate, order: int, number: Node) -> Univariate:
    """The minimal polynomial of a number, from that of its power of that order."""
    spend(lambda: order**3 // 300)  # before a polynomial of that degree is built
    power = UNIVARIATE.gen() ** order
    spend(composition_cost, polynomial, power)
    return _factor_at(polynomial(power), number)


def _composed(
    first: Univariate, second: Univariate, operation: Callable[..., Univariate], number: Node
) -> Univariate:
    """The minimal polynomial of a sum or a product, from those of its two arguments."""
    spend(composition_cost, first, second)
    return _factor_at(first.composed_op(second, operation), number)


def _factor_at(polynomial: Univariate, number: Node) -> Univariate:
    """The irreducible factor that vanishes at a root of the polynomial."""
    factors = monic_factors(UNIVARIATE(polynomial))
    return last_left(factors, lambda f, precision: surely_nonzero(f(number.ball(precision))))
