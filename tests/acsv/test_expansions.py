"""Higher orders, vanishing numerators, repeated factors and degenerate supports."""

import pytest
from sage.all import QQ, SR, PowerSeriesRing, QQbar, bernoulli, prod, sqrt

from sage_acsv import (
    SizeLimitError,
    VanishingExpansionError,
    analyze,
    diagonal_asy,
    diagonal_coefficients,
)
from tests.oracle import assert_matches_series

n, t, w, x, y, z = SR.var("n t w x y z")


def stirling(weights, count):
    """The series in 1/n of the product of (k n)!^e, less its leading behaviour."""
    h = PowerSeriesRing(QQ, "h", default_prec=count).gen()
    logarithm = sum(
        e * bernoulli(2 * j) / (2 * j * (2 * j - 1)) * (h / k) ** (2 * j - 1)
        for k, e in weights
        for j in range(1, count)
    )
    return logarithm.exp(count).padded_list(count)


def test_thirty_orders_of_the_central_binomial():
    constants = [term[3] for term in diagonal_asy(1 / (1 - x - y), expansion_precision=30)]
    assert constants == stirling([(2, 1), (1, -2)], 30)
    assert constants[9] == -QQ(28717403) / 17179869184


def test_six_orders_of_a_multinomial():
    terms = diagonal_asy(1 / (1 - x - y - z), [1, 2, 3], expansion_precision=6)
    expected = stirling([(6, 1), (1, -1), (2, -1), (3, -1)], 6)
    assert [(a, d) for a, _, _, d in terms] == [(432, c / 2) for c in expected]


def test_apery_against_its_recurrence():
    F = 1 / (1 - w * (1 + x) * (1 + y) * (1 + z) * (1 + y + z + y * z + x * y * z))
    terms = diagonal_asy(F, expansion_precision=4)
    u = [QQ(1), QQ(5)]
    for k in range(2, 401):
        u.append(((34 * k**3 - 51 * k**2 + 27 * k - 5) * u[-1] - (k - 1) ** 3 * u[-2]) / k**3)
    value = sum(a.n(200) ** 400 * (b * c).subs(n=400).n(200) * d.n(200) for a, b, c, d in terms)
    assert abs(value / u[400] - 1) < 0.02 / 400**4


@pytest.mark.parametrize(
    ("F", "r", "orders"),
    [
        ((1 - 2 * y) * y / (1 - x - y), None, 2),
        ((x - y) ** 4 / (1 - x - y - x * y), None, 1),
        ((x - y) ** 12 / (1 - x - y), None, 1),
        ((1 - x**2) * (1 - y**2) / (1 - t * (x**2 * y + x * y**2 + x + y)), None, 1),
        (1 / (1 - x - y) ** 3, [2, 1], 4),
        ((1 + x) / (1 - x - y - z - y * z) ** 2, None, 2),
        (1 / ((1 - x - y) * (1 - x / 5) ** 2), None, 3),
        (1 / (1 - x * y - z - x * y * z), None, 2),
        ((1 + x + y) / (1 - x**2 - y**3), None, 2),
        (1 / (1 - x - y - x * y - x**4 - y**5), None, 3),  # a field too large to compute in
        (1 / (x**2 * (1 - x - y - z)), [0, 1, 1], 2),
        (1 / (x * (1 - x * y - x**2 * y - x**3 * y)), None, 2),  # an edge of the support
        (1 / (1 - x - y - x * y), [QQ(3) / 2, 1], 2),
        (1 / (1 - x - y - x**3), [70, 1], 1),
    ],
)
def test_against_the_series(F, r, orders):
    assert assert_matches_series(F, r, expansion_precision=orders)


def test_orders_count_from_the_first_that_does_not_vanish():
    terms = diagonal_asy((1 - x / y) / (1 - x - y), expansion_precision=3)  # Catalan numbers
    assert [(repr(b), d) for _, b, _, d in terms] == [
        ("n^(-3/2)", 1),
        ("n^(-5/2)", -QQ(9) / 8),
        ("n^(-7/2)", QQ(145) / 128),
    ]


def test_a_quasi_polynomial_is_exact():
    F = 1 / prod(1 - x**k for k in range(1, 7))
    result = analyze(F, expansion_precision=6)
    value = sum(a**59 * QQ(b.subs(n=59)) * d for a, b, _, d in result.terms)
    assert abs(value.n(300) - diagonal_coefficients(F, count=60)[59]) < 1e-60
    assert result.error_term == (1, None)
    assert repr(analyze(F, expansion_precision=5).error_term) == "(1, 1)"


def test_poles_that_cancel_give_way_to_the_next():
    assert diagonal_asy(1 / (1 - 2 * x) - 1 / (1 + 2 * x) + 1 / (1 - x), [2]) == [(1, 1, 1, 1)]


@pytest.mark.parametrize(
    ("F", "r"),
    [
        (x + y**2, None),
        ((1 + z) / (1 - x - y), None),
        (1 / (1 - x * y - x**2 * y), [1, 2]),
        ((x - y) / (1 - x - y), None),
        ((x - y) / (1 - x - y) + x**3, None),
        ((1 / x - 1 / y) / (1 - x - y), None),
        (x / (1 - x**2 - y**2), None),
        (x / (1 - x - y), [0, 1]),
        (x / (1 - 4 * x**2) + 1, [2]),
    ],
)
def test_eventually_zero(F, r):
    assert assert_matches_series(F, r) == []


def test_vanishing_to_every_order_is_refused_with_a_bound():
    with pytest.raises(VanishingExpansionError, match=r"O\(rho\^n \* n\^\(-65/2\)\) with rho = 4"):
        diagonal_asy((x - y**2) / (1 - x - y**2), [1, 2], method="acsv")


def test_the_period_has_a_limit():
    with pytest.raises(SizeLimitError, match="period"):
        diagonal_asy(1 / (1 - x**199 - y**200))


def test_irrational_direction():
    ((base, power, _, constant),) = diagonal_asy(1 / (1 - x - y), [sqrt(2), 1])
    r = sqrt(2)
    assert constant**2 == QQbar((r + 1) / (2 * r)) and repr(power) == "1/sqrt(n)"
    assert abs(base.n(100) - ((r + 1) ** (r + 1) / r**r).n(100)) < 1e-25


def test_irrational_direction_has_a_leading_term_only():
    with pytest.raises(ValueError, match="irrational"):
        diagonal_asy(1 / (1 - x - y), [sqrt(2), 1], expansion_precision=2)
    with pytest.raises(VanishingExpansionError):
        diagonal_asy((x**2 - 2 * y**2) / (1 - x - y), [sqrt(2), 1])


def test_irrational_direction_finds_every_point_of_the_torus():
    assert len(analyze(1 / (1 - x**2 - y**3), [sqrt(2), 1]).points) == 6


def test_irrational_direction_adds_points_that_the_indices_cannot_tell_apart():
    H, r = 1 - x**2 - y**2 - z**2, [1, 1, sqrt(2)]
    assert len(diagonal_asy(1 / H, r)) == 4
    with pytest.raises(VanishingExpansionError):
        diagonal_asy(x / H, r)  # equal exponents of x and y cannot differ in parity
