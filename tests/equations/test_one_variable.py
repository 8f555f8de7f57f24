"""Series that are given by equations, against closed forms and against their own coefficients."""

import pickle
import random

import pytest
from sage.all import QQ, SR, QQbar, RealField, binomial, e, exp, factorial, lambert_w, log, pi, sqrt

from sage_acsv import (
    AlgebraicSeries,
    CertifiedNumber,
    OutOfScaleError,
    SizeLimitError,
    UndecidedError,
    UnsupportedInputError,
    analyze,
    diagonal_asy,
    diagonal_coefficients,
    implicit_series,
)
from sage_acsv.algebra.equations import elimination
from sage_acsv.routes.transfer.algebraic import root
from tests.equations.series import assert_converges, typed

a, b, n, x = SR.var("a b n x")
HALF, REALS = QQ(1) / 2, RealField(200)
CAYLEY = implicit_series(a == x * exp(a), a, 0)


def assert_same_values(first, second, orders=3):
    results = [analyze(F, expansion_precision=orders) for F in (first, second)]
    assert str(results[0].error_term[1]) == str(results[1].error_term[1])
    growth = REALS(results[1].error_term[0].n(200))
    values = [[each(k, prec=200) / growth**k for k in range(50, 56)] for each in results]
    assert max(abs(u - v) for u, v in zip(*values)) < 1e-45 * max(map(abs, values[1]))


@pytest.mark.parametrize("F", [CAYLEY, -lambert_w(-x)], ids=["equation", "lambert"])
def test_cayleys_trees_give_stirlings_series(F):
    assert diagonal_coefficients(F, count=30, egf=x)[1:] == [k ** (k - 1) for k in range(1, 30)]
    constants = [1, QQ(-1) / 12, QQ(1) / 288, QQ(139) / 51840]
    for k, (base, power, factor, constant) in enumerate(diagonal_asy(F, expansion_precision=4)):
        assert (base, power, factor) == (e, n ** (-3 * HALF - k), 1 / sqrt(pi))
        assert QQbar(constant) * QQbar(2).sqrt() == constants[k]
    assert repr(analyze(F)) == "e^n/(sqrt(2*pi)*n^(3/2)) + O(e^n/n^(5/2))"


def test_closed_forms_of_the_book():
    # Flajolet and Sedgewick: labelled hierarchies, and a sequence of trees past its threshold.
    ((base, _, factor, constant),) = diagonal_asy(implicit_series(2 * a == x + exp(a) - 1, a, 0))
    rho = 2 * log(2) - 1
    assert (
        abs((base * rho - 1).n(200)) + abs((2 * factor * constant - sqrt(rho / pi)).n(200)) < 1e-50
    )
    pole = analyze(implicit_series(a == x * exp(a), a, 0, value=1 / (1 - 2 * a)))
    assert abs(2 * pole(30, prec=200) / (2 * exp(HALF)).n(200) ** 30 - 1) < 1e-50


def test_mappings_number_n_to_the_n():
    result = analyze(1 / (1 + lambert_w(-x)), expansion_precision=6, egf=x)
    assert abs(result(100, prec=200) / 100**100 - 1) < 1e-15


def test_a_critical_composition_has_a_fourth_root():
    # T(T(x)/e) has 1 - T(T/e) ~ sqrt(2*sqrt(2*w)), and [x^n] w^(1/4) = n^(-5/4)/gamma(-1/4).
    F = implicit_series([a == x * exp(a), b == a / e * exp(b)], [a, b], [0, 0], value=b)
    ((base, power, factor, constant), *_) = diagonal_asy(F)
    expected = -(8 ** (HALF / 2)) / SR(-HALF / 2).gamma()
    assert (base, power) == (e, n ** QQ("-5/4")) and abs(
        (factor * constant / expected).n() - 1
    ) < 1e-14


