"""The decorators of compiled code.

`@kernel` marks a function that Python calls. Its annotations are its one signature, so no input
can trigger a second compile. `@helper` marks a function that kernels call; called from Python
it is plain Python, which is how tests reach it.
"""

import importlib
import pickle
import shutil
import sys
import threading
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar, cast

import numba
from numba.extending import register_jitable

from engine.core.folders import cache_folder
from engine.core.kernel_cache import holds_code, kernel_folder, remove_stale_versions
from engine.core.linking import HELPER_OPTIONS, KERNEL_OPTIONS
from engine.core.structs import Array, dtype_of

P = ParamSpec("P")
R = TypeVar("R")

# No allocator means no reference counting. There is no fastmath: results must not vary by CPU.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_JIT_ENABLED = not getattr(numba.config, "DISABLE_JIT", False)
_DAMAGED_CACHE_ERRORS = (EOFError, pickle.UnpicklingError, OSError)
_loading = threading.Lock()

KERNELS: dict[str, "Kernel[..., Any]"] = {}


def _spare_numba_its_search_for_blas() -> None:
    """No kernel uses BLAS, and finding SciPy's would add 0.4 s to every start."""
    if (blas := "scipy.linalg.cython_blas") not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            importlib.import_module("numba.np.arraymath")
        finally:
            del sys.modules[blas]


_spare_numba_its_search_for_blas()


def helper(function: Callable[P, R]) -> Callable[P, R]:
    return cast("Callable[P, R]", register_jitable(**_OPTIONS, **HELPER_OPTIONS)(function))


def _numba_type(annotation: Any) -> Any:
    if typing.get_origin(annotation) is Array:
        return _numba_type(typing.get_args(annotation)[0])[::1]
    return numba.from_dtype(dtype_of(annotation))


class Kernel(Generic[P, R]):
    """A compiled function. It is loaded, or compiled, on first use."""

    def __init__(self, function: Callable[P, R], *, releases_gil: bool) -> None:
        self.function = function
        self.name = function.__name__
        KERNELS[self.name] = self
        self._releases_gil = releases_gil
        self._loaded: Callable[P, R] | None = None if _JIT_ENABLED else function

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        return (self._loaded or self.load(cache_folder()))(*args, **kwargs)

    def needs_compiling(self, cache: Path | None) -> bool:
        return self._loaded is None and not (cache and holds_code(self._folder(cache)))

    def load(self, cache: Path | None) -> Callable[P, R]:
        with _loading:
            if self._loaded is None:
                self._loaded = self._build_cached(cache) if cache else self._build(cache=False)
            return self._loaded

    def _folder(self, cache: Path) -> Path:
        return kernel_folder(cache, self.function.__module__, self.name)

    def _build_cached(self, cache: Path) -> Callable[P, R]:
        folder = self._folder(cache)
        if not holds_code(folder):
            remove_stale_versions(folder)
        config: Any = numba.config
        others_folder, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            return self._build(cache=True)
        except _DAMAGED_CACHE_ERRORS:  # a cut-off file, or a full disk
            shutil.rmtree(folder, ignore_errors=True)
            return self._build(cache=False)
        finally:
            config.CACHE_DIR = others_folder

    def _build(self, *, cache: bool) -> Callable[P, R]:
        hints = typing.get_type_hints(self.function, include_extras=True)
        signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
        compiler = numba.njit(
            [signature], cache=cache, nogil=self._releases_gil, **_OPTIONS, **KERNEL_OPTIONS
        )
        return cast("Callable[P, R]", compiler(self.function))


def kernel(function: Callable[P, R]) -> Kernel[P, R]:
    return Kernel(function, releases_gil=True)


def frame_kernel(function: Callable[P, R]) -> Kernel[P, R]:
    """A short kernel of the frame thread. It keeps the GIL, which would be slow to get back."""
    return Kernel(function, releases_gil=False)
