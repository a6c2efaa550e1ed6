"""What planning and reading a timetable take, beside laying out the same streets."""

import argparse
import random
import statistics

from content.design import load_design
from engine.city import City
from engine.schedules import Schedules
from engine.traffic.movers import PERSON, Activity
from engine.traffic.timetable import SQUARE_CM
from engine.warm_up import warm_up
from engine.world.region import Region
from tools.benchmarks.report import Figures, note
from tools.benchmarks.timing import timed

_PLACES, _SPREAD_SQUARES = 15, 40
_VEHICLES_M, _PEOPLE_M = 260.0, 130.0  # as at low quality
_VIEW_KM2 = 3.1416 * (_VEHICLES_M / 1000) ** 2


def _measure(city: City, at: complex) -> dict[str, float]:
    schedules = Schedules(city)
    layout_s = timed(city.layout.quarters_in, Region.around(at, SQUARE_CM))[0]
    vehicles_s = timed(schedules.flow, at, 100, 0)[0]
    people_s, flow = timed(schedules.flow, at, 100, 100)
    reading_s = statistics.median(
        timed(flow.movers, float(clock_s), 0j, _VEHICLES_M, _PEOPLE_M)[0] for clock_s in range(9)
    )
    rows = flow.movers(0.0, 0j, _VEHICLES_M, _VEHICLES_M)
    is_person, is_parked = rows["kind"] == PERSON, rows["activity"] == Activity.PARKED
    return {
        "layout_baseline_ms": 1000 * layout_s,
        "vehicles_ms": 1000 * vehicles_s,
        "people_ms": 1000 * people_s,
        "reading_ms": 1000 * reading_s,
        "moving_km2": int((~is_person & ~is_parked).sum()) / _VIEW_KM2,
        "parked_km2": int(is_parked.sum()) / _VIEW_KM2,
        "people_km2": int(is_person.sum()) / _VIEW_KM2,
    }


def run(options: argparse.Namespace) -> Figures:
    note("traffic")
    warm_up(lambda _: None)
    design, dice = load_design(), random.Random(options.seed)
    _measure(City(options.seed, design), 0j)  # loads the kernels
    squares = (
        complex(dice.randrange(_SPREAD_SQUARES), dice.randrange(_SPREAD_SQUARES))
        for _ in range(max(round(_PLACES * options.scale), 1))
    )
    runs = [_measure(City(options.seed, design), square * SQUARE_CM) for square in squares]
    return {name: round(statistics.median(run[name] for run in runs), 2) for name in runs[0]}
