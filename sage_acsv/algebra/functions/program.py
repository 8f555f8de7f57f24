"""A rational function as a list of sums, each in the variables and the earlier sums.

It is never multiplied out: ``sum(x_i/(1 - x_i))`` has d terms here, and its numerator has 2^d.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.functions.form import FRACTION, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.polynomials.laurent import Evaluator, Laurent

#: A rational, the exponents of the variables, and pairs of the number of a sum and its exponent.
Term = tuple[Any, tuple[int, ...], tuple[tuple[int, int], ...]]


class Program:
    """Numbered sums in ``size`` variables."""

    def __init__(self, size: int, sums: Iterable[Sequence[Term]] = ()) -> None:
        self.size, self.origin = size, (0,) * size
        self.sums: list[tuple[Term, ...]] = []
        #: The value of each sum at 0; None if that would take a division by zero.
        self.constants: list[Any] = []
        for terms in sums:
            self.add(terms)

    def add(self, terms: Iterable[Term]) -> int:
        """Append a sum, and return its number."""
        self.sums.append(tuple(term for term in terms if term[0]))
        values = [self.constant(term) for term in self.sums[-1]]
        self.constants.append(None if any(v is None for v in values) else sum(values, QQ.zero()))
        return len(self.sums) - 1

    def add_laurent(self, laurent: Laurent) -> int:
        """Append a Laurent polynomial that is a power series in some monomials."""
        number = self.add((c, e, ()) for e, c in laurent.items())
        self.constants[number] = laurent.get(self.origin, QQ.zero())
        return number

    def constant(self, term: Term) -> Any:
        """Return the value of a term at 0, or None."""
        value, exponents, powers = term
        bases = [(self.constants[k], m) for k, m in powers]
        if min(exponents) < 0 or any(c is None or (m < 0 and not c) for c, m in bases):
            return None
        return QQ.zero() if any(exponents) else prod((c**m for c, m in bases), start=value)

    def needed(self, numbers: Iterable[int]) -> list[int]:
        """Return these sums and all that occur in them, in their order."""
        found = set(numbers)
        for number in range(max(found, default=0), 0, -1):
            if number in found:
                found.update(k for _, _, powers in self.sums[number] for k, _ in powers)
        return sorted(found)

    def divisors(self, numbers: Iterable[int]) -> set[int]:
        """Return the sums by which these divide, at any depth."""
        terms = (term for number in self.needed(numbers) for term in self.sums[number])
        return {k for _, _, powers in terms for k, m in powers if m < 0}

    def majorants(self, numbers: Iterable[int], radii: Sequence[Any]) -> dict[int, Any]:
        """Bound the distance of sums from their constants on a polydisk, given by real balls.

        The bound on a sum holds if those on its divisors are less than their constants.
        """
        at, bounds = Evaluator(radii), dict[int, Any]()
        for number in self.needed(numbers):
            if self.constants[number] is None:
                continue
            bounds[number] = at.one * 0
            for term in self.sums[number]:
                size = at.monomial(term[1]) * abs(term[0])
                for k, m in term[2]:
                    size *= (abs(self.constants[k]) + (bounds[k] if m > 0 else -bounds[k])) ** m
                bounds[number] += size if any(term[1]) else size - abs(self.constant(term))
        return bounds

    def values(self, numbers: Iterable[int], point: Sequence[Any]) -> dict[int, Any]:
        """Evaluate sums in any scalars."""
        at, known = Evaluator(point), dict[int, Any]()
        products: dict[Any, Any] = {}
        for number in self.needed(numbers):
            known[number] = at.one * 0
            for value, exponents, powers in self.sums[number]:
                if (exponents, powers) not in products:
                    factors = (known[k] ** m for k, m in powers)
                    products[exponents, powers] = prod(factors, start=at.monomial(exponents))
                known[number] += products[exponents, powers] * value
        return known

    def form(self, term: Term, polynomial: Callable[[Laurent], Any]) -> Form:
        """Write a term as a tree, given what makes a polynomial of a dictionary."""
        one, forms = polynomial({self.origin: 1}), list[Form]()

        def product(value: Any, exponents: tuple[int, ...], powers: Any) -> Form:
            above = polynomial({tuple(max(e, 0) for e in exponents): value})
            below = polynomial({tuple(max(-e, 0) for e in exponents): 1})
            factors = [forms[k] if m == 1 else Form(POWER, (forms[k],), QQ(m)) for k, m in powers]
            leaf = Form(FRACTION, data=(above, below))
            return Form(PRODUCT, (leaf, *factors)) if factors else leaf

        for terms in self.sums[: max((k + 1 for k, _ in term[2]), default=0)]:
            plain: Laurent = {}
            parts = []
            for value, exponents, powers in terms:
                if powers or min(exponents) < 0:
                    parts.append(product(value, exponents, powers))
                else:
                    plain[exponents] = plain.get(exponents, 0) + value
            if plain or not parts:
                parts.append(Form(FRACTION, data=(polynomial(plain), one)))
            forms.append(Form(SUM, tuple(parts)) if parts[1:] else parts[0])
        return product(*term)
