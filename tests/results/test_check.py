"""The check accepts true formulas and rejects false ones."""

import pickle
import random
from dataclasses import replace
from pathlib import Path

import pytest
from sage.all import AA, QQ, RR, SR, binomial, exp, latex, sqrt

from sage_acsv import Expansion, SizeLimitError, analyze
from sage_acsv.reading.function import read_problem
from sage_acsv.records.scale import Scale, TermShape
from sage_acsv.records.theorem import Theorem
from sage_acsv.results.checking.comparison import indices

x, y, z = SR.var("x, y, z")
HALF = QQ(1) / 2
CASES = {
    "smooth": (1 / (1 - x - y), None),
    "periodic": (1 / (1 - x**3 - y**3), None),
    "complex pair": (1 / (1 - x - y + 3 * x * y), None),
    "crossing": (1 / ((1 - x / 3 - 2 * y / 3) * (1 - 2 * x / 3 - y / 3)), None),
    "one variable": (1 / (1 - x - x**2), None),
    "double pole": (1 / ((1 - x) ** 2 * (1 + x)), None),
    "three variables": (1 / (1 - x - y - z), None),
    "rational": (1 / (1 - x - y), (HALF, QQ(1) / 3)),
    "irrational": (1 / (1 - x - y), (sqrt(2), 1)),
    "irrational and periodic": (1 / (1 - x**2 - y), (sqrt(2), 1)),
    "irrational with a relation": (1 / (1 - x - y - z), (sqrt(2) / 2, sqrt(2), 1)),
}


def altered(expansion, **changes):
    error = {name: changes.pop(name) for name in ("growth", "scale") if name in changes}
    remainder = expansion._theorem.remainder._replace(**error)
    theorem = replace(expansion._theorem, remainder=remainder, **changes)
    return Expansion(expansion._problem, theorem, expansion._account)


def with_terms(expansion, change, **more):
    return altered(expansion, terms=tuple(map(change, expansion._theorem.terms)), **more)


@pytest.fixture(scope="module", params=CASES)
def expansion(request):
    return analyze(*CASES[request.param])


def test_true_formula(expansion):
    check = expansion.check()
    assert check.agrees is True and check
    for text in (" ".join(repr(check).split()), check._repr_html_()):
        assert "NOT" not in text and "not a proof" in text


def test_wrong_constant(expansion):
    check = with_terms(expansion, lambda t: replace(t, constant=t.constant * QQ(1.25))).check()
    assert check.agrees is False and not check and "NOT" in repr(check)


@pytest.mark.parametrize("shift", [HALF, -HALF])
def test_wrong_power(expansion, shift):
    error = expansion._theorem.remainder.scale
    wrong = with_terms(
        expansion,
        lambda t: replace(t, shape=t.shape.times(TermShape.of(shift))),
        scale=error and error * Scale.of(shift),
    )
    assert wrong.check(count=40).agrees is not True


@pytest.mark.parametrize("name", ["smooth", "one variable", "crossing"])
@pytest.mark.parametrize("factor", [QQ(101) / 100, QQ(99) / 100])
def test_wrong_base(name, factor):
    true = analyze(*CASES[name])
    growth = true._theorem.growth * factor
    assert (
        with_terms(true, lambda t: replace(t, base=growth), growth=growth).check().agrees is False
    )


@pytest.mark.parametrize("F", [1 / (1 - x**3 - y**3), 1 / (1 - x**2), 1 / (1 - x + 2 * x**2)])
def test_missing_oscillating_term(F):
    true = analyze(F)
    assert altered(true, terms=true._theorem.terms[:1]).check().agrees is False


def test_the_verdict_is_by_residue_class():
    # The formula for 1/(1 - x^2) is right for this function at even n only.
    true, other = analyze((1 + x / 2) / (1 - x**2)), analyze(1 / (1 - x**2))
    text = repr(altered(true, terms=other._theorem.terms).check())
    assert "n = 0 mod 2: as claimed" in text and "n = 1 mod 2: NOT as claimed" in text


