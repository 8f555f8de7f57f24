"""One call for each kind of result. Run under a release, this module writes that release's fixture.

Each result is pickled by itself, so that a test can name the kind that does not load.
"""

import pickle
import sys
from pathlib import Path

from sage.all import QQ, SR, exp, gamma, log, sqrt, tan

import sage_acsv
from sage_acsv import algebraic_diagonal, algebraic_series, all_directions, analyze, limit_law

a, p, t, x, y, z = SR.var("a, p, t, x, y, z")
THIRD = QQ(1) / 3


def rooks(count):
    variables = [SR.var(f"z{k}") for k in range(count)]
    return 1 / (1 - sum(k * v / (1 - v) for k, v in enumerate(variables, 1)))


def refusal(*arguments):
    try:
        analyze(*arguments)
    except (sage_acsv.ACSVException, ValueError) as error:
        return error
    raise AssertionError("the call was answered")


EXPANSIONS = {
    "smooth point": lambda: analyze(1 / (1 - x - y), expansion_precision=2),
    "periodic": lambda: analyze(1 / (1 - x**3) ** 2),
    "oscillating": lambda: analyze(1 / (1 - x + 2 * x**2)),
    "fractional direction": lambda: analyze(1 / (1 - x - y), [QQ(1) / 2, 1]),
    "irrational direction": lambda: analyze(1 / (1 - x - y), [sqrt(2), 1]),
    "zero entry": lambda: analyze(1 / (2 - x - y), [1, 0]),
    "eventually zero": lambda: analyze(1 + x * y),
    "crossing": lambda: analyze(1 / ((3 - 2 * x - y) * (3 - x - 2 * y))),
    "gamma factor": lambda: analyze(1 / (1 - x - y + 9 * x * y), [2, 1]),
    "cone point": lambda: analyze(1 / (1 - x - y - z + 4 * x * y * z)),
    "number field": lambda: analyze(1 / (1 - sqrt(2) * x - y)),
    "walk": lambda: analyze(1 / (1 - t * (x + 1 + 1 / x)), [3, -1]),
    "not multiplied out": lambda: analyze(rooks(4)),
    "radical": lambda: analyze((1 - sqrt(1 - 4 * x)) / (2 * x)),
    "equation": lambda: analyze(algebraic_series(a - 1 - x * a**3, a, 1)),
    "equation in two variables": lambda: analyze(
        algebraic_series(a - x * (y + a + a**2), a, 0), [3, 1]
    ),
    "logarithm": lambda: analyze(log(1 / (1 - x)) / (1 - x), expansion_precision=2),
    "factorial": lambda: analyze(1 / (2 - exp(x)), egf=x),
    "tangent": lambda: analyze(tan(x)),
    "certified base": lambda: analyze(1 / (1 - x * exp(x) - x**3)),
    "power in two variables": lambda: analyze(exp(x) * (1 - x - y) ** -THIRD),
    "transcendental denominator": lambda: analyze(1 / (1 - y * (exp(x) - 1)), [2, 1]),
}
LAWS = {
    "law": lambda: limit_law(1 / (1 - t - z * t**2), t),
    "law of two parameters": lambda: limit_law(1 / (1 - t * (1 + y + z)), t),
    "law of a closed form": lambda: limit_law(1 / (1 - z * (exp(t) - 1)), t),
    "law with a gamma factor": lambda: limit_law((1 - t - t * z) ** -THIRD, t),
}
SERIES = {
    "series": lambda: algebraic_series(a - x - a**2, a, 0),
    "series in two variables": lambda: algebraic_series(a - x - y * a - a**2, a, 0),
    "diagonal": lambda: algebraic_diagonal(1 / (1 - x - y)),
}
ATLASES = {
    "three regions": lambda: all_directions(1 / ((3 - 2 * x - y) * (3 - x - 2 * y))),
    "square root": lambda: all_directions(1 / (1 - x - y - x * y)),
    "weights": lambda: all_directions(1 / (1 - p * x - y), parameters=[p]),
    "mixed signs": lambda: all_directions(1 / (1 - x - y + x * y / 2)),
    "no radicals": lambda: all_directions(1 / (1 - x - y - x**2 * y**3)),
}
REFUSALS = {
    "pole at the origin": lambda: refusal(1 / (x + y)),
    "entire": lambda: refusal(exp(x)),
    "unknown function": lambda: refusal(gamma(1 + x)),
}
PARTS = {
    "proof": lambda: EXPANSIONS["smooth point"]().proof(),
    "tuples": lambda: EXPANSIONS["certified base"]().tuples(),
    "deferred tuples": lambda: analyze(1 / (1 - x - x**45)).tuples(),
    "symbolic sum": lambda: EXPANSIONS["certified base"]().symbolic(),
    "points": lambda: analyze(rooks(8)).points,
    "terms of 0.3.0": lambda: sage_acsv.get_expansion_terms(EXPANSIONS["smooth point"]()),
}
CALLS = {**EXPANSIONS, **LAWS, **SERIES, **ATLASES, **REFUSALS, **PARTS}
# Version 2 could not store the check of a series that is given by an equation.
CHECKED, CHECKED_TERMS = [name for name in EXPANSIONS if name != "equation"], 12

if __name__ == "__main__":
    results = {name: call() for name, call in CALLS.items()}
    results |= {f"check of {name}": results[name].check(count=CHECKED_TERMS) for name in CHECKED}
    stored = {name: pickle.dumps(result, protocol=4) for name, result in results.items()}
    Path(sys.argv[1]).write_bytes(pickle.dumps(stored, protocol=4))
