"""Faces, boxes, rods and balls, from which vehicles and signals are put together."""

import math
from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.core.materials import Colour
from engine.core.shapes import Floats, InstancedMesh, units
from engine.core.space import Vec


class Finish(IntEnum):
    """How a shader colours a vertex. vehicle.vert and roadside.vert have the same numbers."""

    PLAIN = 0
    PAINT = 1  # times the vehicle's own colour
    GLASS = 2
    HEADLAMP = 3
    TAIL_LAMP = 4
    LEFT_INDICATOR = 5
    RIGHT_INDICATOR = 6
    LIT = 7  # shines at night
    SHADOW = 8
    BEAM = 9  # of the headlamps, on the road
    RED = 10
    AMBER = 11
    GREEN = 12
    WAIT = 13
    WALK = 14


class Role(IntEnum):
    PART = 0
    DRIVER = 1  # left out of a parked vehicle, and of one that a player drives
    DOOR = 2  # moves by its sine at a stop


class Tint(NamedTuple):
    colour: Colour
    finish: Finish = Finish.PLAIN
    opacity: float = 1.0


# A vertex is at POINT + COSINE cos a + SINE sin a, where a is RATE times the metres gone. With a
# WHEELBASE it also steers about PIVOT. With STRIDES it comes to rest at POINT as the vehicle does.
POINT, NORMAL, COLOUR, COSINE, SINE = (slice(k, k + 3) for k in (0, 3, 7, 11, 15))
OPACITY, FINISH, RATE, ROLE, PIVOT, WHEELBASE, STRIDES = 6, 10, 14, 18, slice(19, 21), 21, 22
_STILL = {"vertex": POINT, "facing": slice(3, 7), "tint": slice(7, 11)}
_MOVING = {"cosine": slice(11, 15), "sine": slice(15, 19), "steering": slice(19, 23)}
_WIDTH = 23

UP, DOWN, AHEAD, BACK = (0.0, 0.0, 1.0), (0.0, 0.0, -1.0), (0.0, 1.0, 0.0), (0.0, -1.0, 0.0)
RIGHT, LEFT = (1.0, 0.0, 0.0), (-1.0, 0.0, 0.0)


class Piece(NamedTuple):
    rows: Floats  # one for each vertex
    triangles: NDArray[np.int64]

    def having(self, column: int | slice, value: ArrayLike) -> "Piece":
        rows = self.rows.copy()
        rows[:, column] = value
        return Piece(rows, self.triangles)

    def only(self, is_kept: NDArray[np.bool_]) -> "Piece":
        """Keep the triangles whose first vertex is kept."""
        used, corners = np.unique(
            self.triangles[is_kept[self.triangles[:, 0]]], return_inverse=True
        )
        return Piece(self.rows[used], corners.reshape(-1, 3))

    @property
    def solid(self) -> "Piece":
        return self.only(self.rows[:, OPACITY] == 1.0)

    @property
    def clear(self) -> "Piece":
        return self.only(self.rows[:, OPACITY] < 1.0)

    @property
    def is_still(self) -> bool:
        return not self.rows[:, COSINE.start :].any()

    def mesh(self, *, moves: bool) -> InstancedMesh:
        columns = _STILL | _MOVING if moves else _STILL
        return InstancedMesh(
            {name: self.rows[:, at] for name, at in columns.items()}, self.triangles
        )


def piece(points: ArrayLike, normals: ArrayLike, triangles: ArrayLike, tint: Tint) -> Piece:
    corners = np.asarray(points, float).reshape(-1, 3)
    rows = np.zeros((len(corners), _WIDTH))
    rows[:, POINT], rows[:, NORMAL] = corners, normals
    rows[:, OPACITY : FINISH + 1] = tint.opacity, *tint.colour, tint.finish
    return Piece(rows, np.asarray(triangles, np.int64).reshape(-1, 3))


def whole(pieces: Iterable[Piece]) -> Piece:
    rows, triangles, first = [np.zeros((0, _WIDTH))], [np.zeros((0, 3), np.int64)], 0
    for one in pieces:
        rows.append(one.rows)
        triangles.append(one.triangles + first)
        first += len(one.rows)
    return Piece(np.concatenate(rows), np.concatenate(triangles))


def face(corners: Sequence[Vec], out: Vec, tint: Tint) -> Piece:
    """Make a convex face that is seen from roughly the direction `out`."""
    x = y = z = 0.0
    for (ax, ay, az), (bx, by, bz) in zip(corners, [*corners[1:], corners[0]], strict=True):
        x, y, z = x + ay * bz - az * by, y + az * bx - ax * bz, z + ax * by - ay * bx
    size = math.hypot(x, y, z) or 1.0
    if x * out[0] + y * out[1] + z * out[2] < 0.0:
        corners, size = corners[::-1], -size
    fan = [(0, k, k + 1) for k in range(1, len(corners) - 1)]
    return piece(corners, (x / size, y / size, z / size), fan, tint)


def panel(low: Vec, high: Vec, out: Vec, tint: Tint) -> Piece:
    """Make the side of a box that faces along the axis `out`."""
    axis = max(range(3), key=lambda k: abs(out[k]))
    level, corners = (max if out[axis] > 0 else min)(low[axis], high[axis]), []
    for u, v in ((low, low), (high, low), (high, high), (low, high)):
        at = {axis: level, (axis + 1) % 3: u[(axis + 1) % 3], (axis + 2) % 3: v[(axis + 2) % 3]}
        corners.append((at[0], at[1], at[2]))
    return face(corners, out, tint)


