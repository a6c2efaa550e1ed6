"""An animated preview of the player's own face, beside the menu's column."""

import math
from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from panda3d.core import NodePath

from engine.face.acting import AT_REST, Actor
from engine.face.appearance import Appearance
from engine.face.bust import build_bust
from engine.face.head import Head, Model
from engine.face.making import build_head
from engine.face.traits import Face
from engine.render.close_up import CloseUp
from engine.render.heads import HeadNode, model_node
from engine.render.shader_programs import load_shader
from game.ui.overlay import Overlay

_HEIGHT_M, _LEAST_WIDTH_M, _LEVEL_M = 0.4, 0.27, -0.02
_TURNING_S = 0.18
_FURTHEST_GAZE_DEG = 20.0
_COAT, _SCARF = "#3b4a5c", "#e8e4da"


class PreviewedFace(NamedTuple):
    face: Face
    left_deg: float  # where it is seen from


def _build(face: Face) -> tuple[Face, Head, Model]:
    return face, build_head(face), Model.of(build_bust(Appearance(face, _COAT, _SCARF), face.skin))


class FacePreview:
    """The preview takes the window to the right of `left`, and costs nothing while it is empty."""

    def __init__(self, overlay: Overlay, column: NodePath, left: float) -> None:
        self.face: Face | None = None  # the face that is shown just now
        self._overlay, self._column, self._left = overlay, column, left
        self._worker = ThreadPoolExecutor(1, "face preview")
        self._building: Future[tuple[Face, Head, Model]] | None = None
        self._camera: CloseUp | None = None
        self._head: HeadNode | None = None
        self._actor, self._left_deg = Actor(0), 0.0

    def advance(self, elapsed_s: float, wanted: PreviewedFace | None) -> None:
        if wanted is None:
            if self._camera:
                self._camera.close()
                self._overlay.show_only(None)
            self._camera = self._head = self._building = self.face = None
            return
        camera = self._camera = self._camera or CloseUp(self._overlay.output)
        if self._building and self._building.done():
            (self.face, head, bust), self._building = self._building.result(), None
            subject = NodePath("face")
            subject.set_shader(load_shader("figure"))
            model_node(subject, bust)
            self._head = HeadNode(subject, head)
            camera.watch(subject)
        if wanted.face != self.face and not self._building:
            self._building = self._worker.submit(_build, wanted.face)
        self._left_deg += (wanted.left_deg - self._left_deg) * (
            1 - math.exp(-elapsed_s / _TURNING_S)
        )
        width, height = self._overlay.width, self._overlay.height
        aspect = (width - self._left) / height
        camera.region.dimensions = self._left / width, 1.0, 0.0, 1.0
        self._overlay.show_only(self._column)
        camera.aim(self._left_deg, _LEVEL_M, max(_HEIGHT_M, _LEAST_WIDTH_M / aspect), aspect)
        if self._head:
            gaze_deg = self._left_deg if abs(self._left_deg) < _FURTHEST_GAZE_DEG else 0.0
            self._head.show(self._actor.advance(elapsed_s, complex(gaze_deg), AT_REST))

    def close(self) -> None:
        self.advance(0.0, None)
        self._worker.shutdown(cancel_futures=True)
