"""The loop that runs the table, tried with rows of its own; and the laws of scales."""

from itertools import permutations

import pytest
from sage.all import QQ, SR, factorial, gamma, log, pi

from sage_acsv import SizeLimitError, UndecidedError, strategies
from sage_acsv.records.scale import KINDS, Scale, TermShape
from sage_acsv.results.printing.subject import PRINT
from sage_acsv.results.symbolic import written
from sage_acsv.results.values import Evaluation
from sage_acsv.runtime import note, supervise
from sage_acsv.strategies import Strategy, answer

n, HALF = SR.var("n"), QQ(1) / 2


def row(name, outcome, passes_on=True, applies=True):
    def run(inquiry):
        note("Route", name)
        if isinstance(outcome, Exception):
            raise outcome
        return outcome() if callable(outcome) else outcome

    return Strategy(name, type(name), lambda _: applies, run, lambda *_: passes_on)


def answered(monkeypatch, *rows):
    monkeypatch.setattr(strategies, "STRATEGIES", rows)
    result, account = supervise(lambda: (note("Route", "before"), answer("a question"))[1])
    return result, [text for _, text in account.steps]


def test_a_refusal_passes_the_question_on_and_leaves_no_step(monkeypatch):
    rows = row("a", UndecidedError("no")), row("b", 1, applies=False), row("c", 2), row("d", 3)
    assert answered(monkeypatch, *rows) == (2, ["before", "c"])


@pytest.mark.parametrize("later", [[], [row("c", 1)]])
def test_the_last_refusal_keeps_its_steps(monkeypatch, later):
    last = row("b", SizeLimitError("too large"), passes_on=not later)
    with pytest.raises(SizeLimitError) as caught:
        answered(monkeypatch, row("a", UndecidedError("no")), last, *later)
    assert [text for _, text in caught.value.proof().steps] == ["before", "b"]


def test_a_reduction_keeps_its_step_when_the_easier_problem_changes_route(monkeypatch):
    inner = [each._replace(answers=int) for each in (row("b", UndecidedError("no")), row("c", 7))]
    assert answered(monkeypatch, row("a", lambda: answer(0)), *inner) == (7, ["before", "a", "c"])


def test_rows_have_names_of_their_own():
    assert len({each.name for each in strategies.STRATEGIES}) == len(strategies.STRATEGIES)


def test_scales_are_ordered_as_their_values_are():
    scales = [Scale.of(-HALF, 3), Scale.of(0), Scale.of(0, 2), Scale.of(HALF), Scale.of(3, -1)]
    scales += [
        Scale.single("factorial", 1) / Scale.of(9),
        Scale.single("factorial", 1) * Scale.single("factorial", 1),
    ]
    at = Evaluation(256)
    for a, b in permutations(scales, 2):
        assert (a < b) == (at.shape(a, 10**12).real() < at.shape(b, 10**12).real())
    with pytest.raises(ArithmeticError):
        max(Scale.single("factorial", 2), scales[-1])


def test_each_kind_of_scale_is_the_same_in_every_medium():
    scale = Scale.of(-3 * HALF, 2) * Scale.single("factorial", 2)
    shape, left = TermShape(scale).times(TermShape.of(0, -HALF)).times_gamma(QQ(7) / 3, -1)
    expected = log(n) ** 2 * factorial(2 * n) / (n ** (3 * HALF) * pi**HALF * gamma(QQ(7) / 3))
    assert {kind for (kind, _), _ in scale.powers} == set(KINDS)
    value = expected(n=9).n(100)
    assert abs((written(shape)(n=9) * left).n(100) / value - 1) < 1e-25
    assert abs((Evaluation(128).shape(shape, 9) * left).real().mid() / value - 1) < 1e-25
    texts = [(piece.text, exponent) for piece, exponent in scale.factors(PRINT)]
    assert texts == [("n", -3 * HALF), ("log(n)", 2), ("(2n)!", 1)]
    assert scale / scale == Scale() and hash(scale * Scale()) == hash(scale)
