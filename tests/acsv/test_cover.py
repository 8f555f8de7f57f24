"""The cover of a torus in floating point, against one in ball arithmetic."""

import random
from itertools import product
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from sage.all import AA, QQ, RBF, SR, ComplexBallField, RealBallField, sqrt

from sage_acsv import analyze
from sage_acsv.algebra.numbers.convert import real_field
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import as_floats, nearest_integer
from sage_acsv.routes.acsv.geometry.minimality import torus_cover
from sage_acsv.routes.acsv.geometry.minimality.torus import TURN, Budget, OnTorus

x, y = SR.var("x y")
BALLS = ComplexBallField(1024)
ROOT = real_field(AA(2).sqrt()).gen()


def arb_clears(weights, centre, half, depth=9):
    """Whether halving a box, given in turns, shows with balls alone that it holds no zero."""
    angle = 2 * BALLS.pi().real()
    terms = [
        (e, a * BALLS(2 * sum(map(lambda i, t: i * t, e, centre))).exppii()) for e, a in weights
    ]
    value = sum(term for _, term in terms)
    along = value.squash().conjugate() / abs(value.squash()) if not value.contains_zero() else 1
    slopes = (sum(term * e[i] for e, term in terms) * along * angle * half for i in (0, 1))
    bend = sum(abs(a) * (sum(map(abs, e)) * angle * half) ** 2 / 2 for e, a in weights)
    if (value * along).real() > sum(abs(slope.imag()) for slope in slopes) + bend:
        return True
    corners = product(*((c - half / 2, c + half / 2) for c in centre))
    return depth > 0 and all(arb_clears(weights, c, half / 2, depth - 1) for c in corners)


def random_function(seed):
    """A function on the unit torus, one of whose coefficients cancels over hundreds of bits."""
    rng = random.Random(f"cover {seed}")
    laurent = {(rng.randint(0, 2), rng.randint(0, 2)): QQ(rng.randint(-9, 9)) for _ in range(5)}
    laurent = {e: ROOT.parent()(c) for e, c in laurent.items() if c and any(e)}
    laurent[1, 0] = laurent[0, 1] = ROOT.parent()(rng.choice([-3, 2]))
    laurent[0, 0] = sum(map(abs, laurent.values())) * rng.randint(5, 11) / 10
    laurent[rng.choice(sorted(laurent))] += (ROOT - 1) ** rng.randint(90, 200)
    weights = [(e, c[0] + c[1] * BALLS(2).sqrt().real()) for e, c in laurent.items()]
    return OnTorus(laurent, [Number.of(1)] * 2), weights


def test_the_float_cover_agrees_with_one_in_balls():
    verdicts = set()
    for seed in range(24):
        function, weights = random_function(seed)
        is_covered = torus_cover.cover([function], Budget(10**6)) is not None
        assert is_covered == arb_clears(weights, (QQ(0), QQ(0)), QQ(1) / 2), seed
        verdicts.add(is_covered)
    assert verdicts == {True, False}


def test_a_box_that_floats_clear_is_clear():
    rng, cleared = random.Random("boxes"), 0
    for seed in range(24):
        function, weights = random_function(seed)
        half = TURN >> rng.randint(4, 6)
        centres = np.array([[rng.randrange(TURN) for _ in "xy"] for _ in range(12)])
        is_clear = torus_cover._TaylorModel(function).clears(
            centres, np.full(2, half * torus_cover._RADIAN)
        )
        for centre in centres[is_clear]:
            assert arb_clears(weights, [QQ(int(c)) / TURN for c in centre], QQ(half) / TURN), seed
            cleared += 1
    assert cleared > 100


def test_the_radius_of_a_weight_counts():
    def is_covered(constant):
        weights = [constant, RBF(-1), RBF(-1)]
        function = SimpleNamespace(exponents=[(0, 0), (1, 0), (0, 1)], weights=lambda _: weights)
        return torus_cover.cover([function], Budget(10**6)) is not None

    # The second ball holds 2, and 2 - x - y vanishes on the torus.
    assert is_covered(RBF(2.125)) and not is_covered(RBF(2.125, 0.125))


@pytest.mark.parametrize("power", [96, 98, 100, 400])
def test_a_coefficient_that_cancels_does_not_hide_a_zero(power):
    weight = QQ(2041) / 1000 - (sqrt(2) - 1) ** power
    G = 1 + x / 2 - y / 2 + weight * x * y + (x**2 + y**2) / 50
    ((base, _, _, _),) = analyze(1 / ((1 - x - y) * G)).tuples()
    # G has a critical point with y = -x and a x^2 = x + 1, just inside the torus of (1/2, 1/2).
    a = weight.n(2000) - QQ(1) / 25
    point = (1 - sqrt(1 + 4 * a)) / (2 * a)
    assert abs(base.n(2000) + 1 / point**2) < QQ(2) ** -1000


def test_floats_carry_the_radius_and_the_rounding():
    fine = RealBallField(300)
    for ball in (fine(1) / 3, fine(5, 0.25), fine(10) ** -400, BALLS(1, 3) / 7, fine(2) ** 900 / 3):
        (value,), error = as_floats([ball])
        assert abs(BALLS(ball) - BALLS(value.real, value.imag)) <= QQ(error.as_integer_ratio())
    for ball in (~RBF(0), RBF(10) ** 400, RBF(1, 0.5) * RBF(10) ** 400 - RBF(10) ** 400):
        assert as_floats([RBF(1), ball]).error == float("inf")


def test_a_wide_ball_has_no_nearest_integer():
    balls = [RBF(-2.2, 0.2), RBF(-2.2, 0.4), RBF(0.5), ~RBF(0)]
    assert list(map(nearest_integer, balls)) == [-2, None, None, None]


def test_midpoints_are_taken_in_one_module():
    sources = Path(torus_cover.__file__).parents[4].rglob("*.py")
    taking = {path.name for path in sources if ".mid()" in path.read_text(encoding="utf-8")}
    assert taking == {"rounding.py", "packing.py"}
