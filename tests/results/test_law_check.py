"""The check of a limit law accepts true laws, rejects false ones, and accuses no late one."""

import pickle
from dataclasses import replace

import pytest
from sage.all import QQ, SR, binomial, exp, log, multinomial, sqrt

from sage_acsv import LimitLaw, SizeLimitError, algebraic_series, limit_law
from sage_acsv.records.scale import TermShape

a, t, y, z = SR.var("a, t, y, z")
COIN = 1 - t - t * z
CASES = {
    "rational": (lambda: 1 / (1 - t - z * t**2), 256),
    "two variables": (lambda: 1 / (1 - t * (1 + 2 * y + 3 * z)), 64),
    "negative exponents": (lambda: 1 / (1 - t * (2 * z + 1 + 1 / z)), 128),
    "branch point": (lambda: (1 + t - t * z - sqrt((1 + t - t * z) ** 2 - 4 * t)) / 2, 64),
    "transcendental": (lambda: 1 / (1 - z * (exp(t) - 1)), 48),
    "equation": (lambda: algebraic_series(a == t * (z + a) * (1 + a), a, 0), 128),
}
OFF = QQ(5) / 4


@pytest.fixture(scope="module", params=CASES)
def case(request):
    make, n = CASES[request.param]
    return limit_law(make(), t), n


def altered(law, **changes):
    return LimitLaw(replace(law._law, **changes), law._account, law._problem)


def test_true_law(case):
    law, n = case
    check = pickle.loads(pickle.dumps(law)).check(n=n)
    assert check.agrees is True and check and "not a proof" in " ".join(repr(check).split())


def test_the_size_grows_until_it_decides():
    law = limit_law(z**8 / COIN, t)
    assert law.check(n=256).agrees is None and law.check().agrees is True


def test_wrong_mean(case):
    law, n = case
    *first, last = law._law.mean
    check = altered(law, mean=(*first, last + QQ(1) / 20)).check(n=n)
    assert check.agrees is False and not check and "mean" in repr(check)


def test_wrong_covariance(case):
    law, n = case
    wrong = tuple(tuple(entry * OFF for entry in row) for row in law._law.covariance)
    check = altered(law, covariance=wrong).check(n=n)
    assert check.agrees is False and "variance" in repr(check)


def test_wrong_peak(case):
    law, n = case
    wrong = replace(law._law.peak, constant=law._law.peak.constant * OFF)
    assert altered(law, peak=wrong).check(n=n).agrees is False


def test_wrong_growth_or_sign():
    law = limit_law(1 / COIN, t)
    peak = law._law.peak
    for change in (
        {"base": peak.base * 1000},
        {"base": peak.base * QQ(99) / 100},
        {"shape": peak.shape.times(TermShape.of(-peak.power))},
        {"shape": peak.shape.times(TermShape.of(-1 - peak.power))},
        {"constant": -peak.constant},
        {"constant": peak.constant * QQ(11) / 10},
    ):
        assert altered(law, peak=replace(peak, **change)).check(n=128).agrees is False


def test_wrong_correlation():
    law = limit_law(1 / (1 - t * (1 + y + z)), t)
    (first, cross), (_, second) = law._law.covariance
    # The determinant is the same, so the sum of the coefficients does not show this.
    wrong = altered(law, covariance=((first, -cross), (-cross, second)))
    assert wrong.check(n=48).agrees is False


@pytest.mark.parametrize(
    "F",
    [
        z**40 / COIN,
        t**500 / COIN,
        (1 + z**100) / COIN,
        (1 - z + QQ(10) ** -6) / COIN,
        (1 - QQ(2001) / 1000 * t) / COIN**2,
        1 / (1 - t - t * z / 10**4),
        1 / (1 - t - t * z**2 - t * z / 10**6),
        1 / COIN + 1 / (1 - (1 - QQ(10) ** -6) * t * (1 + z)),
        exp(1000 * t) / COIN,
        log(COIN) / COIN,
        1 / sqrt(COIN) + COIN ** (-QQ(51) / 100),
    ],
    ids=str,
)
def test_a_law_that_takes_hold_late_is_not_accused(F):
    law = limit_law(F, t)
    assert all(law.check(n=n).agrees is not False for n in (2, 16, 40))


def rows_of(check):
    return [line.split() for line in repr(check).splitlines() if line.startswith("  ")][1:]


def test_the_table_holds_the_exact_terms():
    last = rows_of(limit_law(1 / COIN, t).check(n=16))[-3:]
    assert [row[:2] for row in last] == [[str(k), str(binomial(16, k))] for k in (6, 8, 10)]
    middle = rows_of(limit_law(1 / (1 - z * (1 + t + 2 * y)), z).check(n=8))[-2]
    assert middle[:3] == ["(2,", "4)", str(multinomial(2, 2, 4) * 2**4)]


def test_the_size_is_checked():
    law = limit_law(1 / COIN, t)
    for n in (10**6, 10**400):
        with pytest.raises(SizeLimitError, match=r"Pass n=\d+ or less"):
            law.check(n=n)
    with pytest.raises(ValueError, match="n must"):
        law.plot(n=0)
