"""Finding room on the nearest street, for a vehicle that is called or has left the road."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from engine.city import City
from engine.core.plane import CM_PER_M, cross, dot, snap
from engine.navigation.geometry import ahead_of, heading_of
from engine.navigation.roads import Roads
from engine.sim.boxes import Box, push_on_box
from engine.sim.position import Position
from engine.traffic.design import VehicleKind
from engine.world.terrain import ground_height_m
from game.features.driving.seen import box_of
from netcode.protocol.poses import Pose

_STEP_CM, _PLACES = 250.0, 16
_FROM_THE_KERB_CM, _LANE_CM = 25.0, 165.0
_ROOM_AHEAD_M = 3.0  # to pull out in


class Roadside(NamedTuple):
    poses: list[Pose]  # the best first
    street: str


def roadside(city: City, kind: VehicleKind, near: Pose, *, at_kerb: bool) -> Roadside | None:
    """Offer places by the kerb on a walker's side, or else in the lane that goes a driver's way."""
    roads, side = Roads(city), 1j if city.design.traffic.keeps_left else -1j
    looking = ahead_of(near.heading_deg)
    if (found := roads.nearest(near.at_cm)) is None:
        return None
    stretch, at = found
    if dot(stretch.ahead, looking) < 0.0 and not stretch.is_one_way:
        stretch = stretch.reversed()
    is_facing = at_kerb and cross(stretch.ahead, near.at_cm - at) * side.imag < 0.0
    ranked = []
    for number, one in enumerate(islice(roads.onwards(stretch, at, _STEP_CM), _PLACES)):
        kerb_way = -one.ahead if is_facing else one.ahead
        ahead = one.ahead if one.is_one_way else kerb_way
        kerb_cm = max(one.width_cm / 2 - kind.width_m * CM_PER_M / 2 - _FROM_THE_KERB_CM, 0.0)
        for rank, out_cm in enumerate((kerb_cm, min(_LANE_CM, kerb_cm))[not at_kerb :]):
            point = snap(one.start + kerb_way * side * out_cm)
            height_m = float(ground_height_m(city.layout.rules, point)) + one.lifts_m[0]
            pose = Pose(point, height_m, heading_of(ahead))
            ranked.append((abs(number - 2 * at_kerb) + 5 * rank, pose))  # a walker sees it ahead
    ranked.sort(key=lambda one: one[0])
    return Roadside([pose for _, pose in ranked], city.names.of_street(stretch.street))


def first_free(poses: Sequence[Pose], kind: VehicleKind, others: Sequence[Box]) -> Pose:
    for pose in poses:
        box = box_of(kind, Position.at(pose.at_cm, pose.height_m), ahead_of(pose.heading_deg))
        roomy = box._replace(length_m=box.length_m + _ROOM_AHEAD_M)
        if not any(push_on_box(other, roomy) for other in others):
            return pose
    return poses[0]
