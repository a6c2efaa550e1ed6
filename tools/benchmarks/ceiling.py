"""`fly` on a driver that draws nothing: what the processor allows, on any graphics card."""

import argparse
import contextlib
import os
from typing import TYPE_CHECKING

from engine.render.display import Display, Driver
from game.core.quality import QUALITIES
from tools.benchmarks import fly
from tools.benchmarks.harness import in_new_process
from tools.benchmarks.report import Figures, draw_bars

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure


def require_null_driver(driver: Driver) -> None:
    if driver.renderer != "NOOP":
        raise RuntimeError(
            f"it needs a Mesa driver, which GALLIUM_NOOP=1 tells to draw nothing; "
            f"this one is {driver.renderer} ({driver.version})"
        )


def _measure(options: argparse.Namespace, quality_name: str, legs: int) -> Figures:
    os.environ["GALLIUM_NOOP"] = "1"  # Mesa reads it as it loads, so this needs a new process
    with contextlib.closing(Display(for_window=options.window)) as display:
        require_null_driver(display.driver)
    return fly.measure(options, quality_name, legs)


def run(options: argparse.Namespace, legs: int = fly.LEGS) -> Figures:
    names = [options.quality] if options.quality else QUALITIES
    return {name: in_new_process(_measure, options, name, legs) for name in names}


def draw(figures: Figures, figure: "SubFigure") -> None:
    names = [name for name in QUALITIES if name in figures]
    for name, part in zip(names, figure.subfigures(1, len(names), squeeze=False)[0], strict=True):
        draw_bars(f"ceiling, {name}", figures[name], part)
