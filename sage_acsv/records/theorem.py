"""What the analysis proves about a sequence, as exact data with no view attached."""

from __future__ import annotations

from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.errors import SizeLimitError

MOST_POINTS = 10_000
COMBINATORIAL = "the series has only finitely many negative coefficients"


@dataclass(frozen=True)
class PowerProduct:
    """The product of the ``point[i]^exponents[i]``: a base in an irrational direction.

    The point is in the user's coordinates, with 1 for a variable that was set to zero, and the
    exponents are the negated direction. Powers are principal.
    """

    point: tuple[Number, ...]
    exponents: tuple[Number, ...]


class Shape(NamedTuple):
    """The factor ``n^power * pi^pi_power * prod(gamma(q)^e for q, e in gammas) * log(n)^logs``.

    Both powers are in ``QQ``. The ``q`` are increasing, strictly between 0 and 1, and not 1/2.
    """

    power: Any
    pi_power: Any = 0
    gammas: tuple[tuple[Any, int], ...] = ()
    logs: int = 0

    def times_gamma(self, argument: Any, exponent: int) -> tuple[Shape, Any]:
        """Multiply by a power of gamma at a rational that is no pole; a rational is left over."""
        steps = argument.ceil() - 1
        rest, one = argument - steps, argument.parent().one()
        left = prod((rest + j for j in range(steps)), start=one)
        left /= prod((rest + j for j in range(steps, 0)), start=one)
        if rest.denominator() <= 2:
            pi_power = self.pi_power + (1 - rest) * exponent
            return self._replace(pi_power=pi_power), left**exponent
        gammas = dict(self.gammas)
        gammas[rest] = gammas.get(rest, 0) + exponent
        kept = tuple(sorted((q, e) for q, e in gammas.items() if e))
        return self._replace(gammas=kept), left**exponent


@dataclass(frozen=True)
class Term:
    """The term ``constant * base^n * shape``. Terms of one shape can be added or be conjugate."""

    base: Number | PowerProduct
    shape: Shape
    constant: Number

    @property
    def power(self) -> Any:
        """The power of n."""
        return self.shape.power


@dataclass(frozen=True)
class Fibre:
    """The points of the user's space over one point of a chart.

    The variables whose indices are in ``zeros`` were set to zero by the direction.
    """

    chart: Chart
    coordinates: tuple[Number, ...]
    zeros: tuple[int, ...]

    def _with_zeros(self, lift: tuple[Number, ...]) -> tuple[Number, ...]:
        return tuple(Number.of(0) if i in self.zeros else z for i, z in enumerate(lift))

    def first(self) -> tuple[Number, ...]:
        """Return one of the points: a positive one, if the chart's point is positive."""
        return self._with_zeros(next(self.chart.lifts(self.coordinates)))

    def points(self) -> list[tuple[Number, ...]]:
        """Return the points, or one from each family where they are infinitely many."""
        if self.chart.index > MOST_POINTS:
            raise SizeLimitError(
                f"there are at least {self.chart.index} points, past the limit of {MOST_POINTS} "
                "on the number of points that are listed"
            )
        return [self._with_zeros(lift) for lift in self.chart.lifts(self.coordinates)]


@dataclass(frozen=True)
class Theorem:
    """The theorem ``f(n r) = sum(terms) + O(growth^n n^error_power log(n)^error_logs)``.

    All bases have the modulus ``growth``. An ``error_power`` of None means that the error is
    exponentially smaller than ``growth^n``. With no terms, the sequence is eventually zero,
    and ``zero_reason`` is a clause that says why; results stored without one have it empty.
    """

    terms: tuple[Term, ...] = ()
    growth: Number | PowerProduct | None = None
    error_power: Any = None
    fibres: tuple[Fibre, ...] = ()
    assumptions: tuple[str, ...] = ()
    zero_reason: str = ""
    error_logs: int = 0


@dataclass(frozen=True)
class Gaussian:
    """A local limit law for the exponents k of the variables ``names``, given that n of ``size``.

    The coefficient is ``peak * (exp(-x^T covariance^-1 x / (2 n)) + o(1))`` with
    ``x = k - n * mean``, uniformly in k.
    """

    size: str
    names: tuple[str, ...]
    peak: Term
    mean: tuple[Number, ...]
    covariance: tuple[tuple[Number, ...], ...]
