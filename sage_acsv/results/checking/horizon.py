"""How far the coefficients must reach before they can speak against a formula.

A true formula may take hold late: after the numerator has had its say, and after each rival
critical point has fallen behind. Until then its error looks just like that of a wrong formula.
"""

from __future__ import annotations

from math import inf, prod

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_acsv._types import RealBall
from sage_acsv.algebra.functions.form import FRACTION, NUMBER, POWER, PRODUCT, Form
from sage_acsv.algebra.numbers.analytic import is_from_newton
from sage_acsv.algebra.numbers.balls import float_field, surely_nonzero
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.rounding import estimate
from sage_acsv.errors import ACSVException
from sage_acsv.records.problem import Problem
from sage_acsv.records.questions import CriticalPoints
from sage_acsv.records.theorem import Gaussian, Theorem
from sage_acsv.results.values import Evaluation
from sage_acsv.strategies import answer

_BITS = 1024
_LEAST_GAP = 1e-300


def _entire_reach(problem: Problem, theorem: Theorem) -> float:
    """Estimate the largest argument at the point of an entire function such as ``exp``."""
    if not problem.source.parts() or not theorem.fibres:
        return 0.0
    at = Evaluation(64)
    point = [abs(at.ball(z)) for z in theorem.fibres[0].first()]
    one, sizes, reach = abs(at.field.one()), dict[Form, RealBall](), 0.0
    for part in problem.source.parts():
        inner = [sizes[arg] for arg in part.args]
        if part.kind == FRACTION:
            terms = part.data[0].dict().items()
            size = one * sum(abs(c) * prod(map(pow, point, problem.typed(e))) for e, c in terms)
            size /= max(map(abs, part.data[1].coefficients()))
        elif part.is_function and part.kind != POWER and not part.function.singularity:
            reach = max(reach, float(estimate(inner[0].above_abs())))
            size = inner[0].exp()
        elif part.kind == NUMBER:
            size = abs(at.ball(part.data))
        else:
            size = prod(inner, start=one) if part.kind == PRODUCT else sum(inner, 0 * one)
        sizes[part] = size
    return reach


def _onset(problem: Problem, theorem: Theorem) -> float:
    """An index past the shifts that the numerator makes."""
    pairs = (pair for e in problem.source.offsets() for pair in zip(e, problem.direction))
    reach = max((abs(i / float(r or 1)) for i, r in pairs), default=0.0)
    reach *= max(_entire_reach(problem, theorem), 1)
    if len(problem.names) == 1:
        return 8 * reach
    if not theorem.terms:  # n*r may leave a cone of exponents at a narrow angle
        degree = max((int(f.degree()) for f in problem.source.singular_polynomials()), default=1)
        return 8 * reach * degree * float(sum(map(abs, problem.direction)) * problem.stride)
    return 8 * reach + 2 * reach * reach  # at a saddle, a shift by k costs about exp(-k^2/n)


def _least_gap(problem: Problem, theorem: Theorem) -> float:
    """The logarithm of the ratio of growths between the claimed critical point and the next."""
    assert theorem.growth is not None
    if isinstance(theorem.growth, Number) and is_from_newton(theorem.growth):
        return _LEAST_GAP  # the rivals were never found, and may be too many to list
    at, direction = Evaluation(_BITS), list(map(from_algebraic, problem.typed_direction))

    def height(point: tuple[Number, ...]) -> RealBall:
        pairs = zip(point, direction)
        return -sum(at.ball(r).real() * abs(at.ball(z)).log() for z, r in pairs if r)

    try:
        heights = [height(fibre.first()) for fibre in answer(CriticalPoints(problem))]
    except ACSVException:
        return inf
    # Measured from a point and not from the claim, so that a wrong base is not its own excuse.
    claimed = abs(at.exponential(theorem.growth, 1)).log()
    own = min(heights, key=lambda each: estimate(abs(each - claimed)), default=claimed)
    gaps = filter(surely_nonzero, (abs(each - own) for each in heights))
    return max(min((float(estimate(gap)) for gap in gaps), default=inf), _LEAST_GAP)


def horizon(problem: Problem, theorem: Theorem) -> float:
    """Estimate the ``n`` from which a true formula shows its claimed error."""
    onset = _onset(problem, theorem)
    if not theorem.terms:
        return onset
    # In units of the claim a rival is n^k exp(-gap n), which falls only from n = k/gap on.
    k = problem.source.pole_order() + max(-float(theorem.remainder.unit.power), 0)
    return onset + 4 * (k + 1) / _least_gap(problem, theorem)


def law_horizon(problem: Problem, law: Gaussian, n: int) -> float:
    """Estimate the size from which a true law shows in the moments; past ``n``, any will do.

    The rivals are the roots of the function's polynomials, with the law's variables set to 1.
    """
    size, field = problem.names.index(law.size), float_field(_BITS)
    polynomials = problem.source.singular_polynomials()
    exponents = (*problem.source.offsets(), *(f.degrees() for f in polynomials))
    onset = 8 * max(abs(e[size]) for e in exponents)
    if onset > n:
        return onset
    t = PolynomialRing(polynomials[0].base_ring(), "t").gen()
    ones = [t if i == size else t**0 for i in range(len(problem.names))]
    heights = []
    for f in filter(None, (t.parent()(f(*ones)) for f in polynomials)):
        simple = (f // f.gcd(f.derivative())).list()
        entries = [field(estimate(Number.of(c).ball(_BITS))) for c in simple]
        roots = PolynomialRing(field, "t")(entries).roots(multiplicities=False)
        heights += [-abs(root).log() for root in roots if root]
    own = estimate(abs(Evaluation(_BITS).exponential(law.peak.base, 1)).log())
    # Measured from a pole, so that a wrong base is not its own excuse.
    if problem.source.pole_order():
        own = max(heights)
    gaps = (float(abs(each - own)) for each in heights)
    least = min((gap for gap in gaps if gap > 2.0 ** (-_BITS / 2)), default=inf)
    return onset + 4 * (max(problem.source.pole_order(), 2) + 1) / least
