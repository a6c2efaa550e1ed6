"""Rules that go wrong while they run: the lot gets the stand-by building, the modder a warning."""

import pytest
from numba.core import event

from content.design import load_design
from engine.city import City
from engine.meshing.tiles import TileKey
from tests.engine.grammar.building import BLUE, build, near, run, shape
from tests.support import NO_LANDMARKS

STAND_BY = "\nStandBy --> extrude(9) Blue"
DEEP, STEPS, SHAPES = "nested more than 128 deep", "200,000 steps", "4,096 shapes"
GEOMETRY, NUMBER, TEXT = "too much geometry", "not a usable number", "not a colour, a name"
BALL = "s(9, 9, 9) primitiveSphere(64, 64)"
TEN = " ".join(["{0}"] * 10)


@pytest.mark.parametrize(
    ("second_line", "cause"),
    [
        ("A --> A", DEEP),
        ("A --> B B B --> A", DEEP),
        ("A --> t(0, f(1), 0) f(x) = f(x)", DEEP),
        ("A --> t(0, a, 0) attr a = b attr b = a", DEEP),
        ("A --> t(0, f(40), 0) f(n) = case n < 1: 0 else: f(n - 1) + f(n - 1)", STEPS),
        ("A --> B(30) B(n) --> case n < 1: NIL else: B(n - 1) B(n - 1)", STEPS),
        ("A --> split(x) { 0.001: X. }*", SHAPES),
        ("A --> split(x) { ~1e-300: X. }*", SHAPES),
        ("A --> split(x) { 1e-9: X. }*", SHAPES),
        ("A --> s(1e12, 1, 1) split(x) { 1: X. }*", SHAPES),
        ("A --> split(x) { ~0.1: split(z) { ~0.1: extrude(1) }* }*", GEOMETRY),
        (f"A --> {BALL} X. X. X. X.", GEOMETRY),
        (f"A --> {BALL} extrude(1) extrude(1)", GEOMETRY),
        *(
            (f"A --> {BALL} {TEN.format(operation)} NIL", GEOMETRY)
            for operation in ["tileUV(0, 1, 1)", "roofGable(9, 1)", "offset(1)", "reverseNormals"]
        ),
        # Few instructions, but each goes over thousands of faces.
        (f"A --> {BALL} s(0, 0, 0) {TEN.format('B')} B --> {TEN.format('X.')}", STEPS),
        (f"A --> {BALL} {TEN.format('B')} B --> {TEN.format('comp(f) { 9999: X. }')}", STEPS),
        (f"A --> {BALL} B(0) B(n) --> case geometry.area > 0 && n < 99: B(n + 1) else: NIL", STEPS),
        ("A --> extrude(1 / 0)", NUMBER),
        ("A --> extrude(0 / 0)", NUMBER),
        ("A --> extrude(1 % 0)", NUMBER),
        ("A --> extrude(sqrt(-1))", NUMBER),
        ("A --> extrude(tan(90))", NUMBER),
        ("A --> extrude(1e12 * 1e12)", NUMBER),
        ('A --> extrude("tall")', NUMBER),
        ('A --> split(x) { "wide": X. }', NUMBER),
        ('A --> color("#ff" + "00")', TEXT),
        ('A --> print(f("ab")) f(x) = f(x + x)', STEPS),
        ("A --> primitiveCone(1 + 1)", "sides must be"),
        ("A --> s(1e12, 0, 1e12) color(geometry.area)", NUMBER),
        ("A --> color(3)", TEXT),
        ("A --> extrude([1, 2])", NUMBER),
        ("A --> extrude(size(3))", "not an array"),
        ("A --> extrude([1, 2; 3][0])", "not an array"),
        ("A --> extrude(size([0 : 1e9]))", "items made"),
        ("A --> scatter(surface, 1e9, uniform) { X. }", SHAPES),
        ("A --> texture(3)", TEXT),
        ("A --> i(3)", TEXT),
        ("A --> extrude(1e12)", "more than 5,000 m"),
        ("A --> t(-5001, 0, 0)", "more than 5,000 m"),
        ("A --> roofHip(byHeight, 1e12, 1e12)", "more than 5,000 m"),
    ],
    ids=lambda text: text[:50],
)
def test_a_failure_leaves_only_the_stand_by_building(second_line, cause):
    start = 'Lot --> t(0, 50 + lod, 0) X. texture("windows") X. A'  # so that it is not simplified
    building = run(f"{start}\n{second_line}{STAND_BY}\nattr lod = 0")
    (warning,) = building.warnings
    assert warning.startswith("main.cga:2:")
    assert cause in warning
    assert building.area == building.painted(BLUE).area == 200 + 60 * 9
    assert building.plots["height"] == near([9])


@pytest.mark.parametrize(
    "expression", ['rand("a")', 'p("a")', 'clamp(1, 2, "a")', '\'"a"', '"a" || true', "2 / 0"]
)
def test_a_warning_names_the_line_within_a_long_rule(expression):
    (warning,) = run(f"Lot -->\n extrude(1)\n t(0, 0,\n {expression})").warnings
    assert warning.startswith("main.cga:4:")


