"""Tiles: the squares in which the city is meshed, cached and drawn."""

import functools
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.mesh import Mesh
from engine.core.plane import CM_PER_M
from engine.core.space import Vec
from engine.core.structs import Array, table
from engine.meshing.clusters import QUADRANTS, Bounds, Cluster
from engine.meshing.planting import Tree
from engine.meshing.styles import Detail
from engine.meshing.walls import Wall
from engine.world.region import Region

SMALLEST_TILE_M = 64
WHOLE = (1 << QUADRANTS) - 1  # a mask of quadrants


def quadrants_in(mask: int) -> list[int]:
    return [quadrant for quadrant in range(QUADRANTS) if mask >> quadrant & 1]


class TileKey(NamedTuple):
    """Each level's tiles are twice as wide as those of the level below."""

    level: int
    i: int
    j: int

    @classmethod
    def at(cls, level: int, point: complex) -> "TileKey":
        size_cm = (SMALLEST_TILE_M << level) * 100
        return cls(level, int(point.real // size_cm), int(point.imag // size_cm))

    @property
    def size_cm(self) -> int:
        return (SMALLEST_TILE_M << self.level) * 100

    @property
    def origin(self) -> complex:
        """Return the tile's south-west corner, in world centimetres."""
        return complex(self.i * self.size_cm, self.j * self.size_cm)

    @property
    def square(self) -> Region:
        return Region.of_cell((self.i, self.j), self.size_cm)

    def child(self, quadrant: int) -> "TileKey":
        return TileKey(self.level - 1, 2 * self.i + quadrant % 2, 2 * self.j + quadrant // 2)

    def square_of(self, quadrant: int) -> Region:
        return Region.of_cell(self.child(quadrant)[1:], self.size_cm // 2)

    @property
    def detail(self) -> Detail:
        return Detail(min(self.level, Detail.FAR))

    @property
    def parent(self) -> "TileKey":
        return TileKey(self.level + 1, self.i >> 1, self.j >> 1)

    @property
    def quadrant(self) -> int:
        """Return which quadrant of its parent the tile refines."""
        return (self.i & 1) + 2 * (self.j & 1)


@dataclass(frozen=True, eq=False)
class Tile:
    """A tile holds a square's ground and the objects anchored in it, in metres from its origin.

    Its triangles are sorted by quadrant, so that each quadrant can give way to a finer tile.
    """

    key: TileKey
    mesh: Mesh
    index_starts: NDArray[np.int64]  # [pass, quadrant], and a last column for the end
    bounds: Array[Bounds]  # a box for each quadrant
    clusters: Array[Cluster]
    walls: Array[Wall]
    trees: Array[Tree]
    buildings: NDArray[np.float64]  # a row of (x, y, height) for each
    building_vertices: NDArray[np.int64]  # [building, first or end, pass]
    warnings: tuple[str, ...]

    @functools.cached_property
    def middle(self) -> complex:
        """Return the middle of the tile's square, in world centimetres."""
        return self.origin + self.key.size_cm * (0.5 + 0.5j)

    @functools.cached_property
    def origin(self) -> complex:
        return self.key.origin

    @functools.cached_property
    def packed_bounds(self) -> bytes:
        return table(self.bounds).tobytes()

    @functools.cached_property
    def box(self) -> tuple[Vec, Vec]:
        """Return the low and the high corner of all that it holds, in metres from its origin."""
        west, south, east, north, bottom, top = zip(*table(self.bounds).tolist(), strict=True)
        return (min(west), min(south), min(bottom)), (max(east), max(north), max(top))

    def indices_of(self, draw_pass: int, mask: int) -> NDArray[np.uint32]:
        """Return the triangles of some quadrants."""
        indices, starts = table(self.mesh[draw_pass].indices), self.index_starts[draw_pass].tolist()
        if mask == WHOLE:
            return indices
        return np.concatenate([indices[starts[k] : starts[k + 1]] for k in quadrants_in(mask)])

    def gap_m(self, point: complex) -> float:
        """Return how far a world point is from what the tile holds, along the further axis."""
        (low, high), at = self.box, (point - self.origin) / CM_PER_M
        return max(low[0] - at.real, at.real - high[0], low[1] - at.imag, at.imag - high[1], 0.0)

    @functools.cached_property
    def top_m(self) -> float:
        return self.box[1][2]

    @functools.cached_property
    def byte_count(self) -> int:
        arrays: list[Any] = [
            self.clusters,
            self.walls,
            self.trees,
            self.buildings,
            self.building_vertices,
            *(rows for part in self.mesh for rows in part),
        ]
        return sum(table(rows).nbytes for rows in arrays)
