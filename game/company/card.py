"""A card about the building that was clicked, which offers to ask the guide or to paint it."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future
from pathlib import PurePath

from engine.dialogue.directory import Listing
from game.company.dialog import BACKING, Input
from game.overlay import ACCENT, CENTRE, MUTED, WHITE, Colour, Frame, Label, Overlay, add_panel

_LEFT, _RIGHT, _TOP, _BOTTOM = 60.0, 460.0, 130.0, -112.0
_TEXT, _VALUES = _LEFT + 20, _LEFT + 100
_BUTTON_WIDTH, _BUTTON_GAP = 174.0, 12.0
_BUTTON, _HOVERED = (1.0, 1.0, 1.0, 0.12), (1.0, 1.0, 1.0, 0.26)


def _frame(index: int) -> Frame:
    left = _TEXT + index * (_BUTTON_WIDTH + _BUTTON_GAP)
    return left, left + _BUTTON_WIDTH, _BOTTOM + 18, _BOTTOM + 54


class Card:
    """It stands beside the middle of the picture, so that the building stays in view."""

    needs_pointer = True

    def __init__(
        self,
        overlay: Overlay,
        listing: Future[Listing | None],
        choices: Mapping[str, Callable[[], object]],
    ) -> None:
        self.lines: list[str] = []
        self._overlay, self._listing, self._choices = overlay, listing, list(choices.values())
        self._root = root = overlay.anchor(0, 0)
        add_panel(root, (_LEFT, _RIGHT, _BOTTOM, _TOP), BACKING)
        add_panel(root, (8, _LEFT, -1, 1), WHITE)
        add_panel(root, (-6, 6, -6, 6), ACCENT)
        self._highlight = add_panel(root, _frame(0), _HOVERED)
        self._highlight.hide()
        for index, caption in enumerate(choices):
            add_panel(root, frame := _frame(index), _BUTTON)
            middle = (frame[0] + frame[1]) / 2, frame[2] + 12
            Label(root, middle, 17, WHITE, CENTRE, f"{index + 1}  {caption}")

    def handle(self, given: Input) -> bool:
        if not self.lines and self._listing.done():
            if (listing := self._listing.result()) is None:  # the packs have just been reloaded
                return False
            self._fill(listing)
        is_clicked = "mouse1" in given.pressed
        self._highlight.hide()
        for index, choose in enumerate(self._choices):
            if is_under := self._overlay.holds(self._root, _frame(index), given.pointer):
                self._highlight.set_x(_frame(index)[0] - _TEXT)
                self._highlight.show()
            if (is_under and is_clicked) or str(index + 1) in given.pressed:
                choose()
                return False
        return not is_clicked and "inspect" not in given.actions

    def close(self) -> None:
        self._overlay.remove(self._root)

    def _fill(self, listing: Listing) -> None:
        where = f"{listing.address}, " * bool(listing.name) + listing.neighbourhood
        self._write(_TEXT, _TOP - 40, 26, WHITE, listing.name or listing.address)
        self._write(_TEXT, _TOP - 64, 16, ACCENT, where)
        facts = {
            "Use": listing.use + ", with shops" * listing.has_shops,
            "Height": f"{listing.height_m:.0f} m",
            "Rule": f"{PurePath(listing.rule.file).name}, line {listing.rule.line}",
        }
        for row, (caption, fact) in enumerate(facts.items()):
            level = _TOP - 104 - 28 * row
            Label(self._root, (_TEXT, level), 17, MUTED, text=caption)
            self._write(_VALUES, level, 17, WHITE, fact)

    def _write(self, left: float, level: float, size: float, ink: Colour, text: str) -> None:
        Label(self._root, (left, level), size, ink).set(text, widest=_RIGHT - 20 - left)
        self.lines.append(text)
