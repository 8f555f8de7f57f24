"""How long series that are given by equations take. No other package is needed, or compared."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from random import Random
from statistics import median
from time import process_time

from benchmarks import cells
from benchmarks.isolation import Record, run_isolated
from benchmarks.tables import table

NAME = "equations"
_ORDERS, _CASES = 4, 16
# A system may take this many times the limit for one call.
_PATIENCE = 24
_MULTISETS = "exp(sum({}*A(x^k)/k, k, 1, oo, hold=True))"
# In each template, a number in braces is a random integer from 1 to 3.
_KINDS = {
    "equation": (
        "implicit_series(a == exp({0}*x*a^{1}*(1 + x)^{2}), a, 1)",
        "implicit_series(a == 1 + a^{0}*log(1 + x*a^{1})/{2}, a, 1)",
        "implicit_series(a^{0}*log(a) == exp({1}*x*a^({2} + 2)) - 1, a, 1)",
        "implicit_series(a == (1 + {0}*x*a^({1} + 1/2))^{2}, a, 1)",
    ),
    "reversion": (
        "implicit_series(a*(1 - a)^{0}/(1 + {1}*a)^{2} == x, a, 0, value=a/x)",
        "implicit_series(a*(1 - {0}*a^{1}*exp({2}*a)) == x, a, 0, value=a/x)",
    ),
    "composed": (
        "implicit_series(a == 1 + x*a^({0} + 1), a, 1, value=a^{1}/(1 - x*a)^{2})",
        "implicit_series(a == 1 + x*a^({0} + 1), a, 1, value=1/({1} + 1 - {1}*a)^{2})",
    ),
    "lambert": (
        "1/(1 + lambert_w(-{0}*x*exp(x^{1}/{2})))",
        "exp({0}*x)*lambert_w(-{1}*x/(1 - {2}*x))",
    ),
    "polya": (
        "implicit_series(A(x) == {0}*x*" + _MULTISETS.format("{1}") + " + {2}*x^2, A(x), 0)",
        "implicit_series(A(x) == {0}*x + {1}*(A(x)^2 + A(x^2))/2 + {2}*x*A(x), A(x), 0)",
    ),
}


def _system(count: int, neighbours: int) -> str:
    """A positive system in which each unknown is quadratic in itself and in that many others."""
    random, names = Random(f"system {count}"), [f"SR('v{i}')" for i in range(count)]
    equations = []
    for i, name in enumerate(names):
        others = [names[(i + 1) % count], *random.sample(names, neighbours - 1)]
        total = " + ".join(f"{random.randrange(1, 10)}*{each}" for each in (name, *others))
        equations.append(f"{name} == x*(1 + {name} + ({total})^2/{5 * neighbours})")
    return f"implicit_series([{', '.join(equations)}], [{', '.join(names)}], {[0] * count})"


def _timed(text: str, orders: int) -> Iterator[Record]:
    # Only this section and the algebraic one need Sage in the main process.
    from sage.all import SR, function, sage_eval

    from sage_acsv import analyze, implicit_series

    names = {name: SR.var(name) for name in "akx"} | {"implicit_series": implicit_series}
    yield {"status": "running"}
    start = process_time()
    str(analyze(sage_eval(text, {**names, "A": function("A")}), expansion_precision=orders))
    yield {"status": "answered", "seconds": round(process_time() - start, 4), "agrees": None}


def _row(kind: str, name: str, text: str, orders: int, limit: float) -> Record:
    run = run_isolated(partial(_timed, text, orders), limit)
    return {"group": kind, "name": name, "runs": {"ours": run}}


def measure(limit: float, repeats: int) -> Iterator[Record]:
    """Yield a row for one run of each case, and end a series of systems at its first time-out."""
    list(_timed("1/(1 - 5*x*exp(x)) + lambert_w(7*x)", 2))
    for kind, templates in _KINDS.items():
        random = Random(kind)
        for i in range(_CASES):
            text = templates[i % len(templates)].format(*(random.randint(1, 3) for _ in range(3)))
            yield _row(kind, f"{kind}-{i + 1}", text, _ORDERS, limit)
    for series, counts in (("sparse", (3, 5, 10, 20, 50)), ("dense", (5, 10, 20, 50))):
        for count in counts:
            text = _system(count, 2 if series == "sparse" else count)
            yield (row := _row("system", f"{series}-{count}", text, 1, limit * _PATIENCE))
            if row["runs"]["ours"]["status"] != "answered":
                break


def fragment(section: Record) -> str:
    """Return a table of the kinds, and one of the systems."""
    runs = {
        kind: [r["runs"]["ours"] for r in section["rows"] if r["group"] == kind] for kind in _KINDS
    }
    runs["all"] = [run for each in runs.values() for run in each]

    def times(kind: str) -> list[float]:
        return [
            run["seconds"] if run["status"] == "answered" else float("inf") for run in runs[kind]
        ]

    kinds = [
        ("Kind", lambda row: row["name"]),
        ("Cases", lambda row: str(len(runs[row["name"]]))),
        ("Answered", lambda row: str(sum(t < float("inf") for t in times(row["name"])))),
        ("Median (s)", lambda row: f"{median(times(row['name'])):.2f}"),
        ("Slowest (s)", lambda row: f"{max(times(row['name'])):.2f}"),
        ("Most memory (MB)", lambda row: str(max(run["megabytes"] for run in runs[row["name"]]))),
    ]
    systems = [
        ("System", lambda row: row["name"]),
        ("Processor time (s)", lambda row: cells.seconds(row["runs"]["ours"])),
        ("Memory (MB)", lambda row: cells.memory(row["runs"]["ours"])),
    ]
    own = [row for row in section["rows"] if row["group"] == "system"]
    return f"{table(kinds, [{'name': kind} for kind in runs])}\n{table(systems, own)}"
