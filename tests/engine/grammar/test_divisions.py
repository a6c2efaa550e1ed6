"""split, comp, offset and setback."""

import math

import pytest

from tests.engine.grammar.building import (
    BLUE,
    GREEN,
    RED,
    TRIANGLE,
    holds,
    near,
    shape,
    sized,
)

BOX = "t(0, 1, 0) extrude(4)"
WITH_A_STRAIGHT_CORNER = (0, 8, 20, 20 + 10j, 10j)


@pytest.mark.parametrize(
    ("block", "cuts"),
    [
        ("{ 3: A. | 5: A. }", [0, 3, 8]),
        ("{ 15: A. | 15: A. | 15: A. }", [0, 15, 20]),
        ("{ '0.25: A. | '0.5: A. }", [0, 5, 15]),
        ("{ 2: A. | ~1: A. | ~2: A. }", [0, 2, 8, 20]),
        ("{ ~1: A. | '0.1: A. | 3: A. }", [0, 15, 17, 20]),
        ("{ ~5: A. | 25: A. }", [0, 20]),
        ("{ -5: A. | 0: A. | ~-1: A. | 4: A. | ~1: A. }", [0, 4, 20]),
        ("{ 6: A. }*", [0, 6, 12, 18, 20]),
        ("{ '0.25: A. }*", [0, 5, 10, 15, 20]),
        ("{ ~4.7: A. }*", [0, 5, 10, 15, 20]),
        ("{ ~5.5: A. }*", [0, 5, 10, 15, 20]),
        ("{ ~100: A. }*", [0, 20]),
        ("{ 1: A. | ~8: A. }*", [0, 1, 10, 11, 20]),
        ("{ 2: A. | { ~7: A. }* | 2: A. }", [0, 2, 10, 18, 20]),
        ("{ ~1: A. | { 7: A. }* | ~1: A. }", [0, 3, 10, 17, 20]),
        ("{ { ~4: A. }* | 4: A. | { ~4: A. }* }", [0, 4, 8, 12, 16, 20]),
        ("{ { 0: A. }* | 3: A. }", [0, 3]),
    ],
)
def test_where_a_split_cuts(block, cuts):
    strips = shape(f"split(x) {block}")
    assert strips.levels("x") == near(cuts)
    assert (strips.area, len(strips)) == near([10 * cuts[-1], 2 * (len(cuts) - 1)])


@pytest.mark.parametrize(
    ("axis", "bounds"),
    [("x", [0, 3, 0, 10, 1, 5]), ("y", [0, 20, 0, 10, 1, 4]), ("z", [0, 20, 7, 10, 1, 5])],
)
def test_slices_start_at_the_origin_of_the_scope(axis, bounds):
    assert shape(f"{BOX} split({axis}) {{ 3: A. }}").bounds == near(bounds)


def test_a_slice_knows_its_number_and_gets_a_tight_scope():
    stairs = shape("split(x) { ~5: t(0, 10 * split.total + split.index, 0) }*")
    assert stairs.points[..., 2].min(axis=1) == near(40 + stairs.points[..., 0].min(axis=1) / 5)
    assert holds("split(x) { 8: NIL | ~1: Check }", sized(4, 0, 3), lot=TRIANGLE)


@pytest.mark.parametrize(
    ("solid", "lot", "cut", "volumes"),
    [
        ("extrude(4)", TRIANGLE, "split(x) { 4", [120, 96]),
        ("extrude(4)", TRIANGLE, "split(y) { 1", [54, 162]),
        ("extrude(4)", (0, 20, 10 + 10j), "split(x) { 10", [200, 200]),
        ("s(6, 6, 6) primitiveCone(4)", TRIANGLE, "split(y) { 3", [31.5, 4.5]),
        ("s(6, 6, 6) primitiveCone(4)", TRIANGLE, "split(x) { 3", [18, 18]),
        ("s(6, 6, 6) primitiveSphere(4, 2)", TRIANGLE, "split(y) { 3", [18, 18]),
        ("s(2, 2, 2) primitiveCylinder(12)", TRIANGLE, "split(z) { 1", [3, 3]),
    ],
)
def test_slices_of_a_volume_are_closed_even_where_the_cut_meets_edges(solid, lot, cut, volumes):
    halves = shape(f"t(0, 1, 0) {solid} {cut}: Red | ~1: Blue }}", lot=lot)
    assert [halves.painted(RED).volume, halves.painted(BLUE).volume] == near(volumes)


