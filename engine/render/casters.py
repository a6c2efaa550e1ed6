"""Tiles as the sun sees them: whole, since what the eye cannot see still casts a shadow."""

import functools
import math
from collections.abc import Iterable, Iterator

import numpy as np
from panda3d.core import (
    BitMask32,
    BoundingBox,
    Geom,
    GeomNode,
    GeomVertexFormat,
    NodePath,
    RenderState,
    ShaderAttrib,
)

from engine.core.mesh import Palette, Pass
from engine.core.plane import CM_PER_M
from engine.core.space import Vec
from engine.core.structs import table
from engine.meshing.tiles import WHOLE, Tile
from engine.render.geoms import city_format, triangles, vertex_data
from engine.render.shader_programs import load_shader
from engine.render.shadows import (
    FAR_SHADOW_CAMERA,
    NEAR_SHADOW_CAMERA,
    ShadowDetail,
    picture_reach_m,
)
from engine.sim.position import Position
from engine.streaming.streamer import Masks, Streamer
from engine.streaming.view import View

_SOLID = (Pass.FACADE, Pass.PLAIN)
_RENEWED_S, _SLACK_M = 0.25, 30.0  # they are chosen this often, for an eye that may move so far
_FAR_SLACK_M = 200.0
_SUN_STEP = 0.01  # radians
_LOWEST_SUN = 0.1  # the sine of its height


def _solid(tile: Tile, mask: int, passes: Iterable[Pass]) -> Geom:
    """Join a tile's opaque passes, with only their vertices' places, for one small draw call."""
    places, indices, count = [], [], 0
    for draw_pass in passes:
        vertices = table(tile.mesh[draw_pass].vertices)
        places.append(vertices.view(np.float32).reshape(-1, vertices.itemsize // 4)[:, :3])
        indices.append(tile.indices_of(draw_pass, mask) + np.uint32(count))
        count += len(vertices)
    data = vertex_data(np.concatenate(places), GeomVertexFormat.get_v3())
    return triangles(data, np.concatenate(indices))


def _caster(tile: Tile, mask: int, palette: Palette) -> NodePath:
    node, vertices = GeomNode("caster"), table(tile.mesh[Pass.PICTURE].vertices)
    has_holes = table(palette.materials)["has_holes"][vertices["material"]].any()
    passes = _SOLID if has_holes else (*_SOLID, Pass.PICTURE)
    node.add_geom(_solid(tile, mask, passes), _state("caster"))
    if has_holes and len(indices := tile.indices_of(Pass.PICTURE, mask)):
        pictures = triangles(vertex_data(vertices, city_format()), indices)
        node.add_geom(pictures, _state("picture"))
    node.set_bounds(BoundingBox(*tile.box))
    node.set_final(True)
    return NodePath(node)


@functools.cache
def _state(shader: str) -> RenderState:
    return RenderState.make(ShaderAttrib.make(load_shader(shader)))


class _Group:
    def __init__(self, root: NodePath, camera: BitMask32) -> None:
        self._root = root.attach_new_node("casters")
        self._root.hide(~camera)
        self._root.show_through(camera)
        self._paths: dict[tuple[Tile, int], NodePath] = {}
        self._eye, self._to_sun = Position.at(0j), (0.0, 0.0, 0.0)

    def is_stale(self, eye: Position, to_sun: Vec, slack_m: float) -> bool:
        before = self._eye
        moved_m = abs(eye.offset - before.offset) + abs(eye.height_m - before.height_m)
        return (
            eye.cell != before.cell
            or moved_m > slack_m
            or math.dist(to_sun, self._to_sun) > _SUN_STEP
        )

    def choose(
        self,
        pieces: Iterable[tuple[Tile, int]],
        eye: Position,
        ground_m: float,
        to_sun: Vec,
        reach_m: float,
        palette: Palette,
    ) -> None:
        """Each piece is a tile with a mask of quadrants."""
        before, self._paths = self._paths, {}
        for piece in _shading(pieces, eye, ground_m, to_sun, reach_m):
            kept = before.pop(piece, None)
            self._paths[piece] = path = kept or _caster(*piece, palette)
            if kept is None or eye.cell != self._eye.cell:
                offset = (piece[0].origin - eye.cell) / CM_PER_M
                path.set_pos(offset.real, offset.imag, 0.0)
                path.reparent_to(self._root)
        self._eye, self._to_sun = eye, to_sun
        for path in before.values():
            path.detach_node()


def _shading(
    pieces: Iterable[tuple[Tile, int]], eye: Position, ground_m: float, to_sun: Vec, reach_m: float
) -> Iterator[tuple[Tile, int]]:
    """Pick the pieces within a reach of the sun's ray through the eye, or of the eye's foot."""
    rise, at_cm = max(to_sun[2], _LOWEST_SUN), eye.world_cm
    sunwards, slanted_m = complex(to_sun[0], to_sun[1]) / rise, reach_m / math.sqrt(rise)
    for tile, mask in pieces:
        half_m = max(tile.top_m - ground_m, 0.0) / 2
        middle = at_cm + sunwards * (ground_m + half_m - eye.height_m) * CM_PER_M
        if tile.gap_m(middle) < slanted_m + abs(sunwards) * half_m or tile.gap_m(at_cm) < reach_m:
            yield tile, mask


class Casters:
    """Near shadows are cast by what is drawn, and far ones by a few coarse tiles."""

    def __init__(self, root: NodePath, detail: ShadowDetail) -> None:
        self._near, self._far = _Group(root, NEAR_SHADOW_CAMERA), _Group(root, FAR_SHADOW_CAMERA)
        self._detail, self._age_s = detail, math.inf
        self._cover: Masks = {}
        self._coarsest: list[Tile] = []

    def follow(
        self, streamer: Streamer, view: View, ground_m: float, to_sun: Vec, elapsed_s: float
    ) -> None:
        eye, slack_m = view.eye, _SLACK_M + _RENEWED_S * abs(view.velocity)
        self._age_s += elapsed_s
        has_changed = streamer.cover is not self._cover and self._age_s > _RENEWED_S
        if not (has_changed or self._near.is_stale(eye, to_sun, slack_m)):
            return
        self._cover, self._age_s = streamer.cover, 0.0
        palette = streamer.palette
        near_m = picture_reach_m(self._detail.near_m) + slack_m
        self._near.choose(streamer.pieces(), eye, ground_m, to_sun, near_m, palette)
        # From the air the far picture is further ahead.
        far_m = picture_reach_m(self._detail.far_m) + _FAR_SLACK_M + eye.height_m - ground_m
        coarsest = streamer.coarsest_round(eye, far_m)
        if coarsest != self._coarsest or self._far.is_stale(eye, to_sun, _FAR_SLACK_M - slack_m):
            self._coarsest = coarsest
            self._far.choose(
                ((tile, WHOLE) for tile in coarsest), eye, ground_m, to_sun, far_m, palette
            )
