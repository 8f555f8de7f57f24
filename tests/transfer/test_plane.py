"""Functions of two variables that are degenerate, against closed forms and the series."""

import warnings

import pytest
from sage.all import QQ, SR, QQbar, gamma, pi, sqrt

from sage_acsv import (
    ACSVException,
    CombinatorialAssumptionWarning,
    SizeLimitError,
    TimeLimitError,
    VanishingExpansionError,
    analyze,
    diagonal_asy,
)
from sage_acsv.reading.function import read_problem
from sage_acsv.reading.keywords import read_settings
from sage_acsv.records.questions import Asymptotics
from sage_acsv.routes.acsv import algorithm
from tests import plane_study
from tests.oracle import assert_matches_series

n, x, y, z = SR.var("n, x, y, z")
HALF = QQ("1/2")
BINOMIAL, AIRY = 1 / (1 - x - y), 1 / (1 - x - y + 9 * x * y)
SMALL = 1 / (1 - x / 3 - y / 3)


def twin(F, r=1, s=1):
    """A function with no terms in the direction (r, s)."""
    return F.subs({x: 2**s * x, y: y / 2**r}) - F


def exact_form(F, r=1, s=1):
    return s * x * F.diff(x) - r * y * F.diff(y)


def swapped(F):
    return F - F.subs({x: y, y: x})


DEGENERATE = {
    "Airy saddle": (AIRY, [2, 1]),
    "Airy saddle in a section": (AIRY, [4, 2]),
    "Airy saddle in three variables": (1 / (1 - x * z - y + 9 * x * y * z), [2, 1, 2]),
    "node": (1 / ((1 - x) ** 2 - y * (1 - 2 * x) ** 3), None),
    "cusp": (1 / ((1 - x) ** 3 + (1 - y) ** 2), [2, 3]),
    "point of order four": (1 / ((1 - x) ** 4 + (1 - y) ** 4), None),
    "tangent factors": (1 / ((2 - x - y) * (3 - 2 * x - 2 * y + x * y + (1 - x) ** 2)), None),
    "curve of critical points": (BINOMIAL / (1 - 4 * x * y), None),
    "repeated factors": (BINOMIAL**4 / ((1 - x * y) ** 3 * (1 - 4 * x * y) ** 2), None),
    "growth from infinity": (1 / (2 + y - x * (1 + y) ** 2), None),
    "Laurent numerator": ((1 + x) / (x**3 * y * (1 - x - y + x**2 * y**2)), None),
    "fractional direction": (BINOMIAL / (1 - 4 * x * y), [HALF, HALF]),
    "zero entry": (BINOMIAL**2 / (y * (1 - x**3)), [3, 0]),
    "huge coefficients": (1 / (1 - 10**50 * x - y / 10**30 - x * y), [3, 2]),
}


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_functions_match_their_series(name):
    F, r = DEGENERATE[name]
    tuples = assert_matches_series(F, r, method="algebraic", expansion_precision=2)
    with warnings.catch_warnings():
        warnings.simplefilter("error", CombinatorialAssumptionWarning)
        assert len(diagonal_asy(F, r, expansion_precision=2)) == len(tuples)


def test_an_airy_saddle_has_its_closed_form():
    # The coefficient is [x^2n] (1 - 9x)^n/(1 - x)^(n + 1), whose two saddles meet at x = 1/3.
    # The phase is n log(3x)^3/2 there, so the constant is 3/2 times (3/2)^(-1/3) Ai(0).
    ((base, power, factor, constant),) = analyze(AIRY, [2, 1]).tuples()[:1]
    assert (base, power, factor) == (-27, n ** QQ("-1/3"), 1 / gamma(QQ("2/3")))
    assert constant**3 == QQ("1/4")


ZEROS = {
    "twins": (twin(BINOMIAL), [1, 1]),
    "twins in a long direction": (twin(1 / (1 - x - y - x**2 - y**2), 5, 4), [5, 4]),
    "three twins": (twin(BINOMIAL) + 1 / (1 + x + y) - BINOMIAL, [1, 1]),
    "exact form": (exact_form(1 / (1 - x - y - x**2 * y), 3, 2), [3, 2]),
    "odd under a rotation": (x * y / (1 - x**2 - y**2 - x**2 * y**2), [3, 2]),
    "antisymmetric": (swapped(1 / (1 - x - 2 * y - x**2)), [1, 1]),
    "cancelling section": (BINOMIAL - 1 / (1 + x - y), [2, 2]),
    "cancelling class": (x * y / (1 - x**2 - y**2), [2, 2]),
}


@pytest.mark.parametrize("name", ZEROS)
def test_a_hidden_zero_is_proved_and_hides_no_smaller_term(name):
    F, (r, s) = ZEROS[name]
    assert diagonal_asy(F, [r, s], method="algebraic") == []
    # Stirling's formula for binomial((r + s) n, r n) / 3^((r + s) n).
    ((base, power, factor, constant),) = diagonal_asy(F + SMALL, [r, s])
    assert base == (QQ(r + s) / 3) ** (r + s) / (r**r * s**s)
    assert (power, factor) == (1 / sqrt(n), 1 / sqrt(pi))
    assert constant == QQbar(QQ(r + s) / (2 * r * s)).sqrt()


