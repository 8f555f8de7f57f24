"""The terms as tuples, and as a sum in the symbolic ring."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_acsv.algebra.numbers.analytic import normalized
from sage_acsv.algebra.numbers.balls import surely_less
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.identify import degree_bound
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import PowerProduct, Shape, Theorem
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.results.closed_forms import closed_form, with_exact_axis
from sage_acsv.results.deferred import deferred, is_in_reach
from sage_acsv.results.printing.recognition import as_rational

_CHEAP_DEGREE = 8


def index_variable() -> Any:
    """Return the symbol ``n``; unlike ``var``, this leaves its domain and assumptions alone."""
    return SR.symbol("n")


def plain(number: Number, convert: Callable[[Number], Any] = to_qqbar) -> Any:
    """Return a number in ``QQ`` or ``QQbar`` if it is seen to be, else symbolic or certified."""
    if not number.algebraic:
        if is_in_reach(number):
            return deferred(number)
        if not normalized(number).algebraic:
            found = closed_form(number)
            return CertifiedNumber(number) if found is None else found
        number = normalized(number)
    # Sage would find out by its own exact algebra whether a number that looks like 1 is 1.
    rational = as_rational(number)
    return convert(number) if rational is None else rational


def entry(number: Number) -> Any:
    """Return a number as a tuple or a point holds it: an algebraic one is in ``QQbar``."""
    value = plain(number)
    return QQbar(value) if value.parent() is QQ else value


def constant(number: Number) -> Any:
    """Return a number in the symbolic ring."""
    if is_in_reach(number):
        return SR(deferred(number, is_symbolic=True))
    return SR(plain(number, with_exact_axis))


def power_product(base: PowerProduct) -> Any:
    """Return the base of an irrational direction in the symbolic ring."""
    return SR.prod(constant(z) ** constant(e) for z, e in zip(base.point, base.exponents))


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


def _exponential(base: Number | PowerProduct, n: Any) -> Any:
    """Return ``base^n``.

    To print a sum, Sage orders the bases by their real parts, and settles the tie between two
    conjugates by exact algebra. Where that is dear, only the upper one of the two appears.
    """
    if isinstance(base, PowerProduct):
        return power_product(base) ** n
    is_dear = base.algebraic and degree_bound(base) > _CHEAP_DEGREE
    if is_dear and surely_less(base.enclosure(53).imag(), 0):
        return (constant(base.conjugate()) ** n).conjugate(hold=True)
    return constant(base) ** n


def symbolic_sum(theorem: Theorem) -> Any:
    """Return the sum of the terms."""
    n, total = index_variable(), SR.zero()
    exponential = cache(lambda base: _exponential(base, n))  # one object needs no comparison
    for term in theorem.terms:
        powers = growing_factor(term.power, term.shape.logs) * fixed_factor(term.shape)
        total += constant(term.constant) * exponential(term.base) * powers
    return total


def factorials(problem: Problem) -> Any:
    """Return the factor that turns the coefficient of an exponential function into a count."""
    n = index_variable()
    return SR.prod((n * problem.typed_direction[i]).factorial() for i in problem.factorials)
