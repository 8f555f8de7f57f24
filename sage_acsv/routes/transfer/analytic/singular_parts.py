"""The parts of a closed form at whose zeros it may be singular.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.singular_parts import SingularParts
    sage: from sage_acsv.examples import form_of
    sage: [f.roots(QQ) for f in SingularParts(form_of(exp(x)*log(1 - 2*x))).polynomials()]
    [[(1/2, 1)]]
"""

from __future__ import annotations

from collections.abc import Iterable

from sage.rings.rational_field import QQ

from sage_acsv._types import Univariate
from sage_acsv.algebra.curves.curve import BOUNDS, in_t
from sage_acsv.algebra.functions.elementary import BRANCH_POINT
from sage_acsv.algebra.functions.form import (
    FRACTION,
    NUMBER,
    POWER,
    PRODUCT,
    SYSTEM,
    TABULATED,
    Form,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate

POLYNOMIAL = "polynomial"


class Operation(Form):
    """A form that is ready to be enclosed many times over.

    A fraction has become a product of powers of square-free polynomials, on which balls lose less
    near a zero. The ``data`` of such a ``POLYNOMIAL`` are its exponents with their coefficients.
    """

    __slots__ = ()
    # Each is built once, and to compare whole trees would cost more than to enclose them.
    __hash__, __eq__, __ne__ = object.__hash__, object.__eq__, object.__ne__


def vanishing_factors(forms: Iterable[Form]) -> list[Form]:
    """Return the factors that may have zeros, the outer ones first."""
    found, pending = [], list(forms)
    while pending:
        part = pending.pop(0)
        if part.kind in (PRODUCT, POWER):
            pending += part.args
        elif not part.is_never_zero:
            found.append(part)
    return list(dict.fromkeys(found))


class SingularParts:
    """The denominators, the radicands, the arguments of logarithms and the systems in a form."""

    def __init__(self, form: Form) -> None:
        #: The parts that may not vanish and the systems, each after those within it.
        self.parts: list[Form] = []
        #: Those of them under a root or a logarithm, whose argument matters too.
        self.with_cut: set[Form] = set()
        for part in form.parts():
            if part.kind == FRACTION and not part.data[1].is_constant():
                below = part.data[1]  # without its repeated factors, in which balls lose much
                below //= below.gcd(below.derivative(below.parent().gen()))
                self.parts.append(Form.polynomial(below))
            elif part.kind == SYSTEM:
                self.parts.append(part)
            elif part.is_function and part.function.singularity:
                self.parts.append(part.args[0])
                if part.function.singularity == BRANCH_POINT:
                    self.with_cut.add(part.args[0])
        self.parts = list(dict.fromkeys(self.parts))
        sums = (f for f in form.parts() if f.kind == TABULATED)
        #: The modulus of x from which some sum of Polya's is not known, if there is such a sum.
        self.reach = min(
            (BOUNDS(f.data.reach) ** ~QQ(f.args[0].data[0].degree()) for f in sums),
            key=estimate,
            default=None,
        )
        self._operations: dict[Form, Form] = {}
        #: The operations that hold the solution of a system.
        self.implicit: set[Form] = set()
        #: For each part, its operation and whether it has a cut.
        self.tests = [(part, self.operation(part), part in self.with_cut) for part in self.parts]

    def operation(self, form: Form) -> Form:
        """Return the operation of a form; equal forms share theirs."""
        return form.fold(self._operation, self._operations)

    def _operation(self, form: Form, args: list[Form]) -> Form:
        if form.kind != FRACTION:
            operation = Operation(form.kind, tuple(args), form.data)
            if form.kind == SYSTEM or self.implicit.intersection(args):
                self.implicit.add(operation)
            return operation
        above, below = map(in_t, form.data)
        unit = Number.of(above.leading_coefficient() / below.leading_coefficient())
        factors: list[Form] = [Operation(NUMBER, data=unit)]
        for polynomial, side in ((above or below, 1), (below, -1)):
            for factor, multiplicity in polynomial.squarefree_decomposition():
                leaf = Form(POLYNOMIAL, data=tuple(factor.monic().dict().items()))
                base = self._operations.setdefault(leaf, Operation(*leaf))
                power = QQ(side * multiplicity)
                factors.append(base if power == 1 else Operation(POWER, (base,), power))
        return Operation(PRODUCT, tuple(factors))

    def polynomials(self) -> list[Univariate] | None:
        """Return polynomials among whose roots are all zeros of the parts, if that is evident."""
        factors = vanishing_factors(self.parts)
        if self.reach is not None or not all(f.kind == FRACTION or f.is_constant for f in factors):
            return None
        return [in_t(f.data[0]) for f in factors if f.kind == FRACTION]
