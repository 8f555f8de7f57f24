"""A point in each region that polynomials cut out."""

from sage_acsv.algebra.solving.cylindrical import cell_points
from sage_acsv.algebra.solving.singular import polynomial_ring

x, y = polynomial_ring(2).gens()


def signs(polynomials, count):
    points = [(*point, 0)[:2] for point in cell_points(polynomials, count)]
    return [tuple(f(*point).sign() for f in polynomials) for point in points]


def test_no_point_is_a_root():
    assert signs([x, 9 * x**2 - 2], 1) == [(-1, 1), (-1, -1), (1, -1), (1, 1)]


def test_a_thin_lens_between_two_circles():
    circles = [(x - 1) ** 2 + y**2 - 1, (x + 1) ** 2 + y**2 - 1 - x.parent()(1) / 10**30]
    assert set(signs(circles, 2)) == {(1, 1), (1, -1), (-1, 1), (-1, -1)}
