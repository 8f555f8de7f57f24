"""The numerical value of the terms, in ball arithmetic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache

from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_acsv._types import Ball, Expression, Float, Rational
from sage_acsv.algebra.numbers.balls import (
    BALL_LIMIT,
    START,
    ball_field,
    precisions,
    surely_less,
    surely_nonzero,
)
from sage_acsv.algebra.numbers.effort import USUAL_WORK, attempt
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import ELEMENT, EXP, MOST_BITS, RATIONAL, SUM
from sage_acsv.algebra.numbers.magnitudes import fits_a_float, order_of_magnitude
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.errors import SizeLimitError, UndecidedError
from sage_acsv.records.problem import Problem
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import AsymptoticTerm, Base, Theorem
from sage_acsv.results.periodic import by_class, terms_at
from sage_acsv.results.printing.recognition import as_turns

CANCELLATION_BITS = 1 << 13
_EXTREME_BITS = CANCELLATION_BITS // 8


class RingMedium:
    """The factors of a scale in the ring of n: a field of balls, or the symbolic ring."""

    def __init__(self, n: Ball | Expression) -> None:
        self.n, self.rational, self.pi = n, n.parent(), n.parent().pi()

    def multiple(self, value: Rational) -> Ball | Expression:
        """Return that multiple of n."""
        return self.n * value

    def call(self, function: str, argument: Ball | Expression) -> Ball | Expression:
        """Return the value of a function. Balls have no factorial of their own."""
        if function == "factorial" and not hasattr(argument, function):
            return (argument + 1).gamma()
        return getattr(argument, function)()


class Evaluation:
    """Evaluates terms at one precision."""

    def __init__(self, precision: int) -> None:
        self.field = ball_field(precision)
        #: Encloses a number.
        self.ball = cache(lambda x: self.field(x.enclosure(precision) if x else 0))

    def _logarithm(self, number: Number) -> Ball:
        # On the branch cut, an enclosure of the principal logarithm would never shrink.
        ball = self.ball(number)
        if not surely_nonzero(ball.imag()) and surely_less(ball.real(), 0) and number.is_real():
            ball = self.field(ball.real())
        return ball.log()

    def exponential(self, base: Base, n: int, index: Sequence[int] = ()) -> Ball:
        """Enclose ``base^n``; with an ``index``, times the point's power for the offset."""
        if isinstance(base, Number):
            return self.ball(base) ** n
        if index:
            return self.field.prod(self.ball(z) ** -i for z, i in zip(base.point, index))
        pairs = zip(base.point, base.exponents)
        return (n * self.field.sum(self._logarithm(z) * self.ball(e) for z, e in pairs)).exp()

    def shape(self, shape: TermShape | Scale, n: int) -> Ball:
        """Enclose the factors of a term other than its base and its constant."""
        return self.field.prod(x**e for x, e in shape.factors(RingMedium(self.field(n))))

    def total(self, terms: Sequence[AsymptoticTerm], n: int, index: Sequence[int] = ()) -> Ball:
        """Enclose the sum of the terms."""
        return self.field.sum(
            self.ball(t.constant) * self.exponential(t.base, n, index) * self.shape(t.shape, n)
            for t in terms
        )


def _is_real(term: AsymptoticTerm) -> bool:
    """Whether the term is real, or has its conjugate beside it as the sequence is real."""
    return isinstance(term.base, Number) or all(z.is_positive() for z in term.base.point)


