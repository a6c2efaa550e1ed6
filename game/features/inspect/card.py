"""A card about the building that was clicked, which offers to ask the guide or to paint it."""

from collections.abc import Mapping
from concurrent.futures import Future
from pathlib import PurePath

from engine.dialogue.directory import Listing
from engine.world.kinds import Kind
from game.core.language import _, ngettext
from game.core.place_texts import kind_label, opening_text
from game.input.snapshot import Input
from game.ui.buttons import Buttons, Choices
from game.ui.icons import Disc, add_icons
from game.ui.labels import RIGHT, Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, CLOSED, MUTED, OPEN, WHITE, Colour, add_panel

_LEFT, _RIGHT, _TOP, _BOTTOM = 40.0, 446.0, 130.0, -112.0  # with no places
_TEXT, _VALUES, _END = _LEFT + 20, _LEFT + 110, _RIGHT - 20
_PLACE_HEIGHT, _OPENING_WIDTH = 48.0, 190.0
_MOST_PLACES = 6  # a real building may have dozens


class BuildingCard(Panel):
    """The card stands beside the middle of the picture, so that the building stays in view."""

    def __init__(
        self,
        overlay: Overlay,
        listing: Future[Listing | None],
        choices: Choices,
        kinds: Mapping[str, Kind],
        hour: float,
    ) -> None:
        self.lines: list[str] = []
        self._overlay, self._listing, self._choices = overlay, listing, choices
        self._kinds, self._hour, self.root = kinds, hour, overlay.anchor(0, 0)
        self._lay_out(0)

    def handle(self, given: Input) -> bool:
        if not self.lines and self._listing.done():
            if (listing := self._listing.result()) is None:  # the packs have just been reloaded
                return False
            self._fill(listing)
        is_dismissed = "mouse1" in given.pressed or "inspect" in given.actions
        return not self._buttons.handle(given) and not is_dismissed

    def _lay_out(self, place_count: float) -> None:
        root, more = self.root, _PLACE_HEIGHT * place_count / 2
        self.top, self.bottom = _TOP + more, _BOTTOM - more
        root.node().remove_all_children()
        add_panel(root, (_LEFT, _RIGHT, self.bottom, self.top), BACKING)
        add_panel(root, (8, _LEFT, -1, 1), WHITE)
        add_panel(root, (-6, 6, -6, 6), ACCENT)
        frame = _TEXT, _END, self.bottom + 18, self.bottom + 54
        self._buttons = Buttons(self._overlay, root, frame, self._choices)

    def _fill(self, listing: Listing) -> None:
        shown = [*listing.places.items()][:_MOST_PLACES]
        more = len(listing.places) - len(shown)
        self._lay_out(len(shown) + 0.5 * bool(more))
        where = f"{listing.address}, " * bool(listing.name) + listing.neighbourhood
        self._write(_TEXT, self.top - 40, 26, WHITE, listing.name or listing.address)
        self._write(_TEXT, self.top - 64, 16, ACCENT, where)
        for row, (place, address) in enumerate(shown):
            level = self.top - 100 - _PLACE_HEIGHT * row
            number = place.mapped.address[1] if place.mapped else address.partition(" ")[0]
            self._write_place(level, place.name, self._kinds[place.kind], number)
        if more:
            level = self.top - 96 - _PLACE_HEIGHT * len(shown)
            self._write(
                _TEXT + 36, level, 14, MUTED, ngettext("and {count} more", "and {count} more", more)
            )
        rule = listing.rule
        facts = {
            _("Use"): listing.use,
            _("Height"): _("{distance:.0f} m", distance=listing.height_m),
            _("Rule"): _("{file}, line {line}", file=PurePath(rule.file).name, line=rule.line),
        }
        for row, (caption, fact) in enumerate(facts.items()):
            level = self.bottom + 134 - 26 * row
            Label(self.root, (_TEXT, level), 16, MUTED).set(caption, widest=_VALUES - _TEXT - 8)
            self._write(_VALUES, level, 16, WHITE, fact)

    def _write_place(self, level: float, name: str, kind: Kind, number: str) -> None:
        add_icons(self.root, [Disc(kind.group, complex(_TEXT + 13, level - 3), 14.0)])
        left, written = _TEXT + 36, number and _("No. {number}", number=number)
        Label(self.root, (_END, level), 14, MUTED, RIGHT).set(written, widest=54)
        self._write(left, level, 18, WHITE, name, _END - 56)
        ink = OPEN if kind.hours.is_open(self._hour) else CLOSED
        opening = Label(self.root, (_END, level - 19), 14, ink, RIGHT)
        opening.set(opening_text(kind, self._hour), widest=_OPENING_WIDTH)
        self._write(left, level - 19, 14, MUTED, kind_label(kind), _END - opening.width - 8)
        self.lines.append(opening.text)

    def _write(
        self, left: float, level: float, size: float, ink: Colour, text: str, end: float = _END
    ) -> None:
        Label(self.root, (left, level), size, ink).set(text, widest=end - left)
        self.lines.append(text)
