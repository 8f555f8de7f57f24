"""Proofs that a sum is ``1 - P`` up to a unit, with P non-negative, from the way it is built."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations
from operator import add
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from sage_acsv.algebra.functions.program import Program, Term
from sage_acsv.algebra.polynomials.laurent import Exponent, Laurent, shifted

_ONE = QQ.one()
# With fewer quotients the exponents of P span less, and there is little to multiply out.
_FEWEST_QUOTIENTS = 3


class Signed(NamedTuple):
    """The sign of all coefficients of a series but the constant, and some of their exponents."""

    sign: int
    support: list[Exponent]


class Constraint(NamedTuple):
    """The sum ``factor`` is a unit times ``1 - P``, and P is the sum numbered ``positive``.

    The unit is a product of powers of P's divisors. The ``support`` spans part of P's lattice.
    """

    factor: int
    positive: int
    support: list[Exponent]


def _plus(left: Exponent, right: Exponent) -> Exponent:
    return tuple(map(add, left, right))


def _over_geometric(polynomial: Laurent, step: Exponent) -> Signed | None:
    """The sign of a polynomial over ``1 - z^step``, whose coefficients are running sums."""
    axis = step.index(max(step))
    totals: Laurent = {}
    found: Laurent = {}
    # Along a line, the sum changes only at a term. It is also read one step further, so that
    # the constant term, which may have either sign, does not stand for the next ones.
    for e in sorted({*polynomial, *(_plus(e, step) for e in polynomial)}):
        line = tuple(a - e[axis] // step[axis] * b for a, b in zip(e, step))
        totals[line] = totals.get(line, 0) + polynomial.get(e, 0)
        if totals[line] and any(e):
            found[e] = int(totals[line].sign())
    signs = set(found.values())
    return Signed(signs.pop(), list(found)) if len(signs) == 1 else None


class Signs:
    """What is known of the signs in a program. Terms of one sign cannot cancel."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._polynomials: dict[int, Laurent] = {}
        self._known: list[Signed | None] = []
        for terms, constant in zip(program.sums, program.constants):
            self._known.append(None if constant is None else self._of_sum(terms))

    def _of_sum(self, terms: Any) -> Signed | None:
        parts = [self._of_term(term) for term in terms if any(term[1]) or term[2]]
        signs = {part and part.sign for part in parts}
        if len(signs) != 1 or None in signs:
            return None
        support = {e for part in parts if part for e in part.support if any(e)}
        return Signed(signs.pop() or 0, sorted(support)) if support else None

    def _polynomial(self, number: int) -> Laurent:
        """The terms of a sum; none if it holds a quotient, or a power or product of sums."""
        if number not in self._polynomials:
            found: Laurent = {}
            for value, first, powers in self.program.sums[number]:
                inner = self._polynomial(powers[0][0]) if powers else {self.program.origin: _ONE}
                if not inner or any(m != 1 for _, m in powers) or powers[1:]:
                    found = {}
                    break
                for e, c in inner.items():
                    found[_plus(first, e)] = found.get(_plus(first, e), 0) + value * c
            self._polynomials[number] = found
        return self._polynomials[number]

    def _factors(self, powers: Any) -> Iterator[tuple[Signed | None, Any, int]]:
        """Yield each sum's sign, constant and exponent, with ``(1 - u^k)/(1 - u)`` as one sum."""
        left, constants = dict(powers), self.program.constants
        for k, j in permutations(left, 2):
            known, m = self._known[k], left[k]
            is_signed = known and known.sign * constants[k] >= 0
            if is_signed or not 0 < m <= -left[j] or constants[k] is None or not constants[j]:
                continue
            below = self._polynomial(j)
            is_geometric = len(below) == 2 and not sum(below.values())
            if is_geometric and (known := _over_geometric(self._polynomial(k), max(below))):
                sign = known.sign * int(constants[j].sign())
                yield Signed(sign, known.support), constants[k] / constants[j], m
                left[k], left[j] = 0, left[j] + m
        yield from ((self._known[k], constants[k], m) for k, m in left.items() if m)

    def _of_term(self, term: Term) -> Signed | None:
        value, first, powers = term
        sign, steps = int(value.sign()), list[Exponent]()
        for known, constant, m in self._factors(powers):
            if known is None or known.sign * constant * m < 0:
                return None
            # Either a power of a series of one sign, or of the geometric series in such a one.
            sign *= (known.sign if m > 0 else -known.sign) ** (m % 2)
            start = self.program.origin if constant else known.support[0]
            first = tuple(a + m * b for a, b in zip(first, start))
            for times in (1,) if m == 1 else (1, 2):
                steps += [tuple(times * (a - b) for a, b in zip(e, start)) for e in known.support]
        return Signed(sign, [first, *(_plus(first, e) for e in steps)])

    def _is_quotient(self, term: Term) -> bool:
        """Whether a term is ``a m/(1 + q m)``, for a monomial m and ``a >= q > 0``."""
        value, exponents, powers = term
        if len(powers) != 1 or powers[0][1] != -1:
            return False
        below, constant = self.program.sums[powers[0][0]], self.program.constants[powers[0][0]]
        others = [each for each in below if any(each[1]) or each[2]]
        if len(others) != 1 or others[0][1:] != (exponents, ()):
            return False
        return bool(0 < others[0][0] / constant <= value / constant)

    def constraint(self, number: int) -> Constraint | None:
        """Return the proof for a sum, if there is one."""
        if not self.program.constants[number]:
            return None
        plain = self._by_terms(number, self.program.sums[number], self.program.constants[number])
        return plain or self._by_running_sums(number) or self._by_division(number)

    def _by_division(self, number: int) -> Constraint | None:
        """Write ``a U + b`` as ``U (a + b/U)``, as for ``U = prod(1 - z_i)``."""
        program = self.program
        terms = sorted(program.sums[number], key=lambda term: len(term[2]))
        if len(terms) != 2 or any(any(e) for _, e, _ in terms) or terms[0][2]:
            return None
        (b, origin, _), (a, _, powers) = terms
        if not all(m > 0 and program.constants[k] for k, m in powers):
            return None
        quotient = b, origin, tuple((k, -m) for k, m in powers)
        return self._by_terms(number, [(a, origin, ()), quotient], a + program.constant(quotient))

    def _by_running_sums(self, number: int) -> Constraint | None:
        """Write a polynomial as ``(1 - z)(1 - P)`` times its constant, for a variable z."""
        program, origin = self.program, self.program.origin
        terms = {e: -c / program.constants[number] for e, c in self._polynomial(number).items()}
        for step in (shifted(origin, i) for i in range(program.size)):
            if terms.get(step, 0) < 1:
                continue
            above = {**terms, origin: QQ.zero(), step: terms[step] - 1}
            if (known := _over_geometric(above, step)) and known.sign > 0:
                below = program.add_laurent({origin: _ONE, step: -_ONE})
                powers = ((program.add_laurent(above), 1), (below, -1))
                return Constraint(number, program.add([(_ONE, origin, powers)]), known.support)
        return None

    def _by_terms(self, number: int, summands: Sequence[Term], constant: Any) -> Constraint | None:
        """Read the signs off summands, with that value at 0, of the sum times a unit."""
        program = self.program
        terms = [(-c / constant, e, p) for c, e, p in summands if any(e) or p]
        quotients = list(filter(self._is_quotient, terms))
        others = [term for term in terms if not self._is_quotient(term)]
        rest = self._of_sum(others) if others else Signed(1, [])
        if not terms or rest is None or rest.sign < 0 or 0 < len(quotients) < _FEWEST_QUOTIENTS:
            return None
        offset = sum((program.constant(t) for t in terms if not any(t[1])), QQ.zero())
        positive = program.add([*terms, (-offset, program.origin, ())])
        if quotients:
            # With Q_i = q_i m_i, prod(1 + Q_i) (1 - sum(Q_i/(1 + Q_i))) = 1 - sum((k - 1) e_k(Q)).
            # The other terms only add to P. Its pairs and triples span the exponents of the Q_i.
            unit = tuple((powers[0][0], 1) for _, _, powers in quotients)
            scale = ~program.constant((_ONE, program.origin, unit))
            parts = [(_ONE, ()), (-scale, unit), (scale, (*unit, (positive, 1)))]
            positive = program.add((c, program.origin, powers) for c, powers in parts)
        return Constraint(number, positive, [*rest.support, *(e for _, e, _ in quotients)])
