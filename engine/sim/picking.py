"""What a player is looking at: the first solid triangle along a ray."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.mesh import Palette
from engine.core.plane import CM_PER_M
from engine.core.space import Vec
from engine.core.structs import table
from engine.meshing.buildings import building_with
from engine.meshing.tiles import Tile
from engine.sim.position import Position

Floats = NDArray[np.float64]
_LOWS, _HIGHS = ("west", "south", "bottom"), ("east", "north", "top")
_SLACK = 1e-6  # so that no ray slips between two triangles, or past a flat box


class Hit(NamedTuple):
    distance_m: float
    position: Position
    building: complex | None  # its anchor


class _Ray(NamedTuple):
    start: Floats  # in a tile's own metres
    way: Floats

    def enters_m(self, boxes: NDArray[Any]) -> Floats:
        """How far along it each box begins; infinite for one that it misses."""
        way = np.where(self.way == 0.0, 1e-30, self.way)[:, None]
        lows = (np.array([boxes[side] for side in _LOWS]) - _SLACK - self.start[:, None]) / way
        highs = (np.array([boxes[side] for side in _HIGHS]) + _SLACK - self.start[:, None]) / way
        enters = np.minimum(lows, highs).max(axis=0, initial=0.0)
        return np.where(enters <= np.maximum(lows, highs).min(axis=0), enters, np.inf)

    def meets_m(self, corners: Floats) -> Floats:
        """The same for the fronts of triangles, by Möller and Trumbore's method."""
        along, across = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
        offset, sideways = self.start - corners[:, 0], np.cross(self.way, across)
        upwards, facing = np.cross(offset, along), (along * sideways).sum(axis=1)
        is_front = facing > 1e-12
        products = offset * sideways, self.way * upwards, across * upwards
        u, v, distance = np.sum(products, axis=2) / np.where(is_front, facing, 1.0)
        is_inside = (u >= -_SLACK) & (v >= -_SLACK) & (u + v <= 1.0 + _SLACK)
        return np.where(is_front & is_inside & (distance > 0.0), distance, np.inf)


def _first_in(
    tile: Tile, mask: int, ray: _Ray, is_solid: NDArray[Any], reach_m: float
) -> tuple[float, complex | None] | None:
    clusters, found = table(tile.clusters), None
    is_drawn = mask >> clusters["quadrant"] & 1 == 1
    crossed = clusters[is_drawn & (ray.enters_m(clusters["box"]) < reach_m)]
    for draw_pass in set(crossed["draw_pass"].tolist()):
        part, runs = tile.mesh[draw_pass], crossed[crossed["draw_pass"] == draw_pass]
        indices = np.concatenate([table(part.indices)[run["first"] : run["end"]] for run in runs])
        corners = table(part.vertices)[indices].reshape(-1, 3)
        distances_m = ray.meets_m(np.stack([corners[axis] for axis in "xyz"], -1).astype(float))
        distances_m[is_solid[corners["material"][:, 0]] == 0] = np.inf
        if distances_m[nearest := distances_m.argmin()] < reach_m:
            reach_m = float(distances_m[nearest])
            found = reach_m, building_with(tile, draw_pass, int(indices[3 * nearest]))
    return found


def pick(
    pieces: Iterable[tuple[Tile, int]], palette: Palette, eye: Position, way: Vec, reach_m: float
) -> Hit | None:
    """`pieces` are tiles, each with a mask of quadrants. `way` is a unit vector."""
    is_solid, hit = table(palette.materials)["is_solid"], None

    def gap_m(piece: tuple[Tile, int]) -> float:
        key = piece[0].key
        return abs(eye.metres_from(key.origin + key.size_cm * (0.5 + 0.5j)))

    for piece in sorted(pieces, key=gap_m):  # so that an early hit rules out most of the rest
        tile, mask = piece
        if gap_m(piece) > reach_m + 1.5 * tile.key.size_cm / CM_PER_M:
            continue
        start = eye.metres_from(tile.key.origin)
        ray = _Ray(np.array([start.real, start.imag, eye.height_m]), np.array(way))
        is_in_the_way = (ray.enters_m(table(tile.bounds)) < reach_m).any()
        if is_in_the_way and (found := _first_in(tile, mask, ray, is_solid, reach_m)):
            reach_m, building = found
            place = eye.moved(complex(way[0], way[1]) * reach_m, way[2] * reach_m)
            hit = Hit(reach_m, place, building)
    return hit
