"""A series as a sum of rational functions over some roots ``u(t)`` of plane curves."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import prod

from sage_acsv._types import Ball, Polynomial, Rational, Univariate
from sage_acsv.algebra.curves.curve import Curve, Orbit, Zero, in_t, meeting, prime_factors
from sage_acsv.algebra.curves.sums import SumOverRoots
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records.theorem import Fibre


@dataclass(frozen=True, eq=False)
class Sheet:
    """For each class c, ``numerators[c] / prod(f^m for f, m in divisors)`` at ``count`` roots.

    No polynomial here is zero on the curve; a class whose function is zero has no key.
    """

    curve: Curve
    count: int
    numerators: dict[int, Polynomial]
    divisors: tuple[tuple[Polynomial, int], ...] = ()

    @property
    def denominator(self) -> Polynomial:
        """The product of the divisors."""
        return prod((f**m for f, m in self.divisors), start=self.curve.polynomial.parent().one())


class SheetSum:
    """For each class c, the series ``D_c = t^shift * (the sum over the sheets)``.

    The term ``c + period * k`` of the sequence is the coefficient of ``t^(step * k)`` in ``D_c``.

    The sum is analytic in ``t`` over any group of finite roots that meets no other root, except at
    the zeros of the polynomials ``poles``. A subclass says which roots are meant.

    EXAMPLES::

        sage: from sage_acsv.routes.transfer.algebraic.sheets import Curve, Sheet, SheetSum
        sage: R.<t, u> = QQ[]
        sage: total = SheetSum([Sheet(Curve(u^2 - 1 + 4*t), 1, {0: u})], [1 - t], 0, 1)
        sage: {str(zero.value) for zero in total.zeros} == {"1/4", "1"}
        True
    """

    #: What ``t`` is, in the user's variables.
    name: str
    #: Why the sum is analytic where no cluster of roots counts.
    regular: str

    def __init__(
        self, sheets: list[Sheet], poles: list[Polynomial], shift: int, step: int, period: int = 1
    ) -> None:
        self.sheets, self.shift, self.step, self.period = sheets, shift, step, period
        self.degree = sum(sheet.curve.degree for sheet in sheets)
        self.poles = {factor for pole in poles for factor in prime_factors(in_t(pole))}

    @cached_property
    def meetings(self) -> dict[tuple[Sheet, Sheet], dict[Univariate, int]]:
        """For pairs of sheets, the polynomials in ``t`` at whose zeros they meet."""
        pairs = (pair for pair in combinations(self.sheets, 2) if pair[0].count or pair[1].count)
        return {(a, b): meeting(a.curve.polynomial, b.curve.polynomial) for a, b in pairs}

    @cached_property
    def zeros(self) -> list[Zero]:
        """The values of ``t``, other than 0, outside which the sum continues along every path."""
        own = [sheet.curve.singular_factors for sheet in self.sheets if sheet.count]
        factors = self.poles.union(*own, *self.meetings.values()) if own else set()
        return [zero for factor in sorted(factors) for zero in Orbit(factor).zeros]

    def summands(self, residue: int) -> list[SumOverRoots]:
        """Return one class, without the factor ``t^shift``."""
        return [
            SumOverRoots(sheet.curve.polynomial, sheet.count, numerator, sheet.denominator)
            for sheet in self.sheets
            if (numerator := sheet.numerators.get(residue))
        ]

    @cached_property
    def radius(self) -> Rational:
        """A bound on ``|t|`` within which the series converge, and :meth:`roots` applies."""
        raise NotImplementedError

    def roots(self, sheet: Sheet, t: Ball) -> tuple[list[Ball], bool]:
        """Enclose at a small ``t`` the roots of the sum, with True, or all others, with False."""
        raise NotImplementedError

    def is_bounded(self, zero: Zero) -> bool:
        """Whether the sum is known to be bounded near a zero, whichever roots it takes."""
        return False

    def fibre(self, sheet: Sheet, t: Number, u: Number | None) -> Fibre | None:
        """Return the point of the user's space where roots of a sheet meet at ``u``, if any."""
        raise NotImplementedError
