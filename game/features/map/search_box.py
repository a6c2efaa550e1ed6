"""The search box on the full map, and its list of results."""

from collections.abc import Callable
from concurrent.futures import Future

from panda3d.core import NodePath

from engine.core.plane import CM_PER_M
from engine.navigation.waypoints import Waypoint
from engine.places.finder import RADIUS_M
from game.core.language import _
from game.core.place_texts import distance_text
from game.features.map.source import MapSource
from game.features.places.queries import Result
from game.input.clipboard import edited
from game.input.snapshot import Input
from game.ui.buttons import HOVERED
from game.ui.icons import Disc, add_icons
from game.ui.labels import RIGHT, Label
from game.ui.shapes import ACCENT, CLOSED, FAINT, MUTED, SOLID, WHITE, Frame, add_panel, contains
from game.ui.text import tail

WIDTH = 330.0
_HEIGHT, _ROW, _FOOT, _PAD, _SIZE = 40.0, 44.0, 26.0, 12.0, 18.0
_MOST, _LONGEST = 7, 60


class SearchBox:
    def __init__(
        self,
        parent: NodePath,
        corner: complex,
        source: MapSource,
        choose: Callable[[Waypoint], None],
    ) -> None:
        """`corner` is its top left one."""
        self.text, self.has_focus = "", False
        self.results: list[Result] = []
        self._source, self._choose, self._corner = source, choose, corner
        self._row, self._is_accepted, self._is_prepared = 0, False, False
        self._answered = ""  # the text that the results are for
        self._asked: tuple[str, Future[list[Result]]] | None = None
        self._pointer: complex | None = None
        root = parent.attach_new_node("search")
        root.set_pos(corner.real, 0.0, corner.imag)
        add_panel(root, (0, WIDTH, -_HEIGHT, 0), SOLID)
        self._underline = add_panel(root, (0, WIDTH, -_HEIGHT, 2 - _HEIGHT), ACCENT)
        self._hint = Label(root, (_PAD + 6, -26), 16, FAINT)
        self._typed = Label(root, (_PAD, -26), _SIZE)
        self._waiting = Label(root, (WIDTH - _PAD, -26), _SIZE, ACCENT, RIGHT)
        self._list = root.attach_new_node("results")
        self._highlight = NodePath("highlight")
        self._show_text()

    @property
    def selected(self) -> Result | None:
        return self.results[self._row] if self.results else None

    def holds(self, pointer: complex | None) -> bool:
        height = _HEIGHT + (_ROW * len(self.results) + _FOOT) * bool(self._answered)
        return contains((0, WIDTH, -height, 0), self._own(pointer))

    def focus(self, text: str | None = None) -> None:
        self.has_focus, self.text = True, self.text if text is None else text
        self.prepare()
        self._show_text()

    def prepare(self) -> None:
        """Have the index made before the player has typed."""
        if not self._is_prepared:
            self._ask()

    def blur(self) -> None:
        self.has_focus = False
        self._show_text()

    def clear(self) -> None:
        self.text, self._asked, self._is_accepted = "", None, False
        self._list_results("", [])
        self.blur()

    def handle(self, given: Input, pointer: complex | None) -> None:
        if self.has_focus:
            self._use_keys(given)
        self._use_pointer(self._own(pointer), is_clicked="mouse1" in given.pressed)
        if self._asked and self._asked[1].done():
            (text, answer), self._asked = self._asked, None
            self._list_results(text, answer.result())
        if self._asked is None and self.text.strip() != self._answered:
            self._ask()
        self._waiting.set("…" if self._asked and self.text else "")
        self._highlight.set_z(-_ROW * self._row)
        if self._is_accepted and self._asked is None:  # Enter may come before the results
            self._accept()

    def _own(self, pointer: complex | None) -> complex | None:
        return None if pointer is None else pointer - self._corner

    def _ask(self) -> None:
        text, source = self.text.strip(), self._source
        self._is_prepared = True
        self._asked = text, source.queries.search(text, source.own_place()[0], _MOST)

    def _accept(self) -> None:
        self._is_accepted = False
        if result := self.selected:
            self.clear()
            self._choose(result.waypoint)

    def _use_keys(self, given: Input) -> None:
        for letter in given.typed:
            self.text = edited(self.text, letter, _LONGEST, given.clipboard)
        self._is_accepted |= "enter" in given.pressed or "\r" in given.typed
        steps = given.pressed.count("arrow_down") - given.pressed.count("arrow_up")
        self._row = (self._row + steps) % max(len(self.results), 1)
        if given.typed:
            self._show_text()

    def _use_pointer(self, pointer: complex | None, *, is_clicked: bool) -> None:
        has_moved, self._pointer = pointer != self._pointer, pointer
        if is_clicked and contains((0, WIDTH, -_HEIGHT, 0), pointer):
            self.focus()
        for row in range(len(self.results)) if has_moved or is_clicked else ():
            if contains(_row_frame(row), pointer):
                self._row = row
                if is_clicked:
                    self._accept()
                return

    def _show_text(self) -> None:
        hint = _("Find a place  ({key})", key=self._source.keys.name("search"))
        hint = _("A name, a street, or what you need") if self.has_focus else hint
        self._hint.set("" if self.text else hint, widest=WIDTH - 3 * _PAD)
        self._typed.set(tail(self.text + "|" * self.has_focus, (WIDTH - 4 * _PAD) / _SIZE))
        self._underline.show() if self.has_focus else self._underline.hide()

    def _list_results(self, text: str, results: list[Result]) -> None:
        self._answered, self.results, self._row = text, results, 0
        self._list.node().remove_all_children()
        if not text:
            return
        bottom = -_HEIGHT - _ROW * len(results) - _FOOT
        add_panel(self._list, (0, WIDTH, bottom, -_HEIGHT), SOLID)
        foot = _("Nothing like that within {distance}", distance=distance_text(RADIUS_M))
        if results:
            foot = _("Arrows to choose  ·  Enter for a waypoint  ·  Esc")
            self._highlight = add_panel(self._list, _row_frame(0), (*HOVERED[:3], 0.2))
        Label(self._list, (_PAD, bottom + 9), 13, FAINT).set(foot, widest=WIDTH - 2 * _PAD)
        for row, result in enumerate(results):
            self._write(result, _row_frame(row)[2])

    def _write(self, result: Result, level: float) -> None:
        source, waypoint = self._source, result.waypoint
        if result.shown:
            kind = source.queries.kinds[result.shown.place.kind]
            add_icons(self._list, [Disc(kind.group, complex(23, level + _ROW / 2), 12.0)])
            if not kind.hours.is_open(source.hour):
                Label(self._list, (WIDTH - _PAD, level + 8), 12, CLOSED, RIGHT, _("Closed"))
        away = distance_text(abs(waypoint.point - source.own_place()[0]) / CM_PER_M)
        Label(self._list, (WIDTH - _PAD, level + 24), 15, ACCENT, RIGHT, away)
        Label(self._list, (44, level + 24), 16, WHITE).set(waypoint.name, widest=WIDTH - 112)
        where = Label(self._list, (44, level + 8), 13, MUTED)
        where.set(result.about, widest=WIDTH - 126)


def _row_frame(row: int) -> Frame:
    return 0, WIDTH, -_HEIGHT - _ROW * (row + 1), -_HEIGHT - _ROW * row
