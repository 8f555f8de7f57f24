"""Numbers as plain data, for storing.

EXAMPLES::

    sage: from sage_acsv.algebra.numbers.packing import Number, pack, unpack
    sage: (root,) = unpack(pack([Number.of(2).root(2)]))
    sage: (root * root).equals(2)
    True
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.integer_ring import ZZ
from sage.rings.rational import make_rational
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, Stored, Univariate
from sage_acsv.algebra.numbers.analytic import Analytic
from sage_acsv.algebra.numbers.balls import ball_field, precisions
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import (
    ALGEBRAIC_KINDS,
    ELEMENT,
    POLYGAMMA,
    RATIONAL,
    SOLUTION,
    SUM,
    UNITY,
    Node,
)
from sage_acsv.algebra.numbers.roots import UNIVARIATE, Root
from sage_acsv.algebra.numbers.solutions import Solution

_HUGE = 10**5  # bits


def pack_rational(value: Rational) -> tuple[int, int]:
    """Write a rational as a pair of Python integers, which ``QQ`` reads back."""
    return int(QQ(value).numerator()), int(QQ(value).denominator())


def _unpack_rational(above: int, below: int) -> Rational:
    """Read a pair that was written in lowest terms; a huge one is spared the common divisor."""
    if min(above.bit_length(), below.bit_length()) < _HUGE:
        return QQ((above, below))
    return make_rational(f"{ZZ(above).str(32)}/{ZZ(below).str(32)}")


def _pack_polynomial(polynomial: Univariate) -> tuple[list[int], int]:
    return [int(c) for c in polynomial.numerator()], int(polynomial.denominator())


def _pack_ball(ball: Ball) -> list[Stored]:
    parts = (ball.real(), ball.imag())
    return [[pack_rational(x.exact_rational()) for x in (p.mid(), p.rad())] for p in parts]


def _unpack_balls(balls: Sequence[Stored]) -> list[Ball]:
    bits = max(abs(centre[0]).bit_length() for box in balls for centre, _ in box)
    field = ball_field(next(p for p in precisions() if p >= bits))
    return [
        field(*(field.base_ring()(QQ(centre)).add_error(QQ(radius)) for centre, radius in box))
        for box in balls
    ]


def pack(numbers: Sequence[Node]) -> dict[str, Stored]:
    """Write numbers as lists of strings and Python integers, keeping what they share.

    Stored results hold this format, so :func:`unpack` must keep reading it.
    """
    roots: dict[Root, int] = {}
    solutions: dict[Solution, int] = {}
    index: dict[Node, int] = {}
    nodes: list[Stored] = []
    for node in Node(SUM, tuple(numbers)).nodes()[:-1]:
        data = node.data
        if node.kind == ELEMENT:
            data = roots.setdefault(data[0], len(roots)), _pack_polynomial(data[1])
        elif node.kind in (RATIONAL, UNITY):
            data = pack_rational(data)
        elif node.kind == SOLUTION:
            data = solutions.setdefault(data[0], len(solutions)), int(data[1])
        elif node.kind == POLYGAMMA:
            data = data[0], pack_rational(data[1])
        index[node] = len(nodes)
        nodes.append((node.kind, [index[a] for a in node.args], data))
    packed = {
        "roots": [(_pack_polynomial(root.polynomial), _pack_ball(root.box)) for root in roots],
        "conjugates": [roots.get(root.conjugate()) for root in roots],
        "nodes": nodes,
        "numbers": [index[number] for number in numbers],
    }
    if solutions:
        packed["solutions"] = [
            (
                pack(s.equations),
                [_pack_ball(x) for x in s.box],
                s.mirror and solutions.get(s.mirror),
            )
            for s in solutions
        ]
        packed["in_reach"] = [s.in_reach for s in solutions]
    return packed


def unpack(packed: dict[str, Stored]) -> list[Number]:
    """Read back what :func:`pack` wrote."""
    roots: list[Root] = []
    for ((numerators, denominator), box), partner in zip(packed["roots"], packed["conjugates"]):
        if partner is not None and partner < len(roots):
            roots.append(roots[partner].conjugate())
        else:
            roots.append(Root(UNIVARIATE(numerators) / denominator, *_unpack_balls([box])))
    stored_solutions = packed.get("solutions", ())
    solutions = [Solution(unpack(each), _unpack_balls(box)) for each, box, _ in stored_solutions]
    for solution, (_, _, partner) in zip(solutions, stored_solutions):
        solution.mirror = None if partner is None else solutions[partner]
    for solution, in_reach in zip(solutions, packed.get("in_reach", ())):
        solution.in_reach = in_reach
    nodes: list[Number] = []
    for kind, places, stored in packed["nodes"]:
        data = _unpack_rational(*stored) if kind in (RATIONAL, UNITY) else stored
        if kind == ELEMENT:
            data = roots[stored[0]], UNIVARIATE(stored[1][0]) / stored[1][1]
        elif kind == SOLUTION:
            data = solutions[stored[0]], stored[1]
        elif kind == POLYGAMMA:
            data = stored[0], QQ(stored[1])
        args = tuple(nodes[place] for place in places)
        is_algebraic = kind in ALGEBRAIC_KINDS and all(arg.algebraic for arg in args)
        nodes.append((Number if is_algebraic else Analytic)(kind, args, data))
    return [nodes[i] for i in packed["numbers"]]
