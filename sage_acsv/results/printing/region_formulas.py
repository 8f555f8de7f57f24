"""The regions of an atlas in words and formulas."""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Quotient, Rational
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.polynomials.quotients import bottom, coefficients_in, content, top
from sage_acsv.algebra.polynomials.sections import Lattice
from sage_acsv.records.atlas import Atlas, Patch, Powers, Residue, Written
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.notation import (
    EQUALS,
    HALF,
    ONE,
    PI,
    PRODUCT,
    WIDTH,
    ZERO,
    Piece,
    Signed,
    call,
    congruence,
    listed,
    power,
    product,
    quotient,
    row,
    sides,
    symbol,
    total,
    words,
)
from sage_acsv.results.printing.subject import extracted

_LONGEST_ROOT = 24
_NO_FORMULA, _HINT = "no formula applies, as the numerator vanishes at the point", "; use along()"
_UNDER_WHERE = Piece(" " * len("where "), r"\qquad ")
_INDENT, _SHORT_INDENT = Piece(" " * 5, r"\qquad "), Piece("  ", r"\quad ")
AND = words(" and ")
LESS, DIFFERS = Piece(" < ", " < "), Piece(" != ", r" \ne ")


def _relation(summands: Sequence[Signed], sign: int, joint: Piece) -> Piece:
    """Compare a sum with zero, with the summands of that sign on the left and no minus sign."""
    left, right = ([(1, x) for s, x in summands if s == side] for side in (sign, -sign))
    return row(total(left), joint, total(right))


class RegionPrinter:
    """Writes one region. It notes which names it used, and then explains only those."""

    def __init__(self, atlas: Atlas, patch: Patch, residue: Residue, hint: str = _HINT) -> None:
        self.atlas, self.patch, self.residue, self.hint = atlas, patch, residue, hint
        self.space = space = atlas.space
        self.symbols = [symbol(name) for name in (*space.names, *space.indices, *space.weights)]
        self.used: set[Polynomial] = set()
        self.root = ONE
        self.radicand = self.polynomial(patch.radicand)
        name = "Delta"
        while name in (*atlas.family.names, *space.weights):
            name += "_0"
        is_short = len(self.radicand.text) <= _LONGEST_ROOT
        self.under_root = self.radicand if is_short else symbol(name)
        self.root = self.under_root**HALF

    def _summands(self, polynomial: Polynomial) -> list[Signed]:
        size, summands = self.space.dimension, []
        self.used |= set(polynomial.variables())
        if polynomial.degree(self.space.root) > 0:
            plain, surd = coefficients_in(polynomial, self.space.root)
            sign = 1 if max(surd.coefficients()) > 0 else -1
            last = sign, product([self.polynomial(sign * surd), self.root])
            return [*self._summands(plain), last]

        def order(term: tuple[Sequence[int], Rational]) -> tuple[int, list[int], int, list[int]]:
            e = tuple(term[0])
            low = sum(e[:size]), [-k for k in e[: 2 * size]]
            return *low, sum(e[2 * size :]), [-k for k in e]

        for exponent, value in sorted(polynomial.dict().items(), key=order):
            powers = [x**e for x, e in zip(self.symbols, exponent)]
            z, r, weights = powers[:size], powers[size : 2 * size], powers[2 * size :]
            summands.append(numerals.rational(value).times(*weights, *r, *z))
        return summands

    def polynomial(self, polynomial: Polynomial) -> Piece:
        """Write a polynomial, with a positive term first if it has one."""
        summands = self._summands(polynomial)
        if summands and summands[0][0] < 0:
            summands.sort(key=lambda summand: -summand[0])
        return total(summands)

    def _signed(self, powers: Powers, divisor: Piece = ONE) -> Signed:
        """Write a product as a sign and a quotient, with one more divisor after the number."""
        number, factors = QQ(1), []
        for factor, exponent in powers:
            if factor.is_constant():
                number *= factor.constant_coefficient() ** exponent
            else:
                factors.append((factor, exponent))
        for k, (factor, exponent) in enumerate(factors):
            if number < 0 and exponent % 2 and min(factor.coefficients()) < 0:
                number, factors[k] = -number, (-factor, exponent)
        above, below = sides([(self.polynomial(f), e) for f, e in factors if e])
        return numerals.rational(number).times(*above, below=(divisor, *below))

    def powers(self, powers: Powers) -> Piece:
        """Write a product."""
        return total([self._signed(powers)])

    def _base(self, fraction: Quotient) -> Piece:
        above, below = top(fraction), bottom(fraction)
        sign = -1 if max(below.coefficients()) < 0 else 1
        first, second = content(above), content(below)
        unit = self.space.ring(first / second)
        return self.powers(((unit, 1), (sign * above / first, 1), (sign * below / second, -1)))

    def _formula(self, term: Written) -> Piece:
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
        sign, amplitude = self._signed(term.amplitude)
        parts = [quotient(above, below), amplitude]
        if term.modulus:
            parts.append(call("abs", self.powers(term.modulus)))
        saddle = self.patch.cell.saddle
        radicand = self._signed((*term.radicand, (self.space.ring(2), -saddle)), PI**saddle)
        parts.append(total([radicand]) ** HALF)
        parts = [part for part in parts if part != ONE] or [ONE]
        if parts[1:] or sign < 0:
            whole = row(*(p.within(PRODUCT) for p in parts), joint=Piece(" * ", r" \cdot "))
            return total([(sign, Piece(whole.text, whole.latex, PRODUCT))])
        return parts[0]

    def _inequality(self, powers: Powers) -> Piece:
        if len(powers) > 1 or powers[0][1] != 1:
            return row(ZERO, LESS, self.powers(powers))
        return _relation(self._summands(powers[0][0]), -1, LESS)

    def _slopes(self) -> list[Piece]:
        if self.patch.cell.slopes is None:
            return []
        low, high = self.patch.cell.slopes
        ratio = quotient([self.symbols[3]], [self.symbols[2]])
        first, last = ([numerals.real(x).alone()] if x else [] for x in (low, high))
        return [row(*first, ratio, *last, joint=LESS)] if first or last else []

    def conditions(self) -> list[Piece]:
        """Write the conditions, but for those that only say that an index is positive."""
        found, residue, r = [], self.residue, self.space.r
        for weights, value in self.atlas.relations:
            terms = [*zip(weights, map(symbol, self.atlas.indices)), (-value, ONE)]
            summands = [numerals.rational(QQ(c)).times(x) for c, x in terms if c]
            found.append(_relation(summands, 1, EQUALS))
        shown = (c for c in self.patch.conditions if not (len(c) == 1 and c[0][0] in r))
        found += [*self._slopes(), *map(self._inequality, shown)]
        for weights, modulus in Lattice(self.patch.cell.lattice).congruences():
            value = dot(weights, residue.offset) % modulus
            found.append(congruence(self.polynomial(dot(weights, r)), value, modulus))
        caveats = residue.term.caveats if residue.term else ()
        return found + [row(self.polynomial(f), DIFFERS, ZERO) for f in caveats]

    def _point(self) -> list[Piece]:
        patch, size = self.patch, self.space.dimension
        coordinates = self.symbols[:size]
        if patch.closed is not None:
            lines = []
            for exponents, form in zip(patch.cell.lattice, patch.closed):
                monomial = quotient(*sides(list(zip(coordinates, exponents))))
                lines.append(row(monomial, EQUALS, self.powers(form)))
            is_plain = Lattice(patch.cell.lattice).index == 1
            return lines if is_plain else [row(listed(coordinates), " is positive, with"), *lines]
        equations = [row(self.polynomial(f), EQUALS, ZERO) for f in patch.cell.equations]
        if patch.cell.fixed is not None:
            values = listed([numerals.real(z).alone() for z in patch.cell.fixed])
            return [row(listed(coordinates), EQUALS, values, " solves"), *equations]
        is_aligned = all(self.atlas.walls[j].is_aligned for j in patch.cell.active)
        head = f" is the {'' if is_aligned else 'minimal '}positive solution of"
        return [row(listed(coordinates), head), *equations, *map(self._inequality, patch.selectors)]

    def body(self) -> list[Piece]:
        """Write the formula; explain the point and the root, if it or the conditions hold them."""
        term = self.residue.term
        first = self._formula(term) if term else words(_NO_FORMULA + self.hint)
        legend = self._point() if self.used & set(self.space.z) else []
        if self.space.root in self.used and self.under_root != self.radicand:
            legend.append(row(self.under_root, EQUALS, self.radicand))
        return [first, *(row(_UNDER_WHERE if k else "where ", x) for k, x in enumerate(legend))]

    def lines(self, label: str = "") -> list[Piece]:
        """Write the conditions, and below them the formula."""
        first, *rest = self.conditions() or [words("the indices are positive")]
        head = [row(f"{label}if ", row(first, *rest, joint=AND))]
        if len(head[0].text) >= WIDTH:
            indent = Piece(" " * len(label), r"\quad ")
            head = [row(f"{label}if ", first), *(row(indent, "and ", each) for each in rest)]
        return [*head[:-1], row(head[-1], ":"), *(row(_INDENT, line) for line in self.body())]


