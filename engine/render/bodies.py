"""A skinned body in the scene graph."""

import functools
import itertools
from collections.abc import Iterable

import numpy as np
from panda3d.core import (
    BoundingSphere,
    GeomNode,
    LODNode,
    LQuaternionf,
    LVecBase3f,
    NodePath,
    PTA_LVecBase3f,
    PTA_LVecBase4f,
)

from engine.body import joints
from engine.body.animator import Animator
from engine.body.clothed_mesh import build_body
from engine.body.outfits import Outfit
from engine.body.posing import SKIN_NUMBERS
from engine.body.skinning import FAR, MIDDLING, NEAR, Skinned
from engine.body.wardrobe import Cut
from engine.face.bust import NECK_JOINT
from engine.face.head import M_PER_CM
from engine.render.geoms import body_format, set_vertices, triangles, vertex_data
from engine.render.shader_programs import load_shader
from engine.render.shadows import SHADOW_CAMERA

_REACHES_M = {NEAR: (9.0, 0.0), MIDDLING: (45.0, 9.0), FAR: (1e6, 45.0)}
_SHADOWS_OUTLINE = "short"
_ANY_POSE = BoundingSphere((0.0, 0.0, 1.1), 2.4)


def _node_of(mesh: Skinned) -> GeomNode:
    data = vertex_data(mesh.model.shape, body_format())
    set_vertices(data, 1, mesh.model.colours)
    set_vertices(data, 2, mesh.bones)
    node = GeomNode("level")
    node.add_geom(triangles(data, mesh.model.triangles.ravel()))
    return node


@functools.cache
def _levels(cut: Cut, outline: str | None) -> NodePath:
    levels = NodePath(LODNode("body"))
    for detail, reach_m in _REACHES_M.items():
        levels.node().add_switch(*reach_m)
        levels.attach_new_node(_node_of(build_body(cut, detail, outline)))
    return levels


@functools.cache
def _caster(cut: Cut) -> NodePath:
    """A shadow caster always has a plain head, which costs far less than the full one."""
    caster = NodePath(_node_of(build_body(cut, MIDDLING, _SHADOWS_OUTLINE)))
    caster.hide(~SHADOW_CAMERA)
    caster.show_through(SHADOW_CAMERA)
    return caster


def prebuild_bodies(cut: Cut, outlines: Iterable[str] = ()) -> None:
    """Build bodies in advance, since making one takes too long for the frame thread."""
    for outline, detail in itertools.product((None, *outlines), _REACHES_M):
        build_body(cut, detail, outline)
    build_body(cut, MIDDLING, _SHADOWS_OUTLINE)


class BodyNode:
    """`path` is on the ground and is never turned. `head` is where a real head's origin goes."""

    def __init__(self, seed: int, scale: float = 1.0) -> None:
        self.path = NodePath("body")
        self.path.set_scale(scale)
        self.path.node().set_bounds(_ANY_POSE)
        self.path.node().set_final(True)
        # Written in place, as the scene's light is; the animator's kernel writes straight into it.
        skin = PTA_LVecBase4f.empty_array(SKIN_NUMBERS // 4 + 1)
        self._outfit = PTA_LVecBase3f.empty_array(len(Outfit._fields))
        numbers = np.frombuffer(memoryview(skin).cast("B"), np.float32)
        self.animator = Animator(seed, scale, numbers[:SKIN_NUMBERS])
        self.expression = numbers[SKIN_NUMBERS:]  # a plain head's mouth, across and open; its blink
        self._mesh = self.path.attach_new_node("mesh")
        self._mesh.set_shader(load_shader("body"))
        self._mesh.set_shader_inputs(outfit=self._outfit, skin=skin)
        self._skull = self.path.attach_new_node("skull")
        self._skull.set_shader(load_shader("figure"))
        self.head = self._skull.attach_new_node("head")
        self.head.set_scale(joints.HEAD_SCALE)
        self.head.set_pos(*(-part * M_PER_CM * joints.HEAD_SCALE for part in NECK_JOINT))

    def dress(self, cut: Cut, outfit: Outfit, outline: str | None = None) -> None:
        """With an `outline` of hair, the body has a plain head."""
        for index, colour in enumerate(outfit):
            self._outfit[index] = LVecBase3f(*colour)
        self._mesh.node().remove_all_children()
        _levels(cut, outline).instance_to(self._mesh)
        _caster(cut).instance_to(self._mesh)

    def carry_head(self) -> None:
        """Move the head with the skull. Call this after the animator has advanced."""
        x, y, z, w = self.animator.facings[joints.SKULL].tolist()
        place = tuple(self.animator.places[joints.SKULL].tolist())
        self._skull.set_pos_quat(place, LQuaternionf(w, x, y, z))
