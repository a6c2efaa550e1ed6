"""A person in the scene graph."""

import math

from panda3d.core import BoundingSphere, NodePath

from engine.core.space import Vec
from engine.face.acting import Look
from engine.face.body import EYE_LEVEL
from engine.face.figure import Figure, Swinging
from engine.face.head import M_PER_CM
from engine.render.heads import HeadNode, model_node
from engine.render.scene import CLOSE_UP_CAMERA, WORLD_CAMERA
from engine.render.shading import load_shader

_LEG_M = 0.7


def _joint(parent: NodePath, limb: Swinging) -> NodePath:
    joint = parent.attach_new_node("joint")
    joint.set_pos(*limb.joint)
    model_node(joint, limb.model).set_pos(-joint.get_pos())
    return joint


class FigureNode:
    """`bust` has the head's origin, and can be instanced to show it again in close-up."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure
        self.path = NodePath("figure")
        self.path.node().set_bounds(BoundingSphere((0.0, 0.0, -0.7), 1.1))
        self.path.node().set_final(True)
        self.bust = self.path.attach_new_node("bust")
        for path in (self.path, self.bust):
            path.set_shader(load_shader("figure"))
        self._near = HeadNode(self.bust, figure.head)
        self._distant = HeadNode(self.bust, figure.distant_head)
        self._distant.path.hide(CLOSE_UP_CAMERA)
        model_node(self.bust, figure.bust)
        model_node(self.path, figure.coat)
        self._limbs = [_joint(self.bust if one.is_arm else self.path, one) for one in figure.limbs]
        self.is_distant = True
        self.set_distant(False)

    def set_distant(self, is_distant: bool) -> None:
        """Only in the world: a close-up always has the whole head."""
        if is_distant != self.is_distant:
            self.is_distant = is_distant
            (self._distant if is_distant else self._near).path.show(WORLD_CAMERA)
            (self._near if is_distant else self._distant).path.hide(WORLD_CAMERA)

    def show(self, look: Look, *, is_close_up: bool = True) -> None:
        if self.is_distant:
            self._distant.show(look)
        if is_close_up or not self.is_distant:
            self._near.show(look)

    def stand(self, feet: Vec, heading_deg: float, stride_deg: float) -> None:
        east, north, up = feet
        # Legs that are apart hold the body lower.
        level_m = EYE_LEVEL * M_PER_CM - _LEG_M * (1.0 - math.cos(math.radians(stride_deg)))
        self.path.set_pos_hpr(east, north, up + level_m, -heading_deg, 0.0, 0.0)
        for joint, limb in zip(self._limbs, self._figure.limbs, strict=True):
            joint.set_p(stride_deg * limb.swing)
