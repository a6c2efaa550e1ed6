"""A process that compiles kernels into the cache, beside others that do the same."""

import contextlib
import ctypes
import importlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from engine.core.internals import speed_up_compiling
from engine.core.jit import KERNELS

GIVE_WAY = "--give-way"
_NICENESS, _BELOW_NORMAL = 10, 0x4000


def load_module_kernels(module: str, cache: Path | None) -> None:
    importlib.import_module(module)
    for kernel in list(KERNELS.values()):
        if kernel.function.__module__ == module:
            kernel.load(cache)


def _compile_unclaimed(cache: Path, claims: Path, modules: Sequence[str]) -> None:
    for module in modules:
        with contextlib.suppress(FileExistsError):
            (claims / module).mkdir()
            load_module_kernels(module, cache)


def _give_way() -> None:
    if sys.platform == "win32":
        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, _BELOW_NORMAL)
    else:
        os.nice(_NICENESS)


if __name__ == "__main__":
    if GIVE_WAY in sys.argv:
        sys.argv.remove(GIVE_WAY)
        _give_way()
    speed_up_compiling(_compile_unclaimed)
    _compile_unclaimed(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
