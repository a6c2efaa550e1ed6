"""The tiles that a server has made lately, and those that it is making."""

import asyncio
from collections import OrderedDict

from engine.exporting.region import Sector
from engine.world.region import Region
from game.network.tile_paths import TilePath
from game.services.worker_pool.jobs import Job, MeshJob, ModelJob, TileJob
from game.services.worker_pool.pool import WorkerPool

WAITING_A_WORKER = 16  # about a second's work
_KEY_BYTES = 1024


class BusyError(Exception):
    """The queue of tiles to make is full."""


def job_for(address: TilePath) -> Job[bytes]:
    seed, key, form = address
    if form == "tile":
        return TileJob(seed, key)
    sector = Sector(f"tile_{key.level}_{key.i}_{key.j}", [Region.of_cell(key[1:], key.size_cm)])
    return ModelJob(MeshJob(seed, sector, key.origin, key.detail), key.origin)


class ResponseCache:
    """The cache is for one event loop, and drops the least recently used tiles first."""

    def __init__(self, pool: WorkerPool, most_bytes: int) -> None:
        self.kept_bytes = self.made = self.hits = 0
        self.making: dict[TilePath, asyncio.Future[bytes]] = {}
        self._pool, self._most_bytes = pool, most_bytes
        self._kept: OrderedDict[TilePath, bytes] = OrderedDict()

    async def get(self, address: TilePath) -> bytes:
        """All who want a tile share one job. Raise `BusyError`, or the pool's failure."""
        if address in self._kept:
            self.hits += 1
            self._kept.move_to_end(address)
            return self._kept[address]
        if address not in self.making:
            if len(self.making) >= WAITING_A_WORKER * self._pool.size:
                raise BusyError
            self.making[address] = future = asyncio.wrap_future(self._pool.submit(job_for(address)))
            future.add_done_callback(lambda _: self._keep(address))
        return await asyncio.shield(self.making[address])

    def _keep(self, address: TilePath) -> None:
        future = self.making.pop(address)
        if future.cancelled() or future.exception():
            return
        self._kept[address] = future.result()
        self.made += 1
        self.kept_bytes += len(future.result()) + _KEY_BYTES
        while self.kept_bytes > self._most_bytes:
            self.kept_bytes -= len(self._kept.popitem(last=False)[1]) + _KEY_BYTES
