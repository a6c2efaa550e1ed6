"""Worlds and notebooks from when the probe was made of meshes, in this release and later ones.

Commit 1aa6ef5 wrote all of kept/home-1.tar.xz. It has a notebook for each of these cities:

    world     seed    mod                 bookmarks    finds' points
    Harbour   7                           Quay         110, 120, 130
    Slabs     7       other buildings     Roof, Quay   500
    Wide      7       wider streets       Wide
    (none)    lisbon                      Tram         140
    (none)    lisbon  other street names  Ash          150
    (none)    porto                       Bridge
"""

import contextlib
import re
import shutil
import tarfile
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from PIL import Image, ImageColor

from content import finding
from content.design import load_design
from engine.city import City
from engine.core.structs import workspace
from engine.meshing.mesher import Mesher
from engine.meshing.plots import Plots
from engine.meshing.tiles import TileKey
from engine.probe import probe_of
from game.core.errors import InputError
from game.network import open_game
from game.storage import notebook
from game.storage.notebook import Notebook
from game.storage.old_notebooks import carry_over_notebooks
from game.storage.worlds import files, names, schema
from game.storage.worlds.making import city_of
from game.storage.worlds.opening import WorldRequest, saved_worlds
from tests.engine.digests import mesh_digest
from tests.netcode.real import WORLD, Visitor
from tests.support import ROOT
from tests.worlds.keeping import WIDE_STREETS, assert_lived_in, edit, files_under, opened
from tests.worlds.serving import Server

HARBOURS, SLABS = "d49543f2441aedf1", "3f6203caf3921147"  # the folders of their old notebooks
PICTURES = {110: "red", 120: None, 130: "lime", 500: "blue", 140: "yellow", 150: "white"}
SEED_7 = ["Quay", "Roof"], [110, 120, 130, 500], 500
RENAMED = {"changes.toml": '[names]\nstreet_stems = ["Ash", "Oak"]\n'}
_cities = {}


