"""Exact algebraic numbers that do no algebra until balls fail to decide.

A number is a node of an expression graph; arithmetic within a field of low degree is done at once.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import prod
from typing import Any

from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_acsv._types import Integer, Rational, Univariate
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, precisions, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.effort import attempt
from sage_acsv.algebra.numbers.graph import (
    ELEMENT,
    EXP,
    INVERSE,
    PRODUCT,
    RADICAL,
    RATIONAL,
    REAL,
    SUM,
    UNITY,
    Node,
)
from sage_acsv.algebra.numbers.identify import sum_vanishes
from sage_acsv.algebra.numbers.magnitudes import (
    EXPONENT_BITS,
    fits_a_float,
    fits_an_exponent,
    scaled,
)
from sage_acsv.algebra.numbers.roots import (
    UNIVARIATE,
    Root,
    complex_roots,
    generator_of,
    inverse_modulo,
    real_roots,
)

Operand = Any  # a ``Number``, or whatever ``Number.of`` wraps
# Above this degree or exponent, field elements are so long that a graph is cheaper.
EAGER_DEGREE = 12
EAGER_EXPONENT = 64
_LONGEST_SUM = 64
_EIGHT_DIGITS = RealField(30)


class Number(Node):
    """A number, algebraic unless it is an ``Analytic``. ``==`` is identity; use :meth:`equals`.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.exact import Number
        sage: a = Number.of(2).root(2)
        sage: (a * a).equals(2), (a - 3/2).sign()
        (True, -1)
    """

    __slots__ = ()
    args: tuple[Number, ...]

    @staticmethod
    def of(value: Operand) -> Number:
        """Wrap a rational or an element of a real number field; a number is returned as it is."""
        if isinstance(value, Number):
            return value
        if isinstance(value, NumberFieldElement) and not value.is_rational():
            return Number.element(generator_of(value.parent()), UNIVARIATE(value.list()))
        return Number(RATIONAL, data=QQ(value))

    @staticmethod
    def element(root: Root, polynomial: Univariate) -> Number:
        """Return the value at ``root`` of a polynomial over ``QQ``."""
        if polynomial.degree() >= root.degree:
            polynomial %= root.polynomial
        if polynomial.degree() <= 0:
            return Number(RATIONAL, data=polynomial[0])
        return Number(ELEMENT, data=(root, polynomial))

    @staticmethod
    def zeros(polynomial: Univariate, *, real: bool = False) -> list[Number]:
        """Return the zeros of an irreducible polynomial over ``QQ``, or only the real ones."""
        if polynomial.degree() == 1:
            return [Number.of(-polynomial[0] / polynomial[1])]
        roots = real_roots(polynomial) if real else complex_roots(polynomial)
        return [Number.element(root, UNIVARIATE.gen()) for root in roots]

    @staticmethod
    def unity(turns: Rational) -> Number:
        """Return ``exp(2 pi i turns)`` for a rational number of turns."""
        turns = QQ(turns) - QQ(turns).floor()
        return Number.of(1 - 4 * turns) if turns.denominator() <= 2 else Number(UNITY, data=turns)

    @staticmethod
    def sum(numbers: Iterable[Operand]) -> Number:
        """Add numbers, starting from zero."""
        first, *others = [*numbers] or [0]
        return sum(others, start=Number.of(first))

    @staticmethod
    def prod(numbers: Iterable[Operand]) -> Number:
        """Multiply numbers, starting from one."""
        first, *others = [*numbers] or [1]
        return prod(others, start=Number.of(first))

    def __add__(self, other: Operand) -> Number:
        a, b = _rational_last(self, Number.of(other))
        if b.kind == RATIONAL:
            if not b.data:
                return a
            if a.kind == RATIONAL:
                return Number(RATIONAL, data=a.data + b.data)
            if a.kind == ELEMENT:
                return Number(ELEMENT, data=(a.data[0], a.data[1] + b.data))
        elif _share_field(a, b):
            return Number.element(a.data[0], a.data[1] + b.data[1])
        # Long sums are kept flat, so that the graph stays shallow.
        flat = a.kind == SUM and len(a.args) < _LONGEST_SUM
        return _node(SUM, (*a.args, b) if flat else (a, b))

    def __mul__(self, other: Operand) -> Number:
        a, b = _rational_last(self, Number.of(other))
        if b.kind == RATIONAL:
            if not b.data or b.data.is_one():
                return a if b.data else b
            if a.kind == RATIONAL:
                return Number(RATIONAL, data=a.data * b.data)
            if a.kind == ELEMENT:
                return Number(ELEMENT, data=(a.data[0], a.data[1] * b.data))
        elif _share_field(a, b) and a.data[0].degree <= EAGER_DEGREE:
            return Number.element(a.data[0], a.data[1] * b.data[1])
        elif a.kind == b.kind == UNITY:
            return Number.unity(a.data + b.data)
        return _node(PRODUCT, (a, b))

    __radd__, __rmul__ = __add__, __mul__

    def __invert__(self) -> Number:
        """Return the inverse of a number that the caller knows to be non-zero."""
        if self.kind == RATIONAL:
            return Number(RATIONAL, data=~self.data)
        if self.kind == UNITY:
            return self.conjugate()
        if self.kind == ELEMENT and self.data[0].degree <= EAGER_DEGREE:
            root, value = self.data
            return Number.element(root, inverse_modulo(value, root.polynomial))
        return self.args[0] if self.kind == INVERSE else _node(INVERSE, (self,))

    def __neg__(self) -> Number:
        return self * -1

    def __sub__(self, other: Operand) -> Number:
        return self + -Number.of(other)

    def __truediv__(self, other: Operand) -> Number:
        return self * ~Number.of(other)

    def __pow__(self, exponent: Integer) -> Number:
        if exponent == 1:
            return self
        if self.kind == RATIONAL:
            return Number(RATIONAL, data=self.data**exponent)
        if exponent < 0:
            return (~self) ** -exponent
        if not exponent:
            return Number.of(1)
        if self.kind == ELEMENT and exponent > EAGER_EXPONENT:
            return Number(SUM, (self,)) ** exponent
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __abs__(self) -> Number:
        if self.real:
            return self * self.sign()
        return (self * self.conjugate()).known_real().root(2)

    def __bool__(self) -> bool:
        return not self.is_zero()

    def known_real(self) -> Number:
        """Return the same number, marked as real on the caller's authority."""
        return self if self.real else _node(REAL, (self,))

    def conjugate(self) -> Number:
        """Return the complex conjugate."""
        return self.fold("conjugate", _conjugate, leaf=lambda node: node.real)

    def root(self, order: int) -> Number:
        """Return the principal root of that order of a non-zero number."""
        if order == 1 or (self.rational and self.data.is_one()):
            return self
        if self.is_real():
            if self.sign() < 0:
                return (-self).root(order) * Number.unity(QQ(1) / (2 * order))
            if self.kind == RATIONAL and self.data.is_nth_power(order):
                return Number.of(self.data.nth_root(order))
            return Number(RADICAL, (self.known_real(),), int(order))
        return Number(RADICAL, (self,), int(order))

    def power(self, exponent: Rational) -> Number:
        """Return the principal rational power of a non-zero number."""
        return self.root(exponent.denominator()) ** int(exponent.numerator())

    def polynomial(self, coefficients: Iterable[Operand]) -> Number:
        """Return the value here of a polynomial, given from its constant term up."""
        return Number.sum(self**i * c for i, c in enumerate(coefficients) if c)

    def roots(self, order: int) -> list[Number]:
        """Return all roots of that order of a non-zero number."""
        if order == 1:
            return [self]
        turn, size = (QQ(1) / 2, -self) if self.is_real() and self.sign() < 0 else (QQ(0), self)
        first = size.root(order)
        return [first * Number.unity((turn + j) / order) for j in range(order)]

    def is_zero(self) -> bool:
        """Decide whether the number is zero."""
        if self.kind == RATIONAL:
            return not self.data
        if self.kind in (ELEMENT, UNITY, INVERSE, RADICAL, EXP):
            return False
        if "zero" not in self.cache:
            if any(surely_nonzero(self.ball(p)) for p in precisions(BALL_LIMIT)):
                self.cache["zero"] = False
            elif self.kind in (PRODUCT, REAL):
                self.cache["zero"] = any(a.is_zero() for a in self.args)
            else:
                self.cache["zero"] = self._vanishes()
        return bool(self.cache["zero"])

    def _vanishes(self) -> bool:
        """Decide a zero that balls did not refute."""
        return sum_vanishes(self)

    def _conjugate_leaf(self) -> Number:
        """Conjugate a leaf that is not algebraic, as only a subclass has."""
        raise NotImplementedError

    def equals(self, other: Operand) -> bool:
        """Decide whether two numbers are equal."""
        return self is other or (self - other).is_zero()

    def is_real(self) -> bool:
        """Decide whether the number is real."""
        if self.real or surely_nonzero(self.ball().imag()):
            return self.real
        return self.equals(self.conjugate())

    def sign(self) -> int:
        """Return the sign of a real number."""
        if self.kind == RATIONAL:
            return int(self.data.sign())
        if self.is_zero():
            return 0
        return 1 if surely_less(0, self.enclosure(4).real()) else -1

    def is_positive(self) -> bool:
        """Decide whether the number is real and positive."""
        if self.kind == RATIONAL:
            return self.sign() > 0
        return not surely_less(self.ball().real(), 0) and self.is_real() and self.sign() > 0

    def __repr__(self) -> str:
        """Show a short rational exactly, and any other number to eight digits."""
        if self.kind == RATIONAL and self.data.height().nbits() <= 64:
            return str(self.data)
        if is_zero := attempt(self.is_zero):
            return "0"
        ball = None if is_zero is None else attempt(lambda: self.enclosure(40))
        if ball is None or not fits_an_exponent(ball):
            return "(a number whose digits are out of reach)"
        ball, exponent = scaled(ball if fits_a_float(ball) else self.enclosure(EXPONENT_BITS + 48))
        real, imag = (
            part._mpfr_(_EIGHT_DIGITS) if surely_nonzero(part) else 0
            for part in (ball.real(), ball.imag())
        )
        if real and imag:
            text = f"{real!s} {'+' if imag > 0 else '-'} {abs(imag)!s}*I"
        else:
            text = f"{imag!s}*I" if imag else str(real)
        return f"({text})*10^({exponent})" if exponent else text


def _node(kind: str, args: tuple[Number, ...]) -> Number:
    """Build a node in the class of an argument that is not algebraic, which can decide about it."""
    for arg in args:
        if not arg.algebraic:
            return type(arg)(kind, args)
    return Number(kind, args)


def _rational_last(a: Number, b: Number) -> tuple[Number, Number]:
    return (b, a) if a.kind == RATIONAL else (a, b)


def _share_field(a: Number, b: Number) -> bool:
    return a.kind == b.kind == ELEMENT and a.data[0] is b.data[0]


def _conjugate(node: Number, args: list[Number]) -> Number:
    if node.real:
        return node
    if node.kind == UNITY:
        return Number.unity(-node.data)
    if node.kind == ELEMENT:
        root, value = node.data
        if root.degree == 2:  # the other root lies in the same field
            other = -root.polynomial[1] / root.polynomial[2] - UNIVARIATE.gen()
            return Number.element(root, value(other))
        return Number.element(root.conjugate(), value)
    # A radicand is never negative, so the principal root commutes with conjugation.
    return type(node)(node.kind, tuple(args), node.data) if args else node._conjugate_leaf()
