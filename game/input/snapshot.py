"""What the player did with the devices in one frame."""

from collections.abc import Sequence
from typing import NamedTuple

from game.input.clipboard import Clipboard
from game.input.devices import Devices
from game.input.keys import Keys

_TYPED_AS = {"enter": "\r", "escape": "\x1b"}


class Input(NamedTuple):
    pressed: Sequence[str] = ()  # keys and buttons, in order
    actions: Sequence[str] = ()  # of those keys
    typed: str = ""
    pointer: complex | None = None
    held_actions: Sequence[str] = ()
    is_dragging: bool = False
    elapsed_s: float = 0.0
    clipboard: Clipboard = Clipboard()

    @classmethod
    def poll(cls, devices: Devices, keys: Keys, elapsed_s: float) -> "Input":
        pressed = devices.poll()
        is_dragging = "mouse1" in devices.held and "mouse1" not in pressed
        held = keys.actions(devices.held), is_dragging, elapsed_s, devices.clipboard
        return cls(pressed, keys.actions(pressed), devices.typed, devices.position(), *held)

    def after(self, index: int, keys: Keys) -> "Input":
        """Return what came after one of the pressed keys, as in a slow frame some may."""
        key, later = self.pressed[index], self.pressed[index + 1 :]
        typed = self.typed.partition(_TYPED_AS.get(key, keys.label(key).lower()))[2]
        rest = Input(later, keys.actions(later), typed, held_actions=self.held_actions)
        return rest._replace(clipboard=self.clipboard)

    def steps(self, back: str, on: str) -> int:
        """Count the steps along a list that two keys and the wheel have made."""
        count = self.pressed.count
        return count(on) + count("wheel_down") - count(back) - count("wheel_up")