def test_twins_that_do_not_cancel_are_added():
    F = BINOMIAL.subs({x: 2 * x, y: y / 2})
    assert diagonal_asy(F - 3 * BINOMIAL, method="algebraic") == [(4, n**-HALF, pi**-HALF, -2)]
    # These two agree in the first order, and leave -binomial(2n, n)/(n + 1).
    found = diagonal_asy(x / y * BINOMIAL - F, method="algebraic")
    assert found == [(4, n ** (-3 * HALF), pi**-HALF, -1)]


def test_many_vanishing_orders_are_no_zero():
    # The k-th power of (1 - 4xy) multiplies 1/sqrt(1 - 4t) by (1 - 4t)^k.
    ((base, power, factor, constant),) = diagonal_asy((1 - 4 * x * y) ** 40 * BINOMIAL)
    assert (base, power, factor) == (4, n ** (-40 - HALF), pi**-HALF)
    assert constant == QQ(sqrt(pi) / gamma(HALF - 40))


def test_the_papers_route_gives_way_early_only_where_the_other_can_follow():
    assert "Route" not in dict(analyze(twin(BINOMIAL)).proof().steps)
    F, r = exact_form(BINOMIAL, 2, 1), [2, 1]
    assert "gives no proof" in dict(analyze(F, r).proof().steps)["Route"]
    problem = read_problem(F, r)
    with pytest.raises(VanishingExpansionError, match=r"n\^\(-7/2\)"):
        algorithm.prove(Asymptotics(problem, read_settings(problem, None, None, None, "auto"), 1))
    with pytest.raises(VanishingExpansionError, match=r"n\^\(-63/2\)"):
        analyze(F, r, method="acsv")


@pytest.mark.parametrize("sign", [1, -1])
def test_nearly_equal_singularities_are_told_apart(sign):
    c = 4 + sign * QQ(10) ** -12
    found = diagonal_asy(BINOMIAL / (1 - c * x * y), method="algebraic")
    if sign > 0:
        assert found == [(c, 1, 1, 1 / QQbar(1 - 4 / c).sqrt())]
    else:
        assert found == [(4, n**-HALF, pi**-HALF, 1 / (1 - c / 4))]


def test_a_field_of_high_degree_agrees_with_the_papers_route():
    F = 1 / ((1 - x - 2 * y - x**3 - 3 * y**3 - x * y**2) * (1 - x / 2 - y / 3 - x**2 * y))
    results = (analyze(F, [2, 1], method=method) for method in ("algebraic", "acsv"))
    assert plane_study.same_theorem(*results)


def test_a_long_period_agrees_with_the_papers_route():
    F = 1 / (1 - x**3 - y**5)
    results = (analyze(F, [5, 4], method=method) for method in ("algebraic", "acsv"))
    assert plane_study.same_theorem(*results)


@pytest.mark.parametrize("seed", range(12, 34))
def test_the_routes_check_each_other(seed):
    outcome = plane_study.trial(*plane_study.plane_function(seed))
    assert outcome.kind not in plane_study.FAILURES, outcome.detail


def test_the_study_sees_a_difference():
    results = [analyze(F) for F in (BINOMIAL, BINOMIAL * (1 + QQ(10) ** -80), SMALL, BINOMIAL**2)]
    assert not any(plane_study.same_theorem(results[0], other) for other in results[1:])


def test_method_forces_a_route():
    no_minimal_point = 1 / (2 + y - x * (1 + y) ** 2)
    with pytest.raises(ACSVException):
        analyze(no_minimal_point, method="acsv")
    assert "Singularities" in str(analyze(no_minimal_point).proof())
    assert "Singularities" in str(analyze(BINOMIAL, method="algebraic").proof())
    assert "Singularities" not in str(analyze(BINOMIAL).proof())
    for F, r, method, message in [
        (BINOMIAL, None, "transfer", "method must be"),
        (1 / (1 - x - y - z), None, "algebraic", "at most two variables"),
        (BINOMIAL, [sqrt(2), 1], "algebraic", "rational direction"),
        (sqrt(1 - x), None, "acsv", "rational function"),
    ]:
        with pytest.raises(ValueError, match=message):
            analyze(F, r, method=method)


def test_past_the_limit_on_the_degree_the_papers_route_is_heard_out():
    with pytest.raises(SizeLimitError, match="degree 1001"):
        analyze(BINOMIAL, [1000, 1], method="algebraic")
    # The factor vanishes to the order 12 at the point (1000/1001, 1/1001).
    ((_, power, _, _),) = diagonal_asy((1 - 1001 * y) ** 12 * BINOMIAL, [1000, 1])
    assert power == n ** (-6 - HALF)
    with pytest.raises(SizeLimitError, match=r"degree 1001.*the paper's route stops"):
        analyze(exact_form(BINOMIAL, 1000, 1), [1000, 1])


def test_timeout():
    assert analyze(AIRY, [2, 1], timeout=600).tuples() == analyze(AIRY, [2, 1]).tuples()
    with pytest.raises(TimeLimitError):
        analyze(1 / (1 - x - y - x**4 - y**4), [41, 40], method="algebraic", timeout=0.2)
