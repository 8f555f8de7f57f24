"""Rational functions of several variables whose coefficients are real algebraic numbers."""

import pickle
import random

import pytest
from sage.all import (
    AA,
    QQ,
    SR,
    ComplexField,
    NumberField,
    QQbar,
    binomial,
    cos,
    golden_ratio,
    pi,
    prod,
    sqrt,
)

from sage_acsv import (
    PoleAtOriginError,
    SizeLimitError,
    analyze,
    critical_points,
    diagonal_asy,
    diagonal_coefficients,
    limit_law,
)
from sage_acsv.algebra.numbers.convert import real_field
from sage_acsv.reading.function import read_problem
from sage_acsv.routes.acsv.geometry.minimality.negative_coefficients import late_negative_index

x, y, z = SR.var("x, y, z")
S = sqrt(2)
C = ComplexField(300)


def series(numerator, denominator, corner):
    """The coefficients of a quotient in x and y, by its recurrence in floating point."""
    above, below = (
        SR(f).expand().polynomial(ring=C["x, y"]).dict() for f in (numerator, denominator)
    )
    above, below, found = ({tuple(e): c for e, c in f.items()} for f in (above, below, {}))
    for i in range(corner[0] + 1):
        for j in range(corner[1] + 1):
            rest = sum(c * found.get((i - a, j - b), 0) for (a, b), c in below.items())
            found[i, j] = (above.get((i, j), 0) - rest) / below[0, 0]
    return found


def value(terms, n):
    return sum(
        C(a) ** n * C(SR(b).subs(dict.fromkeys(SR(b).variables(), n))) * C(c) * C(d)
        for a, b, c, d in terms
    )


def assert_agrees(numerator, denominator, r, n=60):
    terms = diagonal_asy(numerator / denominator, r, expansion_precision=3)
    exact = series(numerator, denominator, [(n + 1) * e for e in r])
    for m in (n, n + 1):
        size = sum(abs(value([term], m)) for term in terms)
        assert abs(value(terms, m) - exact[m * r[0], m * r[1]]) < size / 1000


def test_a_weight_scales_the_base():
    result = analyze(1 / (1 - S * x - y), expansion_precision=2)
    assert [(a, d) for a, _, _, d in result.terms] == [
        (QQbar(4 * S), 1),
        (QQbar(4 * S), QQ((-1, 8))),
    ]
    assert result.points == [[QQbar(S / 4), QQ((1, 2))]] == critical_points(1 / (1 - S * x - y))
    assert "sqrt(2)*x" in str(result.proof())
    again = pickle.loads(pickle.dumps(result))
    assert again.terms == result.terms
    assert again.check(count=40)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("degree", [2, 4])
def test_each_embedding_of_a_field_is_itself(sign, degree):
    root = sign * AA(2).nth_root(degree)
    field = NumberField(QQ["u"].gen() ** degree - 2, "u", embedding=root)
    assert (real_field(root).gen() > 0) == (sign > 0)
    X, Y = field["x, y"].gens()
    ((base, _, _, constant),) = diagonal_asy(1 / (1 - (1 + field.gen()) * X - Y))
    assert (base, constant) == (4 * (1 + root), 1)


@pytest.mark.parametrize(
    ("numerator", "denominator", "r"),
    [
        (1, 1 - golden_ratio * x - y - x * y / sqrt(3), (1, 1)),
        (1 + S * x, (1 - S * x - y) ** 2, (2, 1)),
        (1, 1 - 2 * cos(pi / 7) * x - y, (1, 2)),
        (1, 1 - S * x**2 - y**2, (1, 1)),  # a period
        (1, 1 - S * x - y - x**7 * y**2 - x * y**6, (1, 1)),  # a point of high degree
        (1, 1 - x - y + x * y / S / 2, (1, 1)),  # signs that no change of sign removes
        (1, 1 - x - y + S * x * y, (1, 1)),  # complex points
        (1, (1 - 2 * S * x - y) * (1 - S * x - 2 * y), (1, 1)),  # a crossing
        (1, prod(1 - a * S * x - (6 - a) * y for a in (1, 3, 5)), (1, 1)),  # three lines meet
        (1, (1 - S * x - y) * (1 - S * x + 3 * x**2), (1, 3)),
        (1 + y, (1 - S * x - y) * (1 - x), (1, 0)),  # a face
        (1, (1 - S * x - y) * (1 + S * x - y), (2, 1)),  # conjugate factors
    ],
)
def test_against_the_series(numerator, denominator, r):
    assert_agrees(numerator, denominator, r)


@pytest.mark.parametrize("seed", range(5))
def test_random_weights(seed):
    rng = random.Random(seed)
    root = sqrt(rng.choice([2, 3, 5]))
    monomials = [x, y, rng.choice([x * y, x**2, x * y**2])]
    weights = [rng.randint(1, 2) * root + rng.randint(-1, 2) for _ in monomials]
    denominator = 1 - sum(c * m for c, m in zip(weights, monomials))
    assert_agrees(1 + root * y, denominator, (rng.randint(1, 2), 1))


def test_a_factor_cancels_only_over_the_field():
    problem = read_problem((1 - S * x) / ((1 - 2 * x**2) * (1 - x - y)))
    assert sorted(problem.show(H) for H, _ in problem.source.factors) == [
        "1 + 1.4142136*x",
        "1 - x - y",
    ]


def test_three_variables_and_an_irrational_direction():
    ((base, _, _, constant),) = diagonal_asy(1 / (1 - S * x - y - sqrt(3) * z))
    assert (base, constant) == (QQbar(27 * sqrt(6)), QQbar(sqrt(3) / 2))
    result = analyze(1 / (1 - S * x - y), (sqrt(3), 1))
    assert result.points == [[QQbar(sqrt(3) / (1 + sqrt(3)) / S), QQbar(1 / (1 + sqrt(3)))]]


def test_a_biased_coin():
    law, p = limit_law(1 / (1 - x - S * x * y), x), AA(S / (1 + S))
    assert (law.mean[0], law.covariance[0, 0]) == (p, p * (1 - p))


def test_negative_coefficients_are_seen():
    assert late_negative_index(read_problem(1 / (1 - x - y + S * x * y))) is not None
    assert late_negative_index(read_problem(1 / (1 - x - y + x * y / S))) is None


def test_refusals():
    with pytest.raises(ValueError, match="rational coefficients"):
        analyze(1 / (1 - S * x - y), method="algebraic")
    with pytest.raises(SizeLimitError, match="algebraic degree of the coefficients"):
        analyze(1 / (1 - SR(2) ** QQ((1, 101)) * x - y))


def test_weighted_walks():
    F = 1 / (1 - z * (S * x + 1 / x))
    expected = [QQbar(binomial(2 * n, n) * S**n) for n in range(4)]
    assert diagonal_coefficients(F, {z: 2, x: 0}, 4) == expected
    assert [(a, d) for a, _, _, d in diagonal_asy(F, {z: 2, x: 0})] == [(QQbar(4 * S), 1)]
    assert limit_law(F.subs({z: z / (1 - z)}), z).mean[0] == AA((S - 1) / (2 + S))


def test_zeros_that_show_only_in_the_field():
    zero = S * sqrt(3) * x - sqrt(6) * x
    with pytest.raises(ValueError, match="divides by"):
        read_problem(1 / (1 - y + 1 / zero))
    assert read_problem(1 / (1 - y - zero)).source.factors[0][0].number_of_terms() == 2
    with pytest.raises(PoleAtOriginError):
        read_problem(1 / (x + S * y))
