"""Selectors that are expressions, comp as a function, and setbacks with a depth for each edge."""

import pytest

from tests.engine.grammar.building import GREEN, RED, build, near, printed, shape

L_SHAPE = "shapeL(4, 4) { shape: Wings }"  # 104 m2


@pytest.mark.parametrize(
    ("selector", "area"),
    [  # The box is 20 by 10, and 3 high. Its faces are the bottom, the top, the front, the right...
        ("two", 60),
        ("two + 1", 30),
        ("-1", 30),
        ("scope.sy", 30),
        ("front || left", 90),
        ("side && !back", 120),
        ("!(top || bottom || two)", 120),
        ('sel("to" + "p")', 200),
        ("geometry.area < 50", 60),
        ("side && scope.sx > 15", 120),
        ("false", 0),
    ],
)
def test_a_selector_may_be_an_expression(selector, area):
    box = build(
        f"const two = 2\nLot --> t(0, 1, 0) extrude(3) comp(f) {{ {selector}: Red | all: X. }}"
    )
    assert [box.painted(RED).area, box.area] == near([area, 580])


def test_the_first_selector_that_fits_wins_whether_plain_or_not():
    box = shape("extrude(3) comp(f) { front: Green | front || back = Red }")
    assert [box.painted(GREEN).area, box.painted(RED).area] == near([60, 60])


@pytest.mark.parametrize(
    ("operations", "expression", "expected"),
    [
        ("Show", "comp(fe) { street.front: 5 | all: 1 }", "(4)[5,1,1,1]"),
        ("Show", "comp(fe) { all: scope.sx }", "(4)[20,10,20,10]"),
        ("Show", 'comp(e) { 1: "one" }', "(4)[,one,,]"),
        ("extrude(3) Show", "comp(f) { side: geometry.area + comp.index }", "(6)[0,0,60,31,62,33]"),
        (
            "extrude(3) Show",
            "comp(f) { top || front: sum(comp(e) { all: scope.sx }) }",
            "(6)[0,60,46,0,0,0]",
        ),
        ("extrude(3) Show", "size(comp(v) { all: 1 }) + scope.sy", "11"),
        ("extrude(3) Show", "edges", "(4)[20,10,20,10]"),
    ],
)
def test_comp_as_a_function(operations, expression, expected):
    assert printed(expression, operations, "const edges = comp(fe) { all: scope.sx }") == [expected]


@pytest.mark.parametrize(
    "setback", ["setback([5, 1, 0, 2])", "setbackPerEdge([5, 1, 0, 2][comp.index])"]
)
def test_each_edge_has_its_own_depth_and_nothing_is_lost(setback):
    lot = shape(f"{setback} {{ street.front: Green | all: X. | remainder: Red }}")
    assert lot.painted(RED).bounds == near([2, 19, 5, 10, 0, 0])
    assert [lot.painted(GREEN).area, lot.area] == near([(20 + 17) / 2 * 5, 200])


def test_depths_that_differ_cover_a_concave_face():
    depths = "setbackPerEdge(case comp.index % 2 == 0: 1 else: 0.5) { all: X. | remainder: Red }"
    wings = build(f"Lot --> {L_SHAPE}\nWings --> {depths}")
    assert [wings.painted(RED).area, wings.area] == near([19 * 2 + 3 * 6, 104])


def test_a_setback_takes_expressions_too():
    lot = shape("setback(2) { street.front || street.back: NIL | remainder: X. }")
    assert lot.bounds == near([0, 20, 2, 8, 0, 0])
