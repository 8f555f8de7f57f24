"""Reading a function some of whose symbols are positive weights, and values for them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from sage.structure.element import RingElement
from sage.symbolic.expression import Expression

from sage_acsv._types import Rational, UserInput
from sage_acsv.errors import PoleAtOriginError, UnsupportedInputError
from sage_acsv.reading.foreign import is_sympy
from sage_acsv.reading.fractions import pole_at_origin, read_factored
from sage_acsv.reading.numbers import brief, is_number, read_rational
from sage_acsv.reading.trees import unwrapped
from sage_acsv.reading.variables import function_names, is_ring, variable_name
from sage_acsv.records.atlas import Family
from sage_acsv.records.problem import PosedSeries
from sage_acsv.sources.source import Variables


def _weight_names(parameters: UserInput, symbols: Sequence[str]) -> tuple[str, ...]:
    if parameters is None:
        return ()
    is_single = isinstance(parameters, (str, Expression, RingElement)) or (
        is_sympy(parameters) and not isinstance(parameters, Iterable)
    )
    is_list = isinstance(parameters, Iterable) and not is_ring(parameters)
    if isinstance(parameters, Mapping) or not (is_single or is_list):
        raise TypeError(f"parameters must be a list of variables, not {brief(repr(parameters))}")
    weights: list[str] = []
    for parameter in [parameters] if is_single else parameters:
        name = variable_name(parameter, "each of the parameters")
        if name not in symbols:
            raise ValueError(
                f"the parameter {name} is not among the symbols of the function, "
                f"which are ({', '.join(symbols)})"
            )
        if name in weights:
            raise ValueError(f"the parameter {name} is named twice")
        if name == "prec":
            raise ValueError(
                "a parameter cannot be called prec, which is the keyword for precision; rename it"
            )
        weights.append(name)
    return tuple(weights)


def read_family(F: UserInput, parameters: UserInput = None) -> Family:
    """Read a rational function, and the symbols in it that are no variables."""
    only = "all_directions takes only rational functions with rational coefficients"
    if isinstance(F, PosedSeries):
        raise UnsupportedInputError(f"{only}, and this series is given by an equation")
    symbols = function_names(F)
    weights = _weight_names(parameters, symbols)
    names = tuple(name for name in symbols if name not in weights)
    try:
        source = read_factored(F, (*names, *weights) or ("z0",))
    except UnsupportedInputError as error:
        raise UnsupportedInputError(f"{only}: {error}") from None
    if not names:
        raise ValueError(
            "the function has no variable, so its coefficients have no index; list as parameters "
            "only the symbols that stand for constants"
        )
    ring, factors = source.ring, source.factors
    origin = dict.fromkeys(ring.gens()[: len(names)], ring.zero())
    for factor, _ in factors:
        if not factor.subs(origin):
            raise PoleAtOriginError(
                pole_at_origin(Variables((*names, *weights)), factor),
                advice="For a walk with negative steps, make them non-negative by a substitution "
                "such as t = t*x.",
            )
    above = [(source.numerator, 1), *((z, e) for z, e in zip(ring.gens(), source.shift) if e)]
    return Family(names, weights, (*above, *((H, -m) for H, m in factors)))


def read_weights(values: Mapping[str, UserInput], weights: Sequence[str]) -> tuple[Rational, ...]:
    """Return a positive rational for each of the weights."""
    for name in values:
        if name not in weights:
            known = f"the parameters are {', '.join(weights)}" if weights else "there are none"
            raise TypeError(f"{name} is not a parameter of the function: {known}")
    if missing := [name for name in weights if name not in values]:
        raise TypeError(
            f"a value is needed for each parameter, as in {', '.join(f'{p}=1' for p in missing)}"
        )
    return tuple(_read_weight(values[name], name) for name in weights)


def _read_weight(value: UserInput, name: str) -> Rational:
    if not is_number(value := unwrapped(value)):
        raise TypeError(f"the parameter {name} must be a rational number, not {brief(repr(value))}")
    try:
        number = read_rational(value)
    except ValueError as error:
        raise type(error)(f"in the value of the parameter {name}, {error}") from None
    if number <= 0:
        raise ValueError(f"the parameter {name} must be positive, not {brief(value)}")
    return number
