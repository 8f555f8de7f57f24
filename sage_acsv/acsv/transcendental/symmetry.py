"""Points that a symmetry of the denominator relates, which share one saddle-point series."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage_acsv.acsv.transcendental.factors import LEAST_RADIUS, generic_point, vanishes
from sage_acsv.acsv.transcendental.jets import Jets
from sage_acsv.acsv.transcendental.points import Point
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.balls import guess_turns, surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import dot


def _turned(form: Form, turn: Point) -> Any:
    point = [z * unit for z, unit in zip(generic_point(len(turn)), turn)]
    return Jets.around(point, 1).derivative(form)


def orbits(
    G: Form, H: Form, points: list[Point], direction: Sequence[int]
) -> Iterator[tuple[Point, list[tuple[Number, list[Point]]]]]:
    """Yield a point of each orbit, and its rotations ``omega`` by their value of ``omega^-r``.

    A class is left out if G sums to zero over it. Both forms are analytic on the polydisk.
    """
    left, identity = list(points), (Number.of(1),) * len(direction)
    while left:
        point, classes = left.pop(0), {0: [identity]}
        if not (left and all(surely_less(LEAST_RADIUS, abs(z.enclosure(8))) for z in point)):
            yield point, [(Number.of(1), [identity])]
            continue
        for other in list(left):
            angles = [guess_turns((a / b).enclosure(96)) for a, b in zip(other, point)]
            if None not in angles:
                turn = tuple(map(Number.unity, angles))
                if vanishes(_turned(H, turn) - _turned(H, identity)) and all(
                    vanishes(a - b * unit) for a, b, unit in zip(other, point, turn)
                ):
                    left.remove(other)
                    total = dot(angles, direction)
                    classes.setdefault(total - total.floor(), []).append(turn)
        yield (
            point,
            [
                (Number.unity(-angle), turns)
                for angle, turns in classes.items()
                if not vanishes(Number.sum(_turned(G, turn) for turn in turns))
            ],
        )
