"""A closed form in the power series that solve some equations."""

from __future__ import annotations

from dataclasses import dataclass

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv._types import Quotient, Words
from sage_acsv.algebra.equations.calculus import rational_part
from sage_acsv.sources.closed_form import ClosedForm
from sage_acsv.sources.source import Variables


@dataclass(frozen=True)
class SolvedEquations(ClosedForm):
    """The form holds the solutions as systems. ``statement`` has the equations as typed."""

    statement: str

    def fraction(self, names: tuple[str, ...]) -> Quotient | None:
        """Return the series as a quotient of polynomials in these variables, if it is a leaf."""
        ring, value = PolynomialRing(QQ, len(names), names), rational_part(self.form)
        if value is None or value in QQ:
            return None if value is None else ring(value)
        return value.numerator()(*ring.gens()) / value.denominator()(*ring.gens())

    def definition(self, variables: Variables) -> list[Words]:
        return [self.statement]
