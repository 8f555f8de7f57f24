"""The one solution in a box of equations that are analytic there, by Krawczyk's test."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.matrix.constructor import matrix

from sage_acsv._types import Ball, Float
from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.balls import ball_field, is_finite
from sage_acsv.algebra.numbers.graph import Node
from sage_acsv.algebra.numbers.iteration import Linearization, newton_guess
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.runtime import tick


def jets(
    equations: Sequence[Node], point: Sequence[Ball], *, with_slopes: bool = True
) -> tuple[list[Ball], list[list[Ball]]]:
    """Enclose the values and the Jacobian on a box; they are not finite if a cut meets it."""
    field = point[0].parent()
    values: dict[Node, Ball] = {}
    gradients: dict[Node, dict[int, Ball]] = {}  # sparse, as most nodes hold few unknowns
    whole = Node(graph.SUM, tuple(equations))
    for node in whole.nodes(lambda node: node.constant and node is not whole)[:-1]:
        gradient = gradients[node] = {}
        if node.constant:
            values[node] = field(node.ball(field.precision()))
        elif node.kind == graph.UNKNOWN:
            values[node], gradient[node.data[0]] = point[node.data[0]], field.one()
        else:
            args = [values[arg] for arg in node.args]
            values[node] = graph.enclose(node, args, field)
            for slope, arg in zip(_slopes(node, args, values[node]), node.args * with_slopes):
                for i, x in gradients[arg].items():
                    x = x if isinstance(slope, int) else x * slope
                    gradient[i] = gradient[i] + x if i in gradient else x
            if node.kind == graph.REAL:  # a real function of real unknowns
                gradient.update({i: field(x.real()) for i, x in gradient.items()})
    rows = [[gradients[e].get(i, field.zero()) for i in range(len(point))] for e in equations]
    return [values[e] for e in equations], rows


def _slopes(node: Node, args: list[Ball], value: Ball) -> list[Ball]:
    """The derivatives of an operation in its arguments."""
    x = args[0]
    if node.kind in (graph.SUM, graph.REAL):
        return [1] * len(args)  # the only slopes that are integers
    if node.kind == graph.PRODUCT:
        return args[::-1]
    if node.kind == graph.LOG:
        return [~x if graph.is_off_cut(x) else ~x.parent().zero()]
    if node.is_tabulated:
        return [node.data.slope(x)]
    rules = {
        graph.INVERSE: lambda: -value * value,
        graph.EXP: lambda: value,
        graph.SIN: x.cos,
        graph.COS: lambda: -x.sin(),
    }
    return [rules[node.kind]()]


def _krawczyk(equations: Sequence[Node], box: Sequence[Ball]) -> list[Ball] | None:
    """A box that holds every solution in the given one; None if the step cannot be taken."""
    tick()
    centre, field = [x.squash() for x in box], box[0].parent()
    values = jets(equations, centre, with_slopes=False)[0]
    jacobian = matrix(field, jets(equations, box)[1])
    if not all(map(is_finite, [*values, *jacobian.list()])):
        return None
    try:
        inverse = (~jacobian.apply_map(lambda x: x.squash())).apply_map(lambda x: x.squash())
    except ZeroDivisionError:
        return None
    spread = matrix(field, len(box), 1, [x - c for x, c in zip(box, centre)])
    step = (1 - inverse * jacobian) * spread - inverse * matrix(field, len(box), 1, values)
    return [c + s for c, s in zip(centre, step.list())]


def converged(equations: Sequence[Node], start: Sequence[Ball]) -> list[Ball] | None:
    """Improve a guess with no zero coordinate to most of its precision, by Newton's method."""

    def system(point: list[Ball]) -> Linearization:
        values, rows = jets(equations, point)
        return values, [[slope * z for slope, z in zip(row, point)] for row in rows]

    # The error that is left is about the square of the last step.
    bits = start[0].parent().precision()
    return newton_guess(
        system, start, bits * 3 // 8, most_steps=bits.bit_length(), must_descend=False
    )


def _radius(box: Sequence[Ball]) -> Float:
    return max(x.rad() for x in box)


class Solution:
    """The only common zero of ``equations`` in ``box``; the unknowns are leaves of their graphs.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.solutions import Solution
        sage: from sage_acsv.algebra.numbers.analytic import unknown
        sage: solution = Solution.near([unknown(0)^2 - 2], [CBF(2).sqrt()])
        sage: abs(solution.ball(0, 500)^2 - 2) < 2^-490
        True
    """

    def __init__(self, equations: Sequence[Any], box: Sequence[Ball]) -> None:
        self.equations, self.box = tuple(equations), tuple(box)
        self.is_real = all(x.is_real() for x in box)
        self._balls, self._precision = list(box), 0
        self.mirror: Solution | None = self if self.is_real else None
        #: For real rational equations, whether elimination can be expected to solve them.
        self.in_reach: bool | None = None

    @classmethod
    def near(cls, equations: Sequence[Node], centre: Sequence[Ball]) -> Solution | None:
        """Isolate a simple solution, given to most of the digits of its balls; None on failure.

        It is proved real if the centre is, and the equations are real by their form.
        """
        field = centre[0].parent()
        is_real = all(e.real for e in equations) and all(x.is_real() for x in centre)
        size = max(abs(x).above_abs() for x in centre)
        errors = [(abs(x).above_abs() or size) >> (field.precision() // 2) for x in centre]
        box = [
            field(x.squash().real().add_error(e)) if is_real else x.squash().add_error(e)
            for x, e in zip(centre, errors)
        ]
        image = _krawczyk(equations, box)
        if image is None or not all(
            x.contains_exact(y) and y.rad() < x.rad() / 16 for x, y in zip(box, image)
        ):
            return None
        return cls(equations, box)

    def ball(self, index: int, precision: int) -> Ball:
        """Enclose a coordinate, to about that many bits of the largest."""
        working = max(precision + 32, self._balls[0].parent().precision())
        while self._precision < precision:
            better = _krawczyk(self.equations, [ball_field(working)(x) for x in self._balls])
            if better is not None and _radius(better) <= _radius(self._balls) / 2:
                self._balls = better
                size = max(estimate(abs(x)) for x in better)
                if _radius(better) <= (size or 1) >> precision:
                    self._precision = precision
            else:
                working *= 2
        return ball_field(precision)(self._balls[index])
