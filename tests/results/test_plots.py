"""Pictures render, and hold the right points and regions."""

from math import log, pi, sqrt

import numpy
import pytest
from sage.all import QQ, SR, PolynomialRing, binomial

from sage_acsv import SizeLimitError, analyze
from sage_acsv.results.drawing.amoeba import amoeba_distance, scaled_values

x, y, z = SR.var("x, y, z")
a, b = PolynomialRing(QQ, "a, b").gens()
CROSSING = 1 / ((1 - x / 3 - 2 * y / 3) * (1 - 2 * x / 3 - y / 3))


def labelled(picture, label):
    found = [each for each in picture if each.options().get("legend_label") == label]
    return sorted(spot for each in found for spot in zip(each.xdata, each.ydata))


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    ("F", "kind"),
    [
        (1 / (1 - x**2 - y**2), "convergence"),
        (1 / (1 - x), "convergence"),
        (1 + x, "convergence"),
        (CROSSING, "convergence"),
        (CROSSING, "amoeba"),
        (1 / (1 - x * y), "amoeba"),
        (1 + x * y, "amoeba"),
        (1 / (1 - x - y + 2 * x * y), "curve"),
        (1 / ((1 - x) * (1 - 2 * y)), "curve"),
    ],
)
def test_renders(F, kind, tmp_path):
    analyze(F).plot(kind).save(str(tmp_path / "picture.png"), dpi=40)
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_convergence_shows_the_relative_error():
    errors = labelled(analyze(1 / (1 - x - y)).plot(count=20), "error")
    expected = [(n, 1 / sqrt(pi) - int(binomial(2 * n, n)) * sqrt(n) / 4**n) for n in range(1, 21)]
    assert numpy.allclose(errors, expected)


def test_points_are_marked():
    expansion = analyze(CROSSING)
    curve = expansion.plot("curve")
    assert numpy.allclose(labelled(curve, "contributing"), [(1, 1)])
    assert numpy.allclose(labelled(curve, "critical"), [(0.75, 1.5), (1, 1), (1.5, 0.75)])
    amoeba = analyze(1 / (1 - x - y), (2, 1)).plot("amoeba")
    assert numpy.allclose(labelled(amoeba, "contributing"), [(log(2 / 3), log(1 / 3))])
    assert not labelled(analyze(1 / (1 - x - y + 2 * x * y)).plot("curve"), "contributing")


def test_amoeba_of_a_line_is_the_triangle_inequality():
    xs, ys = numpy.linspace(-2.03, 2, 41), numpy.linspace(-1.01, 1.5, 31)
    p, q = numpy.meshgrid(2 * numpy.exp(xs), numpy.exp(3 * ys))
    inside = (p + q >= 1) & (abs(p - q) <= 1)
    assert ((amoeba_distance(1 - 2 * a - b**3, xs, ys) <= 0) == inside).all()


def test_sign_on_the_real_plane():
    xs, ys = numpy.linspace(-2.03, 2, 9), numpy.linspace(-1.01, 1.5, 7)
    p, q = numpy.meshgrid(xs, ys)
    values = scaled_values(10**400 * (1 - a**3 - 2 * a * b**2 + b), xs, ys)
    assert (numpy.sign(values) == numpy.sign(1 - p**3 - 2 * p * q**2 + q)).all()


def test_refusals():
    with pytest.raises(ValueError, match="two variables"):
        analyze(1 / (1 - x - y - z)).plot("amoeba")
    with pytest.raises(ValueError, match="at infinity"):
        analyze(1 / (2 - x - y), (1, 0)).plot("amoeba")
    with pytest.raises(ValueError, match="kind must be"):
        analyze(1 / (1 - x)).plot("surface")
    with pytest.raises(SizeLimitError, match="degree 40"):
        amoeba_distance(1 - a - a**50 - b, numpy.zeros(2), numpy.zeros(2))
