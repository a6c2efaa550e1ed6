"""The messages of pack sharing, on TLS connections of their own, and framed as in wire.py.

    player                     host's pack server
    Enrol     ------------->                  once
              <-------------   Manifests      the manifests, and again after each edit
    Report    ------------->                  what the player holds, and whom they cannot reach
              <-------------   Neighbours, Holdings, Orders

    player                     the pack server, or another player
    ShowTicket ------------>                  once
    Compare   ------------->
              <-------------   Held
    Ask       ------------->
              <-------------   Parts

A set of chunks travels as bits, the lowest first, in the order of `swarm.catalogue.Catalogue`.
"""

from typing import Annotated

from msgspec import Meta

from netcode.protocol import limits
from netcode.protocol.editions import PortNumber
from netcode.protocol.values import Count, Key, Line, Record
from netcode.protocol.wire import Decoder

Bits = Annotated[bytes, Meta(max_length=limits.MOST_CHUNKS // 8)]
Numbers = Annotated[frozenset[Count], Meta(max_length=limits.MOST_NEIGHBOURS)]
_AT_ONCE = Meta(max_length=limits.MOST_CHUNKS_AT_ONCE)


def to_bits(chunks: int) -> bytes:
    return chunks.to_bytes((chunks.bit_length() + 7) // 8, "little")


def from_bits(bits: bytes) -> int:
    return int.from_bytes(bits, "little")


class Chunk(Record, frozen=True):
    digest: Key  # SHA-256
    size: Annotated[int, Meta(ge=1, le=limits.LARGEST_CHUNK_BYTES)]


class FileEntry(Record, frozen=True):
    path: Line
    chunks: tuple[Chunk, ...]

    @property
    def size(self) -> int:
        return sum(chunk.size for chunk in self.chunks)


class Manifest(Record, frozen=True):
    digest: Key  # the pack's digest
    files: tuple[FileEntry, ...]


class Enrol(Record, frozen=True, tag=0):
    """An enrolment names no address, since the pack server trusts only that of the connection."""

    ticket: Key
    port: Annotated[int, Meta(ge=1024, le=65535)] | None  # none if the player cannot listen
    fingerprint: Key


class Report(Record, frozen=True, tag=1):
    """Only a player who holds everything, or has agreed to fetch it, sends a report."""

    edition: Key
    held: Bits
    out_of_reach: Numbers


class ShowTicket(Record, frozen=True, tag=2):
    ticket: Key


class Compare(Record, frozen=True, tag=3):
    edition: Key


class Ask(Record, frozen=True, tag=4):
    digests: Annotated[tuple[Key, ...], _AT_ONCE]


class Manifests(Record, frozen=True, tag=10):
    manifests: Annotated[tuple[Manifest, ...], Meta(max_length=limits.MOST_PACKS)]


class Neighbour(Record, frozen=True):
    number: Count
    machine: Line
    port: PortNumber | None
    fingerprint: Key
    ticket: Key  # shared by this pair of players: each shows it to the other


class Neighbours(Record, frozen=True, tag=11):
    players: Annotated[tuple[Neighbour, ...], Meta(max_length=limits.MOST_NEIGHBOURS)]


class Holdings(Record, frozen=True, tag=12):
    """This lists only those neighbours whose chunks have changed."""

    held: Annotated[dict[Count, Bits], Meta(max_length=limits.MOST_NEIGHBOURS)]


class Orders(Record, frozen=True, tag=13):
    """Orders say what the player is to fetch from the host."""

    seeded: Bits
    due: Bits


class Held(Record, frozen=True, tag=14):
    chunks: Bits


class Parts(Record, frozen=True, tag=15):
    """These are the first few of the chunks asked for. None at all means "not now"."""

    chunks: Annotated[tuple[bytes, ...], _AT_ONCE]


Call = Enrol | Report | ShowTicket | Compare | Ask
Direction = Manifests | Neighbours | Holdings | Orders
Answer = Held | Parts

CALLS: Decoder[Call] = Decoder(Call, 16 << 10)
DIRECTIONS: Decoder[Direction] = Decoder(Direction, 8 << 20)
ANSWERS: Decoder[Answer] = Decoder(Answer, 2 * limits.LARGEST_CHUNK_BYTES)
