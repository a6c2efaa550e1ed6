"""Edge and vertex components, and the trim planes between faces."""

import pytest

from tests.engine.grammar.building import TRIANGLE, near, printed, shape

LEDGE = "s('1, 1, 2) primitiveCube()"  # as long as its wall, and 2 m out of it
LONG_LEDGE = "t(-5, 0, 0) s(scope.sx + 10, 1, 2) primitiveCube()"


def lengths(operations):
    return sorted(round(float(text), 3) for text in printed("scope.sx", operations))


def test_a_box_has_twelve_edges_and_its_faces_twenty_four():
    assert lengths("extrude(4) comp(e) { all: Show }") == [4] * 4 + [10] * 4 + [20] * 4
    assert lengths("extrude(4) comp(fe) { all: Show }") == [4] * 8 + [10] * 8 + [20] * 8


def test_the_seams_of_a_concave_face_are_not_edges():
    assert lengths("shapeL(3, 4) { shape: comp(e) { all: Show } }") == [3, 4, 7, 10, 16, 20]


@pytest.mark.parametrize(
    ("selector", "expected"),
    [("eave", [10, 10, 20, 20]), ("hip", [8.66] * 4), ("ridge", [10]), ("valley", [])],
)
def test_the_edges_of_a_roof_have_names(selector, expected):
    assert lengths(f"roofHip(45) comp(e) {{ {selector}: Show }}") == expected


def test_wings_meet_in_a_valley():
    roof = "shapeL(4, 4) { shape: roofHip(45) comp(e) { valley: Show } }"
    assert lengths(roof) == [round(2 * 3**0.5, 3)]


def test_a_fence_can_stand_on_the_front_edge():
    fence = shape("comp(fe) { street.front: s('1, 2, 0.5) primitiveCube() }")
    assert fence.bounds == near([0, 20, -0.5, 0, 0, 2])


def test_an_edge_can_be_split():
    posts = "comp(e) { 0: split(x) { ~5: s(1, 1, 1) primitiveCube() }* }"
    assert shape(f"t(0, 3, 0) {posts}").levels("x") == near([0, 1, 5, 6, 10, 11, 15, 16])


def test_vertices():
    assert printed("comp.total", "extrude(4) comp(v) { all: Show }") == ["8"] * 8
    posts = shape("t(0, 3, 0) comp(v) { all: s(1, 1, 1) primitiveCube() }", lot=TRIANGLE)
    assert posts.volume == near(3)


def test_ledges_are_mitred_at_the_corners():
    ring = shape(f"t(0, 1, 0) extrude(4) comp(f) {{ side: {LONG_LEDGE} }}")
    assert [*ring.bounds, ring.volume] == near([-2, 22, -2, 12, 1, 2, 24 * 14 - 200])


def test_trimming_can_be_turned_off():
    ledge = f"t(0, 1, 0) extrude(4) comp(f) {{ front: set(trim.vertical, false) {LONG_LEDGE} }}"
    assert shape(ledge).bounds[:2] == near([-5, 25])


@pytest.mark.parametrize(("setting", "volume"), [("false", 20 * 9 * 2), ("true", 20 * (8 + 2))])
def test_horizontal_edges_trim_only_when_asked(setting, volume):
    panel = f"set(trim.horizontal, {setting}) s('1, 9, 2) primitiveCube()"
    assert shape(f"t(0, 1, 0) extrude(4) comp(f) {{ front: {panel} }}").volume == near(volume)


def test_trim_cuts_what_was_moved_over_the_planes():
    wall = "extrude(4) comp(f) { front: t(-5, 0, 1) s(30, '1, 0) %s }"
    assert shape(wall % "X.").bounds[:2] == near([-5, 25])
    assert shape(wall % "trim").bounds[:2] == near([-1, 21])


def test_a_ledge_within_its_wall_is_left_whole():
    assert shape(f"t(0, 1, 0) extrude(4) comp(f) {{ side: {LEDGE} }}").volume == near(120)