def test_overstated_error():
    true = analyze(1 / (1 - x - y))
    assert altered(true, scale=None).check().agrees is not True
    assert altered(true, scale=Scale.of(-5 * HALF)).check().agrees is False


def test_late_term_of_a_long_expansion():
    true = analyze(1 / (1 - x - y), expansion_precision=6)
    *first, last = true._theorem.terms
    assert true.check().agrees
    wrong = altered(true, terms=(*first, replace(last, constant=last.constant * 2)))
    assert wrong.check().agrees is False


def test_eventually_zero():
    assert analyze(1 + x**3).check().agrees
    sparse = analyze(1 / (1 - x**5))
    assert Expansion(sparse._problem, Theorem(), sparse._account).check().agrees is False


def test_table_holds_the_exact_terms():
    rows = repr(analyze(1 / (1 - x - y), (HALF, 1)).check(count=8)).splitlines()[3:7]
    expected = [[str(2 * k), str(binomial(3 * k, k))] for k in (1, 2, 4, 8)]
    assert [row.split()[:2] for row in rows] == expected


def test_count():
    true = analyze(1 / (1 - x - y))
    assert true.check(count=1).agrees is None and "1 exact term," in repr(true.check(count=1))
    with pytest.raises(SizeLimitError, match="allows count="):
        true.check(count=10**12)
    with pytest.raises(ValueError, match="count"):
        true.check(count=0)


def test_indices_keep_the_relations_of_the_direction():
    root = AA(2).sqrt()
    assert indices(read_problem(1, (root, 1)), [1, 2, 10]) == [(1, 1), (3, 2), (14, 10)]
    direction = (root, 3 * root + 1, QQ(1), QQ(0))
    for n, index in enumerate(indices(read_problem(1, direction), range(1, 60)), 1):
        assert index[1] == 3 * index[0] + index[2] and index[3] == 0
        assert all(abs(i - n * r) < 4 for i, r in zip(index, direction))


NEAR = 1 - QQ(1) / 1000
CROSSING = CASES["crossing"][0]


@pytest.mark.parametrize(
    ("F", "r"),
    [
        (1 / (8 + 7 * x - 9 * x**2 - 17 * x**3), None),
        (1 / (1 - x) + 1 / (1 + (1 - QQ(10) ** -20) * x), None),
        (1 / (1 - x) + 1 / (1 - NEAR * x) ** 4, None),
        (1 / (1 - x - y) + 1 / (1 - x - NEAR * y) ** 3, None),
        (x**40 / (1 - x - y), None),
        (exp(-(10**6) * x) / (1 - x), None),
        (exp(exp(9 * x)) / (1 - x), None),
        (x**300 * exp(x) / (1 - x), None),
        (CROSSING, (19, 10)),
        (CROSSING, (21, 10)),
    ],
)
def test_a_formula_that_takes_hold_late_is_not_accused(F, r):
    true = analyze(F, r)
    for check in (true.check(), true.check(count=20)):
        assert check.agrees is not False and "NOT" not in repr(check)


@pytest.mark.parametrize(
    "F", [x**500 / (1 - x), 1 + x**190, 1 / (1 - x) + 1 / (1 - x * 19 / 20) ** 5]
)
def test_cheap_terms_are_added_until_they_decide(F):
    true = analyze(F)
    assert true.check(count=200).agrees is None and true.check().agrees is True


def test_a_long_period_gives_a_short_table():
    check = analyze(1 / (1 - x**500)).check()
    assert check.agrees is True and len(repr(check).splitlines()) < 50


