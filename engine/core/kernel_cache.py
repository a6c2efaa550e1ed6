"""Which folder holds a kernel's machine code.

Numba notices a change only in the file that defines a kernel, not in the files of its helpers.
So each kernel gets a folder named for a digest of every engine source that its module imports.
"""

import functools
import hashlib
import re
import shutil
import sys
import time
from pathlib import Path

import numba
from llvmlite import binding

_SOURCE_ROOT = Path(__file__).parents[2]
_ENGINE_IMPORT = re.compile(rb"^from (engine[\w.]*) import", re.MULTILINE)
_STALE_AFTER_S = 30 * 24 * 3600


def _source_path(module: str) -> Path:
    return _SOURCE_ROOT.joinpath(*module.split(".")).with_suffix(".py")


@functools.cache
def _source(module: str) -> bytes:
    return _source_path(module).read_bytes()


def imported_modules(module: str) -> list[str]:
    """The module and every engine module that it imports, directly or not."""
    found = [module]
    for name in found:
        imports = (match.decode() for match in _ENGINE_IMPORT.findall(_source(name)))
        found += [imported for imported in imports if imported not in found]
    return found


@functools.cache
def digest(module: str) -> str:
    path = _source_path(module)
    config = numba.config
    cpu = getattr(config, "CPU_NAME", None) or binding.get_host_cpu_name()
    checks = getattr(config, "BOUNDSCHECK", None)
    # The path and its time are here because Numba itself starts afresh when they change.
    build = (numba.__version__, sys.version, cpu, checks, str(path), path.stat().st_mtime_ns)
    sources = b"".join(map(_source, imported_modules(module)))
    return hashlib.sha256(repr(build).encode() + sources).hexdigest()[:16]


def kernel_folder(cache: Path, module: str, name: str) -> Path:
    return cache / "kernels" / f"{name}-{digest(module)}"


def holds_code(folder: Path) -> bool:
    return any(folder.glob("*/*.nbc"))


def remove_stale_versions(folder: Path) -> None:
    """Delete long-superseded builds of the kernel. Recent ones may belong to another install."""
    name = folder.name.rpartition("-")[0]
    for other in folder.parent.glob(f"{name}-*"):
        if other != folder and time.time() - other.stat().st_mtime > _STALE_AFTER_S:
            shutil.rmtree(other, ignore_errors=True)
