"""Reading single numbers exactly: rationals, short decimals, real algebraic numbers, counts."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from math import prod
from numbers import Integral

from sage.rings.integer import Integer
from sage.rings.number_field.number_field_element import NumberFieldElement
from sage.rings.qqbar import AA, AlgebraicNumber_base, QQbar
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.rings.real_double import RealDoubleElement
from sage.rings.real_mpfi import RealIntervalField
from sage.rings.real_mpfr import RR, RealLiteral, RealNumber
from sage.structure.element import parent
from sage.symbolic.ring import SR

from sage_acsv._types import Algebraic, Float, UserInput
from sage_acsv.errors import UnsupportedInputError
from sage_acsv.reading.foreign import is_from, plain_number
from sage_acsv.reading.sizes import LIMITS, check_limit
from sage_acsv.reading.trees import ADD, MULTIPLY, RAISE, branches, is_tree, leaves, unwrapped

# A double holds almost 16 digits, so a rounded value rarely ends in the six zeros this asks for.
SHORT_DIGITS = 10
_FLOATS = (float, RealNumber, RealDoubleElement)
_ALGEBRAIC = (AlgebraicNumber_base, NumberFieldElement)


def brief(value: object) -> str:
    """Write a value for an error message, cut to one line."""
    text = " ".join(str(value).split())
    return text if len(text) <= 80 else text[:77] + "..."


def read_count(value: UserInput, name: str, minimum: int = 1) -> int:
    """Return the keyword called ``name``, an integer of Python, Sage, NumPy or SymPy, as an int.

    EXAMPLES::

        sage: from sage_acsv.reading.numbers import read_count
        sage: read_count(3, "count")
        3
        sage: read_count(0, "count")
        Traceback (most recent call last):
        ...
        ValueError: count must be at least 1, not 0
    """
    value = plain_number(value) if is_from(value, "numpy", "ndarray") else value
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, not {brief(repr(value))}")
    if int(value) < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {brief(value)}")
    if f"keyword {name}" in LIMITS:
        check_limit(f"keyword {name}", int(value))
    return int(value)


def is_number(value: object) -> bool:
    """Say whether ``value`` has a type that ``read_rational`` looks into."""
    kinds = (Integer, Rational, Integral, Fraction, *_FLOATS, *_ALGEBRAIC)
    return isinstance(value, kinds) and not isinstance(value, bool)


def read_rational(value: UserInput) -> Rational:
    """Return an exact rational number or a short decimal as an element of ``QQ``."""
    if isinstance(value, (Integer, Rational)):
        return Rational(value)
    if isinstance(value, Integral):
        return QQ(int(value))
    if isinstance(value, Fraction):
        return QQ((value.numerator, value.denominator))
    if isinstance(value, _FLOATS):
        return _read_decimal(value)
    if isinstance(value, _ALGEBRAIC) and value.minpoly().degree() == 1:
        return -QQ(value.minpoly()[0])
    raise not_over_q(value)


# The name in earlier releases, whose programs and pickles look for it here.
NotRationalError = UnsupportedInputError


def not_over_q(value: object) -> ValueError:
    """Return the error for a constant that is not a rational number."""
    return UnsupportedInputError(
        f"the coefficients must be rational numbers (in Q), but found {brief(value)}"
    )


def read_real_algebraic(value: UserInput) -> Algebraic:
    """Return a real algebraic number in ``QQ`` if it is rational, and otherwise in ``AA``."""
    value = unwrapped(value)
    if not (is_tree(value) or isinstance(value, _ALGEBRAIC)):
        if not is_number(value):
            raise TypeError(f"{brief(repr(value))} is not an exact real number")
        return read_rational(value)
    for leaf in leaves(value):
        if isinstance(leaf, _FLOATS):
            _read_decimal(leaf)  # so that a rounded one is refused as such
    try:
        # Through QQbar, as AA alone would take (-8)^(1/3) for the real root.
        number = AA(_evaluated(value))
    except (AttributeError, NotImplementedError, TypeError, ValueError, ZeroDivisionError):
        hint = ", or its field has no embedding" if isinstance(value, NumberFieldElement) else ""
        raise ValueError(f"{brief(value)} is not a real algebraic number{hint}") from None
    return read_rational(number) if number.minpoly().degree() == 1 else number


def _evaluated(tree: UserInput) -> Algebraic:
    """Return a constant in ``QQbar``, which by itself would take a float for a nearby fraction."""
    operation, operands = branches(tree := unwrapped(tree))
    if isinstance(tree, _FLOATS):
        return QQbar(_read_decimal(tree))
    if operation in (ADD, MULTIPLY):
        values = [_evaluated(operand) for operand in operands]
        return sum(values) if operation == ADD else prod(values)
    if operation == RAISE and is_number(exponent := unwrapped(operands[1])):
        return _evaluated(operands[0]) ** read_rational(exponent)
    if not all(is_tree(x) or isinstance(x, int) or parent(x).is_exact() for x in leaves(tree)):
        raise ValueError("the constant is not exact")
    return QQbar(SR(tree) if is_tree(tree) else tree)


def _read_decimal(value: Float) -> Rational:
    """Return the short decimal that was typed, and refuse a number that shows rounding."""
    number = value if isinstance(value, RealNumber) else RR(value)
    if number.is_NaN() or number.is_infinity():
        raise not_over_q(value)
    if not number:
        return QQ.zero()
    _, mantissa, exponent = number.sign_mantissa_exponent()
    check_limit("number of bits in a coefficient", abs(int(exponent) + mantissa.nbits()))
    typed = isinstance(value, RealLiteral) and value.base == 10
    text = value.literal if typed else number.str(digits=SHORT_DIGITS)
    decimal = Decimal(text)
    rational = QQ(decimal.as_integer_ratio())
    short = len("".join(map(str, decimal.as_tuple().digits)).strip("0")) <= SHORT_DIGITS
    if short and (typed or _stands_for(value, rational)):
        return rational
    raise _rounded(value.literal if typed else _digits(number), number)


def _stands_for(value: Float, decimal: Rational) -> bool:
    """Say whether a floating-point number can only have come from a short ``decimal``."""
    if not isinstance(value, RealNumber):
        # A Python float next to the decimal may have been typed, as 0.9999999999999999.
        return bool(RR(decimal) == RR(value))
    # Sage gives literals of 16 digits or more a higher precision, and shorter ones differ by
    # 10^-15 at least. A smaller gap is the symbolic ring's doing: it turns x/3 + 0.1*y into
    # (x + 3*0.1*y)/3.
    gap = abs(value.exact_rational() - decimal)
    return bool(value.precision() == 53 and gap * 2**51 <= abs(decimal))


def _digits(number: Float) -> str:
    """Write a floating-point number with the fewest digits that tell it from its neighbours."""
    for digits in range(2, 20):
        text = str(number.abs().str(digits=digits))
        if number.parent()(text) == number.abs():
            return text
    return str(number.abs())


def _rounded(text: str, number: Float) -> ValueError:
    size = number.abs().exact_rational()
    slack = size / 10**14
    guess = RealIntervalField(100)(size - slack, size + slack).simplest_rational()
    return ValueError(
        f"the decimal {brief(text)} looks rounded, as typed or by floating-point arithmetic on "
        f"the input: write it as an exact fraction, such as {brief(guess)} "
        f"(in plain Python, QQ('{brief(guess)}'))"
    )
