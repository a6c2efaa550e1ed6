"""Frame times standing, walking, driving and jetting, beside a floor of plain boxes."""

import argparse
import contextlib
import multiprocessing
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field

import numpy as np

from engine.city import City
from engine.sim.movement import TICK_S
from engine.sim.speeds import WALK_M_S
from engine.streaming.streamer import Masks
from engine.streaming.view import View
from game.quality import QUALITIES
from tools.benchmarks.census import Census
from tools.benchmarks.floor import BOX_TRIANGLES, Floor
from tools.benchmarks.harness import SIZE, Rig, open_rig, resident_mb
from tools.benchmarks.report import Figures, note
from tools.benchmarks.route import Pose, StreetRoute, flight_pose

DRIVE_M_S, JET_M_S = 30.0, 340.0
# The kinds of run take turns, so that a busy spell on the machine slows them all alike.
_STRETCHES = 4  # of the drive
_LEGS = 8  # places along the drive, for the floor, standing and walking
_LEG_S, _DRIVE_S, _JET_S = 2.0, 40.0, 12.0
_JET_HEIGHT_M = 200.0
_PAVEMENT_M, _LANE_M = 8.8, 2.0  # from the centre line
_COUNT_EVERY = 12  # frames
_FEATURES = (
    "sky and clouds",
    "fog",
    "levels of detail",
    "hills and water",
    "trees in the wind",
    "cars and people",
    "street signs",
    "HUD",
    "collision",
    "occlusion culling",
)

Path = Callable[[float], Pose]  # from seconds


@dataclass
class Run:
    frame_s: list[float] = field(default_factory=list)
    python_s: list[float] = field(default_factory=list)
    covers: list[tuple[View, Masks]] = field(default_factory=list)
    buildings: list[int] = field(default_factory=list)
    triangles: list[int] = field(default_factory=list)
    rss_mb: float = 0.0

    def figures(self, census: Census) -> Figures:
        frame_ms, python_ms = 1000 * np.array(self.frame_s), 1000 * np.array(self.python_s)
        counted = [len(census.heights_in_view(view)) for view, _ in self.covers[::_COUNT_EVERY]]
        times = {
            "fps": 1000 / frame_ms.mean(),
            "frame_ms_p50": np.median(frame_ms),
            "frame_ms_p99": np.percentile(frame_ms, 99),
            "frame_ms_max": frame_ms.max(),
            "python_ms_p50": np.median(python_ms),
            "python_ms_p99": np.percentile(python_ms, 99),
        }
        return {name: round(float(value), 2) for name, value in times.items()} | {
            "buildings_in_view": int(np.median(self.buildings or counted)),
            "triangles": int(np.median(self.triangles)),
            "frames_with_holes": sum(census.has_hole(*cover) for cover in self.covers),
            "rss_mb": self.rss_mb,
        }


class Stopwatch:
    def __init__(self, rig: Rig, *, replay: bool) -> None:
        self._rig, self._replay = rig, replay

    def _poses(self, path: Path, duration_s: float) -> Iterator[tuple[Pose, float]]:
        """By the wall clock, so that a slow frame gives the workers no extra time."""
        start_s, now_s, elapsed_s = time.perf_counter(), 0.0, TICK_S
        while now_s < duration_s:
            yield path(now_s), elapsed_s
            elapsed_s = TICK_S if self._replay else time.perf_counter() - start_s - now_s
            now_s += elapsed_s

    def _time(
        self, run: Run, draw: Callable[[Pose, float], float], pose: Pose, elapsed_s: float
    ) -> None:
        start_s = time.perf_counter()
        drawing_s = draw(pose, elapsed_s)
        run.frame_s.append(time.perf_counter() - start_s)
        run.python_s.append(run.frame_s[-1] - drawing_s)

    def game(self, run: Run, path: Path, duration_s: float) -> None:
        rig, viewer = self._rig, self._rig.viewer
        viewer.load(rig.view(path(0.0)))
        rig.frame(path(0.0), 0.0)
        for pose, elapsed_s in self._poses(path, duration_s):
            if self._replay:
                viewer.load(rig.view(pose))
            self._time(run, rig.frame, pose, elapsed_s)
            if len(run.covers) % _COUNT_EVERY == 0:
                run.triangles.append(viewer.triangle_count())
            run.covers.append((rig.view(pose), viewer.streamer.cover))
        run.rss_mb = max(run.rss_mb, resident_mb())

    def floor(self, run: Run, path: Path, duration_s: float, census: Census) -> None:
        rig, middle = self._rig, self._rig.view(path(duration_s / 2))
        heights_m, ground_m = census.heights_in_view(middle), census.ground_m(middle.eye.world_cm)
        floor = Floor(rig.viewer.display, middle, heights_m, ground_m, rig.viewer.quality.reach_m)
        with contextlib.closing(floor):
            floor.draw(middle)
            for pose, elapsed_s in self._poses(path, duration_s):
                self._time(run, lambda pose, _: floor.draw(rig.view(pose)), pose, elapsed_s)
            run.buildings.append(floor.boxes_in_view(middle))
            run.triangles.append(BOX_TRIANGLES * run.buildings[-1])
            run.rss_mb = max(run.rss_mb, resident_mb())


