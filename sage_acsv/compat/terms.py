"""An expansion taken apart into the terms of 0.3.0."""

from __future__ import annotations

from dataclasses import dataclass

from sage.rings.qqbar import QQbar
from sage.symbolic.expression import Expression

from sage_acsv._types import Scalar, UserInput
from sage_acsv.compat import unpacking
from sage_acsv.results.expansion import Expansion
from sage_acsv.runtime import require_main_thread
from sage_acsv.runtime.entry import entry_point


@dataclass
class Term:
    """The term ``coefficient * pi_factor * base^n * n^power`` of an expansion."""

    coefficient: Scalar
    pi_factor: Expression
    base: Scalar
    power: Scalar

    def __lt__(self, other: Term) -> bool:
        return (self.base, self.power) < (other.base, other.power)


@entry_point()
def get_expansion_terms(expr: UserInput) -> list[Term]:
    """Take an expansion apart into its non-zero terms.

    INPUT:

    - ``expr`` -- a result in any of the three formats, one tuple, or an ``Expansion``

    OUTPUT: a list of :class:`Term`, the highest power of ``n`` first

    EXAMPLES::

        sage: from sage_acsv import diagonal_asymptotics_combinatorial, get_expansion_terms
        sage: x, y = var("x, y")
        sage: get_expansion_terms(diagonal_asymptotics_combinatorial(1/(1 - x - y)))
        [Term(coefficient=1, pi_factor=1/sqrt(pi), base=4, power=-1/2)]
    """
    require_main_thread()
    if isinstance(expr, Expansion):
        expr = expr.tuples()
    elif isinstance(expr, tuple):
        expr = [expr]
    if isinstance(expr, list) and all(isinstance(t, tuple) and len(t) == 4 for t in expr):
        parts = [each for term in expr for each in unpacking.from_tuple(term)]
    elif isinstance(expr, Expression):
        parts = list(unpacking.from_symbolic(expr))
    elif hasattr(expr, "summands"):
        parts = list(unpacking.from_asymptotic(expr))
    else:
        raise TypeError(
            "expected a list of tuples (a, n^b, pi^c, d), a symbolic sum or an asymptotic "
            "expansion; with return_points=True, that is the first entry of the result"
        )
    parts.sort(key=lambda each: -each[3])
    return [Term(d, pi_factor, base, QQbar(power)) for d, pi_factor, base, power in parts]
