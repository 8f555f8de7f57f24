"""A closed form as a sum of terms ``A * prod(H_j^e_j * log(H_j)^k_j)``, with A entire.

The ``H_j`` are irreducible with ``H_j(0) = 1``, and their powers and logarithms are the series
that start with 1 and with 0. For these the laws of exponents hold with no question of branches.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.summands import summands_of
    sage: from sage_acsv.examples import form_of
    sage: form = form_of(sqrt(1 - x)*(1 + log(1 - x)))
    sage: ring = form.parts()[0].data[0].parent()
    sage: sorted((*s.powers.values(), *s.logs.values()) for s in summands_of(form, ring))
    [(1/2,), (1/2, 1)]
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from math import prod
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Rational, Ring, Scalar
from sage_acsv.algebra.functions.elementary import BRANCH_POINT
from sage_acsv.algebra.functions.form import (
    BRANCH,
    EXP,
    FRACTION,
    LOG,
    NUMBER,
    POWER,
    PRODUCT,
    SUM,
    Form,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.factoring import irreducible_factors, split_monomial
from sage_acsv.algebra.polynomials.laurent import tally
from sage_acsv.errors import SizeLimitError
from sage_acsv.runtime import tick

MOST_SUMMANDS = 500


class Summand(NamedTuple):
    """``z^shift * numerator * prod(H^e) * prod(log(H)^k) * prod(entire)``, with real factors.

    ``powers`` and ``logs`` hold the exponents e and k that are not zero.
    """

    numerator: Polynomial
    shift: tuple[int, ...]
    powers: dict[Polynomial, Rational]
    logs: dict[Polynomial, int]
    entire: tuple[Form, ...] = ()

    def is_branched(self, factor: Polynomial) -> bool:
        """Whether a polynomial is under a root or a logarithm."""
        return factor in self.logs or not self.powers[factor].is_integer()

    def times(self, other: Summand) -> Summand:
        """Multiply, with no cancelling of numerators."""
        tick()
        return Summand(
            self.numerator * other.numerator,
            tuple(a + b for a, b in zip(self.shift, other.shift)),
            tally([*self.powers.items(), *other.powers.items()]),
            tally([*self.logs.items(), *other.logs.items()]),
            self.entire + other.entire,
        )

    def in_lowest_terms(self) -> Summand:
        """Return the same function, where each H is singular and does not divide the numerator."""
        numerator, powers = self.numerator, {}
        for factor in {**self.powers, **self.logs}:
            exponent = QQ(self.powers.get(factor, 0))
            while factor.divides(numerator):
                numerator, exponent = numerator // factor, exponent + 1
            if exponent.is_integer() and exponent > 0 and factor not in self.logs:
                numerator *= factor ** int(exponent)
            elif exponent:
                powers[factor] = exponent
        return self._replace(numerator=numerator, powers=powers)


class OtherKind(Exception):
    """A form is not seen to be such a sum."""


def constant_value(form: Form) -> Number:
    """Evaluate a constant, all of whose parts must be real."""
    args = [constant_value(arg) for arg in form.args]
    if form.kind == FRACTION:
        return Number.of(form.data[0].constant_coefficient() / form.data[1].constant_coefficient())
    if form.kind == NUMBER:
        if not form.data.is_real():
            raise OtherKind
        return form.data.known_real()
    if form.kind in (SUM, PRODUCT):
        return Number.sum(args) if form.kind == SUM else Number.prod(args)
    if form.function.singularity == BRANCH_POINT and args[0].sign() <= 0:
        raise OtherKind
    return form.function.at(args[0])


def _is_entire(form: Form) -> bool:
    if form.is_constant:
        return constant_value(form).real
    if form.kind == FRACTION:
        return bool(form.data[1].is_constant())
    if form.kind == BRANCH or (form.is_function and form.function.singularity):
        return False
    return all(map(_is_entire, form.args))


def _common(summands: list[Summand]) -> Summand:
    """Add summands whose quotients are rational functions."""
    first, ring = summands[0], summands[0].numerator.parent()
    factors = dict.fromkeys(f for each in summands for f in each.powers)
    powers = {f: min(each.powers.get(f, QQ.zero()) for each in summands) for f in factors}
    shift, total = tuple(map(min, zip(*(each.shift for each in summands)))), ring.zero()
    for each in summands:
        monomial = ring({tuple(a - b for a, b in zip(each.shift, shift)): 1})
        excess = (f ** int(each.powers.get(f, 0) - e) for f, e in powers.items())
        total += prod(excess, start=each.numerator * monomial)
    return first._replace(numerator=total, shift=shift, powers=tally(powers.items()))


def collected(summands: Iterable[Summand], *, apart: bool = True) -> list[Summand]:
    """Add those that differ by a rational factor; those with different poles may stay apart."""
    groups: dict[object, list[Summand]] = {}
    for each in summands:
        classes = ((f, e - e.floor()) for f, e in each.powers.items())
        kind = ((f, e) for f, e in classes if e or (apart and f not in each.logs))
        key = frozenset(kind), frozenset(each.logs.items()), frozenset(Counter(each.entire).items())
        groups.setdefault(key, []).append(each)
    if len(groups) > MOST_SUMMANDS:
        raise SizeLimitError(
            f"multiplied out, the function passes the limit of {MOST_SUMMANDS} summands",
            advice="Split the function into shorter sums, and analyze those one by one.",
        )
    return [each.in_lowest_terms() for each in map(_common, groups.values()) if each.numerator]


def multiplied(left: list[Summand], right: list[Summand]) -> list[Summand]:
    """Multiply two sums."""
    return collected(a.times(b) for a in left for b in right)


class SummandCollector:
    """Multiplies forms out, over one ring of polynomials."""

    def __init__(self, ring: Ring) -> None:
        self.ring, self.one = ring, Summand(ring.one(), (0,) * ring.ngens(), {}, {})

    def polynomial(self, value: Scalar) -> list[Summand]:
        """Return a polynomial or a rational number as a sum."""
        return [self.one._replace(numerator=self.ring(value))] if value else []

    def __call__(self, form: Form) -> list[Summand]:
        """Return the summands, or raise ``OtherKind``."""
        if form.is_constant and (value := constant_value(form)).rational:
            return self.polynomial(value.data)
        if form.kind == FRACTION:
            above, below = map(self.polynomial, form.data)
            return multiplied(above, self._power(below, QQ(-1)))
        if form.kind == SUM:
            return collected(each for arg in form.args for each in self(arg))
        if form.kind == PRODUCT:
            return reduce(multiplied, map(self, form.args))
        if form.kind == POWER and not form.data:
            return [self.one]
        if _is_entire(form):
            return [self.one._replace(entire=(form,))]
        if form.kind == POWER:
            return self._power(self(form.args[0]), form.data)
        if form.kind == LOG:
            return self._log(self(form.args[0]))
        if form.kind == EXP:
            return self._exp(form.args[0])
        raise OtherKind

    def _leaf(self, value: Rational) -> Form:
        return Form.polynomial(self.ring(value))

    def _factored(self, summands: list[Summand]) -> tuple[Rational, Summand]:
        """Write a sum as a rational number times a monomial and powers of the H."""
        summands = collected(summands, apart=False)
        if len(summands) != 1 or summands[0].logs:
            raise OtherKind
        (only,), (monomial, rest) = summands, split_monomial(summands[0].numerator)
        if not rest.constant_coefficient():
            raise OtherKind
        powers = {f / f.constant_coefficient(): QQ(m) for f, m in irreducible_factors(rest)}
        factored = only._replace(numerator=self.ring.one()).times(
            self.one._replace(shift=monomial, powers=powers)
        )
        return rest.constant_coefficient(), factored

    def _power(self, base: list[Summand], exponent: Rational) -> list[Summand]:
        if exponent.is_integer() and exponent >= 0:
            return reduce(multiplied, [base] * int(exponent), [self.one])
        if exponent.is_integer() and len(base := collected(base, apart=False)) > 1:
            return self._power(self._rationalized(base), -exponent)
        constant, factored = self._factored(base)
        shift = [e * exponent for e in factored.shift]
        # A root of a power of a variable is a series only if both powers are even.
        if not exponent.is_integer() and not all(
            (e / QQ(2)).is_integer() for e in (*shift, *factored.shift)
        ):
            raise OtherKind
        if not all(f.is_constant for f in factored.entire):
            raise OtherKind
        powers = {f: e * exponent for f, e in factored.powers.items()}
        root = [self.one._replace(shift=tuple(map(int, shift)), powers=powers)]
        if factored.entire:
            root = multiplied(root, self(Form(POWER, (Form(PRODUCT, factored.entire),), exponent)))
        return multiplied(root, self(Form(POWER, (self._leaf(constant),), exponent)))

    def _rationalized(self, base: list[Summand]) -> list[Summand]:
        """Invert a sum with square roots, by multiplying it by a conjugate that lacks one."""
        exponents = [(f, e) for each in base for f, e in each.powers.items() if not e.is_integer()]
        if any(s.logs or s.entire for s in base) or any(e.denominator() > 2 for _, e in exponents):
            raise OtherKind
        radicand = exponents[0][0]
        conjugate = [
            each._replace(numerator=-each.numerator)
            if radicand in each.powers and each.is_branched(radicand)
            else each
            for each in base
        ]
        return multiplied(conjugate, self._power(multiplied(base, conjugate), QQ(-1)))

    def _exp(self, argument: Form) -> list[Summand]:
        """The exponential of an entire function plus rational multiples of logarithms."""
        if _is_entire(argument):
            return self(Form(EXP, (argument,)))
        if argument.kind == SUM:
            return reduce(multiplied, map(self._exp, argument.args))
        total = [self.one]
        for each in self(argument):
            if each.powers or any(each.shift) or not each.numerator.is_constant():
                raise OtherKind
            multiple = each.numerator.constant_coefficient()
            if list(each.logs.values()) == [1] and not each.entire:
                factor = [self.one._replace(powers=dict.fromkeys(each.logs, multiple))]
            elif not each.logs:
                factor = self(Form(EXP, (Form(PRODUCT, (self._leaf(multiple), *each.entire)),)))
            else:
                raise OtherKind
            total = multiplied(total, factor)
        return total

    def _log(self, argument: list[Summand]) -> list[Summand]:
        constant, factored = self._factored(argument)
        if any(factored.shift) or factored.entire:
            raise OtherKind
        terms = [
            self.one._replace(numerator=self.ring(e), logs={f: 1})
            for f, e in factored.powers.items()
        ]
        return terms + self(Form(LOG, (self._leaf(constant),)))


def summands_of(form: Form, ring: Ring) -> list[Summand] | None:
    """Multiply a form out; None if its singularities are not seen to be of this kind."""
    with suppress(OtherKind):
        return SummandCollector(ring)(form)
    return None