def _along(route: StreetRoute, start_m: float, speed_m_s: float, right_m: float) -> Path:
    return lambda now_s: route.pose(start_m + speed_m_s * now_s, speed_m_s, right_m)


def _measure(options: argparse.Namespace, quality_name: str | None) -> Figures:
    with open_rig(options, quality_name) as rig:
        viewer, scale = rig.viewer, options.scale
        note(f"fly: {viewer.quality.name} quality")
        # A city of their own, so that counting and routing warm none of the game's caches.
        twin = City(viewer.city.seed, viewer.city.design)
        census = Census(twin, viewer.streamer.top_level, viewer.quality.reach_m)
        drive_m, leg_s = DRIVE_M_S * _DRIVE_S * scale, _LEG_S * scale
        route = StreetRoute(twin, drive_m + 200)
        runs = {name: Run() for name in ("floor", "still", "walk", "drive", "jet")}
        watch = Stopwatch(rig, replay=options.replay)
        for leg in range(_LEGS):
            if leg % (_LEGS // _STRETCHES) == 0:  # before the others, so that the ground is new
                stretch = _along(route, drive_m * leg / _LEGS, DRIVE_M_S, _LANE_M)
                watch.game(runs["drive"], stretch, _DRIVE_S * scale / _STRETCHES)
            middle_m = drive_m * (leg + 0.5) / _LEGS
            # A leg that is near a corner is moved to go round it.
            middle_m = next(
                (turn for turn in route.turns_m if abs(turn - middle_m) < drive_m / _LEGS / 2),
                middle_m,
            )
            walk = _along(route, middle_m - WALK_M_S * leg_s / 2, WALK_M_S, _PAVEMENT_M)
            watch.floor(runs["floor"], walk, leg_s, census)
            watch.game(runs["walk"], walk, leg_s)
            watch.game(
                runs["still"], _along(route, drive_m * (leg + 0.5) / _LEGS, 0.0, _LANE_M), leg_s
            )
        watch.game(
            runs["jet"],
            lambda now_s: flight_pose(JET_M_S * now_s, JET_M_S, _JET_HEIGHT_M),
            _JET_S * scale,
        )
        figures = {name: run.figures(census) for name, run in runs.items()}
        floor, still, walk_figures, drive, _ = figures.values()
        return figures | {
            "walk_over_floor": round(walk_figures["frame_ms_p50"] / floor["frame_ms_p50"], 2),
            "drive_fps_over_still": round(drive["fps"] / still["fps"], 2),
            "drive_p99_over_p50": round(drive["frame_ms_p99"] / drive["frame_ms_p50"], 2),
            "turns": sum(turn < drive_m for turn in route.turns_m),
            "quality": viewer.quality.name,
            "reach_m": viewer.quality.reach_m,
            "features": [
                *_FEATURES,
                *["anti-aliasing"] * bool(viewer.quality.samples),
                *["shadows"] * bool(viewer.quality.shadows),
            ],
            "size": "{}x{}".format(*SIZE),
            "renderer": viewer.display.driver.renderer,
        }


def _in_new_process(options: argparse.Namespace, quality_name: str | None) -> Figures:
    """So that each quality's memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measure, options, quality_name).result()


def run(options: argparse.Namespace) -> Figures:
    figures = _in_new_process(options, options.quality)
    others = [] if options.quality else [name for name in QUALITIES if name != figures["quality"]]
    return figures | {"other_qualities": {name: _in_new_process(options, name) for name in others}}
