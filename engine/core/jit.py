"""The decorators of compiled code.

`@kernel` marks a function that Python calls. Its annotations are its one signature, so no input
can trigger a second compile. `@helper` marks a function that kernels call; called from Python
it is plain Python, which is how tests reach it.
"""

import threading
import typing
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, ParamSpec, TypeVar, cast

import numba
from numba.extending import register_jitable

from engine.core.folders import BUNDLED_KERNELS, kernel_folder
from engine.core.internals import HELPER_OPTIONS, KERNEL_OPTIONS
from engine.core.kernel_cache import caching_in, digest, intact_build
from engine.core.structs import Array, dtype_of

P = ParamSpec("P")
R = TypeVar("R")

# There is no fastmath: results must not vary by CPU.
_OPTIONS: dict[str, Any] = {"error_model": "numpy"}
_JIT_ENABLED = not getattr(numba.config, "DISABLE_JIT", False)
_loading = threading.Lock()

KERNELS: dict[str, "Kernel[..., Any]"] = {}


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
        # Taken at import, or an edit made while the game runs would be filed with the old code.
        self._digest = digest(function.__module__)
        self._releases_gil = releases_gil
        self._loaded: Callable[P, R] | None = None if _JIT_ENABLED else function

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        return (self._loaded or self.load(kernel_folder()))(*args, **kwargs)

    def needs_compiling(self, cache: Path | None) -> bool:
        folders = (self._folder(one) for one in (BUNDLED_KERNELS, cache) if one)
        return self._loaded is None and not any(map(intact_build, folders))

    def load(self, cache: Path | None) -> Callable[P, R]:
        with _loading:
            if self._loaded is None:
                cache = BUNDLED_KERNELS if intact_build(self._folder(BUNDLED_KERNELS)) else cache
                self._loaded = self._build_cached(cache) if cache else self._build(cache=False)
            return self._loaded

    def _folder(self, cache: Path) -> Path:
        return cache / f"{self.name}-{self._digest}"

    def _build_cached(self, cache: Path) -> Callable[P, R]:
        try:
            with caching_in(self._folder(cache)):
                return self._build(cache=True)
        except OSError:  # such as a full disk
            return self._build(cache=False)

    def _build(self, *, cache: bool) -> Callable[P, R]:
        hints = typing.get_type_hints(self.function, include_extras=True)
        signature = tuple(_numba_type(hint) for name, hint in hints.items() if name != "return")
        compiler = numba.njit(
            [signature], cache=cache, nogil=self._releases_gil, **_OPTIONS, **KERNEL_OPTIONS
        )
        return cast("Callable[P, R]", compiler(self.function))


def kernel(function: Callable[P, R]) -> Kernel[P, R]:
    return Kernel(function, releases_gil=True)


def short_kernel(function: Callable[P, R]) -> Kernel[P, R]:
    """Mark a kernel that keeps the GIL, since handing it over would cost more than the call."""
    return Kernel(function, releases_gil=False)
