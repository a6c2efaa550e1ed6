"""A guide in the scene graph."""

from panda3d.core import NodePath

from engine.body import joints
from engine.body.outfits import guides_outfit
from engine.body.wardrobe import Wardrobe, garment_for
from engine.face.animation import HeadState
from engine.face.figure import Figure
from engine.render.bodies import BodyNode, prebuild_bodies
from engine.render.heads import HeadNode, model_node
from engine.render.shader_programs import load_shader

GUIDES_EYES_M = 1.52


def prebuild_guide_bodies(wardrobe: Wardrobe) -> None:
    for garment in wardrobe.guides:
        prebuild_bodies(garment.cut)


class Portrait:
    """A portrait is a head on a still bust, for a close-up. `path` has the head's origin."""

    def __init__(self, figure: Figure) -> None:
        self.path = NodePath("portrait")
        self.path.set_shader(load_shader("figure"))
        self.head = HeadNode(self.path, figure.head)
        model_node(self.path, figure.bust)


class FigureNode:
    def __init__(self, figure: Figure, seed: int, wardrobe: Wardrobe) -> None:
        self.body, self.portrait = BodyNode(seed, GUIDES_EYES_M / joints.EYES_M), Portrait(figure)
        self._figure, self._draw = figure, seed % 251 / 251
        self.dress(wardrobe)
        self.path = self.body.path
        self._near = self.body.head.attach_new_node("near")
        self.portrait.head.path.instance_to(self._near)
        self._distant = HeadNode(self.body.head, figure.distant_head)
        self.is_distant = True
        self.set_distant(False)

    def dress(self, wardrobe: Wardrobe) -> None:
        figure, garment = self._figure, garment_for(wardrobe.guides, self._draw)
        outfit = guides_outfit(figure.appearance, figure.head.complexion, garment)
        self.body.dress(garment.cut, outfit)

    def set_distant(self, is_distant: bool) -> None:
        if is_distant != self.is_distant:
            self.is_distant = is_distant
            (self._distant.path if is_distant else self._near).show()
            (self._near if is_distant else self._distant.path).hide()

    def show(self, look: HeadState, *, is_close_up: bool) -> None:
        if self.is_distant:
            self._distant.show(look)
        if is_close_up or not self.is_distant:
            self.portrait.head.show(look)
