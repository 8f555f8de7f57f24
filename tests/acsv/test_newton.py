"""Newton's method against closed forms, the series, and elimination."""

import pickle
import random
from math import comb, factorial, log, prod

import pytest
from sage.all import QQ, SR, ComplexBallField, QQbar

from sage_acsv import (
    ACSVException,
    UnprovedMinimalityError,
    analyze,
    critical_points,
    diagonal_asy,
    diagonal_coefficients,
)
from sage_acsv.algebra.functions.sums_of_products import leaf_of, sum_of
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.routes.acsv.newton import optimum
from sage_acsv.routes.acsv.newton.descent import Guess
from sage_acsv.routes.acsv.positivity import constraints_of

BALLS = ComplexBallField(200)
x, y, z = SR.var("x, y, z")


def variables(count):
    return [SR.var(f"x{i:02}") for i in range(count)]


def rook(count, sign=1):
    return 1 / (1 - sum(v / (1 - sign * v) for v in variables(count)))


def assert_same(ours, theirs):
    assert [term[1:3] for term in ours] == [term[1:3] for term in theirs]
    for left, right in zip(ours, theirs):
        for place in (0, 3):
            assert abs(BALLS(left[place]) / BALLS(right[place]) - 1) < QQ(10) ** -50


def assert_solvers_agree(F, r=None, orders=1):
    ours = diagonal_asy(F, r, solver="newton", expansion_precision=orders)
    options = {"solver": "singular", "method": "acsv", "expansion_precision": orders}
    assert_same(ours, diagonal_asy(F, r, **options))


@pytest.mark.parametrize("d", [4, 12, 24])
def test_rook_paths_are_exact_in_many_variables(d):
    # The saddle at x = 1/(d+1) gives (d+1)^(dn-1) d^((d+2)/2) (d+2)^((1-d)/2) (2 pi n)^((1-d)/2).
    ((base, power, _, constant),) = diagonal_asy(rook(d))
    assert base.parent() is QQbar
    assert str(base) == str((d + 1) ** d)
    assert power == SR.var("n") ** (QQ(1 - d) / 2)
    assert constant**2 == QQ(d) ** (d + 2) / (d + 1) ** 2 / QQ(2 * d + 4) ** (d - 1)


def test_words_without_equal_neighbours_need_no_expansion():
    # By symmetry the point has d x/(1 + x) = 1.
    d = 20
    ((base, _, _, _),) = diagonal_asy(rook(d, -1))
    assert str(base) == str((d - 1) ** d)
    assert_solvers_agree(rook(3, -1), orders=2)
    assert_solvers_agree(rook(4, -1), [2, 2, 2, 3])


def random_factor(rng, names):
    monomials = [*names, *(rng.choice(names) * rng.choice(names) for _ in range(2))]
    return 1 - sum(QQ((rng.randint(1, 9), rng.randint(1, 9))) * m for m in monomials)


@pytest.mark.parametrize("seed", range(24))
def test_the_solvers_agree_on_random_functions(seed):
    rng = random.Random(seed)
    names = [x, y, z][: 1 + seed % 3]
    F = rng.randint(1, 5) + rng.randint(-3, 3) * rng.choice(names)
    for _ in range(rng.randint(1, 2 if names[2:] else 3)):
        F /= random_factor(rng, names) ** rng.randint(1, 2)
    assert_solvers_agree(F, [rng.randint(1, 4) for _ in names], rng.randint(1, 2))


