"""What a sum of sheets does at one value of ``t``: which branches meet there, and their series."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from sage.rings.rational_field import QQ

from sage_acsv._types import FieldElement, Polynomial, Rational, TruncatedSeries, Univariate
from sage_acsv.algebra.curves.curve import Orbit, specialized
from sage_acsv.algebra.curves.fields import Embedding, Field, embed
from sage_acsv.algebra.curves.lifting import exponential_powers
from sage_acsv.algebra.curves.places import Place, factored, places, reflected
from sage_acsv.algebra.curves.sums import rows
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import from_polynomial
from sage_acsv.routes.transfer.algebraic.sheets import Sheet, SheetSum

# Up to this degree a gcd over the field costs less than the subresultants.
_SMALL_FIELD = 8


class PlaceSeries:
    """The functions of a sheet along one of its places, as Laurent series in ``s``."""

    def __init__(self, total: SheetSum, sheet: Sheet, place: Place) -> None:
        self.total, self.sheet, self.place = total, sheet, place
        self._numerators = {c: from_polynomial(f) for c, f in sheet.numerators.items()}
        self._divisors = [(from_polynomial(f), m) for f, m in sheet.divisors]
        if place.at_infinity:
            degree = max(f.degrees()[1] for f in sheet.numerators.values())
            excess = degree - sum(m * f.degrees()[1] for f, m in sheet.divisors)
            self._numerators = {c: reflected(f, degree) for c, f in self._numerators.items()}
            self._divisors = [(reflected(f), m) for f, m in self._divisors]
            self._divisors.append(({(0, 1): QQ.one()}, excess))
        self._length, self._series = 0, dict[int, TruncatedSeries]()

    @cached_property
    def _valuations(self) -> list[int]:
        return [self.place.valuation(f) for f, _ in self._divisors]

    @cached_property
    def start(self) -> int:
        """No power of ``s`` below this one occurs."""
        return -sum(m * v for (_, m), v in zip(self._divisors, self._valuations))

    def series(self, length: int) -> dict[int, TruncatedSeries]:
        """For each class, at least that many terms from ``s^start`` on.

        The class c has the further factor ``exp(-c w step/period)``, which moves its index to n.
        """
        if length > self._length:
            place, total, ring = self.place, self.total, self.place.field.ring
            common = ring(place.point**total.shift)
            for (f, m), v in zip(self._divisors, self._valuations):
                unit = place.substituted(f)(place.root.to(length + v), length + v) >> v
                unit = unit.inverse_series_trunc(length) if m > 0 else unit
                common = common.multiplication_trunc(unit.power_trunc(abs(m), length), length)
            for c, f in self._numerators.items():
                rate = (total.shift + QQ(c * total.step) / total.period) * place.scale
                factor = exponential_powers(ring, 1, rate, place.ramification)(1, length)
                value = place.substituted(f)(place.root.to(length), length)
                unit = common.multiplication_trunc(factor, length)
                self._series[c] = value.multiplication_trunc(unit, length)
            self._length = length
        return self._series


class ChosenRoots:
    """The sum of a germ over those of its roots, under one embedding, that are ``chosen``."""

    def __init__(self, germ: PlaceSeries, embedding: Embedding, chosen: list[bool]) -> None:
        self.germ, self.embedding, self.chosen = germ, embedding, chosen
        self.order = germ.place.ramification

    @cached_property
    def _weights(self) -> dict[int, Number]:
        """The sums of the powers of ``s`` at ``w = 1``, below the ramification, that are not 0."""
        unit = self.germ.place.units(self.embedding)[0]
        if all(self.chosen):
            return {0: Number.of(self.order)}
        # All roots together give no fractional power, so the others give the opposite.
        sign = 1 if 2 * sum(self.chosen) <= self.order else -1
        turns = [QQ(i) / self.order for i, each in enumerate(self.chosen) if each == (sign > 0)]
        sums = {k: Number.sum(Number.unity(k * t) for t in turns) for k in range(1, self.order)}
        weights = {k: unit**k * value * sign for k, value in sums.items() if value}
        return {0: Number.of(sum(self.chosen)), **weights}

    @property
    def is_branched(self) -> bool:
        """Whether fractional powers may occur."""
        return not all(self.chosen)

    @property
    def lowest(self) -> Rational:
        """No power of ``w`` below this one occurs."""
        return QQ(self.germ.start) / self.order

    def singular_terms(self, limit: Rational) -> Iterator[tuple[int, Rational, Number]]:
        """Yield the class, the exponent and the coefficient of the powers of ``w`` below a limit.

        The powers 0, 1, 2, ... are analytic, and are left out.
        """
        start, scale = self.germ.start, embed(self.germ.place.scale, self.embedding)
        end = int(((limit if self.is_branched else min(limit, QQ(0))) * self.order).ceil())
        for c, series in self.germ.series(end - start).items() if end > start else ():
            for k in range(start, end):
                whole, rest = divmod(k, self.order)
                if (rest or whole < 0) and rest in self._weights and series[k - start]:
                    value = embed(series[k - start], self.embedding) * scale**-whole
                    yield c, QQ(k) / self.order, value * self._weights[rest]


@dataclass(frozen=True)
class Cluster:
    """The roots that tend to one ``centre``, or to infinity if that is None.

    ``is_shared`` says that some belong to a sheet of which the sum takes none.
    """

    field: Field
    centre: FieldElement
    germs: list[PlaceSeries]
    is_shared: bool


def _common_roots(first: Polynomial, second: Polynomial, orbit: Orbit) -> Univariate:
    """A polynomial in ``u`` that vanishes at the common roots of two, at the zeros of an orbit."""
    ring, point = orbit.field.ring, orbit.element
    pair = [ring([row(point) for row in rows(f)]) for f in (first, second)]
    if orbit.polynomial.degree() > _SMALL_FIELD and min(f.degree() for f in pair) > 1:
        # Each subresultant is a combination of the two, and the first that is left is their gcd.
        above, below = (UNIVARIATE["v"](rows(f)) for f in (first, second))
        for each in above.subresultants(below):
            if found := ring([(row % orbit.polynomial)(point) for row in each]):
                return found
    return pair[0].gcd(pair[1])


def _centres(total: SheetSum, orbit: Orbit) -> list[Univariate]:
    """The irreducible polynomials in ``u`` at whose roots a sheet's function may be singular."""
    counted = [sheet for sheet in total.sheets if sheet.count]
    if orbit.polynomial in total.poles:
        found = [specialized(s.curve.terms, orbit.field.ring, orbit.element) for s in counted]
    else:
        own = (s.curve.polynomial for s in counted if orbit.polynomial in s.curve.singular_factors)
        pairs = (pair for pair, where in total.meetings.items() if orbit.polynomial in where)
        found = [_common_roots(f, f.derivative(f.parent().gen(1)), orbit) for f in own]
        found += [_common_roots(a.curve.polynomial, b.curve.polynomial, orbit) for a, b in pairs]
    return list(dict.fromkeys(factor.monic() for f in found for factor, _ in factored(f)))


def clusters(total: SheetSum, orbit: Orbit) -> list[Cluster]:
    """Return the clusters that can make the sum singular at the zeros of an orbit.

    EXAMPLES::

        sage: from sage_acsv.routes.transfer.algebraic.local_branches import clusters
        sage: from sage_acsv.examples import model_of
        sage: from sage_acsv.routes.transfer.algebraic.residues import ResidueSum
        sage: total = ResidueSum(model_of(1/(1 - x - var("y"))))  # 1/sqrt(1 - 4t)
        sage: [g.place.ramification for c in clusters(total, total.zeros[0].orbit) for g in c.germs]
        [2]
    """
    found = []
    centres = [orbit.field.adjoin(factor) for factor in _centres(total, orbit)]
    for field, centre in [*centres, (orbit.field, None)]:
        point = field.convert(orbit.element, orbit.field)
        germs = [
            PlaceSeries(total, sheet, place)
            for sheet in total.sheets
            if sheet.count
            for place in places(sheet.curve.terms, field, point, centre)
        ]
        others = (
            specialized(s.curve.terms, field.ring, point) for s in total.sheets if not s.count
        )
        is_shared = centre is not None and not all(f(centre) for f in others)
        found.append(Cluster(field, centre, germs, is_shared))
    return found
