"""The result of ``all_directions``."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import gcd

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import parent
from sage.structure.factorization import Factorization
from sage.symbolic.ring import SR

from sage_acsv._types import Expression, Float, Graphics, Polynomial, Rational, Stored, UserInput
from sage_acsv.account import Account
from sage_acsv.algebra.numbers.balls import ball_field, precisions
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import bottom, top
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.diagonal import analyze
from sage_acsv.reading.direction import listed, read_direction
from sage_acsv.reading.family import read_weights
from sage_acsv.reading.numbers import brief, read_count
from sage_acsv.records.atlas import Atlas, Cell, Powers, Residue
from sage_acsv.results.expansion import Expansion
from sage_acsv.results.printing.notation import Piece
from sage_acsv.results.printing.region_formulas import atlas_lines
from sage_acsv.results.printing.typeset import Typeset
from sage_acsv.results.proofs import statements
from sage_acsv.results.regions import Region
from sage_acsv.results.storage import released
from sage_acsv.results.symbolic import Value
from sage_acsv.results.values import rounded
from sage_acsv.strategies import border_pole, growth_at, locate

Weights = Sequence[Rational]
Coordinates = Sequence[Number]


class AllDirections(Typeset):
    r"""The leading terms in all directions, as :func:`~sage_acsv.all_directions` returns them.

    It prints and typesets region by region, can be called with an index, and survives pickling.
    Each method that takes an index or a direction also takes a positive rational for each
    parameter, as a keyword.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: x, y = var("x, y")
        sage: D = all_directions(1/((1 - x/3 - 2*y/3)*(1 - 2*x/3 - y/3)))
        sage: [region.condition for region in D.regions]
        [j/i < 1/2, 1/2 < j/i < 2, 2 < j/i]
        sage: D.regions[1].formula, D.regions[1].point
        (3, (1, 1))
    """

    def __init__(self, atlas: Atlas, account: Account) -> None:
        self._atlas, self._account = atlas, account
        self._regions = {
            id(residue): Region(atlas, patch, residue)
            for patch in atlas.patches
            for residue in patch.residues
        }

    def _lines(self) -> list[Piece]:
        return atlas_lines(self._atlas)

    def __reduce__(self) -> tuple[object, ...]:
        return self._stored(load_all_directions, "_atlas", "_account")

    _read_released = staticmethod(released.all_directions)

    @property
    def regions(self) -> list[Region]:
        """The regions, in the order in which they are printed."""
        return list(self._regions.values())

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order of the indices."""
        return self._atlas.family.names

    @property
    def indices(self) -> tuple[Expression, ...]:
        """The symbols that stand for the exponents of the variables."""
        return tuple(SR.symbol(name) for name in self._atlas.indices)

    def _weights(self, values: Mapping[str, UserInput]) -> Weights:
        family = self._atlas.family
        weights = read_weights(values, family.weights)
        for factor, exponent in family.powers:
            if exponent < 0 and not _special(factor, family.names, 0, weights):
                given = ", ".join(f"{p} = {x}" for p, x in zip(family.weights, weights))
                raise ValueError(f"the denominator of the function is zero for {brief(given)}")
        return weights

    def _index(self, index: Sequence[UserInput]) -> list[int]:
        entries = read_direction(index, self.variables)
        if not all(entry.parent() is QQ and entry in ZZ for entry in entries):
            raise ValueError(f"the index of a coefficient holds integers, unlike {brief(entries)}")
        return [int(entry) for entry in entries]

    def _find(
        self, index: Sequence[int], weights: Weights
    ) -> tuple[Cell, Residue | None, Coordinates] | None:
        """Return the cell of an index, its class if that is not zero, and its point."""
        r = [QQ(index[a]) for a in self._atlas.axes]
        if (found := locate(self._atlas, r, weights)) is None:
            return None
        patch, point = found
        offset = Lattice(patch.cell.lattice).divide(r)[1]
        return patch.cell, next((x for x in patch.residues if x.offset == offset), None), point

    def _is_on_support(self, index: Sequence[int]) -> bool:
        return all(dot(row, index) == value for row, value in self._atlas.relations)

    def region(self, index: UserInput, /, **values: UserInput) -> Region | None:
        """Return the region whose formula holds at an index, or ``None`` if none does.

        EXAMPLES::

            sage: from sage_acsv import all_directions
            sage: x, y = var("x, y")
            sage: D = all_directions(1/((1 - x/3 - 2*y/3)*(1 - 2*x/3 - y/3)))
            sage: D.region((700, 300)).condition
            j/i < 1/2
            sage: D.region((600, 300)) is None
            True
        """
        index, weights = self._index(index), self._weights(values)
        found = self._find(index, weights) if self._is_on_support(index) else None
        _, residue, point = found or (None, None, ())
        if residue and self._atlas.space.value(residue.section, point, (), weights):
            return self._regions[id(residue)]
        return None

    def __call__(self, /, *index: UserInput, prec: UserInput = 53, **values: UserInput) -> Float:
        """Return the leading term at an index, as a floating-point number with ``prec`` bits.

        Where no formula applies, this is the value of :meth:`along` on the ray of the index.

        EXAMPLES::

            sage: from sage_acsv import all_directions
            sage: x, y = var("x, y")
            sage: D = all_directions(1/(1 - x - y))
            sage: D(70, 30), binomial(100, 30).n()
            (2.94645610712963e25, 2.93723398216109e25)
            sage: D(70, 0)
            1.00000000000000
        """
        atlas, space = self._atlas, self._atlas.space
        bits = int(read_count(prec, "prec", minimum=2))
        entries = self._index(index[0] if len(index) == 1 and _is_collection(index[0]) else index)
        weights = self._weights(values)
        r = [entries[a] for a in atlas.axes]
        if not self._is_on_support(entries):
            return RealField(bits).zero()
        powers = atlas.powers
        if found := self._find(entries, weights):
            cell, residue, point = found
            if residue is None:
                return RealField(bits).zero()
            parts = residue.section, cell.scale, cell.hessian
            section, scale, hessian = (space.value(f, point, r, weights) for f in parts)
            if section:
                return _value(section * scale, hessian, cell.saddle, point, r, bits)
            # The other classes may be larger, so this one is analyzed alone.
            part = residue.section / Lattice(cell.lattice).index
            poles = ((atlas.walls[j].polynomial, -atlas.walls[j].order) for j in cell.active)
            powers = ((top(part), 1), (bottom(part), -1), *poles)
        if not (n := gcd(*r)):
            raise ValueError(f"the index {tuple(entries)} is the first term, and has no direction")
        function = _function(powers, space.names, space.dimension, weights)
        return analyze(function, [entry // n for entry in r])(n, prec=bits)

    def along(self, r: UserInput, /, **keywords: UserInput) -> Expansion:
        """Return the expansion in one direction, as :func:`~sage_acsv.analyze` gives it.

        Keywords other than the parameters go to that function.

        EXAMPLES::

            sage: from sage_acsv import all_directions
            sage: x, y, p = var("x, y, p")
            sage: D = all_directions(1/(1 - p*x - y), parameters=[p])
            sage: D.along((1, 1), p=2).terms
            [(8, 1/sqrt(n), 1/sqrt(pi), 1)]
        """
        family = self._atlas.family
        weights = self._weights({p: keywords.pop(p) for p in family.weights if p in keywords})
        function = _function(family.powers, family.names, 0, weights)
        return analyze(function, r, **keywords)

    def growth(self, r: UserInput, /, **values: UserInput) -> Value:
        """Return the exponential rate of the coefficients near ``n*r``, exactly.

        It lies in ``AA`` for a rational direction. On a border it is the limit of the rates beside
        it. Where the numerator vanishes at the point, or no region gives a point, it is the rate
        of :meth:`along`, which is 0 if the coefficients at ``n*r`` are eventually zero.

        EXAMPLES::

            sage: from sage_acsv import all_directions
            sage: x, y = var("x, y")
            sage: all_directions(1/(1 - x - y)).growth((2, 1))
            27/4
        """
        atlas, weights = self._atlas, self._weights(values)
        direction = read_direction(listed(r), self.variables)
        free = [direction[a] for a in atlas.axes]
        is_rational = all(entry.parent() is QQ for entry in direction)
        if is_rational and not any(dot(row, direction) for row, _ in atlas.relations):
            patch, point = locate(atlas, free, weights) or (None, ())
            for residue in patch.residues if patch else ():
                if atlas.space.value(residue.section, point, (), weights):
                    return AA(to_qqbar(growth_at(point, free)))
            if not patch and (pole := border_pole(atlas, free, weights)):
                return AA(to_qqbar(growth_at(pole, free)))
        error_term = self.along(direction, **values).error_term
        rate = AA.zero() if error_term is None else error_term[0]
        return AA(rate) if is_rational else rate

    def plot(self, /, **values: UserInput) -> Graphics:
        """Draw the rate against the slope, or for three variables the regions in a triangle.

        OUTPUT: a Sage ``Graphics`` object

        EXAMPLES::

            sage: from sage_acsv import all_directions
            sage: x, y = var("x, y")
            sage: all_directions(1/((1 - x - y)*(1 - 3*x/2))).plot()
            Graphics object consisting of ... graphics primitives
        """
        from sage_acsv.results.drawing.phase_diagram import draw_rates, draw_triangle

        atlas, weights = self._atlas, self._weights(values)
        if atlas.space.dimension == 2:
            return draw_rates(atlas, lambda r: locate(atlas, r, weights))
        if atlas.space.dimension == 3:
            return draw_triangle(atlas, weights)
        raise ValueError(
            f"the regions are drawn for two or three free indices, not {atlas.space.dimension}"
        )

    def proof(self) -> Account:
        """Return the proof for a human reader; see :doc:`citing`."""
        return statements.of_atlas(self._account, self._atlas)


def _is_collection(value: UserInput) -> bool:
    """Tell a whole index from one entry; an expression and an array with no axes are entries."""
    has_length = hasattr(type(value), "__len__") and getattr(value, "shape", None) != ()
    return has_length and parent(value) is not SR


def _special(
    polynomial: Polynomial, names: Sequence[str], gap: int, weights: Weights
) -> Polynomial:
    """Put in the weights, which come ``gap`` generators after the variables."""
    ring = PolynomialRing(QQ, len(names), names)
    values = [*ring.gens(), *map(ring, [0] * gap + [*weights, 0])]
    return ring(polynomial(*values[: polynomial.parent().ngens()]))


def _function(powers: Powers, names: Sequence[str], gap: int, weights: Weights) -> Factorization:
    factors = [(_special(f, names, gap, weights), ZZ(e)) for f, e in powers]
    return Factorization(factors, sort=False, simplify=False)


def _value(
    amplitude: Number, hessian: Number, saddle: int, point: Coordinates, r: list[int], bits: int
) -> Float:
    """Return ``amplitude * point^-r / sqrt((2 pi)^saddle * hessian)``."""
    for precision in precisions(start=bits + sum(r).bit_length() + 32):
        field = ball_field(precision)
        first, second, *z = (field(x.enclosure(precision)) for x in (amplitude, hessian, *point))
        logarithm = dot([x.log() for x in z], r) + (second * (2 * field.pi()) ** saddle).log() / 2
        ball = first * (-logarithm).exp()
        if ball.accuracy() >= bits + 8:
            break
    return rounded(ball, bits)


def load_all_directions(data: Stored) -> AllDirections:
    """Rebuild a pickled result. Pickles name this function, so it must not move."""
    return AllDirections._load(data)
