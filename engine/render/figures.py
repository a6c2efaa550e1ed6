"""A person in the scene graph."""

import math

from panda3d.core import BoundingSphere, GeomNode, NodePath

from engine.core.space import Vec
from engine.face.acting import Look
from engine.face.body import EYE_LEVEL, NECK_JOINT
from engine.face.figure import Figure
from engine.face.head import M_PER_CM, Model
from engine.render.geoms import figure_format, set_vertices, triangles, vertex_data
from engine.render.scene import CLOSE_UP_CAMERA, WORLD_CAMERA
from engine.render.shading import load_shader

_EYES_SPLAY_DEG = 3.0  # parallel eyes in a curved face look crossed
_LEG_M = 0.7


def model_node(parent: NodePath, model: Model) -> NodePath:
    data = vertex_data(model.shape, figure_format())
    set_vertices(data, 1, model.colours)
    node = GeomNode("model")
    node.add_geom(triangles(data, model.triangles.ravel()))
    return parent.attach_new_node(node)


def _joint(parent: NodePath, at: Vec, *models: Model) -> tuple[NodePath, list[NodePath]]:
    """A node to turn, and the models that hang from it."""
    joint = parent.attach_new_node("joint")
    joint.set_pos(*at)
    parts = [model_node(joint, model) for model in models]
    for part in parts:
        part.set_pos(-joint.get_pos())
    return joint, parts


class FigureNode:
    """`bust` has the head's origin, and can be instanced to show it again in close-up."""

    def __init__(self, figure: Figure) -> None:
        self._figure, head = figure, figure.head
        self.path = NodePath("figure")
        self.path.node().set_bounds(BoundingSphere((0.0, 0.0, -0.7), 1.1))
        self.path.node().set_final(True)
        self.bust = self.path.attach_new_node("bust")
        for path in (self.path, self.bust):
            path.set_shader(load_shader("figure"))
        x, y, z = (part * M_PER_CM for part in NECK_JOINT)
        self._neck, parts = _joint(self.bust, (x, y, z), head.face, head.hair, *figure.distant_head)
        self._face, self._near, self._distant = parts[0], parts[:2], parts[2:]
        self._eyes = [model_node(self._face, head.eyeball) for _ in head.eye_centres]
        for eye, centre in zip(self._eyes, head.eye_centres.tolist(), strict=True):
            eye.set_pos(*centre)
        model_node(self.bust, figure.bust)
        model_node(self.path, figure.coat)
        self._limbs = [
            _joint(self.bust if limb.is_arm else self.path, limb.joint, limb.model)[0]
            for limb in figure.limbs
        ]
        self._weights: dict[str, float] = {}
        self.is_distant = True
        self.set_distant(False)

    def set_distant(self, is_distant: bool) -> None:
        """Only in the world: a close-up always has the whole head."""
        if is_distant != self.is_distant:
            self.is_distant = is_distant
            for part in (*self._near, *self._distant):
                part.show(WORLD_CAMERA)
            for part in self._near if is_distant else self._distant:
                part.hide(WORLD_CAMERA)
            for part in self._distant:
                part.hide(CLOSE_UP_CAMERA)

    def show(self, look: Look) -> None:
        if look.weights != self._weights:
            self._weights = look.weights
            data = self._face.node().modify_geom(0).modify_vertex_data()
            set_vertices(data, 0, self._figure.head.blended(look.weights))
        self._neck.set_hpr(look.head_deg.real, look.head_deg.imag, look.tilt_deg)
        for eye, splay_deg in zip(self._eyes, (-_EYES_SPLAY_DEG, _EYES_SPLAY_DEG), strict=True):
            eye.set_hpr(look.eyes_deg.real + splay_deg, look.eyes_deg.imag, 0.0)

    def stand(self, feet: Vec, heading_deg: float, stride_deg: float) -> None:
        east, north, up = feet
        # Legs that are apart hold the body lower.
        level_m = EYE_LEVEL * M_PER_CM - _LEG_M * (1.0 - math.cos(math.radians(stride_deg)))
        self.path.set_pos_hpr(east, north, up + level_m, -heading_deg, 0.0, 0.0)
        for joint, limb in zip(self._limbs, self._figure.limbs, strict=True):
            joint.set_p(stride_deg * limb.swing)
