"""The public function ``kronecker``."""

import random

import pytest
from sage.all import QQ, SR, ZZ, PolynomialRing, QQbar, pari, set_random_seed, sin, sqrt, vector

from sage_acsv import InfiniteSolutionsError, NonSeparatingFormError, kronecker
from sage_acsv.algebra.solving import msolve

x, y, z, t, lambda_ = SR.var("x, y, z, t, lambda_")
u = PolynomialRing(QQ, "u_").gen()

needs_msolve = pytest.mark.skipif(msolve.executable() is None, reason="msolve is not installed")
each_solver = pytest.mark.parametrize(
    "solver", [None, "singular", pytest.param("msolve", marks=needs_msolve)]
)


def points(representation, field=QQ):
    P, Q = representation
    roots = P.roots(field, multiplicities=False)
    assert len(roots) == P.degree()
    assert all(c in ZZ for f in [P, *Q] for c in f)
    return sorted(tuple(q(root) / P.derivative()(root) for q in Q) for root in roots)


@each_solver
def test_example_of_the_paper(solver):
    system = [
        x * y * z - x * z + x - lambda_,
        x * y * z - y * z + y - lambda_,
        x * y * z - x * z - y * z + z - lambda_,
        x * y * z - x * z - y * z + x + y + z - 1,
        x * y * z * t**3 - x * z * t**2 - y * z * t**2 + x * t + y * t + z * t - 1,
    ]
    P, Q = kronecker(system, [x, y, z, t, lambda_], x + t, solver=solver)
    assert str(P.parent().gen()) == "u_"
    assert [f.list()[::-1] for f in [P, *Q]] == [
        [1, -18, 146, -692, 2067, -3922, 4553, -2925, 790],
        [10, -153, 1046, -4081, 9589, -13270, 9844, -2985],
        [10, -154, 1061, -4180, 9954, -14044, 10714, -3380],
        [-1, 11, -56, 157, -182, -140, 527, -335],
        [8, -139, 1030, -4187, 10021, -14048, 10631, -3335],
        [-12, 181, -1231, 4801, -11275, 15548, -11452, 3440],
    ]


@each_solver
@pytest.mark.parametrize(
    "system, expected",
    [
        ([x**2 - 1, y**2 - 1], [(-1, -1), (-1, 1), (1, -1), (1, 1)]),
        ([x**2, x * y, y**2], [(0, 0)]),
        ([(x - 1) ** 2 * (x + 2) ** 3, (y - x) ** 3], [(-2, -2), (1, 1)]),
        ([x**2 * (x - 1), y**3 * (y - 2) ** 2], [(0, 0), (0, 2), (1, 0), (1, 2)]),
        ([2 * x == 1, 3 * y == x, 0], [(QQ((1, 2)), QQ((1, 6)))]),
        ([x * y - 2, x + y - 3, x**2 - 1], [(1, 2)]),
        ([x - 0.5, y**2 - x**2], [(QQ((1, 2)), QQ((-1, 2))), (QQ((1, 2)), QQ((1, 2)))]),
        ([x * y - 1, x], []),
        ([x + y, x + y - 1], []),
        ([x, y, x + y - 1], []),
        ([x * y, 3], []),
    ],
)
def test_known_solutions(system, expected, solver):
    assert points(kronecker(system, [x, y], solver=solver)) == expected


def test_one_variable():
    assert points(kronecker([(x**2 - 2) ** 2 * (x - 1), x**4 - 4], [x]), QQbar) == [
        (-QQbar(2).sqrt(),),
        (QQbar(2).sqrt(),),
    ]
    # u = 3x is +-3, and x = u/3 = 6/(2u).
    assert kronecker([x**2 - 1], [x], 3 * x) == (u**2 - 9, [6])


def test_coefficients_are_scaled_together():
    assert kronecker([x - 1, 3 * y - 1], [x, y], x) == (3 * u - 3, [3, 1])


def test_polynomials_and_awkward_names():
    a, b = PolynomialRing(QQ, "u_, z0", order="lex").gens()
    assert points(kronecker(vector([a**2 - 4, b - a - 1]), (b, a), a)) == [(-1, -2), (3, 2)]


@each_solver
@pytest.mark.parametrize("system", [[x * y - 1], [x * y, x * (x - 1)], [x + y, 2 * x + 2 * y], []])
def test_infinitely_many_solutions(system, solver):
    with pytest.raises(InfiniteSolutionsError):
        kronecker(system, [x, y], solver=solver)


@each_solver
@pytest.mark.parametrize(
    "system, form",
    [
        ([x**2 - 1, y**2 - 1], x + y),
        # The mean of the solutions with x = 1 is itself a solution.
        ([x - 1, y**3 - y], x),
        # And so is the mean of their squares.
        ([x - 1, y**4 - y], x),
        ([x**5 - x, y**4 - 1], x),
    ],
)
def test_form_that_does_not_separate(system, form, solver):
    with pytest.raises(NonSeparatingFormError):
        kronecker(system, [x, y], form, solver=solver)


@each_solver
def test_form_need_not_separate_within_a_multiple_solution(solver):
    assert kronecker([x**2 - 1, (y - 3) ** 2], [x, y], x, solver=solver) == (u**2 - 1, [2, 6 * u])


@pytest.mark.parametrize(
    "arguments, error, message",
    [
        (([sin(x)], [x]), (TypeError, ValueError), "sin"),
        (([1 / x - 1], [x]), ValueError, "not a polynomial"),
        (([x - sqrt(2)], [x]), (TypeError, ValueError), "sqrt"),
        (([x - z], [x]), ValueError, "z"),
        (([x > 1], [x]), ValueError, "not an equation"),
        (([u == 1], [u]), TypeError, "f - g"),
        ((["x - 1"], [x]), TypeError, "string"),
        (("x - 1", [x]), TypeError, "must be a list"),
        ((u - 1, [u]), TypeError, "must be a list"),
        (([x - 1], x), TypeError, "must be a list"),
        (([x - 1], []), ValueError, "at least one"),
        (([x - 1], [x, x]), ValueError, "twice"),
        (([x - 1], [x + 1]), TypeError, "not a variable"),
        (([x - 1, y], [x, y], x * y), ValueError, "not linear"),
    ],
)
def test_bad_input(arguments, error, message):
    with pytest.raises(error, match=message):
        kronecker(*arguments)


def test_bad_solver():
    with pytest.raises(ValueError, match="magma"):
        kronecker([x - 1], [x], solver="magma")


@each_solver
def test_randomness_is_private(solver):
    system, results = [x**2 - 2, y**2 - 2, z**3 - x], []
    for seed in (1, 2):
        set_random_seed(seed)
        expected = ZZ.random_element(2**64)
        set_random_seed(seed)
        states = random.getstate(), pari.getrand()
        results.append(kronecker(system, [x, y, z], solver=solver))
        assert (random.getstate(), pari.getrand()) == states
        assert ZZ.random_element(2**64) == expected
    assert results[0] == results[1]


def test_result_comes_back_from_under_a_time_limit():
    assert kronecker([x**2 - 2, y - 1], [x, y], x, timeout=60) == (u**2 - 2, [4, 2 * u])