def _remarks(atlas: Atlas, hint: str) -> list[Piece]:
    residues = [residue for patch in atlas.patches for residue in patch.residues]
    place = "a border of a region" if atlas.patches[1:] else "the edge of the cone of directions"
    subject = "the formulas do" if residues[1:] else "the formula does"
    remarks = [f"On {place} {subject} not apply{hint}."] * (atlas.space.dimension > 1)
    if atlas.space.dimension == 1 and atlas.family.weights and atlas.patches[1:]:
        remarks.append(f"Where two poles meet the formulas do not apply{hint}.")
    if any(residue.term and residue.term.caveats for residue in residues):
        remarks.append(f"Where the numerator vanishes at the point {subject} not apply.")
    if any(len(patch.residues) < Lattice(patch.cell.lattice).index for patch in atlas.patches):
        remarks.append("In the other residue classes the coefficient is 0.")
    if atlas.relations:
        remarks.append("Where the equations between the indices fail, the coefficient is 0.")
    return [words(remark) for remark in remarks]


def atlas_lines(atlas: Atlas, *, has_hints: bool = True) -> list[Piece]:
    """Write all regions, and what holds outside them; the hints name the method to use there."""
    powers = [power(symbol(x), symbol(i)) for x, i in zip(atlas.family.names, atlas.indices)]
    subject, hint = row(extracted(powers), Piece(" ~", r" \sim")), _HINT * has_hints
    regions = [RegionPrinter(atlas, p, each, hint) for p in atlas.patches for each in p.residues]
    if len(regions) == 1 and not regions[0].conditions():
        first, *legend = regions[0].body()
        lines = [row(subject, " ", first), *(row(_SHORT_INDENT, line) for line in legend)]
    else:
        lines = [subject]
        for k, region in enumerate(regions, 1):
            lines += region.lines(f"{k}. " if regions[1:] else "")
    return [*lines, *_remarks(atlas, hint)]
