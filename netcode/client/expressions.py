"""The tracked faces of other players, smoothed between the datagrams that bring them."""

from collections.abc import Container
from typing import NamedTuple

from engine.face.cloning import Controls
from netcode.protocol import expressions
from netcode.protocol.poses import POSES_PER_S, unwrapped

_GLIDE_S = 1.2 / POSES_PER_S  # a little over the gap, so that a late datagram makes no halt
_STALE_S = 0.5


class _Glide(NamedTuple):
    start: Controls
    end: Controls
    stamp_ms: int
    heard_s: float

    def at(self, now_s: float) -> Controls:
        share = (now_s - self.heard_s) / _GLIDE_S
        return self.end if share >= 1.0 else self.start.towards(self.end, max(share, 0.0))


class Expressions:
    def __init__(self) -> None:
        self._glides: dict[int, _Glide] = {}

    def receive(self, records: bytes, slots: Container[int], at_s: float) -> None:
        for slot, stamp_ms, packed in expressions.unpack(records):
            if slot not in slots:
                continue
            controls, last = Controls.unpacked(packed), self._glides.get(slot)
            if last is None or at_s - last.heard_s > _STALE_S:
                self._glides[slot] = _Glide(controls, controls, stamp_ms, at_s)
            elif unwrapped(stamp_ms, last.stamp_ms) > last.stamp_ms:
                self._glides[slot] = _Glide(last.at(at_s), controls, stamp_ms, at_s)

    def at(self, now_s: float) -> dict[int, Controls]:
        """Return them by slot. A face that has stopped arriving is left out."""
        if not self._glides:
            return {}
        self._glides = {
            slot: one for slot, one in self._glides.items() if now_s - one.heard_s <= _STALE_S
        }
        return {slot: one.at(now_s) for slot, one in self._glides.items()}

    def forget(self, slot: int) -> None:
        self._glides.pop(slot, None)
