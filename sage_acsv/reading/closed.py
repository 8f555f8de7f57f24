"""Reading a function in closed form, whose rational parts become the leaves of a tree."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress

from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.structure.factorization import Factorization
from sage.symbolic.expression import Expression
from sage.symbolic.ring import SR

from sage_acsv._types import Rational, Scalar, UserInput
from sage_acsv.algebra.equations.lambert import lambert_w
from sage_acsv.algebra.functions.elementary import FUNCTIONS
from sage_acsv.algebra.functions.form import EXP, FRACTION, LOG, NUMBER, POWER, PRODUCT, SUM, Form
from sage_acsv.algebra.functions.germs import Germs, Unproved
from sage_acsv.algebra.functions.taylor import NoSeries, Taylor, constant_of
from sage_acsv.algebra.numbers.analytic import PI, polygamma
from sage_acsv.algebra.numbers.convert import from_algebraic
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.normal import IMAGINARY
from sage_acsv.errors import NoPowerSeriesError, UnsupportedInputError
from sage_acsv.reading.foreign import is_sympy, sympy_expression
from sage_acsv.reading.fractions import read_fraction
from sage_acsv.reading.numbers import brief, is_number, read_rational, read_real_algebraic
from sage_acsv.reading.sizes import check_limit
from sage_acsv.reading.trees import (
    ADD,
    MULTIPLY,
    RAISE,
    Tree,
    branches,
    carried_out,
    has_variables,
    is_tree,
    regrouped,
    unwrapped,
)
from sage_acsv.reading.variables import POLYNOMIAL_RINGS, function_names, ring_names

_CONSTANTS = {"pi": PI, **dict.fromkeys(("euler_gamma", "EulerGamma"), -polygamma(0, 1))}
_NOT_ANALYTIC = ("abs", "sgn", "floor", "ceil", "heaviside", "unit_step", "real_part", "imag_part")


def _number(value: Scalar) -> Form:
    return Form(NUMBER, data=Number.of(value))


def _power(base: Form, exponent: Rational) -> Form:
    return Form(POWER, (base,), QQ(exponent))


def _times(*factors: Form) -> Form:
    return Form(PRODUCT, factors)


def _plus(*terms: Form) -> Form:
    return Form(SUM, terms)


_ONE, _HALF, _I = _number(1), _number(QQ((1, 2))), _number(IMAGINARY)
_MINUS, _MINUS_I = _number(-1), _number(-IMAGINARY)


def _hyperbolic(x: Form, sign: Form) -> Form:
    return _times(_HALF, _plus(Form(EXP, (x,)), _times(sign, Form(EXP, (_times(_MINUS, x),)))))


def _arctanh(x: Form) -> Form:
    up, down = (Form(LOG, (_plus(_ONE, _times(sign, x)),)) for sign in (_ONE, _MINUS))
    return _times(_HALF, _plus(up, _times(_MINUS, down)))


def _hypotenuse(x: Form) -> Form:
    return _power(_plus(_ONE, _power(x, 2)), QQ((1, 2)))


def _arcsinh(x: Form) -> Form:
    return Form(LOG, (_plus(x, _hypotenuse(x)),))


# The functions that are written in terms of the elementary ones.
_COMPOSITES: dict[str, Callable[[Form], Form]] = {
    "sinh": lambda x: _hyperbolic(x, _MINUS),
    "cosh": lambda x: _hyperbolic(x, _ONE),
    "arctanh": _arctanh,
    "arcsinh": _arcsinh,
    "arctan": lambda x: _times(_MINUS_I, _arctanh(_times(_I, x))),
    "arcsin": lambda x: _times(_MINUS_I, _arcsinh(_times(_I, x))),
    "arccos": lambda x: _plus(_number(PI / 2), _times(_I, _arcsinh(_times(_I, x)))),
}
_QUOTIENTS = {
    "tan": ("sin", "cos"),
    "cot": ("cos", "sin"),
    "sec": (None, "cos"),
    "csc": (None, "sin"),
    "tanh": ("sinh", "cosh"),
    "coth": ("cosh", "sinh"),
    "sech": (None, "cosh"),
    "csch": (None, "sinh"),
}


def _applied(name: str, x: Form) -> Form:
    if name in FUNCTIONS:
        return Form(name, (x,))
    if name in _COMPOSITES:
        return _COMPOSITES[name](x)
    above, below = (_applied(f, x) if f else _ONE for f in _QUOTIENTS[name])
    return _times(above, _power(below, -1))


@contextmanager
def blaming(expression: UserInput) -> Iterator[None]:
    """Turn the failure of a series into a refusal that names this part of the input."""
    try:
        yield
    except NoSeries as error:
        verdict = "is not proved to have a" if isinstance(error, Unproved) else "has no"
        raise NoPowerSeriesError(
            f"the function {verdict} power series at 0: {brief(expression)} {error}"
        ) from None


class FormReader:
    """Builds the tree, and checks each part at 0 while its text is at hand."""

    def __init__(self, names: Sequence[str], *, checks: bool = True) -> None:
        self._names, self._checks = names, checks
        self._series = Germs(len(names)) if len(names) > 1 else Taylor()
        #: The first part that is not real near 0, if there is one.
        self.complex_part: UserInput = None

    def _fraction(self, expression: UserInput) -> Form | None:
        with suppress(UnsupportedInputError):
            return Form(FRACTION, data=read_fraction(expression, self._names))
        return None

    def at_origin(self, form: Form) -> Number:
        """Return the value at 0 of a form, which must be a power series."""
        lead = self._series.lead(form)
        is_laurent = isinstance(self._series, Germs) and self._series.has_pole(form)
        if is_laurent or (lead and lead.valuation < 0):
            raise NoSeries("has a pole at 0")
        return constant_of(lead)

    def _lambert(self, u: Form, branch: int, expression: Tree) -> Form:
        with blaming(expression):
            return lambert_w(u, self.at_origin(u), branch)

    def read(self, expression: Tree, depth: int = 0) -> Form:
        """Read a part of the input."""
        check_limit("depth of a closed form", depth)
        form = self._fraction(expression) or self._compound(expression, depth + 1)
        return self._checked(form, expression)

    def _checked(self, form: Form, expression: UserInput) -> Form:
        if not self._checks:
            return form
        with blaming(expression):
            lead = self._series.lead(form)
        # A function of real series is real unless a radicand or the like starts on its cut.
        if lead and self.complex_part is None and not lead.coefficient.is_real():
            self.complex_part = expression
        return form

    def whole(self, F: UserInput) -> Form:
        """Read the function, which in several variables may have poles only along the axes."""
        form = self._element(SR(F) if isinstance(F, Expression) else F)
        if self._checks and isinstance(self._series, Germs):
            with blaming(F):
                self._series.shift(form)
        return form

    def _element(self, F: UserInput) -> Form:
        """Read an element of a ring over real algebraic numbers, or a factorization."""
        if is_tree(F):
            return self.read(F)
        if form := self._fraction(F):
            return form
        ring = parent(F)
        if isinstance(F, Factorization):
            form = _times(self._element(F.unit()), *(_power(self._element(f), m) for f, m in F))
        elif not ring_names(ring):
            form = _number(from_algebraic(read_real_algebraic(F)))
        elif isinstance(ring, POLYNOMIAL_RINGS):
            monomials = ((ring({e: 1}), c) for e, c in F.dict().items())
            form = _plus(*(_times(self._element(c), self._element(z)) for z, c in monomials))
        else:
            above, below = map(self._element, (F.numerator(), F.denominator()))
            form = _times(above, _power(below, -1))
        return self._checked(form, F)

    def _compound(self, expression: Tree, depth: int) -> Form:
        operation, operands = branches(expression)
        if operation in (ADD, MULTIPLY):
            plain = [self._fraction(each) is not None for each in operands]
            rational = [each for each, is_plain in zip(operands, plain) if is_plain]
            others = [each for each, is_plain in zip(operands, plain) if not is_plain]
            others += [regrouped(expression, rational)] if rational else []
            args = tuple(self.read(each, depth) for each in others)
            return Form(SUM if operation == ADD else PRODUCT, args)
        if operation == RAISE:
            base, exponent = self.read(operands[0], depth), operands[1]
            if is_number(unwrapped(exponent)):
                with suppress(UnsupportedInputError):
                    check_limit("degree", (value := read_rational(unwrapped(exponent))).height())
                    return _power(base, value)
            logarithm = self._checked(Form(LOG, (base,)), expression)
            return Form(EXP, (_times(self.read(exponent, depth), logarithm),))
        if len(operands) == 1 and operation in {*FUNCTIONS, *_COMPOSITES, *_QUOTIENTS}:
            x = self.read(operands[0], depth)
            if operation in ("arcsin", "arccos"):  # they are real only where this radical is
                self._checked(_hypotenuse(_times(_I, x)), expression)
            return _applied(operation, x)
        if operation in ("lambert_w", "LambertW"):
            u, *branch = operands if is_sympy(expression) else operands[::-1]
            if all(str(each).lstrip("-").isdigit() for each in branch):
                return self._lambert(self.read(u, depth), sum(map(int, branch)), expression)
        if is_sympy(expression) and (done := carried_out(expression)) != expression:
            return self.read(done, depth)
        if not has_variables(expression):
            known = _CONSTANTS.get(str(expression))
            return _number(
                known if known is not None else from_algebraic(read_real_algebraic(expression))
            )
        if operation in _NOT_ANALYTIC:
            raise NoPowerSeriesError(
                f"the function has no power series at 0: {brief(expression)} is not analytic"
            )
        raise UnsupportedInputError(
            "the input is not a rational function, nor built from such by powers, exp, log and "
            f"trigonometric functions: it contains {brief(expression)}"
        )


def read_form(F: UserInput, names: Sequence[str], *, checks: bool = True) -> Form | None:
    """Read a function that is not rational over Q; None for a constant, or over a finite field.

    Without ``checks`` the form need not have a series at 0, nor be real.
    """
    if is_sympy(F):
        F = sympy_expression(F)
    if not function_names(F) or not (
        is_tree(F) or isinstance(F, Factorization) or parent(F).characteristic() == 0
    ):
        return None
    reader = FormReader(names, checks=checks)
    form = reader.whole(F)
    # For an algebraic series in one variable it is decided later whether such parts cancel.
    if len(names) > 1 or not form.is_algebraic:
        require_real(reader.complex_part)
    return form


def require_real(complex_part: UserInput) -> None:
    """Refuse the input if a reader met a part that is not real."""
    if complex_part is not None:
        raise ValueError(
            f"the series must have real coefficients, but {brief(complex_part)} is not real "
            "near 0; powers and logarithms take their principal values"
        )


def read_constant(constant: Tree) -> Number:
    """Read a real number in closed form, such as ``log(2)``."""
    reader = FormReader(["x"])
    form = reader.read(constant)
    require_real(reader.complex_part)
    return reader.at_origin(form)
