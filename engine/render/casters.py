"""Tiles as the sun sees them: whole, since what the eye cannot see still casts a shadow."""

from collections.abc import Iterable

import numpy as np
from panda3d.core import BoundingBox, GeomNode, NodePath

from engine.core.mesh import Pass
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.meshing.clusters import QUADRANTS
from engine.meshing.tiles import Tile
from engine.render.geoms import triangles
from engine.render.shading import load_shader
from engine.render.shadows import SHADOW_CAMERA
from engine.render.tile_nodes import TileNodes

_CASTING = (Pass.FACADE, Pass.PLAIN, Pass.PICTURE)
_LOWS, _HIGHS = ("west", "south", "bottom"), ("east", "north", "top")


def _caster(tile: Tile, mask: int, tiles: TileNodes) -> NodePath:
    quadrants = [one for one in range(QUADRANTS) if mask >> one & 1]
    path = NodePath("caster")
    for draw_pass in _CASTING:
        indices, starts = table(tile.mesh[draw_pass].indices), tile.index_starts[draw_pass]
        chosen = np.concatenate([indices[starts[one] : starts[one + 1]] for one in quadrants])
        if len(chosen):
            part = path.attach_new_node(GeomNode("caster"))
            part.node().add_geom(triangles(tiles.vertices(tile.key, draw_pass), chosen))
            # Only a picture's own shader knows where its holes are.
            part.set_shader(load_shader("picture" if draw_pass == Pass.PICTURE else "caster"))
    boxes = table(tile.bounds)
    low = tuple(boxes[side].min() for side in _LOWS)
    high = tuple(boxes[side].max() for side in _HIGHS)
    if path.get_num_children():
        path.node().set_bounds(BoundingBox(low, high))
        path.node().set_final(True)
    return path


class Casters:
    def __init__(self, root: NodePath) -> None:
        self._root = root.attach_new_node("casters")
        self._root.hide(~SHADOW_CAMERA)
        self._root.show_through(SHADOW_CAMERA)
        self._paths: dict[tuple[Tile, int], NodePath] = {}

    def set_tiles(
        self, pieces: Iterable[tuple[Tile, int]], tiles: TileNodes, cell: complex
    ) -> None:
        """Each piece is a tile with a mask of quadrants. `cell` is the moving origin."""
        before, self._paths = self._paths, {}
        for tile, mask in pieces:
            path = before.pop((tile, mask), None) or _caster(tile, mask, tiles)
            offset = (tile.key.origin - cell) / CM_PER_M
            path.set_pos(offset.real, offset.imag, 0.0)
            path.reparent_to(self._root)
            self._paths[tile, mask] = path
        for path in before.values():
            path.detach_node()
