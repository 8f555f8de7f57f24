"""Pieces of a formula, each written twice: in Sage's syntax and in LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sage.misc.latex import latex_variable_name
from sage.rings.rational_field import QQ

from sage_acsv._types import Integer, Rational

# How tightly a piece binds, which decides where parentheses go.
SUM, PRODUCT, POWER, ATOM = range(4)
WIDTH = 88
HALF = QQ((1, 2))
_BRACKETS = {"sqrt": (r"\sqrt{", "}"), "abs": (r"\left|", r"\right|")}


@dataclass(frozen=True)
class Piece:
    """A subformula. A leading minus sign makes it bind as loosely as a sum."""

    text: str
    latex: str
    binding: int = ATOM

    def within(self, binding: int) -> Piece:
        """Add parentheses, unless the piece binds at least that tightly."""
        if self.binding >= binding:
            return self
        return Piece(f"({self.text})", rf"\left({self.latex}\right)")

    def __pow__(self, exponent: Rational) -> Piece:
        """Write a power whose exponent is a non-negative rational."""
        if not exponent or self == ONE:
            return ONE
        if 2 * exponent == 1:
            return call("sqrt", self)
        binding = ATOM if QQ(exponent).denominator() == 1 else PRODUCT
        return power(self, Piece(str(exponent), str(exponent), binding))


ONE, N, PI, IMAGINARY = Piece("1", "1"), Piece("n", "n"), Piece("pi", r"\pi"), Piece("I", "i")
ZERO, EMPTY, EQUALS = Piece("0", "0"), Piece("", ""), Piece(" = ", " = ")
Signed = tuple[int, Piece]


def natural(value: Integer) -> Piece:
    """Write a non-negative integer."""
    return Piece(str(value), str(value))


def total(summands: Sequence[Signed]) -> Piece:
    """Write a sum of pieces, each with its sign. The empty sum is 0."""
    if len(summands) == 1 and summands[0][0] > 0:
        return summands[0][1]
    text = latex = ""
    for sign, piece in summands:
        joint = (" + " if sign > 0 else " - ") if text else "-" * (sign < 0)
        piece = piece if sign > 0 else piece.within(PRODUCT)
        text, latex = text + joint + piece.text, latex + joint + piece.latex
    return Piece(text, latex, SUM) if summands else ZERO


def filled(summands: Sequence[Signed], width: int, indent: int = 0) -> list[str]:
    """Fill lines of text with whole summands; the first line has ``indent`` characters less."""
    lines: list[list[Signed]] = [[]]
    for summand in summands:
        room = width - indent * (len(lines) == 1)
        if lines[-1] and len(total([*lines[-1], summand]).text) > room:
            lines.append([])
        lines[-1].append(summand)
    # An empty first summand makes a later line begin with its sign.
    return [total(lines[0]).text, *(total([(1, Piece(" ", "")), *each]).text for each in lines[1:])]


def product(factors: Iterable[Piece]) -> Piece:
    """Write a product, leaving out each factor 1."""
    kept = [factor for factor in factors if factor != ONE] or [ONE]
    if len(kept) == 1:
        return kept[0]
    first, *rest = (factor.within(PRODUCT) for factor in kept)
    text, latex = first.text, first.latex
    for factor in rest:
        # Side by side, two numbers would read as one.
        numeric = factor.latex.lstrip("{")[0].isdigit() or factor.latex.startswith(r"\frac")
        text += "*" + factor.text
        latex += (r" \cdot " if numeric else r" \, ") + factor.latex
    return Piece(text, latex, PRODUCT)


def quotient(above: Sequence[Piece], below: Sequence[Piece]) -> Piece:
    """Write one product over another."""
    top, bottom = product(above), product(below)
    if bottom == ONE:
        return top
    text = f"{top.within(PRODUCT).text}/{bottom.within(POWER).text}"
    return Piece(text, rf"\frac{{{top.latex}}}{{{bottom.latex}}}", PRODUCT)


def power(base: Piece, exponent: Piece) -> Piece:
    """Write a power."""
    if ONE in (base, exponent):
        return base
    base = base.within(ATOM)
    text = f"{base.text}^{exponent.within(ATOM).text}"
    if base.latex.startswith(r"\sqrt") or base.latex.endswith(r"\ldots"):
        # An exponent would seem to stand under the root, or would hang over the dots.
        base = Piece(base.text, rf"\left({base.latex}\right)")
    return Piece(text, f"{{{base.latex}}}^{{{exponent.latex}}}", POWER)


def sides(powers: Sequence[tuple[Piece, Rational]]) -> tuple[list[Piece], list[Piece]]:
    """Write the factors of a product of powers: those above the line, and those below it."""
    return [x**e for x, e in powers if e > 0], [x**-e for x, e in powers if e < 0]


def call(name: str, argument: Piece) -> Piece:
    """Write the value of a function such as ``cos``, ``gamma``, ``factorial`` or ``O``."""
    if name == "factorial":
        size = argument.within(ATOM)
        return Piece(f"{size.text}!", f"{size.latex}!", POWER)
    macro = {"O": "O", "gamma": r"\Gamma"}.get(name, "\\" + name)
    opening, closing = _BRACKETS.get(name, (macro + r"\left(", r"\right)"))
    return Piece(f"{name}({argument.text})", opening + argument.latex + closing)


def words(text: str) -> Piece:
    """Write prose, in which ``n``, ``r``, ``F`` and ``n*r`` are mathematics."""
    # MathJax reads no escapes inside \text, so special characters go between the runs of text.
    special = {"^": r"\hat{\ }", "~": r"\sim ", "\\": r"\backslash ", "n*r": "nr"}
    special.update((symbol, symbol) for symbol in "<>nrF")
    parts = re.split(r"([\\^~<>_{}$%&#]|\b(?:n\*r|[nrF])\b)", text)
    latex = (
        special.get(part, "\\" + part) if i % 2 else rf"\text{{{part}}}"
        for i, part in enumerate(parts)
        if part
    )
    return Piece(text, "".join(latex))


def row(*parts: Piece | str, joint: Piece = EMPTY) -> Piece:
    """Write pieces and words in a row, with the joint between each two."""
    pieces = [words(part) if isinstance(part, str) else part for part in parts]
    text, latex = (piece.text for piece in pieces), (piece.latex for piece in pieces)
    return Piece(joint.text.join(text), joint.latex.join(latex), SUM)


def symbol(name: str) -> Piece:
    """Write a variable."""
    return Piece(name, latex_variable_name(name))


def listed(pieces: Sequence[Piece]) -> Piece:
    """Write a tuple, or its only entry."""
    return row(*pieces, joint=Piece(", ", r",\ ")).within(PRODUCT) if pieces[1:] else pieces[0]


def congruence(left: Piece, right: int | str, modulus: int) -> Piece:
    """Write that a piece is congruent to an integer, or to one of several."""
    return row(left, Piece(f" = {right} mod {modulus}", rf" \equiv {right} \pmod{{{modulus}}}"))
