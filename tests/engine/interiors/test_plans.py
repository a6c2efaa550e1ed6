"""Floor plans, held to buildings whose sizes are known and to Shapely."""

import json

import numpy as np
import pytest
import shapely

from content.design import load_design
from engine.city import City
from engine.inside import record_of
from engine.interiors import polygons
from engine.interiors.openings import Use
from engine.interiors.rooms import Role
from tests.engine.interiors.walking import random_interiors
from tests.support import NO_LANDMARKS, run_python, shared_path

BLOCK = """
Lot --> s(12, 0, 10) center(xz) primitiveQuad() extrude(9)
        comp(f) { front: Front | side: Windows | top: Roof. }
Windows --> texture("panes") tileUV(0, 2, 3)
Front --> split(y) { 3: split(x) { 3: Wall. | 1.2: Entry | ~1: Wall. } | ~1: Windows }
Entry --> split(y) { 2.3: texture("door") | ~1: Wall. }
"""
SETTINGS = """
[materials.panes]
windows = { tile_m = [2, 3], size = [0.5, 0.4], sill = 0.3, frame = "#ffffff", glass = "#000000" }
[districts."*"]
rules = "block.cga"
shop_share = 0
main_street_shop_share = 0
whole_share = 0
"""


def interior_with(make_pack, rules):
    pack = make_pack(NO_LANDMARKS | {"block.cga": rules, "block.toml": SETTINGS})
    return next(random_interiors(City(7, load_design([pack])), 1))


def test_storeys_and_the_roof_are_read_off_the_mesh(make_pack):
    shell = interior_with(make_pack, BLOCK).shell
    floors_m = [one.floor_m for one in shell.storeys]
    assert floors_m == pytest.approx([0.04, 3.04, 6.04, 9.04], abs=0.001)
    assert [polygons.area(one.masses[0].outline) for one in shell.storeys[:3]] == pytest.approx(
        [120] * 3, abs=0.5
    )
    assert shell.is_roof(3)


def test_the_way_in_is_the_painted_door_and_the_windows_are_the_facade_s(make_pack):
    interior = interior_with(make_pack, BLOCK)
    low = polygons.bounds(interior.shell.storeys[1].masses[0].outline)[0]
    (door,) = interior.plan(0).outer_doors
    assert (door.at - low, door.width_m, door.height_m) == pytest.approx(
        (3.6 + 0.1j, 1.2, 2.26), abs=0.02
    )
    gaps = [one for own in interior.plan(1).gaps for one in own if one.opening]
    assert len(gaps) > 12
    for span, low_m, high_m, opening, _ in gaps:
        assert (low_m, high_m, opening.use) == (pytest.approx(3.9), pytest.approx(5.1), Use.WINDOW)
        for side_m in (span.start_m, span.end_m):
            at = span.wall.start + span.wall.along * side_m - low
            across_m = at.real if abs(opening.outwards.imag) > 0.5 else at.imag
            assert 0.49 < across_m % 2 < 1.51


def test_both_wings_of_a_building_that_is_not_convex_have_rooms_and_its_yard_has_none(make_pack):
    rules = """
    Lot --> s(16, 0, 16) center(xz) primitiveQuad()
            shapeL(6, 6) { shape: extrude(4) | remainder: NIL }
    """
    rooms = interior_with(make_pack, rules).plan(0).rooms
    assert 0.8 * 156 < sum(polygons.area(one.polygon) for one in rooms) < 156
    assert {one.mass for one in rooms} == {0, 1}


def test_a_floor_is_the_same_whatever_was_made_before(city, design):
    *_, last = random_interiors(city, 4)
    *_, again = random_interiors(City(7, design), 4)
    for level in range(min(3, len(again.shell.storeys))):
        again.floor(level)
    assert record_of(last, 2) == record_of(again, 2)
    for one, other in zip(last.floor(0).meshes, again.floor(0).meshes, strict=True):
        assert one.plain.vertices.tobytes() == other.plain.vertices.tobytes()
        assert np.array_equal(one.light, other.light)


def test_the_core_is_above_itself_and_furniture_keeps_off_the_doors(city):
    for interior in random_interiors(city, 12):
        floors = [interior.floor(k) for k in {0, len(interior.shell.storeys) - 1}]
        wells = {
            one.plan.rooms[0].polygon for one in floors if one.plan.rooms[0].role == Role.STAIRS
        }
        assert len(wells) == (interior.shell.core is not None)
        for floor in floors:
            for room, pieces in enumerate(floor.furniture):
                steps = [floor.plan.doors[one].step_into(room) for one in floor.plan.doors_of[room]]
                rings = [[(at.real, at.imag) for at in one.polygon] for one in pieces if one.blocks]
                blocked = shapely.union_all([*map(shapely.Polygon, rings)]).buffer(0.35)
                assert not any(blocked.contains(shapely.Point(at.real, at.imag)) for at in steps)


def test_inside_lists_the_buildings_of_the_map_and_draws_them(everstreet, tmp_path):
    square = "--seed=7", "--at=-400,300", "--radius=25"
    for command, name in ("map", "map.json"), ("inside", "inside.json"), ("inside", "inside.png"):
        assert everstreet(command, tmp_path / name, *square)[0] == 0
    plan, inside = (json.loads((tmp_path / one).read_text()) for one in ("map.json", "inside.json"))
    assert [one["id"] for one in inside["buildings"]] == [one["id"] for one in plan["buildings"]]
    assert max(len(one["floors"]) for one in inside["buildings"]) == 2
    assert (tmp_path / "inside.png").stat().st_size > 20_000
    status, _, errors = everstreet("inside", tmp_path / "none.json", "--floors=0")
    assert (status, "--floors" in errors, (tmp_path / "none.json").exists()) == (2, True, False)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pack", "seed", "at"),
    [
        ("metropolis", 1, "0,0"),
        ("metropolis", 3, "-1000000000000,1000000000000"),
        ("towers", 2, "700,-300"),
        ("garden-suburb", 3, "-500,500"),
        ("old-town", 4, "-1000000000000,0"),
        ("roman", 2, "650,-390"),
        ("venice", 6, "-900,-900"),
    ],
)
def test_an_outside_checker_finds_no_fault(everstreet, tmp_path, pack, seed, at):
    checker, files = (
        shared_path("tools/check_inside.py"),
        (tmp_path / "a.json", tmp_path / "b.json"),
    )
    square = f"--pack={pack}", f"--seed={seed}", f"--at={at}", "--radius=90"
    assert everstreet("map", files[0], *square)[0] == 0
    assert everstreet("inside", files[1], *square, "--floors=3")[0] == 0
    verdict = run_python(checker, *files)
    assert verdict.returncode == 0, verdict.stdout + verdict.stderr
