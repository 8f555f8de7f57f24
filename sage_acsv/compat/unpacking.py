"""Reading terms back from a symbolic sum or an element of an ``AsymptoticRing``."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from itertools import chain, product

from sage.functions.log import exp
from sage.functions.other import conjugate
from sage.functions.trig import arccos, arctan, cos, sin
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.symbolic.constants import I, pi
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_acsv._types import Expression, Rational, Scalar, UserInput
from sage_acsv.results.symbolic import index_variable

# The coefficient, the power of pi, the base and the exponent of n.
Parts = tuple[Scalar, Expression, Scalar, Rational]


def _products(expression: Expression) -> list[list[Expression]]:
    """Multiply out the sums in ``n``, and list the factors of each summand.

    Sage's own ``expand`` can lose the sign of a base such as ``-a/b^c``.
    """
    if expression.operator() is add_vararg and expression.variables():
        return [factors for each in expression.operands() for factors in _products(each)]
    if expression.operator() is mul_vararg:
        choices = product(*map(_products, expression.operands()))
        return [list(chain(*choice)) for choice in choices]
    n, is_wave = index_variable(), expression.operator() in (cos, sin) and expression.variables()
    if is_wave or (expression.operator() == exp and expression.has(I)):
        angle = expression.operands()[0] if is_wave else (expression.operands()[0] * -I).expand()
        start, step = _rotation(angle.subs({n: 0})), _rotation(angle.diff(n))
        if not is_wave:
            return [[start, step**n]]
        start *= (1 if expression.operator() == cos else -I) / SR(2)
        return [[start, step**n], [start.conjugate(), step.conjugate() ** n]]
    return [] if expression.is_trivial_zero() else [[expression]]


def _rotation(angle: Expression) -> Expression:
    """Return ``exp(I*angle)``, over ``QQbar`` if the angle is that of an algebraic number."""
    operation, operands = angle.operator(), angle.operands()
    if operation is add_vararg:
        return SR.prod(map(_rotation, operands))
    if operation is mul_vararg and operands[-1].is_integer():
        return _rotation(angle / operands[-1]) ** operands[-1]
    if operation in (arccos, arctan) and (number := _number(operands[0])).parent() is QQbar:
        x = number.real()
        if operation == arccos:
            return SR(x + QQbar.gen() * (1 - x**2).sqrt())
        return SR((1 + QQbar.gen() * x) / AA(1 + x**2).sqrt())
    return SR(_number(exp(I * angle)))


def _number(expression: Expression) -> Scalar:
    """Return a constant in ``QQbar``, or as it is if it is an irrational power."""
    try:
        return QQbar(expression.pyobject() if expression.is_numeric() else expression)
    except (TypeError, ValueError, NotImplementedError):
        return expression


def _base(factor: Expression) -> Expression:
    """Return ``a`` for a factor ``a^n``, which may be written ``b^(k*n)`` or conjugated."""
    n = index_variable()
    if factor.operator() is conjugate:
        return _base(factor.operands()[0]).conjugate()
    if factor.operator() is operator.pow:
        base, exponent = factor.operands()
        if exponent.is_integer() and not exponent.variables():
            return _base(base) ** exponent
        if not base.variables() and not (exponent / n).variables():
            return base ** (exponent / n)
    raise ValueError(
        f"the factor {factor} does not belong in a term of an expansion in n, which is "
        "c*a^n*n^b; for other factors, such as log(n) or n!, read the tuples of diagonal_asy"
    )


def _parts(factors: list[Expression]) -> Parts:
    coefficient, pi_factor, base, power = SR.one(), SR.one(), SR.one(), QQ.zero()
    for factor in factors:
        root, exponent = factor.operands() if factor.operator() is operator.pow else (factor, 1)
        if root.is_symbol() and str(root) == "n" and SR(exponent).is_numeric():
            power += QQ(exponent)
        elif factor.variables():
            base *= _base(factor)
        elif factor.has(pi):
            pi_factor *= factor
        else:
            coefficient *= factor
    return coefficient, pi_factor, base, power


def from_symbolic(expression: Expression) -> Iterator[Parts]:
    """Yield the parts of each non-zero term of a symbolic sum."""
    alike: dict[tuple[Expression, ...], list[Expression]] = {}  # residue classes share their bases
    for coefficient, *rest in map(_parts, _products(expression)):
        alike.setdefault(tuple(rest), []).append(_number(coefficient))
    for (pi_factor, base, power), (first, *others) in alike.items():
        yield sum(others, first), pi_factor, _number(base), power


def from_tuple(term: tuple[UserInput, ...]) -> Iterator[Parts]:
    """Yield the parts of ``(a, n^b, pi^c, d)``, where ``d`` may be a sum of powers of ``n``."""
    base, *others = term
    for coefficient, pi_factor, _, power in from_symbolic(SR.prod(map(SR, others))):
        yield coefficient, pi_factor, _number(SR(base)), power


def from_asymptotic(expansion: UserInput) -> Iterator[Parts]:
    """Yield the parts of each exact term of an element of an ``AsymptoticRing``."""
    for term in expansion.summands.elements_topological(reverse=True):
        if not term.is_exact():
            continue
        base, power = SR.one(), QQ.zero()
        for factor in term.growth.factors():
            if hasattr(factor, "exponent"):
                power += QQ(factor.exponent)
            else:  # a modulus, or a phase that wraps a number of modulus 1
                base *= SR(getattr(factor.base, "_element_", factor.base))
        yield from from_tuple((base, index_variable() ** power, term.coefficient))
