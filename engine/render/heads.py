"""A head in the scene graph."""

from panda3d.core import GeomNode, NodePath

from engine.face.animation import HeadState
from engine.face.bust import NECK_JOINT
from engine.face.head import M_PER_CM, Head, Model
from engine.face.key_shapes import gaze_weights
from engine.render.geoms import figure_format, set_vertices, triangles, vertex_data
from engine.render.pictures import head_pictures
from engine.render.shader_programs import load_shader

_EYES_SPLAY_DEG = 3.0  # parallel eyes in a curved face look crossed


def model_node(parent: NodePath, model: Model) -> NodePath:
    data = vertex_data(model.shape, figure_format(has_uvs=model.uvs is not None))
    set_vertices(data, 1, model.colours)
    if model.uvs is not None:
        set_vertices(data, 2, model.uvs)
    node = GeomNode("model")
    node.add_geom(triangles(data, model.triangles.ravel()))
    return parent.attach_new_node(node)


class HeadNode:
    """`path` is at the joint of the neck, in a parent that has the head's origin."""

    def __init__(self, parent: NodePath, head: Head) -> None:
        self._head, self.path = head, parent.attach_new_node("neck")
        self.path.set_pos(*(part * M_PER_CM for part in NECK_JOINT))
        skull = self.path.attach_new_node("head")
        skull.set_pos(-self.path.get_pos())
        if head.face.uvs is not None:  # a modder's, which may be made of single sheets
            skull.set_shader(load_shader("figure", textured=True))
            skull.set_shader_input("pictures", head_pictures(head.pictures))
            skull.set_two_sided(True)
        self._face = model_node(skull, head.face)
        model_node(skull, head.hair)
        self._eyes = [model_node(skull, ball) for ball, _ in head.eyes]
        for eye, (_, centre) in zip(self._eyes, head.eyes, strict=True):
            eye.set_pos(*centre.tolist())
        self._weights: dict[str, float] = {}

    def show(self, look: HeadState) -> None:
        head = self._head
        wanted = look.weights if head.eyes else look.weights | gaze_weights(look.eyes_deg)
        weights = {
            name: one
            for name, one in wanted.items()
            if name in head.targets or name in head.stand_ins
        }
        if weights != self._weights:
            self._weights = weights
            data = self._face.node().modify_geom(0).modify_vertex_data()
            set_vertices(data, 0, head.blended(weights))
        self.path.set_hpr(look.head_deg.real, look.head_deg.imag, look.tilt_deg)
        for eye, splay_deg in zip(self._eyes, (-_EYES_SPLAY_DEG, _EYES_SPLAY_DEG), strict=False):
            eye.set_hpr(look.eyes_deg.real + splay_deg, look.eyes_deg.imag, 0.0)
