"""Levels of detail for rules that have none."""

import numpy as np
import pytest

from content.design import load_design
from content.packs import PackStack
from engine.city import City
from engine.core.mesh import Pass
from engine.grammar.assets import ModelFace
from engine.meshing.styles import Detail
from engine.meshing.tiles import TileKey
from tests.engine.grammar.building import BLUE, RED, Surface, build, compile_rules, near, run
from tests.engine.grammar.test_assets import Files
from tests.support import NO_LANDMARKS

# A quarter of each tile is a window of 100 blue studs; the rest is red.
STUDDED = """
Lot --> extrude(HEIGHT) comp(f) { side: Facade | top: roofGable(byHeight, 3) color(0, 1, 0) }
Facade --> split(y) { ~4: Floor }*
Floor --> split(x) { ~4: Tile }*
Tile --> split(x) { '0.5: color(1, 0, 0) | '0.5: split(y) { '0.5: color(1, 0, 0) | '0.5: Window } }
Window --> split(x) { '0.1: split(y) { '0.1: extrude(0.05) comp(f) { top: Stud | side: Stud } }* }*
Stud --> color(0, 0, 1)
StandBy --> extrude(2)
"""
LOW, TALL = STUDDED.replace("HEIGHT", "4"), STUDDED.replace("HEIGHT", "80")


def test_each_level_is_lighter_and_keeps_the_outline():
    levels = [build(LOW, simplification=level) for level in range(5)]
    assert [len(one) for one in levels] == [16 * 1004 + 6, 16 * 24 + 6, 16 * 4 + 6, 8 + 6, 8 + 6]
    for one in levels:
        assert one.bounds == pytest.approx([0, 20, 0, 10, 0, 7], abs=0.06)


def test_a_wall_gets_the_mean_colour_of_its_details():
    colours = np.unique(
        build(LOW, simplification=4).vertices["colour"][..., :3].reshape(-1, 3), axis=0
    )
    assert colours == pytest.approx(np.array([[0, 255, 0], [191, 0, 64]]), abs=1)


def test_a_building_past_its_budget_is_simplified_instead_of_replaced():
    tower = build(TALL)
    assert (tower.bounds[5], tower.plots["simplification_used"][0]) == (near(83), 1)
    assert tower.painted(BLUE).area == near(60 * 80 / 4)


def test_rules_with_levels_of_their_own_are_left_to_them():
    tower = run("attr lod = 0" + STUDDED.replace("HEIGHT", "80 + lod"))
    assert (tower.bounds[5], len(tower.warnings)) == (near(2), 1)


def test_a_railing_is_left_out_rather_than_filled_in():
    rails = (
        "Lot --> extrude(1) comp(f) { front: Rail }\nRail --> split(x) { 0.05: X. | 0.45: NIL }*"
    )
    assert [len(build(rails, simplification=level)) for level in (0, 2)] == [80, 0]


def test_a_fine_model_loses_its_small_faces_and_keeps_its_area():
    class Sheet(Files):
        def model(self, _path):
            corners = ((0, 0), (0, 1), (1, 1), (1, 0))
            cells = np.ndindex(100, 50)
            return [ModelFace([(x + i, 0, z + j) for i, j in corners]) for x, z in cells]

    coarse = build(
        compile_rules('Lot --> t(0, 5, 0) s(16, 0, 8) i("spike.obj")', Sheet()), simplification=4
    )
    assert [len(coarse), coarse.area] == near([2 * 10 * 5, 128])


@pytest.fixture(scope="module")
def heavy_city(tmp_path_factory):
    folder = tmp_path_factory.mktemp("heavy")
    (folder / "pack.toml").write_text(NO_LANDMARKS["pack.toml"])
    (folder / "rules").mkdir()
    for name in {one.rules for one in PackStack([]).settings.districts.values()}:
        (folder / name).write_text(STUDDED.replace("HEIGHT", "24"))
    return City("heavy", load_design([folder]))


@pytest.mark.parametrize("detail", Detail)
def test_a_heavy_file_makes_a_city_at_every_distance(heavy_city, detail):
    key = next(key for level in range(9) if (key := TileKey(level, 0, 0)).detail == detail)
    tile = heavy_city.mesher.tile(key)
    assert tile.warnings == ()
    assert np.median(tile.buildings[:, 2]) == near(27)


def test_a_distant_wall_keeps_windows_and_its_own_colour(heavy_city):
    dressing = heavy_city.design.dressing
    far = build(LOW, simplification=3, palette=dressing.palette)
    walls = far.mesh[Pass.FACADE].vertices
    assert Surface(walls[far.mesh[Pass.FACADE].indices].reshape(-1, 3)).painted(RED).area == near(
        240
    )
    glazing = {dressing.palette.materials[number].glazing for number in walls["material"]}
    assert [*glazing] == pytest.approx([0.25], abs=0.03)


def test_a_ledge_that_is_made_too_long_is_still_cut_at_the_corner():
    rules = """Lot --> extrude(0.5) comp(f) { front: s('2, '1, 0) center(x) Ledge }
    Ledge --> s('1, '1, 0.1) primitiveCube()"""
    assert build(rules, simplification=1).bounds[:2] == pytest.approx([0, 20], abs=0.11)
