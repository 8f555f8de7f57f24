"""Names for Sage's objects, so that a signature says what it takes.

Sage ships no type information, so to mypy each of these is ``Any``. They are for the reader.
"""

from typing import Any, TypeVar

T = TypeVar("T")

Integer = Any  # in ZZ; a Python integer is ``int``
Rational = Any  # in QQ
Algebraic = Any  # in AA or QQbar, and in a direction also in QQ
FieldElement = Any  # in QQ or a number field
Float = Any  # a real or complex floating-point number of any precision, which proves nothing
Ball = Any  # a complex ball
RealBall = Any
Scalar = Any  # whatever has arithmetic: a rational, a field element, a ball or a ``Number``

Polynomial = Any  # in a multivariate ring, even if that has one variable
Univariate = Any  # a polynomial in a univariate ring
Quotient = Any  # of two polynomials
TruncatedSeries = Any  # a univariate polynomial, or a ``NumberSeries``, read modulo a power
Ring = Any  # any parent: a field of numbers or of balls, or a ring of polynomials
Matrix = Any
Vector = Any
Expression = Any  # in the symbolic ring
Graphics = Any
Array = Any  # in NumPy, of floats or of booleans

UserInput = Any  # whatever the user passed, before it is checked
Stored = Any  # plain data: dicts, lists, tuples, strings, integers and None
Words = Any  # a part of a sentence in a proof: text, a ``Number``, or a nested list of these
