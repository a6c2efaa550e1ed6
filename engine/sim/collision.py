"""Sliding an upright body through the city's own triangles: what you see is what you hit."""

import math

from engine.core.jit import helper, short_kernel
from engine.core.mesh import Palette, Pass, Vertex
from engine.core.plane import cross, dot, length, offset_from_segment, unit
from engine.core.space import cross3, minus, unit3
from engine.core.structs import Array, Struct, UInt32, array

MAX_OBSTACLES = 8192
BODY_RADIUS_M = 0.35
BODY_HEIGHT_M = 1.8
STEP_HEIGHT_M = 0.42
SWIMMING_DEPTH_M = 1.2  # the depth of a swimmer's feet
_SCRAMBLE_M = 0.07  # up a quay, in each stride against it
_STRIDE_M = 0.2  # less than the radius, so that no wall can be jumped through
_MAX_STRIDES = 64
STEEPEST_FLOOR = 0.5  # the upward part of its normal
_PROBE_HEIGHTS_M = (STEP_HEIGHT_M + 0.03, 0.9, 1.3, BODY_HEIGHT_M - 0.05)


class Obstacle(Struct):
    corners: Array[complex] = array(3)
    heights: Array[float] = array(3)
    outwards: complex
    rise: float  # the upward part of its normal
    is_water: bool


class Obstacles(Struct):
    """These are the solid triangles within `radius_m` of a vertical line, in metres from it."""

    radius_m: float
    count: int
    items: Array[Obstacle] = array(MAX_OBSTACLES)


class Collider(Struct):
    feet: complex
    height_m: float
    is_supported: bool
    hit_ceiling: bool
    is_swimming: bool


@short_kernel
def gather_obstacles(
    vertices: Array[Vertex],
    indices: Array[UInt32],
    palette: Palette,
    shift: complex,
    out: Obstacles,
) -> None:
    for first in range(0, len(indices), 3):
        if out.count == MAX_OBSTACLES:
            return
        obstacle = out.items[out.count]
        for k in range(3):
            vertex = vertices[indices[first + k]]
            obstacle.corners[k] = complex(float(vertex.x), float(vertex.y)) + shift
            obstacle.heights[k] = vertex.z
        a, b, c = obstacle.corners[0], obstacle.corners[1], obstacle.corners[2]
        nearest = max(min(a.real, b.real, c.real), min(a.imag, b.imag, c.imag))
        furthest = min(max(a.real, b.real, c.real), max(a.imag, b.imag, c.imag))
        is_near = nearest < out.radius_m and furthest > -out.radius_m
        material = palette.materials[vertices[indices[first]].material]
        if is_near and material.is_solid:
            obstacle.is_water = material.draw_pass == Pass.WATER
            start = a.real, a.imag, obstacle.heights[0]
            along = minus((b.real, b.imag, obstacle.heights[1]), start)
            normal = unit3(cross3(along, minus((c.real, c.imag, obstacle.heights[2]), start)))
            obstacle.outwards, obstacle.rise = unit(complex(normal[0], normal[1])), normal[2]
            out.count += 1


@helper
def level_cut(wall: Obstacle, level_m: float) -> tuple[bool, complex, complex]:
    """Return whether a wall crosses a level, and the ends of the line where it does."""
    start, end, crossings = 0j, 0j, 0
    for k in range(3):
        here, there = wall.heights[k] - level_m, wall.heights[(k + 1) % 3] - level_m
        if (here > 0.0) != (there > 0.0):
            edge = wall.corners[(k + 1) % 3] - wall.corners[k]
            start, end = end, wall.corners[k] + edge * (here / (here - there))
            crossings += 1
    return crossings == 2, start, end


@helper
def _push_out(body: Collider, wall: Obstacle, level_m: float) -> None:
    """Keep the body a radius from where a wall crosses a level. Walls have only an outside."""
    is_cut, start, end = level_cut(wall, level_m)
    if is_cut:
        away = offset_from_segment(body.feet, start, end)
        if length(away) < BODY_RADIUS_M and dot(away, wall.outwards) > 0.0:
            body.feet += unit(away) * (BODY_RADIUS_M - length(away))