@pytest.mark.parametrize(
    ("F", "r", "orders"),
    [
        (1 / ((3 - 2 * x - y) ** 2 * (3 - x - 2 * y)), None, 2),
        ((1 + x) / (1 - x**2 - y**3 - x**2 * y**3), [2, 1], 1),
        (1 / ((1 - x**2 - y**2) * (5 - x - y)), None, 2),
        (1 / ((1 - x**3 - y - x**3 * y) * (7 - x + y)), None, 1),
        (1 / (1 - z * (x + 1 / x + y + 1 / y) * x * y), None, 1),
        ((1 - x / y) / (1 - x - y - x * y), None, 2),
        (rook(3), [1, 2, 3], 1),
        (rook(2) ** 2 / (3 + SR.var("x00")), [1, 2], 3),
        ((1 - x / y) / (1 - x / (1 - x) - y / (1 - y)), None, 2),
        (1 / (1 - x**2 / (1 - x**2) - y / (1 - y) ** 2) / (2 - x), None, 2),
        (1 / (2 - 1 / (1 - x - x * y) - y), [2, 1], 1),
        (1 / ((1 - x / (1 - x) - 5 * y) * (1 - 5 * x - y / (1 - y))), None, 1),
        ((1 - x) / (1 - 2 * x + x**5), None, 1),
        (1 / (2 - 2 * x - 2 * y + x * y), [2, 1], 2),
        ((1 - x) / (1 - x - y * (x - x**4)), [2, 1], 2),
        (1 / (1 - y * x * (1 - x**3) / (1 - x)), [3, 2], 2),
        (1 / (1 - x - y * ((x**6 - 1) / (x**2 - 1)) ** 2), [2, 1], 1),
        (1 / (1 - x**2 * (1 - x**4) / (1 - x**2)), None, 1),
        (1 / ((1 - x - x**9) * (1 + x + x**2) * (1 - x + x**2) ** 2), None, 1),
        (1 / ((1 - x - y) * (1 - 3 * x * y + 9 * x**2 * y**2)), None, 2),
    ],
)
def test_the_solvers_agree_on_periods_crossings_and_quotients(F, r, orders):
    assert_solvers_agree(F, r, orders)


@pytest.mark.parametrize(
    "F",
    [
        1 / (1 - x - y + x * y / 2 + x**2 * y**2 - x**3),
        1 / ((1 - x - y) * (1 - 2 * x)),
        1 / ((1 - x - y) * (1 + 3 * x + x * y - y**2)),
        1 / ((1 - x / (1 - x) - y) * (1 + 5 * x)),
        1 / ((1 - x - y) * (1 + 2 * x + 4 * x**2)),  # zeros on the torus
        1 / ((1 - x - y) * (1 + 2 * x + 5 * x**2)),
        1 / (1 - x - y * (1 - x**3) / (1 + x)),
        1 / (1 - x - y * (1 - 2 * x**3) / (1 - x)),
        1 / (1 - z - y * (1 - x**3) / (1 - x**2)),
        1 / (1 - z - y * (1 - x**3) ** 2 / (1 - x)),
        1 / (1 - x - y + 2 * x * y),
        1 / (1 - x / (1 + 3 * x) - y / (1 + 3 * y) - z / (1 + 3 * z) - x * y * z),
    ],
)
def test_it_refuses_what_it_cannot_prove(F):
    with pytest.raises(UnprovedMinimalityError, match='solver="newton" gives no proof'):
        diagonal_asy(F, solver="newton")


def test_tangent_factors_are_not_hidden_by_their_symmetry(monkeypatch):
    # Both normals are (1, 1) at x = y = 1 - 1/sqrt(2). Rounding could let this guess through.
    guess = Guess([log(1 - 0.5**0.5)] * 2, {0: 0.85, 1: 0.85})
    monkeypatch.setattr(optimum, "descend", lambda *_: guess)
    factors = []
    for a, b in (((1, 0), (0, 1)), ((0, 1), (1, 0))):
        below = leaf_of({(0, 0): 1, a: -1}, 2)
        factors.append(sum_of([(1, (0, 0), ()), (-1, a, [(below, -1)]), (-2, b, ())], 2))
    constraints = constraints_of(factors, 2)
    with pytest.raises(optimum.Declined, match="transversally"):
        optimum.find_optimum(constraints, factors, [QQ(1)] * 2, (1, 1), lambda *_: True)


def test_it_lists_no_critical_points():
    with pytest.raises(ValueError, match="solver must be"):
        critical_points(1 / (1 - x - y), solver="newton")


def test_a_failed_attempt_leaves_no_trace():
    result = analyze(1 / ((1 - x**8 - y**8 - x - y) * (1 + 2 * x + 2 * x**2)), [1, 2], timeout=60)
    assert "Krawczyk" not in str(result.proof())


