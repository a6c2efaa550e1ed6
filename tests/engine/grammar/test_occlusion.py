"""inside, overlaps and touches."""

import pytest

from tests.engine.grammar.building import RED, build, near, printed

ANSWERS = '"" + inside() + " " + overlaps() + " " + touches()'
BLOCK = "[ extrude(10) Block. ]"


@pytest.mark.parametrize(
    ("probe", "answers"),
    [
        ("t(2, 2, 2) s(1, 1, 1) primitiveCube()", "true true true"),
        ("t(19, 2, 2) s(2, 1, 1) primitiveCube()", "false true true"),
        ("t(20, 2, 2) s(2, 1, 1) primitiveCube()", "false false true"),
        ("t(21, 2, 2) s(2, 1, 1) primitiveCube()", "false false false"),
        ("extrude(10)", "true true true"),
        ("t(-1, -1, -1) s(30, 30, 30) primitiveCube()", "false true true"),
        ("t(2, 10, 2) s(1, 0, 1)", "true false true"),
        ("t(20, 5, 2) s(1, 0, 1)", "false false true"),
        ("t(-5, 5, 2) s(40, 0, 1)", "false true true"),  # with no corner inside
    ],
)
def test_a_shape_against_a_box(probe, answers):
    assert printed(ANSWERS, f"{BLOCK} {probe} Show") == [answers]
    assert printed(ANSWERS, f"[ {probe} Show ] {BLOCK}") == [answers]


def test_a_courtyard_is_outside():
    court = "shapeO(2, 2, 2, 2) { shape: extrude(9) Block. } t(5, 1, 4) s(2, 0, 2) Show"
    assert printed(ANSWERS, court) == ["false false false"]


def test_windows_are_left_out_where_a_wing_meets_the_wall():
    rules = """
    Lot --> [ s(10, 0, '1) extrude(9) comp(f) { right: Facade } ]
            [ t(10, 0, 0) s(10, 0, 4) extrude(6) comp(f) { all: NIL } ]
    Facade --> split(y) { 3: split(x) { 2: Tile }* }*
    Tile --> case inside(): NIL else: Red
    """
    assert build(rules).painted(RED).area == near(90 - 4 * 6)


def test_a_shape_is_not_hidden_by_what_it_came_from_or_makes():
    rules = """Lot --> extrude(9) comp(f) { side: Wall }
    Wall --> case touches(): NIL else: extrude(-1) Red"""
    assert len(build(rules.replace("side", "front")).painted(RED)) == 10
    assert len(build(rules)) == 0  # each touches its neighbours' thickness


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ('inside(intra, "tower")', "false"),
        ('inside(sel("all"), "base")', "true"),
        ('inside(inter, "base")', "false"),
        ('contextCount(intra, "tower")', "2"),
        ('minimumDistance(all, "tower")', "5"),
        ('isinf(minimumDistance(all, "pond"))', "true"),
    ],
)
def test_labels_choose_what_counts(question, answer):
    tower = 't({}, 0, 0) s(2, 0, 2) label("tower") NIL'
    masses = f'[ extrude(3) label("base") NIL ] [ {tower.format(9)} ] [ {tower.format(15)} ]'
    assert printed(question, f"{masses} t(5, 0, 6) s(1, 0, 1) Show") == [answer]
