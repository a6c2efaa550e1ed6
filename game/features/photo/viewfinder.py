"""The panel that has the keys in photo mode, and its few lines that fade."""

from collections.abc import Callable, Sequence

from engine.core.plane import clamp
from game.core.language import _
from game.features.base import Context
from game.input.snapshot import Input
from game.scene.free_camera import FreeCamera
from game.scene.local_player import axis
from game.ui.labels import CENTRE, Label
from game.ui.panels import Panel
from game.ui.shapes import PANEL, WHITE, add_panel

_SLOW_M_S, _FAST_M_S = 3.5, 12.0
_ZOOM_STEP, _ZOOM_STEPS_S = 1.12, 8.0
_HOURS_S = 2.5
_LONGEST_FRAME_S = 0.25
_SHOWN_S, _FADING_S = 7.0, 1.0
_ROW, _BOTTOM, _WIDEST = 25.0, 28.0, 840.0
_SHUTTERS = {"enter", "pad_inspect", "pad_fly"}  # a touch screen has only the last


class Viewfinder(Panel):
    needs_pointer = False

    def __init__(self, context: Context, camera: FreeCamera, take: Callable[[], object]) -> None:
        self._context, self.camera, self._take = context, camera, take
        self.root = context.screen.overlay.anchor(0, -1)
        self.hours_later = 0.0  # in the picture, than in the world
        self.lines: Sequence[str] = ()
        self._left_s, self._has_pad = 0.0, False
        self.say(*self._hints())

    def say(self, *lines: str) -> None:
        self._left_s = _SHOWN_S
        if lines == self.lines:
            return
        self.lines = lines
        self.root.node().remove_all_children()
        frame = -0.5, 0.5, _BOTTOM - 12, _BOTTOM + _ROW * len(lines)
        backing, width = add_panel(self.root, frame, (*PANEL[:3], 0.8)), 0.0
        for row, line in enumerate(reversed(lines)):
            label = Label(self.root, (0, _BOTTOM + _ROW * row), 17, WHITE, CENTRE)
            label.set(line, widest=_WIDEST)
            width = max(width, label.width)
        backing.set_sx(width + 32)

    def handle(self, given: Input) -> bool:
        devices, elapsed_s = self._context.devices, min(given.elapsed_s, _LONGEST_FRAME_S)
        actions = {*given.actions, *given.held_actions}
        is_new_pad = bool(devices.stick) and not self._has_pad
        self._has_pad |= is_new_pad
        if is_new_pad or "help" in given.actions:
            self.say(*self._hints())
        self._fly(actions, elapsed_s)
        count = given.pressed.count
        steps = count("wheel_up") + count("=") - count("wheel_down") - count("-")
        self.camera.zoom_by(_ZOOM_STEP ** (steps + devices.pedal * _ZOOM_STEPS_S * elapsed_s))
        self.hours_later += ("later" in actions) * _HOURS_S * elapsed_s
        # Where the mouse looks round by dragging, a click is the start of a look.
        is_clicked = "mouse1" in given.pressed and devices.mouse_mode != "drag"
        if is_clicked or not _SHUTTERS.isdisjoint(given.pressed):
            self._take()
        self._left_s -= given.elapsed_s
        self.root.set_alpha_scale(clamp(self._left_s / _FADING_S, 0.0, 1.0))
        return "photo" not in given.actions and "pad_map" not in given.pressed

    def _fly(self, actions: set[str], elapsed_s: float) -> None:
        devices = self._context.devices
        is_fast = "run" in actions and not devices.pedal  # a gamepad's trigger zooms
        step_m = elapsed_s * (_FAST_M_S if is_fast else _SLOW_M_S)
        self.camera.fly(
            step_m * (axis(actions, "forward", "back") or devices.stick.imag),
            step_m * (axis(actions, "right", "left") or devices.stick.real),
            step_m * axis(actions, "up", "down"),
            self._context.player.eye,
        )

    def _hints(self) -> tuple[str, str]:
        if self._has_pad:
            return (
                _("X takes the photo  ·  Start leaves"),
                _("The sticks, A and B fly  ·  the triggers zoom  ·  down moves the sun"),
            )
        name = self._context.keys.name
        keys = {action: name(action) for action in ("help", "up", "down", "later")}
        moves = " ".join(map(name, ("forward", "left", "back", "right")))
        return (
            _("Enter takes the photo  ·  Esc leaves  ·  {help} shows this again", **keys),
            _(
                "{moves}, {up} and {down} fly  ·  the wheel zooms  ·  {later} moves the sun",
                moves=moves,
                **keys,
            ),
        )
