"""The player's head and shoulders, alive, in a part of the window."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from panda3d.core import GraphicsOutput, NodePath

from engine.face.acting import Actor, Delivery
from engine.face.appearance import Appearance
from engine.face.bust import build_bust
from engine.face.cloning import Controls
from engine.face.head import Head, Model
from engine.face.making import build_head
from engine.face.traits import Face
from engine.render.close_up import CloseUp
from engine.render.heads import HeadNode, model_node
from engine.render.shader_programs import load_shader

_COAT, _SCARF = "#3b4a5c", "#e8e4da"


def mirrored(controls: Controls | None) -> Controls | None:
    """People expect their own face to turn as it does in a mirror."""
    return controls and controls._replace(turn_deg=-controls.turn_deg, tilt_deg=-controls.tilt_deg)


class BuiltFace(NamedTuple):
    face: Face
    head: Head
    bust: Model


def build_face(face: Face) -> BuiltFace:
    bust = build_bust(Appearance(face, _COAT, _SCARF), face.skin)
    return BuiltFace(face, build_head(face), Model.of(bust))


def subject_of(built: BuiltFace) -> tuple[NodePath, HeadNode]:
    subject = NodePath("face")
    subject.set_shader(load_shader("figure"))
    model_node(subject, built.bust)
    return subject, HeadNode(subject, built.head)


class Portrait:
    def __init__(self, output: GraphicsOutput) -> None:
        self.face: Face | None = None  # the face that is shown just now
        self.camera: CloseUp | None = None  # while it is shown
        self._output, self._worker = output, ThreadPoolExecutor(1, "portrait")
        self._building: Future[BuiltFace] | None = None
        self._head: HeadNode | None = None
        self._actor = Actor(0)

    def show(
        self, elapsed_s: float, face: Face, controls: Controls | None, gaze_deg: float = 0.0
    ) -> CloseUp:
        """The caller places and aims the camera that is returned."""
        camera = self.camera = self.camera or CloseUp(self._output)
        if self._building and self._building.done():
            built, self._building = self._building.result(), None
            self.face, (subject, self._head) = built.face, subject_of(built)
            camera.watch(subject)
        if face != self.face and not self._building:
            self._building = self._worker.submit(build_face, face)
        if self._head:
            delivery = Delivery(controls=controls)
            self._head.show(self._actor.advance(elapsed_s, complex(gaze_deg), delivery))
        return camera

    def hide(self) -> None:
        if self.camera:
            self.camera.close()
        self.camera = self._head = self._building = self.face = None

    def close(self) -> None:
        self.hide()
        self._worker.shutdown(cancel_futures=True)
