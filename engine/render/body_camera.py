"""A camera on a whole body, drawing into a part of the picture."""

import cmath
import math

import numpy as np
from panda3d.core import GraphicsOutput

from engine.face.head import Model
from engine.face.pieces import joined, sheet
from engine.render.close_up import BACKDROP, Inset
from engine.render.heads import model_node
from engine.render.shader_programs import load_shader

_DISTANCE_M, _EYE_M, _LEVEL_M, _HEIGHT_M = 6.0, 1.9, 1.06, 2.55
_TILE_CM, _TILES = 50, 7
_NO_FOG_M = 1e6


def _floor() -> Model:
    """Make a chequered floor, on which a foot is seen to stay put. It fades into the backdrop."""
    corners = np.array([[(0, 0, 0), (1, 0, 0)], [(0, 1, 0), (1, 1, 0)]])
    tiles = []
    for i, j in np.ndindex(2 * _TILES, 2 * _TILES):
        points = np.add(corners, (i - _TILES, j - _TILES, 0)) * float(_TILE_CM)
        near = np.clip(1 - np.linalg.norm(points, axis=2) / (_TILES * _TILE_CM), 0, 1)[..., None]
        lights = 1.12 + near * (0.9 + 0.45 * ((i + j) % 2))
        tiles.append(sheet(points, np.multiply((*BACKDROP[:3], 0.0), lights), closed=False))
    return Model.of(joined(*tiles))


class BodyCamera(Inset):
    def __init__(self, output: GraphicsOutput) -> None:
        super().__init__(output, sort=6)
        self.root.set_shader(load_shader("figure"))
        self.lighting.set_eye((0.0, 0.0, _EYE_M), _NO_FOG_M)
        self.floor = model_node(self.root, _floor())
        self.lens.set_near_far(1.0, 20.0)

    def aim(self, left_deg: float, at: complex = 0j, aspect: float = 1.0) -> None:
        """Aim at a body that stands at `at` facing north, from `left_deg` to its left."""
        eye = at + cmath.rect(_DISTANCE_M, math.radians(90.0 + left_deg))
        self.path.set_pos(eye.real, eye.imag, _EYE_M)
        self.path.look_at(at.real, at.imag, _LEVEL_M)
        half = _HEIGHT_M / 2 / _DISTANCE_M
        self.set_extent(half * aspect, half)
