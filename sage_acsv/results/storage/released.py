"""Readers for the formats of versions 1 and 2. Version 1 lacks the keys that have a default."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

from sage.rings.rational_field import QQ

from sage_acsv._types import Rational, Stored
from sage_acsv.account import Account
from sage_acsv.algebra.curves.branch import branch_from
from sage_acsv.algebra.functions.form import BRANCH, FRACTION, IMPLICIT, NUMBER, POWER, Form
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.polynomials.lattice import Chart
from sage_acsv.records.atlas import Atlas
from sage_acsv.records.problem import Problem
from sage_acsv.records.scale import GammaProduct, Scale, TermShape
from sage_acsv.records.theorem import (
    AsymptoticTerm,
    Base,
    Fibre,
    Gaussian,
    PowerProduct,
    Remainder,
    Theorem,
)
from sage_acsv.results.storage.codec import Decoder
from sage_acsv.sources import BranchOfCurve, ClosedForm, RationalFunction, SimpleRoot


def _problem(form: Form | None, **parts: Any) -> Problem:
    """A closed form used to stand beside a rational function, which was then 1."""
    fraction = RationalFunction(*map(parts.pop, ("numerator", "shift", "factors")))
    kinds = {part.kind for part in form.parts()} if form else ()
    kind = SimpleRoot if IMPLICIT in kinds else BranchOfCurve if BRANCH in kinds else ClosedForm
    return Problem(source=kind(form) if form else fraction, **parts)


def _shape(power: Rational, pi_power: Rational, gammas: Iterable[Stored], logs: int) -> TermShape:
    special = GammaProduct(QQ(pi_power), tuple((QQ(q), e) for q, e in gammas))
    return TermShape(Scale.of(QQ(power), logs), special)


def _theorem(growth: Base | None, error_power: Stored, error_logs: int = 0, **rest: Any) -> Theorem:
    scale = None if error_power is None else Scale.of(QQ(error_power), error_logs)
    return Theorem(remainder=Remainder(growth, scale), **rest)


class _ExpansionDecoder(Decoder):
    def listed(self, places: Iterable[int]) -> tuple[Number, ...]:
        return tuple(self.numbers[place] for place in places)

    def base(self, data: Stored) -> Base:
        if isinstance(data, dict):
            return PowerProduct(self.listed(data["point"]), self.listed(data["exponents"]))
        return self.numbers[int(data)]

    def problem(self, data: Stored) -> Problem:
        ring = len(data["names"]), data.get("field")
        return _problem(
            self.form(data["form"], ring[0]) if data.get("form") else None,
            names=tuple(data["names"]),
            numerator=self.polynomial(data["numerator"], *ring),
            shift=tuple(data["shift"]),
            factors=tuple((self.polynomial(H, *ring), m) for H, m in data["factors"]),
            direction=tuple(map(self.algebraic, data["direction"])),
            basis=tuple(data.get("basis", ())),
            factorials=tuple(data.get("factorials", ())),
        )

    def form(self, stored: Stored, size: int) -> Form:
        kind, args, data = stored
        if kind == FRACTION:
            data = tuple(self.polynomial(f, size) for f in data)
        elif kind == BRANCH:
            data = branch_from(self.polynomial(data[0], 2), self.listed(data[1]))
        elif kind == IMPLICIT:
            data = self.numbers[data[0]], data[1]
        elif kind in (NUMBER, POWER):
            data = self.numbers[data] if kind == NUMBER else self.numbers[data].data
        return Form(kind, tuple(self.form(arg, size) for arg in args), data)

    def term(self, data: Stored) -> AsymptoticTerm:
        shape = _shape(data["power"], data["pi_power"], data.get("gammas", ()), data.get("logs", 0))
        return AsymptoticTerm(self.base(data["base"]), shape, self.numbers[data["constant"]])

    def fibre(self, data: Stored) -> Fibre:
        return Fibre(Chart(tuple(data["basis"])), self.listed(data["coordinates"]), data["zeros"])


def expansion(data: Stored) -> tuple[Problem, Theorem, Account]:
    """Return the parts of an ``Expansion``."""
    reader, found = _ExpansionDecoder(data), dict(data["asymptotics"])
    found["terms"] = tuple(map(reader.term, found["terms"]))
    found["fibres"] = tuple(map(reader.fibre, found["fibres"]))
    found["assumptions"] = tuple(found["assumptions"])
    found["growth"] = None if found["growth"] is None else reader.base(found["growth"])
    return reader.problem(data["problem"]), _theorem(**found), Account.from_data(data["account"])


def series(data: Stored) -> tuple[Problem, tuple[str, ...]]:
    """Return the parts of an ``AlgebraicSeries``."""
    return expansion(data)[0], tuple(data["names"])


def limit_law(data: Stored) -> tuple[Gaussian, Account]:
    """Return the parts of a ``LimitLaw``, which did not keep its function."""
    (base, constant, *entries), count = Decoder(data).numbers, len(data["names"])
    mean, *rows = (tuple(entries[i : i + count]) for i in range(0, len(entries), count))
    power, pi_power = data["powers"]
    shape = _shape(power, pi_power, data.get("gammas", ()), data.get("logs", 0))
    peak = AsymptoticTerm(base, shape, constant)
    law = Gaussian(data["size"], tuple(data["names"]), peak, mean, tuple(rows))
    return law, Account.from_data(data["account"])


def all_directions(data: Stored) -> tuple[Atlas, Account]:
    """Return the parts of an ``AllDirections``."""
    return Decoder(data).read(data["atlas"]), Account.from_data(data["account"])


def check(data: Stored) -> tuple[Problem, Theorem, int]:
    """Return the parts of a ``Check``, which was pickled object by object, with its old records."""
    formula, count = data["_formula"], sum(len(each.samples) for each in data["_classes"])
    problem = _problem(**{"form": None, **vars(formula.problem)})
    if not hasattr(formula, "theorem"):
        return problem, _first_theorem(**vars(formula.asymptotics)), count
    found = dict(vars(formula.theorem))
    terms = (AsymptoticTerm(t.base, _shape(*t.shape), t.constant) for t in found.pop("terms"))
    return problem, _theorem(terms=tuple(terms), **found), count


def _first_theorem(terms: Stored, growth: Stored, fibres: Stored, **rest: Any) -> Theorem:
    """Convert the theorem in a check of version 1, whose numbers lack some attributes."""

    @cache
    def renewed(old: Stored) -> Stored:
        if isinstance(old, PowerProduct):
            return PowerProduct(tuple(map(renewed, old.point)), tuple(map(renewed, old.exponents)))
        return None if old is None else Number(old.kind, tuple(map(renewed, old.args)), old.data)

    shapes = (_shape(t.power, t.pi_power, (), 0) for t in terms)
    terms = (AsymptoticTerm(renewed(t.base), s, renewed(t.constant)) for t, s in zip(terms, shapes))
    fibres = (Fibre(f.chart, tuple(map(renewed, f.coordinates)), f.zeros) for f in fibres)
    return _theorem(renewed(growth), terms=tuple(terms), fibres=tuple(fibres), **rest)
