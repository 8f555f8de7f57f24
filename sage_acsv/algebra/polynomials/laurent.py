"""Laurent polynomials over Q or a real number field, as dicts from exponents to coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, reduce
from operator import mul, sub

from sage.rings.number_field.number_field_element import NumberFieldElement

from sage_acsv._types import FieldElement, Integer, Polynomial, Rational, Ring, Scalar, T
from sage_acsv.algebra.numbers.exact import EAGER_EXPONENT

Exponent = tuple[Rational, ...]
Laurent = dict[Exponent, FieldElement]
# The terms of a Laurent polynomial at a point w: the pairs (e, c_e w^e).
Terms = list[tuple[Exponent, Scalar]]


def dot(left: Sequence[Scalar], right: Sequence[Scalar]) -> Scalar:
    """Return the scalar product."""
    return sum(a * b for a, b in zip(left, right))


def horner(coefficients: Sequence[Scalar], point: Scalar, zero: Scalar) -> Scalar:
    """Evaluate a polynomial in one variable, given from its constant term up."""
    value = zero
    for c in reversed(coefficients):
        value = value * point + c
    return value


def tally(pairs: Iterable[tuple[T, Scalar]]) -> dict[T, Scalar]:
    """Add up the values of equal keys, and drop the sums that are zero."""
    total: dict[T, Scalar] = {}
    for key, value in pairs:
        total[key] = total.get(key, 0) + value
    return {key: value for key, value in total.items() if value}


def by_degree(terms: Sequence[tuple[int, Scalar]]) -> list[Scalar]:
    """Return the coefficients of a polynomial in one variable, from pairs (degree, value)."""
    coefficients = [terms[0][1] * 0] * (max(degree for degree, _ in terms) + 1)
    for degree, value in terms:
        coefficients[degree] += value
    return coefficients


def shifted(exponent: Exponent, index: int, step: int = 1) -> Exponent:
    """Add a step to one entry."""
    return (*exponent[:index], exponent[index] + step, *exponent[index + 1 :])


@cache
def unit_vectors(size: int) -> tuple[Exponent, ...]:
    """Return the exponents of the variables themselves."""
    return tuple(tuple(int(i == j) for j in range(size)) for i in range(size))


def from_polynomial(polynomial: Polynomial, shift: Sequence[int] = ()) -> Laurent:
    """Return ``z^shift`` times a polynomial."""
    shift = shift or [0] * polynomial.parent().ngens()
    return {tuple(int(a + b) for a, b in zip(e, shift)): c for e, c in polynomial.dict().items()}


def lowest(laurent: Laurent) -> tuple[int, ...]:
    """Return the least exponent of each variable."""
    return tuple(map(min, zip(*laurent)))


def to_polynomial(laurent: Laurent, ring: Ring, least: Sequence[int] = ()) -> Polynomial:
    """Divide by ``z^least``, by default the lowest; the ring may have more variables at its end."""
    least = least or lowest(laurent)
    padding = (0,) * (ring.ngens() - len(least))
    return ring({(*map(int, map(sub, e, least)), *padding): c for e, c in laurent.items()})


class Evaluator:
    """Values of monomials at one point, whose coordinates may be any scalars.

    ``generator`` is that of the field of the coefficients, as such a scalar. Numbers need none.

    EXAMPLES::

        sage: from sage_acsv.algebra.polynomials.laurent import Evaluator
        sage: Evaluator([2, 3]).value({(0, 0): 1, (1, -1): 6})  # 1 + 6x/y
        5
    """

    def __init__(self, coordinates: Sequence[Scalar], generator: Scalar = None) -> None:
        self.coordinates, self.generator = tuple(coordinates), generator
        self.one = coordinates[0] ** 0
        self._powers: dict[tuple[int, int], Scalar] = {}

    def _power(self, index: int, exponent: int) -> Scalar:
        if (index, exponent) not in self._powers:
            if not 1 < abs(exponent) <= EAGER_EXPONENT:
                value = self.coordinates[index] ** exponent
            else:
                half = exponent // 2
                value = self._power(index, half) * self._power(index, exponent - half)
            self._powers[index, exponent] = value
        return self._powers[index, exponent]

    def monomial(self, exponent: Sequence[Integer]) -> Scalar:
        """Return ``w^exponent``."""
        powers = [self._power(index, int(e)) for index, e in enumerate(exponent) if e]
        return reduce(mul, powers) if powers else self.one

    def terms(self, laurent: Laurent) -> Terms:
        """Return the value of each term."""
        return [(e, self.monomial(e) * self._scalar(c)) for e, c in laurent.items()]

    def _scalar(self, coefficient: FieldElement) -> Scalar:
        if self.generator is None or not isinstance(coefficient, NumberFieldElement):
            return coefficient
        return horner(coefficient.list(), self.generator, self.one * 0)

    def value(self, laurent: Laurent) -> Scalar:
        """Return the value of the polynomial."""
        return sum((value for _, value in self.terms(laurent)), self.one * 0)


def log_gradient(terms: Terms) -> list[Scalar]:
    """Return the vector of the ``z_i dH/dz_i``."""
    zero = terms[0][1] * 0
    return [sum((v * e[i] for e, v in terms if e[i]), zero) for i in range(len(terms[0][0]))]


def outward_normal(terms: Terms, grading: Sequence[int]) -> tuple[list[Scalar], Scalar] | None:
    """Return the logarithmic gradient scaled to ``grading . normal = 1``, and the divisor."""
    gradient = log_gradient(terms)
    scale = dot(gradient, grading)
    if scale.is_zero():
        return None
    inverse = ~scale
    return [g * inverse for g in gradient], scale
