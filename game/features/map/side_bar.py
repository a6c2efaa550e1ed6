"""The column beside the full map: the player's place code, bookmarks and their buttons."""

import functools
from collections.abc import Callable

from panda3d.core import NodePath

from engine.core.plane import clamp
from game.core.language import _
from game.features.map.source import MapSource
from game.input.clipboard import COPY, PASTE
from game.input.snapshot import Input
from game.ui.buttons import Buttons
from game.ui.labels import Label
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, MUTED, SOLID, WHITE, Frame, add_panel, contains

WIDTH = 270.0
_PAD, _ROW, _ROWS, _FIRST_ROW = 16.0, 30.0, 9, 190.0
_WIDEST = WIDTH - 2 * _PAD


class SideBar:
    def __init__(self, overlay: Overlay, root: NodePath, source: MapSource) -> None:
        self.wants_to_leave = False
        self._source, self._first_row = source, 0
        right, top = overlay.width / 2, overlay.height / 2
        self.frame, left = (right - WIDTH, right, -top, top), right - WIDTH + _PAD
        self._left = left
        add_panel(root, self.frame, SOLID)
        Label(root, (left, 322), 16, ACCENT).set(_("The code for your view"), widest=_WIDEST)
        Label(root, (left, 292), 21, WHITE).set(source.own_code(), widest=_WIDEST)
        Label(root, (left, _FIRST_ROW + 38), 16, ACCENT, text=_("Bookmarks"))
        self._list = root.attach_new_node("bookmarks")
        self._list_bookmarks()
        actions = {
            _("Bookmark this view"): source.bookmark,
            _("Type a code"): source.ask_for_code,
            _("Say your code in chat"): source.share,
            _("Copy your code"): source.copy_code,
        }
        if code := source.code_in_chat():
            actions[_("Go to the code in chat")] = functools.partial(source.go_to, code)
        choices = {name: functools.partial(self._leave, action) for name, action in actions.items()}
        frame = left, left + _WIDEST, -280, 40 * len(choices) - 290
        self._buttons = Buttons(overlay, root, frame, choices, is_column=True)
        hints = (
            _("Click the map to set a waypoint"),
            _("Drag or walk to pan  ·  wheel, + and - to zoom"),
            _("Click a bookmark above to go there"),
        )
        for row, hint in enumerate(hints):
            Label(root, (left, -304 - 20 * row), 14, MUTED).set(hint, widest=_WIDEST)

    def handle(self, given: Input, pointer: complex | None) -> None:
        self._buttons.handle(given)
        if COPY in given.typed:
            self._source.copy_code()
        if PASTE in given.typed:
            self._leave(functools.partial(self._source.go_to, given.clipboard.paste()))
        if contains(self.frame, pointer):
            self._use_list(given, pointer)

    def _row_frame(self, row: int) -> Frame:
        level = _FIRST_ROW - _ROW * row
        return self._left, self._left + _WIDEST, level - 9, level + _ROW - 9

    def _use_list(self, given: Input, pointer: complex | None) -> None:
        bookmarks = self._source.bookmarks
        if steps := given.steps("arrow_up", "arrow_down"):
            self._first_row = int(clamp(self._first_row + steps, 0, max(len(bookmarks) - _ROWS, 0)))
            self._list_bookmarks()
        for row, bookmark in enumerate(bookmarks[self._first_row :][:_ROWS]):
            frame = self._row_frame(row)
            if "mouse1" in given.pressed and contains(frame, pointer):
                if contains((frame[1] - _ROW, *frame[1:]), pointer):
                    self._source.forget(bookmark)
                    self._list_bookmarks()
                else:
                    self._leave(functools.partial(self._source.go_to, bookmark.code))
                return

    def _leave(self, action: Callable[[], object]) -> None:
        self.wants_to_leave = True
        action()

    def _list_bookmarks(self) -> None:
        self._list.node().remove_all_children()
        shown = self._source.bookmarks[self._first_row :][:_ROWS]
        for row, bookmark in enumerate(shown):
            left, right, bottom = self._row_frame(row)[:3]
            Label(self._list, (left, bottom + 9), 17).set(bookmark.name, widest=_WIDEST - _ROW)
            Label(self._list, (right - 16, bottom + 9), 19, MUTED, text="\N{MULTIPLICATION SIGN}")
        if not shown:
            Label(self._list, (self._left, _FIRST_ROW), 16, MUTED, text=_("None yet"))
