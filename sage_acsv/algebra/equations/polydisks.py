"""The proof that a system has one solution in a polydisk, for all inputs in another.

With the Jacobian J at the centre, the solutions are the fixed points of ``a - J^-1 Phi(a, u)``. A
holomorphic map that takes a polydisk into a smaller one has exactly one fixed point, at which the
Jacobian of Phi is invertible (Earle and Hamilton). So this test, unlike Krawczyk's, needs no
enclosure of the Jacobian, but only a bound on the remainder of Taylor's formula.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property, lru_cache
from operator import add
from typing import NamedTuple

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, RealBall, Ring
from sage_acsv.algebra.curves.curve import BOUNDS
from sage_acsv.algebra.equations.system import EquationSystem
from sage_acsv.algebra.functions.elementary import Elementary
from sage_acsv.algebra.functions.form import NUMBER, PRODUCT, SUM, VARIABLE, Form, flattened
from sage_acsv.algebra.numbers.balls import ball_field, surely_less
from sage_acsv.algebra.numbers.rounding import logarithm_near

#: For each base of a root or a logarithm, an angle within a quarter turn of its argument.
BaseAngles = Mapping[Form, RealBall]
Step = tuple[Form, tuple[int, ...]]
_MOST_STEPS, _MOST_WIDENINGS = 32, 6
# A matrix is inverted again unless the steps shrink by this factor, and in no more bits than these.
_QUICK, _MATRIX_BITS = 3, 128
# A polydisk is this much wider than the image that was found for the last one.
_MARGIN = BOUNDS(QQ((9, 8)))
_ZERO, _HALF, _UNBOUNDED = BOUNDS.zero(), BOUNDS.one() / 2, ~BOUNDS.zero()
_ROUGH = ball_field(BOUNDS.precision())


def size(ball: Ball) -> RealBall:
    """Return the modulus, in the precision of bounds."""
    return BOUNDS(abs(ball))


class Inverse:
    """Encloses the inverse of the square part of a matrix; it is unbounded if there may be none."""

    def __init__(self, rows: Sequence[Mapping[int, Ball]], field: Ring) -> None:
        self._field, count = field, len(rows)
        if count == 1:
            self._matrix = ~rows[0].get(0, field.zero())
            return
        rough = ball_field(min(field.precision(), _MATRIX_BITS))
        entries = {(i, j): rough(x) for i, r in enumerate(rows) for j, x in r.items() if j < count}
        self._columns = MatrixSpace(rough, count, 1)
        try:
            self._matrix = ~MatrixSpace(rough, count, count)(entries)
        except (ValueError, ZeroDivisionError):
            self._matrix = ~rough.zero()

    def times(self, column: Sequence[Ball]) -> list[Ball]:
        """Multiply a column."""
        if not column[1:]:
            return [self._matrix * column[0]]
        rough = self._columns(list(map(self._columns.base_ring(), column)))
        return list(map(self._field, (self._matrix * rough).list()))

    def bounds(self, radii: Sequence[RealBall]) -> list[RealBall]:
        """Bound the product with any column whose entries are at most that large."""
        if not radii[1:]:
            return [size(self._matrix) * radii[0]]
        # On real columns, the two parts of a product reach the sums of |Re y| r and of |Im y| r.
        images = self.times([_ROUGH(_ZERO.add_error(r)) for r in radii])
        return [BOUNDS(y.real().above_abs() + y.imag().above_abs()) for y in images]


class Polydisk(NamedTuple):
    """A polydisk in which a system has just one solution, with the branches that are meant.

    That solution lies within ``errors`` of the centre.
    """

    centre: Sequence[Ball]
    radii: Sequence[RealBall]
    errors: Sequence[RealBall]
    angles: BaseAngles
    #: That of the Jacobian nearby, for Newton's method.
    inverse: Inverse | None = None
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
def _steps(system: EquationSystem) -> tuple[list[Step], dict[Form, int]]:
    """The parts of the equations and then of their slopes, and the place of each part."""
    steps, _ = flattened([*system.equations, *(f for row in system.slopes for f in row.values())])
    return steps, {part: i for i, (part, _) in enumerate(steps)}


def _evaluated(
    steps: Sequence[Step], point: Sequence[Ball], angles: dict[Form, RealBall]
) -> list[Ball]:
    """Enclose each step on the branches near these angles, which become the true arguments."""
    values, precision = list[Ball](), point[0].parent().precision()
    for part, args in steps:
        if part.kind == VARIABLE:
            value = point[part.data]
        elif part.kind == NUMBER:
            value = part.data.ball(precision)
        elif part.kind in (SUM, PRODUCT):
            value = values[args[0]]
            for i in args[1:]:
                value = value + values[i] if part.kind == SUM else value * values[i]
        elif of_logarithm := part.function.of_logarithm:
            logarithm = logarithm_near(values[args[0]], angles[part.args[0]])
            value, angles[part.args[0]] = of_logarithm(logarithm), logarithm.imag()
        else:
            value = part.function.ball(values[args[0]])
        values.append(value)
    return values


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
        (self._steps, places), self.angles = _steps(system), dict(angles)
        self._values = values = _evaluated(self._steps, [*unknowns, *inputs], self.angles)
        self._slopes = [{j: values[places[f]] for j, f in row.items()} for row in system.slopes]
        self._equations = [places[f] for f in system.equations]
        self.inverse = Inverse(self._slopes, unknowns[0].parent())
        #: What Newton's method subtracts from the unknowns.
        self.step = self.inverse.times([values[i] for i in self._equations])

    @classmethod
    def near(
        cls, system: EquationSystem, start: Polydisk, inputs: Sequence[Ball], gain: int
    ) -> Tangent | None:
        """Approach a solution until a step is smaller than the first by ``gain`` bits.

        An inverse of the Jacobian is kept as long as the steps shrink quickly.
        """
        (steps, places), point = _steps(system), [c.squash() for c in start.centre]
        inverse, sizes = start.inverse, list[RealBall]()
        for _ in range(_MOST_STEPS):
            if inverse is None:
                tangent = cls(system, point, inputs, start.angles)
                inverse, step = tangent.inverse, tangent.step
            else:
                values = _evaluated(steps[: len(system.parts)], [*point, *inputs], {**start.angles})
                step = inverse.times([values[places[f]] for f in system.equations])
            sizes.append(sum(map(size, step)))
            if not sizes[-1].is_finite() or surely_less(4 * sizes[0], sizes[-1]):
                break
            point = [(a - each).squash() for a, each in zip(point, step)]
            if not surely_less(sizes[0] >> gain, sizes[-1]):
                return cls(system, point, inputs, start.angles)
            if sizes[1:] and surely_less(sizes[-2], sizes[-1] * (_QUICK if point[1:] else 64)):
                inverse = None
        return None

    @cached_property
    def _sizes(self) -> list[RealBall]:
        return list(map(size, self._values[: len(self.system.parts)]))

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
        linear, zero = list(map(size, self.step)), self.unknowns[0].parent().zero()
        for j, spread in enumerate(spreads, self.system.size):
            slopes = self.inverse.times([row.get(j, zero) for row in self._slopes])
            linear = [each + size(slope) * spread for each, slope in zip(linear, slopes)]
        # No radius may be zero, even if an unknown is constant to the first order.
        bits = self.unknowns[0].parent().precision()
        least = sum(linear) / 2**20 + (sum(map(size, (*self.unknowns, *self._inputs))) >> bits // 2)
        image = linear
        for count in range(_MOST_WIDENINGS):
            radii = [(each * _MARGIN + least).above_abs() for each in image]
            rest = self._remainders([*radii, *spreads])
            image = list(map(add, linear, self.inverse.bounds(rest)))
            if all(map(surely_less, image, radii)):
                is_curved = surely_less(sum(linear), (sum(image) - sum(linear)) * 64)
                return Polydisk(self.unknowns, radii, image, self.angles, self.inverse, is_curved)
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
