"""Vehicles as things to bump into. They move, so they are not among the city's triangles."""

from typing import NamedTuple

from engine.core.plane import clamp, dot, length, unit
from engine.sim.position import Position

_UNDER_M = 1.5  # what is further below a vehicle than this passes under it


class Box(NamedTuple):
    position: Position  # of its middle, on the ground
    ahead: complex
    length_m: float
    width_m: float
    height_m: float
    velocity: complex = 0j

    def local(self, point: Position) -> complex:
        """Return a point as metres ahead of the middle + i metres to the left."""
        offset = point.metres_from(self.position.cell) - self.position.offset
        return offset * self.ahead.conjugate()

    def nearest(self, local: complex) -> complex:
        along, across = self.length_m / 2, self.width_m / 2
        return complex(clamp(local.real, -along, along), clamp(local.imag, -across, across))

    def gap_m(self, point: Position) -> float:
        local = self.local(point)
        return length(local - self.nearest(local))

    def is_level_with(self, point: Position) -> bool:
        return -_UNDER_M < point.height_m - self.position.height_m < self.height_m

    def reach_along(self, axis: complex) -> float:
        local = axis * self.ahead.conjugate()
        return (abs(local.real) * self.length_m + abs(local.imag) * self.width_m) / 2


def push_on_circle(box: Box, centre: Position, radius_m: float) -> complex:
    """Return the shortest move that takes an upright body out of a box."""
    if not box.is_level_with(centre):
        return 0j
    local = box.local(centre)
    if away := local - box.nearest(local):
        return unit(away) * max(radius_m - length(away), 0.0) * box.ahead
    along, across = box.length_m / 2 - abs(local.real), box.width_m / 2 - abs(local.imag)
    if along < across:
        return (along + radius_m) * (1 if local.real > 0.0 else -1) * box.ahead
    return (across + radius_m) * (1j if local.imag > 0.0 else -1j) * box.ahead


def push_on_box(box: Box, other: Box) -> complex:
    """Return the shortest move that takes `other` out of `box`, by their separating axes."""
    if not box.is_level_with(other.position):
        return 0j
    between, pushes = box.local(other.position) * box.ahead, []
    for axis in (box.ahead, 1j * box.ahead, other.ahead, 1j * other.ahead):
        apart_m = dot(between, axis)
        depth_m = box.reach_along(axis) + other.reach_along(axis) - abs(apart_m)
        if depth_m <= 0.0:
            return 0j
        pushes.append(axis * (depth_m if apart_m > 0.0 else -depth_m))
    return min(pushes, key=length)
