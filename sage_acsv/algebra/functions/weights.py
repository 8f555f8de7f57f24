"""The part of a summand's series on which a linear form of the exponents is zero.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.weights import Summand, of_weight_zero
    sage: u, v = polygens(QQ, "u, v")
    sage: summand = Summand(u^0, (-2, 0), {1 - 4*u: -1/2}, {})
    sage: [each.numerator * u^each.shift[0] for each in of_weight_zero(summand, [1, 0])]
    [6]
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Ring
from sage_acsv.algebra.functions.form import FRACTION, LOG, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.functions.summands import Summand, SummandCollector, collected, multiplied
from sage_acsv.algebra.polynomials.laurent import dot


class _Truncation:
    """Series up to a weight, as summands whose factors but the numerator have weight 0."""

    def __init__(self, ring: Ring, weights: Sequence[int], depth: int) -> None:
        self.expand, self.weights, self.depth = SummandCollector(ring), weights, depth

    def _part(self, polynomial: Polynomial, low: int, high: int) -> Polynomial:
        terms = polynomial.dict().items()
        return self.expand.ring({e: c for e, c in terms if low <= dot(self.weights, e) <= high})

    def cut(self, summands: list[Summand], low: int, high: int) -> list[Summand]:
        """Keep the terms with a weight between these bounds."""
        offsets = ((each, dot(self.weights, each.shift)) for each in summands)
        return collected(
            each._replace(numerator=self._part(each.numerator, low - offset, high - offset))
            for each, offset in offsets
        )

    def _flat(self, form: Form) -> Form:
        if form.kind == FRACTION:
            return form._replace(data=(self._part(form.data[0], 0, 0), form.data[1]))
        return form._replace(args=tuple(map(self._flat, form.args)))

    def _times(self, left: list[Summand], right: list[Summand]) -> list[Summand]:
        return self.cut(multiplied(left, right), 0, self.depth)

    def series(self, form: Form) -> list[Summand]:
        """Expand a form whose leaves are polynomials, by Taylor's formula about weight 0."""
        if form.kind == FRACTION or form.is_constant:
            return self.cut(self.expand(form), 0, self.depth)
        args = [self.series(arg) for arg in form.args]
        if form.kind == SUM:
            return collected(each for arg in args for each in arg)
        if form.kind == PRODUCT:
            return reduce(self._times, args)
        rest, flat = self.cut(args[0], 1, self.depth), (self._flat(form.args[0]),)
        power, total, order = [self.expand.one], list[Summand](), 0
        while power:
            for (g, j), multiple in form.function.taylor_terms(order).items():
                factors = Form(g.name, flat, g.exponent), Form(POWER, flat, QQ(j))
                scaled = multiplied(power, self.expand.polynomial(multiple))
                total += reduce(multiplied, map(self.expand, factors), scaled)
            power, order = self._times(power, rest), order + 1
        return collected(total)


def of_weight_zero(summand: Summand, weights: Sequence[int]) -> list[Summand]:
    """Return that part. Only the numerator and the shift may have terms of negative weight."""
    ring = summand.numerator.parent()
    least = min(dot(weights, e) for e in summand.numerator.exponents())
    depth = -least - dot(weights, summand.shift)
    if depth < 0:
        return []
    leaves = {f: (Form.polynomial(f),) for f in (*summand.powers, *summand.logs)}
    factors = [Form(POWER, leaves[f], e) for f, e in summand.powers.items()]
    factors += [Form(POWER, (Form(LOG, leaves[f]),), QQ(k)) for f, k in summand.logs.items()]
    truncation = _Truncation(ring, weights, depth)
    series = truncation.series(Form(PRODUCT, (*factors, *summand.entire)))
    rational = Summand(summand.numerator, summand.shift, {}, {})
    return truncation.cut(multiplied([rational], series), 0, 0)
