"""The parts of a closed form at whose zeros it may be singular."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.curves.curve import in_t
from sage_acsv.algebra.functions import form as forms
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.exact import Number

POLYNOMIAL = "polynomial"


@dataclass(frozen=True, eq=False)
class Operation:
    """A form that is ready to be enclosed many times over.

    A fraction has become a product of powers of square-free polynomials, on which balls lose less
    near a zero. The ``data`` of such a ``POLYNOMIAL`` are its exponents with their coefficients.
    """

    kind: str
    args: tuple[Operation, ...] = ()
    data: Any = None


def _is_constant(form: Form) -> bool:
    leaves = (part.data for part in form.parts() if part.kind == forms.FRACTION)
    return all(f.is_constant() for pair in leaves for f in pair)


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
                self.parts.append(Form(forms.FRACTION, data=(below, below**0)))
            elif part.kind == forms.LOG or (
                part.kind == forms.POWER and part.data.denominator() > 1
            ):
                self.parts.append(part.args[0])
                self.wound.add(part.args[0])
            elif part.kind == forms.POWER and part.data < 0:
                self.parts.append(part.args[0])
        self.parts = list(dict.fromkeys(self.parts))
        self._operations: dict[Any, Operation] = {}
        #: For each part, its operation and whether it is wound.
        self.tests = [(part, self.operation(part), part in self.wound) for part in self.parts]

    def operation(self, form: Form) -> Operation:
        """Return the operation of a form; equal forms share theirs."""
        if form not in self._operations:
            args = tuple(map(self.operation, form.args))
            is_fraction = form.kind == forms.FRACTION
            operation = (
                self._fraction(form) if is_fraction else Operation(form.kind, args, form.data)
            )
            self._operations[form] = operation
        return self._operations[form]

    def _fraction(self, form: Form) -> Operation:
        above, below = map(in_t, form.data)
        unit = Number.of(above.leading_coefficient() / below.leading_coefficient())
        factors = [Operation(forms.NUMBER, data=unit)]
        for polynomial, side in ((above or below, 1), (below, -1)):
            for factor, multiplicity in polynomial.squarefree_decomposition():
                terms = tuple(factor.monic().dict().items())
                base = self._operations.setdefault(terms, Operation(POLYNOMIAL, data=terms))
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
            elif part.kind != forms.EXP and not _is_constant(part):
                return None
        return found
