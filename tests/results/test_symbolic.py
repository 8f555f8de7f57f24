"""The symbolic sum: it has the radicals of the printed formula, and needs no algebra from Sage."""

import pickle
import random

import pytest
from sage.all import CC, QQ, SR, ComplexField, QQbar, RealField, exp, pi, sqrt
from sage.rings.qqbar import AlgebraicNumber_base

from sage_acsv import analyze, diagonal_asy, diagonal_coefficients, get_expansion_terms
from sage_acsv.algebra.numbers import identify
from sage_acsv.algebra.numbers.effort import allowance, attempt, spend
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.results.printing import numerals

w, x, y, z, n = SR.var("w, x, y, z, n")
HALF = QQ(1) / 2


@pytest.fixture
def no_exact_algebra(monkeypatch):
    exactify, kinds = AlgebraicNumber_base.exactify, []

    def recorded(number):
        kinds.append(type(number._descr).__name__)
        exactify(number)

    monkeypatch.setattr(AlgebraicNumber_base, "exactify", recorded)
    yield
    assert set(kinds) <= {"ANRational", "ANExtensionElement"}


def test_radicals_of_the_delannoy_numbers():
    F, known = (
        1 / (1 - x - y - x * y),
        (3 + 2 * sqrt(2)) ** n / sqrt(4 * pi * (3 * sqrt(2) - 4) * n),
    )
    ours, papers = analyze(F).symbolic(), diagonal_asy(F, as_symbolic=True)
    assert "?" not in str(ours) and "5.828427124746190?^n" in str(papers)
    assert all(abs((form / known)(n=9).n(200) - 1) < 1e-55 for form in (ours, papers))
    assert {a.parent() for term in diagonal_asy(F) for a in term[::3]} == {QQbar}


@pytest.mark.parametrize(
    "F",
    [
        1 / (1 - x + 2 * x**2),
        x / (1 + 4 * x**2) ** 2,
        (3 - x) / (1 + x + 3 * x**2),
        (1 + x) / (1 - 2 * x**5),
        (1 + x - x**3) / (1 + 7 * x**5),
        (2 + x**3) / (1 - x**12),
    ],
)
def test_waves_in_radicals_are_the_coefficients(F):
    # All poles have one modulus, so the full expansion is exact.
    expansion = analyze(F, expansion_precision=2)
    form = expansion.symbolic()
    assert "?" not in str(form)
    for at, exact in enumerate(diagonal_coefficients(F, count=13)):
        value = form(n=at).n(200)
        assert value.parent() is RealField(200) and abs(value - exact) < 1e-50
    terms = get_expansion_terms(form)
    assert len(terms) == len(expansion.tuples())
    total = sum(CC(t.coefficient) * CC(t.base) ** 12 * 12 ** CC(t.power) for t in terms)
    assert abs(total - exact) < 1e-8


def test_a_long_period_keeps_its_classes():
    expansion = analyze((1 + x) / (1 - x**150))
    assert "(1 if n = 0, 1 mod 150, else 0)" in repr(expansion)
    form = expansion.symbolic()
    assert "?" not in str(form)
    assert [form(n=at).n().round() for at in (149, 150, 151, 152)] == [0, 1, 1, 0]


def test_an_irrational_direction_has_radicals():
    # The point is (2 - sqrt(2), sqrt(2) - 1).
    form = analyze(1 / (1 - x - y), (sqrt(2), 1)).symbolic()
    assert "?" not in str(form) and form.has((2 - sqrt(2)) ** -sqrt(2))


def test_a_radical_does_not_cancel_in_floating_point():
    value = analyze((sqrt(2) - 1) ** 24 / (1 - x)).symbolic()
    assert "?" not in str(value) and abs(value.n() * (sqrt(2.0) + 1) ** 24 - 1) < 1e-13


