"""Any record as plain data, which holds the name of its class and the names of its fields.

So a new field with a default needs no migration. All numbers go into one table, in which they
share their fields.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import fields, is_dataclass

from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer import Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.qqbar import AA
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_acsv._types import Algebraic, Polynomial, Ring, Stored
from sage_acsv.account import FORMAT_VERSION, Account
from sage_acsv.algebra.curves.branch import Branch, branch_from
from sage_acsv.algebra.equations.polya import PolyaSum, load_sum
from sage_acsv.algebra.equations.system import EquationSystem
from sage_acsv.algebra.functions.form import Form, flattened
from sage_acsv.algebra.numbers.convert import from_algebraic, real_field, to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.packing import pack, pack_rational, unpack
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.records import atlas, scale, theorem
from sage_acsv.records.problem import Problem
from sage_acsv.sources import SOURCES

_RECORDS = {
    kind.__name__: kind
    for kinds in (
        (
            Problem,
            *SOURCES,
            EquationSystem,
            Chart,
            scale.Scale,
            scale.GammaProduct,
            scale.TermShape,
        ),
        (theorem.Theorem, theorem.AsymptoticTerm, theorem.Remainder, theorem.PowerProduct),
        (theorem.Fibre, theorem.Gaussian, atlas.Atlas, atlas.Cell, atlas.Family, atlas.Patch),
        (atlas.Residue, atlas.Wall, atlas.Written),
    )
    for kind in kinds
}


def to_data(parts: Iterable[object]) -> Stored:
    """Write the parts of a result.

    EXAMPLES::

        sage: from sage_acsv.results.storage.codec import Decoder, to_data
        sage: data = to_data([1/2, ("x", None)]); data["parts"]
        [{'rational': (1, 2)}, ['x', None]]
        sage: Decoder(data).read(data["parts"])
        (1/2, ('x', None))
    """
    places: dict[Number, int] = {}
    written = _write(tuple(parts), places)
    return {"version": FORMAT_VERSION, "parts": written, "numbers": pack(list(places))}


def _write(value: Stored, places: dict[Number, int]) -> Stored:
    if value is None or isinstance(value, (str, int, Integer)):
        return int(value) if isinstance(value, Integer) else value
    if isinstance(value, Number):
        return {"number": places.setdefault(value, len(places))}
    if isinstance(value, Form):
        return {"form": _write_forms([value], places)}
    if type(value) is tuple and value and all(isinstance(each, Form) for each in value):
        return {"forms": _write_forms(value, places)}
    if isinstance(value, PolyaSum):
        return {"sum": value.__reduce__()[1]}
    if _RECORDS.get(type(value).__name__) is type(value):
        names = [each.name for each in fields(value)] if is_dataclass(value) else value._fields
        content = {name: _write(getattr(value, name), places) for name in names}
        return {"record": type(value).__name__, "fields": content}
    if type(value) is tuple:
        return [_write(entry, places) for entry in value]
    if isinstance(value, Rational):
        return {"rational": pack_rational(value)}
    if isinstance(value, MPolynomial):
        return _write_polynomial(value, places)
    if isinstance(value, FractionFieldElement):
        return {"fraction": _write((value.numerator(), value.denominator()), places)}
    if isinstance(value, Branch):
        return {"branch": _write((value.curve.polynomial, tuple(value.start)), places)}
    if isinstance(value, Account):
        return {"account": value.to_data()}
    if value in AA:
        return {"algebraic": places.setdefault(from_algebraic(value), len(places))}
    raise ArithmeticError(f"{type(value).__name__} has no stored form")


def _write_forms(forms: Sequence[Form], places: dict[Number, int]) -> Stored:
    """Write each part once, since a tree can be exponentially longer than the list of its parts."""
    steps, roots = flattened(forms)
    return [(part.kind, args, _write(part.data, places)) for part, args in steps], roots


def _write_polynomial(polynomial: Polynomial, places: dict[Number, int]) -> Stored:
    field = polynomial.base_ring()
    terms = (
        (tuple(map(int, e)), pack_rational(c) if field is QQ else [*map(pack_rational, c.list())])
        for e, c in polynomial.dict().items()
    )
    generator = None if field is QQ else places.setdefault(Number.of(field.gen()), len(places))
    size = int(polynomial.parent().ngens())
    return {"variables": size, "terms": sorted(terms), "field": generator}


class Decoder:
    """Reads what :func:`to_data` wrote, given the data of the whole result."""

    def __init__(self, data: Stored) -> None:
        self.numbers = unpack(data["numbers"])
        self._fields: dict[int | None, Ring] = {None: QQ}

    def algebraic(self, place: int) -> Algebraic:
        """Return a real number of the table in ``QQ`` or ``AA``."""
        if self.numbers[place].rational:
            return self.numbers[place].data
        value = AA(to_qqbar(self.numbers[place]))
        value.minpoly()  # cached now, so that a pool's thread can write it again without PARI
        return value

    def polynomial(self, terms: Stored, size: int, generator: int | None = None) -> Polynomial:
        """Return a polynomial over Q, or over the field that a number of the table generates."""
        if generator not in self._fields:
            self._fields[generator] = real_field(self.algebraic(generator or 0))
        field = self._fields[generator]
        values = {e: QQ(c) if field is QQ else field(list(map(QQ, c))) for e, c in terms}
        return polynomial_ring(size).change_ring(field)(values)

    def read(self, data: Stored) -> Stored:
        """Return a value, in which each list has become a tuple."""
        if not isinstance(data, dict):
            return tuple(map(self.read, data)) if isinstance(data, list) else data
        if "record" in data:
            content = {name: self.read(entry) for name, entry in data["fields"].items()}
            return _RECORDS[data["record"]](**content)
        if "terms" in data:
            return self.polynomial(data["terms"], data["variables"], data.get("field"))
        ((tag, content),) = data.items()
        if tag == "fraction":
            return self.read(content[0]) / self.read(content[1])
        if tag in ("form", "forms"):
            parts: list[Form] = []
            for kind, args, entry in content[0]:
                parts.append(Form(kind, tuple(parts[i] for i in args), self.read(entry)))
            return parts[-1] if tag == "form" else tuple(parts[i] for i in content[1])
        if tag == "sum":
            return load_sum(*content)
        if tag == "branch":
            return branch_from(*self.read(content))
        leaves = {"number": self.numbers.__getitem__, "algebraic": self.algebraic, "rational": QQ}
        return Account.from_data(content) if tag == "account" else leaves[tag](content)
