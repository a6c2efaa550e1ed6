"""The sign that shows while the camera is on, and the reasons why a face is not followed."""

from collections.abc import Callable

from engine.tracking.reading import Trouble
from game.core.language import N_, _
from game.input.webcam import Webcam
from game.storage.settings import Settings
from game.ui.labels import Label
from game.ui.overlay import Layer, Overlay
from game.ui.shapes import BACKING, CLOSED, MUTED, WHITE, add_panel

REASONS = {
    Trouble.STARTING: N_("The camera is starting…"),
    Trouble.NO_EXTRA: N_(
        "Following your face needs an extra. Install it with pip install 'everstreet[tracking]', "
        "and start the game again."
    ),
    Trouble.NO_MODEL: N_("Following your face needs a download. It is in Settings, under Camera."),
    Trouble.NO_CAMERA: N_("That camera or video cannot be found or read."),
    Trouble.BUSY: N_("The camera cannot be opened. Another program may be using it."),
    Trouble.DARK: N_("It is too dark for the camera to see your face."),
    Trouble.NO_FACE: N_("The camera sees no face."),
    Trouble.TWO_FACES: N_("The camera sees more than one face, so it follows none."),
    Trouble.STOPPED: N_("The camera has stopped. Switch it off and on to try again."),
}
_PATIENCE_S = 1.5  # a hand that passes over the face is not worth a notice
_HEIGHT, _LAMP, _PAD = 24.0, 10.0, 9.0


class CameraSign:
    """It alone runs the camera, so that the camera is never on without it."""

    def __init__(self, overlay: Overlay, webcam: Webcam, tell: Callable[[str], None]) -> None:
        self._webcam, self._tell = webcam, tell
        self.anchor = overlay.anchor(0, 1, Layer.CAMERA_SIGN)
        self._root = self.anchor.attach_new_node("camera sign")
        self._backing = add_panel(self._root, (0, 1, -_HEIGHT, 0), BACKING)
        low = -(_HEIGHT + _LAMP) / 2
        self._lamp = add_panel(self._root, (_PAD, _PAD + _LAMP, low, low + _LAMP), CLOSED)
        self._label = Label(self._root, (_LAMP + 1.7 * _PAD, -17), 15, WHITE)
        self._root.hide()
        self._trouble: Trouble | None = None
        self._troubled_s = 0.0
        self._told: set[Trouble] = set()

    @property
    def text(self) -> str:
        return "" if self._root.is_hidden() else self._label.text

    def advance(self, elapsed_s: float, settings: Settings) -> None:
        webcam, source = self._webcam, settings.camera_source if settings.camera else None
        if source is None:
            if self._label.text:
                self.stop()
            return
        if source != webcam.source:
            self._told, self._troubled_s = {Trouble.STARTING}, 0.0
        webcam.advance(elapsed_s, source)
        self._show(is_following=webcam.controls is not None)
        is_lasting = webcam.trouble is self._trouble
        self._trouble, self._troubled_s = (
            webcam.trouble,
            is_lasting * (self._troubled_s + elapsed_s),
        )
        if self._trouble and self._trouble not in self._told and self._troubled_s > _PATIENCE_S:
            self._told.add(self._trouble)
            self._tell(_(REASONS[self._trouble]))

    def stop(self) -> None:
        self._webcam.stop()
        self._label.set("")
        self._root.hide()

    def close(self) -> None:
        self.stop()
        self.anchor.detach_node()

    def _show(self, *, is_following: bool) -> None:
        self._lamp.set_color(CLOSED if is_following else MUTED)
        if (text := _("Camera on")) != self._label.text:
            self._label.set(text)
            width = self._label.width + _LAMP + 2.7 * _PAD
            self._backing.set_sx(width)
            self._root.set_x(-width / 2)
            self._root.show()
