"""Short closed forms of algebraic numbers: guessed from their digits, then proved.

Guessing first means that a number with no short form costs no algebra, whatever its degree. Each
proof is an attempt with a limit on its work, and a number whose proof is dearer has no short form.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Callable

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._types import Integer, Rational, RealBall, Univariate
from sage_acsv.algebra.numbers.analytic import imaginary_part, is_identically_zero, log, real_part
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.convert import as_root, simplified
from sage_acsv.algebra.numbers.effort import USUAL_WORK, attempt, spend
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import ELEMENT, RATIONAL
from sage_acsv.algebra.numbers.identify import as_polynomial, degree_bound, in_one_field, only_root
from sage_acsv.algebra.numbers.recovery import polynomial_guess, rational_guess
from sage_acsv.algebra.numbers.roots import UNIVARIATE, cyclotomic_order
from sage_acsv.algebra.numbers.rounding import estimate, guess_turns
from sage_acsv.algebra.numbers.turns import evident_turns

_GUESS_BITS = 256
_GUESS_WORK = 200
_TINY_DEGREE = 8
# Pairs (degree, order): the number's power of that order has that degree. The simplest first.
_SHAPES = [(1, k) for k in (1, 2, 3, 4, 5, 6, 7, 8, 12)] + [(2, k) for k in (1, 2, 3, 4)]
# Longer coefficients give no short formula, and would be slow to factor.
_COEFFICIENT_BITS = {1: 64, 2: 40}
# The work that is spent where no digits suggest that it will pay.
_BLIND_WORK = USUAL_WORK // 10


@dataclass(frozen=True)
class Surd:
    """The real number ``factor * (a + b*sqrt(d))^(1/order)``.

    The factor is rational, ``a``, ``b`` and ``d`` are integers, and the radicand is positive.
    """

    factor: Rational
    a: Integer = 1
    b: Integer = 0
    d: Integer = 1
    order: int = 1


def proved_zero(number: Number) -> bool:
    """Whether the number is zero and that is cheap to prove; False is no proof."""
    if surely_nonzero(number.ball()) or surely_nonzero(number.ball(BALL_LIMIT)):
        return False
    if number.algebraic:
        return bool(attempt(number.is_zero))
    return bool(attempt(lambda: is_identically_zero(number, is_brief=True)))


def has_digits(number: Number) -> bool:
    """Whether balls resolve a non-zero number, as they do not a high tower of exponentials."""
    return number.algebraic or attempt(lambda: number.enclosure(_GUESS_BITS)) is not None


def _simplest(number: Number) -> Number:
    return simple if (simple := attempt(lambda: simplified(number))) is not None else number


def as_rational(number: Number) -> Rational | None:
    """Return the number in ``QQ``, or None if it is not proved to be a short rational."""
    if number.rational:
        return number.data
    if number.algebraic and degree_bound(number) <= _TINY_DEGREE:
        simple = _simplest(number)
        if simple.kind in (RATIONAL, ELEMENT):  # an element is reduced, and so irrational
            return simple.data if simple.rational else None
    ball = number.ball(_GUESS_BITS).real()
    if not surely_less(abs(ball) >> _GUESS_BITS, 1):
        return None
    guess = rational_guess(ball)
    return guess if proved_zero(number - guess) else None


def _guesses(number: Number) -> Iterator[tuple[Univariate, int]]:
    """Yield each short relation that ``|number|^order`` seems to satisfy, with that order."""
    size = abs(number.enclosure(_GUESS_BITS + 16).real())
    for degree, order in _SHAPES:
        spend(lambda: _GUESS_WORK)
        relation = _guess_relation(size**order, degree)
        if relation is not None:
            yield relation, order


def derived(build: Callable[[Number], Number], number: Number) -> Number:
    """Return the real number ``build(number)``, in the form best suited to :func:`as_surd`."""
    plain = build(number)
    if not plain.algebraic:
        return plain
    # Simplifying takes algebra, which pays only if there is a closed form to prove.
    if surely_nonzero(plain.ball(BALL_LIMIT)) and not any(_guesses(plain)):
        return plain
    return min(build(_simplest(number)), plain, key=degree_bound)


def parts(number: Number) -> tuple[Number, Number]:
    """Return the real and the imaginary part."""
    if number.real:
        return number, Number.of(0)
    return derived(real_part, number), derived(imaginary_part, number)


def angle_measure(number: Number) -> Number:
    """Return the cosine of the argument of an algebraic number, and the argument of any other.

    That is the number which may have a short form. The given one must not be real.
    """
    if number.algebraic:
        return derived(lambda z: real_part(z) / abs(z), number)
    return imaginary_part(log(number))


def may_be_short(number: Number) -> bool:
    """Whether a normal form is worth its cost: beside algebraic parts of high degree it is long."""

    def is_low(part: Number) -> bool:
        if (
            degree_bound(part) > _TINY_DEGREE
            and degree_bound(simple := as_root(part)) <= _TINY_DEGREE
        ):
            part.cache["simplified"] = simple  # the bound counts equal radicals separately
        return degree_bound(part.cache.get("simplified", part)) <= _TINY_DEGREE

    leaves = (node for node in number.outline() if node.algebraic)
    return bool(attempt(lambda: all(map(is_low, leaves)), _BLIND_WORK))


def as_surd(number: Number) -> Surd | None:
    """Return a proved closed form of a non-zero real number, or None."""
    if number.rational:
        return Surd(number.data)
    return attempt(lambda: _proved_surd(number), 2 * USUAL_WORK)


def _proved_surd(number: Number) -> Surd | None:
    for relation, order in _guesses(number):
        simple = _simplest(number).known_real()
        sign = simple.sign()
        power = (simple * sign) ** order
        if proved_zero(power.polynomial(relation)):
            return _solve(relation, power, order, sign)
    return None


def _guess_relation(value: RealBall, degree: int) -> Univariate | None:
    """Guess an irreducible integer polynomial of that degree with the root ``value``."""
    most = _COEFFICIENT_BITS[degree]
    if not surely_less(abs(value.log()), most):
        return None
    digits = estimate(value).n(_GUESS_BITS)
    return polynomial_guess(digits, degree, lambda bits: len(bits) > degree and max(bits) <= most)


def _solve(relation: Univariate, power: Number, order: int, sign: int) -> Surd:
    """Write ``sign * power^(1/order)``, where ``power`` is a positive root of the relation."""
    if relation.degree() == 1:
        a, b, d = -relation[0] / relation[1], QQ(0), ZZ(1)
    else:
        a = -relation[1] / (2 * relation[2])
        b, d = _split_power(a**2 - relation[0] / relation[2], 2)
        b *= (power - a).sign()
    content = a.gcd(b)
    factor, rest = _split_power(content, order)
    return Surd(sign * factor, ZZ(a / content * rest), ZZ(b / content * rest), d, order)


def _split_power(value: Rational, order: int) -> tuple[Rational, Integer]:
    """Write a positive rational as ``outside^order * inside``, with the least integer inside."""
    outside = QQ.prod(p ** (e // order) for p, e in value.factor())
    return outside, ZZ(value / outside**order)


def as_turns(number: Number) -> Rational | None:
    """Return the argument of a non-zero number as a proved fraction of a turn, or None."""
    return attempt(lambda: _proved_turns(number))


def _proved_turns(number: Number) -> Rational | None:
    if (evident := evident_turns(number)) is not None:
        return evident
    guess = guess_turns(number.enclosure(128))
    if guess is None:
        return None
    # If this power is real, the argument is one of a few fractions, and the guess is the nearest.
    order = (2 * guess).denominator()
    if not number.algebraic:
        power = number**order
        return guess if is_identically_zero(power - power.conjugate(), is_brief=True) else None
    if in_one_field(number) and (root := only_root(number)) is not None and root.is_unity:
        # The conjugate of a root of unity is its inverse, so one field holds the whole proof.
        period = cyclotomic_order(root.polynomial)
        terms = as_polynomial(number**order).dict().items()
        imaginary = UNIVARIATE(dict(terms)) - UNIVARIATE({-k % period: c for k, c in terms})
        return None if Number.element(root, imaginary) else guess
    return guess if (_simplest(number) ** order).is_real() else None
