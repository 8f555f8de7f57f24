"""One view of the expression trees of Sage and of SymPy.

SymPy's trees are read as they stand. Sage's conversion would round their floats, and would
rewrite ``(1/u)^s`` as ``u^(-s)``, which is another branch where u is negative.
"""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_acsv._types import UserInput
from sage_acsv.reading.foreign import is_sympy, plain_number
from sage_acsv.reading.sizes import check_limit

Tree = Any  # an expression of Sage or of SymPy

ADD, MULTIPLY, RAISE, LEAF = "+", "*", "^", ""

_SAGE_NAMES = {add_vararg: ADD, mul_vararg: MULTIPLY, operator.pow: RAISE}
_SYMPY_NAMES = {
    "Add": ADD,
    "Mul": MULTIPLY,
    "Pow": RAISE,
    "Abs": "abs",
    "sign": "sgn",
    "ceiling": "ceil",
    "Heaviside": "heaviside",
    "re": "real_part",
    "im": "imag_part",
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "sinh", "tanh")},
}


def is_tree(value: UserInput) -> bool:
    """Say whether a value is a symbolic expression of Sage or of SymPy."""
    return isinstance(value, Expression) or is_sympy(value)


def branches(tree: Tree) -> tuple[str, Sequence[Tree]]:
    """Return the operation at the top of a tree, by its name in Sage, and the operands."""
    if isinstance(tree, Expression):
        operation = tree.operator()
        if operation is None:
            return LEAF, ()
        return _SAGE_NAMES.get(operation) or str(operation), tree.operands()
    if not is_sympy(tree):
        return LEAF, ()
    name = type(tree).__name__
    if name == "Exp1":
        return "exp", (tree**0,)
    return (_SYMPY_NAMES.get(name, name), tree.args) if tree.args else (LEAF, ())


def carried_out(tree: Tree) -> Tree:
    """Let SymPy take a derivative or the like, or write out a binomial; all else stays."""
    name = type(tree).__name__
    if name in ("Derivative", "Subs"):
        return tree.doit(deep=False)
    if name == "log" and len(tree.args) == 2:
        return tree.func(tree.args[0]) / tree.func(tree.args[1])
    if name == "binomial" and tree.args[1].is_Integer:
        check_limit("number of factors", int(tree.args[1]))
        return tree.expand(func=True, basic=False, deep=False, mul=False, multinomial=False)
    return tree


def has_variables(tree: Tree) -> bool:
    """Say whether a variable occurs in a tree."""
    return bool(tree.variables() if isinstance(tree, Expression) else tree.free_symbols)


def free_names(tree: Tree) -> set[str]:
    """Return the names of the variables, without the indices of sums."""
    if not isinstance(tree, Expression):
        return set(map(str, tree.free_symbols))
    operation, operands = branches(tree)
    if operation == LEAF:
        return set(map(str, tree.variables()))
    found = set[str]().union(*map(free_names, operands))
    return found - {str(operands[1])} if operation == "sum" else found


def regrouped(tree: Tree, operands: Sequence[Tree]) -> Tree:
    """Return the sum or the product of some of the operands of such a tree."""
    if isinstance(tree, Expression):
        return tree.operator()(*operands)
    return tree.func(*operands, evaluate=False)


def unwrapped(value: UserInput) -> UserInput:
    """Return the number that a numeric leaf holds, and all else as it is."""
    if isinstance(value, Expression) and value.is_numeric():
        value = value.pyobject()
    return plain_number(value)


def leaves(tree: Tree) -> Iterator[UserInput]:
    """Yield the variables, the constants and the unwrapped numbers of a tree."""
    operation, operands = branches(tree)
    if operation == LEAF:
        yield unwrapped(tree)
    for operand in operands:
        yield from leaves(operand)
