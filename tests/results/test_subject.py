"""A result says which coefficient it is about, and a zero says why it is one."""

import pickle

import pytest
from sage.all import AA, QQ, SR, ZZ, latex, sqrt

from sage_acsv import analyze, diagonal_coefficients

t, u, x, y, z, x1, x2, x10 = SR.var("t, u, x, y, z, x1, x2, x10")
p, q, s = ZZ["p, q, s"].gens()


@pytest.mark.parametrize(
    ("F", "r", "subject", "reason"),
    [
        (1 / (1 - t * (x + y)), [1, 1, 2], "t^n x^n y^(2n)", "leaves the support"),
        (1 / (1 - z * (1 + u)), [2, 1], "u^(2n) z^n", "leaves the support"),
        (1 / (1 - x10 * (x1 + x2)), [1, 1, 2], "x1^n x10^n x2^(2n)", "leaves the support"),
        (1 / (1 - x * y), [1, 2], "x^n y^(2n)", "leaves the support"),
        (1 / (1 - p - q), None, "p^n q^n s^n", "s does not occur in F"),
        (y / (1 - x), None, "x^n y^n", "finitely many powers of y"),
        (1 + x * y, None, "x^n y^n", "finitely many terms"),
        (x / (1 - x**2), [2], "x^(2n)", "misses the support"),
        (y / (1 - x - y), [1, 0], "x^n y^0", "finitely many terms"),
        ((x - y) / (1 - x - y), None, "x^n y^n", "exchanging x and y"),
        (1 / (1 - x) + 1 / (1 - y), [1, 2], "x^n y^(2n)", "cancel|no pole"),
    ],
)
def test_zero(F, r, subject, reason):
    assert not any(diagonal_coefficients(F, r, count=12)[4:])
    expansion = analyze(F, r)
    first, second = repr(expansion).splitlines()
    assert first == f"[{subject}] F = 0 for all large n"
    assert second.startswith("because") and any(each in second for each in reason.split("|"))
    assert second in expansion.proof().steps[-1][1] and r"\text{because" in latex(expansion)
    assert repr(pickle.loads(pickle.dumps(expansion))) == repr(expansion)


def test_a_zero_stored_without_a_reason():
    loader, (data,) = analyze(1 + x).__reduce__()
    del data["parts"][1]["fields"]["zero_reason"]
    assert repr(loader(data)) == "[x^n] F = 0 for all large n"


@pytest.mark.parametrize(
    ("r", "text", "typeset"),
    [
        ([2, 1], "[x^(2n) y^n] F = ", r"\left[{x}^{2n} \, {y}^{n}\right] F = "),
        ([QQ(3) / 2, QQ(1) / 2], "[x^(3n/2) y^(n/2)] F = ", r"{x}^{3n/2} \, {y}^{n/2}"),
        ([sqrt(2), 1], "[x^(sqrt(2)*n) y^n] F = ", r"{x}^{\sqrt{2} \, n}"),
    ],
)
def test_unequal_entries(r, text, typeset):
    expansion = analyze(1 / (1 - x - y), r)
    assert repr(expansion).startswith(text) and typeset in latex(expansion)
    assert expansion.variables == ("x", "y") and expansion.direction == tuple(map(AA, r))


def test_a_variable_is_not_taken_for_a_parameter():
    # The coefficient of u^n z^n is 1; with u as a weight it would be a Fibonacci polynomial.
    assert repr(analyze(1 / (1 - u * z - z**2))).startswith("[u^n z^n] F = 1 + O(c^n)")
