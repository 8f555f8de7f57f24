"""Hold the two routes against each other and the series, on seeded functions of two variables.

    python -m tests.plane_study [--first SEED] [--count COUNT] [--verbose]

The exit status is 0 unless a function is refused, the routes differ, the series contradicts an
answer, or a call crashes.
"""

import argparse
import random
import sys
import time
from collections import Counter
from dataclasses import dataclass
from math import gcd
from statistics import median

from sage.all import QQ

from sage_acsv import ACSVException, analyze
from tests.oracle import Verdict, compare
from tests.signed_study import SIGNED, random_factor, random_terms, variables

x, y = GENS = variables(2)
BOTH, ALONE = "answered by both routes alike", "answered by the algebraic route alone"
REFUSED, DIFFERENT, WRONG, CRASHED = FAILURES = "REFUSED", "DIFFERENT", "WRONG", "CRASHED"
# The work for a first look at the series, and for a second if that seems to contradict.
BUDGETS = 10**8, 10**10


def _factor(rng, degree=2, coefficients=SIGNED):
    return random_factor(rng, GENS, rng.randint(2, 4), degree, coefficients)


def _numerator(rng):
    return 1 + random_terms(rng, GENS, rng.randint(0, 2), 2, SIGNED)


def _line(r):
    """The line that has a critical point at (1, 1)."""
    return 1 - (r[0] * x + r[1] * y) / sum(r)


def signed(rng, r):
    return _numerator(rng) / _factor(rng, 3)


def positive(rng, r):
    return _numerator(rng) / _factor(rng, 3, (1, 2, 3))


def product(rng, r):
    H = _factor(rng) * _factor(rng, 1)
    return _numerator(rng) / H / (_factor(rng, 1) if rng.random() < 0.3 else 1)


def power(rng, r):
    H = _factor(rng) ** rng.randint(2, 3) * _factor(rng, 1) ** rng.randint(0, 2)
    return _numerator(rng) / H


def singular(rng, r):
    """A node, an isolated real point or a cusp at (1, 1)."""
    H = 0 * x
    while not H(0, 0):
        a, b, c, d = (rng.choice(SIGNED) for _ in range(4))
        u, v = 1 - x, 1 - y
        form = (a * u + b * v) ** 2 if rng.random() < 0.4 else a * u * u + b * u * v + c * v * v
        H = form + d * rng.choice([u**3, u * u * v, u * v * v])
    return _numerator(rng) / H


def tangent(rng, r):
    """Two factors that touch at (1, 1), in half of the cases with r as their normal."""
    line = _line(r if rng.random() < 0.5 else [rng.randint(1, 3), rng.randint(1, 3)])
    return _numerator(rng) / (line * (line + rng.choice(SIGNED) * (1 - x) * (1 - y) / 4))


def airy(rng, r):
    """Two saddles merge at (1, 1), where log(y) = -k log(x) + O(log(x)^3) on the curve."""
    k, u, v = QQ(r[0]) / r[1], x - 1, y - 1
    H = 0 * x
    while not H(0, 0):
        c = rng.choice((0, *SIGNED))
        H = v + k * u + c * u * v + (c * k - k * (k + 1) / 2) * u * u
    return _numerator(rng) / H


