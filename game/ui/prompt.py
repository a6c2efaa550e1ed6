"""A line to type in, under the chat."""

from collections.abc import Callable

from game.input.clipboard import edited
from game.input.snapshot import Input
from game.ui.labels import RIGHT, Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, add_panel
from game.ui.text import tail
from netcode.protocol.values import plain

LEFT, BOTTOM, WIDTH, HEIGHT = 14.0, 14.0, 440.0, 32.0
_SIZE, _PAD, _COUNTER_WIDTH = 17.0, 10.0, 24.0
_COUNTS_FROM = 30  # letters left


class TextPrompt(Panel):
    needs_pointer = covers_view = False

    def __init__(
        self,
        overlay: Overlay,
        hint: str,
        longest: int,
        accept: Callable[[str], object],
        floor: Callable[[], float],
    ) -> None:
        self.text = ""
        self._longest, self._accept, self._floor = longest, accept, floor
        self.root = overlay.anchor(-1, -1)
        self._line = self.root.attach_new_node("line")
        self._line.set_z(floor())
        add_panel(self._line, (LEFT, LEFT + WIDTH, BOTTOM, BOTTOM + HEIGHT), BACKING)
        add_panel(self._line, (LEFT, LEFT + WIDTH, BOTTOM, BOTTOM + 2), ACCENT)
        at = LEFT + _PAD, BOTTOM + 11
        self._prompt = Label(self._line, (at[0] + 6, at[1]), 16, (*MUTED[:3], 0.6))
        self._prompt.set(hint, widest=WIDTH - 2 * _PAD - 6)
        self._typed = Label(self._line, at, _SIZE, text="|")
        self._counter = Label(self._line, (LEFT + WIDTH - _PAD, at[1]), 14, ACCENT, RIGHT)

    def handle(self, given: Input) -> bool:
        self._line.set_z(self._floor())
        for letter in given.typed:
            if letter in "\r\n":
                self._accept(plain(self.text, self._longest))
                return False
            self.text = edited(self.text, letter, self._longest, given.clipboard)
        if given.typed:
            self._show()
        return True

    def _show(self) -> None:
        left = self._longest - len(self.text)
        self._typed.set(tail(f"{self.text}|", (WIDTH - 2 * _PAD - _COUNTER_WIDTH) / _SIZE))
        self._counter.set(str(left) if left < _COUNTS_FROM else "")
        self._prompt.path.hide() if self.text else self._prompt.path.show()
