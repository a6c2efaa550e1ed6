"""The chunks of a world's packs, numbered, so that a set of them is the bits of an integer."""

import random
from collections.abc import Container, Iterable, Iterator, Sequence

from netcode.protocol import limits
from netcode.protocol.editions import edition_of
from netcode.protocol.sharing import Chunk, Manifest
from netcode.protocol.wire import ProtocolError


def numbers_in(chunks: int) -> Iterator[int]:
    while chunks:
        lowest = chunks & -chunks
        yield lowest.bit_length() - 1
        chunks ^= lowest


def set_of(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in numbers)


class Catalogue:
    """Chunks are numbered in order of first use. One that several files have counts once."""

    def __init__(self, manifests: Sequence[Manifest]) -> None:
        """Raise `ProtocolError` for too many chunks, or for two sizes of one."""
        self.manifests = tuple(manifests)
        self.edition = edition_of(manifests)
        uses = (chunk for one in manifests for entry in one.files for chunk in entry.chunks)
        self.chunks: list[Chunk] = list(dict.fromkeys(uses))
        if len(self.chunks) > limits.MOST_CHUNKS:
            raise ProtocolError(f"{len(self.chunks)} chunks; the limit is {limits.MOST_CHUNKS}")
        if len({chunk.digest for chunk in self.chunks}) < len(self.chunks):
            raise ProtocolError("two sizes for one chunk")
        self.everything = (1 << len(self.chunks)) - 1

    def among(self, digests: Container[bytes]) -> int:
        return set_of(number for number, one in enumerate(self.chunks) if one.digest in digests)

    def size_of(self, chunks: int) -> int:
        return sum(self.chunks[number].size for number in numbers_in(chunks))

    def batch(self, chunks: int, rng: random.Random) -> list[int]:
        """Pick the chunks that fit in one answer, from a random one on, so that players differ."""
        start = rng.randrange(len(self.chunks))
        later = chunks >> start << start
        numbers: list[int] = []
        size = 0
        for number in numbers_in(later or chunks):
            size += self.chunks[number].size
            if size > limits.LARGEST_CHUNK_BYTES or len(numbers) == limits.MOST_CHUNKS_AT_ONCE:
                break
            numbers.append(number)
        return numbers