KINDS = {
    "signed": "a == x*exp(a - a^2), a, 0",
    "a negative fold": "a == exp(x*exp(x)/a^2), a, 1",
    "a logarithm in the equation": "a*log(a) == exp(x) - 1, a, 1",
    "a power in the equation": "a == (1 - a*x)^(-a^3), a, 1",
    "an inverse tangent": "a == x*(1 + arctan(a)), a, 0",
    "a reversion": "a/(3*exp(a) - 2) == x, a, 0, value=a/x",
    "a start in closed form": "exp(a) == 2 + x*a^2, a, log(2)",
    "a singular coefficient": "a == x*sqrt(1 - 4*x) + x*exp(a)/9, a, 0",
    "a singular coefficient at the fold": "a == (1 - sqrt(1 - 4*x))/e*exp(a), a, 0",
    "a pole of the value": "a == x*exp(a + a^2/3), a, 0, value=1/(1 - 3*a)^2",
    "a root of the value": "a == x*(1 + a*exp(a)), a, 0, value=sqrt(1 - 2*a)",
    "a logarithm at the fold": "a == x*exp(a), a, 0, value=-log(1 - a)",
    "a value with a pole at 0": "a == x*exp(a), a, 0, value=1/a",
    "a value of a double root": "a^2 == x^2*(1 + a) + a^3, a, x, value=exp(a)",
    "period two": "a == x*cosh(a), a, 0",
    "period two on the imaginary axis": "a == x*cos(a), a, 0",
    "period three": "a == x*(1 + a^3*exp(a^3)), a, 0",
    "a value that breaks the period": "a == x*cosh(a), a, 0, value=exp(a)",
    "a pole of the solution": "a^2*(2 - exp(x)) == 1 + x*a, a, 1",
    "an unbounded solution": "(1 - 4*x)*a^3 - a == exp(x/9) - 1, a, 1",
    "an unbounded coefficient": "a^3 - a == exp(x)/(1 - 2*x) + 5, a, 2",
    "a linear system": "[a == 1 + x*a + x*b*exp(x), b == x*a], [a, b], [1, 0]",
    "a connected system": "[a == x*exp(b + a^2), b == x*(1 + a + b^2)], [a, b], [0, 0]",
    "a system in levels": "[a == x*(1 + b*a^2), b == x*exp(b)], [a, b], [0, 0], value=a/(1 - b)",
    "two folds at one point": "[a == x*exp(a), b == 2*x*exp(b/2)], [a, b], [0, 0], value=a*b",
    "Lambert's function of the unknown": "a == x*(1 - lambert_w(-a)), a, 0",
}


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_against_its_series(kind):
    assert_converges(typed(f"implicit_series({KINDS[kind]})"), index=400)


@pytest.mark.parametrize(
    "text",
    [
        "lambert_w(1 + x)",
        "lambert_w(-1, x - 1/4)",
        "lambert_w(x + x^2)",
        "1/(1 - lambert_w(x)^2)",
        "2*x/lambert_w(2*x/(1 - x))",
        "exp(lambert_w(-lambert_w(lambert_w(-x))))",
    ],
)
def test_lamberts_function_against_its_series(text):
    assert_converges(typed(text), index=400)


def test_lamberts_series_is_that_of_sage():
    found = diagonal_coefficients(lambert_w(1 + x), count=4)
    for k, c in enumerate(found):
        assert abs(c.n(100) - (lambert_w(x).diff(x, k)(x=1) / factorial(k)).n(100)) < 1e-25


def test_a_solution_that_reaches_a_root_of_its_own_equation():
    # With r = sqrt(1 - a) this is u = 3/4 - r^2/4 - r^3/2, which folds at r = 0: x exp(x) = 3/4.
    F = implicit_series(a == x * exp(x) + (1 - a) ** (3 * HALF) / 2 + 3 * a / 4 - HALF, a, 0)
    ((base, power, _, _),) = diagonal_asy(F)
    assert (
        power == n ** (-5 * HALF) and abs(base.n(200) * lambert_w(3 * HALF / 2).n(200) - 1) < 1e-50
    )


def test_the_nearest_fold_may_belong_to_another_solution():
    # x = a exp(-a) (1 - a/5)^2 folds at a = 5, x = 0 and at a = 7.3, but ours at a = 4 - sqrt(11).
    fold = 4 - sqrt(11)
    ((base, *_),) = diagonal_asy(implicit_series(a * exp(-a) * (1 - a / 5) ** 2 == x, a, 0))
    assert abs((base * fold * exp(-fold) * (1 - fold / 5) ** 2).n(200) - 1) < 1e-50


def test_a_direction_in_a_periodic_series():
    odd = implicit_series(a == x * a.cosh(), a, 0)
    assert diagonal_asy(odd, [2]) == [] and analyze(odd)(40) == 0
    even = implicit_series(a == x * a.cosh(), a, 0, value=a / x)
    exact = diagonal_coefficients(even, [2], count=101)[-1]
    assert abs(analyze(even, [2], expansion_precision=3)(100) / exact - 1) < 1e-5


