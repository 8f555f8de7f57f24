"""From an algebraic closed form in one variable to the curve and the branch that it is.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.as_branch import as_branch
    sage: from sage_acsv.examples import form_of
    sage: power, branch = as_branch(form_of(1 - sqrt(1 - 4*x)))
    sage: power, branch.coefficients(4)  # twice the Catalan numbers
    (1, [2, 2, 4, 10])
"""

from __future__ import annotations

from functools import cache
from math import prod

from sage_acsv._types import Polynomial, TruncatedSeries, Univariate
from sage_acsv.algebra.curves.branch import Branch, branches
from sage_acsv.algebra.curves.curve import Curve, in_t, prime_factors
from sage_acsv.algebra.curves.lifting import Substituted, monomial_powers
from sage_acsv.algebra.curves.sums import from_rows, rows, values_polynomial, vanishing_factor
from sage_acsv.algebra.functions.form import BRANCH, FRACTION, NUMBER, POWER, SUM, Form
from sage_acsv.algebra.functions.scalars import ball_scalars
from sage_acsv.algebra.functions.taylor import Lead, Taylor
from sage_acsv.algebra.numbers.balls import START, last_left, surely_nonzero
from sage_acsv.algebra.numbers.identify import minimal_polynomial
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import from_polynomial
from sage_acsv.algebra.solving import singular
from sage_acsv.errors import SizeLimitError

HIGHEST_DEGREE = 256


def shifted(polynomial: Polynomial, power: int) -> Polynomial:
    """Return the polynomial of ``u / t^power``, given that of ``u``."""
    terms = {(i + power * j, j): c for (i, j), c in polynomial.dict().items()}
    least = min(i for i, _ in terms)
    return polynomial.parent()({(i - least, j): c for (i, j), c in terms.items()})


class _Equations:
    """Minimal polynomials, by a resultant for each operation and a choice among its factors."""

    def __init__(self) -> None:
        self.taylor = Taylor()
        self.of = cache(self._of)

    def _of(self, form: Form) -> Polynomial:
        lead = self.taylor.lead(form)
        return singular.polynomial_ring(2).gen(1) if lead is None else self._choose(form, lead)

    def series(self, form: Form, lead: Lead, length: int, precision: int) -> TruncatedSeries:
        """The function over ``x^valuation``, in balls."""
        balls = ball_scalars(precision)
        return self.taylor.unit(form, length, balls) * balls.convert(lead.coefficient)

    def branching(self, form: Form) -> set[Univariate]:
        """A conjugate can be branched only where one of a radicand is zero or infinite."""
        found: set[Univariate] = set()
        for part in form.parts():
            if part.kind == BRANCH:
                found |= part.data.curve.singular_factors
            elif part.kind == POWER and part.data.denominator() > 1:
                coefficients = rows(self.of(part.args[0]))
                ends = filter(None, (coefficients[0], coefficients[-1]))
                found.update(*map(prime_factors, ends))
        return found

    def _choose(self, form: Form, lead: Lead) -> Polynomial:
        def misses(factor: Polynomial, length: int) -> bool:
            root = self.series(form, lead, length, START + 16 * length)
            terms = from_polynomial(shifted(factor, lead.valuation))
            value = Substituted(terms, monomial_powers(root.parent(), 1))(root, length)
            return any(map(surely_nonzero, value.list()))

        return vanishing_factor(self._multiple(form), misses)

    def _multiple(self, form: Form) -> Polynomial:
        ring = singular.polynomial_ring(2)
        t, u = ring.gens()
        if form.kind == FRACTION:
            return from_rows([-in_t(form.data[0]), in_t(form.data[1])])
        if form.kind == NUMBER:
            return from_rows(list(map(UNIVARIATE, minimal_polynomial(form.data))))
        if form.kind == BRANCH:
            return form.data.curve.polynomial
        if form.kind == POWER:
            base, (above, order) = self.of(form.args[0]), form.data.as_integer_ratio()
            _check_degree(base.degree(u) * order)
            values = values_polynomial(base, u ** max(above, 0), u ** max(-above, 0))
            return values(t, u**order)
        *rest, last = form.args
        pair = self.of(rest[0] if len(rest) == 1 else Form(form.kind, tuple(rest))), self.of(last)
        _check_degree(prod(f.degree(u) for f in pair))
        x, y, v = singular.polynomial_ring(3).gens()
        if form.kind == SUM:
            other = pair[1](x, y - v)
        else:
            terms = pair[1].dict().items()
            other = x.parent()({(i, j, pair[1].degree(u) - j): c for (i, j), c in terms})
        return singular.resultant(pair[0](x, v), other, v)(t, u, 0)


def _check_degree(degree: int) -> None:
    if degree > HIGHEST_DEGREE:
        raise SizeLimitError(
            f"the radicals may need an equation of degree {degree}, past the limit of "
            f"{HIGHEST_DEGREE} on that degree"
        )


def as_branch(form: Form, minimal: Polynomial = None) -> tuple[int, Branch] | None:
    """Write a function as a power of the variable times a branch; None if it is zero.

    Its ``minimal`` polynomial must be given if it holds the solution of a system.
    """
    if form.kind == BRANCH:
        return (0, form.data) if form.data.curve.polynomial.number_of_terms() > 1 else None
    equations = _Equations()
    lead = equations.taylor.lead(form)
    if lead is None:
        return None
    branching = None if minimal else equations.branching(form)
    curve = Curve(shifted(minimal or equations.of(form), lead.valuation), branching)
    left = list(branches(curve, lead.coefficient))
    length = max(len(branch.start) for branch in left)

    def is_refuted(branch: Branch, precision: int) -> bool:
        series = equations.series(form, lead, length, precision)
        terms = enumerate(branch.coefficients(length))
        return not all(c.ball(precision).overlaps(series[i]) for i, c in terms)

    # The function is one of these, and they differ within that many terms.
    return lead.valuation, last_left(left, is_refuted)
