"""Which coefficient a formula is about, as in ``[t^n x^n y^(2n)] F``."""

from __future__ import annotations

from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Rational
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.records.problem import Problem
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.notation import (
    PI,
    PRODUCT,
    ZERO,
    N,
    Piece,
    call,
    power,
    product,
    row,
    symbol,
)


def _exponent(value: Algebraic) -> Piece:
    """Write that multiple of n."""
    if value < 0:
        size = _exponent(-value)
        return Piece(f"-{size.text}", f"-{size.latex}", PRODUCT)
    if value.parent() is not QQ:
        return product([numerals.real(from_algebraic(value)).alone(), N])
    if value in (0, 1):
        return N if value else ZERO
    above, below = value.numerator(), value.denominator()
    text = f"{above if above > 1 else ''}n{f'/{below}' if below > 1 else ''}"
    return Piece(text, text, PRODUCT)


class _PrintMedium:
    """The factors of a scale as they are printed."""

    n, pi = N, PI
    multiple, call = staticmethod(_exponent), staticmethod(call)

    def rational(self, value: Rational) -> Piece:
        return numerals.rational(value).alone()


PRINT = _PrintMedium()


def factorials(problem: Problem) -> list[Piece]:
    """Write the factorials by which an exponential function's coefficient is multiplied."""
    return [x**e for x, e in problem.weight.factors(PRINT)]


def extracted(powers: list[Piece]) -> Piece:
    """Write the coefficient of the product of these powers."""
    monomial = row(*powers, joint=Piece(" ", r" \, "))
    return Piece(f"[{monomial.text}] F", rf"\left[{monomial.latex}\right] F")


def coefficient(problem: Problem) -> Piece:
    """Write the coefficient at ``n*r`` in the user's variables."""
    powers = [
        power(symbol(name), _exponent(entry))
        for name, entry in zip(problem.names, problem.typed_direction)
    ]
    return product([*factorials(problem), extracted(powers)])
