"""Why workers are threads: tiles a second from one thread, two threads and two processes."""

import argparse
import functools
import multiprocessing
import statistics
import time
from collections.abc import Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor

from content.design import load_design
from engine.city import City
from engine.meshing.tiles import Tile, TileKey
from engine.warm_up import warm_up
from engine.world.region import Region
from tools.benchmarks.harness import resident_mb
from tools.benchmarks.report import Figures, note

_PLACES = 7
_APART_CM = 700_000
_RADII_CM = (15_000, 30_000, 100_000)  # for each level


@functools.cache
def _city(seed: str, _user: str) -> City:
    """Each pool has a city of its own, so that none finds its layout already made."""
    warm_up(lambda _: None)
    return City(seed, load_design())


def _tile(seed: str, user: str, key: TileKey) -> Tile:
    return _city(seed, user).mesher.tile(key)


def _tiles_per_s(
    pool: Executor, seed: str, user: str, place: int, radii_cm: Sequence[int]
) -> float:
    keys = [
        TileKey(level, *cell)
        for level, radius_cm in enumerate(radii_cm)
        for cell in Region.around(place * _APART_CM, radius_cm).cells(TileKey(level, 0, 0).size_cm)
    ]
    start_s = time.perf_counter()
    tiles = list(pool.map(functools.partial(_tile, seed, user), keys))
    return len(tiles) / (time.perf_counter() - start_s)


def run(
    options: argparse.Namespace, places: int = _PLACES, radii_cm: Sequence[int] = _RADII_CM
) -> Figures:
    note("workers")
    warm_up(lambda _: None)
    with (
        ThreadPoolExecutor(1) as one_thread,
        ThreadPoolExecutor(2) as threads,
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as processes,
    ):
        pools = {"one_thread": one_thread, "two_threads": threads, "two_processes": processes}
        rates: dict[str, list[float]] = {name: [] for name in pools}
        for place in range(places + 1):
            for name, pool in pools.items():
                rates[name].append(_tiles_per_s(pool, options.seed, name, place, radii_cm))
        process_mb = processes.submit(resident_mb).result()
    # The first place pays for starting up.
    medians = {f"{name}_tiles_s": round(statistics.median(rates[name][1:]), 1) for name in pools}
    return medians | {"each_process_rss_mb": process_mb}
