"""The comparison of a limit law with exact coefficients, as a table."""

from __future__ import annotations

from sage_acsv._types import Graphics, Stored
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Gaussian
from sage_acsv.results.checking.distribution import Bell, Distribution, compare_law
from sage_acsv.results.checking.table import Block, Table, entry, evidence
from sage_acsv.results.printing import laws
from sage_acsv.results.printing.notation import N, Piece, listed, natural, row, words

_SUMMARIES = {
    True: "The coefficients approach the law.",
    False: "The coefficients do NOT approach the law: they differ from it in their {}.",
    None: "These sizes do not show whether the coefficients approach the law. A law takes hold "
    "late if its variance is small, it has a logarithm, or another singularity is almost as near; "
    "a larger n may tell.",
}


class LawCheck(Table):
    """Exact coefficients beside a limit law; :meth:`LimitLaw.check` returns one.

    It prints as a table, and is true if and only if :attr:`agrees` is ``True``.
    """

    def __init__(self, problem: Problem, law: Gaussian, n: int | None) -> None:
        self._problem, self._law, self._n = problem, law, n
        self._bell = Bell(problem, law)
        self._found, self._agrees, self._faults = compare_law(self._bell, n)

    def __reduce__(self) -> tuple[object, ...]:
        return self._stored(load_law_check, "_problem", "_law", "_n")

    @property
    def agrees(self) -> bool | None:
        """Whether the coefficients approach the law; ``None`` is undecided.

        EXAMPLES::

            sage: from sage_acsv import limit_law
            sage: t, z = var("t, z")
            sage: law = limit_law(1/(1 - t - z*t), t)
            sage: law.check().agrees, law.check(n=4).agrees
            (True, None)
        """
        return self._agrees

    def plot(self) -> Graphics:
        """Draw the coefficients of the largest size as points, and the law as a curve.

        OUTPUT: a Sage ``Graphics`` object

        EXAMPLES::

            sage: from sage_acsv import limit_law
            sage: t, z = var("t, z")
            sage: limit_law(1/(1 - t - z*t), t).check(n=40).plot()
            Graphics object consisting of 2 graphics primitives
        """
        from sage_acsv.results.drawing.bell_curve import draw_law

        return draw_law(self._found[-1])

    def _claim(self) -> Piece:
        peak = laws.peak(self._law)
        return row("Claim: the largest error, in units of the peak ", peak, ", tends to 0.")

    def _header(self) -> list[Piece]:
        return [laws.indices(self._law), *map(words, ("exact", "law", "error in units"))]

    def _block(self, found: Distribution) -> Block:
        """Show the mean, and a standard deviation of the first exponent on each side of it."""
        bell, n, rows = self._bell, found.n, []
        step = n**0.5 * bell.covariance[0] / bell.deviations[0]
        ks = (tuple(round(float(x)) for x in n * bell.mean + side * step) for side in (-1, 0, 1))
        for k in filter(found.coefficients.__contains__, dict.fromkeys(ks)):
            exact, peak = found.coefficients[k], bell.peak(n)
            value = peak * bell.height(n, k)
            numbers = entry(exact), entry(value), entry(abs((value - exact) / peak), 4)
            rows.append([listed([natural(i) for i in k]), *numbers])
        error = entry(bell.at.field(found.error).real(), 4)
        return Block(row(N, Piece(f" = {n}", f" = {n}"), ": the largest error is ", error), rows)

    def _blocks(self) -> list[Block]:
        return [self._block(each) for each in self._found]

    def _summary(self) -> str:
        spread = "variance" if len(self._bell.mean) == 1 else "covariance"
        names = [spread if name == "covariance" else name for name in self._faults]
        count = sum(1 for each in self._found for value in each.values if value)
        return f"{_SUMMARIES[self._agrees].format(' and '.join(names))} {evidence(count)}"


def load_law_check(data: Stored) -> LawCheck:
    """Make a pickled check again. Pickles name this function, so it must not move."""
    return LawCheck._load(data)
