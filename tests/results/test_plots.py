"""Pictures render, and hold the right points and regions."""

from math import log, pi, sqrt

import numpy
import pytest
from sage.all import QQ, SR, PolynomialRing, binomial

from sage_acsv import SizeLimitError, analyze, limit_law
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


@pytest.mark.parametrize("factor", [1, 10**6, -(QQ(10) ** -400)])
def test_convergence_shows_the_relative_error(factor):
    errors = labelled(analyze(factor / (1 - x - y)).plot(count=20), "error")
    expected = [(n, 1 - int(binomial(2 * n, n)) * sqrt(pi * n) / 4**n) for n in range(1, 21)]
    assert numpy.allclose(errors, expected)


def test_the_error_of_a_wave_is_relative_to_its_amplitude():
    # The coefficients are 1000 (n + 1) cos(pi n/2), and the leading term lacks the 1.
    picture = analyze(1000 * (1 - x**2) / (1 + x**2) ** 2).plot(count=40)
    assert numpy.allclose(labelled(picture, "n = 0 mod 4"), [(n, 1 / n) for n in range(4, 41, 4)])
    assert not labelled(picture, "n = 1 mod 4")
    assert "amplitude" in picture._extra_kwds["axes_labels"][1]


def test_the_error_is_relative_to_a_logarithm_too():
    errors = labelled(analyze(-SR(1 - x).log() / (1 - x)).plot(count=20), "error")
    harmonic = numpy.cumsum(1 / numpy.arange(1, 21))
    expected = [(n, (harmonic[n - 1] - numpy.euler_gamma) / log(n) - 1) for n in range(2, 21)]
    assert numpy.allclose(errors, expected)


def test_an_error_too_small_to_draw_is_a_bound_and_not_zero():
    picture = analyze(1 / (1 - x) + QQ(10) ** -900 / (2 - x)).plot(count=20)
    assert not labelled(picture, "error") and len(labelled(picture, "upper bound")) == 20
    assert labelled(analyze(1 / (3 - x)).plot(count=2), "error") == [(1, 0), (2, 0)]


def test_an_error_too_large_to_draw_is_a_bound(tmp_path):
    picture = analyze(1 / (1 - x) + 10**900 / (2 - x)).plot(count=20)
    picture.save(str(tmp_path / "picture.png"), dpi=40)
    assert not labelled(picture, "error") and len(labelled(picture, "lower bound")) == 20


def test_a_law_is_drawn_with_the_exact_coefficients():
    picture = limit_law(1 / (1 - x - x * y), x).plot(n=40)
    exact, curve = labelled(picture, "exact"), labelled(picture, "law")
    assert len(exact) > 20
    assert numpy.allclose(
        exact, [(k, int(binomial(40, int(k))) * sqrt(20 * pi) / 2**40) for k, _ in exact]
    )
    assert numpy.allclose(curve, [(k, numpy.exp(-((k - 20) ** 2) / 20)) for k, _ in curve])


def test_a_law_in_two_variables_renders(tmp_path):
    picture = limit_law(1 / (1 - x * (1 + y + 3 * z)), x).plot(n=20)
    picture.save(str(tmp_path / "picture.png"), dpi=40)
    top = max(labelled(picture, "exact, along z"), key=lambda spot: spot[1])
    assert top[0] == 12 and abs(top[1] - 1) < 0.1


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
