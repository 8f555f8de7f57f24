"""The power series that solves a polynomial equation and starts in a given way."""

from __future__ import annotations

from functools import cached_property

from sage_acsv._types import Polynomial, Quotient, Words
from sage_acsv.account import joined
from sage_acsv.algebra.curves.branch import Branch
from sage_acsv.algebra.functions.implicit import Implicit
from sage_acsv.sources.closed_form import ClosedForm
from sage_acsv.sources.source import Variables


def _solution(variables: Variables, polynomial: Polynomial, start: Words) -> list[Words]:
    equation = Variables((*variables.names, "F")).show(polynomial)
    return [f"Let `F` be the power series solution of ``{equation} = 0`` ", start, "."]


class BranchOfCurve(ClosedForm):
    """A series in one variable: any branch at 0 of a plane curve. Its form is that one leaf."""

    @property
    def branch(self) -> Branch:
        """The curve, with the place on it."""
        return self.form.data

    def definition(self, variables: Variables) -> list[Words]:
        terms = self.branch.start
        start = "whose first coefficients are" if terms[1:] else "with the constant term"
        curve = self.branch.curve.polynomial
        return _solution(variables, curve, [f"{start} `", joined(", ", terms), "`"])


class SimpleRoot(ClosedForm):
    """A series in several variables that, past its first terms, is a simple root of an equation."""

    @cached_property
    def series(self) -> Implicit:
        """Those first terms, and the equation of the rest."""
        return Implicit.of(self.form)

    def fraction(self, names: tuple[str, ...]) -> Quotient | None:
        """Return the series as a quotient of polynomials in these variables, if it is one."""
        return self.series.fraction(names)

    def definition(self, variables: Variables) -> list[Words]:
        series, monomial = self.series, variables.show(self.series.monomial)
        head = f"`{variables.show(series.head)}` plus " * bool(series.head)
        factor = f"`{monomial}` times " * (monomial != "1")
        start: list[Words] = [f"that is {head}{factor}a series " * bool(head or factor)]
        start += ["with the constant term `", series.start, "`"]
        return _solution(variables, series.minimal_polynomial(), start)
