"""What a release has written, or accepted, must work for good. Add to kept/, but change nothing.

The saved worlds there are opened by worlds/test_format.py and worlds/test_upgrading.py.
"""

import argparse
import json
import shutil
from pathlib import Path

import pytest

from content.design import load_design
from content.finding import shipped_cities
from engine.city import City
from engine.face.traits import Face
from engine.meshing.tiles import TileKey
from engine.plan import plan_of
from engine.world.rules import GENERATOR_VERSION
from game.cli import dispatch
from game.input.keys import Keys
from game.storage.notebook import Bookmark, Find, Notebook
from game.storage.place_codes import Viewpoint, viewpoint_of
from game.storage.settings import Settings
from game.storage.settings_file import load_settings
from tests.engine.digests import PLACES_CM, first_release_digest, plan_digest
from tests.mocap import bvh_text, posed_bvh, waves, worst_errors

KEPT = Path(__file__).with_name("kept")
FACE = json.loads((KEPT / "face-1.json").read_text("utf-8"))
CITIES = {
    pack: digest
    for path in KEPT.glob("cities*.json")
    for pack, digest in json.loads(path.read_text("utf-8"))[str(GENERATOR_VERSION)].items()
}


def flags_of(parser, command=()):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from flags_of(inner, (*command, name))
    flags = {flag for action in parser._actions for flag in action.option_strings}
    if command:
        yield " ".join(command), sorted(flags - {"-h", "--help"})


def city_digest(pack):
    city = City("for good", load_design([pack]))
    return first_release_digest(*(plan_of(city, place, 50_000) for place in PLACES_CM))


def test_every_command_keeps_its_flags():
    now = dict(flags_of(dispatch._parser()))
    for line in (KEPT / "flags.txt").read_text("utf-8").splitlines():
        command, flags = line.split(": ")
        assert set(flags.split()) - set(now[command]) == set(), command


@pytest.mark.slow
@pytest.mark.parametrize("pack", sorted(shipped_cities()))
def test_a_shipped_pack_and_a_seed_are_one_city(pack):
    assert city_digest(pack) == CITIES[pack]


def test_a_mod_builds_its_city():
    assert city_digest(KEPT / "mod-1") == CITIES["mod-1"]
    design = load_design([KEPT / "mod-1"])
    tile = City(7, design).mesher.tile(TileKey.at(1, 0j))
    assert (design.dressing.rule_book.warnings, tile.warnings) == ([], ())
    assert len(tile.buildings) > 5


def test_a_real_town_is_the_same_town(tmp_path):
    shutil.unpack_archive(KEPT / "town-1.tar.xz", tmp_path, filter="data")
    plan = plan_of(City("for good", load_design([tmp_path / "smallton"])), 0j, 30_000)
    kept = {key: plan[key] for key in ("streets", "lots", "buildings")}
    assert plan_digest(kept) == (KEPT / "town-1.txt").read_text("utf-8").strip()
    assert "Café Zoë" in {one["name"] for one in plan["places"]}


def test_settings_are_read_whole(monkeypatch):
    monkeypatch.setattr(
        "game.storage.settings_file.settings_path", lambda: KEPT / "settings-1.toml"
    )
    read = load_settings(pytest.fail)
    values = "Zoë", "medium", 95.0, 0.5, "espeak", True, "drag", 1.5, True
    assert read == Settings(*values, read.keys, FACE["code"])
    assert Keys(read.keys).actions(["x", "mouse4", "f", "t", "w"]) == ["fly", "fly", "forward"]


def test_a_face_code_is_the_same_face():
    face = Face.from_code(FACE["code"])
    assert face.measurements_mm() == pytest.approx(FACE["measurements_mm"], abs=0.01)
    assert {name: getattr(face, name) for name in FACE["colours"]} == FACE["colours"]
    assert {name: face.choice(name) for name in FACE["choices"]} == FACE["choices"]


def test_a_packed_clip_is_the_same_motion(everstreet):
    assert everstreet("motion", "unpack", KEPT / "motion-1.clip", "a.bvh")[0] == 0
    made_from = posed_bvh(bvh_text(waves(300, 15)))
    assert worst_errors(posed_bvh(Path("a.bvh").read_text()), made_from)[0] <= 1.0


@pytest.mark.usefixtures("own_notebooks")
def test_a_notebook_leads_to_the_same_places(tmp_path):
    (folder := tmp_path / "notebooks" / f"city-{bytes(8).hex()}").mkdir(parents=True)
    shutil.copy(KEPT / "notebook-1.json", folder / "notebook.json")
    pages = Notebook(bytes(8), None, pytest.fail).pages
    code = pages.bookmarks[0].code
    assert (pages.bookmarks, pages.best_score) == ([Bookmark("Café", code)], 420)
    assert pages.finds == [Find("Tanner Avenue", "Oakhanger", code, 140, "2026-12-24")]
    assert viewpoint_of(code) == Viewpoint("lisbon", -310_000 + 170_000j, 30.0, 90.0, -9.0)
