"""Choosing and making a world."""

import time

from content.finding import SHIPPED
from game.ui.menu.choices import Play
from tests.game.menus import main_menu

ESTUARY = (str(SHIPPED / "estuary"),)


def test_worlds_are_listed_with_seed_and_age(player):
    main_menu(player, "Worlds")
    assert {"Seed: cobbles", "2 hours ago", "1 day ago"} <= set(player.texts)
    assert player.click("Old Town") == Play("Old Town")
    main_menu(player, "Worlds", [])
    player.press("enter")
    assert player.title == "New world"


def test_a_new_world_needs_no_typing_and_other_seeds_are_offered(player):
    main_menu(player, "New world")
    first = player.press("enter")
    assert first == Play(first.seed.title(), first.seed, is_new=True, packs=ESTUARY)
    assert first.seed in player.texts
    seeds = set()
    for _ in range(4):
        player.click("Another seed")
        seeds.add(player.click("Create").seed)
    assert len(seeds) > 1


def test_a_typed_seed_replaces_the_suggestion_and_is_read_as_the_flag_is(player):
    main_menu(player, "New world")
    player.type("Mine")
    player.press("tab")
    player.type("007")
    assert player.press("enter") == Play("Mine", "7", is_new=True, packs=ESTUARY)


def test_a_new_world_cannot_take_a_name_or_lack_a_seed(player):
    main_menu(player, "New world")
    player.type("amber  QUAY")
    assert player.press("enter") is None
    assert player.reads("You have a world of that name")
    player.type("\x01\b")
    player.press("tab")
    player.type("\b")
    assert player.press("enter") is None
    assert player.reads("needs a seed")
    player.type("old town")
    assert player.press("enter").world == "Old Town (2)"


def test_the_packs_page_says_what_one_chosen_mod_overrides_in_another(player, make_pack):
    packs = [
        make_pack({"a.toml": f"land.relief_m = {relief_m}"}, f"mods/{name}", version="2")
        for name, relief_m in (("Flats", 0), ("Downs", 9))
    ]
    main_menu(player, "New world")
    player.click("Estuary")
    for pack in packs:
        player.menu._column.page.focus(pack)
        player.press("enter")
    deadline_s = time.monotonic() + 60
    while not player.reads("land: relief") and time.monotonic() < deadline_s:
        player.frame()
    assert player.reads("mods/Downs overrides mods/Flats in:")
    player.press("enter")
    assert not player.reads("land: relief")


def test_a_new_world_takes_one_city_and_any_mods_in_the_order_chosen(player, make_pack, tmp_path):
    whole = 'format = 1\nname = "{}"\nversion = "1"\nreplaces = ["districts"]'
    packs = {name: make_pack({"pack.toml": whole.format(name)}, f"mods/{name}") for name in "AB"}
    packs |= {name: make_pack({"pack.toml": f'name = "{name}"'}, f"mods/{name}") for name in "XYZ"}
    (tmp_path / "mods" / "half.zip").write_bytes(b"PK")
    main_menu(player, "New world")
    player.click("Estuary")
    for name in "ABZYXY":
        player.menu._column.page.focus(packs[name])
        player.press("enter")
    player.press(*["wheel_down"] * 20)
    assert player.reads("a zip file that can be read")
    player.click("Done")
    assert player.reads("With Z, X")
    assert player.click("Create").packs == tuple(str(packs[name]) for name in "BZX")
