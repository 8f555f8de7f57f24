"""Equations ``Phi(a, u) = 0`` that define some unknowns a as analytic functions of some inputs u.

The inputs are series in the user's variables. At the origin the equations hold, and their Jacobian
in the unknowns is invertible, so exactly one vector of series solves them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, reduce
from operator import add

from sage_acsv._types import RealBall, Scalar, TruncatedSeries
from sage_acsv.algebra.equations.calculus import (
    differentiation,
    exact_value,
    is_zero,
    leaf,
    plus,
    raised,
    rebuilt,
    times,
    variable,
    variables_in,
)
from sage_acsv.algebra.functions.elementary import Elementary, whole_power
from sage_acsv.algebra.functions.form import COMPONENT, NUMBER, POWER, PRODUCT, SUM, SYSTEM, Form
from sage_acsv.algebra.functions.scalars import Scalars
from sage_acsv.algebra.numbers.analytic import normalized
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.sparse_rows import CONSTANT, SparseRows
from sage_acsv.runtime import tick

_HIGHEST_DEGREE = 64


class _NoPolynomial(Exception):
    """An equation is no polynomial of at most that degree in its unknown."""


@dataclass(frozen=True, eq=False)
class EquationSystem:
    """Forms that are to be zero. Their variables are the unknowns, and then the inputs.

    ``origin`` has the value of each variable at the origin, where all branches are principal, and
    ``names`` the user's name for each unknown.

    EXAMPLES:

    Lambert's function of the series x::

        sage: from sage_acsv.algebra.functions.scalars import RATIONAL_SCALARS
        sage: from sage_acsv.examples import form_of
        sage: system = form_of(lambert_w(x)).args[0].data
        sage: system.series([RATIONAL_SCALARS.series([0, 1])], 5, RATIONAL_SCALARS)
        [-8/3*u^4 + 3/2*u^3 - u^2 + u]
    """

    equations: tuple[Form, ...]
    origin: tuple[Number, ...]
    names: tuple[str, ...]

    @property
    def size(self) -> int:
        """The number of unknowns."""
        return len(self.equations)

    def solution(self, inputs: Sequence[Form]) -> list[Form]:
        """Return the forms of the unknowns, for these inputs."""
        node = Form(SYSTEM, tuple(inputs), self)
        return [Form(COMPONENT, (node,), i) for i in range(self.size)]

    @cached_property
    def slopes(self) -> list[dict[int, Form]]:
        """For each equation, its derivatives by the variables that occur in it."""
        by = [differentiation({variable(j): leaf(1)}) for j in range(len(self.origin))]
        rows = ({j: by[j](f) for j in sorted(variables_in(f))} for f in self.equations)
        return [{j: slope for j, slope in row.items() if not is_zero(slope)} for row in rows]

    @cached_property
    def jacobian(self) -> list[dict[int, Form]]:
        """The same, for the unknowns alone."""
        return [{j: slope for j, slope in row.items() if j < self.size} for row in self.slopes]

    @cached_property
    def parts(self) -> list[Form]:
        """The distinct parts of the equations, each after its arguments."""
        return Form(SUM, self.equations).parts()[:-1]

    @cached_property
    def bases(self) -> list[Form]:
        """The parts that lie under a root or a logarithm."""
        arguments = Form(SUM, self.equations).singular_arguments()
        return list(dict.fromkeys(part for part, has_cut in arguments if has_cut))

    @cached_property
    def is_algebraic(self) -> bool:
        """Whether the equations are built by arithmetic and roots alone."""
        return Form(SUM, self.equations).is_algebraic

    @cached_property
    def at_origin(self) -> Callable[[Form], Number]:
        """The value there of a part of the equations, or of their derivatives."""
        known = {variable(j): value for j, value in enumerate(self.origin)}
        return lambda form: normalized(exact_value(form, known))

    @cached_property
    def principal_angles(self) -> dict[Form, RealBall]:
        """The argument of each base at the origin."""
        return {base: self.at_origin(base).ball().arg() for base in self.bases}

    @cached_property
    def pivots(self) -> list[tuple[int, int]] | None:
        """Rows and columns on which the Jacobian at 0 is eliminated; None if it is singular."""
        rows = [{j: self.at_origin(f) for j, f in row.items()} for row in self.jacobian]
        linear, found = SparseRows(rows, lambda a, b: normalized(a * b), lambda a: -~a), []
        while linear.rows:
            i, row = min(linear.rows.items(), key=lambda pair: len(pair[1]))
            if (j := next((j for j, entry in row.items() if entry), None)) is None:
                return None
            linear.eliminate(i, j)
            found.append((i, j))
        return found

    def series(
        self, inputs: Sequence[TruncatedSeries], length: int, scalars: Scalars
    ) -> list[TruncatedSeries]:
        """Return the first terms of the unknowns, by Newton's iteration."""
        if length == 1:
            return [scalars.series([scalars.convert(a)]) for a in self.origin[: self.size]]
        known = (length + 1) // 2
        found, more = self.series(inputs, known, scalars), length - known
        residual, slope = (_Series(self, [*found, *inputs], n, scalars) for n in (length, more))
        rows = [
            {CONSTANT: residual(f) >> known, **{j: slope(g) for j, g in row.items()}}
            for f, row in zip(self.equations, self.jacobian)
        ]
        linear = SparseRows(rows, slope.times, lambda f: f.inverse_series_trunc(more) * -1)
        for pivot in self.pivots or ():
            linear.eliminate(*pivot)
        steps = linear.solution()
        return [a + (steps[j] << known) for j, a in enumerate(found)]


