"""The functions to time: fixed groups from ``cases.json``, and seeded growth series."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import gcd
from pathlib import Path
from random import Random


@dataclass(frozen=True)
class Case:
    """A diagonal, with the entries of ``direction`` in the alphabetical order of the variables."""

    group: str
    name: str
    function: str
    direction: Sequence[int]
    terms: int = 1
    # The published package counts orders that vanish among its terms, and this package does not.
    vanishing_orders: int = 0
    size: int = 0


# Neither is timed. Both have irrational points, to reach the solvers and the lazy imports.
FIRST_WARM_UP = Case("warm-up", "first", "(1+x)/(1-2*x-3*y-x*y)", (1, 1), terms=2)
SECOND_WARM_UP = Case("warm-up", "second", "1/(1-5*x-2*y-3*x*y)", (1, 1))


def fixed(*groups: str) -> list[Case]:
    """Return the cases of the named groups."""
    entries = json.loads(Path(__file__).with_name("cases.json").read_text(encoding="utf-8"))
    return [Case(**entry) for entry in entries if entry["group"] in groups]


def growth_series() -> list[list[Case]]:
    """Return the series, each from its smallest member to its largest."""
    return [
        [_of_degree(degree) for degree in (2, 3, 4, 6, 10, 16, 30, 50)],
        [_in_variables(count) for count in (2, 3, 4, 5, 6, 8, 12, 20, 30)],
        [_rook(count) for count in (2, 3, 4, 6, 8, 12, 20, 30)],
        [_sparse(degree) for degree in (3, 10, 30, 100, 1000, 10000)],
        [_with_bits(bits) for bits in (10, 30, 100, 1000, 10000)],
        [_in_direction(slope) for slope in (1, 10, 100, 1000)],
        [_to_order("orders", "xy", terms) for terms in (1, 3, 10, 30, 100)],
        [_to_order("orders-3d", "xyz", terms) for terms in (1, 3, 10, 30)],
    ]


def algebraic_growth_series() -> list[list[Case]]:
    """Return the series of the algebraic route; a size is the degree in the root."""
    directions = [(1, 1), (2, 1), (3, 2), (5, 4), (5, 5), (10, 9), (20, 19)]
    return [
        [replace(_of_degree(degree), size=2 * degree) for degree in (1, 2, 3, 4, 5, 6)],
        [
            Case(
                "direction",
                f"direction-{r}-{s}",
                "1/(1-x-y-x*y)",
                (r, s),
                size=(r + s) // gcd(r, s),
            )
            for r, s in directions
        ],
        [_equation(degree) for degree in (2, 4, 8, 16, 32)],
    ]


def _equation(degree: int) -> Case:
    random = Random(f"equation {degree}")
    polynomial = "+".join(f"{random.randrange(1, 10)}*a^{i}" for i in range(degree + 1))
    return Case("equation", f"equation-{degree}", f"a-x*({polynomial})", (1,), size=degree)


def _member(
    series: str, size: int, monomials: list[str], direction: Sequence[int], bits: int = 0
) -> Case:
    """Return ``1/(1 - P)``, where P has one-digit coefficients, or ones of ``bits`` bits."""
    random = Random(f"{series} {size}")
    low, high = (2 ** (bits - 1), 2**bits) if bits else (1, 10)
    polynomial = "+".join(f"{random.randrange(low, high)}*{monomial}" for monomial in monomials)
    return Case(series, f"{series}-{size}", f"1/(1-({polynomial}))", direction, size=size)


def _dense(degree: int) -> list[str]:
    return [f"x^{i}*y^{j}" for i in range(degree + 1) for j in range(degree + 1 - i) if i + j]


def _of_degree(degree: int) -> Case:
    return _member("degree", degree, _dense(degree), (1, 1))


def _in_variables(count: int) -> Case:
    names = [f"x{i}" for i in range(1, count + 1)]
    neighbours = [f"{a}*{b}" for a, b in zip(names, names[1:])]
    return _member("variables", count, names + neighbours, (1,) * count)


def _with_bits(bits: int) -> Case:
    return _member("bits", bits, _dense(2), (1, 1), bits)


def _in_direction(slope: int) -> Case:
    return Case("direction", f"direction-{slope}", "1/(1-x-y-x*y)", (slope, 1), size=slope)


def _rook(count: int) -> Case:
    runs = "+".join(f"x{i}/(1-x{i})" for i in range(count))
    return Case("rook", f"rook-{count}", f"1/(1-({runs}))", (1,) * count, size=count)


def _sparse(degree: int) -> Case:
    return Case("sparse", f"sparse-{degree}", f"1/(1-x-x^{degree})", (1,), size=degree)


def _to_order(series: str, names: str, terms: int) -> Case:
    function = f"1/(1-{'-'.join(names)})"
    return Case(series, f"{series}-{terms}", function, (1,) * len(names), terms, size=terms)
