"""Each claim about the signs of a series, held against its coefficients."""

import random
from collections import Counter
from itertools import product

import pytest
from sage.all import QQ, SR, PowerSeriesRing, exp, log, sqrt

from sage_acsv.algebra.functions.form import EXP, FRACTION, LOG, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.functions.sums_of_products import divisors_in, leaf_of, sum_of
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.examples import form_of
from sage_acsv.routes.acsv.positivity import constraints_of, tail_of

LENGTH, ORIGIN = 12, (0, 0)
SERIES = PowerSeriesRing(QQ, "u, v", default_prec=LENGTH)
MONOMIALS = [(1, 0), (0, 1), (1, 1), (2, 0), (0, 3)]
x = SR.var("x")


def series(form):
    """Expand by Sage's own arithmetic; None if a constant term would be irrational or infinite."""
    if form.kind == FRACTION:
        return SERIES(form.data[0].dict()).add_bigoh(LENGTH)
    args = list(map(series, form.args))
    if any(arg is None for arg in args):
        return None
    if form.kind in (SUM, PRODUCT):
        return (SERIES.sum if form.kind == SUM else SERIES.prod)(args).add_bigoh(LENGTH)
    start = args[0].constant_coefficient()
    if form.kind == POWER and form.data.is_integer():
        return (args[0] ** int(form.data)).add_bigoh(LENGTH) if start or form.data > 0 else None
    if start != (form.kind != EXP):
        return None
    weights = {
        EXP: lambda k: ~QQ(k).numerator().factorial(),
        LOG: lambda k: QQ(-1) ** (k + 1) / k if k else 0,
        POWER: lambda k: QQ.prod((form.data - j) / (j + 1) for j in range(k)),
    }[form.kind]
    total = SERIES.zero()
    for k in reversed(range(LENGTH)):
        total = (total * (args[0] - start) + weights(k)).add_bigoh(LENGTH)
    return total


def terms(expansion):
    return {tuple(e): c for e, c in expansion.dict().items() if c}


def random_leaf(rng, start):
    sign = rng.choice([1, -1])
    signs = [sign, sign, sign, sign, -sign]
    tail = {
        e: rng.choice(signs) * rng.randint(1, 2) for e in rng.sample(MONOMIALS, rng.randint(0, 2))
    }
    return leaf_of({ORIGIN: start, **tail}, 2)


def geometric_pair(rng):
    """A polynomial and a divisor ``c (1 - m)``, whose quotient may have one sign."""
    step, scale = rng.choice(MONOMIALS[:3]), rng.choice([1, -2])
    above = {tuple(k * a for a in step): rng.choice([2, 1, 0, -1]) for k in range(4)}
    return leaf_of(above, 2), leaf_of({ORIGIN: scale, step: -scale}, 2)


