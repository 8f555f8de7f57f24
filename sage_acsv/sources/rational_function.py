"""A rational function in lowest terms, with its denominator factored."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from operator import add, sub

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Ring, Scalar, Words
from sage_acsv.account import joined
from sage_acsv.algebra.functions.form import FRACTION, NUMBER, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.numbers.balls import surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import Exponent
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.coefficients.of_fractions import CoefficientBox
from sage_acsv.sources.closed_form import ClosedForm
from sage_acsv.sources.source import Source, Variables


@dataclass(frozen=True)
class RationalFunction(Source):
    """The function ``z^shift * numerator / prod(H^m for H, m in factors)``.

    The H are distinct irreducible polynomials with ``H(0) = 1``, none of which divides the
    numerator. All lie in one multivariate ring over ``QQ``, also for one variable. In several
    variables the ring may be over a number field with an embedding in ``AA``.
    """

    numerator: Polynomial
    shift: Exponent
    factors: tuple[tuple[Polynomial, int], ...]

    @property
    def ring(self) -> Ring:
        """The ring of the polynomials."""
        return self.numerator.parent()

    @property
    def field(self) -> Ring:
        """The field of their coefficients."""
        return self.numerator.base_ring()

    @property
    def is_over_q(self) -> bool:
        """Whether that field is ``QQ``."""
        return self.field is QQ

    def coefficients(self, indices: Sequence[Sequence[int]], bits: int = 0) -> list[Scalar]:
        if not self.is_over_q:
            return self._as_closed_form().coefficients(indices, bits)
        targets = list(map(self._unshifted, indices))
        inside, values = {target for target in targets if min(target) >= 0}, {}
        if inside:
            values = self._box(tuple(map(max, zip(*inside)))).coefficients(inside)
        return [values.get(target, ZZ.zero()) for target in targets]

    def work(self, corner: Sequence[int]) -> int:
        if not self.is_over_q:
            return self._as_closed_form().work(corner)
        target = self._unshifted(corner)
        return self._box(target).work if min(target) >= 0 else 0

    def negative_indices(self, corner: Exponent) -> Iterator[Exponent]:
        """Yield the exponents up to ``corner`` with a negative coefficient, without the shift."""
        if self.is_over_q:
            return self._box(corner).negative_indices()
        box = list(product(*(range(c + 1) for c in corner)))
        values = replace(self, shift=(0,) * len(corner)).coefficients(box, 16)
        return (index for index, value in zip(box, values) if surely_less(value.real(), 0))

    def definition(self, variables: Variables) -> list[Words]:
        above: list[Words] = ["(", variables.spelled(self.numerator), ")"]
        if any(self.shift):
            above += ["*", variables.monomial(self.shift)]
        if len(self.numerator.exponents()) == 1:
            del above[2], above[0]
        below = [["(", variables.spelled(H), ")" + f"^{m}" * (m > 1)] for H, m in self.factors]
        divided = ["/(", joined("*", below), ")"] if below[1:] else ["/", below] if below else []
        return ["Let ``F = ", above, divided, "``."]

    def offsets(self) -> list[Exponent]:
        return [tuple(map(add, e, self.shift)) for e in self.numerator.exponents()]

    def singular_polynomials(self) -> list[Polynomial]:
        return [H for H, _ in self.factors]

    def pole_order(self) -> int:
        return sum(m for _, m in self.factors)

    def _unshifted(self, index: Sequence[int]) -> Exponent:
        if len(index) != len(self.shift):
            raise ValueError(f"the index {tuple(index)} needs one entry for each variable")
        return tuple(map(sub, (int(ZZ(i)) for i in index), self.shift))

    def _box(self, corner: Exponent) -> CoefficientBox:
        return CoefficientBox(self.numerator, self.factors, corner)

    def _as_closed_form(self) -> ClosedForm:
        """Write a function over a number field with leaves over Q, and numbers beside them."""
        ring, generator = polynomial_ring(len(self.shift)), self.field.gen()

        def form_of(f: Polynomial) -> Form:
            terms = []
            for i in range(self.field.degree()):
                part = ring({e: c.list()[i] for e, c in f.dict().items()})
                number = Form(NUMBER, data=Number.of(generator**i))
                leaves = number, Form.polynomial(part)
                terms += [Form(PRODUCT, leaves)] if part else []
            return Form(SUM, tuple(terms))

        monomial = Form(FRACTION, data=(ring(1), ring({tuple(-s for s in self.shift): 1})))
        poles = (Form(POWER, (form_of(H),), QQ(-m)) for H, m in self.factors)
        return ClosedForm(Form(PRODUCT, (monomial, form_of(self.numerator), *poles)))
