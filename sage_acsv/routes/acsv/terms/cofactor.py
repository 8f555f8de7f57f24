"""The series at a point of what is not rational in a function: powers, logarithms, entire parts.

Their values at the point are not in its field. Each is an *atom*: one more variable of the series,
of weight 0. So the series stay over the field, and serve all conjugate points.

EXAMPLES::

    sage: from sage_acsv import analyze
    sage: analyze(SR("exp(x + y)/(1 - x - y)"))  # the cofactor is e at (1/2, 1/2)
    [x^n y^n] F = e*4^n/sqrt(pi*n) + O(4^n/n^(3/2))
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, reduce

from sage_acsv._types import Rational
from sage_acsv.algebra.functions.elementary import Elementary, function
from sage_acsv.algebra.functions.form import FRACTION, LOG, PRODUCT, SUM, Form
from sage_acsv.algebra.functions.summands import constant_value
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import from_polynomial
from sage_acsv.algebra.polynomials.series import (
    Part,
    Series,
    SeriesRing,
    multiple,
    padded,
    series_sum,
)
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.terms.frame import Frame
from sage_acsv.routes.acsv.terms.germ import Germ
from sage_acsv.routes.acsv.terms.winding import Continued


class Cofactor:
    """The cofactor in a frame, but for the powers of the ``-y_j`` and its ``radical``.

    ``singular`` lists the factors that are the frame's first coordinates. The first atoms are
    their ``log(-y_j)``, which are left to the integral.
    """

    def __init__(self, germ: Germ, frame: Frame, singular: Sequence[int]) -> None:
        self.germ, self.frame, self.ring, self.singular = germ, frame, frame.ring, singular
        self._first = self.ring.size + len(singular)
        self._atoms: dict[object, Callable[[Point], Number]] = {}
        self._values: dict[Point, list[Number]] = {}
        self._at = cache(Continued)

    def split(self, key: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Return the exponents of the coordinates and their logarithms, and of the other atoms."""
        exponents = SeriesRing([0] * (self._first + len(self._atoms)), 1).exponents(key)
        return exponents[: self._first], exponents[self._first :]

    def value(self, exponents: Sequence[int], point: Point) -> Number:
        """Return a monomial in those other atoms at a point."""
        values = self._values.setdefault(point, [])
        for atom in list(self._atoms.values())[len(values) : len(exponents)]:
            values.append(atom(point))
        return Number.prod(x**e for x, e in zip(values, exponents))

    def radical(self, point: Point) -> Number:
        """Return the product of the values that the factors' roots have at a point."""
        branched = self.germ.model.branched.items()
        roots = (self._at(point, j).power(fraction) for j, (fraction, _) in branched if fraction)
        return Number.prod(roots)

    def _atom(self, name: object, value: Callable[[Point], Number], length: int) -> Series:
        self._atoms.setdefault(name, value)
        return self._variable(self._first + list(self._atoms).index(name), length)

    def _variable(self, index: int, length: int) -> Series:
        return padded({self.ring.key(index): self.ring.one}, length)

    def series(self, length: int) -> Series:
        """Return that many parts."""
        model, factors = self.germ.model, [padded({0: self.ring.one}, length)]
        for j, (fraction, logs) in model.branched.items():
            factors += self._branched(j, fraction, logs, length)
        factors += [self._entire(form, length) for form in model.entire]
        return reduce(self.ring.multiply, factors)

    def _branched(self, j: int, fraction: Rational, logs: int, length: int) -> list[Series]:
        """The factors of ``H^fraction * log(H)^logs``."""
        ring, factors = self.ring, []
        if j in self.singular:
            rest = self._variable(ring.size + self.singular.index(j), length)
        else:
            unit = self.frame.compose(self.germ.terms[j], length)
            # The logarithm of its value is an atom, and the other row is the constant 1.
            rest = function(LOG).jet(ring, unit, lambda f: {} if f.name == LOG else {0: ring.one})
            if fraction:
                factors.append(ring.exp(multiple(rest, fraction), length))
        if logs:
            logarithm = self._atom(j, lambda p: self._at(p, j).log(), length)
            factors += [series_sum([logarithm, rest])] * logs
        return factors

    def _entire(self, form: Form, length: int) -> Series:
        if form.kind == FRACTION:
            above, below = form.data
            laurent = from_polynomial(above / below.constant_coefficient())
            terms = self.germ.at.terms(self.germ.model.chart.rewrite(laurent))
            return self.frame.compose(terms, length)
        if form.is_constant:
            return self._atom(form, lambda _: constant_value(form), length)
        args = [self._entire(arg, length) for arg in form.args]
        if form.kind == SUM:
            return series_sum(args)
        if form.kind == PRODUCT:
            return reduce(self.ring.multiply, args)
        known = len(self._atoms)

        def argument(point: Point) -> Number:
            terms = ((self.split(key)[1][:known], c) for key, c in args[0][0].items())
            return Number.sum(self.value(e, point) * Germ.embed(c, point) for e, c in terms)

        def atom(row: Elementary) -> Part:
            return self._atom((row, form.args), lambda point: row.at(argument(point)), 1)[0]

        return form.entire_function.jet(self.ring, args[0], atom)
