"""Which world a request means, and where it is kept."""

import os
import re

import pytest

from engine.core.folders import HOME_VARIABLE
from game.core.errors import InputError
from game.storage.worlds import names
from game.storage.worlds.opening import saved_worlds
from tests.worlds.keeping import assert_lived_in, files_under, live_in, opened

ODD_NAMES = [
    *("../../escape", "/etc/world", "a/b", "a\\b", "C:\\x", "..", ".", ".hidden", "end.", "-rf"),
    *("CON", "nul.txt", "com1", 'a:b*?"<>|', "50% #1?mode=ro", "東京", "Москва", "🏙", "é" * 80),
]


def test_any_name_is_a_plain_file_of_its_own_in_the_worlds_folder(home):
    paths = [names.path_of(names.checked_name(name)) for name in ODD_NAMES]
    assert len(set(paths)) == len(ODD_NAMES)
    assert {path.parent for path in paths} == {home / "worlds"}
    for path in paths:
        assert re.fullmatch(r"[a-z0-9][a-z0-9-]{0,31}-[0-9a-f]{12}\.world", path.name)


def test_an_odd_name_in_an_odd_home_is_kept_as_it_was_typed(home, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(home / "50% #1 é&mode=ro"))
    with opened("../Café/NUL", seed="7") as world:
        live_in(world.store)
    with opened("  ../CAFE\N{COMBINING ACUTE ACCENT}/nul ") as world:
        assert world.world.name == "../Café/NUL"
        assert_lived_in(world.store)
    assert [one[:2] for one in saved_worlds()] == [("../Café/NUL", "7")]


@pytest.mark.parametrize("name", ["", "  ", "\x1b\n", "\N{ZERO WIDTH SPACE}", "x" * 81])
def test_what_is_no_name_makes_nothing(home, name):
    with pytest.raises(InputError, match="a world's name"):
        opened(name)
    assert not (home / "worlds").exists()


def test_with_no_name_a_seed_continues_its_own_world():
    ids = []
    for seed in ("lisbon", "Lisbon", "lisbon", "Lisbon"):
        with opened(seed=seed) as world:
            ids.append((world.world.name, world.world.id))
    assert [name for name, _ in ids[:2]] == ["lisbon", "Lisbon (2)"]
    assert ids[:2] == ids[2:]


def test_a_number_alone_is_not_left_as_a_name():
    assert next(names.names_for("-7", ["leafy"])) == "City -7 + leafy"


def test_a_seed_that_is_no_name_still_gets_a_world():
    with opened(seed="\x1b", at=-500 + 20j) as world:
        assert (world.world.name, world.world.seed) == ("world", "\x1b")
        assert (world.world.start_x_cm, world.world.start_y_cm) == (-500, 20)


@pytest.mark.parametrize(
    ("wish", "cause"),
    [({"seed": "8"}, "has the seed '7', not '8'"), ({"must_be_new": True}, "already")],
)
def test_a_world_is_not_replaced_by_another_of_its_name(harbour, wish, cause):
    before = files_under(harbour.parent)
    with pytest.raises(InputError, match=cause):
        opened("HARBOUR", **wish)
    assert files_under(harbour.parent) == before


def test_a_file_from_a_friend_is_found_by_the_name_inside(harbour):
    gift = harbour.rename(harbour.with_name("From Ann.WORLD"))
    with opened("Harbour") as world:
        assert world.path == gift
        assert_lived_in(world.store)


def test_the_list_has_the_latest_first_and_skips_strays(harbour):
    (harbour.parent / "notes.world").write_text("not a world")
    (harbour.parent / "folder.world").mkdir()
    with opened("Hills") as hills:
        os.utime(harbour, (1, 1))
        assert [one.name for one in saved_worlds()] == ["Hills", "Harbour"]
    os.utime(hills.path, (2, 2))
    with opened("Harbour"):
        assert [one.name for one in saved_worlds()] == ["Harbour", "Hills"]


def test_a_home_that_cannot_be_written_still_plays_but_keeps_no_name(home, monkeypatch, caplog):
    (home / "file").touch()
    monkeypatch.setenv(HOME_VARIABLE, str(home / "file" / "home"))
    with opened(seed="7") as world:
        live_in(world.store)
        assert (world.path, world.city().seed, saved_worlds()) == (None, "7", [])
    assert "will not be saved" in caplog.text
    with pytest.raises(RuntimeError, match=f"cannot be kept: .*{HOME_VARIABLE}"):
        opened("Harbour")
