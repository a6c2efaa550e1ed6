"""Expressions, attributes, functions, parameters, choices and imports."""

import math

import numpy as np
import pytest

from tests.engine.grammar.building import (
    BLUE,
    GREEN,
    RED,
    TRIANGLE,
    book_of,
    build,
    compile_rules,
    near,
    shape,
    value,
    values,
)

MANY = range(4000)  # a share of these is within 0.03 of its chance, at about four sigma


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("2 + 3 * 4", 14),
        ("(2 + 3) * 4", 20),
        ("10 - 4 - 3", 3),
        ("24 / 4 / 2", 3),
        ("2 - -3", 5),
        ("1.5e2 + .5", 150.5),
        ("7.5 % 2", 1.5),
        ("-7 % 3", -1),
        ("abs(-3)", 3),
        ("floor(-1.5)", -2),
        ("ceil(-1.5)", -1),
        ("rint(2.4) + 10 * rint(2.6)", 32),
        ("rint(2.5) + 10 * rint(-1.5)", -7),
        ("sqrt(6.25)", 2.5),
        ("sin(200)", math.sin(math.radians(200))),
        ("cos(-400)", math.cos(math.radians(400))),
        ("tan(60)", math.sqrt(3)),
        ("min(2, 3) + 10 * max(2, 3)", 32),
        ("clamp(9, 2, 5) + 10 * clamp(0, 2, 5) + 100 * clamp(3, 2, 5)", 325),
        ("true + 2 * false + 4 * !false + 8 * !true", 5),
        ('("a" == "a") + 2 * ("a" == "b") + 4 * ("a" != "A")', 5),
        ("true || false && false", 1),
        ("(true && false) + 2 * (true && true) + 4 * (false || false) + 8 * (false || true)", 10),
        ("false && 1 / 0 > 1", 0),
        ("true || 1 / 0 > 1", 1),
        ("case false: 1 case true: 2 case true: 3 else: 4", 2),
        ("case false: 1 / 0 else: 4", 4),
        ("scope.sx + 100 * scope.sy + scope.sz / 100", 20.1),
        ("geometry.area()", 200),
        ("geometry.nVertices", 4),
    ],
)
def test_expression(expression, expected):
    assert value(expression) == near(expected)


@pytest.mark.parametrize(
    ("sign", "truths"),
    {"<": "100", "<=": "110", "==": "010", "!=": "101", ">=": "011", ">": "001"}.items(),
)
def test_comparison(sign, truths):
    assert value(f"100 * (1 {sign} 2) + 10 * (2 {sign} 2) + (3 {sign} 2)") == int(truths)


def test_queries_follow_the_lot():
    assert value("geometry.area + geometry.nVertices / 10", lot=TRIANGLE) == near(54.3)
    lifted = shape("t(0, 3, 0) t(0, scope.elevation, 0)", anchor=(0, 0, 5))
    assert lifted.levels("z") == near([5 + 3 + 8])


def test_definitions_may_come_in_any_order():
    assert value("a", "attr a = b + 1\nconst b = twice(c)\ntwice(x) = 2 * x\nc = 4") == 9


def test_functions_recurse_and_overload():
    fibonacci = "f(n) = case n < 2: n else: f(n - 1) + f(n - 2)\nf(a, b) = a - b"
    assert value("f(f(10), 5)", fibonacci) == 50


def test_an_attribute_sees_the_lot_and_a_function_the_current_shape():
    rules = "attr a = scope.sx\nconst c = f\nf = scope.sx\nLot --> s(3, 0, 3) t(0, a + c + f, 0)"
    assert build(rules).levels("z") == near([20 + 20 + 3])


def test_the_game_sets_four_attributes():
    declared = "attr lod = 9\nattr intensity = 9\nattr blockRandom = 9\nattr onMainStreet = false"
    total = "1000 * onMainStreet + 100 * lod + 10 * intensity + blockRandom"
    inputs = {"lod": 2, "intensity": 0.7, "block_random": 0.25, "on_main_street": True}
    assert value(total, declared, **inputs) == near(1207.25)


def test_parameters_hide_attributes_and_reach_into_branches():
    building = build("""
        attr height = 99
        Lot --> Part(4, 3, "#ff0000") Part(7)
        Part(height) --> t(0, height, 0) Blue
        Part(width, height, paint) --> split(x) { width: t(0, height, 0) color(paint) }
    """)
    assert building.painted(RED).bounds == near([0, 4, 0, 10, 3, 3])
    assert building.painted(BLUE).bounds == near([0, 20, 0, 10, 7, 7])


