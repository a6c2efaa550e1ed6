"""A gamepad. Its buttons become keys, so all that reads keys reads them too."""

from collections.abc import Sequence
from typing import NamedTuple

from panda3d.core import GamepadButton, InputDevice, InputDeviceManager

from engine.core.plane import length

_DEAD_ZONE, _PULLED = 0.18, 0.5
_SEARCH_S = 2.0
_AXIS = InputDevice.Axis
# Each button has one key while the player moves about, and another while there is a pointer.
_BUTTONS = {
    "face_a": ("pad_up", "enter"),
    "face_b": ("pad_down", "escape"),
    "face_x": ("pad_inspect", "mouse1"),
    "face_y": ("pad_fly", ""),
    "lshoulder": ("pad_hunt", "wheel_down"),
    "rshoulder": ("pad_talk", "wheel_up"),
    "lstick": ("pad_camera", ""),
    "rstick": ("pad_emote", ""),
    "back": ("pad_map", "escape"),
    "start": ("escape", "escape"),
    "dpad_up": ("pad_help", "arrow_up"),
    "dpad_down": ("pad_later", "arrow_down"),
    "dpad_left": ("pad_players", "arrow_left"),
    "dpad_right": ("pad_paint", "arrow_right"),
}
_TRIGGERS = {"right_trigger": ("pad_run", ""), "left_trigger": ("pad_ask_aloud", "")}
_KEYS = _BUTTONS | _TRIGGERS
_AT_THE_WHEEL = {"face_y": "pad_call", "right_trigger": "", "left_trigger": ""}


class PadState(NamedTuple):
    down: Sequence[str]
    left: complex
    right: complex
    pedal: float | None = None  # if the triggers tell how far they are pulled


def _eased(stick: complex) -> complex:
    """Apply a stick's dead zone: nothing near the middle, and then from 0 up."""
    push = (min(length(stick), 1.0) - _DEAD_ZONE) / (1 - _DEAD_ZONE)
    return stick / length(stick) * push if push > 0 else 0j


class Gamepad:
    """This reads the first gamepad that is connected. One may be plugged in at any time."""

    def __init__(self) -> None:
        self.held: set[str] = set()  # as keys
        self.left = self.right = 0j  # the sticks: right + i forwards
        self.pedal = 0.0
        self._device: InputDevice | None = None
        self._down: dict[str, str] = {}  # each button's key, as it was when it went down
        self._search_s = 0.0

    def find(self) -> InputDevice | None:
        manager = InputDeviceManager.get_global_ptr()
        manager.update()
        return next(iter(manager.get_devices(InputDevice.DeviceClass.gamepad)), None)

    def read(self, now_s: float) -> PadState:
        if not (self._device and self._device.connected) and now_s >= self._search_s:
            self._device, self._search_s = self.find(), now_s + _SEARCH_S
        device = self._device
        if not (device and device.connected):
            return PadState((), 0j, 0j)
        device.poll()

        def axis(name: str) -> float:
            return float(device.find_axis(getattr(_AXIS, name)).value)

        down = [
            name for name in _BUTTONS if device.find_button(getattr(GamepadButton, name)()).pressed
        ]
        down += [name for name in _TRIGGERS if axis(name) > _PULLED]
        left, right = (complex(axis(f"{side}_x"), axis(f"{side}_y")) for side in ("left", "right"))
        return PadState(down, left, right, axis("right_trigger") - axis("left_trigger"))

    def poll(self, now_s: float, *, has_pointer: bool, is_driving: bool = False) -> list[str]:
        (down, left, right, pedal), before = self.read(now_s), self._down
        self.left, self.right = _eased(left), _eased(right)
        pulled = ("right_trigger" in down) - ("left_trigger" in down)
        self.pedal = _eased(complex(pulled if pedal is None else pedal)).real
        own = _AT_THE_WHEEL if is_driving and not has_pointer else {}
        self._down = {
            name: before.get(name, own.get(name, _KEYS[name][has_pointer]))
            for name in down
            if name in _KEYS
        }
        self.held = set(self._down.values())
        return [key for name, key in self._down.items() if key and name not in before]
