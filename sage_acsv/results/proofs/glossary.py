"""The numbers of a proof: in closed form, or by their digits and the equations that define them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cache

from sage.symbolic.ring import SR

from sage_acsv._types import Expression, Univariate, Words
from sage_acsv.algebra.numbers.analytic import coordinate, normalized, solutions_in
from sage_acsv.algebra.numbers.convert import simplified
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import ELEMENT
from sage_acsv.algebra.numbers.roots import UNIVARIATE
from sage_acsv.algebra.numbers.solutions import Solution
from sage_acsv.results.closed_forms import is_writable, sums_in, written
from sage_acsv.results.printing import notation, numerals
from sage_acsv.results.printing.notation import IMAGINARY, PI, PRODUCT, Piece
from sage_acsv.results.printing.recognition import (
    as_rational,
    as_turns,
    derived,
    may_be_short,
    proved_zero,
)

_UNKNOWN = re.compile(r"\bw\d*\b")
# A graph is written out as a tree, which can be exponentially longer.
_LARGEST_GRAPH = 400
_LONGEST_EQUATION = 120
_LONGEST_RATIONAL = 80
_LONGEST_IN_TWO_PARTS = 24
_HIGHEST_ORDER = 1000


def _is_exact(piece: Piece) -> bool:
    return "..." not in piece.text and "?" not in piece.text


def _shifted_root(number: Number) -> Piece | None:
    """Write a real number such as ``2^(1/8) - 1``, whose conjugates lie on a circle."""
    if not number.algebraic or (polynomial := _polynomial_of(number)) is None:
        return None
    degree = polynomial.degree()
    centre = -polynomial[degree - 1] / (degree * polynomial[degree])
    if not centre or len(polynomial(UNIVARIATE.gen() + centre).exponents()) > 2:
        return None
    root, shift = numerals.real(number - centre), numerals.rational(centre)
    found = notation.total([root.times(), shift.times()])
    return found if _is_exact(found) else None


def _polar(number: Number) -> Piece | None:
    """Write a number whose argument is a rational multiple of pi, if its modulus is exact."""
    turns = as_turns(number)
    if turns is None or not 1 < (order := (2 * turns).denominator()) <= _HIGHEST_ORDER:
        return None
    power = as_rational(simplified(number) ** order) if number.algebraic else None
    modulus = derived(abs, number) if power is None else Number.of(abs(power)).root(order)
    angle = numerals.rational(2 * turns).alone(PI, IMAGINARY)
    found = numerals.real(modulus).alone(notation.call("exp", angle))
    return found if _is_exact(found) else None


def _piece(number: Number) -> Piece:
    """Write a number as a formula would, unless another form is exact where that is not."""
    if number.rational and number.data.height().ndigits() <= _LONGEST_RATIONAL:
        return numerals.rational(number.data).alone()
    found = numerals.general(number).alone()
    if number.real:
        return found if _is_exact(found) else _shifted_root(number) or found
    is_short = _is_exact(found) and len(found.text) <= _LONGEST_IN_TWO_PARTS
    return found if is_short else _polar(number) or found


def _polynomial_of(number: Number) -> Univariate | None:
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
        whole = (self.number, *(equation for each in solutions for equation in each.equations))
        rows = [f for each in whole for f in sums_in(each)]
        #: The functions that have no name outside the definition.
        self.sums = sorted({*rows, *(f.function for f in rows)}, key=lambda f: f.name)
        self._names = {p: f"w{k}" if len(places) > 1 else "w" for k, p in enumerate(places, 1)}

    def unknowns(self, solution: Solution) -> list[str]:
        """Name the coordinates of a solution."""
        return [self._names[solution, i] for i in range(len(solution.box))]

    def text(
        self, expression: Number, own: Solution | None = None, largest: int = _LARGEST_GRAPH
    ) -> str:
        """Write the number, or an equation of the solution ``own``; empty if that is too long."""
        size = len(expression.outline())
        if size > largest or not (own or is_writable(expression)):
            return ""

        def name(leaf: Number) -> Expression:
            place = (own, leaf.data[0]) if own and not leaf.constant else leaf.data
            return SR.symbol(self._names[place])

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
    return sentences + [f.description() for f in system.sums]


def _explained(number: Number, digits: str) -> str:
    """Say what a number is that only digits show, if that can be said briefly."""
    if number.algebraic:
        polynomial = _polynomial_of(number)
        equation = "" if polynomial is None else str(polynomial.change_variable_name("w"))
        is_short = 0 < len(equation) <= _LONGEST_EQUATION
        return f" The number `{digits}` is a root of `{equation}`." * is_short
    if len(number.outline()) > _LARGEST_GRAPH or not may_be_short(number):
        return ""
    system = _System(number)
    if system.sums or sum(len(each.box) for each in system.solutions) > 2:
        return ""
    value = system.text(system.number)
    equations = [system.text(e, each) for each in system.solutions for e in each.equations]
    # A multiplier that the number does not hold is left out, if one equation does without it.
    used = set(_UNKNOWN.findall(value))
    enough = [each for each in equations if each and set(_UNKNOWN.findall(each)) <= used]
    equations = enough if len(enough) == len(used) else equations
    texts = [value, *equations]
    if not all(texts) or sum(map(len, texts)) > _LONGEST_EQUATION or "?" in "".join(texts):
        return ""
    if not equations:
        return f" The number `{digits}` is `{value}`."
    conditions = " and ".join(f"`{equation} = 0`" for equation in equations)
    if _UNKNOWN.fullmatch(value) and not equations[1:]:
        return f" The number `{digits}` is a solution of {conditions}."
    values = (
        f"`{name} = {numerals.general(coordinate(each, i), digits=True).alone().text}`"
        for each in system.solutions
        for i, name in enumerate(system.unknowns(each))
        if name in conditions
    )
    return f" The number `{digits}` is `{value}`, where {conditions} at {' and '.join(values)}."


def explanations(numbers: Iterable[Number], formula: str) -> str:
    """Explain those of these numbers whose digits stand in a formula."""
    found = {}
    for number in numbers if "..." in formula else ():
        digits = numerals.real(number, digits=True).alone().text
        # The formula has the digits of the real part, with the sign apart.
        if digits.lstrip("-") in formula and (
            number.real or proved_zero(number - number.conjugate())
        ):
            found[digits] = _explained(number.known_real(), digits)
    return "".join(found.values())


class Glossary:
    """Writes the numbers of one account, and explains each the first time that it occurs."""

    def __init__(self) -> None:
        self._piece = cache(_piece)
        self._explained: set[str] = set()

    def written(self, parts: Sequence[Words]) -> tuple[str, str]:
        """Return a sentence with its numbers written, and the sentences that explain them."""
        text, explanations = parts[0], ""
        for number, following in zip(parts[1::2], parts[2::2]):
            piece = self._piece(number)
            if not _is_exact(piece) and piece.text not in self._explained:
                self._explained.add(piece.text)
                explanations += _explained(number, piece.text)
            if following.startswith("^"):
                piece = piece.within(notation.ATOM)
            elif following.startswith("*") or text.endswith(("*", "-", "- ")):
                piece = piece.within(PRODUCT)
            text += piece.text + following
        return text, explanations