def test_a_cut_through_a_fine_cylinder_is_closed():
    piece = shape("t(0, 1, 0) s(2, 2, 2) primitiveCylinder(64) split(z) { 0.9: Red | ~1: Blue }")
    total = piece.painted(RED).volume + piece.painted(BLUE).volume
    assert total == near(64 * math.sin(math.tau / 64))


@pytest.mark.parametrize(("keep", "area"), [("all", 200), ("border", 104)])
def test_volumes_that_touch_get_a_cap_each(keep, area):
    slab = shape(f"t(0, 1, 0) offset(-2, {keep}) extrude(4) split(y) {{ 1: NIL | 2: A. }}")
    assert (slab.volume, slab.shadow) == near([2 * area, area])


def test_the_walls_of_a_storey_stand_upright_and_know_the_street():
    storey = "extrude(9) split(y) { 3: NIL | 4: comp(f) { %s: Check } }"
    assert holds(storey % "street.front", sized(20, 4, 0))
    assert holds(storey % "side", "same(scope.sy, 4) && same(scope.elevation, 4)")
    assert holds(storey % "top", sized(20, 10, 0))


@pytest.mark.parametrize(
    ("selector", "bounds", "area"),
    [
        ("front", [0, 20, 0, 0, 1, 5], 80),
        ("back", [0, 20, 10, 10, 1, 5], 80),
        ("left", [0, 0, 0, 10, 1, 5], 40),
        ("right", [20, 20, 0, 10, 1, 5], 40),
        ("top", [0, 20, 0, 10, 5, 5], 200),
        ("bottom", [0, 20, 0, 10, 1, 1], 200),
        ("side", [0, 20, 0, 10, 1, 5], 240),
        ("vertical", [0, 20, 0, 10, 1, 5], 240),
        ("horizontal", [0, 20, 0, 10, 1, 5], 400),
        ("all", [0, 20, 0, 10, 1, 5], 640),
        ("street.front", [0, 20, 0, 0, 1, 5], 80),
        ("street.back", [0, 20, 10, 10, 1, 5], 80),
        ("street.side", [0, 20, 0, 10, 1, 5], 80),
        ("0", [0, 20, 0, 10, 1, 1], 200),
        ("3", [20, 20, 0, 10, 1, 5], 40),
    ],
)
def test_selectors(selector, bounds, area):
    faces = shape(f"{BOX} comp(f) {{ {selector}: A. }}")
    assert [*faces.bounds, faces.area] == near([*bounds, area])


def test_world_selectors_ignore_the_scope():
    box = shape(
        f"{BOX} r(0, 0, 90) comp(f) {{ world.up: Red | world.down: Green | world.side: Blue }}"
    )
    assert box.painted(RED).levels("z") == near([21])
    assert box.painted(GREEN).levels("z") == near([1])
    assert box.painted(BLUE).area == near(560)


def test_aslant_faces_look_up_and_nutant_ones_down():
    ball = shape(
        "s(6, 6, 6) t(0, 1, 0) primitiveSphere(4, 2) comp(f) { aslant: Red | nutant: Blue }"
    )
    assert ball.painted(RED).levels("z") == near([4, 7])
    assert ball.painted(BLUE).levels("z") == near([1, 4])


