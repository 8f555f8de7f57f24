"""Local central limit theorems."""

import pickle
from pathlib import Path

import pytest
from sage.all import AA, QQ, SR, binomial, latex, log, matrix, multinomial, vector

from sage_acsv import (
    DegenerateHessianError,
    NoMinimalPointError,
    PeriodicityError,
    SingularPointError,
    VanishingExpansionError,
    limit_law,
)

t, x, y, z = SR.var("t x y z")
DATA = Path(__file__).parents[1] / "data"


def test_twos_in_compositions():
    law, root = limit_law(1 / (1 - t - z * t**2), t), AA(5).sqrt()
    assert law.mean == vector([(5 - root) / 10])
    assert law.covariance == matrix([[root / 25]])
    for k in (2700, 2764, 2800):
        assert abs(law.gaussian.subs(n=10**4, k_z=k).n() / binomial(10**4 - k, k) - 1) < 0.02


def test_multinomial_with_a_double_pole():
    law = limit_law((1 + x) / (1 - t * (1 + 2 * x + 3 * y)) ** 2, "t")
    p = vector([QQ(1) / 3, QQ(1) / 2])
    assert law.variables == ("x", "y") and law.mean == p
    assert law.covariance == matrix.diagonal(p) - p.outer_product(p)
    n, i, j = 6000, 2020, 2970
    exact = sum((n + 1) * multinomial(a, j, n - a - j) * 2**a * 3**j for a in (i, i - 1))
    assert abs(law.gaussian.subs(n=n, k_x=i, k_y=j).n() / exact - 1) < 0.02


def test_a_denominator_with_negative_signs():
    # Rook paths to a point at distance n: each of the moves goes up with probability 1/2.
    law = limit_law(1 / (1 - t / (1 - t) - t * z / (1 - t * z)), t)
    assert law.mean == vector([QQ(1) / 2]) and law.covariance == matrix([[QQ(1) / 2]])


def test_a_law_survives_pickling():
    law = limit_law(1 / (1 - t * x - y * t**2 - t**3 - t * x * y), t)
    copy = pickle.loads(pickle.dumps(law))
    assert (copy.mean, copy.covariance) == (law.mean, law.covariance)
    assert repr(copy.proof()) == repr(law.proof()) and "only pole" in repr(law.proof())


def test_a_stored_law_loads():
    law = pickle.loads((DATA / "limit_law_version1.pickle").read_bytes())
    assert law.mean[0] == (5 - AA(5).sqrt()) / 10 and law.covariance[0, 0] == AA(5).sqrt() / 25
    assert abs(law.gaussian.subs(n=10**4, k_z=2764).n() / binomial(10**4 - 2764, 2764) - 1) < 0.02


def test_a_law_stored_without_its_function_says_so():
    law = pickle.loads((DATA / "limit_law_version2.pickle").read_bytes())
    for each in (law, pickle.loads(pickle.dumps(law))):
        # The blocks of an ordered set partition.
        assert abs(each.mean[0] - 1 / (2 * log(2))).n() < 1e-12
        assert "uniformly in k_z" in repr(each.proof())
        for view in (each.check, each.plot):
            with pytest.raises(ValueError, match=r"earlier release.*call limit_law"):
                view()


def test_one_variable_has_numbers_and_a_name():
    law = limit_law(1 / (1 - t - SR.var("alpha") * t), t)
    assert repr(law).splitlines()[1:] == ["mean n/2", "variance n/4"]
    assert r"\alpha" in latex(law) and r"\frac{n}{4}" in latex(law) and "matrix" not in latex(law)
    assert law.mean[0] == QQ(1) / 2 and law.covariance[0, 0] == QQ(1) / 4


def test_several_variables_are_named():
    law = limit_law(1 / (1 - t * (1 + x + y)), t)
    assert r"\left(x,\ y\right)" in latex(law) and "pmatrix" in latex(law)


def test_the_proof_states_the_theorem():
    text = " ".join(repr(limit_law(1 / (1 - t - z * t), t).proof()).split())
    assert text.startswith("Setting - Let F = ")
    assert (
        "uniformly in k_z, [t^n z^k_z] F = sqrt(2)*2^n/sqrt(pi*n)*(exp(-(k_z - n*mu)^2/"
        "(2*n*sigma^2)) + o(1)), where mu = 1/2 and sigma^2 = 1/4."
    ) in text
    text = " ".join(repr(limit_law(1 / (1 - t * (1 + x + y)), t).proof()).split())
    assert "mu = (1/3, 1/3) and the matrix Sigma has the rows (2/9, -1/9), (-1/9, 2/9)." in text


@pytest.mark.parametrize(
    ("F", "error"),
    [
        (1 / (1 - t - t * z**2), PeriodicityError),
        (1 / ((1 + 2 * t) * (1 - t - t * z)), PeriodicityError),
        (1 / (1 - t * z), DegenerateHessianError),
        (1 / ((1 - t - t * z) * (1 - 2 * t)), SingularPointError),
        (1 / ((1 + 3 * t) * (1 - t - t * z)), NoMinimalPointError),
        (1 / (1 - t * (2 + z - z**2)), NoMinimalPointError),
        (t + z, NoMinimalPointError),
        ((1 - z) / (1 - t - t * z), VanishingExpansionError),
        (1 / (1 - x - y), ValueError),
        (1 / (1 - t), ValueError),
    ],
)
def test_hypotheses_are_verified(F, error):
    with pytest.raises(error):
        limit_law(F, t)
