"""extrude, the scope's transformations, primitives, and how a finished shape is drawn."""

import cmath
import math

import numpy as np
import pytest

from engine.core.mesh import Pass
from tests.engine.grammar.building import (
    BLUE,
    RED,
    TRIANGLE,
    WHITE,
    build,
    holds,
    near,
    shape,
    sized,
)

BOX = "t(0, 1, 0) extrude(4)"  # off the ground, so that its bottom is drawn


def test_extrude_makes_a_closed_prism():
    prism = shape(BOX, lot=TRIANGLE)
    assert (prism.volume, prism.area, len(prism)) == near([54 * 4, 2 * 54 + 36 * 4, 8])
    assert prism.bounds == near([0, 12, 0, 9, 1, 5])


def test_a_face_that_looks_into_the_ground_is_left_out():
    building = shape("extrude(4)")
    assert building.area == near(200 + 60 * 4)
    assert building.plots["height"] == near([4])


def test_a_negative_extrusion_still_faces_outwards():
    box = shape("t(0, 9, 0) extrude(-4)")
    assert box.volume == near(800)
    assert box.levels("z") == near([5, 9])


@pytest.mark.parametrize(("way", "volume"), [("", 600), ("face.normal,", 600), ("world.up,", 300)])
def test_extruding_a_slope(way, volume):
    assert shape(f"t(0, 20, 0) r(60, 0, 0) extrude({way} 3)").volume == near(volume)


def test_extruding_a_wall_points_the_scope_out_of_it():
    ledge = "extrude(4) comp(f) { front: extrude(2) Check }"
    assert holds(ledge, sized(20, 2, 4))
    assert shape(ledge.replace("Check", "")).bounds == near([0, 20, -2, 0, 0, 4])


def test_the_scope_follows_the_front_of_a_turned_lot():
    lot = [corner * cmath.rect(1, 0.7) + 3 for corner in (0, 20, 20 + 10j, 10j)]
    assert holds("extrude(4) Check", sized(20, 4, 10), lot=lot)


@pytest.mark.parametrize(
    ("operations", "bounds"),
    [
        ("t(1, 2, 3)", [1, 21, -3, 7, 3, 7]),
        ("t('0.5, '1, '-1)", [10, 30, 10, 20, 5, 9]),
        ("s(2, 3, 4)", [0, 2, 6, 10, 1, 4]),
        ("s('0.5, '2, '1)", [0, 10, 0, 10, 1, 9]),
        ("s(2, 2, 2) center(x)", [9, 11, 8, 10, 1, 3]),
        ("r(0, 90, 0)", [0, 10, 10, 30, 1, 5]),
        ("r(scopeOrigin, 0, 0, 90)", [-4, 0, 0, 10, 1, 21]),
        ("t(0, 20, 0) r(90, 0, 0)", [0, 20, 6, 10, 11, 21]),
        ("t(0, 20, 0) r(90, 90, 0)", [0, 4, 10, 30, 11, 21]),
        ("r(scopeCenter, 0, 90, 0)", [5, 15, -5, 15, 1, 5]),
        ("r(0, 90, 0) t(5, 0, 0)", [0, 10, 15, 35, 1, 5]),
    ],
)
def test_transformations(operations, bounds):
    box = build(f"Lot --> {BOX} Box\nBox --> {operations}")
    assert box.bounds == near(bounds)
    assert box.volume == near(np.prod(np.diff(bounds)[::2]))


@pytest.mark.parametrize("axes", ["x", "y", "z", "xy", "xz", "yz", "xyz"])
def test_center_uses_the_scope_that_the_rule_began_with(axes):
    box = build(f"Lot --> {BOX} Box\nBox --> s(2, 2, 2) center({axes})")
    corner = [9 if "x" in axes else 0, 4 if "z" in axes else 8, 2 if "y" in axes else 1]
    assert box.bounds[::2] == near(corner)


def test_a_negative_size_mirrors_and_turns_inside_out():
    assert shape(f"{BOX} s('-1, '1, '1)").volume == near(-800)
    mended = shape(f"{BOX} s('-1, '1, '1) reverseNormals")
    assert mended.volume == near(800)
    assert mended.levels("x") == near([-20, 0])


