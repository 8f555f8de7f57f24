"""The Laurent series at 0 of a closed form in one variable.

Each part is ``coefficient * x^valuation * unit``, where the unit starts with 1. The first two are
found exactly, once. So the units can be computed over any scalars, and stay rational unless
parts with different irrational constants are added.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.taylor import Taylor
    sage: from sage_acsv.examples import form_of
    sage: Taylor().lead(form_of(x - sin(x)))
    Lead(valuation=3, coefficient=1/6)
"""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_acsv._sage import exp_series
from sage_acsv._types import Rational, Scalar, TruncatedSeries
from sage_acsv.algebra.curves.curve import in_t
from sage_acsv.algebra.functions.form import (
    BRANCH,
    COMPONENT,
    EXP,
    FRACTION,
    IMPLICIT,
    LOG,
    NUMBER,
    POWER,
    PRODUCT,
    SUM,
    SYSTEM,
    Form,
)
from sage_acsv.algebra.functions.scalars import (
    EXACT_SCALARS,
    RATIONAL_SCALARS,
    NotRational,
    Scalars,
    power_series,
)
from sage_acsv.algebra.numbers.analytic import normalized
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import UndecidedError
from sage_acsv.runtime import tick

# A part that is not algebraic is given up when this many terms beyond its degrees vanish.
_PATIENCE = 32


class Lead(NamedTuple):
    """The first term of a series that is not zero."""

    valuation: int
    coefficient: Number


class NoSeries(Exception):
    """A part of a form has no Laurent series at 0; the message says what it does there."""


def constant_of(lead: Lead | None) -> Number:
    """Return the value at 0 of a power series with that first term."""
    return lead.coefficient if lead and not lead.valuation else Number.of(0)


class Taylor:
    """Series of forms, with the work on equal parts shared."""

    def __init__(self) -> None:
        self._leads: dict[Form, Lead | None] = {}
        self._units: dict[tuple[Form, Scalars], tuple[int, TruncatedSeries]] = {}
        self._ratio = cache(lambda a, b: normalized(self._coefficient(a) / self._coefficient(b)))

    def lead(self, form: Form) -> Lead | None:
        """Return the first term, or None if the function is zero."""
        return form.fold(self._lead, self._leads)

    def _lead(self, form: Form, args: list[Lead | None]) -> Lead | None:
        leads = [lead for lead in args if lead]
        if form.kind == FRACTION:
            above, below = map(in_t, form.data)
            if not above:
                return None
            high, low = int(above.valuation()), int(below.valuation())
            return Lead(high - low, Number.of(above[high] / below[low]))
        if form.kind == NUMBER:
            return Lead(0, form.data) if form.data else None
        if form.kind == PRODUCT:
            value = normalized(Number.prod(c for _, c in leads))
            return Lead(sum(v for v, _ in leads), value) if len(leads) == len(args) else None
        if form.kind == POWER:
            return _lead_of_power(form, args[0])
        if form.kind == SYSTEM:
            if any(valuation < 0 for valuation, _ in leads):
                raise NoSeries("has an argument with a pole at 0")
            return None  # which stands for nothing, as each component has a lead of its own
        if form.kind == LOG:
            if not (leads and leads[0].valuation == 0):
                raise NoSeries("has a logarithmic singularity at 0")
        elif form.is_function:
            function = form.entire_function
            if leads and leads[0].valuation < 0:
                raise NoSeries("has an essential singularity at 0")
            if function.is_never_zero:
                return Lead(0, normalized(function.at(self.value(form.args[0]))))
            if not leads and function.start == 0:
                return None
        return self._search(form, self._floor(form))

    def _floor(self, form: Form) -> int:
        """The power of x at which a series is started whose first terms may cancel."""
        leads = map(self.lead, form.args if form.kind == SUM else ())
        return min((lead.valuation for lead in leads if lead), default=0)

    def value(self, form: Form) -> Number:
        """Return the value at 0 of a form that has no pole there."""
        return constant_of(self.lead(form))

    def _increase(self, form: Form, length: int, scalars: Scalars) -> TruncatedSeries:
        """The series of such a form, less that value."""
        lead = self.lead(form)
        if lead is None or max(lead.valuation, 1) >= length:
            return scalars.series([])
        series = self.unit(form, length - lead.valuation, scalars) << lead.valuation
        return (series >> 1 << 1) * scalars.convert(lead.coefficient)

    def _search(self, form: Form, low: int) -> Lead | None:
        """Find the first term that does not cancel, which is no lower than ``low``."""
        degree, height = _size(form)
        is_bounded = form.is_algebraic and not form.systems
        if not is_bounded:
            degree, height = 1, 2 * height + _PATIENCE
        seen, length = 0, 1
        while low + seen <= degree * height:  # a function has as many zeros as poles
            try:
                series = self._raw(form, low, length, RATIONAL_SCALARS)
            except NotRational:
                series = self._raw(form, low, length, EXACT_SCALARS)
            for i in range(seen, length):
                if series[i]:
                    return Lead(low + i, normalized(Number.of(series[i])))
            seen, length = length, 2 * length
        if is_bounded:
            return None
        raise UndecidedError(
            f"a part of the function vanishes at 0 to the order {low + seen}, but is not proved to "
            "be zero"
        )

    def _raw(
        self, form: Form, low: int, length: int, scalars: Scalars, over: Form | None = None
    ) -> TruncatedSeries:
        """A form whose first terms may cancel, over ``x^low`` and the lead of ``over``."""
        if form.kind == BRANCH:
            scale = ~self._coefficient(over)
            terms = form.data.coefficients(length)
            return scalars.series([scalars.convert(c * scale) for c in terms])
        if form.kind == IMPLICIT:
            return _root(form, length, scalars) * scalars.convert(~self._coefficient(over))
        if form.kind == COMPONENT:
            series = self._solution(form.args[0], length, scalars)[form.data].truncate(length)
            return series * scalars.convert(normalized(~self._coefficient(over)))
        if form.kind != SUM:
            return self._function(form, length, scalars, ~self._coefficient(over))
        total = scalars.series([])
        for arg in form.args:
            if (lead := self.lead(arg)) and lead.valuation < low + length:
                unit = self.unit(arg, low + length - lead.valuation, scalars)
                total += unit * scalars.convert(self._ratio(arg, over)) << (lead.valuation - low)
        return total

    def _solution(self, node: Form, length: int, scalars: Scalars) -> list[TruncatedSeries]:
        """At least that many terms of all unknowns of a system."""
        if self._units.get((node, scalars), (0,))[0] < length:
            starts = (scalars.series([scalars.convert(self.value(arg))]) for arg in node.args)
            inputs = [c + self._increase(arg, length, scalars) for c, arg in zip(starts, node.args)]
            self._units[node, scalars] = length, node.data.series(inputs, length, scalars)
        return self._units[node, scalars][1]

    def _function(
        self, form: Form, length: int, scalars: Scalars, scale: Number
    ) -> TruncatedSeries:
        """A multiple of a logarithm, or of an entire function."""
        (arg,), function, value = form.args, form.function, self.value(form.args[0])
        if function.singularity:
            u, small = Number.of(1), self.unit(arg, length, scalars) >> 1 << 1
        else:
            u, small = value, self._increase(arg, length, scalars)

        def taylor(k: int) -> Scalar:
            coefficient = function.coefficient(k, u, lambda row: row.at(value))
            return scalars.convert(normalized(scale * coefficient))

        return function.series(small, length, scalars, taylor)

    def _coefficient(self, form: Form | None) -> Number:
        lead = None if form is None else self.lead(form)
        return lead.coefficient if lead else Number.of(1)

    def unit(self, form: Form, length: int, scalars: Scalars) -> TruncatedSeries:
        """Return the series of a function that is not zero, divided by its first term."""
        if self._units.get((form, scalars), (0,))[0] < length:
            tick()
            self._units[form, scalars] = length, self._unit(form, length, scalars)
        return self._units[form, scalars][1].truncate(length)

    def _unit(self, form: Form, length: int, scalars: Scalars) -> TruncatedSeries:
        if form.kind == FRACTION:
            above, below = (f >> f.valuation() for f in map(in_t, form.data))
            ratio = above.multiplication_trunc(below.inverse_series_trunc(length), length)
            return scalars.series((ratio * (below[0] / above[0])).list())
        if form.kind == EXP:  # of a sum, whose constant term is in the lead
            return exp_series(self._increase(form.args[0], length, scalars), length)
        if form.kind == POWER:
            unit = self.unit(form.args[0], length, scalars)
            return power_series(unit, form.data, length, scalars)
        if form.kind in (NUMBER, PRODUCT):
            total = scalars.series([1])
            for arg in form.args:
                total = total.multiplication_trunc(self.unit(arg, length, scalars), length)
            return total
        low = self._floor(form)
        cancelled = (self.lead(form) or (0,))[0] - low
        return self._raw(form, low, cancelled + length, scalars, form) >> cancelled


