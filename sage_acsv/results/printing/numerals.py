"""How one number or angle is written: exactly if that is short and proved, else in decimals."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_acsv._types import Expression, RealBall
from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.analytic import imaginary_part, normalized, real_part
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero
from sage_acsv.algebra.numbers.effort import attempt
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.results.closed_forms import LONGEST, closed_form, short_form
from sage_acsv.results.printing import notation
from sage_acsv.results.printing.decimals import DIGITS, truncated
from sage_acsv.results.printing.notation import ONE, Piece, Signed, natural, quotient, total
from sage_acsv.results.printing.recognition import (
    Surd,
    angle_measure,
    as_turns,
    has_digits,
    parts,
    proved_zero,
)

_LONGEST_OUTLINE = 2000
_E = Piece("e", "e")


@dataclass(frozen=True)
class Numeral:
    """The number ``sign * above / below``, kept apart so that more factors can join each side."""

    sign: int
    above: tuple[Piece, ...]
    below: tuple[Piece, ...] = ()

    def times(self, *above: Piece, below: Sequence[Piece] = ()) -> Signed:
        """Write the product with further factors."""
        return self.sign, quotient((*self.above, *above), (*self.below, *below))

    def times_root_of_two(self) -> Numeral | None:
        """Multiply by ``sqrt(2)``, if that takes a 2 from below and a ``sqrt(2)`` from above."""
        above, first = [each for each in self.above if each.text != "sqrt(2)"], self.below[:1]
        if len(above) == len(self.above) or not (first and first[0].text.isdigit()):
            return None
        half, rest = Integer(first[0].text).quo_rem(2)
        return None if rest else Numeral(self.sign, tuple(above), (natural(half), *self.below[1:]))

    def alone(self, *factors: Piece) -> Piece:
        """Write the number with its sign, by itself or times further factors."""
        return total([self.times(*factors)])


# A number that is neither proved to be zero nor told from it.
_UNTOLD = Numeral(1, (Piece(f"0.{'0' * DIGITS}?", f"0.{'0' * DIGITS}?"),))


def _decimal(enclose: Callable[[int], RealBall]) -> Numeral | None:
    if (found := truncated(enclose)) is None:
        return None
    digits, mark, exponent = found
    size = digits.lstrip("-")
    pieces = [Piece(size + mark, size + mark.replace("...", r"\ldots"))]
    if exponent:
        pieces.append(notation.power(natural(10), rational(QQ(exponent)).alone()))
    return Numeral(-1 if digits.startswith("-") else 1, tuple(pieces))


def rational(value: Rational) -> Numeral:
    """Write a rational exactly."""
    above, below = natural(abs(value.numerator())), natural(value.denominator())
    return Numeral(-1 if value < 0 else 1, (above,), (below,))


def _call(name: str, argument: Numeral, sign: int = 1) -> Numeral:
    return Numeral(sign, (notation.call(name, argument.alone()),))


def _surd(surd: Surd) -> Numeral:
    factor, root = rational(surd.factor), natural(surd.d) ** notation.HALF
    terms = [rational(QQ(c)).times(unit) for c, unit in ((surd.a, ONE), (surd.b, root)) if c]
    radicand = total(sorted(terms, key=lambda term: -term[0]))
    return Numeral(factor.sign, (*factor.above, radicand ** QQ((1, surd.order))), factor.below)


def _piece(expression: Expression) -> Piece:
    operation = expression.operator()
    kinds = {add_vararg: notation.SUM, mul_vararg: notation.PRODUCT, operator.pow: notation.POWER}
    text = str(expression)
    is_call = text.startswith("sqrt(") and operation is operator.pow
    binding = notation.ATOM if is_call else kinds.get(operation, notation.ATOM)
    if text.startswith("e^") and binding == notation.ATOM:
        binding = notation.POWER
    return Piece(text, str(latex(expression)), binding)


def _closed(form: Expression) -> Numeral:
    """Write a symbolic constant, with its sign and its denominator kept apart."""
    if form.operator() is add_vararg and str(form).startswith("-"):  # it may follow a sign
        signed = [(-1, -t) if str(t).startswith("-") else (1, t) for t in form.operands()]
        signed.sort(key=lambda pair: -pair[0])
        sign = signed[0][0]
        return Numeral(sign, (total([(s * sign, _piece(t)) for s, t in signed]),))
    factors = form.operands() if form.operator() is mul_vararg else [form]
    factor, above, below = QQ.one(), [], []
    for each in factors:
        if each.is_numeric() and isinstance(each.pyobject(), (int, Integer, Rational)):
            factor *= QQ(each)
        elif each.is_numeric():
            return Numeral(1, (Piece(str(form), str(latex(form)), notation.SUM),))
        elif each.operator() is operator.pow and str(each.operands()[1]).startswith("-"):
            below.append(_piece(each.operands()[0] ** -each.operands()[1]))
        else:
            above.append(_piece(each))
    ratio = rational(factor)
    return Numeral(ratio.sign, (*ratio.above, *above), (*ratio.below, *below))


def _exact(number: Number) -> Numeral | None:
    if proved_zero(number):
        return rational(QQ(0))
    form = short_form(number)
    if not isinstance(form, Surd):
        return None if form is None else _closed(form)
    if form.factor.height().ndigits() > LONGEST:
        return None
    numeral = _surd(form)
    return numeral if len(numeral.alone().text) <= LONGEST else None


def _is_told_from_zero(number: Number) -> bool:
    return attempt(number.is_zero) is False or surely_nonzero(number.ball(graph.MOST_BITS))


def _digits(number: Number) -> Numeral | None:
    """Write the first digits of a real number, however far its terms cancel if it is algebraic."""
    found = _decimal(lambda precision: number.ball(precision).real())
    if found is None and _is_told_from_zero(number) and has_digits(number):
        return _decimal(lambda precision: number.enclosure(precision).real())
    return found


def _operation(node: Number, args: list[Numeral]) -> Numeral:
    """Write one operation of a graph, given its arguments."""
    first, last = args[0], args[-1]
    if node.kind in (graph.SUM, graph.REAL):
        return Numeral(1, (total([arg.times() for arg in args]),)) if args[1:] else first
    if node.kind == graph.PRODUCT:
        return Numeral(first.sign * last.sign, first.above + last.above, first.below + last.below)
    if node.kind == graph.INVERSE:
        return Numeral(first.sign, first.below, first.above)
    if node.kind == graph.EXP:
        return Numeral(1, (notation.power(_E, first.alone()),))
    return _call(node.kind, first)


def _outline(number: Number) -> Numeral:
    """Write a number that has no digits: in closed form, or by the digits of its parts."""
    form = closed_form(number)
    if form is not None and len(str(form)) <= _LONGEST_OUTLINE and "?" not in str(form):
        return _closed(form)

    def is_plain(node: Number) -> bool:
        if node.algebraic or not node.args:
            return True
        # Digits that are rounded may hide a tiny part, which is all that is left in the end.
        digits = truncated(lambda p: abs(node.ball(p)))
        return digits is not None and digits[1] == "..."

    known: dict[Number, Numeral] = {}
    normal = normalized(number)
    for node in normal.nodes(is_plain):
        is_leaf = is_plain(node)
        known[node] = general(node) if is_leaf else _operation(node, [known[a] for a in node.args])
        if len(known[node].alone().text) > _LONGEST_OUTLINE:
            raise graph.refusal(number, graph.MOST_BITS)
    return known[normal]


def real(number: Number, *, digits: bool = False) -> Numeral:
    """Write a number that is known to be real; ``digits`` asks for decimals where there are any.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.analytic import exp
        sage: from sage_acsv.algebra.numbers.exact import Number
        sage: from sage_acsv.results.printing.numerals import real
        sage: tiny = exp(Number.of(-10^20))
        sage: real(tiny).alone().text, real(tiny, digits=True).alone().text
        ('e^(-100000000000000000000)', '7.71095392911...*10^(-43429448190325182766)')
    """
    if found := (None if digits else _exact(number)) or _digits(number):
        return found
    if not _is_told_from_zero(number):
        if surely_less(abs(number.ball(graph.MOST_BITS)) * 10**DIGITS, 1):
            return _UNTOLD
        raise graph.refusal(number, graph.MOST_BITS)
    return _outline(number)


def general(number: Number, *, digits: bool = False) -> Numeral:
    """Write any number, by its real and imaginary parts."""
    if number.real:
        return real(number, digits=digits)
    if attempt(number.is_zero) is False and not has_digits(number):
        return _outline(number)
    pairs = zip(parts(number), (ONE, notation.IMAGINARY))
    summands = [real(x, digits=digits).times(unit) for x, unit in pairs if not proved_zero(x)]
    return Numeral(1, (total(summands),))


def angle(number: Number) -> Numeral | None:
    """Write the argument of a non-zero number, modulo a full turn; None stands for zero."""
    turns = as_turns(number)
    if turns is not None:
        multiple = rational(2 * turns)
        above = (*multiple.above, notation.PI)
        return Numeral(multiple.sign, above, multiple.below) if turns else None
    ball = number.enclosure(64)
    if surely_nonzero(ball.imag()) and (exact := _exact(angle_measure(number))):
        sign = 1 if surely_less(0, ball.imag()) else -1
        return _call("arccos", exact, sign) if number.algebraic else exact
    # On the negative axis the principal argument would jump within every enclosure.
    flips = int(not surely_nonzero(ball.imag()) and surely_less(ball.real(), 0))

    def enclose(precision: int) -> RealBall:
        turned = number.enclosure(precision) * (-1) ** flips
        return turned.arg() + flips * turned.real().parent().pi()

    if found := _decimal(enclose):
        return found
    slope = real(imaginary_part(number) / real_part(number))  # the angle is tiny, or zero
    return slope if slope is _UNTOLD else _call("arctan", slope)
