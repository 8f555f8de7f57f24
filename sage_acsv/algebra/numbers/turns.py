"""Arguments that are fractions of a turn, proved by the way in which a number was built.

EXAMPLES::

    sage: from sage_acsv.algebra.numbers.turns import Number, evident_turns
    sage: evident_turns(Number.of(-2).root(3))
    1/6
"""

from __future__ import annotations

from functools import lru_cache
from math import lcm

from sage.arith.misc import divisors
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, Univariate
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import (
    ALGEBRAIC_KINDS,
    ELEMENT,
    RADICAL,
    SUM,
    UNITY,
    turned_off_cut,
)
from sage_acsv.algebra.numbers.roots import UNIVARIATE, Root
from sage_acsv.algebra.numbers.rounding import guess_turns, nearest_integer


@lru_cache(maxsize=256)
def _rational_power(polynomial: Univariate, exponent: int) -> tuple[Rational, int] | None:
    """Return ``(q, k)``, with k least, if that power of the roots is ``+-q^(exponent/k)``."""
    power = UNIVARIATE.gen() ** exponent % polynomial
    if power.degree():
        return None
    size = abs(power[0])
    common = max(d for d in divisors(exponent) if size.is_nth_power(d))
    return size.nth_root(common), int(exponent // common)


def polar_root(root: Root) -> tuple[Rational, int, Rational] | None:
    """Return ``(q, k, turns)`` if the root is proved to be ``q^(1/k) exp(2 pi i turns)``."""
    ball = root.ball(128)
    guess = guess_turns(ball, 16 * root.degree)
    if guess is None:
        return None
    # If some power is rational, all conjugates have one modulus, and their product is rational.
    exponent = lcm(root.degree, int(guess.denominator()))
    modulus = _rational_power(root.polynomial, exponent)
    return None if modulus is None else (*modulus, _nearest_turns(ball, exponent))


def _nearest_turns(ball: Ball, order: int) -> Rational:
    """The argument in (-1/2, 1/2] of an accurate ball, whose power of that order is real."""
    flips, angle = turned_off_cut(ball)
    halves = nearest_integer(angle * order / angle.parent().pi()) + flips * order
    return QQ(halves - 2 * order if halves > order else halves) / (2 * order)


def _real_power(node: Number, args: list[int | None]) -> int | None:
    """An exponent that makes the node real, where the graph shows one."""
    if node.real:
        return 1
    if node.kind == UNITY:
        return int(node.data.denominator())
    if node.kind == ELEMENT:
        polar = polar_root(node.data[0]) if node.data[1].is_term() else None
        return None if polar is None else int(polar[2].denominator())
    orders = [order for order in args if order]
    if None in args or node.kind not in ALGEBRAIC_KINDS or (node.kind == SUM and len(args) > 1):
        return None
    return int(orders[0] * node.data) if node.kind == RADICAL else lcm(*orders)


def evident_turns(number: Number) -> Rational:
    """Return the argument of a non-zero number in turns, or None if its graph does not show it."""
    order = number.fold("real power", _real_power, leaf=lambda node: node.real)
    if order is None:
        return None
    return _nearest_turns(number.enclosure(64 + ZZ(order).nbits()), order)
