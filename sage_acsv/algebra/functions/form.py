"""A function in closed form, as a tree whose leaves are rational functions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

FRACTION, NUMBER, BRANCH, IMPLICIT = "fraction", "number", "branch", "implicit"
SUM, PRODUCT, POWER = "sum", "product", "power"
EXP, LOG, SIN, COS = "exp", "log", "sin", "cos"


class Form(NamedTuple):
    """An operation on ``args``, or a leaf. Equal trees are equal, so a table can share their work.

    ``data`` is the pair of coprime polynomials of a ``FRACTION``, the ``Number`` or the ``Branch``
    of such a leaf, or the rational exponent of a ``POWER``. Powers and logarithms are
    the principal ones near 0. An ``IMPLICIT`` is a root of the polynomial whose coefficients are
    its arguments; it has its value at 0, which is a simple root, and its name.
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
        return not any(
            f.kind in (EXP, LOG, SIN, COS) or (f.kind == NUMBER and not f.data.algebraic)
            for f in self.parts()
        )
