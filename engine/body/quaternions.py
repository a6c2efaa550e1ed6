"""Turns as unit quaternions: x, y, z and w. Angles are in radians."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, moved
from engine.core.structs import Array, Float32

Turn = tuple[float, float, float, float]
UNTURNED = (0.0, 0.0, 0.0, 1.0)


@helper
def pitched(angle: float) -> Turn:
    """A positive pitch raises the nose, and swings a hanging limb forwards."""
    return math.sin(angle / 2), 0.0, 0.0, math.cos(angle / 2)


@helper
def rolled(angle: float) -> Turn:
    """A positive roll leans to the right, and swings a hanging limb to the left."""
    return 0.0, math.sin(angle / 2), 0.0, math.cos(angle / 2)


@helper
def yawed(angle: float) -> Turn:
    """A positive yaw turns to the left."""
    return 0.0, 0.0, math.sin(angle / 2), math.cos(angle / 2)


@helper
def times(outer: Turn, inner: Turn) -> Turn:
    (a, b, c, d), (x, y, z, w) = outer, inner
    return (
        d * x + a * w + b * z - c * y,
        d * y - a * z + b * w + c * x,
        d * z + a * y - b * x + c * w,
        d * w - a * x - b * y - c * z,
    )


@helper
def turn_of(yaw: float, pitch: float, roll: float) -> Turn:
    return times(yawed(yaw), times(pitched(pitch), rolled(roll)))


@helper
def undone(turn: Turn) -> Turn:
    return -turn[0], -turn[1], -turn[2], turn[3]


@helper
def rotated(vector: Vec, turn: Turn) -> Vec:
    axis = turn[0], turn[1], turn[2]
    return moved(vector, cross3(axis, moved(cross3(axis, vector), vector, turn[3])), 2.0)


@helper
def _unit(x: float, y: float, z: float, w: float) -> Turn:
    size = math.sqrt(x * x + y * y + z * z + w * w)
    return (x / size, y / size, z / size, w / size) if size > 1e-9 else (1.0, 0.0, 0.0, 0.0)


@helper
def arc(start: Vec, end: Vec) -> Turn:
    x, y, z = cross3(start, end)
    return _unit(x, y, z, 1.0 + dot3(start, end))


@helper
def blend(first: Turn, second: Turn, share: float) -> Turn:
    (a, b, c, d), (x, y, z, w), rest = first, second, 1.0 - share
    part = share if a * x + b * y + c * z + d * w >= 0.0 else -share
    return _unit(a * rest + x * part, b * rest + y * part, c * rest + z * part, d * rest + w * part)


@helper
def turn_at(numbers: Array[Float32], index: int) -> Turn:
    at = 4 * index
    # Adding a float64 makes each of them one, as a `Turn` needs.
    return numbers[at] + 0.0, numbers[at + 1] + 0.0, numbers[at + 2] + 0.0, numbers[at + 3] + 0.0


@helper
def put_turn(numbers: Array[Float32], index: int, turn: Turn) -> None:
    for part in range(4):
        numbers[4 * index + part] = turn[part]
