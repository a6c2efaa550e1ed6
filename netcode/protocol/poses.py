"""Poses: exact, quantised, and as the 13 bytes that the host passes on.

    body u16, stamp_ms u16, x u16, y u16, z u16, heading u8, pitch_deg i8, flags i8

Coordinates are the low 16 bits of world centimetres. So the same bytes serve every viewer, who gets
the rest from a point within 327 m: their own place, which heads the message.
The top four bits of the flags refine a vehicle's heading, whose steps would show at its ends.
"""

import struct
from collections.abc import Iterator
from typing import NamedTuple

from netcode.protocol.messages import PoseBatch
from netcode.protocol.values import Spot

POSES_PER_S = 20
_RECORD = struct.Struct("<5HBbb")
_FLYING, _JUMPING, _RIDING = 1, 2, 4
POSE_BYTES = _RECORD.size


class BodyId(NamedTuple):
    slot: int
    is_guide: bool = False  # the guide who is with that player


class Pose(NamedTuple):
    at_cm: complex  # east + i north
    height_m: float  # the height of the feet
    heading_deg: float = 0.0
    pitch_deg: float = 0.0
    is_flying: bool = False
    is_jumping: bool = False  # Falling counts too.
    is_riding: bool = False  # a driver's pose is the vehicle's, and its pitch is the slope

    @classmethod
    def of(cls, spot: Spot) -> "Pose":
        at_cm = complex(spot.x_cm, spot.y_cm)
        return cls(at_cm, spot.z_cm / 100, spot.heading * 360 / 256, spot.pitch_deg, spot.is_flying)

    def quantised(self) -> Spot:
        x_cm, y_cm, z_cm = map(round, (self.at_cm.real, self.at_cm.imag, self.height_m * 100))
        heading = round(self.heading_deg * 256 / 360) % 256
        return Spot(x_cm, y_cm, z_cm, heading, round(self.pitch_deg), self.is_flying)

    @property
    def fine_heading(self) -> int:
        """Return what `quantised` rounds off a vehicle's heading, in 16ths of a step."""
        steps = self.heading_deg * 256 / 360
        return min(round((steps - round(steps)) * 16), 7) if self.is_riding else 0

    def towards(self, other: "Pose", share: float) -> "Pose":
        at_cm, height_m, heading_deg, pitch_deg, is_flying, is_jumping, is_riding = self
        turn_deg = (other.heading_deg - heading_deg + 180.0) % 360.0 - 180.0
        return Pose(
            at_cm + (other.at_cm - at_cm) * share,
            height_m + (other.height_m - height_m) * share,
            (heading_deg + turn_deg * share) % 360.0,
            pitch_deg + (other.pitch_deg - pitch_deg) * share,
            is_flying,
            is_jumping,
            is_riding,
        )


def unwrapped(low_bits: int, near: int) -> int:
    """Return the number nearest to `near` that ends in these 16 bits."""
    return near + (low_bits - near + 0x8000) % 0x10000 - 0x8000


def pack(
    body: BodyId,
    stamp_ms: int,
    spot: Spot,
    *,
    is_jumping: bool = False,
    is_riding: bool = False,
    fine_heading: int = 0,
) -> bytes:
    place = spot.x_cm & 0xFFFF, spot.y_cm & 0xFFFF, spot.z_cm & 0xFFFF
    number = 2 * body.slot + body.is_guide
    flags = _FLYING * spot.is_flying + _JUMPING * is_jumping + _RIDING * is_riding
    flags += 16 * fine_heading
    return _RECORD.pack(number, stamp_ms, *place, spot.heading, spot.pitch_deg, flags)


def unpack(crowd: PoseBatch) -> Iterator[tuple[BodyId, int, Pose]]:
    whole = crowd.poses[: len(crowd.poses) // POSE_BYTES * POSE_BYTES]
    for number, stamp_ms, x, y, z, heading, pitch_deg, flags in _RECORD.iter_unpack(whole):
        at_cm = complex(unwrapped(x, crowd.x_cm), unwrapped(y, crowd.y_cm))
        how = bool(flags & _FLYING), bool(flags & _JUMPING), bool(flags & _RIDING)
        heading_deg = (heading + (flags >> 4) / 16) * 360 / 256 % 360
        pose = Pose(at_cm, unwrapped(z, crowd.z_cm) / 100, heading_deg, pitch_deg, *how)
        yield BodyId(number >> 1, bool(number & 1)), stamp_ms, pose
