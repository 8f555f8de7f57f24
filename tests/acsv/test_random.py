"""Seeded random functions, held against their series."""

import random

import pytest
from sage.all import QQ, ComplexField, QQbar, prod

from sage_acsv import ACSVException, diagonal_asy
from tests.oracle import assert_matches_series
from tests.signed_study import (
    FAILURES,
    PROVED,
    random_factor,
    random_terms,
    signed_function,
    trial,
    variables,
)

POSITIVE = (1, 1, 2, 3, QQ("1/2"))
SIGNED = (-2, -1, 1, 2, 3)
FIELD = ComplexField(200)
x, y = variables(2)


def smooth_case(rng, dimension):
    """Return the variables, 1 - P with P >= 0, and a direction inside the cone of P."""
    gens = variables(dimension)
    # A pure power of each variable makes that cone the whole orthant.
    powers = sum(rng.choice(POSITIVE) * v ** rng.choice((1, 1, 1, 2)) for v in gens)
    H = 1 - powers - random_terms(rng, gens, rng.randint(0, 2), 5 - dimension, POSITIVE)
    return gens, H, [rng.randint(1, 3 if dimension < 3 else 2) for _ in gens]


def numerator(rng, gens):
    return 1 + random_terms(rng, gens, rng.randint(0, 2), 2, SIGNED)


def proved(F, r, **keywords):
    return assert_matches_series(F, r, assume_combinatorial=False, **keywords)


def assert_same_terms(first, second, ratio=1):
    """The bases of ``second`` are those of ``first`` times ``ratio``, and all else is equal."""
    assert len(first) == len(second)
    for a, growth, pi_power, constant in first:
        assert any(
            str((growth, pi_power)) == str(other[1:3])
            and abs(FIELD(other[0]) / FIELD(a) / ratio - 1) < 1e-50
            and abs(FIELD(other[3]) / FIELD(constant) - 1) < 1e-50
            for other in second
        )


@pytest.mark.parametrize("seed", range(24))
def test_non_negative_denominators_are_always_proved(seed):
    rng = random.Random(f"smooth {seed}")
    gens, H, r = smooth_case(rng, 1 + seed % 3)
    proved(numerator(rng, gens) / H, r)


@pytest.mark.parametrize("seed", range(8))
def test_permuting_the_variables_changes_nothing(seed):
    rng = random.Random(f"permuted {seed}")
    gens, H, r = smooth_case(rng, 2 + seed % 2)
    F, order = numerator(rng, gens) / H, list(range(len(gens)))
    while order == sorted(order):
        rng.shuffle(order)
    permuted = F(*(gens[i] for i in order))
    direction = {gens[i]: entry for i, entry in zip(order, r)}
    assert_same_terms(proved(F, r), diagonal_asy(permuted, direction))


@pytest.mark.parametrize("seed", range(8))
def test_rescaling_the_variables_multiplies_the_bases(seed):
    rng = random.Random(f"rescaled {seed}")
    gens, H, r = smooth_case(rng, 2 + seed % 2)
    F = numerator(rng, gens) / H
    scales = [QQ(rng.choice((-5, -1, 2, 3))) / rng.choice((1, 7)) for _ in gens]
    rescaled = diagonal_asy(F(*(c * v for c, v in zip(scales, gens))), r)
    assert_same_terms(proved(F, r), rescaled, prod(c**e for c, e in zip(scales, r)))


@pytest.mark.parametrize("seed", range(9))
def test_higher_orders(seed):
    rng = random.Random(f"orders {seed}")
    gens, H, r = smooth_case(rng, 2 if seed < 8 else 3)
    precision = 2 + seed % 3 if len(gens) == 2 else 2
    proved(numerator(rng, gens) / H, r, expansion_precision=precision)


@pytest.mark.parametrize("seed", range(8))
def test_repeated_factors(seed):
    rng = random.Random(f"repeated {seed}")
    gens, H, r = smooth_case(rng, 2 if seed % 4 else 1)
    proved(numerator(rng, gens) / H ** rng.randint(2, 4), r, expansion_precision=1 + seed % 3)


