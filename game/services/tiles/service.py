"""The routes of `serve`."""

import asyncio
import hashlib
import logging
from collections.abc import Sequence

from aiohttp import web

from engine.meshing.tiles import SMALLEST_TILE_M
from game.network.tile_paths import FORMS, LEVELS, VERSION, TilePath, TilePathError, folder_of
from game.services.tiles.cache import BusyError, ResponseCache
from game.services.worker_pool.pool import WorkerPool
from netcode.protocol.editions import edition_of
from netcode.protocol.values import PackId

MOST_REQUESTS = 256  # at once, which bounds what slow readers can make it hold
_MAKING_S, _SENDING_S = 60.0, 60.0
_PIECE_BYTES = 256 << 10
_FOR_ANY_PAGE = {"Access-Control-Allow-Origin": "*"}
_FOR_EVER = {"Cache-Control": "public, max-age=31536000, immutable", **_FOR_ANY_PAGE}
_FOR_NOW = {"Cache-Control": "no-store", **_FOR_ANY_PAGE}
_log = logging.getLogger(__name__)


def _refusal(status: int, cause: str) -> web.Response:
    again = {"Retry-After": "1"} if status == web.HTTPServiceUnavailable.status_code else {}
    return web.Response(status=status, text=f"{cause}\n", headers=_FOR_NOW | again)


class TileService:
    def __init__(
        self, packs: Sequence[PackId], pool: WorkerPool, cache_bytes: int, credit: str = ""
    ) -> None:
        self._rights = {"credit": credit} if credit else {}
        self._packs, self._edition, self._pool = packs, edition_of(packs), pool
        self._cache = ResponseCache(pool, cache_bytes)
        self._requests = self._refused = 0
        self.application = web.Application()
        self.application.router.add_get("/", self._index)
        self.application.router.add_get("/health", self._health)
        self.application.router.add_get("/{path:.*}", self._tile)

    async def _index(self, _: web.Request) -> web.Response:
        about = {
            "version": VERSION,
            "packs": [{"name": one.name, "digest": one.digest.hex()} for one in self._packs],
            "tiles": f"{folder_of(self._edition)}/{{seed}}/{{level}}/{{i}}/{{j}}.{{form}}",
            "forms": list(FORMS),
            "tile_sizes_m": [SMALLEST_TILE_M << level for level in range(LEVELS)],
        }
        return web.json_response(about | self._rights, headers=_FOR_NOW)

    async def _health(self, _: web.Request) -> web.Response:
        cache = self._cache
        figures = {
            "status": "ok",
            "workers": self._pool.size,
            "making": len(cache.making),
            "made": cache.made,
            "hits": cache.hits,
            "refused": self._refused,
            "cache_bytes": cache.kept_bytes,
        }
        return web.json_response(figures, headers=_FOR_NOW)

    async def _tile(self, request: web.Request) -> web.StreamResponse:
        try:
            address = TilePath.of(request.path, self._edition)
        except TilePathError as error:
            return _refusal(error.status, str(error))
        # The path decides the tile, so any server can confirm a copy without making it.
        tag = hashlib.sha256(request.path.encode()).hexdigest()[:32]
        headers = {"ETag": f'"{tag}"', **_FOR_EVER}
        if any(one.value in (tag, "*") for one in request.if_none_match or ()):
            return web.Response(status=304, headers=headers)
        self._requests += 1
        try:
            if self._requests > MOST_REQUESTS:
                raise BusyError
            async with asyncio.timeout(_MAKING_S):
                data = await self._cache.get(address)
            return await _send(request, data, headers | {"Content-Type": FORMS[address.form]})
        except (BusyError, TimeoutError):
            self._refused += 1
            return _refusal(503, "the server is overloaded")
        except RuntimeError as error:
            _log.error("%s: %s", request.path, error)
            return _refusal(500, "the tile could not be made")
        finally:
            self._requests -= 1


async def _send(request: web.Request, data: bytes, headers: dict[str, str]) -> web.StreamResponse:
    """Send in pieces, or each slow reader would get a copy of the whole in its buffer."""
    response = web.StreamResponse(headers=headers)
    response.content_length = len(data)
    try:
        async with asyncio.timeout(_SENDING_S):
            await response.prepare(request)
            for start in range(0, len(data) * (request.method != "HEAD"), _PIECE_BYTES):
                await response.write(memoryview(data)[start : start + _PIECE_BYTES])
    except OSError:  # the reader has gone, or is too slow
        if request.transport:
            request.transport.abort()
    return response
