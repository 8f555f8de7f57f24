"""Which coefficient a formula is about, as in ``[t^n x^n y^(2n)] F``."""

from __future__ import annotations

from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.records.problem import Problem
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.notation import (
    ATOM,
    POWER,
    PRODUCT,
    N,
    Piece,
    natural,
    power,
    product,
    symbol,
)


def _exponent(entry: Any) -> Piece:
    if entry < 0:
        size = _exponent(-entry)
        return Piece(f"-{size.text}", f"-{size.latex}", PRODUCT)
    if entry.parent() is not QQ:
        return product([numerals.real(from_algebraic(entry)).alone(), N])
    if entry in (0, 1):
        return N if entry else natural(0)
    above, below = entry.numerator(), entry.denominator()
    text = f"{above if above > 1 else ''}n{f'/{below}' if below > 1 else ''}"
    return Piece(text, text, PRODUCT)


def factorials(problem: Problem) -> list[Piece]:
    """Write the factorials by which an exponential function's coefficient is multiplied."""
    entries = [problem.typed_direction[i] for i in problem.factorials]
    found = []
    for entry in dict.fromkeys(entries):
        size = _exponent(entry).within(ATOM)
        one = Piece(f"{size.text}!", f"{size.latex}!", POWER)
        found.append(power(one, natural(entries.count(entry))))
    return found


def extracted(powers: list[Piece]) -> Piece:
    """Write the coefficient of the product of these powers."""
    text, latex = " ".join(p.text for p in powers), r" \, ".join(p.latex for p in powers)
    return Piece(f"[{text}] F", rf"\left[{latex}\right] F")


def coefficient(problem: Problem) -> Piece:
    """Write the coefficient at ``n*r`` in the user's variables."""
    powers = [
        power(symbol(name), _exponent(entry))
        for name, entry in zip(problem.names, problem.typed_direction)
    ]
    return product([*factorials(problem), extracted(powers)])
