"""Seconds from saving a mod's file to the frame that shows it, beside starting the game again."""

import argparse
import contextlib
import functools
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from game.app.session import Session
from game.cli import main
from game.core.kernels import load_kernels
from game.features.guide.feature import Guides
from game.features.reloading.own_edits import OwnEdits
from game.storage.worlds.packs import read_over_default
from game.storage.worlds.request import Mods
from tools.benchmarks.dedicated import GAME, spare_home
from tools.benchmarks.harness import open_rig, resident_mb
from tools.benchmarks.refusals import measure_refusals
from tools.benchmarks.report import Figures, note
from tools.benchmarks.startup import seconds_to_first_frame
from tools.virtual_screen import any_screen

_REPEATS, _RESTARTS = 10, 3
_PATIENCE_S, _REST_S = 60.0, 0.5
_LEAST_CHANGE = 0.02  # of the picture
_RULES, _SETTINGS = "rules/houses.cga", "city.toml"
_TALLER = (_RULES, "attr storey = 3.2", "attr storey = 4.4")
_EDITS = {
    "rule": _TALLER,
    "streets": (_SETTINGS, 'pattern = "grid"', 'pattern = "organic"'),
    "mistake": (_RULES, "extrude(", "extrdue("),
    "paused_rule": _TALLER,  # as it is while the editor has the keyboard
}


def _play_until(session: Session, condition: Callable[[], object]) -> float:
    """Returns the seconds until a frame has been drawn in which the condition holds."""
    start_s = last_s = time.perf_counter()
    while True:
        now_s = time.perf_counter()
        session.frame(now_s - last_s)
        last_s = now_s
        if condition():
            return time.perf_counter() - start_s
        if now_s - start_s > _PATIENCE_S:
            raise RuntimeError("an edit was never shown")
        session.pace()


def _time_save(session: Session, path: Path, text: str) -> tuple[float, float]:
    """Time a save until the picture changes, and until every tile is there, even those behind."""
    viewer, reloading = session.context.viewer, session.context.get(OwnEdits)
    rested_s = time.perf_counter() + _REST_S
    _play_until(session, lambda: time.perf_counter() > rested_s)
    before, picture = (viewer.city, reloading.mistakes), np.asarray(viewer.display.picture(), int)
    path.write_text(text, "utf-8")
    seen_s = _play_until(session, lambda: (viewer.city, reloading.mistakes) != before)
    change = (np.abs(np.asarray(viewer.display.picture(), int) - picture).max(axis=2) > 24).mean()
    if change < _LEAST_CHANGE:
        raise RuntimeError(f"an edit to {path.name} changed only {change:.1%} of the picture")
    if not viewer.streamer.missing:
        return seen_s, seen_s
    return seen_s, seen_s + _play_until(session, lambda: not viewer.streamer.missing)


def _measure_reloads(options: argparse.Namespace, mod: Path) -> Figures:
    figures: Figures = {}
    mods = Mods([str(mod)], read_over_default([str(mod)]))
    with open_rig(options, options.quality, packs=[mod], mods=mods) as rig:
        session, devices = rig.session, rig.context.devices
        _play_until(session, lambda: rig.context.get(Guides).talk.cast)
        figures |= {"quality": rig.viewer.quality.name, "start_rss_mb": resident_mb()}
        for name, (file, old, new) in _EDITS.items():
            note(f"modding: {name}")
            devices.has_focus = not name.startswith("paused")
            _play_until(session, lambda: rig.context.screen.panels.pauses != devices.has_focus)
            text = (mod / file).read_text("utf-8")
            texts = [text.replace(old, new), text] * max(round(_REPEATS * options.scale / 2), 1)
            times = list(map(functools.partial(_time_save, session, mod / file), texts))
            seen_s, whole_s = zip(*(times[::2] if name == "mistake" else times), strict=True)
            figures[f"{name}_s"] = round(statistics.median(seen_s), 2)
            figures[f"{name}_worst_s"] = round(max(seen_s), 2)
            if name != "mistake":
                figures[f"{name}_every_tile_s"] = round(statistics.median(whole_s), 2)
        return figures | {"end_rss_mb": resident_mb()}


def run(options: argparse.Namespace) -> Figures:
    load_kernels()
    with tempfile.TemporaryDirectory() as folder, spare_home() as home:
        mod = Path(folder, "mytown")
        with contextlib.redirect_stdout(None):
            main(["mod", "new", str(mod)])
        figures = _measure_reloads(options, mod)
        note("modding: restarts")
        game = [*GAME, "play", "--debug", f"--seed={options.seed}", f"--pack={mod}"]
        game += ["--quality", figures["quality"]]
        with any_screen() as screen:
            count = max(round(_RESTARTS * options.scale), 1)
            restarts_s = [seconds_to_first_frame(game, home | screen) for _ in range(count)]
        figures["restart_s"] = round(statistics.median(restarts_s), 2)
        note("modding: refusals")
        return figures | {"check": measure_refusals(mod, home)}
