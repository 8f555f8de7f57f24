"""Powers, logarithms and entire factors in several variables, against the series."""

import pickle
import random

import pytest
from sage.all import QQ, SR, ComplexField, binomial, cos, cosh, exp, log, sin, sqrt

from sage_acsv import analyze, diagonal_asy, diagonal_coefficients, errors, limit_law

x, y, z, n = SR.var("x, y, z, n")
FIELD = ComplexField(200)
THIRD = QQ((1, 3))


def values(terms, index):
    return [
        FIELD(a) ** index * FIELD(SR(b).subs({n: index})) * FIELD(c) * FIELD(d)
        for a, b, c, d in terms
    ]


def assert_follows_series(F, r, orders=4, last=48, tolerance=1e-5):
    """Several orders leave far less than a wrong first or second one would, on each class of n."""
    terms = diagonal_asy(F, r, expansion_precision=orders)
    series = diagonal_coefficients(F, r, last + 1)
    for index in range(last - 3, last + 1):
        parts = values(terms, index)
        assert abs(sum(parts) - FIELD(series[index])) < tolerance * max(map(abs, parts))


NARAYANA = (1 + x - x * y - sqrt((1 + x - x * y) ** 2 - 4 * x)) / 2
# Its argument reaches 210 degrees at x = i/sqrt(3), where the principal branch is the wrong one.
WINDING = ((10 + 10 * x) ** 7 + 1) / (10**7 + 1)
CASES = {
    "root": (1 / sqrt(1 - x - y), [1, 1]),
    "positive power": ((2 - x - y - x * y) ** (5 * THIRD), [1, 2]),
    "logarithm": (log(1 / (1 - x - y)), [2, 1]),
    "logarithms and a pole": (log(1 - x - y) ** 2 / (1 - x - y), [1, 1]),
    "logarithm and a root": (log(1 - x - 2 * y) * sqrt(3 - 3 * x - 6 * y), [1, 1]),
    "narayana": (NARAYANA, [2, 1]),
    "root in a denominator": (
        2 / (1 - x - x * y + sqrt((1 - x - x * y) ** 2 - 4 * x**2 * y)),
        [2, 1],
    ),
    "false pole of a conjugate": (1 / (1 - y * (1 - sqrt(1 - 4 * x)) / 2), [2, 1]),
    "entire": (exp(x + y) / (1 - x - y), [1, 1]),
    "nested entire": (cos(x * y + sin(x)) / sqrt(1 - x - y), [1, 1]),
    "entire that vanishes": (sin(x - y) / (1 - x - y) + (x - y) * sin(x) / (1 - x - y), [1, 1]),
    "entire off the lattice": (exp(x + 2 * y) / (1 - x**2 - y**2), [1, 1]),
    "period": ((1 + x * y + x) / (1 - x**2 - y**2) ** THIRD, [1, 1]),
    "complex points": (exp(x) * log(1 + x / 3) / (1 + x**2 + y) ** THIRD, [1, 1]),
    "past the cut": (WINDING**THIRD * log(WINDING) / sqrt(1 + x**2 + y), [1, 1]),
    "exponential of a logarithm": (exp(x + log(1 - x - y) / 3), [1, 1]),
    "repeated factor": (((1 - x - y) ** 2 * (3 - x)).expand() ** -THIRD, [1, 1]),
    "radical cancels a pole": (sqrt(1 - x - y) * (1 + x) / (1 - x - y + x - x**2 - x * y), [1, 1]),
    "lower summand": (sqrt(1 - 2 * x - y) + 1 / (1 - x - y) + cosh(x + y), [1, 1]),
    "summands cancel": ((1 + x) / sqrt(1 - x - y) - (1 + y) * exp(x - y) / sqrt(1 - x - y), [1, 1]),
    "zero entry": ((exp(y + x) - sqrt(1 - x - y - x * y)) * log(1 - 2 * x - y) / y**2, [1, 0]),
    "face": (exp(x + x * y) * sin(x) / x / sqrt(1 - x - x * y), [1, 1]),
    "one monomial": (exp(x * y) / sqrt(1 - x**2 * y**2), [1, 1]),
    "corner": (log(1 - x) / (sqrt(1 - y) * (1 - x) ** THIRD), [2, 1]),
    "poles split": (exp(x) * (1 / (1 - 5 * x - y) + 1 / (1 - x - 3 * y)), [1, 1]),
}
APART = (1 - 9 * x / 10 - y / 10), (1 - x / 10 - 9 * y / 10)
CASES |= {
    "crossing": (exp(y) * log(APART[0]) / sqrt(APART[1]), [1, 1]),
    "three lines": (1 / ((1 - x) * (1 - y) * sqrt(1 - x * y)), [1, 2]),
    "facet": (1 / (sqrt(1 - x) * (1 - x / 2 - y / 2) ** THIRD), [1, 1]),
    "logarithm on a facet": (log(1 - x) / (1 - x / 2 - y / 2), [1, 1]),
    "entire on a facet": (exp(x) / ((1 - x) * (1 - x / 2 - y / 2)), [1, 1]),
}


