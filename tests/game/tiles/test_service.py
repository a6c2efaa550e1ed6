"""The real `everstreet serve`, and the game as its client."""

import contextlib
import http.client
import json
import socket
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from content.design import load_design
from engine.city import City
from engine.meshing.packing import pack_tile
from engine.meshing.tiles import TileKey
from engine.sim.position import Position
from engine.streaming.streamer import Streamer
from engine.streaming.view import View
from game.network.tile_client import TileClient
from game.network.tile_paths import TilePath
from game.services.tiles.cache import job_for
from game.services.worker_pool.jobs import WorkerState
from game.storage.worlds.packs import read_over_default
from netcode.protocol.editions import edition_of
from tests.game.window import playing
from tests.lan import no_way_out
from tests.models import validator_complaints
from tools.benchmarks.services import family_of, kill_family, ray_cluster, running, wait_for

pytestmark = pytest.mark.slow
KEYS = [TileKey(level, i, j) for level in range(4) for i, j in ((0, 0), (-2, 1), (10**8, -5))]
EDITION = edition_of(read_over_default(()))


def path_of(key, form="tile", seed="7"):
    return TilePath(seed, key, form).path(EDITION)


def ask(server, path, method="GET", **headers):
    connection = http.client.HTTPConnection(urlsplit(server.url).netloc, timeout=120)
    with contextlib.closing(connection):
        connection.request(method, path, headers={k.replace("_", "-"): headers[k] for k in headers})
        response = connection.getresponse()
        return response.status, response.headers, response.read()


@pytest.fixture(scope="module")
def server():
    with running("serve", "--workers=1", "--cache-mb=8") as server:
        yield server


def assert_serves_what_is_made_here(server, design, keys):
    for key in keys:
        assert server.get(path_of(key)) == pack_tile(City(7, design).mesher.tile(key))
    for key in keys[::4]:
        made = job_for(TilePath("7", key, "glb")).do(WorkerState(design))
        assert server.get(path_of(key, "glb")) == made


def test_two_servers_give_the_bytes_that_are_made_here_in_any_order(server, design):
    assert server.url.startswith("http://127.0.0.1:")
    assert_serves_what_is_made_here(server, design, KEYS)
    with running("serve", "--workers=2", "--seed=other") as other:
        assert_serves_what_is_made_here(other, design, KEYS[::-1])
        tags = {ask(one, path_of(KEYS[0]))[1]["ETag"] for one in (server, other)}
    assert len(tags) == 1


def test_a_cache_can_stand_in_front(server):
    status, headers, body = ask(server, path := path_of(KEYS[1]))
    assert (status, "immutable" in headers["Cache-Control"]) == (200, True)
    assert ask(server, path, If_None_Match=headers["ETag"])[::2] == (304, b"")
    assert ask(server, path_of(KEYS[0]), If_None_Match=headers["ETag"])[0] == 200
    assert ask(server, path, "HEAD")[1]["Content-Length"] == str(len(body))


def test_the_index_leads_to_a_valid_model(server, tmp_path):
    template = json.loads(server.get("/"))["tiles"]
    model = server.get(template.format(seed="lisbon", level=1, i=-1, j=2, form="glb"))
    (tmp_path / "a.glb").write_bytes(model)
    assert validator_complaints(tmp_path / "a.glb") == []


