"""A line of text to type in. Unlike other widgets it is kept, since it holds the text."""

import bisect
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, field

from game.core.language import ngettext
from game.input.clipboard import Clipboard
from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.lines import edges, shortened
from game.ui.menu.value_widgets import value_box
from game.ui.menu.widgets import Action, State, Widget, draw_backing, draw_caption
from game.ui.shapes import ACCENT, WHITE

_SIZE, _INSET = 18.0, 9.0
_BLINK_S = 0.53


@dataclass(eq=False)
class Field(Widget):
    longest: int
    text: str = field(default="", repr=False)
    _: KW_ONLY
    placeholder: str = ""
    is_secret: bool = False
    is_compact: bool = False  # the caption is beside it, not over it
    submit: Action | None = None  # on Enter, which otherwise goes to the next widget
    change: Callable[[str], object] = lambda _: None

    def __post_init__(self) -> None:
        self.height = 40.0 if self.is_compact else 68.0
        self.problem = ""  # for the page to show; typing clears it
        self._caret, self._first_shown = len(self.text), 0
        self._is_selected = False

    def offer(self, text: str) -> None:
        """Put in a text that the next letter typed will replace."""
        self.text, self._caret, self._is_selected = text, len(text), bool(text)

    def press(self, stroke: str) -> bool:
        caret, end = self._caret, len(self.text)
        start, stop = (0, end) if self._is_selected else (caret, caret)
        if len(stroke) == 1:
            self._replace(start, stop, stroke)
        elif stroke == "backspace":
            self._replace(max(start - 1, 0), stop, "")
        elif stroke == "delete":
            self._replace(start, stop + 1, "")
        elif stroke in ("arrow_left", "home"):
            self._move(0 if stroke == "home" else max(start - 1, 0))
        elif stroke in ("arrow_right", "end"):
            self._move(end if stroke == "end" else min(stop + 1, end))
        elif stroke == "select_all":
            self.offer(self.text)
        elif stroke == "enter" and self.submit:
            self.submit()
        else:
            return False
        return True

    def use_clipboard(self, stroke: str, clipboard: Clipboard) -> None:
        """Paste at the caret, or copy or cut the whole text. A password is never copied."""
        start, stop = (0, len(self.text)) if self._is_selected else (self._caret, self._caret)
        if stroke == "paste":
            if letters := clipboard.paste():
                self._replace(start, stop, letters)
        elif self.text and not self.is_secret:
            clipboard.copy(self.text)
            if stroke == "cut":
                self._replace(0, len(self.text), "")

    def click(self, point: complex, box: Box) -> None:
        stops = edges(self._shown, _SIZE)
        along = point.real - self._well(box).left - _INSET + stops[self._first_shown]
        self._move(min(range(len(stops)), key=lambda index: abs(stops[index] - along)))

    def draw(self, canvas: Canvas, box: Box, state: State) -> None:
        well = self._well(box)
        if self.is_compact:
            draw_backing(canvas, box, state)
            draw_caption(canvas, box, self.caption)
        else:
            canvas.write(self.caption, complex(box.left, box.top + 14), style.SMALL, style.FAINT)
        canvas.fill(well, style.WELL)
        rim = style.GHOST if state.is_hovered else style.HOVERED
        canvas.outline(well, style.WARNING if self.problem else ACCENT if state.has_focus else rim)
        at, room = complex(well.left + _INSET, well.middle.imag), well.width - 2 * _INSET
        stops = edges(self._shown, _SIZE)
        first = self._scroll(stops, room)
        last = bisect.bisect_right(stops, stops[first] + room) - 1
        if state.has_focus and self._is_selected:
            reach = stops[last] - stops[first]
            canvas.fill(Box(at.real - 1, at.imag - 11, reach + 2, 22), style.SELECTION)
        elif state.has_focus and state.idle_s % (2 * _BLINK_S) < _BLINK_S:
            along = stops[self._caret] - stops[first]
            canvas.fill(Box(at.real + along, at.imag - 10, 2, 20), ACCENT)
        canvas.write(self._shown[first:last], at, _SIZE, WHITE)
        if not self.text:
            canvas.write(shortened(self.placeholder, _SIZE, room - 3), at + 3, _SIZE, style.GHOST)

    @property
    def _shown(self) -> str:
        return "•" * len(self.text) if self.is_secret else self.text

    def _well(self, box: Box) -> Box:
        if self.is_compact:
            return value_box(box)._replace(top=box.top + 5, height=box.height - 10)
        return box._replace(top=box.bottom - 40, height=40)

    def _scroll(self, stops: list[float], room: float) -> int:
        """Scroll as little as keeps the caret in sight and the box full."""
        earliest = bisect.bisect_left(stops, stops[self._caret] - room)
        latest = min(self._caret, bisect.bisect_left(stops, stops[-1] - room))
        self._first_shown = max(earliest, min(self._first_shown, latest))
        return self._first_shown

    def _move(self, caret: int) -> None:
        self._caret, self._is_selected = caret, False

    def _replace(self, start: int, stop: int, letters: str) -> None:
        text = self.text[:start] + letters + self.text[stop:]
        if len(text) > self.longest:
            self.problem = ngettext(
                "At most {count} character.", "At most {count} characters.", self.longest
            )
            return
        self.text, self.problem = text, ""
        self._first_shown = min(self._first_shown, start)
        self._move(start + len(letters))
        self.change(text)
