"""Every speed-up that leans on the internals of Numba or CPython, and the versions that get them.

Any other version takes the plain path: the documented interface alone, with the same results.
"""

import gc
import importlib
import sys
from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from engine.core.structs import Record

_NUMBA_IS_KNOWN = numba.__version__.startswith("0.68.")
_PYTHON_IS_KNOWN = sys.implementation.name == "cpython" and sys.version_info < (3, 14)
_FIRST_BYTE = np.dtype((np.uint8, (1,)))
_STACK_SLOTS = 1 << 17

HELPER_OPTIONS: dict[str, Any] = {}
KERNEL_OPTIONS: dict[str, Any] = {}


def _skip_blas_search() -> None:
    """No kernel uses BLAS, and Numba's search for SciPy's would add 0.4 s to every start."""
    if (blas := "scipy.linalg.cython_blas") not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            importlib.import_module("numba.np.arraymath")
        finally:
            del sys.modules[blas]


def _first_byte(record: Any) -> Any:
    """Numba reads `data` only for an address. NumPy's own spends up to 0.2 ms describing fields."""
    return record.getfield(_FIRST_BYTE).data


def speed_up_compiling(outermost: Callable[..., Any]) -> None:
    """Save about a quarter of the time, in a process that only compiles, inside `outermost`."""
    gc.set_threshold(100_000)  # Numba makes millions of objects, and most of them live on
    if _NUMBA_IS_KNOWN:
        # It spells out every nested field of a record for messages that it seldom shows.
        for kind in (numba.types.Record, numba.types.NestedArray):
            kind.__repr__ = kind.__str__
    if _PYTHON_IS_KNOWN:
        # CPython maps and unmaps memory whenever calls cross the end of a 16 kB chunk of its stack,
        # as Numba's do all the time. One huge frame gets a chunk that has room for all below it.
        outermost.__code__ = outermost.__code__.replace(co_stacksize=_STACK_SLOTS)


if _NUMBA_IS_KNOWN:
    from engine.core.linking import HelperLibrary, KernelLibrary, pipeline

    _skip_blas_search()
    Record.data = property(_first_byte)  # type: ignore[assignment, method-assign]
    _NO_RUNTIME = {"_nrt": False, "no_cfunc_wrapper": True}  # no allocator, no reference counts
    HELPER_OPTIONS |= _NO_RUNTIME | {"pipeline_class": pipeline(HelperLibrary)}
    KERNEL_OPTIONS |= _NO_RUNTIME | {"pipeline_class": pipeline(KernelLibrary)}