def test_a_near_miss_is_not_taken_for_an_exact_point():
    ((base, _, _, _),) = diagonal_asy(1 / (1 - x - y - x**300 * y))
    assert 0 < (ComplexBallField(500)(base) - 4).real() < QQ(10) ** -85
    assert "^n" in str(diagonal_asy(1 / (1 - x - y - x**300 * y), as_symbolic=True))


@pytest.mark.parametrize(
    "F",
    [
        (1 - x) / (1 - 2 * x + x**5001),
        1 / (1 - x * (1 - x**5000) / (1 - x)),
        1 / (1 - (x - x**5001) / (1 - x)),
    ],
)
def test_bounded_parts_need_no_factoring(F):
    # Compositions into parts up to 5000 are all but a tiny share of the 2^(n-1).
    result = analyze(F)
    ((base, _, _, constant),) = result.tuples()
    assert "Krawczyk" in str(result.proof())
    assert abs(BALLS(base) - 2) + abs(2 * BALLS(constant) - 1) < QQ(10) ** -50
    assert (ComplexBallField(6000)(base) - 2).real() < 0


def test_a_short_function_that_cancels_is_left_to_the_reductions():
    names = variables(4)
    runs = 1 - sum(v * (1 - v**3) / (1 - v) for v in names)
    assert diagonal_asy((names[0] - names[1]) / runs, [1, 1, 2, 3]) == []
    result = analyze((1 - sum(v + v**2 + v**3 for v in names)) / runs / (1 - sum(names)))
    assert result.tuples()[0][0] == 4**4
    assert "Krawczyk" not in str(result.proof())


def test_zeros_alone_do_not_confirm_a_formula():
    assert analyze(1 / (1 - x / (1 - y**500))).check(count=40).agrees is None
    assert analyze(1 / (1 - x**50)).check(count=40).agrees is None


def test_a_small_factor_of_mixed_signs_needs_no_factoring():
    ((base, _, _, constant),) = diagonal_asy(1 / ((1 - x - x**3000) * (1 + x + x**2)))
    w = ~BALLS(base)
    assert abs(BALLS(constant) * (w + 3000 * w**3000) * (1 + w + w**2) - 1) < QQ(10) ** -50


def test_a_sparse_polynomial_of_high_degree_is_not_factored():
    F = 1 / (1 - x - x**10000)
    ((base, _, _, constant),) = diagonal_asy(F)
    assert base.parent() is QQbar
    w = ~BALLS(base)
    assert abs(1 - w - w**10000) < QQ(10) ** -50
    assert abs(BALLS(constant) * (w + 10000 * w**10000) - 1) < QQ(10) ** -50


def test_numbers_of_high_degree_become_exact_on_demand():
    ((base, _, _, _),) = diagonal_asy(1 / (1 - x - x**13), solver="newton")
    assert pickle.loads(pickle.dumps(base)).minpoly()(x) == x**13 - x**12 - 1
    F = 1 / (1 - x - y - x**7 - y**2)
    ours, theirs = (analyze(F, solver=s).points[0][0] for s in ("newton", "singular"))
    assert theirs.minpoly().degree() > 12
    assert ours.minpoly() == theirs.minpoly()


def test_such_numbers_work_like_any_in_qqbar():
    F = 1 / (1 - x - x**13)
    ((base, _, _, constant),) = diagonal_asy(F, solver="newton")
    assert len({base, constant, base + QQbar(2).sqrt(), base * constant}) == 4
    assert 1 < base < 2
    assert base**13 == base**12 + 1
    formula = diagonal_asy(F, as_symbolic=True, solver="newton")
    exact = diagonal_coefficients(F, count=2001)[2000]
    assert abs(formula.subs(n=2000).n(100) / exact - 1) < 1e-9


def test_a_formula_that_takes_hold_late_is_not_accused():
    assert analyze(1 / (1 - x - x**300)).check().agrees is not False


def test_roots_of_such_numbers_become_exact():
    positive, negative = (t[0] for t in diagonal_asy(1 / (1 - x**2 - x**26), solver="newton"))
    assert (positive**2).minpoly()(x) == x**13 - x**12 - 1
    assert negative.minpoly()(x) == x**26 - x**24 - 1


