"""A page of a menu: its layout, its focus and its scrolling list."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from game.ui.menu import style
from game.ui.menu.canvas import Box, Canvas
from game.ui.menu.field import Field
from game.ui.menu.widgets import GAP, State, Widget, paragraph
from game.ui.shapes import MUTED

if TYPE_CHECKING:
    from game.ui.menu.face_preview import PreviewedFace

Line = Widget | tuple[Widget, ...]  # side by side
_LINES_A_PAGE = 6
_SCROLLS = {"wheel_up": -1, "wheel_down": 1, "page_up": -_LINES_A_PAGE, "page_down": _LINES_A_PAGE}


@dataclass(frozen=True)
class Contents:
    title: str
    body: Sequence[Line]  # it scrolls if it is too long
    foot: Sequence[Line] = ()
    first: Hashable = None  # the widget that has the focus until the player moves it
    # While there is one, keys go to it by their place, and not to the widgets.
    catch_key: Callable[[str], object] | None = None
    face: "PreviewedFace | None" = None  # shown beside the column
    note: str = ""  # shown there too, unless there is a notice
    leave: Callable[[], object] | None = None  # called once the player has gone back from it


def with_problem(field: Field) -> list[Line]:
    return [field, *paragraph(field.problem, style.WARNING)]


def in_pairs(widgets: Sequence[Widget]) -> list[Line]:
    return [tuple(widgets[start : start + 2]) for start in range(0, len(widgets), 2)]


def _cells(line: Line) -> tuple[Widget, ...]:
    return line if isinstance(line, tuple) else (line,)


def _height(line: Line) -> float:
    return max(widget.height for widget in _cells(line)) + GAP


def _count_within(lines: Sequence[Line], room: float) -> int:
    for count, line in enumerate(lines):
        if (room := room - _height(line)) < 0:
            return max(count, 1)
    return len(lines)


def _placed(lines: Sequence[Line], area: Box, top: float) -> Iterator[tuple[Widget, Box]]:
    for line in lines:
        cells, left = _cells(line), area.left
        unit = (area.width - GAP * (len(cells) - 1)) / sum(widget.weight for widget in cells)
        for widget in cells:
            yield widget, Box(left, top, unit * widget.weight, widget.height)
            left += unit * widget.weight + GAP
        top += _height(line)


class Page:
    def __init__(self, describe: Callable[[], Contents]) -> None:
        self.describe = describe
        self._focus: Hashable = None
        self._row = 0  # the focus's row, for when its widget goes away
        self._top = 0  # the first line of the body that is shown
        self._follows_focus = True
        self._boxes: list[tuple[Widget, Box]] = []  # as last drawn, which is what a click means
        self._bar: Box | None = None
        self._drag: Callable[[complex], None] | None = None
        self.refresh()

    def refresh(self) -> None:
        self.contents = self.describe()
        lines = (*self.contents.body, *self.contents.foot)
        rows = ([widget for widget in _cells(line) if widget.takes_focus] for line in lines)
        self._rows = [row for row in rows if row]

    @property
    def focused(self) -> Widget:
        row, place = self._place()
        return self._rows[row][place]

    def focus(self, identity: Hashable) -> None:
        self._focus, self._follows_focus = identity, True

    def widget_at(self, point: complex | None) -> Widget | None:
        return next((one for one, box in self._boxes if one.takes_focus and box.holds(point)), None)

    def press(self, stroke: str) -> None:
        if stroke in _SCROLLS:
            self._top += _SCROLLS[stroke]
            self._follows_focus = False
        if stroke.startswith("wheel"):
            return
        focused = self.focused
        if focused.press(stroke):
            self._follows_focus = True
            self._focus = focused.identity if self._focus is None else self._focus
        elif neighbour := self._neighbour(stroke):
            self.focus(neighbour.identity)
            self._follows_focus = neighbour is not focused or stroke not in _SCROLLS

    def click(self, point: complex) -> None:
        if self._bar and self._bar.holds(point):
            self._drag = self._drag_bar
            self._drag_bar(point)
        elif widget := self.widget_at(point):
            box = next(box for one, box in self._boxes if one is widget)
            self.focus(widget.identity)
            if widget.grip(box).holds(point):
                self._drag = lambda to: widget.drag(to, box)
                widget.click(point, box)

    def drag(self, point: complex) -> None:
        if self._drag:
            self._drag(point)

    def release(self) -> None:
        self._drag = None

    def draw(self, canvas: Canvas, area: Box, pointer: complex | None, idle_s: float) -> None:
        body, foot, focused = self.contents.body, self.contents.foot, self.focused
        foot_top = area.bottom + GAP - sum(map(_height, foot))
        room = foot_top - area.top - GAP * bool(foot)
        count = self._scroll(focused, room)
        self._boxes = [
            *_placed(body[self._top : self._top + count], area, area.top),
            *_placed(foot, area, foot_top),
        ]
        hovered = focused if self._drag else self.widget_at(pointer)
        for widget, box in self._boxes:
            widget.draw(canvas, box, State(widget is focused, widget is hovered, idle_s))
        self._bar = Box(area.right + 2, area.top, 22, room - GAP) if count < len(body) else None
        if self._bar:
            track = self._bar._replace(left=self._bar.left + 8, width=5)
            length = max(track.height * count / len(body), 24)
            top = track.top + (track.height - length) * self._top / (len(body) - count)
            canvas.fill(track, style.RESTING)
            colour = MUTED if self._bar.holds(pointer) else style.GHOST
            canvas.fill(track._replace(top=top, height=length), colour)

    def _place(self) -> tuple[int, int]:
        wanted = self.contents.first if self._focus is None else self._focus
        for row, widgets in enumerate(self._rows):
            for place, widget in enumerate(widgets):
                if widget.identity == wanted:
                    self._row = row
                    return row, place
        return (0 if self._focus is None else min(self._row, len(self._rows) - 1)), 0

    def _neighbour(self, stroke: str) -> Widget | None:
        (row, place), rows, last = self._place(), self._rows, len(self._rows) - 1
        if step := {"tab": 1, "enter": 1, "shift_tab": -1}.get(stroke):
            widgets = [widget for one in rows for widget in one]
            return widgets[(widgets.index(rows[row][place]) + step) % len(widgets)]
        moves = {
            "arrow_left": (row, max(place - 1, 0)),
            "arrow_right": (row, place + 1),
            "arrow_up": (row - 1, place),
            "arrow_down": ((row + 1) % len(rows), place),
            "page_up": (max(row - _LINES_A_PAGE, 0), place),
            "page_down": (min(row + _LINES_A_PAGE, last), place),
            "home": (0, place),
            "end": (last, place),
        }
        if stroke not in moves:
            return None
        row, place = moves[stroke]
        return rows[row][min(place, len(rows[row]) - 1)]

    def _scroll(self, focused: Widget, room: float) -> int:
        """Return how many lines of the body are in sight."""
        body = self.contents.body
        if self._follows_focus:
            for index, line in enumerate(body):
                if focused in _cells(line):
                    earliest = index + 1 - _count_within(body[index::-1], room)
                    self._top = max(min(self._top, index), earliest)
        self._top = max(min(self._top, len(body) - _count_within(body[::-1], room)), 0)
        return _count_within(body[self._top :], room)

    def _drag_bar(self, point: complex) -> None:
        if self._bar:
            body, share = self.contents.body, (point.imag - self._bar.top) / self._bar.height
            self._top = round(share * len(body) - _count_within(body, self._bar.height) / 2)
            self._follows_focus = False
