"""A vehicle against the city's triangles: the floor under each axle, and the walls round it."""

import math

from engine.core.jit import helper, short_kernel
from engine.core.plane import dot, length, offset_from_segment, unit
from engine.core.structs import Struct
from engine.sim.collision import (
    STEEPEST_FLOOR,
    STEP_HEIGHT_M,
    Obstacle,
    Obstacles,
    height_over,
    level_cut,
)

AXLE_SHARE = 0.3  # of a vehicle's length, from its middle to each axle
CLIMB_M = 0.32  # it mounts a kerb or a step that is lower than this
_PROBE_HEIGHTS_M = (CLIMB_M + 0.02, 0.7, 1.2)
_WADING_M = 0.5


class Axle(Struct):
    height_m: float
    ground_m: float
    floor_m: float
    is_over_water: bool


class Hull(Struct):
    """It is all within `radius_m` of a line along the vehicle, so that it glances off corners."""

    at: complex
    ahead: complex
    length_m: float
    radius_m: float
    front: Axle
    rear: Axle
    touch: complex  # where a wall last pushed it, from its middle


@helper
def _push_out(hull: Hull, wall: Obstacle, level_m: float) -> None:
    is_cut, start, end = level_cut(wall, level_m)
    if not is_cut:
        return
    half = hull.ahead * max(hull.length_m / 2 - hull.radius_m, 0.0)
    nose, tail = hull.at + half, hull.at - half
    away, touch = offset_from_segment(nose, start, end), half
    other = offset_from_segment(tail, start, end)
    if length(other) < length(away):
        away, touch = other, -half
    for corner in (start, end):
        other = -offset_from_segment(corner, nose, tail)
        if length(other) < length(away):
            away, touch = other, corner + other - hull.at
    if length(away) < hull.radius_m and dot(away, wall.outwards) > 0.0:
        hull.at += unit(away) * (hull.radius_m - length(away))
        hull.touch = touch


@helper
def _find_floor(axle: Axle, obstacles: Obstacles, point: complex) -> None:
    """The ground is the floor wherever there is no water below it, as it is on foot."""
    floor_m, water_m = -math.inf, -math.inf
    for index in range(obstacles.count):
        obstacle = obstacles.items[index]
        if obstacle.rise > 0.1:
            level_m = height_over(obstacle, point)
            if obstacle.is_water and level_m < axle.ground_m - STEP_HEIGHT_M:
                water_m = max(water_m, level_m)
            elif level_m <= axle.height_m + CLIMB_M:
                floor_m = max(floor_m, level_m)
    axle.is_over_water = water_m > floor_m
    axle.floor_m = max(floor_m, water_m - _WADING_M if water_m > -math.inf else axle.ground_m)


@short_kernel
def settle_hull(hull: Hull, obstacles: Obstacles) -> None:
    """Push a hull out of the walls that it is in, and find the floors under it."""
    level_m = max(hull.front.height_m, hull.rear.height_m)
    for index in range(obstacles.count):
        obstacle = obstacles.items[index]
        if abs(obstacle.rise) < STEEPEST_FLOOR:
            for probe_m in _PROBE_HEIGHTS_M:
                _push_out(hull, obstacle, level_m + probe_m)
    to_axle = hull.ahead * (AXLE_SHARE * hull.length_m)
    _find_floor(hull.front, obstacles, hull.at + to_axle)
    _find_floor(hull.rear, obstacles, hull.at - to_axle)
