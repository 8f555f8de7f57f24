"""Points that a symmetry of the denominator relates, which share one saddle-point series.

EXAMPLES::

    sage: from sage_acsv.examples import form_of
    sage: from sage_acsv.routes.acsv.transcendental.orbits import Number, orbits
    sage: f, points = form_of(cos(x)), [(Number.of(1),), (Number.of(-1),)]
    sage: [(point, each.weight) for point, (each,) in orbits(f, f, points, [2])]
    [((1,), 2)]
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sage_acsv._types import Rational
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.identities import LEAST_RADIUS, generic_point, vanishes
from sage_acsv.algebra.functions.jets import value_at
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import guess_turns
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.routes.acsv.transcendental.exact_points import Point


def _turned(form: Form, turn: Point) -> Number:
    return value_at(form, [z * unit for z, unit in zip(generic_point(len(turn)), turn)])


class RotationClass(NamedTuple):
    """Rotations with one value ``unit`` of ``omega^-r``: together, ``weight`` times ``turns``."""

    unit: Number
    weight: Number
    turns: tuple[Point, ...]


def _character(G: Form, turn: Point, identity: Point) -> Number | None:
    """The root of unity by which a rotation is proved to multiply G, if there is one."""
    turned, plain = _turned(G, turn), _turned(G, identity)
    ratio = turned.ball(1024) / plain.ball(1024)
    angle = guess_turns(ratio) if ratio.accuracy() > 96 and surely_nonzero(ratio) else None
    is_proved = angle is not None and vanishes(turned - plain * Number.unity(angle))
    return Number.unity(angle) if is_proved else None


def _classes(
    G: Form, turns: dict[Rational, list[Point]], identity: Point
) -> Iterator[RotationClass]:
    for angle, members in turns.items():
        if not vanishes(Number.sum(_turned(G, turn) for turn in members)):
            units = [u for turn in members if (u := _character(G, turn, identity)) is not None]
            if len(units) == len(members):
                yield RotationClass(Number.unity(-angle), Number.sum(units), (identity,))
            else:
                yield RotationClass(Number.unity(-angle), Number.of(1), tuple(members))


def orbits(
    G: Form, H: Form, points: list[Point], direction: Sequence[int]
) -> Iterator[tuple[Point, list[RotationClass]]]:
    """Yield a point of each orbit, and its rotations ``omega`` by their value of ``omega^-r``.

    A class is left out if G sums to zero over it. Both forms are analytic on the polydisk.
    """
    left, identity = list(points), (Number.of(1),) * len(direction)
    while left:
        point, classes = left.pop(0), {0: [identity]}
        if not (left and all(surely_less(LEAST_RADIUS, abs(z.enclosure(8))) for z in point)):
            yield point, [RotationClass(Number.of(1), Number.of(1), (identity,))]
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
        yield point, list(_classes(G, classes, identity))