def _collected(problem: Problem, theorem: Theorem, n: int) -> list[AsymptoticTerm]:
    """Add exactly the terms that may cancel at ``n``, and drop the sums that are proved zero."""
    growth, sums = theorem.growth, dict[TermShape, Number]()
    if not isinstance(growth, Number):
        return list(theorem.terms)
    for term in terms_at(by_class(theorem, problem.stride), n // problem.stride):
        if isinstance(term.base, Number):
            turns = 0 if term.base is growth else as_turns(term.base)
            unit = (term.base / growth) ** n if turns is None else Number.unity(turns * n)
            power, shape = QQ(term.power), term.shape.times(TermShape.of(-term.power))
            size = Number.of(n).power(power)
            sums[shape] = term.constant * unit * size + sums.get(shape, 0)
    zeros = [attempt(total.is_zero, 10 * USUAL_WORK) for total in sums.values()]
    if None in zeros:
        return list(theorem.terms)
    return [AsymptoticTerm(growth, *pair) for pair, zero in zip(sums.items(), zeros) if not zero]


def _enclosed(
    problem: Problem, terms: Sequence[AsymptoticTerm], n: int, bits: int, spare: int
) -> Ball | None:
    """Enclose the sum to that accuracy; None if the spare bits do not make up for cancellation."""
    needed = bits + n.bit_length() + 16
    for precision in precisions(2 * needed + spare):
        if precision >= needed:
            at = Evaluation(precision)
            ball = at.total(terms, n) * at.shape(problem.weight, n)
            if ball.accuracy() >= bits + 8:
                return ball
    return None


def _is_extreme(node: Number) -> bool:
    """Whether a part of a number is so long, small or large that it may hide below the rest."""
    if node.kind in (RATIONAL, ELEMENT):
        rationals = [node.data] if node.rational else [*node.data[1], *node.data[0].polynomial]
        return any(q.height().nbits() > _EXTREME_BITS for q in rationals)
    ball = node.ball(BALL_LIMIT)
    is_nonzero = node.kind == EXP or surely_nonzero(ball)
    return is_nonzero and not surely_less(abs(abs(ball).log()), _EXTREME_BITS)


def value(problem: Problem, theorem: Theorem, n: int, bits: int) -> Float:
    """Return the sum of the terms as a floating-point number with ``bits`` bits.

    Terms that cancel to ``CANCELLATION_BITS`` further bits give 0, which is then that near to the
    sum. Where a constant has an extreme part, that part may be the sum, and a 0 must be proved.
    """
    is_real = all(map(_is_real, theorem.terms))
    with overflow_past_the_limit():
        ball = _enclosed(problem, theorem.terms, n, bits, START)
        if ball is None:  # as on a class of n where a periodic sequence is zero
            own = terms_at(by_class(theorem, problem.stride), n // problem.stride)
            ball = _enclosed(problem, own, n, bits, CANCELLATION_BITS)
        if ball is None:
            constants = Number(SUM, tuple(term.constant for term in theorem.terms))
            is_extreme = any(map(_is_extreme, constants.nodes()[:-1]))
            terms = _collected(problem, theorem, n) if is_extreme else []
            ball = _enclosed(problem, terms, n, bits, MOST_BITS)
    if ball is None:
        raise UndecidedError(
            f"the terms cancel at n = {n} to {MOST_BITS} bits, but their sum is not proved zero"
        )
    return rounded(ball, bits, is_real)


@contextmanager
def overflow_past_the_limit() -> Iterator[None]:
    """Report a constant that is too large for any ball as Python reports one too large a float."""
    try:
        yield
    except SizeLimitError as error:
        raise OverflowError(f"{error}; the result can still be printed") from None


def rounded(ball: Ball, bits: int, is_real: bool = True) -> Float:
    """Return a ball with that relative accuracy as a floating-point number with ``bits`` bits."""
    if surely_nonzero(ball) and not fits_a_float(ball):
        raise OverflowError(
            f"the value is about {order_of_magnitude(ball)} in size, which is past the range of "
            "Sage's floating-point numbers; the result can still be printed"
        )
    # A part that cannot be told from zero is below the last bit of the other.
    real, imag = (estimate(x) if surely_nonzero(x) else 0 for x in (ball.real(), ball.imag()))
    return RealField(bits)(real) if is_real else ComplexField(bits)(real, imag)
