"""The clips that a player sends and is sent."""

from collections.abc import Iterator
from typing import NamedTuple

from netcode.protocol import limits
from netcode.protocol.emotes import PART_BYTES, Acting, ClipId, ClipPart, WantClip
from netcode.protocol.token_bucket import TokenBucket

_CACHE_BYTES, _CACHED_CLIPS = 8 << 20, 1024


class Arrived(NamedTuple):
    data: bytes
    is_whole: bool
    is_false: bool = False  # it is not what its digest says


class Clips:
    """A clip is cached only once it matches its digest. Until then it is one player's alone."""

    def __init__(self, now_s: float) -> None:
        self._cache: dict[ClipId, bytes] = {}  # the latest is last
        self._coming: dict[int, tuple[ClipId, bytes]] = {}  # by slot
        self._asked: dict[int, Acting] = {}
        self._own: dict[ClipId, bytes] = {}
        self._sending: WantClip | None = None
        self._pace = TokenBucket(limits.CLIP_REQUESTS_PER_S, limits.CLIP_REQUEST_BURST, now_s)

    def offer(self, data: bytes) -> ClipId:
        self._own[clip := ClipId.of(data)] = data
        return clip

    def of(self, slot: int, clip: ClipId) -> Arrived:
        if data := self._own.get(clip) or self._cache.get(clip):
            return Arrived(data, is_whole=True)
        coming, data = self._coming.get(slot, (clip, b""))
        is_whole = coming == clip and len(data) >= clip.size
        return Arrived(data if coming == clip else b"", is_whole, is_false=is_whole)

    def want(self, slot: int, acting: Acting, now_s: float) -> WantClip | None:
        """Ask for a missing clip once for each time that it is played."""
        clip = acting.emote
        if not isinstance(clip, ClipId) or self._asked.get(slot) == acting:
            return None
        if (arrived := self.of(slot, clip)).is_whole or not self._pace.spend(now_s):
            return None
        self._asked[slot], self._coming[slot] = acting, (clip, arrived.data)
        return WantClip(slot, clip, len(arrived.data))

    def forget(self, slot: int | None = None) -> None:
        """Forget a player who has left, or everyone if no slot is given."""
        for one in list(self._asked) if slot is None else [slot]:
            self._coming.pop(one, None)
            self._asked.pop(one, None)

    def receive(self, message: WantClip | ClipPart) -> None:
        if isinstance(message, WantClip):
            self._sending = message
            return
        clip, data = self._coming.get(message.slot, (None, b""))
        if clip != message.clip or message.offset != len(data) or len(data) >= message.clip.size:
            return
        data += message.data
        self._coming[message.slot] = message.clip, data
        if len(data) == message.clip.size and ClipId.of(data) == message.clip:
            del self._coming[message.slot]
            cache = self._cache
            cache[message.clip] = data
            while len(cache) > _CACHED_CLIPS or sum(one.size for one in cache) > _CACHE_BYTES:
                del cache[next(iter(cache))]

    def due(self, now_s: float) -> Iterator[ClipPart]:
        while (want := self._sending) and want.offset < len(data := self._own.get(want.clip, b"")):
            if not self._pace.spend(now_s):
                return
            part = data[want.offset : want.offset + PART_BYTES]
            self._sending = WantClip(want.slot, want.clip, want.offset + len(part))
            yield ClipPart(want.slot, want.clip, want.offset, part)
