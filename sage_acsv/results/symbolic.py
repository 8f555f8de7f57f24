"""The terms as tuples, and as a sum in the symbolic ring."""

from __future__ import annotations

from typing import Any

from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_acsv.algebra.convert import simplified, to_qqbar
from sage_acsv.algebra.numbers import RATIONAL, Number
from sage_acsv.asymptotics import Asymptotics, PowerProduct


def index_variable() -> Any:
    """Return the symbol ``n``; unlike ``var``, this leaves its domain and assumptions alone."""
    return SR.symbol("n")


def constant(number: Number) -> Any:
    """Return a number in the symbolic ring, as a rational where it is known to be one."""
    simple = simplified(number)
    return SR(simple.data if simple.kind == RATIONAL else to_qqbar(number))


def power_product(base: PowerProduct) -> Any:
    """Return the base of an irrational direction in the symbolic ring."""
    return SR.one().mul(*(constant(z) ** constant(e) for z, e in zip(base.point, base.exponents)))


def tuples(asymptotics: Asymptotics) -> list[tuple[Any, Any, Any, Any]]:
    """Return ``(a, n^b, pi^c, d)`` for each term."""
    n = index_variable()
    return [
        (
            to_qqbar(term.base) if isinstance(term.base, Number) else power_product(term.base),
            n ** QQ(term.power),
            SR(pi) ** QQ(term.pi_power),
            to_qqbar(term.constant),
        )
        for term in asymptotics.terms
    ]


def symbolic_sum(asymptotics: Asymptotics) -> Any:
    """Return the sum of the terms."""
    n, total = index_variable(), SR.zero()
    for term in asymptotics.terms:
        base = constant(term.base) if isinstance(term.base, Number) else power_product(term.base)
        total += constant(term.constant) * base**n * n ** QQ(term.power) * pi ** QQ(term.pi_power)
    return total
