"""Guess a real point in a small number field from its digits. The caller proves the guess."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.exact import EAGER_DEGREE, Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE, real_roots
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.runtime import tick

# Pairs of a bound on the degree and the bits that are used.
_LADDER = ((1, 96), (2, 96), (4, 480), (EAGER_DEGREE, 992))


def _relation(values: Sequence[Any], bits: int) -> list[Any] | None:
    """An integer relation that is much shorter than any reals of this accuracy would have."""
    tick()
    sizes = [x.abs().log2() for x in values if x]
    spare = bits - (max(sizes) - min(sizes)) - 32
    if spare < 16:
        return None
    found = [QQ(c) for c in pari([x.n(bits) for x in values]).lindep()]
    length = sum(c.numerator().nbits() for c in found)
    if not found or length >= spare * 7 / 8:
        return None
    # PARI fits only part of the digits. A false guess can be slow to refute exactly.
    terms = [c * x for c, x in zip(found, values)]
    return found if abs(sum(terms)) <= sum(map(abs, terms)) >> (bits - 32) else None


def _in_field_of(generator: Any, values: Sequence[Any], degree: int, bits: int) -> Any:
    """Write the values in the field of one real number, or return None."""
    relation = _relation([generator**k for k in range(degree + 1)], bits)
    factors = [f for f, _ in UNIVARIATE(relation).factor()] if relation else []
    if not factors:
        return None
    minimal = min(factors, key=lambda f: abs(f(generator)))
    # Over the derivative, coordinates have numerators about as short as the polynomial.
    below = minimal.numerator().derivative().change_ring(QQ)
    powers, numerators = [generator**k for k in range(minimal.degree())], []
    for value in values:
        relation = _relation([*powers, value * below(generator)], bits)
        if not (relation and relation[-1]):
            return None
        numerators.append(UNIVARIATE(relation[:-1]) / -relation[-1])
    if minimal.degree() == 1:
        return [Number.of(each[0] / below[0]) for each in numerators]
    roots = real_roots(minimal)
    root = min(roots, key=lambda r: abs(estimate(r.ball(bits).real()) - generator), default=None)
    return root and [Number.element(root, f) / Number.element(root, below) for f in numerators]


def guesses(digits: Callable[[int], list[Any]]) -> Iterator[list[Number]]:
    """Yield real points that agree with ``digits(bits)``, a list of positive floating numbers."""
    for degree, bits in _LADDER:
        values = digits(bits + 32)
        mixed = sum(i * x for i, x in enumerate(values[:-1], 1))
        for generator in dict.fromkeys([values[0], values[-1], mixed or values[0]]):
            if point := _in_field_of(generator, values, degree, bits):
                yield point
                break
