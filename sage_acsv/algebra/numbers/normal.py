"""A normal form for numbers built with ``exp`` and ``log``, by which identities are proved.

A number becomes a polynomial with algebraic coefficients and rational exponents in *atoms*. Every
step is an identity, so a polynomial with no terms proves a zero. The converse is not claimed.

EXAMPLES::

    sage: from sage_acsv.algebra.numbers.analytic import Analytic, Number, log
    sage: from sage_acsv.algebra.numbers.normal import Normalizer
    sage: Normalizer(Analytic).of(log(Number.of(8)) - log(Number.of(2)) * 3)
    {}
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, partial, reduce
from math import gcd, prod
from typing import Any, Callable

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Scalar
from sage_acsv.algebra.numbers import graph
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, precisions, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.convert import as_root, simplified
from sage_acsv.algebra.numbers.effort import spend
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import ELEMENT, EXP, LOG, RATIONAL, SUM, UNITY
from sage_acsv.algebra.numbers.identify import in_one_field, is_decidable
from sage_acsv.algebra.numbers.roots import UNIVARIATE, Root, nonreal_roots, real_roots
from sage_acsv.algebra.numbers.rounding import guess_turns, nearest_integer
from sage_acsv.runtime import tick

# Pairs of the place of an atom and its exponent, the latest atom first.
Monomial = tuple[tuple[int, Rational], ...]
Polynomial = dict[Monomial, Number]
# What tells the atoms of one kind apart: the data of a leaf, a polynomial, the monomial and the
# coefficient under an exponential, or the number or the place of the atom under a logarithm.
AtomContent = Any

_MOST_PRODUCTS = 300_000
_MOST_BITS = 1 << 13
_HIGHEST_POWER = 1 << 16
# In bits. Repeated squaring would otherwise multiply out a power of any length.
_LONGEST_COEFFICIENT = 1 << 21
_ZERO, _ONE = QQ.zero(), Number.of(1)


class TooLong(Exception):
    """The normal form would take too much work."""


@dataclass(eq=False)
class Atom:
    """The number ``value``, which is ``unit`` times ``inner`` or a function of ``inner``.

    A power of an exponential multiplies its argument. Other powers are principal, and the unit
    keeps their base off the cut.
    """

    kind: str
    inner: AtomContent
    value: Number
    unit: Number = _ONE


@cache
def _square_root(radicand: int) -> Root:
    polynomial = UNIVARIATE([-radicand, 0, 1])
    return real_roots(polynomial)[1] if radicand > 0 else nonreal_roots(polynomial, 2)[0]


IMAGINARY = Number.element(_square_root(-1), UNIVARIATE.gen())


def _is_shared(root: Root) -> bool:
    if root.degree > 2:
        return True
    constant, linear, leading = root.polynomial
    is_plain = leading == 1 and not linear and constant.is_integer()
    return bool(is_plain and root is _square_root(int(-constant)))


def _coefficient(number: Number) -> Number:
    """Simplify an algebraic number; quadratic ones share their fields, so sums stay short."""
    if number.kind == RATIONAL or (number.kind == ELEMENT and _is_shared(number.data[0])):
        return number
    is_small_turn = number.kind == UNITY and number.data.denominator() in (3, 4, 6)
    number = as_root(number) if is_small_turn else simplified(number)
    if number.kind != ELEMENT or number.data[0].degree != 2:
        return number
    constant, linear, _ = number.data[0].polynomial.monic()
    square = linear**2 / 4 - constant
    if square.height().nbits() > 64:
        return number
    radicand = square.squarefree_part()
    multiple = (square / radicand).sqrt()
    root = Number.element(_square_root(int(radicand)), UNIVARIATE.gen() * multiple)
    offset = Number.element(number.data[0], UNIVARIATE.gen() + linear / 2)
    sign = 1 if surely_less(0, (offset / root).enclosure(8).real()) else -1
    return (root * sign - linear / 2) * number.data[1][1] + number.data[1][0]


def gaussian_parts(number: Number) -> tuple[Rational, Rational] | None:
    """Return the real and imaginary parts of a coefficient, if both are seen to be rational."""
    if number.kind == RATIONAL:
        return number.data, QQ.zero()
    if number.kind == ELEMENT and number.data[0] is _square_root(-1):
        return number.data[1][0], number.data[1][1]
    return None


def _times(left: Monomial, right: Monomial, power: Rational = 1) -> Monomial:
    if not right:
        return left
    exponents = dict(left)
    for place, exponent in right:
        step = exponent if power == 1 else exponent * power
        exponents[place] = exponents.get(place, _ZERO) + step
    return tuple(sorted([pair for pair in exponents.items() if pair[1]], reverse=True))


def add(*polynomials: Polynomial) -> Polynomial:
    """Add polynomials."""
    total: Polynomial = {}
    for polynomial in polynomials:
        for monomial, value in polynomial.items():
            total[monomial] = _coefficient(total[monomial] + value) if monomial in total else value
    return {monomial: value for monomial, value in total.items() if _is_nonzero(value)}


def _is_nonzero(value: Number) -> bool:
    if value.kind == SUM and not (
        surely_nonzero(value.ball(BALL_LIMIT)) or in_one_field(value) or is_decidable(value)
    ):
        raise TooLong
    return bool(value)


def _length(polynomial: Polynomial) -> int:
    """The bits of the longest rational in a coefficient that is multiplied out."""
    rationals = [c.data for c in polynomial.values() if c.rational]
    rationals += [q for c in polynomial.values() if c.kind == ELEMENT for q in c.data[1]]
    return max((int(q.height().nbits()) for q in rationals), default=0)


def scaled(polynomial: Polynomial, factor: Scalar, shift: Monomial = ()) -> Polynomial:
    """Multiply by an algebraic number that is not zero, and by a monomial."""
    return {_times(m, shift): _coefficient(c * factor) for m, c in polynomial.items()}


def _are_equal(left: Polynomial, right: Polynomial) -> bool:
    return not add(right, scaled(left, -1))


class Normalizer:
    """The atoms of some numbers. ``make`` builds a node that need not be algebraic.

    Logarithms of rationals are split ``by_primes`` to prove more, and kept whole to read better.
    """

    def __init__(
        self, make: Callable[..., Number], *, by_primes: bool = True, budget: int = _MOST_PRODUCTS
    ) -> None:
        self._by_primes = by_primes
        self.atoms: list[Atom] = []
        self._make, self._budget = make, budget
        self._known: dict[Number, Polynomial] = {}
        self._pi = self._leaf(make(graph.PI))

    def of(self, number: Number) -> Polynomial:
        """Return the polynomial of a number."""
        for node in number.nodes(lambda node: node.algebraic or node in self._known):
            if node not in self._known:
                self._known[node] = self._convert(node)
        return self._known[number]

    def _convert(self, node: Number) -> Polynomial:
        if node.algebraic:
            return add({(): _coefficient(node)})
        args = [self._known[arg] for arg in node.args]
        if node.kind in (SUM, graph.REAL):
            return add(*args)
        if node.kind == graph.PRODUCT:
            return self.multiply(*args)
        if node.kind == graph.INVERSE:
            monomial, value = self._as_term(args[0])
            return self._expanded({_times((), monomial, -1): _coefficient(~value)})
        if node.kind in (graph.SIN, graph.COS):
            up, down = (self._exp(scaled(args[0], IMAGINARY * sign)) for sign in (1, -1))
            weight = _ONE / 2 if node.kind == graph.COS else IMAGINARY / -2
            return add(scaled(up, weight), scaled(down, weight.conjugate()))
        if node.kind in (EXP, LOG):
            return self._exp(args[0]) if node.kind == EXP else self._log(args[0], node)
        if node.is_tabulated:

            def same(other: AtomContent) -> bool:
                return other[0] is node.data and _are_equal(other[1], args[0])

            return self._atom(node.kind, (node.data, args[0]), same, lambda: node)
        return self._leaf(node)

    def _atom(
        self,
        kind: str,
        inner: AtomContent,
        same: Callable[[AtomContent], bool],
        raw: Callable[[], Number],
    ) -> Polynomial:
        """The polynomial of the number ``raw()``, as a multiple of a known atom or a new one."""
        places = (i for i, atom in enumerate(self.atoms) if atom.kind == kind and same(atom.inner))
        if (place := next(places, None)) is None:
            value, unit = raw(), _ONE
            if kind != EXP:
                ball = value.ball(256)
                if kind == SUM and abs(ball.real()) < abs(ball.imag()) >> 64:
                    unit = IMAGINARY * (-1 if surely_less(0, ball.imag()) else 1)
                    value = self.number(scaled(inner, unit))
                elif surely_less(ball.real().squash(), 0):  # a guess, which a logarithm checks
                    unit, value = -_ONE, -value
            place = len(self.atoms)
            self.atoms.append(Atom(kind, inner, value, unit))
        return {((place, QQ.one()),): ~self.atoms[place].unit}

    def _leaf(self, node: Number) -> Polynomial:
        return self._atom(node.kind, node.data, lambda data: data == node.data, lambda: node)

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        """Multiply two polynomials."""
        tick()
        irrational = (c for f in (left, right) for c in f.values() if not c.rational)
        fields = {c.data[0] if c.kind == ELEMENT else c for c in irrational}
        # A product across two number fields needs a minimal polynomial.
        self._budget -= len(left) * len(right) * (1, 4, 400)[min(len(fields), 2)]
        spend(lambda: 20 * len(left) * len(right))
        if self._budget < 0 or _length(left) + _length(right) > _LONGEST_COEFFICIENT:
            raise TooLong
        return self._expanded(add(*(scaled(right, c, m) for m, c in left.items())))

    def _expanded(self, polynomial: Polynomial) -> Polynomial:
        """Write out the whole positive powers of the atoms that are sums."""
        if not any(e >= 1 and self.atoms[p].kind == SUM for m in polynomial for p, e in m):
            return polynomial
        parts = []
        for monomial, value in polynomial.items():
            place = next((p for p, e in monomial if e >= 1 and self.atoms[p].kind == SUM), None)
            if place is None:
                parts.append({monomial: value})
            else:
                rest = {_times(monomial, ((place, -1),)): value * self.atoms[place].unit}
                parts.append(self.multiply(rest, self.atoms[place].inner))
        return add(*parts)

    def _key(self, monomial: Monomial) -> list[Rational]:
        exponents = dict(monomial)
        return [exponents.get(place, 0) for place in reversed(range(len(self.atoms)))]

    def divided(self, dividend: Polynomial, divisor: Polynomial) -> Polynomial | None:
        """Return the quotient, if long division finds that it is a polynomial."""
        top, quotient = max(divisor, key=self._key), dict[Monomial, Number]()
        lows = [min(f, key=self._key, default=()) for f in (dividend, divisor)]
        least = self._key(_times(lows[0], lows[1], -1))
        for _ in range(8 * len(dividend) + 8):
            if not dividend:
                return quotient
            first = max(dividend, key=self._key)
            term = {_times(first, top, -1): _coefficient(dividend[first] / divisor[top])}
            if self._key(*term) < least:
                break
            quotient = add(quotient, term)
            dividend = add(dividend, self.multiply(scaled(term, -1), divisor))
        return None

    def is_multiple(self, dividend: Polynomial, divisor: Polynomial) -> bool:
        """Whether there is a quotient that divides by no atom that may be zero."""
        if (quotient := self.divided(dividend, divisor)) is None:
            return False
        below = {self.atoms[place] for monomial in quotient for place, e in monomial if e < 0}
        return all(a.kind in (EXP, SUM) or surely_nonzero(a.value.ball(BALL_LIMIT)) for a in below)

    def fraction(self, polynomial: Polynomial) -> tuple[Polynomial, Monomial]:
        """Bring the terms over one denominator: a numerator, and a monomial that multiplies it."""
        below: Monomial = ()
        for place in reversed(range(len(self.atoms))):
            atom = self.atoms[place]
            power = -min([0, *(e.floor() for m in polynomial for p, e in m if p == place)])
            if atom.kind == SUM and power:
                polynomial = self._expanded(scaled(polynomial, 1, ((place, power),)))
                below = _times(below, ((place, -power),))
        for place, exponent in below:
            divisor = scaled(self.atoms[place].inner, self.atoms[place].unit)
            for _ in range(-exponent):
                if (quotient := self.divided(polynomial, divisor)) is None:
                    break
                polynomial, below = quotient, _times(below, ((place, 1),))
        return polynomial, below

    def _as_term(self, polynomial: Polynomial) -> tuple[Monomial, Number]:
        """Write a number that is not zero as one term, with an atom for a sum."""
        above, below = self.fraction(polynomial)
        if len(above) > 1:
            common = []
            for place in {place for monomial in above for place, _ in monomial}:
                exponents = [dict(monomial).get(place, QQ.zero()) for monomial in above]
                # Centring the turning factors leaves a cosine as it is.
                turns = self.is_turning(place)
                common.append((place, (min(exponents) + (max if turns else min)(exponents)) / 2))
            shift, lead = _times((), tuple(common)), above[max(above, key=self._key)]
            inner = scaled(above, ~lead, _times((), shift, -1))
            atom = self._atom(SUM, inner, partial(_are_equal, inner), lambda: self.number(inner))
            above = scaled(atom, lead, shift)
        ((monomial, value),) = above.items()
        return _times(monomial, below), value

    def _exp(self, polynomial: Polynomial) -> Polynomial:
        above, below = self.fraction(polynomial)
        factors: list[Polynomial] = [{(): _ONE}]
        for monomial, value in (polynomial if below else above).items():
            if parts := gaussian_parts(value):
                pairs = [(_ONE, parts[0]), (IMAGINARY, parts[1])]
            else:
                known = (a.inner[1] for a in self.atoms if a.kind == EXP and a.inner[0] == monomial)
                ratios = ((c, _coefficient(value / c)) for c in known)
                rational = ((c, ratio.data) for c, ratio in ratios if ratio.kind == RATIONAL)
                pairs = [next(rational, (value, QQ.one()))]
            factors += [self._exp_of_term(monomial, c, q) for c, q in pairs if q]
        return reduce(self.multiply, factors)

    def _exp_of_term(self, monomial: Monomial, unit: Number, multiple: Rational) -> Polynomial:
        if unit is IMAGINARY and monomial in self._pi:
            return {(): _coefficient(Number.unity(multiple / 2))}
        atom = self.atoms[monomial[0][0]] if [e for _, e in monomial] == [1] else None
        if unit is _ONE and atom is not None and atom.kind == LOG:
            power = multiple * atom.unit.data
            if power.height() > _HIGHEST_POWER:
                raise TooLong
            if isinstance(atom.inner, Number):
                return {(): _coefficient(atom.inner.power(power))}
            return self._expanded({((atom.inner, power),): _ONE})
        (((place, _),),) = self._atom(
            EXP,
            (monomial, unit),
            lambda other: other[0] == monomial and other[1] is unit,
            lambda: self._make(EXP, (self.number({monomial: unit}),)),
        )
        return {((place, multiple),): _ONE}

    def _log(self, polynomial: Polynomial, node: Number) -> Polynomial:
        monomial, value = self._as_term(polynomial)
        parts = [scaled(self._log_of_atom(place), exponent) for place, exponent in monomial]
        total = add(self._log_of_algebraic(value), *parts)
        if node.real and self.number(total).real:
            return total
        # Both are logarithms of one number, so they differ by whole turns.
        turns = (node - self.number(total)) / (self.number(self._pi) * IMAGINARY * 2)
        counts = (nearest_integer(turns.ball(p).real()) for p in precisions(_MOST_BITS))
        if (count := next((each for each in counts if each is not None), None)) is None:
            raise TooLong
        return add(total, scaled(self._pi, IMAGINARY * (2 * count)) if count else {})

    def _log_of_atom(self, place: int) -> Polynomial:
        atom = self.atoms[place]
        if atom.kind == EXP:
            return dict([atom.inner])
        # The unit was chosen by one ball, which cancellation may have spoilt.
        balls = (atom.value.ball(p) for p in precisions(_MOST_BITS))
        if not any(map(graph.is_off_cut, balls)):
            raise TooLong
        return self._logarithm(place, atom.value)

    def _logarithm(self, inner: Number | int, value: Number) -> Polynomial:
        """The atom for the logarithm of an algebraic number, or of the atom at a place."""

        def same(other: AtomContent) -> bool:
            if isinstance(inner, Number):
                return isinstance(other, Number) and other.equals(inner)
            return other == inner

        return self._atom(LOG, inner, same, lambda: self._make(LOG, (value,)))

    def _log_of_algebraic(self, value: Number) -> Polynomial:
        """Some logarithm, by primes and a multiple of pi where that is seen to be possible."""
        turns, parts = guess_turns(value.enclosure(96)), []
        if turns and (size := _coefficient(value * Number.unity(-turns))).is_positive():
            value, parts = size, [scaled(self._pi, IMAGINARY * (2 * turns))]
        order = value.data[0].degree if value.kind == ELEMENT else 1
        if value.is_positive() and (power := value**order).kind == RATIONAL:
            above, below = power.data.as_integer_ratio()
            factors = [*above.factor(limit=10**5), *((p, -e) for p, e in below.factor(limit=10**5))]
            if factors and not self._by_primes:
                common = gcd(*(e for _, e in factors)) * (1 if above > below else -1)
                factors = [(QQ.prod(QQ(p) ** (e // common) for p, e in factors), common)]
            pairs = [(Number.of(p), QQ(e) / order) for p, e in factors]
        else:
            known = (a.inner for a in self.atoms if a.kind == LOG and isinstance(a.inner, Number))
            pairs = [next(((c, -1) for c in known if (c * value).equals(1)), (value, 1))]
        parts += [scaled(self._logarithm(base, base), exponent) for base, exponent in pairs]
        return add(*parts)

    def is_turning(self, place: int) -> bool:
        """Whether an atom is ``exp(i x)`` with x real."""
        atom = self.atoms[place]
        is_imaginary = atom.kind == EXP and _coefficient(atom.inner[1] * IMAGINARY).real
        return is_imaginary and all(self.atoms[p].value.real for p, _ in atom.inner[0])

    def _term(self, monomial: Monomial) -> Number:
        arguments, factors = [], []
        for place, exponent in monomial:
            atom = self.atoms[place]
            if atom.kind == EXP:
                arguments.append(atom.value.args[0] * exponent)
            elif exponent.is_integer():
                factors.append(atom.value ** int(exponent))
            else:
                factors.append(self._make(EXP, (self._make(LOG, (atom.value,)) * exponent,)))
        return prod(factors, start=self._make(EXP, (Number.sum(arguments),)) if arguments else _ONE)

    def number(self, polynomial: Polynomial) -> Number:
        """Turn a polynomial back into a number, with conjugate terms as a cosine and a sine."""
        terms, done = [], set()
        for monomial in sorted(polynomial, key=self._key):
            value = polynomial[monomial]
            turning = tuple((p, e) for p, e in monomial if self.is_turning(p))
            mirror = _times(monomial, turning, -2)
            if turning and mirror in polynomial:
                if mirror not in done:
                    done.add(monomial)
                    other, rest = polynomial[mirror], self._term(_times(monomial, turning, -1))
                    arguments = [(self.atoms[p].inner, e) for p, e in turning]
                    angle = Number.sum(
                        self._term(m) * _coefficient(c * IMAGINARY * e) for (m, c), e in arguments
                    )
                    weights = {graph.COS: other + value, graph.SIN: (other - value) * IMAGINARY}
                    terms += [
                        self._make(kind, (angle,)) * rest * _coefficient(weight)
                        for kind, weight in weights.items()
                    ]
            else:
                terms.append(self._term(monomial) * value)
        return Number.sum(terms)

    def rebuilt(self, number: Number) -> Number:
        """Return a number as its polynomial over one denominator."""
        above, below = self.fraction(self.of(number))
        if len(above) == 1:
            return self.number(scaled(above, 1, below))
        return self.number(above) * self.number({below: _ONE})
