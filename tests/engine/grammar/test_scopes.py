"""Operations on the scope and the pivot, and the brackets that keep them local."""

import math

import pytest

from tests.engine.grammar.building import (
    BLUE,
    RED,
    TRIANGLE,
    build,
    holds,
    near,
    printed,
    shape,
    sized,
)

TURNED_LOT = (0, 16 + 12j, 10 + 20j, -6 + 8j)  # 20 by 10, with its front along a 3-4-5 slope
CUBE = "s(2, 2, 2) primitiveCube() t(0, 1, 0)"  # x 0 to 2, y 8 to 10 and z 1 to 3 in the mesh


def test_brackets_put_the_shape_back():
    building = shape("t(0, 1, 0) [ t(0, 5, 0) [ t(0, 9, 0) NIL ] s(2, 0, 2) Red ] Blue")
    assert building.painted(RED).bounds == near([0, 2, 8, 10, 6, 6])
    assert building.painted(BLUE).bounds == near([0, 20, 0, 10, 1, 1])


def test_center_in_brackets_uses_the_scope_that_they_saved():
    assert shape("s(10, 0, 10) [ s(2, 0, 2) center(xz) X. ] NIL").bounds[:4] == near([4, 6, 4, 6])


def test_shapes_from_separate_brackets_draw_separate_numbers():
    rules = "Lot --> [ Up ] [ Up ]\nUp --> t(0, rand(), 0)"
    assert len(build(rules).levels("z")) == 2


@pytest.mark.parametrize(
    ("operation", "west_south"),
    [
        ("translate(rel, scope, 5, 0, 0)", [-6 + 4, 0 + 3]),
        ("translate(rel, world, 5, 0, -2)", [-6 + 5, 0 + 2]),
        ("translate(rel, pivot, 0, 0, 5)", [-6 + 3, 0 - 4]),
        ("translate(abs, world, 0, 0, 0)", [0, -8]),
        ("translate(abs, object, 0, 0, -10)", [-6, 0]),
    ],
)
def test_translate(operation, west_south):
    assert shape(operation, lot=TURNED_LOT).bounds[[0, 2]] == near(west_south)


def test_rotate_abs_squares_a_turned_lot_and_rel_turns_it_on():
    assert shape("rotate(abs, world, 0, 0, 0)", lot=TURNED_LOT).bounds[:4] == near([-6, 14, -2, 8])
    assert shape("rotate(rel, scope, 0, 90, 0)").bounds[:4] == near([0, 10, 10, 30])


@pytest.mark.parametrize(
    ("degrees", "sizes"),
    [("0, 90, 0", (10, 4, 20)), ("90, 0, 0", (20, 10, 4)), ("0, 45, 0", (450**0.5, 4, 450**0.5))],
)
def test_rotate_scope_leaves_the_geometry(degrees, sizes):
    assert holds(f"extrude(4) rotateScope({degrees}) Check", sized(*sizes))
    assert shape(f"extrude(4) rotateScope({degrees})").bounds == near([0, 20, 0, 10, 0, 4])


@pytest.mark.parametrize(
    ("axis", "sizes"), [("", (22, 4, 20)), ("y", (20, 4, 10)), ("x", (22, 4, 20))]
)
def test_align_scope_to_axes(axis, sizes):
    assert holds(f"extrude(4) alignScopeToAxes({axis}) Check", sized(*sizes), lot=TURNED_LOT)


def test_aligning_to_y_levels_the_scope_of_a_slope():
    slope = "roofShed(byHeight, 5, 0) comp(f) { aslant: alignScopeToAxes(y) Check }"
    assert holds(slope, sized(20, 5, 10))


@pytest.mark.parametrize(
    ("arguments", "sizes"),
    [
        ("yUp, 0", (12, 0, 9)),
        ("zUp, 0", (12, 9, 0)),
        ("yUp, 0, 1", (15, 0, 7.2)),
        ("zUp, largest, longest", (15, 7.2, 0)),
        ("yUp, any, 2", (9, 0, 12)),
        ("yUp, 0, 5", (9, 0, 12)),
    ],
)
def test_align_scope_to_geometry(arguments, sizes):
    assert holds(f"alignScopeToGeometry({arguments}) Check", sized(*sizes), lot=TRIANGLE)


def test_the_lowest_edge_of_a_slope_is_its_eave():
    slope = "roofHip(45) comp(f) { all: alignScopeToGeometry(zUp, 0, world.lowest) Check }"
    assert holds(slope, f"same(scope.sy, {5 * math.sqrt(2)}) && same(scope.elevation, 1)")


@pytest.mark.parametrize(
    ("flips", "tip"),
    [("true, false, false", [12, 9]), ("false, false, true", [0, 0]), ("1, 1, 1", [12, 0])],
)
def test_mirror_keeps_the_scope_and_the_volume(flips, tip):
    mirrored = shape(f"t(0, 1, 0) extrude(2) mirror({flips})", lot=TRIANGLE)
    assert [*mirrored.bounds, mirrored.volume] == near([0, 12, 0, 9, 1, 3, 108])
    corners = {tuple(point) for point in mirrored.points[..., :2].reshape(-1, 2).round(3)}
    assert tuple(tip) in corners
    assert corners != {(0, 0), (12, 0), (0, 9)}


def test_one_size_can_be_set():
    assert shape(f"{CUBE} set(scope.sy, 7)").bounds == near([0, 2, 8, 10, 1, 8])


@pytest.mark.parametrize(
    ("operations", "query", "expected"),
    [
        ("t(1, 2, 3)", 'scope.tx + " " + scope.ty + " " + scope.tz', "1 2 -7"),
        ("r(0, 30, 0)", "rint(scope.ry)", "30"),
        ("r(20, 0, 0)", "rint(scope.rx)", "20"),
        ("r(0, 0, -40)", "rint(scope.rz)", "-40"),
    ],
)
def test_the_scope_tells_its_place_and_turn(operations, query, expected):
    assert printed(query, f"{operations} Show") == [expected]


def test_each_face_has_a_pivot_of_its_own():
    turns = printed("abs(rint(pivot.oy))", "extrude(4) comp(f) { front: Show | right: Show }")
    assert turns == ["0", "90"]
