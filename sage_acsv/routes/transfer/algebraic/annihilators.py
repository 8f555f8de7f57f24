"""The minimal polynomial and a recurrence of an algebraic series or diagonal."""

from __future__ import annotations

from math import prod

from sage.rings.integer_ring import ZZ

from sage_acsv._types import Polynomial, Univariate
from sage_acsv.algebra.curves import operators
from sage_acsv.algebra.curves.lifting import Substituted, monomial_powers
from sage_acsv.algebra.curves.sums import (
    SumOverRoots,
    annihilator,
    from_rows,
    primitive,
    rows,
    section,
    vanishing_factor,
)
from sage_acsv.algebra.equations.elimination import eliminant
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import from_polynomial
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.records.problem import Problem
from sage_acsv.reduction.models import charted, plain_model
from sage_acsv.routes.transfer.algebraic.residues import ResidueSum
from sage_acsv.sources import BranchOfCurve, ClosedForm


def _curve(problem: Problem[ClosedForm]) -> Polynomial:
    if isinstance(problem.source, BranchOfCurve):
        return problem.source.branch.curve.polynomial
    return eliminant(problem.source.form, len(problem.names))


def _summands(problem: Problem) -> tuple[list[SumOverRoots], int]:
    """A total, and the step of its section that is the problem's sequence for all integers n."""
    t, u = polynomial_ring(2).gens()
    if isinstance(problem.source, ClosedForm):
        return [SumOverRoots(_curve(problem), 1, u, u**0)], 1
    model = charted(problem) if problem.source.factors else None
    total = ResidueSum(model or plain_model(problem))
    # The class c of n adds t^(c step) D_c(t^period), whose section holds just that class.
    power, shift = t**total.period, total.shift
    summands = []
    for sheet in (sheet for sheet in total.sheets if sheet.count):
        above = sum(f(power, u) * t ** (c * total.step) for c, f in sheet.numerators.items())
        below = sheet.denominator(power, u)
        fraction = above * power ** max(shift, 0), below * power ** max(-shift, 0)
        summands.append(SumOverRoots(sheet.curve.polynomial(power, u), sheet.count, *fraction))
    return summands, total.step


def minimal_polynomial(problem: Problem) -> Polynomial:
    """Return the irreducible polynomial in ``(t, u)`` of the sequence from ``n = 0`` on."""
    if isinstance(problem.source, ClosedForm):
        if len((found := _curve(problem)).degrees()) > 2:
            return found / found.content() * found.lc().sign()
    else:
        # A monomial denominator can give terms with n < 0, which the total holds and we do not.
        pairs = zip(problem.source.shift, problem.direction)
        depth = min(int((-shift / r).floor()) for shift, r in pairs if r)
        t, u = polynomial_ring(2).gens()
        lower = UNIVARIATE(problem.diagonal(range(-depth, 0)))(t)
        whole = rows(annihilator(*_summands(problem)))
        scaled = from_rows([c << depth * (len(whole) - j) for j, c in enumerate(whole)])

        def misses(factor: Polynomial, length: int) -> bool:
            value = Substituted(from_polynomial(factor), monomial_powers(UNIVARIATE, 1))
            return bool(value(UNIVARIATE(problem.diagonal(range(length))), length))

        multiple = from_rows(primitive(rows(scaled(t, t**depth * u + lower))))
        found = vanishing_factor(multiple, misses)
    coefficients = primitive(rows(found))
    return from_rows(coefficients) * coefficients[-1].leading_coefficient().sign()


def recurrence(problem: Problem) -> list[Univariate]:
    """Return polynomials with ``sum(p[j](n) * f(n + j)) = 0`` for all ``n >= 0``.

    EXAMPLES::

        sage: from sage_acsv.routes.transfer.algebraic.annihilators import recurrence
        sage: from sage_acsv.examples import problem_of
        sage: recurrence(problem_of(1/(1 - x - var("y"))))  # binomial(2n, n), with u for n
        [-4*u - 2, u + 1]
    """
    summands, step = _summands(problem)
    equation, n = operators.equation(summands, step), UNIVARIATE.gen()
    top = max(c.degree() for c in equation.coefficients)
    found = [
        sum(c[top - j] * (step * (n + j)) ** k for k, c in enumerate(equation.coefficients))
        for j in range(top + 1)
    ]
    while not found[-1]:
        found.pop()
    reduced = primitive(found)
    # It fails where the right side has a term, and may fail where a common factor vanished.
    common = found[-1] // reduced[-1]
    doubtful = {e - top for e in section(equation.right, step).exponents()}
    doubtful |= set(common.roots(ZZ, multiplicities=False))
    factor = prod((n - k for k in doubtful if k >= 0), start=n**0)
    return [p * factor * reduced[-1].leading_coefficient().sign() for p in reduced]
