"""Reading the direction of a diagonal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import islice

from sage.modules.free_module_element import FreeModuleElement
from sage.rings.rational_field import QQ
from sage.sets.set import Set_generic
from sage.structure.element import Matrix, RingElement
from sage.symbolic.expression import Expression

from sage_acsv._types import Algebraic, UserInput
from sage_acsv.errors import SizeLimitError
from sage_acsv.reading.foreign import is_from, plain_number
from sage_acsv.reading.numbers import brief, read_real_algebraic
from sage_acsv.reading.radicals import check_algebraic
from sage_acsv.reading.sizes import LIMITS
from sage_acsv.reading.variables import is_ring, variable_name

# These are iterable, but not over entries in an order that the user chose.
_NO_SEQUENCES = (str, bytes, Set, Set_generic, RingElement, Expression)


class NegativeEntryError(ValueError):
    """A direction has a negative entry, which only a series with negative exponents allows."""


def read_direction(
    r: UserInput, names: Sequence[str], *, signed: bool = False
) -> tuple[Algebraic, ...]:
    """Return one entry for each name: in ``QQ``, or in ``AA`` if irrational."""
    if r is None:
        return (QQ.one(),) * len(names)
    entries = _entries_by_name(r, names) if isinstance(r, Mapping) else _as_sequence(r, names)
    if len(entries) != len(names):
        raise ValueError(
            f"the direction r has length {len(entries)}, but needs one entry for each of "
            f"the variables ({', '.join(names)}), as in {_example(names)}"
        )
    entries = [plain_number(entry) for entry in entries]
    check_algebraic(entries)
    direction = tuple(_read_entry(x, name, names, signed) for x, name in zip(entries, names))
    if not any(direction):
        raise ValueError("the direction r is all zero; at least one entry must be positive")
    return direction


def listed(r: UserInput) -> UserInput:
    """Return a direction that can be read twice, which an iterator cannot."""
    return _as_sequence(r) if isinstance(r, Iterator) else r


def names_for_constant(r: UserInput) -> tuple[str, ...]:
    """Choose variables for a function that has none, so that any direction fits it."""
    if isinstance(r, Mapping):
        return tuple(dict.fromkeys(map(variable_name, r))) or ("z0",)
    count = 1 if r is None else max(1, len(_as_sequence(r)))
    return tuple(f"z{i}" for i in range(count))


def _example(names: Sequence[str]) -> str:
    by_place, by_name = ", ".join("1" * len(names)), ", ".join(f"{name}: 1" for name in names)
    return f"r=[{by_place}] or r={{{by_name}}}" if 0 < len(names) <= 6 else "r=[1, 1, ...]"


def no_direction(r: UserInput, names: Sequence[str]) -> str:
    """Say that ``r`` is no direction, and what one looks like."""
    return (
        f"the direction r must be a list, tuple, vector or dict, not {brief(repr(r))}: it has one "
        f"number for each variable, as in {_example(names)}, and may be left out"
    )


def _as_sequence(r: UserInput, names: Sequence[str] = ()) -> list[UserInput]:
    """Return the entries of anything that holds them in a definite order."""
    is_matrix = isinstance(r, Matrix) or is_from(r, "sympy", "MatrixBase")
    shape = r.dimensions() if isinstance(r, Matrix) else getattr(r, "shape", None)
    if is_matrix or is_from(r, "numpy", "ndarray"):
        if not shape or sum(side != 1 for side in shape) > 1:  # neither a row nor a column
            raise TypeError(f"the direction r must be one row of numbers, not of shape {shape}")
        r = r.list() if isinstance(r, Matrix) else iter(r if is_matrix else r.flat)
    is_ordered = not (isinstance(r, _NO_SEQUENCES) or is_ring(r) or is_from(r, "sympy", "Set"))
    if is_ordered and isinstance(r, (Iterable, FreeModuleElement)):
        most = LIMITS["number of variables"]
        entries = list(islice(r, most + 1))  # an iterator may have no end
        if len(entries) > most:
            raise SizeLimitError(
                f"the direction r is too long: the limit on the number of variables is {most}",
                advice="Give one entry for each variable.",
            )
        return entries
    raise TypeError(no_direction(r, names))


def _entries_by_name(r: Mapping[UserInput, UserInput], names: Sequence[str]) -> list[UserInput]:
    entries = {}
    for key, entry in r.items():
        name = variable_name(key, "each key of the direction r")
        if name not in names:
            raise ValueError(
                f"the direction r names the unknown variable {name}: "
                f"the variables are {', '.join(names)}"
            )
        if name in entries:
            raise ValueError(f"the direction r names the variable {name} twice")
        entries[name] = entry
    if missing := [name for name in names if name not in entries]:
        # Either 0 or 1 could be meant, and they give different sequences.
        raise ValueError(
            f"the direction r has no entry for {', '.join(missing)}; give 1 to follow the "
            "diagonal in a variable, or 0 to set it to zero"
        )
    return [entries[name] for name in names]


def _read_entry(entry: UserInput, name: str, names: Sequence[str], signed: bool) -> Algebraic:
    if isinstance(entry, Expression) and entry.variables():
        raise ValueError(
            f"in the entry for {name} of the direction r, {brief(entry)} is not a real algebraic "
            f"number: r holds numbers, as in {_example(names)}; for a symbolic direction, use "
            "all_directions(F)"
        )
    try:
        number = read_real_algebraic(entry)
    except (TypeError, ValueError) as error:
        raise type(error)(f"in the entry for {name} of the direction r, {error}") from None
    if number < 0 and not signed:
        raise NegativeEntryError(
            f"the direction r has the negative entry {brief(entry)} for {name}; that suits only a "
            "series with negative exponents, in analyze, diagonal_asy or diagonal_coefficients"
        )
    return number
