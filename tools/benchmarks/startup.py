"""Seconds from starting the command to its first complete frame, beside a bare Panda3D window."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence

from engine.core.folders import HOME_VARIABLE, KERNELS_VARIABLE
from tools.benchmarks.dedicated import GAME, started
from tools.benchmarks.report import Figures, note
from tools.virtual_screen import any_screen

_REPEATS = 5
_SIGNAL, MENU_SIGNAL = "first frame", "at the menu"
_BARE_WINDOW = f"""
import sys
from panda3d.core import load_prc_file_data
load_prc_file_data("", "win-size 1280 720\\ngl-version 3 3\\naudio-library-name null")
from direct.showbase.ShowBase import ShowBase
ShowBase().graphicsEngine.render_frame()
print("{_SIGNAL}", file=sys.stderr, flush=True)
"""


def game_command(options: argparse.Namespace, *arguments: str) -> list[str]:
    """The game prints the signal of its first frame only with `--debug`."""
    quality = ["--quality", options.quality] if options.quality else []
    return [*GAME, *arguments, "--debug", *quality]


def seconds_to_first_frame(
    command: Sequence[str], environment: dict[str, str], signal: str = _SIGNAL
) -> float:
    start_s, said = time.perf_counter(), []
    with started(command, environment, subprocess.STDOUT) as process:
        for line in process.stdout or ():
            if signal in line:
                seconds = time.perf_counter() - start_s
                process.terminate()  # killed, it would leave its compilers running
                process.communicate()
                return seconds
            said.append(line)
    raise RuntimeError(f"no frame was drawn:\n{''.join(said[-10:])}")


def run(options: argparse.Namespace, repeats: int = _REPEATS, home: str = "") -> Figures:
    """The first launch is in a new, empty home, unless another is given."""
    game = game_command(options, "play", f"--seed={options.seed}")
    commands = [sys.executable, "-c", _BARE_WINDOW], game
    with any_screen() as screen, tempfile.TemporaryDirectory() as empty:
        home = home or empty
        # The driver's own cache of shaders starts empty too.
        caches = dict.fromkeys((HOME_VARIABLE, KERNELS_VARIABLE, "MESA_SHADER_CACHE_DIR"), home)
        environment = os.environ | screen | caches
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # or no launch would be a warm one
        note("startup: first launch")
        menu_s = seconds_to_first_frame(game_command(options), environment, MENU_SIGNAL)
        cold_s = seconds_to_first_frame(game, environment)
        note("startup: warm launches")
        pairs = [
            [seconds_to_first_frame(one, environment) for one in commands] for _ in range(repeats)
        ]
    bare_s, warm_s = map(statistics.median, zip(*pairs, strict=True))
    return {
        "bare_window_s": round(bare_s, 2),
        "warm_s": round(warm_s, 2),
        "warm_over_bare_s": round(warm_s - bare_s, 2),
        "cold_s": round(cold_s, 2),
        "cold_menu_s": round(menu_s, 2),
    }
