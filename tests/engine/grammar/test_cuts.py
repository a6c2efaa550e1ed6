"""Splits by texture and by area, inner rectangles, ridges, scattered points and pivots."""

import numpy as np
import pytest

from tests.engine.grammar.building import GREEN, RED, TRIANGLE, build, near, printed, shape

WALL = "extrude(6) comp(f) { front: setupProjection(0, scope.xy, 4, 2) projectUV(0) Wall }"
COURT = "shapeO(2, 2, 2, 2) { shape: Next }"
ELL = "shapeL(4, 7) { shape: Next }"


@pytest.mark.parametrize(
    ("split", "bounds"),
    [
        ("split(u, uvSpace, 0) { 1: NIL | 0.5: X. }", [4, 6, 0, 0, 0, 6]),
        ("split(u, unitSpace, 0) { 1: NIL | 0.5: X. }", [1, 1.5, 0, 0, 0, 6]),
        ("split(v, uvSpace, 0) { ~1: NIL | 1: X. }", [0, 20, 0, 0, 4, 6]),
        ("split(v, unitSpace, 0) { '0.25: X. }", [0, 20, 0, 0, 0, 1.5]),
        ("scaleUV(0, -1, 1) split(u, unitSpace, 0) { 3: X. }", [17, 20, 0, 0, 0, 6]),
        (
            "normalizeUV(0, uv, separatePerFace) split(u, uvSpace, 0) { 0.1: X. }",
            [0, 2, 0, 0, 0, 6],
        ),
    ],
)
def test_a_split_follows_the_texture(split, bounds):
    assert build(f"Lot --> {WALL}\nWall --> {split}").bounds == near(bounds)


def test_a_turned_texture_is_cut_aslant():
    corner = shape("tileUV(0, 1, 1) rotateUV(0, -45) split(u, unitSpace, 0) { 2: X. }")
    assert corner.area == near(4)  # a right triangle, 2 m from its corner to its long side


def test_a_face_with_no_texture_is_split_in_metres():
    lot = shape("split(u, unitSpace, 0) { 4: extrude(2) Red | ~1: extrude(5) }")
    assert lot.painted(RED).bounds == near([0, 4, 0, 10, 0, 2])


def test_the_texture_can_be_measured():
    sizes = "[geometry.du(0, uvSpace), geometry.dv(0, unitSpace), geometry.uMin, geometry.vMax]"
    assert printed(sizes, WALL, "Wall --> translateUV(0, 1, 1) Show") == ["(4)[5,6,1,4]"]


def test_a_split_by_area():
    lot = shape("splitArea(x) { '0.75: Red | ~1: Green }", lot=TRIANGLE)
    assert [lot.painted(RED).area, *lot.painted(GREEN).bounds[:2]] == near([40.5, 6, 12])


@pytest.mark.parametrize(("mode", "volume"), [("adjust", 6 * 4.5), ("noAdjust", 6 * 9)])
def test_a_slice_may_keep_its_share_of_the_scope(mode, volume):
    slices = f"t(0, 1, 0) extrude(1) split(x, {mode}) {{ 6: NIL | 6: primitiveCube() }}"
    assert shape(slices, lot=TRIANGLE).volume == near(volume)


def test_the_largest_rectangle_in_a_triangle_has_half_its_area():
    assert shape("innerRect", lot=TRIANGLE).bounds == pytest.approx([0, 6, 0, 4.5, 0, 0], abs=1e-3)


@pytest.mark.parametrize(("outline", "inner", "whole"), [(ELL, 80, 122), (COURT, 40, 104)])
def test_an_inner_rectangle_and_the_rest(outline, inner, whole):
    lot = build(
        f"Lot --> {outline}\nNext --> innerRectangle(scope) {{ shape: Red | remainder: X. }}"
    )
    assert [lot.painted(RED).area, lot.area] == near([inner, whole])


@pytest.mark.parametrize(("alignment", "area"), [("edge", 100), ("scope", 50)])
def test_an_inner_rectangle_follows_an_edge_or_the_scope(alignment, area):
    square = f"s(10, 0, 10) rotateScope(0, 45, 0) innerRectangle({alignment}) {{ shape: X. }}"
    assert shape(square).area == pytest.approx(area, rel=1e-3)


def test_holes_are_filled():
    assert build(f"Lot --> {COURT}\nNext --> deleteHoles").area == near(200)


def test_a_ridge_runs_along_the_scope():
    roof = shape("roofRidge(byAngle, 45)")
    assert [*roof.bounds, roof.area] == near([0, 20, 0, 10, 0, 5, 200 * 2**0.5 + 2 * 25])
    across = shape("rotateScope(0, 90, 0) roofRidge(byHeight, 7.5)")
    assert [across.bounds[5], across.area] == near([7.5, 2 * 125 + 2 * 75])


