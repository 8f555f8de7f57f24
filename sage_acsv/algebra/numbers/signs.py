"""Signs that balls miss because a number is a tower of exponentials, or holds one.

No ball holds ``exp(t)`` unless its precision passes the length of t. An interval, whose ends are
rounded apart, still shows that it exceeds the largest floating-point number.
"""

from __future__ import annotations

from typing import Any

from sage.rings.real_mpfi import RealIntervalField

from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, is_finite, surely_nonzero
from sage_acsv.algebra.numbers.graph import Node

RealInterval = Any

_INTERVALS = RealIntervalField(BALL_LIMIT)
_LINE = _INTERVALS("-inf", "+inf")


def _interval(node: Node, args: list[RealInterval]) -> RealInterval:
    """Enclose the real part of a node; the ends may be infinite."""
    ball = node.ball(BALL_LIMIT)
    if node.kind in (graph.SUM, graph.REAL) and args:
        found = _INTERVALS.sum(args)
    elif not (args and node.real):
        found = _LINE
    elif node.kind == graph.PRODUCT:
        found = args[0] * args[1]
    elif node.kind == graph.INVERSE and not args[0].contains_zero():
        found = ~args[0]
    elif node.kind == graph.EXP or (node.kind == graph.LOG and args[0].lower() > 0):
        found = getattr(args[0], node.kind)()
    else:
        found = _INTERVALS(-1, 1) if node.kind in (graph.SIN, graph.COS) else _LINE
    found = _LINE if found.is_NaN() else found
    return found.intersection(_INTERVALS(ball.real())) if is_finite(ball) else found


def _sign(node: Node, args: list[int]) -> int:
    real_part = node.fold("interval", _interval, leaf=lambda each: each.algebraic)
    if not real_part.contains_zero():
        return 1 if real_part.lower() > 0 else -1
    if node.kind in (graph.SUM, graph.REAL) and args:
        return args[0] if len(set(args)) == 1 else 0
    if not (args and node.real):
        return 0
    if node.kind == graph.PRODUCT:
        return args[0] * args[1]
    return args[0] if node.kind == graph.INVERSE else int(node.kind == graph.EXP)


def evident_sign(number: Node) -> int:
    """Return the sign of the real part, by intervals and the rule of signs; 0 is no proof.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.analytic import exp
        sage: from sage_acsv.algebra.numbers.exact import Number
        sage: from sage_acsv.algebra.numbers.signs import evident_sign
        sage: tower = exp(exp(exp(exp(Number.of(9)))))
        sage: tower.ball().is_real() and tower.ball().real().is_finite()
        False
        sage: evident_sign(tower - 1), evident_sign(-exp(-tower))
        (1, -1)
    """
    return int(number.fold("sign", _sign, leaf=lambda node: node.algebraic))


def is_evidently_nonzero(number: Node) -> bool:
    """Whether a ball, a sign or a theorem on its factors shows that; False is no proof."""

    def step(node: Node, args: list[bool]) -> bool:
        if node.kind in (graph.EXP, graph.INVERSE) or surely_nonzero(node.ball(BALL_LIMIT)):
            return True
        is_product = node.kind in (graph.PRODUCT, graph.REAL) and bool(args)
        return (is_product and all(args)) or evident_sign(node) != 0

    return bool(number.fold("nonzero", step, leaf=lambda node: node.algebraic))
