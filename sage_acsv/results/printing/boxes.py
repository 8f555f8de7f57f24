"""LaTeX for math mode as a tree of boxes, each with an estimate of its width in em.

The widths are those of Computer Modern, which MathJax copies, rounded up.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, takewhile, zip_longest

# The kinds of box. The first six are where a line may break.
GAP, RELATION, SIGN, COMMA, WORD, TIMES = "gap", "relation", "sign", "comma", "word", "times"
DIGIT, SYMBOL, FUNCTION, SCRIPT, GROUP = "digit", "symbol", "function", "script", "group"
_TOKEN = re.compile(
    r"(?:\\text\{[^{}]*\}|\\begin\{array\}\{\w*\}|\\(?:begin|end)\{[\w*]+\}|\\\\(?:\[\w+\])?"
    r"|\\(?:left|right)(?![a-zA-Z])\s*(?:\\[a-zA-Z]+|\\?.)|\\sqrt\[[^]]*\]|\\[a-zA-Z]+|\\.|\S)\s*",
    re.DOTALL,
)
_SYMBOLS = [
    (re.compile(pattern), kind, width)
    for pattern, kind, width in (
        (r"\\quad", GAP, 1.0),
        (r"\\qquad", GAP, 2.0),
        (r"[=<>]|\\(neq?|leq?|geq?|sim|equiv|approx|to|in|mid)", RELATION, 1.4),
        (r"[-+]|\\pm", SIGN, 1.23),
        (r"[,;]|\\;?", COMMA, 0.45),
        (r"\\,", TIMES, 0.25),
        (r"\\cdot", TIMES, 0.73),
        (r"\\times", TIMES, 1.23),
        (r"\d", DIGIT, 0.5),
        (r"\.", DIGIT, 0.28),
        (r"\\[lc]?dots", SYMBOL, 1.5),
        (r"\\(displaystyle|textstyle)", FUNCTION, 0.0),
        (r"\\(arc)(sin|cos|tan)", FUNCTION, 3.0),
        (r"\\(sin|cos|tan|cot|sec|csc|log|exp|det|max|min)h?", FUNCTION, 1.7),
        (r"[ijlt!()\[\]|]", SYMBOL, 0.42),
        (r"[a-ln-vx-z/]|\\pi", SYMBOL, 0.6),
        (r"[MW]", SYMBOL, 1.1),
        (r".*", SYMBOL, 0.9),
    )
]
# For each command, the number of its arguments and the width that it adds to the widest.
_COMMANDS = {r"\frac": (2, 0.45), r"\binom": (2, 1.5), r"\sqrt": (1, 1.05), r"\pmod": (1, 4.1)}
_DECORATION = re.compile(r"\\(math[a-z]+|text[a-z]*|operatorname|hat|bar|overline|tilde)")
_SCRIPT_SCALE, _DELIMITER, _COLUMN_GAP = 0.71, 0.9, 1.0


@dataclass(frozen=True)
class TexBox:
    """The LaTeX ``texts[0] + cells[0] + texts[1] + ...``, where each cell is a row of boxes.

    The cells stand in ``columns``; those of a fraction share one.
    """

    kind: str
    texts: tuple[str, ...]
    margin: float
    cells: tuple[Row, ...] = ()
    columns: tuple[int, ...] = ()

    def column_widths(self) -> list[float]:
        """Return the width of each column, at full size."""
        widths = [0.0] * (max(self.columns, default=-1) + 1)
        for cell, column in zip(self.cells, self.columns):
            widths[column] = max(widths[column], width(cell))
        return widths

    @cached_property
    def width(self) -> float:
        """The width of the whole."""
        scale = _SCRIPT_SCALE if self.kind == SCRIPT else 1
        return self.margin + scale * sum(self.column_widths())


Row = Sequence[TexBox]


def width(row: Row) -> float:
    """Estimate the width of boxes side by side."""
    return sum(box.width for box in row)


def indentation(row: Row) -> Row:
    """Return the gaps with which a row begins."""
    return list(takewhile(lambda box: box.kind == GAP, row))


def source(row: Row) -> str:
    """Write boxes as LaTeX again."""
    parts = []
    for is_prose, boxes in groupby(row, key=lambda box: box.kind == WORD):
        pairs = (pair for box in boxes for pair in zip_longest(box.texts, box.cells, fillvalue=()))
        text = "".join(f"{before}{source(cell)}" for before, cell in pairs)
        parts.append(rf"\text{{{text}}} " if is_prose else text)
    return "".join(parts)


def parse(latex: str) -> Row:
    """Read LaTeX whose braces, delimiters and environments are balanced."""
    return _row(deque(_TOKEN.findall(latex)))


def _row(tokens: deque[str]) -> Row:
    """Read up to whatever closes the row, and leave that unread."""
    row: list[TexBox] = []
    while tokens and not re.match(r"[}&]|\\\\|\\end\{|\\right(?![a-zA-Z])", tokens[0]):
        row += _boxes(tokens)
    return row


def _boxes(tokens: deque[str]) -> Row:
    """Read one token with its arguments."""
    token = tokens.popleft()
    name = token.rstrip()
    if name.startswith(r"\text{"):
        words = re.findall(r" *[^ ]+ *| +", name[len(r"\text{") : -1])
        return [TexBox(WORD, (word,), 0.5 * len(word)) for word in words]
    if name.startswith(r"\begin"):
        return [_table(token, tokens)]
    if name == "{" or re.match(r"\\left(?![a-zA-Z])", name):
        inside, margin = _row(tokens), 0 if name == "{" else 2 * _DELIMITER
        kind = FUNCTION if name.endswith("[") else GROUP  # as in [x^n] F, which is no product
        return [TexBox(kind, (token, tokens.popleft()), margin, (inside,), (0,))]
    count, margin = _COMMANDS.get(name.partition("[")[0], (0, 0.05))
    if count := count or int(name in ("^", "_") or bool(_DECORATION.fullmatch(name))):
        read = [_argument(tokens) for _ in range(count)]
        cells = tuple(cell for cell, _ in read)
        texts = (name + "{", *["}{"] * (count - 1), "}" + " " * read[-1][1])
        return [TexBox(SCRIPT if name in ("^", "_") else GROUP, texts, margin, cells, (0,) * count)]
    kind, size = next((k, w) for pattern, k, w in _SYMBOLS if pattern.fullmatch(name))
    return [TexBox(kind, (token,), size)]


def _argument(tokens: deque[str]) -> tuple[Row, bool]:
    """Read an argument without its braces, and whether a space follows it."""
    is_braced = tokens[0].startswith("{")
    boxes = _boxes(tokens)
    return boxes[0].cells[0] if is_braced else boxes, boxes[-1].texts[-1].endswith(" ")


def _table(opening: str, tokens: deque[str]) -> TexBox:
    texts, cells = [opening], []
    columns: list[int] = []
    while not texts[-1].startswith(r"\end"):
        columns.append(columns[-1] + 1 if texts[-1].startswith("&") else 0)
        cells.append(_row(tokens))
        texts.append(tokens.popleft())
    gaps = 0 if "aligned" in opening else _COLUMN_GAP * max(columns)
    margin = gaps + (0 if re.search("aligned|array", opening) else 2 * _DELIMITER)
    return TexBox(GROUP, tuple(texts), margin, tuple(cells), tuple(columns))
