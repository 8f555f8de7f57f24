"""The result of ``limit_law``."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sage.functions.log import exp
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.qqbar import AA
from sage.symbolic.ring import SR

from sage_acsv._types import Expression, Graphics, Matrix, Ring, Stored, UserInput, Vector, Words
from sage_acsv.account import SETTING, STATEMENT, Account, joined
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.linear import inverse
from sage_acsv.reading.numbers import read_count
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Gaussian, Theorem
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.results.printing import laws
from sage_acsv.results.printing.notation import Piece
from sage_acsv.results.printing.typeset import Typeset
from sage_acsv.results.proofs.marks import marked
from sage_acsv.results.storage import released
from sage_acsv.results.symbolic import Value, constant, index_variable, plain
from sage_acsv.results.waves import symbolic_sum

if TYPE_CHECKING:
    from sage_acsv.results.checking.law_check import LawCheck


class _Rows(tuple[Value, ...]):
    """The rows of a matrix whose entries lie in no ring of Sage."""

    def __getitem__(self, index: UserInput) -> Value:
        return self[index[0]][index[1]] if isinstance(index, tuple) else super().__getitem__(index)


def _over_one_ring(rows: Sequence[Sequence[Number]]) -> tuple[Ring | None, list[tuple[Value, ...]]]:
    """Real entries, and their ring; None, where a ring would keep only some of the digits."""
    if all(x.algebraic for row in rows for x in row):
        return AA, [tuple(to_qqbar(x).real() for x in row) for row in rows]
    found = [tuple(map(plain, row)) for row in rows]
    return None if any(isinstance(x, CertifiedNumber) for row in found for x in row) else SR, found


class LimitLaw(Typeset):
    r"""A proved local central limit theorem, as :func:`limit_law` returns it.

    Let `f(k, n)` be the coefficient with exponent `n` of the size variable and exponents `k` of
    the others. Then `f(k, n)` is :attr:`gaussian`, up to an error that is uniformly in `k` of a
    smaller order than its peak.
    """

    def __init__(self, law: Gaussian, account: Account, problem: Problem | None = None) -> None:
        self._law, self._account, self._problem = law, account, problem

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables that the law is about, in the order of its entries."""
        return self._law.names

    @property
    def mean(self) -> Vector:
        """The mean of their exponents per unit of size, a vector over ``AA``.

        Where an entry is not algebraic the vector is symbolic, or a tuple of certified numbers.
        """
        ring, (entries,) = _over_one_ring([self._law.mean])
        return entries if ring is None else vector(ring, entries)

    @property
    def covariance(self) -> Matrix:
        """The covariance of their exponents per unit of size, with entries like the mean's."""
        ring, rows = _over_one_ring(self._law.covariance)
        return _Rows(rows) if ring is None else matrix(ring, rows)

    @property
    def gaussian(self) -> Expression:
        """The Gaussian term, symbolic in ``n`` and in an index ``k_z`` for each variable ``z``."""
        law, n = self._law, index_variable()
        offsets = [
            SR.symbol(f"k_{name}") - constant(mean, radicals=True) * n
            for name, mean in zip(law.names, law.mean)
        ]
        rows, _ = inverse(law.covariance, Number.of(1)) or ([], None)
        form = sum(
            constant(rows[i][j] / (2 if i == j else 1), radicals=True) * offsets[i] * offsets[j]
            for i in range(len(offsets))
            for j in range(i + 1)
        )
        return symbolic_sum(Theorem((law.peak,))) * exp(-form / n)

    def proof(self) -> Account:
        """Return the proof for a human reader, with the theorem; see :doc:`citing`."""
        law = self._law
        meant = (
            f"The coefficient meant is {marked(laws.coefficient(law))}, in the series of `F` at "
            "the origin."
        )
        indices, mean = marked(laws.indices(law)), joined(", ", law.mean)
        where: Words = ["`mu = ", mean, "` and `sigma^2 = ", law.covariance[0], "`"]
        if law.names[1:]:
            indices = f"the vector `k` of the exponents {indices}"
            rows = joined(", ", (["`(", joined(", ", row), ")`"] for row in law.covariance))
            where = ["`mu = (", mean, ")` and the matrix `Sigma` has the rows ", rows]
        theorem = marked(laws.theorem(law), display=True)
        statement = [f"As `n` tends to infinity, uniformly in {indices}, {theorem}, where ", where]
        return self._account.extended([(SETTING, meant), (STATEMENT, [statement, "."])])

    def check(self, *, n: UserInput = None) -> LawCheck:
        """Set exact coefficients of the sizes n/8, n/4, n/2 and n beside the law.

        This is evidence that is independent of the proof, and no proof itself.

        INPUT:

        - ``n`` -- (optional) the largest size; by default 256, less where the coefficients are
          slow to compute, and more where a verdict needs them and they are cheap

        OUTPUT: a :class:`~sage_acsv.results.checking.law_check.LawCheck`, which prints as a table

        EXAMPLES::

            sage: from sage_acsv import limit_law
            sage: t, z = var("t, z")
            sage: limit_law(1/(1 - t - z*t), t).check(n=32)
            Claim: the largest error, in units of the peak sqrt(2)*2^n/sqrt(pi*n), tends to 0.
               k_z       exact           law   error in units
            n = 4: the largest error is 0.06001
                 1           4   3.871531592          0.02013
                 2           6   6.383076486          0.06001
            ...
            The coefficients approach the law. This is evidence from 64 exact terms, not a proof.
        """
        from sage_acsv.results.checking.law_check import LawCheck

        if self._problem is None:
            raise ValueError(
                "this law was stored by an earlier release, without its function, so it has no "
                "coefficients to compare with; call limit_law on the function again"
            )
        size = None if n is None else int(read_count(n, "n", minimum=2))
        return LawCheck(self._problem, self._law, size)

    def plot(self, *, n: UserInput = None) -> Graphics:
        """Draw the exact coefficients of one size as points, and the law as a curve.

        With several variables each exponent varies in turn, and the others stay at their means.

        INPUT:

        - ``n`` -- (optional) the size; by default that which :meth:`check` ends with

        OUTPUT: a Sage ``Graphics`` object

        EXAMPLES::

            sage: from sage_acsv import limit_law
            sage: t, z = var("t, z")
            sage: limit_law(1/(1 - t - z*t^2), t).plot(n=100)
            Graphics object consisting of 2 graphics primitives
        """
        return self.check(n=n).plot()

    def _lines(self) -> list[Piece]:
        return laws.lines(self._law)

    def _latex_lines(self) -> list[str]:
        return [line.latex for line in laws.lines(self._law, is_typeset=True)]

    def __reduce__(self) -> tuple[object, ...]:
        return self._stored(load_limit_law, "_law", "_account", "_problem")

    _read_released = staticmethod(released.limit_law)


def load_limit_law(data: Stored) -> LimitLaw:
    """Rebuild a pickled law. Pickles name this function, so it must not move."""
    return LimitLaw._load(data)
