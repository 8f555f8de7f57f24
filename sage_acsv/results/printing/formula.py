"""The expansion as a formula for people to read, in text and in LaTeX."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from functools import cached_property
from math import lcm

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.effort import allowance
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import RATIONAL
from sage_acsv.records.problem import Problem
from sage_acsv.records.scale import TermShape
from sage_acsv.records.theorem import AsymptoticTerm, PowerProduct, Theorem
from sage_acsv.results.periodic import LONGEST_PERIOD, Cycle, by_class
from sage_acsv.results.printing import cases, numerals
from sage_acsv.results.printing.conjugates import conjugate_of, is_upper, neighbours
from sage_acsv.results.printing.notation import (
    ONE,
    PI,
    WIDTH,
    N,
    Piece,
    Signed,
    call,
    filled,
    power,
    product,
    rational_power,
    total,
    words,
)
from sage_acsv.results.printing.numerals import Numeral
from sage_acsv.results.printing.recognition import as_turns, derived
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
        if e.kind == RATIONAL and e.data == -1:
            factors.append(numerals.general(~z).alone())
        else:
            factors.append(power(numerals.general(z).alone(), numerals.real(e).alone()))
    return product(factors)


def summand(constant: Numeral, factors: list[Piece], shape: TermShape) -> Signed:
    """Write ``constant * factors * shape``."""
    powers = shape.factors(PRINT)
    if shape.power == shape.special.pi_power != 0:
        powers = [(product([PI, N]) if x is PI else x, e) for x, e in powers if x is not N]
    above = [rational_power(base, e) for base, e in powers if e > 0]
    below = tuple(rational_power(base, -e) for base, e in powers if e < 0)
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

    def _wave(self, term: AsymptoticTerm) -> Signed:
        """Write a term plus its conjugate as ``2 |c| |a|^n cos(n arg(a) + arg(c))``."""
        assert isinstance(term.base, Number)
        sign = -1 if as_turns(term.constant) == QQ(1) / 2 else 1
        frequency, phase = numerals.angle(term.base), numerals.angle(term.constant * sign)
        assert frequency is not None
        argument = total([frequency.times(N), *([phase.times()] if phase else [])])
        modulus = derived(abs, term.constant)
        amplitude = numerals.real(modulus * (2 * sign))
        factors = [*self._weights, power(self.growth, N), call("cos", argument)]
        return summand(amplitude, factors, term.shape)

    def _single(self, term: AsymptoticTerm, is_real: bool) -> Signed:
        if isinstance(term.base, PowerProduct):
            base = _power_product(term.base)
        elif is_real:
            base = total([(term.base.known_real().sign(), self.growth)])
        else:
            base = numerals.general(term.base).alone()
        constant = (numerals.real if is_real else numerals.general)(term.constant)
        return summand(constant, [*self._weights, power(base, N)], term.shape)

    @cached_property
    def _neighbours(self) -> dict[AsymptoticTerm, list[AsymptoticTerm]]:
        return neighbours(self.theorem.terms)

    def _written(self, term: AsymptoticTerm) -> Iterator[Signed]:
        """Write a term of the theorem, unless its conjugate speaks for both."""
        partner = conjugate_of(term, self._neighbours.get(term, ()), self.problem.stride)
        if partner is None or partner is term:
            yield self._single(term, is_real=partner is term)
        elif is_upper(term):
            yield self._wave(term)

    def _draft(self, parts: Sequence[AsymptoticTerm | Cycle]) -> Draft:
        """Write the parts in their order, with all cycles together in the place of the first."""
        cycles = [part for part in parts if not isinstance(part, AsymptoticTerm)]
        summands: list[Signed] = []
        for part in parts:
            if isinstance(part, AsymptoticTerm):
                for each in self._written(part):
                    summands.append(each)
                    yield len(each[1].text) + len(" + ")
            elif part is cycles[0]:
                rows = []
                for terms, condition in cases.split(cycles, self.problem.stride):
                    rows.append(([self._single(term, is_real=True) for term in terms], condition))
                    yield len(cases.case_text(*rows[-1])) + len(", ")
                summands.append((1, cases.braced(rows)))
                yield len(" + ")
        return summands

    @allowance()
    def _terms(self) -> list[Signed]:
        """Write the terms with cosines or by residue class, whichever is shorter."""
        drafts = [self._draft(self.theorem.terms)]
        parts = by_class(self.theorem, self.problem.stride)
        periods = [len(part) for part in parts if not isinstance(part, AsymptoticTerm)]
        if 1 < lcm(*periods) <= LONGEST_PERIOD:
            drafts.append(self._draft(parts))
        return _shortest(*drafts)

    @cached_property
    def summands(self) -> list[Signed]:
        """The terms, then the error term."""
        if not self.theorem.terms:
            return [(1, Piece("0 for all large n", r"0 \quad \text{for all large } n"))]
        if self.theorem.remainder.scale:
            return [*self._terms(), (1, call("O", self.error_size))]
        bound = call("O", product([*self._weights, Piece("c^n", "c^{n}")]))
        error = Piece(
            f"{bound.text} for some c < {self.growth.text}",
            rf"{bound.latex} \quad \text{{for some }} c < {self.growth.latex}",
        )
        return [*self._terms(), (1, error)]

    def remarks(self) -> list[Piece]:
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

    def _subject(self) -> Piece:
        """Name the coefficient in several variables, where one may be taken for a parameter."""
        if self.theorem.terms and len(self.problem.names) == 1:
            return Piece("", "")
        subject = coefficient(self.problem)
        return Piece(f"{subject.text} = ", f"{subject.latex} = ")

    def text(self) -> str:
        """Write the formula for the prompt."""
        subject = self._subject().text
        lines = [*filled(self.summands, WIDTH, len(subject)), *(r.text for r in self.remarks())]
        return subject + "\n".join(lines)

    def latex_lines(self) -> list[str]:
        """Write the formula, however long it is, and then each remark."""
        formula = self._subject().latex + total(self.summands).latex
        return [formula, *(remark.latex for remark in self.remarks())]
