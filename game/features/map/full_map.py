"""The map that fills the window, with the player's bookmarks beside it."""

import functools
from collections.abc import Callable, Sequence
from typing import Protocol

from engine.core.plane import clamp
from game.features.map.chart import INK, PAPER, Chart, Pin
from game.features.map.name_labels import write_names
from game.features.map.renderer import MapRenderer
from game.input.clipboard import COPY, PASTE
from game.input.snapshot import Input
from game.storage.notebook import Bookmark
from game.ui.buttons import Buttons
from game.ui.labels import Label
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import ACCENT, BACKING, MUTED, WHITE, Frame, add_panel

ZOOMS_CM = (40.0, 60.0, 90.0, 135.0, 200.0, 300.0, 450.0, 700.0)  # to a unit of the overlay
_SIDE_WIDTH, _PAD, _ROW, _ROWS = 270.0, 16.0, 30.0, 10
_FIRST_ROW = 190.0
_PAN_PER_S = 520.0
_PANS = {"forward": 1j, "back": -1j, "left": -1, "right": 1}
_ZOOM_KEYS = {"wheel_up": -1, "=": -1, "page_up": -1, "wheel_down": 1, "-": 1, "page_down": 1}
_HINTS = ("Drag or walk to pan  ·  wheel, + and - to zoom", "Click a bookmark to go there")


class MapSource(Protocol):
    """The full map shows what its source lists, and its buttons call the source."""

    renderer: MapRenderer

    @property
    def bookmarks(self) -> Sequence[Bookmark]: ...
    def pins(self) -> Sequence[Pin]: ...
    def route(self) -> Sequence[complex]: ...
    def own_place(self) -> tuple[complex, float]: ...
    def own_code(self) -> str: ...
    def bookmark(self) -> None: ...
    def forget(self, bookmark: Bookmark) -> None: ...
    def ask_for_code(self) -> None: ...
    def go_to(self, code: str) -> None: ...
    def share(self) -> None: ...
    def copy_code(self) -> None: ...
    def code_in_chat(self) -> str | None: ...


