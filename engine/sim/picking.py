"""What a player is looking at: the first solid triangle along a ray.

Three layers rule out the rest, nearest first: quadrants of tiles, clusters, and triangles.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from engine.core.mesh import Palette, Pass
from engine.core.plane import CM_PER_M
from engine.core.space import Vec
from engine.core.structs import Array, table
from engine.meshing.buildings import building_with
from engine.meshing.clusters import QUADRANTS, Bounds, Cluster
from engine.meshing.tiles import Tile, TileKey
from engine.sim.position import Position
from engine.sim.rays import Ray, cross_boxes, cross_clusters


class Triangle(NamedTuple):
    tile: TileKey
    draw_pass: Pass
    number: int


class Hit(NamedTuple):
    distance_m: float
    position: Position
    building: complex | None  # its anchor
    triangle: Triangle | None = None  # a room's surfaces are in no tile
    weights: Vec = (1.0, 0.0, 0.0)  # the weights of its corners at the point


def _runs(tile: Tile, quadrant: int) -> Iterator[tuple[Pass, Array[Cluster]]]:
    """Yield a quadrant's clusters pass by pass, which is the order in which a tile has them."""
    clusters = table(tile.clusters)
    order = clusters["quadrant"] * len(Pass) + clusters["draw_pass"]
    starts = order.searchsorted(quadrant * len(Pass) + np.arange(len(Pass) + 1)).tolist()
    for draw_pass, (first, end) in zip(Pass, pairwise(starts), strict=True):
        if first < end:
            yield draw_pass, cast("Array[Cluster]", clusters[first:end])


class Picker:
    """Each tile comes with a mask of quadrants. A picker is for one thread at a time."""

    def __init__(self, pieces: Iterable[tuple[Tile, int]], palette: Palette) -> None:
        pieces = list(pieces)
        self._tiles, self._palette, self._ray = [tile for tile, _ in pieces], palette, Ray.new()
        origins = np.array([tile.key.origin for tile in self._tiles], complex)
        self._origin = complex(origins[0]) if pieces else 0j
        # These are joined as bytes, since NumPy joins records field by field.
        sides = bytearray().join(table(tile.bounds).tobytes() for tile in self._tiles)
        self._boxes = np.frombuffer(sides, table(Bounds.rows(0)).dtype)
        shifts = np.repeat(origins - self._origin, QUADRANTS) / CM_PER_M
        for low, high, shift in (("west", "east", shifts.real), ("south", "north", shifts.imag)):
            self._boxes[low] += shift
            self._boxes[high] += shift
        masks = np.array([mask for _, mask in pieces], int)
        self._is_drawn = (masks[:, None] >> np.arange(QUADRANTS) & 1).ravel() == 1

    def pick(self, eye: Position, way: Vec, reach_m: float) -> Hit | None:
        """`way` is a unit vector."""
        ray, enters_m, met = self._ray, np.empty(len(self._boxes)), None
        ray.way[:], ray.length_m = way, reach_m
        self._start_at(eye, self._origin)
        cross_boxes(ray, cast("Array[Bounds]", self._boxes), cast("Array[float]", enters_m))
        crossed = (self._is_drawn & (enters_m < reach_m)).nonzero()[0]
        for box in crossed[enters_m[crossed].argsort()].tolist():
            if enters_m[box] >= ray.length_m:
                break
            tile = self._tiles[box // QUADRANTS]
            self._start_at(eye, tile.key.origin)
            for draw_pass, clusters in _runs(tile, box % QUADRANTS):
                vertices, indices = tile.mesh[draw_pass]
                if cross_clusters(ray, clusters, vertices, indices, self._palette):
                    met = tile, draw_pass
        return met and self._hit(*met, eye, way)

    def _start_at(self, eye: Position, origin: complex) -> None:
        start = eye.metres_from(origin)
        self._ray.start[:] = start.real, start.imag, eye.height_m

    def _hit(self, tile: Tile, draw_pass: Pass, eye: Position, way: Vec) -> Hit:
        ray = self._ray
        distance_m, number, u, v = float(ray.length_m), int(ray.triangle), ray.u, ray.v
        return Hit(
            distance_m,
            eye.moved(complex(way[0], way[1]) * distance_m, way[2] * distance_m),
            building_with(tile, draw_pass, int(tile.mesh[draw_pass].indices[3 * number])),
            Triangle(tile.key, draw_pass, number),
            (1.0 - u - v, u, v),
        )
