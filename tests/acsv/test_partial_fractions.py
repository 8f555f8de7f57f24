"""One retry by partial fractions serves rational functions and summands with a cofactor."""

import pytest
from sage.all import QQ, SR, exp, pi, sqrt

from sage_acsv import analyze

x, y = SR.var("x y")
SPLIT = "By partial fractions, the function is a sum of 2"


def was_split(expansion):
    return any(SPLIT in text for _, text in expansion.proof().steps)


@pytest.mark.parametrize("cofactor", [SR(1), exp(x * y), sqrt(1 - x * y)])
def test_a_split_after_a_refusal(cofactor):
    # Every zero of 1 - 5xy is critical. Its pole gives 5^n, and the other factor only 4^n.
    expansion = analyze(
        cofactor * (2 - x - y - 5 * x * y) / (1 - x - y) / (1 - 5 * x * y), method="acsv"
    )
    expected = cofactor.subs({x: 1, y: QQ(1) / 5}) * 5**40
    assert was_split(expansion) and abs(expansion(40) / expected.n() - 1) < 1e-10


@pytest.mark.parametrize("cofactor", [SR(1), exp(x)])
def test_a_split_where_there_is_no_residue(cofactor):
    # This is 1/(3 - 2x - y) + 1/(3 - x - 2y), with the points (3/4, 3/2) and (3/2, 3/4).
    F = cofactor * (6 - 3 * x - 3 * y) / (3 - 2 * x - y) / (3 - x - 2 * y)
    expansion, n = analyze(F, method="acsv"), 40
    weight = sum(cofactor.subs({x: QQ(3) / k}) for k in (2, 4))
    expected = weight / 3 * (QQ(8) / 9) ** n / sqrt(pi * n)
    assert was_split(expansion) and abs(expansion(n) / expected.n() - 1) < 1e-10


def test_a_proof_in_one_variable_speaks_of_disks():
    proof = analyze(1 / ((1 - x + 3 * x**2) * (1 - x)), method="acsv").proof()
    text = " ".join(text for _, text in proof.steps)
    assert "its circle" in text and "inside the disk" in text and "in one variable" in text
    assert "torus" not in text and "polydisk" not in text
