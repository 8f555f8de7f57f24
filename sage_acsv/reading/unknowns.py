"""Reading expressions that hold unknown series, such as ``a``, ``A(x)`` or ``A(x^2)``."""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.rational_field import QQ
from sage.symbolic.expression import Expression
from sage.symbolic.function_factory import SymbolicFunction

from sage_acsv._types import UserInput
from sage_acsv.algebra.equations import calculus
from sage_acsv.algebra.equations.calculus import exact_value, leaf, plus, times, variable
from sage_acsv.algebra.equations.lambert import lambert_equation, lambert_value
from sage_acsv.algebra.equations.polya import Weights
from sage_acsv.algebra.equations.polya_inputs import sum_variable
from sage_acsv.algebra.functions.form import VARIABLE, Form
from sage_acsv.algebra.functions.germs import MonomialCurve
from sage_acsv.algebra.functions.taylor import NoSeries
from sage_acsv.algebra.numbers.analytic import normalized
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.errors import NoPowerSeriesError, UnsupportedInputError
from sage_acsv.reading.closed import FormReader, blaming
from sage_acsv.reading.foreign import is_from
from sage_acsv.reading.numbers import brief
from sage_acsv.reading.sums_over_powers import SUM_NAMES, summands
from sage_acsv.reading.trees import LEAF, Tree, branches
from sage_acsv.reading.variables import is_variable, variable_name

_ARGUMENTS = (
    "An unknown may be taken at its own variables, or in one variable x at a power x^k, also under "
    "a sum over k."
)


def unknown_name(unknown: UserInput) -> tuple[str, tuple[str, ...]]:
    """Return the name of an unknown such as ``a`` or ``A(x)``, and those of its arguments."""
    is_call = isinstance(unknown, Expression) and isinstance(unknown.operator(), SymbolicFunction)
    if is_call or is_from(unknown, "sympy.core.function", "AppliedUndef"):
        name, arguments = branches(unknown)
        return name, tuple(variable_name(v, f"an argument of {name}") for v in arguments)
    return variable_name(unknown, "an unknown, unless it is a call such as A(x),"), ()


