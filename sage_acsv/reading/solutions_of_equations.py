"""From the user's equations, unknowns and start to the form of the series that they define."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_acsv._types import Polynomial, UserInput
from sage_acsv.algebra.equations.blocks import NotSimple, Solver
from sage_acsv.algebra.equations.calculus import gathered, substitution, variable
from sage_acsv.algebra.equations.polya_inputs import sums_of
from sage_acsv.algebra.equations.polynomial_roots import shifted_root, solution_of
from sage_acsv.algebra.functions.form import Form
from sage_acsv.algebra.functions.scalars import NotRational
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.coefficients import of_closed_forms
from sage_acsv.errors import UnsupportedInputError
from sage_acsv.reading import wrong_starts
from sage_acsv.reading.closed import blaming, read_constant, require_real
from sage_acsv.reading.description import formula_text
from sage_acsv.reading.equations import one_side, read_branch, read_equation, read_start, show_terms
from sage_acsv.reading.foreign import is_sympy
from sage_acsv.reading.implicit_start import read_implicit
from sage_acsv.reading.numbers import brief
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.trees import Tree, free_names, is_tree
from sage_acsv.reading.unknowns import UnknownsReader, unknown_name
from sage_acsv.reading.variables import function_names
from sage_acsv.sources import SolvedEquations


def _listed(value: UserInput) -> list[UserInput]:
    return list(value) if isinstance(value, (list, tuple)) else [value]


def _tree(value: UserInput, what: str) -> Tree:
    if is_sympy(value):
        return value
    if not isinstance(value, (str, bytes, bool, list, tuple, dict, set)):
        with suppress(TypeError):
            return SR(value)
    raise TypeError(f"{what} must be an expression, not {brief(repr(value))}")


class TypedEquations:
    """The arguments of ``implicit_series``. ``names`` are the variables, which are no unknowns."""

    def __init__(
        self, equations: UserInput, unknowns: UserInput, start: UserInput, value: UserInput
    ) -> None:
        self._relations, self._typed = _listed(equations), _listed(unknowns)
        self._zeros = [_tree(one_side(each), "an equation") for each in self._relations]
        self._value = None if value is None else _tree(value, "value")
        named = list(map(unknown_name, self._typed))
        self.unknowns = [name for name, _ in named]
        if not 0 < len(set(self.unknowns)) == len(named) == len(self._zeros):
            raise ValueError(
                f"there must be one equation for each unknown, but there are {len(self._zeros)} "
                f"for ({brief(', '.join(self.unknowns))})"
            )
        check_limit("number of unknowns", len(named))
        trees = self._zeros if value is None else [*self._zeros, self._value]
        arguments = dict.fromkeys(name for _, names in named for name in names)
        free = {name for tree in trees for name in free_names(tree)} - {*arguments, *self.unknowns}
        self.names = (*arguments, *sorted(free))
        if not self.names:
            raise ValueError("the equations need a variable beside their unknowns")
        if any(names and names != self.names for _, names in named):
            raise ValueError(
                f"an unknown that is written as a call must have all of the variables "
                f"({', '.join(self.names)}) as its arguments, in one order"
            )
        self.starts = _listed(start) if isinstance(unknowns, (list, tuple)) else [start]
        if isinstance(unknowns, (list, tuple)) and not (
            isinstance(start, (list, tuple)) and len(start) == len(named)
        ):
            listed = brief(", ".join(self.unknowns))
            raise ValueError(f"start must be a list with one entry for each of ({listed})")

    @property
    def name(self) -> str:
        """What the series is called."""
        if self._value is None:
            return self.unknowns[0]
        return next(name for name in ("F", "G", "series") if name not in self.names)

    @cached_property
    def polynomial_equation(self) -> Polynomial | None:
        """The polynomial in the variables and the unknown, if it is the one equation."""
        (zero, *others), name = self._zeros, self.unknowns[0]
        if isinstance(zero, Expression) and isinstance(self._typed[0], Expression):
            zero = zero.subs({self._typed[0]: SR.symbol(name)})
        with suppress(UnsupportedInputError):
            if not others and {name} <= set(function_names(zero)) <= {*self.names, name}:
                return read_equation(zero, name, self.names)[1]
        return None

    def _first_terms(self, start: UserInput) -> list[Number]:
        if is_tree(start) and not free_names(start):
            return [read_constant(start)]
        if self.names[1:] and not isinstance(start, (list, tuple, str)) and function_names(start):
            raise ValueError(f"start must give the value at 0 of each unknown, not {brief(start)}")
        if not (terms := read_start(start, self.names[0])):
            raise ValueError("start must give the value at 0 of each unknown")
        return terms

    def source(self) -> SolvedEquations:
        """Solve the equations."""
        if (polynomial := self.polynomial_equation) is None:
            starts = list(map(self._first_terms, self.starts))
            reader = UnknownsReader(self.names, self.unknowns, [terms[0] for terms in starts])
            equations, head = [gathered(reader.read(zero)) for zero in self._zeros], None
        else:
            names = (*self.names, self.unknowns[0])
            if self.names[1:]:
                series = read_implicit(names, polynomial, self.starts[0])
            else:
                series = shifted_root(read_branch(names, polynomial, self.starts[0]), names[-1])
            head = solution_of(series)
            reader, equations, starts = UnknownsReader(self.names, self.unknowns, []), [], []
            reader.start.append(reader.at_origin(head))
        if self._value is not None:
            reader.collect_sums(self._value)
        require_real(reader.complex_part)
        reader.images = self._solved(reader, [*equations, *reader.equations], head)
        for j, terms in enumerate(starts):
            self._require_terms(reader, j, terms)
        form = reader.images[variable(0)] if self._value is None else reader.whole(self._value)
        require_real(reader.complex_part)
        check_limit("depth of the solved equations", form.fold(lambda _, d: 1 + max(d, default=0)))
        return SolvedEquations(form, self._definition())

    def _solved(
        self, reader: UnknownsReader, equations: list[Form], known: Form | None
    ) -> dict[Form, Form]:
        """The form of each unknown, and of each of Polya's sums."""
        if any(map(reader.at_origin, equations)):
            raise wrong_starts.no_solution(reader, equations, self.names)
        images = {} if known is None else {variable(0): known}
        try:
            if reader.sums:
                own = [] if known is None else [gathered(reader.read(self._zeros[0]))]
                images |= sums_of(
                    [*own, *equations], reader.start, list(reader.sums), reader.at_origin
                )
            solver = Solver(reader.unknowns, reader.start, reader.at_origin)
            with blaming("the solution"):
                return images | solver.solve(list(map(substitution(images), equations)))
        except NotSimple as error:
            raise wrong_starts.not_simple(reader, error, self.names) from None
        except NotRational:
            raise UnsupportedInputError(
                f"equations with terms at powers of {self.names[0]} need a rational start, "
                "rational coefficients, and parts that are each analytic at the start",
                advice="Scale the unknowns, and write the equations without irrational constants.",
            ) from None

    def _require_terms(self, reader: UnknownsReader, index: int, terms: Sequence[Number]) -> None:
        form, name = (reader.images or {})[variable(index)], self.unknowns[index]
        with blaming(name):
            found = [reader.at_origin(form)]
        if terms[1:]:
            found = list(
                map(Number.of, of_closed_forms.coefficients(form, [[i] for i in range(len(terms))]))
            )
        if not all(map(Number.equals, terms, found)):
            raise ValueError(
                f"no power series solves the equations and starts with {name} = "
                f"{show_terms(terms, self.names[0])}; the solution is {name} = "
                f"{show_terms(found, self.names[0])}"
            )

    def _definition(self) -> str:
        def shown(relation: UserInput, zero: Tree) -> str:
            if one_side(relation) is relation:
                return f"``{formula_text(zero)} = 0``"
            sides = (relation.lhs, relation.rhs) if is_sympy(relation) else relation.operands()
            return f"``{' = '.join(map(formula_text, sides))}``"

        equations = ", ".join(map(shown, self._relations, self._zeros))
        given = [formula_text(each) for each in self.starts if each is not None]
        pairs = ", ".join(f"`{name} = {text}`" for name, text in zip(self.unknowns, given))
        series = "`" + "`, `".join(self.unknowns) + "`"
        kind = "be the power series that " + ("solve" if self.unknowns[1:] else "solves")
        value = self.unknowns[0] if self._value is None else formula_text(self._value)
        return (
            f"Let {series} {kind} {equations}{f', starting from {pairs}' * bool(pairs)}. "
            f"Let ``F = {value}``."
        )