@pytest.mark.parametrize("name", CASES)
def test_expansion_follows_the_series(name):
    assert_follows_series(*CASES[name])


def test_three_variables():
    # The coefficient is gamma(3n + 1/3) / (gamma(1/3) n!^3).
    terms = diagonal_asy((1 - x - y - z) ** -THIRD, expansion_precision=3)
    exact = FIELD(3000 + THIRD).gamma() / FIELD(THIRD).gamma() / FIELD(1001).gamma() ** 3
    assert abs(sum(values(terms, 1000)) / exact - 1) < 1e-9


def rising(s, count):
    """The coefficient of x^count in (1 - x)^-s."""
    return FIELD(count + s).gamma() / FIELD(s).gamma() / FIELD(count + 1).gamma()


def choose(top, k):
    return FIELD(binomial(top, k))


@pytest.mark.parametrize(
    ("F", "variance", "exact"),
    [
        ((1 - x - x * y) ** -THIRD, 4, lambda m, k: rising(THIRD, m) * choose(m, k)),
        (log(1 / (1 - x - x * y)) + 1 / (1 - x), 4, lambda m, k: choose(m, k) / m),
        (
            exp(x) / (1 - x - x * y),
            4,
            lambda m, k: sum(choose(m - j, k) / FIELD(j + 1).gamma() for j in range(40)),
        ),
        (NARAYANA, 8, lambda m, k: choose(m - 1, k) * choose(m - 1, k - 1) / (m - 1)),
    ],
)
def test_limit_laws(F, variance, exact):
    law = pickle.loads(pickle.dumps(limit_law(F, x)))
    assert 2 * law.mean[0] == 1 and variance * law.covariance[0, 0] == 1
    for k in (4960, 5000, 5030):
        assert abs(FIELD(law.gaussian.subs(n=10**4, k_y=k)) / exact(10**4, k) - 1) < 0.04


def test_limit_law_with_a_logarithm():
    # The coefficient is H_n binomial(n, k); the law keeps the highest power of log n.
    law = pickle.loads(pickle.dumps(limit_law(-log(1 - x - x * y) / (1 - x - x * y), x)))
    expected = FIELD(10**4).log() * choose(10**4, 5000)
    assert abs(FIELD(law.gaussian.subs(n=10**4, k_y=5000)) / expected - 1) < 1e-3


def random_function(source):
    """A sum of two terms on one factor with signs, each with its own factor that is far away."""
    a, b, c = (source.choice([-2, -1, 1, 2]) for _ in range(3))
    power = source.choice([1, 2])
    near = 1 - a * x**power - b * y - abs(c) * a * b * x**power * y

    def term():
        exponent = QQ((source.choice([-5, -3, -2, -1, 1]), source.choice([1, 2, 3, 4])))
        logs = source.choice([0, 1, 2]) or int(exponent == 1)
        entire = source.choice([1, 1 + y, exp(x - y), cos(x + y), 2 + sin(x * y)])
        far = 1 + source.choice([-1, 1]) * x / 5 - y / 7
        return (
            entire * source.choice([1, far**THIRD, log(far)]) * near**exponent * log(near) ** logs
        )

    return term() + term(), source.choice([[1, 1], [2, 1], [1, 2]])


@pytest.mark.parametrize("seed", range(6))
def test_random_functions(seed):
    assert_follows_series(*random_function(random.Random(seed)), last=36, tolerance=1e-4)


def test_fractional_direction_keeps_the_users_logarithm():
    F, half = log(1 - x) * log(2 - x - y) / (2 - x - y) ** THIRD, QQ((1, 2))
    for r in ([1, 1], [1, 3]):  # on a facet, and at a smooth point
        whole = diagonal_asy(F, r, expansion_precision=2)
        halved = diagonal_asy(F, [half * entry for entry in r], expansion_precision=2)
        assert abs(sum(values(halved, 200)) / sum(values(whole, 100)) - 1) < 1e-40


def test_irrational_direction():
    ((_, power, pi_power, constant),) = diagonal_asy((1 - x - y) ** -THIRD, [sqrt(2), 1])
    i, j = 14142136, 10**7
    total = FIELD(sqrt(2) + 1)
    exact = rising(THIRD, i + j) * choose_large(i, j) * (FIELD(sqrt(2)) / total) ** i / total**j
    assert abs(values([(1, power, pi_power, constant)], j)[0] / exact - 1) < 1e-6