class _Series:
    """The parts of a system, once series are put for its variables."""

    def __init__(
        self,
        system: EquationSystem,
        variables: Sequence[TruncatedSeries],
        length: int,
        scalars: Scalars,
    ) -> None:
        self._system, self._length, self._scalars = system, length, scalars
        self._known = {variable(j): f.truncate(length) for j, f in enumerate(variables)}

    def __call__(self, form: Form) -> TruncatedSeries:
        return form.fold(self._step, self._known)

    def times(self, f: TruncatedSeries, g: TruncatedSeries) -> TruncatedSeries:
        """Multiply two series."""
        return f.multiplication_trunc(g, self._length)

    def _step(self, form: Form, args: list[TruncatedSeries]) -> TruncatedSeries:
        tick()
        scalars = self._scalars
        if form.kind == NUMBER:
            return scalars.series([scalars.convert(form.data)])
        if form.kind in (SUM, PRODUCT):
            return reduce(add if form.kind == SUM else self.times, args)
        function, (arg,), start = form.function, args, self._system.at_origin(form.args[0])
        if function.exponent and not function.singularity:
            return whole_power(arg, int(function.exponent), self.times)
        u, small = start, arg >> 1 << 1
        if function.singularity:
            u, small = Number.of(1), small * scalars.convert(normalized(~start))

        @cache
        def value(row: Elementary) -> Number:
            return row.at(start)

        def taylor(k: int) -> Scalar:
            return scalars.convert(normalized(Number.of(function.coefficient(k, u, value))))

        return function.series(small, self._length, scalars, taylor)


@lru_cache(maxsize=64)
def coefficients_of(node: Form) -> dict[int, Form] | None:
    """Write one equation as a polynomial in its unknown, if it is one."""

    def product(f: dict[int, Form], g: dict[int, Form]) -> dict[int, Form]:
        if max(f) + max(g) > _HIGHEST_DEGREE:
            raise _NoPolynomial
        return total([{i + j: times(c, d)} for i, c in f.items() for j, d in g.items()])

    def total(terms: list[dict[int, Form]]) -> dict[int, Form]:
        degrees = sorted({k for f in terms for k in f})
        return {k: plus(*(f[k] for f in terms if k in f)) for k in degrees}

    def step(part: Form, args: list[dict[int, Form]]) -> dict[int, Form]:
        if all(set(arg) == {0} for arg in args):
            return {0: rebuilt(part, [arg[0] for arg in args])}
        if part.kind in (SUM, PRODUCT):
            return total(args) if part.kind == SUM else reduce(product, args)
        if part.kind == POWER and part.data.is_integer() and part.data > 0:
            return whole_power(args[0], int(part.data), product)
        if part.kind == POWER and part.data.is_integer() and len(args[0]) == 1:
            return {k * int(part.data): raised(c, part.data) for k, c in args[0].items()}
        raise _NoPolynomial

    known = {variable(j): {0: arg} for j, arg in enumerate(node.args, 1)}
    with suppress(_NoPolynomial):
        if node.data.size == 1:
            found = node.data.equations[0].fold(step, {**known, variable(0): {1: leaf(1)}})
            found = {k: c for k, c in found.items() if not is_zero(c)}
            return {k - min(found): c for k, c in found.items()}
    return None
