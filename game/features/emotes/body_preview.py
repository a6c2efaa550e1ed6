"""The player's own body in a part of the window, since they cannot see it in the city."""

from concurrent.futures import Executor, Future

from panda3d.core import NodePath

from engine.body import joints
from engine.body.animations import Animation
from engine.face.head import Head
from engine.face.making import build_head
from engine.face.traits import Face
from engine.render.body_camera import BodyCamera
from engine.render.walkers import WalkerNode
from game.ui.overlay import Overlay
from game.ui.shapes import Frame

_FROM_DEG = 22.0
_FOLLOWING_S = 0.3


class BodyPreview:
    def __init__(self, overlay: Overlay, key: bytes, worker: Executor) -> None:
        self._overlay, self._worker = overlay, worker
        self.body_camera, self.body = BodyCamera(overlay.output), WalkerNode(key, Face())
        self.body.path.reparent_to(self.body_camera.root)
        self._building: Future[tuple[Face, Head]] | None = None
        self._middle = 0j
        self.hide()

    def hide(self) -> None:
        self.body_camera.region.active = False

    def play(self, animation: Animation | None) -> None:
        self.body.animator.play(animation)

    def show(self, elapsed_s: float, face: Face, anchor: NodePath, frame: Frame) -> None:
        body, region = self.body, self.body_camera.region
        if self._building and self._building.done():
            body.wear(self._building.result())
            self._building = None
        if body.worn_face != face and not self._building:
            body.look_like(face)
            self._building = self._worker.submit(lambda: (face, build_head(face)))
        body.animate(elapsed_s, 0j, 0.0, 0.0)
        root = complex(*body.animator.places[joints.ROOT, :2])
        self._middle += (root - self._middle) * min(elapsed_s / _FOLLOWING_S, 1.0)
        self.body_camera.aim(_FROM_DEG, self._middle, (frame[1] - frame[0]) / (frame[3] - frame[2]))
        region.set_dimensions(*self._overlay.shares(anchor, frame))
        region.active = True

    def close(self) -> None:
        self.body_camera.close()
