"""A mesh that can be turned, moved, brought closer and marked."""

import numpy as np
from panda3d.core import GraphicsOutput, NodePath

from engine.face.head import Head, Model
from engine.face.pieces import Floats, ball, paint
from engine.morphing.surfaces import Surface
from engine.render.close_up import CloseUp
from engine.render.heads import HeadNode, model_node
from engine.render.shader_programs import load_shader

_RADIUS_M = 0.15
_MARK_SHARE = 0.006  # a radius, as a share of the view's height
_ZOOMS = (0.5, 30.0)


class Turntable:
    def __init__(self, output: GraphicsOutput, head: Head, mark_size: float = 1.0) -> None:
        self.camera, self._zoom, self._mark_size = CloseUp(output), 1.0, mark_size
        root = NodePath("turntable")
        root.set_shader(load_shader("figure"))
        self._pivot = root.attach_new_node("pivot")
        self._mesh = self._pivot.attach_new_node("mesh")
        HeadNode(self._mesh, head)
        points = head.face.shape[:, :3].astype(float)
        self._surface = Surface(points, head.face.triangles)
        self._scale = 2 * _RADIUS_M / float(np.ptp(points, axis=0).max())
        self._mesh.set_scale(self._scale)
        self._mesh.set_pos(*-self._scale * (points.min(axis=0) + points.max(axis=0)) / 2)
        self._marks = self._mesh.attach_new_node("marks")
        self._ball = Model.of(ball((0, 0, 0), (100, 100, 100), paint("#19e0ff"), 12))
        self.camera.watch(root)

    @property
    def _height_m(self) -> float:
        return 2.4 * _RADIUS_M / self._zoom

    def turn(self, by_deg: complex) -> None:
        """Turn about the view's own axes, so that a head that lies on its back can be stood up."""
        step = NodePath("step")
        step.set_hpr(by_deg.real, -by_deg.imag, 0.0)
        self._pivot.set_quat(self._pivot.get_quat() * step.get_quat())

    def slide(self, by: complex) -> None:
        """Move the mesh by heights of the view: right + i down."""
        shift, root = -by * self._height_m, self._pivot.parent
        self._mesh.set_pos(root, *np.add(self._mesh.get_pos(root), (shift.real, 0, shift.imag)))

    def zoom(self, factor: float) -> None:
        self._zoom = float(np.clip(self._zoom * factor, *_ZOOMS))

    def mark(self, places: list[Floats]) -> None:
        self._marks.node().remove_all_children()
        for place in places:
            model_node(self._marks, self._ball).set_pos(*place)

    def aim(self, aspect: float) -> None:
        self.camera.aim(0.0, 0.0, self._height_m, aspect)
        for mark in self._marks.children:
            mark.set_scale(self._mark_size * _MARK_SHARE * self._height_m / self._scale)

    def place_at(self, film: complex) -> Floats | None:
        """Return the mesh's point under a place in the view, whose sides are at -1 and 1."""
        near, far = (np.array(end, float) for end in self.camera.ray(film, self._mesh))
        return self._surface.first_hit(near, far - near)
