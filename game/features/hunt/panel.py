"""The hunt's panel: the postcard at full size and the scores, or the journal of finds."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from panda3d.core import NodePath
from PIL import Image

from game.core.language import _
from game.input.snapshot import Input
from game.ui.buttons import Buttons, Choices
from game.ui.labels import CENTRE, RIGHT, Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, WHITE, Frame, add_panel, add_texture, texture_of
from game.ui.text import wrapped

_PANEL: Frame = (-440, 440, -290, 290)
_POSTCARD: Frame = (-410, 190, -180, 220)
_BUTTONS: Frame = (-420, 420, -272, -232)
_SIDE, _EDGE = 222.0, 420.0
_MOST_ROWS = 11
_CARD = (0.97, 0.95, 0.9, 1.0)


class HuntPage(NamedTuple):
    title: str
    picture: Image.Image | None
    words: Sequence[str]  # in place of a picture
    caption: str
    heading: str  # of the rows
    rows: Sequence[tuple[str, str]]
    choices: Choices
    hints: Sequence[str] = ()

    @property
    def looks(self) -> object:
        return self._replace(picture=None, choices={}), id(self.picture), list(self.choices)


def add_postcard(parent: NodePath, frame: Frame, picture: Image.Image, border: float) -> None:
    left, right, bottom, top = frame
    add_panel(parent, (left - border, right + border, bottom - border, top + border), _CARD)
    add_texture(parent, frame, texture_of(picture))


class HuntPanel(Panel):
    def __init__(self, overlay: Overlay, page: Callable[[], HuntPage | None]) -> None:
        """Show what `page` gives each frame, and close when it gives None."""
        self.page: HuntPage | None = None
        self._overlay, self._next_page, self.root = overlay, page, overlay.anchor(0, 0)
        self._buttons: Buttons | None = None
        if first := page():
            self._draw(first)

    def handle(self, given: Input) -> bool:
        if self._buttons and not self._buttons.handle(given) and "enter" in given.pressed:
            self._buttons.press_first()
        if (page := self._next_page()) is None or "hunt" in given.actions:
            return False
        if self.page is None or page.looks != self.page.looks:
            self._draw(page)
        return True

    def _draw(self, page: HuntPage) -> None:
        self.page, root = page, self.root
        root.node().remove_all_children()
        add_panel(root, _PANEL, BACKING)
        Label(root, (-_EDGE, 246), 28, WHITE, text=page.title)
        Label(root, (_EDGE, 250), 14, MUTED, RIGHT, _("Esc to close"))
        frame = _POSTCARD if page.picture or page.heading else (-_EDGE, _EDGE, *_POSTCARD[2:])
        middle = (frame[0] + frame[1]) / 2
        if page.picture:
            add_postcard(root, frame, page.picture, 10)
        else:
            add_panel(root, frame, (1.0, 1.0, 1.0, 0.06))
            for row, line in enumerate(page.words):
                level = 17 * len(page.words) - 34 * row
                Label(root, (middle, level), 19, WHITE, CENTRE).set(line, widest=570)
        Label(root, (middle, -216), 17, ACCENT, CENTRE).set(page.caption, widest=610)
        Label(root, (_SIDE, 206), 19, ACCENT, text=page.heading)
        hints = [row for hint in page.hints for row in wrapped(hint, (_EDGE - _SIDE) / 15)]
        for row, text in enumerate(reversed(hints)):
            Label(root, (_SIDE, -186 + 19 * row), 15, text=text)
        Label(root, (_SIDE, -180 + 19 * len(hints)), 19, ACCENT, text=_("Hints") * bool(hints))
        room = _MOST_ROWS - (19 * len(hints) + 40) // 32 * bool(hints)
        for row, (name, value) in enumerate(page.rows[:room]):
            Label(root, (_SIDE, 170 - 32 * row), 18).set(name, widest=135)
            Label(root, (_EDGE, 170 - 32 * row), 18, WHITE, RIGHT, value)
        self._buttons = Buttons(self._overlay, root, _BUTTONS, page.choices)
