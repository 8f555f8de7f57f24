"""What the analysis proves about a sequence, as exact data with no view attached."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Union

from sage_acsv._types import Rational
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.errors import SizeLimitError
from sage_acsv.records.scale import Scale, TermShape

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


Base = Union[Number, PowerProduct]


@dataclass(frozen=True)
class AsymptoticTerm:
    """The term ``constant * base^n * shape``."""

    base: Base
    shape: TermShape
    constant: Number

    @property
    def power(self) -> Rational:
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

    @staticmethod
    def at(point: tuple[Number, ...], zeros: tuple[int, ...] = ()) -> Fibre:
        """Return the fibre that is one point, in the user's own coordinates."""
        return Fibre(Chart.diagonal([1] * len(point)), point, zeros)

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


def distinct_fibres(fibres: Iterable[Fibre]) -> tuple[Fibre, ...]:
    """Keep the first of those that are the same point of the same chart."""
    kept: list[Fibre] = []
    for fibre in fibres:
        alike = (f for f in kept if (f.chart, f.zeros) == (fibre.chart, fibre.zeros))
        if not any(all(map(Number.equals, f.coordinates, fibre.coordinates)) for f in alike):
            kept.append(fibre)
    return tuple(kept)


class Remainder(NamedTuple):
    """The error term ``O(growth^n * scale)``; with no scale, it is exponentially smaller."""

    growth: Base | None = None
    scale: Scale | None = None

    @property
    def unit(self) -> Scale:
        """The scale; 1 if there is none."""
        return self.scale or Scale()


@dataclass(frozen=True)
class Theorem:
    """The theorem that the coefficient at ``n*r`` is the sum of the terms and the remainder.

    All bases have the modulus ``growth``. With no terms, the sequence is eventually zero, and
    ``zero_reason`` is a clause that says why; results stored without one have it empty.
    """

    terms: tuple[AsymptoticTerm, ...] = ()
    remainder: Remainder = Remainder()  # noqa: RUF009
    fibres: tuple[Fibre, ...] = ()
    assumptions: tuple[str, ...] = ()
    zero_reason: str = ""

    @property
    def growth(self) -> Base | None:
        """The exponential rate."""
        return self.remainder.growth


@dataclass(frozen=True)
class Gaussian:
    """A local limit law for the exponents k of the variables ``names``, given that n of ``size``.

    The coefficient is ``peak * (exp(-x^T covariance^-1 x / (2 n)) + o(1))`` with
    ``x = k - n * mean``, uniformly in k.
    """

    size: str
    names: tuple[str, ...]
    peak: AsymptoticTerm
    mean: tuple[Number, ...]
    covariance: tuple[tuple[Number, ...], ...]
