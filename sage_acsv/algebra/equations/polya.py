"""Polya's operators: the terms ``w(k) * g(x^k)`` with k at least 2, for a series g in the unknowns.

Their sum converges further than g does, if the radius of g is below 1. So near the singularities of
the unknowns it is a known analytic function, which its first coefficients and Cauchy's bound
enclose. It enters the equations as one more row of the table of functions.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache
from math import factorial, gcd
from typing import NamedTuple

from sage.arith.misc import binomial
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Rational, RealBall, Scalar, Stored, TruncatedSeries, Univariate
from sage_acsv.algebra.curves.curve import BOUNDS
from sage_acsv.algebra.equations.calculus import leaf
from sage_acsv.algebra.equations.polydisks import Tangent
from sage_acsv.algebra.equations.system import EquationSystem
from sage_acsv.algebra.functions.elementary import Derivative, Elementary
from sage_acsv.algebra.functions.form import NUMBER, POWER, PRODUCT, SUM, VARIABLE, Form, flattened
from sage_acsv.algebra.functions.scalars import RATIONAL_SCALARS, Scalars
from sage_acsv.algebra.numbers.analytic import Analytic
from sage_acsv.algebra.numbers.balls import START, ball_field, ball_ring, surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.packing import pack_rational
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.laurent import horner

# So many weights are added one by one, and so many coefficients suggest a period.
_FIRST_TERMS = 48
# A function is enclosed only within this share of the radius that is proved for it.
_REACH = QQ((15, 16))


class Weights(NamedTuple):
    """The weights ``w(k) = sign^k * above(k) / below(k)``, from ``first`` to ``last``.

    If ``last`` is 0 they never end. The polynomials are given by their integer coefficients, and
    ``below`` has no zero at such a k.
    """

    first: int
    last: int
    sign: int = 1
    above: tuple[int, ...] = (1,)
    below: tuple[int, ...] = (1,)

    def indices(self, end: int) -> range:
        """Return the k below ``end``."""
        return range(self.first, min(end, self.last + 1) if self.last else end)

    def at(self, k: int) -> Rational:
        """Return one weight."""
        return self.sign**k * horner(self.above, k, QQ.zero()) / horner(self.below, k, QQ.zero())

    def majorant(self, t: RealBall) -> RealBall:
        """Bound the sum of the ``|w(k)| t^k``."""
        end, degree = self.first + _FIRST_TERMS, len(self.above) - 1
        total = sum(abs(self.at(k)) * t**k for k in self.indices(end))
        if 0 < self.last < end:
            return total
        # Later terms are at most C k^degree t^k, and those fall at least in this ratio.
        ratio = t * QQ((end + 1, end)) ** degree
        return total + sum(map(abs, self.above)) * end**degree * t**end / (1 - ratio).max(0)


class PolyaSystem:
    """A system whose inputs are x and some sums ``T_j = sum(w_j(k) * (g_j(x^k) - g_j(0)))``.

    The ``g_j`` are its last unknowns, and all its numbers are rational. It is built from plain
    data, so that a stored number can hold it.
    """

    def __init__(self, data: Stored) -> None:
        self.data, (steps, roots, start, weights), forms = data, data, list[Form]()
        for kind, args, value in steps:
            if kind == NUMBER:
                forms.append(leaf(QQ(value)))
            else:
                value = QQ(value) if kind == POWER else value
                forms.append(Form(kind, tuple(forms[i] for i in args), value))
        self.weights = [Weights(*each) for each in weights]
        origin = (*map(QQ, start), 0, *(0 for _ in weights))
        equations = tuple(forms[i] for i in roots)
        self.system = EquationSystem(equations, tuple(map(Number.of, origin)), ())
        self._length, self._unknowns = 0, list[Univariate]()

    @staticmethod
    def of(
        equations: Sequence[Form], start: Sequence[Rational], weights: Sequence[Weights]
    ) -> PolyaSystem:
        """Return the system with these equations, whose leaves are variables and rationals."""
        steps, roots = flattened(equations)

        def plain(part: Form) -> Stored:
            if part.kind in (NUMBER, POWER):
                return pack_rational(part.data if part.kind == POWER else part.data.data)
            return part.data

        written = tuple((part.kind, args, plain(part)) for part, args in steps)
        return _loaded(
            (written, roots, tuple(map(pack_rational, start)), tuple(map(tuple, weights)))
        )

    def unknowns(self, length: int) -> list[Univariate]:
        """Return at least that many terms of the unknowns, for which half as many give the sums."""
        if self._length < length:
            sums = [UNIVARIATE(self.sum(j, length)) for j in range(len(self.weights))]
            self._unknowns = self.system.series([UNIVARIATE.gen(), *sums], length, RATIONAL_SCALARS)
            self._length = length
        return self._unknowns

    def sum(self, index: int, length: int) -> list[Rational]:
        """Return the first coefficients of one sum."""
        weights, terms = self.weights[index], [QQ.zero()] * length
        if length > weights.first:
            g = self.unknowns((length + 1) // 2)[index - len(self.weights)].list()
            for k in weights.indices(length):
                weight = weights.at(k)
                for n, c in enumerate(g[1 : (length - 1) // k + 1], 1):
                    terms[k * n] += c * weight
        return terms

    @cached_property
    def disk(self) -> tuple[Rational, Sequence[RealBall]]:
        """A radius below 1 within which the ``g_j`` are analytic, and how far each moves there."""
        point, count = [a.ball(START) for a in self.system.origin], self.system.size
        tangent = Tangent(self.system, point[:count], point[count:], self.system.principal_angles)

        def bounds(radius: Rational) -> Sequence[RealBall] | None:
            # By Schwarz's lemma, |g(x^k) - g(0)| is at most radius^(k - 1) times the bound on g.
            factors = [w.majorant(BOUNDS(radius)) / radius for w in self.weights]
            spreads = [BOUNDS.zero()] * len(factors)
            for _ in range(8):
                if (found := tangent.polydisk([BOUNDS(radius), *spreads])) is None:
                    break
                moves = found.radii[-len(factors) :]
                needed = [move * factor for move, factor in zip(moves, factors)]
                if all(map(surely_less, needed, spreads)):
                    return moves
                spreads = [(each * QQ((9, 8))).above_abs() for each in needed]
            return None

        radius = QQ((1, 2))
        while (best := bounds(radius)) is None:
            radius /= 2
        for step in [radius / 2**i for i in range(1, 6)]:
            if wider := bounds(radius + step):
                radius, best = radius + step, wider
        return radius, best

    @cached_property
    def classes(self) -> tuple[int, list[int]]:
        """A period p, and for each sum the class modulo p of all its exponents.

        They are guessed from the first terms. If each equation is then homogeneous, a rotation of x
        by 1/p of a turn leads to a solution with the same start, which must be the same one.
        """
        supports = [
            f.truncate(_FIRST_TERMS).exponents() or [0] for f in self.unknowns(_FIRST_TERMS)
        ]
        period = gcd(*(int(e - each[0]) for each in supports for e in each)) or 1
        sums = [
            {k * support[0] % period for k in w.indices(w.first + period)}
            for w, support in zip(self.weights, supports[-len(self.weights) :])
        ]
        classes = [*({each[0] % period} for each in supports), {1 % period}, *sums]

        def step(part: Form, args: list[set[int]]) -> set[int]:
            if part.kind in (VARIABLE, SUM):
                return classes[part.data] if part.kind == VARIABLE else set().union(*args)
            if all(len(each) == 1 for each in args):
                if part.kind == PRODUCT:
                    return {sum(map(min, args)) % period}
                if part.kind == POWER and part.data.is_integer():
                    return {min(args[0]) * int(part.data) % period}
                if not any(map(min, args)):
                    return {0}
            return set(range(period))

        found = [*sums, *(f.fold(step) for f in self.system.equations)]
        if all(len(each) == 1 for each in found):
            return period, [int(min(each)) for each in sums]
        return 1, [0] * len(sums)

    @cache  # noqa: B019, as the systems are kept in any case
    def row(self, index: int, order: int) -> PolyaSum:
        """Return a derivative of the function S for which one sum is ``x^class * S(x^period)``."""
        return PolyaSum(self, index, order)


@lru_cache(maxsize=64)
def _loaded(data: Stored) -> PolyaSystem:
    return PolyaSystem(data)


def load_sum(data: Stored, index: int, order: int) -> PolyaSum:
    """Rebuild a pickled function. Pickles name this one, so it must not move."""
    return _loaded(data).row(index, order)


class PolyaSum(Elementary):
    """A function that is known by its series. It counts as entire, but only within ``reach``.

    EXAMPLES:

    For rooted trees, the sum of the ``A(x^k)/k`` from 2 on::

        sage: from sage_acsv import implicit_series
        sage: from sage_acsv.examples import form_of
        sage: A, k = function("A"), var("k")
        sage: trees = A(x) == x*exp(sum(A(x^k)/k, k, 1, oo, hold=True))
        sage: parts = form_of(implicit_series(trees, A(x), 0)).parts()
        sage: (S,) = (part.function for part in parts if part.kind == "tabulated")
        sage: S.taylor(5), S.ball(CBF(1/4)).real().n()
        (3/4*u^4 + 1/3*u^3 + 1/2*u^2, 0.0400029...)
    """

    def __init__(self, owner: PolyaSystem, index: int, order: int) -> None:
        name = f"S{index + 1}" + f"_{order}" * bool(order)
        super().__init__(name, Derivative(1, name), self._enclosure)
        self._owner, self._index, self._order = owner, index, order
        self._known = 0, UNIVARIATE.zero()
        self._in_balls = cache(self._ball_polynomial)

    def __reduce__(self) -> tuple[object, ...]:
        return load_sum, (self._owner.data, self._index, self._order)

    @property
    def function(self) -> PolyaSum:
        """The function S itself, of which this is a derivative."""
        return self._owner.row(self._index, 0)

    def taylor(self, length: int) -> Univariate:
        """Return the first terms of S."""
        if self._order:
            return self.function.taylor(length)
        if self._known[0] < length:
            period, classes = self._owner.classes
            terms = self._owner.sum(self._index, period * length)
            self._known = length, UNIVARIATE(terms[classes[self._index] :: period])
        return self._known[1].truncate(length)

    def series(
        self, s: TruncatedSeries, length: int, scalars: Scalars, taylor: Callable[[int], Scalar]
    ) -> TruncatedSeries:
        if scalars is not RATIONAL_SCALARS or not s.is_term():
            return super().series(s, length, scalars, taylor)
        powers = reversed(range((length - 1) // s.degree() + 1))  # the longest series comes first
        return UNIVARIATE({k * s.degree(): taylor(k) * s.lc() ** k for k in powers})

    def at(self, u: Scalar) -> Scalar:
        if not isinstance(u, Number):
            return self.ball(u)
        if u.rational and not u.data:
            return Number.of(self.taylor(self._order + 1)[self._order] * factorial(self._order))
        return Analytic(self.name, (u,), self)

    def coefficient(self, order: int, u: Scalar, value: Callable[[Elementary], Scalar]) -> Scalar:
        return value(self._owner.row(self._index, self._order + order)) / QQ(factorial(order))

    @cached_property
    def _cauchy(self) -> tuple[Rational, RealBall]:
        """A radius on which S is analytic, and a bound on it there."""
        (radius, moves), (period, classes) = self._owner.disk, self._owner.classes
        weights = self._owner.weights[self._index]
        root = (BOUNDS(radius) ** QQ((1, weights.first)) * 4096).lower().floor() / QQ(4096)
        root = max(root, radius)
        bound = moves[self._index] / radius * weights.majorant(BOUNDS(root))
        return root**period, bound / root ** classes[self._index]

    @property
    def reach(self) -> Rational:
        """The modulus below which it is enclosed."""
        return self._cauchy[0] * _REACH

    def _ball_polynomial(self, length: int, precision: int) -> Univariate:
        return ball_ring(precision)(self.taylor(length).derivative(self._order).list())

    def _enclosure(self, u: Ball) -> Ball:
        (radius, bound), order, precision = self._cauchy, self._order, u.parent().precision()
        share = BOUNDS(abs(u)).above_abs() / radius
        if not surely_less(share, _REACH):
            return ~ball_field(precision).zero()
        bits = min(precision, max(u.accuracy(), 0) + 16)
        wanted = int(bits / -estimate(share.max(QQ(2) ** -16).log(2))) + 4 * order + 8
        length = wanted + -wanted % (1 << max(wanted.bit_length() - 2, 4))
        # The coefficient of u^n is at most bound / radius^n.
        rest = binomial(length, order) * share ** (length - order) / (1 - share) ** (order + 1)
        error = rest * bound * factorial(order) / radius**order
        value = u.parent()(self._in_balls(length, precision)(u)).add_error(error)
        return u.parent()(value.real()) if u.is_real() else value

    def description(self) -> str:
        """Say in a sentence which function this is."""
        if self._order:
            return (
                f"`{self.name}` is the derivative of order {self._order} of `{self.function.name}`."
            )
        terms = sorted(self.taylor(8).dict().items())
        first = " + ".join([*(str(c * UNIVARIATE.gen() ** n) for n, c in terms), "..."])
        return (
            f"`{self.name}(u) = {first.replace('+ -', '- ')}` is the power series that the "
            "equations' terms with powers of the variable as arguments add up to."
        )
