"""The built-in functions, `set`, imports that override, and `report` and `print`."""

import pytest

from engine.grammar.syntax import RuleError
from tests.engine.grammar.building import book_of, build, compile_rules, near, printed, study


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        *(("pow(2, 10)", 1024), ("pow(9, 0.5)", 3), ("pow(-2, 3)", -8), ("pow(2, -1)", 0.5)),
        *(("exp(1)", 2.718281828), ("ln(10)", 2.302585093), ("log10(1000)", 3)),
        *(("asin(0.5)", 30), ("acos(-0.5)", 120), ("atan(1)", 45), ("atan2(-1, -1)", -135)),
        *(('len("Straße")', 6), ('float("-25.0")', -25), ('count("banana", "a")', 3)),
        *(('find("banana", "a", 1)', 3), ('findFirst("banana", "x")', -1)),
        *(('findLast("banana", "n")', 4), ('listSize("a;b;c;")', 3), ('listSize("")', 0)),
        ('colorHexToG("#003300")', 0.2),
    ],
)
def test_numbers(expression, expected):
    assert float(printed(expression)[0]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        *(('"floor " + 3', "floor 3"), ('0.25 + " m"', "0.25 m"), ("str(-12.5)", "-12.5")),
        *(('"is " + (1 < 2)', "is true"), ('"a" + "b" == "ab"', "true"), ('bool("0")', "false")),
        *(('substring("banana", 1, 4)', "ana"), ('replace("banana", "an", "o")', "booa")),
        *(('getPrefix("a/b/c", "/")', "a"), ('getSuffix("a/b/c", "/")', "c")),
        *(('listItem("a;b;c", 1)', "b"), ('listFirst("a;b;")', "a"), ('listLast("a;b;")', "b")),
        *(('listRandom("a;a;")', "a"), ('listAdd("a", "b")', "a;b;")),
        *(("colorRGBToHex(1, 0.2, 0)", "#FF3300"), ("colorHSVToHex(0.5, 1, 1)", "#00FFFF")),
    ],
)
def test_texts(expression, expected):
    assert printed(expression) == [expected]


@pytest.mark.parametrize(
    ("operations", "query", "expected"),
    [
        ("extrude(4) Show", "geometry.volume", "800"),
        ("extrude(4) Show", "geometry.height", "4"),
        ("extrude(4) Show", "geometry.area(side)", "240"),
        ("extrude(4) Show", "geometry.nFaces + ' ' + geometry.nEdges", "6 12"),
        ("extrude(4) Show", "geometry.nVertices", "8"),
        ("extrude(4) Show", "geometry.isClosedSurface", "true"),
        ("Show", "geometry.boundaryLength", "60"),
        ("Show", "geometry.isRectangular(1)", "true"),
        ("shapeL(2, 2) { shape: Show }", "geometry.isRectangular(1)", "false"),
        ("shapeO(2, 2, 2, 2) { shape: Show }", "geometry.nHoles", "1"),
        ("roofShed(30) comp(f) { aslant: Show }", "rint(geometry.angle(maxSlope))", "30"),
        ("roofShed(30) comp(f) { aslant: Show }", "rint(geometry.angle(zenith))", "60"),
        ("extrude(4) comp(f) { left: Show }", "comp.sel", "left"),
        ("extrude(4) comp(f) { front: Show }", "geometry.isOriented(world.south)", "true"),
        ("extrude(4) comp(f) { front: Show }", "geometry.isOriented(world.east)", "false"),
        ("color(1, 0.2, 0) Show", "material.color.rgb", "#FF3300"),
    ],
)
def test_a_shape_tells_of_itself(operations, query, expected):
    assert printed(query.replace("'", '"'), operations) == [expected]


@pytest.mark.parametrize(
    ("selector", "walls"),
    [
        *(("street.left", ["10"]), ("street.right", ["10"]), ("street.side", ["10", "10"])),
        *(("object.front", ["20"]), ("world.north", ["20"]), ("world.west", ["10"])),
    ],
)
def test_side_selectors_do_not_turn_with_the_scope(selector, walls):
    walls_of = f"extrude(4) rotateScope(0, 90, 0) comp(f) {{ {selector}: Show }}"
    assert printed("rint(geometry.area / 4)", walls_of) == walls


def test_set_reaches_children_but_not_siblings():
    assert printed("a", "Show [ set(a, 2) Show set(a, a + 1) Show ] Show", "attr a = 1") == [
        *"1123"
    ]


def test_the_same_seed_draws_the_same_numbers():
    first, second = printed("rand()", "set(seedian, 7) Show set(seedian, 7) Show")
    assert first == second


@pytest.mark.parametrize(
    ("overrides", "height"),
    [("", 1 + 20), ("()", 10 + 20), ("(h)", 10 + 20), ("(w = h * 5)", 1 + 5)],
)
def test_an_import_follows_the_importers_attributes(overrides, height):
    main = f'import lib: "lib.cga" {overrides}\nattr h = 1\nLot --> lib.Lift'
    lib = "attr h = 10\nattr w = 20\nLift --> t(0, h + w, 0)"
    assert build(compile_rules(main, lib=lib)).levels("z") == near([height])


def test_an_importer_may_replace_a_rule():
    main = 'import a: "lib.cga" import b: "lib.cga" Lot --> a.Lift b.Lift\na.Top --> t(0, 5, 0)'
    lib = "Lift --> t(0, 1, 0) Top\nTop --> X."
    assert build(compile_rules(main, lib=lib)).levels("z") == near([1, 6])


def test_styles_other_than_the_default_are_left_out():
    rules = 'attr h = 1\nLot --> print(h)\n@Description("tall")\nstyle Tall\nattr h = 9\n'
    assert study(book_of({"main.cga": rules})).printed == ["1"]


def test_reports_are_summed_up():
    floors = 'split(y) { 4: Floor("shop") | { ~3: Floor("flat") }* }'
    rule = 'Floor(use) --> report("height", scope.sy) report("use", use) report("n." + use, 1)'
    assert study(f"Lot --> extrude(10) {floors}\n{rule}").reports == {
        "height": {"count": 3, "sum": 10, "mean": 10 / 3, "min": 3, "max": 4},
        "n.flat": {"count": 2, "sum": 2, "mean": 1, "min": 1, "max": 1},
        "n.shop": {"count": 1, "sum": 1, "mean": 1, "min": 1, "max": 1},
        "use": {"count": 3, "texts": ["flat", "shop"]},
    }


def test_a_building_alone_starts_at_the_marked_rule():
    rules = 'Lot --> print("lot")\n@StartRule\nOther --> print("other")'
    assert (study(rules).printed, study(rules, start="Lot").printed) == (["other"], ["lot"])
    with pytest.raises(RuleError, match="did you mean 'Other'"):
        study(rules, start="Oter")


def test_a_building_alone_is_told_that_a_city_would_refuse_it():
    (warning,) = study("Lot --> split(x) { ~0.1: split(z) { ~0.1: X. }* }*").warnings
    assert "40,000 triangles; in a city" in warning
