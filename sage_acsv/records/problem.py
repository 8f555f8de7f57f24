"""The problem to solve: a series, and a direction."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from math import lcm, prod
from typing import Generic, TypeVar

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Integer, Polynomial, Scalar
from sage_acsv.algebra.polynomials.laurent import Exponent
from sage_acsv.coefficients.of_fractions import CALL_STEPS, MAX_COUNT, MAX_WORK
from sage_acsv.records.scale import Scale
from sage_acsv.runtime import tick
from sage_acsv.sources.rational_function import RationalFunction
from sage_acsv.sources.source import Source, Variables

S = TypeVar("S", bound=Source, covariant=True)
T = TypeVar("T", bound=Source)


@dataclass(frozen=True)
class Problem(Variables, Generic[S]):
    """The coefficients of ``source`` at the multiples of ``direction``.

    The entries of the direction are not all zero, and lie in ``QQ``, or in ``AA`` where they are
    irrational. With a ``basis`` the direction is written in it, as the source is, and has a
    negative entry only if it is outside the cone of the factors' exponents. The series is
    exponential in the variables whose places are in ``factorials``.
    """

    names: tuple[str, ...]
    source: S
    direction: tuple[Algebraic, ...]
    basis: tuple[Exponent, ...] = ()
    factorials: tuple[int, ...] = ()

    def about(self, source: T) -> Problem[T]:
        """Return the same problem for another series."""
        return Problem(self.names, source, self.direction, self.basis, self.factorials)

    def changed(self: RationalProblem, **parts: object) -> RationalProblem:
        """Return the problem with another ``numerator``, ``shift`` or ``factors``."""
        return self.about(replace(self.source, **parts))  # type: ignore[arg-type]

    @cached_property
    def typed_direction(self) -> tuple[Algebraic, ...]:
        """The direction in the user's variables."""
        return tuple(QQ(r) if r in QQ else r for r in self.typed(self.direction))

    @cached_property
    def has_rational_direction(self) -> bool:
        """Whether the direction is rational."""
        return all(entry.parent() is QQ for entry in self.direction)

    @cached_property
    def stride(self) -> int:
        """The number whose multiples are the ``n`` that a formula speaks of."""
        if not self.has_rational_direction:
            return 1
        return lcm(*(int(r.denominator()) for r in self.direction))

    @property
    def weight(self) -> Scale:
        """The product of the factorials that turn the coefficient at ``n*r`` into a count."""
        entries = (self.typed_direction[i] for i in self.factorials)
        return prod((Scale.single("factorial", r) for r in entries), start=Scale())

    def weight_at(self, n: int) -> Integer:
        """Return its exact value."""
        return prod(ZZ(n * self.typed_direction[i]).factorial() for i in self.factorials)

    def section(self, polynomial: Polynomial) -> Polynomial:
        """Set to zero the variables whose entry of the direction is zero."""
        if all(self.direction):
            return polynomial
        generators = polynomial.parent().gens()
        return polynomial(*(z if r else 0 * z for z, r in zip(generators, self.direction)))

    def diagonal(self, ns: range) -> list[Scalar]:
        """Return the exact coefficients at ``n*r``, in a direction of integers."""
        return self.source.coefficients([[int(n * r) for r in self.direction] for n in ns])

    def diagonal_work(self, count: int) -> int:
        """Estimate the steps for that many of them, with the indices rounded up."""
        corner = [(max(count - 1, 0) * entry).ceil() for entry in self.direction]
        return self.source.work(corner) + count * CALL_STEPS if count else 0

    def affordable_count(self, budget: float = 10**9) -> int:
        """Return how many of them fit in ``budget`` steps; 10^9 is of the order of a second."""
        return largest_within(min(budget, MAX_WORK), self.diagonal_work, MAX_COUNT)


def largest_within(budget: float, work: Callable[[int], int], most: int) -> int:
    """Return the largest size up to ``most`` whose work is within a budget, by bisection."""
    low, high = 0, most
    while low < high:
        tick()
        middle = (low + high + 1) // 2
        low, high = (middle, high) if work(middle) <= budget else (low, middle - 1)
    return low


RationalProblem = Problem[RationalFunction]


class PosedSeries:
    """A series that the user holds as an object, and that is known as the sequence of a problem."""

    def _posed(self) -> tuple[tuple[str, ...], Problem]:
        """Return the names of its variables, and the problem."""
        raise NotImplementedError
