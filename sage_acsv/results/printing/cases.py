"""A formula with one case for each set of residue classes."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm

from sage.arith.misc import divisors

from sage_acsv.records.theorem import AsymptoticTerm
from sage_acsv.results.periodic import Cycle, terms_at
from sage_acsv.results.printing.notation import (
    WIDTH,
    N,
    Piece,
    Signed,
    congruence,
    filled,
    row,
    total,
)

OTHERWISE = Piece("else", r"\text{otherwise}")
_INDENT = "     "


def _least_period(residues: list[int], period: int) -> tuple[list[int], int]:
    members = set(residues)
    steps = (period // count for count in reversed(divisors(len(residues))) if period % count == 0)
    step = next(s for s in steps if all((m + s) % period in members for m in residues))
    return [m for m in residues if m < step], int(step)


def _condition(residues: list[int], period: int, stride: int) -> Piece:
    residues, period = _least_period(residues, period)
    modulus, names = period * stride, ", ".join(str(m * stride) for m in residues)
    if residues == [0]:
        return Piece(f"if {modulus} divides n", rf"\text{{if }} {modulus} \mid n")
    return row("if ", congruence(N, names, modulus))


def split(cycles: Sequence[Cycle], stride: int) -> list[tuple[Sequence[AsymptoticTerm], Piece]]:
    """Return the terms and the condition of each case; the longest condition is left unsaid."""
    period = lcm(*map(len, cycles))
    classes: dict[tuple[AsymptoticTerm, ...], list[int]] = {}
    for m in range(period):
        classes.setdefault(terms_at(cycles, m), []).append(m)
    cases = [(terms, _condition(residues, period, stride)) for terms, residues in classes.items()]
    last = max(range(len(cases)), key=lambda i: (len(cases[i][1].text), not cases[i][0], i))
    return [*cases[:last], *cases[last + 1 :], (cases[last][0], OTHERWISE)]


def case_text(summands: Sequence[Signed], condition: Piece) -> str:
    """Write one case, over several lines if it is long."""
    value = total(summands).text
    if len(value) + len(condition.text) > WIDTH - len(_INDENT):
        value = f"\n{_INDENT}".join(filled(summands, WIDTH - 24))
    return f"else {value}" if condition is OTHERWISE else f"{value} {condition.text}"


def braced(cases: Sequence[tuple[Sequence[Signed], Piece]]) -> Piece:
    """Write sums with their conditions: on one line if they fit, else each on its own."""
    texts = [case_text(*case) for case in cases]
    joint = ", " if len(", ".join(texts)) < WIDTH - len(_INDENT) else f",\n{_INDENT}"
    cells = [f"{total(each).latex} & {condition.latex}" for each, condition in cases]
    if any(r"\frac" in cell for cell in cells):  # an array would shrink them
        rows = r" \\[2ex] ".join(rf"\displaystyle {cell}" for cell in cells)
    else:
        rows = r" \\ ".join(cells)
    return Piece(
        f"({joint.join(texts)})", rf"\left\{{\begin{{array}}{{ll}} {rows} \end{{array}}\right\}}"
    )