def random_function(rng, closeness):
    """A pole at 1/2 or -1/2, with rivals whose moduli are farther by that fraction."""
    q = 2 - 2 * closeness
    rival = rng.choice([1 - q * x, 1 + q * x, 1 - q * x + q**2 * x**2, 1 + q**2 * x**2])
    own = rng.choice([1 - 2 * x, 1 + 2 * x, 1 - 4 * x**2, 1 - x + 4 * x**2])
    late = x ** rng.choice([0, 0, 20, 150])
    return late / own ** rng.randint(1, 3) + rng.randint(-9, 9) / rival ** rng.randint(1, 4)


@pytest.mark.parametrize("seed", range(20))
def test_random_true_formulas_are_not_accused(seed):
    rng = random.Random(seed)
    F = random_function(rng, QQ(1) / 2 ** rng.randint(3, 14))
    true = analyze(F, expansion_precision=rng.randint(1, 3))
    assert all(true.check(count=count).agrees is not False for count in (None, 30, 200))


@pytest.mark.parametrize("seed", range(8))
def test_random_wrong_formulas_are_caught(seed):
    rng = random.Random(seed)
    true = analyze(random_function(rng, QQ(1) / rng.choice([2, 4, 8])), expansion_precision=3)
    theorem, factor = true._theorem, 1 + QQ(rng.choice([-1, 1])) / 100
    wrong = [
        with_terms(
            true, lambda t: replace(t, base=t.base * factor), growth=theorem.growth * factor
        ),
        with_terms(true, lambda t: replace(t, shape=t.shape.times(TermShape.of(HALF)))),
        with_terms(true, lambda t: replace(t, constant=t.constant * factor)),
    ]
    if len(theorem.terms) > 1:
        wrong.append(altered(true, terms=theorem.terms[:1]))
    assert true.check().agrees is True
    assert [each.check().agrees for each in wrong] == [False] * len(wrong)


def last_errors(F, count):
    """The last column of the table, by n."""
    rows = (line.split(maxsplit=3) for line in repr(analyze(F).check(count=count)).splitlines())
    return {int(row[0]): row[3] for row in rows if row[0].isdigit()}


def test_an_error_below_the_precision_is_not_zero():
    # By Binet's formula it is exactly |psi|^(n + 1)/sqrt(5), in units of phi^n.
    phi = (1 + sqrt(5)) / 2
    for n, text in last_errors(1 / (1 - x - x**2), 400).items():
        assert abs(RR(text) * (phi ** (2 * n + 1) * sqrt(5)).n() - 1) < 1e-3


def test_an_error_out_of_reach_has_a_true_bound():
    # The error is 10^(-20 n).
    text = last_errors(1 / (1 - x) + 1 / (1 - x / 10**20), 200)[200]
    assert text.startswith("< 1e-") and -4000 < int(text.removeprefix("< 1e")) < -100
    # Irrational coefficients are balls. The error is the tail of the series of exp(sqrt(2)).
    assert last_errors(exp(sqrt(2) * x) / (1 - x), 200)[200].startswith("< 1e-")


@pytest.mark.parametrize(
    "F", [1 / (1 - 3 * x), 1 / (1 - x**3 / 7), 1 / (1 - 2 * x**2), 1 / (1 - x + 2 * x**2)]
)
def test_an_exact_formula_has_the_error_zero(F):
    assert set(last_errors(F, 200).values()) == {"0"}


def test_a_check_is_typeset():
    check = analyze(1 / (1 - x - y)).check()
    for text in (latex(check), check._repr_html_(), check._html_()):
        assert r"\frac{{4}^{n}}{{n}^{3/2}}" in text and r"1.029525001 \cdot 10^{119}" in text


def test_checks_are_stored():
    old = pickle.loads((Path(__file__).parents[1] / "data/check_unversioned.pickle").read_bytes())
    new = analyze(1 / (1 - x) + 1 / (1 - x / 10**20)).check(count=8)
    assert repr(old) == repr(new) == repr(pickle.loads(pickle.dumps(new)))
    assert "1.000e-160" in repr(old)
