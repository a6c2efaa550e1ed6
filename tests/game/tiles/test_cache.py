"""With a pool whose jobs end when the test says."""

import asyncio
from concurrent.futures import Future

import pytest

from engine.meshing.tiles import TileKey
from game.network.tile_paths import TilePath
from game.services.tiles.cache import WAITING_A_WORKER, BusyError, ResponseCache


class HeldPool:
    size = 1

    def __init__(self):
        self.jobs = []

    def submit(self, _job):
        self.jobs.append(future := Future())
        return future


async def ask(cache, *numbers):
    addresses = (TilePath("7", TileKey(0, number, 0)) for number in numbers)
    asking = [asyncio.ensure_future(cache.get(address)) for address in addresses]
    await asyncio.sleep(0)
    return asking


def test_equal_requests_share_one_job_though_the_first_gives_up():
    async def check():
        first, *others = await ask(ResponseCache(pool := HeldPool(), 0), 1, 1, 1)
        first.cancel()
        (job,) = pool.jobs
        job.set_result(b"tile")
        assert await asyncio.gather(*others) == [b"tile", b"tile"]

    asyncio.run(check())


def test_a_full_queue_refuses_new_tiles_and_a_failure_is_not_kept():
    async def check():
        cache = ResponseCache(pool := HeldPool(), 1 << 20)
        first, *_, extra = await ask(cache, *range(WAITING_A_WORKER + 1))
        with pytest.raises(BusyError):
            await extra
        pool.jobs[0].set_exception(RuntimeError("no"))
        with pytest.raises(RuntimeError):
            await first
        (again,) = await ask(cache, 0)
        pool.jobs[-1].set_result(b"tile")
        assert await again == b"tile"

    asyncio.run(check())


def test_the_least_recently_used_goes_first():
    async def check():
        cache, made = ResponseCache(pool := HeldPool(), 25_000), []
        for number in (1, 2, 1, 3, 1, 2):
            (asking,) = await ask(cache, number)
            if pool.jobs:
                made.append(number)
                pool.jobs.pop().set_result(bytes(10_000))
            await asking
        assert (made, cache.kept_bytes <= 25_000) == ([1, 2, 3, 2], True)

    asyncio.run(check())
