"""What a tile costs a server, new and cached; what a player costs; and what a second node adds."""

import argparse
import contextlib
import http.client
import statistics
import time
from collections.abc import Mapping, Sequence
from urllib.parse import urlsplit

from content.design import load_design
from engine.city import City
from engine.core.plane import CM_PER_M
from engine.exporting.tileset import roots_of
from engine.meshing.styles import Detail
from engine.meshing.tiles import TileKey
from engine.streaming.selection import TileSelector
from engine.streaming.view import View
from engine.warm_up import warm_up
from game.core.quality import QUALITIES
from game.network.tile_paths import TilePath
from game.services.worker_pool.jobs import Job, MeshJob, ModelJob, TileJob, WorkerSetup
from game.services.worker_pool.pool import WorkerPool, open_pool, results_of
from game.storage.worlds.packs import read_over_default
from netcode.protocol.editions import edition_of
from tools.benchmarks.isolation import own_network
from tools.benchmarks.report import Figures, note
from tools.benchmarks.route import StreetRoute
from tools.benchmarks.services import Service, ray_cluster, running

_WALK_M, _STEP_M = 2000, 10
_HALF_VIEW = 0.84, 0.47  # of the usual window
_ROUNDS, _WARMING_S = 5, 1.5
_SEEDS = "12345"  # more than a worker remembers, so each round begins afresh
_EXPORT_RADIUS_CM = 50_000

Work = Mapping[str, Sequence[Job[bytes]]]


def _tiles_of_a_walk(city: City, quality: str, length_m: float) -> list[list[TileKey]]:
    """List the tiles of the first view, and those that the game then asks for."""
    overhang_m = city.layout.rules.land.lot_radius_cm / CM_PER_M
    selector = TileSelector(QUALITIES[quality].reaches_m, overhang_m)
    route = StreetRoute(city, _WALK_M)
    views = []
    for distance_m in range(0, round(length_m) + 1, _STEP_M):
        feet, heading_deg, pitch_deg, velocity = route.pose(distance_m, 3.2, 0.0)
        view = View(feet.moved(0j, 1.7), heading_deg, pitch_deg, *_HALF_VIEW, velocity)
        views.append(selector.choose(view, feet.height_m).wanted())
    every = list(dict.fromkeys(key for wanted in views for key in wanted))
    return [every[: len(views[0])], every[len(views[0]) :]]


def _fetch(server: Service, paths: Sequence[str]) -> Figures:
    """Fetch the paths one at a time, on one connection."""
    times_s, size, cpu_before_s = [], 0, server.cpu_s()
    with contextlib.closing(http.client.HTTPConnection(urlsplit(server.url).netloc)) as connection:
        for path in paths:
            start_s = time.perf_counter()
            connection.request("GET", path)
            size += len((response := connection.getresponse()).read())
            times_s.append(time.perf_counter() - start_s)
            if response.status != http.HTTPStatus.OK:
                raise RuntimeError(f"{path}: {response.status}")
    return {
        "tiles": len(paths),
        "mb": round(size / 1e6, 1),
        "median_ms": round(1000 * statistics.median(times_s), 3),
        "mean_ms": round(1000 * statistics.mean(times_s), 3),
        "cpu_s": round(server.cpu_s() - cpu_before_s, 2),
    }


def _per_s(pool: WorkerPool, jobs: Sequence[Job[bytes]]) -> float:
    start_s = time.perf_counter()
    return sum(1 for _ in results_of(pool, jobs)) / (time.perf_counter() - start_s)


def _rates(
    setup: WorkerSetup, ray_address: str | None, workers: int, work: Work
) -> dict[str, float]:
    """Measure jobs a second, once the workers have started."""
    with contextlib.closing(open_pool(setup, ray_address, workers)) as pool:
        _per_s(pool, warming := work["models"][-4:])
        warm_s = time.perf_counter() + _WARMING_S
        while time.perf_counter() < warm_s:
            _per_s(pool, warming)
        return {kind: _per_s(pool, jobs) for kind, jobs in work.items()}


def _compare(setup: WorkerSetup, ray_address: str | None, work: Work, rounds: int) -> Figures:
    """One worker and two take turns, so that noise reaches them alike."""
    pairs = [[_rates(setup, ray_address, count, work) for count in (1, 2)] for _ in range(rounds)]
    return {
        kind: {
            "one_per_s": round(statistics.median(one[kind] for one, _ in pairs), 1),
            "two_per_s": round(statistics.median(two[kind] for _, two in pairs), 1),
            "speedup": round(statistics.median(two[kind] / one[kind] for one, two in pairs), 2),
        }
        for kind in work
    }


def _pools(setup: WorkerSetup, keys: Sequence[TileKey], scale: float) -> Figures:
    nodes = [node for root in roots_of(0j, _EXPORT_RADIUS_CM) for node in root.family(Detail.NEAR)]
    work: Work = {
        "models": [
            ModelJob(MeshJob(seed, node.sector, node.centre_cm, node.detail), 0j)
            for seed in _SEEDS
            for node in nodes[: max(round(len(nodes) * scale), 2)]
        ],
        "tiles": [
            TileJob(seed, key) for seed in _SEEDS for key in keys[: int(len(keys) * scale) + 1]
        ],
    }
    rounds = max(round(_ROUNDS * scale), 1)
    note("serve: local processes")
    local = _compare(setup, None, work, rounds)
    note("serve: Ray")
    with ray_cluster() as cluster:
        return {"ray": _compare(setup, cluster.address, work, rounds), "local": local}


def run(options: argparse.Namespace) -> Figures:
    warm_up(lambda _: None)
    setup, quality = WorkerSetup(read_over_default(())), options.quality or "low"
    length_m = min(max(_WALK_M * options.scale, 10 * _STEP_M), _WALK_M)
    arrival, walk = _tiles_of_a_walk(City(options.seed, load_design()), quality, length_m)
    figures: Figures = {"quality": quality, "walk_m": length_m}
    with own_network():
        note("serve: one server")
        with running("serve", "--workers=1", "--seed=another", "--cache-mb=1024") as server:
            for name, keys in (("arrival", arrival), ("walk", walk)):
                paths = [
                    TilePath(options.seed, key).path(edition_of(setup.bundles)) for key in keys
                ]
                figures[name] = {state: _fetch(server, paths) for state in ("new", "cached")}
            figures["rss_mb"] = round(server.memory_mb())
        figures |= _pools(setup, arrival, options.scale)
    new, cached = (figures["walk"][state]["median_ms"] for state in ("new", "cached"))
    return {
        "cached_speedup": round(new / cached, 1),
        "ray_speedup": figures["ray"]["models"]["speedup"],
        **figures,
    }
