"""The regions of an atlas in words and formulas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import bottom, coefficients_in, content, top
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.records.atlas import Atlas, Patch, Powers, Residue, Written
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.notation import (
    ONE,
    PI,
    PRODUCT,
    WIDTH,
    Piece,
    congruence,
    joined,
    listed,
    natural,
    power,
    product,
    quotient,
    rational_power,
    row,
    symbol,
    total,
    words,
)

HALF = QQ(1) / 2
_LONGEST_ROOT = 24
_INDENT, _SHORT_INDENT = Piece(" " * 5, r"\qquad "), Piece("  ", r"\quad ")


AND = words(" and ")
LESS, EQUALS, DIFFERS = Piece(" < ", " < "), Piece(" = ", " = "), Piece(" != ", r" \ne ")


class RegionPrinter:
    """Writes one patch. It notes which names it used, and then explains only those."""

    def __init__(self, atlas: Atlas, patch: Patch) -> None:
        self.atlas, self.patch, self.space = atlas, patch, atlas.space
        space = self.space
        self.symbols = [symbol(name) for name in (*space.names, *space.indices, *space.weights)]
        self.used: set[Any] = set()
        self.root = ONE
        self.radicand = self.polynomial(patch.radicand)
        name = "Delta"
        while name in (*atlas.family.names, *space.weights):
            name += "_0"
        self.under_root = (
            self.radicand if len(self.radicand.text) <= _LONGEST_ROOT else symbol(name)
        )
        self.root = rational_power(self.under_root, HALF)

    def _summands(self, polynomial: Any) -> list[tuple[int, Piece]]:
        size, summands = self.space.dimension, []
        self.used |= set(polynomial.variables())
        if polynomial.degree(self.space.root) > 0:
            plain, surd = coefficients_in(polynomial, self.space.root)
            sign = 1 if max(surd.coefficients()) > 0 else -1
            last = sign, product([self.polynomial(sign * surd), self.root])
            return [*self._summands(plain), last]

        def order(term: tuple[Any, Any]) -> Any:
            e = tuple(term[0])
            low = sum(e[:size]), [-k for k in e[: 2 * size]]
            return *low, sum(e[2 * size :]), [-k for k in e]

        for exponent, value in sorted(polynomial.dict().items(), key=order):
            powers = [power(x, natural(e)) if e else ONE for x, e in zip(self.symbols, exponent)]
            z, r, weights = powers[:size], powers[size : 2 * size], powers[2 * size :]
            summands.append(numerals.rational(value).times(*weights, *r, *z))
        return summands

    def polynomial(self, polynomial: Any) -> Piece:
        """Write a polynomial, with a positive term first if it has one."""
        summands = self._summands(polynomial)
        if summands and summands[0][0] < 0:
            summands.sort(key=lambda summand: -summand[0])
        return total(summands) if summands else natural(0)

    def _sides(self, powers: Powers, extra: Sequence[Piece] = ()) -> tuple[int, Piece]:
        """Write a product as a sign and a quotient, with more factors below after the number."""
        number, factors = QQ(1), []
        for factor, exponent in powers:
            if factor.is_constant():
                number *= factor.constant_coefficient() ** exponent
            else:
                factors.append((factor, exponent))
        for k, (factor, exponent) in enumerate(factors):
            if number < 0 and exponent % 2 and min(factor.coefficients()) < 0:
                number, factors[k] = -number, (-factor, exponent)
        above, below = (
            [power(self.polynomial(f), natural(side * e)) for f, e in factors if side * e > 0]
            for side in (1, -1)
        )
        return numerals.rational(number).times(*above, below=(*extra, *below))

    def powers(self, powers: Powers) -> Piece:
        """Write a product."""
        return total([self._sides(powers)])

    def _base(self, fraction: Any) -> Piece:
        above, below = top(fraction), bottom(fraction)
        sign = -1 if max(below.coefficients()) < 0 else 1
        first, second = content(above), content(below)
        unit = self.space.ring(first / second)
        return self.powers(((unit, 1), (sign * above / first, 1), (sign * below / second, -1)))

    def formula(self, term: Written) -> Piece:
        """Write a leading term: the exponential, the amplitude and the root."""
        above, below = [], []
        for base, exponent in term.exponential:
            linear = [c for c, m in exponent if not m.is_constant()] or [1]
            if max(linear) < 0 and not bottom(base).is_constant():
                above.append(power(self._base(~base), self.polynomial(-exponent)))
            elif max(linear) < 0:
                below.append(power(self._base(base), self.polynomial(-exponent)))
            else:
                above.append(power(self._base(base), self.polynomial(exponent)))
        sign, amplitude = self._sides(term.amplitude)
        parts = [quotient(above, below), amplitude]
        if term.modulus:
            inside = self.powers(term.modulus)
            parts.append(Piece(f"abs({inside.text})", rf"\left|{inside.latex}\right|"))
        saddle = self.patch.cell.saddle
        two = (self.space.ring(2), -saddle)
        radicand = self._sides((*term.radicand, two), [power(PI, natural(saddle))] * bool(saddle))
        parts.append(rational_power(total([radicand]), HALF))
        parts = [part for part in parts if part != ONE] or [ONE]
        if parts[1:] or sign < 0:
            whole = joined([p.within(PRODUCT) for p in parts], Piece(" * ", r" \cdot "))
            return total([(sign, Piece(whole.text, whole.latex, PRODUCT))])
        return parts[0]

    def _inequality(self, powers: Powers) -> Piece:
        if len(powers) > 1 or powers[0][1] != 1:
            return row(natural(0), LESS, self.powers(powers))
        summands = self._summands(powers[0][0])
        sides = ([(1, piece) for sign, piece in summands if sign == side] for side in (-1, 1))
        return joined([total(side) if side else natural(0) for side in sides], LESS)

    def _slopes(self) -> list[Piece]:
        if self.patch.cell.slopes is None:
            return []
        low, high = self.patch.cell.slopes
        ratio = quotient([self.symbols[3]], [self.symbols[2]])
        first, last = ([numerals.real(x).alone()] if x else [] for x in (low, high))
        return [joined([*first, ratio, *last], LESS)] if first or last else []

    def _congruences(self, offset: Sequence[int]) -> list[Piece]:
        return [
            congruence(
                self.polynomial(dot(weights, self.space.r)), dot(weights, offset) % modulus, modulus
            )
            for weights, modulus in Lattice(self.patch.cell.lattice).congruences()
        ]

    def _relations(self) -> list[Piece]:
        found = []
        for weights, value in self.atlas.relations:
            terms = [*zip(weights, map(symbol, self.atlas.indices)), (-value, ONE)]
            sides = (
                [numerals.rational(QQ(abs(c))).times(x) for c, x in terms if side * c > 0]
                for side in (1, -1)
            )
            found.append(joined([total(side) if side else natural(0) for side in sides], EQUALS))
        return found

    def condition(self, residue: Residue) -> list[Piece]:
        """Write the conditions, but for those that only say that an index is positive."""
        shown = (c for c in self.patch.conditions if not (len(c) == 1 and c[0][0] in self.space.r))
        caveats = residue.term.caveats if residue.term else ()
        return [
            *self._relations(),
            *self._slopes(),
            *map(self._inequality, shown),
            *self._congruences(residue.offset),
            *(row(self.polynomial(f), DIFFERS, natural(0)) for f in caveats),
        ]

    def _point(self) -> list[Piece]:
        patch, size = self.patch, self.space.dimension
        coordinates = self.symbols[:size]
        if patch.closed is not None:
            lines = []
            for exponents, form in zip(patch.cell.lattice, patch.closed):
                pairs = list(zip(coordinates, exponents))
                sides = ([power(x, natural(s * e)) for x, e in pairs if s * e > 0] for s in (1, -1))
                lines.append(row(quotient(*sides), EQUALS, self.powers(form)))
            is_plain = Lattice(patch.cell.lattice).index == 1
            return lines if is_plain else [row(listed(coordinates), " is positive, with"), *lines]
        equations = [row(self.polynomial(f), EQUALS, natural(0)) for f in patch.cell.equations]
        if patch.cell.fixed is not None:
            values = listed([numerals.real(z).alone() for z in patch.cell.fixed])
            return [row(listed(coordinates), EQUALS, values, " solves"), *equations]
        is_aligned = all(self.atlas.walls[j].is_aligned for j in patch.cell.active)
        head = f" is the {'' if is_aligned else 'minimal '}positive solution of"
        return [row(listed(coordinates), head), *equations, *map(self._inequality, patch.selectors)]

    def legend(self) -> list[Piece]:
        """Explain the coordinates and the root, if what was written so far has them."""
        lines = self._point() if self.used & set(self.space.z) else []
        if self.space.root in self.used and self.under_root != self.radicand:
            lines.append(row(self.under_root, EQUALS, self.radicand))
        return [
            row(Piece(" " * 6, r"\qquad ") if k else "where ", line) for k, line in enumerate(lines)
        ]


def condition(atlas: Atlas, patch: Patch, residue: Residue) -> Piece:
    """Write the conditions of one region."""
    parts = RegionPrinter(atlas, patch).condition(residue)
    return joined(parts, AND) if parts else words("all positive indices")


def _block(atlas: Atlas, patch: Patch, residue: Residue) -> tuple[list[Piece], list[Piece]]:
    """Return the conditions of a region, and the lines of its formula."""
    printer = RegionPrinter(atlas, patch)
    conditions = printer.condition(residue)
    if residue.term is None:
        first = words("no formula applies, as the numerator vanishes at the point; use along()")
    else:
        first = printer.formula(residue.term)
    return conditions, [first, *printer.legend()]


def _subject(atlas: Atlas) -> Piece:
    powers = [power(symbol(x), symbol(i)) for x, i in zip(atlas.family.names, atlas.indices)]
    monomial = joined(powers, Piece(" ", r" \, "))
    return Piece(f"[{monomial.text}] F ~", rf"\left[{monomial.latex}\right] F \sim")


def _remarks(atlas: Atlas) -> list[Piece]:
    residues = [residue for patch in atlas.patches for residue in patch.residues]
    place = (
        "On a border of a region" if atlas.patches[1:] else "On the edge of the cone of directions"
    )
    subject = "the formulas do" if residues[1:] else "the formula does"
    remarks = [f"{place} {subject} not apply; use along()."] * (atlas.space.dimension > 1)
    if atlas.space.dimension == 1 and atlas.family.weights and atlas.patches[1:]:
        remarks.append("Where two poles meet the formulas do not apply; use along().")
    if any(residue.term and residue.term.caveats for residue in residues):
        remarks.append(f"Where the numerator vanishes at the point {subject} not apply.")
    if any(len(patch.residues) < Lattice(patch.cell.lattice).index for patch in atlas.patches):
        remarks.append("In the other residue classes the coefficient is 0.")
    if atlas.relations:
        remarks.append("Where the equations between the indices fail, the coefficient is 0.")
    return [words(remark) for remark in remarks]


def region_lines(atlas: Atlas, patch: Patch, residue: Residue, label: str = "") -> list[Piece]:
    """Write one region: its conditions, and below them its formula."""
    conditions, lines = _block(atlas, patch, residue)
    if not conditions:
        conditions = [words("the indices are positive")]
    head = [row(f"{label}if ", joined(conditions, AND), ":")]
    if len(head[0].text) > WIDTH and conditions[1:]:
        head = [row(f"{label}if ", conditions[0])]
        head += [row(Piece(" " * len(label), r"\quad "), "and ", each) for each in conditions[1:]]
        head[-1] = row(head[-1], ":")
    return [*head, *(row(_INDENT, line) for line in lines)]


def atlas_lines(atlas: Atlas) -> list[Piece]:
    """Write all regions, and what holds outside them."""
    regions = [(patch, residue) for patch in atlas.patches for residue in patch.residues]
    conditions, (first, *legend) = _block(atlas, *regions[0])
    if len(regions) == 1 and not conditions:
        lines = [row(_subject(atlas), " ", first), *(row(_SHORT_INDENT, line) for line in legend)]
    else:
        lines = [_subject(atlas)]
        for k, region in enumerate(regions, 1):
            lines += region_lines(atlas, *region, f"{k}. " if regions[1:] else "")
    return [*lines, *_remarks(atlas)]
