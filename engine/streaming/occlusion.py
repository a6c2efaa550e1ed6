"""Leaving out what stands behind nearer buildings, which from a street is most of the city.

Walls that stand on the ground raise a horizon round the eye: a slope for each compass bearing and
each band of distance. A box is hidden if its highest point is under that horizon throughout.
"""

import math
from collections.abc import Iterable
from typing import cast

import numpy as np
from numpy.typing import NDArray

from engine.core.jit import helper, short_kernel
from engine.core.plane import CM_PER_M, cross, length, unit
from engine.core.structs import Array, Struct, array, table
from engine.core.trig import pseudo_angle
from engine.meshing.clusters import QUADRANTS, Bounds
from engine.meshing.tiles import Tile, TileKey
from engine.meshing.walls import Wall
from engine.streaming.selection import box_in_frustum
from engine.streaming.view import View

_BEARINGS = 4096  # about one for each pixel across a picture 1,280 wide
_REACHES_M = (20.0, 30.0, 45.0, 70.0, 110.0, 180.0, 320.0, 640.0)  # one for each band
_BANDS, _FIRST_BAND_M, WALL_REACH_M = len(_REACHES_M), _REACHES_M[0], _REACHES_M[-1]
_PIECE_SHARE = 0.15  # Walls are cut up by distance: a long one hides much more at its near end.
_OPEN, _DEEP_M = -1e9, 1e3


class Horizon(Struct):
    eye: complex  # metres from the origin that walls and boxes are given in
    height_m: float
    reach_m: float
    inner_m: float  # what is wholly nearer than this is left out too
    planes: Array[float] = array(12)
    slopes: Array[float] = array(_BANDS * _BEARINGS)


@helper
def _bearing(offset: complex) -> float:
    return pseudo_angle(offset) * (_BEARINGS / 4.0)


@helper
def _raise_wall(horizon: Horizon, wall: Wall, shift: complex) -> None:
    start, end, rise_m = wall.start + shift, wall.end + shift, wall.top - horizon.height_m
    if cross(end, start) <= 0.0 or rise_m <= 0.0:  # seen from behind, or from above
        return
    half = complex(abs(end.real - start.real), abs(end.imag - start.imag)) * 0.5
    if not box_in_frustum(horizon.planes, (start + end) * 0.5, half, -_DEEP_M, rise_m):
        return
    way, left_m = unit(end - start), length(end - start)
    while left_m > 0.0:
        piece_m = min(_PIECE_SHARE * length(start) + 1.0, left_m)
        _raise_piece(horizon, start, start + way * piece_m, rise_m)
        start, left_m = start + way * piece_m, left_m - piece_m


@helper
def _raise_piece(horizon: Horizon, start: complex, end: complex, rise_m: float) -> None:
    furthest_m = max(length(start), length(end))
    if furthest_m >= WALL_REACH_M:
        return
    band = 0
    while furthest_m > _REACHES_M[band]:
        band += 1
    first, last = math.ceil(_bearing(end)), math.floor(_bearing(start))
    if _bearing(start) < _bearing(end) - _BEARINGS / 4:  # it crosses the east, where bearings wrap
        last += _BEARINGS
    slope = rise_m / furthest_m
    for bearing in range(first, last + 1):
        slot = band * _BEARINGS + (bearing & (_BEARINGS - 1))
        horizon.slopes[slot] = max(horizon.slopes[slot], slope)


@helper
def centre_of(box: Bounds) -> complex:
    return complex(box.west + box.east, box.south + box.north) * 0.5


@helper
def is_visible(horizon: Horizon, box: Bounds, shift: complex) -> bool:
    if box.east < box.west:
        return False
    centre = centre_of(box) + shift
    half = complex(box.east - box.west, box.north - box.south) * 0.5
    gap_m = length(
        complex(max(abs(centre.real) - half.real, 0.0), max(abs(centre.imag) - half.imag, 0.0))
    )
    rise_m = box.top - horizon.height_m
    if gap_m > horizon.reach_m or length(centre) + length(half) < horizon.inner_m:
        return False
    if not box_in_frustum(horizon.planes, centre, half, box.bottom - horizon.height_m, rise_m):
        return False
    if gap_m <= _FIRST_BAND_M:
        return True
    band = 0
    while band < _BANDS - 1 and gap_m > _REACHES_M[band + 1]:
        band += 1
    middle, first, last = _bearing(centre), 0.0, 0.0
    for corner in (half, half.conjugate(), -half, -half.conjugate()):
        turn = (_bearing(centre + corner) - middle + _BEARINGS / 2) % _BEARINGS - _BEARINGS / 2
        first, last = min(first, turn), max(last, turn)
    for bearing in range(math.floor(middle + first), math.ceil(middle + last) + 1):
        if (
            horizon.slopes[band * _BEARINGS + (bearing & (_BEARINGS - 1))]
            <= max(rise_m, 0.0) / gap_m
        ):
            return True
    return False


