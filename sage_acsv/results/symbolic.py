"""The terms as tuples, and as a sum in the symbolic ring."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_acsv.algebra.numbers.analytic import solutions_in
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import SUM
from sage_acsv.algebra.numbers.identify import degree_bound, size_bound
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import PowerProduct, Shape, Theorem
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


def _base(base: Number | PowerProduct) -> Any:
    return entry(base) if isinstance(base, Number) else power_product(base)


def growing_factor(power: Any, logs: int) -> Any:
    """Return ``n^power * log(n)^logs``."""
    n = index_variable()
    return n ** QQ(power) * n.log() ** logs if logs else n ** QQ(power)


def fixed_factor(shape: Shape) -> Any:
    """Return the powers of pi and of values of the gamma function."""
    return SR.prod((SR(q).gamma() ** e for q, e in shape.gammas)) * SR(pi) ** QQ(shape.pi_power)


def error_term(theorem: Theorem) -> tuple[Any, Any] | None:
    """Return ``(a, n^b)`` for the error term, with None for what it lacks."""
    if theorem.growth is None or not theorem.terms:
        return None
    power = theorem.error_power
    return _base(theorem.growth), None if power is None else growing_factor(
        power, theorem.error_logs
    )


def tuples(theorem: Theorem) -> list[tuple[Any, Any, Any, Any]]:
    """Return ``(a, n^b, pi^c, d)`` for each term."""
    return [
        (
            _base(term.base),
            growing_factor(term.power, term.shape.logs),
            fixed_factor(term.shape),
            entry(term.constant),
        )
        for term in theorem.terms
    ]


def slow_factors(shape: Shape) -> Any:
    """Return the factors of a term other than its base and its constant."""
    return growing_factor(shape.power, shape.logs) * fixed_factor(shape)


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
    def exponential(base: Number | PowerProduct) -> Any:
        size = constant(base) if isinstance(base, Number) else power_product(base)
        return size ** index_variable()

    summands = (
        constant(t.constant) * exponential(t.base) * slow_factors(t.shape) for t in theorem.terms
    )
    return SR.sum(summands)


def factorials(problem: Problem) -> Any:
    """Return the factor that turns the coefficient of an exponential function into a count."""
    n = index_variable()
    return SR.prod((n * problem.typed_direction[i]).factorial() for i in problem.factorials)
