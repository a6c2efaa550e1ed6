"""Worlds outlive releases. world-1.sql is a dump of one that the game made: never change it."""

import hashlib
import json
import lzma
import shutil

import pytest

from content.dialogue import load_dialogue
from content.intents import load_phrasebook
from content.packs import PackStack
from engine.meshing.tiles import TileKey
from engine.plan import plan_of
from game.core.errors import InputError
from game.storage.worlds import files, migrations, names, schema
from tests.engine.digests import first_release_digest
from tests.support import ROOT
from tests.worlds.keeping import assert_lived_in, change_origin, edit, opened


def contents(path):
    with files.open_unchecked(path) as database:
        return database.value("PRAGMA user_version"), list(database.connection.iterdump())


def format_1_probe(city):
    """The game no longer needs it, but it shows that the buildings are still the same too."""
    plan = plan_of(city, 0j, 10_000)
    for street in plan["streets"]:
        assert not street.pop("is_canal")
    keys = "generator", "seed", "centre_cm", "radius_cm", "streets", "lots", "buildings"
    kept = {key: plan[key] for key in (*keys, "lakes", "landmarks") if key in keys or plan[key]}
    return hashlib.sha256(json.dumps(kept).encode()).digest()


def test_a_world_of_format_1_opens_whole():
    names.worlds_folder().mkdir()
    path = names.path_of("Format One")
    assert path.name == "format-one-917073d95805.world"
    edit(path, (ROOT / "tests/kept/world-1.sql").read_text("utf-8"))
    saved_probe = names.world_in(path).probe
    with opened("Format One") as world:
        assert_lived_in(world.store)
        assert (world.world.seed, world.world.start_x_cm) == ("lisbon", 2500)
        assert [pack.name for pack in world.world.packs] == ["metropolis", "wide"]
        city = world.city()
        assert world.world.probe.hex()[:16] == "21f67849d784d1b7"
        assert format_1_probe(city) == saved_probe
        tile = city.mesher.tile(TileKey.at(1, 0j))
        assert (len(tile.buildings) > 0, tile.warnings) == (True, ())
        stack = PackStack.of(world.folders)
        assert stack.settings.main_streets.width_m == 20
        assert "Ada" in load_dialogue(stack).guide_names
        assert load_phrasebook(stack)


def test_a_world_whose_packs_were_laid_flat_stays_the_same_city():
    """It has two whole cities, and two mods with a rules/houses.cga of 7 m and of 11 m."""
    names.worlds_folder().mkdir()
    saved = lzma.decompress((ROOT / "tests/kept/flat-2.world.xz").read_bytes())
    names.path_of("Flat").write_bytes(saved)
    with opened("Flat") as world:
        assert first_release_digest(plan_of(world.city(), 0j, 20_000)) == "368a5b128699dc3d"
        assert PackStack.of(world.folders).settings.main_streets.width_m == 19
    with opened("Flat", update_packs=True) as world:
        heights_cm = {one["height_cm"] for one in plan_of(world.city(), 0j, 10_000)["buildings"]}
        assert heights_cm == {700}
        assert PackStack.of(world.folders).settings.main_streets.width_m == 13


@pytest.fixture
def next_release(monkeypatch):
    """Its format has one more index. Returns a function that gives it a migration."""
    addition = "CREATE INDEX events_by_author ON events (author)"
    now = schema.FORMAT

    def install(script=addition):
        monkeypatch.setattr(schema, "FORMAT", now + 1)
        monkeypatch.setattr(schema, "TABLES", f"{schema.TABLES} {addition};")
        monkeypatch.setitem(migrations.MIGRATIONS, now, lambda database: database.run(script))
        return f"format-{now}"

    return install


def test_a_migration_makes_a_backup_first(harbour, next_release):
    before, occasion = contents(harbour), next_release()
    with opened("Harbour") as world:
        assert_lived_in(world.store)
    assert contents(files.backup_path(harbour, occasion)) == before
    assert contents(harbour)[0] == before[0] + 1


def test_a_migration_that_goes_wrong_changes_nothing(harbour, next_release):
    before = contents(harbour)
    next_release("DROP TABLE things")
    with pytest.raises(InputError, match="its tables"):
        opened("Harbour")
    assert contents(harbour) == before


def test_with_no_place_for_a_backup_a_world_opens_but_is_not_changed(harbour, next_release, caplog):
    (harbour.parent / "backups").touch()
    before = contents(harbour)
    with opened("Harbour"):
        assert "no backup was made" in caplog.text
    next_release()
    with pytest.raises(RuntimeError, match=r"backups.*cannot be saved"):
        opened("Harbour")
    assert contents(harbour) == before


def test_a_newer_generator_is_refused_even_with_update_packs(harbour):
    change_origin(harbour, generator=99)
    with pytest.raises(InputError, match=r"newer release \(generator 99"):
        opened("Harbour", update_packs=True)


@pytest.mark.slow
@pytest.mark.parametrize("change", [{"generator": 0}, {"probe": b"q" * 32}])
def test_a_release_that_makes_another_city_moves_a_world_only_if_asked(harbour, change):
    change_origin(harbour, **change)
    with (
        pytest.raises(InputError, match=r"different city.*--update-packs"),
        opened("Harbour") as old,
    ):
        old.city()
    with opened("Harbour", update_packs=True):
        pass
    with opened("Harbour") as world:
        assert world.city().seed == "7"
        assert_lived_in(world.store)


def test_what_an_old_default_pack_lacks_for_the_guide_comes_from_this_release(harbour, tmp_path):
    with opened("Harbour") as world:
        old = shutil.copytree(world.folders[0], tmp_path / "old")
    (old / "guide/intents.toml").unlink()
    (old / "guide/dialogue.toml").write_text('[words]\nahead = "yonder"\n')
    stack = PackStack.of([old])
    words = load_dialogue(stack).words
    assert (words["ahead"], words["behind"]) == ("yonder", "behind you")
    assert load_phrasebook(stack)
    assert {document.path.parent for document in stack.documents} == {old}
