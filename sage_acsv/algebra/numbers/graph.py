"""The expression graph of a number: how to walk it, and how to enclose its value.

EXAMPLES::

    sage: from sage_acsv.algebra.numbers.graph import PI, PRODUCT, Node
    sage: Node(PRODUCT, (Node(PI),) * 2).ball().overlaps(6 * CBF(2).zeta())
    True
"""

from __future__ import annotations

from typing import Any, Callable, TypeVar

from sage_acsv._types import Ball, RealBall, Ring
from sage_acsv.algebra.numbers.balls import (
    START,
    ball_field,
    is_finite,
    precisions,
    surely_less,
    surely_nonzero,
)
from sage_acsv.algebra.numbers.magnitudes import order_of_magnitude
from sage_acsv.errors import ACSVException, SizeLimitError, UndecidedError

RATIONAL, ELEMENT, UNITY = "rational", "element", "unity"
SUM, PRODUCT, INVERSE, RADICAL, REAL = "sum", "product", "inverse", "radical", "real"
ALGEBRAIC_KINDS = frozenset((RATIONAL, ELEMENT, UNITY, SUM, PRODUCT, INVERSE, RADICAL, REAL))
EXP, LOG, SIN, COS = "exp", "log", "sin", "cos"
PI, POLYGAMMA, SOLUTION, UNKNOWN = "pi", "polygamma", "solution", "unknown"
_KINDS = ALGEBRAIC_KINDS | {EXP, LOG, SIN, COS, PI, POLYGAMMA, SOLUTION, UNKNOWN}

# The most precision that is spent on the first digits of a number that need not be algebraic.
MOST_BITS = 1 << 15

N = TypeVar("N", bound="Node")


class Node:
    """An operation on its ``args``, or a leaf.

    ``data`` is the value of a ``RATIONAL``, the pair (root, polynomial) of an ``ELEMENT``, the
    fraction of a full turn of a root of ``UNITY``, or the order of a principal ``RADICAL``. A
    ``REAL`` node equals its argument, which a theorem says is real.

    Among the leaves that are not ``algebraic``, it is the order and the point of a ``POLYGAMMA``,
    the pair (solution, index) of a coordinate of a ``SOLUTION``, or the index of an ``UNKNOWN``
    and whether that is real. Only an equation has unknowns, and so is not ``constant``. The
    argument of a ``LOG`` is not negative.

    Any other kind is the name of an entire function, and ``data`` is its row in the table of
    elementary functions, which encloses its value and its slope.
    """

    __slots__ = ("_ball", "_bits", "algebraic", "args", "cache", "constant", "data", "kind", "real")

    def __init__(self, kind: str, args: tuple[Node, ...] = (), data: Any = None) -> None:
        self.kind, self.args, self.data = kind, args, data
        real, algebraic, constant = kind != UNITY, kind in ALGEBRAIC_KINDS, kind != UNKNOWN
        for arg in args:
            real, algebraic = real and arg.real, algebraic and arg.algebraic
            constant = constant and arg.constant
        if kind in (ELEMENT, SOLUTION, UNKNOWN):
            real = data[1] if kind == UNKNOWN else data[0].is_real
        self.real: bool = real or kind == REAL
        self.algebraic: bool = algebraic
        self.constant: bool = constant
        self._ball: Ball = None
        self._bits = 0  # the precision of that ball
        self.cache: dict[str, Any] = {}

    @property
    def rational(self) -> bool:
        """Whether it is held as a rational, which is then its ``data``."""
        return self.kind == RATIONAL

    @property
    def is_tabulated(self) -> bool:
        """Whether it is the value of a function that is known only by its row."""
        if self.kind not in _KINDS and getattr(self.data, "name", None) != self.kind:
            raise ArithmeticError(f"no kind of number is called {self.kind!r}")
        return self.kind not in _KINDS

    def nodes(self: N, skip: Callable[[N], bool] = lambda _: False) -> list[N]:
        """List the graph with arguments before their users, not descending where ``skip``."""
        if not self.args:
            return [self]
        order, seen = [], set()
        stack: list[tuple[Any, bool]] = [(self, False)]
        while stack:
            node, expanded = stack.pop()
            if expanded:
                order.append(node)
            elif id(node) not in seen:
                seen.add(id(node))
                stack.append((node, True))
                if not skip(node):
                    stack += [(a, False) for a in node.args]
        return order

    def outline(self: N) -> list[N]:
        """List the graph likewise, with its algebraic parts as leaves."""
        return self.nodes(lambda node: node.algebraic)

    def fold(
        self: N,
        name: str,
        step: Callable[[N, list[Any]], Any],
        leaf: Callable[[N], bool] = lambda _: False,
    ) -> Any:
        """Compute ``step(node, values of its arguments)`` bottom up, cached under ``name``."""
        if name in self.cache:
            return self.cache[name]
        if not self.args:
            self.cache[name] = step(self, [])
            return self.cache[name]
        for node in self.nodes(lambda node: name in node.cache or leaf(node)):
            if name not in node.cache:
                values = [] if leaf(node) else [a.cache[name] for a in node.args]
                node.cache[name] = step(node, values)
        return self.cache[name]

    def ball(self, precision: int = START) -> Ball:
        """Enclose the number, working at that precision; cancellation may cost accuracy."""
        field = ball_field(precision)
        if self._bits == precision:
            return self._ball
        if self._bits < precision:
            for node in self.nodes(lambda node: node._bits >= precision):
                if node._bits < precision:
                    node._ball = enclose(node, [field(a._ball) for a in node.args], field)
                    node._bits = precision
        return field(self._ball)

    def enclosure(self, bits: int) -> Ball:
        """Enclose a non-zero number with at least that relative accuracy.

        That always succeeds for an algebraic number. Any other may be refused.
        """
        for precision in precisions():
            if precision > bits and (ball := self.ball(precision)).accuracy() >= bits:
                break
            if precision >= max(MOST_BITS, 4 * bits) and not self.algebraic:
                raise refusal(self, precision)
        return ball


