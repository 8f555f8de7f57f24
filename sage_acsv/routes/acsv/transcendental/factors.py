"""A closed form as a product of powers, with its denominators cleared and common zeros removed.

EXAMPLES::

    sage: from sage_acsv.routes.acsv.transcendental.factors import Factoring
    sage: from sage_acsv.examples import form_of
    sage: form = form_of(SR("(exp(x*y) - 1)/x"))
    sage: powers = Factoring(form.parts()[0].data[0].parent()).of(form)
    sage: [(f.kind, m) for f, m in powers.items()]  # the pole at x = 0 has cancelled
    [('quotient', 1)]
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress

from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Rational, Ring
from sage_acsv.algebra.functions.form import FRACTION, NUMBER, POWER, PRODUCT, QUOTIENT, SUM, Form
from sage_acsv.algebra.functions.identities import generic_point, vanishes
from sage_acsv.algebra.functions.jets import Jets, Singular, value_at
from sage_acsv.algebra.numbers.balls import surely_nonzero
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.factoring import irreducible_factors, split_monomial
from sage_acsv.algebra.polynomials.laurent import tally

Powers = dict[Form, Rational]

_HIGHEST_ORDER = 16


def guards(form: Form) -> Iterator[tuple[Form, bool]]:
    """Yield each part that must not vanish, the inner ones first, and whether it has a cut."""
    return ((f, cut) for f, cut in form.singular_arguments() if cut or not f.is_never_zero)


def is_entire(form: Form) -> bool:
    """Whether a form is built with no divisor, logarithm or root."""
    return next(guards(form), None) is None


def product_of(powers: Powers) -> Form:
    """Multiply the powers again."""
    args = tuple(f if m == 1 else Form(POWER, (f,), m) for f, m in powers.items())
    if len(args) > 1:
        return Form(PRODUCT, args)
    return args[0] if args else Form(NUMBER, data=Number.of(1))


def _merged(*pairs: tuple[Powers, Rational]) -> Powers:
    """A product of integer powers of products; principal powers of one base add up."""
    return tally((f, QQ(m * times)) for powers, times in pairs for f, m in powers.items())


def _as_graph(polynomial: Polynomial) -> tuple[int, Polynomial, Rational] | None:
    """Write a polynomial as ``slope * (z_axis - root)``, with a root in the other variables."""
    for axis, z in enumerate(polynomial.parent().gens()):
        if polynomial.degree(z) == 1 and (slope := polynomial.derivative(z)).is_constant():
            return axis, z - polynomial * ~slope.lc(), slope.lc()
    return None


class Factoring:
    """Rewrites forms whose leaves lie in ``ring``; the new leaves are polynomials.

    ``suspects`` are monic polynomials along which a dividend and a divisor may both vanish.
    """

    def __init__(self, ring: Ring, suspects: Iterable[Polynomial] = ()) -> None:
        self.ring, self._known = ring, dict[Form, Powers]()
        self._suspects = [*ring.gens(), *sorted(suspects)]

    def of(self, form: Form) -> Powers:
        """Return bases and exponents whose product is the form."""
        powers = form.fold(self._split, self._known)
        polynomials = [*self._suspects, *(f.data[0] for f in powers if f.kind == FRACTION)]
        for plane in map(Form.polynomial, dict.fromkeys(polynomials)):
            if (graph := _as_graph(plane.data[0])) is None:
                continue
            axis, root, slope = graph
            # Zeros of divisors first; those of the other factors only matter against a pole.
            for f, m in sorted(powers.items(), key=lambda pair: pair[1]):
                if f.kind in (FRACTION, NUMBER) or f.is_never_zero or not m.is_integer():
                    continue
                if (m < 0 or powers.get(plane, 0) < 0) and (k := self._order(f, axis, root)):
                    scale = Form.polynomial(self.ring(slope**-k))
                    pieces = {
                        Form(QUOTIENT, (f,), (axis, Form.polynomial(root), k)): 1,
                        plane: k,
                        f: -1,
                    }
                    powers = _merged(
                        (powers, 1), (pieces, m), ({} if slope == 1 else {scale: 1}, m)
                    )
        return powers

    def _order(self, form: Form, axis: int, root: Polynomial) -> int:
        """An order to which a form is proved to vanish where a variable equals a polynomial."""
        # Unless that is 0 the polydisk may miss these points, so the identity must hold everywhere.
        if axis not in form.axes or (root and not is_entire(form)):
            return 0
        point = list(generic_point(self.ring.ngens()))
        point[axis] = value_at(Form.polynomial(root), point)
        order = 0
        with suppress(Singular):
            Jets.around([z.ball(512) for z in point], 1).of(form)  # it is analytic there
            while order < _HIGHEST_ORDER:
                jets = Jets.around(point, order + 1, additive=True)
                part = jets.of(form)[order]
                if not vanishes(part.get(order * jets.ring.key(axis), Number.of(0))):
                    break
                order += 1
        return order

    def _polynomial(self, f: Polynomial) -> Powers:
        if f.is_constant():
            return {} if f == 1 else {Form.polynomial(f): QQ.one()}
        exponents, rest = split_monomial(f)
        powers = {Form.polynomial(z): QQ(m) for z, m in zip(self.ring.gens(), exponents) if m}
        for g, m in [] if rest.is_constant() else irreducible_factors(rest):
            g *= ~(g.constant_coefficient() or g.lc())
            powers[Form.polynomial(g)], rest = QQ(m), rest // g**m
        return {**powers, **self._polynomial(rest)}

    def _split(self, form: Form, args: list[Powers]) -> Powers:
        if form.kind == FRACTION:
            return _merged(*zip(map(self._polynomial, form.data), (1, -1)))
        if form.kind == PRODUCT:
            return _merged(*((arg, 1) for arg in args))
        if form.kind == POWER and form.data.is_integer():
            return _merged((args[0], form.data))
        terms = [self.of(arg) for arg in form.args]
        if form.kind == SUM:
            least = {f: min(term.get(f, 0) for term in terms) for term in terms for f in term}
            common = {f: m for f, m in least.items() if not f.is_never_zero}
            rests = tuple(product_of(_merged((term, 1), (common, -1))) for term in terms)
            return _merged((common, 1), ({Form(SUM, rests): 1}, 1))
        if form.kind != POWER:
            return {Form(form.kind, tuple(map(product_of, terms)), form.data): QQ.one()}
        return self._root(terms[0], form.data)

    def _root(self, radicand: Powers, exponent: Rational) -> Powers:
        """Split off the divisors in all variables, since only a zero of a base is looked for.

        Near 0, a principal power of a product of positive factors is the product of theirs.
        """
        count, minus = self.ring.ngens(), Form.polynomial(-self.ring.one())
        rest, divisors = radicand, dict[Form, Rational]()
        for f, m in radicand.items():
            if m < 0 and not f.is_never_zero and len(f.axes) == count and (sign := self._sign(f)):
                rest = _merged((rest, 1), ({f: 1} if sign > 0 else {f: 1, minus: -1}, -m))
                divisors[f if sign > 0 else Form(PRODUCT, (minus, f))] = m
        return _merged(({product_of(rest): 1}, exponent), (divisors, exponent))

    def _sign(self, form: Form) -> int:
        """The sign at 0, or 0 if it is not seen to be a real number other than zero."""
        origin = [Number.of(0)] * self.ring.ngens()
        with suppress(Singular):
            if surely_nonzero(value_at(form, [z.ball() for z in origin])):
                value = value_at(form, origin)
                return value.sign() if value.real else 0
        return 0
