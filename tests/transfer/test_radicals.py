"""Radicals in one variable, against the binomial series and their own."""

import pytest
from sage.all import QQ, SR, QQbar, gamma, pi, sqrt

from sage_acsv import NoPowerSeriesError, SizeLimitError, analyze, diagonal_asy
from tests.oracle import assert_matches_series

n, x = SR.var("n, x")
HALF, THIRD = QQ("1/2"), QQ("1/3")

SERIES = {
    "nested": (sqrt(1 + sqrt(1 + sqrt(1 - 4 * x))), None),
    "nested with a fourth root": (1 / sqrt(1 - 4 * x + sqrt(1 - 4 * x)), None),
    "removable pole": ((sqrt(1 - x) - sqrt(HALF)) / (1 - 2 * x), None),
    "square under the root": (sqrt(((1 - 2 * x) ** 2 * (1 - x)).expand()), None),
    "branch point of a conjugate": (sqrt(2 + sqrt(1 - x)) + sqrt(1 + 2 * sqrt(1 - x / 9)), None),
    "zero of a radicand": (sqrt(2 * sqrt(1 - x) - 1), None),
    "complex branch points": (sqrt(1 - x + x**2) ** 3 / (1 - x**3), None),
    "even valuation": (sqrt(x**4 + x**5), None),
    "period and section": (x * (1 - x**6) ** THIRD + x**2 * (1 - x**6) ** THIRD, [4]),
    "fractional direction": (x**2 * (1 - x**6) ** THIRD, [4 * THIRD]),
    "period with irrational points": (sqrt(1 + sqrt(1 - 3 * x**2 - x**4)), None),
    "Laurent series": (sqrt(1 - x**3) / x**4, [2]),
    "cancelling section": (sqrt(1 - x) - sqrt(1 + x) + 1 / (2 - x), [2]),
    "four roots": (sum(sqrt(p - x) for p in (2, 3, 5, 7)), None),
}


@pytest.mark.parametrize("name", SERIES)
def test_radicals_match_their_series(name):
    assert_matches_series(*SERIES[name], expansion_precision=2)


def test_the_catalan_numbers():
    found = diagonal_asy((1 - sqrt(1 - 4 * x)) / (2 * x), expansion_precision=3)
    constants = map(QQ, ["1", "-9/8", "145/128"])
    assert found == [(4, n ** (-3 * HALF - k), pi**-HALF, c) for k, c in enumerate(constants)]


@pytest.mark.parametrize("s", [QQ(s) for s in ("1/3", "-1/3", "5/4", "-7/5", "1/12", "-21/2")])
def test_the_binomial_series(s):
    terms = diagonal_asy((1 - 3 * x) ** -s, expansion_precision=2)
    assert [term[:2] for term in terms] == [(3, n ** (s - 1)), (3, n ** (s - 2))]
    for (_, _, factor, constant), expected in zip(terms, (1, s * (s - 1) / 2)):
        assert abs((factor * QQ(constant) * gamma(s) / expected).n(200) - 1) < 1e-50


def test_crossings_of_conjugates_are_no_candidates():
    # The sum has twelve conjugates, which cross at many points nearer than 1/2.
    result = analyze((1 - x) ** QQ("1/4") + (1 - 2 * x) ** THIRD)
    assert result.tuples() == [(2, n ** (-4 * THIRD), 1 / gamma(2 * THIRD), -THIRD)]
    assert "2 values of x" in " ".join(str(result.proof()).split())


@pytest.mark.parametrize(
    ("F", "r"),
    [
        (sqrt(1 - x) * sqrt(1 + x) - sqrt(1 - x**2) + x**3, None),
        (sqrt(1 - x) - sqrt(1 + x), [2]),
        (x * (1 - x**6) ** THIRD, [4]),
        (sqrt(1 - 2 * x + x**2), None),
    ],
)
def test_eventually_zero(F, r):
    assert diagonal_asy(F, r) == []


def test_a_pole_just_before_a_branch_point():
    # OEIS A369627. The pole solves x^6 = 1 - 9x, two millionths short of 1/9.
    ((base, power, factor, constant),) = diagonal_asy(1 / (1 - x**2 / (1 - 9 * x) ** THIRD))
    assert base**6 - 9 * base**5 == 1
    assert (power, factor) == (1, 1)
    assert constant == 1 / (2 + 3 * QQbar(base) ** 5)


def test_what_is_no_real_power_series_is_refused():
    for F in (sqrt(x), sqrt(x**2 + x**3), (x - x**2) ** THIRD):
        with pytest.raises(NoPowerSeriesError):
            analyze(F)
    with pytest.raises(ValueError, match="not real"):
        analyze(sqrt(x - 1))
    with pytest.raises(SizeLimitError):
        analyze((1 - x) ** QQ("1/1000"), method="algebraic")
