"""One root of an irreducible polynomial, held as a ball that provably contains no other."""

from __future__ import annotations

from functools import cache, cached_property
from itertools import combinations
from math import gcd
from typing import Any, Callable

from sage.libs.pari import pari
from sage.rings.complex_interval_field import ComplexIntervalField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Ball, Float, Ring, Univariate
from sage_acsv.algebra.numbers.balls import (
    START,
    as_interval,
    ball_field,
    float_field,
    inflate,
    precisions,
    surely_less,
    surely_nonzero,
)
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.runtime import tick

UNIVARIATE = PolynomialRing(QQ, "u")
PariObject = Any
# The ball of a number at each precision.
Enclosures = Callable[[int], Ball]


class Root:
    """The root of ``polynomial``, irreducible of degree two or more, in the isolating ``box``."""

    def __init__(self, polynomial: Univariate, box: Ball) -> None:
        self.polynomial = polynomial
        self.degree: int = int(polynomial.degree())
        self.box = box
        self.is_real: bool = box.is_real()
        self._ball = box
        self._conjugate: Root | None = self if self.is_real else None
        self._qqbar = None

    @staticmethod
    def near(polynomial: Univariate, enclose: Enclosures) -> Root:
        """Isolate a number, known to be a root, from its enclosures at each precision."""
        boxes = (inflate(enclose(precision), precision // 2) for precision in precisions())
        return Root(polynomial, next(box for box in boxes if isolates(polynomial, box)))

    def ball(self, precision: int) -> Ball:
        """Enclose the root to about ``precision`` bits."""
        working = max(2 * precision, self._ball.parent().precision())
        while self._ball.accuracy() < precision:
            better = newton_step(self.polynomial, ball_field(working)(self._ball))
            if better.accuracy() > self._ball.accuracy():
                self._ball = better
            else:
                working *= 2
        return ball_field(precision)(self._ball)

    @cached_property
    def is_unity(self) -> bool:
        """Whether this is a root of unity."""
        return cyclotomic_order(self.polynomial) > 0

    def conjugate(self) -> Root:
        """Return the complex conjugate root, always as the same object."""
        if self._conjugate is None:
            self._conjugate = Root(self.polynomial, self.box.conjugate())
            self._conjugate._conjugate = self
        return self._conjugate

    def qqbar(self) -> Algebraic:
        """Return the root as an element of ``AA`` if it is real, else of ``QQbar``."""
        if self._qqbar is None:
            # Sage narrows an interval as far as its precision allows, and does so slowly.
            tight = self.ball(self.box.parent().precision())
            interval = as_interval(self.box).intersection(as_interval(tight))
            field = AA if self.is_real else QQbar
            self._qqbar = self._tidied(field.polynomial_root(self.polynomial, interval))
        return self._qqbar

    def _tidied(self, value: Algebraic) -> Algebraic:
        """Let a Gaussian rational or an imaginary root print as such, with no trace of rounding."""
        if self.is_real:
            return value
        if self.degree == 2:
            constant, linear, _ = self.polynomial.monic()
            if (square := constant - linear**2 / 4).is_square():
                sign = 1 if surely_less(0, self.ball(START).imag()) else -1
                return QQbar.gen() * (sign * square.sqrt()) - linear / 2
        # An even polynomial has the root -conj(z); if that is in the box too, it is z itself.
        even = not any(self.polynomial.list()[1::2])
        if even and self.box.contains_exact(-self.ball(self.box.parent().precision()).conjugate()):
            return QQbar.gen() * value.imag()
        return value


def enclosures_of(value: Algebraic) -> Enclosures:
    """Return the enclosures of an element of ``AA`` or ``QQbar``."""
    return lambda p: ball_field(p)(QQbar(value).interval(ComplexIntervalField(p)))


@cache
def generator_of(field: Ring) -> Root:
    """Return the generator of a number field with an embedding in ``AA``."""
    return Root.near(UNIVARIATE(field.polynomial().list()), enclosures_of(field.gen_embedding()))


def inverse_modulo(value: Univariate, modulus: Univariate) -> Univariate:
    """Invert modulo a coprime polynomial over ``QQ``, with less overhead than ``inverse_mod``."""
    common, inverse, _ = value.xgcd(modulus)
    if common != 1:
        raise ZeroDivisionError("the polynomials are not coprime")
    return inverse


def monic_factors(polynomial: Univariate) -> list[Univariate]:
    """Return the distinct irreducible factors over ``QQ``, with less overhead than ``factor``."""
    if polynomial.degree() <= 2:
        constant, linear, leading = polynomial.padded_list(3)
        if not leading or not (linear * linear - constant * leading * 4).is_square():
            return [polynomial.monic()] if linear or leading else []
    factors = map(from_pari, _for_pari(polynomial).factor()[0])
    return sorted((f.monic() for f in factors if f.degree()), key=lambda f: (f.degree(), f))


def newton_step(polynomial: Univariate, box: Ball) -> Ball:
    """The interval Newton step: every root in the box lies in the result."""
    centre = box.squash()
    return centre - polynomial(centre) / polynomial.derivative()(box)


def isolates(polynomial: Univariate, box: Ball) -> bool:
    """Prove that the box holds exactly one root: the Newton step maps it well into itself."""
    if not surely_nonzero(slope := polynomial.derivative()(box)):
        return False
    image = box.squash() - polynomial(box.squash()) / slope
    return bool(box.contains_exact(image)) and image.accuracy() > box.accuracy() + 4


def isolate_distinct_roots(polynomial: Univariate, boxes: list[Ball]) -> bool:
    """Prove that the boxes are disjoint, and that each holds exactly one root."""
    are_isolating = all(isolates(polynomial, box) for box in boxes)
    return are_isolating and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def are_one_root(polynomial: Univariate, first: Enclosures, second: Enclosures) -> bool:
    """Decide whether two roots of a square-free polynomial are equal, from their enclosures."""
    for precision in precisions():
        a, b = first(precision), second(precision)
        # A polynomial is injective on a box where the enclosure of its derivative omits zero.
        if surely_nonzero(a - b) or surely_nonzero(polynomial.derivative()(a.union(b))):
            break
    return not surely_nonzero(a - b)


def _certified(polynomial: Univariate, guesses: Callable[[int], list[Float] | None]) -> list[Root]:
    """Raise the precision until the guesses lie in disjoint isolating boxes."""
    for precision in precisions():
        tick()
        centres = guesses(precision)
        if centres is None:
            continue
        boxes = [inflate(ball_field(precision)(z), precision // 2) for z in centres]
        if isolate_distinct_roots(polynomial, boxes):
            break
    return [Root(polynomial, box) for box in boxes]


def _for_pari(polynomial: Univariate) -> PariObject:
    return pari((polynomial * polynomial.denominator()).list()).Polrev()


def from_pari(polynomial: PariObject) -> Univariate:
    """Convert a polynomial over ``QQ`` from PARI, whatever its variable is called there."""
    return UNIVARIATE(list(map(QQ, polynomial.Vecrev())))


def cyclotomic_order(polynomial: Univariate) -> int:
    """Return the order of the roots of an irreducible polynomial, or 0 if it is infinite."""
    if abs(polynomial[0]) != abs(polynomial.lc()):
        return 0
    monic = polynomial.monic()
    return int(_for_pari(monic).poliscyclo()) if monic.denominator() == 1 else 0


def real_roots(polynomial: Univariate) -> list[Root]:
    """Return the real roots in increasing order; PARI counts them exactly, by Descartes' rule.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.roots import UNIVARIATE, real_roots
        sage: [floor(100 * root.qqbar()) for root in real_roots(UNIVARIATE([-2, 0, 1]))]
        [-142, 141]
    """
    exact = _for_pari(polynomial)

    def guesses(precision: int) -> list[Float]:
        return list(map(float_field(precision), exact.polrootsreal(precision=precision)))

    return _certified(polynomial, guesses)


def nonreal_roots(polynomial: Univariate, count: int) -> list[Root]:
    """Return the ``count`` roots that are not real, each followed by its conjugate."""
    if not count:
        return []
    exact, order = _for_pari(polynomial), cyclotomic_order(polynomial)

    def guesses(precision: int) -> list[Float] | None:
        if order:
            turns = (QQ(k) / order for k in range(1, (order + 1) // 2) if gcd(k, order) == 1)
            return [estimate(ball_field(2 * precision)(2 * t).exppii()) for t in turns]
        found = map(float_field(precision), exact.polroots(precision=precision))
        upper = [z for z in found if z.imag() > abs(z) >> (precision // 2 - 2)]
        return upper if 2 * len(upper) == count else None

    upper = _certified(polynomial, guesses)
    upper.sort(
        key=lambda root: (-estimate(root.ball(START).real()), estimate(root.ball(START).imag()))
    )
    return [each for root in upper for each in (root, root.conjugate())]


def complex_roots(polynomial: Univariate) -> list[Root]:
    """Return all roots, the real ones first."""
    real = real_roots(polynomial)
    return real + nonreal_roots(polynomial, polynomial.degree() - len(real))
