"""A problem in the coordinates where it is solved."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from sage_acsv._types import Algebraic, Polynomial, Rational, Words
from sage_acsv.account import joined
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.summands import Summand
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.polynomials.laurent import Laurent
from sage_acsv.records.problem import RationalProblem
from sage_acsv.records.theorem import Fibre


class Branching(NamedTuple):
    """The function ``H^fraction * log(H)^logs`` of a factor, with the fraction in [0, 1)."""

    fraction: Rational
    logs: int


@dataclass(frozen=True, eq=False)
class Model:
    """A problem whose denominator's exponents span the whole lattice of its chart.

    ``factors`` are those of ``problem`` in the chart, and ``grading`` is positive on their
    non-zero exponents. ``direction`` is the problem's times its stride; for asymptotics it lies
    inside the cone of those exponents. For ``n = c`` modulo ``period``, the n-th term along it is
    the coefficient of ``u^((n - c) * direction)`` in ``numerators[c] / prod(H^m)``, or zero if
    ``c`` is no key. Where ``problem`` has lost its numerator, ``series`` is the function of
    which the paper's assumption speaks.

    A function that is not rational is that quotient times a *cofactor*: the ``branched`` functions
    of its last factors, whose m may be any integers, and the ``entire`` forms. These are in the
    user's variables, and their exponents lie in the lattice, which may then be a finer one. The
    whole product is the ``summand``.
    """

    problem: RationalProblem
    chart: Chart
    grading: tuple[int, ...]
    factors: tuple[Laurent, ...]
    direction: tuple[Algebraic, ...]
    period: int
    numerators: dict[int, Laurent]
    series: RationalProblem | None = None
    branched: dict[int, Branching] = field(default_factory=dict)
    summand: Summand | None = None

    @property
    def entire(self) -> tuple[Form, ...]:
        """The factors of the cofactor that have no singularity."""
        return self.summand.entire if self.summand else ()

    @property
    def polynomials(self) -> list[Polynomial]:
        """The factors in the user's variables."""
        return self.problem.source.singular_polynomials()

    @property
    def orders(self) -> list[int]:
        """The powers to which they divide."""
        return [m for _, m in self.problem.source.factors]

    @property
    def is_univariate(self) -> bool:
        """Whether the user's function has one variable, so that a proof speaks of disks."""
        return len(self.problem.names) == 1

    @property
    def torus(self) -> str:
        """The word for the points with given moduli."""
        return "circle" if self.is_univariate else "torus"

    @property
    def has_cofactor(self) -> bool:
        """Whether the function is more than the rational one of ``problem``."""
        return bool(self.branched or self.entire)

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return self.chart.rank

    @cached_property
    def _spelled(self) -> list[Words]:
        spelled, is_over_q = self.problem.spelled, self.problem.source.is_over_q
        return [spelled(f * f.denominator() if is_over_q else f) for f in self.polynomials]

    def name(self, *indices: int) -> str:
        """Write factors in the user's variables."""
        return " and ".join("".join(map(str, self._spelled[j])) for j in indices)

    def marked(self, *indices: int) -> list[Words]:
        """Name factors in a step of the proof."""
        return joined(" and ", (["`", self._spelled[j], "`"] for j in indices))

    def poles(self) -> RationalProblem:
        """Return the problem without its branched factors."""
        count = len(self.factors) - len(self.branched)
        return self.problem.changed(factors=self.problem.source.factors[:count])

    def is_pole_of(self, problem: RationalProblem, indices: Iterable[int]) -> bool:
        """Whether one of these factors is one of that problem's, and not of a face alone."""
        if problem.basis and not all(problem.direction):
            return False  # the monomial that is set to zero is at infinity for the user
        own = [self.polynomials[j] for j in indices]
        sections = [problem.section(g) for g, _ in problem.source.factors]
        return any(f is g or not f.gcd(g).is_constant() for f in own for g in sections)

    def fibre(self, coordinates: tuple[Number, ...]) -> Fibre:
        """Return the points of the user's space that a point of the chart stands for."""
        if self.problem.basis:
            return Fibre(Chart(tuple(map(self.problem.typed, self.chart.basis))), coordinates, ())
        zeros = tuple(i for i, r in enumerate(self.problem.direction) if not r)
        return Fibre(self.chart, coordinates, zeros)
