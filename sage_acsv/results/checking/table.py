"""What all checks share: a claim, a table of numbers and a verdict, in text, LaTeX and HTML."""

from __future__ import annotations

import html
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from sage_acsv._types import Ball, Rational, RealBall
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.results.guarded import Guarded
from sage_acsv.results.printing.breaking import broken
from sage_acsv.results.printing.decimals import rounded
from sage_acsv.results.printing.notation import WIDTH, ZERO, Piece, words
from sage_acsv.results.printing.typeset import flowing

DIGITS = 10
# A ball with this many correct bits has all the digits that a table shows.
_ACCURATE = 40
_LONGEST_FRACTION = 12


def is_resolved(ball: Ball) -> bool:
    """Whether a ball has digits to show, or is exactly zero."""
    return bool(ball.is_zero() or (surely_nonzero(ball) and ball.accuracy() > _ACCURATE))


def entry(number: Rational | RealBall, digits: int = DIGITS) -> Piece:
    """Write a rational or a real ball. Only an exact zero is 0; a ball around it gives a bound."""
    if number.parent().is_exact():
        if QQ(number).height() < 10**DIGITS and len(str(number)) <= _LONGEST_FRACTION:
            return Piece(str(number), str(number))
        number = RealBallField(128)(number)
    if number.is_zero():
        return ZERO
    if not is_resolved(number):
        exponent = number.above_abs().log(10).upper().floor() + 1
        return Piece(f"< 1e{exponent}", f"< 10^{{{exponent}}}")
    mantissa, exponent = rounded(number, digits)
    if not exponent:
        return Piece(mantissa, mantissa)
    return Piece(f"{mantissa}e{exponent}", rf"{mantissa} \cdot 10^{{{exponent}}}")


def evidence(count: int) -> str:
    """Say what a verdict from that many coefficients is worth."""
    return f"This is evidence from {count} exact term{'s' * (count != 1)}, not a proof."


class Block(NamedTuple):
    """Some rows of a table, under their title."""

    title: Piece
    rows: Sequence[Sequence[Piece]]


class Table(Guarded):
    """Subclasses define ``agrees``, and the parts that are printed, in their order."""

    @property
    def agrees(self) -> bool | None:
        """The verdict; ``None`` is undecided."""
        raise NotImplementedError

    def _claim(self) -> Piece:
        raise NotImplementedError

    def _header(self) -> list[Piece]:
        raise NotImplementedError

    def _blocks(self) -> list[Block]:
        raise NotImplementedError

    def _summary(self) -> str:
        raise NotImplementedError

    def __bool__(self) -> bool:
        return self.agrees is True

    def __repr__(self) -> str:
        header, blocks = self._header(), self._blocks()
        everything = [header, *(row for block in blocks for row in block.rows)]
        widths = [max(len(cell.text) for cell in column) for column in zip(*everything)]

        def line(row: Sequence[Piece]) -> str:
            return "".join(cell.text.rjust(width + 3) for cell, width in zip(row, widths))

        lines = [self._claim().text, line(header)]
        for title, rows in blocks:
            lines += [title.text, *map(line, rows)]
        return "\n".join([*lines, textwrap.fill(self._summary(), WIDTH)])

    def _latex_(self) -> str:
        header, lines = self._header(), [self._claim().latex]
        for title, rows in self._blocks():
            body = r" \\ ".join(" & ".join(cell.latex for cell in row) for row in (header, *rows))
            lines += [title.latex, rf"\begin{{array}}{{{'r' * len(header)}}} {body} \end{{array}}"]
        return broken(*lines, words(self._summary()).latex)

    def _repr_html_(self) -> str:
        def line(row: Sequence[Piece], tag: str, side: str = "right", span: int = 1) -> str:
            opening = f'<{tag} colspan="{span}" style="text-align: {side}">'
            return f"<tr>{''.join(f'{opening}{flowing(cell.latex)}</{tag}>' for cell in row)}</tr>"

        header = self._header()
        table = line(header, "th")
        for title, rows in self._blocks():
            table += line([title], "th", "left", len(header))
            table += "".join(line(row, "td") for row in rows)
        claim, summary = flowing(self._claim().latex), html.escape(self._summary())
        return f"<div><p>{claim}</p><table>{table}</table><p>{summary}</p></div>"

    def _html_(self) -> str:
        """Sage asks for this under ``show`` and ``%display latex``."""
        return self._repr_html_()
