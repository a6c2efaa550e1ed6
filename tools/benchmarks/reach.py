"""What it costs to see so far that ten times as many buildings are in view."""

import argparse

from engine.city import City
from engine.sim.speeds import WALK_M_S
from game.core.quality import QUALITIES, Quality
from tools.benchmarks.harness import in_new_process, open_rig
from tools.benchmarks.report import Figures, note
from tools.benchmarks.route import StreetRoute
from tools.benchmarks.stopwatch import PAVEMENT_M, Run, Stopwatch, along, hovering
from tools.benchmarks.view_counter import ViewCounter

_FURTHER = 4.2  # the skyline's distance, as a multiple of the tiles' reach
_PLACES, _APART_M, _STAY_S = 6, 200.0, 2.0


def _measure(options: argparse.Namespace, quality: Quality, places: int) -> Figures:
    note(f"reach: {quality.skyline_m or quality.reach_m:g} m")
    with open_rig(options, quality) as rig:
        own_city = City(rig.viewer.city.seed, rig.viewer.city.design)
        route, watch = StreetRoute(own_city, (places + 1) * _APART_M), Stopwatch(rig, replay=False)
        walk, hover, stay_s = Run(), Run(), _STAY_S * options.scale
        for place in range(places):
            watch.game(walk, along(route, place * _APART_M, WALK_M_S, PAVEMENT_M), stay_s)
            watch.game(hover, hovering(place * _APART_M), stay_s)
        counter = ViewCounter(own_city, quality.reaches_m, quality.skyline_m)
        return {"walk": walk.figures(counter), "hover": hover.figures(counter)}


def run(
    options: argparse.Namespace, places: int = _PLACES, usual: Quality | None = None
) -> Figures:
    usual = usual or QUALITIES[options.quality or "low"]
    usual, far = usual.seeing(usual.reach_m), usual.seeing(usual.reach_m * _FURTHER)
    before, after = (in_new_process(_measure, options, quality, places) for quality in (usual, far))
    growth = {
        name: {
            key: round(after[name][key] / before[name][key], 2)
            for key in ("buildings_in_view", "frame_ms_p50", "rss_mb")
        }
        for name in before
    }
    further = {f"far_{name}": figures for name, figures in after.items()}
    return before | further | {"growth": growth, "far_reach_m": far.skyline_m}
