"""The comparison of a formula with exact coefficients, as a table."""

from __future__ import annotations

import html
import textwrap
from typing import Any

from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_acsv.results.checking.comparison import ResidueClass, Sample
from sage_acsv.results.guarded import Guarded
from sage_acsv.results.printing.decimals import rounded
from sage_acsv.results.printing.formula import Formula

_DIGITS = 10
_MOST_CLASSES = 12
_WORDS = {True: "as claimed", False: "NOT as claimed", None: "undecided"}
_SUMMARIES = {
    True: "The error behaves as claimed.",
    False: "The error does NOT behave as claimed.",
    None: "These terms do not show whether the error behaves as claimed. A formula takes hold late "
    "if another singularity is almost as near, or the numerator is long; a larger count may tell.",
}


class Check(Guarded):
    """Exact coefficients beside a formula; :meth:`Expansion.check` returns one.

    It prints as a table, and is true if and only if :attr:`agrees` is ``True``.
    """

    def __init__(self, formula: Formula, classes: list[ResidueClass]) -> None:
        self._formula, self._classes = formula, classes

    @property
    def agrees(self) -> bool | None:
        """Whether the error behaves as claimed in every residue class; ``None`` is undecided.

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: expansion = analyze(1/(1 - x - y))
            sage: expansion.check().agrees, expansion.check(count=3).agrees
            (True, None)
        """
        verdicts = {each.agrees for each in self._classes}
        return False if False in verdicts else None if None in verdicts else True

    def __bool__(self) -> bool:
        return self.agrees is True

    def plot(self) -> Any:
        """Draw the error against ``n``, with one colour for each residue class.

        OUTPUT: a Sage ``Graphics`` object

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y)).check(count=40).plot()
            Graphics object consisting of 2 graphics primitives
        """
        from sage_acsv.results.drawing.convergence import draw_convergence

        return draw_convergence(self._formula.theorem, self._classes)

    def _claim(self) -> str:
        theorem = self._formula.theorem
        if not theorem.terms:
            return "Claim: the error is 0 for all large n."
        fate = "stays bounded" if theorem.error_power is not None else "decays exponentially"
        return f"Claim: the error, in units of {self._formula.error_size.text}, {fate}."

    def _summary(self) -> str:
        count = sum(len(each.samples) for each in self._classes)
        terms = f"{count} exact term{'s' * (count != 1)}"
        text = f"{_SUMMARIES[self.agrees]} This is evidence from {terms}, not a proof."
        if len(self._classes) > _MOST_CLASSES:
            text += f" The table shows {_MOST_CLASSES} of {len(self._classes)} residue classes."
        return text

    def _header(self) -> list[str]:
        index = ["index"] if not self._formula.problem.is_rational else []
        return ["n", *index, "exact", "formula", "error in units"]

    def _row(self, sample: Sample) -> list[str]:
        index = [str(sample.index)] if not self._formula.problem.is_rational else []
        is_exact = sample.exact.parent().is_exact()
        short = (
            is_exact and QQ(sample.exact).height() < 10**_DIGITS and len(str(sample.exact)) <= 12
        )
        exact = str(sample.exact) if short else rounded(RealField(128)(sample.exact), _DIGITS)
        value, error = rounded(sample.value, _DIGITS), rounded(sample.scaled_error, 4)
        return [str(sample.n), *index, exact, value, error]

    def _blocks(self) -> list[tuple[str, list[list[str]]]]:
        """Return a title and a few rows, at doubling ``n``, for each residue class."""
        blocks, shown = [], 5 if len(self._classes) <= 2 else 3 if len(self._classes) <= 6 else 2
        worst = sorted(self._classes, key=lambda each: (False, None, True).index(each.agrees))
        for each in sorted(worst[:_MOST_CLASSES], key=lambda each: each.residue):
            places = sorted({max(len(each.samples) >> k, 1) - 1 for k in range(shown)})
            title = f"n = {each.residue} mod {each.modulus}" if each.modulus > 1 else "all n"
            rows = [self._row(each.samples[place]) for place in places]
            blocks.append((f"{title}: {_WORDS[each.agrees]}", rows))
        return blocks

    def __repr__(self) -> str:
        header, blocks = self._header(), self._blocks()
        everything = [header, *(row for _, rows in blocks for row in rows)]
        widths = [max(map(len, column)) for column in zip(*everything)]

        def line(row: list[str]) -> str:
            return "".join(cell.rjust(width + 3) for cell, width in zip(row, widths))

        lines = [self._claim(), line(header)]
        for title, rows in blocks:
            lines += [title, *map(line, rows)]
        return "\n".join([*lines, textwrap.fill(self._summary(), 88)])

    def _repr_html_(self) -> str:
        def line(row: list[str], tag: str) -> str:
            cells = (f'<{tag} style="text-align: right">{cell}</{tag}>' for cell in row)
            return f"<tr>{''.join(cells)}</tr>"

        header = self._header()
        table = line(header, "th")
        for title, rows in self._blocks():
            table += f'<tr><th colspan="{len(header)}" style="text-align: left">{title}</th></tr>'
            table += "".join(line(row, "td") for row in rows)
        claim, summary = html.escape(self._claim()), html.escape(self._summary())
        return f"<p>{claim}</p><table>{table}</table><p>{summary}</p>"