def choose_large(i, j):
    return FIELD(i + j + 1).gamma() / FIELD(i + 1).gamma() / FIELD(j + 1).gamma()


@pytest.mark.parametrize(
    ("F", "error"),
    [
        (log(1 - x - y), "O(4^n/n^(5/2))"),
        (log(1 - x - y) ** 2, "O(log(n)*4^n/n^(5/2))"),
        (log(1 - x - y) / (1 - x - y), "O(log(n)*4^n/n^(3/2))"),
        (log(1 - x - y) ** 3 + 1 / (1 - x - y), "O(log(n)^2*4^n/n^(3/2))"),
        (log(1 - x - y) ** 3 + 1 / (1 - x - y) ** 2, "O(4^n/sqrt(n))"),
    ],
)
def test_error_term_has_the_logarithms_of_the_next_order(F, error):
    assert repr(pickle.loads(pickle.dumps(analyze(F)))).endswith(error)


def test_zero_by_support():
    assert diagonal_asy(sqrt(1 - x) * exp(x) + y) == []
    assert diagonal_asy(x * exp(x * y) / sqrt(1 - x**2 - y**2)) == []


@pytest.mark.parametrize(
    ("F", "error"),
    [
        (exp(x + y), errors.OutOfScaleError),
        (exp(y) / (1 - x) + 1 / (1 - y), errors.OutOfScaleError),
        (exp(x + y) / (1 - x * y), errors.InfiniteSolutionsError),
        (exp(y) / (1 - x - x * y), errors.BoundaryDirectionError),
        (1 / sqrt((1 - x) * (1 - y) * (3 - x - y - z)), errors.BoundaryDirectionError),
        (exp(z) / ((1 - x) * (1 - y) * (3 - x - y - z)), errors.BoundaryDirectionError),
        (1 / sqrt((1 - x) * (1 - y) * (2 - x - y)), errors.TangentFactorsError),
        (sin(1 - x - y) / (1 - x - y), errors.VanishingExpansionError),
        ((2 * sqrt(1 - x - y) - 1) / (3 - 4 * x - 4 * y), errors.VanishingExpansionError),
        (1 / sqrt(1 - x - y - z + 4 * x * y * z), errors.VanishingExpansionError),
    ],
)
def test_refusals(F, error):
    with pytest.raises(error):
        diagonal_asy(F)


@pytest.mark.parametrize(
    ("F", "error"),
    [
        (1 / sqrt(1 - x - x * y**2), errors.PeriodicityError),
        (1 / sqrt(1 - x - x * y) + log(1 + 3 * x), errors.NoMinimalPointError),
        (sin(1 - y) / sqrt(1 - x - x * y) + sqrt(1 - x - x * y), errors.VanishingExpansionError),
    ],
)
def test_hypotheses_of_a_limit_law(F, error):
    with pytest.raises(error):
        limit_law(F, x)


def test_constants_from_many_fields_print():
    F, r = random_function(random.Random(0))
    result = analyze(F, r, expansion_precision=2)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


@pytest.mark.parametrize("shift", [0, 2])
def test_constants_on_an_axis_enter_the_symbolic_ring(shift):
    """At points off the real axis they are real or imaginary, which their graphs do not show."""
    F, r, index = x**shift * (1 + y**3) ** THIRD * log(1 + x**4) ** 2, [3, 2], 48 + 3 * shift
    result, count = analyze(F, r), (3 * index - shift) // 4
    exact = binomial(THIRD, 2 * index // 3) * (-1) ** count
    exact *= sum(QQ((1, k * (count - k))) for k in range(1, count))
    assert abs(sum(values(result.terms, index)) / FIELD(exact) - 1) < 0.05
    assert (
        abs(FIELD(result.symbolic()(n=index).n(100)) / sum(values(result.terms, index)) - 1) < 1e-12
    )


def test_limit_law_past_a_false_pole():
    # Sequences of trees, each marked by 3y: the pole is at T(x) = 1/3, which is x = 2/9.
    law = limit_law(1 / (1 - 3 * y * (1 - sqrt(1 - 4 * x)) / 2), x)
    assert 2 * law.mean[0] == 1


def test_a_point_of_several_summands_is_listed_once():
    half, quarters = QQ((1, 2)), QQ((3, 4))
    assert analyze(1 / (sqrt(1 - x) + sqrt(1 - y) - 1)).points == [[quarters, quarters]]
    assert analyze(log(1 - x - y) + exp(x) / sqrt(1 - x - y)).points == [[half, half]]
