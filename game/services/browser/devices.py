"""The keyboard, mouse, touch screen and gamepad of a player who is in a browser."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import AbstractContextManager

import msgspec

from engine.listening.microphone import Deliver
from engine.listening.sound import ListeningError
from game.input.clipboard import Clipboard
from game.input.devices import PadDevices
from game.input.gamepad import Gamepad, PadState
from game.input.keys import ACTIONS, KEY_NAMES
from game.input.mouse_look import DEGREES_PER_PIXEL
from game.services.browser.messages import LARGEST_REPORT_BYTES, InputReport, PageUpdate, SdpOffer

LETTING_GO_S = 1.5  # After this much silence, nothing counts as held.
_MOST_WAITING = 512
_KEYS = {
    *KEY_NAMES,
    *("escape", "mouse1", "mouse3", "wheel_up", "wheel_down"),
    *(f"pad_{action}" for action in ACTIONS),  # the buttons of a touch screen
}
_ON_THE_SCREEN = {
    "ride": "[Down]",
    "call": "[Down]",
    **{name: f"[{name.title()}]" for name in ("up", "down", "fly", "talk", "map", "hunt", "emote")},
    **{"chat": "[Chat]", "forward": "Left stick", "back": "", "left": "", "right": ""},
}
_decode = msgspec.json.Decoder(InputReport).decode


class _ReportedPad(Gamepad):
    report = InputReport()

    def read(self, now_s: float) -> PadState:  # noqa: ARG002 - it needs no searching for
        sticks = self.report.sticks
        return PadState(self.report.buttons, complex(*sticks[:2]), complex(*sticks[2:]))


class _ViewersClipboard(Clipboard):
    """The page types out what is pasted, so this has only to pass on what is copied."""

    def __init__(self, devices: "BrowserDevices") -> None:
        self._devices = devices

    def copy(self, text: str) -> None:
        self._devices.tell(PageUpdate(copied=text))


class BrowserDevices(PadDevices):
    """Any thread may call `receive` and `close`."""

    is_local = False

    def __init__(self, offer: SdpOffer) -> None:
        self._pad = _ReportedPad()
        super().__init__(self._pad)
        self.wanted_size = self.picture_size = offer.size
        self._is_touch, self.clipboard = offer.is_touch, _ViewersClipboard(self)
        self.tell: Callable[[PageUpdate], None] = lambda _: None
        self.has_input = threading.Event()  # by a press, which should not wait for the next frame
        self.heard_s = time.monotonic()
        self._reports: deque[InputReport] = deque(maxlen=_MOST_WAITING)
        self._keys_down: set[str] = set()
        self._turn, self._pointer = 0j, complex(-1, -1)  # the pointer, in shares of the picture

    def receive(self, message: str | bytes) -> None:
        """Take a report from the page, or raise ValueError."""
        if len(message) > LARGEST_REPORT_BYTES:
            raise ValueError(f"a report has at most {LARGEST_REPORT_BYTES} bytes")
        self._reports.append(report := _decode(message))
        self.heard_s = time.monotonic()
        if report.pressed:
            self.has_input.set()

    def close(self) -> None:
        self.is_open = False
        self.has_input.set()

    def poll(self) -> list[str]:
        pressed: list[str] = []
        self.typed = ""
        if not self._reports and time.monotonic() - self.heard_s > LETTING_GO_S:
            self._take(InputReport(has_focus=self.has_focus))
        # A click ends a frame's share, so that it lands where the pointer then was.
        while self._reports and "mouse1" not in pressed:
            pressed += self._take(self._reports.popleft())
        return pressed + self._poll_gamepad()

    def _take(self, report: InputReport) -> list[str]:
        pressed = [key for key in report.pressed if key in _KEYS]
        down = _KEYS.intersection(report.held)
        self.held = (self.held - (self._keys_down - down)) | down
        self._keys_down, self._pad.report, self.has_focus = down, report, report.has_focus
        self.typed += report.typed
        self._turn += complex(*report.turn) * DEGREES_PER_PIXEL * self._is_captured
        self.wanted_size = report.size or self.wanted_size
        if report.pointer:
            self._pointer = complex(*report.pointer)
        return pressed

    def turn(self) -> complex:
        turn, self._turn = self._turn, 0j
        return self._as_set(turn)

    def position(self) -> complex | None:
        (width, height), at = self.picture_size, self._pointer
        return complex(at.real * width, at.imag * height) if at.real >= 0 else None

    def move_to(self, position: complex) -> bool:
        sides = zip((position.real, position.imag), self.picture_size, strict=True)
        right, down = (min(max(pixels / side, 0.0), 1.0) for pixels, side in sides)
        self._pointer = complex(right, down)
        self.tell(PageUpdate(pointer=(right, down)))
        return True

    def capture_mouse(self, *, captured: bool) -> None:
        self._is_captured, self._turn = captured, 0j
        looking = "drag" if self.mouse_mode == "drag" else "lock"
        self.tell(PageUpdate(mouse=looking if captured else "free"))

    def use_mouse_mode(self, mode: str) -> None:
        self.mouse_mode = mode
        self.capture_mouse(captured=self._is_captured)

    def key_labels(self) -> dict[str, str]:
        return {f"pad_{action}": name for action, name in _ON_THE_SCREEN.items() if self._is_touch}

    def toggle_full_screen(self) -> None:
        self.tell(PageUpdate(toggles_full_screen=True))

    def microphone(self, deliver: Deliver) -> AbstractContextManager[object]:  # noqa: ARG002
        """Refuse, since this machine's microphone would listen to somebody else's room."""
        raise ListeningError("a browser's microphone is not sent to the game")

    def _size(self) -> tuple[int, int]:
        return self.picture_size
