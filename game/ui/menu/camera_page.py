"""The page that switches the camera on, chooses it, and fetches the model that it needs."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from engine.tracking.reading import Trouble
from engine.tracking.tracking import cameras
from game.core.language import _
from game.input.webcam import Webcam
from game.storage.settings import LONGEST_SOURCE, face_of
from game.ui.camera_sign import REASONS
from game.ui.menu import style
from game.ui.menu.calibration_page import CalibrationPage, keep_calibration
from game.ui.menu.column import Column
from game.ui.menu.editor import Editor
from game.ui.menu.face_model_page import download_offer, face_model_download
from game.ui.menu.face_preview import PreviewedFace
from game.ui.menu.field import Field
from game.ui.menu.page import Contents, Line, with_problem
from game.ui.menu.value_widgets import Chooser, Toggle
from game.ui.menu.widgets import Button, paragraph, space
from game.ui.portrait import mirrored
from game.ui.shapes import OPEN


def camera_buttons(column: Column, editor: Editor) -> list[Button]:
    """Return the button that opens the page, or none if this player can have no camera."""
    if not (webcam := column.webcam):
        return []
    hint = _("Let your own smile, blinks and nods move your face.")
    return [
        Button(_("Camera…"), lambda: column.open(CameraPage(column, editor, webcam)), hint=hint)
    ]


class CameraPage:
    def __init__(self, column: Column, editor: Editor, webcam: Webcam) -> None:
        self._column, self._editor, self._webcam = column, editor, webcam
        self._face = face_of(editor.settings)
        self._sources = [editor.settings.camera_source]  # not lost by looking through the others
        worker = ThreadPoolExecutor(1, "cameras")
        self._cameras = worker.submit(cameras)
        worker.shutdown(wait=False)
        self._video = Field(
            _("Video file"), LONGEST_SOURCE, is_compact=True, submit=self._use_video
        )
        self._video.hint = _("A video in place of a camera. Ctrl+V pastes its path; then Enter.")

    def __call__(self) -> Contents:
        now, change = self._editor.settings, self._editor.change
        found = self._cameras.result() if self._cameras.done() else []
        # The first goes by its number, as it does by default. Names outlast replugging.
        sources = {"0": found[0] if found else _("The first camera")} | {
            one: one for one in found[1:]
        }
        sources |= {one: Path(one).name for one in self._sources if one not in sources}
        body: list[Line] = [
            Toggle(
                _("Camera"),
                now.camera,
                lambda value: change(camera=value),
                hint=_("Your expressions appear on your face, for you and for players nearby."),
            ),
            Chooser(
                _("Source"), now.camera_source, sources, lambda value: change(camera_source=value)
            ),
            *with_problem(self._video),
            Toggle(
                _("Mirror"),
                now.mirror,
                lambda value: change(mirror=value),
                hint=_("See your face in a corner while you play."),
            ),
            space(2),
            *(self._state() if now.camera else ()),
            space(2),
            *paragraph(_("No picture is shown, kept or sent: only nine numbers for your face.")),
        ]
        face = PreviewedFace(self._face, 0.0, mirrored(self._webcam.controls))
        return Contents(_("Camera"), body, [self._column.back_button()], face=face)

    def _state(self) -> list[Line]:
        webcam = self._webcam
        if webcam.trouble is Trouble.NO_MODEL:
            reason = _("Following your face needs MediaPipe's face model, once.")
            download = face_model_download(webcam)
            if download.is_done:  # the tracker will soon find it
                return [*paragraph(download.outcome, OPEN)]
            return download_offer(download, reason)
        if webcam.trouble:
            state = paragraph(_(REASONS[webcam.trouble]), style.WARNING)
        else:
            state = paragraph(_("Your face is being followed."), OPEN)
        if webcam.trouble is Trouble.NO_EXTRA:
            return [*state]
        hint = _("Copy a few expressions, in under a minute, for a closer likeness.")
        buttons = [Button(_("Calibrate…"), self._calibrate, hint=hint)]
        if webcam.calibration:
            hint = _("Delete your calibration.")
            buttons.append(Button(_("Forget it"), self._forget, hint=hint))
        return [tuple(buttons), space(2), *state]

    def _calibrate(self) -> None:
        self._column.open(CalibrationPage(self._column, self._webcam, self._face))

    def _forget(self) -> None:
        keep_calibration(self._column, self._webcam, None)

    def _use_video(self) -> None:
        """A file manager may copy a path in quotes."""
        text = os.path.expanduser(self._video.text.strip().strip("\"'"))  # noqa: PTH111 - never raises
        if os.path.isfile(text):  # noqa: PTH113 - nor does this
            self._sources.append(source := str(Path(text).absolute()))
            self._editor.change(camera_source=source)
            self._video.offer("")
        else:
            self._video.problem = _("There is no such file.")
