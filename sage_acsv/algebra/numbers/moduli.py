"""Exact comparison of the moduli of algebraic numbers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage_acsv.algebra.numbers.balls import BALL_LIMIT, precisions, surely_less, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import ELEMENT
from sage_acsv.algebra.numbers.rounding import estimate, guess_turns


def _is_unity(number: Number) -> bool:
    """Whether a number is a root of unity by the way it is held; False is no proof."""
    if number.kind == ELEMENT:
        root, value = number.data
        return value.is_term() and abs(value.lc()) == 1 and root.is_unity
    return number.rational and abs(number.data) == 1


def same_modulus(a: Number, b: Number) -> bool:
    """Decide whether two non-zero numbers have the same modulus."""
    if a is b or (_is_unity(a) and _is_unity(b)):
        return True
    if any(surely_nonzero(abs(a.ball(p)) - abs(b.ball(p))) for p in precisions(BALL_LIMIT)):
        return False
    # Equal moduli mostly come from a symmetry, whose proof needs no product of two fields.
    for other in (b, b.conjugate()):
        turns = guess_turns((a / other).enclosure(96))
        if turns is not None and (a ** turns.denominator()).equals(other ** turns.denominator()):
            return True
    return (a * a.conjugate()).equals(b * b.conjugate())


def compare_moduli(a: Number, b: Number) -> int:
    """Return the sign of ``|a| - |b|``, for non-zero numbers."""
    if same_modulus(a, b):
        return 0
    if not (a.algebraic and b.algebraic):  # they may differ by less than any ball shows
        return (a * a.conjugate() - b * b.conjugate()).known_real().sign()
    differences = (abs(a.ball(p)) - abs(b.ball(p)) for p in precisions())
    return 1 if surely_less(0, next(filter(surely_nonzero, differences))) else -1


def circles(numbers: Sequence[Number]) -> Iterator[list[int]]:
    """Yield the places of non-zero numbers in groups of equal modulus, the least first.

    EXAMPLES::

        sage: from sage_acsv.algebra.numbers.moduli import Number, circles
        sage: list(circles([Number.of(2), Number.of(-1), Number.unity(1/3)]))
        [[1, 2], [0]]
    """
    sizes = {place: abs(number.enclosure(64)) for place, number in enumerate(numbers)}
    while sizes:
        ceiling = min(sizes.values(), key=estimate)
        first, *rivals = (place for place, size in sizes.items() if not surely_less(ceiling, size))
        group = [first]
        for place in rivals:
            order = compare_moduli(numbers[place], numbers[group[0]])
            group = [place] if order < 0 else group if order > 0 else [*group, place]
        yield group
        sizes = {place: size for place, size in sizes.items() if place not in group}
