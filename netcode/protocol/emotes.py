"""Emotes, and passing on the clips that they play. docs/protocol.md has the order of things."""

import hashlib
from typing import Annotated

from msgspec import Meta

from engine.core.performing import LARGEST_EMOTE_BYTES
from netcode.protocol.values import Count, Key, Name, Record, Slot

PART_BYTES = 3072
Offset = Annotated[int, Meta(ge=0, lt=LARGEST_EMOTE_BYTES)]


class ClipId(Record, frozen=True):
    digest: Key
    size: Annotated[int, Meta(ge=1, le=LARGEST_EMOTE_BYTES)]

    @classmethod
    def of(cls, data: bytes) -> "ClipId":
        return cls(hashlib.sha256(data).digest(), len(data))


Emote = Name | ClipId  # a gesture that every game has, or a clip of the player's


class Acting(Record, frozen=True):
    emote: Emote
    since_ms: Count  # on the world's clock


class PlayEmote(Record, frozen=True, tag=16):
    emote: Emote | None  # none, to stop


class WantClip(Record, frozen=True, tag=17):
    """A viewer sends this to the host, and the host to the player in `slot`."""

    slot: Slot
    clip: ClipId
    offset: Offset


class ClipPart(Record, frozen=True, tag=18):
    """This answers `WantClip`. The host ignores what a player says their own slot is."""

    slot: Slot
    clip: ClipId
    offset: Offset
    data: Annotated[bytes, Meta(min_length=1, max_length=PART_BYTES)]