def test_large_functions_with_few_critical_points_stay_in_qqbar():
    names, s = variables(10), x + y + z
    mixed = sum(v / (1 - v) for v in names[:5]) + sum(names[5:])
    for F, r in ((1 / (1 - s - s**13), [1, 2, 3]), (1 / (1 - mixed), range(1, 11))):
        assert diagonal_asy(F, r)[0][0].parent() is QQbar


def test_a_thousand_critical_points_are_within_reach():
    rng = random.Random(1)
    monomials = ((1 + x + y + z) ** 10 - 1).polynomial(QQ).monomials()
    F = 1 / (1 - sum(rng.randint(1, 2) * m for m in monomials))
    assert diagonal_asy(F)[0][0].parent() is QQbar


def test_quotients_that_add_few_critical_points_stay_in_qqbar():
    names = variables(9)
    in_one_summand = x + x**14 + y / prod(1 - v for v in names)
    in_one_variable = sum(v / (1 - i * x - x**2) for i, v in enumerate(names)) + x + y
    exact = sum(v * (1 - v**2) / (1 - v) for v in names) + x + y
    for P in (in_one_summand, in_one_variable, exact):
        assert diagonal_asy(1 / (1 - P), [*range(30, 40), 1])[0][0].parent() is QQbar


def test_numbers_out_of_reach_are_certified():
    names, rng = variables(11), random.Random(1)
    pairs = [a * b for i, a in enumerate(names) for b in names[i:]]
    F = 1 / (1 - sum(rng.randint(1, 9) * m for m in names + pairs))
    result = pickle.loads(pickle.dumps(analyze(F)))
    assert isinstance(result.terms[0][0], CertifiedNumber)
    point = dict(zip(names, map(BALLS, result.points[0])))
    H = (1 / F).polynomial(QQ)
    values = [point[SR(v)] for v in H.parent().gens()]
    slopes = [(v * H.derivative(v))(*values) for v in H.parent().gens()]
    assert abs(H(*values)) < QQ(10) ** -50
    assert all(abs(slope / slopes[0] - 1) < QQ(10) ** -50 for slope in slopes)
    assert "O(" in str(result)


def test_an_unexpanded_function_has_all_views():
    result = pickle.loads(pickle.dumps(analyze(rook(12), timeout=60)))
    assert result.points == [[QQ(1) / 13] * 12]
    assert "23298085122481^n" in str(result.proof())
    assert diagonal_coefficients(rook(4), count=2)[1] == factorial(4)
    assert "as claimed" in str(analyze(rook(4)).check(count=12))


def test_zero_entries_set_variables_to_zero_as_typed():
    names = variables(20)
    F = (2 + names[0]) * rook(20) / (3 - names[19])
    terms, points = diagonal_asy(F, [0] * 16 + [1, 0, 2, 0], return_points=True)
    small = QQ(2) / 3 / (1 - x / (1 - x) - y / (1 - y))
    expected, ((a, b),) = diagonal_asy(small, [1, 2], return_points=True)
    assert_same(terms, expected)
    assert points == [[0] * 16 + [a, 0, b, 0]]
    assert diagonal_asy(rook(4) * (names[0] + names[1]), [0, 0, 1, 1]) == []


def test_a_cancelled_factor_is_no_pole():
    a, b, c, d = variables(4)
    H = 1 - a / (1 - a) - b - c - d
    F = ((1 - a) * (1 - b - c - d) - a).expand() / H / (1 - (a + b + c + d) / 2)
    assert_same(diagonal_asy(F), diagonal_asy((1 - a) / (1 - (a + b + c + d) / 2)))
    with pytest.raises(ACSVException):
        diagonal_asy(1 / (a / (1 - a) + b + c + d))


