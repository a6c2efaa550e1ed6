"""The page on which the player imitates their own avatar, and then tries the result."""

from engine.face.cloning import Controls
from engine.face.traits import Face
from engine.tracking.calibration import KEY_EXPRESSIONS, Calibration
from game.core.language import N_, _
from game.input.imitation import HOLD_S, READY_S, Imitation
from game.input.webcam import Webcam
from game.ui.camera_sign import REASONS
from game.ui.menu import style
from game.ui.menu.column import Column
from game.ui.menu.face_preview import PreviewedFace
from game.ui.menu.page import Contents, Line
from game.ui.menu.widgets import Button, Progress, Text, paragraph, space
from game.ui.portrait import mirrored
from game.ui.shapes import ACCENT, MUTED, OPEN, WHITE

INSTRUCTIONS = {
    "neutral": N_("Relax your face"),
    "smile": N_("Smile broadly"),
    "open": N_("Open your mouth wide"),
    "pucker": N_("Purse your lips"),
    "stretch": N_("Say “eee”"),
    "sad": N_("Turn your mouth down"),
    "brows_up": N_("Raise your brows"),
    "frown": N_("Frown"),
    "eyes_shut": N_("Shut your eyes and count to three"),
    "turn_left": N_("Turn a little to the left"),
    "turn_right": N_("Turn a little to the right"),
    "look_up": N_("Lift your chin a little"),
    "look_down": N_("Lower your chin a little"),
}


def keep_calibration(column: Column, webcam: Webcam, calibration: Calibration | None) -> None:
    try:
        webcam.keep(calibration)
    except OSError as error:
        column.tell(_("The calibration's file could not be changed. {error}", error=error))


class CalibrationPage:
    def __init__(self, column: Column, webcam: Webcam, face: Face) -> None:
        self._column, self._webcam, self._face = column, webcam, face
        self._imitation: Imitation | None = None
        self._result: Calibration | None = None
        self._clock_s = webcam.clock_s

    def __call__(self) -> Contents:
        webcam = self._webcam
        elapsed_s, self._clock_s = webcam.clock_s - self._clock_s, webcam.clock_s
        if self._imitation and (result := self._imitation.advance(elapsed_s, webcam.reading)):
            self._imitation, self._result = None, result
            webcam.try_out(result)
            self._column.page.focus("go on")
        cancel = Button(_("Cancel"), self._column.back)
        if self._imitation:
            name, controls = KEY_EXPRESSIONS[self._imitation.step]
            return self._contents(self._step(self._imitation, name), [cancel], controls)
        if self._result:
            text = _("Pull some faces. Does your avatar follow them well?")
            keep = Button(_("Keep it"), self._keep, is_primary=True, key="go on")
            buttons = [cancel, Button(_("Redo"), self._start), keep]
        else:
            text = _(
                "Sit as you do when you play. Your avatar will show {count} expressions: copy each "
                "as in a mirror, and hold it until the bar is full.",
                count=len(KEY_EXPRESSIONS),
            )
            buttons = [cancel, Button(_("Start"), self._start, is_primary=True, key="go on")]
        return self._contents([*paragraph(text, WHITE)], buttons, webcam.controls)

    def _contents(
        self, body: list[Line], buttons: list[Button], controls: Controls | None
    ) -> Contents:
        if trouble := self._webcam.trouble:
            body = [*body, space(), *paragraph(_(REASONS[trouble]), style.WARNING)]
        face = PreviewedFace(self._face, 0.0, mirrored(controls))
        title, foot = _("Calibration"), [tuple(buttons)]
        return Contents(title, body, foot, "go on", face=face, leave=self._leave)

    @staticmethod
    def _step(imitation: Imitation, name: str) -> list[Line]:
        is_holding = imitation.shown_s > READY_S
        count = _("{number} of {count}", number=imitation.step + 1, count=len(KEY_EXPRESSIONS))
        share = imitation.shown_s / (READY_S + HOLD_S)
        return [
            Text(count, height=24),
            Text(_(INSTRUCTIONS[name]), WHITE, 30, height=56),
            Progress("", round(share, 2), OPEN if is_holding else ACCENT, height=10),
            Text(_("Hold it…") if is_holding else "", MUTED),
        ]

    def _start(self) -> None:
        self._imitation, self._result = Imitation(), None

    def _keep(self) -> None:
        self._column.back()
        keep_calibration(self._column, self._webcam, self._result)

    def _leave(self) -> None:
        self._webcam.try_out(self._webcam.calibration)
