"""Tiles in the scene graph, placed relative to a moving origin."""

import math
import time
from collections.abc import Iterable
from weakref import WeakValueDictionary

import numpy as np
from panda3d.core import Geom, GeomNode, NodePath, RenderState

from engine.core.mesh import Pass
from engine.core.plane import CM_PER_M
from engine.meshing.styles import Detail
from engine.meshing.tiles import Tile, TileKey
from engine.render.fades import Fades, changes
from engine.render.geoms import set_indices, triangles
from engine.render.paintwork import Colours
from engine.render.shading import near_and_far_states
from engine.render.tile_geoms import TileGeoms
from engine.sim.position import Position
from engine.streaming.draw_list import DrawList
from engine.streaming.occlusion import Horizon, Visibility
from engine.streaming.streamer import Masks

_NO_INDICES = np.zeros(0, np.uint32)
_KEPT_UNSEEN_BYTES = 32 << 20
_PAINTING_S = 0.002  # the time for painting in each frame


class _WholeNode:
    """For a graphics card, which has time for hidden triangles: its indices are seldom touched."""

    def __init__(self, geoms: TileGeoms, layers: list[NodePath]) -> None:
        self.geoms, self._layers = geoms, layers
        self._paths: dict[Pass, NodePath] = {}
        self._mask = 0

    def refresh(self, horizon: Horizon, eye: Position, covering: int, seen: int) -> bool:  # noqa: ARG002
        """Given two masks of quadrants, return whether it must be attached again."""
        if is_new := covering != self._mask:
            self._mask = covering
            self._use(self.geoms.of(covering))
        return is_new

    def attach(self, eye: Position) -> None:
        tile = self.geoms.tile
        offset = (tile.origin - eye.cell) / CM_PER_M
        distance_m = int(abs(tile.middle - eye.world_cm) / CM_PER_M)
        for draw_pass, path in self._paths.items():
            path.set_pos(offset.real, offset.imag, 0.0)
            path.reparent_to(self._layers[draw_pass], distance_m)

    def detach(self) -> None:
        for path in self._paths.values():
            path.detach_node()

    def triangle_count(self) -> int:
        geoms = (path.node().get_geom(0) for path in self._paths.values())
        return sum(geom.get_primitive(0).get_num_primitives() for geom in geoms)

    def _use(self, geoms: dict[Pass, Geom]) -> None:
        self.detach()
        self._paths = {one: NodePath(GeomNode("tile")) for one in geoms}
        for draw_pass, geom in geoms.items():
            self._paths[draw_pass].node().add_geom(geom)


class _TrimmedNode(_WholeNode):
    """For a software renderer: what is hidden is left out of its indices."""

    def __init__(self, geoms: TileGeoms, layers: list[NodePath]) -> None:
        super().__init__(geoms, layers)
        self._draw_list = DrawList(geoms.tile)
        self._use({one: triangles(data, _NO_INDICES) for one, data in geoms.vertices.items()})
        self._all_paths, self._paths = self._paths, {}

    def refresh(self, horizon: Horizon, eye: Position, covering: int, seen: int) -> bool:  # noqa: ARG002
        if not self._draw_list.refresh(horizon, -eye.metres_from(self.geoms.tile.origin), seen):
            return False
        filled = {}
        for draw_pass, path in self._all_paths.items():
            if len(indices := self._draw_list.indices(draw_pass)):
                set_indices(path.node().modify_geom(0), indices)
                filled[draw_pass] = path
        if is_new := filled.keys() != self._paths.keys():
            self.detach()
            self._paths = filled
        return is_new


