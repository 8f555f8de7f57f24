"""Seeded functions and directions: a region's formula, specialised, is what ``analyze`` gives."""

import random

import pytest
from sage.all import QQ, SR, ZZ, matrix, prod

from sage_acsv import all_directions
from tests.directions.holding import compare

x, y, z, p, q = SR.var("x, y, z, p, q")


def fraction(draw):
    return QQ(draw.randint(1, 7)) / draw.randint(1, 5)


def exponents(draw, size, count, degree):
    found = set()
    while len(found) < count:
        e = tuple(draw.randint(0, degree) for _ in range(size))
        found |= {e} if 0 < sum(e) <= degree + 1 else set()
    return sorted(found)


def monomial(e):
    return prod(v**k for v, k in zip((x, y, z), e))


def aligned(draw, size, factors, degree, weights=()):
    """Factors 1 - P that span the space, and their exponents."""
    while True:
        supports = [
            exponents(draw, size, draw.randint(1, size + 1), degree) for _ in range(factors)
        ]
        steps = [e for support in supports for e in support]
        if matrix(ZZ, steps).rank() == size:
            break
    coefficients = [[fraction(draw) for _ in support] for support in supports]
    for weight in weights:
        row = draw.choice(coefficients)
        row[draw.randrange(len(row))] *= weight
    F = prod(
        (1 - sum(c * monomial(e) for c, e in zip(row, support))) ** -draw.choice((1, 1, 2))
        for row, support in zip(coefficients, supports)
    )
    return F * (1 + draw.randint(0, 2) * x + draw.randint(-1, 1) * y), steps


def linear(draw, size, factors, weights=()):
    rows = [[fraction(draw) for _ in range(size)] for _ in range(factors)]
    for weight in weights:
        draw.choice(rows)[draw.randrange(size)] *= weight
    F = prod(1 / (1 - sum(c * v for c, v in zip(row, (x, y, z)))) for row in rows)
    return F, [tuple(int(a == b) for a in range(size)) for b in range(size)]


def nested(draw):
    """Non-negative, by sequences of sequences, with a denominator that is not 1 - P."""
    first, second = 1 / (1 - fraction(draw) * x), 1 / (1 - fraction(draw) * y)
    blocks = [x * first, y * second, x * y * first * second, x * y * first**2, x * second]
    F = 1 / (1 - sum(fraction(draw) * block for block in draw.sample(blocks, 2)))
    return first * second * F / (1 - draw.randint(0, 2) * x - draw.randint(0, 1) * y), [
        (1, 0),
        (0, 1),
    ]


KINDS = {
    "one factor": lambda draw: aligned(draw, 2, 1, 2),
    "curves": lambda draw: aligned(draw, 2, draw.randint(2, 3), 2),
    "planes": lambda draw: linear(draw, 3, draw.randint(2, 3)),
    "surfaces": lambda draw: aligned(draw, 3, 2, 1),
    "nested": nested,
    "weighted factor": lambda draw: aligned(draw, 2, 1, 1, (p, q)),
    "weighted curves": lambda draw: aligned(draw, 2, 2, 1, (p,)),
    "weighted lines": lambda draw: linear(draw, 2, draw.randint(2, 3), (p, q)),
    "weighted planes": lambda draw: linear(draw, 3, 2, (p, q)),
}


def run(kind, seed, count=5):
    draw = random.Random(f"{kind} {seed}")
    F, support = KINDS[kind](draw)
    parameters = [v for v in F.variables() if str(v) in "pq"]
    D, claimed = all_directions(F, parameters=parameters), 0
    for _ in range(count):
        # A sum of exponents lies in their lattice, and in any class once the numerator shifts it.
        counts = [draw.choice((1, 2, 3, 7, 19)) for _ in support]
        index = [ZZ(sum(c * e for c, e in zip(counts, column))) for column in zip(*support)]
        claimed += compare(F, D, index, **{str(v): fraction(draw) for v in parameters})
    return claimed


@pytest.mark.parametrize("kind", KINDS)
def test_formulas_agree_with_analyze(kind):
    # Few directions lie on a border, or where the numerator vanishes.
    assert sum(run(kind, seed) for seed in range(3)) >= 10
