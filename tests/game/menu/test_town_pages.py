"""Importing a real town from the menu, and choosing one that is installed."""

import shutil
import time

import pytest

from content.design import load_design
from content.finding import SHIPPED, candidates_in, mods_folder
from game.storage.found_files import found_in, is_map
from tests.game.menus import main_menu
from tests.small_town import MapWriter, small_town, small_town_xml


@pytest.fixture(autouse=True)
def downloads(tmp_path, monkeypatch):
    (folder := tmp_path / "user" / "Downloads").mkdir(parents=True)
    monkeypatch.setenv("HOME", str(folder.parent))
    monkeypatch.setattr("platformdirs.user_downloads_path", lambda: folder)
    return folder


def wait_for(player, text):
    deadline_s = time.monotonic() + 600
    while not player.reads(text):
        assert time.monotonic() < deadline_s, player.texts
        assert player.title != "That did not work", player.texts
        time.sleep(0.02)
        player.frame()


def open_files(player):
    main_menu(player, "New world")
    player.click("Your own town…")


def test_only_maps_are_listed(tmp_path):
    files = {"a.OSM": "", "b.osm.pbf": "", "c.json": '{"elements": []}', "map": "<osm>"}
    for name, text in (files | {"d.json": "{}", "e.xml": "<svg/>", ".f.osm": ""}).items():
        (tmp_path / name).write_text(text)
    found = found_in(is_map, tmp_path, tmp_path / "absent")
    assert {one.path.name for one in found.files} == set(files)
    assert found.folders == [tmp_path / "user"]


def test_a_map_is_found_by_browsing_and_a_wrong_path_is_refused(player, downloads):
    (inner := downloads.parent / "Atlas").mkdir()
    (inner / "graz.osm").write_text("")
    open_files(player)
    wait_for(player, "openstreetmap.org")
    player.type("nowhere.osm")
    player.press("enter")
    assert player.reads("There is no such file.")
    player.click("Browse")
    wait_for(player, "Atlas/")
    player.click("Atlas/")
    wait_for(player, "graz.osm")


def test_an_installed_town_goes_under_its_style_whichever_is_chosen_first(player, town_pack):
    town = shutil.copytree(town_pack, mods_folder() / "smallton")
    main_menu(player, "New world")
    player.click("Estuary")
    for pack in (SHIPPED / "roman", town):
        player.menu._column.page.focus(pack)
        player.press("enter")
    player.click("Done")
    assert player.reads("With Roman")
    choice = player.click("Create")
    assert (choice.world, choice.packs) == ("Smallton", (str(town), str(SHIPPED / "roman")))


def test_escape_stops_an_import_and_nothing_is_installed(player, downloads):
    (downloads / "smallton.osm").write_text(small_town_xml(), "utf-8")
    open_files(player)
    wait_for(player, "smallton.osm")
    player.click("smallton.osm")
    work = player.menu._column.page.describe.work
    player.press("escape")
    work.thread.join(120)
    assert (work.thread.is_alive(), work.town, candidates_in(mods_folder())) == (False, None, [])
    assert player.reads("smallton.osm")


@pytest.mark.slow
def test_a_map_that_is_too_large_can_be_cropped(player, downloads):
    region = small_town()
    for step in range(100):
        region.way([(step * 600, 400), (step * 600 + 600, 400)], highway="primary")
    (downloads / "region.osm").write_text(region.text(), "utf-8")
    open_files(player)
    wait_for(player, "region.osm")
    player.click("region.osm")
    wait_for(player, "Take its middle")
    assert not player.reads("--around")
    player.click("Take its middle")
    wait_for(player, "Your town is ready")


@pytest.mark.slow
def test_a_bad_map_is_explained_and_a_good_one_becomes_a_world(player, downloads):
    (empty := MapWriter()).way([(0, 0), (50, 50)], highway="footway")
    (downloads / "empty.osm").write_text(empty.text())
    (downloads / "venice.osm").write_text(small_town_xml(), "utf-8")
    open_files(player)
    wait_for(player, "venice.osm")
    player.click("empty.osm")
    wait_for(player, "That did not work")
    assert player.texts[1].startswith("empty.osm: ")
    player.click("Back")
    player.click("venice.osm")
    wait_for(player, "Your town is ready")
    assert player.reads("tunnels: 1") and player.reads("OpenStreetMap contributors")
    player.click("As it is")
    choice = player.click("Walk there")
    assert choice.is_new and len(choice.packs) == 2
    assert choice.packs[0] == str(mods_folder() / "venice-2")  # since a pack that ships is venice
    assert load_design(choice.packs).town.name == "Venice"
