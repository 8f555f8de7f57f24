"""One region of the indices, with its condition, its formula and its point as symbolic objects."""

from __future__ import annotations

from collections.abc import Sequence

from sage.functions.other import floor
from sage.rings.infinity import infinity
from sage.rings.qqbar import AA
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_acsv._types import Algebraic, Expression, Polynomial
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import bottom, top
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.records.atlas import Atlas, Patch, Powers, Residue
from sage_acsv.results.printing.breaking import broken
from sage_acsv.results.printing.notation import Piece, row, words
from sage_acsv.results.printing.region_formulas import AND, RegionPrinter
from sage_acsv.results.printing.typeset import Typeset
from sage_acsv.results.symbolic import constant


class Condition(list[Expression]):
    """Symbolic relations that hold together; they print as one sentence."""

    def __init__(self, relations: list[Expression], clauses: list[Piece]) -> None:
        super().__init__(relations)
        self._sentence = row(*clauses, joint=AND) if clauses else words("all positive indices")

    def __repr__(self) -> str:
        return self._sentence.text

    def _latex_(self) -> str:
        return broken(self._sentence.latex)

    def __reduce__(self) -> tuple[object, ...]:
        return list, (list(self),)


class Region(Typeset):
    r"""A region of the indices in which one formula holds, an entry of ``AllDirections.regions``.

    EXAMPLES::

        sage: from sage_acsv import all_directions
        sage: x, y, i, j = var("x, y, i, j")
        sage: (region,) = all_directions(1/(1 - x - y^2)).regions
        sage: region.condition
        j = 0 mod 2
        sage: all(relation.subs(i=30, j=40) for relation in region.condition)
        True
        sage: region.formula.subs(i=30, j=40).n(), binomial(50, 20).n()
        (4.73785870407300e13, 4.71292122439600e13)
        sage: region.point
        (2*i/(2*i + j), sqrt(j/(2*i + j)))
    """

    def __init__(self, atlas: Atlas, patch: Patch, residue: Residue) -> None:
        self._atlas, self._patch, self._residue = atlas, patch, residue
        self._space, self._lattice = atlas.space, Lattice(patch.cell.lattice)

    def _lines(self) -> list[Piece]:
        return RegionPrinter(self._atlas, self._patch, self._residue).lines()

    def __reduce__(self) -> tuple[object, ...]:
        raise TypeError("a region is not stored alone: store the result of all_directions")

    def _symbols(self, point: Sequence[Expression] = ()) -> list[Expression]:
        """What the generators stand for; by default the coordinates are the user's variables."""
        space = self._space
        symbols = [SR.symbol(name) for name in (*space.names, *space.indices, *space.weights)]
        symbols[: space.dimension] = point or symbols[: space.dimension]
        return [*symbols, _expression(self._patch.radicand, symbols).sqrt()]

    def _coordinates(self) -> list[Expression]:
        """The point on the atlas's axes."""
        patch, symbols = self._patch, self._symbols()
        if patch.closed is not None:
            monomials = [_product(form, symbols) for form in patch.closed]
            return [SR.prod(map(pow, monomials, e)) for e in self._lattice.inverse.rows()]
        if patch.cell.fixed is not None:
            return [constant(z) for z in patch.cell.fixed]
        return symbols[: self._space.dimension]

    @property
    def point(self) -> tuple[Expression, ...]:
        """The positive contributing point, in the indices and the parameters.

        Where it has no closed form, its entries are the variables, which :attr:`equations` define.
        """
        found = dict(zip(self._atlas.axes, self._coordinates()))
        return tuple(found.get(a, SR.one()) for a in range(len(self._atlas.indices)))

    @property
    def equations(self) -> list[Expression]:
        """The equations of which the point is the minimal positive solution."""
        symbols = self._symbols()
        return [_expression(f, symbols) == 0 for f in self._patch.cell.equations]

    @property
    def slopes(self) -> tuple[Algebraic, Algebraic] | None:
        """The bounds on ``j/i`` in ``AA``, or infinity; ``None`` if the region has none."""
        if self._patch.cell.slopes is None:
            return None
        low, high = (infinity if x is None else AA(to_qqbar(x)) for x in self._patch.cell.slopes)
        return low, high

    @property
    def condition(self) -> list[Expression]:
        """The list of the symbolic relations that hold together where :attr:`formula` does."""
        atlas, patch, residue = self._atlas, self._patch, self._residue
        symbols, size = self._symbols(self._coordinates()), self._space.dimension
        r, indices = symbols[size : 2 * size], [SR.symbol(name) for name in atlas.indices]
        relations = [dot(form, indices) == value for form, value in atlas.relations]
        if patch.cell.slopes is not None:
            low, high = patch.cell.slopes
            relations.append(r[1] > constant(low) * r[0])
            relations.append(r[0] > 0 if high is None else r[1] < constant(high) * r[0])
        relations += [_product(each, symbols) > 0 for each in (*patch.conditions, *patch.selectors)]
        for form, modulus in self._lattice.congruences():
            quotient = (dot(form, r) - dot(form, residue.offset) % modulus) / modulus
            relations.append(floor(quotient) == quotient)
        caveats = residue.term.caveats if residue.term else ()
        relations += [_expression(f, symbols) != 0 for f in caveats]
        return Condition(relations, RegionPrinter(atlas, patch, residue).conditions())

    @property
    def formula(self) -> Expression | None:
        """The leading term, symbolic; ``None`` if the numerator vanishes at the point all over."""
        if (term := self._residue.term) is None:
            return None
        symbols = self._symbols(self._coordinates())
        exponential = SR.prod(
            (_expression(top(base), symbols) / _expression(bottom(base), symbols))
            ** _expression(exponent, symbols)
            for base, exponent in term.exponential
        )
        radicand = _product(term.radicand, symbols) / (2 * SR(pi)) ** self._patch.cell.saddle
        amplitude = _product(term.amplitude, symbols) * abs(_product(term.modulus, symbols))
        return exponential * amplitude * radicand.sqrt()


def _expression(polynomial: Polynomial, symbols: list[Expression]) -> Expression:
    terms = polynomial.dict().items()
    return SR.sum(c * SR.prod(x**k for x, k in zip(symbols, e) if k) for e, c in terms)


def _product(powers: Powers, symbols: list[Expression]) -> Expression:
    return SR.prod(_expression(factor, symbols) ** exponent for factor, exponent in powers)