def is_off_cut(ball: Ball) -> bool:
    """Whether a ball misses the real numbers that are not positive."""
    return surely_less(0, ball.real()) or surely_nonzero(ball.imag())


def turned_off_cut(ball: Ball) -> tuple[int, RealBall]:
    """Return 0 or 1 half turns that keep a narrow ball off the cut, and its argument less those."""
    half_turns = int(surely_less(ball.real().squash(), 0))  # near the imaginary axis either will do
    return half_turns, (-ball if half_turns else ball).arg()


def refusal(number: Node, precision: int) -> ACSVException:
    """Say why a ball of that precision has no digits of the number."""
    for node in number.outline():
        if node.kind in (EXP, SIN, COS):
            argument = node.args[0].ball(precision)
            is_large = is_finite(argument) and surely_nonzero(argument)
            if is_large and surely_less(1, abs(argument) >> precision // 2):
                return SizeLimitError(
                    f"a constant of the expansion holds {node.kind}(t) with |t| about "
                    f"{order_of_magnitude(argument)}, and its digits would take more than the "
                    f"limit of {precision} bits of t",
                    advice="Give the function smaller constants.",
                )
    return UndecidedError(
        f"the terms of a sum in a constant of the expansion cancel to {precision} bits, and no "
        "identity was found that settles what is left"
    )


def enclose(node: Node, args: list[Ball], field: Ring) -> Ball:
    """Enclose the value of a node, given balls for its arguments."""
    if node.kind == RATIONAL:
        return field(node.data)
    if node.kind == ELEMENT:
        return node.data[1](node.data[0].ball(field.precision()))
    if node.kind == UNITY:
        return field(2 * node.data).exppii()
    if node.kind == SUM:
        return sum(args[1:], args[0])
    if node.kind == PRODUCT:
        return args[0] * args[1]
    if node.kind == INVERSE:
        return ~args[0]
    if node.kind in (EXP, LOG, SIN, COS):
        return getattr(args[0], node.kind)()
    if node.kind == PI:
        return field.pi()
    if node.kind == POLYGAMMA:
        return field(field(node.data[1]).psi(node.data[0] or None).real())
    if node.kind == SOLUTION:
        return node.data[0].ball(node.data[1], field.precision())
    if node.is_tabulated:
        return node.data.ball(args[0])
    value = (args[0].log() / field(node.data)).exp() if node.kind == RADICAL else args[0]
    return field(value.real()) if node.real else value
