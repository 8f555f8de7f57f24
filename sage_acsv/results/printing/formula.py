"""The expansion as a formula for people to read, in text and in LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import RATIONAL
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import PowerProduct, Term, Theorem
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.conjugates import conjugate_of, is_upper
from sage_acsv.results.printing.notation import (
    ONE,
    PI,
    N,
    Piece,
    Signed,
    call,
    power,
    product,
    rational_power,
    total,
)
from sage_acsv.results.printing.numerals import Numeral
from sage_acsv.results.printing.recognition import as_turns, derived

_WIDTH = 88
_UNIT = Numeral(1, ())
_OFFSET = Piece(
    "at the index n*r + delta, multiply each term by w^(-delta), where w is its point",
    r"\text{at the index } n r + \delta \text{, multiply each term by } w^{-\delta}"
    r"\text{, where } w \text{ is its point}",
)


def _words(text: str) -> Piece:
    # MathJax reads no escapes inside \text, so special characters go between the runs of text.
    special = {"^": r"\hat{\ }", "~": r"\sim ", "\\": r"\backslash ", "<": "<", ">": ">"}
    parts = re.split(r"([\\^~<>_{}$%&#])", text)
    latex = (
        special.get(part, "\\" + part) if i % 2 else rf"\text{{{part}}}"
        for i, part in enumerate(parts)
        if part
    )
    return Piece(text, "".join(latex))


def _power_product(base: PowerProduct) -> Piece:
    factors = []
    for z, e in zip(base.point, base.exponents):
        if e.kind == RATIONAL and e.data == -1:
            factors.append(numerals.general(~z).alone())
        else:
            factors.append(power(numerals.general(z).alone(), numerals.real(e).alone()))
    return product(factors)


def _summand(constant: Numeral, factors: list[Piece], n_power: Any, pi_power: Any = 0) -> Signed:
    """Write ``constant * factors * pi^pi_power * n^n_power``."""
    powers = [(PI, QQ(pi_power)), (N, QQ(n_power))]
    if n_power == pi_power:
        powers = [(product([PI, N]), QQ(n_power))]
    above = [rational_power(base, e) for base, e in powers if e > 0]
    below = tuple(rational_power(base, -e) for base, e in powers if e < 0)
    return constant.times(*above, *factors, below=below)


class Formula:
    """The terms, the error term, and the remarks without which they could be misread."""

    def __init__(self, problem: Problem, theorem: Theorem) -> None:
        self.problem, self.theorem = problem, theorem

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
        return _summand(_UNIT, [power(self.growth, N)], self.theorem.error_power or 0)[1]

    def _wave(self, term: Term) -> Signed:
        """Write a term plus its conjugate as ``2 |c| |a|^n cos(n arg(a) + arg(c))``."""
        assert isinstance(term.base, Number)
        sign = -1 if as_turns(term.constant) == QQ(1) / 2 else 1
        frequency, phase = numerals.angle(term.base), numerals.angle(term.constant * sign)
        assert frequency is not None
        argument = total([frequency.times(N), *([phase.times()] if phase else [])])
        modulus = derived(abs, term.constant)
        amplitude = numerals.real(modulus * (2 * sign))
        factors = [power(self.growth, N), call("cos", argument)]
        return _summand(amplitude, factors, term.power, term.pi_power)

    def _single(self, term: Term, is_real: bool) -> Signed:
        if isinstance(term.base, PowerProduct):
            base = _power_product(term.base)
        elif is_real:
            base = total([(term.base.known_real().sign(), self.growth)])
        else:
            base = numerals.general(term.base).alone()
        constant = (numerals.real if is_real else numerals.general)(term.constant)
        return _summand(constant, [power(base, N)], term.power, term.pi_power)

    def _terms(self) -> Iterator[Signed]:
        terms = self.theorem.terms
        for term in terms:
            partner = conjugate_of(term, terms, self.problem.stride)
            if partner is None or partner is term:
                yield self._single(term, is_real=partner is term)
            elif is_upper(term):
                yield self._wave(term)

    @cached_property
    def summands(self) -> list[Signed]:
        """The terms, then the error term."""
        if not self.theorem.terms:
            return [(1, Piece("0 for all large n", r"0 \quad \text{for all large } n"))]
        if self.theorem.error_power is not None:
            return [*self._terms(), (1, call("O", self.error_size))]
        error = Piece(
            f"O(c^n) for some c < {self.growth.text}",
            rf"O\left(c^{{n}}\right) \quad \text{{for some }} c < {self.growth.latex}",
        )
        return [*self._terms(), (1, error)]

    def remarks(self) -> list[Piece]:
        """Say which coefficients are meant, unless all ``n`` are, and what is assumed."""
        remarks, step = [], self.problem.stride
        if step > 1:
            text = f"for n divisible by {step}"
            remarks.append(Piece(text, rf"\text{{for }} n \text{{ divisible by }} {step}"))
        if not self.problem.is_rational and self.theorem.terms:
            remarks.append(_OFFSET)
        return remarks + [_words(f"assuming: {text}") for text in self.theorem.assumptions]

    def _lines(self) -> list[Piece]:
        """Fill lines with whole summands."""
        lines: list[list[Signed]] = [[]]
        for summand in self.summands:
            if lines[-1] and len(total([*lines[-1], summand]).text) > _WIDTH:
                lines.append([])
            lines[-1].append(summand)
        # An empty first summand makes a later line begin with its sign.
        later = (total([(1, Piece(" ", r"\quad")), *line]) for line in lines[1:])
        return [total(lines[0]), *later, *self.remarks()]

    def text(self) -> str:
        """Write the formula for the prompt."""
        return "\n".join(line.text for line in self._lines())

    def latex(self) -> str:
        """Write the formula for LaTeX's math mode."""
        lines = [line.latex for line in self._lines()]
        if len(lines) == 1:
            return lines[0]
        return r"\begin{aligned} & " + r" \\ & ".join(lines) + r" \end{aligned}"

    def statement(self) -> str:
        """State the theorem in one sentence."""
        direction, names = self.problem.direction, ", ".join(self.problem.names)
        r = ", ".join(numerals.real(from_algebraic(e)).alone().text for e in direction)
        subject = f"In the variables ({names}), the coefficient at n*r with r = ({r})"
        if self.problem.stride > 1:
            subject += f" and n divisible by {self.problem.stride}"
        claim = total(self.summands).text
        if not self.problem.is_rational:
            subject = (
                f"In the variables ({names}), let r = ({r}), and let n*r + delta be an integer "
                "vector that satisfies every integer linear relation that r satisfies, with delta "
                "bounded. The coefficient there"
            )
            if self.theorem.terms:
                claim += ", with each term multiplied by w^(-delta) for its point w"
        limit = ", as n tends to infinity" if self.theorem.terms else ""
        return f"{subject} is {claim}{limit}."
