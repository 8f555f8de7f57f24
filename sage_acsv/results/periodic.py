"""The terms of a theorem by residue class of ``n``. Every zero and every equality is proved."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import lcm

from sage.rings.integer_ring import ZZ

from sage_acsv._types import Rational
from sage_acsv.algebra.numbers.balls import BALL_LIMIT, precisions, surely_nonzero
from sage_acsv.algebra.numbers.clusters import first_equal
from sage_acsv.algebra.numbers.effort import allowance
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.fourier import periodic_values
from sage_acsv.records.scale import TermShape
from sage_acsv.records.theorem import AsymptoticTerm, Theorem
from sage_acsv.results.printing.recognition import as_turns, proved_zero

LONGEST_PERIOD = 20_000
# The one term of some shape at n = stride * m, for each m of a period; None stands for zero.
Cycle = list["AsymptoticTerm | None"]
Parts = Sequence["AsymptoticTerm | Cycle"]


def _cycle(waves: list[tuple[Rational, AsymptoticTerm]], growth: Number) -> Cycle | None:
    """Add terms of one shape, given with their turns; equal sums are one object."""
    if lcm(*(int(turns.denominator()) for turns, _ in waves)) > LONGEST_PERIOD:
        return None
    values = periodic_values([(turns, term.constant) for turns, term in waves])
    if values is None:
        return None
    kept = []
    for value in dict.fromkeys(values):
        if any(surely_nonzero(value.ball(p)) for p in precisions(BALL_LIMIT)):
            kept.append(value)
        elif not proved_zero(value):
            return None
    # The sequence is real and its expansion is unique, so these sums are real.
    terms = [replace(waves[0][1], base=growth, constant=value.known_real()) for value in kept]
    firsts = first_equal(kept, lambda a, b: proved_zero(a - b))
    joined = {value: terms[first] for value, first in zip(kept, firsts)}
    return [joined.get(value) for value in values]


@allowance()
def by_class(theorem: Theorem, stride: int) -> Parts:
    """Return the terms in their order, with the periodic ones of each shape added up.

    The terms of a cycle have the base ``growth``. Terms stay as they are where their bases are
    not proved to be ``growth`` times roots of unity, or where the sums cannot be had cheaply.
    """
    growth = theorem.growth
    if not isinstance(growth, Number):
        return list(theorem.terms)
    groups: dict[TermShape | int, list[tuple[Rational | None, AsymptoticTerm]]] = {}
    for place, term in enumerate(theorem.terms):
        turns = as_turns(term.base) if isinstance(term.base, Number) else None
        key = place if turns is None else term.shape
        groups.setdefault(key, []).append((None if turns is None else turns * stride, term))
    parts: list[AsymptoticTerm | Cycle] = []
    for waves in groups.values():
        is_periodic = any(t is not None and t not in ZZ for t, _ in waves)
        cycle = _cycle(waves, growth) if is_periodic else None
        parts += [term for _, term in waves] if cycle is None else [cycle]
    return parts


def cycles_in(parts: Parts) -> list[Cycle]:
    """Return the parts that depend on the residue class."""
    return [part for part in parts if not isinstance(part, AsymptoticTerm)]


def terms_at(parts: Parts, m: int) -> tuple[AsymptoticTerm, ...]:
    """Return the terms at ``n = stride * m``."""
    terms = (part if isinstance(part, AsymptoticTerm) else part[m % len(part)] for part in parts)
    return tuple(term for term in terms if term is not None)
