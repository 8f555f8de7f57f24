"""Exact algebraic numbers: each way of deciding an equality, and near misses."""

import pytest
from sage.all import AA, QQ, QQbar, RealField

from sage_acsv.algebra.numbers import identify, moduli
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.packing import pack, unpack
from sage_acsv.algebra.numbers.recovery import guesses
from sage_acsv.algebra.numbers.roots import UNIVARIATE, nonreal_roots, real_roots

u = UNIVARIATE.gen()
TINY = QQ(1) / 10**400


def roots_of(polynomial):
    real = real_roots(polynomial)
    found = real + nonreal_roots(polynomial, polynomial.degree() - len(real))
    return [Number.element(root, u) for root in found]


@pytest.fixture(params=["Liouville", "minimal polynomials"])
def method(request, monkeypatch):
    monkeypatch.setattr(identify, "_LIOUVILLE_LIMIT", 10**7 * (request.param == "Liouville"))


def test_nested_radicals(method):
    two, three, six = (Number.of(k).root(2) for k in (2, 3, 6))
    assert (two + three).equals((six * 2 + 5).root(2))
    assert not (two + three).equals((six * 2 + 5 + TINY).root(2))
    assert (two + three - (six * 2 + 5 + TINY).root(2)).sign() == -1


def test_symmetric_functions_of_roots(method):
    a, b, c = roots_of(u**3 - u - 1)
    assert (a + b + c).is_zero() and (a * b * c).equals(1) and (b * c).is_real()
    assert not (a + b + c + TINY).is_zero()


def test_equal_moduli_with_no_symmetry(method):
    a, b = roots_of(5 * u**2 - 6 * u + 5)[0], roots_of(13 * u**2 - 10 * u + 13)[0]
    assert moduli.same_modulus(a, b)
    assert moduli.compare_moduli(a, b * (1 + TINY)) == -1


def test_identity_in_a_field_of_high_degree():
    (a,) = roots_of(u**31 - u - 1)[:1]
    assert (a**30 - ~a).equals(1) and not (a**30 - ~a).equals(1 + TINY)


def test_clustered_roots_are_told_apart():
    roots = roots_of(u**9 - 2 * (10**30 * u - 1) ** 2)
    assert [root.real for root in roots].count(True) == 3
    assert (roots[1] - roots[0]).sign() == 1


@pytest.mark.parametrize("radicand", [-8, 8, QQ(-1) / 3])
def test_roots_agree_with_qqbar(radicand):
    assert to_qqbar(Number.of(radicand).root(3)) == QQbar(radicand) ** (QQ(1) / 3)
    assert sorted(map(to_qqbar, Number.of(radicand).roots(4))) == sorted(
        QQbar(radicand).nth_root(4, all=True)
    )


def test_minimal_polynomial():
    number = Number.of(2).root(2) + Number.of(3).root(3)
    expected = (AA(2).sqrt() + AA(3).nth_root(3)).minpoly()
    assert identify.minimal_polynomial(number).list() == expected.list()


def test_a_deep_graph_converts():
    (a,) = roots_of(u**13 - u - 1)[:1]
    value = a
    for _ in range(400):
        value = (value * a + 1) / a - ~a
    assert abs(to_qqbar(value).n(500) - to_qqbar(a).n(500)) < 1e-140


def test_packing_keeps_values():
    _, b, c = roots_of(u**3 - u - 1)
    numbers = [b, c, (b + 1).root(2) * Number.unity(QQ(1) / 5)]
    assert all(map(Number.equals, numbers, unpack(pack(numbers))))


def test_no_large_polynomial_is_factored_just_to_print(monkeypatch):
    degrees, factor_at = [], identify._factor_at
    monkeypatch.setattr(
        identify, "_factor_at", lambda p, number: degrees.append(p.degree()) or factor_at(p, number)
    )
    a = (roots_of(u**4 - u - 1)[1] + 2).root(3)
    b = Number.of(3).root(2)
    to_qqbar(a * b + b / a)
    to_qqbar(a * b)
    assert 0 < max(degrees) <= 64


def test_a_rational_coordinate_does_not_make_the_others_look_rational():
    def transcendental(bits):
        return [RealField(bits).pi(), RealField(bits)(1).exp(), RealField(bits)(1)]

    assert not list(guesses(transcendental))
    root, third = next(guesses(lambda bits: [RealField(bits)(2).nth_root(7), ~RealField(bits)(3)]))
    assert (root**7 - 2).is_zero() and (3 * third - 1).is_zero()
