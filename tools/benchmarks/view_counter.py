"""What a view holds, counted by brute force and after the clock has stopped."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.memo import Memo
from engine.meshing.buildings import anchors_of
from engine.meshing.tiles import TileKey
from engine.streaming.streamer import Masks
from engine.streaming.view import View
from engine.world.region import Region
from engine.world.terrain import ground_height_m

_PROBES, _PROBE_HEIGHT_M = 17, 150.0  # along each side of a tile


def in_frustum(
    view: View,
    offsets: NDArray[np.complex128],
    heights_m: NDArray[np.float64],
    grounds_m: NDArray[np.float64] | float = 0.0,
) -> NDArray[np.bool_]:
    """Say which upright lines, at these offsets from the eye, reach into the frustum."""
    seen = np.ones(len(offsets), bool)
    for east, north, up in view.planes:
        rise = grounds_m + (heights_m if up > 0 else 0.0) - view.eye.height_m
        seen &= east * offsets.real + north * offsets.imag + up * rise >= 0
    return seen


class ViewCounter:
    def __init__(self, city: City, reaches_m: Sequence[float], counted_m: float = 0.0) -> None:
        """Buildings are counted as far as the tiles reach, unless `counted_m` is further."""
        self._counted_m = max(counted_m, reaches_m[-1])
        self._reaches_m, self._level, self._reach_m = reaches_m, len(reaches_m) - 1, reaches_m[-1]
        self._city, self._buildings = city, Memo(self._survey, 2048)
        side = np.linspace(0.0, 1.0, _PROBES)
        self._probes = (side[:, None] + 1j * side).ravel()

    def ground_m(self, point: complex) -> float:
        return ground_height_m(self._city.layout.rules, point)

    def _survey(self, key: TileKey) -> NDArray[np.float64]:
        tile = self._city.mesher.tile(key)
        return np.column_stack([tile.buildings, [*map(self.ground_m, anchors_of(tile))]])

    def _tiles_round(self, view: View, reach_m: float) -> list[TileKey]:
        square = Region.around(view.eye.world_cm, int(reach_m * 100))
        return [
            TileKey(self._level, *cell) for cell in square.cells(TileKey(self._level, 0, 0).size_cm)
        ]

    def heights_in_view(self, view: View) -> NDArray[np.float64]:
        """List the heights of the buildings in the frustum and the reach, hidden or not."""
        heights = []
        for key in self._tiles_round(view, self._counted_m):
            x, y, height, ground = self._buildings(key).T
            offsets = x + 1j * y - view.eye.metres_from(key.origin)
            heights.append(
                height[
                    in_frustum(view, offsets, height, ground) & (abs(offsets) <= self._counted_m)
                ]
            )
        return np.concatenate(heights)

    def has_hole(self, view: View, drawn: Collection[TileKey]) -> bool:
        """Say whether a tile in the frustum, within the reach, has no level of detail loaded."""
        covered = {(i >> self._level - level, j >> self._level - level) for level, i, j in drawn}
        tiles = self._tiles_round(view, self._reach_m)
        return any(key[1:] not in covered and self._is_in_view(view, key) for key in tiles)

    def late_tiles(self, view: View, wanted: Iterable[TileKey], drawn: Masks) -> set[TileKey]:
        """Find the wanted tiles in view whose place is drawn at a coarser level."""

        def is_coarser(key: TileKey) -> bool:
            while key.level < self._level and key not in drawn:
                if drawn.get(key.parent, 0) >> key.quadrant & 1:
                    return True
                key = key.parent
            return False

        return {key for key in wanted if is_coarser(key) and self._is_in_view(view, key)}

    def _is_in_view(self, view: View, key: TileKey) -> bool:
        """A tile counts if part of it is in the frustum and within its own level's reach."""
        offsets = self._probes * key.size_cm / 100 - view.eye.metres_from(key.origin)
        seen = in_frustum(view, offsets, np.full(len(offsets), _PROBE_HEIGHT_M))
        return bool((seen & (abs(offsets) <= self._reaches_m[key.level])).any())
