"""Numbers that need not be algebraic: values of elementary functions, and solutions of equations.

A ball or a theorem proves that such a number is not zero, and only an identity proves that it is.
Where neither is found, the question is refused.

EXAMPLES::

    sage: from sage_acsv.algebra.numbers.analytic import PI, exp, log, sin
    sage: exp(log(PI) * 2).equals(PI * PI), sin(PI).is_zero(), (exp(PI) - 23).sign()
    (True, True, 1)
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from math import prod

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, RealBall
from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, precisions, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.convert import simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.normal import IMAGINARY, Normalizer, TooLong, scaled
from sage_acsv.algebra.numbers.rounding import nearest_integer
from sage_acsv.algebra.numbers.signs import evident_sign, is_evidently_nonzero
from sage_acsv.algebra.numbers.solutions import Solution
from sage_acsv.errors import SizeLimitError, UndecidedError

_MOST_BITS = 1 << 13
_SHORT = 100
_MOST_DIVISORS = 32
_BRIEF = 5000


class Analytic(Number):
    """A number whose graph has a node that is not algebraic."""

    __slots__ = ()

    def _vanishes(self) -> bool:
        if is_identically_zero(self):
            return True
        if any(surely_nonzero(self.ball(p)) for p in precisions(_MOST_BITS)):
            return False
        if self.kind == graph.LOG:
            return self.args[0].equals(1)
        if any(map(is_evidently_nonzero, _of_same_sign(self))):
            return False
        raise graph.refusal(self, _MOST_BITS)

    def sign(self) -> int:
        """Return the sign of a real number."""
        if self.is_zero():
            return 0
        if not surely_nonzero(self.ball(BALL_LIMIT)):
            if self.kind == graph.LOG:
                return (self.args[0] - 1).sign()
            if self.kind in (graph.PRODUCT, graph.INVERSE) and self.real:
                return prod(arg.sign() for arg in self.args)
            if sign := next(filter(None, map(evident_sign, _of_same_sign(self))), 0):
                return sign
        return super().sign()

    def enclosure(self, bits: int) -> Ball:
        """Enclose a non-zero number; what cancels past all balls may do so in the normal form."""
        try:
            return super().enclosure(bits)
        except (SizeLimitError, UndecidedError):
            if normalized(self) is self:
                raise
        return normalized(self).enclosure(bits)

    def root(self, order: int) -> Number:
        """Return the principal root of that order of a non-zero number."""
        return self if order == 1 else exp(log(self) / order)

    def _conjugate_leaf(self) -> Number:
        if self.kind == graph.UNKNOWN:
            return self
        solution, index = self.data
        if solution.mirror is None:
            equations = [equation.conjugate() for equation in solution.equations]
            solution.mirror = Solution(equations, [x.conjugate() for x in solution.box])
            solution.mirror.mirror = solution
        return coordinate(solution.mirror, index)


PI = Analytic(graph.PI)


def _is_rational(number: Number, value: int) -> bool:
    return number.rational and number.data == value


def exp(x: Number) -> Number:
    """Return the exponential."""
    return Number.of(1) if _is_rational(x, 0) else Analytic(graph.EXP, (x,))


def sin(x: Number) -> Number:
    """Return the sine."""
    return x if _is_rational(x, 0) else Analytic(graph.SIN, (x,))


def cos(x: Number) -> Number:
    """Return the cosine."""
    return Number.of(1) if _is_rational(x, 0) else Analytic(graph.COS, (x,))


def log_near(x: Number, value: Ball, angle: RealBall) -> Number:
    """Return the logarithm whose imaginary part is within a quarter turn of an angle.

    ``value`` is a tight ball of ``x``. The node for it never has its argument near the cut.
    """
    flip, argument = graph.turned_off_cut(value)
    half_turns = (angle - argument) / argument.parent().pi()
    if (turns := nearest_integer((half_turns - flip) / 2)) is None:
        raise UndecidedError("the branch of a logarithm was not determined")
    count = 2 * turns + flip
    x = -x if flip else x
    principal = Number.of(0) if _is_rational(x, 1) else Analytic(graph.LOG, (x,))
    return principal + PI * (IMAGINARY * count)


def log(x: Number) -> Number:
    """Return the principal logarithm of a non-zero number."""
    if x.real and not x.algebraic and x.sign() > 0:  # which needs no digits
        return Analytic(graph.LOG, (x,))
    ball = x.enclosure(32)
    if surely_less(0, ball.real()):
        return log_near(x, ball, ball.arg())
    if x.is_real():
        return log_near(x.known_real(), ball, ball.real().parent().pi())
    if not surely_nonzero(ball.imag()):
        is_upper = imaginary_part(x).sign() > 0
        return log_near(x, ball, ball.real().parent().pi() * (1 if is_upper else -1))
    return log_near(x, ball, ball.arg())


def real_part(x: Number) -> Number:
    """Return the real part."""
    return x if x.real else ((x + x.conjugate()) / 2).known_real()


def imaginary_part(x: Number) -> Number:
    """Return the imaginary part."""
    return real_part(x * Number.unity(QQ(-1) / 4))


def polygamma(order: int, point: Rational) -> Number:
    """Return a derivative of the logarithm of the gamma function: order 0 is the first."""
    return Analytic(graph.POLYGAMMA, data=(int(order), QQ(point)))


def unknown(index: int, *, real: bool = False) -> Number:
    """Return the leaf that stands for an unknown in an equation."""
    return Analytic(graph.UNKNOWN, data=(index, real))


def coordinate(solution: Solution, index: int) -> Number:
    """Return a coordinate of a solution."""
    return Analytic(graph.SOLUTION, data=(solution, index))


def replaced(
    expression: Number, stays: Callable[[Number], bool], leaf: Callable[[Number], Number]
) -> Number:
    """Rebuild the nodes that do not stay, with other numbers for the leaves among them."""
    known: dict[Number, Number] = {}
    for node in expression.nodes(stays):
        args = [] if stays(node) else [known[arg] for arg in node.args]
        if not args:
            known[node] = node if stays(node) else leaf(node)
        elif node.kind in (graph.SUM, graph.PRODUCT):
            known[node] = Number.sum(args) if node.kind == graph.SUM else Number.prod(args)
        elif node.kind == graph.INVERSE:
            known[node] = ~args[0]
        else:
            known[node] = Analytic(node.kind, tuple(args), node.data)
    return known[expression]


def substituted(expression: Number, values: Sequence[Number]) -> Number:
    """Put numbers for the unknowns."""
    return replaced(expression, lambda node: node.constant, lambda node: values[node.data[0]])


def solutions_in(number: Number) -> list[Solution]:
    """Return the solutions whose coordinates occur in a number."""

    def step(node: Number, args: list[tuple[Solution, ...]]) -> tuple[Solution, ...]:
        own = (node.data[0],) if node.kind == graph.SOLUTION else ()
        return tuple(dict.fromkeys(sum(args, own)))

    return list(number.fold("solutions", step, leaf=lambda node: node.algebraic))


def _is_linear(node: Number) -> bool:
    is_multiple = node.kind == graph.PRODUCT and any(arg.algebraic for arg in node.args)
    return not node.algebraic and (is_multiple or node.kind in (graph.SUM, graph.REAL))


def _cancels(number: Number) -> bool:
    """Whether the multiples of each shared part add up to zero, which spares expanding it."""
    weights, parts = {number: Number.of(1)}, []
    for node in reversed(number.nodes(lambda node: not _is_linear(node))):
        weight, args = weights.get(node), node.args
        if weight is not None and not _is_linear(node):
            parts.append(weight)
        elif weight is not None:
            if node.kind == graph.PRODUCT:
                scalar, other = args if args[0].algebraic else args[::-1]
                weight, args = weight * scalar, (other,)
            for arg in args:
                weights[arg] = weight + weights.get(arg, 0)
    return not any(surely_nonzero(weight.ball()) for weight in parts) and not any(parts)


def is_from_newton(number: Number) -> bool:
    """Whether a number is built on a solution of rational equations that were not eliminated."""
    return any(solution.in_reach is not None for solution in solutions_in(number))


def is_identically_zero(number: Number, *, is_brief: bool = False) -> bool:
    """Whether the normal form vanishes, or is a multiple of an equation; False is no proof.

    A brief attempt is for an identity that would only shorten what is printed.
    """
    if _cancels(number):
        return True
    with suppress(TooLong):
        normalizer = Normalizer(Analytic, budget=_BRIEF) if is_brief else Normalizer(Analytic)
        above, _ = normalizer.fraction(normalizer.of(number))
        if not above:
            return True
        for solution in solutions_in(number):
            point = [coordinate(solution, i) for i in range(len(solution.box))]
            for equation in solution.equations:
                zero, _ = normalizer.fraction(normalizer.of(substituted(equation, point)))
                if zero and normalizer.is_multiple(above, zero):
                    return True
    return False


def _of_same_sign(number: Number) -> Iterator[Number]:
    """Yield the number, its normal form, and that over the real exponentials of each term.

    A sum of terms that are all too large for a ball, or too small, then has one of usual size.
    And ``c*(exp(t) - 1)`` has the sign of ``c*t``, however small the real number t is.
    """
    yield number
    with suppress(TooLong):
        normalizer = readable()
        polynomial, atoms = normalizer.of(number), normalizer.atoms
        yield normalizer.number(polynomial)
        for monomial in list(polynomial)[:_MOST_DIVISORS]:
            real = (
                (p, e) for p, e in monomial if atoms[p].kind == graph.EXP and atoms[p].value.real
            )
            if inverse := tuple((p, -e) for p, e in real):
                yield normalizer.number(scaled(polynomial, 1, inverse))
        if len(polynomial) == 2:
            (first, c), (second, d) = polynomial.items()
            exponents = [*first, *((p, -e) for p, e in second)]
            is_real = all(atoms[p].kind == graph.EXP and atoms[p].value.real for p, _ in exponents)
            if is_real and c.equals(-d):
                yield Number.sum(atoms[p].value.args[0] * e for p, e in exponents) * c


def normalized(number: Number, shared: Normalizer | None = None) -> Number:
    """Return the same number in its normal form, which is algebraic if it is seen to be."""
    if number.algebraic:
        return simplified(number)
    if "normal" not in number.cache and is_from_newton(number):
        number.cache["normal"] = number  # a rational expression only grows in that form
    if "normal" not in number.cache:
        found = number
        # With the solution of an equation, the normal form of a long expression only grows.
        if not solutions_in(number) or len(number.outline()) <= _SHORT:
            with suppress(TooLong):
                found = (shared or readable()).rebuilt(number)
        number.cache["normal"] = found = found.known_real() if number.real else found
        found.cache["normal"] = found
    return number.cache["normal"]


def readable(orders: int = 0) -> Normalizer:
    """Return a normalizer that the coefficients of a series with that many orders can share."""
    # What takes more work than this is too long to read.
    return Normalizer(Analytic, by_primes=False, budget=5000 + orders**4)


def tidied(number: Number, shared: Normalizer | None = None) -> Number:
    """Keep a closed form short, and leave any other number as it is."""
    return number if number.algebraic or solutions_in(number) else normalized(number, shared)
