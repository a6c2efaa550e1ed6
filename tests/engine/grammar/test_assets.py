"""i and texture with files, and what stands in for those that are missing."""

import pytest

from engine.grammar.assets import Cutout, Letter, ModelFace
from tests.engine.grammar.building import MATERIALS, RED, build, compile_rules, near, printed, run

A, B, C, D = (1, 0, 0), (1, 0, 4), (3, 0, 0), (1, 3, 0)  # 2 wide, 3 high and 4 deep: 4 m3
SPIKE = [
    ModelFace(points, colour=(1, 0, 0)) for points in ([A, C, B], [A, D, C], [A, B, D], [B, C, D])
]


class Files:
    def paths(self):
        return ["assets/spike.obj", "assets/bad.obj", "assets/walls/w1.png", "assets/walls/w2.png"]

    def image(self, path):
        return MATERIALS["brick" if path.endswith("1.png") else "windows"]

    def pixels(self, material):
        return (200, 100) if material == MATERIALS["brick"] else (100, 300)

    def letter(self, character):
        """Each is a capital's height square."""
        return Letter(
            1, (0, 0, 1, 1), Cutout(MATERIALS["brick"] * (character != " "), (0, 0, 1, 1))
        )

    def model(self, path):
        if "bad" in path:
            raise ValueError(f"{path}:3: not a number")
        return SPIKE


def book(operations):
    return compile_rules(f"Lot --> t(0, 1, 0) {operations}", Files())


@pytest.mark.parametrize(
    ("operations", "bounds", "volume"),
    [
        ('s(6, 6, 6) i("spike.obj")', [0, 6, 4, 10, 1, 7], 36),
        ('s(4, 0, 0) i("spike.obj")', [0, 4, 2, 10, 1, 7], 32),
        ('s(0, 0, 0) i("spike.obj")', [1, 3, 6, 10, 1, 4], 4),
        ('s(0, 0, 0) i("spike.obj", zUp)', [1, 3, 10, 13, 1, 5], 4),
        ('i("spike.obj", yUp, keepSizeAlignPosition)', [9, 11, 3, 7, 1, 4], 4),
        ('i("spike.obj", yUp, keepSizeAndPosition)', [1, 3, 6, 10, 1, 4], 4),
    ],
)
def test_a_model_is_fitted_to_the_scope(operations, bounds, volume):
    model = build(book(operations)).painted(RED)
    assert [*model.bounds, model.volume] == near([*bounds, volume])


@pytest.mark.parametrize(
    "name", ['"Spike.OBJ"', '"assets/spike.obj"', r'"assets\spike.obj"', '"spi" + "ke.obj"']
)
def test_a_name_is_found_however_it_is_written(name):
    rules = book(f"s(0, 0, 0) i({name})")
    assert (build(rules).volume, rules.warnings) == (near(4), [])


def test_a_model_can_be_cut_and_painted():
    tip = build(book('s(0, 0, 0) i("spike.obj") split(y) { 1.5: NIL | ~1: color(0, 0, 1) }'))
    assert tip.painted((0, 0, 255)).volume == near(4 / 8)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("spoke.obj", "a stand-in is used; did you mean 'spike.obj'?"), ("bad.obj", "bad.obj:3")],
)
def test_a_box_stands_in_for_a_model(name, cause):
    rules = book(f's(2, 3, 4) i("{name}")')
    (warning,) = rules.warnings
    assert warning.startswith("main.cga:1:")
    assert cause in warning
    assert build(rules).volume == near(24)


def test_a_missing_image_gets_a_colour_from_its_name():
    rules = book('texture("facades/Window3.jpg")')
    assert "stand-in" in rules.warnings[0]
    assert build(rules).painted((0x46, 0x58, 0x6A)).area == near(200)


@pytest.mark.parametrize("name", ['"walls/w" + rint(rand(1, 2)) + ".png"', 'fileRandom("walls/*")'])
def test_an_image_may_be_chosen_as_the_rules_run(name):
    assert set(build(book(f"texture({name})"), keys=range(20)).vertices["material"].flat) == {1, 2}


def test_a_made_name_that_is_missing_is_a_warning_and_the_building_stays():
    building = run(book('extrude(2) texture("walls/w" + 3 + ".png")'))
    assert "stand-in" in building.warnings[0]
    assert building.volume == near(400)


def test_file_exists():
    assert printed('fileExists("gone.png")') == ["false"]
    assert build(book('t(0, fileExists("spike.obj"), 0)')).levels("z") == [2]


@pytest.mark.parametrize(
    ("size", "bounds"),
    [  # A line is 1.36 capitals high, of which 0.27 is below them.
        ("10, 1.36", [3, 7, 1.27, 2.27]),
        ("3.2, 1.36", [0, 3.2, 1.27, 2.27]),
        ("1.44, 1.36", [0, 1.44, 1.475, 1.975]),
    ],
)
def test_a_text_is_centred_and_squeezed_before_it_shrinks(size, bounds):
    line = build(book(f's({size}, 0) text("é " + 12)'))
    assert [len(line), *line.bounds[:2], *line.bounds[4:]] == near([6, *bounds])
