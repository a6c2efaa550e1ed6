"""A town's pack is played, edited, saved, hosted and served as any other is."""

import contextlib
import json
import shutil

import pytest
from PIL import Image

from engine.core.folders import HOME_VARIABLE
from engine.exporting.tileset import document_of
from engine.meshing.packing import pack_tile
from engine.meshing.tiles import TileKey
from engine.probe import probe_of
from game.features.credit import Credit
from game.features.screenshots import Screenshots
from game.network.lan import JoinRequest
from game.network.open_game import join_game, open_own_game
from game.network.sharing.guest import GuestConnection
from game.network.tile_paths import TilePath
from game.network.waiting import unseen
from game.storage.worlds.packs import read_over_default
from game.storage.worlds.request import WorldRequest
from game.workshop.towns.making import CREDIT
from netcode.protocol.editions import edition_of
from tests.game.modding.test_reloading import playing, reload
from tests.game.sharing.rooms import agree
from tests.game.sharing.test_playing import hosted, port_of
from tests.netcode.real import LOOPBACK
from tools.benchmarks.services import running

pytestmark = pytest.mark.slow


@pytest.fixture
def pack(town_pack, tmp_path, monkeypatch):
    monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "home"))
    return shutil.copytree(town_pack, tmp_path / "own")


def test_the_credit_shows_in_the_game_and_an_edited_line_is_seen(pack, tmp_path):
    with playing(pack) as game:
        credit = game.get(Credit)
        assert credit.label.text == CREDIT
        game.until(credit.root.is_hidden)
        game.press("escape")
        assert not credit.root.is_hidden()
        game.press("escape")
        game.press("m")
        assert game.panel.credit.text == CREDIT
        game.press("escape")
        game.get(Screenshots).take()
        game.until(lambda: game.notices.latest.startswith("Saved"))
        with Image.open(*tmp_path.glob("home/screenshots/*.png")) as picture:
            assert picture.text["Copyright"] == CREDIT
        border = json.loads((path := pack / "town" / "border.town").read_bytes())
        reload(game, path, json.dumps(border | {"neighbourhoods": [["Newtown", [0, 0]]]}))
        assert game.viewer.city.names.of_place(0j) == "Newtown"


def test_a_saved_world_opens_again_without_the_pack(pack):
    def opened(request):
        with contextlib.closing(open_own_game(request, "Robin", None, unseen)) as game:
            return probe_of(game.city), game.city.design.town.credit

    first = opened(WorldRequest("Home", packs=[str(pack)]))
    shutil.rmtree(pack)
    assert opened(WorldRequest("Home")) == first


def test_a_guest_fetches_the_town_from_its_host(pack, tmp_path, monkeypatch):
    with hosted(pack) as host:
        monkeypatch.setenv(HOME_VARIABLE, str(tmp_path / "guest"))
        request = JoinRequest(((LOOPBACK, port_of(host)),), "", (), LOOPBACK)
        with contextlib.closing(join_game(GuestConnection(request, "Ann"), unseen, agree)) as guest:
            assert pack not in guest.folders
            assert probe_of(guest.city) == probe_of(host.city)
            assert guest.city.design.town.credit == CREDIT


def test_a_server_gives_the_towns_tiles_with_its_credit(town_pack, town_city, tmp_path):
    key, edition = TileKey(1, 0, -1), edition_of(read_over_default([str(town_pack)]))
    with running("serve", "--workers=1", f"--pack={town_pack}") as server:
        assert json.loads(server.get("/"))["credit"] == CREDIT
        tile, model = (server.get(TilePath("7", key, one).path(edition)) for one in ("tile", "glb"))
    (tmp_path / "tile.glb").write_bytes(model)
    assert tile == pack_tile(town_city.mesher.tile(key))
    assert document_of(tmp_path / "tile.glb")["asset"]["copyright"] == CREDIT
