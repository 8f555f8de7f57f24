"""A point in the scalars that its series are computed with.

EXAMPLES::

    sage: from sage_acsv.examples import point_of
    sage: from sage_acsv.routes.acsv.terms.germ import Germ
    sage: Germ(point_of(SR("1/(1 - x - y)"), [2, 1])).normals
    {0: [2/3, 1/3]}
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import add

from sage.rings.number_field.number_field import NumberField

from sage_acsv._types import Scalar
from sage_acsv.algebra.numbers.exact import EAGER_DEGREE, Number
from sage_acsv.algebra.numbers.identify import as_polynomial
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import Evaluator, Laurent, horner, outward_normal
from sage_acsv.algebra.polynomials.series import Series
from sage_acsv.errors import NoMinimalPointError
from sage_acsv.routes.acsv.point import Point
from sage_acsv.routes.acsv.singular_point import SingularPoint
from sage_acsv.routes.acsv.terms.frame import Frame


def conjugacy_class(point: Point) -> object:
    """Return a key that is the same for points that can share one germ."""
    if point.family is None or (
        point.at.generator is None and not point.model.problem.source.is_over_q
    ):
        return point
    if isinstance(point, SingularPoint) and not point.model.problem.has_rational_direction:
        return point  # its field does not hold the direction
    return point if point.root and point.root.degree > EAGER_DEGREE else point.family


class Germ:
    """The factors at a point, over its number field, which serves all its conjugates.

    In a field of high degree, elements are so long that unevaluated numbers are used instead.
    """

    def __init__(self, point: Point) -> None:
        self.model, self.vanishing = point.model, point.vanishing
        generator = point.at.generator or Number.of(0)
        values: list[Scalar] = [*point.coordinates, *point.direction, generator]
        if conjugacy_class(point) is not point:
            if point.root is None:
                values = [as_polynomial(value)[0] for value in values]
            else:
                field = NumberField(point.root.polynomial.monic(), "u", check=False)
                # This is quicker than Sage's search for a conversion to the new field.
                u, zero = field.gen(), field.zero()
                values = [horner(as_polynomial(value).list(), u, zero) for value in values]
        generator = values[-1] if point.at.generator else None
        self.at = Evaluator(values[: self.model.dimension], generator)
        self.direction = values[self.model.dimension : -1]
        self.terms = [self.at.terms(factor) for factor in self.model.factors]
        self.normals: dict[int, list[Scalar]] = {}
        self.scales: dict[int, Scalar] = {}
        for j in () if isinstance(point, SingularPoint) else self.vanishing:
            found = outward_normal(self.terms[j], self.model.grading)
            if found is None:
                raise not_minimal(point)
            self.normals[j], self.scales[j] = found

    def amplitudes(
        self, frame: Frame, series: Series, units: Sequence[tuple[Laurent, int]] = ()
    ) -> dict[int, Series]:
        """Multiply a series by powers of units, and by all of F but the factors that vanish here.

        There is a numerator for each class c of n, and it is taken for a phase with n for n - c.
        """
        model, ring, length = self.model, frame.ring, len(series)
        powers = [(self.at.terms(unit), power) for unit, power in units]
        for j, power in enumerate(model.orders):
            if j not in self.vanishing:
                powers.append((self.terms[j], -power))
        for terms, power in powers:
            series = ring.multiply(series, ring.power(frame.compose(terms, length), power))
        found = {}
        for c, numerator in model.numerators.items():
            offset = [c * r if c else 0 for r in model.direction]
            terms = [(tuple(map(add, e, offset)), value) for e, value in self.at.terms(numerator)]
            found[c] = ring.multiply(series, frame.compose(terms, length))
        return found

    @staticmethod
    def embed(value: Scalar, point: Point) -> Number:
        """Return a scalar's value at one of the points that this germ serves."""
        if point.root is None or isinstance(value, Number):
            return Number.of(value)
        return Number.element(point.root, UNIVARIATE(value.list()))


def not_minimal(point: Point) -> NoMinimalPointError:
    """The refusal for a point whose assumed minimality its own neighbourhood contradicts."""
    return NoMinimalPointError(
        f"the zeros of the denominator enter the polydisk of {point} near that point, so it is "
        "not minimal, and the series is not combinatorial"
    )