def monomial(rng, r):
    """A factor in the monomial of the direction, all of whose zeros are critical."""
    t = x ** (r[0] // gcd(*r)) * y ** (r[1] // gcd(*r))
    pole = 1 - rng.choice([-4, -1, 1, 2, 4, 9, 30, 1000]) * t
    return _numerator(rng) / (pole ** rng.randint(1, 2) * _factor(rng, rng.randint(1, 2)))


def infinity(rng, r):
    """A factor that is linear in y, with a leading coefficient that can vanish."""
    a, b, c, d = (rng.choice(SIGNED) for _ in range(4))
    return _numerator(rng) / (1 - a * x - y * (b + c * x + d * x * x))


def hidden(rng, r):
    """A function whose diagonal is zero, and mostly a smaller one beside it."""
    F = 1 / _factor(rng, rng.randint(1, 2))
    if rng.random() < 0.5:
        zero = r[1] * x * F.derivative(x) - r[0] * y * F.derivative(y)
    else:
        F = 1 / _factor(rng, 1)
        zero = F(2 ** (r[1] // gcd(*r)) * x, y / 2 ** (r[0] // gcd(*r))) - F
    return zero + (rng.random() < 0.8) / _factor(rng, 1)(x / 5, y / 5)


def periodic(rng, r):
    """A denominator on a sublattice, under a Laurent numerator."""
    images = rng.choice([(x * x, y), (x * x, y * y), (x, y**3), (x * y, y * y), (-x * x, y)])
    return _numerator(rng) / (_factor(rng)(*images) * x ** rng.randint(0, 2))


KINDS = (
    *(signed, positive, product, power, signed, singular),
    *(tangent, airy, monomial, infinity, hidden, periodic),
)


def plane_function(seed):
    """Return F and r. The kinds take turns."""
    rng = random.Random(f"plane {seed}")
    r = [rng.randint(1, 5), rng.randint(1, 5)]
    return KINDS[seed % len(KINDS)](rng, r), r


@dataclass(frozen=True)
class Outcome:
    kind: str
    detail: str
    seconds: float = 0
    is_confirmed: bool = False


def same_theorem(first, second):
    """Decide exactly whether two results have the same terms."""
    ours, theirs = (each._theorem.terms for each in (first, second))
    return len(ours) == len(theirs) and all(
        a.shape == b.shape and a.base.equals(b.base) and a.constant.equals(b.constant)
        for a, b in zip(ours, theirs)
    )


def trial(F, r, **keywords):
    """Take both routes. The time is the processor's, for the algebraic one."""
    start = time.process_time()
    try:
        result = analyze(F, r, method="algebraic", **keywords)
    except ACSVException as error:
        return Outcome(REFUSED, repr(error))
    seconds, kind = time.process_time() - start, BOTH
    try:
        other = analyze(F, r, method="acsv", assume_combinatorial=False, **keywords)
        if not same_theorem(result, other):
            return Outcome(DIFFERENT, f"{result.tuples()} and {other.tuples()}", seconds)
    except ACSVException:
        kind = ALONE
    precision = keywords.get("expansion_precision", 1)
    for budget in BUDGETS:
        found = compare(F, r, result.tuples(), precision, budget=budget, hinted=False)
        if found.verdict is not Verdict.WRONG:
            return Outcome(kind, found.detail, seconds, found.verdict is Verdict.RIGHT)
    return Outcome(WRONG, found.detail, seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=1000, help="the number of functions")
    parser.add_argument("--verbose", action="store_true", help="print every function")
    options = parser.parse_args()
    outcomes = {}
    for seed in range(options.first, options.first + options.count):
        F, r = plane_function(seed)
        try:
            outcome = trial(F, r)
        except Exception as error:
            outcome = Outcome(CRASHED, repr(error))
        outcomes[seed] = outcome
        if options.verbose or outcome.kind in FAILURES:
            summary = f"{outcome.kind} ({outcome.detail}) in {outcome.seconds:.2f} s"
            print(f"seed {seed}: {summary}: {F}, r = {r}", flush=True)
    kinds = Counter(outcome.kind for outcome in outcomes.values())
    for kind in (BOTH, ALONE, *FAILURES):
        confirmed = sum(each.is_confirmed for each in outcomes.values() if each.kind == kind)
        print(
            f"{kinds[kind]:5} {kind}" + f", {confirmed} confirmed by the series" * bool(confirmed)
        )
    times = {seed: outcome.seconds for seed, outcome in outcomes.items()}
    slowest = max(times, key=times.get)
    print(f"median time: {median(times.values()):.3f} s")
    print(f"longest time: {times[slowest]:.2f} s, for seed {slowest}")
    print(f"processor time of the study: {time.process_time():.0f} s")
    return int(any(kinds[kind] for kind in FAILURES))


if __name__ == "__main__":
    sys.exit(main())
