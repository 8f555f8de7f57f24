"""The opening of a proof: the function as the user gave it, and which coefficients are meant."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Union

from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from sage_acsv._types import Rational, UserInput, Words
from sage_acsv.account import SETTING, joined
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.polynomials.laurent import unit_vectors
from sage_acsv.reading.foreign import is_sympy, sympy_expression
from sage_acsv.records.problem import PosedSeries, Problem
from sage_acsv.runtime import note

Tokens = list[Union[str, "Tokens"]]

LONGEST_FORMULA = 600
_LONGEST_INTEGER = 40
_DEEPEST = 12
_SYMPY_NAMES = {"E": "e", "Abs": "abs", "LambertW": "lambert_w"} | {
    f"a{name}{h}": f"arc{name}{h}"
    for name in ("sin", "cos", "tan", "cot", "sec", "csc")
    for h in ("", "h")
}


def _nested(tokens: Iterable[str]) -> Tokens:
    """Read tokens into lists, one for each pair of parentheses; the deepest become dots."""
    stack: list[Tokens] = [[]]
    for token in tokens:
        if token == "(":
            stack.append([])
        elif token == ")" and len(stack) > 1:
            group = stack.pop()
            stack[-1].append(group if len(stack) <= _DEEPEST else ["..."])
        elif token:
            stack[-1].append(token)
    return stack[0]


def _shortened(group: Tokens, most: int, depth: int, joints: str = ",+*") -> str:
    """Keep the first entries and the last one of each list, sum and product."""
    if not joints:
        return "".join(
            part
            if isinstance(part, str)
            else f"({_shortened(part, most, depth - 1) if depth else '...'})"
            for part in group
        )
    signs = {",": (", ",), "+": (" + ", " - "), "*": ("*",)}[joints[0]]
    starts = [0, *(i for i, part in enumerate(group) if i and part in signs)]
    entries = [group[a:b] for a, b in zip(starts, [*starts[1:], len(group)])]
    if len(entries) > most + 2:
        entries[most:-1] = [[signs[0], "..."]]
    return "".join(_shortened(entry, most, depth, joints[1:]) for entry in entries)


def abridged(text: str) -> str:
    """Put dots for the middle of each long sum, product and integer, if a formula is enormous.

    EXAMPLES::

        sage: from sage_acsv.reading.description import abridged
        sage: abridged("1/(1 - " + " - ".join(f"x^{k}" for k in range(1, 200)) + ")")
        '1/(1 - x^1 - x^2 - x^3 - x^4 - x^5 + ... - x^199)'
    """
    if len(text) <= LONGEST_FORMULA:
        return text
    text = re.sub(rf"\d{{{_LONGEST_INTEGER},}}", lambda m: f"{m[0][:10]}...{m[0][-10:]}", text)
    tree = _nested(re.split(r"([()*]| [+-] |, )", text))
    for most, depth in ((6, _DEEPEST), (3, _DEEPEST), (2, 6), (1, 4), (1, 2), (1, 0)):
        if len(text) > LONGEST_FORMULA:
            text = _shortened(tree, most, depth)
    return text if len(text) <= LONGEST_FORMULA else "..."


def _text(F: UserInput) -> str:
    if is_sympy(F):
        text = str(sympy_expression(F)).replace("**", "^")
        text = re.sub(r"\w+", lambda word: _SYMPY_NAMES.get(word[0], word[0]), text)
    else:
        text = str(F).rpartition("|--> ")[2]
    text = " ".join(text.replace("`", "").split())
    return re.sub(r"(\.\d+?)0+\b(?!\?)", r"\1", text)  # Sage pads a decimal with zeros


def formula_text(F: UserInput) -> str:
    """Write a part of the input for a proof."""
    return abridged(_text(F))


def _of_expression(F: UserInput) -> list[Words]:
    text = _text(F)
    short, field = abridged(text), parent(F)
    while hasattr(field, "base_ring") and not isinstance(field, NumberField):
        field = None if field.base_ring() is field else field.base_ring()
    remarks: list[Words] = [" The formula is abridged."] * (short != text)
    if isinstance(field, NumberField) and field is not QQ and field.coerce_embedding():
        value, polynomial = field.gen_embedding(), field.polynomial().change_variable_name("w")
        remarks += [f" Here `{field.gen()}` is the root `{value}` of `{polynomial}`."]
    return [f"Let ``F = {short}``.", remarks]


def introduce(F: UserInput) -> None:
    """Open the proof with the function. Input that cannot be written is left to the readers."""
    try:
        problem = F._posed()[1] if isinstance(F, PosedSeries) else None
        parts = problem.source.definition(problem) if problem else _of_expression(F)
    except (ArithmeticError, RecursionError, TypeError, ValueError):
        return
    note(SETTING, parts)


def _multiple(r: Rational) -> str:
    """Write ``r*n`` as an exponent."""
    if r in (0, 1):
        return "n" if r else "0"
    above = {1: "n", -1: "-n"}.get(r.numerator(), f"{r.numerator()}*n")
    return f"({above}/{r.denominator()})" if r.denominator() > 1 else f"({above})"


def coefficients_meant(problem: Problem) -> list[Words]:
    """Say which coefficients of which series a direction asks for."""
    series = "the power series of `F` at the origin"
    if problem.basis:
        units = map(problem.monomial, unit_vectors(len(problem.basis)))
        series = f"the expansion of `F` as a series in `{', '.join(units)}`"
    elif any(min(e) < 0 for e in problem.source.offsets()):
        series = "the Laurent series of `F` at the origin"
    entries = [str(r) if r in QQ else from_algebraic(r) for r in problem.typed_direction]
    if not problem.has_rational_direction:
        return [
            f"The coefficients meant are those of {series} at which the exponents of ",
            [f"`({', '.join(problem.names)})` are near `n*r`, where `r = (", joined(", ", entries)],
            ")`.",
        ]
    powers = (f"{name}^{_multiple(QQ(r))}" for name, r in zip(problem.names, entries))
    return [f"The coefficient meant is that of `{'*'.join(powers)}` in {series}."]
