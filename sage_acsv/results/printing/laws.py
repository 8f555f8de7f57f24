"""A limit law in words and formulas."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations_with_replacement

from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records.theorem import Gaussian
from sage_acsv.results.printing import numerals
from sage_acsv.results.printing.boxes import parse, width
from sage_acsv.results.printing.breaking import ROOM
from sage_acsv.results.printing.formula import summand
from sage_acsv.results.printing.notation import (
    EQUALS,
    N,
    Piece,
    call,
    listed,
    power,
    product,
    row,
    symbol,
    total,
)
from sage_acsv.results.printing.subject import extracted

# The room, in em, that the word before a matrix takes.
_LABEL = 8


def _index(name: str) -> Piece:
    return Piece(f"k_{name}", f"k_{{{symbol(name).latex}}}")


def indices(law: Gaussian) -> Piece:
    """Write the exponents of the law's variables."""
    return listed([_index(name) for name in law.names])


def peak(law: Gaussian) -> Piece:
    """Write the law's largest value, as a function of n."""
    assert isinstance(law.peak.base, Number)
    base, constant = numerals.real(law.peak.base), numerals.real(law.peak.constant)
    return total([summand(constant, [power(base.alone(), N)], law.peak.shape)])


def coefficient(law: Gaussian) -> Piece:
    """Write the coefficient that the law speaks of."""
    powers = [power(symbol(name), _index(name)) for name in law.names]
    return extracted([power(symbol(law.size), N), *powers])


def theorem(law: Gaussian) -> Piece:
    """Write the local limit theorem in the mean ``mu``, and ``sigma^2`` or the matrix ``Sigma``."""
    if law.names[1:]:
        exponent = Piece(
            "-(k - n*mu)^T*Sigma^(-1)*(k - n*mu)/(2*n)",
            r"-\frac{(k - n \mu)^{T} \, \Sigma^{-1} (k - n \mu)}{2 n}",
        )
    else:
        k = indices(law)
        exponent = Piece(
            f"-({k.text} - n*mu)^2/(2*n*sigma^2)",
            rf"-\frac{{({k.latex} - n \mu)^{{2}}}}{{2 n \sigma^{{2}}}}",
        )
    bell = total([(1, call("exp", exponent)), (1, Piece("o(1)", "o(1)"))])
    return row(coefficient(law), EQUALS, product([peak(law), bell]))


def _matrix(rows: Sequence[Sequence[Number]]) -> Piece:
    """Write n times a matrix, or times a vector if there is one row."""
    entries = [[numerals.real(number).alone() for number in each] for each in rows]
    texts = [f"[{', '.join(entry.text for entry in each)}]" for each in entries]
    if not rows[1:]:
        return Piece(f"n*{texts[0]}", f"n {listed(entries[0]).latex}")
    body = r" \\[1ex] ".join(" & ".join(entry.latex for entry in each) for each in entries)
    return Piece(f"n*[{', '.join(texts)}]", rf"n \begin{{pmatrix}} {body} \end{{pmatrix}}")


def lines(law: Gaussian, *, is_typeset: bool = False) -> list[Piece]:
    """Write a law; entry by entry in one variable, or where a matrix is too wide to typeset."""
    names = [symbol(name) for name in law.names]
    exponents = "exponents" if names[1:] else "exponent"
    subject = row(f"Gaussian law for the {exponents} of ", listed(names))
    opening = row(subject, ", where ", symbol(law.size), " has exponent n:")
    if not names[1:]:
        mean, variance = (numerals.real(x).alone(N) for x in (*law.mean, *law.covariance[0]))
        return [opening, row("mean ", mean), row("variance ", variance)]
    mean, covariance = row("mean ", _matrix([law.mean])), _matrix(law.covariance)
    if not is_typeset or width(parse(covariance.latex)) < ROOM - _LABEL:
        return [opening, mean, row("covariance ", covariance)]
    found = [opening, mean]
    for i, j in combinations_with_replacement(range(len(names)), 2):
        entry = numerals.real(law.covariance[i][j]).alone(N)
        found.append(row("covariance of ", listed([names[i], names[j]]), ": ", entry))
    return found
