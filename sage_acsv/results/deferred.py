"""Elements of ``QQbar`` that get their digits from Newton's method, and do algebra only if asked.

``QQbar`` itself works in this way, with a descriptor for each kind of unevaluated expression.
"""

from __future__ import annotations

from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.qqbar import AlgebraicNumber, ANDescr
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RealField

from sage_acsv._sage import descriptor
from sage_acsv._types import Algebraic, Scalar
from sage_acsv.algebra.numbers.analytic import solutions_in
from sage_acsv.algebra.numbers.balls import precisions, surely_less
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.solving.isolated import exact_value
from sage_acsv.results.certified import CertifiedNumber

_MOST_BITS = 1 << 15


class Deferred(ANDescr):
    """The descriptor of a non-zero number. Pickles name this class, so it must not move."""

    def __init__(self, number: CertifiedNumber) -> None:
        self._number = number

    def __reduce__(self) -> tuple[object, ...]:
        return Deferred, (self._number,)

    def is_complex(self) -> bool:
        """Whether its intervals are complex ones."""
        return not self._number._value().real

    def _interval_fast(self, precision: int) -> Scalar:
        if self.is_complex():
            return self._number._complex_mpfi_(ComplexIntervalField(precision))
        return self._number._real_mpfi_(RealIntervalField(precision))

    def exactify(self) -> ANDescr:
        """Return a descriptor in a number field."""
        value = to_qqbar(exact_value(self._number._value()))
        value = value if self.is_complex() else value.real()
        value.exactify()
        return descriptor(value)

    def handle_sage_input(self, builder: object, coerce: int, is_qqbar: bool) -> object:
        """Write code for the number, as ``sage_input`` asks."""
        return self.exactify().handle_sage_input(builder, coerce, is_qqbar)


def is_in_reach(number: Number) -> bool:
    """Whether the number is built on solutions that elimination can be expected to find."""
    solutions = solutions_in(number)
    return bool(solutions) and all(solution.in_reach for solution in solutions)


def deferred(number: Number, *, is_symbolic: bool = False) -> Algebraic:
    """Return such a number in ``QQbar``, refined far enough to print all its digits.

    The symbolic ring asks if it is an integer, by algebra unless a real interval omits them all.
    """
    # Sage's arithmetic knows only its own descriptors, so ours goes inside that of a negation.
    value = -AlgebraicNumber(Deferred(CertifiedNumber(-number)))
    value.interval_diameter(RealField(64)(1) >> 62)
    if is_symbolic and number.real:
        value = value.real()
        if not surely_less(abs(number.ball()) >> _MOST_BITS, 1):
            return value  # at these precisions, every interval around it holds an integer
        for bits in precisions(_MOST_BITS):
            interval = value.interval_diameter(RealField(64)(1) >> bits)
            if interval.lower().ceil() > interval.upper():
                break
    return value
