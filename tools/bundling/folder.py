"""Putting a bundle together."""

import contextlib
import os
import shutil
import sys
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from engine.core.folders import BUNDLED_KERNELS, KERNELS_VARIABLE
from game.core.output import whole_file
from tools.bundling.launchers import make_launchers
from tools.bundling.runtime import ROOT, gather_licences, install_game, install_python
from tools.bundling.targets import WINDOWS, Target, run
from tools.bundling.trimming import trim
from tools.bundling.wine import windows_path, wine_prefix
from tools.virtual_screen import virtual_screen

# NumPy's own wheels need this level too.
_SITE_CUSTOMISING = """import os

os.environ.update(NUMBA_CPU_NAME="x86-64-v2", NUMBA_CPU_FEATURES="+sse4.2")  # as the kernels are
"""
_COMPILING_KERNELS = """
import engine.meshing.footprints
from engine.core.folders import kernel_folder
from engine.core.jit import KERNELS
from engine.warm_up import warm_up

warm_up(lambda _: None)
for kernel in KERNELS.values():
    kernel.load(kernel_folder())
"""
# Unzipping changes files' times, by which Python would otherwise judge its bytecode stale.
_COMPILING_BYTECODE = "-m", "compileall", "-fqq", "-j0", "--invalidation-mode=unchecked-hash"


@contextlib.contextmanager
def system_for(target: Target) -> Iterator[dict[str, str]]:
    """Give the environment in which the target's programs run here."""
    if sys.platform != "linux":
        raise RuntimeError("bundles are made on Linux")
    if target != WINDOWS:
        yield dict(os.environ)
        return
    with (
        tempfile.TemporaryDirectory() as scratch,
        virtual_screen() as screen,
        wine_prefix(Path(scratch, "wine"), os.environ | screen) as environment,
    ):
        yield environment


def _compile(target: Target, runtime: Path, system: Mapping[str, str]) -> None:
    python = *target.runner, str(runtime / target.python), "-P", "-s"
    as_seen = windows_path if target == WINDOWS else str
    own = {name: value for name, value in system.items() if not name.startswith("PYTHON")}
    own[KERNELS_VARIABLE] = as_seen(runtime / BUNDLED_KERNELS.name)
    run(*python, *_COMPILING_BYTECODE, as_seen(runtime / target.library), environment=own)
    run(*python, "-c", _COMPILING_KERNELS, environment=own)


def make_folder(
    target: Target, folder: Path, system: Mapping[str, str], *, tracking: bool = False
) -> None:
    install_python(target, runtime := folder / "runtime")
    install_game(target, runtime, tracking=tracking)
    gather_licences(target, runtime, folder / "licences")
    trim(target, runtime)
    (runtime / target.packages / "sitecustomize.py").write_text(_SITE_CUSTOMISING, "ascii")
    _compile(target, runtime, system)
    make_launchers(target, folder)
    shutil.copy(ROOT / "LICENSE", folder / "LICENSE.txt")
    shutil.copy(Path(__file__).with_name("README.txt"), folder)


def zip_folder(folder: Path, path: Path) -> None:
    with (
        whole_file(path) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive,
    ):
        for one in sorted(filter(Path.is_file, folder.rglob("*"))):
            archive.write(one, one.relative_to(folder.parent))
