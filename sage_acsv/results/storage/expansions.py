"""An expansion as plain versioned data: dicts, lists, tuples, strings, integers and None."""

from __future__ import annotations

from typing import Any

from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ

from sage_acsv.account import Account, check_version
from sage_acsv.algebra.curves.branch import branch_from
from sage_acsv.algebra.functions.form import BRANCH, FRACTION, IMPLICIT, NUMBER, POWER, Form
from sage_acsv.algebra.numbers.convert import from_algebraic, real_field, to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.graph import RATIONAL
from sage_acsv.algebra.numbers.packing import pack, pack_rational, unpack
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.algebra.solving.singular import polynomial_ring
from sage_acsv.records.problem import Problem
from sage_acsv.records.theorem import Fibre, PowerProduct, Shape, Term, Theorem
from sage_acsv.sources import (
    BranchOfCurve,
    ClosedForm,
    RationalFunction,
    SimpleRoot,
)

VERSION = 3


def to_data(problem: Problem, theorem: Theorem, account: Account) -> dict[str, Any]:
    """Write the parts of an expansion; :func:`from_data` must keep reading every version."""
    writer = _Writer()
    return {
        "version": VERSION,
        "problem": writer.problem(problem),
        "asymptotics": writer.theorem(theorem),
        "account": account.to_data(),
        "numbers": pack(list(writer.places)),
    }


def from_data(data: dict[str, Any]) -> tuple[Problem, Theorem, Account]:
    """Read back what :func:`to_data` wrote."""
    check_version(data, VERSION, "expansion")
    reader = _Reader(unpack(data["numbers"]))
    return (
        reader.problem(data["problem"]),
        reader.theorem(data["asymptotics"]),
        Account.from_data(data["account"]),
    )


def _integers(values: Any) -> tuple[int, ...]:
    return tuple(map(int, values))


def _write_polynomial(polynomial: Any) -> list[Any]:
    def write(c: Any) -> Any:
        return pack_rational(c) if c.parent() is QQ else [pack_rational(x) for x in c.list()]

    return sorted((_integers(e), write(c)) for e, c in polynomial.dict().items())


def _read_polynomial(data: list[Any], ring: Any) -> Any:
    field = ring.base_ring()
    return ring({e: QQ(c) if field is QQ else field(list(map(QQ, c))) for e, c in data})


def _direction_entry(number: Number) -> Any:
    if number.kind == RATIONAL:
        return number.data
    entry = AA(to_qqbar(number))
    entry.minpoly()  # cached now, so that a pool's thread can write it again without PARI
    return entry


class _Writer:
    """Replaces each algebraic number by its place in one table, so that they share fields."""

    def __init__(self) -> None:
        self.places: dict[Number, int] = {}

    def number(self, number: Number) -> int:
        return self.places.setdefault(number, len(self.places))

    def numbers(self, numbers: Any) -> list[int]:
        return [self.number(number) for number in numbers]

    def base(self, base: Number | PowerProduct | None) -> Any:
        if isinstance(base, PowerProduct):
            return {"point": self.numbers(base.point), "exponents": self.numbers(base.exponents)}
        return None if base is None else self.number(base)

    def problem(self, problem: Problem) -> dict[str, Any]:
        source = problem.source
        if is_closed := not isinstance(source, RationalFunction):
            size = len(problem.names)
            source = RationalFunction(polynomial_ring(size).one(), (0,) * size, ())
        return {
            "names": [str(name) for name in problem.names],
            "numerator": _write_polynomial(source.numerator),
            "shift": _integers(source.shift),
            "factors": [(_write_polynomial(H), int(m)) for H, m in source.factors],
            "direction": self.numbers(map(from_algebraic, problem.direction)),
            "field": None if source.is_over_q else self.number(Number.of(source.field.gen())),
            "form": self.form(problem.source.form) if is_closed else None,
            "factorials": _integers(problem.factorials),
            "basis": [_integers(row) for row in problem.basis],
        }

    def form(self, form: Form) -> tuple[str, list[Any], Any]:
        data = form.data
        if form.kind == FRACTION:
            data = [_write_polynomial(f) for f in data]
        elif form.kind == BRANCH:
            data = _write_polynomial(data.curve.polynomial), self.numbers(data.start)
        elif form.kind == IMPLICIT:
            data = self.number(data[0]), str(data[1])
        elif form.kind in (NUMBER, POWER):
            data = self.number(Number.of(data))
        return form.kind, [self.form(arg) for arg in form.args], data

    def term(self, term: Term) -> dict[str, Any]:
        return {
            "base": self.base(term.base),
            "power": pack_rational(term.power),
            "pi_power": pack_rational(term.shape.pi_power),
            "gammas": [(pack_rational(q), int(e)) for q, e in term.shape.gammas],
            "logs": int(term.shape.logs),
            "constant": self.number(term.constant),
        }

    def fibre(self, fibre: Fibre) -> dict[str, Any]:
        return {
            "basis": [_integers(row) for row in fibre.chart.basis],
            "coordinates": self.numbers(fibre.coordinates),
            "zeros": _integers(fibre.zeros),
        }

    def theorem(self, theorem: Theorem) -> dict[str, Any]:
        power = theorem.error_power
        return {
            "terms": [self.term(term) for term in theorem.terms],
            "growth": self.base(theorem.growth),
            "error_power": None if power is None else pack_rational(power),
            "fibres": [self.fibre(fibre) for fibre in theorem.fibres],
            "assumptions": [str(text) for text in theorem.assumptions],
            "zero_reason": str(theorem.zero_reason),
            "error_logs": int(theorem.error_logs),
        }


