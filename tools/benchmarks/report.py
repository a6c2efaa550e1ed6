"""Showing results."""

import functools
import importlib
import os
import platform
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import psutil

from game.core.output import whole_file

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

Figures = dict[str, Any]


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def stolen_s() -> float:
    """Return the time per core, since boot, that a virtual machine's host gave to others."""
    return float(getattr(psutil.cpu_times(), "steal", 0.0)) / (os.cpu_count() or 1)


def describe_machine(stolen_share: float) -> Figures:
    processor, details = platform.processor(), Path("/proc/cpuinfo")
    if details.exists():
        names = (line for line in details.read_text().splitlines() if line.startswith("model name"))
        processor = next(names, f":{processor}").partition(":")[2].strip()
    return {
        "processor": processor,
        "cores": os.cpu_count(),
        "system": f"{platform.system()} {platform.machine()}",
        "python": platform.python_version(),
        "stolen_share": round(stolen_share, 2),
    }


def _runs(figures: Figures) -> dict[str, Figures]:
    return {name: run for name, run in figures.items() if isinstance(run, dict) and "fps" in run}


def _lines(figures: Figures, indent: str) -> Iterator[str]:
    runs = _runs(figures)
    if runs:
        yield f"{indent}{'':20}" + "".join(f"{name:>10}" for name in runs)
        for key in next(iter(runs.values())):
            yield f"{indent}{key:20}" + "".join(f"{run[key]:>10g}" for run in runs.values())
    for key, value in figures.items():
        if isinstance(value, dict) and value and key not in runs:
            yield f"{indent}{key}:"
            yield from _lines(value, f"{indent}  ")
        elif not isinstance(value, dict):
            items = value if isinstance(value, list) else [value]
            yield f"{indent}{key}: {', '.join(map(str, items))}"


def print_results(results: Figures) -> None:
    print("\n".join(_lines(results, "")))
    if fly := results.get("fly"):
        print(f"\n{fly['walk']['fps']:.0f} FPS walking, at {fly['quality']} quality")


def draw_bars(name: str, figures: Figures, figure: "SubFigure") -> None:
    axes = figure.add_subplot()
    bars = {f"{run} (median ms)": one["frame_ms_p50"] for run, one in _runs(figures).items()}
    bars = bars or {key: value for key, value in figures.items() if isinstance(value, float)}
    axes.bar_label(axes.barh(list(bars), list(bars.values())), padding=3)
    axes.set(title=name, xscale="symlog" if name == "generate" else "linear", xmargin=0.15)
    axes.invert_yaxis()


def plot(results: Figures, path: Path) -> None:
    """A scenario that has a `draw` function is drawn by that."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(12, 4.2 * len(results)), layout="constrained")
    rows = figure.subfigures(len(results), squeeze=False)[:, 0]
    for row, (name, figures) in zip(rows, results.items(), strict=True):
        scenario = importlib.import_module(f"tools.benchmarks.{name}")
        getattr(scenario, "draw", functools.partial(draw_bars, name))(figures, row)
    with whole_file(path) as file:
        figure.savefig(file, format=path.suffix[1:].lower() or "png")
