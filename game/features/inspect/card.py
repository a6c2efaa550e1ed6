"""A card about the building that was clicked, which offers to ask the guide or to paint it."""

from concurrent.futures import Future
from pathlib import PurePath

from engine.dialogue.directory import Listing
from game.input.snapshot import Input
from game.ui.buttons import Buttons, Choices
from game.ui.labels import Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, WHITE, Colour, add_panel

_LEFT, _RIGHT, _TOP, _BOTTOM = 60.0, 460.0, 130.0, -112.0
_TEXT, _VALUES = _LEFT + 20, _LEFT + 100
_BUTTONS = (_TEXT, _RIGHT - 20, _BOTTOM + 18, _BOTTOM + 54)


class BuildingCard(Panel):
    """The card stands beside the middle of the picture, so that the building stays in view."""

    def __init__(self, overlay: Overlay, listing: Future[Listing | None], choices: Choices) -> None:
        self.lines: list[str] = []
        self._overlay, self._listing = overlay, listing
        self.root = root = overlay.anchor(0, 0)
        add_panel(root, (_LEFT, _RIGHT, _BOTTOM, _TOP), BACKING)
        add_panel(root, (8, _LEFT, -1, 1), WHITE)
        add_panel(root, (-6, 6, -6, 6), ACCENT)
        self._buttons = Buttons(overlay, root, _BUTTONS, choices)

    def handle(self, given: Input) -> bool:
        if not self.lines and self._listing.done():
            if (listing := self._listing.result()) is None:  # the packs have just been reloaded
                return False
            self._fill(listing)
        is_dismissed = "mouse1" in given.pressed or "inspect" in given.actions
        return not self._buttons.handle(given) and not is_dismissed

    def _fill(self, listing: Listing) -> None:
        where = f"{listing.address}, " * bool(listing.name) + listing.neighbourhood
        self._write(_TEXT, _TOP - 40, 26, WHITE, listing.name or listing.address)
        self._write(_TEXT, _TOP - 64, 16, ACCENT, where)
        facts = {
            "Use": listing.use + ", with shops" * bool(listing.places),
            "Height": f"{listing.height_m:.0f} m",
            "Rule": f"{PurePath(listing.rule.file).name}, line {listing.rule.line}",
        }
        for row, (caption, fact) in enumerate(facts.items()):
            level = _TOP - 104 - 28 * row
            Label(self.root, (_TEXT, level), 17, MUTED, text=caption)
            self._write(_VALUES, level, 17, WHITE, fact)

    def _write(self, left: float, level: float, size: float, ink: Colour, text: str) -> None:
        Label(self.root, (left, level), size, ink).set(text, widest=_RIGHT - 20 - left)
        self.lines.append(text)
