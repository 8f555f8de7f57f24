"""Every view of a result with a value of gamma: the coefficients of (1 - 3x)^(-1/3)."""

import pickle

import pytest
from sage.all import QQ, SR, binomial, gamma, latex, sqrt

from sage_acsv import algebraic_series, analyze, diagonal_asy, get_expansion_terms

a, n, x, y = SR.var("a, n, x, y")
THIRD = QQ("1/3")
POWER = (1 - 3 * x) ** -THIRD
FORMULA = 3**n * n ** (THIRD - 1) / gamma(THIRD) * (1 - 1 / (9 * n))


@pytest.fixture(scope="module", params=["radical", "equation"])
def result(request):
    F = POWER if request.param == "radical" else algebraic_series(a**3 * (1 - 3 * x) == 1, a)
    return analyze(F, expansion_precision=2)


def is_close(value, expected):
    return abs(SR(value / expected).n(200) - 1) < 1e-40


def test_terms_and_points(result):
    factor = 1 / gamma(THIRD)
    powers = n ** (THIRD - 1), n ** (THIRD - 2)
    assert result.tuples() == [(3, powers[0], factor, 1), (3, powers[1], factor, -(THIRD**2))]
    assert result.error_term == (3, n ** (THIRD - 3))
    assert (result.points, result.assumptions, result.variables) == ([[THIRD]], [], ("x",))


def test_text(result):
    assert "3^n/(gamma(1/3)*n^(2/3))" in repr(result)
    assert r"\Gamma" in latex(result)


def test_values(result):
    assert is_close(result.symbolic().subs({n: 8}), FORMULA.subs({n: 8}))
    assert is_close(result(1000, prec=200), FORMULA.subs({n: 1000}))
    assert abs(result(1000) / (binomial(-THIRD, 1000) * 3**1000) - 1) < 1e-7


def test_the_asymptotic_ring_and_its_terms(result):
    expansion = result.asymptotic()
    assert "O(3^n*n^(-8/3))" in str(expansion)
    for form in (expansion, result.tuples(), result.symbolic()):
        terms = get_expansion_terms(form)
        assert [(term.base, term.power) for term in terms] == [(3, THIRD - 1), (3, THIRD - 2)]
        total = sum(SR(t.coefficient) * t.pi_factor * SR(8) ** t.power for t in terms) * 3**8
        assert is_close(total, FORMULA.subs({n: 8}))


def test_check_and_plots(result):
    assert result.check(count=64)
    assert len(result.plot(count=32)) > 0


def test_pickling(result):
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.tuples(), str(copy.proof())) == (result.tuples(), str(result.proof()))
    assert copy.check(count=64)


def test_the_views_of_an_airy_saddle():
    F = 1 / (1 - x - y + 9 * x * y)
    result = analyze(F, [2, 1])
    assert result.points == [[THIRD, -THIRD]]
    assert result.check()
    assert len(result.plot("amoeba")) > 0
    assert len(result.plot("curve")) > 0
    assert diagonal_asy(F, [2, 1], as_symbolic=True).has(gamma(2 * THIRD))


def test_the_proof_names_each_singularity_and_why_it_counts():
    proof = " ".join(str(analyze((sqrt(1 - x) - QQ("1/2")) / (3 - 4 * x)).proof()).split())
    assert "At x = 3/4 the series is analytic" in proof
    assert "At x = 1 the series may be singular: a root on which it depends has a branch" in proof
    proof = " ".join(str(analyze(sqrt(1 - x) - sqrt(1 + x) + 1 / (2 - x), [2]).proof()).split())
    assert "differential equation none can start later" in proof
