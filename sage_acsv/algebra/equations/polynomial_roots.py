"""A root of one polynomial as the solution of a system, even if it starts as a multiple root."""

from __future__ import annotations

from sage_acsv.algebra.curves.branch import Branch
from sage_acsv.algebra.equations.blocks import Solver
from sage_acsv.algebra.equations.calculus import leaf, plus, raised, substitution, times, variable
from sage_acsv.algebra.functions.form import IMPLICIT, Form
from sage_acsv.algebra.functions.implicit import Implicit
from sage_acsv.algebra.functions.jets import value_at
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.factoring import split_monomial
from sage_acsv.algebra.solving.singular import moved, polynomial_ring
from sage_acsv.errors import UnsupportedInputError


def shifted_root(branch: Branch, name: str) -> Implicit:
    """Write a branch as its first terms, plus a power of the variable times a simple root."""
    *first, last = branch.start
    if not all(c.rational for c in first):
        raise UnsupportedInputError(
            f"the solution {name} shares irrational first terms with another one",
            advice="Leave value out, or write an equation for the value itself.",
        )
    curve, ring = branch.curve.polynomial, polynomial_ring(1)
    head, (x, b) = ring({(i,): c.data for i, c in enumerate(first)}), curve.parent().gens()
    moved_curve = curve(x, moved(head, curve.parent()) + x ** len(first) * b)
    simple = moved_curve // x ** split_monomial(moved_curve)[0][0]
    return Implicit(name, simple, last, head, ring.gen() ** len(first))


def solution_of(series: Implicit) -> Form:
    """Return the form of a simple root, with a system in the place of its polynomial.

    EXAMPLES::

        sage: from sage_acsv import implicit_series
        sage: a = var("a")
        sage: implicit_series(a^2 == x^2*(1 + a), a, x, value=exp(a))
        Implicit series F = 1 + x + x^2 + 19/24*x^3 + 13/24*x^4 + 641/1920*x^5 + O(x^6)
    """
    (root,) = (part for part in series.form().parts() if part.kind == IMPLICIT)
    rows = root.args  # the coefficients of its polynomial
    equation = plus(*(times(row, raised(variable(0), k)) for k, row in enumerate(rows)))

    def at_origin(form: Form) -> Number:
        origin = [Number.of(0)] * series.head.parent().ngens()
        return value_at(substitution({variable(0): leaf(series.start)})(form), origin)

    (solved,) = Solver([series.name], [series.start], at_origin).solve([equation]).values()
    return plus(times(solved, leaf(series.monomial)), leaf(series.head))
