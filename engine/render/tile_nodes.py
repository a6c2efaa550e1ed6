"""Tiles in the scene graph, placed relative to a moving origin."""

from collections.abc import Mapping

import numpy as np
from panda3d.core import GeomNode, NodePath, RenderState, ShaderAttrib

from engine.core.mesh import Pass
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.meshing.styles import Detail
from engine.meshing.tiles import QUADRANTS, WHOLE, Tile, TileKey
from engine.render.geoms import city_format, triangles, vertex_data
from engine.render.shading import load_shader


class _TileNode:
    """One draw call for each pass. Quadrants are left out by leaving out their indices."""

    def __init__(self, tile: Tile, states: list[RenderState]) -> None:
        self.path = NodePath(GeomNode("tile"))
        self._mask = 0
        self._parts = [
            (vertex_data(table(part.vertices), city_format()), part.indices, starts, state)
            for part, starts, state in zip(
                tile.mesh, tile.index_starts.tolist(), states, strict=True
            )
            if len(part.indices)
        ]
        self.draw(WHOLE)

    def draw(self, mask: int) -> None:
        if mask == self._mask:
            return
        self._mask, node = mask, self.path.node()
        node.remove_all_geoms()
        quadrants = [k for k in range(QUADRANTS) if mask >> k & 1]
        for data, indices, starts, state in self._parts:
            chosen = np.concatenate([indices[starts[k] : starts[k + 1]] for k in quadrants])
            if len(chosen):
                node.add_geom(triangles(data, chosen), state)


class TileNodes:
    def __init__(self, root: NodePath) -> None:
        self._root = root.attach_new_node("tiles")
        self._root.set_bin("unsorted", 0)
        self._nodes: dict[TileKey, _TileNode] = {}
        self._shown: Mapping[TileKey, int] = {}
        self._placing = (0j, TileKey(0, 0, 0))
        self._states = {
            near: [
                RenderState.make(ShaderAttrib.make(load_shader(one.name.lower(), near=near)))
                for one in Pass
            ]
            for near in (False, True)
        }

    def upload(self, tile: Tile) -> None:
        self._nodes[tile.key] = _TileNode(tile, self._states[tile.key.detail == Detail.NEAR])

    def discard(self, key: TileKey) -> None:
        self._nodes.pop(key).path.detach_node()

    def show(self, masks: Mapping[TileKey, int], origin: complex, eye: complex) -> None:
        """Draw these quadrants and no others, nearest first, so that hidden pixels cost little."""
        placing = origin, TileKey.at(0, eye)
        for key in self._shown.keys() - masks.keys():
            if key in self._nodes:
                self._nodes[key].path.detach_node()
        for key, mask in masks.items():
            node = self._nodes[key]
            node.draw(mask)
            if placing != self._placing or not node.path.has_parent():
                offset = (key.origin - origin) / CM_PER_M
                node.path.set_pos(offset.real, offset.imag, 0.0)
                distance_cm = abs(key.origin + key.size_cm * (0.5 + 0.5j) - eye)
                node.path.reparent_to(self._root, int(distance_cm / CM_PER_M))
        self._shown, self._placing = masks, placing
