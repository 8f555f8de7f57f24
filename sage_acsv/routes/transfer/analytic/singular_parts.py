"""The parts of a closed form at whose zeros it may be singular."""

from __future__ import annotations

from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.curves.curve import in_t
from sage_acsv.algebra.functions import form as forms
from sage_acsv.algebra.functions.elementary import BRANCH_POINT
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.summands import is_constant
from sage_acsv.algebra.numbers.exact import Number

POLYNOMIAL = "polynomial"


class Operation(Form):
    """A form that is ready to be enclosed many times over.

    A fraction has become a product of powers of square-free polynomials, on which balls lose less
    near a zero. The ``data`` of such a ``POLYNOMIAL`` are its exponents with their coefficients.
    """

    __slots__ = ()
    # Each is built once, and to compare whole trees would cost more than to enclose them.
    __hash__, __eq__, __ne__ = object.__hash__, object.__eq__, object.__ne__


class SingularParts:
    """The denominators, the radicands and the arguments of logarithms in a form."""

    def __init__(self, form: Form) -> None:
        #: The parts that may not vanish, each after those within it.
        self.parts: list[Form] = []
        #: Those of them whose argument matters too.
        self.wound: set[Form] = set()
        for part in form.parts():
            if part.kind == forms.FRACTION and not part.data[1].is_constant():
                below = part.data[1]  # without its repeated factors, in which balls lose much
                below //= below.gcd(below.derivative(below.parent().gen()))
                self.parts.append(Form.polynomial(below))
            elif part.is_function and part.function.singularity:
                self.parts.append(part.args[0])
                if part.function.singularity == BRANCH_POINT:
                    self.wound.add(part.args[0])
        self.parts = list(dict.fromkeys(self.parts))
        self._operations: dict[Form, Form] = {}
        #: For each part, its operation and whether it is wound.
        self.tests = [(part, self.operation(part), part in self.wound) for part in self.parts]

    def operation(self, form: Form) -> Form:
        """Return the operation of a form; equal forms share theirs."""
        return form.fold(self._operation, self._operations)

    def _operation(self, form: Form, args: list[Form]) -> Form:
        if form.kind != forms.FRACTION:
            return Operation(form.kind, tuple(args), form.data)
        above, below = map(in_t, form.data)
        unit = Number.of(above.leading_coefficient() / below.leading_coefficient())
        factors: list[Form] = [Operation(forms.NUMBER, data=unit)]
        for polynomial, side in ((above or below, 1), (below, -1)):
            for factor, multiplicity in polynomial.squarefree_decomposition():
                leaf = Form(POLYNOMIAL, data=tuple(factor.monic().dict().items()))
                base = self._operations.setdefault(leaf, Operation(*leaf))
                power = QQ(side * multiplicity)
                factors.append(base if power == 1 else Operation(forms.POWER, (base,), power))
        return Operation(forms.PRODUCT, tuple(factors))

    def polynomials(self) -> list[Any] | None:
        """Return polynomials among whose roots are all zeros of the parts, if that is evident."""
        found, pending = [], list(self.parts)
        while pending:
            part = pending.pop()
            if part.kind == forms.FRACTION:
                found.append(in_t(part.data[0]))
            elif part.kind in (forms.PRODUCT, forms.POWER):
                pending += part.args
            elif not (part.is_never_zero or is_constant(part)):
                return None
        return found
