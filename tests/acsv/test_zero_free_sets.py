"""Coverings of tori, disks and segments, for functions whose zeros are known."""

import cmath
import random

import pytest
from sage.all import QQ, SR, exp, log

from sage_acsv.algebra.functions.sums_of_products import leaf_of
from sage_acsv.examples import form_of
from sage_acsv.routes.acsv.geometry.minimality.torus import Budget
from sage_acsv.routes.acsv.transcendental.covering import (
    Disk,
    Exhausted,
    Segment,
    Torus,
    obstacles,
)

x, y = SR.var("x, y")
# Its zeros are log(2) + 2 pi i k, with log(2) = 0.6931...
SURJECTIONS = form_of(2 - exp(x))


def first_obstacle(form, region, **options):
    """The centre of the first box that is not cleared, or None."""
    box = next(obstacles(form, region, Budget(5000), **options), None)
    return box and [centre for centre, _ in box]


@pytest.mark.parametrize("region", [Disk, Segment])
def test_a_zero_is_found_just_inside_and_not_just_outside(region):
    assert first_obstacle(SURJECTIONS, region([QQ(693) / 1000])) is None
    t = complex(*first_obstacle(SURJECTIONS, region([QQ(694) / 1000])))
    assert t * 0.694 == pytest.approx(cmath.log(2), abs=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_a_disk_holds_a_complex_zero_and_its_radius_does_not(seed):
    rng = random.Random(seed)
    a, b = (QQ(rng.choice([-1, 1]) * rng.randint(1, 9)) / 8 for _ in range(2))
    form = leaf_of({(2,): 1, (1,): -2 * a, (0,): a**2 + b**2}, 1)  # zero at a + bi and a - bi
    modulus = abs(complex(a, b))
    assert first_obstacle(form, Disk([0.99 * modulus])) is None
    assert first_obstacle(form, Segment([2 * a])) is None
    zero = complex(*first_obstacle(form, Disk([1.01 * modulus]))) * 1.01 * modulus
    assert complex(zero.real, abs(zero.imag)) == pytest.approx(complex(a, abs(b)), abs=1e-5)


@pytest.mark.parametrize(
    ("radii", "meets"), [((4, 3), False), ((4, 5), True), ((8, 1), True), ((12, 3), False)]
)
def test_a_line_meets_a_torus_if_its_radii_and_one_make_a_triangle(radii, meets):
    form, point = leaf_of({(0, 0): 1, (1, 0): -1, (0, 1): -1}, 2), [r / 8 for r in radii]
    angles = first_obstacle(form, Torus(point, [0, 1]))
    assert (angles is not None) == meets
    if meets:
        total = sum(r * cmath.exp(1j * cmath.pi * angle) for r, angle in zip(point, angles))
        assert total == pytest.approx(1, abs=1e-5)


def test_only_the_given_axes_turn():
    form = form_of(exp(y) - x)  # with y = 0, its one zero is x = 1
    assert first_obstacle(form, Torus([-1, 0], [1])) is None
    assert abs(first_obstacle(form, Torus([-1, 0], [0]))[0]) == pytest.approx(1, abs=1e-5)


def test_a_cut_is_met_where_there_is_no_zero():
    form = form_of(exp(x))  # which is negative where Im(x) = pi
    assert first_obstacle(form, Disk([QQ(13) / 4])) is None
    assert first_obstacle(form, Disk([3]), has_cut=True) is None
    (t,) = first_obstacle(form, Segment([4j]), has_cut=True)
    assert 4 * t == pytest.approx(cmath.pi, abs=1e-5)


def test_a_singularity_is_an_obstacle():
    form = form_of(1 - log(1 - x))  # which is at least 1 on [0, 1)
    assert first_obstacle(form, Segment([QQ(99) / 100])) is None
    assert first_obstacle(form, Segment([1]))[0] == pytest.approx(1, abs=1e-5)


def test_a_box_is_tried_again_until_it_is_settled():
    def is_near(box):
        return abs(box[0][0] - 0.6931) + box[0][1] < 0.01

    assert first_obstacle(SURJECTIONS, Segment([1]), is_settled=is_near) is None
    boxes = obstacles(SURJECTIONS, Segment([1]), Budget(5000))
    assert next(boxes) == next(boxes)


def test_an_exhausted_budget_is_no_proof():
    disk, ample = Disk([QQ(69) / 100]), Budget(5000)
    assert not any(obstacles(SURJECTIONS, disk, ample))
    assert not any(obstacles(SURJECTIONS, disk, Budget(5000 - ample.steps)))
    with pytest.raises(Exhausted):
        any(obstacles(SURJECTIONS, disk, Budget(5000 - ample.steps - 1)))
