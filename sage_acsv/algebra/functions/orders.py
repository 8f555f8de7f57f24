"""Lower bounds on the order to which a closed form vanishes along a smooth hypersurface.

The form is expanded in a transverse coordinate. Its coefficients are rational in the other
variables and in values of exp, log and so on, for which indeterminates stand. A coefficient that
is zero with indeterminates is zero with their values, so an order that is found is proved.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.orders import order_along
    sage: from sage_acsv.examples import form_of
    sage: u, v = polygens(QQ, "u, v")
    sage: order_along(form_of(SR("cos(x - y) - 1")), u - v, lambda divisor: 0)
    2
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Quotient, Rational, Ring
from sage_acsv.algebra.functions.elementary import Elementary
from sage_acsv.algebra.functions.form import FRACTION, NUMBER, POWER, PRODUCT, SUM, SYSTEM, Form
from sage_acsv.algebra.polynomials.laurent import Evaluator
from sage_acsv.runtime import tick

LaurentSeries = Any

#: The coordinates on a path, from generic ones and the parameter.
Parametrization = Callable[[Sequence[Quotient], LaurentSeries], list[LaurentSeries]]
#: The order that a divisor is known to have.
OrderOf = Callable[[Form], int]
_LENGTHS = (2, 4, 8, 16)


class _Unknown(Exception):
    """The terms at hand do not show the first term of a divisor, or of an argument."""


class _PathSeries:
    """Laurent series of the parts of a form, along ``path(variables, epsilon)``.

    ``order_of`` gives the true order of a divisor: only its true first term may be inverted.
    """

    def __init__(
        self, form: Form, dimension: int, path: Parametrization, order_of: OrderOf, length: int
    ) -> None:
        room = sum(4 for part in form.parts() if part.kind not in (FRACTION, SUM, PRODUCT))
        self._field = PolynomialRing(QQ, dimension + room + 1, "w").fraction_field()
        self._ring = LaurentSeriesRing(self._field, "epsilon", default_prec=length)
        self._dimension, self._order_of, self._length = dimension, order_of, length
        self._at = Evaluator(path(self._field.gens()[:dimension], self._ring.gen()))
        self._symbols: dict[object, Quotient] = {}
        self.series = form.fold(self._series)

    def _symbol(self, *key: object) -> Quotient:
        if key not in self._symbols:
            if (place := self._dimension + len(self._symbols)) == self._field.ngens():
                raise _Unknown
            self._symbols[key] = self._field.gen(place)
        return self._symbols[key]

    def _series(self, form: Form, args: list[LaurentSeries]) -> LaurentSeries:
        tick()
        ring = self._ring
        if form.kind == FRACTION:
            return self._at.value(form.data[0].dict()) / self._at.value(form.data[1].dict())
        if form.kind == NUMBER:
            return ring(form.data.data if form.data.rational else self._symbol(form.data))
        if form.kind in (SUM, PRODUCT):
            return ring.sum(args) if form.kind == SUM else ring.prod(args)
        if form.kind == SYSTEM:
            raise _Unknown
        function, (arg,) = form.function, args
        if form.kind == POWER and form.data.is_integer():
            if form.data < 0 and (not arg or arg.valuation() != self._order_of(form.args[0])):
                raise _Unknown
            return arg ** int(form.data)
        if arg.valuation() < 0 or arg.prec() < 1:
            raise _Unknown
        value = arg[0]
        # A function with a singularity is applied to a unit.
        u, small = (QQ.one(), arg / value - 1) if function.singularity else (value, arg - value)
        total, at = ring.zero(), cache(lambda row: self._value(row, value))
        for k in reversed(range(self._length)):
            total = (total * small + function.coefficient(k, u, at)).add_bigoh(self._length)
        return total

    def _value(self, function: Elementary, u: Quotient) -> Quotient:
        if function.start is not None and u == function.centre:
            return QQ(function.start)
        if function.exponent is None:
            return self._symbol(function.name, str(u))
        return self._root(u, function.exponent) if function.exponent else QQ.one()

    def _root(self, value: Quotient, exponent: Rational) -> Quotient:
        """A principal power; perfect powers are taken out of a rational function."""
        above, below = value.numerator(), value.denominator()
        if any(any(f.degrees()[self._dimension :]) for f in (above, below)):
            return self._symbol(str(value), exponent)
        start = QQ(above.constant_coefficient() / below.constant_coefficient())
        exact = start > 0 and start.is_nth_power(exponent.denominator())
        total = self._field(start**exponent) if exact else self._symbol(start, exponent)
        for f, m in [*_factors(above), *((f, -m) for f, m in _factors(below))]:
            f, whole = self._field(f / f.constant_coefficient()), (m * exponent).floor()
            rest = m * exponent - whole
            total *= f**whole * (self._symbol("unit", str(f), rest) if rest else 1)
        return total


def _factors(polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """The irreducible factors that are not constant; over the integers, Sage lists primes too."""
    pairs = [] if polynomial.is_constant() else polynomial.factor()
    return [(f, m) for f, m in pairs if not polynomial.parent()(f).is_constant()]


def order_along(form: Form, prime: Polynomial, order_of: OrderOf) -> int | None:
    """Bound from below the order of a form along the zeros of an irreducible polynomial.

    None is no bound. The polynomial must be a graph near 0, and all radicands units.
    """
    generators = prime.parent().gens()
    slopes = [prime.derivative(z) if prime.degree(z) == 1 else 0 * z for z in generators]
    axis = next((i for i, slope in enumerate(slopes) if slope.constant_coefficient()), None)
    if axis is None:
        return None

    def path(variables: Sequence[Quotient], epsilon: LaurentSeries) -> list[LaurentSeries]:
        shift = (epsilon - prime(*variables)) / slopes[axis](*variables)
        return [z + (shift if i == axis else 0 * epsilon) for i, z in enumerate(variables)]

    bound = None
    for length in _LENGTHS:
        with suppress(_Unknown):
            series = _PathSeries(form, len(generators), path, order_of, length).series
            if series:
                return int(series.valuation())
            bound = int(min(series.prec(), length))
    return bound


def initial_factors(form: Form, ring: Ring, order_of: OrderOf) -> list[Polynomial]:
    """Guess at polynomials that divide a form, from its terms of lowest degree."""
    d = ring.ngens()
    for length in _LENGTHS:
        with suppress(_Unknown):
            series = _PathSeries(
                form, d, lambda zs, t: [t * z for z in zs], order_of, length
            ).series
            if series:
                factors = (f for f, _ in _factors(series[series.valuation()].numerator()))
                plain = (f.dict() for f in factors if not any(f.degrees()[d:]))
                return [ring({tuple(e)[:d]: c for e, c in terms.items()}) for terms in plain]
    return []
