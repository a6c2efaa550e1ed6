"""The size of each bundle in `dist`, and its first launch beside later ones."""

import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from tools.benchmarks.dedicated import ROOT, started
from tools.benchmarks.report import Figures, note
from tools.bundling.launchers import TERMINAL
from tools.bundling.targets import WINDOWS
from tools.bundling.unzipping import players_machine, unzip

_MACHINES, _LAUNCHES = 3, 3
_PLAYING = {"menu": ((), "at the menu"), "city": (("--seed=7",), "first frame")}


def _seconds_to(signal: str, command: Sequence[str], environment: dict[str, str]) -> float:
    start_s = time.perf_counter()
    with started([*command, "--debug"], environment, subprocess.STDOUT) as process:
        if not any(signal in line for line in process.stdout or ()):
            raise RuntimeError(f"{command} ended before '{signal}'")
        seconds = time.perf_counter() - start_s
        if command[0] in WINDOWS.runner:  # the launcher's child would outlive it
            ending = [*WINDOWS.runner, "taskkill", "/f", "/im", WINDOWS.python]
            subprocess.run(ending, env=environment, capture_output=True, check=True)
    return seconds


def _launches_s(path: Path, flags: Sequence[str], signal: str) -> list[float]:
    """Unzip a bundle on a new machine, and launch it several times."""
    with tempfile.TemporaryDirectory() as scratch:
        target, folder = unzip(path, Path(scratch))
        command = [*target.command(folder / TERMINAL), *flags]
        with players_machine(target, Path(scratch), "player") as environment:
            return [_seconds_to(signal, command, environment) for _ in range(_LAUNCHES)]


def _measure(path: Path, machines: int) -> Figures:
    figures: Figures = {"zip_mb": round(path.stat().st_size / 1e6, 1)}
    for name, (flags, signal) in _PLAYING.items():
        note(f"bundles: {path.name}, to the {name}")
        runs = [_launches_s(path, flags, signal) for _ in range(machines)]
        first_s = statistics.median(one[0] for one in runs)
        later_s = statistics.median(seconds for one in runs for seconds in one[1:])
        figures |= {f"first_{name}_s": round(first_s, 2), f"later_{name}_s": round(later_s, 2)}
    return figures


def run(options: argparse.Namespace) -> Figures:
    if not (paths := sorted((ROOT / "dist").glob("everstreet-*.zip"))):
        raise RuntimeError("there is no bundle in dist; make one with tools/bundle.py")
    machines = max(round(_MACHINES * options.scale), 1)
    return {path.stem: _measure(path, machines) for path in paths}
