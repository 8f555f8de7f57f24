"""A base for results that Jupyter typesets without being asked to."""

from __future__ import annotations

import html
from itertools import groupby

from sage.structure.sage_object import SageObject

from sage_acsv.results.guarded import Guarded
from sage_acsv.results.printing.boxes import (
    GAP,
    RELATION,
    SIGN,
    WORD,
    Row,
    indentation,
    parse,
    source,
    width,
)
from sage_acsv.results.printing.breaking import ROOM, broken, lines_of, split
from sage_acsv.results.printing.notation import Piece

# A formula of up to so many em stays in one piece.
_WHOLE = 22.0
_HANGING = 1.5
_CLAUSE = "display: inline-block; text-indent: 0"
# What is clipped is the unseen copy for screen readers, which would bring up a scroll bar.
_PIECE = "display: inline-block; overflow-x: clip; padding: 0.25em 0.02em; text-indent: 0"


def _formula(row: Row, room: float) -> str:
    parts = split(row, (RELATION, SIGN)) if width(row) > _WHOLE else [row]
    # Without the empty group, MathJax would set a leading sign as that of a number.
    texts = ("{} " * bool(k) + source(part) for k, part in enumerate(parts))
    lines = (html.escape(line, quote=False) for text in texts for line in lines_of(text, room))
    return "".join(rf'<span style="{_PIECE}">\(\displaystyle {line}\)</span>' for line in lines)


def _clause(row: Row, room: float) -> str:
    parts = []
    for is_prose, boxes in groupby(row, key=lambda box: box.kind == WORD):
        run = list(boxes)
        words = "".join(box.texts[0] for box in run)
        parts.append(html.escape(words) if is_prose else _formula(run, room))
    return "".join(parts)


def flowing(latex: str, room: float = ROOM) -> str:
    """Write LaTeX as HTML that the browser can wrap between words and between summands."""
    first, *later = (_clause(row, room) for row in split(parse(latex), (GAP,)))
    # What follows a gap, such as "for some c < 2", stays together if it can.
    return first + "".join(f'<span style="{_CLAUSE}">{clause}</span>' for clause in later)


def paragraph(latex: str) -> str:
    """Write a line of LaTeX as a block of HTML, in which later lines are indented."""
    row = parse(latex)
    indent = indentation(row)
    margin = width(indent) + _HANGING
    body = flowing(source(row[len(indent) :]), ROOM - margin)
    return f'<div style="padding-left: {margin}em; text-indent: -{_HANGING}em">{body}</div>'


class Typeset(SageObject, Guarded):
    """Subclasses define ``_lines``, whose LaTeX may have any length."""

    def _lines(self) -> list[Piece]:
        raise NotImplementedError

    def _repr_(self) -> str:
        return "\n".join(line.text for line in self._lines())

    def _latex_lines(self) -> list[str]:
        return [line.latex for line in self._lines()]

    def _latex_(self) -> str:
        return broken(*self._latex_lines())

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex_()}$"

    def _repr_html_(self) -> str:
        # Recent Sage kernels drop the LaTeX form of a SageObject, but pass this one on.
        return f"<div>{''.join(map(paragraph, self._latex_lines()))}</div>"

    def _html_(self) -> str:
        """Sage asks for this under ``show`` and ``%display latex``."""
        return self._repr_html_()
