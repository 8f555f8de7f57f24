"""The numerical value of the terms, in ball arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_acsv.algebra.numbers.balls import ball_field, precisions, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import PowerProduct, Shape, Term, Theorem

# Terms that still cancel after this many extra bits are taken to add up to zero.
CANCELLATION_BITS = 1 << 13
_LARGEST_EXPONENT = 1 << 60


class Evaluation:
    """Evaluates terms at one precision."""

    def __init__(self, precision: int) -> None:
        self.field = ball_field(precision)
        self._balls: dict[Number, Any] = {}

    def ball(self, number: Number) -> Any:
        """Enclose a number."""
        if number not in self._balls:
            ball = number.enclosure(self.field.precision()) if number else 0
            self._balls[number] = self.field(ball)
        return self._balls[number]

    def _logarithm(self, number: Number) -> Any:
        # On the branch cut, an enclosure of the principal logarithm would never shrink.
        ball = self.ball(number)
        if not surely_nonzero(ball.imag()) and ball.real() < 0 and number.is_real():
            ball = self.field(ball.real())
        return ball.log()

    def exponential(self, base: Number | PowerProduct, n: int, index: Sequence[int] = ()) -> Any:
        """Enclose ``base^n``; with an ``index``, times the point's power for the offset."""
        if isinstance(base, Number):
            return self.ball(base) ** n
        if index:
            return self.field.prod(self.ball(z) ** -i for z, i in zip(base.point, index))
        pairs = zip(base.point, base.exponents)
        return (n * self.field.sum(self._logarithm(z) * self.ball(e) for z, e in pairs)).exp()

    def factorial(self, k: int) -> Any:
        """Enclose a factorial."""
        return self.field(k + 1).gamma()

    def shape(self, shape: Shape, n: int) -> Any:
        """Enclose the factors of a term other than its base and its constant."""
        value = self.field(n) ** QQ(shape.power) * self.field.pi() ** QQ(shape.pi_power)
        for argument, exponent in shape.gammas:
            value *= self.field(argument).gamma() ** exponent
        return value * self.field(n).log() ** shape.logs if shape.logs else value

    def total(self, terms: Sequence[Term], n: int, index: Sequence[int] = ()) -> Any:
        """Enclose the sum of the terms."""
        result = self.field.zero()
        for term in terms:
            powers = self.shape(term.shape, n)
            result += self.ball(term.constant) * self.exponential(term.base, n, index) * powers
        return result


def _is_real(term: Term) -> bool:
    """Whether the term is real, or has its conjugate beside it as the sequence is real."""
    return isinstance(term.base, Number) or all(z.is_positive() for z in term.base.point)


def value(problem: Problem, theorem: Theorem, n: int, bits: int) -> Any:
    """Return the sum of the terms as a floating-point number with ``bits`` bits."""
    is_real = all(map(_is_real, theorem.terms))
    needed = bits + n.bit_length() + 16
    for precision in precisions():
        if precision >= needed:
            at = Evaluation(precision)
            ball = at.total(theorem.terms, n) * problem.weight(n, at.factorial)
            if ball.accuracy() >= bits + 8:
                break
            if precision >= needed + CANCELLATION_BITS and not surely_nonzero(ball):
                ball = ball.parent().zero()
                break
    return rounded(ball, bits, is_real)


def rounded(ball: Any, bits: int, is_real: bool = True) -> Any:
    """Return the centre of a ball as a floating-point number with ``bits`` bits."""
    if surely_nonzero(ball) and abs(abs(ball).log()) > _LARGEST_EXPONENT:
        raise OverflowError("the value is past the range of Sage's floating-point numbers")
    real, imag = (part.mid() if surely_nonzero(part) else 0 for part in (ball.real(), ball.imag()))
    return RealField(bits)(real) if is_real else ComplexField(bits)(real, imag)
