"""A camera, as far as choosing tiles goes."""

from dataclasses import dataclass
from functools import cached_property

from engine.core.plane import CM_PER_M
from engine.core.space import Vec, cross3, moved, scaled, unit3
from engine.core.trig import direction
from engine.sim.position import Position

_STEP_M, _STEP_S, _TURN_DEG = 0.5, 0.1, 1.0


@dataclass(frozen=True)
class View:
    eye: Position
    heading_deg: float  # clockwise from north
    pitch_deg: float
    half_width: float  # half the picture's width, one metre in front of the eye
    half_height: float
    velocity: complex = 0j  # metres a second

    @property
    def world_m(self) -> complex:
        return self.eye.cell * (1.0 / CM_PER_M) + self.eye.offset

    def change_from(self, other: "View") -> tuple[float, float]:
        """Return roughly how many metres it has moved, and how many degrees it has turned."""
        moved_m = abs(self.world_m - other.world_m) + abs(self.eye.height_m - other.eye.height_m)
        turns_deg = self.heading_deg - other.heading_deg, self.pitch_deg - other.pitch_deg
        return moved_m, abs(turns_deg[0]) + abs(turns_deg[1])

    def is_about(self, other: "View") -> bool:
        """Return whether the margins of one view's tiles still hold the other's."""
        moved_m, turned_deg = self.change_from(other)
        step_m = max(_STEP_M, _STEP_S * abs(other.velocity))
        return (
            moved_m < step_m
            and turned_deg < _TURN_DEG
            and abs(self.velocity - other.velocity) < step_m
            and (self.half_width, self.half_height) == (other.half_width, other.half_height)
        )

    @cached_property
    def axes(self) -> tuple[Vec, Vec, Vec]:
        flat, tilt = direction(90.0 - self.heading_deg), direction(self.pitch_deg)
        right = flat.imag, -flat.real, 0.0
        forward = flat.real * tilt.real, flat.imag * tilt.real, tilt.imag
        return right, forward, cross3(right, forward)

    @cached_property
    def planes(self) -> list[Vec]:
        """Return the inward normals of the four sides of the frustum."""
        right, forward, up = self.axes
        return [
            unit3(moved(scaled(forward, half), axis, sign))
            for axis, half in ((right, self.half_width), (up, self.half_height))
            for sign in (1.0, -1.0)
        ]
