"""A linear differential equation for a sum over roots, whichever roots are taken.

The derivation ``theta = t d/dt`` acts on the functions of a curve, a space of finite dimension over
``QQ(t)``. So some combination of a function's derivatives is a rational function of ``t``.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sage.arith.functions import lcm
from sage.arith.misc import gcd
from sage.libs.pari import pari
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Rational, Univariate
from sage_acsv.algebra.curves.sums import SumOverRoots, primitive, rotation_invariant, rows, section
from sage_acsv.algebra.numbers.roots import UNIVARIATE, PariObject, from_pari
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.runtime import tick

_T = UNIVARIATE.gen()


def _theta(polynomial: Univariate) -> Univariate:
    return polynomial.derivative() << 1


def _on_curve(*polynomials: Polynomial) -> list[PariObject]:
    """Reduce polynomials modulo the first of them, in PARI."""
    modulus, *others = (
        pari([pari(row.list()).Polrev("y") for row in rows(f)]).Polrev("x") for f in polynomials
    )
    return [f.Mod(modulus) for f in others]


def _in_powers(
    elements: Sequence[PariObject], degree: int
) -> tuple[list[list[Univariate]], Univariate]:
    """Write functions of a curve in the powers of ``u``, over one denominator."""
    entries = [element.lift().polcoef(j, "x") for element in elements for j in range(degree)]
    fractions = [(from_pari(f.numerator()), from_pari(f.denominator())) for f in entries]
    common = lcm([denominator for _, denominator in fractions])
    flat = [numerator * (common // denominator) for numerator, denominator in fractions]
    return [flat[i : i + degree] for i in range(0, len(flat), degree)], common


def coordinates(summand: SumOverRoots) -> tuple[list[Univariate], Univariate]:
    """Write the function as ``sum(vector[j] u^j) / denominator``, for j below the degree."""
    above, below = _on_curve(summand.polynomial, summand.numerator, summand.denominator)
    (vector,), denominator = _in_powers([above / below], int(summand.polynomial.degrees()[1]))
    return vector, denominator


class _Derivatives:
    """A function of a curve, ``sum(vector[j] u^j) / denominator``, that can be differentiated."""

    def __init__(self, summand: SumOverRoots) -> None:
        polynomial, (t, u) = summand.polynomial, summand.polynomial.parent().gens()
        self.degree, self._images = int(polynomial.degree(u)), list[Univariate]()
        self.vector, self.denominator = coordinates(summand)
        slope = -t * polynomial.derivative(t), polynomial.derivative(u)
        self._u, *self._slope = _on_curve(polynomial, u, *slope)

    def advance(self) -> None:
        """Apply theta."""
        if not self._images:
            slope = self._slope[0] / self._slope[1]
            images = [slope * j * self._u ** max(j - 1, 0) for j in range(self.degree)]
            self._images, self._scale = _in_powers(images, self.degree)
        old, scale = self.denominator, self._scale
        along = [dot(self.vector, column) for column in zip(*self._images)]
        vector = [
            (_theta(c) * scale + a) * old - c * scale * _theta(old)
            for c, a in zip(self.vector, along)
        ]
        *self.vector, self.denominator = primitive([*vector, scale * old * old])


@dataclass(frozen=True)
class Equation:
    """The equation ``sum(coefficients[k](t^step) * theta^k(f)) = right(t)``, in polynomials."""

    coefficients: tuple[Univariate, ...]
    right: Univariate
    step: int

    def largest_exponent(self, point: Univariate) -> Rational:
        """Bound the exponents, other than integers, with which a solution can start at a point.

        The point, not 0, is given by its minimal polynomial. A series in such powers solves the
        homogeneous equation, so it starts at a root of the indicial polynomial.
        """
        coefficients = [c(_T**self.step) for c in self.coefficients]
        orders = {k: c.valuation(point) - k for k, c in enumerate(coefficients) if c}
        # With w = log(t/p): theta is d/dw, and point(t) is theta(point)(p) * w to first order.
        columns, falling = [UNIVARIATE.zero()] * point.degree(), UNIVARIATE.one()
        for k, c in enumerate(coefficients):
            if orders.get(k) == min(orders.values()):
                lead = c // point ** (orders[k] + k) * _theta(point) ** k % point
                columns = [column + falling * lead[i] for i, column in enumerate(columns)]
            falling *= _T - k
        return max([QQ.zero(), *gcd(columns).roots(multiplicities=False)])


def equation(summands: Sequence[SumOverRoots], step: int) -> Equation:
    """Return an equation of the total whose coefficients are polynomials in ``t^step``.

    It holds for the total rotated by any root of unity of that order, with the right side rotated.

    EXAMPLES::

        sage: from sage_acsv.algebra.curves.operators import UNIVARIATE, SumOverRoots, equation
        sage: R.<t, u> = QQ[]
        sage: root = SumOverRoots(u^2 - (1 - t)^3, 1, u, R(1))
        sage: equation([root], 1).largest_exponent(UNIVARIATE([-1, 1]))  # at t = 1
        3/2
    """
    functions = [_Derivatives(summand) for summand in summands]
    width = step * sum(f.degree - 1 for f in functions)
    basis: list[tuple[int, list[Univariate]]] = []
    for order in range(width + 1):
        tick()
        for function in functions if order else ():
            function.advance()
        scale = rotation_invariant(lcm([_T**0, *(f.denominator for f in functions)]), step)
        vectors = [[c * (scale // f.denominator) for c in f.vector] for f in functions]
        entries = [c for vector in vectors for c in vector[1:]]
        entries.append(sum((v[0] * s.count for v, s in zip(vectors, summands)), 0 * _T))
        # Over QQ(t^step), a row holds the coordinates, the rational part and the operator.
        row = [section(c >> i, step) for c in entries for i in range(step)]
        row += [section(scale, step) * int(k == order) for k in range(width + 1)]
        for column, known in basis:
            if row[column]:
                tick()
                a, b = primitive([known[column], row[column]])
                row = primitive([x * a - y * b for x, y in zip(row, known)])
        nonzero = (i for i in range(width) if row[i])
        pivot = min(nonzero, key=lambda i: row[i].degree(), default=None)
        if pivot is None:
            break
        basis.append((pivot, row))
    right = sum(c(_T**step) << i for i, c in enumerate(row[width : width + step]))
    return Equation(tuple(row[width + step : width + step + order + 1]), right, step)
