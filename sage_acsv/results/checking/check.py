"""The comparison of a formula with exact coefficients, as a table."""

from __future__ import annotations

from sage_acsv._types import Graphics, Stored
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Theorem
from sage_acsv.results.checking.comparison import Sample, compare, sharpened
from sage_acsv.results.checking.table import Block, Table, entry, evidence
from sage_acsv.results.printing.formula import Formula
from sage_acsv.results.printing.notation import N, Piece, congruence, listed, natural, row, words
from sage_acsv.results.storage import released
from sage_acsv.results.storage.codec import to_data

_MOST_CLASSES = 12
_WORDS = {True: "as claimed", False: "NOT as claimed", None: "undecided"}
_SUMMARIES = {
    True: "The error behaves as claimed.",
    False: "The error does NOT behave as claimed.",
    None: "These terms do not show whether the error behaves as claimed. A formula takes hold late "
    "if another singularity is almost as near, or the numerator is long; a larger count may tell.",
}


class Check(Table):
    """Exact coefficients beside a formula; :meth:`Expansion.check` returns one.

    It prints as a table, and is true if and only if :attr:`agrees` is ``True``.
    """

    def __init__(self, problem: Problem, theorem: Theorem, count: int | None) -> None:
        self._problem, self._theorem, self._formula = problem, theorem, Formula(problem, theorem)
        self._classes = compare(problem, theorem, count)
        self._count = sum(len(each.samples) for each in self._classes)

    def __reduce__(self) -> tuple[object, ...]:
        if self._unread and "parts" not in self._unread:
            return load_check, (to_data(released.check(self._unread)),)
        return self._stored(load_check, "_problem", "_theorem", "_count")

    def __setstate__(self, state: Stored) -> None:
        self._unread = state

    _read_released = staticmethod(released.check)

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

    def plot(self) -> Graphics:
        """Draw the relative error against ``n``, with one colour for each residue class.

        OUTPUT: a Sage ``Graphics`` object

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y)).check(count=40).plot()
            Graphics object consisting of 2 graphics primitives
        """
        from sage_acsv.results.drawing.convergence import draw_convergence

        return draw_convergence(self._theorem, self._classes)

    def _claim(self) -> Piece:
        theorem = self._theorem
        if not theorem.terms:
            return words("Claim: the error is 0 for all large n.")
        fate = "stays bounded" if theorem.remainder.scale else "decays exponentially"
        return row("Claim: the error, in units of ", self._formula.error_size, f", {fate}.")

    def _summary(self) -> str:
        text = f"{_SUMMARIES[self.agrees]} {evidence(self._count)}"
        if len(self._classes) > _MOST_CLASSES:
            text += f" The table shows {_MOST_CLASSES} of {len(self._classes)} residue classes."
        return text

    def _header(self) -> list[Piece]:
        index = ["index"] if not self._problem.has_rational_direction else []
        return [N, *map(words, [*index, "exact", "formula", "error in units"])]

    def _row(self, sample: Sample) -> list[Piece]:
        problem, sample = self._problem, sharpened(sample, self._theorem)
        index = [] if problem.has_rational_direction else [listed([*map(natural, sample.index)])]
        weight = problem.weight_at(sample.n)
        exact, value = entry(sample.coefficient * weight), entry(sample.value * weight)
        return [natural(sample.n), *index, exact, value, entry(sample.error, 4)]

    def _blocks(self) -> list[Block]:
        """Return a title and a few rows, at doubling ``n``, for each residue class."""
        blocks, shown = [], 5 if len(self._classes) <= 2 else 3 if len(self._classes) <= 6 else 2
        worst = sorted(self._classes, key=lambda each: (False, None, True).index(each.agrees))
        for each in sorted(worst[:_MOST_CLASSES], key=lambda each: each.residue):
            places = sorted({max(len(each.samples) >> k, 1) - 1 for k in range(shown)})
            title = congruence(N, each.residue, each.modulus) if each.modulus > 1 else "all n"
            rows = [self._row(each.samples[place]) for place in places]
            blocks.append(Block(row(title, f": {_WORDS[each.agrees]}"), rows))
        return blocks


def load_check(data: Stored) -> Check:
    """Make a pickled check again. Pickles name this function, so it must not move."""
    return Check._load(data)
