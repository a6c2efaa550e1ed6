"""Cutting files into chunks.

A cut depends only on the bytes just before it. So an edit changes the chunks that it touches,
and not all those after it, as it would with cuts at fixed distances.
"""

import bisect
import hashlib
from collections.abc import Iterator, Mapping

import numpy as np

from netcode.protocol.limits import LARGEST_CHUNK_BYTES
from netcode.protocol.sharing import Chunk, FileEntry, Manifest

ChunkData = dict[bytes, bytes | memoryview]  # chunks, by digest

_SMALLEST_BYTES = 32 << 10  # but for the last of a file
_WINDOW_BYTES = 64
_CUT_MASK = 0xFFFF  # a cut is possible once in 64 KiB
_BLOCK_BYTES = 1 << 18  # whose sums stay in the processor's cache
_WEIGHTS = np.frombuffer(hashlib.shake_128(b"everstreet chunks").digest(512), "<u2")


def _possible_cuts(data: bytes) -> list[int]:
    cuts: list[int] = []
    for start in range(0, len(data), _BLOCK_BYTES):
        block = np.frombuffer(data, np.uint8)[start : start + _BLOCK_BYTES + _WINDOW_BYTES]
        sums = np.cumsum(_WEIGHTS.take(block), dtype=np.uint16)
        windows = sums[_WINDOW_BYTES:] - sums[:-_WINDOW_BYTES]
        cuts += (np.flatnonzero(windows == _CUT_MASK) + start + _WINDOW_BYTES + 1).tolist()
    return cuts


def _pieces(data: bytes) -> Iterator[memoryview]:
    cuts = [*(_possible_cuts(data) if len(data) > _SMALLEST_BYTES else ()), len(data)]
    start = 0
    while start < len(data):
        first = bisect.bisect_left(cuts, min(start + _SMALLEST_BYTES, len(data)))
        end = min(cuts[first], start + LARGEST_CHUNK_BYTES)
        yield memoryview(data)[start:end]
        start = end


def cut(digest: bytes, files: Mapping[str, bytes]) -> tuple[Manifest, ChunkData]:
    """Cut one pack. The chunks are views of its files, and take no memory of their own."""
    chunk_data: ChunkData = {}
    entries = []
    for path in sorted(files):
        pieces = [(hashlib.sha256(piece).digest(), piece) for piece in _pieces(files[path])]
        chunk_data.update(pieces)
        entries.append(FileEntry(path, tuple(Chunk(name, len(piece)) for name, piece in pieces)))
    return Manifest(digest, tuple(entries)), chunk_data


def joined(manifest: Manifest, chunk_data: ChunkData) -> dict[str, bytes]:
    return {
        entry.path: b"".join(chunk_data[chunk.digest] for chunk in entry.chunks)
        for entry in manifest.files
    }


def is_true(chunk: Chunk, data: bytes) -> bool:
    return len(data) == chunk.size and hashlib.sha256(data).digest() == chunk.digest
