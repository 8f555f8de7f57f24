"""The sum of the terms in the symbolic ring, as it is printed: with radicals, and with cosines."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache

from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.symbolic.constants import I, pi
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_acsv.algebra.numbers.analytic import imaginary_part, real_part
from sage_acsv.algebra.numbers.balls import surely_less, surely_nonzero
from sage_acsv.algebra.numbers.effort import allowance
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import SUM
from sage_acsv.algebra.numbers.identify import degree_bound, size_bound
from sage_acsv.algebra.numbers.normal import IMAGINARY
from sage_acsv.records.theorem import AsymptoticTerm, PowerProduct, Theorem
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.results.closed_forms import QUICK_DEGREE, in_radicals, short_form
from sage_acsv.results.held import Held, held_number
from sage_acsv.results.periodic import Cycle, Parts, by_class, cycles_in
from sage_acsv.results.printing.conjugates import COMPLEX, REAL, Pairing, wave_sign
from sage_acsv.results.printing.recognition import angle_measure, as_turns, derived
from sage_acsv.results.symbolic import base_form, constant, index_variable, plain, written

# The most cosines that stand for the residue classes of a periodic term.
_MOST_COSINES = 2000
_MODEST = 1 << 20
_QUICK_BITS = 20_000


def _has_closed_form(number: Number) -> bool:
    """Whether a number is a symbolic constant that is not known to be algebraic."""
    return not number.algebraic and isinstance(plain(number), Expression)


def _is_short_angle(number: Number) -> bool:
    """Whether the argument of a non-zero number is printed exactly."""
    if as_turns(number) is not None:
        return True
    is_off_axis = surely_nonzero(number.enclosure(64).imag())
    return is_off_axis and short_form(angle_measure(number)) is not None


def _is_in_small_field(theorem: Theorem) -> bool:
    """Whether Sage does exact algebra promptly with the numbers of the terms.

    It needs that at a given ``n``, to tell whether their sum is zero, real or an integer.
    """
    numbers = [term.constant for term in theorem.terms]
    for base in {term.base for term in theorem.terms}:
        numbers += [base] if isinstance(base, Number) else base.point
    every = Number(SUM, tuple(numbers))
    return degree_bound(every) <= QUICK_DEGREE and size_bound(every) <= _QUICK_BITS


class _SymbolicWriter:
    """Writes the terms of one theorem, and notes whether any needed more than short forms."""

    def __init__(self, theorem: Theorem, stride: int) -> None:
        self._theorem, self._stride, self._n = theorem, stride, index_variable()
        self._pairing = Pairing(theorem.terms, stride)
        self._is_single = len({term.base for term in theorem.terms}) == 1
        self._holds = not _is_in_small_field(theorem)
        self._written: dict[Number, Expression] = {}
        self._given = {theorem.growth, *(term.constant for term in theorem.terms)}
        others = (x for x in self._given if isinstance(x, Number) and not x.algebraic)
        self._has_intervals = any(isinstance(plain(x), CertifiedNumber) for x in others)
        self.is_short = True

    def real(self, number: Number, *, is_free: bool = False) -> Expression:
        """Write a non-zero real number; one in ``QQbar`` is held, unless it is left free."""
        if number not in self._written:
            known = number.known_real()
            # Beside an interval, a long closed form for an amplitude or an angle is of no use.
            is_rough = self._has_intervals and not (number in self._given or known.algebraic)
            if is_rough and short_form(known) is None:
                form = SR(CertifiedNumber(known))
            else:
                form = constant(known, radicals=True)
            ring = parent(form.pyobject()) if form.is_numeric() else SR
            if ring in (AA, QQbar) and self._holds and not is_free:
                form = held_number(known, lambda size: constant(size).pyobject())
            self._written[number] = form
            self.is_short &= ring in (ZZ, QQ) or short_form(known) is not None
        return self._written[number]

    def angle(self, number: Number) -> Expression:
        """Write the argument of a non-zero number, modulo a full turn."""
        if (turns := as_turns(number)) is not None:
            return 2 * turns * SR(pi)
        ball = number.enclosure(64)
        if _is_short_angle(number):
            measure, sign = self.real(angle_measure(number)), imaginary_part(number).sign()
            return measure.arccos() * sign if number.algebraic else measure
        self.is_short = False
        if not (surely_nonzero(ball.real()) and surely_nonzero(ball.imag())):
            # It may lie on an axis, which was too dear to prove; turned, it does not.
            return self._by_slope(number * (IMAGINARY + 2)) - SR(QQ((1, 2))).arctan()
        return self._by_slope(number)

    def _by_slope(self, number: Number) -> Expression:
        x, y = real_part(number), imaginary_part(number)
        return self.real(y / x).arctan() + (SR(pi) * y.sign() if x.sign() < 0 else 0)

    def _modulus(self, base: Number) -> Expression:
        growth = self._theorem.growth
        return self.real(growth if isinstance(growth, Number) else abs(base))

    def _either(self, number: Number) -> Expression:
        """Write a number whose powers are principal, which a polar form would not show."""
        return self.real(number) if number.real and number else constant(number, radicals=True)

    def _complex(self, number: Number) -> Expression:
        """Write a number by its two parts if they are exact, and else in polar form."""
        if _has_closed_form(number):
            self.is_short = False
            return plain(number)
        if number.algebraic and (form := in_radicals(number)) is not None:
            return form
        return self.real(derived(abs, number)) * (I * self.angle(number)).exp()

    def _wave(self, base: Number, factor: Number) -> Expression:
        """Write a term plus its conjugate."""
        n, amplitude, sign = self._n, derived(abs, factor) * 2, wave_sign(factor)
        # Intervals for the amplitude and the angles would lose a closed form.
        if (_has_closed_form(factor) or _has_closed_form(base)) and not (
            short_form(amplitude) is not None and all(map(_is_short_angle, (base, factor)))
        ):
            pair = ((base, factor), (base.conjugate(), factor.conjugate()))
            return SR.sum(self._complex(c) * self._complex(a) ** n for a, c in pair)
        argument = self.angle(base) * n + self.angle(factor * sign)
        return sign * self.real(amplitude) * self._modulus(base) ** n * argument.cos()

    def _term(self, term: AsymptoticTerm) -> Expression:
        """Write a term without its slow factors, or 0 if its conjugate speaks for both."""
        base, n = term.base, self._n
        if isinstance(base, PowerProduct):
            return self._either(term.constant) * base_form(base, self._either) ** n
        role = self._pairing.role(term)
        if role == COMPLEX:
            return self._complex(term.constant) * self._complex(base) ** n
        if role == REAL:
            size = self._modulus(base)
            # Beside one held base, a modest constant meets no other number, and is printed first.
            is_modest = term.power <= 1 and surely_less(abs(term.constant.ball()), _MODEST)
            is_free = self._is_single and is_modest and isinstance(size.operator(), Held)
            factor = self.real(term.constant, is_free=is_free)
            return factor * (size * base.known_real().sign()) ** n
        return self._wave(base, term.constant) if role else 0

    def _classes(self, cycle: Cycle) -> Iterator[Expression]:
        """Write each class times its indicator, less the cosines that cancel among the classes."""
        classes = [(residue, term) for residue, term in enumerate(cycle) if term is not None]
        shape, growth = classes[0][1].shape, classes[0][1].base
        assert isinstance(growth, Number)
        bases = (term.base for term in self._theorem.terms if term.shape == shape)
        turns = (as_turns(base) for base in bases if isinstance(base, Number))
        frequencies = Counter(2 * abs(t) * SR(pi) for t in turns if t is not None)
        size = self._modulus(growth) ** self._n * written(shape) / len(cycle)
        for residue, term in classes:
            shifted = self._n - self._stride * residue
            cosines = (count * (t * shifted).cos() for t, count in frequencies.items())
            yield self.real(term.constant) * size * SR.sum(cosines)

    def summands(self, parts: Parts) -> Iterator[Expression]:
        """Write each term, and each residue class of a cycle."""
        for part in parts:
            if isinstance(part, AsymptoticTerm):
                yield self._term(part) * written(part.shape)
            else:
                yield from self._classes(part)


def _are_short(parts: Parts) -> bool:
    """Whether there are residue classes, with short forms, that not too many cosines select."""
    classes = [(t, len(cycle)) for cycle in cycles_in(parts) for t in cycle if t is not None]
    if not 0 < sum(period for _, period in classes) <= 2 * _MOST_COSINES:
        return False
    return all(short_form(each) is not None for each in {term.constant for term, _ in classes})


@allowance()
def symbolic_sum(theorem: Theorem, stride: int = 1, *, radicals: bool = True) -> Expression:
    """Return the sum of the terms, for the ``n`` that ``stride`` divides.

    Without ``radicals`` it is a sum of powers with numbers in ``QQbar``, as in the paper, wherever
    Sage can evaluate that promptly.

    EXAMPLES::

        sage: from sage_acsv import analyze
        sage: from sage_acsv.results.waves import symbolic_sum
        sage: theorem = analyze(1/(1 + 2*var("x")^2))._theorem
        sage: symbolic_sum(theorem)
        2^(1/2*n)*cos(1/2*pi*n)
        sage: symbolic_sum(theorem, radicals=False)(n=6)
        -8...
    """
    if not radicals and _is_in_small_field(theorem):
        # One object for each base needs no comparison.
        power, terms = cache(lambda base: base_form(base) ** index_variable()), theorem.terms
        return SR.sum(constant(t.constant) * power(t.base) * written(t.shape) for t in terms)
    writer = _SymbolicWriter(theorem, stride)
    waves, summands = writer.summands(theorem.terms), []
    for summand in waves:
        summands.append(summand)
        if not writer.is_short:
            # The values on residue classes may have radicals where the amplitudes have none.
            parts = by_class(theorem, stride)
            return SR.sum(writer.summands(parts) if _are_short(parts) else [*summands, *waves])
    return SR.sum(summands)
