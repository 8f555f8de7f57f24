"""Denominators with negative exponents, as in ``1/(1 - t*(x + 1/x))``: which series is meant.

The series is supported in a pointed cone. A monomial change of variables puts that cone inside
the positive orthant, and the problem is then one of a power series.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd
from operator import sub

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Polynomial, Ring, UserInput
from sage_acsv.algebra.polynomials.cones import completion, constraints
from sage_acsv.algebra.polynomials.laurent import (
    Exponent,
    Laurent,
    dot,
    from_polynomial,
    lowest,
    to_polynomial,
    unit_vectors,
)
from sage_acsv.errors import PoleAtOriginError, UnsupportedInputError
from sage_acsv.reading.direction import NegativeEntryError, listed, read_direction
from sage_acsv.reading.fractions import lowest_terms, pole_at_origin
from sage_acsv.reading.function import read_problem, written_names
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.unexpanded_sums import UnexpandedSums
from sage_acsv.reading.variables import variable_name
from sage_acsv.reading.weighted import parse_weighted
from sage_acsv.records.problem import Problem, RationalProblem
from sage_acsv.sources import RationalFunction

Steps = set[Exponent]


def read_series(
    F: UserInput, r: UserInput = None, series_in: UserInput = None, size: str | None = None
) -> Problem:
    """Read as :func:`read_problem` does, and also a series with negative exponents.

    INPUT:

    - ``series_in`` -- the variable in whose powers ``F`` is expanded; by default a function
      that has no power series is expanded around the constants of its denominators as written
    - ``size`` -- the name of a variable whose exponent the change of variables should keep

    EXAMPLES::

        sage: from sage_acsv.reading.negative_exponents import read_series
        sage: t, x = var("t, x")
        sage: problem = read_series(1/(1 - t*(x + 1/x)), {t: 3, x: -1})
        sage: problem.basis, problem.direction
        (((1, -1), (0, 1)), (3, 2))
    """
    r, chosen = listed(r), None if series_in is None else variable_name(series_in, "series_in")
    if chosen is not None and (names := written_names(F)) and chosen not in names:
        raise ValueError(f"series_in={chosen} is none of the variables ({', '.join(names)})")
    try:
        return read_problem(F, r)
    except (PoleAtOriginError, NegativeEntryError) as error:
        if not (names := written_names(F)):
            raise
        refusal = error
    try:
        formula, product, ring = parse_weighted(F, names)
    except UnsupportedInputError:
        raise refusal from None
    source = lowest_terms(formula, product, ring)
    problem = Problem(names, source, read_direction(r, names, signed=True))
    steps = _steps_in(problem, names.index(chosen)) if chosen else _written_steps(formula, ring)
    if steps is not None and all(min(step) >= 0 for step in steps):
        raise refusal  # a true power series, with a negative entry of r
    first = names.index(size) if size in names else None
    if steps is None or (forms := _forms(steps, problem.direction, first)) is None:
        raise _unreadable(problem, chosen) or refusal
    return _changed(problem, forms)


def _offsets(polynomial: Polynomial, origin: Exponent) -> Steps | None:
    """The other exponents, seen from one that must occur."""
    steps = {tuple(map(sub, e, origin)) for e in from_polynomial(polynomial)}
    others = set(filter(any, steps))
    return None if others == steps else others


def _union(sets: Iterable[Steps | None]) -> Steps | None:
    parts = list(sets)
    return None if None in parts else {step for part in parts for step in part or ()}


def _written_steps(formula: UnexpandedSums, ring: Ring) -> Steps | None:
    """The exponents beside the constants of the divisors; None if one has no constant.

    A monomial times a power series with a constant term counts as having one.
    """
    sums = formula.expand_sums(ring)
    return _union(
        _offsets(sums[k], origin) or _offsets(sums[k], lowest(from_polynomial(sums[k])))
        for k, origin in formula.written_divisors()
    )


def _steps_in(problem: RationalProblem, axis: int) -> Steps | None:
    """The exponents of the series in one variable; None if its first coefficient has no series."""
    return _union(
        _offsets(factor, lowest({e: 1 for e in from_polynomial(factor) if not e[axis]}))
        for factor, _ in problem.source.factors
    )


def _unreadable(problem: RationalProblem, chosen: str | None) -> PoleAtOriginError | None:
    factor = next((f for f, _ in problem.source.factors if not f.constant_coefficient()), None)
    if factor is None:
        return None
    text = pole_at_origin(problem, factor)
    usable = [x for i, x in enumerate(problem.names) if _steps_in(problem, i) is not None]
    hint = " or ".join(f"series_in={x}" for x in usable if x != chosen)
    advice = f"To expand it in one variable, pass {hint}" if hint else None
    if chosen is not None:
        text += f"; nor has it a series in {chosen}, as a factor is no monomial times a power "
        text += f"series with a constant term at {chosen} = 0"
    return PoleAtOriginError(text, advice=advice)


def _forms(
    steps: Steps, direction: Sequence[Algebraic], first: int | None
) -> list[Exponent] | None:
    """Return a basis of forms that are not negative on the steps; None if there is none.

    One form grades the steps, and the others get multiples of it. Where the direction has a
    positive grade they are not negative on it either; elsewhere it is outside the cone.
    """
    axes = range(len(direction))
    units = unit_vectors(len(direction))
    for axis in sorted(axes, key=lambda i: (i != first, not bool(direction[i] > 0))):
        flat = [step for step in steps if not step[axis]]
        signs = [-1 if any(step[i] < 0 for step in flat) else 1 for i in axes]
        if all(step[axis] >= 0 for step in steps) and all(
            step[i] * signs[i] >= 0 for step in flat for i in axes
        ):
            forms = [tuple(sign * e for e in unit) for sign, unit in zip(signs, units)]
            break
    else:
        facets = [form for form, is_zero in constraints(steps, len(axes)) if not is_zero]
        grading = tuple(map(sum, zip(*facets)))
        if not all(dot(grading, step) > 0 for step in steps):
            return None
        grading = tuple(e // gcd(*grading) for e in grading)
        axis, forms = 0, [grading, *completion(grading)]
    grading = forms[axis]
    vectors = [v for v in (*steps, direction) if dot(grading, v) > 0]
    for i, form in enumerate(forms):
        needs = (AA(-dot(form, v)) / dot(grading, v) for v in vectors)
        times = max([0, *(int(need.ceil()) for need in needs)])
        forms[i] = tuple(a + times * b for a, b in zip(form, grading))
    return forms


def _changed(problem: RationalProblem, forms: list[Exponent]) -> Problem:
    """Write the function in the variables whose exponents are the values of the forms."""
    ring = problem.source.ring

    def image(vector: Sequence[Algebraic]) -> Exponent:
        return tuple(dot(form, vector) for form in forms)

    def split(polynomial: Polynomial) -> tuple[Exponent, Polynomial]:
        terms: Laurent = {image(e): c for e, c in from_polynomial(polynomial).items()}
        least = lowest(terms)
        check_limit("degree", max(map(sum, terms)) - sum(least))
        return least, to_polynomial(terms, ring)

    least, numerator = split(problem.source.numerator)
    shift, factors = [a + b for a, b in zip(least, image(problem.source.shift))], []
    for factor, power in problem.source.factors:
        # It divides a monomial times a polynomial with a constant term, and so is one too.
        least, moved = split(factor)
        constant = moved.constant_coefficient()
        shift = [a - power * b for a, b in zip(shift, least)]
        numerator *= constant**-power
        factors.append((moved * ~constant, power))
    numerator *= ring.monomial(*(max(e, 0) for e in shift))
    basis = (~matrix(ZZ, forms)).columns()
    return Problem(
        problem.names,
        RationalFunction(numerator, tuple(min(int(e), 0) for e in shift), tuple(factors)),
        tuple(QQ(r) if r in QQ else r for r in image(problem.direction)),
        basis=tuple(tuple(map(int, row)) for row in basis),
    )