class UnknownsReader(FormReader):
    """Reads forms in the variables ``names``, and in some unknowns with given values at 0.

    In the equations each unknown is a leaf. Then ``images`` is set, and the value is read, in which
    each unknown is the form that solves for it.
    """

    def __init__(
        self, names: Sequence[str], unknowns: Sequence[str], start: Sequence[Number]
    ) -> None:
        super().__init__(names)
        self.unknowns, self.start = list(unknowns), list(start)
        #: The equations of further unknowns, which stand for values of Lambert's function.
        self.equations: list[Form] = []
        #: The place of each of Polya's sums, by its series g and its weights.
        self.sums: dict[tuple[Form, Weights], int] = {}
        self.images: dict[Form, Form] | None = None
        self._typed, self._terms = frozenset(unknowns), dict[Tree, Form]()
        self._uses, self._origin = dict[Form, frozenset[int]](), dict[Form, Number]()

    def mentions(self, tree: Tree) -> bool:
        """Whether an unknown or a sum occurs."""
        operation, operands = branches(tree)
        if operation == LEAF:
            return is_variable(tree) and str(tree) in self._typed
        return operation in (*self._typed, *SUM_NAMES) or any(map(self.mentions, operands))

    def at_origin(self, form: Form) -> Number:
        """Return the value at the origin, with the unknowns at their start."""
        if form not in self._origin:
            if not calculus.variables_in(form, self._uses):
                value = super().at_origin(form)
            elif form.kind == VARIABLE:
                value = self.start[form.data] if form.data >= 0 else Number.of(0)
            else:
                args = {arg: self.at_origin(arg) for arg in form.args}
                if form.is_function and form.function.singularity and not args[form.args[0]]:
                    raise NoSeries("is singular where the unknowns have their start")
                value = normalized(exact_value(form, args))
            self._origin[form] = value
        return self._origin[form]

    def _fraction(self, expression: UserInput) -> Form | None:
        return None if self.mentions(expression) else super()._fraction(expression)

    def _checked(self, form: Form, expression: UserInput) -> Form:
        if not calculus.variables_in(form, self._uses):
            return super()._checked(form, expression)
        try:
            is_real = self.at_origin(form).is_real()
        except NoSeries as error:
            raise NoPowerSeriesError(
                f"the equations are not analytic at the start: {brief(expression)} {error}",
                advice="Check the start, and clear the denominators that vanish there.",
            ) from None
        if not is_real and self.complex_part is None:
            self.complex_part = expression
        return form

    def _lambert(self, u: Form, branch: int, expression: Tree) -> Form:
        if not calculus.variables_in(u, self._uses):
            return super()._lambert(u, branch, expression)
        with blaming(expression):
            self.start.append(lambert_value(self.at_origin(u), branch))
        self.unknowns.append(brief(expression))
        self.equations.append(lambert_equation(w := variable(len(self.start) - 1), u))
        return w

    def _compound(self, expression: Tree, depth: int) -> Form:
        operation, operands = branches(expression)
        if operation in SUM_NAMES:
            terms = self._summands(expression)
            return plus(*(self._weighted(g, weights, expression, depth) for g, weights in terms))
        name = str(expression) if operation == LEAF else operation
        if name not in self._typed:
            return super()._compound(expression, depth)
        unknown = variable(self.unknowns.index(name))
        if tuple(map(str, operands)) in ((), tuple(self._names)):
            return self._image(unknown)
        self._require_one_variable(expression)
        power = calculus.rational_part(self.read(operands[0], depth))
        k = 0 if power is None or power in QQ else int(power.numerator().degree())
        if operands[1:] or k < 2 or power != polynomial_ring(1).gen() ** k:
            raise UnsupportedInputError(f"the input holds {brief(expression)}", advice=_ARGUMENTS)
        if self.images is not None:
            return _substituted(self._image(unknown), Weights(k, k))
        return self._polya_sum(unknown, Weights(k, k), expression)

    def _require_one_variable(self, expression: Tree) -> None:
        if self._names[1:]:
            raise UnsupportedInputError(
                f"the input holds {brief(expression)}, and has the variables "
                f"({', '.join(self._names)})",
                advice=_ARGUMENTS,
            )

    def _image(self, form: Form) -> Form:
        return form if self.images is None else calculus.substitution(self.images)(form)

    def collect_sums(self, value: Tree) -> None:
        """Note the endless sums in a value, since they are solved for with the equations."""
        operation, operands = branches(value)
        if operation in SUM_NAMES:
            operands = []
            for g, weights in self._summands(value):
                if weights.last:
                    operands.append(g)
                else:
                    self._weighted(g, weights, value, 0)
        for each in operands:
            self.collect_sums(each)

    def _summands(self, expression: Tree) -> list[tuple[Tree, Weights]]:
        self._require_one_variable(expression)
        return list(summands(expression, self._names[0], self._typed))

    def _in_unknowns(self, g: Tree, depth: int) -> Form:
        """Read a term of Polya's sums as in an equation, and to the same form each time."""
        if g not in self._terms:
            self._terms[g] = calculus.gathered(self.read(g, depth))
        return self._terms[g]

    def _weighted(self, g: Tree, weights: Weights, expression: Tree, depth: int) -> Form:
        """Read the sum of the ``w(k) * g(x^k)``, whose term for k = 1 is no sum of Polya's."""
        if self.images is not None and weights.last:
            return _substituted(self.read(g, depth), weights)
        series = self._in_unknowns(g, depth)
        first = times(self._image(series), weights.at(1)) if weights.first == 1 else leaf(0)
        if weights.last == 1:
            return first
        later = weights._replace(first=max(weights.first, 2))
        return plus(first, self._polya_sum(series, later, expression))

    def _polya_sum(self, g: Form, weights: Weights, expression: Tree) -> Form:
        with blaming(expression):
            constant = self.at_origin(g)
        if constant and not weights.last:
            raise NoPowerSeriesError(
                f"the terms of {brief(expression)} do not vanish at 0, so they add up to no series",
                advice="Subtract the constant term, as in (A(x^k) - 1)/k.",
            )
        if not calculus.variables_in(g, self._uses) and weights.last:
            return _substituted(g, weights)
        place = self.sums.setdefault((g, weights), len(self.sums))
        total = leaf(constant * sum(map(weights.at, weights.indices(weights.last + 1))))
        return plus(self._image(sum_variable(place)), total)


def _substituted(g: Form, weights: Weights) -> Form:
    """The finite sum for a series that is known, and so holds no unknown."""
    indices = weights.indices(weights.last + 1)
    return plus(*(times(MonomialCurve([1], [k]).form(g), weights.at(k)) for k in indices))
