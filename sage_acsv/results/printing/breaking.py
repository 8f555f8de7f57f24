"""Long formulas broken into lines, which neither LaTeX nor MathJax does by itself.

A line breaks at the loosest joint that will do. A fraction, root, bracket or table that is too
wide by itself keeps its shape, and what it holds is broken in the same way.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from sage_acsv.results.printing.boxes import (
    COMMA,
    DIGIT,
    FUNCTION,
    GAP,
    GROUP,
    RELATION,
    SIGN,
    SYMBOL,
    TIMES,
    WORD,
    Row,
    TexBox,
    indentation,
    parse,
    source,
    width,
)

#: In em. This fills a cell of 900 px where mathematics is set at 20 px; Jupyter sets it smaller.
ROOM = 44.0
_JOINTS = (GAP, WORD, RELATION, COMMA, SIGN, TIMES)
_OPERATORS = (GAP, RELATION, COMMA, SIGN, TIMES, FUNCTION)
# The indentation of a later line, and a sign of multiplication before it.
_INDENT = 2.3
_LEAST_ROOM = 6.0


def _is_joint(before: TexBox, after: TexBox, joint: str) -> bool:
    """Whether a line may break between two boxes, at that kind of joint."""
    if joint in (WORD, COMMA):
        return before.kind == joint and after.kind != COMMA
    if before.kind in _OPERATORS:
        return False
    is_product = before.texts[-1].endswith(" ") and after.kind in (GROUP, SYMBOL, FUNCTION)
    return after.kind == joint or (joint == TIMES and is_product)


def split(row: Row, joints: Sequence[str]) -> list[Row]:
    """Cut a row at each joint of those kinds that is outside all brackets."""
    parts: list[list[TexBox]] = [[]]
    for box in row:
        if parts[-1] and any(_is_joint(parts[-1][-1], box, joint) for joint in joints):
            parts.append([])
        parts[-1].append(box)
    return list(parts)


def _share(widths: Sequence[float], room: float) -> float:
    """Return the largest width to which the wide ones can be cut so that all fit."""
    for place, each in enumerate(sorted(widths)):
        share = room / (len(widths) - place)
        if each > share:
            return max(share, _LEAST_ROOM)
        room -= each
    return max(widths, default=0.0)


def _narrowed(box: TexBox, room: float) -> TexBox:
    if box.width <= room or not box.cells:
        return box
    share = _share(box.column_widths(), room - box.margin)
    return replace(box, cells=tuple(_stacked(_lines(cell, share)) for cell in box.cells))


def _numeral(digits: Row, room: float) -> Row:
    """Stack digits in brackets. A backslash says that they go on, as in Maple and bc."""
    step = max(int(room), 8)
    lines = (source(digits[start : start + step]) for start in range(0, len(digits), step))
    return parse(r"\left(" + _aligned([r"\backslash \\ & ".join(lines)]) + r"\right)")


def _unjointed(row: Row, room: float) -> Row:
    """Fit a row that has no joint: a bracket with its sign and exponent, or a long numeral."""
    boxes: list[TexBox] = []
    for is_numeral, group in groupby(row, key=lambda box: box.kind == DIGIT):
        run = list(group)
        boxes += _numeral(run, room) if is_numeral and width(run) > room / 2 else run
    share = _share([box.width for box in boxes], room)
    return [_narrowed(box, share) for box in boxes]


def _parts(row: Row, room: float, joints: Sequence[str] = _JOINTS) -> list[Row]:
    """Cut a row into parts that fit, at no tighter joints than it takes."""
    if width(row) <= room:
        return [row]
    if not joints:
        return [_unjointed(row, room)]
    return [part for each in split(row, joints[:1]) for part in _parts(each, room, joints[1:])]


def _lines(row: Row, room: float) -> list[Row]:
    if width(row) <= room:
        return [row]
    room = max(room - _INDENT, _LEAST_ROOM)
    lines: list[list[TexBox]] = []
    left = 0.0
    for part in _parts(row, room):
        if lines and width(part) <= left:
            lines[-1] += part
            left -= width(part)
        else:
            lines.append(_continued(lines[-1][-1], part) if lines else list(part))
            left = room - width(part)
    return list(lines)


def _continued(last: TexBox, part: Row) -> list[TexBox]:
    """Begin a line after the box ``last``. A product that goes on needs a sign to say so."""
    first, *rest = part
    if first.kind == GAP:
        return rest
    if last.kind not in (WORD, COMMA) and _is_joint(last, first, TIMES):
        return [*parse(r"\times "), *(rest if first.kind == TIMES else part)]
    return list(part)


def _indented(lines: Sequence[Row]) -> list[str]:
    # Without the empty group, LaTeX would set a leading sign as that of a number.
    first, *later = (source(line).strip() for line in lines)
    return [first, *(rf"\quad {{}} {line}" for line in later)]


def _aligned(lines: Sequence[str]) -> str:
    return r"\begin{aligned} & " + r" \\[1ex] & ".join(lines) + r" \end{aligned}"


def _stacked(lines: Sequence[Row]) -> Row:
    return parse(_aligned(_indented(lines))) if lines[1:] else lines[0]


def lines_of(latex: str, room: float = ROOM) -> list[str]:
    """Break a formula into lines of at most ``room`` em. Later lines keep its indentation."""
    row = parse(latex)
    if width(row) <= room:
        return [latex]
    indent = indentation(row)
    lines = _indented(_lines(row[len(indent) :], room - width(indent)))
    return [source(indent) + line for line in lines]


def broken(*formulas: str, room: float = ROOM) -> str:
    r"""Set formulas below each other, for math mode, in lines of at most ``room`` em.

    EXAMPLES::

        sage: from sage_acsv.results.printing.breaking import broken
        sage: print(broken("a + b"))
        a + b
        sage: print(broken("1000 a + 2000 b + 3000 c", room=10))
        \begin{aligned} & 1000 a + 2000 b \\[1ex] & \quad {} + 3000 c \end{aligned}
    """
    lines = [line for formula in formulas for line in lines_of(formula, room)]
    return _aligned(lines) if lines[1:] else lines[0]
