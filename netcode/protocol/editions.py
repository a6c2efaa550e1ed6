"""What the game's own connection says about packs: where to get them, and when they change."""

import hashlib
from collections.abc import Iterable
from typing import Annotated, Protocol

from msgspec import Meta

from netcode.protocol.values import Count, Key, Packs, Record

PortNumber = Annotated[int, Meta(ge=1, le=65535)]


class _Digested(Protocol):
    @property
    def digest(self) -> bytes: ...


def edition_of(packs: Iterable[_Digested]) -> bytes:
    """Return one digest for a world's packs, in their order."""
    return hashlib.sha256(b"".join(pack.digest for pack in packs)).digest()


class Ticket(Record, frozen=True):
    """A ticket admits one player to the pack server, for as long as their game connection lasts."""

    port: PortNumber  # TCP
    fingerprint: Key
    ticket: Key


class Revision(Record, frozen=True, tag=31):
    """The host has edited its packs."""

    packs: Packs
    probe: Key
    at_ms: Count | None = None  # when to show the new city; none while players are loading it


class Revised(Record, frozen=True, tag=19):
    """The player has the new city loaded."""

    edition: Key
