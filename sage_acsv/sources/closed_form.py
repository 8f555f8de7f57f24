"""A function that is built from rational ones by arithmetic, powers and elementary functions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sage_acsv._types import Polynomial, Scalar
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.polynomials.laurent import Exponent
from sage_acsv.coefficients import of_closed_forms
from sage_acsv.sources.source import Source


@dataclass(frozen=True)
class ClosedForm(Source):
    """The series at 0 of a tree whose leaves are rational functions over Q.

    The tree is not the expression that the user wrote, so it is not shown as a definition.
    """

    form: Form

    def coefficients(self, indices: Sequence[Sequence[int]], bits: int = 0) -> list[Scalar]:
        return of_closed_forms.coefficients(self.form, indices, bits)

    def work(self, corner: Sequence[int]) -> int:
        return of_closed_forms.work(self.form, corner)

    def parts(self) -> list[Form]:
        return self.form.parts()

    def offsets(self) -> list[Exponent]:
        return [tuple(e) for f in self.singular_polynomials() for e in f.exponents()]

    def singular_polynomials(self) -> list[Polynomial]:
        return self.form.polynomials()
