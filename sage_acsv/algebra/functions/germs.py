"""The proof that a closed form in several variables has a Laurent series at 0.

Each part is written as powers of irreducible polynomials that vanish at 0, times a function that
is analytic there. A divisor must be such a product with a unit; in the end only variables may be
left with negative powers.

EXAMPLES::

    sage: from sage_acsv.algebra.functions.germs import Germs
    sage: from sage_acsv.examples import form_of
    sage: Germs(2).shift(form_of(SR("(exp(x) - exp(y))/(x - y)/y")))
    (0, -1)
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import count
from math import prod
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from sage_acsv._types import Polynomial, Rational
from sage_acsv.algebra.functions.form import (
    COMPONENT,
    FRACTION,
    IMPLICIT,
    LOG,
    NUMBER,
    POWER,
    PRODUCT,
    SUM,
    SYSTEM,
    Form,
)
from sage_acsv.algebra.functions.orders import initial_factors, order_along
from sage_acsv.algebra.functions.taylor import Lead, NoSeries, Taylor
from sage_acsv.algebra.polynomials.factoring import irreducible_factors, split_monomial
from sage_acsv.algebra.polynomials.laurent import dot, tally
from sage_acsv.algebra.solving.singular import polynomial_ring

Orders = dict[Polynomial, int]


class Unproved(NoSeries):
    """A zero or a pole at 0 was not seen to cancel, though it might."""


class MonomialCurve(NamedTuple):
    """The curve on which each variable is ``scale * t^weight``."""

    scales: Sequence[Rational]
    weights: Sequence[int]

    def polynomial(self, f: Polynomial) -> Polynomial:
        """Restrict a polynomial."""
        terms = f.dict().items()
        pairs = (((dot(e, self.weights),), c * prod(map(pow, self.scales, e))) for e, c in terms)
        return polynomial_ring(1)(tally(pairs))

    def form(self, form: Form) -> Form:
        """Restrict a form, none of whose divisors vanishes on the curve."""

        def step(part: Form, args: list[Form]) -> Form:
            data = tuple(map(self.polynomial, part.data)) if part.kind == FRACTION else part.data
            return Form(part.kind, tuple(args), data)

        return form.fold(step)


def _primes(polynomial: Polynomial) -> Orders:
    """The irreducible factors that vanish at 0, made monic."""
    if not polynomial or polynomial.constant_coefficient():
        return {}
    exponents, rest = split_monomial(polynomial)
    factors = [] if rest.constant_coefficient() else list(irreducible_factors(rest))
    factors += zip(polynomial.parent().gens(), exponents)
    return {f * ~f.lc(): int(m) for f, m in factors if m and not f.constant_coefficient()}


class Germs:
    """Forms in ``dimension`` variables near 0, with the work on equal parts shared."""

    def __init__(self, dimension: int) -> None:
        self._ring, self._taylor = polynomial_ring(dimension), Taylor()
        self._orders: dict[Form, Orders] = {}
        #: The polynomials that vanish at 0 in the parts seen so far.
        self.primes: set[Polynomial] = set()

    def lead(self, form: Form) -> Lead | None:
        """Check a part, and return its first term on a line through 0."""
        self.orders(form)
        return self._on_line(form)

    def shift(self, form: Form) -> tuple[int, ...]:
        """Return exponents, none positive, of a monomial by which the form is a power series."""
        variables = self._ring.gens()
        poles = self._poles(form, [p for p in self.orders(form) if p not in variables])
        if poles:
            raise self._failure(form, "has a pole through 0")
        return tuple(min(self.orders(form).get(z, 0), 0) for z in variables)

    def has_pole(self, form: Form, axes: Iterable[int] | None = None) -> bool:
        """Whether a form may have a pole along some of these axes, by default along any."""
        shift, axes = self.shift(form), range(self._ring.ngens()) if axes is None else axes
        return bool(self._poles(form, [self._ring.gen(i) for i in axes if shift[i]]))

    def orders(self, form: Form) -> Orders:
        """Return powers of polynomials by which the form is analytic at 0."""

        def step(part: Form, args: list[Orders]) -> Orders:
            self.primes.update(found := self._find(part, args))
            return found

        return form.fold(step, self._orders)

    def _find(self, form: Form, args: list[Orders]) -> Orders:
        if form.kind == FRACTION:
            above, below = map(_primes, form.data)
            return {**above, **{p: -m for p, m in below.items()}}
        if form.kind in (NUMBER, SUM, PRODUCT):
            primes = dict.fromkeys(p for orders in args for p in orders)
            columns = {p: [orders.get(p, 0) for orders in args] for p in primes}
            return {p: min(each) if form.kind == SUM else sum(each) for p, each in columns.items()}
        if form.kind == SYSTEM and any(self._poles(f, list(self.orders(f))) for f in form.args):
            raise Unproved("may have an argument with a pole at 0")
        if form.kind in (IMPLICIT, SYSTEM, COMPONENT):
            return {}
        (arg,) = form.args
        if form.kind == POWER and form.data.is_integer():
            if form.data < 0 and not self._factored(arg):
                raise Unproved("divides by an expression whose zero at 0 is not seen to cancel")
            return {p: m * int(form.data) for p, m in self.orders(arg).items()}
        if not form.function.singularity:
            if self._poles(arg, list(self.orders(arg))):
                raise self._failure(arg, "has an essential singularity at 0")
        elif not self._factored(arg) or any(self.orders(arg).values()):
            what = "a logarithmic singularity" if form.kind == LOG else "a branch point or a jump"
            self._on_line(form)  # raises if the line shows it
            raise Unproved(f"may have {what} at 0")
        return {}

    def _on_line(self, form: Form) -> Lead | None:
        """Return the first term on the line; where there is no series, the form has none."""
        return self._taylor.lead(self.line().form(form))

    def line(self) -> MonomialCurve:
        """Return a line that lies in none of the hypersurfaces; so no divisor vanishes on it."""
        d = self._ring.ngens()
        lines = (
            MonomialCurve([ZZ(k + i) ** 2 + k**i for i in range(d)], [1] * d) for k in count(31)
        )
        return next(line for line in lines if all(map(line.polynomial, self.primes)))

    def _is_unit(self, form: Form) -> bool:
        """Whether the analytic factor is not zero at 0, which shows on the line."""
        lead, line = self.lead(form), self.line()
        lowest = {p: min(line.polynomial(p).exponents())[0] for p in self.orders(form)}
        expected = sum(m * lowest[p] for p, m in self.orders(form).items())
        return lead is not None and lead.valuation == expected

    def _raise_orders(self, form: Form, primes: Iterable[Polynomial]) -> None:
        orders = self.orders(form)
        for prime in primes:
            if self._is_unit(form):
                return
            found = order_along(form, prime, partial(self._order, prime))
            if found is not None and found > orders.get(prime, 0):
                orders[prime] = found
                self.primes.add(prime)

    def _poles(self, form: Form, primes: list[Polynomial]) -> list[Polynomial]:
        """Those of the polynomials along which a pole is not seen to cancel."""
        orders = self.orders(form)
        self._raise_orders(form, [p for p in primes if orders[p] < 0])
        return [p for p in primes if orders[p] < 0]

    def _factored(self, form: Form) -> bool:
        """Try to take all the zeros and poles at 0 out of a form, as powers of polynomials."""
        self._raise_orders(form, dict.fromkeys([*self.orders(form), *self._ring.gens()]))
        if not self._is_unit(form):
            guesses = initial_factors(form, self._ring, self._degree)
            for above, below in (part.data for part in form.parts() if part.kind == FRACTION):
                start = below.constant_coefficient()
                guesses.append(above * start - below * above.constant_coefficient() or above)
            self._raise_orders(form, dict.fromkeys(p for f in guesses for p in _primes(f)))
        return self._is_unit(form)

    def _order(self, prime: Polynomial, divisor: Form) -> int:
        return self.orders(divisor).get(prime, 0)

    def _degree(self, divisor: Form) -> int:
        orders = self.orders(divisor).items()
        return sum(m * min(map(sum, p.exponents())) for p, m in orders)

    def _failure(self, form: Form, message: str) -> NoSeries:
        """A pole is there for certain if it multiplies a unit."""
        if self._factored(form):
            return NoSeries(message)
        return Unproved(message.replace("has", "may have"))
