"""The cards over the full map: on the place under the pointer, and on the waypoint."""

import math
from concurrent.futures import Future

from panda3d.core import NodePath

from engine.core.plane import CM_PER_M, clamp
from engine.places.listing import Place
from engine.sim.speeds import WALK_M_S
from game.core.language import _
from game.core.place_texts import distance_text, kind_label, opening_text
from game.features.map.source import MapSource
from game.features.waypoint.marker import WAYPOINT, add_pin
from game.input.snapshot import Input
from game.ui.buttons import HOVERED, RESTING
from game.ui.labels import CENTRE, Label
from game.ui.shapes import (
    ACCENT,
    CLOSED,
    FAINT,
    MUTED,
    OPEN,
    SOLID,
    WHITE,
    Frame,
    add_panel,
    contains,
)

_PAD, _WIDEST, _ROW, _ASIDE = 12.0, 280.0, 20.0, 16.0
_BAR_WIDTH, _BAR_HEIGHT, _CLEAR_WIDTH = 380.0, 54.0, 100.0


class HoverCard:
    def __init__(self, parent: NodePath, within: Frame, source: MapSource) -> None:
        self.lines: list[str] = []
        self._root, self._within, self._source = parent.attach_new_node("hover"), within, source
        self._place: Place | None = None
        self._address: Future[str] | None = None
        self._size = 0j

    def show(self, place: Place | None, pointer: complex) -> None:
        if place != self._place:
            self._root.node().remove_all_children()
            self._place, self.lines = place, []
            self._address = self._source.queries.address(place) if place else None
        if place and self._address and self._address.done() and not self.lines:
            self._fill(place, self._address.result())
        left, right, bottom, top = self._within
        across = pointer.real + _ASIDE
        if across + self._size.real > right:
            across = max(pointer.real - _ASIDE - self._size.real, left)
        self._root.set_pos(across, 0.0, clamp(pointer.imag - _ASIDE, bottom + self._size.imag, top))

    def _fill(self, place: Place, address: str) -> None:
        source = self._source
        kind, away_m = source.queries.kinds[place.kind], abs(place.front - source.own_place()[0])
        rows = [
            (place.name, 18, WHITE),
            (f"{kind_label(kind)}  ·  {distance_text(away_m / CM_PER_M)}", 15, ACCENT),
            (address, 15, MUTED),
            (
                opening_text(kind, source.hour),
                15,
                OPEN if kind.hours.is_open(source.hour) else CLOSED,
            ),
            (_("Click to set a waypoint"), 13, FAINT),
        ]
        rows = [row for row in rows if row[0]]
        height, width = _ROW * len(rows) + 18, 0.0
        backing = add_panel(self._root, (0, 1, -height, 0), SOLID)
        for number, (text, size, ink) in enumerate(rows):
            label = Label(self._root, (_PAD, -24 - _ROW * number), size, ink)
            label.set(text, widest=_WIDEST)
            width = max(width, label.width + 2 * _PAD)
        backing.set_sx(width)
        self._size, self.lines = complex(width, height), [row[0] for row in rows]


class WaypointCard:
    def __init__(self, parent: NodePath, corner: complex, widest: float, source: MapSource) -> None:
        """`corner` is its top right one."""
        self._source, self._root = source, parent.attach_new_node("waypoint")
        root, right, top = self._root, corner.real, corner.imag
        left, bottom = right - min(widest, _BAR_WIDTH), top - _BAR_HEIGHT
        self._text_width = right - left - _CLEAR_WIDTH - 54
        self._frame = left, right, bottom, top
        self._clear = right - _CLEAR_WIDTH, right - 10, bottom + 8, top - 8
        add_panel(root, self._frame, SOLID)
        add_pin(pin := root.attach_new_node("pin"), WAYPOINT)
        pin.set_pos(left + 24, 0.0, bottom + 16)
        self._name = Label(root, (left + 46, bottom + 30), 17)
        self._distance = Label(root, (left + 46, bottom + 11), 14, ACCENT)
        self._button = add_panel(root, self._clear, RESTING)
        middle, key = right - (_CLEAR_WIDTH + 10) / 2, source.keys.name("clear_waypoint")
        for level, size, ink, text in ((29, 15, WHITE, _("Clear")), (14, 11.5, FAINT, key)):
            Label(root, (middle, bottom + level), size, ink, CENTRE).set(text, _CLEAR_WIDTH - 20)

    def holds(self, pointer: complex | None) -> bool:
        return bool(self._source.waypoints.waypoint) and contains(self._frame, pointer)

    def handle(self, given: Input, pointer: complex | None) -> None:
        waypoints, is_under = self._source.waypoints, contains(self._clear, pointer)
        if "clear_waypoint" in given.actions or (is_under and "mouse1" in given.pressed):
            waypoints.clear()
        if waypoints.waypoint is None:
            self._root.hide()
            return
        self._root.show()
        self._button.set_color(HOVERED if is_under else RESTING)
        self._name.set(waypoints.waypoint.name, widest=self._text_width)
        minutes = math.ceil(waypoints.distance_m / WALK_M_S / 60)
        walk = _(
            "{distance}, {minutes} min on foot",
            distance=distance_text(waypoints.distance_m),
            minutes=minutes,
        )
        self._distance.set(walk, widest=self._text_width)