class TileNodes:
    """Tiles are drawn shader by shader, since a change of shader costs as much as several calls.

    Panda3D and the driver each copy what they draw, so only tiles that were seen lately have nodes.
    """

    def __init__(self, root: NodePath, *, for_card: bool = False, **switches: bool) -> None:
        """The switches are for the shaders."""
        self.colours: Colours = {}  # replace it, to paint buildings
        self._root = root.attach_new_node("tiles")
        self._node_kind = _WholeNode if for_card else _TrimmedNode
        self._tiles: dict[TileKey, Tile] = {}
        self._geoms = WeakValueDictionary[Tile, TileGeoms]()  # fades may hold them too
        self._nodes: dict[TileKey, _WholeNode] = {}
        self._unseen: dict[TileKey, int] = {}  # their bytes, oldest first
        self._cover: Masks = {}
        self._steady: Masks = {}  # the cover, without what is fading in
        self._seen: dict[TileKey, int] = {}
        self._visibility = Visibility()
        self._is_painted = False  # whether anything has ever been painted
        self._placing = (0j, TileKey(0, 0, 0))
        self._layers = {
            near: [self._layer(state) for state in states]
            for near, states in near_and_far_states(**switches).items()
        }
        self._fades = Fades(self._root, switches) if for_card else None

    def _layer(self, state: RenderState) -> NodePath:
        layer = self._root.attach_new_node("pass")
        layer.set_state(state)
        return layer

    def upload(self, tile: Tile) -> None:
        self._tiles[tile.key] = tile

    def discard(self, key: TileKey) -> None:
        del self._tiles[key]
        if node := self._nodes.pop(key, None):
            node.detach()
        self._seen.pop(key, None)
        self._unseen.pop(key, None)

    def _geoms_of(self, tile: Tile) -> TileGeoms:
        if (geoms := self._geoms.get(tile)) is None:
            geoms = self._geoms[tile] = TileGeoms(tile)
        return geoms

    def set_cover(self, pieces: Iterable[tuple[Tile, int]], cell: complex) -> None:
        """Each piece is a tile with a mask of quadrants. `cell` is the moving origin."""
        pieces = list(pieces)
        before, self._cover = self._cover, {tile.key: mask for tile, mask in pieces}
        self._visibility = Visibility(pieces, cell)
        if self._fades:
            left, arrived = changes(before, self._seen, self._cover)
            for masks, is_arriving in ((left, False), (arrived, True)):
                for key, mask in masks.items():
                    self._fades.start(
                        self._geoms_of(self._tiles[key]), mask, is_arriving=is_arriving
                    )
        self._steady = {}

    def show(self, eye: Position, horizon: Horizon, elapsed_s: float = math.inf) -> None:
        if (self._fades and self._fades.advance(elapsed_s, eye.cell)) or not self._steady:
            arriving = self._fades.arriving() if self._fades else {}
            self._steady = {key: mask & ~arriving.get(key, 0) for key, mask in self._cover.items()}
        before, steady = self._seen, self._steady
        seen = self._visibility.visible(horizon).items()
        self._seen = {key: mask for key, mask in seen if mask & steady[key]}
        self._swap_nodes(before)
        placing = eye.cell, TileKey.at(1, eye.world_cm)
        has_moved, self._placing = placing != self._placing, placing
        for key, mask in self._seen.items():
            node = self._nodes[key]
            if node.refresh(horizon, eye, steady[key], mask) or has_moved or key not in before:
                node.attach(eye)
        self._is_painted |= bool(self.colours)
        deadline_s = time.perf_counter() + _PAINTING_S
        for key, _ in sorted(seen) if self._is_painted else ():  # finest first
            self._geoms_of(self._tiles[key]).paintwork.catch_up(self.colours, deadline_s)

    def _swap_nodes(self, seen_before: Masks) -> None:
        unseen, gone = self._unseen, seen_before.keys() - self._seen.keys()
        for key in gone:
            self._nodes[key].detach()
            unseen[key] = self._tiles[key].byte_count
        for key in self._seen.keys() - seen_before.keys():
            if unseen.pop(key, None) is None:
                layers = self._layers[key.detail == Detail.NEAR]
                self._nodes[key] = self._node_kind(self._geoms_of(self._tiles[key]), layers)
        while gone and sum(unseen.values()) > _KEPT_UNSEEN_BYTES:
            oldest = next(iter(unseen))
            del unseen[oldest], self._nodes[oldest]

    def close(self) -> None:
        self._root.detach_node()

    def triangle_count(self) -> int:
        return sum(self._nodes[key].triangle_count() for key in self._seen)