def _root(form: Form, length: int, scalars: Scalars) -> TruncatedSeries:
    """The series of a simple root, by Newton's iteration."""
    rows = [scalars.series(in_t(arg.data[0]).list()[:length]) for arg in form.args]
    root, known = scalars.series([scalars.convert(form.data[0])]), 1
    while known < length:
        tick()
        more = min(known, length - known)
        value = slope = scalars.series([])
        for row in reversed(rows):
            slope = slope.multiplication_trunc(root, more) + value.truncate(more)
            value = value.multiplication_trunc(root, known + more) + row.truncate(known + more)
        step = (value >> known).multiplication_trunc(slope.inverse_series_trunc(more), more)
        root, known = root + (step * -1 << known), known + more
    return root


def _lead_of_power(form: Form, base: Lead | None) -> Lead | None:
    exponent = form.data
    if base is None:
        if exponent < 0:
            raise NoSeries("divides by an expression that is zero")
        return None
    valuation = base.valuation * exponent
    # Only then is the principal value the same series on both sides of 0.
    if exponent.denominator() > 1 and (base.valuation % 2 or not (valuation / 2).is_integer()):
        raise NoSeries("has a branch point or a jump at 0")
    return Lead(int(valuation), normalized(base.coefficient.power(exponent)))


def _size(form: Form) -> tuple[int, Rational]:
    """Bound the degree over the rational functions, and the number of poles divided by it."""
    degree, heights = 1, dict[Form, Rational]()
    for part in form.parts():
        height = sum((heights[arg] for arg in part.args), QQ.zero())
        if part.kind == FRACTION:
            height = QQ(max(f.degree() for f in part.data))
        elif part.kind == POWER:
            degree, height = degree * int(part.data.denominator()), height * abs(part.data)
        elif part.kind == IMPLICIT:
            degree, height = degree * (len(part.args) - 1), max(heights[arg] for arg in part.args)
        elif part.kind == BRANCH:
            curve = part.data.curve
            degree, height = degree * curve.degree, QQ(curve.polynomial.degrees()[0])
        elif part.kind == SYSTEM:  # this only sets how long a first term is sought
            height = QQ(len(part.data.parts)) + max((heights[arg] for arg in part.args), default=0)
        heights[part] = height
    return degree, heights[form]
