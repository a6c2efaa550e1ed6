"""Paths for C libraries that, on Windows, cannot open a name with a letter beyond ASCII."""

import contextlib
import os
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

from engine.core.children import scratch_folder


@contextlib.contextmanager
def _copies(paths: Sequence[str]) -> Iterator[list[str]]:
    names = [f"{number}{Path(one).suffix}" for number, one in enumerate(paths)]
    with scratch_folder() as folder, contextlib.chdir(folder):
        for path, name in zip(paths, names, strict=True):
            shutil.copytree(path, name) if Path(path).is_dir() else shutil.copy(path, name)
        yield names


@contextlib.contextmanager
def ascii_paths(*paths: str | Path) -> Iterator[list[str]]:
    """Give ASCII names for paths, by working from their shared folder, or else from copies.

    The working folder is the whole process's. It is not changed unless that helps.
    """
    whole = [str(Path(one).absolute()) for one in paths]
    if "".join(whole).isascii():
        yield whole
        return
    if len({Path(one).anchor for one in whole}) == 1:
        shared = Path(os.path.commonpath(whole))
        folder = shared if shared.is_dir() else shared.parent
        if "".join(names := [os.path.relpath(one, folder) for one in whole]).isascii():
            with contextlib.chdir(folder):
                yield names
            return
    with _copies(whole) as names:
        yield names
