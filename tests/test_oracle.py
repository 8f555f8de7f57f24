"""The comparison with the series accepts known formulas, and rejects each small change to them."""

import itertools

import pytest
from sage.all import (
    QQ,
    SR,
    PolynomialRing,
    QQbar,
    RealField,
    binomial,
    euler_gamma,
    exp,
    factorial,
    gamma,
    log,
    pi,
    sqrt,
)

from sage_acsv import diagonal_coefficients
from sage_acsv.reading.function import read_problem
from tests import oracle
from tests.floating_series import floating_series
from tests.oracle import Verdict, assert_matches_series, compare

n, x, y, z = SR.var("n, x, y, z")
HALF = QQ("1/2")
BINOMIAL = 1 / (1 - x - y)
TURN = QQbar(3 + 4 * sqrt(-1)) / 5  # of modulus 1, and not a root of unity

# Each is F, r, the number of orders, and the terms (base, power of n, power of pi, constant).
KNOWN = {
    "central binomial": (BINOMIAL, None, 1, [(4, -HALF, -HALF, 1)]),
    "four orders": (
        BINOMIAL,
        None,
        4,
        [(4, -HALF - k, -HALF, QQ(c)) for k, c in enumerate(["1", "-1/8", "1/128", "5/1024"])],
    ),
    "rational direction": (BINOMIAL, [QQ("1/3")] * 2, 1, [(4 ** QQ("1/3"), -HALF, -HALF, sqrt(3))]),
    "trinomial": (1 / (1 - x - y - z), None, 1, [(27, -1, -1, sqrt(3) / 2)]),
    "period two": (
        1 / (1 - x**2 - y**2),
        None,
        1,
        [(2, -HALF, -HALF, 1 / sqrt(2)), (-2, -HALF, -HALF, 1 / sqrt(2))],
    ),
    "half steps": (
        BINOMIAL + 1 / (1 - 4 * x * y),
        None,
        1,
        [(4, 0, 0, 1), (4, -HALF, -HALF, 1)],
    ),
    "irrational oscillation": (
        1 / (1 - x) + (2 - 6 * x / 5) / (1 - 6 * x / 5 + x**2),
        None,
        1,
        [(1, 0, 0, 1), (TURN, 0, 0, 1), (1 / TURN, 0, 0, 1)],
    ),
    "oscillation in a later order": (
        1 / (1 - x) ** 2 + 1 / (1 - 6 * x / 5 + x**2),
        None,
        1,
        [(1, 1, 0, 1)],
    ),
    "period in a later order": (1 / (1 - x) ** 2 + 1 / (1 - x**3), None, 1, [(1, 1, 0, 1)]),
    "close rival": (BINOMIAL + 1 / (1 - 39 * x * y / 10), None, 1, [(4, -HALF, -HALF, 1)]),
}


def test_powers_in_thirds_and_quarters():
    third, quarter = QQ("1/3"), QQ("1/4")
    for s, t in [(third, 2 * third), (quarter, 3 * quarter), (-third, third)]:
        F = (1 - x) ** -s + 2 * (1 - x) ** -t
        first, second = (1, n ** (t - 1), 1 / gamma(t), 2), (1, n ** (s - 1), 1 / gamma(s), 1)
        assert compare(F, None, [first, second], last=400).verdict is Verdict.RIGHT
        for changed in ([first], [first, (*second[:3], QQ("1001/1000"))], [second]):
            assert compare(F, None, changed, last=400, hinted=False).verdict is not Verdict.RIGHT


@pytest.mark.parametrize(
    ("F", "egf", "tuples"),
    [
        # The harmonic numbers, Stirling's numbers with two cycles, surjections and derangements.
        (-log(1 - x) / (1 - x), None, [(1, log(n), 1, 1), (1, 1, 1, euler_gamma)]),
        (
            log(1 - x) ** 2 / 2,
            x,
            [(1, factorial(n) * log(n) / n, 1, 1), (1, factorial(n) / n, 1, euler_gamma)],
        ),
        (1 / (2 - exp(x)), x, [(1 / log(2), factorial(n), 1, 1 / (2 * log(2)))]),
        (exp(-x) / (1 - x), x, [(1, factorial(n), 1, exp(-1))]),
    ],
)
def test_any_scale_is_judged_by_its_values(F, egf, tuples):
    def is_right(terms):
        return compare(F, None, terms, last=400, hinted=False, egf=egf).verdict is Verdict.RIGHT

    assert is_right(tuples)
    for i, (a, size, c, d) in enumerate(tuples):
        for changed in ([], [(a, size, c, d * QQ("1001/1000"))], [(a, size * log(n), c, d)]):
            assert not is_right(tuples[:i] + changed + tuples[i + 1 :])


