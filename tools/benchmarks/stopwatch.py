"""Timing the game's frames, or the floor's, along a path."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from engine.sim.movement import TICK_S
from engine.streaming.streamer import Masks
from engine.streaming.view import View
from tools.benchmarks.floor import BOX_TRIANGLES, Floor
from tools.benchmarks.harness import Rig, resident_mb
from tools.benchmarks.report import Figures
from tools.benchmarks.route import RoutePoint, StreetRoute, flight_pose
from tools.benchmarks.view_counter import ViewCounter

PAVEMENT_M, LANE_M = 8.8, 2.0  # from the centre line
JET_HEIGHT_M = 200.0
_COUNT_EVERY = 12  # frames

Path = Callable[[float], RoutePoint]  # from seconds


@dataclass
class Run:
    frame_s: list[float] = field(default_factory=list)
    python_s: list[float] = field(default_factory=list)
    covers: list[tuple[View, Masks]] = field(default_factory=list)
    buildings: list[int] = field(default_factory=list)
    triangles: list[int] = field(default_factory=list)
    rss_mb: float = 0.0

    def figures(self, counter: ViewCounter) -> Figures:
        frame_ms, python_ms = 1000 * np.array(self.frame_s), 1000 * np.array(self.python_s)
        counted = [len(counter.heights_in_view(view)) for view, _ in self.covers[::_COUNT_EVERY]]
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
            "frames_with_holes": sum(counter.has_hole(*cover) for cover in self.covers),
            "rss_mb": self.rss_mb,
        }


class Stopwatch:
    def __init__(self, rig: Rig, *, replay: bool) -> None:
        self._rig, self._replay = rig, replay

    def _poses(self, path: Path, duration_s: float) -> Iterator[tuple[RoutePoint, float]]:
        """By the wall clock, so that a slow frame gives the workers no extra time."""
        start_s, now_s, elapsed_s = time.perf_counter(), 0.0, TICK_S
        while now_s < duration_s:
            yield path(now_s), elapsed_s
            elapsed_s = TICK_S if self._replay else time.perf_counter() - start_s - now_s
            now_s += elapsed_s

    def _time(
        self,
        run: Run,
        draw: Callable[[RoutePoint, float], float],
        pose: RoutePoint,
        elapsed_s: float,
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

    def floor(self, run: Run, path: Path, duration_s: float, counter: ViewCounter) -> None:
        rig, middle = self._rig, self._rig.view(path(duration_s / 2))
        heights_m, ground_m = counter.heights_in_view(middle), counter.ground_m(middle.eye.world_cm)
        floor = Floor(rig.viewer.display, middle, heights_m, ground_m, rig.viewer.quality.reach_m)
        with contextlib.closing(floor):
            floor.draw(middle)
            for pose, elapsed_s in self._poses(path, duration_s):
                self._time(run, lambda pose, _: floor.draw(rig.view(pose)), pose, elapsed_s)
            run.buildings.append(floor.boxes_in_view(middle))
            run.triangles.append(BOX_TRIANGLES * run.buildings[-1])
            run.rss_mb = max(run.rss_mb, resident_mb())


def along(route: StreetRoute, start_m: float, speed_m_s: float, right_m: float) -> Path:
    return lambda now_s: route.pose(start_m + speed_m_s * now_s, speed_m_s, right_m)


def hovering(distance_m: float) -> Path:
    """At a place on the jet's course."""
    return lambda _: flight_pose(distance_m, 0.0, JET_HEIGHT_M)
