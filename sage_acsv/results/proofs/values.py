"""The numbers of a proof: in closed form, or by their digits and the equations that define them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.symbolic.ring import SR

from sage_acsv.algebra.numbers.analytic import coordinate, normalized, solutions_in
from sage_acsv.algebra.numbers.convert import simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import ELEMENT, RATIONAL
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.results.closed_forms import is_writable, written
from sage_acsv.results.printing import notation, numerals
from sage_acsv.results.printing.notation import IMAGINARY, PI, PRODUCT, Piece
from sage_acsv.results.printing.recognition import as_turns, derived

# A graph is written out as a tree, which can be exponentially longer.
_LARGEST_GRAPH = 400
_LONGEST_EQUATION = 120
_LONGEST_RATIONAL = 80


def _is_exact(piece: Piece) -> bool:
    return "..." not in piece.text and "?" not in piece.text


def _piece(number: Number) -> Piece:
    """Write a number by its two parts, or in polar form if only that is exact."""
    if number.kind == RATIONAL and number.data.height().ndigits() <= _LONGEST_RATIONAL:
        return numerals.rational(number.data).alone()
    found = numerals.general(number).alone()
    if not found.text:
        return notation.natural(0)
    if _is_exact(found) or number.real or not (turns := as_turns(number)):
        return found
    modulus, angle = numerals.real(derived(abs, number)), numerals.rational(2 * turns)
    if 2 * turns in (-1, 1) or not _is_exact(modulus.alone()):
        return found
    rotation = notation.call("exp", notation.total([angle.times(PI, IMAGINARY)]))
    return notation.total([modulus.times(rotation)])


def _polynomial_of(number: Number) -> Any:
    """The minimal polynomial, where it is known already or is cheap."""
    for each in (number, simplified(number)):
        if each.kind == ELEMENT and each.data[1] == UNIVARIATE.gen():
            polynomial = each.data[0].polynomial
            return polynomial * polynomial.denominator()
    return None


class _System:
    """A number in terms of the solutions of equations, with a name for each unknown."""

    def __init__(self, number: Number) -> None:
        self.number = normalized(number)
        self.solutions = solutions = solutions_in(self.number)
        for solution in solutions:  # an equation may hold further solutions
            found = (each for equation in solution.equations for each in solutions_in(equation))
            solutions += [each for each in dict.fromkeys(found) if each not in solutions]
        places = [(each, i) for each in solutions for i in range(len(each.box))]
        self._names = {p: f"w{k}" if len(places) > 1 else "w" for k, p in enumerate(places, 1)}

    def unknowns(self, solution: Any) -> list[str]:
        """Name the coordinates of a solution."""
        return [self._names[solution, i] for i in range(len(solution.box))]

    def text(self, expression: Number, own: Any = None, largest: int = _LARGEST_GRAPH) -> str:
        """Write the number, or an equation of the solution ``own``; empty if that is too long."""
        size = len(expression.nodes(lambda node: node.algebraic))
        if size > largest or not (own or is_writable(expression)):
            return ""

        def name(leaf: Number) -> Any:
            return SR.symbol(self._names[leaf.data if leaf.constant else (own, leaf.data[0])])

        return str(written(expression, name))


def definition(number: Number) -> list[str]:
    """Say in sentences which equations and boxes define a number."""

    def formula(text: str, suffix: str = "") -> str:
        return f"`{text}{suffix}`" if text else f"a long expression{suffix}"

    system = _System(number)
    sentences = [f"The number is {formula(system.text(system.number))}."]
    for each in system.solutions:
        names, largest = system.unknowns(each), 10 * _LARGEST_GRAPH
        equations = (formula(system.text(e, each, largest), " = 0") for e in each.equations)
        box = ", ".join(f"`{name} in {ball}`" for name, ball in zip(names, each.box))
        unknown = f"({', '.join(names)})" if names[1:] else names[0]
        sentences.append(
            f"Here `{unknown}` is the only solution of {', '.join(equations)} with {box}."
        )
    return sentences


def _explained(number: Number, digits: str) -> str:
    """Say what a number is that only digits show, if that can be said briefly."""
    if number.algebraic and (polynomial := _polynomial_of(number)) is not None:
        equation = str(polynomial.change_variable_name("w"))
        is_short = len(equation) <= _LONGEST_EQUATION
        return f" The number `{digits}` is a root of `{equation}`." * is_short
    if len(number.nodes(lambda node: node.algebraic and not solutions_in(node))) > _LARGEST_GRAPH:
        return ""
    system = _System(number)
    if sum(len(each.box) for each in system.solutions) > 2:
        return ""
    value = system.text(system.number)
    equations = [system.text(e, each) for each in system.solutions for e in each.equations]
    texts = [value, *equations]
    if not all(texts) or sum(map(len, texts)) > _LONGEST_EQUATION or "?" in "".join(texts):
        return ""
    if not equations:
        return f" The number `{digits}` is `{value}`."
    conditions = " and ".join(f"`{equation} = 0`" for equation in equations)
    if value == "w":
        return f" The number `{digits}` is a solution of {conditions}."
    values = (
        f"`{name} = {numerals.general(coordinate(each, i), digits=True).alone().text}`"
        for each in system.solutions
        for i, name in enumerate(system.unknowns(each))
    )
    return f" The number `{digits}` is `{value}`, where {conditions} at {' and '.join(values)}."


class Glossary:
    """Writes the numbers of one account, and explains each the first time that it occurs."""

    def __init__(self) -> None:
        self._pieces: dict[Number, Piece] = {}
        self._explained: set[str] = set()

    def written(self, parts: Sequence[Any]) -> tuple[str, str]:
        """Return a sentence with its numbers written, and the sentences that explain them."""
        text, explanations = parts[0], ""
        for number, following in zip(parts[1::2], parts[2::2]):
            if number not in self._pieces:
                self._pieces[number] = _piece(number)
            piece = self._pieces[number]
            if not _is_exact(piece) and piece.text not in self._explained:
                self._explained.add(piece.text)
                explanations += _explained(number, piece.text)
            if following.startswith("^"):
                piece = piece.within(notation.ATOM)
            elif following.startswith("*") or text.endswith(("*", "-", "- ")):
                piece = piece.within(PRODUCT)
            text += piece.text + following
        return text, explanations
