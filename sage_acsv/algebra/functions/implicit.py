"""An algebraic series in several variables, given by a simple root of its equation.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.implicit import Implicit
    sage: from sage_acsv.algebra.numbers.exact import Number
    sage: z, b = QQ["z, b"].gens()
    sage: Implicit("a", b - 1 - z*b^2, Number.of(1), 0*z, z).minimal_polynomial()  # of z*b
    b^2 + z - b
"""

from __future__ import annotations

from typing import NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Quotient, Rational
from sage_acsv.algebra.functions.form import IMPLICIT, PRODUCT, SUM, Form
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.solving.singular import moved, polynomial_ring


class Implicit(NamedTuple):
    """The series ``head + monomial * b``, called ``name``, where ``polynomial(z, b) = 0``.

    The polynomial is irreducible over Q, and ``b(0) = start`` is a real simple root of it.
    """

    name: str
    polynomial: Polynomial
    start: Number
    head: Polynomial
    monomial: Polynomial

    def form(self) -> Form:
        """Return the series as a form, whose root has the coefficients in b as its arguments."""
        ring = self.head.parent()
        rows: list[dict[object, Rational]] = [{} for _ in range(self.polynomial.degrees()[-1] + 1)]
        for e, c in self.polynomial.dict().items():
            rows[tuple(e)[-1]][tuple(e)[:-1]] = c
        head, monomial, *leaves = (
            Form.polynomial(ring(f)) for f in (self.head, self.monomial, *rows)
        )
        root = Form(IMPLICIT, tuple(leaves), (self.start, self.name))
        return Form(SUM, (head, Form(PRODUCT, (monomial, root))))

    @staticmethod
    def of(form: Form) -> Implicit:
        """Undo :meth:`form`."""
        head, (monomial, root) = form.args[0].data[0], form.args[1].args
        ring = polynomial_ring(head.parent().ngens() + 1)
        terms = (moved(f.data[0], ring) * ring.gens()[-1] ** k for k, f in enumerate(root.args))
        return Implicit(root.data[1], sum(terms), root.data[0], head, monomial.data[0])

    def minimal_polynomial(self) -> Polynomial:
        """Return that of the whole series, with coprime integer coefficients."""
        ring, degree = self.polynomial.parent(), self.polynomial.degrees()[-1]
        *z, a = ring.gens()
        head, monomial = moved(self.head, ring), moved(self.monomial, ring)
        found = ring(self.polynomial(*z, (a - head) / monomial) * monomial**degree)
        found //= ring({tuple(map(min, zip(*found.exponents()))): 1}) if degree > 1 else 1
        return found / found.content() * found.lc().sign()

    def fraction(self, names: tuple[str, ...]) -> Quotient:
        """Return the series as a quotient of polynomials in these variables, if it is one."""
        if self.polynomial.degrees()[-1] > 1:
            return None
        z, linear = PolynomialRing(QQ, len(names), names).gens(), self.minimal_polynomial()
        return -linear(*z, 0) / (linear(*z, 1) - linear(*z, 0))
