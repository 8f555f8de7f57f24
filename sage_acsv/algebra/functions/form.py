"""A function in closed form, as a tree whose leaves are rational functions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

FRACTION, NUMBER, BRANCH, IMPLICIT = "fraction", "number", "branch", "implicit"
SUM, PRODUCT, POWER = "sum", "product", "power"
EXP, LOG, SIN, COS = "exp", "log", "sin", "cos"

T = TypeVar("T")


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

    def fold(self, step: Callable[[Form, list[T]], T], known: dict[Form, T] | None = None) -> T:
        """Compute ``step(part, values of its arguments)`` from the leaves up, once for each part.

        The values are kept in ``known``, which later calls with the same step may share.
        """
        known = {} if known is None else known
        try:
            return known[self]
        except KeyError:
            pass
        value = known[self] = step(self, [arg.fold(step, known) for arg in self.args])
        return value

    def parts(self) -> list[Form]:
        """List the distinct subtrees, each after its arguments."""
        known: dict[Form, None] = {}
        self.fold(lambda part, args: None, known)
        return list(known)

    @property
    def is_algebraic(self) -> bool:
        """Whether it is built by arithmetic and roots alone."""
        return not any(
            f.kind in (EXP, LOG, SIN, COS) or (f.kind == NUMBER and not f.data.algebraic)
            for f in self.parts()
        )
