"""The minimal polynomial of an algebraic form that holds the solutions of equations.

Each unknown and each radical gets a variable of its own. Resultants remove them one by one, and the
series show which factor of a resultant is the one that vanishes.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from math import comb, prod

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Quotient, TruncatedSeries
from sage_acsv.algebra.equations.calculus import variable
from sage_acsv.algebra.functions.form import (
    COMPONENT,
    FRACTION,
    NUMBER,
    POWER,
    PRODUCT,
    SUM,
    SYSTEM,
    Form,
)
from sage_acsv.algebra.functions.germs import Germs
from sage_acsv.algebra.functions.scalars import ball_scalars
from sage_acsv.algebra.functions.taylor import Taylor
from sage_acsv.algebra.numbers.balls import START, precisions, surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.identify import minimal_polynomial
from sage_acsv.algebra.polynomials.factoring import irreducible_factors
from sage_acsv.algebra.polynomials.laurent import dot
from sage_acsv.algebra.solving import singular
from sage_acsv.errors import SizeLimitError
from sage_acsv.runtime import tick

#: An analysis eliminates up to this degree, since it can do without. A request goes further.
QUICK_DEGREE, HIGHEST_DEGREE = 32, 256
# No more terms of the series than these are used to refute a factor.
_MOST_TERMS = 256
# A power of a sum in many variables is not multiplied out past so many terms, times the degree.
_TERMS_PER_DEGREE = 100


def _too_large(most: int) -> SizeLimitError:
    return SizeLimitError(
        f"eliminating the unknowns may need a degree above {most}, which is the limit",
        advice="The series can still be analyzed, and its constants are then certified numbers.",
    )


class _Relations:
    """Polynomials in the user's variables, the form itself, and ``generators``."""

    def __init__(self, form: Form, dimension: int, most: int) -> None:
        self.most, self.polynomials, self.generators = most, list[Polynomial](), [form]
        own = [*form.parts(), *(f for node in form.systems for f in node.data.parts)]
        own += [f for node in form.systems for f in node.data.solution(node.args)]
        room = sum(f.kind == COMPONENT or _is_radical(f) for f in own)
        if 2 * sum(node.data.size for node in form.systems) > most:
            raise _too_large(most)
        self.ring = singular.polynomial_ring(dimension + 1 + room)
        self._dimension, self._field = dimension, self.ring.fraction_field()
        self._known: dict[Form, Quotient] = {}
        self._add(self.ring.gen(dimension) - self._quotient(form))

    def _quotient(self, form: Form) -> Quotient:
        return form.fold(self._step, self._known)

    def _add(self, zero: Quotient) -> None:
        self.polynomials.append(self._field(zero).numerator())

    def _generator(self, form: Form) -> Quotient:
        self.generators.append(form)
        return self._field.gen(self._dimension + len(self.generators) - 1)

    def _step(self, form: Form, args: list[Quotient]) -> Quotient:
        tick()
        if form.kind == FRACTION:
            above, below = (singular.moved(f, self.ring) for f in form.data)
            return above / below
        if form.kind == SYSTEM:
            return self._unknowns(form)
        if form.kind == COMPONENT:
            return args[0][form.data]
        if _is_radical(form):
            return self._radical(form, args)
        if form.kind == NUMBER:
            return self._field(form.data.data)
        value = self._field.sum(args) if form.kind == SUM else self._field.prod(args)
        value = value ** int(form.data) if form.kind == POWER else value
        terms = value.numerator().number_of_terms() + value.denominator().number_of_terms()
        if terms > _TERMS_PER_DEGREE * self.most:
            raise _too_large(self.most)
        return value

    def _radical(self, form: Form, args: list[Quotient]) -> Quotient:
        if form.kind == POWER and form.data.numerator() != 1:
            root = form._replace(data=~QQ(form.data.denominator()))
            return self._quotient(root) ** int(form.data.numerator())
        z = self._generator(form)
        self._add(z ** int(~form.data) - args[0] if args else minimal_polynomial(form.data)(z))
        return z

    def _unknowns(self, node: Form) -> list[Quotient]:
        forms = node.data.solution(node.args)
        unknowns = list(map(self._generator, forms))
        self._known.update(zip(forms, unknowns))
        known = {variable(j): f for j, f in enumerate((*forms, *node.args))}
        for equation in node.data.equations:
            self._add(
                self._quotient(equation.fold(lambda f, args: f._replace(args=tuple(args)), known))
            )
        return unknowns


def _is_radical(form: Form) -> bool:
    return form.is_root or (form.kind == NUMBER and not form.data.rational)


