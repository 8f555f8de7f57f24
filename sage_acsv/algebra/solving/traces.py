"""The Kronecker representation from a degrevlex basis, by linear algebra over the integers.

In ``A = Q[z] / I`` the trace of multiplication by ``f`` is the sum of ``f`` over the solutions,
with multiplicities (Stickelberger). So the traces of ``u^k`` give ``P``, and those of
``z_i * u^k`` give ``Q_i``: this is Rouillier's rational univariate representation.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from sage.arith.functions import lcm
from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_acsv._sage import exp_series
from sage_acsv._types import Integer, Polynomial, Rational, Univariate
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.polynomials.laurent import shifted
from sage_acsv.algebra.solving.representation import LinearForm, partial_numerators
from sage_acsv.algebra.solving.singular import Monomial
from sage_acsv.runtime import tick


def _cleared(values: Sequence[Rational]) -> tuple[list[Integer], Integer]:
    """Integers and a denominator, so that a scalar product needs only one gcd."""
    denominator = lcm([ZZ.one(), *(value.denominator() for value in values)])
    return [v.numerator() * (denominator // v.denominator()) for v in values], denominator


class _Multiplication:
    """Multiplication by one variable, acting on linear functionals on ``A``.

    Most monomials of the staircase are sent to another one, so only the normal forms of the
    others are held.
    """

    def __init__(
        self, i: int, index: dict[Monomial, int], normal_forms: dict[Monomial, Polynomial]
    ):
        images = [shifted(monomial, i) for monomial in index]
        border = {m: k for k, m in enumerate(m for m in images if m not in index)}
        self._sources = [index[m] if m in index else len(index) + border[m] for m in images]
        self._forms = [
            ([index[tuple(e)] for e in terms], *_cleared(list(terms.values())))
            for terms in (normal_forms[monomial].dict() for monomial in border)
        ]

    def __call__(self, functional: list[Rational]) -> list[Rational]:
        """Return the values of ``f -> functional(z * f)`` on the staircase."""
        tick()
        row, below = _cleared(functional)
        values = functional + [
            sum(map(mul, coefficients, map(row.__getitem__, places)), ZZ.zero()) / (scale * below)
            for places, coefficients, scale in self._forms
        ]
        return [values[k] for k in self._sources]


class QuotientAlgebra:
    """The algebra ``Q[z] / I``, of finite and positive dimension.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.traces import QuotientAlgebra
        sage: R.<x, y> = QQ[]
        sage: QuotientAlgebra([x - y, y^2 - 2], [(0, 0), (0, 1)]).represent((0, 1))
        (u^2 - 2, [4, 4])
    """

    def __init__(self, basis: Sequence[Polynomial], staircase: Sequence[Monomial]) -> None:
        ring = basis[0].parent()
        index = {m: k for k, m in enumerate(staircase)}
        border = {shifted(m, i) for m in index for i in range(ring.ngens())} - set(index)
        normal_forms = {m: ring.monomial(*m).reduce(basis) for m in border}
        self._times = [_Multiplication(i, index, normal_forms) for i in range(ring.ngens())]
        self._coordinates = [
            [(index[tuple(e)], c) for e, c in z.reduce(basis).dict().items()] for z in ring.gens()
        ]
        self._trace = self._trace_functional(index)

    def _trace_functional(self, index: dict[Monomial, int]) -> list[Rational]:
        """Sum ``f -> (coefficient of m in m * f)`` over the staircase, by Horner's rule."""
        zero = [QQ.zero()] * len(index)
        sums: dict[Monomial, list[Rational]] = {}
        for monomial in reversed(index):
            total = sums.pop(monomial, None) or list(zero)
            total[index[monomial]] += 1
            if any(monomial):
                i = max(i for i, e in enumerate(monomial) if e)
                parent = shifted(monomial, i, -1)
                moved = self._times[i](total)
                sums[parent] = [a + b for a, b in zip(sums.get(parent, zero), moved)]
        return total

    def _times_form(self, form: LinearForm, functional: list[Rational]) -> list[Rational]:
        parts = [
            times(functional) if c == 1 else [c * v for v in times(functional)]
            for c, times in zip(map(QQ, form), self._times)
            if c
        ]
        if not parts:
            return [QQ.zero()] * len(functional)
        return parts[0] if len(parts) == 1 else [sum(v[1:], v[0]) for v in zip(*parts)]

    def represent(self, form: LinearForm) -> tuple[Univariate, list[Univariate]] | None:
        """Return ``P`` and the ``Q_i``, or ``None`` if the form does not separate."""
        size = len(self._trace)
        powers = [self._trace]  # the functionals f -> Tr(u^k * f)
        for _ in range(size):
            powers.append(self._times_form(form, powers[-1]))
        # Newton's identities, as the exponential of a series.
        logarithm = -UNIVARIATE([row[0] for row in powers[1:]]).integral()
        factors = exp_series(logarithm, size + 1).reverse(size).squarefree_decomposition()
        P = prod(factor for factor, _ in factors)
        del powers[P.degree() :]

        def numerator(element: list[tuple[int, Rational]]) -> Univariate:
            traces = [sum(c * row[k] for k, c in element) for row in reversed(powers)]
            return (P * UNIVARIATE(traces)).shift(-len(traces))

        weighted = [numerator(z) for z in self._coordinates]
        if P.degree() == size:
            return P, weighted
        if not self._separates(powers, numerator([(0, 1)]), weighted):
            return None
        Q = [UNIVARIATE.zero()] * len(weighted)
        for factor, multiplicity in factors:
            rest = P // factor
            parts = partial_numerators(weighted, factor, rest)
            Q = [q + part * rest / multiplicity for q, part in zip(Q, parts)]
        return P, Q

    def _separates(
        self, powers: list[list[Rational]], weight: Univariate, weighted: list[Univariate]
    ) -> bool:
        """Return whether ``weight(u) * z_i = weighted[i](u)`` at every solution.

        The weight vanishes at none, so then ``u`` determines the solution. An element ``g``
        vanishes at every solution exactly if ``f -> Tr(g * f)`` is zero.
        """
        columns = [_cleared(column) for column in zip(*powers)]

        def functional(g: Univariate) -> list[Rational]:
            row, below = _cleared(g.list())
            return [sum(map(mul, row, c), ZZ.zero()) / (scale * below) for c, scale in columns]

        base = functional(weight)
        return all(times(base) == functional(g) for times, g in zip(self._times, weighted))
