"""A world keeps its own packs, and a joiner finds the same ones."""

import logging
import shutil

import pytest
from msgspec.structs import replace

from content import finding
from content.bundles import Bundle
from content.design import design_of
from content.packs import PackStack
from game.core.errors import InputError
from game.storage.worlds import files
from game.storage.worlds.joining import folders_for
from game.storage.worlds.opening import saved_worlds
from game.storage.worlds.packs import id_of
from netcode.protocol import limits
from tests.netcode.real import WORLD
from tests.worlds.keeping import NARROWER_STREETS, WIDE_STREETS, assert_lived_in, opened

DEFAULT = finding.SHIPPED / finding.DEFAULT_PACK


def width_m(world):
    return PackStack.of(world.folders).settings.main_streets.width_m


@pytest.fixture
def mod(harbour, make_pack):
    """Which the harbour has been moved to."""
    folder = make_pack(WIDE_STREETS, "mod")
    with opened("Harbour", packs=[folder], update_packs=True):
        return folder


@pytest.fixture
def new_release(tmp_path, monkeypatch):
    def install():
        shipped = shutil.copytree(finding.SHIPPED, tmp_path / "release")
        streets = shipped / finding.DEFAULT_PACK / "streets.toml"
        streets.write_text(streets.read_text().replace("pavement_m = 4.5", "pavement_m = 6"))
        monkeypatch.setattr(finding, "SHIPPED", shipped)

    return install


@pytest.mark.parametrize(
    ("name", "asset"), [("roman", "round_arch.obj"), ("garden-suburb", "verge.png")]
)
def test_a_world_keeps_a_shipped_pack_with_its_assets(name, asset):
    with opened("Town", packs=[name]):
        pass
    with opened("Town") as world:
        stack = PackStack.of(world.folders)
        assert stack.read_bytes(f"assets/{asset}")[1] == (
            finding.SHIPPED.joinpath(name, "assets", asset).read_bytes()
        )
        assert design_of(stack).dressing.rule_book.warnings == []


def test_a_world_stays_the_same_city_when_its_mod_is_edited_or_deleted(
    mod, make_pack, home, caplog
):
    caplog.set_level(logging.INFO, "game")
    make_pack(NARROWER_STREETS, "mod")
    with opened("Harbour", packs=[mod]) as world:
        assert width_m(world) == 20
    assert "--update-packs moves it to 'mod'" in caplog.text
    shutil.rmtree(mod)
    shutil.rmtree(home / "cache" / "packs")
    with opened("Harbour") as world:
        assert (width_m(world), world.city().seed) == (20, "7")


def test_update_packs_moves_a_world_after_a_backup(harbour, mod, make_pack):
    with opened("Harbour") as world:
        before = world.world
    make_pack(NARROWER_STREETS, "mod")
    with opened("Harbour", packs=[mod], update_packs=True) as world:
        assert (width_m(world), world.world.id) == (16, before.id)
        assert world.world.probe != before.probe
        assert_lived_in(world.store)
    shutil.copyfile(files.backup_path(harbour, "before-update"), harbour)
    with opened("Harbour") as world:
        assert world.world == before


@pytest.mark.slow
def test_a_new_default_pack_is_taken_only_if_asked_and_the_mods_stay(mod, new_release):
    new_release()
    for is_asked, pavement_m in ((False, 4.5), (True, 6)):
        with opened("Harbour", update_packs=is_asked) as world:
            streets = PackStack.of(world.folders).settings.main_streets
            assert (streets.pavement_m, streets.width_m) == (pavement_m, 20)


@pytest.mark.slow
def test_naming_only_the_default_pack_takes_the_mods_away(mod):
    with opened("Harbour", packs=["metropolis"], update_packs=True) as world:
        assert [pack.name for pack in world.world.packs] == ["metropolis"]


def test_other_packs_than_a_worlds_own_are_refused(harbour, make_pack):
    with pytest.raises(InputError, match=r"made with no extra pack, not 'mod'.*--update-packs"):
        opened("Harbour", packs=[make_pack(WIDE_STREETS, "mod")])


@pytest.mark.slow
def test_a_modder_who_names_no_world_sees_each_edit(make_pack):
    for edit, width in ((WIDE_STREETS, 20), (NARROWER_STREETS, 16)):
        with opened(seed="7", packs=[make_pack(edit, "mod")]) as world:
            assert width_m(world) == width
    assert [one.name for one in saved_worlds()] == ["City 7 + mod"]


@pytest.mark.parametrize("name", ["Harbour", "New"])
def test_a_broken_mod_is_named_where_it_is_edited_and_changes_nothing(harbour, make_pack, name):
    before = harbour.read_bytes()
    mod = make_pack({"changes.toml": "[main_streets]\nwidth_m = 99\n"})
    with pytest.raises(InputError) as caught:
        opened(name, packs=[mod], update_packs=True)
    assert str(caught.value).startswith(f"{mod / 'changes.toml'}:2:11: main_streets.width_m")
    assert (list(harbour.parent.iterdir()), harbour.read_bytes()) == ([harbour], before)


def test_a_copy_in_the_cache_that_was_changed_is_made_again(mod):
    with opened("Harbour") as world:
        (world.folders[1] / "later.toml").write_text(NARROWER_STREETS["changes.toml"])
    with opened("Harbour") as world:
        assert width_m(world) == 20


def test_a_world_has_a_limit_of_packs(make_pack):
    with pytest.raises(InputError, match=f"at most {limits.MOST_PACKS} packs"):
        opened(packs=[make_pack({})] * limits.MOST_PACKS)


def hosted(*folders):
    return replace(WORLD, packs=tuple(id_of(Bundle.read(folder)) for folder in folders))


def found(world, *given):
    return hosted(*folders_for(world, [str(folder) for folder in given]))


def test_a_joiner_gets_the_hosts_packs_in_its_order_and_need_not_name_them_again(make_pack, caplog):
    wide, narrow = make_pack(WIDE_STREETS, "wide"), make_pack(NARROWER_STREETS, "narrow")
    world = hosted(DEFAULT, wide, narrow)
    assert found(world, narrow, make_pack({}, "spare"), wide) == world
    assert "spare: not one of the host's packs" in caplog.text
    assert found(world) == world


def test_a_joiner_is_told_of_each_pack_that_is_missing_or_differs(make_pack):
    world = hosted(DEFAULT, make_pack(WIDE_STREETS, "mod"), make_pack({}, "other"))
    mine = make_pack(NARROWER_STREETS, "mod")
    with pytest.raises(RuntimeError) as caught:
        found(world, mine)
    first, second = str(caught.value).split("\n")
    assert "pack 'mod'" in first
    assert f"differs from {mine}" in first
    assert "pack 'other'" in second
    assert "is missing here" in second


def test_a_joiner_of_another_release_can_follow_the_advice(harbour, home, tmp_path, new_release):
    with opened("Harbour") as host:
        hosts_home = shutil.copytree(home, tmp_path / "host", symlinks=True)
    for folder in ("worlds", "cache/packs"):
        shutil.rmtree(home / folder)
    new_release()
    with pytest.raises(RuntimeError, match=r"another release.*--update-packs") as caught:
        found(host.world)
    folder = str(caught.value).split("the folder ")[1].split()[0]
    assert found(host.world, hosts_home / "cache" / folder).packs == host.world.packs


def test_a_joiner_who_has_a_world_of_the_older_release_has_its_pack(harbour, new_release):
    world = hosted(DEFAULT)
    new_release()
    assert found(world) == world
