"""The proof that a system has one solution in a polydisk, for all inputs in another.

With the Jacobian J at the centre, the solutions are the fixed points of ``a - J^-1 Phi(a, u)``. A
holomorphic map that takes a polydisk into a smaller one has exactly one fixed point, at which the
Jacobian of Phi is invertible (Earle and Hamilton). So this test, unlike Krawczyk's, needs no
enclosure of the Jacobian, but only a bound on the remainder of Taylor's formula.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from operator import mul
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, RealBall
from sage_acsv.algebra.curves.curve import BOUNDS
from sage_acsv.algebra.equations.system import EquationSystem
from sage_acsv.algebra.functions.elementary import Elementary
from sage_acsv.algebra.functions.form import NUMBER, PRODUCT, SUM, VARIABLE, Form, flattened
from sage_acsv.algebra.numbers.balls import ball_field, is_finite, surely_less
from sage_acsv.algebra.numbers.rounding import estimate, logarithm_near

#: For each base of a root or a logarithm, an angle within a quarter turn of its argument.
BaseAngles = Mapping[Form, RealBall]
_MOST_STEPS, _MOST_WIDENINGS = 24, 6
# A polydisk is this much wider than the image that was found for the last one.
_MARGIN = BOUNDS(QQ((9, 8)))
_ZERO, _HALF, _UNBOUNDED = BOUNDS.zero(), BOUNDS.one() / 2, ~BOUNDS.zero()
_ROUGH = ball_field(BOUNDS.precision())


def size(ball: Ball) -> RealBall:
    """Return the modulus, in the precision of bounds."""
    return BOUNDS(abs(ball))


class Polydisk(NamedTuple):
    """A polydisk in which a system has just one solution, with the branches that are meant.

    That solution lies within ``errors`` of the centre.
    """

    centre: Sequence[Ball]
    radii: Sequence[RealBall]
    errors: Sequence[RealBall]
    angles: BaseAngles
    #: Whether the solution is far from linear in the inputs, as it is near a fold.
    is_curved: bool = False

    def holds(self, other: Polydisk) -> bool:
        """Whether the solution of another polydisk lies in this one, on the same branches."""
        pairs = zip(self.centre, self.radii, other.centre, other.errors)
        # Arguments of one number differ by whole turns, so those that are near are equal.
        return all(surely_less(size(c - d) + s, r) for c, r, d, s in pairs) and all(
            surely_less(abs(angle - other.angles[base]), 3) for base, angle in self.angles.items()
        )

    def ball(self, index: int) -> Ball:
        """Enclose one unknown."""
        return self.centre[index].add_error(self.errors[index])


@lru_cache(maxsize=256)
def _steps(system: EquationSystem) -> tuple[list[tuple[Form, tuple[int, ...]]], dict[Form, int]]:
    """The parts of the equations and then of their slopes, and the place of each part."""
    steps, _ = flattened([*system.equations, *(f for row in system.slopes for f in row.values())])
    return steps, {part: i for i, (part, _) in enumerate(steps)}


class Tangent:
    """The equations and their first derivatives at one point, on the branches near ``angles``.

    EXAMPLES:

    Lambert's function on the disk of radius 1/4, and on one that holds its branch point::

        sage: from sage_acsv.algebra.equations.polydisks import Tangent
        sage: from sage_acsv.examples import form_of
        sage: tangent = Tangent(form_of(lambert_w(x)).args[0].data, [CBF(0)], [CBF(0)], {})
        sage: tangent.polydisk([RBF(1/8)]).radii[0] < 1/4, tangent.polydisk([RBF(3/8)])
        (True, None)
    """

    def __init__(
        self,
        system: EquationSystem,
        unknowns: Sequence[Ball],
        inputs: Sequence[Ball],
        angles: BaseAngles,
    ) -> None:
        self.system, self.unknowns, self._inputs = system, unknowns, inputs
        self.angles: dict[Form, RealBall] = {}
        (self._steps, places), field = _steps(system), unknowns[0].parent()
        point, values = [*unknowns, *inputs], list[Ball]()
        for part, args in self._steps:
            if part.kind == VARIABLE:
                value = point[part.data]
            elif part.kind == NUMBER:
                value = part.data.ball(field.precision())
            elif part.kind in (SUM, PRODUCT):
                value = values[args[0]]
                for i in args[1:]:
                    value = value + values[i] if part.kind == SUM else value * values[i]
            elif of_logarithm := part.function.of_logarithm:
                logarithm = logarithm_near(values[args[0]], angles[part.args[0]])
                value, self.angles[part.args[0]] = of_logarithm(logarithm), logarithm.imag()
            else:
                value = part.function.ball(values[args[0]])
            values.append(value)
        self._values, self._equations = values, [places[f] for f in system.equations]
        self._slopes = [{j: values[places[f]] for j, f in row.items()} for row in system.slopes]
        #: The inverse of the Jacobian; its entries are unbounded if that may be singular.
        self.inverse = self._inverted()
        #: What Newton's method subtracts from the unknowns.
        self.step = self._solved(dict(enumerate(values[i] for i in self._equations)))

    def _inverted(self) -> list[list[Ball]]:
        count, field = self.system.size, self.unknowns[0].parent()
        rows = [[row.get(j, field.zero()) for j in range(count)] for row in self._slopes]
        if count == 1:
            return [[~rows[0][0]]]
        try:
            return list(map(list, (~matrix(field, rows)).rows()))
        except (ValueError, ZeroDivisionError):
            return [[~field.zero()] * count] * count

    def _solved(self, column: Mapping[int, Ball]) -> list[Ball]:
        zero = self.unknowns[0].parent().zero()
        return [sum((row[i] * x for i, x in column.items()), zero) for row in self.inverse]

    @classmethod
    def near(
        cls, system: EquationSystem, start: Polydisk, inputs: Sequence[Ball], gain: int
    ) -> Tangent | None:
        """Take Newton's steps until one is smaller than the first by ``gain`` bits."""
        tangent = cls(system, [c.squash() for c in start.centre], inputs, start.angles)
        first = last = max(map(size, tangent.step), key=estimate)
        for _ in range(_MOST_STEPS):
            if not all(map(is_finite, tangent.step)) or surely_less(first, last):
                break
            if not surely_less(first >> gain, last):
                return tangent
            moved = [(a - step).squash() for a, step in zip(tangent.unknowns, tangent.step)]
            tangent = cls(system, moved, inputs, start.angles)
            last = max(map(size, tangent.step), key=estimate)
        return None

    @cached_property
    def _sizes(self) -> list[RealBall]:
        return list(map(size, self._values[: max(self._equations) + 1]))

    def _remainders(self, radii: Sequence[RealBall]) -> list[RealBall]:
        """Bound what each equation adds to its linear part, if the variables move that far."""
        sizes, linear, rest = self._sizes, list[RealBall](), list[RealBall]()
        for (part, args), own in zip(self._steps, sizes):
            if not args:
                first, later = radii[part.data] if part.kind == VARIABLE else _ZERO, _ZERO
            elif part.kind in (SUM, PRODUCT):
                value, first, later = sizes[args[0]], linear[args[0]], rest[args[0]]
                for i in args[1:]:
                    if part.kind == SUM:
                        first, later = first + linear[i], later + rest[i]
                    else:
                        later = (
                            value * rest[i]
                            + later * sizes[i]
                            + (first + later) * (linear[i] + rest[i])
                        )
                        value, first = value * sizes[i], value * linear[i] + first * sizes[i]
            else:
                (i,) = args
                slope, bend = _bounds(part.function, self._values[i], own, linear[i] + rest[i])
                first, later = slope * linear[i], slope * rest[i] + bend
            linear.append(first)
            rest.append(later)
        return [rest[i] for i in self._equations]

    def polydisk(self, spreads: Sequence[RealBall]) -> Polydisk | None:
        """Prove a polydisk for all inputs within these distances of ours; None on failure."""
        linear = list(map(size, self.step))
        for j, spread in enumerate(spreads, self.system.size):
            slopes = self._solved({i: row[j] for i, row in enumerate(self._slopes) if j in row})
            linear = [each + size(slope) * spread for each, slope in zip(linear, slopes)]
        # No radius may be zero, even if an unknown is constant to the first order.
        bits = self.unknowns[0].parent().precision()
        least = sum(linear) / 2**20 + (sum(map(size, (*self.unknowns, *self._inputs))) >> bits // 2)
        weights, image = [list(map(size, row)) for row in self.inverse], linear
        for count in range(_MOST_WIDENINGS):
            radii = [(each * _MARGIN + least).above_abs() for each in image]
            rest = self._remainders([*radii, *spreads])
            image = [sum(map(mul, row, rest), each) for row, each in zip(weights, linear)]
            if all(map(surely_less, image, radii)):
                is_curved = surely_less(sum(linear), (sum(image) - sum(linear)) * 64)
                return Polydisk(self.unknowns, radii, image, self.angles, is_curved)
            if count and not surely_less(sum(image), 2 * sum(radii)):
                break
        return None


def _bounds(
    function: Elementary, centre: Ball, own: RealBall, radius: RealBall
) -> tuple[RealBall, RealBall]:
    """Bound the slope of a function at a centre, and its distance from the tangent on a disk.

    ``own`` is the modulus of its value at the centre.
    """
    if not function.singularity:
        disk = _ROUGH(centre).add_error(radius)
        bend = function.coefficient(2, disk, lambda row: row.ball(disk))
        return size(function.slope(_ROUGH(centre))), size(bend) * radius * radius
    # The derivatives of a power or a logarithm are multiples of real powers.
    exponent, share = function.exponent or 0, radius / size(centre)
    if not surely_less(share, 1):
        return _UNBOUNDED, _UNBOUNDED
    first, second = (
        (own * exponent, own * exponent * (exponent - 1) / 2) if exponent else (1, _HALF)
    )
    side = 1 + share if exponent > 2 else 1 - share
    return abs(first) / size(centre), abs(second) * share * share * side ** (exponent - 2)
