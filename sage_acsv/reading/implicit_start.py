"""Choosing a solution of an equation in several variables, by its start."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from sage.rings.multi_power_series_ring_element import MPowerSeries

from sage_acsv._types import Polynomial, Univariate, UserInput
from sage_acsv.algebra.functions.implicit import Implicit
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.factoring import irreducible_factors, split_monomial
from sage_acsv.algebra.polynomials.laurent import from_polynomial
from sage_acsv.algebra.solving.singular import moved, polynomial_ring
from sage_acsv.coefficients import of_closed_forms
from sage_acsv.reading.fractions import read_polynomial
from sage_acsv.reading.numbers import brief, read_real_algebraic
from sage_acsv.reading.variables import function_names

_ADVICE = (
    "In several variables a branch needs a simple root: give as start its terms up to a monomial "
    "m, such that the series is those terms plus m times a series that is zero at 0"
)


def _at_origin(polynomial: Polynomial) -> Univariate:
    return UNIVARIATE({e[-1]: c for e, c in from_polynomial(polynomial).items() if not any(e[:-1])})


def _through(factors: Sequence[Polynomial], value: Number) -> list[Polynomial]:
    """The factors that have this root at 0, each twice if it is not simple."""
    roots = [f for f in factors if not value.polynomial(_at_origin(f))]
    return roots + [f for f in roots if not value.polynomial(_at_origin(f).derivative())]


def _only_value(factors: Sequence[Polynomial], name: str) -> Number:
    section: Univariate = prod(map(_at_origin, factors))
    if not section:
        raise ValueError(f"at 0 every value of {name} solves the equation. {_ADVICE}")
    values = [root for f, _ in section.factor() for root in Number.zeros(f, real=True)]
    if not values:
        raise ValueError(
            f"no power series solves the equation: at 0 it has no real root {name}; if the "
            "solution has a pole, multiply the unknown by a monomial"
        )
    if len(values) > 1:
        listed = brief(", ".join(map(repr, values)))
        raise ValueError(f"at 0 the equation has the roots {name} = {listed}; give one as start")
    return values[0]


def _require_terms(series: Implicit, terms: Polynomial) -> None:
    """A simple root needs only its value, but other terms that were given must be right."""
    given = [tuple(e) for e in terms.exponents()]
    found = of_closed_forms.coefficients(series.form(), given)
    if not all(Number.of(c).equals(terms[e]) for e, c in zip(given, found)):
        raise ValueError(
            "no power series solves the equation and has the terms of start; give only its value "
            "at 0"
        )


def read_implicit(names: Sequence[str], polynomial: Polynomial, start: UserInput) -> Implicit:
    """Return the solution that starts as asked; the unknown is the last of the names."""
    name, ring, wide = names[-1], polynomial_ring(len(names) - 1), polynomial.parent()
    factors = [f for f, _ in irreducible_factors(polynomial) if f.degrees()[-1]]
    start, terms = start.polynomial() if isinstance(start, MPowerSeries) else start, ring.zero()
    if isinstance(start, (list, tuple, str, bool)):
        raise ValueError(
            f"start must be a number or a polynomial in {', '.join(names[:-1])}, not "
            f"{brief(repr(start))}"
        )
    if start is None:
        value = _only_value(factors, name)
    elif function_names(start):
        terms = read_polynomial(start, names[:-1], ring)
        value = Number.of(terms.constant_coefficient())
    else:
        value = from_algebraic(read_real_algebraic(start))
    found = _through(factors, value)
    if not found:
        raise ValueError(
            f"no power series solves the equation and has {name} = {value} at 0; leave start out "
            "to have the roots at 0 found"
        )
    if len(found) == 1:
        series = Implicit(name, found[0], value, ring.zero(), ring.one())
        _require_terms(series, terms)
        return series
    last = max(terms.monomials(), default=ring.one())
    head, lead = terms - terms.monomial_coefficient(last) * last, terms.monomial_coefficient(last)
    *z, b = wide.gens()
    # A monomial content is free of b, unless the factor is the monomial b itself.
    moved_factors = [f(*z, moved(head, wide) + moved(last, wide) * b) for f in factors]
    parts = [b if f.number_of_terms() == 1 else split_monomial(f)[1] for f in moved_factors]
    if not last.is_constant() and len(found := _through(parts, Number.of(lead))) == 1:
        return Implicit(name, found[0], Number.of(lead), head, last)
    if not found:
        raise ValueError(f"no solution was found that has the terms of start. {_ADVICE}")
    raise ValueError(f"at 0, {name} = {value} is not a simple root of the equation. {_ADVICE}")