@pytest.mark.parametrize("seed", range(8))
def test_numerators_that_vanish_at_the_point(seed):
    rng = random.Random(f"vanishing {seed}")
    _, H, r = smooth_case(rng, 2)
    # The critical equation vanishes at every critical point. Alone it would have the diagonal
    # zero; its square times anything positive lowers the power of n by exactly one.
    critical = r[1] * x * H.derivative(x) - r[0] * y * H.derivative(y)
    G = critical**2 * (1 + random_terms(rng, (x, y), 1, 2, POSITIVE))
    for _, growth, _, _ in proved(G / H, r, expansion_precision=1 + seed % 2):
        (n,) = growth.variables()
        assert growth.diff(n).subs({n: 1}) <= QQ("-3/2")


def product_case(seed):
    rng = random.Random(f"product {seed}")
    H = prod(random_factor(rng, (x, y), 3, 2, POSITIVE) for _ in range(rng.randint(2, 3)))
    return numerator(rng, (x, y)) / H, [rng.randint(1, 3), rng.randint(1, 3)]


def test_products_match_or_are_refused():
    answered = 0
    for seed in range(12):
        try:
            assert_matches_series(*product_case(seed))
        except ACSVException:
            continue
        answered += 1
    assert answered >= 10


def curve_through_one(rng, normal):
    """Return 1 - P with P >= 0, zero at (1, 1), where its gradient is a multiple of ``normal``."""
    a, b = normal
    weight = QQ(rng.choice((0, 1, 1))) / 2
    bend, slope_x, slope_y = rng.choice(((x * y, 1, 1), (x**2, 2, 0), (y**2, 0, 2)))
    P = (a - weight * slope_x) * x + (b - weight * slope_y) * y + weight * bend
    return 1 - P / P(1, 1)


# The normals (3, 1) and (1, 2) span the cone of the point (1, 1).
PLACES = {"inside": (1, 1), "on a facet": (1, 2), "on the other facet": (3, 1), "outside": (1, 4)}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("place", PLACES)
def test_two_curves_through_a_point(place, seed):
    rng = random.Random(f"crossing {place} {seed}")
    H = prod(curve_through_one(rng, v) ** rng.randint(1, 1 + seed) for v in ((3, 1), (1, 2)))
    G = 1 + random_terms(rng, (x, y), 2, 2, POSITIVE)
    ((base, *_), *_) = proved(G / H, PLACES[place], expansion_precision=1 + seed % 2)
    assert (base == QQbar(1)) == (place != "outside")


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("r", [(1, 1), (2, 1), (2, 3), (1, 3)], ids=str)
def test_three_curves_through_a_point(r, seed):
    rng = random.Random(f"triple {r} {seed}")
    normals = ((4, 1), (1, 1), (1, 3))
    H = prod(curve_through_one(rng, v) ** rng.randint(1, 1 + seed) for v in normals)
    ((base, *_), *_) = proved((1 + random_terms(rng, (x, y), 2, 2, POSITIVE)) / H, r)
    assert base == 1


def test_signed_functions_match_or_are_refused():
    outcomes = {seed: trial(*signed_function(seed)) for seed in range(24)}
    assert not {seed: outcome for seed, outcome in outcomes.items() if outcome.kind in FAILURES}
    assert sum(outcome.kind == PROVED for outcome in outcomes.values()) >= 18


@pytest.mark.parametrize("seed", range(8))
def test_the_assumed_route_agrees_on_combinatorial_functions(seed):
    rng = random.Random(f"assumed {seed}")
    # Sequences of runs: the series is non-negative, but clearing denominators brings both signs.
    first, second = (v * rng.choice(POSITIVE) for v in (x, y))
    runs = first / (1 - rng.choice(POSITIVE) * x) + second / (1 - rng.choice(POSITIVE) * y)
    F = 1 / (1 - runs - random_terms(rng, (x, y), rng.randint(0, 1), 2, POSITIVE))
    H, r = F.denominator(), [rng.randint(1, 3), rng.randint(1, 3)]
    assert {c.sign() for c in (H - H(0, 0)).coefficients()} == {-1, 1}
    assumed = assert_matches_series(F, r, assume_combinatorial=True)
    assert_same_terms(assumed, diagonal_asy(F, r, assume_combinatorial=False))
