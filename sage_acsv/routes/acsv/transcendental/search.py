"""Guesses at critical points, by Newton's method. Nothing here is relied on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.jets import Jets, Singular, value_at
from sage_acsv.algebra.numbers.balls import ball_field
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.iteration import Linearization, largest, newton_guess
from sage_acsv.algebra.numbers.rounding import estimate

# A quotient near its plane keeps only a part of the working precision.
_ROUGH, _FINE = 256, 1536
_MOST_STRIDES, _MOST_STARTS = 200, 72


class CriticalPointSearch:
    """Zeros of ``H`` at which its normal is ``direction``.

    A variable whose entry is None stays at 1. With no direction, only the variable ``size`` moves.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.transcendental.search import CriticalPointSearch
        sage: from sage_acsv.examples import form_of
        sage: (z,) = next(CriticalPointSearch(form_of(2 - exp(x)), 1, []).solutions())
        sage: abs(z.exp() - 2) < 2^-250
        True
    """

    def __init__(
        self, H: Form, dimension: int, direction: Sequence[Number | None], size: int = 0
    ) -> None:
        self.H, self.dimension = H, dimension
        self.direction = [r for r in direction if r is not None]
        self.moving = [i for i, r in enumerate(direction) if r is not None] or [size]

    def equations(self, point: Sequence[Number]) -> list[Number]:
        """Return the numbers that vanish at such a point."""
        jets, r = Jets.around(point, 2), self.direction
        g = [jets.derivative(self.H, i) for i in self.moving[: len(r)]]
        return [jets.derivative(self.H), *(g[i] * r[-1] - g[-1] * r[i] for i in range(len(r) - 1))]

    def _system(self, point: list[Ball], *, is_plain: bool) -> tuple[list[Ball], list[list[Ball]]]:
        """Values and slopes. With ``H = c (1 - P)``, logarithms make them nearly linear."""
        H, axes, field = self.H, self.moving, point[0].parent()
        jets = Jets.around(point, 3 if self.direction else 2)
        value, g = jets.derivative(H), [jets.derivative(H, i) for i in axes]
        values, rows = [value], [g]
        if not is_plain:
            start = value_at(H, [z * 0 if i in axes else z for i, z in enumerate(point)])
            values, rows = [(1 - value / start).squash().log()], [[x / (value - start) for x in g]]
        r = [field(entry.ball(field.precision())) for entry in self.direction]
        slopes = [[jets.derivative(H, axes[i], j) / g[i] for j in axes] for i in range(len(r))]
        for i in range(len(r) - 1):
            values.append((g[i] * r[-1] / (g[-1] * r[i])).squash().log())
            rows.append([a - b for a, b in zip(slopes[i], slopes[-1])])
        return values, rows

    def _far(self, start: list[Ball]) -> list[Ball] | None:
        """Seek a solution such as ``(300, exp(-300))``, which is beyond the reach of short steps.

        The logarithm of each coordinate has its own longest step, which doubles when it is used.
        """
        longest = [1.0] * len(self.moving)

        def excess(steps: list[Ball]) -> float:
            shares = [largest([step]) / most for step, most in zip(steps, longest)]
            if max(shares) > 1:
                longest[shares.index(max(shares))] *= 2
            return max(shares)

        return self._newton(
            start, _ROUGH, 30, most_steps=_MOST_STRIDES, excess=excess, must_descend=False
        )

    def _newton(
        self, start: Sequence[Ball], precision: int, bits: int, **options: Any
    ) -> list[Ball] | None:
        """Iterate on the coordinates that move, with the options of ``newton_guess``."""
        field = ball_field(precision)

        def whole(part: list[Ball]) -> list[Ball]:
            moved = dict(zip(self.moving, part))
            return [moved.get(i, field(z).squash()) for i, z in enumerate(start)]

        def system(part: list[Ball]) -> Linearization:
            try:
                return self._system(whole(part), is_plain=precision == _FINE)
            except (Singular, ZeroDivisionError):
                return None

        found = newton_guess(system, [field(start[i]) for i in self.moving], bits, **options)
        return found and whole(found)

    def polished(self, start: Sequence[Ball]) -> list[Ball] | None:
        """Return a solution to 256 bits, given a few of its digits."""
        point = self._newton(start, _FINE, 280)
        if point is None:
            return None
        is_real = (estimate(abs(z.imag())) < estimate(abs(z)) >> 256 for z in point)
        field = ball_field(512)
        return [field(z.real() if real else z) for z, real in zip(point, is_real)]

    def _starts(self) -> Iterator[list[Ball]]:
        """Real points first, then points with one coordinate off the real axis, or all."""
        count, field = len(self.moving), ball_field(_ROUGH)
        signs = list(islice(product((0, 1), repeat=count), 16 if self.direction else 1))
        tilts = [
            [QQ(a) / 7 * (i == j) for j in range(count)] for a in (3, 1, 5) for i in range(count)
        ]
        plans: list[tuple[list[Rational], tuple[Rational, ...]]] = [
            ([0] * count, (8, 128, 2, QQ((1, 3))))
        ]
        if self.direction:
            plans += [*((tilt, (8, 2)) for tilt in tilts), ([QQ((3, 7))] * count, (1, QQ((1, 3))))]
        for tilt, sizes in plans:
            for size in sizes:
                for sign in signs:
                    point = [field.one()] * self.dimension
                    for i, a, b in zip(self.moving, sign, tilt):
                        point[i] = field(a + b).exppii() / size
                    yield point

    def solutions(self) -> Iterator[list[Ball]]:
        """Yield the solutions that are found, one on each torus."""
        seen: list[list[Ball]] = []
        for count, start in enumerate(islice(self._starts(), _MOST_STARTS)):
            rough = self._newton(start, _ROUGH, 30) or (None if count else self._far(start))
            if rough is None or any(on_one_torus(rough, other) for other in seen):
                continue
            seen.append(rough)
            if (point := self.polished(rough)) is not None:
                yield point


def on_one_torus(left: Sequence[Ball], right: Sequence[Ball]) -> bool:
    """Guess whether two points have the same moduli."""
    return largest(abs(a) / abs(b) - 1 for a, b in zip(left, right)) < 1e-7
