"""The diagonal of a function of two variables as a sum of residues.

With ``t`` the monomial of the direction and ``u`` one that completes it to a basis, the diagonal
is the constant term in ``u``: the sum of the residues of ``F/u`` inside a circle.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import combinations
from math import gcd, prod

from sage.arith.misc import xgcd
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv._types import Ball, Polynomial, Rational
from sage_acsv.algebra.curves.continuation import Inaccurate, all_roots
from sage_acsv.algebra.curves.curve import Curve
from sage_acsv.algebra.curves.lifting import derivative
from sage_acsv.algebra.numbers.balls import surely_less
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.algebra.polynomials.laurent import (
    Exponent,
    Laurent,
    dot,
    from_polynomial,
    lowest,
    to_polynomial,
)
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import SizeLimitError
from sage_acsv.records.model import Model
from sage_acsv.records.problem import RationalProblem
from sage_acsv.records.theorem import Fibre
from sage_acsv.routes.transfer.algebraic.cancellation import cancelling, scale
from sage_acsv.routes.transfer.algebraic.sheets import Sheet, SheetSum
from sage_acsv.runtime import note, tick

HIGHEST_DEGREE = 400


def _padded(vector: Sequence[Rational]) -> Exponent:
    """A model in one variable is one in two that does not use the second."""
    return (*vector, 0)[:2]


def _forms(model: Model, direction: tuple[int, ...]) -> tuple[tuple[int, int], ...]:
    """The linear forms that give an exponent's powers of t and of u; those of t are kept low."""
    r, s = direction
    _, a, b = map(int, xgcd(r, s))
    exponents = [_padded(e) for factor in model.factors for e in factor]
    pairs = [(dot((a, b), e), dot((-s, r), e)) for e in exponents]
    k = int((QQ(sum(i * j for i, j in pairs)) / (sum(j * j for _, j in pairs) or 1)).round())
    return (a + k * s, b - k * r), (-s, r)


