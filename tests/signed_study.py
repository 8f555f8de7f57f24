"""Hold seeded random functions with coefficients of both signs against their series.

    python -m tests.signed_study [--first SEED] [--count COUNT] [--timeout SECONDS]

The exit status is 0 unless an answer is wrong or unconfirmed, or a call crashes.
"""

import argparse
import random
import sys
import time
import warnings
from collections import Counter
from dataclasses import dataclass

from sage.all import QQ, PolynomialRing, prod

from sage_acsv import ACSVException, CombinatorialAssumptionWarning, analyze
from tests.oracle import BUDGET, Verdict, compare

PROVED, ASSUMED, REFUSED = "proved", "answered under the assumption", "refused"
INCONCLUSIVE, WRONG, CRASHED = "inconclusive", "WRONG", "CRASHED"
FAILURES = (INCONCLUSIVE, WRONG, CRASHED)
SIGNED = (-3, -2, -1, 1, 2, 3)


def variables(count):
    return PolynomialRing(QQ, count, list("xyzw"[:count])).gens()


def random_terms(rng, gens, count, degree, coefficients):
    """A sum of at most ``count`` different monomials of degrees from 1 to ``degree``."""
    monomials = {prod(rng.choices(gens, k=rng.randint(1, degree))) for _ in range(count)}
    return sum((rng.choice(coefficients) * m for m in sorted(monomials)), gens[0].parent().zero())


def random_factor(rng, gens, count, degree, coefficients):
    """``1 - P``, where P has ``count`` random terms, and more until it has every variable."""
    P = random_terms(rng, gens, count, degree, coefficients)
    while missing := [v for v in gens if P.degree(v) <= 0]:
        P += rng.choice(coefficients) * missing[0]
    return 1 - P


def signed_function(seed):
    """Return F and r: two variables for two seeds in three, and otherwise three."""
    rng = random.Random(f"signed {seed}")
    gens = variables(3 if seed % 3 == 2 else 2)
    degree = 3 if len(gens) == 2 else 2
    H = gens[0].parent().one()
    while not any(c > 0 for c in (H - 1).coefficients()):
        H = 1 - sum(rng.choice(SIGNED) * v for v in gens if rng.random() < 0.8)
        H += random_factor(rng, gens, rng.randint(1, 4), degree, SIGNED) - 1
        if len(H.variables()) < len(gens):
            H = H.parent().one()
    if rng.random() < 0.25:
        H *= random_factor(rng, gens, 2, degree - 1, SIGNED)
    G = 1 + random_terms(rng, gens, rng.randint(0, 2), 2, SIGNED)
    return G / H, [rng.randint(1, degree) for _ in gens]


@dataclass(frozen=True)
class Outcome:
    kind: str
    detail: str
    seconds: float


def trial(F, r, *, budget=BUDGET, **keywords):
    """Analyze F, and hold the answer against the series. The time is that of the answer alone."""
    start = time.perf_counter()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", CombinatorialAssumptionWarning)
            result = analyze(F, r, **keywords)
        tuples = result.tuples()
    except ACSVException as error:
        return Outcome(REFUSED, type(error).__name__, time.perf_counter() - start)
    except Exception as error:
        return Outcome(CRASHED, repr(error), time.perf_counter() - start)
    seconds = time.perf_counter() - start
    found = compare(F, r, tuples, keywords.get("expansion_precision", 1), budget=budget)
    assumed = bool(result.assumptions)
    if found.verdict is Verdict.RIGHT:
        return Outcome(ASSUMED if assumed else PROVED, found.detail, seconds)
    kind = WRONG if found.verdict is Verdict.WRONG else INCONCLUSIVE
    return Outcome(kind, f"{ASSUMED if assumed else PROVED}; {found.detail}", seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=500, help="the number of functions")
    parser.add_argument("--timeout", type=float, default=60, help="seconds for one function")
    parser.add_argument("--budget", type=float, default=BUDGET, help="steps for one series")
    parser.add_argument("--verbose", action="store_true", help="print every function")
    options = parser.parse_args()
    outcomes = {}
    for seed in range(options.first, options.first + options.count):
        F, r = signed_function(seed)
        outcomes[seed] = outcome = trial(F, r, budget=options.budget, timeout=options.timeout)
        if options.verbose or outcome.kind in FAILURES:
            summary = f"{outcome.kind} ({outcome.detail}) in {outcome.seconds:.2f} s"
            print(f"seed {seed}: {summary}: {F}, r = {r}", flush=True)
    kinds = Counter(outcome.kind for outcome in outcomes.values())
    refusals = Counter(outcome.detail for outcome in outcomes.values() if outcome.kind == REFUSED)
    for kind in (PROVED, ASSUMED, *FAILURES, REFUSED):
        print(f"{kinds[kind]:5} {kind}")
    for name, count in refusals.most_common():
        print(f"{count:9} {name}")
    slowest = max(outcomes, key=lambda seed: outcomes[seed].seconds)
    print(f"longest time: {outcomes[slowest].seconds:.2f} s, for seed {slowest}")
    return int(any(kinds[kind] for kind in FAILURES))


if __name__ == "__main__":
    sys.exit(main())
