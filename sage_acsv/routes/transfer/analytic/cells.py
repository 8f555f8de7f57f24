"""A closed form on a small region: does any part that must not vanish do so?

A ball function jumps across its cut where the series continues. So each logarithm is taken near
an angle that the caller has carried along from the origin.

EXAMPLES::

    sage: from sage_acsv.routes.transfer.analytic.cells import CellEnclosure, SingularParts
    sage: from sage_acsv.examples import form_of
    sage: parts, near = SingularParts(form_of(1/(2 - exp(x)))), CBF(0).add_error(0.01)
    sage: [CellEnclosure(parts, near + CBF(z).log(), {}, 0).suspect is None for z in (1, 0.69)]
    [True, False]
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Union

from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, RealBall
from sage_acsv.algebra.curves.curve import BOUNDS
from sage_acsv.algebra.equations.polydisks import Polydisk, Tangent
from sage_acsv.algebra.equations.system import coefficients_of
from sage_acsv.algebra.functions import form as forms
from sage_acsv.algebra.functions.elementary import POLE, POWER
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.numbers.balls import (
    is_finite,
    radius_of,
    reciprocal,
    surely_less,
    surely_nonzero,
)
from sage_acsv.algebra.numbers.rounding import logarithm_near
from sage_acsv.routes.transfer.analytic.singular_parts import (
    POLYNOMIAL,
    SingularParts,
    vanishing_factors,
)
from sage_acsv.routes.transfer.analytic.variation import Variation

# A function within this share of some value has an argument within 1.12 of that value's. Two such
# errors are less than pi together, so they never hide a turn.
SPREAD = QQ((9, 10))

# For each base of a logarithm or a root, an angle within 1.12 of its argument; and for each system,
# a polydisk in which its solution is the only one.
State = dict[Form, Union[RealBall, Polydisk]]
# Newton's method gains this many bits at a point where the sweep enters a cell, and at its centre.
_ENTRY_BITS, _CENTRE_BITS = 24, 5


def _is_narrow(ball: Ball, ratio: int = 4) -> bool:
    """Whether the radius is small beside the value; this only steers the work."""
    return surely_less(radius_of(ball) * ratio, abs(ball.squash()))


def _evaluate(
    node: Form, args: list[Ball], region: Ball, logarithm: Callable[[Form], Ball]
) -> Ball:
    """Enclose a function where ``log x`` is in a ball, given its arguments and their logarithms."""
    field = region.parent()
    if node.kind == POLYNOMIAL:
        return field.sum((region * i).exp() * c for i, c in node.data)
    if node.kind == forms.NUMBER:
        return node.data.ball(field.precision())
    if node.kind in (forms.SUM, forms.PRODUCT):
        return field.sum(args) if node.kind == forms.SUM else field.prod(args)
    if node.kind == forms.COMPONENT:
        return args[0].ball(node.data)
    function = node.function
    if node.kind == POWER and function.singularity == POLE:
        return reciprocal(args[0]) ** -int(node.data)
    if function.of_logarithm:
        return function.of_logarithm(logarithm(node.args[0]))
    return node.entire_function.ball(args[0])


def _solved(
    node: Form,
    start: Polydisk,
    bits: int,
    value: Callable[[Form], Ball],
    disk: Callable[[Form], tuple[Ball, RealBall]],
) -> Polydisk | None:
    """Prove a polydisk for a system, given its inputs as balls and as disks; None on failure."""
    disks = [
        (value(f.args[0]).centre[f.data], value(f.args[0]).errors[f.data])
        if f.kind == forms.COMPONENT  # a ball around this disk would be wider
        else disk(f)
        for f in node.args
    ]
    tangent = Tangent.near(node.data, start, [centre for centre, _ in disks], bits)
    return tangent.polydisk([BOUNDS(radius) for _, radius in disks]) if tangent else None


def narrowed(singular: SingularParts, logarithm: Ball, state: State) -> State | None:
    """Return the state at one point with narrow angles and polydisks; None on failure."""
    found: State = {}
    values, logs = dict[Form, Ball](), dict[Form, Ball]()

    def value(node: Form) -> Ball:
        return node.fold(lambda part, args: _evaluate(part, args, logarithm, logs.get), values)

    for part, node, has_cut in singular.tests:
        if node.kind == forms.SYSTEM:
            old = state[part]
            new = _solved(node, old, _ENTRY_BITS, value, lambda f: _as_disk(value(f)))
            if new is None or not old.holds(new):
                return None
            found[part] = values[node] = new
        elif has_cut:
            logs[node] = logarithm_near(value(node), state[part])
            if not is_finite(logs[node]):
                return None
            found[part] = logs[node].imag()
    return found


def _as_disk(ball: Ball) -> tuple[Ball, RealBall]:
    return ball.squash(), radius_of(ball)


class CellEnclosure:
    """The singular parts where ``log x`` is in a ball, continued from their state at one such x.

    If there are systems, that state must be :func:`narrowed`.
    """

    def __init__(self, singular: SingularParts, region: Ball, state: State, allowance: int) -> None:
        self._singular, self._region, self._old = singular, region, state
        self._values: dict[Form, Ball] = {}
        self._central_values: dict[Form, Ball] = {}
        self._logs: dict[Form, Ball] = {}
        self._angles: dict[Form, RealBall] = {}
        self.variation = Variation(region, self._at_centre, self._value, allowance)
        self.state: State = {}
        #: The innermost part that is not proved to be far from zero, if there is one.
        self.suspect = next((test[0] for test in singular.tests if not self._clears(*test)), None)

    def _disk(self, node: Form) -> tuple[Ball, RealBall]:
        """Return a centre, and the share of its modulus by which a function may differ from it."""
        value = self._value(node)
        share = (radius_of(value) / abs(value.squash())).above_abs()
        if surely_less(share, SPREAD) or node in self._singular.implicit:
            return value.squash(), share
        centre = self._at_centre(node)
        return centre, (self.variation.bound(node) / abs(centre)).above_abs()

    def _clears(self, part: Form, node: Form, has_cut: bool) -> bool:
        """Try to prove that a part has no zero, and carry on its logarithm if it has a cut."""
        if node.kind == forms.SYSTEM:
            found = _solved(node, self._old[part], _CENTRE_BITS, self._value, self._input)
            self.state[part] = self._values[node] = found
            return found is not None and found.holds(self._old[part])
        if not is_finite(value := self._value(node)):
            return False
        if not has_cut:
            return surely_nonzero(value) or surely_less(self._disk(node)[1], SPREAD)
        centre, share = self._disk(node)
        if not surely_less(share, SPREAD):
            return False
        logarithm = logarithm_near(centre, self._old[part])
        self.state[part] = self._angles[node] = logarithm.imag()
        # Within that share of 1, |log z| is at most -log(1 - |z - 1|).
        self._logs[node] = logarithm.add_error(-(-share).log1p())
        return is_finite(logarithm)

    def _input(self, node: Form) -> tuple[Ball, RealBall]:
        """Return a centre, and how far a function may be from it."""
        centre, radius = _as_disk(self._value(node))
        if node not in self._singular.implicit and surely_less(self.variation.bound(node), radius):
            return self._at_centre(node), self.variation.bound(node)
        return centre, radius

    def _value(self, node: Form) -> Ball:
        """Enclose a function on the region, once the singular parts within it are cleared."""
        if node not in self._values:
            args = [self._value(arg) for arg in node.args]
            value = self._values[node] = _evaluate(node, args, self._region, self._logs.get)
            may_cancel = (
                node.kind in (POLYNOMIAL, forms.SUM) and node not in self._singular.implicit
            )
            if may_cancel and is_finite(value) and not _is_narrow(value):
                other = self._at_centre(node).add_error(self.variation.bound(node))
                if surely_less(radius_of(other), radius_of(value)):
                    self._values[node] = other
        return self._values[node]

    def _at_centre(self, node: Form) -> Ball:
        def logarithm(base: Form) -> Ball:
            return logarithm_near(self._central_values[base], self._angles[base])

        def step(part: Form, args: list[Ball]) -> Ball:
            return _evaluate(part, args, self._region.squash(), logarithm)

        return node.fold(step, self._central_values)

    def culprits(self) -> list[Form]:
        """Return what may vanish or fold nearby: the suspect, a part before it, or a factor."""
        parts, operation = self._singular.parts, self._singular.operation
        factors = vanishing_factors(parts[: parts.index(self.suspect) + 1] if self.suspect else [])

        def is_culprit(part: Form) -> bool:
            value = self._value(operation(part))
            if part.kind == forms.SYSTEM:
                return part is self.suspect or value.is_curved
            return not _is_narrow(value, 32)

        # The root of a polynomial is unbounded only where its first coefficient vanishes.
        is_system = self.suspect is not None and self.suspect.kind == forms.SYSTEM
        rows = coefficients_of(self.suspect) if is_system else None
        first = vanishing_factors([rows[max(rows)]] if rows else [])
        return [*filter(is_culprit, factors), *(f for f in first if not f.is_constant)]
