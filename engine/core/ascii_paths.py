"""Paths for C libraries that, on Windows, cannot open a name with a letter beyond ASCII."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def ascii_paths(*paths: str | Path) -> Iterator[list[str]]:
    """Give ASCII names for paths, by working from their shared folder if that is not ASCII.

    The working folder is the whole process's. It is not changed unless that helps.
    """
    whole = [str(Path(one).absolute()) for one in paths]
    shared = os.path.commonpath(whole) if len({Path(one).anchor for one in whole}) == 1 else ""
    if shared.isascii():
        yield whole
        return
    folder = Path(shared) if Path(shared).is_dir() else Path(shared).parent
    with contextlib.chdir(folder):
        yield [os.path.relpath(one, folder) for one in whole]
