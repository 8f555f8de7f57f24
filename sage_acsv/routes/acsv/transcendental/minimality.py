"""The proof that a critical point is minimal, which lists the zeros on its torus.

If a function is analytic on a closed polydisk, then it takes each of its values on the torus or on
a disk through 0 and a point of the torus. So these two sets are all that is covered.

EXAMPLES::

    sage: from sage_acsv.examples import form_of
    sage: from sage_acsv.routes.acsv.transcendental.minimality import Number, zeros_by_signs
    sage: zeros_by_signs(form_of(1 - exp(x^2 - 1)), (Number.of(1),))
    [(1,), (-1,)]
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, RealBall
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.identities import vanishes
from sage_acsv.algebra.functions.jets import Jets, Singular, is_off_cut, value_at
from sage_acsv.algebra.numbers.balls import is_finite, radius_of, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.linear import Rows, is_definite
from sage_acsv.routes.acsv.geometry.minimality.torus import Budget
from sage_acsv.routes.acsv.positivity import tail_of
from sage_acsv.routes.acsv.transcendental.covering import (
    FIELD,
    REALS,
    Box,
    Disk,
    Segment,
    Torus,
    intervals,
    obstacles,
)
from sage_acsv.routes.acsv.transcendental.exact_points import Point, partner
from sage_acsv.routes.acsv.transcendental.factors import guards
from sage_acsv.routes.acsv.transcendental.search import CriticalPointSearch, on_one_torus

_MOST_HALVINGS = 20
_LENGTHS = (3, 5, 9)
_MOST_TURNS = 256
_SLANT = QQ((89, 233))


class Obstacle(Exception):
    """The proof failed; the message is a clause that says where."""


def balls_of(point: Point) -> list[Ball]:
    """Enclose the coordinates."""
    return [FIELD(z.enclosure(64)) for z in point]


def singular_part(form: Form, point: Sequence[Ball], budget: Budget) -> Form | None:
    """Prove that a form is analytic on a closed polydisk, or return the part that is in the way."""
    for part, has_cut in dict.fromkeys(guards(form)):
        axes = part.axes
        for region in [Disk(point), Torus(point, axes)][: 1 + (len(axes) > 1)]:
            if any(obstacles(part, region, budget, has_cut=has_cut)):
                return part
    return None


def seems_first(H: Form, point: Sequence[Ball], budget: Budget) -> bool:
    """A quick test, which spares the exact work on most points that are not minimal."""
    return not any(obstacles(H, Disk([z * 31 / 32 for z in point]), budget))


def _curvature(H: Form, torus: Torus, widths: Sequence[float]) -> Rows | None:
    """Enclose a quadratic form that vanishes at the angles of each zero near a critical point.

    Taylor's formula gives ``H/c = i g.a - a^T Q a / 2`` at the angles a, with g real. At a zero,
    ``a^T Re(Q) a = 0`` and a is orthogonal to ``g - Im(Q) a / 2``, which eliminates its last entry.
    """
    axes, sides = range(len(widths)), intervals(tuple((0.0, w) for w in widths))
    with suppress(Singular):
        centre, around = torus.jets([REALS(0)] * len(widths), 2), torus.jets(sides, 3)
        scale = ~centre.derivative(H, axes[-1])
        Q = [[around.derivative(H, i, j) * scale for j in axes] for i in axes]
        g = [
            (centre.derivative(H, i) * scale).real()
            - sum(Q[i][j].imag() * sides[j] for j in axes) * REALS.pi() / 2
            for i in axes
        ]
        e = [-entry / g[-1] for entry in g]
        free = axes[:-1]
        rows = [
            [Q[i][j] + Q[i][-1] * e[j] + Q[j][-1] * e[i] + Q[-1][-1] * e[i] * e[j] for j in free]
            for i in free
        ]
        if all(is_finite(x) for row in rows for x in row):
            return [[x.real() for x in row] for row in rows]
    return None


def is_curved(H: Form, point: Sequence[Ball]) -> bool:
    """Whether the real part of the phase Hessian is proved to be positive definite."""
    rows = _curvature(H, Torus(point, range(len(point))), [0.0] * len(point))
    return rows is not None and is_definite(rows)


def _spread(rows: Rows | None) -> float:
    return sum(float(estimate(radius_of(x))) for row in rows for x in row) if rows else float("inf")


def _isolating_box(H: Form, point: Sequence[Ball]) -> list[float]:
    """Half widths, in half turns, of a box of the torus whose only zero is a critical point."""
    axes = range(len(point))
    torus, widths = Torus(point, axes), [0.125] * len(point)
    for _ in range(_MOST_HALVINGS * len(point)):
        if (rows := _curvature(H, torus, widths)) is not None and is_definite(rows):
            return widths
        halved = [[w / (1 + (i == j)) for j, w in enumerate(widths)] for i in axes]
        spread, best = min((_spread(_curvature(H, torus, each)), each) for each in halved)
        widths = best if spread < 0.9 * _spread(rows) else halved[widths.index(max(widths))]
    raise Obstacle(
        "the real part of the phase Hessian at a zero on its torus is not proved definite"
    )


def _within(sides: Sequence[RealBall], centre: Sequence[RealBall], widths: Sequence[float]) -> bool:
    """Whether a box of angles lies in another, up to full turns."""
    gaps = (side - angle for side, angle in zip(sides, centre))
    return all(
        surely_less(abs(gap - 2 * (estimate(gap) / 2).round()), REALS(width))
        for gap, width in zip(gaps, widths)
    )


def _half_turns(ratio: Ball) -> RealBall:
    return (ratio.arg() if is_off_cut(ratio) else (-ratio).arg() + REALS.pi()) / REALS.pi()


def _zeros_on_torus(search: CriticalPointSearch, point: Point, budget: Budget) -> list[Point]:
    H, balls = search.H, balls_of(point)
    torus, points = Torus(balls, range(len(point))), [point]
    isolated = [([REALS(0)] * len(point), _isolating_box(H, balls))]

    def is_settled(box: Box) -> bool:
        return any(_within(intervals(box), *each) for each in isolated)

    def admit(other: Point) -> None:
        angles = [_half_turns(a / b) for a, b in zip(balls_of(other), balls)]
        if not any(_within(angles, *each) for each in isolated):
            points.append(other)
            isolated.append((angles, _isolating_box(H, balls_of(other))))

    # H is a constant times a real function, so its zeros are symmetric about a real point.
    if is_real := all(z.real for z in point):
        torus.whole = ((0.5, 0.5), *torus.whole[1:])
    for box in obstacles(H, torus, budget, is_settled=is_settled):
        start = [z * FIELD(centre).exppii() for z, (centre, _) in zip(balls, box)]
        found = search.polished(start)
        if found and on_one_torus(found, balls) and (other := partner(search, point, found)):
            admit(other)
        if not is_settled(box):
            raise Obstacle("the denominator seems to have other zeros on its torus")
    for other in points[1:] if is_real else ():
        admit(tuple(z.conjugate() for z in other))
    return points


def minimal_points(search: CriticalPointSearch, point: Point, budget: Budget) -> list[Point]:
    """Prove that ``H``, analytic on the closed polydisk, has no zero in the open one.

    Its zeros on the torus are returned. All are critical, with a definite Hessian, so slightly
    smaller tori hold none. Any disk will do, and one is taken that passes far from the point.
    """
    points = _zeros_on_torus(search, point, budget)
    aside = [z * FIELD(_SLANT * i).exppii() for i, z in enumerate(balls_of(point))]
    if any(obstacles(search.H, Disk(aside), budget)):
        raise Obstacle("the denominator seems to vanish inside its polydisk")
    return points


def zeros_by_signs(H: Form, point: Point) -> list[Point] | None:
    """List the zeros on the closed polydisk of a zero, where H is analytic; None is no proof.

    This needs no covering, but H must be ``c (1 - P)`` with P non-negative, once the variables
    have the signs of the point. See ``positivity`` for the reason.
    """
    count = len(point)
    if tail_of(H, point) is None:
        return None
    for length in _LENGTHS:
        jets = Jets.around([FIELD.zero()] * count, length, additive=True)
        terms = (pair for part in jets.of(H)[1:] for pair in part.items())
        support = [jets.ring.exponents(key) for key, value in terms if surely_nonzero(value)]
        chart = Chart.spanning(support) if support else None
        if chart and chart.rank == count and chart.index <= _MOST_TURNS:
            # A part of the support leaves finitely many candidates, and each is decided.
            _, *turns = chart.lifts([Number.of(1)] * count)
            others = [tuple(z * unit for z, unit in zip(point, turn)) for turn in turns]
            values = [value_at(H, other) for other in others]
            left = [pair for pair in zip(others, values) if not surely_nonzero(pair[1].ball())]
            if all(vanishes(value) for _, value in left):
                return [point, *(other for other, _ in left)]
    return None


def stays_principal(H: Form, point: Point, budget: Budget) -> bool:
    """Prove that ``H(t w) / (1 - t)`` stays off the cut for t from 0 to 1."""
    segment = Segment(balls_of(point))

    def is_settled(box: Box) -> bool:  # that quotient is minus a mean of the slope
        with suppress(Singular):
            return is_off_cut(-segment.jets([intervals(box)[0].union(1)], 2).derivative(H, 0))
        return False

    return not any(obstacles(H, segment, budget, has_cut=True, is_settled=is_settled))
