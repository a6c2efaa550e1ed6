"""Asking whether something can be written, and working beside it, in ways that hold on Windows.

There `os.access` ignores access lists. `tempfile` trusts it, and so retries a refusal without end.
It also gives its folders an owner-only list, which stays on whatever is moved out of them.
"""

import contextlib
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path


def _unused_in(folder: Path, prefix: str) -> Path:
    return folder / f"{prefix}{os.urandom(6).hex()}"


def can_write_in(folder: Path) -> bool:
    probe = _unused_in(folder, ".everstreet-")
    try:
        probe.touch(exist_ok=False)
    except OSError:
        return False
    finally:
        with contextlib.suppress(OSError):
            probe.unlink()
    return True


def can_write_to(file: Path) -> bool:
    """Only a plain file is opened, since a pipe would wait for its reader."""
    try:
        if file.is_file():
            os.close(os.open(file, os.O_WRONLY))
    except PermissionError:
        return False
    except OSError:
        pass  # such as a running program, which can still be replaced
    return os.access(file, os.W_OK)


def new_folder_in(parent: Path, prefix: str) -> Path:
    """Make a folder with an unused name. What is moved out of it has the usual permissions."""
    folder = _unused_in(parent, prefix)
    folder.mkdir(0o777 if sys.platform == "win32" else 0o700)
    return folder


@contextlib.contextmanager
def working_in(parent: Path, prefix: str = ".everstreet-") -> Iterator[Path]:
    """Yield a new folder, which is then removed with all that is left in it."""
    folder = new_folder_in(parent, prefix)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
