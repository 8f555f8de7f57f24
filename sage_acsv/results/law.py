"""The result of ``limit_law``."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.functions.log import exp
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.symbolic.ring import SR

from sage_acsv.account import Account, check_version
from sage_acsv.algebra.numbers.convert import to_qqbar
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.algebra.numbers.packing import pack, pack_rational, unpack
from sage_acsv.algebra.polynomials.linear import inverse
from sage_acsv.records.theorem import Gaussian, Shape, Term, Theorem
from sage_acsv.results import symbolic
from sage_acsv.results.certified import CertifiedNumber
from sage_acsv.results.guarded import Guarded
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.typeset import Typeset

VERSION = 2


class _Rows(tuple[Any, ...]):
    """The rows of a matrix whose entries lie in no ring of Sage."""

    def __getitem__(self, index: Any) -> Any:
        return self[index[0]][index[1]] if isinstance(index, tuple) else super().__getitem__(index)


def _over_one_ring(rows: Sequence[Sequence[Number]]) -> tuple[Any, list[tuple[Any, ...]]]:
    """Real entries, and their ring; None, where a ring would keep only some of the digits."""
    if all(x.algebraic for row in rows for x in row):
        return AA, [tuple(to_qqbar(x).real() for x in row) for row in rows]
    plain = [tuple(map(symbolic.plain, row)) for row in rows]
    return None if any(isinstance(x, CertifiedNumber) for row in plain for x in row) else SR, plain


class LimitLaw(Typeset, Guarded):
    r"""A proved local central limit theorem, as :func:`limit_law` returns it.

    Let `f(k, n)` be the coefficient with exponent `n` of the size variable and exponents `k` of
    the others. Then `f(k, n)` is :attr:`gaussian`, up to an error that is uniformly in `k` of a
    smaller order than its peak.
    """

    def __init__(self, law: Gaussian, account: Account) -> None:
        self._law, self._account = law, account

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables that the law is about, in the order of its entries."""
        return self._law.names

    @property
    def mean(self) -> Any:
        """The mean of their exponents per unit of size, a vector over ``AA``.

        Where an entry is not algebraic the vector is symbolic, or a tuple of certified numbers.
        """
        ring, (entries,) = _over_one_ring([self._law.mean])
        return entries if ring is None else vector(ring, entries)

    @property
    def covariance(self) -> Any:
        """The covariance of their exponents per unit of size, with entries like the mean's."""
        ring, rows = _over_one_ring(self._law.covariance)
        return _Rows(rows) if ring is None else matrix(ring, rows)

    @property
    def gaussian(self) -> Any:
        """The Gaussian term, symbolic in ``n`` and in an index ``k_z`` for each variable ``z``."""
        law, n = self._law, symbolic.index_variable()
        offsets = [
            SR.symbol(f"k_{name}") - symbolic.constant(mean) * n
            for name, mean in zip(law.names, law.mean)
        ]
        rows, _ = inverse(law.covariance, Number.of(1)) or ([], None)
        form = sum(
            symbolic.constant(rows[i][j] / (2 if i == j else 1)) * offsets[i] * offsets[j]
            for i in range(len(offsets))
            for j in range(i + 1)
        )
        return symbolic.symbolic_sum(Theorem((law.peak,))) * exp(-form / n)

    def proof(self) -> Account:
        """Return the account of how each hypothesis was verified."""
        return self._account

    def _entries(self, numbers: tuple[Number, ...], form: str) -> list[str]:
        return [getattr(numerals.real(number).alone(), form) for number in numbers]

    def _repr_(self) -> str:
        law = self._law
        mean, *rows = (
            f"[{', '.join(self._entries(row, 'text'))}]" for row in (law.mean, *law.covariance)
        )
        return (
            f"Gaussian law for the exponents of ({', '.join(law.names)}), where {law.size} has "
            f"exponent n:\nmean n*{mean}\ncovariance n*[{', '.join(rows)}]"
        )

    def _latex_(self) -> str:
        def table(rows: Any) -> str:
            body = r" \\ ".join(" & ".join(self._entries(row, "latex")) for row in rows)
            return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"

        mean, covariance = table(zip(self._law.mean)), table(self._law.covariance)
        return rf"\mathcal{{N}}\left(n {mean},\ n {covariance}\right)"

    def __reduce__(self) -> tuple[Any, ...]:
        if self._unread:
            return load_limit_law, (self._unread,)
        law, peak = self._law, self._law.peak
        numbers = [peak.base, peak.constant, *law.mean, *sum(law.covariance, ())]
        data = {
            "version": VERSION,
            "size": law.size,
            "names": list(law.names),
            "powers": [pack_rational(peak.power), pack_rational(peak.shape.pi_power)],
            "gammas": [(pack_rational(q), int(e)) for q, e in peak.shape.gammas],
            "logs": int(peak.shape.logs),
            "numbers": pack([Number.of(number) for number in numbers]),
            "account": self._account.to_data(),
        }
        return load_limit_law, (data,)

    @staticmethod
    def _read(data: dict[str, Any]) -> tuple[Gaussian, Account]:
        check_version(data, VERSION, "limit law")
        base, constant, *entries = unpack(data["numbers"])
        count, (power, pi_power) = len(data["names"]), map(QQ, data["powers"])
        mean, *rows = (tuple(entries[i : i + count]) for i in range(0, len(entries), count))
        gammas = tuple((QQ(q), e) for q, e in data.get("gammas", ()))
        peak = Term(base, Shape(power, pi_power, gammas, data.get("logs", 0)), constant)
        law = Gaussian(data["size"], tuple(data["names"]), peak, mean, tuple(rows))
        return law, Account.from_data(data["account"])


def load_limit_law(data: dict[str, Any]) -> LimitLaw:
    """Rebuild a pickled law. Pickles name this function, so it must not move."""
    return LimitLaw._load(data)
