"""Figures of networks that are small enough to work out by hand."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapely

from game.workshop.survey.network import Network
from game.workshop.survey.statistics import NoAreaError, hull, ks_distance, measure


def network(*lines):
    return Network.of_ends(np.array([pair for line in lines for pair in pairwise(line)], complex))


def lattice():
    """Of 100 m blocks, out to 500 m."""
    marks = range(-500, 501, 100)
    rows = [[complex(x, y) for x in marks] for y in marks]
    return network(*rows, *zip(*rows, strict=True))


def test_the_angles_of_a_tee():
    figures = measure(network([-100, 0, 100], [0, 50j]))
    assert (figures.angle_mean_deg, figures.angle_sd_deg) == pytest.approx((120, 30 * 2**0.5))
    assert (figures.turn_mean_deg, figures.square_corners) == pytest.approx((30, 1))
    assert figures.straight_sd_m == pytest.approx(50 * 2**0.5 / 3)
    assert figures.entropy == pytest.approx(2 / 3 * math.log(3) + math.log(6) / 3)


def test_the_bearing_is_clockwise_from_north():
    assert measure(network([-30 - 40j, 0, 30 + 40j], [0, 40 - 30j])).bearing_deg == pytest.approx(
        math.degrees(math.atan2(3, 4))
    )


def test_a_loop_counts_twice_at_its_junction_and_has_no_straight_length():
    figures = measure(network([0, 100], [0, 100j], [0, -30, -30 - 40j, 0]))
    assert (figures.segments, figures.four_way, figures.straight_mean_m) == (3, 1 / 3, 100)
    assert (figures.circuity, figures.circuity_per_segment) == (1.6, 1)


def test_a_ring_with_no_junction_is_left_out():
    figures = measure(network([-100, 0, 100], [0, 50j], [500, 600, 600 + 50j, 500]))
    assert (figures.segments, figures.street_km) == (3, 0.25)


def test_cutting_leaves_dead_ends_at_the_edge():
    figures = measure(lattice().cut(150))
    assert (figures.junctions, figures.segments, figures.street_km) == (21, 24, 1.8)
    assert (figures.dead_end, figures.hull_km2) == pytest.approx((12 / 21, 0.085))
    assert figures.entropy == pytest.approx(math.log(4))


def test_trimming_keeps_whole_segments_and_their_junctions():
    figures = measure(lattice().trimmed(150))
    assert (figures.junctions, figures.segments, figures.two_way) == (9, 12, 4 / 9)


def test_one_street_has_no_density():
    with pytest.raises(NoAreaError):
        measure(network([0, 50 + 50j, 100]))


def test_the_hull_is_shapelys():
    points = np.random.default_rng(1).integers(0, 30, (200, 2))
    ring = shapely.MultiPoint(points).convex_hull.exterior.coords
    assert set(hull(points @ [1, 1j])) == {complex(*corner) for corner in ring}


def test_the_ks_distance_is_the_widest_gap():
    assert ks_distance(np.array([1.0, 2, 3, 4]), np.array([3.0, 5])) == 0.5
    assert ks_distance(np.array([2.0, 2]), np.array([2.0])) == 0
