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

from engine.face.acting import AT_REST, Actor, Delivery
from engine.face.head import Head
from engine.face.traits import Face
from engine.face.walker import (
    HIP_M,
    NECK_M,
    SHUT_MOUTH,
    Outfit,
    build_walker,
    mouth_of,
    outfit_of,
    outline_of,
)
from engine.render.heads import HeadNode, model_node
from engine.render.shading import load_shader

FACE_SIGHT_M = 16.0  # further off, a body has no face and a quarter of the triangles
_LONGEST_STRIDE_S = 1.1  # of two steps; they quicken with the root of the speed
_QUICKENING = 0.42
_EASING_PER_S = 7.0
_HEAD_SCALE, _EYES_AT = 1.42, (0.0, 0.005, 0.125)  # a walker's head is large; from the neck


@functools.cache
def _model(outline: str | None) -> NodePath:
    levels = NodePath(LODNode("walker"))
    for is_near, reach_m in ((True, (FACE_SIGHT_M, 0.0)), (False, (1e6, FACE_SIGHT_M))):
        levels.node().add_switch(*reach_m)
        model = model_node(levels, build_walker(outline, is_near=is_near))
        model.node().set_bounds(BoundingSphere((0.0, 0.0, 1.1), 1.7))  # in any pose
    return levels


def _ramp(value: float, start: float, end: float) -> float:
    share = min(max((value - start) / (end - start), 0.0), 1.0)
    return share * share * (3.0 - 2.0 * share)


class _WornHead:
    def __init__(self, body: NodePath, head: Head, seed: int) -> None:
        self.neck = body.attach_new_node("neck")
        self.neck.set_shader(load_shader("figure"))
        origin = self.neck.attach_new_node("origin")
        origin.set_pos(*_EYES_AT)
        origin.set_scale(_HEAD_SCALE)
        self.node, self.actor = HeadNode(origin, head), Actor(seed)


class WalkerNode:
    """Its plain head has the colours of its face, until it is given the real one to `wear`."""

    def __init__(self, key: bytes, face: Face) -> None:
        self.path, self.face = NodePath("walker"), face
        self.worn_face: Face | None = None
        self.mouth = SHUT_MOUTH
        self.speed_m_s = 0.0
        self._key, self._delivery = key, AT_REST
        self._head: _WornHead | None = None
        self._stride = self._flight = 0.0
        self._age_s = float(key[6])  # so that a crowd does not blink and breathe as one
        self._motion = PTA_LVecBase4f.empty_array(3)  # written in place, as the scene's light is
        self._outfit = PTA_LVecBase3f.empty_array(len(Outfit._fields))
        self.path.set_shader(load_shader("walker"))
        self.path.set_shader_inputs(outfit=self._outfit, motion=self._motion)
        self._body = self.path.attach_new_node("body")
        self.look_like(face)

    def look_like(self, face: Face) -> None:
        self.face = face
        for index, colour in enumerate(outfit_of(self._key, face)):
            self._outfit[index] = LVecBase3f(*colour)
        self._body.node().remove_all_children()
        _model(None if self._head else outline_of(face)).instance_to(self._body)

    def wear(self, worn: tuple[Face, Head] | None) -> None:
        if self._head:
            self._head.neck.remove_node()
        self.worn_face = worn[0] if worn else None
        self._head = _WornHead(self.path, worn[1], self._key[6]) if worn else None
        self.look_like(self.face)
        if self._head:
            self._place_head(self._head)

    def speak(self, delivery: Delivery) -> None:
        self._delivery, self.mouth = delivery, mouth_of(delivery.visemes)

    def animate(
        self, elapsed_s: float, speed_m_s: float, pitch_deg: float, *, is_flying: bool
    ) -> None:
        easing = min(_EASING_PER_S * elapsed_s, 1.0)
        self.speed_m_s += (speed_m_s - self.speed_m_s) * easing
        self._flight += (is_flying - self._flight) * easing
        speed, flight = self.speed_m_s, self._flight
        strides_per_s = 1.0 / _LONGEST_STRIDE_S + _QUICKENING * math.sqrt(speed)
        self._stride = (self._stride + math.tau * strides_per_s * elapsed_s) % math.tau
        self._age_s += elapsed_s
        walk, run = _ramp(speed, 0.0, 2.2) * (1 - flight), _ramp(speed, 3.6, 7.0) * (1 - flight)
        dash = flight and flight * _ramp(speed, 1.0, 22.0)
        lean = 0.04 * walk + 0.2 * run + 1.15 * dash
        nod = min(max(0.65 * math.radians(pitch_deg) + 0.8 * lean, -0.75), 1.0)
        # A walker is lowest with the legs apart, and a runner is highest then.
        bob_m = (0.11 * run - 0.06 * walk) * math.sin(self._stride) ** 2 - 0.04 * run
        bob_m += 0.03 * flight * math.sin(1.7 * self._age_s)
        self._motion[0] = LVecBase4f(self._stride, walk, flight, run)
        self._motion[1] = LVecBase4f(self.mouth.real, self.mouth.imag, self._age_s, dash)
        self._motion[2] = LVecBase4f(lean, nod, bob_m, 0.0)
        if head := self._head:
            self._place_head(head)
            head.node.show(head.actor.advance(elapsed_s, 0j, self._delivery))

    def _place_head(self, head: _WornHead) -> None:
        """Where walker.vert would put the plain one."""
        lean, nod, bob_m, _ = self._motion[2]
        back_m = (NECK_M - HIP_M) * (1.0 - self._flight)
        up_m = NECK_M - back_m * (1.0 - math.cos(lean)) + bob_m
        head.neck.set_pos_hpr(0, back_m * math.sin(lean), up_m, 0, math.degrees(nod - lean), 0)