@helper
def height_over(obstacle: Obstacle, point: complex) -> float:
    """Return the height of a triangle at a point, or NaN if it is not there."""
    total, height = 0.0, 0.0
    for k in range(3):
        weight = cross(obstacle.corners[(k + 1) % 3] - point, obstacle.corners[(k + 2) % 3] - point)
        if weight * obstacle.rise < -1e-6:
            return math.nan
        total, height = total + weight, height + weight * obstacle.heights[k]
    return height / total if total != 0.0 else math.nan


@helper
def _settle(body: Collider, obstacles: Obstacles, ground_m: float, cling_m: float) -> None:
    """`ground_m` is the floor wherever there is no water below it, so that nobody falls through."""
    floor_m, ceiling_m, body.is_swimming = -math.inf, math.inf, False
    for index in range(obstacles.count):
        obstacle = obstacles.items[index]
        if abs(obstacle.rise) > 0.1:
            level_m = height_over(obstacle, body.feet)
            if obstacle.is_water and level_m < ground_m - STEP_HEIGHT_M:
                floor_m, body.is_swimming = max(floor_m, level_m - SWIMMING_DEPTH_M), True
            elif obstacle.rise > 0.0 and level_m <= body.height_m + STEP_HEIGHT_M:
                floor_m = max(floor_m, level_m)
            elif obstacle.rise < 0.0 and level_m > body.height_m + BODY_HEIGHT_M - STEP_HEIGHT_M:
                ceiling_m = min(ceiling_m, level_m)
    floor_m = floor_m if body.is_swimming else max(floor_m, ground_m)
    body.is_swimming &= body.height_m < ground_m
    if body.height_m + BODY_HEIGHT_M > ceiling_m:
        body.height_m, body.hit_ceiling = ceiling_m - BODY_HEIGHT_M, True
    body.is_supported = body.height_m <= floor_m + cling_m
    if body.is_supported:
        body.height_m = floor_m


@helper
def _has_cleared_walls(body: Collider, obstacles: Obstacles) -> bool:
    """Return whether a swimmer has climbed to within a step of the top of a boat or a landing."""
    for index in range(obstacles.count):
        wall = obstacles.items[index]
        for probe_m in _PROBE_HEIGHTS_M:
            is_cut, start, end = level_cut(wall, body.height_m + probe_m - _SCRAMBLE_M / 2.0)
            if is_cut and abs(wall.rise) < STEEPEST_FLOOR:
                away = offset_from_segment(body.feet, start, end)
                if length(away) < BODY_RADIUS_M + _SCRAMBLE_M and dot(away, wall.outwards) > 0.0:
                    return False
    return True


@short_kernel
def slide(
    body: Collider,
    obstacles: Obstacles,
    travel: complex,
    climb_m: float,
    ground_m: float,
    cling_m: float,
) -> None:
    """Move a body. Within `cling_m` of a floor it stays on it, as when walking down a step."""
    strides = min(int(max(length(travel), abs(climb_m)) / _STRIDE_M) + 1, _MAX_STRIDES)
    body.hit_ceiling = False
    for _ in range(strides):
        body.feet += travel * (1.0 / strides)
        body.height_m += climb_m / strides
        unhindered = body.feet
        for index in range(obstacles.count):
            obstacle = obstacles.items[index]
            if abs(obstacle.rise) < STEEPEST_FLOOR:
                for probe_m in _PROBE_HEIGHTS_M:
                    _push_out(body, obstacle, body.height_m + probe_m)
        scrambles = body.is_swimming and dot(unhindered - body.feet, travel) > 0.0
        if scrambles:
            body.height_m += _SCRAMBLE_M - min(climb_m / strides, 0.0)
            is_at_top = body.height_m > ground_m - STEP_HEIGHT_M
            if is_at_top or _has_cleared_walls(body, obstacles):  # or it would fall back
                body.feet += unit(unhindered - body.feet) * (BODY_RADIUS_M + _SCRAMBLE_M)
        _settle(body, obstacles, ground_m, 0.0 if scrambles else cling_m)
        body.is_supported |= scrambles
