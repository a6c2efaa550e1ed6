"""Chunks on the disk, from when they arrive until their pack is whole, so a download can resume."""

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path

from netcode.protocol.sharing import Chunk
from netcode.swarm.cutting import ChunkData, is_true

_KEPT_BYTES = 256 << 20  # the limit for downloads that were never finished


class Spool:
    """The spool only saves time, so a disk that fails is no error."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def find(self, chunks: Iterable[Chunk]) -> ChunkData:
        """Each chunk is checked again, so one that was half written does no harm."""
        chunk_data: ChunkData = {}
        for chunk in chunks:
            with contextlib.suppress(OSError), self._path(chunk).open("rb") as file:
                if is_true(chunk, data := file.read(chunk.size + 1)):
                    chunk_data[chunk.digest] = data
        return chunk_data

    def keep(self, chunk: Chunk, data: bytes) -> None:
        with contextlib.suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            self._path(chunk).write_bytes(data)

    def forget(self, chunks: Iterable[Chunk]) -> None:
        for chunk in chunks:
            with contextlib.suppress(OSError):
                self._path(chunk).unlink()

    def trim(self) -> None:
        """Delete the oldest chunks that are past the limit."""
        room = _KEPT_BYTES
        with contextlib.suppress(OSError):
            for path in sorted(self._folder.iterdir(), key=os.path.getmtime, reverse=True):
                if (room := room - path.stat().st_size) < 0:
                    path.unlink()

    def _path(self, chunk: Chunk) -> Path:
        return self._folder / chunk.digest.hex()
