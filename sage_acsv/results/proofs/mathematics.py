"""From Sage's syntax to LaTeX.

The text is parsed and never evaluated, so the formula keeps the shape in which it was written.
"""

from __future__ import annotations

import ast
import re
import unicodedata
from collections.abc import Sequence
from typing import cast

from sage.misc.latex import latex_variable_name

from sage_acsv.results.printing import notation
from sage_acsv.results.printing.notation import POWER, PRODUCT, SUM, Piece

_OPERAND = re.compile(r"(?:\d+(?:\.\d+)?(?:\.\.\.\d*|\?)?(?:e[+-]?\d+)?|\.\.\.|[^\W\d]\w*)")
_CONSTANTS = {"I": "i", "...": r"\cdots", "euler_gamma": r"\gamma", "golden_ratio": r"\varphi"}
_MACROS = {"exp", "log", "det", "min", "max", "sinh", "cosh", "tanh", "coth", "cot", "sec", "csc"}
_MACROS |= {arc + name for name in ("sin", "cos", "tan") for arc in ("", "arc")} | {"gamma", "psi"}
_RELATIONS = {
    ast.Eq: "=",
    ast.NotEq: r"\neq",
    ast.Lt: "<",
    ast.LtE: r"\leq",
    ast.Gt: ">",
    ast.GtE: r"\geq",
    ast.In: r"\in",
}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.BitOr: r"\pm"}
# Python's syntax for what it lacks: moduli, equations, balls, factorials and "2n".
_SPELLINGS = (
    (r"\|([^|]+)\|", r"abs(\1)"),
    (r"(?<![<>!=])=(?!=)", "=="),
    (r"\[\+/-", "[0 +/-"),
    (r"\+/-", "|"),
    (r"!(?!=)", "[:]"),
    (r"\^", "**"),
    (r"(?<![\w.])(\d+)n\b", r"\1*n"),
)


def _letter(character: str) -> str:
    if character.isascii():
        return character
    name = unicodedata.name(character, "").split()
    if name[:3] == ["GREEK", "SMALL", "LETTER"]:
        return str(latex_variable_name(name[-1].lower().replace("lamda", "lambda"))) + " "
    return rf"\mathrm{{u{ord(character):04X}}}"


def in_ascii(latex: str) -> str:
    """Spell out the letters that pdflatex does not know in a formula."""
    return "".join(map(_letter, latex))


def _operand(token: str) -> Piece:
    if token in _CONSTANTS:
        return Piece(token, _CONSTANTS[token])
    if token[0].isdigit():
        digits, _, exponent = token.replace("...", r"\ldots ").partition("e")
        digits = digits.strip().replace("?", "{?}")
        if exponent:
            return Piece(token, rf"{digits} \cdot 10^{{{int(exponent)}}}", PRODUCT)
        return Piece(token, digits)
    return Piece(token, in_ascii(latex_variable_name(token)) or r"\_")


def _call(name: str, argument: Piece) -> Piece:
    if is_function(name) or name == "abs":
        return notation.call(name, argument)
    is_word = len(name) > 2 and name.isascii() and name.isalpha()
    macro = rf"\operatorname{{{name}}}" if is_word else _operand(name).latex
    return Piece("", rf"{macro}\left({argument.latex}\right)")