def _residue(
    pole: tuple[Polynomial, int],
    others: list[tuple[Polynomial, int]],
    numerators: dict[int, Polynomial],
) -> tuple[dict[int, Polynomial], tuple[tuple[Polynomial, int], ...]]:
    """The residues of ``numerator / prod(f^m)`` at a root ``u`` of one factor, as fractions."""
    (factor, order), ring = pole, polynomial_ring(2)
    series = PolynomialRing(ring, "v")
    t, u = ring.gens()

    def taylor(polynomial: Polynomial, first: int = 0) -> list[Polynomial]:
        terms = from_polynomial(polynomial)
        found = [ring(derivative(terms, k)) for k in range(first, first + order)]
        return [f(t, 0 * u) for f in found] if factor == u else found

    # The factor is v times a unit. Scaling v by all constant terms leaves no fraction to expand.
    units = [(taylor(factor, 1), order), *((taylor(f), m) for f, m in others)]
    moving = [terms for terms, _ in units if any(terms[1:])]
    stretch = prod((terms[0] for terms in moving), start=ring.one())
    common = series.one()
    for terms, power in units:
        tick()
        unit = series([c * stretch**k // terms[0] for k, c in enumerate(terms)])
        inverse = unit.inverse_series_trunc(order).power_trunc(power, order)
        common = common.multiplication_trunc(inverse, order)
    found = {
        c: sum(f * stretch**k * common[order - 1 - k] for k, f in enumerate(taylor(numerator)))
        for c, numerator in numerators.items()
    }
    divisors = tuple((terms[0], m + (order - 1) * any(terms[1:])) for terms, m in units)
    return {c: f for c, f in found.items() if not factor.divides(f)}, divisors


def _balance(terms: list[tuple[Rational, int, int]]) -> int:
    """Choose a power of 2 by which to scale ``u``, for terms (size, power of u, degree).

    Each gives a valid torus. This one about maximises its ``|t|``, which keeps the paths short.
    """
    logs = [(c.numerator().nbits() - c.denominator().nbits(), j, degree) for c, j, degree in terms]

    def excess(shift: int) -> float:
        return max((bits + shift * j) / degree for bits, j, degree in logs)

    shift = 0
    for size in reversed(range(20)):  # the excess is convex
        shift = min((shift, shift - 2**size, shift + 2**size), key=excess)
    return shift


def has_scaled_factors(problem: RationalProblem) -> bool:
    """Whether a scaling of two variables that fixes ``t`` takes one factor to another."""
    is_plane = len(problem.names) == 2 and problem.has_rational_direction
    if not is_plane or len(problem.source.factors) < 2:
        return False
    r, s = (entry / problem.direction[0].gcd(problem.direction[1]) for entry in problem.direction)
    if abs(r) + abs(s) > HIGHEST_DEGREE:
        return False
    factors = [
        {(int(r * i + s * j), int(r * j - s * i)): c for (i, j), c in f.dict().items()}
        for f, _ in problem.source.factors
    ]
    return any(scale(*pair) for pair in combinations(factors, 2))


class ResidueSum(SheetSum):
    """The diagonal of a model in one or two variables, in a rational direction.

    EXAMPLES::

        sage: from sage_acsv.routes.transfer.algebraic.residues import ResidueSum
        sage: from sage_acsv.examples import model_of
        sage: total = ResidueSum(model_of(1/(1 - x - var("y"))))
        sage: total.name, [zero.value for zero in total.zeros]
        ('x*y', [1/4])
    """

    regular = "no pole inside the contour meets one outside, or tends to infinity"

    def __init__(self, model: Model, is_pole: Callable[[int], bool] = lambda _: True) -> None:
        """``is_pole`` says of a factor whether its zeros count as points of the user's function."""
        self.model, self._is_pole, ring = model, is_pole, polynomial_ring(2)
        vector = [int(model.period * r) for r in _padded(model.direction)]
        step = gcd(*vector)
        self._direction = tuple(r // step for r in vector)
        self._forms = _forms(model, self._direction)
        rewritten = [self._rewrite(factor) for factor in model.factors]
        degree = sum(max(j for _, j in f) - lowest(f)[1] for f in rewritten)
        if degree > HIGHEST_DEGREE:
            raise SizeLimitError(
                f"in this direction the diagonal is a sum over the roots of a polynomial of degree "
                f"{degree}, past the limit of {HIGHEST_DEGREE} on that degree",
                advice="Use a nearby direction that is a ratio of smaller integers.",
            )
        factors = [(to_polynomial(f, ring), m) for f, m in zip(rewritten, model.orders)]
        laurents = {c: self._rewrite(numerator) for c, numerator in model.numerators.items()}
        low = lowest({e: 1 for laurent in laurents.values() for e in laurent}) or (0, 0)
        shift, order = (
            low[i] - dot([lowest(f)[i] for f in rewritten], model.orders) for i in (0, 1)
        )
        least = low[0], low[1] - max(order - 1, 0)
        numerators = {c: to_polynomial(f, ring, least) for c, f in laurents.items()}
        # Where the constant term outweighs the others, it says how many roots are inside.
        counts = [-lowest(f)[1] for f in rewritten]
        if order < 1:
            factors, counts = [*factors, (ring.gen(1), 1 - order)], [*counts, 1]
        sheets: dict[int, Sheet] = {}
        for index, (pole, count) in enumerate(zip(factors, counts)):
            if pole[0].degrees()[1]:
                others = factors[:index] + factors[index + 1 :]
                found, divisors = _residue(pole, others, numerators) if count else ({}, ())
                sheets[index] = Sheet(Curve(pole[0]), count * bool(found), found, divisors)
        self.silent = silent = cancelling(list(sheets.values()))
        self._indices = {Sheet(s.curve, 0, {}) if s in silent else s: i for i, s in sheets.items()}
        poles = [f for f, _ in factors if not f.degrees()[1]]
        super().__init__(list(self._indices), poles, shift, step, model.period)
        exponents = [dot(self._direction, column) for column in zip(*model.chart.basis)]
        self.name = model.problem.monomial(exponents)
        cancelled = f" The residues at {sum(s.count for s in silent)} of them cancel exactly."
        note(
            "Algebraic series",
            f"As a series in `{self.name}`, the diagonal is a contour integral in the other "
            "variable, and so a sum of residues at poles that are algebraic functions. The "
            f"number of poles inside the contour is {sum(counts)}." + cancelled * bool(silent),
        )

    def _rewrite(self, laurent: Laurent) -> Laurent:
        return {tuple(dot(form, _padded(e)) for form in self._forms): c for e, c in laurent.items()}

    @cached_property
    def radius(self) -> Rational:
        """The size of ``t`` on a torus where each factor's constant term outweighs the others."""
        grading = self.model.grading
        factors = [
            [(abs(c), dot(self._forms[1], e), dot(grading, e)) for e, c in f.items() if any(e)]
            for f in self.model.factors
        ]
        shift = _balance([term for terms in factors for term in terms])
        sizes = [[(c * QQ(2) ** (shift * j), degree) for c, j, degree in f] for f in factors]

        def converges(x: Rational) -> bool:
            return all(sum(c * x**degree for c, degree in terms) < 1 for terms in sizes)

        x = QQ.one()
        while converges(x):
            x *= 2
        while not converges(x):
            x /= 2
        x *= max(k for k in range(8, 16) if converges(x * k / 8)) / QQ(8)
        return x ** dot(_padded(grading), self._direction)

    def roots(self, sheet: Sheet, t: Ball) -> tuple[list[Ball], bool]:
        """By Rouche's theorem on that torus, the roots inside are those of least modulus."""
        roots = sorted(all_roots(sheet.curve, t), key=lambda root: estimate(abs(root)))
        inner, outer = roots[: sheet.count], roots[sheet.count :]
        if not all(surely_less(abs(a), abs(b)) for a in inner for b in outer):
            raise Inaccurate
        return (inner, True) if len(inner) <= len(outer) else (outer, False)

    def fibre(self, sheet: Sheet, t: Number, u: Number | None) -> Fibre | None:
        """The pole of F with these values of the monomials, unless it is at infinity."""
        model, index = self.model, self._indices[sheet]
        if model.dimension == 1 and all(map(self._is_pole, range(len(model.factors)))):
            return model.fibre((t ** self._direction[0],))
        if not u or index == len(model.factors) or not self._is_pole(index):
            return None
        return model.fibre(tuple(t**i * u**j for i, j in zip(*self._forms)))