@short_kernel
def raise_horizon(horizon: Horizon, walls: Array[Wall]) -> None:
    for slot in range(_BANDS * _BEARINGS):
        horizon.slopes[slot] = _OPEN
    for index in range(len(walls)):
        _raise_wall(horizon, walls[index], -horizon.eye)
    for slot in range(_BEARINGS, _BANDS * _BEARINGS):
        horizon.slopes[slot] = max(horizon.slopes[slot], horizon.slopes[slot - _BEARINGS])


@short_kernel
def find_visible(
    horizon: Horizon, boxes: Array[Bounds], origins: Array[complex], masks: Array[int]
) -> None:
    """Take the quadrants that cannot be seen out of tiles' masks. Each has a box."""
    for tile in range(len(origins)):
        for quadrant in range(QUADRANTS):
            box, bit = boxes[QUADRANTS * tile + quadrant], 1 << quadrant
            if masks[tile] & bit and not is_visible(horizon, box, origins[tile] - horizon.eye):
                masks[tile] &= ~bit


def lowest_slopes(horizon: Horizon, sectors: int) -> NDArray[np.float64]:
    """Return the lowest slope at which sky may show in each sector, anticlockwise from the east."""
    return np.asarray(np.asarray(horizon.slopes)[-_BEARINGS:].reshape(sectors, -1).min(axis=1))


class Occluders:
    """The walls round the eye, and the horizon that they make."""

    def __init__(self, reach_m: float) -> None:
        self.horizon = Horizon.new(reach_m=reach_m)
        self._origin = 0j
        self._tiles: list[Tile] = []
        self._walls = self._outdoors = Wall.rows(0)
        self._room: Array[Wall] | None = None

    def set_tiles(self, tiles: list[Tile], origin: complex) -> None:
        """They must be of far detail, where each wall is still one rectangle."""
        if tiles != self._tiles or origin != self._origin:
            self._tiles, self._origin, self._room = tiles, origin, None
            self._walls = self._outdoors = _joined_walls(tiles, origin)

    def set_room(self, walls: Array[Wall] | None) -> None:
        """Add the walls of the room that the eye is in, from the same origin."""
        if walls is not self._room:
            self._room, self._walls = walls, self._outdoors
            if walls is not None:
                joined = np.concatenate([table(one).view(np.uint8) for one in (self._walls, walls)])
                self._walls = cast("Array[Wall]", joined.view(table(walls).dtype))

    def look(self, view: View) -> Horizon:
        horizon = self.horizon
        horizon.eye, horizon.height_m = view.eye.metres_from(self._origin), view.eye.height_m
        horizon.planes[:] = [number for plane in view.planes for number in plane]
        raise_horizon(horizon, self._walls)
        return horizon


class Visibility:
    """This narrows some tiles, each with a mask of quadrants, to those that can be seen."""

    def __init__(self, pieces: Iterable[tuple[Tile, int]] = (), origin: complex = 0j) -> None:
        """`origin` must be that of the horizon's walls."""
        pieces = list(pieces)
        self._keys = [tile.key for tile, _ in pieces]
        self._covering = np.array([mask for _, mask in pieces], np.int64)
        origins = (np.array([tile.origin for tile, _ in pieces], complex) - origin) / CM_PER_M
        packed = bytearray(b"".join(tile.packed_bounds for tile, _ in pieces))
        self._boxes = cast("Array[Bounds]", np.frombuffer(packed, table(Bounds.rows(0)).dtype))
        self._origins = cast("Array[complex]", origins)

    def visible(self, horizon: Horizon) -> dict[TileKey, int]:
        masks = self._covering.copy()
        find_visible(horizon, self._boxes, self._origins, cast("Array[int]", masks))
        seen = masks.nonzero()[0]
        return dict(
            zip(map(self._keys.__getitem__, seen.tolist()), masks[seen].tolist(), strict=True)
        )


def _joined_walls(tiles: list[Tile], origin: complex) -> Array[Wall]:
    walls = table(Wall.rows(sum(len(tile.walls) for tile in tiles)))
    filled = 0
    for tile in tiles:
        own, shift = table(tile.walls), (tile.key.origin - origin) / CM_PER_M
        part = walls[filled : filled + len(own)]
        part["start"], part["end"], part["top"] = (
            own["start"] + shift,
            own["end"] + shift,
            own["top"],
        )
        filled += len(own)
    return cast("Array[Wall]", walls)
