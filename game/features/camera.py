"""Where the picture is taken from: the player's eyes, or behind them or their vehicle."""

import math

from engine.core.plane import clamp
from engine.core.trig import direction
from engine.interiors import polygons
from engine.interiors.rooms import Role
from engine.navigation.geometry import ahead_of, heading_of, turn_between
from engine.sim.indoors import Whereabouts, in_frame
from engine.sim.position import Position
from game.features.base import Context, Feature, Frame
from game.features.driving.feature import Driving
from game.features.driving.seen import Seen
from game.features.indoors.feature import Indoors
from game.features.multiplayer.feature import Players
from netcode.protocol.poses import BodyId

_WALKING_BACK_M, _SHOULDER_M = 3.2, 0.45
_SEATED_EYES_M = 0.68  # above the hips
_CHASE_PITCH_DEG, _SEAT_PITCH_DEG = -11.0, -3.0
_LOOKING_S, _SWINGING_S = 1.2, 0.28  # the mouse's turn lasts, and then the camera swings back
_MOVING_M_S, _REVERSING_M_S = 0.5, 4.0
_BACK_PER_M_S = 0.045  # it drops back with speed, which is what makes speed felt
_FROM_WALLS_M, _OVER_GROUND_M, _POLE_M = 0.35, 0.4, 0.6
_IN_A_ROOM_M = 0.3  # from its surfaces: more than the near plane reaches, and less than a body
_BACKING_OFF_S = 0.4
_INSIDE_THE_HEAD_M = 0.7


def _share_in_room(here: Whereabouts, pivot: Position, flat: complex, up_m: float) -> float:
    """Return how much of a line keeps clear of a room's walls, floor and ceiling."""
    shell, room = here.floor.shell, here.room
    at, height_m = in_frame(shell, pivot)
    inner = polygons.inset(room.polygon, _IN_A_ROOM_M)
    if not (inner and polygons.contains(inner, at)):
        return 0.0
    way = flat * shell.axis.conjugate()
    share = polygons.crossing(inner, at, way / abs(way))[1] / abs(way)
    if up_m and room.role != Role.STAIRS:  # which go on through both
        low_m, high_m = here.floor.plan.storey.floor_m + _IN_A_ROOM_M, room.ceiling_m - _IN_A_ROOM_M
        share = min(share, ((high_m if up_m > 0 else low_m) - height_m) / up_m)
    return clamp(share, 0.0, 1.0)


class Camera(Feature):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.actions = {"camera": self._toggle}
        self._driving, self._players = context.get(Driving), context.get(Players)
        self._indoors = context.get(Indoors)
        self._is_behind = {False: False, True: True}  # by whether the player is in a vehicle
        self._back_m = self._looking_s = 0.0
        self._look: tuple[float, float] | None = None  # as it was left, in a vehicle
        self._vehicle_deg = 0.0

    def advance(self, frame: Frame) -> None:
        player, inside = self.context.player, self._driving.inside
        seat = self._driving.seats.get(BodyId(self.context.client.slot))
        is_behind = self._is_behind[bool(inside)] and self.context.client.games.may("look")
        if inside:
            self._swing(inside, frame.elapsed_s, is_behind=is_behind)
        else:
            self._look = None
        if not is_behind:
            self._back_m = 0.0
            player.camera = seat.hips.moved(0j, _SEATED_EYES_M) if inside and seat else None
        elif inside:
            box = inside.box
            back_m = 1.9 + 1.1 * box.length_m + _BACK_PER_M_S * abs(box.velocity)
            pivot = box.position.moved(0j, max(box.height_m + 0.55, 1.7))
            player.camera = self._behind(pivot, 0.0, back_m, frame.elapsed_s)
        else:
            player.camera = self._behind(player.eye, _SHOULDER_M, _WALKING_BACK_M, frame.elapsed_s)
        self._players.shows_own_body = self._back_m > _INSIDE_THE_HEAD_M

    def _toggle(self) -> None:
        if not self.context.refuses("look"):
            self._is_behind[bool(self._driving.inside)] ^= True

    def _swing(self, vehicle: Seen, elapsed_s: float, *, is_behind: bool) -> None:
        """Turn the player's look with the vehicle, unless they are looking round."""
        player, box = self.context.player, vehicle.box
        if self._look is None:
            self._looking_s, self._vehicle_deg = 0.0, vehicle.heading_deg
        elif self._look != (player.heading_deg, player.pitch_deg):
            self._looking_s = _LOOKING_S
        elif self._driving.driven and abs(box.velocity) > _MOVING_M_S:  # a passenger's look stays
            self._looking_s -= elapsed_s
        if not is_behind or self._looking_s > 0.0:
            player.turn(complex(turn_between(self._vehicle_deg, vehicle.heading_deg)))
        self._vehicle_deg = vehicle.heading_deg
        if self._looking_s <= 0.0:
            # In a slide it looks partly where the vehicle goes, and not only where it points.
            is_forwards = (box.velocity * box.ahead.conjugate()).real > _REVERSING_M_S
            drift = box.velocity / abs(box.velocity) if is_behind and is_forwards else 0j
            pitch_deg = vehicle.pose.pitch_deg * 0.7
            pitch_deg += _CHASE_PITCH_DEG if is_behind else _SEAT_PITCH_DEG
            right_deg = turn_between(player.heading_deg, heading_of(box.ahead + 0.6 * drift))
            share = -math.expm1(-elapsed_s / _SWINGING_S)
            player.turn(complex(right_deg, 0.6 * (player.pitch_deg - pitch_deg)) * share)
        self._look = player.heading_deg, player.pitch_deg

    def _behind(self, pivot: Position, right_m: float, back_m: float, elapsed_s: float) -> Position:
        """It comes in at once for a wall, and backs off again slowly."""
        player, pick = self.context.player, self.context.viewer.pick
        ahead, tilt = ahead_of(player.heading_deg), direction(player.pitch_deg)
        flat, up = ahead * complex(-tilt.real * back_m, -right_m), -tilt.imag * back_m
        size_m = math.hypot(abs(flat), up)
        way, reach_m = (flat.real / size_m, flat.imag / size_m, up / size_m), size_m + _FROM_WALLS_M
        free_m = size_m
        if here := self._indoors.whereabouts:
            hit = pick(pivot, way, reach_m)
            free_m = size_m * _share_in_room(here, pivot, flat, up)
            free_m = min(free_m, max(hit.distance_m - _FROM_WALLS_M, 0.0)) if hit else free_m
        elif hit := pick(pivot, way, reach_m):
            # A lamp post that passes between does not count, or the picture would jump at each.
            beside = (pivot.moved(ahead * side * _POLE_M) for side in (1j, -1j))
            is_wide = any(pick(one, way, reach_m) for one in beside)
            free_m = max(hit.distance_m - _FROM_WALLS_M, 0.0) if is_wide else size_m
        eased_m = self._back_m + (free_m - self._back_m) * clamp(
            elapsed_s / _BACKING_OFF_S, 0.0, 1.0
        )
        self._back_m = min(free_m, eased_m)
        eye = pivot.moved(flat * (self._back_m / size_m), up * self._back_m / size_m)
        lowest_m = min(player.surroundings.ground_m(eye) + _OVER_GROUND_M, pivot.height_m)
        return eye.moved(0j, max(lowest_m - eye.height_m, 0.0))
