"""Every request gets an answer or the name of a limit."""

import pytest
from sage.all import QQ, SR, RealField, cos, pi, sqrt

from sage_acsv import (
    SizeLimitError,
    analyze,
    contributing_points_combinatorial,
    critical_points,
    diagonal_asy,
)
from sage_acsv.examples import model_of
from sage_acsv.records.questions import Settings
from sage_acsv.routes.acsv.algorithm import model_levels
from sage_acsv.routes.acsv.size_limits import check_points

n, x, y, z = SR.var("n x y z")
BINOMIAL, DELANNOY, FIBONACCI = 1 / (1 - x - y), 1 / (1 - x - y - x * y), 1 / (1 - x - x**2)
REALS = RealField(300)


@pytest.mark.parametrize(
    ("F", "r", "limit"),
    [
        *((BINOMIAL, (10**k, 1), "bits in an exact base") for k in (7, 9, 12, 30, 400)),
        (BINOMIAL, (0.123456789, 1), "bits in an exact base"),
        (BINOMIAL, (QQ(1) / 10**9, 1), "bits in an exact base"),
        (1 / (1 - x - y - z), (10**9, 1, 1), "bits in an exact base"),
        (1 / (1 - 10**5000 * x), (10**4,), "bits in an exact base"),
        (FIBONACCI / (1 + x - x**2) ** 2, (10**9,), "bits in an exact base"),  # two equal bases
        (DELANNOY, (0.123456789, 1), "common denominator"),
        (1 / (1 + x), (QQ(1) / 10**9,), "common denominator"),
        (1 / (1 - x**2), (QQ(1) / 10**9,), "common denominator"),
        (DELANNOY, (10**30, 1), "exponent of an irrational coordinate"),
        (FIBONACCI, (10**12,), "binary exponent of a base is"),
        (FIBONACCI(x=x**2), (10**9 + 1,), "under a root"),
        (BINOMIAL, (SR(2) ** QQ("1/1000"), 1), "algebraic degree"),
        (BINOMIAL, (SR(2) ** QQ("1/50"), SR(3) ** QQ("1/50")), "algebraic degree"),
        (BINOMIAL, (cos(pi / 10007), 1), "algebraic degree"),
        (BINOMIAL, ((1 + sqrt(2)) ** 10**9, 1), "bits in an entry"),
        (BINOMIAL, (2**10**6, 1), "bits in an entry"),
        (BINOMIAL, range(10**12), "number of variables"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_directions_past_a_limit(F, r, limit):
    with pytest.raises(SizeLimitError, match=limit):
        diagonal_asy(F, r, timeout=60)


def test_equal_bases_from_one_point_need_no_comparison():
    # This is 1/(1 - 3*x^2 + x^4), whose coefficient at x^(2m) is fibonacci(2m + 2).
    ((base, _, _, constant),) = diagonal_asy(FIBONACCI / (1 + x - x**2), (10**9,), timeout=60)
    golden = REALS((1 + sqrt(5)) / 2)
    assert abs(REALS(base) / golden**10**9 - 1) < 1e-60
    assert abs(REALS(constant) - golden**2 / REALS(5).sqrt()) < 1e-60


def test_long_directions_that_can_be_served():
    k = 10**5
    assert diagonal_asy(BINOMIAL, (k, 1))[0][0] == QQ(k + 1) ** (k + 1) / QQ(k) ** k
    assert diagonal_asy(1 / ((1 - x) * (1 + y)), (10**30, 10**30 + 1)) == [(-1, 1, 1, 1)]
    assert diagonal_asy(1 / (1 - x), (QQ(1) / 10**9,)) == [(1, 1, 1, 1)]
    assert diagonal_asy(1 / (1 - x + x**2), (6 * 10**300,)) == [(1, 1, 1, 1)]
    point = [QQ(10**30) / (10**30 + 1), QQ(1) / (10**30 + 1)]
    assert critical_points(BINOMIAL, (10**30, 1)) == [point]
    assert contributing_points_combinatorial(BINOMIAL, (10**30, 1)) == [point]


@pytest.mark.parametrize("k", [1001, 2**39 - 1])
def test_a_long_power_of_an_irrational_point(k):
    norm = REALS(k**2 + 1).sqrt()
    base = ((norm - 1) / k) ** -k / (norm - k)
    assert abs(diagonal_asy(DELANNOY, (k, 1), timeout=60)[0][0].real().n(60) / base - 1) < 1e-15


@pytest.mark.parametrize(
    ("F", "precision"), [(BINOMIAL, 10**9), (BINOMIAL, 201), (1 / (1 - x - y - z), 33)]
)
def test_too_many_orders(F, precision):
    with pytest.raises(SizeLimitError, match="limit on the number of orders"):
        analyze(F, expansion_precision=precision, timeout=60)


def test_the_orders_are_limited_by_the_saddle_and_not_by_the_variables():
    for F in (BINOMIAL, BINOMIAL / (1 - z)):
        (level,) = model_levels(model_of(F), Settings())
        assert check_points(list(level.points), 200) is None
    for F in (1 / (1 - x) ** 2, 1 / ((1 - x) ** 2 * (1 - y) * (1 - z))):
        assert diagonal_asy(F, expansion_precision=10**30) == [(1, n, 1, 1), (1, 1, 1, 1)]


def test_too_many_bits():
    with pytest.raises(SizeLimitError, match="prec"):
        analyze(BINOMIAL)(5, prec=10**12)
