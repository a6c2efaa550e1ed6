"""The journal's panel: a find's picture, with the best scores beside it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PIL import Image

from game.core.language import _
from game.features.card_pictures.postcard import add_postcard
from game.input.snapshot import Input
from game.ui.buttons import Buttons, Choices
from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, WHITE, Frame, add_panel

_PANEL: Frame = (-440, 440, -290, 290)
_PICTURE: Frame = (-410, 190, -180, 220)
_BUTTONS: Frame = (-420, 420, -272, -232)
_SIDE, _EDGE = 222.0, 420.0
_MOST_ROWS = 11


class JournalPage(NamedTuple):
    title: str
    picture: Image.Image | None
    words: str  # in place of a picture
    caption: str
    heading: str  # of the rows
    rows: Sequence[tuple[str, str]]
    choices: Choices

    @property
    def looks(self) -> object:
        return self._replace(picture=None, choices={}), id(self.picture), list(self.choices)


class JournalPanel(Panel):
    def __init__(self, overlay: Overlay, page: Callable[[], JournalPage]) -> None:
        """Show what `page` gives each frame."""
        self._overlay, self._next_page, self.root = overlay, page, overlay.anchor(0, 0)
        self._draw(page())

    def handle(self, given: Input) -> bool:
        if not self._buttons.handle(given) and self.page.choices and "enter" in given.pressed:
            self._buttons.press_first()
        if (page := self._next_page()).looks != self.page.looks:
            self._draw(page)
        return "hunt" not in given.actions

    def _draw(self, page: JournalPage) -> None:
        self.page, root = page, self.root
        root.node().remove_all_children()
        add_panel(root, _PANEL, BACKING)
        Label(root, (-_EDGE, 246), 28, WHITE).set(page.title, widest=700)
        Label(root, (_EDGE, 250), 14, MUTED, RIGHT, _("Esc to close"))
        middle = (_PICTURE[0] + _PICTURE[1]) / 2
        if page.picture:
            add_postcard(root, _PICTURE, page.picture, 10)
        else:
            add_panel(root, _PICTURE, (1.0, 1.0, 1.0, 0.06))
            Label(root, (middle, 17), 19, WHITE, CENTRE).set(page.words, widest=570)
        Label(root, (middle, -216), 17, ACCENT, CENTRE).set(page.caption, widest=610)
        Label(root, (_SIDE, 206), 19, ACCENT, text=page.heading)
        for row, (name, value) in enumerate(page.rows[:_MOST_ROWS]):
            Label(root, (_SIDE, 170 - 32 * row), 18).set(name, widest=135)
            Label(root, (_EDGE, 170 - 32 * row), 18, WHITE, RIGHT).set(value, widest=58)
        self._buttons = Buttons(self._overlay, root, _BUTTONS, page.choices)
