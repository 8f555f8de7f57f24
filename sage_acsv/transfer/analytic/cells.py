"""A closed form on a small region: does any part that must not vanish do so?

A ball function jumps across its cut where the series continues. So each logarithm is taken near
an angle that the caller has carried along from the origin.
"""

from __future__ import annotations

from math import prod
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.curves.curve import in_t
from sage_acsv.algebra.functions import form as forms
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers import analytic
from sage_acsv.algebra.numbers.balls import is_finite, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number

# A function within this share of some value has an argument within 1.12 of that value's. Two such
# errors are less than pi together, so they never hide a turn.
SPREAD = QQ((9, 10))

# For each base of a logarithm or a root, an angle within 1.12 of its argument.
State = dict[Form, Any]


def _is_constant(form: Form) -> bool:
    leaves = (part.data for part in form.parts() if part.kind == forms.FRACTION)
    return all(f.is_constant() for pair in leaves for f in pair)


class Watch:
    """The parts of a form at whose zeros it may be singular."""

    def __init__(self, form: Form) -> None:
        #: The parts that may not vanish, each after those within it.
        self.parts: list[Form] = []
        #: Those of them whose argument matters too.
        self.wound: set[Form] = set()
        self._factored: dict[Form, tuple[Any, list[tuple[Any, int]]]] = {}
        for part in form.parts():
            if part.kind == forms.FRACTION and not part.data[1].is_constant():
                below = part.data[1]  # without its repeated factors, in which balls lose much
                below //= below.gcd(below.derivative(below.parent().gen()))
                self.parts.append(Form(forms.FRACTION, data=(below, below**0)))
            elif part.kind == forms.LOG or (
                part.kind == forms.POWER and part.data.denominator() > 1
            ):
                self.parts.append(part.args[0])
                self.wound.add(part.args[0])
            elif part.kind == forms.POWER and part.data < 0:
                self.parts.append(part.args[0])
        self.parts = list(dict.fromkeys(self.parts))

    def factored(self, fraction: Form) -> tuple[Any, list[tuple[Any, int]]]:
        """Return a unit and square-free factors, in which balls lose less near a multiple zero."""
        if fraction not in self._factored:
            above, below = map(in_t, fraction.data)
            pairs = [(above or below, 1), (below, -1)]
            factors = [
                (g.monic(), m * e) for f, e in pairs for g, m in f.squarefree_decomposition()
            ]
            unit = above.leading_coefficient() / below.leading_coefficient()
            self._factored[fraction] = unit, factors
        return self._factored[fraction]

    def polynomials(self) -> list[Any] | None:
        """Return polynomials among whose roots are all zeros of the parts, if that is evident."""
        found, pending = [], list(self.parts)
        while pending:
            part = pending.pop()
            if part.kind == forms.FRACTION:
                found.append(in_t(part.data[0]))
            elif part.kind in (forms.PRODUCT, forms.POWER):
                pending += part.args
            elif part.kind != forms.EXP and not _is_constant(part):
                return None
        return found


class Cell:
    """The values of the watched parts on a ball, continued from the ``state`` at a point of it."""

    def __init__(self, watch: Watch, x: Any, state: State) -> None:
        self._x, self._old, self._values = x, state, dict[Form, Any]()
        self._logs: dict[Form, Any] = {}
        self._watch = watch
        self.state: State = {}
        #: The innermost part that is not proved to be far from zero, if there is one.
        self.suspect = next((part for part in watch.parts if not self._clears(part)), None)

    def _clears(self, part: Form) -> bool:
        value = self._value(part)
        if part not in self._watch.wound or not is_finite(value):
            return is_finite(value) and surely_nonzero(value)
        centre = value.squash()
        if not surely_less(abs(value - centre), abs(centre) * SPREAD):
            return False
        logarithm, turn = centre.log(), 2 * centre.parent().pi().real()
        turns = ((self._old[part] - logarithm.imag()) / turn).mid().round()
        logarithm += centre.parent()(0, turn * turns)
        self.state[part] = logarithm.imag()
        # Within that share of 1, |log z| is at most -log(1 - |z - 1|).
        share = (abs(value - centre) / abs(centre)).above_abs()
        self._logs[part] = logarithm.add_error(-(-share).log1p())
        return True

    def _value(self, form: Form) -> Any:
        if form not in self._values:
            self._values[form] = self._evaluate(form, [self._value(arg) for arg in form.args])
        return self._values[form]

    def _evaluate(self, form: Form, args: list[Any]) -> Any:
        field = self._x.parent()
        if form.kind == forms.FRACTION:
            unit, factors = self._watch.factored(form)
            values = (
                (field.sum(self._x**i * c for i, c in f.dict().items()), m) for f, m in factors
            )
            return field.prod(value**m for value, m in values) * unit
        if form.kind == forms.NUMBER:
            return form.data.ball(field.precision())
        if form.kind in (forms.SUM, forms.PRODUCT):
            return field.sum(args) if form.kind == forms.SUM else field.prod(args)
        if form.kind == forms.POWER and form.data.is_integer():
            return args[0] ** form.data.numerator()
        if form.kind in (forms.POWER, forms.LOG):
            logarithm = self._logs[form.args[0]]
            return logarithm if form.kind == forms.LOG else (logarithm * form.data).exp()
        return getattr(args[0], form.kind)()

    def culprits(self) -> list[Form]:
        """Return the factors whose zeros may be near: of the suspect, or of a part before it."""
        found, parts = [], self._watch.parts
        pending = parts[: parts.index(self.suspect) + 1] if self.suspect else []
        while pending:
            part = pending.pop(0)
            if part.kind in (forms.PRODUCT, forms.POWER):
                pending += part.args
            elif (
                part.kind != forms.EXP
                and not self._values[part].rad() < abs(self._values[part].mid()) / 32
            ):
                found.append(part)
        return list(dict.fromkeys(found))

    def equation(self, form: Form) -> Number:
        """Write a part as an expression in an unknown, on the branches of this cell."""
        args = [self.equation(arg) for arg in form.args]
        if form.kind == forms.FRACTION:
            x = analytic.unknown(0)
            above, below = (
                Number.sum(x ** int(e[0]) * c for e, c in f.dict().items()) for f in form.data
            )
            return above / below
        if form.kind == forms.NUMBER:
            return form.data
        if form.kind in (forms.SUM, forms.PRODUCT):
            return Number.sum(args) if form.kind == forms.SUM else prod(args[1:], start=args[0])
        if form.kind == forms.POWER and form.data.is_integer():
            return args[0] ** int(form.data)
        if form.kind in (forms.POWER, forms.LOG):
            base = form.args[0]
            logarithm = analytic.log_near(args[0], self._value(base).squash(), self.state[base])
            return logarithm if form.kind == forms.LOG else analytic.exp(logarithm * form.data)
        return getattr(analytic, form.kind)(args[0])