def random_series(rng):
    def rational():
        return QQ(rng.choice([-3, -2, -1, 1, 2, 3])) / rng.randint(1, 3)

    return (
        rng.choice([x, x + rational() * x**2, exp(x) - 1, x * exp(x), x.sin(), x**2]) * rational()
    )


@pytest.mark.parametrize("seed", range(24))
def test_an_equation_and_its_closed_form_give_one_theorem(seed):
    rng = random.Random(seed)
    u, v, c = random_series(rng), random_series(rng), rng.choice([1, 2, -1])
    catalan = 2 / (1 + sqrt(1 - 4 * u))
    equation, start, solution = [
        (a == 1 + u * a**2, 1, catalan),
        (exp(a) == 1 + u * exp(2 * a), 0, log(catalan)),
        (a == u * exp(c * a), 0, -lambert_w(-c * u) / c),
        (a == v + u * exp(a), 0, v - lambert_w(-u * exp(v))),
        (log(a) == u * a, 1, exp(-lambert_w(-u))),
        (a + u * a**2 == x, 0, 2 * x / (1 + sqrt(1 + 4 * u * x))),
    ][seed % 6]
    value = rng.choice([a, a**2 + x * a, exp(a), a / (3 - x)])
    assert_same_values(implicit_series(equation, a, start, value=value), value.subs({a: solution}))


@pytest.mark.parametrize(
    "text",
    [
        "a == 1 + x*a^4, a, 1, value=a^2/(1 - x^2*a^2)",
        "a == (1 + x*a^(3/2))^4, a, 1",
        "a*(1 - a)*(1 + a^5) == x, a, 0, value=a/x",
        "[a == x*(1 + b^2 + a*b), b == x*(1 + a + b^2)], [a, b], [0, 0]",
        "a == x*(1 + a^2), a, 0, value=1/(1 - 3*a)",
    ],
)
def test_elimination_and_continuation_give_one_theorem(text, monkeypatch):
    F = typed(f"implicit_series({text})")
    exact = analyze(F, expansion_precision=3)
    assert all(t[0].parent() is t[3].parent() is QQbar for t in exact.tuples())
    monkeypatch.setattr(root, "QUICK_DEGREE", 1)
    followed = analyze(F, expansion_precision=3)
    assert "EH70" in str(followed.proof()) and "EH70" not in str(exact.proof())
    assert all(abs(followed(k, prec=200) / exact(k, prec=200) - 1) < 1e-45 for k in (50, 51))


def test_an_algebraic_value_has_an_equation_and_a_recurrence():
    F = implicit_series(a == 1 + x * a**3, a, 1, value=a**2)
    terms = [2 * binomial(3 * k + 2, k) / (3 * k + 2) for k in range(20)]
    assert diagonal_coefficients(F, count=20) == terms
    series = QQ[["x"]](terms, 20)
    assert F.equation().degrees() == (2, 3) and not F.equation()(series.parent().gen(), series)
    rows = F.recurrence()
    assert not any(sum(p(k) * terms[k + j] for j, p in enumerate(rows)) for k in range(12))
    assert isinstance(implicit_series(a == 1 + x * a**3, a, 1), AlgebraicSeries)
    for method in (CAYLEY.equation, CAYLEY.recurrence):
        with pytest.raises(UnsupportedInputError, match="arithmetic and roots"):
            method()


def test_a_system_with_a_long_minimal_polynomial_has_its_constants_in_qqbar(monkeypatch):
    F = typed("implicit_series([a == x*(1 + b^2 + a*b), b == x*(1 + a + b^2)], [a, b], [0, 0])")
    ((base, _, _, constant),) = diagonal_asy(F)
    monkeypatch.setattr(root, "SHORT_EQUATION", 1)
    followed = analyze(F)
    assert "EH70" in str(followed.proof())
    ((other, _, _, value),) = followed.tuples()
    assert other.parent() is value.parent() is QQbar
    assert (other.minpoly(), value.minpoly()) == (base.minpoly(), constant.minpoly())


def test_a_linear_system_is_a_rational_function():
    F = implicit_series([a == 1 + x * a + x * b, b == x * a], [a, b], [1, 0])
    assert diagonal_asy(F) == diagonal_asy(1 / (1 - x - x**2))


def disguised(count, equation):
    """Unknowns that all equal one series, tied together so that none can be substituted."""
    v = SR.var("v", count)
    equations = [equation(v[i], v[(i + 1) % count], v[(3 * i + 1) % count]) for i in range(count)]
    return implicit_series(equations, v, [0] * count)