@pytest.fixture(autouse=True)
def old_home(home, monkeypatch):
    monkeypatch.setattr(notebook, "data_folder", lambda: home)
    with tarfile.open(ROOT / "tests/kept/home-1.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (home / member.name).parent.mkdir(parents=True, exist_ok=True)
            (home / member.name).write_bytes(archive.extractfile(member).read())


@pytest.fixture(autouse=True)
def shared_cities(request, monkeypatch):
    """Unless a test changes the release, each old world's city is generated only once."""

    def remembered(seed, folders):
        key = seed, *(folder.name for folder in folders)  # which are the packs' digests
        if key not in _cities:
            _cities[key] = city_of(seed, folders)
        return _cities[key]

    if "improve_looks" not in request.fixturenames:
        monkeypatch.setattr("game.storage.old_notebooks.city_of", remembered)


def far_mesh():
    return mesh_digest(City(7, load_design()).mesher.tile(TileKey.at(2, 0j)))


def change_default_pack(tmp_path, monkeypatch):
    shipped = shutil.copytree(finding.SHIPPED, tmp_path / "release")
    for name, old, new in (
        ("materials.toml", "#5c5d61", "#301010"),
        ("streets.toml", "main_cars_per_km = 34", "main_cars_per_km = 9"),
        ("streets.toml", "furniture_spacing_m = 18", "furniture_spacing_m = 25"),
        ("streets.toml", "#1c4f8a", "#aa0000"),
        ("rules/downtown.cga", r"(?s).+", "Lot --> extrude(31)"),
    ):
        path = shipped / finding.DEFAULT_PACK / name
        text, count = re.subn(old, new, path.read_text("utf-8"))
        assert count, (name, old)
        path.write_text(text, "utf-8")
    monkeypatch.setattr(finding, "SHIPPED", shipped)


def change_far_meshes(_, monkeypatch):
    build = Mesher.build

    def build_others(mesher, first_plot, detail):
        plots = workspace(Plots)
        plots.items[first_plot : plots.count]["key"] ^= 1  # which seeds the rules' random choices
        build(mesher, first_plot, detail)

    monkeypatch.setattr(Mesher, "build", build_others)


@pytest.fixture(params=[change_default_pack, change_far_meshes], ids=["pack", "meshes"])
def improve_looks(request, tmp_path, monkeypatch):
    def improve():
        before = far_mesh()
        request.param(tmp_path, monkeypatch)
        assert far_mesh() != before

    return improve


def contents(city):
    """Return the bookmarks, the finds' points and the best score. Check each find's picture."""
    book = Notebook(probe_of(city), None, pytest.fail)
    for number, find in enumerate(book.pages.finds):
        if colour := PICTURES[find.points]:
            with Image.open(book.picture_path(number)) as picture:
                assert picture.getpixel((9, 9)) == pytest.approx(ImageColor.getrgb(colour), abs=3)
        else:
            assert not book.picture_path(number).exists()
    pages = book.pages
    bookmarks, finds = (one.name for one in pages.bookmarks), (one.points for one in pages.finds)
    return sorted(bookmarks), sorted(finds), pages.best_score


def carried(city):
    carry_over_notebooks(city, lambda: None)
    return contents(city)


def play(name, **request):
    game = open_game.open_own_game(WorldRequest(name, **request), "Cy", None, lambda _: print)
    with contextlib.closing(game):
        return game.city


def visit(seed, *packs):
    """Join a game as far as having its city. The connection is a stand-in."""
    folders = [finding.default_pack().folder, *packs]
    world = SimpleNamespace(seed=seed, packs=WORLD.packs * len(folders))
    call, nothing = SimpleNamespace(packs=()), dict.fromkeys(("client", "pack_sync"))
    guest = SimpleNamespace(fetch=lambda *_: (world, folders), close=tuple, call=call, **nothing)
    return open_game.join_game(guest, lambda _: print, None).city


def dump(path):
    with files.open_unchecked(path) as database:
        return database.value("PRAGMA user_version"), list(database.connection.iterdump())


def test_an_old_world_is_backed_up_and_gains_a_probe_that_is_checked(city):
    assert {one.name for one in saved_worlds()} == {"Harbour", "Slabs", "Wide"}
    version, before = dump(path := names.path_of("Harbour"))
    with opened("Harbour"):
        pass  # a launch that ends before the city is made leaves the probe to the next
    with opened("Harbour") as world:
        assert world.world.probe == schema.UNKNOWN_PROBE
        world.city()
        assert_lived_in(world.store)
    assert dump(files.backup_path(path, "format-1")) == (version, before)
    added = [line for line in dump(path)[1] if line not in before]
    changed = [re.findall(r"\w+", line)[2] for line in added]
    assert (version, dump(path)[0], changed) == (1, schema.FORMAT, ["records", "vehicles", "world"])
    with opened("Harbour") as world:
        assert world.world.probe == probe_of(city)
        with pytest.raises(InputError, match="different city"):
            world.check_city(b"q" * 32)


def test_updating_an_old_world_to_the_packs_that_it_has_keeps_its_last_such_backup(monkeypatch):
    with opened("Harbour") as world:
        own = world.folders[0]
    monkeypatch.setattr("content.depends.default_pack", lambda: finding.Pack.at(own))
    with opened("Harbour", update_packs=True) as world:
        assert world.world.probe == probe_of(world.city())
    assert names.world_in(world.path).probe == world.world.probe
    assert not files.backup_path(world.path, "before-update").exists()


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("UPDATE world SET seed = '8'", "checksum"),
        ("UPDATE bans SET key = x'00'", "checksum"),
        ("CREATE TRIGGER t AFTER INSERT ON world BEGIN SELECT raise(FAIL, 'ran'); END", "tables"),
    ],
)
def test_a_damaged_old_world_is_refused_unchanged(script, cause):
    edit(path := names.path_of("Harbour"), script)
    before = path.read_bytes()
    with pytest.raises(InputError, match=f"damaged.*{cause}"):
        opened("Harbour")
    assert path.read_bytes() == before


