"""Towers of number fields, each given by one generator, and their complex embeddings."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Optional

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.balls import precisions
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE, Root, nonreal_roots, real_roots
from sage_acsv.runtime import tick

# An embedding is the image of the generator; the rationals have none.
Embedding = Optional[Root]


class Field:
    """``QQ``, or the field of a monic integer ``polynomial``, as an extension of ``parent``.

    ``image`` is the parent's generator as a polynomial in this field's.
    """

    def __init__(self, polynomial: Any = None, parent: Field | None = None, image: Any = None):
        self.polynomial, self.parent = polynomial, parent
        self.scalars = QQ if polynomial is None else NumberField(polynomial, "z", check=False)
        self.ring = PolynomialRing(self.scalars, "s")
        self._image = image

    def adjoin(self, factor: Any) -> tuple[Field, Any]:
        """Return a field that holds a root of an irreducible polynomial, and that root."""
        tick()
        coefficients = factor.monic().list()
        degree = len(coefficients) - 1
        if degree == 1:
            return self, self.scalars(-coefficients[0])
        scale = _integral_scale([_lift(c).denominator() for c in coefficients])
        scaled = [c * scale ** (degree - i) for i, c in enumerate(coefficients)]
        if self.polynomial is None:
            field = Field(UNIVARIATE(scaled), self, UNIVARIATE.zero())
            return field, field.scalars.gen() / scale
        relative = pari([pari(_lift(c).list()).Polrev("y") for c in scaled]).Polrev("x")
        found = pari(self.polynomial.list()).Polrev("y").rnfequation(relative, 1)
        polynomial, image = (UNIVARIATE(list(map(QQ, each.lift().Vecrev()))) for each in found[:2])
        field = Field(polynomial, self, image)
        return field, (field.scalars.gen() - ZZ(found[2]) * field.scalars(image)) / scale

    def convert(self, value: Any, source: Field) -> Any:
        """Map an element of a field below this one."""
        if source is self or self.parent is None:
            return self.scalars(value)
        lifted = _lift(self.parent.convert(value, source))
        return self.scalars(lifted(self.scalars(self._image)))

    def convert_polynomial(self, polynomial: Any, source: Field) -> Any:
        """Map a polynomial over a field below this one."""
        return self.ring([self.convert(c, source) for c in polynomial.list()])

    @cached_property
    def embeddings(self) -> list[Embedding]:
        """All complex embeddings, the real ones first."""
        if self.polynomial is None:
            return [None]
        real = real_roots(self.polynomial)
        return [*real, *nonreal_roots(self.polynomial, self.polynomial.degree() - len(real))]

    @cached_property
    def _restrictions(self) -> dict[Embedding, Embedding]:
        assert self.parent is not None
        found = {}
        for embedding in self.embeddings:
            # The image is one of the parent's roots, so it is the last that balls leave.
            value, left = embed(self._image, embedding), self.parent.embeddings
            for precision in precisions():
                if len(left) == 1:
                    break
                ball = value.ball(precision)
                left = [root for root in left if root and root.ball(precision).overlaps(ball)]
            found[embedding] = left[0]
        return found

    def restrict(self, embedding: Embedding, target: Field) -> Embedding:
        """Restrict an embedding to a field below this one."""
        if target is self or self.parent is None:
            return embedding
        return self.parent.restrict(self._restrictions[embedding], target)

    def extensions(self, embedding: Embedding, source: Field) -> list[Embedding]:
        """Return the embeddings that extend one of a field below this one."""
        return [each for each in self.embeddings if self.restrict(each, source) is embedding]


RATIONALS = Field()


def embed(value: Any, embedding: Embedding) -> Number:
    """Return the image of an element of a field."""
    if embedding is None:
        return Number.of(value)
    return Number.element(embedding, _lift(value))


def _lift(value: Any) -> Any:
    return UNIVARIATE(value.list())


def _integral_scale(denominators: list[Any]) -> Any:
    """A small d that makes d times a root integral, from the denominators of a monic polynomial."""
    scale = ZZ.one()
    for power, denominator in enumerate(reversed(denominators[:-1]), 1):
        missing = denominator // denominator.gcd(scale**power)
        scale *= ZZ.prod(p ** -(-e // power) for p, e in missing.factor(limit=1000))
    return scale
