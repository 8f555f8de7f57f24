"""A rational function that is kept as it was typed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from sage_acsv.algebra.functions.sums_of_products import terms_of
from sage_acsv.algebra.polynomials.laurent import Exponent
from sage_acsv.sources.closed_form import ClosedForm
from sage_acsv.sources.rational_function import RationalFunction
from sage_acsv.sources.source import Source


@dataclass(frozen=True)
class UnexpandedFraction(ClosedForm):
    """A rational function that may be slow to multiply out or to factor, as in many variables.

    Its form is one term, as in ``sums_of_products``, and no divisor in it vanishes at the origin.
    The rest of the reading, ``multiply_out``, is put off; it is quick after all if ``is_short``.
    """

    is_short: bool
    multiply_out: Callable[[], RationalFunction]

    @cached_property
    def lowest_terms(self) -> RationalFunction:
        """The function with its denominator factored."""
        return self.multiply_out()

    def offsets(self) -> list[Exponent]:
        return [exponents for _, exponents, _ in terms_of(self.form)]

    def kept(self) -> Source:
        is_at_hand = self.is_short or "lowest_terms" in vars(self)
        return self.lowest_terms if is_at_hand else ClosedForm(self.form)
