"""Products of long series over Q or a number field, as one product of polynomials in FLINT."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.roots import UNIVARIATE

Parts = Sequence[dict[int, Any]]
# A slot of the packed polynomial costs about as much as this many products of two terms.
_SLOT_COST = 6


def dense_product(
    pairs: Sequence[tuple[Parts, Parts]], keys: Sequence[int], width: int, field: Any
) -> list[dict[int, Any]] | None:
    """Add products by Kronecker's substitution, or return None if that would not pay.

    The monomials are products of ``keys``, whose exponents have ``width`` bits, and the weight of
    each is its degree. So the weight can stand for the exponent of the last variable.
    """
    length, degree = len(pairs[0][0]), int(field.degree())
    block, digits = length ** (len(keys) - 1), 2 * degree - 1
    left, right = pairs[0]
    sizes = [len(part) for part in right]
    work = sum(len(part) * sum(sizes[: length - w]) for w, part in enumerate(left))
    if work < _SLOT_COST * length * block * degree:
        return None
    axes = [(key, length**i) for i, key in enumerate(keys[:-1])]
    mask = (1 << width) - 1

    def packed(series: Parts) -> Any:
        slots = [QQ.zero()] * (length * block * digits)
        for weight, part in enumerate(series[:length]):
            for monomial, value in part.items():
                place = weight * block
                for key, step in axes:
                    place += (monomial // key & mask) * step
                if field is QQ:
                    slots[place] = value
                else:
                    slots[place * digits : place * digits + degree] = field(value).list()
        return UNIVARIATE(slots)

    products = (
        packed(a).multiplication_trunc(packed(b), length * block * digits) for a, b in pairs
    )
    slots = sum(products, UNIVARIATE.zero()).list()
    result: list[dict[int, Any]] = [{} for _ in range(length)]
    for start in range(0, len(slots), digits):
        if any(values := slots[start : start + digits]):
            weight, place = divmod(start // digits, block)
            monomial = weight * keys[-1]
            for key, step in axes:
                monomial += place // step % length * (key - keys[-1])
            result[weight][monomial] = values[0] if field is QQ else field(UNIVARIATE(values))
    result[0].setdefault(0, field.zero())
    return result
