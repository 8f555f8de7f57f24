"""By default, the paper's assumption is never made against the evidence."""

import pytest
from sage.all import QQ, SR

from sage_acsv import (
    CombinatorialAssumptionWarning,
    UnprovedMinimalityError,
    analyze,
    contributing_points_combinatorial,
    minimal_critical_points_combinatorial,
)
from sage_acsv.reading.function import read_problem
from sage_acsv.records.questions import Asymptotics, Settings
from sage_acsv.routes.acsv.algorithm import prove
from sage_acsv.routes.acsv.geometry import dominant
from sage_acsv.routes.acsv.geometry.minimality import torus
from sage_acsv.routes.acsv.geometry.minimality.negative_coefficients import late_negative_index

x, y, z = SR.var("x y z")
e = QQ(1) / 10**20
ROOKS = 1 / (1 - x / (1 - x) - y / (1 - y) - z / (1 - z))
LISTS = [contributing_points_combinatorial, minimal_critical_points_combinatorial]


@pytest.fixture
def no_budget(monkeypatch):
    monkeypatch.setattr(torus, "STEPS", 0)


def test_a_faster_rival_is_not_assumed_away():
    # The base is just above 2 at the negative point, and just below 2 at the positive one.
    problem = read_problem(1 / (1 - x**2 - y**2 + e * x + e * y + e * x * y / 7))
    with pytest.raises(UnprovedMinimalityError, match=r"\(-0.707.*faster"):
        prove(Asymptotics(problem, Settings(), 1))
    assert prove(Asymptotics(problem, Settings(assume_combinatorial=True), 1)).assumptions


@pytest.mark.parametrize("function", [analyze, *LISTS])
def test_a_rival_in_three_variables(function, no_budget):
    F = 1 / (1 - x**2 - y**2 - z**2 + e * (x + y + z) + e * x * y / 7)
    with pytest.raises(UnprovedMinimalityError, match=r"\(-0.577"):
        function(F)


@pytest.mark.parametrize(("order", "refused"), [(1, True), (0, True), (-1, False)])
def test_only_a_slower_rival_is_passed_over(order, refused, no_budget, monkeypatch):
    # The series is non-negative, and the negative point is too near to be disproved.
    F = (1 - e * x * y) / ((1 - x**2 - y**2 - e * x - e * y) * (1 - e * x * y) - e * x * y)
    monkeypatch.setattr(dominant, "compare_growth", lambda *_: order)
    if refused:
        with pytest.raises(UnprovedMinimalityError, match="neither"):
            prove(Asymptotics(read_problem(F), Settings(), 1))
    else:
        assert prove(Asymptotics(read_problem(F), Settings(), 1)).assumptions


@pytest.mark.parametrize("function", [analyze, *LISTS])
def test_negative_coefficients_off_the_diagonal(function, no_budget):
    # The numerator is 1 at the critical point; at x^i with i > 0 the coefficient is -2^(i-1).
    F = (1 - 4 * x + 2 * y + 2 * z) * ROOKS
    with pytest.raises(UnprovedMinimalityError, match="negative coefficients"):
        function(F)
    assert function(F, assume_combinatorial=True)


@pytest.mark.parametrize("function", [analyze, LISTS[0]])
def test_finitely_many_negative_coefficients_are_allowed(function, no_budget):
    with pytest.warns(CombinatorialAssumptionWarning):
        assert function(ROOKS - 10**9 * x * y - 10**99 * z**70)


@pytest.mark.parametrize(
    "F",
    [
        1 / (1 - x - y - z + 5 * x * y * z),  # only where all the variables occur
        1 / (1 - x - y - z + 10**99 * z**100),  # only far along one axis
        1 / (x * z**2 * (1 - x / 3 - y + e * z)),
    ],
)
def test_the_witness_is_a_negative_coefficient(F):
    problem = read_problem(F)
    assert problem.source.coefficients([late_negative_index(problem)])[0] < 0


def test_a_positive_series_with_a_signed_denominator_has_no_witness():
    # The Askey-Gasper function.
    assert late_negative_index(read_problem(1 / (1 - x - y - z + 4 * x * y * z))) is None
