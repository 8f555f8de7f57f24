"""The expansions of the parts of a closed form at one point.

At a point other than 0 the variable is ``w`` with ``x = point * exp(-w)``; at 0 it is ``x``.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.local_expansions import LocalExpansions, Number
    sage: from sage_acsv.examples import form_of
    sage: expand = LocalExpansions(Number.of(1), 1/4, 2, lambda base, exponent: None)
    sage: sorted(expand(form_of(sqrt(1 - x))).terms.items())  # 1 - x = w - w^2/2 + ...
    [((1/2, 0), 1), ((3/2, 0), -1/4)]
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import reduce
from math import factorial
from operator import add, mul
from typing import TYPE_CHECKING, Any

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, RealBall, Univariate
from sage_acsv.algebra.curves.curve import BOUNDS, in_t
from sage_acsv.algebra.functions import form as forms
from sage_acsv.algebra.functions.elementary import power, whole_power
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.analytic import exp, log, log_near, tidied
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.routes.transfer.analytic import log_puiseux
from sage_acsv.routes.transfer.analytic.log_puiseux import ZERO, LocalExpansion, size_of

if TYPE_CHECKING:
    from sage_acsv.routes.transfer.analytic.local_solutions import Enclosure

# Given a form that starts with c * w^a, an angle near the argument of c; None is the principal one.
Angles = Callable[[Form, Rational], RealBall]


class LocalExpansions:
    """Expands forms to ``depth`` orders beyond their first, unless terms cancel."""

    def __init__(
        self,
        point: Number | None,
        radius: Rational,
        depth: int,
        angles: Angles,
        solutions: Mapping[Form, Enclosure] | None = None,
    ) -> None:
        self.point, self.radius, self.depth, self._angles = point, radius, depth, angles
        self._solutions = {} if solutions is None else solutions
        #: Whether some part is not known to be meromorphic here.
        self.is_branched = False
        self._known: dict[Form, Any] = {}
        self._empty = LocalExpansion({}, QQ(depth), BOUNDS.zero(), radius)

    def __call__(self, form: Form) -> LocalExpansion:
        return form.fold(self._stripped, self._known)

    def _stripped(self, form: Form, args: list[Any]) -> Any:
        if form.kind == forms.SYSTEM:
            return args  # its unknowns are expanded only if they are asked for
        if form.kind == forms.COMPONENT:
            solution = self._solutions[form.args[0]]
            self.is_branched |= solution.is_branched
            return solution.expansions(list(map(self, solution.arguments)))[form.data].stripped()
        return self._expand(form, args).stripped()

    def _polynomial(self, polynomial: Univariate) -> LocalExpansion:
        items = [(int(i), c) for i, c in polynomial.dict().items()]
        if not items:
            return self._empty
        if self.point is None:
            terms = {(QQ(i), 0): Number.of(c) for i, c in items}
            return self._empty.exactly(terms, QQ(min(items)[0] + self.depth))
        values = [(i, tidied(self.point**i * c)) for i, c in items]
        terms, k = {}, 0
        while len(terms) < self.depth:
            value = Number.sum(c * QQ((-i) ** k) / factorial(k) for i, c in values)
            if terms or value:
                terms[QQ(k), 0] = value
            k += 1
        growth = (BOUNDS(i) ** k * (BOUNDS(self.radius) * i).exp() * size_of(c) for i, c in values)
        return LocalExpansion(terms, QQ(k), sum(growth, BOUNDS.zero()) / factorial(k), self.radius)

    def log_of_lead(self, base: Form, lead: Number, exponent: Rational) -> Number:
        """Return the logarithm of the first coefficient of a base, on its branch."""
        angle = self._angles(base, exponent)
        return log(lead) if angle is None else log_near(lead, lead.enclosure(32), angle)

    def _power(self, base: Form, local: LocalExpansion, exponent: Rational) -> LocalExpansion:
        if exponent.is_integer() and exponent > 0:
            return whole_power(local, int(exponent), mul)
        lead, first, small = local.factored()
        if exponent.is_integer():
            factor = lead ** exponent.numerator()
        else:
            factor = exp(self.log_of_lead(base, lead, first) * exponent)
        self.is_branched |= not (first * exponent).is_integer()
        return log_puiseux.of_unit(power(exponent), small).times(tidied(factor), first * exponent)

    def _expand(self, form: Form, args: list[LocalExpansion]) -> LocalExpansion:
        if form.kind == forms.FRACTION:
            above, below = map(in_t, form.data)
            if below.is_constant():
                return self._polynomial(above / below[0])
            return self._polynomial(above) * self._power(form, self._polynomial(below), -QQ.one())
        if form.kind == forms.NUMBER:
            return self._empty.plus({(ZERO, 0): form.data})
        if form.kind in (forms.SUM, forms.PRODUCT):
            return reduce(add if form.kind == forms.SUM else mul, args)
        if form.kind == forms.POWER:
            return self._power(form.args[0], args[0], form.data)
        if form.kind == forms.LOG:
            lead, first, small = args[0].factored()
            self.is_branched |= bool(first)
            constant = self.log_of_lead(form.args[0], lead, first)
            first_terms = {(ZERO, 0): constant} | ({(ZERO, 1): Number.of(-first)} if first else {})
            return log_puiseux.of_unit(form.function, small).plus(first_terms)
        return log_puiseux.of_entire(form.entire_function, args[0])
