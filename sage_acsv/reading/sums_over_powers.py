"""Reading a sum over k of terms ``w(k) * g(x^k)``, as in Polya's operators."""

from __future__ import annotations

from collections.abc import Container, Iterator

from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.symbolic.ring import SR

from sage_acsv._types import Expression
from sage_acsv.algebra.curves.curve import in_t
from sage_acsv.algebra.equations.polya import Weights
from sage_acsv.errors import UnsupportedInputError
from sage_acsv.reading.foreign import is_sympy
from sage_acsv.reading.fractions import read_fraction
from sage_acsv.reading.numbers import brief
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.trees import ADD, MULTIPLY, RAISE, Tree, branches

#: The operation in Sage and in SymPy.
SUM_NAMES = ("sum", "Sum")


def _refusal(whole: Tree, reason: str) -> UnsupportedInputError:
    return UnsupportedInputError(
        f"in {brief(whole)}, {reason}",
        advice="A sum runs from a positive integer k on. Each term is a rational function of k, "
        "perhaps times (-1)^k, times an expression in x^k and in unknowns such as A(x^k).",
    )


def summands(
    whole: Tree, name: str, unknowns: Container[str] = ()
) -> Iterator[tuple[Expression, Weights]]:
    """Yield each ``g(x)`` with its weights, for the variable x of that name.

    EXAMPLES::

        sage: from sage_acsv.reading.sums_over_powers import summands
        sage: A, k = function("A"), var("k")
        sage: list(summands(sum((-1)^(k - 1)*A(x^k)/k, k, 1, oo, hold=True), "x"))
        [(A(x), Weights(first=1, last=0, sign=-1, above=(-1,), below=(0, 1)))]
    """
    operands = branches(whole)[1]
    operands = (
        [operands[0], *(x for each in operands[1:] for x in each)] if is_sympy(whole) else operands
    )
    if len(operands) != 4:
        raise _refusal(whole, "there is more than one index")
    (term, k, low, high), x = map(SR, operands), SR.symbol(name)
    is_endless = high.is_infinity() and high.pyobject() == infinity
    if not (low in ZZ and ZZ(low) > 0 and (is_endless or (high in ZZ and ZZ(high) >= ZZ(low)))):
        raise _refusal(whole, "the limits are no positive integers in their order")
    first, last = int(low), 0 if is_endless else int(high)
    check_limit("degree", max(first, last))
    for each in term.operands() if branches(term)[0] == ADD else [term]:
        factors = each.operands() if branches(each)[0] == MULTIPLY else [each]
        weight = [f for f in factors if set(map(str, f.variables())) == {str(k)}]
        rest = SR.prod(f for f in factors if set(map(str, f.variables())) != {str(k)})
        g = rest.subs({k: 1})
        if bare := [u for u in g.variables() if str(u) in unknowns]:
            raise _refusal(whole, f"the unknown {bare[0]} has no argument such as {x**k}")
        if not (g.subs({x: x**k}) - rest).is_trivial_zero():
            raise _refusal(whole, f"{brief(rest)} is not seen to be a function of {x**k}")
        yield g, _weights(weight, k, first, last, whole)


def _weights(
    factors: list[Expression], k: Expression, first: int, last: int, whole: Tree
) -> Weights:
    sign, weight = 1, SR.one()
    for factor in factors:
        operation, operands = branches(factor)
        if operation == RAISE and (operands[0] + 1).is_trivial_zero():
            step, start = operands[1].diff(k), operands[1].subs({k: 0})
            if step in ZZ and start in ZZ:
                sign, factor = sign * (-1) ** (int(step) % 2), (-1) ** (int(start) % 2)
        weight *= factor
    try:
        above, below = map(in_t, read_fraction(weight, [str(k)]))
    except UnsupportedInputError:
        raise _refusal(whole, f"the weight {brief(weight)} is not rational in {k}") from None
    if any(first <= root <= (last or root) for root, _ in below.roots() if root.is_integer()):
        raise _refusal(whole, "a term divides by zero")
    scale = above.denominator() * below.denominator()
    return Weights(first, last, sign, *(tuple(map(int, f * scale)) for f in (above, below)))