def test_absurd_requests_get_4xx_and_are_not_cached(server):
    good = path_of(TileKey(1, 2, 3))
    for path in (
        good.replace("/1/2/", "/99/2/"),
        good.replace("/2/3", f"/{10**17}/3"),
        good.replace("/2/3", "/nan/3"),
        good.replace("/7/", "/%00/"),
        *(good.replace("/7/", f"/{seed}/") for seed in ("07", "~2B7", "7~20", "-0", "e~CC~81")),
        good.replace("tiles/1.", "tiles/2."),
        TilePath("7", KEYS[0]).path(bytes(32)),
        "/../../etc/passwd",
    ):
        status, headers, _ = ask(server, path)
        assert (status // 100, headers["Cache-Control"]) == (4, "no-store"), path
    assert [ask(server, "/" + "a" * 20_000)[0], ask(server, good, "POST")[0]] == [400, 405]
    assert server.health()["status"] == "ok"
    assert "Traceback" not in "".join(server.said)


def test_simultaneous_equal_requests_are_one_computation(server):
    made = server.health()["made"]
    with ThreadPoolExecutor(24) as pool:
        bodies = set(pool.map(server.get, [path_of(TileKey(3, 5, 5), "glb")] * 24))
    assert (len(bodies), server.health()["made"] - made) == (1, 1)


def test_an_overloaded_server_says_so_and_does_not_grow(server):
    def flood(row):
        paths = [path_of(TileKey(1, i % 40, row + i // 40)) for i in range(4000)]
        with ThreadPoolExecutor(100) as pool:
            answers = pool.map(lambda path: ask(server, path)[:2], paths)
            return Counter((status, headers["Retry-After"]) for status, headers in answers)

    flood(0)
    front = family_of(server.process)[0]
    before = front.memory_info().rss
    address = urlsplit(server.url)
    with contextlib.ExitStack() as stack:
        for _ in range(200):  # who never read a model of megabytes
            idler = stack.enter_context(socket.create_connection((address.hostname, address.port)))
            idler.sendall(f"GET {path_of(KEYS[9], 'glb')} HTTP/1.1\r\nHost: a\r\n\r\n".encode())
        assert set(flood(100)) == {(200, None), (503, "1")}
        assert front.memory_info().rss - before < 100e6
    assert server.health()["cache_bytes"] <= 8 << 20


def fetch_while_killing(server, city, kill):
    keys = [TileKey(2, i, j) for i in range(20, 30) for j in range(10)]
    made = server.health()["made"]
    with ThreadPoolExecutor(8) as pool:
        tiles = pool.map(server.get, map(path_of, keys))
        wait_for(lambda: server.health()["made"] > made + 8, "tiles")
        kill()
        assert server.health()["made"] < made + len(keys)
        assert list(tiles) == [pack_tile(city.mesher.tile(key)) for key in keys]


def test_a_killed_worker_loses_no_tile(server, city):
    fetch_while_killing(server, city, family_of(server.process)[1].kill)


def test_ray_gives_the_same_tiles_and_a_killed_node_loses_none(city, design):
    with (
        no_way_out(),
        ray_cluster() as cluster,
        running("serve", "--ray", cluster.address) as server,
    ):
        assert server.health()["workers"] == 2
        assert not any("process_pool" in one.cmdline()[-1] for one in family_of(server.process))
        assert_serves_what_is_made_here(server, design, KEYS)

        def kill_node():
            node = cluster.second_node
            wait_for(
                lambda: any(one.name().startswith("ray::_Worker") for one in family_of(node)),
                "a job",
            )
            kill_family(node)

        fetch_while_killing(server, city, kill_node)


class Nowhere:
    def upload(self, tile):
        pass

    discard = upload


def test_a_flight_has_no_hole_as_one_server_dies_and_then_the_other(city, caplog):
    with running("serve", "--workers=1") as first, running("serve", "--workers=1") as second:
        fetcher = TileClient([first.url, second.url], EDITION, city)
        streamer = Streamer(city.mesher, Nowhere(), (70, 240, 1000), 1 << 28, 4, fetcher.tile)
        for leg, victim in enumerate((None, first, second)):
            assert fetcher.made_here == 0
            fetched, doomed = fetcher.fetched, victim
            view = View(Position.at(leg * 500_000j, 30.0), 0, 0, 0.9, 0.5)
            streamer.update(view)
            while streamer.missing:
                streamer.update(view, 0.01)
                if doomed and fetcher.fetched > fetched + 10:
                    doomed = kill_family(doomed.process)
            for key in streamer.wanted:
                assert pack_tile(streamer.cache.tiles[key]) == pack_tile(city.mesher.tile(key))
        streamer.close()
    assert fetcher.made_here > 0
    assert caplog.text.count("gives no tiles") >= 2


def test_a_server_of_other_packs_is_done_without(server, caplog):
    city = City(7, load_design(["venice"]))
    fetcher = TileClient([server.url], edition_of(read_over_default(["venice"])), city)
    assert pack_tile(fetcher.tile(KEYS[0])) == pack_tile(city.mesher.tile(KEYS[0]))
    assert "it has other packs" in caplog.text


def test_the_game_draws_a_servers_tiles_of_its_pack():
    with running("serve", "--pack=venice") as server:
        flags = "--seed=7", "--pack=venice", "--size=320x180", "--voice=silent"
        with playing("play", *flags, f"--tiles={server.url}") as game:
            game.state()
        assert server.health()["made"] > 30
