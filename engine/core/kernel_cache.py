"""The folders that hold the kernels' machine code: `kernels/NAME-DIGEST/CHECKSUM/`.

Numba notices a change only in the file that defines a kernel, not in the files of its helpers.
So DIGEST covers every engine source that the kernel's module imports. It covers no path and no
file time, so that a reinstall or a second copy of the sources finds the same code.

Numba would run damaged machine code, so a build is loaded only if its files match CHECKSUM.
A build gets that name by one rename and then never changes, so processes can share the cache.
"""

import contextlib
import functools
import hashlib
import re
import shutil
import sys
import time
import uuid
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, ClassVar, Self

import numba
from llvmlite import binding

_SOURCE_ROOT = Path(__file__).parents[2]
_ENGINE_IMPORT = re.compile(rb"^ *from (engine[\w.]*) import", re.MULTILINE)
_SETTINGS = ("CPU_NAME", "CPU_FEATURES", "BOUNDSCHECK")
_UNFINISHED = "new-"
_STALE_AFTER_S = 30 * 24 * 3600


@functools.cache
def _source(module: str) -> bytes:
    return _SOURCE_ROOT.joinpath(*module.split(".")).with_suffix(".py").read_bytes()


@functools.cache
def _imports(module: str) -> list[str]:
    return [name.decode() for name in _ENGINE_IMPORT.findall(_source(module))]


def imported_modules(module: str) -> list[str]:
    """The module and every engine module that it imports, directly or not."""
    found = [module]
    for name in found:
        found += [imported for imported in _imports(name) if imported not in found]
    return found


@functools.cache
def _toolchain() -> bytes:
    """Code for a named processor, as a bundle's is, is the same on whichever machine it is made."""
    settings = {name: getattr(numba.config, name, None) for name in _SETTINGS}
    target = [binding.get_process_triple()]
    if settings["CPU_NAME"] is None or settings["CPU_FEATURES"] is None:
        target += [binding.get_host_cpu_name(), str(getattr(numba.config, "ENABLE_AVX", None))]
        with contextlib.suppress(RuntimeError):  # LLVM cannot list them on every system
            target.append(binding.get_host_cpu_features().flatten())
    return repr((numba.__version__, sys.version, target, settings)).encode()


@functools.cache
def digest(module: str) -> str:
    sources = b"".join(map(_source, imported_modules(module)))
    return hashlib.sha256(_toolchain() + sources).hexdigest()[:16]


def _checksum(build: Path) -> str:
    total = 0
    for file in sorted(build.iterdir()):
        total = zlib.crc32(file.read_bytes(), zlib.crc32(bytes(file.relative_to(build)), total))
    return f"{total:08x}"


def intact_build(folder: Path) -> Path | None:
    """Find an undamaged build in a kernel's folder, and delete the damaged ones on the way."""
    for build in folder.glob("*"):
        if not build.name.startswith(_UNFINISHED):
            with contextlib.suppress(OSError):
                if _checksum(build) == build.name:
                    return build
            shutil.rmtree(build, ignore_errors=True)
    return None


def _remove_stale_versions(folder: Path) -> None:
    """Delete long-superseded builds of the kernel. Recent ones may belong to another install."""
    name = folder.name.rpartition("-")[0]
    for other in folder.parent.glob(f"{name}-*"):
        if other != folder and time.time() - other.stat().st_mtime > _STALE_AFTER_S:
            shutil.rmtree(other, ignore_errors=True)


class Locator:
    """Tells Numba where a kernel's files are, through its CACHE_LOCATOR_CLASSES setting."""

    next_build: ClassVar[Path]

    def __init__(self, source_file: str) -> None:
        self._py_file = source_file  # Numba names it in warnings
        self._build = self.next_build

    @classmethod
    def from_function(cls, _function: Callable[..., Any], source_file: str) -> Self:
        return cls(source_file)

    def ensure_cache_path(self) -> None:
        self._build.mkdir(parents=True, exist_ok=True)

    def get_cache_path(self) -> str:
        return str(self._build)

    def get_source_stamp(self) -> str:
        return self._build.parent.name

    def get_disambiguator(self) -> str:
        return "0"


@contextlib.contextmanager
def caching_in(folder: Path) -> Iterator[None]:
    """Have Numba load a kernel from its folder, or add a build to it. One thread at a time."""
    found = intact_build(folder)
    Locator.next_build = build = found or folder / f"{_UNFINISHED}{uuid.uuid4().hex[:8]}"
    config: Any = numba.config
    others, config.CACHE_LOCATOR_CLASSES = config.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
    try:
        yield
        with contextlib.suppress(OSError):  # another process may be doing the same
            if not found and not intact_build(folder):
                build.rename(folder / _checksum(build))
                _remove_stale_versions(folder)
    finally:
        config.CACHE_LOCATOR_CLASSES = others
        if not found:
            shutil.rmtree(build, ignore_errors=True)
