"""What insides cost: making a floor, passing shops, going in, and memory after many buildings."""

import argparse
import contextlib
import itertools
import math
import os
import random
import statistics
import time
from collections.abc import Iterator, Sequence
from unittest import mock

import numpy as np

from content.design import load_design
from engine.city import City
from engine.interiors.floors import make_floor
from engine.interiors.interior import Interior, interior_of, lots_near
from engine.interiors.plans import plan_floor
from engine.interiors.routes import Waypoint, from_street
from engine.interiors.viewpoints import largest_room, view_into
from engine.navigation.geometry import heading_of
from engine.sim.indoors import in_world
from engine.sim.movement import TICK_S
from engine.sim.speeds import WALK_M_S
from engine.warm_up import warm_up
from tools.benchmarks.harness import Rig, in_new_process, open_rig, resident_mb
from tools.benchmarks.report import Figures, note
from tools.benchmarks.route import RoutePoint, StreetRoute
from tools.benchmarks.stopwatch import PAVEMENT_M, Path, along
from tools.benchmarks.timing import timed

_BUILDINGS, _VISITS, _SPREAD_CM = 200, 6, 200_000
_WALK_S, _LOOK_S = 3.0, 1.0


def _interiors(city: City, spread_cm: int = _SPREAD_CM) -> Iterator[Interior]:
    dice = random.Random(city.seed)
    while True:
        at = complex(dice.randint(-spread_cm, spread_cm), dice.randint(-spread_cm, spread_cm))
        for quarter, lot in lots_near(city, at, 60)[:1]:
            if interior := interior_of(city, quarter, lot):
                yield interior


def _spread(times_s: Sequence[float], *shares: int) -> Figures:
    return {f"ms_p{one}": round(1000 * float(np.percentile(times_s, one)), 1) for one in shares}


def _making(city: City, count: int) -> Figures:
    """Each building's two lowest floors are planned, furnished, lit and meshed."""
    floors_s, rooms, place_rooms = [], [], city.design.interiors.place_rooms
    next(_interiors(city)).floor(0)  # loads the kernels
    for interior in itertools.islice(_interiors(city), count):
        for level in range(min(2, len(interior.shell.storeys))):
            planning_s, plan = timed(plan_floor, interior.shell, level, place_rooms)
            floors_s.append(planning_s + timed(make_floor, city, interior.shell, plan)[0])
            rooms.append(len(plan.rooms))
    return _spread(floors_s, 50, 90, 100) | {
        "within_20_ms_share": round(sum(one <= 0.02 for one in floors_s) / len(floors_s), 2),
        "rooms_p50": statistics.median(rooms),
        "rooms_most": max(rooms),
    }


def _frames(rig: Rig, path: Path, duration_s: float) -> list[float]:
    rig.viewer.load(rig.view(path(0.0)))
    rig.frame(path(0.0), 0.0)
    times_s, start_s = [TICK_S], time.perf_counter()
    while (now_s := time.perf_counter() - start_s) < duration_s:
        times_s.append(timed(rig.frame, path(now_s), times_s[-1])[0])
    return times_s[1:]


@contextlib.contextmanager
def _sealed(rig: Rig) -> Iterator[None]:
    """The baseline is the same game, with no building near enough to be entered."""
    with mock.patch("engine.streaming.interiors.lots_near", return_value=[]):
        yield
        rig.viewer.interiors.load()


def _walk_in(interior: Interior, route: Sequence[Waypoint]) -> tuple[Path, float]:
    """Come 25 m along the building's front, and follow a route."""
    points = np.array([route[0].at - 25, *(one.at for one in route)])
    heights_m = [route[0].height_m, *(one.height_m for one in route)]
    times_s = np.concatenate([[0], np.abs(np.diff(points)).cumsum()]) / WALK_M_S

    def path(now_s: float) -> RoutePoint:
        at, ahead = (complex(np.interp(now_s + one, times_s, points)) for one in (0.0, 0.4))
        feet = in_world(interior.shell, at, float(np.interp(now_s, times_s, heights_m)))
        return RoutePoint(feet, heading_of((ahead - at) * interior.shell.axis), 0.0, 0j)

    return path, float(times_s[-1])


def _look_round(interior: Interior, level: int) -> Path:
    floor, shell = interior.floor(level), interior.shell
    at, way = view_into(floor, largest_room(floor))
    feet, heading_deg = in_world(shell, at, floor.plan.storey.floor_m), heading_of(way * shell.axis)
    return lambda now_s: RoutePoint(feet, heading_deg + 30 * math.sin(6 * now_s), 0.0, 0j)


def _playing(options: argparse.Namespace, quality: str, is_drawn: bool) -> Figures:
    if not is_drawn:
        os.environ["GALLIUM_NOOP"] = "1"
    count, runs = max(round(_VISITS * options.scale), 1), dict[str, list[float]]()
    with open_rig(options, quality) as rig:
        city = City(options.seed, rig.viewer.city.design)
        route = StreetRoute(city, 150.0 * count + 200)
        for visit, interior in enumerate(itertools.islice(_interiors(city, 60_000), count)):
            note(f"insides: {quality}, building {visit + 1}")
            street = along(route, 150.0 * (visit + 0.5), WALK_M_S, PAVEMENT_M)
            level = min(visit % 2, len(interior.shell.storeys) - 1)
            way_in = _walk_in(interior, from_street(interior, 0, largest_room(interior.floor(0))))
            _frames(rig, street, _WALK_S / 3)  # so that neither run is the first on this ground
            with _sealed(rig):
                runs.setdefault("street_sealed", []).extend(_frames(rig, street, _WALK_S))
            runs.setdefault("street", []).extend(_frames(rig, street, _WALK_S))
            with _sealed(rig):
                runs.setdefault("entering_sealed", []).extend(_frames(rig, *way_in))
            runs.setdefault("entering", []).extend(_frames(rig, *way_in))
            runs.setdefault("indoors", []).extend(
                _frames(rig, _look_round(interior, level), _LOOK_S)
            )
    medians = {name: statistics.median(own) for name, own in runs.items()}
    return {name: _spread(own, 50, 99, 100) for name, own in runs.items()} | {
        "street_over_sealed": round(medians["street"] / medians["street_sealed"], 2),
        "indoors_over_street": round(medians["indoors"] / medians["street_sealed"], 2),
    }


def _memory(options: argparse.Namespace, count: int) -> Figures:
    """The buildings are within a few streets, so that the city's own caches soon stop growing."""
    with open_rig(options, "low") as rig:
        samples = []
        for interior in itertools.islice(
            _interiors(City(options.seed, rig.viewer.city.design), 40_000), count
        ):
            _frames(rig, _look_round(interior, 0), 0.02)
            samples.append(resident_mb())
        return {
            "buildings": count,
            "rss_mb_by_fifths": [samples[count * k // 5 - 1] for k in range(1, 6)],
        }


def run(options: argparse.Namespace) -> Figures:
    note("insides")
    warm_up(lambda _: None)
    count = max(round(_BUILDINGS * options.scale), 5)
    figures: Figures = {"floor": _making(City(options.seed, load_design()), count)}
    for quality in [options.quality] if options.quality else ["low", "high"]:
        is_drawn = options.window or quality == "low"
        figures[quality if is_drawn else f"{quality}_undrawn"] = in_new_process(
            _playing, options, quality, is_drawn
        )
    return figures | {"memory": in_new_process(_memory, options, count)}
