"""The class of the series that equations define."""

from __future__ import annotations

from sage.combinat.integer_vector import IntegerVectors
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Stored, Univariate, UserInput
from sage_acsv.algebra.functions.taylor import Taylor
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.errors import UnsupportedInputError
from sage_acsv.reading.equations import show_sum, show_terms
from sage_acsv.records.problem import PosedSeries, Problem
from sage_acsv.results.printing.notation import words
from sage_acsv.results.printing.typeset import Typeset
from sage_acsv.results.proofs.mathematics import typeset
from sage_acsv.routes.transfer.algebraic import annihilators
from sage_acsv.runtime import supervise
from sage_acsv.sources import SimpleRoot, SolvedEquations

_SHOWN = 6


def _show_several(problem: Problem) -> str:
    """Write the terms of low total degree; the more variables, the lower."""
    size = len(problem.names)
    degree = max(_SHOWN - size, 2) if size <= _SHOWN else 1
    indices = [e for k in range(degree) for e in IntegerVectors(k, size)]
    values = map(Number.of, problem.source.coefficients(indices))
    terms = zip(map(problem.monomial, indices), values)
    return show_sum(terms, f"O({', '.join(problem.names)})^{degree}")


class ImplicitSeries(Typeset, PosedSeries):
    r"""A power series that is given by equations, accepted wherever a function is.

    :func:`implicit_series` returns one. It survives ``save``, ``load`` and pickling.
    """

    _TITLE = "Implicit series "

    def __init__(self, problem: Problem, names: tuple[str, ...]) -> None:
        self._problem, self._names = problem, names

    def __reduce__(self) -> tuple[object, ...]:
        return self._stored(load_implicit_series, "_problem", "_names")

    def _posed(self) -> tuple[tuple[str, ...], Problem]:
        return self.variables, self._problem

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order in which a direction lists them."""
        return self._names[:-1]

    def _first_terms(self) -> str:
        if len(self.variables) > 1:
            return f"{self._names[-1]} = {_show_several(self._problem)}"
        source = self._problem.source
        lead = Taylor().lead(source.form) if isinstance(source, SolvedEquations) else None
        low = min(lead.valuation, 0) if lead else 0
        terms = list(map(Number.of, self._problem.diagonal(range(low, low + _SHOWN))))
        return f"{self._names[-1]} = {show_terms(terms, self._names[0], low)}"

    def _repr_(self) -> str:
        return self._TITLE + self._first_terms()

    def _latex_lines(self) -> list[str]:
        text = self._first_terms()
        return [words(self._TITLE).latex + (typeset(text) or words(text).latex)]

    def _require_algebraic(self, what: str) -> None:
        source = self._problem.source
        if isinstance(source, SolvedEquations) and not source.form.is_algebraic:
            raise UnsupportedInputError(
                f"{what} is found only if the equations and the value are built by arithmetic and "
                "roots alone",
                advice="For the asymptotics of this series, try analyze.",
            )

    def equation(self, *, timeout: UserInput = None) -> Polynomial:
        r"""Return the minimal polynomial, of a series that is built by arithmetic and roots.

        OUTPUT: an irreducible polynomial with coprime integer coefficients, in a ring over ``QQ``
        whose generators are the variables and then the unknown

        EXAMPLES::

            sage: from sage_acsv import algebraic_diagonal
            sage: x, y = var("x, y")
            sage: algebraic_diagonal(1/(1 - x - y)).equation()
            4*t*a^2 - a^2 + 1
        """
        self._require_algebraic("a minimal polynomial")
        if isinstance(self._problem.source, SimpleRoot):
            found = self._problem.source.series.minimal_polynomial()
        else:
            found, _ = supervise(lambda: annihilators.minimal_polynomial(self._problem), timeout)
        return PolynomialRing(QQ, self._names)(found.dict())

    def recurrence(self, *, timeout: UserInput = None) -> list[Univariate]:
        r"""Return a proved linear recurrence for the coefficients, not always the shortest.

        OUTPUT: a list of polynomials `p_0, \dots, p_k` in ``n`` over ``ZZ``, such that
        `p_0(n) f_n + \dots + p_k(n) f_{n+k} = 0` for every `n \ge 0`

        EXAMPLES:

        The central Delannoy numbers::

            sage: from sage_acsv import algebraic_diagonal
            sage: x, y = var("x, y")
            sage: algebraic_diagonal(1/(1 - x - y - x*y)).recurrence()
            [n + 1, -6*n - 9, n + 2]
        """
        if len(self.variables) > 1:
            raise ValueError(
                f"a recurrence needs a series in one variable, not in {', '.join(self.variables)}; "
                "give numbers to the others in the equation"
            )
        self._require_algebraic("a recurrence")
        found, _ = supervise(lambda: annihilators.recurrence(self._problem), timeout)
        return [PolynomialRing(ZZ, "n")(p.list()) for p in found]


def load_implicit_series(data: Stored) -> ImplicitSeries:
    """Rebuild a pickled series. Pickles name this function, so it must not move."""
    return ImplicitSeries._load(data)