def test_ten_unknowns_with_mixed_signs():
    v = SR.var("v", 10)
    equations = [
        v[i]
        == x * (v[(i + 1) % 10] - (i + 1) * v[i] / 10).cos() + (-1) ** i * x * v[3 * i % 10] ** 2
        for i in range(10)
    ]
    assert_converges(implicit_series(equations, v, [0] * 10), orders=2, index=800)


def test_fifty_unknowns_that_are_positive():
    F = disguised(50, lambda u, v, w: u == x * (1 + v + u**2 / 2 + w**2 / 2))
    assert_same_values(F, implicit_series(a == x * (1 + a + a**2), a, 0), orders=1)
    with pytest.raises(SizeLimitError, match="degree"):
        elimination.eliminant(F._problem.source.form, 1, elimination.QUICK_DEGREE)


@pytest.mark.parametrize("count", [3, 5])
def test_a_small_system_with_long_coefficients_is_not_eliminated(count):
    v = SR.var("v", count)
    sums = [(i + 4) * v[i] + (7 + 2 * i) * v[i - 1] + 3 * v[i - 2] for i in range(count)]
    F = implicit_series([u == x * (1 + u + s**2 / 10) for u, s in zip(v, sums)], v, [0] * count)
    with pytest.raises(SizeLimitError):
        root.RootSum(F._problem, must_be_short=True)
    assert_converges(F, orders=2, index=400)
    assert analyze(F).tuples()[0][0].parent() is QQbar


@pytest.mark.parametrize(
    "text",
    [
        "a == x*exp(a^4), a, 0, value=a*sqrt(x^4 + x^8)",
        "a == x*exp(a^4), a, 0, value=a + a*sqrt(a^4 + 3*x^4)",
        "a == x*exp(a^4)*(1 + sqrt(x^4 + x^8)), a, 0",
    ],
)
def test_a_root_turns_although_its_radicand_does_not(text):
    assert_converges(typed(f"implicit_series({text})"), orders=2, index=800)


def test_an_unbounded_solution_with_a_long_minimal_polynomial():
    equations = [a == x * sqrt(1 + a**2 + 2 * b**3), b == x * sqrt(1 + x / 2) / 2]
    F = implicit_series(equations, [a, b], [0, 0], value=a * (a * b - 3 * x / 2 + 1))
    assert_converges(F, orders=3, index=400)


def test_a_long_chain_of_shared_unknowns_is_stored_in_little_space():
    v = SR.var("v", 40)
    chain = [v[i] == x * (v[i + 1] + v[i + 2]) for i in range(38)]
    F = implicit_series([*chain, v[38] == x * exp(v[38]), v[39] == x], v, [0] * 40)
    stored = pickle.dumps(analyze(F))
    assert len(stored) < 100_000 and pickle.loads(stored).tuples()[0][0] == e


@pytest.mark.parametrize("kind", ["signed", "a connected system", "a logarithm in the equation"])
def test_series_and_results_survive_pickling(kind):
    F = typed(f"implicit_series({KINDS[kind]})")
    copy, result = pickle.loads(pickle.dumps(F)), analyze(F, timeout=120)
    assert repr(copy) == repr(F) and repr(analyze(copy)) == repr(result)
    stored = pickle.loads(pickle.dumps(result))
    assert stored(40, prec=300) == result(40, prec=300) and stored.check(count=60).agrees


def test_a_fold_with_no_closed_form_is_certified():
    ((base, *_),) = diagonal_asy(implicit_series(a == x * (1 + a * exp(a)), a, 0))
    fold = 2 * lambert_w(HALF).n(1000)  # where a^2 exp(a) = 1
    assert isinstance(base, CertifiedNumber)
    assert abs(base.n(1000) * fold / (1 + fold * fold.exp()) - 1) < 2.0**-990


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("a + sin(a) == x, a, 0", UndecidedError, r"near x = 3\.14159.*cusp"),
        ("a == log(1 + x)*exp(a/4), a, 0", UndecidedError, "x = -1 a coefficient.*unbounded"),
        ("a == x*exp(a), a, 0, value=exp(a/(1 - a))", OutOfScaleError, "essential singularity"),
    ],
)
def test_refusals(text, error, words):
    with pytest.raises(error, match=words):
        analyze(typed(f"implicit_series({text})"))
