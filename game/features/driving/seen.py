"""A vehicle as it is in this frame, whoever moves it."""

import math
from typing import Any, NamedTuple

from engine.navigation.geometry import ahead_of, heading_of
from engine.sim.boxes import Box
from engine.sim.position import Position
from engine.traffic.design import Traffic, VehicleKind
from netcode.protocol.poses import Pose

_NARROW_M = 1.0
_SLOWEST_ENGINE_M_S = 7.0  # what goes slower in traffic is pedalled or pulled


class Seen(NamedTuple):
    kind: int
    looks: float
    box: Box
    slope: float = 0.0
    gone_m: float = 0.0
    bend: float = 0.0
    is_braking: bool = False
    is_parked: bool = False

    @property
    def heading_deg(self) -> float:
        return heading_of(self.box.ahead)

    @property
    def pose(self) -> Pose:
        at, pitch_deg = self.box.position, math.degrees(math.atan(self.slope))
        return Pose(at.world_cm, at.height_m, self.heading_deg, pitch_deg, is_riding=True)


def box_of(kind: VehicleKind, at: Position, ahead: complex, velocity: complex = 0j) -> Box:
    return Box(at, ahead, kind.length_m, kind.width_m, kind.height_m, velocity)


def seen_at(traffic: Traffic, kind: int, looks: int, pose: Pose) -> Seen:
    at = Position.at(pose.at_cm, pose.height_m)
    box = box_of(traffic.vehicles[kind], at, ahead_of(pose.heading_deg))
    return Seen(kind, (looks + 0.5) / 256, box, slope_of(pose), is_parked=not pose.is_riding)


def seen_in_traffic(traffic: Traffic, origin: complex, row: Any) -> Seen:
    """`row` is a `Mover`, in metres from `origin`."""
    kind, ahead = int(row["kind"]), complex(row["ahead"])
    at = Position.at(origin, float(row["height_m"])).moved(complex(row["at"]))
    box = box_of(traffic.vehicles[kind], at, ahead, ahead * float(row["speed_m_s"]))
    return Seen(kind, float(row["looks"]), box, float(row["slope"]))


def slope_of(pose: Pose) -> float:
    return math.tan(math.radians(min(max(pose.pitch_deg, -45.0), 45.0)))


def is_ridden(kind: VehicleKind) -> bool:
    """Say whether its driver sits astride it."""
    return kind.width_m < _NARROW_M


def has_engine(kind: VehicleKind) -> bool:
    return kind.top_m_s >= _SLOWEST_ENGINE_M_S