def test_a_simple_constant_among_many_radicals():
    root = sqrt(1 - 4 * x**2) * sqrt(1 - 4 * y**2)
    expansion = analyze(4 * x * y / (root * (root - 4 * x * y)))
    assert repr(expansion).split("] F = ")[-1].startswith("8^n/sqrt(2*pi*n)")
    assert (expansion.symbolic() - sqrt(2) / 2 * 8**n / sqrt(pi) / sqrt(n)).is_trivial_zero()


def test_a_constant_that_is_simple_by_its_equation():
    # The residue of 1/(1 - x*exp(x)) gives the constant 1/(1 + w), where w*exp(w) = 1.
    simple, near = (analyze(sqrt(2) * (c + x) / (1 - x * exp(x))) for c in (1, 1 + QQ(10) ** -400))
    assert repr(simple).startswith("sqrt(2)*1.76322283435...^n") and simple.symbolic().has(sqrt(2))
    assert repr(near).startswith("1.41421356237...*") and not near.symbolic().has(sqrt(2))


def test_digits_alone_make_no_radical():
    near = sum(Number.of(2).root(2) for _ in range(20)) / 40 + QQ(10) ** -3000
    assert numerals.real(near).alone().text == "0.707106781186..."


def seeded_functions():
    pick = random.Random(7).randint
    for _ in range(3):
        yield 1 / sqrt(1 + pick(1, 3) * x / (1 - pick(2, 9) * x ** pick(3, 4))), [HALF], 2
        yield (1 + x) / (1 - x**2 - y**2 - pick(2, 5) * x**6 * y**10 - x**8), None, 1
        yield exp(x) / (1 + pick(3, 9) * x**2 - x**9), None, 1


@pytest.mark.parametrize(
    ("F", "r", "orders"),
    [
        (1 / sqrt(1 + x / (1 - 7 * x**3)), [HALF], 3),
        ((9 - x - 3 * x * y) ** (-QQ(1) / 3) / (1 - x**3 - y**3 - x * y), None, 2),
        (10**40 / (1 - x**2 - x**42), None, 1),
        *seeded_functions(),
    ],
)
def test_values_need_no_exact_algebra(F, r, orders, no_exact_algebra):
    expansion = analyze(F, r, expansion_precision=orders)
    forms = expansion.symbolic(), diagonal_asy(F, r, expansion_precision=orders, as_symbolic=True)
    for form in forms:
        for at in (16, 1000):
            value = form.subs(n=at)
            assert "?" in str(value) or "?" not in str(form)
            assert abs(ComplexField(100)(value.n(100)) / expansion(at, prec=100) - 1) < 1e-20


def test_held_numbers_stay_exact_and_can_be_stored():
    F = 1 / (1 - x - x**17)
    form = analyze(F).symbolic()
    ((base, _, _, constant),) = diagonal_asy(F)
    assert abs(QQbar(form(n=3)).n(300) - (constant * base**3).n(300)) < 1e-85
    assert pickle.loads(pickle.dumps(form))(n=3).n(100) == form(n=3).n(100)


def test_printing_gives_up_on_a_dear_zero(monkeypatch):
    F = (1 + w) / (1 - x / (1 - x) - y / (1 - y) - z / (1 - z) - w**3)
    expansion, factored = analyze(F, expansion_precision=2), []
    factors = identify.monic_factors
    monkeypatch.setattr(identify, "monic_factors", lambda f: factored.append(f) or factors(f))
    # The unlimited proof that a class vanishes factors more than 3000 polynomials.
    assert repr(expansion).count("n^(5/2)") and len(factored) < 1000
    assert expansion(11) == 0


def test_an_attempt_is_charged_to_the_one_around_it():
    def zero():
        return Number.of(2).root(3) * Number.of(3).root(3) - Number.of(6).root(3)

    assert attempt(zero().is_zero) is True
    assert attempt(lambda: [attempt(zero().is_zero)], units=1) == [None]
    assert zero().is_zero()


def test_attempts_share_an_allowance():
    def work():
        spend(lambda: 250_000)
        return True

    with allowance():
        assert [attempt(work) for _ in range(8)] == [True] * 6 + [None] * 2
    assert attempt(work)
