"""A process that compiles kernels into the cache, beside others that do the same."""

import contextlib
import gc
import importlib
import sys
from collections.abc import Sequence
from pathlib import Path

from numba.core import types

from engine.core.jit import KERNELS

_STACK_SLOTS = 1 << 17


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


def _hurry_numba() -> None:
    """Together these save about a quarter of the time. They are safe in a process of our own."""
    gc.set_threshold(100_000)  # Numba makes millions of objects, and most of them live on
    # It spells out every nested field of a record for messages that it seldom shows.
    for kind in (types.Record, types.NestedArray):
        kind.__repr__ = kind.__str__  # type: ignore[method-assign]
    # CPython maps and unmaps memory whenever calls cross the end of a 16 kB chunk of its stack,
    # as Numba's do all the time. One huge frame gets a chunk that has room for all below it.
    _compile_unclaimed.__code__ = _compile_unclaimed.__code__.replace(co_stacksize=_STACK_SLOTS)


if __name__ == "__main__":
    _hurry_numba()
    _compile_unclaimed(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3:])
