"""A lift's buttons: one for each floor, with the lowest at the bottom left."""

import math
from collections.abc import Callable

from engine.interiors.shell import Shell
from game.core.language import _, pgettext
from game.features.indoors.names import floor_name
from game.input.snapshot import Input
from game.ui.buttons import RESTING
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, SOLID, WHITE, Frame, add_panel

_WIDEST_STEP, _GRID_SIDE, _GAP_SHARE = 62.0, 440.0, 0.06
_NARROWEST = 400.0
_OWN_FLOOR = (1.0, 0.8, 0.36, 0.3)


def _caption(shell: Shell, level: int) -> str:
    if shell.is_roof(level):
        return pgettext("lift button for the roof", "R")
    return str(level) if level else pgettext("lift button for the ground floor", "G")


class LiftPanel(Panel):
    def __init__(
        self, overlay: Overlay, shell: Shell, level: int, accept: Callable[[int], object]
    ) -> None:
        self._overlay, self._shell, self._accept = overlay, shell, accept
        self._count = count = len(shell.storeys)
        self._columns = count if count <= 5 else 5 if count <= 30 else 10 * math.ceil(count / 150)
        self._rows = math.ceil(count / self._columns)
        self._step = step = min(_WIDEST_STEP, _GRID_SIDE / max(self._rows, self._columns))
        self.root = root = overlay.anchor(0, 0)
        half, top = max(self._columns * step + 32, _NARROWEST) / 2, self._rows * step / 2
        add_panel(root, (-half, half, -top - 40, top + 54), BACKING)
        self._ring = add_panel(root, (-step / 2, step / 2, -step / 2, step / 2), ACCENT)
        buttons = root.attach_new_node("buttons")
        for own in range(count):
            add_panel(buttons, self.frame_of(own), SOLID)
            add_panel(buttons, self.frame_of(own), _OWN_FLOOR if own == level else RESTING)
        for own in range(count):
            at, size = self._middle(own), 0.4 * step
            Label(root, (at.real, at.imag - 0.35 * size), size, WHITE, CENTRE, _caption(shell, own))
        self._name = Label(root, (0, top + 18), 22, ACCENT, CENTRE)
        hint = _("Click a floor, or type it and press Enter  ·  Esc to stay")
        Label(root, (0, -top - 25), 14, MUTED, CENTRE).set(hint, widest=2 * half - 16)
        self.chosen, self._typed = -1, ""
        self._pointer: complex | None = None
        self._choose(0 if level else count - 1)

    def frame_of(self, level: int) -> Frame:
        at, half = self._middle(level), self._step * (0.5 - _GAP_SHARE)
        return at.real - half, at.real + half, at.imag - half, at.imag + half

    def handle(self, given: Input) -> bool:
        under, is_clicked = self._under(given.pointer), "mouse1" in given.pressed
        # The pointer appears in the middle of the panel, which is nobody's choice.
        has_moved = self._pointer is not None and given.pointer != self._pointer
        self._pointer = given.pointer
        if under is not None and (is_clicked or has_moved):
            self._choose(under)
        rows = given.pressed.count("arrow_up") - given.pressed.count("arrow_down")
        if steps := given.steps("arrow_left", "arrow_right") + self._columns * rows:
            self._typed = ""
            self._choose(min(max(self.chosen + steps, 0), self._count - 1))
        for letter in given.typed.partition("\r")[0]:
            self._type(letter)
        if "enter" in given.pressed or (is_clicked and under is not None):
            self._accept(self.chosen)
            return False
        return True

    def _middle(self, level: int) -> complex:
        row, column = divmod(level, self._columns)
        return complex(column - (self._columns - 1) / 2, row - (self._rows - 1) / 2) * self._step

    def _under(self, pointer: complex | None) -> int | None:
        if pointer is None:
            return None
        at = self._overlay.point(self.root, pointer) / self._step
        column, row = math.floor(at.real + self._columns / 2), math.floor(at.imag + self._rows / 2)
        level = row * self._columns + column
        return level if 0 <= column < self._columns and 0 <= level < self._count else None

    def _type(self, letter: str) -> None:
        """A digit goes on the end of the number so far, if there is such a floor."""
        levels = {_caption(self._shell, one): one for one in range(self._count)} | {"0": 0}
        tries = self._typed + letter, letter.upper()
        self._typed = next((one for one in tries if one in levels), "")
        if self._typed:
            self._choose(levels[self._typed])

    def _choose(self, level: int) -> None:
        self.chosen, at = level, self._middle(level)
        self._ring.set_pos(at.real, 0.0, at.imag)
        self._name.set(floor_name(self._shell, level))
