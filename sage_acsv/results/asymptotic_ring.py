"""The expansion as an element of Sage's ``AsymptoticRing``."""

from __future__ import annotations

import warnings
from functools import cache

from sage.rings.asymptotic.asymptotic_ring import AsymptoticExpansion, AsymptoticRing
from sage.rings.asymptotic.growth_group import GenericGrowthElement
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.symbolic.constants import I
from sage.symbolic.ring import SR

from sage_acsv._types import Algebraic, Ring
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records.scale import Scale
from sage_acsv.records.theorem import Base, Theorem
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.results.closed_forms import normal_form
from sage_acsv.results.printing.recognition import as_turns
from sage_acsv.results.symbolic import base_form, constant, written


def _ring(bases: str, *, logs: bool = False) -> Ring:
    with warnings.catch_warnings():
        # Sage warns that symbolic bases must be positive, which ours are.
        warnings.filterwarnings("ignore", "When using the Exponential Growth Group")
        return AsymptoticRing(f"{bases}^n * n^QQ" + " * log(n)^ZZ" * logs, SR)


def _unit(number: Number, modulus: Number) -> Number:
    """Return ``number / modulus``, as a root of unity if it is known to be one."""
    turns = as_turns(number)
    return number / modulus if turns is None else Number.unity(turns)


def _phase(base: Base, growth: Base) -> Algebraic:
    """Return the base over its modulus."""
    if isinstance(base, Number):
        assert isinstance(growth, Number)
        unit = _unit(base, growth)
        normal = unit if unit.algebraic else normal_form(unit)
        if normal is None or not normal.algebraic:
            raise ValueError(
                "a base whose angle is transcendental has no place in an AsymptoticRing; use the "
                "tuples or the symbolic sum"
            )
        return to_qqbar(normal)
    phase = Number.of(1)
    for z, exponent in zip(base.point, base.exponents):
        if z.is_positive():
            continue
        if not exponent.rational:
            raise ValueError(
                "an irrational power of a point that is not positive has no place in an "
                "AsymptoticRing; use the tuples or the symbolic sum"
            )
        phase *= _unit(z, abs(z)).power(exponent.data)
    return to_qqbar(phase)


def asymptotic_expansion(theorem: Theorem) -> AsymptoticExpansion:
    """Return the terms and an O-term.

    The ring cannot say "exponentially smaller", so such an error is weakened to the next power.
    """
    growth, terms = theorem.growth, theorem.terms
    if growth is None or not terms:
        return _ring("QQbar").zero()
    units = {base: _phase(base, growth) for base in {term.base for term in terms}}
    error = theorem.remainder.scale or Scale.of(min(term.power for term in terms) - 1)
    scales = [error, *(term.shape.scale for term in terms)]
    if any(scale != Scale.of(scale.power, scale.logs) for scale in scales):
        raise ValueError("an AsymptoticRing holds only exponentials, powers and logarithms of n")
    has_logs = any(scale.logs for scale in scales)
    number = normal_form(growth) if isinstance(growth, Number) else None
    if number is not None and number.algebraic:
        ring, modulus = _ring("QQbar", logs=has_logs), AA(to_qqbar(number).real())
    else:
        ring, modulus = _ring("SR", logs=has_logs), base_form(growth)
        if isinstance(growth, Number) and modulus.has(I):  # Sage would not see that it is positive
            modulus = SR(CertifiedNumber(growth.known_real()))
    exponentials, monomials, *logarithms, phases = ring.growth_group.cartesian_factors()
    # Every term holds this one object, so that Sage need not prove moduli equal.
    exponential = exponentials(raw_element=modulus)

    def size(scale: Scale, phase: GenericGrowthElement) -> GenericGrowthElement:
        slow = (group(raw_element=ZZ(scale.logs)) for group in logarithms)
        return ring.growth_group((exponential, monomials(raw_element=scale.power), *slow, phase))

    phase = cache(lambda base: phases(raw_element=units[base]))
    exact, bound = ring.term_monoid("exact"), ring.term_monoid("O")
    summands = [
        exact(size(term.shape.scale, phase(term.base)), coefficient=place + 1)
        for place, term in enumerate(terms)
    ]
    result = ring([*summands, bound(size(error, phases.one()))])
    # The constants go in last. Sage would ask Maxima whether they are zero, which may not return.
    for summand in result.summands.elements():
        if summand.is_exact():
            term = terms[int(summand.coefficient) - 1]
            summand.coefficient = constant(term.constant) * written(term.shape.special)
    return result
