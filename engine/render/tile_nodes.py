"""Tiles in the scene graph, placed relative to a moving origin."""

import time

import numpy as np
from panda3d.core import GeomNode, GeomVertexData, NodePath, RenderState

from engine.core.mesh import Pass
from engine.core.plane import CM_PER_M
from engine.core.structs import table
from engine.meshing.styles import Detail
from engine.meshing.tiles import Tile, TileKey
from engine.render.geoms import city_format, set_indices, triangles, vertex_data
from engine.render.paintwork import Colours, Paintwork
from engine.render.shading import pass_states
from engine.streaming.draw_list import DrawList
from engine.streaming.occlusion import Visibility
from engine.streaming.view import View

_NO_INDICES = np.zeros(0, np.uint32)
_PAINTING_S = 0.002  # the time for painting in each frame


class _TileNode:
    """A tile is one draw call for each pass. What is hidden is left out of its indices."""

    def __init__(self, tile: Tile, states: list[RenderState]) -> None:
        self.path = NodePath(GeomNode("tile"))
        self.draw_list = DrawList(tile)
        self.origin = tile.key.origin
        self._passes = [one for one in Pass if len(tile.mesh[one].indices)]
        for draw_pass in self._passes:
            data = vertex_data(table(tile.mesh[draw_pass].vertices), city_format())
            geom = triangles(data, _NO_INDICES)
            self.path.node().add_geom(geom, states[draw_pass])
        self.paintwork = Paintwork(tile, self.path.node(), self._passes)

    def vertices(self, draw_pass: Pass) -> GeomVertexData:
        return self.path.node().get_geom(self._passes.index(draw_pass)).get_vertex_data()

    def copy_indices(self) -> None:
        for slot, draw_pass in enumerate(self._passes):
            set_indices(self.path.node().modify_geom(slot), self.draw_list.indices(draw_pass))


class TileNodes:
    def __init__(self, root: NodePath, *, shadows: bool = False) -> None:
        self.colours: Colours = {}  # replace it, to paint buildings
        self._root = root.attach_new_node("tiles")
        self._nodes: dict[TileKey, _TileNode] = {}
        self._shown: set[TileKey] = set()
        self._is_painted = False  # whether anything has ever been painted
        self._placing = (0j, TileKey(0, 0, 0))
        self._states = {near: pass_states(near=near, shadows=shadows) for near in (False, True)}

    def upload(self, tile: Tile) -> None:
        self._nodes[tile.key] = _TileNode(tile, self._states[tile.key.detail == Detail.NEAR])

    def discard(self, key: TileKey) -> None:
        self._nodes.pop(key).path.detach_node()
        self._shown.discard(key)

    def vertices(self, key: TileKey, draw_pass: Pass) -> GeomVertexData:
        return self._nodes[key].vertices(draw_pass)

    def show(self, view: View, visibility: Visibility) -> None:
        masks, eye, eye_cm = visibility.visible(view), view.eye, view.eye.world_cm
        placing = eye.cell, TileKey.at(0, eye_cm)
        for key in self._shown - masks.keys():
            self._nodes[key].path.detach_node()
        for key, mask in masks.items():
            node = self._nodes[key]
            if node.draw_list.refresh(visibility.horizon, -eye.metres_from(node.origin), mask):
                node.copy_indices()
            if placing != self._placing or key not in self._shown:
                offset = (node.origin - eye.cell) / CM_PER_M
                node.path.set_pos(offset.real, offset.imag, 0.0)
                distance_cm = abs(node.origin + key.size_cm * (0.5 + 0.5j) - eye_cm)
                node.path.reparent_to(self._root, int(distance_cm / CM_PER_M))
        self._shown, self._placing = set(masks), placing
        deadline_s = time.perf_counter() + _PAINTING_S
        self._is_painted |= bool(self.colours)
        for key in sorted(masks) if self._is_painted else ():  # finest first
            self._nodes[key].paintwork.catch_up(self.colours, deadline_s)

    def close(self) -> None:
        self._root.detach_node()

    def triangle_count(self) -> int:
        return sum(self._nodes[key].draw_list.triangle_count() for key in self._shown)
