"""Chunks on the disk, from when they arrive until their pack is whole, so a download can resume."""

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path

from netcode.protocol.sharing import Chunk
from netcode.swarm.cutting import Shelf, is_true

_KEPT_BYTES = 256 << 20  # of downloads that were never finished


class Spool:
    """It is only a saving, so a disk that fails is no error."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def find(self, chunks: Iterable[Chunk]) -> Shelf:
        """Each is checked again, so one that was half written does no harm."""
        shelf: Shelf = {}
        for chunk in chunks:
            with contextlib.suppress(OSError), self._path(chunk).open("rb") as file:
                if is_true(chunk, data := file.read(chunk.size + 1)):
                    shelf[chunk.digest] = data
        return shelf

    def keep(self, chunk: Chunk, data: bytes) -> None:
        with contextlib.suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            self._path(chunk).write_bytes(data)

    def forget(self, chunks: Iterable[Chunk]) -> None:
        for chunk in chunks:
            with contextlib.suppress(OSError):
                self._path(chunk).unlink()

    def trim(self) -> None:
        """The oldest go first."""
        room = _KEPT_BYTES
        with contextlib.suppress(OSError):
            for path in sorted(self._folder.iterdir(), key=os.path.getmtime, reverse=True):
                if (room := room - path.stat().st_size) < 0:
                    path.unlink()

    def _path(self, chunk: Chunk) -> Path:
        return self._folder / chunk.digest.hex()
