"""From the digits of a critical point to exact numbers that are proved to solve its equations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from sage_acsv._types import Ball
from sage_acsv.algebra.functions.form import FRACTION, PRODUCT, SUM, Form
from sage_acsv.algebra.functions.identities import vanishes
from sage_acsv.algebra.functions.jets import Jets, Singular
from sage_acsv.algebra.numbers.analytic import coordinate, normalized, solutions_in, unknown
from sage_acsv.algebra.numbers.balls import ball_field, inflate, surely_nonzero
from sage_acsv.algebra.numbers.closed_roots import exact_root
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.recovery import algebraic_guess
from sage_acsv.algebra.numbers.rounding import guess_turns
from sage_acsv.algebra.numbers.solutions import Solution, jets
from sage_acsv.routes.acsv.transcendental.search import CriticalPointSearch

Point = tuple[Number, ...]


def tidy(number: Number) -> Number:
    """Shorten a number in closed form; one that holds a solution would only grow."""
    return number if solutions_in(number) else normalized(number)


def _degree(form: Form, axis: int) -> int:
    """The degree in a variable if it is seen to be 0 or 1; otherwise more."""
    if form.kind == FRACTION:
        return max(int(form.data[0].degrees()[axis]), 0)
    if form.kind in (SUM, PRODUCT):
        degrees = [_degree(arg, axis) for arg in form.args]
        return max(degrees) if form.kind == SUM else sum(degrees)
    return 2 * (axis in form.axes)


def _is_close(ball: Ball, other: Ball) -> bool:
    return bool(abs(ball - other) < abs(ball) >> 200)


class _Ansatz:
    """A guess at the shape of a point: algebraic coordinates, equal ones, and one solved for."""

    def __init__(
        self, search: CriticalPointSearch, balls: Sequence[Ball], *, is_bold: bool
    ) -> None:
        self.H, self.centre = search.H, list[Ball]()
        linear = [i for i in search.moving if _degree(search.H, i) == 1]
        self.solved = linear[-1] if linear else None
        # Each coordinate is a number, times an unknown unless its index is None.
        self.slots: list[tuple[Number, int | None]] = []
        for i, ball in enumerate(balls):
            fixed = Number.of(1) if i not in search.moving or i == self.solved else None
            if fixed is None and is_bold:
                fixed = algebraic_guess(ball)
            pairs = ((s, k) for k, z in enumerate(self.centre) for s in (1, -1))
            equal = next(((s, k) for s, k in pairs if _is_close(ball, s * self.centre[k])), None)
            if fixed is not None:
                self.slots.append((fixed, None))
            elif equal and is_bold:
                self.slots.append((Number.of(equal[0]), equal[1]))
            else:
                self.slots.append((Number.of(1), len(self.centre)))
                self.centre.append(ball)

    def require_smooth(self, balls: Sequence[Ball]) -> None:
        """Raise ``Singular`` unless H is analytic at the guess, and can be solved there.

        A branch point of H that meets the equations has the digits of a solution, too.
        """
        guess = [
            ball if k is not None or i == self.solved else fixed.ball(512)
            for i, ((fixed, k), ball) in enumerate(zip(self.slots, balls))
        ]
        jets = Jets.around([inflate(z, 200) for z in guess], 2)
        jets.of(self.H)
        if self.solved is not None and not surely_nonzero(jets.derivative(self.H, self.solved)):
            raise Singular

    def point(self, values: Sequence[Number]) -> Point:
        """Put numbers for the unknowns."""
        point = [factor if k is None else values[k] * factor for factor, k in self.slots]
        if self.solved is not None:
            point[self.solved] = Number.of(0)
            line = Jets.around(point, 2, additive=True)
            value = -line.derivative(self.H) / line.derivative(self.H, self.solved)
            # H is a constant times a real function, though it may be written with i.
            is_real = value.constant and all(z.real for z in point)
            point[self.solved] = value.known_real() if is_real else value
        return tuple(point)


def _roots(equations: list[Number], centre: list[Ball]) -> Iterator[list[Number]]:
    """Solve as many of the equations as there are unknowns."""
    if not centre:
        yield []
        return
    for chosen in combinations([e for e in equations if not e.constant], len(centre)):
        if len(centre) > 1:
            if solution := Solution.near(chosen, [ball_field(128)(z) for z in centre]):
                yield [coordinate(solution, i) for i in range(len(centre))]
            continue
        ((slope,),) = jets(chosen, [ball_field(192)(centre[0])])[1]
        if surely_nonzero(slope) and (root := exact_root(chosen[0], centre[0], [])) is not None:
            yield [root]


def _solves(search: CriticalPointSearch, point: Point, balls: Sequence[Ball]) -> bool:
    # The balls show that no divisor in the equations is zero, before an identity is sought.
    if not all(_is_close(ball, z.ball(512)) for ball, z in zip(balls, point)):
        return False
    Jets.around([z.ball(512) for z in point], 2).of(search.H)
    return all(map(vanishes, search.equations(point)))


def exact_point(search: CriticalPointSearch, balls: Sequence[Ball]) -> Point | None:
    """Return a point with these digits at which each equation is proved, or None.

    EXAMPLES::

        sage: from sage_acsv.routes.acsv.transcendental.exact_points import exact_point
        sage: from sage_acsv.routes.acsv.transcendental.search import CriticalPointSearch
        sage: from sage_acsv.examples import form_of
        sage: search = CriticalPointSearch(form_of((1 - 2*x)*exp(x)), 1, [])
        sage: exact_point(search, next(search.solutions()))
        (1/2,)
    """
    for is_bold in (True, False):
        ansatz = _Ansatz(search, balls, is_bold=is_bold)
        ansatz.require_smooth(balls)
        unknowns = [unknown(k, real=z.is_real()) for k, z in enumerate(ansatz.centre)]
        equations = search.equations(ansatz.point(unknowns))[ansatz.solved is not None :]
        for values in _roots(equations, ansatz.centre):
            point = tuple(map(tidy, ansatz.point(values)))
            if _solves(search, point, balls):
                return point
    return None


def partner(search: CriticalPointSearch, point: Point, balls: Sequence[Ball]) -> Point | None:
    """Return a solution with these digits that is the point, or its conjugate, turned."""
    for source in (point, tuple(z.conjugate() for z in point)):
        turns = [guess_turns(ball / z.ball(512)) for ball, z in zip(balls, source)]
        if None not in turns:
            turned = tuple(z * Number.unity(turn) for z, turn in zip(source, turns))
            if _solves(search, turned, balls):
                return turned
    return None
