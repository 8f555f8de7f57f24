"""The values of a periodic sum ``sum(c * exp(2 pi i t m))``, exactly and without a double loop.

Each constant c is written as a sum of rationals times roots of unity times monomials in *atoms*,
which are the parts of its graph that are left unopened. If the Galois group of the roots of unity
permutes the summands of one monomial, their sum is rational for every m. It then equals its mean
over that group, which one summand of each orbit determines.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from math import gcd, lcm

from sage.arith.misc import euler_phi, moebius
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing
from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Univariate
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import ELEMENT, INVERSE, PRODUCT, RATIONAL, REAL, SUM, UNITY
from sage_acsv.algebra.numbers.identify import as_polynomial, in_one_field, only_root
from sage_acsv.algebra.numbers.roots import UNIVARIATE, Root
from sage_acsv.algebra.numbers.turns import polar_root
from sage_acsv.runtime import tick

# Sums without that symmetry are added term by term, up to this many terms in all classes.
_MOST_PRODUCTS = 2000
# A real sum with more nodes than this is one atom, since it holds no root of unity to find.
_LARGEST_SUM = 400
_LARGEST_PRODUCT = 64
_ZERO, _HALF = QQ(0), QQ(1) / 2

Monomial = frozenset[tuple[Number, int]]
# The rational factor of each monomial times exp(2 pi i turns), with turns in [0, 1/2).
Combination = dict[tuple[Monomial, Rational], Rational]
Wave = tuple[Rational, Number]  # the pair (t, c)
_ONE: Monomial = frozenset()


def _collected(summands: Iterable[tuple[Monomial, Rational, Rational]]) -> Combination:
    total: Combination = {}
    for monomial, turns, value in summands:
        halves = (2 * turns).floor()
        key = monomial, turns - halves * _HALF
        total[key] = total.get(key, 0) + (-value if halves % 2 else value)
    return {key: value for key, value in total.items() if value}


def _power(atom: Number, exponent: int) -> Monomial:
    return frozenset({(atom, exponent)}) if exponent else _ONE


def _times(first: Monomial, second: Monomial) -> Monomial:
    exponents = Counter(dict(first))
    exponents.update(dict(second))
    return frozenset(pair for pair in exponents.items() if pair[1])


class _InAtoms:
    """Writes numbers as combinations of monomials, in atoms that they share."""

    def __init__(self) -> None:
        self.known: dict[Number, Combination] = {}
        self.atoms: dict[Hashable, Number] = {}
        self.polar = cache(polar_root)
        self.radical = cache(lambda value, order: Number.of(value).root(order))
        self.generator = cache(lambda root: Number.element(root, UNIVARIATE.gen()))

    def __call__(self, number: Number) -> Combination:
        tick()
        for node in number.nodes(self._is_leaf):
            if node not in self.known:
                self.known[node] = self._open(node)
        return self.known[number]

    def _is_leaf(self, node: Number) -> bool:
        is_sum = node.real and not node.algebraic and node.kind in (SUM, REAL)
        if is_sum and node not in self.known and len(node.outline()) > _LARGEST_SUM:
            self.known[node] = {(_power(node, 1), _ZERO): QQ(1)}
        return node in self.known or self._is_polar(node)

    def _is_polar(self, node: Number) -> bool:
        root = only_root(node) if in_one_field(node) else None
        return root is not None and self.polar(root) is not None

    def _polynomial(self, root: Root, polynomial: Univariate) -> Combination:
        terms = polynomial.dict().items()
        if (polar := self.polar(root)) is None:
            return _collected((_power(self.generator(root), i), _ZERO, c) for i, c in terms)
        size, order, turns = polar
        atom = self.radical(size, order)
        return _collected(
            (_power(atom, i % order), turns * i, c * size ** (i // order)) for i, c in terms
        )

    def _open(self, node: Number) -> Combination:
        if node.kind == RATIONAL:
            return _collected([(_ONE, _ZERO, node.data)])
        if node.kind == UNITY:
            return _collected([(_ONE, node.data, QQ(1))])
        if node.kind == ELEMENT or self._is_polar(node):
            return self._polynomial(only_root(node), as_polynomial(node))
        args = [self.known[arg] for arg in node.args]
        if node.kind in (SUM, REAL):
            return _collected((*key, value) for arg in args for key, value in arg.items())
        if node.kind == INVERSE and len(args[0]) == 1:
            (((monomial, turns), value),) = args[0].items()
            return _collected([(frozenset((a, -e) for a, e in monomial), -turns, ~value)])
        sizes = sorted(map(len, args))
        if node.kind == PRODUCT and (sizes[0] <= 1 or sizes[0] * sizes[1] <= _LARGEST_PRODUCT):
            return _collected(
                (_times(a, b), s + t, p * q)
                for (a, s), p in args[0].items()
                for (b, t), q in args[1].items()
            )
        key = node.kind, node.data, tuple(frozenset(arg.items()) for arg in args)
        return {(_power(self.atoms.setdefault(key, node), 1), _ZERO): QQ(1)}


def _rational_values(
    summands: dict[tuple[Rational, Rational], Rational], period: int
) -> list[Rational] | None:
    """Sum ``q * exp(2 pi i (t m + s))`` over ``{(t, s): q}`` for each m, if symmetry allows."""
    order = lcm(2, period, *(int(s.denominator()) for _, s in summands))
    table = {(int(t * order) % order, int(s * order)): q for (t, s), q in summands.items()}
    for unit in map(int, IntegerModRing(order).unit_gens()):
        for (t, s), q in table.items():
            flips, image = divmod(s * unit, order // 2)
            if table.get((t * unit % order, image)) != (-q if flips % 2 else q):
                return None
    mean = cache(lambda common: QQ(moebius(order // common)) / euler_phi(order // common))
    orbits: dict[int, list[tuple[int, Rational]]] = {}
    for (t, s), q in table.items():
        if not t or order % t == 0:  # one frequency of each orbit
            orbits.setdefault(t or order, []).append((s, q))
    values = [_ZERO] * period
    for t, members in orbits.items():
        tick()
        length = order // t
        size = euler_phi(length)
        cycle = [
            size * sum(q * mean(gcd(t * m + s, order)) for s, q in members) for m in range(length)
        ]
        values = [value + cycle[m % length] for m, value in enumerate(values)]
    return values


def _by_symmetry(waves: Sequence[Wave], period: int) -> list[Number] | None:
    in_atoms = _InAtoms()
    summands: dict[Monomial, dict[tuple[Rational, Rational], Rational]] = {}
    for t, constant in waves:
        for (monomial, s), q in in_atoms(constant).items():
            table, key = summands.setdefault(monomial, {}), (t - t.floor(), s)
            table[key] = table.get(key, 0) + q
    columns, products = [], []
    for monomial, table in summands.items():
        if (column := _rational_values(table, period)) is None:
            return None
        columns.append(column)
        products.append(Number.prod(atom**exponent for atom, exponent in monomial))
    number = cache(lambda row: Number.sum(p * q for p, q in zip(products, row)))
    return [number(row) for row in zip(*columns)] if columns else None


def periodic_values(waves: Sequence[Wave]) -> list[Number] | None:
    """Return the sum at m = 0, 1, ... through one period, or None if that would be slow.

    Values that are equal by symmetry are one object.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.fourier import Number, periodic_values
        sage: periodic_values([(1/3, Number.of(1)), (2/3, Number.of(1))])  # 2 cos(2 pi m/3)
        [2, -1, -1]
    """
    period = lcm(*(int(t.denominator()) for t, _ in waves))
    if period > 2 and (values := _by_symmetry(waves, period)) is not None:
        return values
    if period * len(waves) > _MOST_PRODUCTS:
        return None
    return [Number.sum(c * Number.unity(t * m) for t, c in waves) for m in range(period)]
