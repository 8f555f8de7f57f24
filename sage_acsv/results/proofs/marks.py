"""The marks that part mathematics from prose in a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from sage_acsv.reading.description import abridged
from sage_acsv.results.printing.notation import Piece
from sage_acsv.results.proofs.mathematics import is_function, typeset
from sage_acsv.results.proofs.references import CITATION

# Within a mark, this may follow the text, and is followed by the same in LaTeX.
_OWN_LATEX = "\x1f"
_MARK = re.compile(r"(``?)([^`]+)\1")
_SYMBOL = re.compile(r"[A-Za-z](\d+|_\w)?|pi|rho|delta")
_WORD = r"(?:[\w^*/().!?|-]|,(?= [^()]*\))|(?<=,) (?=[^()]*\)))+"
_CHAIN = re.compile(rf"{_WORD}(?: (?:[-+=<>]|<=|>=) {_WORD})*")


class Span(NamedTuple):
    """Prose, or a formula with its LaTeX; a marked formula that does not parse has none."""

    text: str
    latex: str | None = None
    is_marked: bool = False
    is_display: bool = False


def marked(piece: Piece, *, display: bool = False) -> str:
    """Mark a formula that is written already."""
    fence = "``" if display else "`"
    return f"{fence}{' '.join(piece.text.split())}{_OWN_LATEX}{piece.latex}{fence}"


def shortened(sentence: str) -> str:
    """Abridge the enormous formulas of a sentence."""
    return _MARK.sub(
        lambda mark: mark[0] if _OWN_LATEX in mark[0] else mark[1] + abridged(mark[2]) + mark[1],
        sentence,
    )


def _formula_in(chain: str) -> str:
    """Strip a run of words and operators to a formula; empty if it reads as prose."""
    while chain[-1:] in tuple(".?!") and not re.search(r"\d(\.\.\.|\?)$|[n)]!$", chain):
        chain = chain[:-1]
    excess = chain.count("(") - chain.count(")")
    chain = chain.removeprefix("(") if excess > 0 else chain.removesuffix(")" * (excess < 0))
    names = re.findall(r"(?<![\w.])[^\W\d]\w*", chain)
    if chain in ("a", "A", "I") or not (names or re.search(r"\d.*[-+*/^=<>]", chain)):
        return ""
    has_operator = re.search(r"[*^]| [-+=<>]", chain)
    return (
        chain if has_operator or all(_SYMBOL.fullmatch(x) or is_function(x) for x in names) else ""
    )


def _unmarked(text: str) -> Iterator[Span]:
    """Find the formulas in text that has no marks: a message, or a step of an earlier release."""
    done = 0
    for chain in _CHAIN.finditer(CITATION.sub(lambda citation: " " * len(citation[0]), text)):
        formula = _formula_in(chain[0])
        start = chain.start() + chain[0].find(formula)
        is_quoted = any(sign in text[max(start - 1, 0) : chain.end() + 1] for sign in "'\"")
        is_formula = formula and not is_quoted and not is_function(formula)
        if is_formula and (latex := typeset(abridged(formula))):
            yield from (Span(text[done:start]), Span(formula, latex))
            done = start + len(formula)
    yield Span(text[done:])


def plain(sentence: str) -> str:
    """Drop the marks."""
    return _MARK.sub(lambda mark: mark[2].partition(_OWN_LATEX)[0], sentence)


def spans(sentence: str) -> Iterator[Span]:
    """Part a sentence into prose and formulas, in turn; it begins and ends with prose."""
    first, *rest = _MARK.split(sentence)
    yield from _unmarked(first)
    for fence, mark, prose in zip(rest[::3], rest[1::3], rest[2::3]):
        text, _, latex = mark.partition(_OWN_LATEX)
        yield Span(text, latex or typeset(text), True, fence == "``")
        yield from _unmarked(prose)
