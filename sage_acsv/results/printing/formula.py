"""The expansion as a formula for people to read, in text and in LaTeX."""

from __future__ import annotations

from collections.abc import Generator
from functools import cached_property
from math import lcm

from sage_acsv.algebra.numbers.effort import allowance
from sage_acsv.records.problem import Problem
from sage_acsv.records.scale import TermShape
from sage_acsv.records.theorem import AsymptoticTerm, PowerProduct, Theorem
from sage_acsv.results.periodic import LONGEST_PERIOD, Parts, by_class, cycles_in
from sage_acsv.results.printing import cases, numerals
from sage_acsv.results.printing.conjugates import COMPLEX, REAL, Pairing, wave_sign
from sage_acsv.results.printing.notation import (
    ONE,
    PI,
    WIDTH,
    N,
    Piece,
    Signed,
    call,
    filled,
    natural,
    power,
    product,
    row,
    sides,
    total,
    words,
)
from sage_acsv.results.printing.numerals import Numeral
from sage_acsv.results.printing.recognition import derived
from sage_acsv.results.printing.subject import PRINT, coefficient, factorials

_UNIT = Numeral(1, ())
_OFFSET = Piece(
    "at the index n*r + delta, multiply each term by w^(-delta), where w is its point",
    r"\text{at the index } n r + \delta \text{, multiply each term by } w^{-\delta}"
    r"\text{, where } w \text{ is its point}",
)
# Writes summands, and yields the length of each part as it goes.
Draft = Generator[int, None, list[Signed]]


def _shortest(*drafts: Draft) -> list[Signed]:
    """Finish the shortest draft, the first among equals, and no more of the others than that."""
    lengths = [0] * len(drafts)
    while True:
        place = lengths.index(min(lengths))
        try:
            lengths[place] += next(drafts[place])
        except StopIteration as end:
            return list(end.value)


def _power_product(base: PowerProduct) -> Piece:
    factors = []
    for z, e in zip(base.point, base.exponents):
        if e.rational and e.data == -1:
            factors.append(numerals.general(~z).alone())
        else:
            factors.append(power(numerals.general(z).alone(), numerals.real(e).alone()))
    return product(factors)


def summand(constant: Numeral, factors: list[Piece], shape: TermShape) -> Signed:
    """Write ``constant * factors * shape``."""
    powers, pi = shape.factors(PRINT), [PI]
    if shape.special.pi_power * 2 == -1 and (rest := constant.times_root_of_two()):
        constant, pi = rest, [natural(2), PI]  # as in Stirling's formula
    if shape.power == shape.special.pi_power != 0:
        powers, pi = [pair for pair in powers if pair[0] is not N], [*pi, N]
    powers = [(product(pi) if x is PI and pi[1:] else x, e) for x, e in powers]
    above, below = sides(powers)
    return constant.times(*above, *factors, below=below)


class Formula:
    """The terms, the error term, and the remarks without which they could be misread."""

    def __init__(self, problem: Problem, theorem: Theorem) -> None:
        self.problem, self.theorem = problem, theorem
        self._weights = factorials(problem)

    @cached_property
    def growth(self) -> Piece:
        """The common modulus of the bases."""
        growth = self.theorem.growth
        if isinstance(growth, PowerProduct):
            return _power_product(growth)
        return ONE if growth is None else numerals.real(growth).alone()

    @cached_property
    def error_size(self) -> Piece:
        """What the error is a bounded multiple of, at most."""
        shape = TermShape(self.theorem.remainder.unit)
        return summand(_UNIT, [*self._weights, power(self.growth, N)], shape)[1]

    def _summand(self, term: AsymptoticTerm, role: str) -> Signed:
        """Write a term, or in the role of a wave the term plus its conjugate."""
        base, cosine = self.growth, []
        if isinstance(term.base, PowerProduct):
            base, constant = _power_product(term.base), numerals.general(term.constant)
        elif role == COMPLEX:
            base, constant = numerals.general(term.base).alone(), numerals.general(term.constant)
        elif role == REAL:
            base = total([(term.base.known_real().sign(), base)])
            constant = numerals.real(term.constant)
        else:
            sign = wave_sign(term.constant)
            frequency, phase = numerals.angle(term.base), numerals.angle(term.constant * sign)
            assert frequency is not None
            argument = total([frequency.times(N), *([phase.times()] if phase else [])])
            constant = numerals.real(derived(abs, term.constant) * (2 * sign))
            cosine = [call("cos", argument)]
        return summand(constant, [*self._weights, power(base, N), *cosine], term.shape)

    def _draft(self, parts: Parts, pairing: Pairing) -> Draft:
        """Write the parts in their order, with all cycles together in the place of the first."""
        cycles = cycles_in(parts)
        summands: list[Signed] = []
        for part in parts:
            if isinstance(part, AsymptoticTerm):
                if role := pairing.role(part):
                    summands.append(self._summand(part, role))
                    yield len(summands[-1][1].text) + len(" + ")
            elif part is cycles[0]:
                rows = []
                for terms, condition in cases.split(cycles, self.problem.stride):
                    rows.append(([self._summand(term, REAL) for term in terms], condition))
                    yield len(cases.case_text(*rows[-1])) + len(", ")
                summands.append((1, cases.braced(rows)))
                yield len(" + ")
        return summands

    @allowance()
    def _terms(self) -> list[Signed]:
        """Write the terms with cosines or by residue class, whichever is shorter."""
        pairing = Pairing(self.theorem.terms, self.problem.stride)
        drafts = [self._draft(self.theorem.terms, pairing)]
        parts = by_class(self.theorem, self.problem.stride)
        if 1 < lcm(*map(len, cycles_in(parts))) <= LONGEST_PERIOD:
            drafts.append(self._draft(parts, pairing))
        return _shortest(*drafts)

    @cached_property
    def summands(self) -> list[Signed]:
        """The terms, then the error term."""
        if not self.theorem.terms:
            return [(1, Piece("0 for all large n", r"0 \quad \text{for all large } n"))]
        if self.theorem.remainder.scale:
            return [*self._terms(), (1, call("O", self.error_size))]
        bound = call("O", product([*self._weights, Piece("c^n", "c^{n}")]))
        error = row(bound, Piece(" for some c < ", r" \quad \text{for some } c < "), self.growth)
        return [*self._terms(), (1, error)]

    def _remarks(self) -> list[Piece]:
        """Say why a zero is one, which ``n`` are meant unless all are, and what is assumed."""
        remarks, step = [], self.problem.stride
        if self.theorem.zero_reason:
            remarks.append(words(f"because {self.theorem.zero_reason}"))
        if step > 1:
            text = f"for n divisible by {step}"
            remarks.append(Piece(text, rf"\text{{for }} n \text{{ divisible by }} {step}"))
        if not self.problem.has_rational_direction and self.theorem.terms:
            remarks.append(_OFFSET)
        return remarks + [words(f"assuming: {text}") for text in self.theorem.assumptions]

    def equation(self, subject: Piece | None, width: int = WIDTH) -> Piece:
        """Set a subject equal to the formula. The text fills lines, and the LaTeX is one line."""
        text, latex = (f"{subject.text} = ", f"{subject.latex} = ") if subject else ("", "")
        lines = filled(self.summands, width, len(text))
        return Piece(text + "\n".join(lines), latex + total(self.summands).latex)

    def lines(self) -> list[Piece]:
        """Write the formula, and then each remark."""
        # In several variables the coefficient is named, as one may be taken for a parameter.
        is_plain = self.theorem.terms and len(self.problem.names) == 1
        return [self.equation(None if is_plain else coefficient(self.problem)), *self._remarks()]