@pytest.mark.slow
def test_a_release_with_better_looks_carries_everything_over(city, home, improve_looks):
    old = files_under(home / "notebooks")
    improve_looks()
    assert contents(harbour := play("Harbour")) == SEED_7
    assert probe_of(harbour) == probe_of(play("Slabs")) == probe_of(city)
    assert contents(play("Wide")) == (["Wide"], [], 0)
    assert contents(visit("lisbon")) == (["Tram"], [140], 140)
    assert old.items() <= files_under(home / "notebooks").items()
    with opened("Harbour") as world:
        assert world.store.resident_named("Ann") and world.store.count_markers(b"a" * 32) == 1


@pytest.mark.slow
def test_what_this_release_saved_outlasts_better_looks(improve_looks):
    before = probe_of(play("Harbour"))
    improve_looks()
    for city in (play("Harbour"), play("Harbour", update_packs=True), play("New", seed="7")):
        assert (probe_of(city), contents(city)) == (before, SEED_7)


@pytest.mark.slow
def test_a_guest_has_the_notebook_of_each_city_that_they_visited(make_pack):
    assert contents(visit("lisbon", make_pack(RENAMED))) == (["Ash"], [150], 150)
    assert contents(visit("lisbon")) == (["Tram"], [140], 140)
    assert contents(visit("porto")) == (["Bridge"], [], 0)
    assert contents(visit("faro")) == ([], [], 0)


def test_worlds_tell_whose_a_notebook_is_before_they_are_opened(city, make_pack):
    assert carried(City(7, load_design([make_pack(WIDE_STREETS)]))) == (["Wide"], [], 0)
    assert carried(city) == SEED_7


def test_backups_tell_too(city):
    for name in ("Harbour", "Slabs", "Wide"):
        names.path_of(name).unlink()
    assert carried(city) == SEED_7


def test_with_no_world_bookmarks_alone_go_to_every_city_of_their_seed(city, home):
    shutil.rmtree(home / "worlds")
    assert carried(city) == (["Quay", "Roof", "Wide"], *SEED_7[1:])


def test_cities_that_shared_an_old_notebook_each_get_it(city, make_pack):
    pack = make_pack({"changes.toml": "[districts.suburb]\nlot_width_m = 23\n"})
    assert probe_of(other := City(7, load_design([pack]))) != probe_of(city)
    assert carried(other) == carried(city) == SEED_7


def test_each_is_merged_once_unless_an_old_release_writes_in_it_again(city, home):
    carried(city)
    with ThreadPoolExecutor(1) as worker:
        book = Notebook(probe_of(city), worker, pytest.fail)
        for bookmark in book.pages.bookmarks[:]:
            book.remove_bookmark(bookmark)
    assert carried(city) == ([], *SEED_7[1:])
    path = home / "notebooks" / SLABS / "notebook.json"
    path.write_text(path.read_text().replace("Roof", "Attic"))
    assert carried(city) == (["Attic", "Quay"], *SEED_7[1:])


@pytest.mark.parametrize("failing_write", range(5))
def test_a_merge_that_is_cut_short_is_finished_later(city, monkeypatch, caplog, failing_write):
    write, left = notebook.write_file, iter(range(failing_write))

    def write_until_full(path, data):
        if next(left, None) is None:
            raise OSError("the disk is full")
        write(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(notebook, "write_file", write_until_full)
        carry_over_notebooks(city, lambda: None)
    assert "not carried over yet: the disk is full" in caplog.text
    assert carried(city) == SEED_7


def test_an_old_notebook_that_cannot_be_read_is_named_and_waits(city, home, caplog):
    path = home / "notebooks" / HARBOURS / "notebook.json"
    whole = path.read_bytes()
    path.write_bytes(whole[:50])
    assert carried(city) == (["Quay", "Roof"], [500], 500)
    assert str(path) in caplog.text
    path.write_bytes(whole)
    assert carried(city) == SEED_7


@pytest.mark.slow
def test_a_server_converts_an_old_world_and_lets_in_a_player_of_its_city(city):
    with Server("--world", "Slabs") as server, Visitor(server.port()).join() as ann:
        assert (ann.client.status, ann.client.offer.world.probe) == ("online", probe_of(city))
