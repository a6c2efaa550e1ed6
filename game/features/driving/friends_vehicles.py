"""The other players' vehicles, driven or left."""

import math
from collections.abc import Mapping

from engine.core.plane import CM_PER_M, dot
from engine.navigation.geometry import turn_between
from engine.sim.drivable import kind_named
from engine.sim.handling import FASTEST_TOP_M_S
from engine.sim.position import Position
from engine.traffic.design import Traffic
from game.features.driving.seen import Seen, seen_at
from netcode.protocol.limits import SIGHT_M
from netcode.protocol.messages import Presence
from netcode.protocol.poses import BodyId, Pose

_EASING_S = 0.12
_BRAKING_M_S2 = 3.0


class FriendsVehicles:
    def __init__(self) -> None:
        self.by_slot: dict[int, Seen] = {}

    def follow(
        self,
        traffic: Traffic,
        others: Mapping[int, Presence],
        poses: Mapping[BodyId, Pose],
        eye: Position,
        elapsed_s: float,
    ) -> None:
        """Poses are drawn in the past, so they, and not the `Presence`, say who is still inside."""
        before, self.by_slot = self.by_slot, {}
        for slot, player in others.items():
            if not (player.ride and (vehicle := player.ride.vehicle)):
                continue
            if (kind := kind_named(traffic, vehicle.kind)) is None:
                continue
            pose, last = poses.get(BodyId(slot)), before.get(slot)
            is_inside = not vehicle.left_at or (last and not last.is_parked)
            if pose and pose.is_riding and is_inside:
                seen = seen_at(traffic, kind, vehicle.looks, pose)
                self.by_slot[slot] = _moving(last, seen, elapsed_s) if last else seen
            elif vehicle.left_at:
                if abs(eye.metres_from((left := Pose.of(vehicle.left_at)).at_cm)) < SIGHT_M:
                    self.by_slot[slot] = seen_at(traffic, kind, vehicle.looks, left)
            elif pose and last:
                self.by_slot[slot] = last


def _moving(last: Seen, now: Seen, elapsed_s: float) -> Seen:
    """Work out from two frames what is not sent: the speed, the wheels and the brake lights."""
    start, box = last.box.position, now.box
    travel = (box.position.cell - start.cell) / CM_PER_M + box.position.offset - start.offset
    if elapsed_s <= 0.0 or abs(travel) > 3 * FASTEST_TOP_M_S * elapsed_s:
        return now
    share, gone_m = min(elapsed_s / _EASING_S, 1.0), dot(travel, box.ahead)
    velocity = last.box.velocity + (travel / elapsed_s - last.box.velocity) * share
    turn = -math.radians(turn_between(last.heading_deg, now.heading_deg))
    bend = min(max(turn / gone_m, -0.2), 0.2) if abs(gone_m) > 0.005 else last.bend
    return now._replace(
        box=box._replace(velocity=velocity),
        slope=last.slope + (now.slope - last.slope) * share,
        gone_m=last.gone_m + gone_m,
        bend=last.bend + (bend - last.bend) * share,
        is_braking=abs(last.box.velocity) - abs(velocity) > _BRAKING_M_S2 * elapsed_s,
    )
