"""The four roofs."""

import math

import pytest

from tests.engine.grammar.building import BLUE, RED, TRIANGLE, holds, near, shape, sized

ROOT_2 = math.sqrt(2)


def enclosed(roof):
    """The volume between a roof and the ground."""
    return (roof.points[..., 2].mean(axis=1) * roof.area_vectors[:, 2]).sum()


@pytest.mark.parametrize(
    ("roof", "height", "area", "volume"),
    [
        ("roofGable(45)", 5, 200 * ROOT_2 + 50, 500),
        ("roofGable(byAngle, 45)", 5, 200 * ROOT_2 + 50, 500),
        ("roofGable(byHeight, 12)", 12, 2 * 20 * 13 + 120, 1200),
        ("roofGable(45, 0, 0, false, 1)", 10, 200 * ROOT_2 + 200, 1000),
        ("roofHip(45)", 5, 200 * ROOT_2, 250 + 500 / 3),
        ("roofHip(byHeight, 12, 0, true)", 12, 200 * 13 / 5, 600 + 400),
        ("roofPyramid(45)", 5, 100 * ROOT_2 + 10 * math.sqrt(125), 1000 / 3),
        ("roofPyramid(byHeight, 12)", 12, 260 + 10 * math.sqrt(244), 800),
        ("roofShed(45)", 10, 200 * ROOT_2 + 200 + 100, 1000),
        ("roofShed(byHeight, 15, 1)", 15, 250 + 150 + 300, 1500),
    ],
)
def test_roofs_over_a_rectangle(roof, height, area, volume):
    built = shape(roof)
    assert built.bounds == near([0, 20, 0, 10, 0, height])
    assert (built.area, enclosed(built)) == near([area, volume])
    assert built.area_vectors.sum(axis=0) == near([0, 0, 200])  # open only underneath


@pytest.mark.parametrize(
    ("index", "eaves"), [(0, [0, 20, 0, 0]), (1, [20, 20, 0, 10]), (6, [0, 20, 10, 10])]
)
def test_a_shed_rises_from_the_edge_that_it_is_given(index, eaves):
    points = shape(f"roofShed(10, {index}) comp(f) {{ top: A. }}").points.reshape(-1, 3)
    x, y, _ = points[points[:, 2] < 1e-4].T
    assert [x.min(), x.max(), y.min(), y.max()] == near(eaves)


def test_a_ridge_runs_along_the_longest_edge():
    assert shape("roofGable(45)", lot=(0, 6, 6 + 30j, 30j)).bounds[5] == near(3)


def test_overhangs_carry_the_slopes_past_the_walls():
    gable = shape("roofGable(45, 1, 2) comp(f) { vertical: Red | aslant: Blue }")
    assert gable.painted(BLUE).bounds == near([-2, 22, -1, 11, -1, 5])
    assert gable.painted(RED).bounds == near([0, 20, 0, 10, 0, 5])
    hip = shape("roofHip(45, 1)")
    assert [*hip.bounds, hip.area] == near([-1, 21, -1, 11, -1, 5, 22 * 12 * ROOT_2])


@pytest.mark.parametrize("roof", ["roofHip(45)", "roofGable(45, 0, 0, false, 2)"])
def test_a_roof_with_no_far_side_peaks_at_the_inradius(roof):
    built = shape(roof, lot=TRIANGLE)
    assert (built.bounds[5], built.area) == near([3, 54 * ROOT_2])


@pytest.mark.parametrize("roof", ["roofHip(45)", "roofGable(45)"])
def test_edges_in_line_do_not_double_a_slope(roof):
    built = shape(roof, lot=(0, 8, 20, 20 + 10j, 10j))
    assert (built.shadow, built.bounds[5]) == near([200, 5])


@pytest.mark.parametrize("roof", ["roofHip", "roofGable", "roofShed", "roofPyramid"])
@pytest.mark.parametrize("slope", ["0", "-30", "-100", "byHeight, -2"])
def test_a_roof_with_no_rise_is_flat(roof, slope):
    built = shape(f"{roof}({slope})")
    assert [*built.levels("z"), built.area] == near([0, 200])


def test_no_roof_is_steeper_than_89_degrees():
    assert shape("roofHip(90)").bounds[5] == near(5 * math.tan(math.radians(89)))


def test_a_roof_stands_its_scope_up():
    assert holds("extrude(3) comp(f) { top: roofGable(45) Check }", sized(20, 5, 10))


def test_an_overhang_that_squeezes_out_a_short_edge_hangs_no_lower_than_the_other_eaves():
    lot = (0, 20, 14 + 9.99j, 13.96 + 10j, 10j)
    roof = shape("roofGable(45, 0.5, 0, false, 0)", lot=lot)
    assert roof.bounds[4:] == near([-0.5, 5])


def test_a_gable_knows_the_street():
    gable = shape("roofGable(45, 0, 0, false, 1) comp(f) { street.front: A. }")
    assert [*gable.bounds, gable.area] == near([0, 20, 0, 0, 0, 10, 100])


def test_a_cut_roof_gets_a_lid_which_makes_a_mansard():
    lid = shape("roofHip(45) split(y) { 2: comp(f) { horizontal: A. } }")
    assert [*lid.bounds, lid.area] == near([2, 18, 2, 8, 2, 2, 16 * 6])