class FullMap(Panel):
    def __init__(self, overlay: Overlay, source: MapSource, at_cm: complex) -> None:
        self.names: list[str] = []
        self._overlay, self._source, self.root = overlay, source, overlay.anchor(0, 0)
        self._zoom, self._first_row, self._is_open = 2, 0, True
        self._pointer: complex | None = None
        self._pins: Sequence[Pin] = ()
        self._lay_out(at_cm)

    def handle(self, given: Input) -> bool:
        if self._size != (self._overlay.width, self._overlay.height):
            self._lay_out(self.chart.middle_cm)
        chart, source, holds = self.chart, self._source, self._overlay.holds
        self._buttons.handle(given)
        if COPY in given.typed:
            source.copy_code()
        if PASTE in given.typed:
            self._leave(functools.partial(source.go_to, given.clipboard.paste()))
        if given.pointer is not None and not holds(self.root, chart.frame, given.pointer):
            self._use_list(given)
        else:
            self._steer(given)
        pins = source.pins()
        is_new = chart.draw(source.renderer, source.route(), pins, with_names=True)
        if is_new or pins != self._pins:
            self._pins, self.names = pins, write_names(chart, pins)
        chart.aim(*source.own_place())
        self._scale.set(f"{chart.cm_per_unit:.0f} m")
        return self._is_open and "map" not in given.actions

    def _steer(self, given: Input) -> None:
        chart = self.chart
        pointer = given.pointer and self._overlay.point(self.root, given.pointer)
        if given.is_dragging and pointer and self._pointer:
            chart.middle_cm -= (pointer - self._pointer) * chart.cm_per_unit
        self._pointer = pointer
        way = sum(_PANS.get(action, 0) for action in given.held_actions)
        chart.middle_cm += way * _PAN_PER_S * given.elapsed_s * chart.cm_per_unit
        if steps := sum(_ZOOM_KEYS.get(key, 0) for key in given.pressed):
            pivot = chart.point_at(pointer) if pointer else chart.middle_cm
            self._zoom = int(clamp(self._zoom + steps, 0, len(ZOOMS_CM) - 1))
            shrink = ZOOMS_CM[self._zoom] / chart.cm_per_unit
            chart.cm_per_unit = ZOOMS_CM[self._zoom]
            chart.middle_cm = pivot + (chart.middle_cm - pivot) * shrink

    def _row_frame(self, row: int) -> Frame:
        level = _FIRST_ROW - _ROW * row
        return self._left, self._left + _SIDE_WIDTH - 2 * _PAD, level - 9, level + _ROW - 9

    def _use_list(self, given: Input) -> None:
        bookmarks, holds = self._source.bookmarks, self._overlay.holds
        if steps := given.steps("arrow_up", "arrow_down"):
            self._first_row = int(clamp(self._first_row + steps, 0, max(len(bookmarks) - _ROWS, 0)))
            self._list_bookmarks()
        for row, bookmark in enumerate(bookmarks[self._first_row :][:_ROWS]):
            frame = self._row_frame(row)
            if "mouse1" in given.pressed and holds(self.root, frame, given.pointer):
                if holds(self.root, (frame[1] - _ROW, *frame[1:]), given.pointer):
                    self._source.forget(bookmark)
                    self._list_bookmarks()
                else:
                    self._leave(functools.partial(self._source.go_to, bookmark.code))

    def _leave(self, action: Callable[[], object]) -> None:
        self._is_open = False
        action()

    def _list_bookmarks(self) -> None:
        self._list.node().remove_all_children()
        shown = self._source.bookmarks[self._first_row :][:_ROWS]
        for row, bookmark in enumerate(shown):
            left, right, bottom, _ = self._row_frame(row)
            Label(self._list, (left, bottom + 9), 17).set(bookmark.name, widest=right - left - _ROW)
            Label(self._list, (right - 16, bottom + 9), 19, MUTED, text="\N{MULTIPLICATION SIGN}")
        if not shown:
            Label(self._list, (self._left, _FIRST_ROW), 16, MUTED, text="None yet")

    def _lay_out(self, middle_cm: complex) -> None:
        overlay, root, source = self._overlay, self.root, self._source
        self._size = overlay.width, overlay.height
        right, top = overlay.width / 2, overlay.height / 2
        edge, widest = right - _SIDE_WIDTH, _SIDE_WIDTH - 2 * _PAD
        self._left = left = edge + _PAD
        root.node().remove_all_children()
        self.chart = Chart(root, (-right, edge, -top, top), ZOOMS_CM[self._zoom])
        self.chart.middle_cm, self.chart.player_cm = middle_cm, source.own_place()[0]
        add_panel(root, (12 - right, 128 - right, 12 - top, 48 - top), PAPER)
        add_panel(root, (20 - right, 120 - right, 20 - top, 24 - top), INK)
        self._scale = Label(root, (20 - right, 30 - top), 15, INK)
        add_panel(root, (edge, right, -top, top), (*BACKING[:3], 1.0))
        Label(root, (left, 322), 16, ACCENT, text="The code for your view")
        Label(root, (left, 292), 21, WHITE).set(source.own_code(), widest=widest)
        Label(root, (left, _FIRST_ROW + 38), 16, ACCENT, text="Bookmarks")
        self._list = root.attach_new_node("bookmarks")
        self._list_bookmarks()
        actions = {
            "Bookmark this view": source.bookmark,
            "Type a code": source.ask_for_code,
            "Say your code in chat": source.share,
            "Copy your code": source.copy_code,
        }
        if code := source.code_in_chat():
            actions["Go to the code in chat"] = functools.partial(source.go_to, code)
        choices = {name: functools.partial(self._leave, action) for name, action in actions.items()}
        self._buttons = Buttons(
            overlay,
            root,
            (left, left + widest, -300, 40 * len(choices) - 310),
            choices,
            is_column=True,
        )
        for row, hint in enumerate(_HINTS):
            Label(root, (left, -324 - 20 * row), 14, MUTED).set(hint, widest=widest)