def test_rules_may_use_their_budgets():
    deep = build("Lot --> A(1)\nA(n) --> case n < 128: A(n + 1) else: t(0, n, 0)")
    assert deep.levels("z") == near([128])
    assert len(shape("split(x) { ~(20 / 4096): X. }*")) == 2 * 4096
    assert len(shape(f"split(x) {{ ~(20 / 1500): {TEN.format('X.')} }}*")) == 30_000


def test_a_failure_does_not_touch_its_neighbours():
    rules = "attr h = rand(1, 9)\nLot --> extrude(h)\nBad --> extrude(99) X. t(0, a, 0)\nattr a = a"
    mixed = run(rules, keys=[1, 2, 3], starts=["Lot", "Bad"])
    alone = build(rules, keys=[1, 3])
    assert list(mixed.plots["fault"] != 0) == [False, True, False]
    assert (mixed.vertices == alone.vertices).all()


def test_a_rule_that_keeps_overrunning_is_given_up_for_the_batch():
    rules = "Lot --> extrude(5)\nBad --> 50%: extrude(7) else: split(x) { 1e-9: X. }*" + STAND_BY
    heights = run(rules, keys=range(80), starts=["Lot", "Bad"]).plots["height"]
    assert set(heights[::2]) == {5}
    second_failure = list(heights[1::2]).index(9, list(heights[1::2]).index(9) + 1)
    assert set(heights[1::2][second_failure:]) == {9}
    assert 7 in {run(rules, keys=[key], starts=["Bad"]).plots["height"][0] for key in range(71, 80)}


@pytest.mark.parametrize("other", ["Missing", "Bad"])
def test_a_lot_with_no_building_has_no_height(other):
    rules = "Lot --> extrude(5)\nBad --> extrude(7) X. Bad"
    assert run(rules, keys=[1, 2], starts=["Lot", other]).plots["height"] == near([5, 0])


def test_if_the_stand_by_fails_too_the_first_fault_is_reported():
    building = run("Lot --> X. extrude(1 / 0)\nStandBy --> X. StandBy")
    assert len(building) == 0
    assert building.warnings[0].startswith("main.cga:1:22: not a usable number")


def test_a_tile_reports_a_packs_failing_rule_once(make_pack):
    broken = "// Too tall.\nLot -->\n    extrude(1 / 0)"
    districts = ["downtown", "mid_rise", "old_town", "industry", "suburb"]
    files = {f"rules/{name}.cga": 'import it: "broken.cga" Lot --> it.Lot' for name in districts}
    pack = make_pack(files | {"rules/broken.cga": broken} | NO_LANDMARKS)
    tile = City(7, load_design([pack])).mesher.tile(TileKey(2, 0, 0))
    (warning,) = tile.warnings
    assert warning.startswith(f"{pack / 'rules' / 'broken.cga'}:3:15: not a usable number")
    assert set(tile.buildings[:, 2]) == {9}


def test_a_rule_that_overruns_on_every_trial_lot_is_not_run_at_that_detail(make_pack):
    trial_lot = " || ".join(f"scope.sx == {width}" for width in (8, 20, 40))
    rules = f"""attr lod = 0
        Lot --> case lod == 2 && ({trial_lot}): split(x) {{ 1e-9: X. }}* else: extrude(5)"""
    districts = ["downtown", "mid_rise", "old_town", "industry", "suburb"]
    city = City(
        7,
        load_design([make_pack({f"rules/{name}.cga": rules for name in districts} | NO_LANDMARKS)]),
    )
    far, middle = (city.mesher.tile(TileKey(level, 0, 0)) for level in (2, 1))
    assert (set(far.buildings[:, 2]), set(middle.buildings[:, 2])) == ({9}, {5})
    assert SHAPES in far.warnings[0]


@pytest.mark.parametrize("level", [0, 1, 2])
def test_the_shipped_rules_keep_within_their_budgets(city, design, level):
    tiles = [city.mesher.tile(TileKey.at(level, complex(k, k) * 50_000)) for k in range(-3, 4)]
    assert sum(len(tile.buildings) for tile in tiles) > 10
    assert [
        *design.dressing.rule_book.warnings,
        *(w for tile in tiles for w in tile.warnings),
    ] == []


def test_downtown_has_older_blocks_of_their_own_height_among_its_towers(city):
    tiles = [city.mesher.tile(TileKey(2, i, j)) for i in (-1, 0) for j in (-1, 0)]
    heights_m = [height_m for tile in tiles for height_m in tile.buildings[:, 2]]
    assert sum(height_m < 32 for height_m in heights_m) > 0.2 * len(heights_m)
    assert max(heights_m) > 120


def test_editing_a_rule_compiles_no_machine_code():
    with event.install_recorder("numba:compile") as compiles:
        heights = [shape(f"extrude({n}) {'roofHip(0) ' * (n - 1)}").bounds[5] for n in (1, 2)]
    assert heights == near([1, 2])
    assert compiles.buffer == []
