"""A player's emote at the host, and the clips that it has played.

Clips are kept by player, so nobody can spoil or push out another's. The host never decodes one.
"""

from collections.abc import Callable, Iterator

from engine.core.performing import LARGEST_EMOTE_BYTES
from netcode.protocol.emotes import PART_BYTES, Acting, ClipId, ClipPart, WantClip

_KEPT_BYTES, _KEPT_CLIPS = 2 * LARGEST_EMOTE_BYTES, 32  # limits for each player


class EmoteState:
    def __init__(self) -> None:
        self.acting: Acting | None = None
        self.clips: dict[ClipId, bytearray] = {}  # as far as each has come; the latest is last
        self.wanted: dict[int, WantClip] = {}  # what this player wants of each other one
        self._coming: ClipId | None = None
        self._must_ask = False

    def act(self, acting: Acting | None) -> None:
        self.acting = acting
        if acting and isinstance(clip := acting.emote, ClipId):
            self.clips[clip] = self.clips.pop(clip, bytearray())
            while (
                len(self.clips) > _KEPT_CLIPS or sum(one.size for one in self.clips) > _KEPT_BYTES
            ):
                del self.clips[next(iter(self.clips))]
            if self._coming not in self.clips:
                self._coming = None

    def call_for(self, clip: ClipId) -> None:
        """Fetch a clip that somebody wants, if it is the one that is playing."""
        is_playing = self.acting and self.acting.emote == clip
        if is_playing and clip != self._coming and len(self.clips[clip]) < clip.size:
            self._coming, self._must_ask = clip, True

    def take(self, part: ClipPart) -> bool:
        """Return False if a part has spoilt its clip. A part that is out of date is ignored."""
        data = self.clips.get(part.clip)
        if data is None or part.offset != len(data) or len(data) == part.clip.size:
            return True
        data += part.data
        if len(data) < part.clip.size:
            return True
        self._coming = None if self._coming == part.clip else self._coming
        if ClipId.of(bytes(data)) == part.clip:
            return True
        del self.clips[part.clip]
        if self.acting and self.acting.emote == part.clip:
            self.acting = None
        return False

    def untold(
        self, slot: int, of_slot: Callable[[int], "EmoteState | None"]
    ) -> Iterator[WantClip | ClipPart]:
        """Yield messages for the player in `slot`. Each counts as told once it is made."""
        if self._must_ask and self._coming and self._coming in self.clips:
            self._must_ask = False
            yield WantClip(slot, self._coming, len(self.clips[self._coming]))
        for owner, want in list(self.wanted.items()):
            data = other.clips.get(want.clip) if (other := of_slot(owner)) else None
            for offset in range(want.offset, len(data or b""), PART_BYTES):
                part = bytes((data or b"")[offset : offset + PART_BYTES])
                self.wanted[owner] = WantClip(owner, want.clip, offset + len(part))
                yield ClipPart(owner, want.clip, offset, part)
            if data is None or len(data) == want.clip.size:
                del self.wanted[owner]
