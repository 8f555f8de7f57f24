"""Random closed forms in one and two variables: each is right or refused, and none crashes.

As a script it tries more of them: ``python -m tests.test_closed_forms_at_random FIRST LAST``.
"""

import random
import sys

import pytest
from sage.all import QQ, SR, ComplexBallField

from sage_acsv import ACSVException, TimeLimitError, UndecidedError, analyze
from sage_acsv.reading.negative_exponents import read_series

x, y = SR.var("x y")
BALLS = ComplexBallField(256)
ORDERS = 3
FUNCTIONS = ["sin", "tan", "sinh", "tanh", "arcsin", "arctan", "arcsinh", "arctanh"]


def vanishing(rng, variables, depth):
    """A function that vanishes at 0."""
    c, z = QQ(rng.choice([-3, -2, -1, 1, 1, 2, 3])) / rng.choice([1, 1, 2]), rng.choice(variables)
    if not depth:
        other = rng.choice(variables)
        return rng.choice(
            [c * z, c * z, z + c * z * other, c * z / (1 + rng.randint(-3, 3) * other)]
        )
    f, g = vanishing(rng, variables, depth - 1), vanishing(rng, variables, rng.randrange(depth))
    s = QQ(rng.choice([-3, -1, 1, 3])) / rng.choice([2, 2, 3])
    ways = [
        lambda: getattr(f, rng.choice(FUNCTIONS))(),
        lambda: rng.choice([f.exp() - 1, f.cosh() - 1, 1 - f.cos(), f.exp() - 1 - f]),
        lambda: rng.choice([(1 - f).log(), (1 - f) ** s - 1, (1 - f) ** s - 1 + s * f]),
        lambda: rng.choice([f + g, f * g.exp(), f / (1 - g), c * f]),
    ]
    return rng.choice(ways)()


def random_problem(seed):
    """Even seeds give one variable, and odd ones two."""
    rng = random.Random(f"closed form {seed}")
    variables = [x, y][: 1 + seed % 2]
    f, g = (vanishing(rng, variables, rng.randint(low, low + 1)) for low in (1, 0))
    if seed % 2:
        power = y * (rng.randint(0, 1) + vanishing(rng, [x], rng.randint(1, 2)))
        f = rng.choice([power, power, x + y + f, vanishing(rng, [x], 1) + vanishing(rng, [y], 1)])
    shapes = [1 / (1 - f), (1 + g) / (1 - f) ** 2, g.exp() / (1 - f).sqrt(), (1 - f).log()]
    F = rng.choice(shapes if seed % 2 else [*shapes, f, f / (1 - 2 * x)])
    return F, [rng.randint(1, 3) if seed % 2 else 1 for _ in F.variables()]


def relative_errors(F, r, result, last):
    """The distance from the series over its size, at six indices before ``last/2`` and ``last``."""
    growth = BALLS(result.error_term[0].n(256)) if result.error_term else BALLS(1)
    for end in (last // 2, last):
        ns = range(end - 5, end + 1)
        exact = read_series(F, r).source.coefficients([[n * e for e in r] for n in ns], 256)
        sizes = [abs(BALLS(c) / growth**n).mid() for n, c in zip(ns, exact)]
        gaps = [abs((BALLS(result(n, prec=256)) - c) / growth**n).mid() for n, c in zip(ns, exact)]
        yield max(gaps) / max(sizes) if max(gaps) > 1e-60 * max(sizes) and max(gaps) > 1e-200 else 0


def verdict(seed):
    """Return "right", "refused" or "unconfirmed"; any error but a refusal is let through."""
    F, r = random_problem(seed)
    try:
        result = analyze(F, r or None, expansion_precision=ORDERS, timeout=120)
    except TimeLimitError:
        raise
    except ACSVException:
        return "refused"
    assert repr(result) and result._latex_()
    for last in ((24, 48, 96) if r[1:] else (200, 800)) if r else ():
        early, late = relative_errors(F, r, result, last)
        # A wrong term of the first three whole orders would leave an error that falls by 4 at most.
        if late <= early / 4.5 and late < 0.01:
            return "right"
    return "unconfirmed" if r else "right"


@pytest.mark.parametrize("first", range(0, 40, 10))
def test_each_is_right_or_refused(first, monkeypatch):
    # Smaller budgets only make a hopeless search end sooner.
    monkeypatch.setattr("sage_acsv.routes.acsv.transcendental.contributing.MOST_BOXES", 3000)
    monkeypatch.setattr("sage_acsv.routes.transfer.analytic.sweep.MOST_CELLS", 3000)
    verdicts = {seed: verdict(seed) for seed in range(first, first + 10)}
    assert set(verdicts.values()) <= {"right", "refused"}, verdicts
    assert list(verdicts.values()).count("right") >= 4, verdicts


def test_balls_beyond_the_range_of_floats(monkeypatch):
    monkeypatch.setattr("sage_acsv.routes.transfer.analytic.sweep.MOST_CELLS", 200)
    F = SR("exp(sinh(2*x))/sqrt(1 + tanh((x^2/2 - x)*exp(x/(2 - 4*x))))")
    with pytest.raises(UndecidedError, match="given up"):
        analyze(F)


if __name__ == "__main__":
    for seed in range(*map(int, sys.argv[1:3])):
        print(seed, verdict(seed), *random_problem(seed), flush=True)
