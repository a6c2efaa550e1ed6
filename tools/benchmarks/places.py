"""How long finding the nearest place of a kind takes, beside listing all within 2 km."""

import argparse
import random
import statistics

from content.design import load_design
from engine.city import City
from engine.places.finder import RADIUS_M, Finder
from engine.warm_up import warm_up
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_SEARCHES = 129
_BASELINES = 5
_SPREAD_CM = 5e6


def _summary(spans_s: list[float]) -> dict[str, float]:
    ordered = sorted(1000 * one for one in spans_s)
    shares = {"ms_p50": 0.5, "ms_p95": 0.95, "ms_max": 1.0}
    return {
        key: round(ordered[round(share * (len(ordered) - 1))], 1) for key, share in shares.items()
    }


def run(options: argparse.Namespace) -> Figures:
    note("places")
    warm_up(lambda _: None)
    design, dice = load_design(), random.Random(options.seed)
    kinds = [one.name for one in design.places.in_buildings] + ["park", "square"]
    cold, prepared, baselines, found = [], [], list[float](), 0
    Finder(City(options.seed, design)).nearest(kinds, 0j)  # loads the kernels
    for search in range(max(round(_SEARCHES * options.scale), 1)):
        at = complex(dice.randrange(int(_SPREAD_CM)), dice.randrange(int(_SPREAD_CM)))
        kind = kinds[search % len(kinds)]
        span_s, place = timed(Finder(City(options.seed, design)).nearest, kind, at)
        cold.append(span_s)
        found += place is not None
        finder = Finder(City(options.seed, design))
        finder.prepare(at)
        prepared.append(timed(finder.nearest, kind, at)[0])
        if len(baselines) < _BASELINES:
            baselines.append(timed(Finder(City(options.seed, design)).around, at, RADIUS_M)[0])
    return {
        "cold": _summary(cold),
        "prepared": _summary(prepared),
        "found_share": round(found / len(cold), 2),
        "list_all_baseline_ms": round(1000 * statistics.median(baselines), 1),
    }
