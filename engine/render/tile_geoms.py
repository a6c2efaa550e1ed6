"""A tile's triangles, as Panda3D holds them."""

from panda3d.core import Geom

from engine.core.mesh import Pass
from engine.core.structs import table
from engine.meshing.tiles import Tile
from engine.render.geoms import city_format, triangles, vertex_data
from engine.render.paintwork import Paintwork


class TileGeoms:
    def __init__(self, tile: Tile) -> None:
        self.tile = tile
        self.vertices = {
            one: vertex_data(table(part.vertices), city_format())
            for one, part in zip(Pass, tile.mesh, strict=True)
            if len(part.indices)
        }
        self.paintwork = Paintwork(tile, self.vertices)

    def of(self, mask: int) -> dict[Pass, Geom]:
        """Make a geom for each pass that has triangles in some quadrants."""
        return {
            one: triangles(data, indices)
            for one, data in self.vertices.items()
            if len(indices := self.tile.indices_of(one, mask))
        }
