"""Decide whether two answers are the same function of n, and how near each is to the series."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from mpmath import mp

from benchmarks.isolation import Record

BITS = 400
TOLERANCE = 1e-60
# The consecutive indices meet each residue of the longest period among the cases.
INDICES = (*range(1, 31), 60, 240)
_LARGEST_BOX = 400_000


def agree(first: Record, second: Record) -> bool | None:
    """Return whether two answers agree at all the indices, or None if one has no values."""
    if "values" not in first or "values" not in second:
        return None
    with mp.workprec(BITS):
        return all(
            abs(mp.mpc(*a) - mp.mpc(*b)) <= TOLERANCE * mp.mpf(scale)
            for a, b, scale in zip(first["values"], second["values"], first["scales"])
        )


def series_index(direction: Sequence[int]) -> int:
    """Return a large index whose exact coefficient is cheap; multiples of 12 suit most periods."""
    for index in (240, 60, 24, 12):
        if prod(index * entry + 1 for entry in direction) <= _LARGEST_BOX:
            return index
    return 2


def relative_error(answer: Record, index: int, exact: Sequence[str]) -> float | None:
    """Return the relative error of an answer at ``index``, or None where there is none."""
    with mp.workprec(BITS):
        if "values" not in answer or not mp.mpc(*exact):
            return None
        return float(abs(mp.mpc(*answer["values"][INDICES.index(index)]) / mp.mpc(*exact) - 1))
