"""A number in the symbolic ring that takes part in no arithmetic until it is evaluated.

The ring adds and multiplies the numbers of an expression exactly. In ``QQbar`` it then builds one
field for all of them to tell whether a sum is zero or real, which can take hours.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache, partial

from sage.misc.latex import latex
from sage.symbolic.expression import Expression
from sage.symbolic.function import BuiltinFunction
from sage.symbolic.ring import SR

from sage_acsv._types import Algebraic, Float, Scalar
from sage_acsv.algebra.numbers.effort import USUAL_WORK, attempt
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate

_DEEPEST = 16


class Held(BuiltinFunction):
    """The identity function, unevaluated. Pickles name this class, so it must not move."""

    def __init__(self) -> None:
        super().__init__("acsv_held", nargs=1)

    def __call__(self, value: Scalar, **options: object) -> Scalar:
        """Stay unevaluated in the symbolic ring, and be the identity in any other."""
        return super().__call__(value, hold=True) if isinstance(value, Expression) else value

    def _evalf_(self, value: Scalar, **options: object) -> Scalar:
        return value

    def _print_(self, value: Scalar) -> str:
        return repr(value)

    def _print_latex_(self, value: Scalar) -> str:
        return str(latex(value))

    def _sympy_(self, value: Scalar) -> Scalar:
        return value._sympy_() if isinstance(value, Expression) else value


_function = cache(Held)


def held(value: Scalar) -> Expression:
    """Hold a positive number. It prints as itself, and converts to any field that it could.

    EXAMPLES::

        sage: from sage_acsv.results.held import held
        sage: root = held(AA(2).sqrt())
        sage: root^3, (root^3).n(), AA(root^2) == 2
        (1.414213562373095?^3, 2.82842712474619, True)
    """
    return _function()(SR(value))


@lru_cache(maxsize=1 << 12)
def _look_alikes(digits: Float) -> list[tuple[Number, Expression]]:
    """The numbers with these digits that were held lately, each with its held form."""
    return []


def held_number(number: Number, convert: Callable[[Number], Algebraic]) -> Expression:
    """Hold a non-zero real number, which ``convert`` takes to ``AA`` or ``QQbar``.

    The ring sorts held numbers, and would settle a tie by exact algebra. So two that look equal
    are one object if they are proved equal, and else are held to different depths.
    """
    sign = number.sign()
    size = number * sign
    alike = _look_alikes(estimate(size.enclosure(64).real().log()).n(40))
    for other, form in alike:
        if attempt(partial(size.equals, other), USUAL_WORK // _DEEPEST):
            return sign * form
    if len(alike) == _DEEPEST:
        alike.clear()
    form = convert(size).real()
    for _ in range(len(alike) + 1):
        form = held(form)
    alike.append((size, form))
    return sign * form
