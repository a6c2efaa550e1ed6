"""Finding the quality that a machine can keep up, by timing frames of the default city."""

import contextlib
import hashlib
import logging
import statistics
import time
from collections.abc import Callable, Mapping
from pathlib import Path

from content.design import load_design
from engine.city import City
from engine.core.folders import cache_folder
from engine.render.display import Display
from engine.sim.position import Position
from engine.world.terrain import ground_height_m
from game.core.language import N_
from game.core.quality import QUALITIES, Quality
from game.core.seeds import DEFAULT_SEED
from game.scene.viewer import Viewer

TIMING = N_("Finding the best quality (first launch only)")
# High must leave time for 60 FPS. Medium is worth having at 35, since low has no shadows.
_SLOWEST_S = {"medium": 0.025, "high": 0.014}
_AT_CM, _HEIGHT_M, _PITCH_DEG, _HOURS = -25_000 - 100_000j, 60.0, -8.0, 15.0  # facing the towers
_WARMING_FRAMES, _FRAMES, _PATIENCE_S = 2, 20, 0.7
_log = logging.getLogger(__name__)

Report = Callable[[float], None]


def _frame_s(display: Display, city: City, quality: Quality, report: Report) -> float:
    eye = Position.at(_AT_CM, ground_height_m(city.layout.rules, _AT_CM) + _HEIGHT_M)
    with (
        display.hidden_buffer(quality.samples) as buffer,
        contextlib.closing(
            Viewer(display, city, quality.seeing(quality.reach_m), _HOURS, buffer)
        ) as viewer,
    ):
        buffer.active = False
        viewer.load_nearer(view := viewer.view(eye, 0.0, _PITCH_DEG), report)
        buffer.active, times_s = True, list[float]()
        with display.timing():
            while len(times_s) < _FRAMES and sum(times_s[_WARMING_FRAMES:]) < _PATIENCE_S:
                start_s = time.perf_counter()
                viewer.update(view)
                display.draw()
                times_s.append(time.perf_counter() - start_s)
    return statistics.median(times_s[_WARMING_FRAMES:])


def time_qualities(
    display: Display, report: Report, slowest_s: Mapping[str, float] = _SLOWEST_S
) -> str:
    """Try each quality above the lowest in turn, and name the last that is quick enough."""
    (best, *others), city = QUALITIES, City(DEFAULT_SEED, load_design())
    for name in others:
        try:
            frame_s = _frame_s(display, city, QUALITIES[name], report)
        except RuntimeError as error:  # such as a driver with no room for a second picture
            _log.debug("%s quality fails: %s", name, error)
            break
        _log.debug("a frame at %s quality takes %.1f ms", name, 1000 * frame_s)
        if frame_s > slowest_s[name]:
            break
        best = name
    return best


def _record(display: Display) -> Path | None:
    cache, driver = cache_folder(), repr(display.driver).encode()
    return cache and cache / f"quality-{hashlib.sha256(driver).hexdigest()[:16]}.txt"


def known_quality(display: Display) -> str | None:
    """Return what was found for this driver before. Software is not worth timing."""
    if display.driver.is_software:
        return next(iter(QUALITIES))
    with contextlib.suppress(OSError, ValueError):
        if (path := _record(display)) and (name := path.read_text("ascii")) in QUALITIES:
            return name
    return None


def remember_quality(display: Display, name: str) -> None:
    with contextlib.suppress(OSError):  # it is only timed again
        if path := _record(display):
            path.write_text(name, "ascii")
