"""The expansion of the solution of a system at a point, by the interval Newton method.

Let A be some terms with a bound on the remainder, and c those terms alone. The Jacobian J(A)
encloses its own mean along each segment in A. So if ``c - J(A)^-1 Phi(c)`` lies within A, then for
each w on the slit disk exactly one solution lies in A, and it is analytic in w. The same step then
gives about twice as many terms, with a new bound.

At a fold the solution starts with the square root of the inputs' increase, ``w^gap``, and the last
pivot of J vanishes to that order. Elsewhere the gap is 0.

Below, ``low`` is the exponent of the remainder of A, ``top`` is the exponent up to which Phi(c) is
expanded, and ``limit`` is that of the inputs' remainders, past which nothing can be known.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import mul

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, RealBall
from sage_acsv.algebra.curves.curve import BOUNDS
from sage_acsv.algebra.equations.calculus import variable
from sage_acsv.algebra.equations.polydisks import BaseAngles, Polydisk
from sage_acsv.algebra.functions.elementary import power
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.analytic import exp, log_near, readable, tidied
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import turned_off_cut
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.sparse_rows import CONSTANT, SparseRows
from sage_acsv.routes.transfer.analytic.exact_singularities import SolvedPoint
from sage_acsv.routes.transfer.analytic.local_expansions import LocalExpansions
from sage_acsv.routes.transfer.analytic.log_puiseux import (
    ZERO,
    Key,
    LocalExpansion,
    OutOfScale,
    TooShort,
    of_unit,
)

Terms = dict[Key, Number]
_VALUE, _NOTHING = (ZERO, 0), Number.of(0)


_DEGENERATE = "the equations have a degenerate fold, such as a cusp or a crossing of two solutions"


class Unsolved(Exception):
    """The solution has a singularity that is not treated; the message says which."""


def is_bounded(expansion: LocalExpansion) -> bool:
    """Whether a stripped expansion has no term that is unbounded."""
    return not any(a < 0 or (k and not a) for a, k in expansion.terms)


def value_at_centre(expansion: LocalExpansion) -> Number:
    """Return the limit of a bounded expansion."""
    if expansion.order <= 0:
        raise TooShort
    return expansion.terms.get(_VALUE, _NOTHING)


def opposite_inverse(pivot: LocalExpansion) -> LocalExpansion:
    """Return ``-1/pivot``; its remainder is unbounded unless the pivot has no zero on the disk."""
    lead, exponent, small = pivot.factored()
    return of_unit(power(-1), small).times(-~lead, -exponent)


def _square_root(square: Number) -> Number:
    """One of the two, for a number that is not zero."""
    if square.algebraic:
        return square.root(2)
    ball = square.enclosure(32)
    flip, argument = turned_off_cut(ball)
    return tidied(exp(log_near(square, ball, argument + flip * BOUNDS.pi()) / 2))


class _Parts(LocalExpansions):
    """The parts of a system. Their first terms cancel by design, so none is tested for zero."""

    def __init__(self, point: SolvedPoint, variables: Sequence[LocalExpansion], top: Rational):
        super().__init__(None, variables[0].radius, int(top) + 1, lambda f, _: point.angles[f])
        self._known.update((variable(j), each.cut(top)) for j, each in enumerate(variables))

    def __call__(self, form: Form) -> LocalExpansion:
        return form.fold(self._expand, self._known)


class Enclosure(ABC):
    """The unknowns of a system on a slit disk, as functions of the forms in ``arguments``."""

    def __init__(self, arguments: Sequence[Form], radius: Rational, angles: BaseAngles) -> None:
        self.arguments, self._radius, self._angles = arguments, radius, angles
        #: Whether they have a branch point even if those forms have none.
        self.is_branched = False
        #: The enclosure in which the solution is unique, and the best one so far.
        self._first = self._best = list[LocalExpansion]()

    @property
    def _is_proved(self) -> bool:
        return bool(self._first)

    @abstractmethod
    def prove(self, inputs: Sequence[LocalExpansion], w: Ball, entry: Polydisk) -> bool:
        """Try to prove a solution on the disk, given the expansions of the arguments."""

    @abstractmethod
    def expansions(self, inputs: Sequence[LocalExpansion]) -> list[LocalExpansion]:
        """Expand the unknowns as far as these expansions of the arguments allow."""

    def _contracts(
        self,
        start: list[LocalExpansion],
        last: Rational,
        step: Callable[[list[LocalExpansion]], list[LocalExpansion]],
    ) -> bool:
        """Try for a remainder to terms up to the exponent ``last`` that holds Newton's step."""
        trial = step(start)
        if (low := min(start[0].order, *(each.majorant()[0] for each in trial))) <= last:
            raise TooShort
        sizes = [each.cut(low).size for each in trial]
        if not all(size.is_finite() for size in sizes):
            return False
        least = sum(sizes) / 64 if surely_nonzero(sum(sizes)) else BOUNDS.one() / 64
        sizes = [(2 * each + least).above_abs() for each in sizes]
        first = [replace(each, order=low, size=size) for each, size in zip(start, sizes)]
        for image, size in zip((each.cut(low) for each in step(first)), sizes):
            if image.terms or image.order != low or not surely_less(image.size, size):
                return False
        self._first = self._best = first
        return True

    def polydisk(self, w: Ball) -> Polydisk:
        """Return a polydisk in which the solution at a point of the disk is the only one."""
        radii = [each.size * BOUNDS(abs(w)) ** each.order for each in self._first]
        centre = [_sum_at(each.terms, w) for each in self._first]
        return Polydisk(centre, radii, radii, self._angles)


