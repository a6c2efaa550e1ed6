"""What a view holds, counted by brute force and after the clock has stopped."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.memo import Memo
from engine.meshing.buildings import anchors_of
from engine.meshing.tiles import TileKey
from engine.streaming.view import View
from engine.world.region import Region
from engine.world.terrain import ground_height_m

_PROBES = 17  # along each side of a tile


def in_frustum(
    view: View,
    offsets: NDArray[np.complex128],
    heights_m: NDArray[np.float64],
    grounds_m: NDArray[np.float64] | float = 0.0,
) -> NDArray[np.bool_]:
    """For upright lines from the ground, at offsets from the eye."""
    seen = np.ones(len(offsets), bool)
    for east, north, up in view.planes:
        rise = grounds_m + (heights_m if up > 0 else 0.0) - view.eye.height_m
        seen &= east * offsets.real + north * offsets.imag + up * rise >= 0
    return seen


class ViewCounter:
    def __init__(self, city: City, level: int, reach_m: float) -> None:
        self._level, self._reach_m = level, reach_m
        self._city, self._buildings = city, Memo(self._survey, 512)
        side = np.linspace(0.0, TileKey(level, 0, 0).size_cm / 100, _PROBES)
        self._probes = (side[:, None] + 1j * side).ravel()

    def ground_m(self, point: complex) -> float:
        return ground_height_m(self._city.layout.rules, point)

    def _survey(self, key: TileKey) -> NDArray[np.float64]:
        tile = self._city.mesher.tile(key)
        return np.column_stack([tile.buildings, [*map(self.ground_m, anchors_of(tile))]])

    def _tiles_round(self, view: View) -> list[TileKey]:
        square = Region.around(view.eye.world_cm, int(self._reach_m * 100))
        return [
            TileKey(self._level, *cell) for cell in square.cells(TileKey(self._level, 0, 0).size_cm)
        ]

    def heights_in_view(self, view: View) -> NDArray[np.float64]:
        """Of the buildings in the frustum and within the reach, hidden behind others or not."""
        heights = []
        for key in self._tiles_round(view):
            x, y, height, ground = self._buildings(key).T
            offsets = x + 1j * y - view.eye.metres_from(key.origin)
            heights.append(
                height[in_frustum(view, offsets, height, ground) & (abs(offsets) <= self._reach_m)]
            )
        return np.concatenate(heights)

    def has_hole(self, view: View, drawn: Collection[TileKey]) -> bool:
        """Whether a tile in the frustum, within the reach, has no level of detail loaded."""
        covered = {(i >> self._level - level, j >> self._level - level) for level, i, j in drawn}
        for key in self._tiles_round(view):
            if key[1:] not in covered:
                offsets = self._probes - view.eye.metres_from(key.origin)
                seen = in_frustum(view, offsets, np.full(len(offsets), 150.0))
                if (seen & (abs(offsets) <= self._reach_m)).any():
                    return True
        return False
