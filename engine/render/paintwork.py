"""Painted buildings. Paint goes into the drawn copy of a tile, and the tile keeps its colours."""

import time
from collections.abc import Mapping

import numpy as np
from panda3d.core import GeomVertexData

from engine.core.mesh import Pass
from engine.core.structs import table
from engine.meshing.buildings import BUILDING_PASSES, anchors_of, wall_vertices
from engine.meshing.tiles import Tile

Colours = Mapping[complex, int]  # 0xRRGGBB, by a building's anchor
_PAINTED = 0  # as a tint's alpha; facade.vert then dyes walls of glass too


class Paintwork:
    """This paints one tile, in the copy of its vertices that is drawn."""

    def __init__(self, tile: Tile, drawn: Mapping[Pass, GeomVertexData]) -> None:
        self._tile, self._drawn = tile, drawn
        self._wanted: Colours | None = None
        self._applied: dict[int, int] = {}  # by the building's row in the tile
        self._to_do: list[tuple[int, int | None]] = []

    def catch_up(self, colours: Colours, deadline_s: float) -> None:
        """Paint until the deadline, and leave the rest for the next call."""
        if colours is not self._wanted and time.perf_counter() < deadline_s:
            self._wanted = colours
            wanted = map(colours.get, anchors_of(self._tile) if colours or self._applied else ())
            self._to_do = [
                (row, one) for row, one in enumerate(wanted) if one != self._applied.get(row)
            ]
        while self._to_do and time.perf_counter() < deadline_s:
            self._paint(*self._to_do.pop())

    def _paint(self, building: int, colour: int | None) -> None:
        walls = wall_vertices(self._tile, building)
        for draw_pass, rows in zip(BUILDING_PASSES, walls, strict=True):
            if len(rows):
                own = table(self._tile.mesh[draw_pass].vertices)
                data = self._drawn[draw_pass]
                drawn = np.frombuffer(memoryview(data.modify_array(0)).cast("B"), own.dtype)
                tint = own["colour"][rows] if colour is None else (*colour.to_bytes(3), _PAINTED)
                drawn["colour"][rows] = tint
        if colour is None:
            del self._applied[building]
        else:
            self._applied[building] = colour