class LocalSolution(Enclosure):
    """The solution of a system near a point at which it is finite, and regular or a fold.

    EXAMPLES:

    Cayley's series is ``1 - sqrt(2*w) + 2*w/3 + ...`` at ``x = exp(-1 - w)``::

        sage: from sage_acsv.examples import form_of
        sage: from sage_acsv.routes.transfer.analytic.sweep import Sweep
        sage: (disk,) = next(Sweep(form := form_of(-lambert_w(-x)), "x").circles())
        sage: sorted(disk.expanded(2, lambda expand: expand(form)).terms.items())[:3]
        [((0, 0), 1), ((1/2, 0), -1.4142136), ((1, 0), 2/3)]
    """

    def __init__(self, node: Form, point: SolvedPoint, radius: Rational) -> None:
        super().__init__(node.args, radius, point.angles)
        self._system, self._point, self._gap = node.data, point, ZERO
        # Only then do the inputs have the same expansions, from whichever side the sweep comes.
        self._has_one_branch = not any(
            f.systems or any(has_cut for _, has_cut in f.singular_arguments()) for f in node.args
        )

    def _with_remainder(self, terms: Sequence[Terms], order: Rational) -> list[LocalExpansion]:
        return [LocalExpansion(each, order, BOUNDS.zero(), self._radius) for each in terms]

    def _eliminated(
        self, inputs: Sequence[LocalExpansion], enclosure: Sequence[LocalExpansion], top: Rational
    ) -> SparseRows:
        """Eliminate from ``Phi(c) + J(A) x = 0`` all but a fold's last row, with Phi below ``top``.

        Terms of Phi(c) that are larger than the remainder of A vanish, and are left out.
        """
        low = min(each.order for each in enclosure)
        centre = [each.exactly(each.terms, top) for each in enclosure]
        residual = _Parts(self._point, [*centre, *inputs], top)
        slope = _Parts(self._point, [*enclosure, *inputs], max(top - low + self._gap, low))
        rows = [
            {CONSTANT: residual(f).from_exponent(low), **{j: slope(g) for j, g in row.items()}}
            for f, row in zip(self._system.equations, self._system.jacobian)
        ]
        linear = SparseRows(rows, mul, opposite_inverse)
        while len(linear.rows) > bool(self._point.kernel):
            values = {
                (i, j): entry.terms.get(_VALUE, _NOTHING).ball()
                for i, row in linear.rows.items()
                for j, entry in row.items()
                if j != CONSTANT
            }
            sizes = {place: estimate(abs(value)) for place, value in values.items()}
            least, heights = max(sizes.values()) / 4, Counter(j for _, j in values)
            large = (place for place, size in sizes.items() if not size < least)
            # Markowitz's rule keeps the rows short.
            pivot = min(large, key=lambda place: len(linear.rows[place[0]]) * heights[place[1]])
            if not surely_nonzero(values[pivot]):
                raise Unsolved(_DEGENERATE)
            linear.eliminate(*pivot)
        return linear

    def _step(
        self, inputs: Sequence[LocalExpansion], enclosure: Sequence[LocalExpansion], top: Rational
    ) -> list[LocalExpansion]:
        """Return what Newton's step adds to the terms of an enclosure."""
        linear = self._eliminated(inputs, enclosure, top)
        for i, row in list(linear.rows.items()):
            (j,) = (j for j in row if j != CONSTANT)
            row[j] = row[j].without(_VALUE)  # since the Jacobian has a kernel at the point
            if self._is_proved:  # the step is no larger than the remainder
                low = min(each.order for each in enclosure) + self._gap
                row[CONSTANT] = row[CONSTANT].from_exponent(low)
            else:  # this term vanishes by the choice of the square root
                row[CONSTANT] = row[CONSTANT].without((2 * self._gap, 0))
            linear.eliminate(i, j)
        steps = linear.solution()
        return [steps[j] for j in range(self._system.size)]

    def _start(self, scale: Number) -> list[Terms]:
        """The value, and at a fold that multiple of the kernel times ``w^gap``."""
        kernel = self._point.kernel or [_NOTHING] * self._system.size
        pairs = ((a, tidied(v * scale)) for a, v in zip(self._point.values, kernel))
        return [
            {key: c for key, c in zip((_VALUE, (self._gap, 0)), pair) if not c.rational or c.data}
            for pair in pairs
        ]

    def _scales(self, inputs: Sequence[LocalExpansion]) -> list[tuple[Rational, Number]]:
        """The gap, with each of the two multiples of the kernel by which solutions start."""
        increases = [each.without(_VALUE).stripped() for each in inputs]
        keys = [each.ordered()[0] for each in increases if each.terms]
        exponent = min((a for a, _ in keys), default=None)
        if exponent is None or any(each.order <= exponent for each in increases):
            raise TooShort
        if any(k and a == exponent for a, k in keys):
            raise OutOfScale("a fold whose solution holds the square root of a logarithm")
        self._gap, top = exponent / 2, exponent * 5 / 4
        clean = [more.plus({_VALUE: value_at_centre(u)}) for u, more in zip(inputs, increases)]

        def obstruction(scale: int) -> Number:
            enclosure = self._with_remainder(self._start(Number.of(scale)), exponent)
            (row,) = self._eliminated(clean, enclosure, top).rows.values()
            if row[CONSTANT].order <= exponent:
                raise TooShort
            return row[CONSTANT].terms.get((exponent, 0), _NOTHING)

        # The first term of the last row is constant + quadratic * scale^2.
        constant = obstruction(0)
        quadratic = obstruction(1) - constant
        if not (surely_nonzero(constant.ball(256)) and surely_nonzero(quadratic.ball(256))):
            raise Unsolved(_DEGENERATE)
        root = _square_root(tidied(-constant / quadratic))
        return [(self._gap, root), (self._gap, -root)]

    def prove(self, inputs: Sequence[LocalExpansion], w: Ball, entry: Polydisk) -> bool:
        """Try to prove a solution on the disk; at a fold, the one that at w is nearer ``entry``."""
        if self._point.kernel:
            if not (self._point.roots and self._has_one_branch):
                self._point.roots[:] = self._scales(inputs)
            self._gap = self._point.roots[0][0]
            starts = (self._start(scale) for _, scale in self._point.roots)
            terms = min(starts, key=lambda each: _distance(each, w, entry))
            order, self.is_branched = 2 * self._gap, not self._gap.is_integer()
        else:
            terms = self._start(_NOTHING)
            order = min([QQ.one(), *(each.without(_VALUE).majorant()[0] for each in inputs)])
        start = self._with_remainder(terms, order)
        return self._contracts(start, self._gap, lambda each: self._step(inputs, each, 2 * order))

    def expansions(self, inputs: Sequence[LocalExpansion]) -> list[LocalExpansion]:
        limit, top = min(each.order for each in inputs), None
        while top != limit and (low := min(each.order for each in self._best)) + self._gap < limit:
            top = min(2 * low, limit)
            steps = self._step(inputs, self._best, top)
            shared = readable(int(top / (self._gap or 1)))
            sums = (step.plus(each.terms) for step, each in zip(steps, self._best))
            found = [each.cut(top - self._gap).tidied(shared) for each in sums]
            if min(each.order for each in found) <= low:
                break
            self._best = found
        return self._best


def _sum_at(terms: Terms, w: Ball) -> Ball:
    field = w.parent()
    parts = (c.ball(field.precision()) * (w**a if a else 1) for (a, _), c in terms.items())
    return sum(parts, field.zero())


def _distance(terms: Sequence[Terms], w: Ball, entry: Polydisk) -> RealBall:
    return estimate(sum(abs(_sum_at(each, w) - a) for each, a in zip(terms, entry.centre)))
