"""A function in closed form, as a tree whose leaves are rational functions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

FRACTION, NUMBER, BRANCH = "fraction", "number", "branch"
SUM, PRODUCT, POWER = "sum", "product", "power"


class Form(NamedTuple):
    """An operation on ``args``, or a leaf. Equal trees are equal, so a table can share their work.

    ``data`` is the pair of coprime polynomials of a ``FRACTION``, the ``Number`` or the ``Branch``
    of such a leaf, or the rational exponent of a ``POWER``. A power is the principal one near 0.
    """

    kind: str
    args: tuple[Form, ...] = ()
    data: Any = None

    def parts(self) -> list[Form]:
        """List the distinct subtrees, each after its arguments."""

        def walk(form: Form) -> Iterator[Form]:
            for arg in form.args:
                yield from walk(arg)
            yield form

        return list(dict.fromkeys(walk(self)))

    @property
    def is_algebraic(self) -> bool:
        """Whether it is built by arithmetic and roots alone."""
        return all(f.kind in (FRACTION, NUMBER, BRANCH, SUM, PRODUCT, POWER) for f in self.parts())
