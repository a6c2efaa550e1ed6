"""Timing the game's frames, or the floor's, along a path."""

import contextlib
import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from panda3d.core import NodePath

from engine.meshing.tiles import TileKey
from engine.render.display import Display
from engine.sim.movement import TICK_S
from engine.streaming.streamer import Masks
from engine.streaming.view import View
from tools.benchmarks.floor import BOX_TRIANGLES, Floor
from tools.benchmarks.harness import Rig, resident_mb
from tools.benchmarks.report import Figures
from tools.benchmarks.route import Route, RoutePoint, flight_pose
from tools.benchmarks.timing import timed
from tools.benchmarks.view_counter import ViewCounter

PAVEMENT_M, LANE_M = 8.8, 2.0  # from the centre line
JET_HEIGHT_M = 200.0
_COUNT_EVERY_S = 0.25  # of a path, so that the floor and the game are counted at the same places

Path = Callable[[float], RoutePoint]  # from seconds


class Frame(NamedTuple):
    at_s: float
    view: View
    wanted: Sequence[TileKey]
    drawn: Masks


def lateness(stretches: Sequence[Sequence[Frame]], counter: ViewCounter) -> Figures:
    """A tile is late from the first frame that lacks it until it is drawn or out of view."""
    waits_s, late_frames = [], 0
    for frames in stretches:
        since_s: dict[TileKey, float] = {}
        for at_s, view, wanted, drawn in frames:
            late = counter.late_tiles(view, wanted, drawn)
            waits_s += [at_s - since_s[key] for key in since_s.keys() - late]
            since_s = {key: since_s.get(key, at_s) for key in late}
            late_frames += bool(late)
        waits_s += [frames[-1].at_s - start_s for start_s in since_s.values()]
    median_s, p99_s = np.percentile(waits_s or [0.0], [50, 99]).tolist()
    return {
        "late_frames_share": round(late_frames / max(sum(map(len, stretches)), 1), 3),
        "late_tiles": len(waits_s),
        "late_s_p50": round(median_s, 3),
        "late_s_p99": round(p99_s, 3),
    }


def draw_calls(display: Display) -> int:
    """Count the primitives that the last frame's culling left to draw, in every pass."""
    outputs = (one for one in display.output.engine.windows if one.active)
    regions = (region for one in outputs for region in one.active_display_regions)
    culled = (NodePath(graph) for one in regions if (graph := one.make_cull_result_graph()))
    nodes = (path.node() for root in culled for path in root.find_all_matches("**/+GeomNode"))
    geoms = (geom for node in nodes for geom in node.get_geoms())
    return sum(one.get_num_vertices() > 0 for geom in geoms for one in geom.get_primitives())


@dataclass
class Run:
    frame_s: list[float] = field(default_factory=list)
    python_s: list[float] = field(default_factory=list)
    stretches: list[list[Frame]] = field(default_factory=list)
    buildings: list[int] = field(default_factory=list)
    views: list[View] = field(default_factory=list)  # whose buildings are still to be counted
    triangles: list[int] = field(default_factory=list)
    draw_calls: list[int] = field(default_factory=list)
    rss_mb: float = 0.0
    least_view_m: float = math.inf  # the fog closes in if the skyline is late

    def time_frame(self, draw: Callable[..., float], *arguments: object) -> None:
        """`draw` returns the seconds that it spent drawing, which are not Python's."""
        frame_s, drawing_s = timed(draw, *arguments)
        self.frame_s.append(frame_s)
        self.python_s.append(frame_s - drawing_s)

    def figures(self, counter: ViewCounter) -> Figures:
        frame_ms, python_ms = 1000 * np.array(self.frame_s), 1000 * np.array(self.python_s)
        buildings = self.buildings + [len(counter.heights_in_view(view)) for view in self.views]
        frames = (frame for stretch in self.stretches for frame in stretch)
        times = {
            "fps": 1000 / frame_ms.mean(),
            "frame_ms_p50": np.median(frame_ms),
            "frame_ms_p99": np.percentile(frame_ms, 99),
            "frame_ms_max": frame_ms.max(),
            "python_ms_p50": np.median(python_ms),
            "python_ms_p99": np.percentile(python_ms, 99),
        }
        return {name: round(float(value), 2) for name, value in times.items()} | {
            "buildings_in_view": round(np.mean(buildings)),
            "triangles": int(np.median(self.triangles)),
            "draw_calls": int(np.median(self.draw_calls)),
            "frames_with_holes": sum(counter.has_hole(one.view, one.drawn) for one in frames),
            **lateness(self.stretches, counter),
            "least_view_m": round(self.least_view_m),
            "rss_mb": self.rss_mb,
        }