def test_a_face_goes_to_the_first_selector_that_fits():
    box = shape(f"{BOX} comp(f) {{ front: Red | side: Green | all: Blue }}")
    assert [box.painted(paint).area for paint in (RED, GREEN, BLUE)] == near([80, 160, 400])


def test_a_component_has_x_along_it_and_z_out_of_it():
    moved = shape(f"{BOX} comp(f) {{ right: s(2, 1, 0) t(1, 2, 3) }}")
    assert moved.bounds == near([23, 23, 1, 3, 3, 4])


def test_components_are_counted_for_each_selector():
    walls = shape(
        "extrude(1) comp(f) { front: NIL | side: color(comp.index / 5, comp.total / 5, 0) }"
    )
    assert [walls.painted((51 * k, 153, 0)).area for k in range(3)] == near([10, 20, 10])


def test_an_equals_sign_makes_one_shape_of_the_faces():
    assert holds("extrude(4) comp(f) { side = Check }", "geometry.area == 240 && comp.total == 1")


def test_offset_inwards_shares_out_the_face():
    parts = shape("offset(-1) comp(f) { inside: Red | border: Blue }", lot=TRIANGLE)
    assert [parts.painted(RED).area, parts.painted(BLUE).area] == near([24, 30])
    assert parts.painted(RED).bounds == near([1, 9, 1, 7, 0, 0])


@pytest.mark.parametrize(
    ("arguments", "area"),
    [
        ("-2, inside", 96),
        ("-2, border", 104),
        ("-2, all", 200),
        ("2, inside", 336),
        ("2, border", 136),
        ("0", 200),
        ("-6, inside", 0),
        ("-6, border", 200),
    ],
)
@pytest.mark.parametrize("lot", [(0, 20, 20 + 10j, 10j), WITH_A_STRAIGHT_CORNER])
def test_offset_areas(arguments, area, lot):
    assert shape(f"offset({arguments})", lot=lot).area == near(area)


def test_offset_fits_the_scope():
    assert holds("offset(-2, inside) Check", sized(16, 0, 6))


@pytest.mark.parametrize(
    "nothing", ["offset(-6, inside)", "s(9, 9, 9) split(y) { 4: NIL | 4: %s }"]
)
def test_nothing_grows_from_a_shape_with_no_faces(nothing):
    ghost = "s(2, 2, 2) primitiveCube()"
    assert len(shape(nothing % ghost if "%" in nothing else f"{nothing} {ghost}")) == 0


@pytest.mark.parametrize(
    ("selector", "rest"),
    [
        ("street.front", [0, 20, 3, 10]),
        ("back", [0, 20, 0, 7]),
        ("street.side", [3, 17, 0, 10]),
        ("1", [0, 17, 0, 10]),
        ("all", [3, 17, 3, 7]),
    ],
)
def test_setback(selector, rest):
    parts = shape(f"setback(3) {{ {selector}: Red | remainder: Blue }}")
    area = (rest[1] - rest[0]) * (rest[3] - rest[2])
    assert parts.painted(BLUE).bounds[:4] == near(rest)
    assert [parts.painted(RED).area, parts.painted(BLUE).area] == near([200 - area, area])


def test_strips_of_a_setback_meet_in_a_mitre():
    parts = shape("setback(2) { front: Red | left: Green }")
    assert [parts.painted(RED).area, parts.painted(GREEN).area] == near([38, 18])


@pytest.mark.parametrize(("depth", "strip"), [(-3, 0), (0, 0), (50, 200)])
def test_a_setback_stays_within_the_face(depth, strip):
    parts = shape(f"setback({depth}) {{ front: Red | remainder: Blue }}")
    assert [parts.painted(RED).area, parts.painted(BLUE).area] == near([strip, 200 - strip])


def test_the_remainder_keeps_its_front():
    wall = shape("setback(3) { all: NIL | remainder: extrude(2) comp(f) { street.front: A. } }")
    assert wall.bounds == near([3, 17, 3, 3, 0, 2])
