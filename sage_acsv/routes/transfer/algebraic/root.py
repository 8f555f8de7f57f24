"""An algebraic series as the simplest sum of sheets: one root, and the function ``u``."""

from __future__ import annotations

from functools import cached_property
from math import gcd

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Polynomial, Rational
from sage_acsv.algebra.curves.continuation import from_origin
from sage_acsv.algebra.curves.curve import Zero
from sage_acsv.algebra.equations.elimination import QUICK_DEGREE, eliminant
from sage_acsv.algebra.functions.as_branch import as_branch
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.errors import SizeLimitError
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Fibre
from sage_acsv.routes.transfer.algebraic.sheets import Sheet, SheetSum
from sage_acsv.runtime import note
from sage_acsv.sources import ClosedForm

# Past this many terms, the fields of the singularities take longer than a sweep of the system.
SHORT_EQUATION = 48
# They also do if the square of the number of terms, times the bits of the longest, is past this.
_MOST_BITS = 25_000


class LongEquation(SizeLimitError):
    """The minimal polynomial of a system was found, but a sweep is likely to be quicker."""


def _is_long(minimal: Polynomial) -> bool:
    terms, bits = minimal.number_of_terms(), max(c.height().nbits() for c in minimal.coefficients())
    return bool(terms > SHORT_EQUATION or terms**2 * bits > _MOST_BITS)


class RootSum(SheetSum):
    """The series of a problem whose closed form is algebraic.

    EXAMPLES::

        sage: from sage_acsv.routes.transfer.algebraic.root import RootSum
        sage: from sage_acsv.examples import problem_of
        sage: total = RootSum(problem_of(sqrt(1 - 4*x^2)))
        sage: total.name, [zero.value for zero in total.zeros]
        ('x^2', [1/4])
    """

    regular = "its branch of the curve is finite and not ramified there"

    def __init__(self, problem: Problem[ClosedForm], *, must_be_short: bool = False) -> None:
        (self.name,), step = problem.names, int(problem.direction[0] * problem.stride)
        form = problem.source.form
        minimal = eliminant(form, 1, QUICK_DEGREE) if form.systems else None
        if minimal and must_be_short and _is_long(minimal):
            raise LongEquation("the minimal polynomial is too long for its fields")
        found = as_branch(form, minimal)
        if found is None:
            super().__init__([], [], 0, step)
            return
        shift, self.branch = found
        if not self.branch.is_real:
            raise ValueError(
                "the series has coefficients that are not real; a radical takes its principal "
                "value, so write sqrt(1 - x) and not sqrt(x - 1)"
            )
        curve = self.branch.curve
        note(
            "Algebraic series",
            f"The series{f', divided by `{self.name}^{shift}`,' * bool(shift)} is a root of an "
            f"irreducible polynomial of degree {curve.degree} over the rational functions.",
        )
        self.branch, self._power = self.branch.deflated()
        # The series is t^shift times one in t^power, which only one class of n reaches.
        common = gcd(step, self._power)
        period, curve = self._power // common, self.branch.curve
        residue = shift // common * pow(step // common, -1, period) % period
        sheets = [Sheet(curve, 1, {residue: curve.polynomial.parent().gen(1)})]
        shift, rest = divmod(shift - residue * step, self._power)
        super().__init__([] if rest else sheets, [], shift, step // common, period)
        self.name = problem.monomial([self._power])

    @cached_property
    def _nearest(self) -> Rational:
        return min(abs(zero.value.enclosure(53)).lower().exact_rational() for zero in self.zeros)

    @cached_property
    def radius(self) -> Rational:
        """Well within the nearest singular value."""
        return self._nearest * QQ((3, 8))

    def roots(self, sheet: Sheet, t: Ball) -> tuple[list[Ball], bool]:
        """Sum the power series."""
        return [from_origin(self.branch, self.zeros, self._nearest, t)], True

    def is_bounded(self, zero: Zero) -> bool:
        """All roots are, unless the leading coefficient vanishes."""
        return zero.orbit.polynomial not in self.branch.curve.poles

    def fibre(self, sheet: Sheet, t: Number, u: Number | None) -> Fibre:
        """The singularity itself."""
        return Fibre(Chart.diagonal([self._power]), (t,), ())