class _Reader:
    """The inverse of ``_Writer``. Version 1 lacks the keys that are read with a default."""

    def __init__(self, table: list[Number]) -> None:
        self.table = table

    def numbers(self, places: list[int]) -> tuple[Number, ...]:
        return tuple(self.table[place] for place in places)

    def base(self, data: Any) -> Number | PowerProduct:
        if isinstance(data, dict):
            return PowerProduct(self.numbers(data["point"]), self.numbers(data["exponents"]))
        return self.table[int(data)]

    def problem(self, data: dict[str, Any]) -> Problem:
        ring = polynomial_ring(len(data["names"]))
        if data.get("field") is not None:
            ring = ring.change_ring(real_field(AA(to_qqbar(self.table[data["field"]]))))
        direction = self.numbers(data["direction"])
        return released_problem(
            tuple(data["names"]),
            _read_polynomial(data["numerator"], ring),
            tuple(data["shift"]),
            tuple((_read_polynomial(H, ring), m) for H, m in data["factors"]),
            tuple(map(_direction_entry, direction)),
            self.form(data["form"], ring) if data.get("form") else None,
            basis=tuple(data.get("basis", ())),
            factorials=tuple(data.get("factorials", ())),
        )

    def form(self, stored: tuple[str, list[Any], Any], ring: Any) -> Form:
        kind, args, data = stored
        if kind == FRACTION:
            data = tuple(_read_polynomial(f, ring) for f in data)
        elif kind == BRANCH:
            data = branch_from(_read_polynomial(data[0], polynomial_ring(2)), self.numbers(data[1]))
        elif kind == IMPLICIT:
            data = self.table[data[0]], data[1]
        elif kind in (NUMBER, POWER):
            data = self.table[data] if kind == NUMBER else self.table[data].data
        return Form(kind, tuple(self.form(arg, ring) for arg in args), data)

    def term(self, data: dict[str, Any]) -> Term:
        gammas = tuple((QQ(q), e) for q, e in data.get("gammas", ()))
        shape = Shape(QQ(data["power"]), QQ(data["pi_power"]), gammas, data.get("logs", 0))
        return Term(self.base(data["base"]), shape, self.table[data["constant"]])

    def fibre(self, data: dict[str, Any]) -> Fibre:
        return Fibre(Chart(tuple(data["basis"])), self.numbers(data["coordinates"]), data["zeros"])

    def theorem(self, data: dict[str, Any]) -> Theorem:
        return Theorem(
            tuple(map(self.term, data["terms"])),
            None if data["growth"] is None else self.base(data["growth"]),
            None if data["error_power"] is None else QQ(data["error_power"]),
            tuple(map(self.fibre, data["fibres"])),
            tuple(data["assumptions"]),
            data.get("zero_reason", ""),
            data.get("error_logs", 0),
        )


def released_problem(
    names: Any, numerator: Any, shift: Any, factors: Any, direction: Any, form: Any, **rest: Any
) -> Problem:
    """Build a problem from the fields that it had before it had a source."""
    if form is None:
        return Problem(names, RationalFunction(numerator, shift, factors), direction, **rest)
    kinds = {part.kind for part in form.parts()}
    kind = SimpleRoot if IMPLICIT in kinds else BranchOfCurve if BRANCH in kinds else ClosedForm
    return Problem(names, kind(form), direction, **rest)
