"""A number that is known to any precision, but in no closed form."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from math import inf

from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RealField, RealNumber
from sage.structure.sage_object import SageObject
from sage.symbolic.constants import I
from sage.symbolic.ring import SR

from sage_acsv._types import Ball, Expression, Float, RealBall, Ring, Scalar, Stored, UserInput
from sage_acsv.account import DEFINITION, Account
from sage_acsv.algebra.numbers.analytic import normalized
from sage_acsv.algebra.numbers.balls import ball_field, precisions, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import MOST_BITS
from sage_acsv.algebra.numbers.magnitudes import fits_a_float, order_of_magnitude
from sage_acsv.algebra.numbers.packing import unpack
from sage_acsv.errors import UndecidedError
from sage_acsv.reading.numbers import read_count
from sage_acsv.results.closed_forms import written
from sage_acsv.results.guarded import Guarded
from sage_acsv.results.held import held
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.recognition import has_digits
from sage_acsv.results.proofs.glossary import definition
from sage_acsv.results.values import overflow_past_the_limit, rounded

# The precision of the interval that stands for the number in a symbolic expression.
_SYMBOLIC_BITS = 128
_LEAST_FLOAT, _LARGEST_FLOAT = (
    QQ(x.as_integer_ratio()) for x in (sys.float_info.min, sys.float_info.max)
)


def _is_exact(value: object) -> bool:
    return isinstance(value, (CertifiedNumber, int, Integer, Rational))


def _operation(apply: Callable[..., Scalar], *, reflected: bool = False) -> Callable[..., Scalar]:
    def method(self: CertifiedNumber, other: UserInput) -> Scalar:
        if _is_exact(other) and (apply is not operator.pow or isinstance(other, (int, Integer))):
            value = other._value() if isinstance(other, CertifiedNumber) else other
            pair = (Number.of(value), self._value()) if reflected else (self._value(), value)
            if apply is operator.truediv and not pair[1]:
                raise ZeroDivisionError("division by zero")
            return CertifiedNumber(apply(*pair))
        pair = SR(self), SR(other)
        return apply(*(pair[::-1] if reflected else pair))

    return method


def _side(number: CertifiedNumber, other: UserInput) -> int:
    """The sign of the difference from a number of another kind, once intervals are disjoint."""
    for field in map(RealIntervalField, precisions(MOST_BITS)):
        ours, theirs = number._real_mpfi_(field), field(other)
        if ours < theirs or ours > theirs:
            return 1 if ours > theirs else -1
    raise UndecidedError(
        f"intervals of {MOST_BITS} bits do not separate {number} from {other}",
        advice="Compare it with a rational or with another certified number.",
    )


def _held_interval(leaf: Number) -> Expression:
    """An interval that the symbolic ring leaves alone, where it would overflow."""
    box = CertifiedNumber(leaf)._complex_mpfi_(ComplexIntervalField(_SYMBOLIC_BITS))
    real, imag = (-held(-x) if x < 0 else held(x) for x in (box.real(), box.imag()))
    return real if leaf.real else real + I * imag


def _comparison(test: Callable[[int, int], bool]) -> Callable[..., bool]:
    def method(self: CertifiedNumber, other: UserInput) -> bool:
        if isinstance(other, (float, RealNumber)) and abs(other) < inf:
            other = QQ(other.as_integer_ratio())
        if not _is_exact(other):
            return test(_side(self, other), 0)
        if not (difference := (self - other)._value()).is_real():
            raise TypeError("complex numbers have no order")
        return test(difference.sign(), 0)

    return method


class CertifiedNumber(SageObject, Guarded):
    r"""A number that is built from the solution of an equation, with no closed form.

    It prints its true first digits, and converts to any precision: by :meth:`n`, or into a field
    of floating-point numbers, intervals or balls. Arithmetic with rationals and other such numbers
    is exact. In a symbolic expression it becomes an interval of 128 bits.

    EXAMPLES::

        sage: from sage_acsv import diagonal_asy
        sage: x = var("x")
        sage: ((base, _, _, _),) = diagonal_asy(1/(1 - x*exp(x))); base
        1.76322283435...
        sage: RealField(100)(1/base), lambert_w(1).n(100)
        (0.56714329040978387299996866221, 0.56714329040978387299996866221)
    """

    def __init__(self, number: Number) -> None:
        self._number = number

    def __reduce__(self) -> tuple[object, ...]:
        return self._stored(load_number, "_number")

    _read_released = staticmethod(lambda data: tuple(unpack(data["numbers"])[:1]))

    def _value(self) -> Number:
        self.parent()  # any view reads data that arrived in another thread
        return self._number

    def parent(self) -> type:
        """Return the class, as Sage does for objects that belong to no ring."""
        return type(self)

    def _repr_(self) -> str:
        return numerals.general(self._number, digits=True).alone().text

    def _latex_(self) -> str:
        return numerals.general(self._number, digits=True).alone().latex

    def definition(self) -> Account:
        r"""Say which equations and boxes define the number.

        EXAMPLES::

            sage: from sage_acsv import diagonal_asy
            sage: x = var("x")
            sage: diagonal_asy(1/(1 - x*exp(x)))[0][0].definition()
            Definition
              - The number is 1/w.
              - Here w is the only solution of ...w*e^w... = 0 with w in [0.5671432904... +/- ...].
        """
        return Account((DEFINITION, sentence) for sentence in definition(self._number))

    def _acb_(self, field: Ring) -> Ball:
        number = self._value()
        with overflow_past_the_limit():
            ball = field(number.enclosure(field.precision()) if number else 0)
        return field(ball.real()) if number.real else ball

    def _arb_(self, field: Ring) -> RealBall:
        if not self._value().is_real():
            raise TypeError(f"the number {self} is not real")
        return self._acb_(ball_field(field.precision())).real()

    def _complex_mpfi_(self, field: Ring) -> Scalar:
        return field(self._acb_(ball_field(field.precision())))

    def _real_mpfi_(self, field: Ring) -> Scalar:
        return field(self._arb_(field))

    def _complex_mpfr_field_(self, field: Ring) -> Float:
        bits = field.precision() + 16
        return field(rounded(self._acb_(ball_field(bits)), bits, is_real=False))

    def _mpfr_(self, field: Ring) -> Float:
        bits = field.precision() + 16
        return field(rounded(self._arb_(ball_field(bits)), bits))

    def _symbolic_(self, ring: Ring) -> Expression:
        number = self._value()
        if number and not (has_digits(number) and fits_a_float(number.enclosure(64))):
            return written(normalized(number), _held_interval)
        if self._value().real:
            return ring(self._real_mpfi_(RealIntervalField(_SYMBOLIC_BITS)))
        return ring(self._complex_mpfi_(ComplexIntervalField(_SYMBOLIC_BITS)))

    def n(
        self, prec: UserInput = None, digits: UserInput = None, algorithm: UserInput = None
    ) -> Float:
        """Return a floating-point number with ``prec`` bits (default: 53), or that many digits."""
        bits = read_count(53 if prec is None else prec, "prec", minimum=2)
        if digits is not None:
            bits = int(3.322 * (read_count(digits, "digits") + 1)) + 1
        if self._number.real:
            return self._mpfr_(RealField(bits))
        return self._complex_mpfr_field_(ComplexField(bits))

    numerical_approx = n

    def _check_machine_range(self) -> None:
        ball = self._acb_(ball_field(64))
        if surely_nonzero(ball) and not _LEAST_FLOAT < abs(ball) < _LARGEST_FLOAT:
            raise OverflowError(
                f"the number is about {order_of_magnitude(ball)} in size, which is past the range "
                "of Python's floats; try n(), or a field of balls"
            )

    def __float__(self) -> float:
        self._check_machine_range()
        return float(self._mpfr_(RealField(53)))

    def __complex__(self) -> complex:
        self._check_machine_range()
        return complex(self._complex_mpfr_field_(ComplexField(53)))

    def conjugate(self) -> CertifiedNumber:
        """Return the complex conjugate."""
        return CertifiedNumber(self._number.conjugate())

    def __abs__(self) -> CertifiedNumber:
        return CertifiedNumber(abs(self._value()))

    def __neg__(self) -> CertifiedNumber:
        return CertifiedNumber(-self._value())

    def __eq__(self, other: object) -> bool:
        return not (self - other)._value() if _is_exact(other) else NotImplemented

    def __hash__(self) -> int:
        return 0  # equal numbers can have any graphs, and rounded digits can differ

    __add__, __radd__ = _operation(operator.add), _operation(operator.add, reflected=True)
    __sub__, __rsub__ = _operation(operator.sub), _operation(operator.sub, reflected=True)
    __mul__, __rmul__ = _operation(operator.mul), _operation(operator.mul, reflected=True)
    __truediv__ = _operation(operator.truediv)
    __rtruediv__ = _operation(operator.truediv, reflected=True)
    __pow__ = _operation(operator.pow)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)


def load_number(data: Stored) -> CertifiedNumber:
    """Rebuild a pickled number. Pickles name this function, so it must not move."""
    return CertifiedNumber._load(data)