class Stopwatch:
    def __init__(self, rig: Rig, *, replay: bool) -> None:
        self._rig, self._replay = rig, replay

    def _moments(self, duration_s: float) -> Iterator[tuple[float, float, bool]]:
        """Give each frame's time, its step, and whether to count what it draws.

        They follow the wall clock, so that a slow frame gives the workers no extra time.
        """
        start_s, now_s, elapsed_s = time.perf_counter(), 0.0, TICK_S
        while now_s < duration_s:
            yield now_s, elapsed_s, now_s % _COUNT_EVERY_S < elapsed_s
            elapsed_s = TICK_S if self._replay else time.perf_counter() - start_s - now_s
            now_s += elapsed_s

    def _views(self, path: Path, duration_s: float) -> list[View]:
        count = math.ceil(duration_s / _COUNT_EVERY_S)
        return [self._rig.view(path(duration_s * (k + 0.5) / count)) for k in range(count)]

    def game(self, run: Run, path: Path, duration_s: float) -> None:
        rig, viewer, frames = self._rig, self._rig.viewer, []
        viewer.load(rig.view(path(0.0)))
        rig.frame(path(0.0), 0.0)
        for now_s, elapsed_s, counts in self._moments(duration_s):
            view = rig.view(pose := path(now_s))
            if self._replay:
                viewer.load(view)
            run.time_frame(rig.frame, pose, elapsed_s)
            frames.append(Frame(now_s, view, viewer.streamer.wanted, viewer.streamer.cover))
            run.least_view_m = min(run.least_view_m, viewer.view_distance_m)
            if counts:
                run.triangles.append(viewer.triangle_count())
                run.draw_calls.append(draw_calls(viewer.display))
        run.stretches.append(frames)
        run.views += self._views(path, duration_s)
        run.rss_mb = max(run.rss_mb, resident_mb())

    def floor(self, run: Run, path: Path, duration_s: float, counter: ViewCounter) -> None:
        rig, viewer, views = self._rig, self._rig.viewer, self._views(path, duration_s)
        floor = Floor(viewer.display, views, counter, viewer.quality.reach_m)
        with contextlib.closing(floor):
            floor.draw(views[len(views) // 2])
            for now_s, _, counts in self._moments(duration_s):
                run.time_frame(lambda pose: floor.draw(rig.view(pose)), path(now_s))
                if counts:
                    run.draw_calls.append(draw_calls(viewer.display))
            boxes = list(map(floor.boxes_in_view, views))
            run.buildings += boxes
            run.least_view_m = viewer.quality.reach_m
            run.triangles += [BOX_TRIANGLES * count for count in boxes]
            run.rss_mb = max(run.rss_mb, resident_mb())


def along(route: Route, start_m: float, speed_m_s: float, right_m: float) -> Path:
    return lambda now_s: route.pose(start_m + speed_m_s * now_s, speed_m_s, right_m)


def hovering(distance_m: float) -> Path:
    """Stay at one place on the jet's course."""
    return lambda _: flight_pose(distance_m, 0.0, JET_HEIGHT_M)
