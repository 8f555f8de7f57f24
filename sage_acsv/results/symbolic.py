"""The terms as tuples, and as a sum in the symbolic ring."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_acsv._types import Expression, Rational
from sage_acsv.algebra.numbers.analytic import solutions_in
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import SUM
from sage_acsv.algebra.numbers.identify import degree_bound, size_bound
from sage_acsv.records.scale import GammaProduct, Scale, TermShape
from sage_acsv.records.theorem import Base, PowerProduct, Theorem
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.results.closed_forms import (
    QUICK_DEGREE,
    algebraic_form,
    closed_form,
    normal_form,
    short_form,
    symbolic_surd,
    with_exact_axis,
)
from sage_acsv.results.deferred import deferred, is_in_reach
from sage_acsv.results.printing.recognition import Surd, as_rational

_QUICK_BITS = 20_000


def index_variable() -> Any:
    """Return the symbol ``n``; unlike ``var``, this leaves its domain and assumptions alone."""
    return SR.symbol("n")


def plain(number: Number, convert: Callable[[Number], Any] = to_qqbar) -> Any:
    """Return a number in ``QQ`` or ``QQbar`` if it is seen to be, else symbolic or certified."""
    if not number.algebraic:
        if is_in_reach(number):
            return deferred(number)
        normal = normal_form(number)
        if normal is None or not normal.algebraic:
            found = None if normal is None else closed_form(number)
            return CertifiedNumber(number) if found is None else found
        number = normal
    # Sage would find out by its own exact algebra whether a number that looks like 1 is 1.
    rational = as_rational(number)
    return convert(number) if rational is None else rational


def entry(number: Number) -> Any:
    """Return a number as a tuple or a point holds it: an algebraic one is in ``QQbar``."""
    value = plain(number)
    return QQbar(value) if value.parent() is QQ else value


def constant(number: Number, *, radicals: bool = False) -> Any:
    """Return a number in the symbolic ring; if asked, in the radicals in which it is printed."""
    if is_in_reach(number):
        return SR(deferred(number, is_symbolic=True))
    form = short_form(number) if radicals and number.real and solutions_in(number) else None
    if isinstance(form, Surd):
        return symbolic_surd(form)
    return SR(plain(number, algebraic_form if radicals else with_exact_axis))


def power_product(base: PowerProduct, write: Callable[[Number], Any] = constant) -> Any:
    """Return the base of an irrational direction in the symbolic ring."""
    return SR.prod(write(z) ** write(e) for z, e in zip(base.point, base.exponents))


def _base(base: Base) -> Any:
    return entry(base) if isinstance(base, Number) else power_product(base)


class _SymbolicMedium:
    """The factors of a scale as expressions."""

    def __init__(self) -> None:
        self.rational, self.n, self.pi = SR, index_variable(), SR(pi)

    def multiple(self, value: Rational) -> Expression:
        return self.n * value

    def call(self, function: str, argument: Expression) -> Expression:
        return getattr(argument, function)()


def written(part: Scale | GammaProduct | TermShape) -> Expression:
    """Return a scale, the special constants of a term, or both, as an expression."""
    return SR.prod(x**e for x, e in part.factors(_SymbolicMedium()))


def error_term(theorem: Theorem) -> tuple[Any, Expression | None] | None:
    """Return ``(a, n^b)`` for the error term, with None for what it lacks."""
    growth, scale = theorem.remainder
    return (
        (_base(growth), scale and written(scale)) if growth is not None and theorem.terms else None
    )


def tuples(theorem: Theorem) -> list[tuple[Any, Any, Any, Any]]:
    """Return ``(a, n^b, pi^c, d)`` for each term."""
    return [
        (
            _base(term.base),
            written(term.shape.scale),
            written(term.shape.special),
            entry(term.constant),
        )
        for term in theorem.terms
    ]


def is_in_small_field(theorem: Theorem) -> bool:
    """Whether Sage does exact algebra promptly with the numbers of the terms.

    It needs that at a given ``n``, to tell whether their sum is zero, real or an integer.
    """
    numbers = [term.constant for term in theorem.terms]
    for base in {term.base for term in theorem.terms}:
        numbers += [base] if isinstance(base, Number) else base.point
    every = Number(SUM, tuple(numbers))
    return degree_bound(every) <= QUICK_DEGREE and size_bound(every) <= _QUICK_BITS


def sum_of_powers(theorem: Theorem) -> Any:
    """Return the sum of the terms, each with the numbers that its tuple has."""

    @cache  # one object needs no comparison
    def exponential(base: Base) -> Any:
        size = constant(base) if isinstance(base, Number) else power_product(base)
        return size ** index_variable()

    summands = (
        constant(t.constant) * exponential(t.base) * written(t.shape) for t in theorem.terms
    )
    return SR.sum(summands)
