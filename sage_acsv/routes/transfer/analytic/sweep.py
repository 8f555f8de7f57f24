"""Sweep the upper half of a growing disk, until the points where a closed form may be singular.

The half disk is cut into sectors, and the one that is cleared to the least radius takes the next
cell. Either balls show that no denominator, radicand or argument of a logarithm vanishes on it, or
it lies in the disk about a known zero, which holds no other. Where neither works the cell is
halved, and a zero is sought nearby to give a new disk. So no zero within that radius is missed.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.sweep import Sweep
    sage: from sage_acsv.examples import form_of
    sage: [disk.point for disk in next(Sweep(form_of(1/(2 - exp(x))), "x").circles())]  # log(2)
    [0.69314718]
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_acsv._types import Ball, Rational, RealBall, Univariate
from sage_acsv.algebra.curves.curve import BOUNDS, Orbit, in_t, prime_factors
from sage_acsv.algebra.functions.form import FRACTION, POWER, Form
from sage_acsv.algebra.numbers.analytic import solutions_in
from sage_acsv.algebra.numbers.balls import ball_field, surely_less
from sage_acsv.algebra.numbers.closed_roots import exact_root, polished
from sage_acsv.algebra.numbers.common_zeros import ROUGH, Zero, exact_zero, guessed_zero, is_near
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.moduli import circles
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.solving.isolated import allow_elimination
from sage_acsv.errors import OutOfScaleError, UndecidedError
from sage_acsv.routes.transfer.analytic.cells import CellEnclosure, State, narrowed
from sage_acsv.routes.transfer.analytic.exact_singularities import SolvedPoint, equations_of
from sage_acsv.routes.transfer.analytic.local_solutions import Unsolved
from sage_acsv.routes.transfer.analytic.log_puiseux import OutOfScale
from sage_acsv.routes.transfer.analytic.singular_parts import SingularParts
from sage_acsv.routes.transfer.analytic.zero_free_disks import ZeroFreeDisk, origin
from sage_acsv.runtime import tick

# The budget in cells, and what each root of a singular polynomial adds to it.
MOST_CELLS, _CELLS_PER_ROOT = 12_000, 60
# The budget for terms of Taylor's formula, per cell. When it is used up, plain balls go on alone.
_TERMS_PER_CELL = 200
# A sweep that another route can replace gets one part in so many of the budget.
_BRIEF_SHARE = 8
_SECTORS = 8
# Cells are halved down to 2^-_FINEST, and a zero is sought from 2^-_FIRST_SEARCH on.
_FINEST, _FIRST_SEARCH = 400, 4
# Beside a point that is outside the scale, a nearer pole is sought only so far.
_FINEST_IF_BLOCKED = 120
# Cells with systems are dearer, and their zeros are told apart by fewer digits.
_FINEST_FOR_SYSTEMS = 48
# A little more than pi: the height of a cell that is about as high as it is wide.
_ASPECT = QQ((13, 4))
# How far from a cell, relative to its modulus, a zero is still worth a disk.
_REACH = QQ((1, 4))
# Cells shrink without end where a function stops being known, so the sweep stays this far inside.
_NEAR_REACH = QQ((31, 32))


@dataclass(frozen=True, order=True)
class _Sector:
    """The angles from ``low`` over ``width``, in half turns, cleared while ``log|x| <= edge``."""

    edge: Rational
    low: Rational
    width: Rational = field(compare=False)
    height: Rational = field(compare=False)
    #: The state along the outer edge, or the disk that holds that edge.
    state: State | ZeroFreeDisk = field(compare=False)

    @property
    def level(self) -> int:
        return int(self.width.denominator().nbits()) - 1

    def logarithms(self, height: Rational, width: Rational) -> Ball:
        """Enclose the values of ``log x`` on a piece above the middle of the outer edge."""
        balls = ball_field(64 * (3 + self.level // 4))
        size = balls.base_ring()(self.edge + height / 2).add_error(height / 2)
        turn = balls.base_ring()(self.low + self.width / 2).add_error(width / 2)
        return balls(size, turn * balls.base_ring().pi())

    def entry(self) -> Ball:
        """Enclose ``log x`` at the middle of the outer edge."""
        return self.logarithms(QQ(0), QQ(0))

    def middle(self) -> Ball:
        """Enclose that x."""
        return self.entry().exp()


class Sweep:
    """The sweep of one closed form, whose variable is called ``name``."""

    def __init__(self, form: Form, name: str, *, is_brief: bool = False) -> None:
        self.form, self.name, self._singular = form, name, SingularParts(form)
        self._disks: list[ZeroFreeDisk] = []
        self._waiting: list[tuple[Rational, ZeroFreeDisk]] = []
        #: The zeros of singular parts that were met so far.
        self.points: list[Number] = []
        #: Whether poles were passed, as their terms cancel in the direction.
        self.is_past_poles = False
        self._tried: set[tuple[object, ...]] = set()
        self._least_tried: dict[Number, Rational] = {}
        self._blocked: dict[Number, Exception] = {}
        self._entry: tuple[object, State | None] = None, None  # a lower cell often comes next
        # The more unknowns, the dearer an attempt at a disk, and the smaller the next one must be.
        unknowns = sum(node.data.size for node in form.systems)
        self._shrinking = 2 + unknowns // 8 if unknowns else 1
        # Only then are all constants rational in the zeros and in square roots.
        parts = [*form.parts(), *(f for node in form.systems for f in node.data.parts)]
        self._is_rational = form.is_algebraic and all(
            f.data.is_integer() for f in parts if f.kind == POWER
        )
        self._zeros: dict[Form, list[Zero]] = {}
        self._solved: dict[Number, dict[Form, SolvedPoint]] = {}
        self._roots: dict[Form, list[Number]] = {}
        degrees = (part.data[0].degree() for part in self._singular.parts if part.kind == FRACTION)
        self._cells_left = MOST_CELLS + _CELLS_PER_ROOT * int(sum(degrees))
        self._terms_left = _TERMS_PER_CELL * self._cells_left
        if is_brief:
            self._cells_left //= _BRIEF_SHARE
        first, width = origin(self._singular), QQ.one() / _SECTORS
        edge = QQ((BOUNDS(first.radius).log() * 8).lower().floor() - 1) / 8
        self._sectors = [
            _Sector(edge, k * width, width, QQ((1, 4)), first) for k in range(_SECTORS)
        ]

    @property
    def _finest(self) -> int:
        if self._singular.implicit:
            return _FINEST_FOR_SYSTEMS
        return _FINEST_IF_BLOCKED if self._blocked else _FINEST

    def circles(self) -> Iterator[list[ZeroFreeDisk]]:
        """Yield the disks of each circle; a later one needs poles alone on the earlier ones."""
        polynomials = self._singular.polynomials()
        reach = None if polynomials is None else max([1, *map(_root_bound, polynomials)])
        while True:
            edge = self._sectors[0].edge
            if self._singular.reach is not None:
                self._require_sums(BOUNDS(edge).exp())
            if self._waiting and min(top for top, _ in self._waiting) < edge:
                yield self._next_circle()
                continue
            if reach is not None and not self._waiting and surely_less(reach, BOUNDS(edge).exp()):
                return
            self._cells_left -= 1
            if self._cells_left < 0:
                raise self._stuck(self._sectors[0])
            tick()
            for sector in self._advanced(heapq.heappop(self._sectors)):
                heapq.heappush(self._sectors, sector)

    def _require_sums(self, radius: RealBall) -> None:
        """Stop before the sweep leaves the disk in which Polya's sums are enclosed."""
        tops = [BOUNDS(top).exp() for top, _ in self._waiting]
        reach = self._singular.reach * _NEAR_REACH
        if not any(surely_less(each, reach) for each in (radius, *tops)):
            raise UndecidedError(
                f"no singularity was found with |{self.name}| < {estimate(reach):.3f}, and only "
                f"that far are the terms with a power of {self.name} as the argument proved to "
                "converge; the radius of convergence must be well below 1"
            )

    def _next_circle(self) -> list[ZeroFreeDisk]:
        disks = [disk for _, disk in self._waiting]
        circle = [disks[i] for i in next(circles([each.point for each in disks if each.point]))]
        self._waiting = [pair for pair in self._waiting if pair[1] not in circle]
        return circle

    def _advanced(self, sector: _Sector) -> list[_Sector]:
        """Clear the next cell of a sector, or make it smaller."""
        region, middle = sector.logarithms(sector.height, sector.width), sector.middle()
        tallest = QQ(max(1, abs(sector.edge).floor() // 16))
        height = min(2 * sector.height, tallest)
        moved = replace(sector, edge=sector.edge + sector.height, height=height)
        for disk in self._disks:
            if disk.covers(region):
                return [replace(moved, state=disk)]
        old, cell = sector.state, None
        state = old.state(middle) if isinstance(old, ZeroFreeDisk) else old
        if state is not None and self._singular.implicit:
            if (key := (sector.edge, sector.low, sector.width)) != self._entry[0]:
                self._entry = key, narrowed(self._singular, sector.entry(), state)
            state = self._entry[1]
        if state is not None:
            cell = CellEnclosure(self._singular, region, state, self._terms_left)
            self._terms_left -= cell.variation.work
            if cell.suspect is None:
                return [replace(moved, state=cell.state)]
        if sector.height > sector.width * _ASPECT:
            return [replace(sector, height=sector.height / 2)]
        if sector.level > self._finest:
            raise self._stuck(sector)
        if cell is not None and state is not None and sector.level >= _FIRST_SEARCH:
            self._search(sector, cell, middle, state)
        half = replace(sector, width=sector.width / 2, height=sector.height / 2)
        return [half, replace(half, low=half.low + half.width)]

    def _zero_near(self, part: Form, x: Ball, state: State) -> Number | None:
        """Find a zero of a part; the disk does not take this on trust."""
        if part.kind == FRACTION:
            if part not in self._roots:
                factors = prime_factors(in_t(part.data[0]))
                self._roots[part] = [zero.value for f in factors for zero in Orbit(f).zeros]
            found = self._roots[part]
        elif part.systems:
            found = self._solutions_near(part, x, state)
        else:
            (equation,) = equations_of(part, x, state).equations
            guess = polished(equation, x)
            if guess is None or not abs(guess / x - 1) < _REACH:
                return None
            found = [p for p in self.points if abs(p.ball() / guess - 1) < QQ(2) ** -100]
            if not found and not surely_less(guess.imag(), -abs(guess) >> 100):
                root = exact_root(equation, guess, self.points)
                found = [] if root is None else [root]
        near = [(abs(p.ball(x.parent().precision()) / x - 1), p) for p in found]
        near = [(estimate(gap), p) for gap, p in near if gap < _REACH and not p.ball().imag() < 0]
        return min(near, key=lambda pair: pair[0])[1] if near else None

    def _solutions_near(self, part: Form, x: Ball, state: State) -> list[Number]:
        """The same for a fold, or for a part that holds unknowns, whose values are kept."""
        system, known = equations_of(part, x, state), self._zeros.setdefault(part, [])
        guess = guessed_zero(system.equations, system.guesses, ROUGH)
        if guess is None or not abs(guess[0] / x - 1) < _REACH or guess[0].imag() < 0:
            return []
        if not (zero := next((each for each in known if is_near(each, guess)), None)):
            if not (zero := exact_zero(system.equations, guess, known)):
                return []
            known.append(zero)
            for solution in solutions_in(zero[0]) if self._is_rational else ():
                allow_elimination(solution)
        if zero[0] not in self._solved:
            self._solved[zero[0]] = system.solved(zero)
        return [zero[0]]

    def _known_near(self, part: Form, x: Ball, sector: _Sector) -> Number | None:
        """A known zero that explains a cell's failure. On some levels another is sought anyway."""
        points = (zero[0] for zero in self._zeros.get(part, ()) if sector.level % 8)
        return next((p for p in points if abs(p.ball() / x - 1) < 32 * sector.width), None)

    def _search(self, sector: _Sector, cell: CellEnclosure, x: Ball, state: State) -> None:
        """Look for zeros near the outer edge, once for each part, size and neighbourhood."""
        for part in cell.culprits():
            place = sector.low / (2 * sector.width), sector.edge / (4 * sector.width)
            key = part, sector.level, tuple(each.floor() for each in place)
            if key not in self._tried:
                self._tried.add(key)
                narrow = (
                    state
                    if self._singular.implicit
                    else narrowed(self._singular, sector.entry(), state)
                )
                if (point := self._known_near(part, x, sector)) is None and narrow is not None:
                    point = self._zero_near(part, x, narrow)
                if point is not None:
                    self._add_disk(point, sector, x, state)

    def _add_disk(self, point: Number, sector: _Sector, x: Ball, state: State) -> None:
        """Try for a disk about a point that is large enough to hold the sector's next cell."""
        if point not in self.points:
            self.points.append(point)
        gap = estimate(abs(point.ball(x.parent().precision()) / x - 1)).n(8).exact_rational()
        radius = min(2 * (gap + _ASPECT * sector.width), QQ((1, 2)))
        disk = ZeroFreeDisk(point, radius, self._solved.setdefault(point, {}))
        is_known = any(each.holds(point.ball(x.parent().precision())) for each in self._disks)
        if is_known or point in self._blocked or not disk.is_entered_at(x):
            return
        if disk.radius >= self._least_tried.get(point, 1):  # a larger disk would fail again
            return
        self._least_tried[point] = disk.radius / self._shrinking
        try:
            if disk.prove(self._singular, x, state):
                self._disks.append(disk)
                top = abs(point.enclosure(2 * sector.level + 64)).log().upper().exact_rational()
                self._waiting.append((top, disk))
        except (OutOfScale, Unsolved) as error:
            self._blocked[point] = error

    def _stuck(self, sector: _Sector) -> Exception:
        x = sector.middle()
        radius = RealField(53, rnd="RNDD")(abs(x).lower()).str(digits=6)
        inside = f"it has no singularity with |{self.name}| < {radius}"
        inside += " but poles that cancel in the direction r" * self.is_past_poles
        for point, reason in self._blocked.items():
            if abs(point.ball() / x - 1) < _REACH:
                if isinstance(reason, Unsolved):
                    return UndecidedError(
                        f"at {self.name} = {point} {reason}, which is not treated; {inside}"
                    )
                return OutOfScaleError(
                    f"at {self.name} = {point} a part of the function has {reason}, which is "
                    f"outside the scale of powers of n and of log(n); {inside}"
                )
        if self.is_past_poles:
            doubt = "so the sequence may be zero"
        elif self._singular.implicit:
            doubt = (
                "where no ordinary fold was proved; the solution may be unbounded there, or have a "
                "cusp, or meet a singularity of its own equation"
            )
        elif (
            sector.level > self._finest or self._waiting or self._singular.polynomials() is not None
        ):
            doubt = "as a denominator or a radicand varies too fast there, or has too close zeros"
        else:
            doubt = "as a denominator or a radicand is very small there, or has no zero at all"
        return UndecidedError(
            f"the search for the function's dominant singularity was given up near {self.name} = "
            f"{ComplexField(24)(estimate(x))}, {doubt}; {inside}"
        )


def _root_bound(polynomial: Univariate) -> Rational:
    """Cauchy's bound."""
    return 1 + max([0, *(abs(c / polynomial.leading_coefficient()) for c in polynomial)])
