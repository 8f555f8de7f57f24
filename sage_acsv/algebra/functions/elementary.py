"""The elementary functions, each defined once, by a row of ``FUNCTIONS``.

The rational powers are one more row, with the exponent as a parameter. Every series of a function
follows from the derivative in its row, so a new entire function needs nothing but a row.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.elementary import power
    sage: [power(1/2).coefficient(k, 4, lambda row: 2) for k in range(3)]  # sqrt(4 + s)
    [2, 1/4, -1/64]
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial, reduce
from operator import add, methodcaller
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_acsv._sage import exp_series, log_series
from sage_acsv._types import Ball, Rational, Scalar, T, TruncatedSeries
from sage_acsv.algebra.functions.scalars import Scalars, cosine_and_sine, power_series
from sage_acsv.algebra.numbers import analytic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import COS, EXP, LOG, SIN
from sage_acsv.algebra.polynomials.series import Part, Series, SeriesRing
from sage_acsv.runtime import tick

POWER = "power"
#: What a function has where its argument vanishes, unless it is entire. It is analytic elsewhere,
#: except that a branch point has a cut along the negative axis.
POLE, BRANCH_POINT = "pole", "branch point"

#: A sum, with the multiple of ``g(u) * u^j`` at ``(g, j)``.
Terms = dict[tuple["Elementary", int], Rational]


class Derivative(NamedTuple):
    """``multiple * u^exponent * g(u)``; ``of`` is the name of g, or its exponent as a power."""

    multiple: Rational
    of: str | Rational
    exponent: int = 0

    @property
    def row(self) -> Elementary:
        """The function g."""
        return function(self.of) if isinstance(self.of, str) else power(self.of)


@dataclass(frozen=True, eq=False)
class Elementary:
    """A function of u that is real for positive u, and for all real u if it has no cut."""

    #: Sage's name for it, by which it is read, shown and stored.
    name: str
    #: The power of u in it is -1 if the function has a singularity, and otherwise not negative.
    derivative: Derivative
    #: Encloses the principal value.
    ball: Callable[[Ball], Ball]
    #: The value at the ``centre``, if that is rational.
    start: Rational | None = None
    #: The exact value, if the numbers have a way to write it and to prove identities for it.
    exact: Callable[[Number], Number] | None = None
    #: A fast way to :meth:`series`, which is then the sum of the ``taylor(k) * basis[k]``.
    basis: Callable[[TruncatedSeries, int, Scalars], Sequence[TruncatedSeries]] | None = None
    #: ``POLE`` or ``BRANCH_POINT``, or None if it is entire.
    singularity: str | None = None
    #: If it has a branch point, its value on any branch, from a ball or a number for ``log(u)``.
    of_logarithm: Callable[[Scalar], Scalar] | None = None
    is_never_zero: bool = False
    #: The exponent of a power; no other function is algebraic.
    exponent: Rational | None = None

    def __reduce__(self) -> tuple[object, ...]:
        return (function, (self.name,)) if self.exponent is None else (power, (self.exponent,))

    @property
    def centre(self) -> int:
        """The simplest point at which it is analytic."""
        return 1 if self.singularity else 0

    def at(self, u: Scalar) -> Scalar:
        """Return the principal value at a ball or a number."""
        if not isinstance(u, Number):
            return self.ball(u)
        if self.start is not None and u.rational and u.data == self.centre:
            return Number.of(self.start)
        return self.exact(u) if self.exact else analytic.Analytic(self.name, (u,), self)

    def slope(self, u: Ball) -> Ball:
        """Enclose the derivative."""
        return u.parent()(self.coefficient(1, u, lambda row: row.ball(u)))

    def taylor_terms(self, order: int) -> Terms:
        """Write a Taylor coefficient at u in terms of the rows."""
        known = self._taylor_terms
        for k in range(len(known), order + 1):
            terms: Terms = defaultdict(QQ)
            for (g, j), c in known[k - 1].items():
                terms[g, j - 1] += c * j / k
                terms[g.derivative.row, j + g.derivative.exponent] += c * g.derivative.multiple / k
            known[k] = {key: c for key, c in terms.items() if c}
        return known[order]

    @cached_property
    def _taylor_terms(self) -> dict[int, Terms]:
        return {0: {(self, 0): QQ.one()}}

    def coefficient(self, order: int, u: Scalar, value: Callable[[Elementary], Scalar]) -> Scalar:
        """Return a Taylor coefficient at u, given the value there of each row that it needs.

        For a function with a singularity, 1 in the place of u gives the coefficients of
        ``f(u * (1 + s))``.
        """
        terms = self.taylor_terms(order)
        return sum((value(g) * u**j if j else value(g)) * c for (g, j), c in terms.items())

    def series(
        self, s: TruncatedSeries, length: int, scalars: Scalars, taylor: Callable[[int], Scalar]
    ) -> TruncatedSeries:
        """Return the sum of the ``taylor(k) * s^k``, for a series s with no constant term.

        They must be the coefficients of a multiple of ``f(u + s)``, or of ``f(u * (1 + s))`` if
        the function has a singularity.
        """
        if self.basis:
            basis = self.basis(s, length, scalars)
            return reduce(add, (y * taylor(k) for k, y in enumerate(basis)))
        total = scalars.series([])
        for k in reversed(range(length)):
            tick()
            total = total.multiplication_trunc(s, length - k) + scalars.series([taylor(k)])
        return total

    @cached_property
    def _system(self) -> list[Elementary]:
        """This row, and all that its derivatives need."""
        rows = [self]
        while (row := rows[-1].derivative.row) not in rows:
            rows.append(row)
        return rows

    def jet(self, ring: SeriesRing, u: Series, value: Callable[[Elementary], Part]) -> Series:
        """Apply it to a series in several variables, given the first part of each row it needs."""
        if self.exponent and not self.singularity:
            return whole_power(u, int(self.exponent), ring.multiply)
        if len(u) == 1:
            return [value(self)]
        found = {f: [value(f)] for f in self._system}
        inverse = ~u[0][0] if self.singularity else None
        powers = [whole_power(u, max(f.derivative.exponent + 1, 1), ring.multiply) for f in found]
        for weight in range(1, len(u)):
            for (f, parts), v in zip(found.items(), powers):
                parts.append({})
                for i, g, c in _recurrence(f, weight):
                    if v[i]:
                        scalar = c if inverse is None else inverse * c
                        ring.add_product(parts[weight], v[i], found[g][weight - i], scalar)
        return found[self]


@lru_cache(maxsize=4096)
def _recurrence(f: Elementary, weight: int) -> list[tuple[int, Elementary, Rational]]:
    """List the (i, g, c) for which a part of f(u) is the sum of the ``c v[i] g(u)[weight - i]``.

    This is ``f(u)' = m u^j g(u) u'``, for the derivation that multiplies a part by its weight, with
    ``v = u^(j + 1)``. If j is -1, both sides are multiplied by ``v = u``, and the sum is ``u[0]``
    times the part.
    """
    (m, _, j), terms = f.derivative, dict[tuple[int, Elementary], Rational]()
    for i in range(1, weight + 1):
        terms[i, f.derivative.row] = QQ(m) * i / max(j + 1, 1)
        if j < 0:
            terms[i, f] = terms.get((i, f), QQ.zero()) + i - weight
    return [(i, g, c / weight) for (i, g), c in terms.items() if c]


def whole_power(x: T, exponent: int, multiply: Callable[[T, T], T]) -> T:
    """Raise to a positive power by repeated squaring, in any arithmetic."""
    if exponent == 1:
        return x
    half = whole_power(x, exponent // 2, multiply)
    square = multiply(half, half)
    return multiply(square, x) if exponent % 2 else square


def _exact_log(u: Number) -> Number:
    """With unknowns, it is for the equation's solver to keep the argument off the cut."""
    return analytic.log(u) if u.constant else analytic.Analytic(LOG, (u,))


