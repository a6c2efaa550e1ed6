"""The camera in a game: it moves the player's face for everybody, and in a small mirror."""

from game.features.base import Context, Feature, Frame
from game.features.multiplayer.feature import Players
from game.features.screenshots import Screenshots
from game.input.webcam import Webcam
from game.ui.camera_sign import CameraSign
from game.ui.portrait import Portrait, mirrored

_FRAME = (-134.0, -14.0, 232.0, 368.0)  # above the guide's words and an emote's preview
_ASPECT = (_FRAME[1] - _FRAME[0]) / (_FRAME[3] - _FRAME[2])
_HEIGHT_M, _LEVEL_M = 0.3, -0.005


def own_face(context: Context) -> "OwnFace | None":
    return OwnFace(context, webcam) if (webcam := context.devices.webcam) else None


class OwnFace(Feature):
    def __init__(self, context: Context, webcam: Webcam) -> None:
        super().__init__(context)
        overlay = context.screen.overlay
        self._webcam, self._avatars = webcam, context.get(Players).avatars
        self.sign = CameraSign(overlay, webcam, context.notices.tell)
        self.mirror, self._corner = Portrait(overlay.output), overlay.anchor(1, -1)
        context.get(Screenshots).unseen.append(self.sign.anchor)

    def advance(self, frame: Frame) -> None:
        context, webcam = self.context, self._webcam
        if not (context.settings.camera or self._avatars.is_own_tracked):
            return
        self.sign.advance(frame.elapsed_s, context.settings)
        context.client.controls = webcam.controls
        self._avatars.is_own_tracked = context.settings.camera
        if not (context.settings.camera and context.settings.mirror):
            self.mirror.hide()
        elif not context.screen.panels.covers_view and not context.player.free_camera:
            camera = self.mirror.show(frame.elapsed_s, context.face, mirrored(webcam.controls))
            camera.region.dimensions = context.screen.overlay.shares(self._corner, _FRAME)
            camera.region.active = True
            camera.aim(0.0, _LEVEL_M, _HEIGHT_M, _ASPECT)
        elif self.mirror.camera:
            self.mirror.camera.region.active = False

    def close(self) -> None:
        self.sign.close()
        self.mirror.close()
