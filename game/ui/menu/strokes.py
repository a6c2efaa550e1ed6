"""What the player has done in a frame, as one list in the order that they did it."""

from collections import deque
from collections.abc import Sequence

from game.input.clipboard import COPY, CUT, PASTE, SELECT_ALL
from game.input.devices import Devices

REPEATING = frozenset(
    ("arrow_up", "arrow_down", "arrow_left", "arrow_right", "page_up", "page_down")
)
_ERASERS = ("backspace", "delete")
_SHIFTS = ("lshift", "rshift")
_FIRST_REPEAT_S, _NEXT_REPEAT_S = 0.4, 0.05
_LONGEST_FRAME_S = 0.1  # a stall does not turn a tap into a hold


def _types(key: str) -> bool:
    return len(key) == 1 or key in ("space", *_ERASERS)


class Strokes:
    """A stroke is a typed letter, or the longer name of a key, a button or a step of the wheel.

    Letters and Backspace come as the keyboard's layout has them, and the system repeats them.
    """

    def __init__(self, devices: Devices) -> None:
        self._devices = devices
        self._repeating, self._wait_s = "", 0.0
        self._was_shifted = False

    def read(self, pressed: Sequence[str], elapsed_s: float) -> list[str]:
        letters, strokes = deque(self._letters(pressed)), []
        typing_keys = sum(map(_types, pressed))
        # Shift may have been let go again since the last frame, or pressed only after Tab.
        is_shifted = self._was_shifted
        self._was_shifted = not self._devices.held.isdisjoint(_SHIFTS)
        for key in pressed:
            is_shifted |= key in _SHIFTS
            while letters and not typing_keys:
                strokes.append(letters.popleft())
            if _types(key):
                typing_keys -= 1
                strokes += [letters.popleft()] if letters else []
            if len(key) > 1 and key not in _ERASERS:
                strokes.append("shift_tab" if key == "tab" and is_shifted else key)
        return [*strokes, *letters, *self._repeats(pressed, elapsed_s)]

    def forget(self) -> None:
        """Stop the key that is down now from repeating."""
        self._repeating = ""

    def _letters(self, pressed: Sequence[str]) -> list[str]:
        # One code is Delete on Linux and Backspace on macOS. Windows sends none for Delete.
        is_deleting = "delete" in pressed or "delete" in self._devices.held
        names = {"\b": "backspace", "\x7f": "delete" if is_deleting else "backspace"}
        names |= {SELECT_ALL: "select_all", COPY: "copy", CUT: "cut", PASTE: "paste"}
        found = [names.get(one, one) for one in self._devices.typed]
        if "delete" not in found:
            found += ["delete"] * pressed.count("delete")
        return [one for one in found if one.isprintable()]

    def _repeats(self, pressed: Sequence[str], elapsed_s: float) -> list[str]:
        if pressed:
            self._repeating, self._wait_s = pressed[-1], _FIRST_REPEAT_S
        elif self._repeating in REPEATING and self._repeating in self._devices.held:
            self._wait_s -= min(elapsed_s, _LONGEST_FRAME_S)
            if self._wait_s <= 0.0:
                self._wait_s = _NEXT_REPEAT_S
                return [self._repeating]
        return []