def _log_basis(s: TruncatedSeries, length: int, scalars: Scalars) -> list[TruncatedSeries]:
    return [scalars.series([1]), log_series(s + scalars.series([1]), length)]


FUNCTIONS = {
    row.name: row
    for row in (
        Elementary(
            EXP,
            derivative=Derivative(1, EXP),
            ball=methodcaller("exp"),
            start=1,
            exact=analytic.exp,
            basis=lambda s, length, scalars: [exp_series(s, length)],
            is_never_zero=True,
        ),
        Elementary(
            LOG,
            derivative=Derivative(1, of=0, exponent=-1),
            ball=methodcaller("log"),
            start=0,
            exact=_exact_log,
            basis=_log_basis,
            singularity=BRANCH_POINT,
            of_logarithm=lambda logarithm: logarithm,
        ),
        Elementary(SIN, Derivative(1, COS), methodcaller("sin"), 0, analytic.sin, cosine_and_sine),
        Elementary(COS, Derivative(-1, SIN), methodcaller("cos"), 1, analytic.cos, cosine_and_sine),
    )
}


def function(name: str) -> Elementary:
    """Return the row with that name."""
    if name not in FUNCTIONS:
        raise ArithmeticError(f"no elementary function is called {name!r}")
    return FUNCTIONS[name]


@cache
def power(exponent: Rational) -> Elementary:
    """Return the row of the principal power with a rational exponent."""
    a = QQ(exponent)
    if isinstance(exponent, int):  # the cache would tell it from the equal rational
        return power(a)
    above, below = int(a.numerator()), int(a.denominator())

    def of_logarithm(logarithm: Scalar) -> Scalar:
        return function(EXP).at(logarithm * a)

    def value(u: Scalar) -> Scalar:
        if below == 1:
            return u**above
        if isinstance(u, Number) and u.algebraic:
            return u.power(a)
        return of_logarithm(function(LOG).at(u))

    def basis(s: TruncatedSeries, length: int, scalars: Scalars) -> list[TruncatedSeries]:
        return [power_series(s + scalars.series([1]), a, length, scalars)]

    row = partial(Elementary, POWER, ball=value, exact=value, exponent=a)
    if below == 1 and above >= 0:
        return row(Derivative(a, of=max(a - 1, 0)), start=0 if a else 1)
    row = partial(row, Derivative(a, of=a, exponent=-1), start=1, basis=basis)
    if below == 1:
        return row(singularity=POLE)
    return row(singularity=BRANCH_POINT, of_logarithm=of_logarithm)
