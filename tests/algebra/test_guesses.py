"""The modules that only guess: they find what is there, and give up where nothing is."""

import pytest
from sage.all import QQ, ComplexBallField, RealField

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.iteration import newton_guess, secant_guess
from sage_acsv.algebra.numbers.recovery import algebraic_guess, polynomial_guess, rational_guess
from sage_acsv.algebra.numbers.roots import UNIVARIATE, are_one_root

BALLS = ComplexBallField(256)
u = UNIVARIATE.gen()


def test_newton_solves_a_system_and_stays_real():
    def system(point):
        a, b = point
        return [a * b - 6, a + b - 5], [[a * b, a * b], [a, b]]

    a, b = newton_guess(system, [BALLS(1), BALLS(10)], 100)
    assert a.is_real() and abs(a - 2) + abs(b - 3) < QQ(2) ** -190


def test_newton_halves_a_step_that_leaves_the_domain():
    def system(point):
        (z,) = point
        return ([z - 3], [[z]]) if z.real() < 4 else None

    (z,) = newton_guess(system, [BALLS(1)], 100)
    assert abs(z - 3) < QQ(2) ** -190
    assert newton_guess(system, [BALLS(5)], 100) is None


@pytest.mark.parametrize("must_descend", [True, False])
@pytest.mark.parametrize("slope", [lambda z: 2 * z**2, lambda z: 0 * z, lambda z: ~(0 * z)])
def test_newton_gives_up_without_a_real_root(slope, must_descend):
    def system(point):
        return [point[0] ** 2 + 1], [[slope(point[0])]]

    assert newton_guess(system, [BALLS(2)], 30, must_descend=must_descend) is None


def test_the_secant_method():
    assert abs(secant_guess(lambda z: z.tan().squash(), BALLS(3), 200) - BALLS.pi()) < QQ(2) ** -190
    assert secant_guess(lambda z: z - 100, BALLS(1), 200) is None


def test_numbers_are_recognised():
    assert rational_guess((BALLS(22) / 7).real()) == QQ((22, 7))
    assert rational_guess(BALLS(2).real() ** -200) == 0
    assert algebraic_guess(BALLS(QQ((-2, 5))).exppii()).equals(Number.unity(QQ((-1, 5))))
    assert algebraic_guess(BALLS.pi()) is None
    root = RealField(200)(2).sqrt()
    assert polynomial_guess(root, 2, lambda bits: max(bits) <= 2).monic() == u**2 - 2
    assert polynomial_guess(root, 2, lambda bits: max(bits) <= 1) is None


def test_roots_closer_than_the_first_balls_are_told_apart():
    polynomial = (u - 1) ** 2 - QQ(2) / 10**200
    low, high = Number.zeros(polynomial, real=True)
    assert not are_one_root(polynomial, low.ball, high.ball)
    assert are_one_root(polynomial, (-low + 2).ball, high.ball)
