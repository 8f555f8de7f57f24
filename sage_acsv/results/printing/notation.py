"""Pieces of a formula, each written twice: in Sage's syntax and in LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from sage.misc.latex import latex_variable_name

# How tightly a piece binds, which decides where parentheses go.
SUM, PRODUCT, POWER, ATOM = range(4)
WIDTH = 88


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


ONE, N, PI, IMAGINARY = Piece("1", "1"), Piece("n", "n"), Piece("pi", r"\pi"), Piece("I", "i")
Signed = tuple[int, Piece]


def natural(value: Any) -> Piece:
    """Write a non-negative integer."""
    return Piece(str(value), str(value))


def total(summands: Sequence[Signed]) -> Piece:
    """Write a sum of pieces, each with its sign."""
    if len(summands) == 1 and summands[0][0] > 0:
        return summands[0][1]
    text = latex = ""
    for sign, piece in summands:
        joint = (" + " if sign > 0 else " - ") if text else "-" * (sign < 0)
        piece = piece if sign > 0 else piece.within(PRODUCT)
        text, latex = text + joint + piece.text, latex + joint + piece.latex
    return Piece(text, latex, SUM)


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


def rational_power(base: Piece, exponent: Any) -> Piece:
    """Write a power whose exponent is a non-negative rational."""
    if not exponent or base == ONE:
        return ONE
    if 2 * exponent == 1:
        return Piece(f"sqrt({base.text})", rf"\sqrt{{{base.latex}}}")
    binding = ATOM if exponent.denominator() == 1 else PRODUCT
    return power(base, Piece(str(exponent), str(exponent), binding))


def call(name: str, argument: Piece) -> Piece:
    """Write the value of a function such as ``cos``, ``gamma`` or ``O``."""
    macro = {"O": "O", "gamma": r"\Gamma"}.get(name, "\\" + name)
    return Piece(f"{name}({argument.text})", rf"{macro}\left({argument.latex}\right)")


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


def joined(pieces: Sequence[Piece], joint: Piece) -> Piece:
    """Write pieces in a row."""
    parts = (getattr(joint, k).join(getattr(p, k) for p in pieces) for k in ("text", "latex"))
    return Piece(next(parts), next(parts), SUM)


def row(*parts: Piece | str) -> Piece:
    """Write pieces and words in a row."""
    return joined([words(p) if isinstance(p, str) else p for p in parts], Piece("", ""))


def symbol(name: str) -> Piece:
    """Write a variable."""
    return Piece(name, latex_variable_name(name))


def listed(pieces: Sequence[Piece]) -> Piece:
    """Write a tuple, or its only entry."""
    return joined(pieces, Piece(", ", r",\ ")).within(PRODUCT) if pieces[1:] else pieces[0]


def congruence(left: Piece, right: Any, modulus: int) -> Piece:
    """Write that a piece is congruent to an integer, or to one of several."""
    return row(left, Piece(f" = {right} mod {modulus}", rf" \equiv {right} \pmod{{{modulus}}}"))
