"""The power series that solve a polynomial equation ``P(t, u) = 0``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import gcd

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Univariate
from sage_acsv.algebra.curves.curve import Curve, prime_factors, specialized
from sage_acsv.algebra.curves.fields import RATIONALS, Embedding, embed
from sage_acsv.algebra.curves.places import Place, factored, places
from sage_acsv.algebra.curves.sums import rotation_invariant, section
from sage_acsv.algebra.numbers.exact import Number


@dataclass(frozen=True, eq=False)
class Branch:
    """One power series on a curve: a place at 0 that is not ramified, and an embedding."""

    curve: Curve
    place: Place
    embedding: Embedding

    @property
    def is_real(self) -> bool:
        """Whether all coefficients are real; they generate the field of the place."""
        return self.embedding is None or self.embedding.is_real

    def coefficients(self, length: int) -> list[Number]:
        """Return the first coefficients."""
        series = self.place.root.to(length)
        return [embed(series[i], self.embedding) for i in range(length)]

    @property
    def start(self) -> list[Number]:
        """Enough coefficients to tell this branch from the others of its curve."""
        return self.coefficients(self.place.order + 1)

    def deflated(self) -> tuple[Branch, int]:
        """Write the series as one in ``t^k``, where the curve and the start show that it is."""
        start = self.start
        # A rotation of t that fixes both gives a branch with the same start, which is this one.
        k = gcd(*(i for i, _ in self.curve.terms), *(i for i, c in enumerate(start) if c))
        if k <= 1:
            return self, 1
        terms = {(i // k, j): value for (i, j), value in self.curve.terms.items()}
        if (branching := self.curve.branching) is not None:
            images = (section(rotation_invariant(f, k), k) for f in branching)
            branching = {factor for image in images for factor in prime_factors(image)}
        return branch_from(self.curve.polynomial.parent()(terms), start[::k], branching), k

    def starts_with(self, terms: Sequence[Number]) -> bool:
        """Decide whether these are the first coefficients."""
        return all(map(Number.equals, self.coefficients(len(terms)), terms))


def branches(curve: Curve, value: Number | None = None) -> Iterator[Branch]:
    """Yield the power series on a curve, or those with that value at 0.

    EXAMPLES::

        sage: from sage_acsv.algebra.curves.branch import Curve, branches
        sage: R.<t, u> = QQ[]
        sage: [branch.coefficients(5) for branch in branches(Curve(1 - u + t*u^2))]
        [[1, 1, 2, 5, 14]]
    """
    zero = QQ.zero()
    for factor, _ in factored(specialized(curve.terms, RATIONALS.ring, zero)):
        if value is not None and value.polynomial(factor):
            continue
        field, centre = RATIONALS.adjoin(factor)
        for place in places(curve.terms, field, field.scalars(zero), centre):
            for embedding in place.field.embeddings if place.ramification == 1 else ():
                branch = Branch(curve, place, embedding)
                if value is None or branch.starts_with([value]):
                    yield branch


def branch_from(
    polynomial: Polynomial, start: Sequence[Number], branching: set[Univariate] | None = None
) -> Branch:
    """Return the branch whose :attr:`Branch.start` that is."""
    curve = Curve(polynomial, branching)
    return next(each for each in branches(curve, start[0]) if each.starts_with(start))
