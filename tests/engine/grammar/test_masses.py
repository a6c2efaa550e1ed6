"""Footprints with wings and courtyards, and the volumes that are not prisms."""

import math

import pytest

from tests.engine.grammar.building import RED, TRIANGLE, holds, near, printed, shape, sized

L, U, O = "shapeL(3, 4)", "shapeU(3, 5, 4)", "shapeO(3, 5, 2, 4)"  # noqa: E741


@pytest.mark.parametrize(
    ("wings", "rest"), [(L, [4, 20, 3, 10]), (U, [4, 15, 3, 10]), (O, [4, 15, 3, 8])]
)
def test_wings_and_what_they_leave(wings, rest):
    building = shape(f"{wings} {{ shape: X. | remainder: Red }}")
    assert building.painted(RED).bounds[:4] == near(rest)
    assert building.area == near(200)


@pytest.mark.parametrize(
    ("wings", "area", "walls"), [(L, 200 - 112, 6), (U, 200 - 77, 8), (O, 200 - 55, 8)]
)
def test_wings_extrude_as_one_polygon(wings, area, walls):
    assert shape(f"t(0, 1, 0) {wings} {{ shape: extrude(2) }}").volume == near(2 * area)
    faces = f"{wings} {{ shape: extrude(2) comp(f) {{ %s: Show }} }}"
    assert printed("comp.total", faces % "side") == [str(walls)] * walls
    assert printed("geometry.area", faces % "top") == [str(area)]


def test_wings_wider_than_the_lot_take_all_of_it():
    building = shape("shapeU(30, 30, 30) { shape: X. | remainder: Red }")
    assert [building.area, building.painted(RED).area] == near([200, 0])


def test_a_split_across_a_courtyard_caps_both_wings():
    sliced = shape(f"t(0, 1, 0) {O} {{ shape: extrude(2) split(x) {{ 10: X. }} }}")
    assert sliced.volume == near(2 * (100 - 6 * 5))


def test_a_storey_of_a_courtyard_block_keeps_its_hole():
    assert shape(f"t(0, 1, 0) {O} {{ shape: extrude(9) split(y) {{ 3: X. }} }}").volume == near(435)


def test_an_offset_follows_a_concave_outline():
    inside = shape("shapeL(4, 4) { shape: offset(-1, inside) }")
    assert [*inside.bounds[:4], inside.area] == near([1, 19, 1, 9, 18 * 2 + 2 * 6])


@pytest.mark.parametrize(("wings", "area"), [("shapeL(4, 4)", 104), ("shapeO(4, 4, 4, 4)", 176)])
def test_a_hip_roof_follows_the_wings(wings, area):
    roof = shape(f"{wings} {{ shape: roofHip(45) }}")
    assert [roof.bounds[5], roof.shadow, roof.area] == near([2, area, area * math.sqrt(2)])


def test_convexify_makes_convex_faces_of_the_same_area():
    pieces = f"{L} {{ shape: convexify comp(f) {{ all: Show }} }}"
    assert set(printed("geometry.isConcave", pieces)) == {"false"}
    assert sum(map(float, printed("geometry.area", pieces))) == near(88)
    assert printed("geometry.isConcave", f"{L} {{ shape: Show }}") == ["true"]


def test_taper_makes_a_pyramid():
    pyramid = shape("t(0, 1, 0) taper(6)")
    assert [*pyramid.bounds, pyramid.volume] == near([0, 20, 0, 10, 1, 7, 200 * 6 / 3])
    assert shape("t(0, 1, 0) taper(6)", lot=TRIANGLE).volume == near(108)
    assert holds("taper(6) Check", sized(20, 6, 10))


@pytest.mark.parametrize(
    ("sides", "top", "volume"),
    [
        ("6, 45", [0, 20, 4, 10], 2000 - 8 * 20),
        ("6, 45, 8, 45", [0, 20, 4, 8], 2000 - 8 * 20 - 2 * 20),
        ("0, 90, 0, 90, 7, 45", [3, 17, 0, 10], 2000 - 2 * 4.5 * 10),
        ("0, 90, 0, 90, 7, 45, 9, 45", [1, 17, 0, 10], 2000 - 45 - 5),
    ],
)
def test_an_envelope_slopes_in_above_each_base(sides, top, volume):
    envelope = f"t(0, 1, 0) envelope(normal, 10, {sides})"
    assert shape(envelope).volume == near(volume)
    assert shape(f"{envelope} comp(f) {{ world.up = split(z) {{ ~1: X. }} }}").bounds[5] == near(11)
    assert shape(f"{envelope} comp(f) {{ horizontal: Up }}\n{_UP}").bounds[:4] == near(top)


_UP = "Up --> case scope.elevation > 5: X. else: NIL"


def test_an_envelope_ends_where_its_slopes_meet():
    ridged = shape("t(0, 1, 0) envelope(world.up, 99, 2, 45, 2, 45)")
    assert [ridged.bounds[5], ridged.volume] == near([8, 400 + 25 * 20])


@pytest.mark.parametrize(
    ("primitive", "bounds", "area"),
    [
        ("primitiveQuad()", [0, 20, 0, 10, 1, 1], 200),
        ("primitiveQuad(4, 2)", [8, 12, 4, 6, 1, 1], 8),
        ("primitiveDisk(4)", [0, 20, 0, 10, 1, 1], 100),
        ("primitiveDisk(4, 3)", [7, 13, 2, 8, 1, 1], 18),
        ("primitiveCube(2, 3, 4)", [9, 11, 3, 7, 1, 4], 52),
        ("primitiveCylinder(4, 2, 5)", [8, 12, 3, 7, 1, 6], 16 + 20 * 8**0.5),
        ("primitiveCone(4, 2, 2)", [8, 12, 3, 7, 1, 3], 8 + 8 * 3**0.5),
        ("primitiveSphere(4, 2, 1)", [9, 11, 4, 6, 1, 3], 4 * 3**0.5),
    ],
)
def test_a_primitive_with_sizes_stands_in_the_middle(primitive, bounds, area):
    made = shape(f"t(0, 1, 0) {primitive}")
    assert [*made.bounds, made.area] == near([*bounds, area])