def test_a_long_period_is_no_reason_to_factor():
    # This is u/(1 - u - u^100) at u = x^100, shifted by 7.
    result = analyze(x**107 / (1 - x**100 - x**10000))
    exact = diagonal_coefficients(x / (1 - x - x**100), count=20001)[20000]
    assert len(result.terms) == 100
    assert abs(result(2000007) / exact - 1) < 1e-9
    assert result(2000008) == 0
    mixed = analyze((x**107 + 2 * x**108) / (1 - x**100 - x**10000))
    assert abs(mixed(2000008) / exact - 2) < 1e-9


def test_a_numerator_does_not_add_to_the_degree():
    ((base, _, _, constant),) = diagonal_asy(x**3 / (1 - x - x**10000))
    w = ~BALLS(base)
    assert abs(BALLS(constant) * (w + 10000 * w**10000) / w**3 - 1) < QQ(10) ** -50


def test_a_period_hides_no_closed_form():
    # The Fibonacci number F(k + 1) stands at x^(20 k).
    result = analyze((1 + x) / (1 - x**20 - x**40))
    assert "5 + sqrt(5)" in str(result)
    assert result(200).round() == 89
    assert "5 + sqrt(5)" in str(analyze(1 / (1 - x**200 - x**400)))


def test_periods_in_many_variables_need_one_point():
    names = variables(7)
    F = 1 / (1 - sum(v**2 / (1 - v**2) for v in names))
    assert_same(diagonal_asy(F, [2] * 7), diagonal_asy(rook(7)))
    assert diagonal_asy(names[0] * F) == []


@pytest.mark.parametrize(
    ("above", "r", "orders"),
    [
        (x * y**2, [1, 2], 2),
        (y / x, [QQ(1) / 2, QQ(2) / 3], 2),
        (x * (1 - x**2 / y**3), [3, 3], 1),
        (1 + x, [1, 1], 1),
    ],
)
def test_shifted_periodic_functions_agree(above, r, orders):
    assert_solvers_agree(above / (1 - x**2 / (1 - x**2) - y**3), r, orders)


def test_a_sum_of_large_functions_is_not_multiplied_out():
    assert_same(diagonal_asy(1 + rook(12)), diagonal_asy(rook(12)))
    F = 1 / (1 - x - x**10000)
    assert_same(diagonal_asy(F + 1 / (1 - x)), diagonal_asy(F))
    F = x * (1 / x + 1 / (1 - x - x**41) ** 2 - 3 / (1 - x - x**41) + 1 / (2 - x)) ** 2
    exact = diagonal_coefficients(F, count=3001)[3000]
    assert abs(analyze(F, expansion_precision=4)(3000) / exact - 1) < 1e-9


@pytest.mark.parametrize("sign", [1, -1])
def test_a_long_product_is_not_multiplied_out(sign):
    # 1/(2 - U) is the sum of the U^k / 2^(k + 1), and U^k has the coefficients of (1 + s z)^(s k).
    d, index = 24, 60
    U = prod(1 + sign * v for v in variables(d))
    result = analyze(1 / (2 - U) if sign > 0 else U / (2 * U - 1))
    tops = ((k, k if sign > 0 else k + index - 1) for k in range(1, 60 * index))
    exact = sum(BALLS(comb(top, index)) ** d / BALLS(2) ** (k + 1) for k, top in tops)
    assert abs(BALLS(result(index)) / exact - 1) < QQ(1) / 20


def test_a_long_numerator_is_not_multiplied_out():
    # At the point 1/d, the numerator multiplies the leading term of the multinomial coefficients.
    d, zs = 24, variables(24)
    ((base, _, _, constant),) = diagonal_asy(prod(1 + v for v in zs) / (1 - sum(zs)))
    assert base == d**d and constant**2 == QQ((d + 1, d)) ** (2 * d) * d / 2 ** (d - 1)


@pytest.mark.parametrize("r", [None, [1, 2, 1, 3]])
def test_the_solvers_agree_on_products(r, monkeypatch):
    monkeypatch.setattr("sage_acsv.reading.large_fractions._MANY_TERMS", 0)
    U = prod(1 - v for v in variables(3)) * (1 - x / 2)
    assert_solvers_agree(1 / (3 * U - 1), r)
    assert_solvers_agree(1 / (2 - prod(1 + v for v in variables(4))), r)