def box(
    low: Vec, high: Vec, tint: Tint, sides: Sequence[Vec] = (UP, AHEAD, BACK, LEFT, RIGHT)
) -> Piece:
    return whole(panel(low, high, out, tint) for out in sides)


def sheet(grid: ArrayLike, inside: ArrayLike, tint: Tint, *, is_closed: bool = False) -> Piece:
    """Make a smooth surface through rows of points, which faces away from `inside`."""
    points = np.asarray(grid, float)
    index = np.arange(points.size // 3).reshape(points.shape[:2])
    index = np.hstack([index, index[:, :1]]) if is_closed else index
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    points, triangles = points.reshape(-1, 3), np.stack([a, b, c, a, c, d], -1).reshape(-1, 3)
    corners = points[triangles]
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    if (areas * (corners[:, 0] - np.asarray(inside))).sum() < 0.0:
        triangles, areas = triangles[:, ::-1], -areas
    normals = np.zeros_like(points)
    np.add.at(normals, triangles, areas[:, None])
    return piece(points, units(normals), triangles[np.abs(areas).sum(axis=1) > 1e-9], tint)


def tube(path: Sequence[Vec], radii: Sequence[float], tint: Tint, sides: int = 4) -> Piece:
    """Make an open tube round a path that is roughly straight."""
    points = np.array(path, float)
    way = units(points[-1] - points[0])
    across = np.array(RIGHT if abs(way[0]) < 0.9 else AHEAD)
    across = units(across - way * (across @ way))
    angles = (np.arange(sides)[:, None] + 0.5) * math.tau / sides
    ring = np.cos(angles) * across + np.sin(angles) * np.cross(way, across)
    grid = points[:, None] + ring * np.array(radii)[:, None, None]
    return sheet(grid, points.mean(axis=0), tint, is_closed=True)


def rod(start: Vec, end: Vec, radius_m: float, tint: Tint, sides: int = 4) -> Piece:
    return tube((start, end), (radius_m, radius_m), tint, sides)


def ball(middle: Vec, radii: Vec, tint: Tint, sides: int = 6) -> Piece:
    tilts = np.linspace(0.0, math.pi, sides // 2 + 2)
    path = [(0.0, 0.0, math.cos(tilt)) for tilt in tilts]
    return placed(tube(path, np.sin(tilts).round(6).tolist(), tint, sides), middle, radii)


def placed(one: Piece, shift: Vec = (0.0, 0.0, 0.0), scale: Vec = (1.0, 1.0, 1.0)) -> Piece:
    """Scale a piece and then shift it. Mirroring it swaps its indicators."""
    rows, factors = one.rows.copy(), np.array(scale)
    rows[:, POINT] = rows[:, POINT] * factors + shift
    rows[:, NORMAL] = units(rows[:, NORMAL] / factors)
    rows[:, COSINE] *= factors
    rows[:, SINE] *= factors
    rows[:, RATE] /= abs(scale[2])
    rows[:, WHEELBASE] *= scale[1]
    rows[:, PIVOT] *= factors[:2]
    rows[rows[:, WHEELBASE] != 0, PIVOT] += shift[:2]
    if scale[0] < 0.0:
        left, right = Finish.LEFT_INDICATOR, Finish.RIGHT_INDICATOR
        is_indicator = (rows[:, FINISH] == left) | (rows[:, FINISH] == right)
        rows[is_indicator, FINISH] = left + right - rows[is_indicator, FINISH]
    return Piece(rows, one.triangles[:, ::-1] if factors.prod() < 0.0 else one.triangles)


def mirrored(one: Piece) -> Piece:
    return placed(one, scale=(-1.0, 1.0, 1.0))


def both_sides(*pieces: Piece) -> Piece:
    right = whole(pieces)
    return whole([right, mirrored(right)])


def back_of(one: Piece, tint: Tint) -> Piece:
    return piece(one.rows[:, POINT], -one.rows[:, NORMAL], one.triangles[:, ::-1], tint)


def lined(one: Piece, lining: Tint) -> Piece:
    """Give a piece a back, for where it can be seen from inside."""
    return whole([one, back_of(one, lining)])


def cycling(pose: Callable[[float], Piece], cycle_m: float, *, strides: bool = False) -> Piece:
    """Make a piece that goes through `pose` of an angle, as nearly as one sine wave can."""
    poses = [pose(quarter * math.pi / 2) for quarter in range(4)]
    points, rows = [one.rows[:, POINT] for one in poses], poses[0].rows.copy()
    rows[:, POINT] = sum(points) / 4
    rows[:, COSINE], rows[:, SINE] = (points[0] - points[2]) / 2, (points[1] - points[3]) / 2
    rows[:, RATE], rows[:, STRIDES] = math.tau / cycle_m, strides
    return Piece(rows, poses[0].triangles)


def rolling(one: Piece, along_m: float, up_m: float, radius_m: float) -> Piece:
    """Have a piece turn about an axle, as a wheel of that radius does on the ground."""
    rows = one.rows.copy()
    ahead, up = rows[:, 1] - along_m, rows[:, 2] - up_m
    rows[:, COSINE] = np.column_stack([0 * up, ahead, up])
    rows[:, SINE] = np.column_stack([0 * up, up, -ahead])
    rows[:, 1], rows[:, 2], rows[:, RATE] = along_m, up_m, 1.0 / radius_m
    # Normals do not turn, so the tread is lit as if it all faced the sky.
    rows[np.abs(rows[:, NORMAL.start]) < 0.5, NORMAL] = UP
    return Piece(rows, one.triangles)


def steered(one: Piece, across_m: float, along_m: float, wheelbase_m: float) -> Piece:
    return one.having(PIVOT, (across_m, along_m)).having(WHEELBASE, wheelbase_m)
