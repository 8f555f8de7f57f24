"""An atlas as plain versioned data. The format holds the names of the records and their fields."""

from __future__ import annotations

from dataclasses import fields, is_dataclass
from typing import Any

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.rational_field import QQ

from sage_acsv.account import Account, check_version
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.packing import pack, pack_rational, unpack
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.records.atlas import Atlas, Cell, Family, Patch, Residue, Wall, Written

VERSION = 2
_RECORDS = {kind.__name__: kind for kind in (Atlas, Cell, Family, Patch, Residue, Wall, Written)}


def _write(value: Any, places: dict[Number, int]) -> Any:
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, tuple):
        return [_write(entry, places) for entry in value]
    if isinstance(value, Number):
        return {"number": places.setdefault(value, len(places))}
    if is_dataclass(value):
        content = {each.name: _write(getattr(value, each.name), places) for each in fields(value)}
        return {"record": type(value).__name__, "fields": content}
    if isinstance(value, MPolynomial):
        terms = sorted((tuple(map(int, e)), pack_rational(c)) for e, c in value.dict().items())
        return {"variables": int(value.parent().ngens()), "terms": terms}
    return {"fraction": [_write(value.numerator(), places), _write(value.denominator(), places)]}


def _read(data: Any, numbers: list[Number]) -> Any:
    if isinstance(data, list):
        return tuple(_read(entry, numbers) for entry in data)
    if not isinstance(data, dict):
        return data
    if "number" in data:
        return numbers[data["number"]]
    if "record" in data:
        content = {name: _read(entry, numbers) for name, entry in data["fields"].items()}
        return _RECORDS[data["record"]](**content)
    if "terms" in data:
        return polynomial_ring(data["variables"])({e: QQ(c) for e, c in data["terms"]})
    above, below = _read(data["fraction"], numbers)
    return above / below


def to_data(atlas: Atlas, account: Account) -> dict[str, Any]:
    """Write the parts of a result; :func:`from_data` must keep reading every version."""
    places: dict[Number, int] = {}
    return {
        "version": VERSION,
        "atlas": _write(atlas, places),
        "account": account.to_data(),
        "numbers": pack(list(places)),
    }


def from_data(data: dict[str, Any]) -> tuple[Atlas, Account]:
    """Read back what :func:`to_data` wrote."""
    check_version(data, VERSION, "result for all directions")
    return _read(data["atlas"], unpack(data["numbers"])), Account.from_data(data["account"])
