"""Small files in the user's folder, which two running games may both change."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path

from engine.core.permissions import can_write_to

_PATIENCE_S = 5.0


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keep other games out from reading a file until writing it back. May raise `OSError`."""
    import filelock  # here, since it is slow to import and most launches write nothing

    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with filelock.FileLock(path.with_name(f".{path.name}.lock"), _PATIENCE_S):
            yield
    except filelock.Timeout:
        raise OSError(0, "another game has been writing it for too long", str(path)) from None


def write_private(path: Path, contents: bytes) -> None:
    """Write a `locked` file whole or not at all, readable only by the user."""
    path = Path(os.path.realpath(path))  # so that a link stays a link
    if path.exists() and not can_write_to(path):  # replacing it would get round that
        raise PermissionError(0, "it is read-only", str(path))
    partial = path.with_name(f".{path.name}.part")
    try:
        with open(partial, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()
