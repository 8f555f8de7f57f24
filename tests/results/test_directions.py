"""The result of ``all_directions``: its arguments, pictures, typesetting and storage."""

import pickle
from pathlib import Path

import numpy
import pytest
from sage.all import AA, QQ, SR, binomial, latex, sqrt, vector

from sage_acsv import all_directions
from sage_acsv.results.drawing.phase_diagram import _optimum
from tests.results.test_storage import names_in

x, y, z, i, p, r = SR.var("x, y, z, i, p, r")
LINES = 1 / ((1 - x / 3 - 2 * y / 3) * (1 - 2 * x / 3 - y / 3))
PLANES = 1 / ((1 - x / 2 - y / 4 - z / 4) * (1 - x / 6 - y / 2 - z / 3))
# Written by SageMath 9.5 in format version 1; it must never be regenerated.
FIXTURE = Path(__file__).parents[1] / "data" / "all_directions_version1.pickle"


def test_ways_to_give_an_index():
    D = all_directions(1 / (1 - r * x - y), parameters=r)
    value = D(7, 3, r=2)
    assert value == D((7, 3), r=2.0) == D(vector([7, 3]), r=SR(2)) == D({y: 3, "x": 7}, r=2)
    assert D(7, 3, r=2, prec=200).prec() == 200
    assert D.growth((1, 1), r=2) == 8
    assert abs(D.growth((sqrt(2), 0), r=2).n() - 2 ** (2**0.5)) < 1e-12
    assert all_directions(1 / (1 - 2 * x))(SR(10)) == 1024


@pytest.mark.parametrize(
    ("index", "values", "error", "message"),
    [
        ((7, 3), {}, TypeError, "needed for each parameter, as in p=1"),
        ((7, 3), {"p": 2, "q": 1}, TypeError, "q is not a parameter"),
        ((7, 3), {"p": 0}, ValueError, "must be positive"),
        ((7, 3), {"p": sqrt(2)}, TypeError, "rational"),
        ((7, 3), {"p": 1}, ValueError, "denominator of the function is zero for p = 1"),
        ((7,), {"p": 2}, ValueError, "length 1"),
        ((7, -3), {"p": 2}, ValueError, "negative"),
        ((7, QQ(1) / 2), {"p": 2}, ValueError, "integers"),
    ],
)
def test_bad_arguments(index, values, error, message):
    D = all_directions(1 / ((p - 1) * (1 - p * x - y)), parameters=[p])
    with pytest.raises(error, match=message):
        D(*index, **values)


def test_indices_avoid_the_names_of_the_user():
    D = all_directions(1 / (1 - i * x - y), parameters=["i"])
    assert list(map(str, D.indices)) == ["n_x", "n_y"]
    assert set(map(str, D.regions[0].formula.variables())) == {"i", "n_x", "n_y"}


def test_typesetting():
    D = all_directions(1 / (1 - x - y**2))
    assert r"j \equiv 0 \pmod{2}" in latex(D) and r"\sqrt{\frac{" in D._repr_html_()
    for text in map(latex, (D, D.regions[0], all_directions(PLANES))):
        assert text.count("{") == text.count("}") and "*" not in text


def test_the_picture_of_two_variables(tmp_path):
    picture = all_directions(LINES).plot()
    curves = [line for line in picture if line.options()["legend_label"]]
    ends = [share for line in curves for share in (line.xdata[0], line.xdata[-1])]
    assert ends == pytest.approx([0, 1 / 3, 1 / 3, 2 / 3, 2 / 3, 1], abs=1e-3)
    assert max(map(abs, curves[1].ydata)) < 1e-12
    picture.save(str(tmp_path / "rates.png"))


def test_the_picture_of_three_variables(tmp_path):
    D = all_directions(PLANES)
    _, active = _optimum(D._atlas, (), numpy.array([[9, 1, 1], [1, 9, 1], [4, 4, 3]]) / 11)
    # Alone, the first plane's point is beyond the second if 2i < 3j + k; the other, if 2j + k < 8i.
    assert active.sum(1).tolist() == [1, 1, 2] and active[0].tolist() != active[1].tolist()
    picture = D.plot()
    assert {"1", "2", "3"} <= {getattr(each, "string", "") for each in picture}
    picture.save(str(tmp_path / "triangle.png"))
    with pytest.raises(ValueError, match="two or three"):
        all_directions(1 / (1 - x)).plot()


@pytest.mark.parametrize("F", [LINES, PLANES, 1 / ((1 - x - y - x * y) * (1 - 2 * x - y**3))])
def test_round_trip(F):
    original = all_directions(F)
    assert names_in(original) == {"sage_acsv.results.directions.load_all_directions"}
    copy, index = pickle.loads(pickle.dumps(original)), [30] * len(F.variables())
    assert (repr(copy), copy.proof()) == (repr(original), original.proof())
    assert copy(*index, prec=200) == original(*index, prec=200)
    loader, (data,) = original.__reduce__()
    with pytest.raises(ValueError, match=r"version 99.*upgrade"):
        loader({**data, "version": 99})


def test_the_stored_fixture():
    # 1/((1 - x - y - x*y)*(1 - 2*x - y/3)), 1/(1 - p*x - y^2) and 1/(1 - x*(y + z)).
    curves, weighted, flat = pickle.loads(FIXTURE.read_bytes())
    root = AA(13).sqrt()
    assert curves.regions[1].slopes == ((root - 3) / 4, (2 + root) / 6)
    assert curves.growth((1, 1)) == 3 + 2 * AA(2).sqrt() and len(curves.proof().steps) > 1
    assert abs(weighted(300, 400, p=2) / (2**300 * binomial(500, 200)) - 1) < 1e-3
    assert weighted.along((1, 2), p=2).terms[0][0] == 8 and "j = 0 mod 2" in repr(weighted)
    assert abs(flat(500, 300, 200) / binomial(500, 200) - 1) < 1e-3
