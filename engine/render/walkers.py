"""A player's body in the scene graph."""

import functools
import math

from panda3d.core import (
    BoundingSphere,
    LODNode,
    LVecBase3f,
    LVecBase4f,
    NodePath,
    PTA_LVecBase3f,
    PTA_LVecBase4f,
)

from engine.face.walker import SHUT_MOUTH, build_walker, hair_style_of, outfit_of
from engine.render.figures import model_node
from engine.render.shading import load_shader

FACE_SIGHT_M = 16.0  # further off, a body has no face and a quarter of the triangles
_LONGEST_STRIDE_S = 1.1  # of two steps; they quicken with the root of the speed
_QUICKENING = 0.42
_EASING_PER_S = 7.0


@functools.cache
def _model(hair_style: int) -> NodePath:
    levels = NodePath(LODNode("walker"))
    for is_near, reach_m in ((True, (FACE_SIGHT_M, 0.0)), (False, (1e6, FACE_SIGHT_M))):
        levels.node().add_switch(*reach_m)
        model = model_node(levels, build_walker(hair_style, is_near=is_near))
        model.node().set_bounds(BoundingSphere((0.0, 0.0, 1.1), 1.7))  # in any pose
    return levels


class WalkerNode:
    def __init__(self, key: bytes) -> None:
        self.path = NodePath("walker")
        self.mouth = SHUT_MOUTH
        self.speed_m_s = 0.0
        self._stride = self._flight = 0.0
        self._age_s = float(key[6])  # so that a crowd does not blink and breathe as one
        self._motion = PTA_LVecBase4f.empty_array(2)  # written in place, as the scene's light is
        outfit = PTA_LVecBase3f()
        for colour in outfit_of(key):
            outfit.push_back(LVecBase3f(*colour))
        self.path.set_shader(load_shader("walker"))
        self.path.set_shader_inputs(outfit=outfit, motion=self._motion)
        _model(hair_style_of(key)).instance_to(self.path)

    def animate(
        self, elapsed_s: float, speed_m_s: float, pitch_deg: float, *, is_flying: bool
    ) -> None:
        easing = min(_EASING_PER_S * elapsed_s, 1.0)
        self.speed_m_s += (speed_m_s - self.speed_m_s) * easing
        self._flight += (is_flying - self._flight) * easing
        strides_per_s = 1.0 / _LONGEST_STRIDE_S + _QUICKENING * math.sqrt(self.speed_m_s)
        self._stride = (self._stride + math.tau * strides_per_s * elapsed_s) % math.tau
        self._age_s += elapsed_s
        pitch = math.radians(pitch_deg)
        self._motion[0] = LVecBase4f(self._stride, self.speed_m_s, self._flight, pitch)
        self._motion[1] = LVecBase4f(self.mouth.real, self.mouth.imag, self._age_s, 0.0)