@pytest.mark.parametrize(
    ("primitive", "share"),
    [
        ("primitiveCube()", 1),
        ('i("builtin:cube")', 1),
        ("primitiveCylinder()", 2 * math.sin(math.pi / 8)),
        ("primitiveCylinder(6)", 3 / 4),
        ("primitiveCone()", 2 * math.sin(math.pi / 8) / 3),
        ("primitiveCone(4)", 1 / 6),
        ("primitiveSphere(4, 2)", 1 / 6),
    ],
)
def test_primitives_are_closed_and_fill_their_share_of_the_scope(primitive, share):
    solid = shape(f"{BOX} {primitive}")
    assert solid.volume == near(800 * share)
    assert solid.bounds[4:] == near([1, 5])


def test_a_sphere_is_shaded_as_one():
    ball = shape("t(0, 1, 0) s(2, 2, 2) primitiveSphere(32, 16)")
    assert ball.volume == pytest.approx(4 / 3 * math.pi, rel=0.02)
    assert ball.normals == pytest.approx(ball.points - [1, 9, 2], abs=0.01)


def test_a_flat_scope_grows_to_hold_a_primitive():
    assert shape("primitiveCube()").bounds == near([0, 20, 0, 10, 0, 15])


def test_normals_agree_with_the_winding():
    building = shape(f"{BOX} r(10, 20, 30) X. reverseNormals Y.", lot=TRIANGLE)
    vectors = building.area_vectors
    units = vectors / np.sqrt((vectors**2).sum(axis=1, keepdims=True))
    assert building.normals[:, 0] == pytest.approx(units, abs=0.01)


def test_a_rule_gets_a_copy_of_the_shape_as_it_is_then():
    building = build("Lot --> Up t(0, 1, 0) Red t(0, 1, 0)\nUp --> t(0, 10, 0) Blue")
    assert [building.painted(paint).levels("z") for paint in (BLUE, RED, WHITE)] == [10, 1, 2]


@pytest.mark.parametrize(("operations", "area"), [("NIL", 0), ("Red.", 200), ("A. B. NIL", 400)])
def test_nil_draws_nothing_and_a_leaf_calls_no_rule(operations, area):
    building = shape(operations)
    assert building.area == building.painted(WHITE).area == area


@pytest.mark.parametrize(
    ("operations", "colour"),
    [
        ('color("#10aBc0")', (0x10, 0xAB, 0xC0)),
        ("color(0.2, 7, -1)", (51, 255, 0)),
        ('color(1, 0.8, 0) texture("brick")', (255, 102, 0)),
        ('texture("brick") texture("")', WHITE),
    ],
)
def test_colour_is_inherited_and_tints_the_material(operations, colour):
    assert shape(f"{operations} split(x) {{ ~1: A. }}*").painted(colour).area == near(200)


def test_a_material_decides_the_pass():
    building = shape('split(x) { 5: texture("windows") | ~1: texture("brick") }')
    assert list(building.mesh[Pass.FACADE].vertices["material"]) == [2] * 4
    assert list(building.mesh[Pass.PLAIN].vertices["material"]) == [1] * 4
    assert list(building.plots["vertex_ends"][0]) == [4, 4, 0, 0, 0]


@pytest.mark.parametrize(
    ("operations", "across", "up"),
    [
        ("", 20, 4),
        ("tileUV(0, 8, 2)", 2.5, 2),
        ("tileUV(0, ~3, ~9)", 7, 1),
        ("tileUV(0, '0.25, '1)", 4, 1),
        ("tileUV(0, 8, 2) split(x) { 4: split(y) { 1: X. } }", 0.5, 0.5),
    ],
)
def test_texture_coordinates_count_tiles_or_else_metres(operations, across, up):
    wall = shape(f"extrude(4) comp(f) {{ front: {operations} Red }}".replace("} Red", "}")).vertices
    assert [np.ptp(wall["u"]), np.ptp(wall["v"])] == near([across, up])
    assert wall["u"] == near(wall["x"] * across / wall["x"].max())


def test_the_anchor_places_the_building():
    building = shape("extrude(4)", anchor=(100, 200, 3))
    assert building.bounds == near([100, 120, 200, 210, 3, 7])
    assert building.plots["height"] == near([4])