class _SyntaxTree:
    """A parsed formula. What is no formula raises ``SyntaxError`` or ``ValueError``."""

    def __init__(self, text: str) -> None:
        for pattern, spelling in _SPELLINGS:
            text = re.sub(pattern, spelling, text)
        # Python must not round the numbers, nor take a variable for one of its keywords.
        self.tokens: list[str] = []
        self.tree = ast.parse(_OPERAND.sub(self._stand_in, text).strip(), mode="eval").body

    def _stand_in(self, match: re.Match[str]) -> str:
        self.tokens.append(match[0])
        return "in" if match[0] == "in" else f" t{len(self.tokens) - 1} "

    def _token(self, node: ast.AST) -> str:
        if not isinstance(node, ast.Name):
            raise ValueError("this is no name")
        return self.tokens[int(node.id[1:])]

    def _sequence(self, node: ast.AST) -> list[tuple[str, ast.AST]] | None:
        """Split a relation or a sum into its members, each with the sign that precedes it."""
        if isinstance(node, ast.Compare):
            signs = (_RELATIONS[type(sign)] for sign in node.ops)
            return [("", node.left), *zip(signs, node.comparators)]
        members: list[tuple[str, ast.AST]] = []
        while isinstance(node, ast.BinOp) and type(node.op) in _SIGNS:
            members.insert(0, (_SIGNS[type(node.op)], node.right))
            node = node.left
        return [("", node), *members] if members else None

    def _factors(self, node: ast.AST) -> tuple[int, list[ast.AST], list[ast.AST]]:
        """Split a product into its sign, the factors above and those below."""
        if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
            sign, above, below = self._factors(node.operand)
            return -sign, above, below
        if not (isinstance(node, ast.BinOp) and isinstance(node.op, (ast.Mult, ast.Div))):
            return 1, [node], []
        sign, above, below = self._factors(node.left)
        if isinstance(node.op, ast.Mult):
            return sign, [*above, node.right], below
        return sign, above, [*below, node.right]

    def piece(self, node: ast.AST, is_exponent: bool = False) -> Piece:
        """Write a subformula."""

        def each(nodes: Sequence[ast.AST]) -> list[Piece]:
            return [self.piece(inner, is_exponent) for inner in nodes]

        if isinstance(node, ast.Name):
            return _operand(self._token(node))
        if members := self._sequence(node):
            pieces = zip(members, each([member for _, member in members]))
            terms = (f"{s} {p.within(PRODUCT if s == '-' else SUM).latex}" for (s, _), p in pieces)
            return Piece("", " ".join(terms).strip(), SUM)
        if isinstance(node, (ast.Tuple, ast.List)):
            opening, closing = "()" if isinstance(node, ast.Tuple) else "[]"
            entries = ", ".join(entry.latex for entry in each(node.elts))
            return Piece("", rf"\left{opening}{entries}\right{closing}")
        if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice):
            return notation.call("factorial", self.piece(node.value))
        if isinstance(node, ast.Call) and not node.keywords:
            inside = notation.row(*each(node.args), joint=Piece(", ", ", "))
            return _call(self._token(node.func), inside)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
            return notation.power(self.piece(node.left, is_exponent), self.piece(node.right, True))
        sign, above, below = self._factors(node)
        if above == [node]:
            raise ValueError("this is no formula")
        found = notation.quotient(each(above), each(below))
        if is_exponent and below:  # a stacked fraction would be too small to read
            top, bottom = notation.product(each(above)), notation.product(each(below))
            found = Piece("", f"{top.within(PRODUCT).latex}/{bottom.within(POWER).latex}", PRODUCT)
        return notation.total([(sign, found)])


def typeset(text: str) -> str | None:
    r"""Return the LaTeX for a formula in Sage's syntax, or None if it is none.

    EXAMPLES::

        sage: from sage_acsv.results.proofs.mathematics import typeset
        sage: print(typeset("|x| <= (sqrt(5) - 1)/2"))
        \left|x\right| \leq \frac{\sqrt{5} - 1}{2}
    """
    try:
        formula = _SyntaxTree(text)
        is_bare_list = isinstance(formula.tree, ast.Tuple) and not text.startswith("(")
        entries = cast(ast.Tuple, formula.tree).elts if is_bare_list else [formula.tree]
        return ", ".join(formula.piece(entry).latex for entry in entries)
    except (IndexError, KeyError, MemoryError, RecursionError, SyntaxError, ValueError):
        return None


def is_function(name: str) -> bool:
    """Whether a word is the name of a function that formulas use."""
    return name in _MACROS or name == "sqrt"