def test_a_ridge_over_wings_is_walled_in():
    # The front wing rises to 4 m over 20 m; the side wing, 7 m wide, on to 5 m and down to 0.
    assert printed("geometry.volume", ELL, "Next --> roofRidge(45) Show") == [str(160 + 7 * 17)]


def test_extruding_along_an_axis():
    assert shape("extrude(3) comp(f) { right: extrude(world.x, 2) }").bounds == near(
        [20, 22, 0, 10, 0, 3]
    )


def points(operations):
    place = ", ".join(f"convert({axis}, scope, world, pos, 0, 0, 0)" for axis in "xyz")
    shown = printed(f"[{place}, scope.sx + scope.sy + scope.sz]", operations)
    return np.array([one[4:-1].split(",") for one in shown], float)  # from the lot's middle


def test_points_are_spread_evenly_over_a_surface():
    x, y, z, size = points("extrude(5) scatter(surface, 1400, uniform) { Show }").T
    assert (len(x), size.max()) == (1400, 0)
    assert [(y == 5).sum(), (x == 10).sum(), (z == 5).sum()] == pytest.approx(
        [400, 100, 200], rel=0.2
    )


def test_points_in_a_volume_stay_within_it():
    x, y, _, _ = points("taper(8) scatter(volume, 500, uniform) { Show }").T
    assert (np.abs(x) <= 10 * (1 - y / 8) + 1e-4).all()
    assert y.mean() == pytest.approx(2, abs=0.2)  # a pyramid's centre is a quarter of the way up


def test_gaussian_points_gather_about_their_mean():
    x, _, z, _ = points("scatter(surface, 600, gaussian, left, 1.5) { Show }").T
    assert [np.sqrt(np.mean((x + 10) ** 2)), z.std()] == pytest.approx([1.5, 1.5], rel=0.1)


def test_what_is_scattered_stands_on_its_face():
    posts = shape(
        "t(0, 1, 0) extrude(5)"
        " comp(f) { front: scatter(surface, 9, uniform) { primitiveCube(1, 2, 1) } }"
    )
    assert [len(posts), *posts.bounds[2:4]] == near([9 * 12, -2, 0])


@pytest.mark.parametrize(
    ("pivot", "bounds"),
    [  # The scope starts at the north-west corner, with x east, y up and z south.
        ("xyz, 0", [0, 1, 7, 10, 1, 3]),
        ("yzx, 0", [0, 2, 9, 10, 1, 4]),
        ("zxy, 0", [0, 3, 8, 10, 1, 2]),
        ("xyz, 1", [17, 20, 9, 10, 1, 3]),
        ("xyz, 5", [19, 20, 7, 10, 4, 6]),
        ("xyz, 2", [19, 20, 0, 3, 1, 3]),
    ],
)
def test_a_pivot_is_set_in_a_corner_with_its_axes_inwards(pivot, bounds):
    start = f"t(0, 1, 0) extrude(5) setPivot({pivot})"
    assert shape(start).bounds == near([0, 20, 0, 10, 1, 6])
    box = shape(f"{start} s(1, 2, 3) primitiveCube()")
    assert [*box.bounds, box.volume] == near([*bounds, 6])


def test_a_mirrored_scope_is_split_from_its_other_end():
    assert shape("mirrorScope(true, false, false) split(x) { 3: X. }").bounds[:2] == near([17, 20])


@pytest.mark.parametrize(
    ("operations", "expression", "expected"),
    [
        ("t(1, 2, 3)", "convert(scope, world, pos, [1, 1, 1])", "(3)[-8,3,-1]"),
        ("r(0, 90, 0)", "convert(z, scope, world, pos, 2, 0, 0)", "-7"),
        ("r(0, 30, 0)", "convert(y, scope, world, orient, 0, 15, 0)", "45"),
        ("r(30, 0, 0) extrude(world.up, 3)", "[geometry.lowerHeight, geometry.height]", "(2)[3,8]"),
        ("t(0, 2, 0)", "scope.elevation - initialShape.origin.py + initialShape.origin.px", "-8"),
        ("set(scope.ty, 4) set(scope.ry, 20)", "[scope.ty, scope.ry]", "(2)[4,20]"),
        ("primitiveCube() t(1, 0, 0)", "geometry.isInstanced", "true"),
        ("primitiveCube() extrude(1)", "geometry.isInstanced", "false"),
        ('texture("brick") set(material.name, "M")', "material.colormap + material.name", "brickM"),
    ],
)
def test_questions_about_a_shape(operations, expression, expected):
    assert printed(expression, f"{operations} Show") == [expected]


def test_each_shape_has_its_own_uid():
    assert len(set(printed("uid", "split(x) { 1: Show }*"))) == 20
