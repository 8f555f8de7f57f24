"""A disk about a point, on which expansions prove that the singular parts have no other zero.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.zero_free_disks import SingularParts, origin
    sage: from sage_acsv.examples import form_of
    sage: origin(SingularParts(form_of(log(1 - 3*x)))).radius
    1/4
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, RealBall, T
from sage_acsv.algebra.equations.polydisks import Polydisk
from sage_acsv.algebra.equations.system import coefficients_of
from sage_acsv.algebra.functions.form import SYSTEM, Form
from sage_acsv.algebra.numbers.analytic import is_identically_zero
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import is_off_cut
from sage_acsv.errors import SizeLimitError, UndecidedError
from sage_acsv.routes.transfer.analytic.cells import SPREAD, State
from sage_acsv.routes.transfer.analytic.exact_singularities import (
    SolvedPoint,
    at_origin,
    solved_near,
)
from sage_acsv.routes.transfer.analytic.local_expansions import Angles, LocalExpansions
from sage_acsv.routes.transfer.analytic.local_solutions import (
    Enclosure,
    LocalSolution,
    Unsolved,
    is_bounded,
    value_at_centre,
)
from sage_acsv.routes.transfer.analytic.log_puiseux import LocalExpansion, TooShort
from sage_acsv.routes.transfer.analytic.newton_polygons import PolygonRoot
from sage_acsv.routes.transfer.analytic.singular_parts import SingularParts

_DEPTH, _DEEPEST = 3, 7
# No more orders than this are computed to get past terms that cancel.
_MOST_CANCELLED = 32
# The radius of the disk about 0 is at least 2 to minus this power.
_SMALLEST_DISK = 10**7


class ZeroFreeDisk:
    """The disk ``|w| <= radius`` about a point, or ``|x| <= radius`` about 0 if that is None.

    There each singular part is ``c * w^a`` times a function within ``SPREAD`` of 1. ``angles`` has
    for those whose argument matters the exponent a, and the argument of c on the right branch.
    Each system has a solution on the slit disk. ``solved`` has guesses at its exact values at the
    point, and gains those that are found here.
    """

    def __init__(
        self, point: Number | None, radius: Rational, solved: dict[Form, SolvedPoint] | None = None
    ) -> None:
        self.point, self.radius = point, radius
        self._solved = {} if solved is None else solved
        self._solutions: dict[Form, Enclosure] = {}
        self.angles: dict[Form, tuple[Rational, RealBall]] = {}

    def local(self, x: Ball) -> Ball:
        """Return the local variable at a ball, which is unbounded if that is far away."""
        if self.point is None:
            return x
        return (self.point.ball(x.parent().precision()) / x).log()

    def holds(self, x: Ball) -> bool:
        """Whether the ball lies in the disk."""
        return surely_less(abs(self.local(x)), self.radius)

    def covers(self, region: Ball) -> bool:
        """Whether the disk holds each x whose logarithm is in the ball."""
        if self.point is None:
            return surely_less(region.real().exp(), self.radius)
        centre = region.squash()
        return surely_less(abs(self.local(centre.exp()) - (region - centre)), self.radius)

    def state(self, x: Ball) -> State | None:
        """Return the state at a point of the disk; None if that may lie on the slit."""
        w = self.local(x)
        if self.point is not None and not is_off_cut(w):
            return None
        turn = (w.squash() if self.point is None else w).arg()  # at 0 the cut does not matter
        angles = {part: angle + turn * a for part, (a, angle) in self.angles.items()}
        return angles | {node: solution.polydisk(w) for node, solution in self._solutions.items()}

    def angle(self, part: Form, _: Rational) -> RealBall:
        """Say on which branch a part lies, as an expansion asks."""
        return None if self.point is None else self.angles[part][1]

    def folds(self) -> list[tuple[Form, Sequence[Number]]]:
        """Return the systems that fold at the point, with the values of their unknowns."""
        return [
            (node, p.values)
            for node in self._solutions
            if (p := self._solved.get(node)) and p.kernel
        ]

    def is_entered_at(self, x: Ball) -> bool:
        """Whether the ball lies in the disk, and inside the point's circle."""
        return self.holds(x) and surely_less(0, self.local(x).real())

    def prove(self, singular: SingularParts, x: Ball = None, state: State | None = None) -> bool:
        """Try to prove the disk, on the branches of the state at an x where it is entered."""
        w = None if state is None else self.local(x)

        def guess(part: Form, exponent: Rational) -> RealBall:
            return None if state is None or w is None else state[part] - w.arg() * exponent

        entries: State = dict.fromkeys(singular.parts) if state is None else state

        def attempt(expand: LocalExpansions) -> bool:
            # Each part is settled before those around it, which take its branch for granted.
            for part in singular.parts:
                if part.kind == SYSTEM:
                    if not self._solves(part, expand, w, entries[part]):
                        return False
                    continue
                lead, exponent, small = expand(part).factored()
                if not surely_less(small.bound(), SPREAD):
                    # After cancellation few terms are left, and their disk would be tiny.
                    if small.order < _DEPTH - 1 and expand.depth < _DEEPEST:
                        raise TooShort
                    return False
                if part in singular.with_cut:
                    angle = expand.log_of_lead(part, lead, exponent).ball().imag()
                    self.angles[part] = exponent, angle
            return True

        return self.expanded(_DEPTH, attempt, guess)

    def _solves(self, node: Form, expand: LocalExpansions, w: Ball, entry: Polydisk) -> bool:
        """Try to prove the solution of a system on the disk, given the sweep's solution at w."""
        if node in self._solutions:
            return True
        for solution in self._enclosures(node, expand, entry):
            if solution.prove(list(map(expand, solution.arguments)), w, entry):
                if self.point is None or solution.polydisk(w).holds(entry):
                    self._solutions[node] = solution
                    return True
                self._solved.pop(node, None)  # these values lie on another sheet
        return False

    def _enclosures(
        self, node: Form, expand: LocalExpansions, entry: Polydisk
    ) -> Iterator[Enclosure]:
        """Yield the ways in which the solution may behave at the point."""
        inputs, rows = list(map(expand, node.args)), coefficients_of(node)
        if are_bounded := all(map(is_bounded, inputs)):
            if point := self._solved_point(node, inputs, entry):
                yield LocalSolution(node, point, self.radius)
        elif not rows:
            raise Unsolved("a coefficient of the equations is unbounded")
        if self.point is None or not rows:
            return
        if not (are_bounded and value_at_centre(expand(rows[max(rows)]))):
            yield PolygonRoot(rows, self.radius)

    def _solved_point(
        self, node: Form, inputs: Sequence[LocalExpansion], entry: Polydisk
    ) -> SolvedPoint | None:
        """Exact values at the point: those that were guessed, if they are for these inputs."""
        values, point = list(map(value_at_centre, inputs)), self._solved.pop(node, None)
        if self.point is not None and not (point and all(map(_is_same, point.inputs, values))):
            point = solved_near(node, values, entry)
        if point:
            self._solved[node] = point
        return point

    def expanded(
        self, depth: int, use: Callable[[LocalExpansions], T], angles: Angles | None = None
    ) -> T:
        """Return ``use(expander)``, with more orders as long as it raises ``TooShort``."""
        extra, angles = 0, angles or self.angle
        while extra <= _MOST_CANCELLED:
            try:
                return use(
                    LocalExpansions(self.point, self.radius, depth + extra, angles, self._solutions)
                )
            except TooShort:
                extra = max(1, 2 * extra)
        raise UndecidedError(
            f"at {self.point or 0} a part of the function vanishes to {_MOST_CANCELLED} orders, "
            "but is not proved to be zero"
        )


def _is_same(a: Number, b: Number) -> bool:
    """Whether two numbers are proved to be equal; False is no proof."""
    if a is b or surely_nonzero((a - b).ball()):
        return a is b
    return a.equals(b) if a.algebraic and b.algebraic else is_identically_zero(a - b)


def origin(singular: SingularParts) -> ZeroFreeDisk:
    """Return a disk about 0, where all branches are the principal ones."""
    exponent, solved = 1, at_origin([part for part in singular.parts if part.kind == SYSTEM])
    while not (disk := ZeroFreeDisk(None, QQ(2) ** -exponent, solved)).prove(singular):
        exponent += 1 + exponent // 4
        if exponent > _SMALLEST_DISK:
            raise SizeLimitError(
                "a denominator or a radicand seems to have a zero of modulus below "
                f"2^(-{_SMALLEST_DISK}), which is the limit",
                advice="Scale the variable, as by putting x/c for x.",
            )
    return disk
