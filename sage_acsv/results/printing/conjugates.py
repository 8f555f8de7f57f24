"""Which terms of an expansion are real, and which come in conjugate pairs.

The sequence is real and its expansion is unique, so the conjugate of each term is a term too.
Balls that leave one candidate therefore identify it, and no algebra is needed. That fails in a
fractional direction, whose bases are principal roots; there the candidate is verified exactly.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.rings.rational_field import QQ

from sage_acsv.algebra.numbers.analytic import imaginary_part
from sage_acsv.algebra.numbers.balls import precisions
from sage_acsv.algebra.numbers.clusters import clusters
from sage_acsv.algebra.numbers.exact import Number
from sage_acsv.records.theorem import AsymptoticTerm
from sage_acsv.results.printing.recognition import as_turns, has_digits

_PRECISION_LIMIT = 1 << 13
REAL, COMPLEX, WAVE = "real", "complex", "wave"


def _may_be_conjugate(first: AsymptoticTerm, second: AsymptoticTerm, precision: int) -> bool:
    pairs = ((first.base, second.base), (first.constant, second.constant))
    return first.shape == second.shape and all(
        isinstance(a, Number)
        and isinstance(b, Number)
        and a.ball(precision).conjugate().overlaps(b.ball(precision))
        for a, b in pairs
    )


def _mirror_bases(first: AsymptoticTerm, second: AsymptoticTerm) -> bool:
    a, b = first.base, second.base
    return isinstance(a, Number) and isinstance(b, Number) and a.conjugate().equals(b)


def conjugate_of(
    term: AsymptoticTerm, terms: Sequence[AsymptoticTerm], stride: int
) -> AsymptoticTerm | None:
    """Return the conjugate among ``terms``: the term itself if it is real.

    In an irrational direction, principal powers break the symmetry and the answer is None. So it
    is for a pair whose constant has no digits, and thus no phase that could be written.
    """
    candidates = list(terms)
    for precision in precisions(_PRECISION_LIMIT):
        candidates = [other for other in candidates if _may_be_conjugate(term, other, precision)]
        if len(candidates) <= 1:
            found = (other for other in candidates if stride == 1 or _mirror_bases(term, other))
            partner = next(found, None)
            if partner is None or partner is term:
                return partner
            return partner if has_digits(term.constant) and has_digits(partner.constant) else None
    return None


class Pairing:
    """Decides how each term of a theorem is written, in print and in the symbolic ring alike."""

    def __init__(self, terms: Sequence[AsymptoticTerm], stride: int) -> None:
        bases = {term: term.base.enclosure(64) for term in terms if isinstance(term.base, Number)}
        listed = list(bases)
        folded = [ball.parent()(ball.real(), abs(ball.imag())) for ball in bases.values()]
        groups = ([listed[place] for place in group] for group in clusters(folded))
        # For each term, the few among which its conjugate lies, if it has one.
        self._neighbours = {term: group for group in groups for term in group}
        self._stride = stride

    def role(self, term: AsymptoticTerm) -> str | None:
        """Return ``REAL``, ``COMPLEX`` or ``WAVE``; None if its conjugate speaks for both."""
        partner = conjugate_of(term, self._neighbours.get(term, ()), self._stride)
        if partner is None or not isinstance(term.base, Number):
            return COMPLEX
        if partner is term:
            return REAL
        return WAVE if imaginary_part(term.base).sign() > 0 else None


def wave_sign(constant: Number) -> int:
    """Return the s in ``2 s |c| |a|^n cos(n arg(a) + arg(s c))``, a term plus its conjugate."""
    return -1 if as_turns(constant) == QQ((1, 2)) else 1
