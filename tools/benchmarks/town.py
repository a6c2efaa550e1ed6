"""Importing a real town, and ten of it; how true it is to its map; and walking there."""

import argparse
import resource
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from content.design import load_design
from engine.city import City
from engine.sim.speeds import WALK_M_S
from game.core.errors import InputError
from game.core.kernels import load_kernels
from game.workshop.towns.making import make_town
from tools.benchmarks.harness import in_new_process, open_rig, resident_mb
from tools.benchmarks.report import Figures, note
from tools.benchmarks.route import Route, StreetRoute, town_routes
from tools.benchmarks.stopwatch import LANE_M, Run, Stopwatch, along
from tools.benchmarks.timing import timed
from tools.benchmarks.town_maps import faithfulness, write_copies, write_made_up_town
from tools.benchmarks.view_counter import ViewCounter

HELSINKI = Path(__file__).resolve().parents[3] / "shared/data/maps/helsinki.osm.pbf"
COPIES, LEGS, ROUNDS = 10, 8, 2
_LEG_S, _LEG_SPACING_M = 1.5, 150.0
_MB = 1 << 20


def _imported(map_path: Path, pack: Path) -> Figures:
    load_kernels()
    start_mb, start_s = resident_mb(), time.process_time()
    try:
        import_s, result = timed(make_town, map_path, pack, lambda _: None)
    except InputError as error:
        raise RuntimeError(str(error)) from None
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_mb = peak / (_MB if sys.platform == "darwin" else 1024)
    sizes = [one.stat().st_size for one in pack.rglob("*") if one.is_file()]
    return {key: result[key] for key in ("streets", "buildings")} | {
        "import_s": round(import_s, 2),
        "import_cpu_s": round(time.process_time() - start_s, 2),
        "peak_rss_mb": round(peak_mb),
        "added_rss_mb": round(max(peak_mb - start_mb, 0.1), 1),
        "load_s": round(timed(load_design, [pack])[0], 3),
        "pack_mb": round(sum(sizes) / _MB, 2),
        "pack_files": len(sizes),
    }


def _walked(options: argparse.Namespace, packs: list[Path], legs: int) -> Figures:
    with open_rig(options, options.quality or "low", packs=packs) as rig:
        city, walk = City(options.seed, rig.viewer.city.design), Run()
        starts: list[tuple[Route, float]]
        if packs:
            starts = [(one, 5.0) for one in town_routes(city, legs)]
        else:
            route: Route = StreetRoute(city, _LEG_SPACING_M * (legs + 1))
            starts = [(route, _LEG_SPACING_M * (leg + 0.5)) for leg in range(legs)]
        watch = Stopwatch(rig, replay=options.replay)
        for route, start_m in starts:
            watch.game(walk, along(route, start_m, WALK_M_S, LANE_M), _LEG_S * options.scale)
        return walk.figures(ViewCounter(city, rig.viewer.quality.reaches_m))


def _walking(options: argparse.Namespace, pack: Path, legs: int, rounds: int) -> Figures:
    """The two take turns, and each one's quicker turn counts, since a busy spell only slows."""
    turns: dict[str, list[Any]] = {"walk": [], "default": []}
    for _ in range(rounds):
        for name, packs in (("walk", [pack]), ("default", [])):
            note(f"town: {name}")
            turns[name].append(in_new_process(_walked, options, packs, legs))
    best = {name: min(own, key=lambda one: one["frame_ms_p50"]) for name, own in turns.items()}
    ratio = best["walk"]["frame_ms_p50"] / best["default"]["frame_ms_p50"]
    return best | {"walk_over_default": round(ratio, 2)}


def run(
    options: argparse.Namespace, copies: int = COPIES, legs: int = LEGS, rounds: int = ROUNDS
) -> Figures:
    with tempfile.TemporaryDirectory() as scratch:
        folder, map_path = Path(scratch), options.map or HELSINKI
        if not (options.map or HELSINKI.exists()):
            write_made_up_town(map_path := folder / "made-up.osm.pbf")
        note(f"town: importing {map_path.name}")
        one = in_new_process(_imported, map_path, folder / "one")
        write_copies(map_path, folder / "many.osm.pbf", copies)
        note(f"town: importing {copies} of it")
        many = in_new_process(_imported, folder / "many.osm.pbf", folder / "many")
        return {
            "map": map_path.name,
            "one": one,
            "many": many,
            "copies": copies,
            "time_growth": round(many["import_cpu_s"] / one["import_cpu_s"], 1),
            "memory_growth": round(many["added_rss_mb"] / one["added_rss_mb"], 1),
            **faithfulness(map_path, folder / "one", folder / "plan.json"),
            **_walking(options, folder / "one", legs, rounds),
        }
