"""The result of an analysis, and the door to each of its views."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage_acsv._types import Algebraic, Expression, Float, Graphics, Stored, UserInput
from sage_acsv.account import Account
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.reading.numbers import read_count
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Theorem
from sage_acsv.results import symbolic
from sage_acsv.results.checking.check import Check
from sage_acsv.results.printing.formula import Formula
from sage_acsv.results.printing.notation import Piece
from sage_acsv.results.printing.typeset import Typeset
from sage_acsv.results.proofs import statements
from sage_acsv.results.storage import released
from sage_acsv.results.symbolic import TermTuple, Value
from sage_acsv.results.values import value
from sage_acsv.results.waves import symbolic_sum

if TYPE_CHECKING:
    from sage.rings.asymptotic.asymptotic_ring import AsymptoticExpansion

_PLOT_KINDS = ("convergence", "amoeba", "curve")


class Expansion(Typeset):
    r"""The proved asymptotics of a diagonal, as :func:`~sage_acsv.analyze` returns them.

    An expansion prints and typesets as a formula with its error term. It can be called with a
    value of ``n``, and survives ``save``, ``load`` and pickling.

    EXAMPLES::

        sage: from sage_acsv import analyze
        sage: x, y = var("x, y")
        sage: expansion = analyze(1/(1 - x - y)); expansion
        [x^n y^n] F = 4^n/sqrt(pi*n) + O(4^n/n^(3/2))
        sage: latex(expansion)
        \left[{x}^{n} \, {y}^{n}\right] F = \frac{{4}^{n}}{\sqrt{\pi \, n}}
        + O\left(\frac{{4}^{n}}{{n}^{3/2}}\right)
    """

    def __init__(self, problem: Problem, theorem: Theorem, account: Account) -> None:
        self._problem, self._theorem, self._account = problem, theorem, account
        self._formula = Formula(problem, theorem)

    def _lines(self) -> list[Piece]:
        return self._formula.lines()

    def __reduce__(self) -> tuple[object, ...]:
        return self._stored(load_expansion, "_problem", "_theorem", "_account")

    _read_released = staticmethod(released.expansion)

    def tuples(self) -> list[TermTuple]:
        """Return the terms of the coefficient, as :func:`~sage_acsv.diagonal_asy` does.

        They leave out the factorials that ``egf`` asks for, which ``diagonal_asy`` includes.

        OUTPUT: a list of tuples ``(a, n^b, pi^c, d)``, for the sum of ``a^n * n^b * pi^c * d``

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y)).tuples()
            [(4, 1/sqrt(n), 1/sqrt(pi), 1)]
        """
        return symbolic.tuples(self._theorem)

    @property
    def terms(self) -> list[TermTuple]:
        """The list that :meth:`tuples` returns."""
        return self.tuples()

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order of :attr:`direction` and of each point.

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: t, x, y = var("t, x, y")
            sage: analyze(1/(1 - t*(x + y)), {x: 1, y: 1, t: 2}).variables
            ('t', 'x', 'y')
        """
        return self._problem.names

    @property
    def direction(self) -> tuple[Algebraic, ...]:
        """The direction ``r``, with entries in ``QQ``, or in ``AA`` where they are irrational.

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: t, x, y = var("t, x, y")
            sage: analyze(1/(1 - t*(x + y)), {x: 1, y: 1, t: 2}).direction
            (2, 1, 1)
        """
        return self._problem.typed_direction

    @property
    def points(self) -> list[list[Value]]:
        """The contributing points, as lists of coordinates in ``QQbar``.

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y), r=(2, 1)).points
            [[2/3, 1/3]]
        """
        points = (point for fibre in self._theorem.fibres for point in fibre.points())
        return [
            [to_qqbar(z) if z.algebraic else symbolic.entry(z) for z in point] for point in points
        ]

    @property
    def assumptions(self) -> list[str]:
        """What the formula rests on without proof; empty if nothing is assumed.

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y)).assumptions
            []
        """
        return list(self._theorem.assumptions)

    @property
    def error_term(self) -> tuple[Value, Expression | None] | None:
        """The pair ``(a, n^b)`` if the error is ``O(a^n * n^b)``.

        It is ``(a, None)`` if the error is exponentially smaller than ``a^n``, and ``None`` if
        the sequence is eventually zero.

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y)).error_term
            (4, n^(-3/2))
            sage: analyze(1/((1 - x)*(1 - 2*x))).error_term
            (2, None)
        """
        return symbolic.error_term(self._theorem)

    def symbolic(self, *, radicals: bool = True) -> Expression:
        """Return the sum of the terms, as a symbolic expression in ``n``.

        INPUT:

        - ``radicals`` -- whether to use radicals and cosines as the printed formula does (default:
          ``True``); ``False`` gives the same sum as ``as_symbolic=True`` does, over ``QQbar``

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y)).symbolic()
            4^n/(sqrt(pi)*sqrt(n))
            sage: pell = analyze(1/(1 - 2*x - x^2))
            sage: pell.symbolic()
            1/4*(sqrt(2) + 1)^n*(sqrt(2) + 2)
            sage: pell.symbolic(radicals=False)
            0.853553390593273...?*2.414213562373095?^n
        """
        total = symbolic_sum(self._theorem, self._problem.stride, radicals=radicals)
        return total * symbolic.written(self._problem.weight)

    def asymptotic(self) -> AsymptoticExpansion:
        """Return the terms and the O-term as an element of Sage's ``AsymptoticRing``.

        That ring cannot say "exponentially smaller", so such an error appears as the next power
        of ``n``, which is true but weaker.

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: central = analyze(1/(1 - x - y)).asymptotic(); central
            1/sqrt(pi)*4^n*n^(-1/2) + O(4^n*n^(-3/2))
            sage: central^2
            1/pi*16^n*n^(-1) + O(16^n*n^(-2))
        """
        from sage_acsv.results.asymptotic_ring import asymptotic_expansion

        if self._problem.factorials:
            raise ValueError("an AsymptoticRing has no factorials; call analyze without egf")
        return asymptotic_expansion(self._theorem)

    def __call__(self, n: UserInput, *, prec: UserInput = 53) -> Float:
        """Return the sum of the terms at ``n``, without the error term.

        INPUT:

        - ``n`` -- a positive integer; in a rational direction ``n*r`` must be integral
        - ``prec`` -- the precision in bits (default: 53)

        OUTPUT: a floating-point number, right to one unit in the last place

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: expansion = analyze(1/(1 - x - y))
            sage: expansion(100), binomial(200, 100).n()
            (9.06617705977526e58, 9.05485146561033e58)
            sage: expansion(1, prec=100)
            2.2567583341910251477923178062
        """
        n, step = int(read_count(n, "n", minimum=1)), self._problem.stride
        if n % step:
            raise ValueError(f"n*r is not the index of a coefficient unless {step} divides n")
        return value(self._problem, self._theorem, n, int(read_count(prec, "prec", minimum=2)))

    def proof(self) -> Account:
        """Return the proof for a human reader; see :doc:`citing`.

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y)).proof()
            Setting
              - Let F = ...
              - The coefficient meant is that of x^n*y^n in the power series of F at the origin.
            Statement proved
              - As n tends to infinity,
                  [x^n y^n] F = 4^n/sqrt(pi*n) + O(4^n/n^(3/2)).
            ...
            Computed with sage_acsv ...
        """
        return statements.of_expansion(self._account, self._formula)

    def check(self, *, count: UserInput = None) -> Check:
        """Set exact coefficients beside the formula, residue class by residue class.

        This is evidence that is independent of the proof, and no proof itself.

        INPUT:

        - ``count`` -- (optional) the number of coefficients; by default 200, fewer where they
          are slow to compute, and more where a verdict needs them and they are cheap

        OUTPUT: a :class:`~sage_acsv.results.checking.check.Check`, which prints as a table

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y)).check(count=16)
            Claim: the error, in units of 4^n/n^(3/2), stays bounded.
                n       exact       formula   error in units
            all n: as claimed
                1           2   2.256758334          0.06419
                2           6   6.383076486          0.06772
                4          70   72.21626669          0.06926
                8       12870   13072.54064          0.06993
               16   601080390   605793952.5          0.07024
            The error behaves as claimed. This is evidence from 16 exact terms, not a proof.
        """
        length = None if count is None else int(read_count(count, "count", minimum=1))
        return Check(self._problem, self._theorem, length)

    def plot(self, kind: str = "convergence", *, count: UserInput = None) -> Graphics:
        """Draw how the formula converges, or the singularities that it comes from.

        INPUT:

        - ``kind`` -- one of

          - ``"convergence"`` (default): the errors that :meth:`check` finds
          - ``"amoeba"``: the points ``(log|x|, log|y|)`` of the singularities, with the
            critical points, the contributing ones and the direction; for two variables
          - ``"curve"``: the real singularities with the real critical points; for two variables

        - ``count`` -- (optional) the number of coefficients for ``"convergence"``

        OUTPUT: a Sage ``Graphics`` object

        EXAMPLES::

            sage: from sage_acsv import analyze
            sage: x, y = var("x, y")
            sage: analyze(1/(1 - x - y - x*y)).plot("amoeba")
            Graphics object consisting of ... graphics primitives
        """
        if kind not in _PLOT_KINDS:
            raise ValueError(f"kind must be one of {_PLOT_KINDS}, not {kind!r}")
        if kind == "convergence":
            return self.check(count=count).plot()
        if count is not None:
            raise ValueError('count has a meaning only for kind="convergence"')
        from sage_acsv.results.drawing.singular_variety import draw_singularities

        return draw_singularities(self._problem, self._theorem, kind)


def load_expansion(data: Stored) -> Expansion:
    """Rebuild a pickled expansion. Pickles name this function, so it must not move."""
    return Expansion._load(data)
