"""The marks that part mathematics from prose in a sentence."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sage_acsv.reading.description import abridged
from sage_acsv.results.printing.notation import Piece
from sage_acsv.results.proofs.mathematics import in_ascii, is_function, typeset
from sage_acsv.results.proofs.references import CITATION

# Within a mark, this may follow the text, and is followed by the same lines in LaTeX.
_OWN_LATEX = "\x1f"
_LONGEST_REPEATED = 60
_MARK = re.compile(r"(``?)([^`]+)\1")
_EQUAL_COORDINATES = re.compile(r"^\((\w+), [\w, ]+, (\w+)\) = \(([^,]+)(?:, \3){3,}\)$")
_SYMBOL = re.compile(r"[A-Za-z](\d+|_\w)?|pi|rho|delta")
_WORD = r"(?:[\w^*/().!?|-]|,(?= [^()]*\))|(?<=,) (?=[^()]*\)))+"
_CHAIN = re.compile(rf"{_WORD}(?: (?:[-+=<>]|<=|>=) {_WORD})*")


class Span(NamedTuple):
    """Prose, or a formula with its LaTeX; a marked formula that does not parse has none."""

    text: str
    latex: str | None = None
    is_marked: bool = False
    is_display: bool = False


def marked(*lines: Piece, display: bool = False) -> str:
    """Mark a formula that is written already. A display may have several lines."""
    fence, text = "``" if display else "`", "\n".join(line.text for line in lines)
    latex = "\n".join(line.latex.replace("\n", " ") for line in lines)
    return f"{fence}{text}{_OWN_LATEX}{latex}{fence}"


def shortened(sentences: Iterable[str]) -> Iterator[str]:
    """Put in the names that marks give to expressions, and abridge what is long."""
    aliases: dict[str, str] = {}

    def short(mark: re.Match[str]) -> str:
        if _OWN_LATEX in mark[0]:
            return mark[0]
        formula, is_alias, meaning = mark[2].partition(" := ")
        if is_alias:
            aliases[meaning] = formula
        for meaning, name in aliases.items():
            formula = formula.replace(meaning, name)
        formula = _EQUAL_COORDINATES.sub(r"\1 = ... = \2 = \3", formula)
        return mark[1] + abridged(formula) + mark[1]

    return (_MARK.sub(short, each) for each in sentences)


def abbreviated(sentences: Sequence[str]) -> list[str]:
    """Give a name to each long polynomial that recurs, and write it out only once."""
    counts = Counter(mark[0] for each in sentences for mark in _MARK.finditer(each))
    names: dict[str, str] = {}

    def written(mark: re.Match[str]) -> str:
        formula = mark[0]
        if formula in names:
            return names[formula]
        is_long = len(formula) > _LONGEST_REPEATED and not re.search(f"[=,{_OWN_LATEX}]", formula)
        if not (is_long and counts[formula] > 1):
            return formula
        names[formula] = f"`H_{len(names) + 1}`"
        return f"{formula} (call it {names[formula]})"

    return [_MARK.sub(written, each) for each in sentences]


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
    are_symbols = all(_SYMBOL.fullmatch(x) or is_function(x) for x in names)
    return chain if has_operator or are_symbols else ""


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


def _text(sentence: str) -> str:
    text = _MARK.sub(lambda mark: mark[2].partition(_OWN_LATEX)[0], sentence)
    return re.sub(r"(\d\.\.\.)\.", r"\1", text)  # digits that end a sentence need no fourth dot


def plain(sentence: str) -> str:
    """Drop the marks."""
    return " ".join(_text(sentence).split())


def plain_blocks(sentence: str) -> list[str]:
    """Drop the marks; return prose and the displays that have lines of their own, in turn."""
    return list(map(_text, re.split(rf"(``[^`]*{_OWN_LATEX}[^`]*``[.,]?)", sentence)))


def spans(sentence: str) -> Iterator[Span]:
    """Part a sentence into prose and formulas, in turn; it begins and ends with prose."""
    first, *rest = _MARK.split(sentence)
    yield from _unmarked(first)
    for fence, mark, prose in zip(rest[::3], rest[1::3], rest[2::3]):
        text, _, latex = mark.partition(_OWN_LATEX)
        yield Span(text, in_ascii(latex) or typeset(text), True, fence == "``")
        yield from _unmarked(prose)
