"""The works that proofs cite. A step cites one by its key, as in ``[FS09, Theorem VI.5]``."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple


class Work(NamedTuple):
    """A book or an article."""

    authors: str
    title: str
    source: str


# Stored accounts hold these keys, so none may be dropped.
WORKS = {
    "BMP24": Work(
        "Y. Baryshnikov, S. Melczer and R. Pemantle",
        "Asymptotics of multivariate sequences IV: generating functions with poles on a "
        "hyperplane arrangement",
        "Annals of Combinatorics 28 (2024)",
    ),
    "BP11": Work(
        "Y. Baryshnikov and R. Pemantle",
        "Asymptotics of multivariate sequences, part III: quadratic points",
        "Advances in Mathematics 228 (2011)",
    ),
    "EH70": Work(
        "C. J. Earle and R. S. Hamilton",
        "A fixed point theorem for holomorphic mappings",
        "Proceedings of Symposia in Pure Mathematics 16 (1970)",
    ),
    "FO90": Work(
        "P. Flajolet and A. Odlyzko",
        "Singularity analysis of generating functions",
        "SIAM Journal on Discrete Mathematics 3 (1990)",
    ),
    "FS09": Work(
        "P. Flajolet and R. Sedgewick", "Analytic Combinatorics", "Cambridge University Press, 2009"
    ),
    "Fur67": Work(
        "H. Furstenberg", "Algebraic functions over finite fields", "Journal of Algebra 7 (1967)"
    ),
    "HLMSW23": Work(
        "B. Hackl, A. Luo, S. Melczer, J. Selover and E. Wong",
        "Rigorous Analytic Combinatorics in Several Variables in SageMath",
        "arXiv:2303.09603 (2023)",
    ),
    "Kra69": Work(
        "R. Krawczyk",
        "Newton-Algorithmen zur Bestimmung von Nullstellen mit Fehlerschranken",
        "Computing 4 (1969)",
    ),
    "Mel21": Work(
        "S. Melczer",
        "An Invitation to Analytic Combinatorics: From One to Several Variables",
        "Springer, 2021",
    ),
    "MS21": Work(
        "S. Melczer and B. Salvy",
        "Effective coefficient asymptotics of multivariate rational functions via semi-numerical "
        "algorithms for polynomial systems",
        "Journal of Symbolic Computation 103 (2021)",
    ),
    "PW13": Work(
        "R. Pemantle and M. C. Wilson",
        "Analytic Combinatorics in Several Variables",
        "first edition, Cambridge University Press, 2013",
    ),
    "RW12": Work(
        "A. Raichev and M. C. Wilson",
        "Asymptotics of coefficients of multivariate generating functions: improvements for "
        "multiple points",
        "arXiv:1009.5715",
    ),
}
CITATION = re.compile(rf"\[({'|'.join(WORKS)})(?:,[^\]]*)?\]")


def cited(sentences: Iterable[str]) -> list[str]:
    """Return the keys of the works that these sentences cite, in the order of the table."""
    found = {key for sentence in sentences for key in CITATION.findall(sentence)}
    return [key for key in WORKS if key in found]
