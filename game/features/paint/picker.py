"""Choosing a building's colour. The building shows each colour as it is pointed at."""

from collections.abc import Callable

from game.core.language import N_, _
from game.input.snapshot import Input
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, WHITE, Frame, add_panel

PAINTS = {
    N_("Poppy"): 0xD2453A,
    N_("Tangerine"): 0xEE8A36,
    N_("Sunflower"): 0xF2CB47,
    N_("Apple"): 0x72B356,
    N_("Lagoon"): 0x35ADA6,
    N_("Cornflower"): 0x4F82D9,
    N_("Violet"): 0x9268C9,
    N_("Rose"): 0xEE92B8,
    N_("Chalk"): 0xF1EEE6,
    N_("Its own colour"): None,
}
_NAMES, _COLOURS = list(PAINTS), list(PAINTS.values())
_DIGITS = "1234567890"
_SIDE, _STEP, _BOTTOM = 44.0, 52.0, 178.0
_BARE = (1.0, 1.0, 1.0, 0.14)

Choose = Callable[[int | None], object]


def _frame(index: int) -> Frame:
    left = (index - len(PAINTS) / 2) * _STEP + (_STEP - _SIDE) / 2
    return left, left + _SIDE, _BOTTOM, _BOTTOM + _SIDE


class PaintPicker(Panel):
    def __init__(
        self, overlay: Overlay, preview: Choose, accept: Choose, finish: Callable[[], object]
    ) -> None:
        self._overlay, self._preview, self._accept, self._finish = overlay, preview, accept, finish
        self.root = root = overlay.anchor(0, -1)
        half = len(PAINTS) * _STEP / 2 + 10
        add_panel(root, (-half, half, _BOTTOM - 32, _BOTTOM + _SIDE + 38), BACKING)
        self._ring = add_panel(root, (-3, _SIDE + 3, _BOTTOM - 3, _BOTTOM + _SIDE + 3), WHITE)
        for index, colour in enumerate(_COLOURS):
            frame = _frame(index)
            add_panel(root, frame, (*BACKING[:3], 1.0))
            red, green, blue = (byte / 255 for byte in (colour or 0).to_bytes(3))
            add_panel(root, frame, _BARE if colour is None else (red, green, blue, 1.0))
            ink = WHITE if colour is None else BACKING
            Label(root, (frame[0] + _SIDE / 2, _BOTTOM + 16), 18, ink, CENTRE, _DIGITS[index])
        self._name = Label(root, (0, _BOTTOM + _SIDE + 13), 19, ACCENT, CENTRE)
        hint = _("Click a colour, or press its number  ·  Esc to leave it")
        Label(root, (0, _BOTTOM - 22), 14, MUTED, CENTRE).set(hint, widest=2 * half - 12)
        self._chosen = -1
        self._pointer: complex | None = None
        self._choose(0)

    def handle(self, given: Input) -> bool:
        holds, root = self._overlay.holds, self.root
        under = [one for one in range(len(PAINTS)) if holds(root, _frame(one), given.pointer)]
        is_clicked = bool(under) and "mouse1" in given.pressed
        numbered = [_DIGITS.index(key) for key in given.pressed if key in _DIGITS]
        if under and (is_clicked or given.pointer != self._pointer):
            self._choose(under[0])
        self._pointer = given.pointer
        stepped = (self._chosen + given.steps("arrow_left", "arrow_right")) % len(PAINTS)
        self._choose(numbered[0] if numbered else stepped)
        if is_clicked or numbered or "enter" in given.pressed:
            self._accept(_COLOURS[self._chosen])
            return False
        return "paint" not in given.actions

    def close(self) -> None:
        super().close()
        self._finish()

    def _choose(self, index: int) -> None:
        if index != self._chosen:
            self._chosen = index
            self._ring.set_x(_frame(index)[0])
            self._name.set(_(_NAMES[index]))
            self._preview(_COLOURS[index])
