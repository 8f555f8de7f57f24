"""The numbers and the scales of a theorem as Sage's own objects, and its terms as tuples."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_acsv._types import Expression, Scalar
from sage_acsv.algebra.numbers.analytic import solutions_in
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records.scale import GammaProduct, Scale, TermShape
from sage_acsv.records.theorem import Base, Theorem
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.results.closed_forms import (
    algebraic_form,
    closed_form,
    normal_form,
    short_form,
    symbolic_surd,
    with_exact_axis,
)
from sage_acsv.results.deferred import deferred, is_in_reach
from sage_acsv.results.printing.recognition import Surd, as_rational
from sage_acsv.results.values import RingMedium

#: A number as the user gets it: in ``QQ`` or ``QQbar``, symbolic, or a ``CertifiedNumber``.
Value = Scalar
TermTuple = tuple[Value, Expression, Expression, Value]


def index_variable() -> Expression:
    """Return the symbol ``n``; unlike ``var``, this leaves its domain and assumptions alone."""
    return SR.symbol("n")


def plain(number: Number, convert: Callable[[Number], Value] = to_qqbar) -> Value:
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


def entry(number: Number) -> Value:
    """Return a number as a tuple or a point holds it: an algebraic one is in ``QQbar``."""
    value = plain(number)
    return QQbar(value) if value.parent() is QQ else value


def constant(number: Number, *, radicals: bool = False) -> Expression:
    """Return a number in the symbolic ring; if asked, in the radicals in which it is printed."""
    if is_in_reach(number):
        return SR(deferred(number, is_symbolic=True))
    form = short_form(number) if radicals and number.real and solutions_in(number) else None
    if isinstance(form, Surd):
        return symbolic_surd(form)
    return SR(plain(number, algebraic_form if radicals else with_exact_axis))


def base_form(base: Base, write: Callable[[Number], Expression] = constant) -> Expression:
    """Write a base, which in an irrational direction is a product of powers of numbers."""
    if isinstance(base, Number):
        return write(base)
    return SR.prod(write(z) ** write(e) for z, e in zip(base.point, base.exponents))


def _base(base: Base) -> Value:
    return entry(base) if isinstance(base, Number) else base_form(base)


@lru_cache(maxsize=256)
def written(part: Scale | GammaProduct | TermShape) -> Expression:
    """Return a scale, the special constants of a term, or both, as an expression."""
    return SR.prod(x**e for x, e in part.factors(RingMedium(index_variable())))


def error_term(theorem: Theorem) -> tuple[Value, Expression | None] | None:
    """Return ``(a, n^b)`` for the error term, with None for what it lacks."""
    growth, scale = theorem.remainder
    if growth is None or not theorem.terms:
        return None
    return _base(growth), scale and written(scale)


def tuples(theorem: Theorem) -> list[TermTuple]:
    """Return ``(a, n^b, pi^c, d)`` for each term."""
    return [
        (_base(t.base), written(t.shape.scale), written(t.shape.special), entry(t.constant))
        for t in theorem.terms
    ]
