"""Towers of number fields, each given by one generator, and their complex embeddings."""

from __future__ import annotations

from functools import cached_property
from typing import Optional

from sage.libs.pari import pari
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import NumberField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv._types import FieldElement, Integer, Univariate
from sage_acsv.algebra.numbers.balls import last_left
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.roots import UNIVARIATE, Root, complex_roots, from_pari
from sage_acsv.runtime import tick

# An embedding is the image of the generator; the rationals have none.
Embedding = Optional[Root]


class Field:
    """``QQ``, or the field of a monic integer ``polynomial``, as an extension of ``parent``.

    ``image`` is the parent's generator as a polynomial in this field's.
    """

    def __init__(
        self, polynomial: Univariate = None, parent: Field | None = None, image: Univariate = None
    ):
        self.polynomial, self.parent = polynomial, parent
        self.scalars = QQ if polynomial is None else NumberField(polynomial, "z", check=False)
        self.ring = PolynomialRing(self.scalars, "s")
        self._image, self._restrictions = image, dict[Embedding, Embedding]()

    def adjoin(self, factor: Univariate) -> tuple[Field, FieldElement]:
        """Return a field that holds a root of an irreducible polynomial, and that root.

        EXAMPLES::

            sage: from sage_acsv.algebra.curves.fields import RATIONALS, embed
            sage: field, root = RATIONALS.adjoin(polygen(QQ)^2 - 1/2)
            sage: root^2, [embed(root, each).sign() for each in field.embeddings]
            (1/2, [-1, 1])
        """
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
        polynomial, image = (from_pari(each.lift()) for each in found[:2])
        field = Field(polynomial, self, image)
        return field, (field.scalars.gen() - ZZ(found[2]) * field.scalars(image)) / scale

    def convert(self, value: FieldElement, source: Field) -> FieldElement:
        """Map an element of a field below this one."""
        if source is self or self.parent is None:
            return self.scalars(value)
        lifted = _lift(self.parent.convert(value, source))
        return self.scalars(lifted(self.scalars(self._image)))

    @cached_property
    def embeddings(self) -> list[Embedding]:
        """All complex embeddings, the real ones first."""
        return [None] if self.polynomial is None else [*complex_roots(self.polynomial)]

    def restrict(self, embedding: Embedding, target: Field) -> Embedding:
        """Restrict an embedding to a field below this one."""
        if target is self or self.parent is None:
            return embedding
        if embedding not in self._restrictions:
            # The image is one of the parent's roots, so it is the last that balls leave.
            image = embed(self._image, embedding)
            self._restrictions[embedding] = last_left(
                self.parent.embeddings,
                lambda root, p: not (root and root.ball(p).overlaps(image.ball(p))),
            )
        return self.parent.restrict(self._restrictions[embedding], target)

    def extensions(self, embedding: Embedding, source: Field) -> list[Embedding]:
        """Return the embeddings that extend one of a field below this one."""
        return [each for each in self.embeddings if self.restrict(each, source) is embedding]


RATIONALS = Field()


def embed(value: FieldElement, embedding: Embedding) -> Number:
    """Return the image of an element of a field."""
    if embedding is None:
        return Number.of(value)
    return Number.element(embedding, _lift(value))


def _lift(value: FieldElement) -> Univariate:
    return UNIVARIATE(value.list())


def _integral_scale(denominators: list[Integer]) -> Integer:
    """A small d that makes d times a root integral, from the denominators of a monic polynomial."""
    scale = ZZ.one()
    for power, denominator in enumerate(reversed(denominators[:-1]), 1):
        missing = denominator // denominator.gcd(scale**power)
        scale *= ZZ.prod(p ** -(-e // power) for p, e in missing.factor(limit=1000))
    return scale
