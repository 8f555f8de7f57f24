"""Ideals over ``QQ``, through libSingular; whatever may take long runs in a child process."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from math import prod
from typing import Any

from cysignals.signals import SignalError
from sage.libs.singular.function import lib, singular_function
from sage.libs.singular.option import opt_ctx
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_acsv._types import Polynomial, Ring, T
from sage_acsv.algebra.polynomials.laurent import shifted
from sage_acsv.algebra.solving.representation import System
from sage_acsv.errors import SizeLimitError
from sage_acsv.runtime import isolated, stage, tick

SingularObject = Any  # a command of Singular, or an ideal, module or integer that it handles
Monomial = tuple[int, ...]

# Up to this effort Singular takes about as long as a fork, and runs in process.
SMALL_EFFORT = 3000
# From four variables on, Singular keeps an exponent in 16 bits; older versions use only 15.
LARGEST_EXPONENT = 2**15 - 1


def effort(polynomials: System) -> int:
    """Estimate the work of a Groebner basis: solutions, times terms, times machine words."""
    ranked = sorted((f for f in polynomials if f.degree() > 0), key=lambda f: -f.degree())
    if not ranked:
        return 0
    coefficients = [c for f in ranked for c in f.coefficients()]
    if ranked[0].base_ring() is not QQ:
        coefficients = [part for c in coefficients for part in c.list()]
    size = len(coefficients) * (1 + max(c.height().nbits() for c in coefficients) // 64)
    variables = ranked[0].parent().ngens()
    solutions = prod(int(f.degree()) for f in ranked[:variables])
    if solutions * size > SMALL_EFFORT and variables <= 8:
        # Bezout's bound for the degrees in each variable is far lower for sparse systems.
        sparse = matrix(ZZ, [list(f.degrees()) for f in ranked[:variables]]).permanent()
        solutions = min(solutions, sparse or solutions)
    return int(solutions * size)


def _exponent_error() -> SizeLimitError:
    return SizeLimitError(
        "a polynomial system has too high a degree: the limit on the exponents in Singular is "
        f"{LARGEST_EXPONENT}"
    )


def _within_limit(polynomials: System) -> list[Polynomial]:
    """Exponents wrap around in silence in a normal form, which in degrevlex raises no degree."""
    if any(f.degree() > LARGEST_EXPONENT for f in polynomials):
        raise _exponent_error()
    return list(polynomials)


def guarded(polynomials: System, function: Callable[..., T], *args: object) -> T:
    """Return ``function(*args)``, isolated unless the polynomials are a small system."""

    def work() -> T:
        _within_limit(polynomials)
        try:
            return function(*args)
        except (OverflowError, RuntimeError) as error:
            if re.search("exponent (bound|overflow)|OVERFLOW", str(error)):
                raise _exponent_error() from None
            raise
        except SignalError:
            # Some commands crash on an overflow, where a plain basis reports it.
            if prod(max(int(f.degree()), 1) for f in polynomials) > LARGEST_EXPONENT:
                raise _exponent_error() from None
            raise

    with stage("Singular"):
        return work() if effort(polynomials) <= SMALL_EFFORT else isolated(work)


@cache
def _function(name: str, library: str | None) -> SingularObject:
    if library:
        lib(library)
    return singular_function(name)


def _call(
    name: str, *args: object, library: str | None = None, **keywords: object
) -> SingularObject:
    """Call Singular with the options that we rely on, whatever the user has set."""
    with opt_ctx(red_sb=True, red_tail=True, deg_bound=0, mult_bound=0, prot=False):
        return _function(name, library)(*args, **keywords)


@cache
def polynomial_ring(variables: int, order: str = "degrevlex") -> Ring:
    """Return the ring over ``QQ`` with the generators z0, z1, ..."""
    return PolynomialRing(QQ, variables, [f"z{i}" for i in range(variables)], order=order)


def moved(polynomial: Polynomial, ring: Ring) -> Polynomial:
    """Map the generators, by position, to the first ones of another ring."""
    if polynomial.parent() is ring:
        return polynomial
    padding = (0,) * (ring.ngens() - polynomial.parent().ngens())
    return ring({(*e, *padding): c for e, c in polynomial.dict().items()})


def _ideal(polynomials: System) -> SingularObject:
    return polynomials[0].parent().ideal(list(polynomials))


def groebner_basis(equations: System) -> list[Polynomial]:
    """Return the reduced basis in the order of the ring. The caller guards this call."""
    return _within_limit([g / g.lc() for g in _call("std", _ideal(equations)) if g])


def _on_basis(name: str, basis: System) -> SingularObject:
    leading = _ideal([g.lm() for g in basis])
    return _call(name, leading, attributes={leading: {"isSB": 1}})


def staircase(basis: System) -> list[Monomial] | None:
    """Return the monomials that a Groebner basis leaves, by degree; None for infinitely many."""
    leading = {tuple(map(int, g.lm().degrees())) for g in basis}
    axes = range(basis[0].parent().ngens() if basis else 0)
    if not basis or not all(any(m[i] == sum(m) for m in leading) for i in axes):
        return None
    found: list[Monomial] = []
    layer = {(0,) * len(axes)} - leading
    while layer:
        tick()
        found += sorted(layer)
        # A monomial is left if it is not a leading one, and all its divisors are left.
        above = {shifted(m, i) for m in layer for i in axes} - leading
        layer = {m for m in above if all(shifted(m, i, -1) in layer for i in axes if m[i])}
    return found


def is_plainly_empty(equations: System) -> bool:
    """Whether a system is small and has no solution; False is no proof."""
    if effort(equations) > SMALL_EFFORT or not any(equations):
        return False
    return guarded(equations, lambda: groebner_basis(equations)[0].is_constant())


def prime_components(equations: System) -> list[list[Polynomial]]:
    """Return Groebner bases of the minimal associated primes, none for the empty set."""
    if not any(equations):
        return [[]]

    def work() -> list[list[Polynomial]]:
        basis = groebner_basis(equations)
        if basis[0].is_constant():
            return []
        # The decomposition eliminates, which gives degrees up to that of the ideal.
        if not 0 < _on_basis("mult", basis) <= LARGEST_EXPONENT:
            raise _exponent_error()
        primes = _call("minAssGTZ", _ideal(basis), library="primdec.lib")
        # Singular's order depends on its random choices.
        return sorted(sorted(groebner_basis(list(prime))) for prime in primes)

    return guarded(equations, work)


def dimension(equations: System) -> int:
    """Return the dimension of the set of solutions, which is -1 if it is empty."""
    if not any(equations):
        return int(equations[0].parent().ngens())
    return guarded(equations, lambda: int(_on_basis("dim", groebner_basis(equations))))


def eliminate(equations: System, variables: System) -> list[Polynomial]:
    """Return generators of the part of the ideal that is free of the variables.

    EXAMPLES::

        sage: from sage_acsv.algebra.solving.singular import eliminate
        sage: R.<t, x, y> = QQ[]
        sage: eliminate([x - t^2, y - t^3], [t])
        [x^3 - y^2]
    """
    if not variables or not any(equations):
        return [f for f in equations if f]

    ring = equations[0].parent()
    gone = sorted({ring.gens().index(z) for z in variables})
    order = gone + [i for i in range(ring.ngens()) if i not in gone]
    back = [order.index(i) for i in range(ring.ngens())]
    blocks = [f"degrevlex({n})" for n in (len(gone), len(order) - len(gone)) if n]

    def permuted(f: Polynomial, places: list[int], target: Ring) -> Polynomial:
        return target({tuple(e[i] for i in places): c for e, c in f.dict().items()})

    def work() -> list[Polynomial]:
        # Singular's own command crashes when an exponent overflows.
        ordered = polynomial_ring(len(order), ",".join(blocks) if blocks[1:] else "degrevlex")
        basis = groebner_basis([permuted(f, order, ordered) for f in equations])
        found = [permuted(g, back, ring) for g in basis if not any(g.degrees()[: len(gone)])]
        # In this order an exponent may have wrapped around, which leads out of the ideal.
        plain = polynomial_ring(len(order))
        graded = groebner_basis([moved(f, plain) for f in equations]) if found else []
        if any(moved(g, plain).reduce(graded) for g in found):
            raise _exponent_error()
        return found

    return guarded(equations, work)


def resultant(first: Polynomial, second: Polynomial, variable: Polynomial) -> Polynomial:
    """Return the resultant of two polynomials, of which neither is zero."""
    if not first.degree(variable) or not second.degree(variable):
        return first ** second.degree(variable) * second ** first.degree(variable)
    return guarded([first, second], first.resultant, second, variable)


def lies_in(polynomial: Polynomial, generators: System) -> bool:
    """Return whether the polynomial lies in the ideal of the generators."""
    if not polynomial or not any(generators):
        return not polynomial
    return guarded(
        [polynomial, *generators], lambda: not polynomial.reduce(groebner_basis(generators))
    )


def lift(polynomial: Polynomial, generators: System) -> list[Polynomial] | None:
    """Return cofactors that combine the generators to the polynomial, or ``None``."""
    zero = polynomial.parent().zero()
    if not polynomial or not any(generators):
        return None if polynomial else [zero] * len(generators)

    def work() -> list[Polynomial] | None:
        if polynomial.reduce(groebner_basis(generators)):
            return None
        found = iter(_call("lift", _ideal([g for g in generators if g]), _ideal([polynomial])))
        return [next(found)[0] if g else zero for g in generators]

    cofactors = guarded([polynomial, *generators], work)
    if cofactors is not None and sum(c * g for c, g in zip(cofactors, generators)) != polynomial:
        raise ArithmeticError("Singular returned cofactors that do not give the polynomial")
    return cofactors


def syzygies(polynomials: System) -> list[list[Polynomial]]:
    """Return generators of the module of the ``a`` with ``sum(a[i] * polynomials[i]) = 0``."""

    def work() -> list[list[Polynomial]]:
        ring, count = polynomials[0].parent(), len(polynomials)
        places = [i for i, f in enumerate(polynomials) if f]
        found = [{i: ring.one()} for i, f in enumerate(polynomials) if not f]
        if len(places) > 1:
            # An overflow is fatal to syz, but is reported by the basis that it is built on.
            groebner_basis(polynomials)
            module = _call("syz", _ideal([polynomials[i] for i in places]))
            found += [dict(zip(places, vector)) for vector in module if vector]
        return [[entries.get(i, ring.zero()) for i in range(count)] for entries in found]

    return guarded(polynomials, work) if polynomials else []
