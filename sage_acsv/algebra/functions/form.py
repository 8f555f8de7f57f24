"""A function in closed form, as a tree whose leaves are rational functions.

EXAMPLES::

    sage: from sage_acsv.examples import form_of
    sage: form_of(exp(sin(x))).fold(lambda part, args: f"{part.kind}({', '.join(args)})")
    'exp(sin(fraction()))'
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from sage_acsv._types import Polynomial, T
from sage_acsv.algebra.functions import elementary
from sage_acsv.algebra.functions.elementary import BRANCH_POINT, Elementary

FRACTION, NUMBER, BRANCH, IMPLICIT = "fraction", "number", "branch", "implicit"
SUM, PRODUCT, POWER = "sum", "product", elementary.POWER
EXP, LOG, SIN, COS = "exp", "log", "sin", "cos"
#: The node for ``f / (z_i - c)^k`` where that has no pole, with the data (i, c, k). The polynomial
#: c does not hold ``z_i``. It is never stored.
QUOTIENT = "quotient"
#: A ``SYSTEM`` is the vector that solves the equations in its data, with its arguments as their
#: inputs, and a ``COMPONENT`` is one entry of it. Only equations have a ``VARIABLE`` as a leaf.
SYSTEM, COMPONENT, VARIABLE = "system", "component", "variable"
#: The node for a function that is known by its series; the data is its row.
TABULATED = "tabulated"
_NOT_FUNCTIONS = frozenset(
    (FRACTION, NUMBER, BRANCH, IMPLICIT, SUM, PRODUCT, QUOTIENT, SYSTEM, COMPONENT, VARIABLE)
)


class _Fields(NamedTuple):
    kind: str
    args: tuple[Form, ...] = ()
    data: Any = None


class Form(_Fields):
    """An operation on ``args``, or a leaf. Equal trees are equal, so a table can share their work.

    ``data`` is the pair of coprime polynomials of a ``FRACTION``, the ``Number`` or the ``Branch``
    of such a leaf, or the rational exponent of a ``POWER``. Powers and logarithms are
    the principal ones near 0. An ``IMPLICIT`` is a root of the polynomial whose coefficients are
    its arguments; it has its value at 0, which is a simple root, and its name. Any other kind is
    the name of an elementary function.
    """

    _hash: int | None = None
    _copy: object = object()

    def __hash__(self) -> int:
        # A form may hold one part many times over, and each hash would walk through all of them.
        if self._hash is None:
            self._hash = tuple.__hash__(self)
        return self._hash

    def __eq__(self, other: object) -> bool:
        # So would each comparison of two copies, if the parts did not remember their verdict.
        if other is not self._copy and tuple.__eq__(self, other) is not True:
            return False
        self._copy = other
        return True

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __reduce__(self) -> tuple[object, ...]:
        return Form, tuple(self)  # without the hash, which holds in one process only

    @staticmethod
    def polynomial(f: Polynomial) -> Form:
        """Return the leaf of a polynomial."""
        return Form(FRACTION, data=(f, f.parent().one()))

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

    def polynomials(self) -> list[Polynomial]:
        """List the numerators and denominators of the leaves."""
        return [f for part in self.parts() if part.kind == FRACTION for f in part.data]

    @property
    def axes(self) -> list[int]:
        """The variables that occur in those."""
        return sorted({i for f in self.polynomials() for i, d in enumerate(f.degrees()) if d > 0})

    @property
    def is_constant(self) -> bool:
        """Whether no variable occurs."""
        return not self.axes and not any(part.kind == BRANCH for part in self.parts())

    @property
    def function(self) -> Elementary:
        """The elementary function at the top. Any other kind is an error."""
        if self.kind == TABULATED:
            return self.data
        return elementary.power(self.data) if self.kind == POWER else elementary.function(self.kind)

    @property
    def entire_function(self) -> Elementary:
        """The same, for a rule that holds only if the function is entire."""
        if self.function.singularity:
            raise ArithmeticError(f"the singularity of {self.kind!r} has no rule here")
        return self.function

    @property
    def is_function(self) -> bool:
        """Whether the top is none of the leaves and operations, and so must be in the table."""
        return self.kind not in _NOT_FUNCTIONS

    @property
    def is_root(self) -> bool:
        """Whether the top is a power whose exponent is no integer."""
        return self.kind == POWER and not self.data.is_integer()

    @property
    def is_never_zero(self) -> bool:
        """Whether the function at the top has no zeros."""
        return self.is_function and self.function.is_never_zero

    def singular_arguments(self) -> Iterator[tuple[Form, bool]]:
        """Yield each argument that must not vanish, inner ones first, and whether it has a cut."""
        for part in self.parts():
            if part.is_function and part.function.singularity:
                yield part.args[0], part.function.singularity == BRANCH_POINT

    @property
    def is_algebraic(self) -> bool:
        """Whether it is built by arithmetic, roots and equations of that kind alone."""
        parts = self.parts()
        are_powers = all(f.function.exponent is not None for f in parts if f.is_function)
        are_powers &= all(f.data.is_algebraic for f in parts if f.kind == SYSTEM)
        return are_powers and all(f.data.algebraic for f in parts if f.kind == NUMBER)

    @property
    def systems(self) -> list[Form]:
        """The nodes for the solutions of equations, each after those within it."""
        return [part for part in self.parts() if part.kind == SYSTEM]


def flattened(forms: Sequence[Form]) -> tuple[list[tuple[Form, tuple[int, ...]]], tuple[int, ...]]:
    """List the distinct parts with the places of their arguments, and the forms' own places."""
    places = {part: i for i, part in enumerate(Form(SUM, tuple(forms)).parts()[:-1])}
    steps = [(part, tuple(places[arg] for arg in part.args)) for part in places]
    return steps, tuple(places[form] for form in forms)
