"""Text and buttons. A widget is made anew each frame from what it shows, so it is never stale."""

from collections.abc import Callable, Hashable
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from game.ui.labels import CENTRE, RIGHT
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.lines import fitted, shortened, width_of, wrapped
from game.ui.menu.style import LARGE, PAD, SMALL, USUAL
from game.ui.shapes import ACCENT, MUTED, WHITE, Colour

WIDTH = 400.0  # the width of a whole line
CAPTION_WIDTH = 160.0  # of one that has a value beside it
GAP = 5.0  # between widgets
ACTIVATING = ("enter", "space")

Action = Callable[[], object]


class State(NamedTuple):
    has_focus: bool
    is_hovered: bool
    idle_s: float  # since the player last did anything


@dataclass(eq=False)
class Widget:
    caption: str
    _: KW_ONLY
    key: Hashable = None  # tells it from others from frame to frame; its caption, if none
    hint: str = ""
    height: float = 40.0
    weight: float = 1.0  # its share of a line's width

    takes_focus = True

    @property
    def identity(self) -> Hashable:
        return self.caption if self.key is None else self.key

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        raise NotImplementedError

    def press(self, stroke: str) -> bool:  # noqa: ARG002
        """Return False to leave the stroke to the page."""
        return False

    def grip(self, box: Box) -> Box:
        """Return the part that takes clicks. A click on the rest only takes the focus."""
        return box

    def click(self, point: complex, box: Box) -> None:  # noqa: ARG002
        self.press("enter")

    def drag(self, point: complex, box: Box) -> None:
        """This is called each frame after a click, while the button stays down."""


def draw_backing(canvas: Canvas, box: Box, state: State, resting: Colour = style.RESTING) -> None:
    canvas.fill(box, style.HOVERED if state.is_hovered else resting)
    if state.has_focus:
        canvas.fill(box, style.GLOW)
        canvas.fill(box._replace(width=4), ACCENT)


def draw_caption(canvas: Canvas, box: Box, caption: str, colour: Colour = WHITE) -> None:
    text, size = fitted(caption, USUAL, CAPTION_WIDTH - PAD - GAP)
    canvas.write(text, complex(box.left + PAD, box.middle.imag), size, colour)


@dataclass(eq=False)
class Text(Widget):
    colour: Colour = MUTED
    size: float = 17.0
    indent: float = 0.0

    takes_focus = False

    def draw(self, canvas: Canvas, box: Box, _: State) -> None:
        text, size = fitted(self.caption, self.size, box.width - self.indent)
        canvas.write(text, complex(box.left + self.indent, box.middle.imag), size, self.colour)


@dataclass(eq=False)
class Progress(Widget):
    share: float
    colour: Colour = ACCENT

    takes_focus = False

    def draw(self, canvas: Canvas, box: Box, _: State) -> None:
        canvas.fill(box, style.TRACK)
        canvas.fill(box._replace(width=box.width * self.share), self.colour)


def paragraph(text: str, colour: Colour = MUTED, indent: float = 0.0) -> list[Text]:
    """Make a widget for each line, so that a long paragraph scrolls."""
    lines = wrapped(text, Text.size, WIDTH - indent)
    return [Text(line, colour, indent=indent, height=18) for line in lines]


def space(height: float = 8.0) -> Text:
    return Text("", height=height)


@dataclass(eq=False)
class Button(Widget):
    action: Action
    _: KW_ONLY
    is_primary: bool = False
    erase: Action | None = None

    def press(self, stroke: str) -> bool:
        if stroke in ACTIVATING:
            self.action()
        elif stroke in ("delete", "backspace") and self.erase:
            self.erase()
        else:
            return False
        return True

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        canvas.fill(box, ACCENT if self.is_primary else style.RESTING)
        if state.is_hovered:
            canvas.fill(box, style.TRACK if self.is_primary else style.HOVERED)
        if state.has_focus:
            canvas.fill(box, style.GLOW)
            canvas.outline(box, WHITE if self.is_primary else ACCENT)
        text, size = fitted(self.caption, USUAL, box.width - PAD)
        canvas.write(text, box.middle, size, style.INK if self.is_primary else WHITE, CENTRE)


@dataclass(eq=False)
class Item(Button):
    detail: str = ""
    _: KW_ONLY
    height: float = 46.0

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        draw_backing(canvas, box, state, style.CLEAR)
        left, level = box.left + PAD + 4, box.middle.imag
        canvas.write(
            self.caption, complex(left, level), LARGE, ACCENT if state.has_focus else WHITE
        )
        room = box.right - left - width_of(self.caption, LARGE) - 3 * PAD
        at = complex(box.right - PAD, level + 1)
        canvas.write(shortened(self.detail, 17, room), at, 17, MUTED, RIGHT)


@dataclass(eq=False)
class LongButton(Button):
    def __post_init__(self) -> None:
        self._lines = wrapped(self.caption, SMALL, WIDTH - 2 * PAD)[:3]
        self.height = 16 + 19 * len(self._lines)

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        draw_backing(canvas, box, state)
        for row, line in enumerate(self._lines):
            canvas.write(
                line, complex(box.left + PAD + 4, box.top + 17.5 + 19 * row), SMALL, ACCENT
            )


@dataclass(eq=False)
class ListEntry(Button):
    detail: str
    _: KW_ONLY
    badge: str = ""
    badge_colour: Colour = MUTED
    is_locked: bool = False
    is_dim: bool = False
    height: float = 56.0

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        draw_backing(canvas, box, state)
        if self.is_primary:
            canvas.outline(box, ACCENT)
        left, right, upper = box.left + PAD, box.right - PAD, box.top + 19
        canvas.write(self.badge, complex(right, upper), SMALL, self.badge_colour, RIGHT)
        room = right - left - width_of(self.badge, SMALL) - PAD
        colour = style.FAINT if self.is_dim else WHITE
        canvas.write(shortened(self.caption, 20, room), complex(left, upper), 20, colour)
        detail = shortened(self.detail, SMALL, right - left - 24 * self.is_locked)
        canvas.write(detail, complex(left, box.top + 40), SMALL, style.FAINT)
        if self.is_locked:
            canvas.outline(Box(right - 11, box.top + 32, 9, 9), ACCENT)
            canvas.fill(Box(right - 13, box.top + 38, 13, 10), ACCENT)