class _Witness:
    """The series of some forms on a line through 0, in balls, which refute polynomials in them."""

    def __init__(self, forms: Sequence[Form], dimension: int) -> None:
        forms = [*map(Form.polynomial, singular.polynomial_ring(dimension).gens()), *forms]
        if dimension > 1:
            germs = Germs(dimension)
            germs.orders(Form(PRODUCT, tuple(forms)))
            forms = list(germs.line().form(Form(PRODUCT, tuple(forms))).args)
        self._forms, self._taylor = forms, Taylor()

    def refutes(self, polynomial: Polynomial, length: int) -> bool:
        """Whether that many terms prove that the polynomial does not vanish."""
        balls, taylor = ball_scalars(START + 16 * length), self._taylor
        leads = [taylor.lead(f) if d else (0, 1) for f, d in zip(self._forms, polynomial.degrees())]
        terms = [
            (dot(e, [lead[0] if lead else 0 for lead in leads]), e, c)
            for e, c in polynomial.dict().items()
            if all(lead or not k for lead, k in zip(leads, e))
        ]
        total, powers = balls.series([]), dict[tuple[int, int], TruncatedSeries]()
        low = min((valuation for valuation, _, _ in terms), default=0)
        for valuation, exponents, c in terms:
            if valuation < low + length:
                term = balls.series([c])
                for i, k in exponents.sparse_iter():
                    if (i, k) not in powers:
                        scale = balls.convert(Number.of((leads[i] or (0, 0))[1]))
                        unit = taylor.unit(self._forms[i], length, balls) * scale
                        powers[i, k] = unit.power_trunc(k, length)
                    term = term.multiplication_trunc(powers[i, k], length)
                total += term << int(valuation - low)
        return any(map(surely_nonzero, total.truncate(length).list()))

    def vanishing(self, polynomial: Polynomial, dimension: int) -> list[Polynomial]:
        """Return the irreducible factors that may vanish; one of them does."""
        left = [f for f, _ in irreducible_factors(polynomial) if any(f.degrees()[dimension:])]
        for length in precisions(_MOST_TERMS, start=4):
            if left[1:]:
                left = [f for f in left if not self.refutes(f, length)]
        return left


def eliminant(form: Form, dimension: int, most: int = HIGHEST_DEGREE) -> Polynomial:
    """Return the minimal polynomial, in the variables and then the form.

    A ``SizeLimitError`` is raised if a resultant could pass the degree ``most`` in the unknowns.

    EXAMPLES::

        sage: from sage_acsv import implicit_series
        sage: from sage_acsv.algebra.equations.elimination import eliminant
        sage: from sage_acsv.examples import form_of
        sage: a = var("a")
        sage: f = eliminant(form_of(implicit_series(a == 1 + x*a^2, a, 1, value=1/a)), 1)
        sage: f/f.lc()
        z1^2 + z0 - z1
    """
    relations = _Relations(form, dimension, most)
    witness, unknowns = _Witness(relations.generators, dimension), relations.ring.gens()[dimension:]

    def degree(f: Polynomial) -> int:
        return max(sum(tuple(e)[dimension:]) for e in f.exponents())

    def reduced(f: Polynomial) -> Polynomial:
        found = prod(witness.vanishing(f, dimension), start=relations.ring.one())
        return found / found.lc()

    left = list(dict.fromkeys(map(reduced, filter(None, relations.polynomials))))
    while pending := [z for z in unknowns[1:] if any(f.degree(z) for f in left)]:
        _, z, pivot = min(
            ((f.degree(z), sum(g.degree(z) for g in left), len(f.dict())), z, f)
            for z in pending
            for f in left
            if f.degree(z)
        )
        others = [f for f in left if f.degree(z) and f is not pivot]
        for f in others:
            m, n = f.degree(z), pivot.degree(z)
            whole = min(degree(f) * degree(pivot), m * degree(pivot) + n * degree(f)) // min(m, n)
            count = len({*f.variables(), *pivot.variables()}) - 2
            terms = min(len(f.dict()) ** n * len(pivot.dict()) ** m, comb(whole + count, count))
            pairs = len(f.dict()) * len(pivot.dict())  # the time of a resultant grows with these
            if whole > most or terms > _TERMS_PER_DEGREE * most or pairs > 2 * most**2:
                raise _too_large(most)
        found = filter(None, (singular.resultant(f, pivot, z) for f in others))
        left = list(dict.fromkeys([*(f for f in left if not f.degree(z)), *map(reduced, found)]))
    with suppress(ValueError):
        (found,) = witness.vanishing(min(left, key=degree), dimension)
        terms = found.dict().items()
        return singular.polynomial_ring(dimension + 1)(
            {tuple(e)[: dimension + 1]: c for e, c in terms}
        )
    raise SizeLimitError("the resultants of the equations do not determine the minimal polynomial")
