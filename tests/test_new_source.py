"""A new kind of source needs only its class and a strategy, as the guide for contributors says."""

import pickle
from dataclasses import dataclass

from sage.all import QQ, binomial

from sage_acsv import analyze, diagonal_coefficients, strategies
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records.problem import PosedSeries, Problem
from sage_acsv.records.questions import Asymptotics
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import AsymptoticTerm, Remainder, Theorem
from sage_acsv.results.storage import codec
from sage_acsv.sources.source import Source

HALF = QQ(1) / 2


@dataclass(frozen=True)
class Binomials(Source):
    """The sequence ``weight^n * binomial(2n, n)``."""

    weight: object

    def coefficients(self, indices, bits=0):
        return [self.weight**n * binomial(2 * n, n) for (n,) in indices]

    def work(self, corner):
        return int(corner[0]) ** 2

    def definition(self, variables):
        return ["Let `F` be the series of weighted central binomial coefficients."]


class Posed(PosedSeries):
    def _posed(self):
        return ("x",), Problem(("x",), Binomials(QQ(3)), (QQ(1),))


def by_stirling(inquiry):
    base = Number.of(4 * inquiry.problem.source.weight)
    term = AsymptoticTerm(base, TermShape.of(-HALF, -HALF), Number.of(1))
    return Theorem((term,), Remainder(base, Scale.of(-3 * HALF)))


def test_a_new_source_reaches_every_view(monkeypatch):
    row = strategies.Strategy("Stirling", Asymptotics, lambda q: q.about(Binomials), by_stirling)
    monkeypatch.setattr(strategies, "STRATEGIES", (*strategies.STRATEGIES, row))
    monkeypatch.setitem(codec._RECORDS, "Binomials", Binomials)  # as an entry of SOURCES does
    assert diagonal_coefficients(Posed(), count=4) == [1, 6, 54, 540]
    result = pickle.loads(pickle.dumps(analyze(Posed())))
    assert repr(result) == "12^n/sqrt(pi*n) + O(12^n/n^(3/2))"
    assert result.check(count=40).agrees and result.check(count=4).agrees is None
    assert "weighted central binomial" in str(result.proof())
    assert analyze(Posed(), egf=True).check(count=40).agrees
