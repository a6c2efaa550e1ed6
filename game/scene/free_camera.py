"""A camera that is flown apart from the player, on a tether and never through a wall."""

import math
from collections.abc import Callable

from engine.core.plane import clamp
from engine.core.space import Vec
from engine.core.trig import direction
from engine.navigation.geometry import ahead_of
from engine.sim.picking import Hit
from engine.sim.position import Position
from engine.sim.room_rays import way_between

REACH_M = 30.0  # from the player's eyes
LEAST_ZOOM, MOST_ZOOM = 0.8, 6.0
_FROM_WALLS_M = 0.35  # more than the near plane reaches
_LOST_M = 5.0  # beyond its reach: the player has been taken where it cannot follow
_STEEPEST_PITCH_DEG = 89.0

Pick = Callable[[Position, Vec, float], Hit | None]


class FreeCamera:
    def __init__(
        self,
        eye: Position,
        heading_deg: float,
        pitch_deg: float,
        pick: Pick,
        is_indoors: Callable[[Position], bool],
    ) -> None:
        self.eye, self.heading_deg, self.pitch_deg, self.zoom = eye, heading_deg, pitch_deg, 1.0
        self._pick, self._is_indoors = pick, is_indoors

    def turn(self, degrees: complex) -> None:
        """It turns less when zoomed in, so that the picture moves as fast as ever."""
        degrees /= self.zoom
        self.heading_deg = (self.heading_deg + degrees.real) % 360.0
        self.pitch_deg = clamp(
            self.pitch_deg - degrees.imag, -_STEEPEST_PITCH_DEG, _STEEPEST_PITCH_DEG
        )

    def zoom_by(self, factor: float) -> None:
        self.zoom = clamp(self.zoom * factor, LEAST_ZOOM, MOST_ZOOM)

    def fly(self, forward_m: float, right_m: float, up_m: float, tether: Position) -> None:
        """Move as far as walls allow, and stay within reach of `tether`."""
        if way_between(tether, self.eye)[1] > REACH_M + _LOST_M:
            self.eye = tether
        tilt = direction(self.pitch_deg)
        flat = ahead_of(self.heading_deg) * complex(forward_m * tilt.real, -right_m)
        goal = self.eye.moved(flat, forward_m * tilt.imag + up_m)
        if (distance_m := way_between(tether, goal)[1]) > REACH_M:
            goal = tether.towards(goal, REACH_M / distance_m)
        flat = goal.metres_from(self.eye.cell) - self.eye.offset
        rise_m = goal.height_m - self.eye.height_m
        # One axis at a time, so that it slides along a wall.
        start, (way, wanted_m) = self.eye, way_between(self.eye, goal)
        self._slide(1, 0.0, flat.real)
        self._slide(1j, 0.0, flat.imag)
        self._slide(0, 1.0, rise_m)
        if way_between(start, self.eye)[1] < wanted_m / 2:  # as between two door posts
            self._slide(complex(way[0], way[1]), way[2], wanted_m / 2)

    def _slide(self, flat: complex, up: float, by_m: float) -> None:
        if abs(by_m) < 1e-4:
            return
        sign, free_m = math.copysign(1.0, by_m), abs(by_m)
        way = sign * flat.real, sign * flat.imag, sign * up
        if hit := self._pick(self.eye, way, free_m + _FROM_WALLS_M):
            free_m = clamp(hit.distance_m - _FROM_WALLS_M, 0.0, free_m)
        eye = self.eye.moved(flat * sign * free_m, up * sign * free_m)
        # From the street even an open door is solid, so a camera that left could not come back.
        if self._is_indoors(eye) or not self._is_indoors(self.eye):
            self.eye = eye
