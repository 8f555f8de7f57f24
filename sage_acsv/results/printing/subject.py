"""Which coefficient a formula is about, as in ``[t^n x^n y^(2n)] F``."""

from __future__ import annotations

from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.records.problem import Problem
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.notation import (
    ATOM,
    PI,
    POWER,
    PRODUCT,
    N,
    Piece,
    call,
    natural,
    power,
    product,
    rational_power,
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


class _PrintMedium:
    """The factors of a scale as they are printed."""

    n, pi = N, PI

    def rational(self, value: Rational) -> Piece:
        return numerals.rational(value).alone()

    def multiple(self, value: Rational) -> Piece:
        return _exponent(value)

    def call(self, function: str, argument: Piece) -> Piece:
        if function != "factorial":
            return call(function, argument)
        size = argument.within(ATOM)
        return Piece(f"{size.text}!", f"{size.latex}!", POWER)


PRINT = _PrintMedium()


def factorials(problem: Problem) -> list[Piece]:
    """Write the factorials by which an exponential function's coefficient is multiplied."""
    return [rational_power(*pair) for pair in problem.weight.factors(PRINT)]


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
