"""Getting a city's tiles from servers, and making them here when none will give them."""

import http.client
import logging
import threading
import time
import urllib.error
import urllib.request
from collections.abc import Sequence
from dataclasses import dataclass

from engine.city import City
from engine.meshing.packing import LARGEST_BYTES, TileError, unpack_tile
from engine.meshing.tiles import Tile, TileKey
from engine.streaming.workers import default_worker_count
from game.network.tile_paths import TilePath

_SILENCE_S, _LONGEST_S = 3.0, 10.0  # for one tile
_BUSY_S, _FIRST_REST_S, _LONGEST_REST_S = 1.0, 2.0, 60.0
_BUSY = (http.HTTPStatus.TOO_MANY_REQUESTS, http.HTTPStatus.SERVICE_UNAVAILABLE)
_log = logging.getLogger(__name__)


@dataclass
class _Server:
    url: str
    rests_until_s: float = 0.0
    rest_s: float = 0.0  # after its last failure; none if it has answered since


def _download(url: str) -> bytes:
    deadline_s, data = time.monotonic() + _LONGEST_S, bytearray()
    with urllib.request.urlopen(url, timeout=_SILENCE_S) as response:
        while piece := response.read1(1 << 18):
            data += piece
            if len(data) > LARGEST_BYTES or time.monotonic() > deadline_s:
                raise TileError("it is too large, or comes too slowly")
    return bytes(data)


def _cause(error: Exception) -> str:
    if isinstance(error, urllib.error.HTTPError):
        error.close()
        return "it has other packs, or is of another release" if error.code == 404 else str(error)
    return str(getattr(error, "reason", error))


class TileClient:
    """Any thread may call a tile client."""

    def __init__(self, urls: Sequence[str], edition: bytes, city: City) -> None:
        self.fetched = self.made_here = 0
        self._servers = [_Server(url.rstrip("/")) for url in urls]
        self._edition, self._city = edition, city
        self._cores = threading.Semaphore(default_worker_count())
        self.threads = max(default_worker_count(), 4)  # The threads mostly wait.

    def tile(self, key: TileKey) -> Tile:
        """Everybody asks the same server first for a tile, so their caches add up."""
        first = (key.level + key.i + 3 * key.j) % len(self._servers)
        for server in (*self._servers[first:], *self._servers[:first]):
            if time.monotonic() >= server.rests_until_s and (tile := self._fetch(server, key)):
                self.fetched += 1
                return tile
        with self._cores:
            self.made_here += 1
            return self._city.mesher.tile(key)

    def _fetch(self, server: _Server, key: TileKey) -> Tile | None:
        url = server.url + TilePath(self._city.seed, key).path(self._edition)
        try:
            tile = unpack_tile(_download(url), key, self._city.design.surfaces)
        except (OSError, ValueError, http.client.HTTPException) as error:
            self._rest(server, error)
            return None
        if server.rest_s:
            _log.info("%s gives tiles again", server.url)
        server.rest_s = 0.0
        return tile

    @staticmethod
    def _rest(server: _Server, error: Exception) -> None:
        now_s, cause = time.monotonic(), _cause(error)
        if isinstance(error, urllib.error.HTTPError) and error.code in _BUSY:
            server.rests_until_s = now_s + _BUSY_S
        elif now_s >= server.rests_until_s:  # or else another thread has met the same failure
            if not server.rest_s:
                _log.warning("%s gives no tiles, so the game does without: %s", server.url, cause)
            server.rest_s = min(max(2 * server.rest_s, _FIRST_REST_S), _LONGEST_REST_S)
            server.rests_until_s = now_s + server.rest_s