def verdict(name, terms, last=None):
    F, r, precision, _ = KNOWN[name]
    tuples = [(QQbar(a), n**b, pi**c, QQbar(d)) for a, b, c, d in terms]
    return compare(F, r, tuples, precision, last=last).verdict


def mutations(terms):
    for i, (a, b, c, d) in enumerate(terms):
        for changed in (
            [],
            [(a, b, c, d * QQ("1001/1000"))],
            [(a, b, c, -d)],
            [(-a, b, c, d)],
            [(a, b - HALF, c, d)],
            [(a, b, c + HALF, d)],
        ):
            yield terms[:i] + changed + terms[i + 1 :]
    yield [(a * QQ("10001/10000"), b, c, d) for a, b, c, d in terms]
    yield [(a, b + HALF, c, d) for a, b, c, d in terms]


@pytest.mark.parametrize("name", KNOWN)
def test_known_formulas_are_accepted(name):
    assert verdict(name, KNOWN[name][3]) is Verdict.RIGHT


@pytest.mark.parametrize("name", [name for name in KNOWN if name != "close rival"])
def test_changed_formulas_are_rejected(name):
    last = 30 if name == "trinomial" else 60
    assert verdict(name, KNOWN[name][3], last=last) is Verdict.RIGHT
    for terms in mutations(KNOWN[name][3]):
        assert verdict(name, terms, last=last) is not Verdict.RIGHT, terms


def test_a_wrong_constant_is_told_from_a_short_series():
    assert verdict("central binomial", [(4, -HALF, -HALF, QQ("1001/1000"))], 60) is Verdict.WRONG
    rival, tuples = KNOWN["close rival"][0], [(4, n**-HALF, pi**-HALF, 1)]
    assert compare(rival, None, tuples, last=30).verdict is Verdict.INCONCLUSIVE


def test_an_empty_list_means_a_zero_tail():
    assert compare((1 + x * y) ** 5 + x / (1 - x * y), None, []).verdict is Verdict.RIGHT
    assert compare(1 / (1 - x**17 / 9), None, []).verdict is Verdict.WRONG
    assert compare(x / (1 - x * y), None, [(1, SR(1), 1, 1)]).verdict is Verdict.WRONG


def test_the_assertion_fails_on_a_wrong_answer(monkeypatch):
    monkeypatch.setattr(oracle, "diagonal_asy", lambda *_, **__: [(4, n**-HALF, pi**-HALF, 1)])
    assert assert_matches_series(BINOMIAL) == [(4, n**-HALF, pi**-HALF, 1)]
    with pytest.raises(AssertionError):
        assert_matches_series(BINOMIAL, last=60, expansion_precision=2)


def test_the_coefficients_agree_with_a_naive_recurrence():
    u, v, w = PolynomialRing(QQ, "u, v, w").gens()
    G, H = 2 - u * w + v**2 / 3, (3 - u + 2 * v * w - w**2) ** 2 * (1 + u * v / 2 - v)
    r, count, f = (1, 2, 1), 6, {}
    for index in itertools.product(*(range(count * e) for e in r)):
        known = sum(
            c * f.get(tuple(i - j for i, j in zip(index, e)), 0) for e, c in H.dict().items()
        )
        f[index] = (G[index] - known) / H.constant_coefficient()
    assert diagonal_coefficients(G / H, r, count) == [f[k, 2 * k, k] for k in range(count)]


def test_floating_point_follows_the_exact_series():
    F, r = (2 - y * z) / (x * (3 - x + y - z) ** 2 * (2 + x * y)), [2, 1, 1]
    values = floating_series(read_problem(F, r), r, range(12), [RealField(100)(1)] * 3)
    for k, exact in enumerate(diagonal_coefficients(F, r, 12)):
        assert abs(values[k] / exact - 1) < 1e-10


def test_floating_point_confirms_only_the_true_constant():
    rival = KNOWN["close rival"][0]
    for constant in (1, QQ("1001/1000")):
        found = compare(rival, None, [(4, n**-HALF, pi**-HALF, constant)], budget=3 * 10**8)
        assert (found.verdict is Verdict.RIGHT) == (constant == 1)


def test_a_fading_rival_hides_no_error():
    # binomial(2n, n) + 3.98^n, where the second summand is still 15% of the first at n = 1200.
    growth = oracle.FIELD(QQ("398/100"))
    series = {k: binomial(2 * k, k) + growth**k for k in range(401, 1201)}

    def confirmed(terms, rivals):
        numeric = oracle._numeric([(a, n**b, pi**c, d) for a, b, c, d in terms])
        return oracle._Remainder(series, numeric, 1).vanishes_beside(rivals)

    true = KNOWN["central binomial"][3]
    assert confirmed(true, [growth]) and not confirmed(true, [])
    for terms in [*filter(None, mutations(true)), [(4, -HALF, -HALF, QQ("10001/10000"))]]:
        assert not confirmed(terms, [growth, oracle.FIELD(4)]), terms
