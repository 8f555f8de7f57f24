"""Take a system of equations apart, into blocks that are solved one after another.

A block is a strongly connected component: its unknowns depend on each other, and on those of
earlier blocks. An unknown that one equation gives explicitly is substituted, and a linear block is
solved in closed form, as is one equation in which the unknown occurs once. What is left of a block
becomes a ``SYSTEM`` node.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from sage.rings.rational_field import QQ

from sage_acsv.algebra.equations import calculus
from sage_acsv.algebra.equations.calculus import (
    derivative,
    leaf,
    plus,
    raised,
    rational_part,
    substitution,
    times,
    variable,
    variables_in,
)
from sage_acsv.algebra.equations.system import EquationSystem
from sage_acsv.algebra.functions.form import (
    COMPONENT,
    EXP,
    LOG,
    NUMBER,
    POWER,
    PRODUCT,
    SUM,
    SYSTEM,
    VARIABLE,
    Form,
)
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.sparse_rows import CONSTANT, SparseRows

# No unknown is substituted if an equation would get deeper than this, or of a higher degree in the
# unknowns. Forms are walked recursively, and identities are proved by multiplying out.
_DEEPEST, _HIGHEST_DEGREE = 40, 16


class NotSimple(Exception):
    """The Jacobian of these equations in these unknowns is singular at the origin."""

    def __init__(self, equations: Sequence[Form], unknowns: Sequence[int]) -> None:
        self.equations, self.unknowns = equations, unknowns


def _matching(uses: Sequence[frozenset[int]]) -> dict[int, int] | None:
    """Give each unknown an equation of its own in which it occurs, by augmenting paths."""
    owner: dict[int, int] = {}

    def place(equation: int, seen: set[int]) -> bool:
        for unknown in sorted(uses[equation], key=lambda j: j != equation):
            if unknown not in seen:
                seen.add(unknown)
                if unknown not in owner or place(owner[unknown], seen):
                    owner[unknown] = equation
                    return True
        return False

    return owner if all(place(i, set()) for i in range(len(uses))) else None


def _blocks(equations: Sequence[Form]) -> Iterator[tuple[list[Form], list[int]]]:
    """Yield the equations and the unknowns of each block, after those on which it depends."""
    uses = list(map(variables_in, equations))
    if (owner := _matching(uses)) is None:
        raise NotSimple(equations, range(len(equations)))
    reach = {j: set(uses[i]) for j, i in sorted(owner.items())}
    for k in reach:  # Warshall's transitive closure
        for each in reach.values():
            each |= reach[k] if k in each else set()
    for closure in sorted(dict.fromkeys(map(frozenset, reach.values())), key=len):
        unknowns = [j for j in reach if reach[j] == closure]
        yield [equations[owner[j]] for j in unknowns], unknowns


class Solver:
    """Solves equations whose unknowns have these ``names``, and the values ``start`` at 0.

    ``at_origin`` gives the value at 0 of a form, with the unknowns at their start.

    EXAMPLES:

    The first equation gives its unknown explicitly, so the second is left alone::

        sage: from sage_acsv import implicit_series
        sage: from sage_acsv.examples import form_of
        sage: a, b = var("a, b")
        sage: form = form_of(implicit_series([a == x*exp(b), b == x + a^2], [a, b], [0, 0]))
        sage: [part.data.names for part in form.parts() if part.kind == "system"]
        [('b',)]
    """

    def __init__(
        self,
        names: Sequence[str],
        start: Sequence[Number],
        at_origin: Callable[[Form], Number],
    ) -> None:
        self._names, self._start, self._at_origin = names, start, at_origin
        self._uses: dict[Form, frozenset[int]] = {}
        self._implicit: dict[Form, bool] = {}
        self._sizes: dict[Form, tuple[int, int]] = {}
        self._systems: dict[object, EquationSystem] = {}

    def solve(self, equations: Sequence[Form]) -> dict[Form, Form]:
        """Return a form with no unknown for each unknown; the equations must hold at the origin."""
        found: dict[Form, Form] = {}
        for block, unknowns in _blocks(equations):
            found |= self._block(list(map(substitution(found), block)), unknowns)
        return found

    def _block(self, equations: list[Form], unknowns: list[int]) -> dict[Form, Form]:
        if linear := self._linear(equations, unknowns):
            return linear
        for i, equation in enumerate(equations if unknowns[1:] else ()):
            for j in sorted(variables_in(equation, self._uses)):
                slope = rational_part(derivative(equation, variable(j)))
                if slope and slope in QQ:
                    value = times(substitution({variable(j): leaf(0)})(equation), -1 / slope)
                    others = equations[:i] + equations[i + 1 :]
                    rest = list(map(substitution({variable(j): value}), others))
                    if all(new is old or self._is_small(new) for new, old in zip(rest, others)):
                        found = self._block(rest, [k for k in unknowns if k != j])
                        return {**found, variable(j): substitution(found)(value)}
        system, inputs = self.system(equations, unknowns)
        if not unknowns[1:] and (inverse := self._inverted(equations[0], leaf(0))):
            return {variable(unknowns[0]): inverse}
        return dict(zip(map(variable, unknowns), system.solution(inputs)))

    def _inverted(self, form: Form, value: Form) -> Form | None:
        """Solve ``form = value``, if the unknown occurs once and under no sine or cosine."""
        if form.kind == VARIABLE:
            return value
        inner, *others = (arg for arg in form.args if variables_in(arg, self._uses))
        rest = [arg for arg in form.args if arg is not inner]
        if others or len(rest) + 1 < len(form.args):
            return None
        if form.kind == SUM:
            return self._inverted(inner, plus(value, times(plus(*rest), -1)))
        if form.kind == PRODUCT:
            return self._inverted(inner, times(value, raised(times(*rest), -1)))
        if form.kind == POWER and (start := self._at_origin(inner)).is_real() and start:
            sign = start.sign()
            size = times(value, sign ** int(form.data.numerator()))
            return self._inverted(inner, times(raised(size, ~form.data), sign))
        if form.kind in (EXP, LOG) and self._at_origin(inner).real and self._at_origin(form).real:
            return self._inverted(inner, Form(LOG if form.kind == EXP else EXP, (value,)))
        return None

    def _is_small(self, form: Form) -> bool:
        def step(part: Form, args: list[tuple[int, int]]) -> tuple[int, int]:
            if not (args and variables_in(part, self._uses)):
                return 0, int(part.kind == VARIABLE)
            depths, degrees = zip(*args)
            degree = sum(degrees) if part.kind == PRODUCT else max(degrees)
            return 1 + max(depths), degree * int(abs(part.data).ceil() if part.kind == POWER else 1)

        depth, degree = form.fold(step, self._sizes)
        return depth <= _DEEPEST and degree <= _HIGHEST_DEGREE

    def _linear(self, equations: list[Form], unknowns: list[int]) -> dict[Form, Form] | None:
        """Solve by Gaussian elimination, if the equations are linear."""
        rows, at_zero = [], substitution({variable(j): leaf(0) for j in unknowns})
        for f in equations:
            row = {j: derivative(f, variable(j)) for j in variables_in(f, self._uses)}
            if any(variables_in(slope, self._uses) for slope in row.values()):
                return None
            rows.append({**row, CONSTANT: at_zero(f)})
        linear = SparseRows(rows, times, lambda f: times(raised(f, -1), -1), plus)
        while linear.rows:
            entries = ((i, j) for i, row in linear.rows.items() for j in row if j != CONSTANT)
            # A single divisor may vanish at 0, since the caller checks the start of the quotient.
            usable = (
                p for p in entries if not equations[1:] or self._at_origin(linear.rows[p[0]][p[1]])
            )
            pivot = next(usable, None)
            if pivot is None:
                raise NotSimple(equations, unknowns)
            linear.eliminate(*pivot)
        return {variable(j): value for j, value in linear.solution().items()}

    def system(
        self, equations: Sequence[Form], unknowns: Sequence[int]
    ) -> tuple[EquationSystem, list[Form]]:
        """Write equations as a system, whose inputs are their largest parts with no unknown."""
        inputs: dict[Form, int] = {}
        known = {variable(j): variable(i) for i, j in enumerate(unknowns)}

        def written(form: Form) -> Form:
            if form not in known:
                if form.kind == NUMBER:
                    known[form] = form
                elif self._is_input(form):
                    known[form] = variable(inputs.setdefault(form, len(unknowns) + len(inputs)))
                else:
                    known[form] = calculus.rebuilt(form, list(map(written, form.args)))
            return known[form]

        own = tuple(written(self._grouped(f)) for f in equations)
        origin = (*(self._start[j] for j in unknowns), *map(self._at_origin, inputs))
        system = EquationSystem(own, origin, tuple(self._names[j] for j in unknowns))
        # Two unknowns with the same equation are one series, whose singularities need one proof.
        key = own, tuple(map(leaf, origin))
        if (system := self._systems.setdefault(key, system)).pivots is None:
            raise NotSimple(equations, unknowns)
        return system, list(inputs)

    def _is_input(self, form: Form) -> bool:
        """Entire functions of earlier solutions stay in the equations, which bound them better."""
        if variables_in(form, self._uses):
            return False
        if form.kind == COMPONENT or (form.is_function and form.function.singularity):
            return True
        return not form.fold(lambda part, args: part.kind == SYSTEM or any(args), self._implicit)

    def _grouped(self, form: Form) -> Form:
        """Gather the terms of each sum, and the factors of each product, that hold no unknown."""

        def step(part: Form, args: list[Form]) -> Form:
            if not variables_in(part, self._uses):
                return part
            fixed = [arg for arg in args if self._is_input(arg)]
            if part.kind in (SUM, PRODUCT) and fixed[1:]:
                args = [*(arg for arg in args if arg not in fixed), Form(part.kind, tuple(fixed))]
            return Form(part.kind, tuple(args), part.data)

        return form.fold(step)
