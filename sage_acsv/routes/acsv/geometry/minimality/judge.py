"""Is a point minimal? Ask of each factor, with the cheapest tests first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Callable

from sage_acsv.records.model import Model
from sage_acsv.routes.acsv.geometry.minimality.factor import Factor, Verdict, Zeros
from sage_acsv.routes.acsv.geometry.minimality.segment import meets_segment
from sage_acsv.routes.acsv.geometry.minimality.torus import Budget
from sage_acsv.routes.acsv.geometry.minimality.zero_search import KnownPoints, ZeroSearch
from sage_acsv.routes.acsv.point import Point
from sage_acsv.runtime import note, stage


@dataclass(frozen=True)
class Candidate:
    """A critical point whose cone holds the direction, with the verdicts on its polydisk."""

    point: Point
    verdicts: dict[int, Verdict]

    def having(self, *kinds: Zeros) -> list[int]:
        """Return the factors whose verdict is of one of these kinds."""
        return [index for index, verdict in self.verdicts.items() if verdict.zeros in kinds]

    @property
    def is_assumed(self) -> bool:
        """Whether its minimality rests on the series being combinatorial."""
        return bool(self.having(Zeros.ASSUMED))

    def report(self, outcome: str, indices: Sequence[int] = ()) -> None:
        """Put the verdicts on these factors, or on all, in the account."""
        model = self.point.model
        reasons = (
            [" The factor ", model.marked(j), f" {each.zeros.clause(model)}: {each.reason}."]
            for j, each in self.verdicts.items()
            if j in indices or not indices
        )
        note("Minimality", "The point ", self.point.marked, f" {outcome}.", *reasons)


class Judge:
    """The tests of minimality for one model, under one value of ``assume_combinatorial``.

    EXAMPLES::

        sage: from sage_acsv.examples import point_of
        sage: from sage_acsv.routes.acsv.geometry.minimality.judge import Judge
        sage: point = point_of(SR("1/(1 - x - y)"))
        sage: Judge(point.model, False).refutes(point)
        False
    """

    def __init__(self, model: Model, assume_combinatorial: bool | None) -> None:
        self.model, self.assume = model, assume_combinatorial
        self.factors = [Factor(model, index) for index in range(len(model.factors))]
        self.budget = Budget()

    def __call__(
        self, point: Point, on_torus: KnownPoints, is_singular: Callable[[int], bool]
    ) -> Candidate:
        """Return a verdict for each factor, or for just one that has a zero inside.

        ``on_torus`` gives the known points with the same moduli, if a search needs them.
        ``is_singular`` lets a search give up on a factor that is singular on the torus.
        """
        with stage("minimality"):
            verdicts = {}
            for index, verdict in self._verdicts(point, on_torus, is_singular):
                if verdict.zeros is Zeros.INSIDE:
                    return Candidate(point, {index: verdict})
                verdicts[index] = verdict
            return Candidate(point, dict(sorted(verdicts.items())))

    def _verdicts(
        self, point: Point, on_torus: KnownPoints, is_singular: Callable[[int], bool]
    ) -> Iterator[tuple[int, Verdict]]:
        hard = []
        for factor in self.factors:
            if verdict := factor.decide(point):
                yield factor.index, verdict
            else:
                hard.append(factor)
        for factor in hard if point.is_positive else ():
            if meets_segment(point.terms(factor.index), self.model.grading):
                yield factor.index, Verdict(Zeros.INSIDE, "it has one on the segment to the origin")
        searches = {} if self.assume else {f: ZeroSearch(f, point, self.budget) for f in hard}
        for factor, search in searches.items():
            if verdict := search.glance():
                yield factor.index, verdict
        for factor in hard:
            verdict = Verdict(Zeros.UNKNOWN, "the test on a segment needs a positive point")
            if factor in searches:
                verdict = searches[factor].settle(on_torus, is_singular)
            if verdict.zeros is Zeros.UNKNOWN and point.is_positive and self.assume is not False:
                reason = "it has none on the segment to the origin"
                verdict = Verdict(Zeros.ASSUMED, reason, is_flat=verdict.is_flat)
            yield factor.index, verdict

    def refutes(self, point: Point) -> bool:
        """Whether a quick look proves that a point is not minimal."""
        for factor in self.factors:
            verdict = factor.decide(point) or ZeroSearch(factor, point, Budget()).glance(16)
            if verdict is not None and verdict.zeros is Zeros.INSIDE:
                return True
        return False
