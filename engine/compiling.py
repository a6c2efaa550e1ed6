"""A process that compiles kernels into the cache, beside others that do the same."""

import contextlib
import importlib
import sys
from collections.abc import Sequence
from pathlib import Path

from engine.core.internals import speed_up_compiling
from engine.core.jit import KERNELS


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


if __name__ == "__main__":
    speed_up_compiling(_compile_unclaimed)
    _compile_unclaimed(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
