"""Compiling the kernels on the first launch: on several cores, with progress.

Compiling holds the GIL and leaves a lot of memory behind, so other processes do it, and the game
loads what they have put in the cache.
"""

import contextlib
import importlib
import os
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from engine.compiling import load_module_kernels
from engine.core.children import lower_priority, start_python
from engine.core.folders import kernel_folder
from engine.core.jit import KERNELS
from engine.core.permissions import working_in
from engine.core.signals import uninterrupted

# Each module that has kernels, and roughly how long it compiles beside the others, longest first.
KERNEL_MODULES = {
    "engine.grammar.machine": 62,
    "engine.world.main_streets": 20,
    "engine.traffic.vehicle_trips": 16,
    "engine.world.lots": 11,
    "engine.traffic.people_trips": 10,
    "engine.world.minor_streets": 10,
    "engine.world.outlines": 6,
    "engine.meshing.ground": 6,
    "engine.body.posing": 5,
    "engine.world.blocks": 4,
    "engine.meshing.shapes": 4,
    "engine.interiors.furnishing": 4,
    "engine.meshing.scatter": 4,
    "engine.sim.collision": 2,
    "engine.streaming.selection": 2,
    "engine.meshing.plots": 2,
    "engine.streaming.occlusion": 2,
    "engine.world.tessellation": 2,
    "engine.meshing.terraces": 2,
    "engine.meshing.footprints": 2,
    "engine.world.fixtures": 2,
    "engine.traffic.placing": 2,
    "engine.traffic.pavements": 2,
    "engine.traffic.lanes": 2,
    "engine.traffic.town_doors": 2,
    "engine.traffic.network": 2,
    "engine.traffic.signals": 2,
    "engine.traffic.reservations": 2,
    "engine.world.premises": 1,
    "engine.world.towns.walls": 1,
    "engine.interiors.lighting": 1,
    "engine.interiors.liveries": 1,
    "engine.world.terrain": 1,
    "engine.meshing.clusters": 1,
    "engine.meshing.walls": 1,
    "engine.sim.rays": 1,
    "engine.sim.hull": 1,
    "engine.streaming.draw_list": 1,
    "engine.world.zones": 1,
    "engine.world.river_banks": 1,
    "engine.morphing.reduction": 1,
}
_MOST_PROCESSES = 4
_REPORT_EVERY_S, _CREEP_S = 0.3, 60.0


def uncompiled_modules() -> list[str]:
    for module in KERNEL_MODULES:
        importlib.import_module(module)
    cache = kernel_folder()
    waiting = {one.function.__module__ for one in KERNELS.values() if one.needs_compiling(cache)}
    return [module for module in KERNEL_MODULES if module in waiting]


@contextlib.contextmanager
def _compilers(modules: list[str], cache: Path) -> Iterator[list[subprocess.Popen[bytes]]]:
    """Each takes the next module that none has claimed. What fails there fails again here."""
    count = min(os.cpu_count() or 1, _MOST_PROCESSES, len(modules))
    with contextlib.ExitStack() as stack:
        with uninterrupted():
            claims = stack.enter_context(working_in(cache))
            stack.callback(_remove_empty_builds, cache)
            arguments = "-m", "engine.compiling", str(cache), str(claims), *modules
            compilers = [stack.enter_context(start_python(*arguments)) for _ in range(count)]
            for compiler in compilers:
                stack.callback(compiler.wait)
                stack.callback(compiler.kill)
        yield compilers


def _remove_empty_builds(cache: Path) -> None:
    """A killed compiler leaves one. Another game's is made again when there is code to put in."""
    with contextlib.suppress(OSError):
        for build in list(cache.glob("*/new-*")):
            with contextlib.suppress(OSError):
                build.rmdir()


def warm_up(report: Callable[[float], None], *, gives_way: bool = False) -> None:
    """Have every kernel loaded. While any is compiling, `report` hears the share that is done.

    If it `gives_way`, the compilers take only the time that other programs leave.
    """
    modules, cache = uncompiled_modules(), kernel_folder()
    total = sum(KERNEL_MODULES[module] for module in modules)

    start_s = time.monotonic()

    def share_done() -> float:
        """It creeps on with time too, or the bar would stand still through the longest kernels."""
        left = sum(KERNEL_MODULES[module] for module in uncompiled_modules()) / total
        return 1.0 - left / (1.0 + (time.monotonic() - start_s) / _CREEP_S)

    if modules and cache:
        with _compilers(modules, cache) as compilers:
            for compiler in compilers if gives_way else ():
                lower_priority(compiler.pid)
            while any(compiler.poll() is None for compiler in compilers):
                report(share_done())
                time.sleep(_REPORT_EVERY_S)
        modules = uncompiled_modules()
    for module in KERNEL_MODULES:
        if module in modules:
            report(share_done())
        load_module_kernels(module, cache)
