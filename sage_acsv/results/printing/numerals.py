"""How one number or angle is written: exactly if that is short and proved, else in decimals."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from typing import Any, Callable

from sage.misc.latex import latex
from sage.rings.rational_field import QQ
from sage.symbolic.constants import I
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_acsv.algebra.numbers.analytic import log, normalized
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, precisions, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.results.closed_forms import closed_form
from sage_acsv.results.printing import notation
from sage_acsv.results.printing.decimals import truncated
from sage_acsv.results.printing.notation import ONE, Piece, Signed, natural, quotient, total
from sage_acsv.results.printing.recognition import (
    Surd,
    as_surd,
    as_turns,
    derived,
    may_be_short,
    proved_zero,
)

_LONGEST = 40


@dataclass(frozen=True)
class Numeral:
    """The number ``sign * above / below``, kept apart so that more factors can join each side."""

    sign: int
    above: tuple[Piece, ...]
    below: tuple[Piece, ...] = ()

    def times(self, *above: Piece, below: tuple[Piece, ...] = ()) -> Signed:
        """Write the product with further factors."""
        return self.sign, quotient((*self.above, *above), (*self.below, *below))

    def alone(self) -> Piece:
        """Write the number by itself."""
        return total([self.times()])


def _decimal(enclose: Callable[[int], Any]) -> Numeral:
    digits, mark, exponent = truncated(enclose)
    size = digits.lstrip("-")
    pieces = [Piece(size + mark, size + mark.replace("...", r"\ldots"))]
    if exponent:
        pieces.append(notation.power(natural(10), rational(QQ(exponent)).alone()))
    return Numeral(-1 if digits.startswith("-") else 1, tuple(pieces))


def rational(value: Any) -> Numeral:
    """Write a rational exactly."""
    above, below = natural(abs(value.numerator())), natural(value.denominator())
    return Numeral(-1 if value < 0 else 1, (above,), (below,))


def _surd(surd: Surd) -> Numeral:
    factor, exponent = rational(surd.factor), QQ(1) / surd.order
    root = notation.rational_power(natural(surd.d), QQ(1) / 2)
    parts = [rational(QQ(c)).times(unit) for c, unit in ((surd.a, ONE), (surd.b, root)) if c]
    radicand = total(sorted(parts, key=lambda part: -part[0]))
    return Numeral(
        factor.sign, (*factor.above, notation.rational_power(radicand, exponent)), factor.below
    )


def _piece(expression: Any) -> Piece:
    operation = expression.operator()
    kinds = {add_vararg: notation.SUM, mul_vararg: notation.PRODUCT, operator.pow: notation.POWER}
    text = str(expression)
    is_call = text.startswith("sqrt(") and operation is operator.pow
    binding = notation.ATOM if is_call else kinds.get(operation, notation.ATOM)
    if text.startswith("e^") and binding == notation.ATOM:
        binding = notation.POWER
    return Piece(text, str(latex(expression)), binding)


def _closed(number: Number) -> Numeral | None:
    """Write a real number by ``exp``, ``log`` and the like, if that is short."""
    form = closed_form(number)
    if form is None or len(str(form)) > _LONGEST or "?" in str(form) or form.has(I):
        return None
    if form.operator() is add_vararg and str(form).startswith("-"):  # it may follow a sign
        signed = [(-1, -t) if str(t).startswith("-") else (1, t) for t in form.operands()]
        signed.sort(key=lambda pair: -pair[0])
        sign = signed[0][0]
        return Numeral(sign, (total([(s * sign, _piece(t)) for s, t in signed]),))
    factors = form.operands() if form.operator() is mul_vararg else [form]
    factor, above, below = QQ.one(), [], []
    for each in factors:
        if each.is_numeric():
            if each not in QQ:
                return None
            factor *= QQ(each)
        elif each.operator() is operator.pow and str(each.operands()[1]).startswith("-"):
            below.append(_piece(each.operands()[0] ** -each.operands()[1]))
        else:
            above.append(_piece(each))
    ratio = rational(factor)
    return Numeral(ratio.sign, (*ratio.above, *above), (*ratio.below, *below))


def _exact(number: Number) -> Numeral | None:
    if not any(surely_nonzero(number.ball(p)) for p in precisions(BALL_LIMIT)):
        return rational(QQ(0)) if proved_zero(number) else None
    if not number.algebraic:
        if not may_be_short(number):
            return None
        if not normalized(number).algebraic:
            return _closed(number)
        number = normalized(number)
    surd = as_surd(number)
    if surd is None or surd.factor.height().ndigits() > _LONGEST:
        return None
    numeral = _surd(surd)
    return numeral if len(numeral.alone().text) <= _LONGEST else None


def real(number: Number, *, digits: bool = False) -> Numeral:
    """Write a number that is known to be real; ``digits`` asks for decimals in any case."""
    return (None if digits else _exact(number)) or _decimal(
        lambda precision: number.ball(precision).real()
    )


def _real_part(number: Number) -> Number:
    return ((number + number.conjugate()) / 2).known_real()


def general(number: Number, *, digits: bool = False) -> Numeral:
    """Write any number, by its real and imaginary parts."""
    if number.real:
        return real(number, digits=digits)
    imaginary = derived(lambda z: _real_part(z * Number.unity(QQ(-1) / 4)), number)
    parts = ((derived(_real_part, number), ONE), (imaginary, notation.IMAGINARY))
    summands = [
        real(part, digits=digits).times(unit) for part, unit in parts if not proved_zero(part)
    ]
    return Numeral(1, (total(summands),))


def angle(number: Number) -> Numeral | None:
    """Write the argument of a non-zero number, modulo a full turn; None stands for zero."""
    turns = as_turns(number)
    if turns is not None:
        multiple = rational(2 * turns)
        above = (*multiple.above, notation.PI)
        return Numeral(multiple.sign, above, multiple.below) if turns else None
    ball = number.enclosure(64)
    if surely_nonzero(ball.imag()) and not number.algebraic:
        if exact := _exact(_real_part(log(number) * Number.unity(QQ(-1) / 4))):
            return exact
    elif surely_nonzero(ball.imag()):
        cosine = _exact(derived(lambda z: _real_part(z) / abs(z), number))
        if cosine is not None:
            return Numeral(ball.imag().mid().sign(), (notation.call("arccos", cosine.alone()),))
    elif ball.real() < 0:  # the principal argument would jump within every enclosure
        return _decimal(lambda p: (-number.ball(p)).arg() + number.ball(p).real().parent().pi())
    return _decimal(lambda precision: number.ball(precision).arg())