@pytest.mark.parametrize(("lod", "colour"), [(0, RED), (1, GREEN), (2, BLUE)])
def test_a_rule_takes_the_first_case_that_holds(lod, colour):
    rules = "attr lod = 0\nLot --> case lod < 1: Red case lod < 2: Green else: Blue"
    building = build(rules, lod=lod)
    assert building.area == building.painted(colour).area == 200


def test_percentages_give_their_shares():
    building = shape("20%: Red 0%: NIL 50.5%: Green else: Blue", keys=MANY)
    shares = [building.painted(colour).area / 200 / len(MANY) for colour in (RED, GREEN, BLUE)]
    assert shares == pytest.approx([0.2, 0.505, 0.295], abs=0.03)
    assert sum(shares) == pytest.approx(1)


@pytest.mark.parametrize(
    "expression", ["p(0.3)", "30%: 1 else: 0", "60%: (50%: 1 else: 0) else: 0"]
)
def test_chances_in_expressions(expression):
    assert values(expression, keys=MANY).mean() == pytest.approx(0.3, abs=0.03)


@pytest.mark.parametrize(("call", "low", "high"), [("", 0, 1), ("(8)", 0, 8), ("(-2, 6)", -2, 6)])
def test_rand_is_uniform(call, low, high):
    shares = (np.sort(values(f"rand{call}", keys=MANY)) - low) / (high - low)
    assert shares == pytest.approx(np.linspace(0, 1, len(MANY)), abs=0.035)
    assert 0 <= shares[0] <= shares[-1] <= 1


def test_a_key_decides_its_building_in_any_company():
    together = values("rand() + a", "attr a = rand()", keys=[5, 6, 7, 5])
    assert together[0] == together[3] == value("rand() + a", "attr a = rand()", keys=[5])
    assert len(set(together)) == 3


def test_attributes_are_drawn_once_and_functions_every_time():
    drawn = "attr a = rand()\nconst c = rand()\nf = rand()"
    assert value("(a == a) + 2 * (c == c) + 4 * (f == f) + 8 * (a == c)", drawn) == 3


def test_an_attribute_does_not_depend_on_what_was_drawn_before():
    drawn = "attr a = rand()\nattr b = rand()"
    assert value("0 * rand() + 0 * b + a", drawn) == value("a", drawn)
    assert value("0 * a + rand()", drawn) == value("rand()", drawn)


@pytest.mark.parametrize("division", ["split(x) { ~5: %s }*", "comp(f) { all: %s }"])
def test_no_piece_repeats_a_number_that_its_parent_drew(division):
    pieces = division % "color(0, 0, rand())"
    rules = f"Lot --> color(0, 0, 0 * rand() + rand()) Own. extrude(1) {pieces}"
    blues = build(rules.replace("-->", "--> t(0, 1, 0)"), keys=range(50)).vertices["colour"]
    blues = blues[:, 0, 2].reshape(50, -1)
    assert (blues[:, 2:] == blues[:, :1]).mean(axis=0).max() < 0.2


def test_imports_have_names_of_their_own():
    main = 'import lib: "lib.cga"\nconst h = 1\nLot --> t(0, h + lib.h + lib.f(2), 0) lib.Lift(4)'
    lib = "attr h = 10\nf(x) = x * h\nLift(by) --> t(0, by * 100 + h, 0)"
    assert build(compile_rules(main, lib=lib)).levels("z") == near([31 + 410])


def test_a_file_imported_by_two_paths_has_one_set_of_attributes():
    files = {
        "main.cga": 'import a: "sub\\a.cga" import b: "b.cga" Lot --> t(0, a.luck == b.luck, 0)',
        "sub/a.cga": 'import b: "../b.cga" luck = b.luck',
        "b.cga": "attr luck = rand()",
    }
    assert build(book_of(files)).levels("z") == near([1])


def test_comments_and_annotations_may_stand_anywhere():
    building = build("""
        version "2023.0"
        @Range(min=1, max=5) @Description("a ) and a # and a // in a text")
        attr /* how
            high */ height = 3
        @StartRule
        Lot  // the start
            --> Lift(height)
        Lift(by  # metres
            ) /* up */ --> t(0, by, 0) color("#ff0000")
    """)
    assert building.painted(RED).levels("z") == near([3])
