"""Many orders and many poles, against closed forms and the series."""

import pytest
from sage.all import QQ, SR, PowerSeriesRing, bernoulli, factorial, prod

from sage_acsv import analyze, diagonal_asy, diagonal_coefficients

w, x, y, z, n = SR.var("w, x, y, z, n")


@pytest.mark.parametrize(("r", "orders"), [([2, 3], 40), ([1, 2, 3], 12), ([1, 1, 2, 1], 7)])
def test_multinomials_follow_stirlings_series(r, orders):
    t = PowerSeriesRing(QQ, "t", default_prec=orders).gen()

    def stirling(a):
        return sum(bernoulli(k) / (k * (k - 1)) * (t / a) ** (k - 1) for k in range(2, orders + 2))

    expected = (stirling(sum(r)) - sum(map(stirling, r))).add_bigoh(orders).exp()
    terms = diagonal_asy(1 / (1 - sum([w, x, y, z][: len(r)])), r, expansion_precision=orders)
    assert [(term[3] / terms[0][3]) ** 2 for term in terms] == [c**2 for c in expected]
    assert [term[3] > 0 for term in terms] == [c > 0 for c in expected]


@pytest.mark.parametrize(
    ("F", "r", "orders", "index", "digits"),
    [
        ((1 + x) / (1 - x - y - x * y) / (3 - y), [1, 1], 24, 150, 30),
        ((1 + x + y) / (1 - x**2 - y - x**2 * y**2), [1, 2], 14, 151, 20),
        ((2 - z) / (1 - x - y - z - x * y), [2, 1, 1], 9, 25, 11),
        (1 / ((4 - 2 * x - y - z) * (4 - x - 2 * y - z)), [3, 3, 2], 8, 24, 1),
    ],
)
def test_many_orders_extend_few_and_fit_the_series(F, r, orders, index, digits):
    result = analyze(F, r, expansion_precision=orders)
    few = diagonal_asy(F, r, expansion_precision=5)
    assert result.terms[: len(few)] == few
    exact = diagonal_coefficients(F, r, index + 1)[index]
    assert abs(result(index, prec=300) / exact - 1) < QQ(10) ** -digits


def test_partitions_need_only_their_highest_poles():
    result = analyze(1 / prod(1 - x**j for j in range(1, 25)), expansion_precision=2)
    lead = 1 / QQ(factorial(24) * factorial(23))
    assert result.terms == [(1, n**23, 1, lead), (1, n**22, 1, lead * 23 * 150)]
    assert result.error_term == (1, n**21)
    assert len(result.points) == 180  # the roots of unity of order at most 24


def test_lower_poles_count_where_the_highest_cancel():
    # At even indices the first summand vanishes, and the second is 1 at multiples of 3.
    F = x / (1 - x**2) ** 3 + 1 / (1 - x**3)
    result = analyze(F, [2])
    assert [result(k).round() for k in range(30, 36)] == [1, 0, 0, 1, 0, 0]
