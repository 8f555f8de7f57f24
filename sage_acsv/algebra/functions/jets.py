"""The series of a closed form whose variables are series themselves, over balls or numbers.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.jets import Jets, Number
    sage: from sage_acsv.examples import form_of
    sage: jets = Jets.around([Number.of(0), Number.of(3)], 3, additive=True)
    sage: jets.derivative(form_of(SR("exp(x*y)")), 0, 0)
    9
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from math import factorial

from sage_acsv._types import Ball, Polynomial, Rational, Scalar
from sage_acsv.algebra.functions.elementary import BRANCH_POINT, Elementary, power, whole_power
from sage_acsv.algebra.functions.form import FRACTION, NUMBER, PRODUCT, QUOTIENT, SUM, Form
from sage_acsv.algebra.functions.identities import vanishes
from sage_acsv.algebra.numbers.balls import is_finite, radius_of, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import is_off_cut
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.series import Series, SeriesRing, combine, padded


class Singular(Exception):
    """A divisor may vanish on these balls, or a logarithm or a root may meet its cut."""


def principal_value(function: Elementary, x: Scalar) -> Scalar:
    """Apply a function to a number, or to a ball on which it is proved to be analytic."""
    if not isinstance(x, Number):
        misses = is_off_cut if function.singularity == BRANCH_POINT else surely_nonzero
        if not is_finite(x) or (function.singularity and not misses(x)):
            raise Singular
    return function.at(x)


@lru_cache(maxsize=1024)
def _terms(polynomial: Polynomial) -> list[tuple[list[tuple[int, int]], Rational]]:
    terms = polynomial.dict().items()
    return [([(i, int(k)) for i, k in enumerate(e) if k], c) for e, c in terms]


class Jets:
    """Series of forms at one point. The leaves are polynomials, and all branches are principal.

    Over balls, a result encloses the series at each point of the balls, and the form is analytic
    on them; otherwise ``Singular`` is raised. Over numbers, the caller knows that it is analytic.
    """

    def __init__(self, ring: SeriesRing, variables: Sequence[Series]) -> None:
        self.ring, self.variables, self.length = ring, variables, len(variables[0])
        self._known: dict[int, tuple[Form, Series]] = {}
        self._powers: dict[tuple[int, int], Series] = {}

    @classmethod
    def around(cls, point: Sequence[Scalar], length: int, *, additive: bool = False) -> Jets:
        """Expand in the ``s`` of ``point * exp(s)``, or of ``point + s``."""
        ring = SeriesRing([0] * len(point), point[0] ** 0)
        variables = []
        for i, z in enumerate(point):
            if additive:
                parts = [{0: z}, ring.variable(i), *({} for _ in range(length))]
            else:
                parts = [{k * ring.key(i): z / factorial(k) if k > 1 else z} for k in range(length)]
            variables.append(parts[:length])
        return cls(ring, variables)

    def of(self, form: Form) -> Series:
        """Return the series of a form."""
        # This is no ``fold``: a jet is cheaper than the hash of its tree, and a quotient may not
        # need the series of its argument.
        if id(form) not in self._known:
            self._known[id(form)] = form, self._series(form)
        return self._known[id(form)][1]

    def derivative(self, form: Form, *axes: int) -> Scalar:
        """Return the value, or a partial derivative of order one or two."""
        value = self.of(form)[len(axes)].get(self.ring.key(*axes))
        if value is None:
            return self.ring.one * 0
        return value * 2 if len(axes) == 2 and axes[0] == axes[1] else value

    def _constant(self, value: Scalar) -> Series:
        return padded({0: value}, self.length)

    def _linear(self, terms: Sequence[Series], scalars: Sequence[Scalar]) -> Series:
        total = [combine([t[k] for t in terms], scalars) for k in range(self.length)]
        total[0].setdefault(0, self.ring.one * 0)
        return total

    def _monomial(self, factors: list[tuple[int, int]]) -> Series:
        powers = []
        for i, k in factors:
            if (i, k) not in self._powers:
                self._powers[i, k] = whole_power(self.variables[i], k, self.ring.multiply)
            powers.append(self._powers[i, k])
        return reduce(self.ring.multiply, powers) if powers else self._constant(self.ring.one)

    def _series(self, form: Form) -> Series:
        kind, one = form.kind, self.ring.one
        if kind == FRACTION:
            terms = _terms(form.data[0])
            monomials = [self._monomial(e) for e, _ in terms]
            assert form.data[1].is_one(), "a leaf of a jet must be a polynomial"
            return self._linear(monomials, [c for _, c in terms])
        if kind == NUMBER:
            is_exact = isinstance(one, Number)
            return self._constant(
                form.data if is_exact else form.data.ball(one.parent().precision())
            )
        if kind == QUOTIENT:
            return self._quotient(form.args[0], *form.data)
        args = [self.of(arg) for arg in form.args]
        if kind == SUM:
            return self._linear(args, [1] * len(args))
        if kind == PRODUCT:
            return reduce(self.ring.multiply, args)
        return self._apply(form.function, args[0])

    def _apply(self, function: Elementary, u: Series) -> Series:
        return function.jet(self.ring, u, lambda row: {0: principal_value(row, u[0][0])})

    def _quotient(self, form: Form, axis: int, root: Form, order: int) -> Series:
        distance = self._linear([self.variables[axis], self.of(root)], [1, -1])
        u = distance[0][0]

        def divided() -> Series:
            return self.ring.multiply(self.of(form), self._apply(power(-order), distance))

        def shifted(hull: Ball) -> Series:
            return self._shifted(form, axis, root, order, [{0: hull}, *distance[1:]])

        if isinstance(u, Number):
            # With unknowns these are equations to solve, which are proved again at the solution.
            return shifted(u * 0) if (not u if u.constant else vanishes(u)) else divided()
        hull = u.union(u.parent().zero())
        if u.contains_zero():
            return shifted(hull)
        far, gap = divided(), estimate(abs(u))
        # On a plane z_i = 0 the dividend is only known to vanish near the polydisk, which the
        # centre of a box may miss; so a mere point is never joined to that plane.
        reach = gap ** (self.length + order) if root.data[0] else gap / 128
        if min(gap / 16, reach) < estimate(radius_of(u)):
            with suppress(Singular):  # both enclose the series, so the tighter ball is taken
                return [
                    {
                        key: min(x, other.get(key, x), key=lambda y: estimate(radius_of(y)))
                        for key, x in part.items()
                    }
                    for part, other in zip(far, shifted(hull))
                ]
        return far

    def _shifted(self, form: Form, axis: int, root: Form, order: int, distance: Series) -> Series:
        """Expand a quotient, with ``u = z_axis - root`` as a variable in the place of ``z_axis``.

        Each of its coefficients is a mean of a later one of the dividend along the segment from 0
        to u, which the constant term of ``distance`` encloses.
        """
        variables = [distance if i == axis else series for i, series in enumerate(self.variables)]
        local = Jets.around([v[0][0] for v in variables], self.length + order, additive=True)
        moved = list(local.variables)
        moved[axis] = local._linear([moved[axis], local.of(root)], [1, 1])
        plain = Jets(self.ring, [[{}, *series[1:]] for series in variables])
        monomials, values = [], []
        for key, value in (p for part in Jets(local.ring, moved).of(form) for p in part.items()):
            exponents = list(local.ring.exponents(key))
            exponents[axis] -= order
            if exponents[axis] >= 0:
                monomials.append(plain._monomial([p for p in enumerate(exponents) if p[1]]))
                values.append(value)
        return self._linear(monomials, values)


def value_at(form: Form, point: Sequence[Scalar]) -> Scalar:
    """Return the value of a form at numbers or balls."""
    return Jets.around(point, 1).derivative(form)