def random_form(rng, depth):
    def inner(start):
        if rng.random() < 0.7:
            return random_leaf(rng, start)
        monomial = leaf_of({rng.choice(MONOMIALS): rng.choice([1, -1])}, 2)
        tail = Form(PRODUCT, (monomial, random_form(rng, depth - 1)))
        return Form(SUM, (leaf_of({ORIGIN: start}, 2), tail))

    def power(base):
        return Form(POWER, (base,), QQ(rng.choice([-12, -6, -3, 2, 9, 12, 18])) / 6)

    kind = rng.randrange(9) if depth > 0 else 0
    if kind == 0:
        return random_leaf(rng, rng.randint(-1, 1))
    if kind <= 2:
        args = random_form(rng, depth - 1), random_form(rng, depth - 1)
        return Form(SUM if kind == 1 else PRODUCT, args)
    if kind == 3:
        return power(inner(rng.choice([1, 1, -1, 0])))
    if kind == 4:
        return Form(EXP, (inner(0),))
    if kind == 5:
        return Form(LOG, (rng.choice([inner(1), power(inner(1))]),))
    if kind == 6:
        above, below = geometric_pair(rng)
        return Form(PRODUCT, (power(above) if rng.random() < 0.3 else above, power(below)))
    f = random_leaf(rng, 0)
    if kind == 7:
        return Form(SUM, (Form(EXP, (f,)), random_leaf(rng, -1)))
    minus = Form(PRODUCT, (leaf_of({ORIGIN: -1}, 2), f))
    weights = (leaf_of({ORIGIN: rng.randint(-2, 2)}, 2) for _ in range(2))
    return Form(
        SUM, tuple(Form(PRODUCT, (c, Form(EXP, (g,)))) for c, g in zip(weights, (f, minus)))
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_tail_has_the_sign_and_the_terms_that_are_claimed(seed):
    rng, proved = random.Random(seed), Counter()
    for _ in range(150):
        form = random_form(rng, rng.randint(1, 3))
        if (expansion := series(form)) is None:
            continue
        for s, t in product([1, -1], repeat=2):
            if claim := tail_of(form, [Number.of(s), Number.of(t)]):
                signs = {e: c.sign() * s ** e[0] * t ** e[1] for e, c in terms(expansion).items()}
                signs.pop(ORIGIN, None)
                assert set(signs.values()) <= {claim.sign}
                assert all(e in signs for e in claim.support if sum(e) < LENGTH)
                proved[form.kind] += bool(signs)
    assert all(proved[kind] for kind in (SUM, PRODUCT, POWER, EXP, LOG))


def random_sum(rng, depth):
    """A rational function as it is typed, mostly with a constant term against its tail."""
    start = rng.choice([1, 1, 2, -1])
    found = [(start, ORIGIN, ())]
    for _ in range(rng.randint(1, 3)):
        value, e = -start * rng.choice([1, 1, 1, 1, 2, -1]), rng.choice(MONOMIALS)
        kind = rng.randrange(3) if depth else 0
        if kind == 0:
            found.append((value, e, ()))
        elif kind == 1:
            found.append((value, e, [(random_sum(rng, depth - 1), rng.choice([-2, -1, -1, 1, 2]))]))
        else:
            found.append((value, e, list(zip(geometric_pair(rng), (1, -1)))))
    return sum_of(found, 2)


def with_quotients(rng):
    bases = ((e, leaf_of({ORIGIN: 1, e: rng.choice([1, 1, 2])}, 2)) for e in MONOMIALS)
    quotients = [(-rng.randint(1, 3), e, [(base, -1)]) for e, base in bases]
    other = rng.randint(-1, 1), (1, 2), ()
    return sum_of([(1, ORIGIN, ()), other, *rng.sample(quotients, rng.randint(2, 4))], 2)


def with_running_sums(rng):
    tail = {(k, rng.choice([0, 0, 1])): rng.choice([-1, 1]) for k in range(2, 5)}
    return leaf_of({ORIGIN: 1, (1, 0): -rng.randint(1, 3), **tail}, 2)


def with_a_product(rng):
    powers = [(random_sum(rng, 0), rng.randint(1, 2)) for _ in range(2)]
    return sum_of([(rng.choice([-3, 3]), ORIGIN, powers), (rng.choice([-1, 1]), ORIGIN, ())], 2)


@pytest.mark.parametrize(
    "make", [lambda rng: random_sum(rng, 2), with_quotients, with_running_sums, with_a_product]
)
def test_a_factor_is_a_unit_times_one_minus_a_non_negative_series(make):
    rng = random.Random(1)
    constraints = constraints_of([make(rng) for _ in range(80)], 2)
    assert len(constraints) >= 8
    for factor, positive, support in constraints:
        H, P = series(factor), series(positive)
        assert ORIGIN not in terms(P) and min(terms(P).values()) > 0
        lattice = Chart.spanning(terms(P))
        assert all(lattice.coordinates(e) is not None for e in support if sum(e) < LENGTH)
        ratio = (1 - P) / H
        divisors = list(map(series, divisors_in([positive]).values()))
        units = (
            SERIES.prod(d**m for d, m in zip(divisors, exponents))
            for exponents in (product(range(-2, 2), repeat=len(divisors)))
        )
        assert len(terms(ratio)) == 1 or any(len(terms(ratio / unit)) == 1 for unit in units)


@pytest.mark.parametrize(
    ("F", "at", "sign"),
    [
        (exp(x) - 1 - x, 1, 1),
        (exp(x) - 2 * x, 1, None),
        (exp(x) - exp(-x), 1, 1),
        (exp(x) - exp(-x), -1, -1),
        (exp(x) + 2 * exp(-x), 1, None),
        (exp(-x), -1, 1),
        (log(1 - x), 1, -1),
        (log(1 + x), 1, None),
        (sqrt(1 - x), 1, -1),
        (exp(x) / sqrt(1 - x), 1, 1),
        (exp(x) * sqrt(1 - x), 1, None),
        (sqrt(2) * exp(x), 1, 1),
    ],
)
def test_known_series(F, at, sign):
    claim = tail_of(form_of(F), [Number.of(at)])
    assert (claim and claim.sign) == sign
