"""One region of the indices, with its condition, its formula and its point as symbolic objects."""

from __future__ import annotations

from typing import Any

from sage.functions.other import floor
from sage.rings.infinity import infinity
from sage.rings.qqbar import AA
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import bottom, top
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.records.atlas import Atlas, Patch, Powers, Residue
from sage_acsv.results.printing import region_formulas as printing
from sage_acsv.results.printing.breaking import broken
from sage_acsv.results.printing.notation import Piece
from sage_acsv.results.printing.typeset import Typeset
from sage_acsv.results.symbolic import constant


class Condition(list[Any]):
    """Symbolic relations that hold together; they print as one sentence."""

    def __init__(self, relations: list[Any], sentence: Piece) -> None:
        super().__init__(relations)
        self._sentence = sentence

    def __repr__(self) -> str:
        return self._sentence.text

    def _latex_(self) -> str:
        return broken(self._sentence.latex)

    def __reduce__(self) -> tuple[Any, ...]:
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
        return printing.region_lines(self._atlas, self._patch, self._residue)

    def _repr_(self) -> str:
        return "\n".join(line.text for line in self._lines())

    def _latex_lines(self) -> list[str]:
        return [line.latex for line in self._lines()]

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a region is not stored alone: store the result of all_directions")

    def _symbols(self, point: Any = None) -> list[Any]:
        """What the generators stand for; by default the coordinates are the user's variables."""
        space = self._space
        symbols = [SR.symbol(name) for name in (*space.names, *space.indices, *space.weights)]
        symbols[: space.dimension] = point or symbols[: space.dimension]
        return [*symbols, _expression(self._patch.radicand, symbols).sqrt()]

    def _coordinates(self) -> list[Any]:
        """The point on the atlas's axes."""
        patch, symbols = self._patch, self._symbols()
        if patch.closed is not None:
            monomials = [_product(form, symbols) for form in patch.closed]
            return [SR.prod(map(pow, monomials, row)) for row in self._lattice.inverse.rows()]
        if patch.cell.fixed is not None:
            return [constant(z) for z in patch.cell.fixed]
        return symbols[: self._space.dimension]

    @property
    def point(self) -> tuple[Any, ...]:
        """The positive contributing point, in the indices and the parameters.

        Where it has no closed form, its entries are the variables, which :attr:`equations` define.
        """
        found = dict(zip(self._atlas.axes, self._coordinates()))
        return tuple(found.get(a, SR.one()) for a in range(len(self._atlas.indices)))

    @property
    def equations(self) -> list[Any]:
        """The equations of which the point is the minimal positive solution."""
        symbols = self._symbols()
        return [_expression(f, symbols) == 0 for f in self._patch.cell.equations]

    @property
    def slopes(self) -> tuple[Any, Any] | None:
        """The bounds on ``j/i`` in ``AA``, or infinity; ``None`` if the region has none."""
        if self._patch.cell.slopes is None:
            return None
        low, high = (infinity if x is None else AA(to_qqbar(x)) for x in self._patch.cell.slopes)
        return low, high

    @property
    def condition(self) -> list[Any]:
        """The list of the symbolic relations that hold together where :attr:`formula` does."""
        atlas, patch, residue = self._atlas, self._patch, self._residue
        symbols, size = self._symbols(self._coordinates()), self._space.dimension
        r, indices = symbols[size : 2 * size], [SR.symbol(name) for name in atlas.indices]
        relations = [dot(row, indices) == value for row, value in atlas.relations]
        if patch.cell.slopes is not None:
            low, high = patch.cell.slopes
            relations.append(r[1] > constant(low) * r[0])
            relations.append(r[0] > 0 if high is None else r[1] < constant(high) * r[0])
        relations += [_product(each, symbols) > 0 for each in (*patch.conditions, *patch.selectors)]
        for row, modulus in self._lattice.congruences():
            quotient = (dot(row, r) - dot(row, residue.offset) % modulus) / modulus
            relations.append(floor(quotient) == quotient)
        caveats = residue.term.caveats if residue.term else ()
        relations += [_expression(f, symbols) != 0 for f in caveats]
        return Condition(relations, printing.condition(atlas, patch, residue))

    @property
    def formula(self) -> Any:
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


def _expression(polynomial: Any, symbols: list[Any]) -> Any:
    terms = polynomial.dict().items()
    return SR.sum(c * SR.prod(x**k for x, k in zip(symbols, e) if k) for e, c in terms)


def _product(powers: Powers, symbols: list[Any]) -> Any:
    return SR.prod(_expression(factor, symbols) ** exponent for factor, exponent in powers)
