"""How a term grows, apart from its constant and its exponential ``base^n``.

A scale is a product of powers of a few sequences, such as ``n^(-1/2) * log(n)^2 * (2n)!``. Scales
are multiplied, compared, evaluated and printed through the table ``KINDS``, so a new sequence is
one row there. The base stays beside the scale: it is a complex number, whose equality is dear.

EXAMPLES::

    sage: from sage_acsv.records.scale import Scale
    sage: from sage_acsv.results.symbolic import written
    sage: written(Scale.of(-1/2, logs=2) * Scale.of(1))
    sqrt(n)*log(n)^2
    sage: Scale.of(1, logs=5) < Scale.of(2) < Scale.single("factorial")
    True
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple, Protocol

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, T
from sage_acsv.algebra.polynomials.laurent import tally


class Medium(Protocol[T]):
    """What a factor is expressed in: balls at one n, the symbolic ring, or printed formulas.

    Its values can be raised to a positive rational power with ``**``.
    """

    n: T
    pi: T

    def rational(self, value: Rational) -> T:
        """Return a constant."""

    def multiple(self, value: Rational) -> T:
        """Return that multiple of n."""

    def call(self, function: str, argument: T) -> T:
        """Return the value of a function, such as "log", "gamma" or "factorial"."""


class Kind(NamedTuple):
    """A kind of sequence. One of a higher ``rank`` outgrows all powers of those of a lower one."""

    rank: float
    value: Callable[[Medium[Any], Rational], Any]


#: In the order in which they are printed. Each takes a rational parameter, which it may ignore.
KINDS = {
    "n": Kind(1, lambda at, _: at.n),
    "log": Kind(0, lambda at, _: at.call("log", at.n)),
    "factorial": Kind(2, lambda at, r: at.call("factorial", at.multiple(r))),
}
#: The name of a kind, and its parameter.
Factor = tuple[str, Rational]
_N, _LOG, _ZERO = ("n", QQ.one()), ("log", QQ.one()), QQ.zero()


@dataclass(frozen=True, eq=False)
class Scale:
    """The product of these factors, each to its rational exponent, which is not zero."""

    powers: tuple[tuple[Factor, Rational], ...] = ()

    @staticmethod
    def of(power: Rational, logs: int = 0) -> Scale:
        """Return ``n^power * log(n)^logs``."""
        return Scale(tuple((f, QQ(e)) for f, e in ((_N, power), (_LOG, logs)) if e))

    @staticmethod
    def single(kind: str, parameter: Rational = 1, exponent: Rational = 1) -> Scale:
        """Return a power of one sequence, such as ``(2n)!`` for "factorial" and 2."""
        return Scale((((kind, QQ(parameter)), QQ(exponent)),))

    @property
    def power(self) -> Rational:
        """The exponent of n."""
        return dict(self.powers).get(_N, _ZERO)

    @property
    def logs(self) -> int:
        """The exponent of ``log(n)``."""
        return int(dict(self.powers).get(_LOG, 0))

    def __mul__(self, other: Scale) -> Scale:
        total = tally(self.powers + other.powers).items()
        return Scale(tuple(sorted(total, key=lambda pair: list(KINDS).index(pair[0][0]))))

    def __truediv__(self, other: Scale) -> Scale:
        return self * Scale(tuple((factor, -exponent) for factor, exponent in other.powers))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scale) and dict(self.powers) == dict(other.powers)

    def __hash__(self) -> int:
        return hash(frozenset(self.powers))

    def __lt__(self, other: Scale) -> bool:
        """Whether this is of a smaller order; the highest rank in the ratio decides."""
        ratio = [(KINDS[kind].rank, exponent < 0) for (kind, _), exponent in (self / other).powers]
        verdicts = {is_less for rank, is_less in ratio if rank == max(ratio)[0]}
        if len(verdicts) > 1:
            raise ArithmeticError("scales that differ in two factors of one rank are not ordered")
        return True in verdicts

    def factors(self, at: Medium[T]) -> list[tuple[T, Rational]]:
        """Express each factor, and return it with its exponent."""
        return [(KINDS[kind].value(at, parameter), e) for (kind, parameter), e in self.powers]


class GammaProduct(NamedTuple):
    """The constant ``pi^pi_power * prod(gamma(q)^e for q, e in gammas)``.

    It is kept apart from the rest of a constant, so that the rest can stay algebraic. The ``q`` are
    increasing rationals, strictly between 0 and 1, and not 1/2.
    """

    pi_power: Rational = QQ.zero()
    gammas: tuple[tuple[Rational, int], ...] = ()

    def times(self, pi_power: Rational, gammas: Iterable[tuple[Rational, int]]) -> GammaProduct:
        """Multiply by another such constant, given by its two parts."""
        total = tally([*self.gammas, *gammas])
        return GammaProduct(self.pi_power + pi_power, tuple(sorted(total.items())))

    def factors(self, at: Medium[T]) -> list[tuple[T, Rational]]:
        """Express each factor, and return it with its exponent."""
        found = [(at.call("gamma", at.rational(q)), QQ(e)) for q, e in self.gammas]
        return [*found, (at.pi, self.pi_power)] if self.pi_power else found


class TermShape(NamedTuple):
    """All of a term but its base and its constant. Terms of one shape can be added."""

    scale: Scale
    special: GammaProduct = GammaProduct()

    @staticmethod
    def of(power: Rational, pi_power: Rational = 0, logs: int = 0) -> TermShape:
        """Return ``n^power * pi^pi_power * log(n)^logs``."""
        return TermShape(Scale.of(power, logs), GammaProduct(QQ(pi_power)))

    @property
    def power(self) -> Rational:
        """The exponent of n."""
        return self.scale.power

    @property
    def logs(self) -> int:
        """The exponent of ``log(n)``."""
        return self.scale.logs

    def times(self, other: TermShape) -> TermShape:
        """Return the shape of a product."""
        return TermShape(self.scale * other.scale, self.special.times(*other.special))

    def times_gamma(self, argument: Rational, exponent: int) -> tuple[TermShape, Rational]:
        """Multiply by a power of gamma at a rational that is no pole; a rational is left over."""
        steps = argument.ceil() - 1
        rest = argument - steps
        left = prod((rest + j for j in range(steps)), start=QQ.one())
        left /= prod((rest + j for j in range(steps, 0)), start=QQ.one())
        if rest.denominator() <= 2:
            return self.times(TermShape.of(0, (1 - rest) * exponent)), left**exponent
        return TermShape(self.scale, self.special.times(0, [(rest, exponent)])), left**exponent

    def factors(self, at: Medium[T]) -> list[tuple[T, Rational]]:
        """Express each factor, and return it with its exponent."""
        return self.special.factors(at) + self.scale.factors(at)
