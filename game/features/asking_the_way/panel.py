"""What a passer-by says, some places to pick from, and a line to type in."""

from collections.abc import Callable

from game.core.language import _
from game.input.clipboard import edited
from game.input.snapshot import Input
from game.ui.buttons import Buttons, Choices
from game.ui.labels import Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, add_panel
from game.ui.text import tail, wrapped

_LONGEST_QUESTION = 120
_HALF, _PAD, _BOTTOM, _TOP = 380.0, 14.0, -186.0, -14.0  # at the top, so that the person is seen
_LEFT, _WIDTH, _SIZE, _ROW = _PAD - _HALF, 2 * (_HALF - _PAD), 18.0, 23.0


class WayPanel(Panel):
    def __init__(self, overlay: Overlay, choices: Choices, ask: Callable[[str], object]) -> None:
        self.root, self.said = overlay.anchor(0, 1), ""
        self._ask, self._text = ask, ""
        add_panel(self.root, (-_HALF, _HALF, _BOTTOM, _TOP), BACKING)
        add_panel(self.root, (_LEFT, -_LEFT, _BOTTOM + 10, _BOTTOM + 12), ACCENT)
        Label(self.root, (_LEFT, _TOP - 22), 14, ACCENT, text=_("A passer-by"))
        self._rows = [Label(self.root, (_LEFT, _TOP - 46 - _ROW * row), _SIZE) for row in (0, 1)]
        frame = _LEFT, -_LEFT, _BOTTOM + 50, _BOTTOM + 84
        self._buttons = Buttons(overlay, self.root, frame, choices)
        self._hint = Label(self.root, (_LEFT + 8, _BOTTOM + 20), 16, MUTED)
        self._hint.set(_("Type a place or a street, then Enter  ·  Esc to leave"), _WIDTH)
        self._typed = Label(self.root, (_LEFT, _BOTTOM + 20), _SIZE, text="|")

    def say(self, text: str) -> None:
        self.said = text
        first, *others = wrapped(text, _WIDTH / _SIZE) or [""]
        for label, row in zip(self._rows, (first, " ".join(others)), strict=True):
            label.set(row, _WIDTH)

    def handle(self, given: Input) -> bool:
        # Once there are words, a digit is one of them.
        keys = [key for key in given.pressed if not (self._text and key.isdigit())]
        if self._buttons.handle(given._replace(pressed=keys)):
            return True
        for letter in given.typed:
            if letter not in "\r\n":
                self._text = edited(self._text, letter, _LONGEST_QUESTION, given.clipboard)
            elif question := self._text.strip():
                self._text = ""
                self._ask(question)
        if given.typed:
            self._typed.set(tail(f"{self._text}|", _WIDTH / _SIZE))
            self._hint.path.hide() if self._text else self._hint.path.show()
        return True
