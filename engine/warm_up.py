"""Compiling the kernels on the first launch: on several cores, with progress.

Compiling holds the GIL and leaves a lot of memory behind, so other processes do it, and the game
loads what they have put in the cache.
"""

import gc
import importlib
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from engine.core.children import start_python
from engine.core.folders import cache_folder
from engine.core.jit import KERNELS

# Each module that has kernels, and roughly how long it takes to compile beside the others.
# engine.meshing.footprints is left out: only maps need it, so it compiles when it is first called.
KERNEL_MODULES = {
    "engine.grammar.machine": 44,
    "engine.world.main_streets": 20,
    "engine.world.lots": 11,
    "engine.world.minor_streets": 10,
    "engine.world.outlines": 6,
    "engine.meshing.ground": 6,
    "engine.body.posing": 5,
    "engine.world.blocks": 4,
    "engine.sim.collision": 2,
    "engine.streaming.selection": 2,
    "engine.meshing.plots": 2,
    "engine.streaming.occlusion": 2,
    "engine.world.tessellation": 2,
    "engine.meshing.terraces": 2,
    "engine.world.terrain": 1,
    "engine.meshing.clusters": 1,
    "engine.meshing.walls": 1,
    "engine.sim.rays": 1,
    "engine.streaming.draw_list": 1,
    "engine.world.zones": 1,
    "engine.morphing.reduction": 1,
}
_MOST_PROCESSES = 4
_REPORT_EVERY_S = 0.3


def _load(module: str, cache: Path | None) -> None:
    importlib.import_module(module)
    for kernel in list(KERNELS.values()):
        if kernel.function.__module__ == module:
            kernel.load(cache)


def uncompiled_modules() -> list[str]:
    for module in KERNEL_MODULES:
        importlib.import_module(module)
    cache = cache_folder()
    waiting = {one.function.__module__ for one in KERNELS.values() if one.needs_compiling(cache)}
    return [module for module in KERNEL_MODULES if module in waiting]


def _start_compilers(modules: list[str], cache: Path) -> list[subprocess.Popen[bytes]]:
    shares: list[list[str]] = [[] for _ in range(min(os.cpu_count() or 1, _MOST_PROCESSES))]
    for module in modules:
        min(shares, key=lambda share: sum(map(KERNEL_MODULES.__getitem__, share))).append(module)
    # Whatever fails there fails again here, where it is reported.
    return [start_python("-m", __name__, str(cache), *share) for share in shares if share]


def warm_up(report: Callable[[float], None]) -> None:
    """Have every kernel loaded. While any is compiling, `report` hears the share that is done."""
    modules, cache = uncompiled_modules(), cache_folder()
    total = sum(KERNEL_MODULES[module] for module in modules)

    def share_done() -> float:
        return 1.0 - sum(KERNEL_MODULES[module] for module in uncompiled_modules()) / total

    compilers = _start_compilers(modules, cache) if cache else []
    try:
        while any(compiler.poll() is None for compiler in compilers):
            report(share_done())
            time.sleep(_REPORT_EVERY_S)
    finally:
        for compiler in compilers:
            compiler.kill()
            compiler.wait()
    for module in KERNEL_MODULES:
        if module in modules:
            report(share_done())
        _load(module, cache)


if __name__ == "__main__":
    gc.set_threshold(100_000)  # Numba makes millions of objects, and most of them live on
    for name in sys.argv[2:]:
        _load(name, Path(sys.argv[1]))
