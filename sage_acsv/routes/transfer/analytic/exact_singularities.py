"""From a point of the sweep to the exact point nearby at which a part vanishes, or a system folds.

The parts become equations in x and in the unknowns of the systems within them. Which zero is found
is a guess, and so are the branches: the disk about the point verifies both.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage_acsv._types import Ball, Rational, RealBall
from sage_acsv.algebra.equations.calculus import exact_value, variable
from sage_acsv.algebra.equations.polydisks import BaseAngles, Polydisk, Tangent
from sage_acsv.algebra.equations.system import EquationSystem
from sage_acsv.algebra.functions.form import COMPONENT, FRACTION, SYSTEM, Form
from sage_acsv.algebra.numbers.analytic import log_near, substituted, unknown
from sage_acsv.algebra.numbers.balls import ball_field
from sage_acsv.algebra.numbers.common_zeros import Zero, exact_zero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.numbers.solutions import jets
from sage_acsv.routes.transfer.analytic.cells import State


class SolvedPoint(NamedTuple):
    """Exact ``values`` of the unknowns that solve a system for these ``inputs``, on these branches.

    At a fold, the Jacobian maps the vector ``kernel`` to zero; it is empty at any other point.
    """

    inputs: Sequence[Number]
    values: Sequence[Number]
    kernel: Sequence[Number]
    angles: BaseAngles
    #: For a fold, the exponent and the coefficient of the first term of each solution, once known.
    roots: list[tuple[Rational, Number]]


def _logarithm(value: Number, angle: RealBall) -> Number:
    return log_near(value, ball_field(64)(0, angle.squash()).exp(), angle)


class PointEquations:
    """Equations whose unknowns are numbered as they are met, with a guess for each."""

    def __init__(self) -> None:
        self.equations: list[Number] = []
        self.guesses: list[Ball] = []
        self._systems: dict[Form, tuple[Sequence[Number], ...]] = {}
        self._bases: dict[Form, list[Form]] = {}

    def unknowns(self, guesses: Sequence[Ball]) -> list[Number]:
        """Return new unknowns."""
        first = len(self.guesses)
        self.guesses += guesses
        return [unknown(i) for i in range(first, len(self.guesses))]

    def add_system(
        self, node: Form, inputs: Sequence[Number], near: Polydisk, *, is_fold: bool
    ) -> list[Number]:
        """Add the equations of a system, and at a fold those of a vector in the kernel."""
        system: EquationSystem = node.data
        values, logs, kernel = self.unknowns(near.centre), dict[Form, Number](), list[Number]()
        known = {variable(j): value for j, value in enumerate((*values, *inputs))}

        def value_of(form: Form) -> Number:
            return exact_value(
                form, known, lambda f, x: logs.setdefault(f, _logarithm(x, near.angles[f]))
            )

        self.equations += map(value_of, system.equations)
        if is_fold:
            # Near a fold, the inverse of the Jacobian turns most vectors towards the kernel.
            balls = jets(inputs, self.guesses)[0]
            inverse = Tangent(system, near.centre, balls, near.angles).inverse
            along = inverse.times(
                inverse.times([balls[0].parent()(7 + i).sqrt() for i in range(system.size)])
            )
            top = max(range(system.size), key=lambda i: estimate(abs(along[i])))
            kernel = self.unknowns([v / along[top] for i, v in enumerate(along) if i != top])
            kernel.insert(top, Number.of(1))
            for row in system.jacobian:
                self.equations.append(Number.sum(value_of(f) * kernel[j] for j, f in row.items()))
        self._systems[node], self._bases[node] = (inputs, values, kernel, [*logs.values()]), [*logs]
        return values

    def solved(self, zero: Zero) -> dict[Form, SolvedPoint]:
        """Return what a zero of the equations says of each system."""
        found = {}
        for node, lists in self._systems.items():
            inputs, values, kernel, logs = ([substituted(x, zero) for x in each] for each in lists)
            angles = {base: x.ball().imag() for base, x in zip(self._bases[node], logs)}
            found[node] = SolvedPoint(inputs, values, kernel, angles, [])
        return found


def equations_of(culprit: Form, x: Ball, state: State) -> PointEquations:
    """Say that a part vanishes or that a system folds, on the branches of the state at x."""
    found = PointEquations()
    (point,), known, unknowns = found.unknowns([x]), dict[Form, Number](), {}

    def value_of(form: Form) -> Number:
        return exact_value(form, known, lambda base, value: _logarithm(value, state[base]))

    for part in culprit.parts():
        if part.kind == FRACTION:
            above, below = (
                Number.sum(point ** int(e[0]) * c for e, c in f.dict().items()) for f in part.data
            )
            known[part] = above / below
        elif part.kind == SYSTEM:
            inputs = list(map(value_of, part.args))
            unknowns[part] = found.add_system(part, inputs, state[part], is_fold=part == culprit)
        elif part.kind == COMPONENT:
            known[part] = unknowns[part.args[0]][part.data]
    if culprit.kind != SYSTEM:
        found.equations.append(value_of(culprit))
    return found


def solved_near(node: Form, inputs: Sequence[Number], near: Polydisk) -> SolvedPoint | None:
    """Solve a system for exact inputs, at a simple solution or else at a fold; None on failure."""
    for is_fold in (False, True):
        found = PointEquations()
        found.add_system(node, inputs, near, is_fold=is_fold)
        if zero := exact_zero(found.equations, found.guesses):
            return found.solved(zero)[node]
    return None


def at_origin(nodes: Sequence[Form]) -> dict[Form, SolvedPoint]:
    """Return the values at 0 of these systems, where all branches are principal."""
    found = {}
    for node in nodes:
        system: EquationSystem = node.data
        values, inputs = system.origin[: system.size], system.origin[system.size :]
        found[node] = SolvedPoint(inputs, values, (), system.principal_angles, [])
    return found
