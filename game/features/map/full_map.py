"""The map that fills the window. It decides which of its parts has the keys and the pointer."""

from engine.core.plane import snap
from engine.navigation.waypoints import Waypoint
from game.core.credit import credit_of
from game.features.map import search_box, side_bar
from game.features.map.cards import HoverCard, WaypointCard
from game.features.map.chart import Chart
from game.features.map.label_layer import LabelLayer
from game.features.map.legend import Legend, add_credit
from game.features.map.source import MapSource
from game.features.map.steering import FIRST_ZOOM_CM, Steering
from game.input.snapshot import Input
from game.ui.overlay import Overlay
from game.ui.panels import Panel
from game.ui.shapes import contains

_MARGIN, _CLEAR = 12.0, 80.0  # round the cards, and round what is brought into view
_PIN_REACH = 14.0
_SEARCH_KEYS = ("enter", "tab")  # beside the action's own


def _pointer_only(given: Input) -> Input:
    pressed = [key for key in given.pressed if key.startswith(("mouse", "wheel"))]
    return given._replace(pressed=pressed, actions=(), typed="", held_actions=())


class FullMap(Panel):
    def __init__(self, overlay: Overlay, source: MapSource) -> None:
        self._overlay, self._source, self.root = overlay, source, overlay.anchor(0, 0)
        self._resting_at: complex | None = None  # a pointer that was left there points at nothing
        self._build(source.own_place()[0], FIRST_ZOOM_CM)

    def lay_out(self) -> None:
        """Start again with the same view, for another size of window or another city."""
        search = self.search
        self._build(self.chart.middle_cm, self.chart.cm_per_unit)
        if search.has_focus:
            self.search.focus(search.text)

    def handle(self, given: Input) -> bool:
        if self._size != (self._overlay.width, self._overlay.height):
            self.lay_out()
        pointer = None if given.pointer is None else self._overlay.point(self.root, given.pointer)
        is_over = self._is_over_chart(pointer)  # before a click takes a card away
        given = self._use_search(given, pointer)
        self._side_bar.handle(given, pointer)
        self._waypoint_card.handle(given, pointer)
        if contains(self._side_bar.frame, pointer):
            given = given._replace(held_actions=())  # the arrows scroll the bookmarks
        if (click := self._steering.steer(given, pointer, is_over=is_over)) is not None:
            self._click(click)
        is_pointing = is_over and not given.is_dragging and pointer != self._resting_at
        self._draw(pointer if is_pointing else None)
        return not self._side_bar.wants_to_leave and "map" not in given.actions

    def step_back(self) -> bool:
        is_searching = self.search.has_focus or bool(self.search.text)
        self.search.clear()
        return is_searching

    def _is_over_chart(self, pointer: complex | None) -> bool:
        is_on_card = self.search.holds(pointer) or self._waypoint_card.holds(pointer)
        is_on_legend = contains(self._legend.frame, pointer)
        return contains(self.chart.frame, pointer) and not (is_on_card or is_on_legend)

    def _use_search(self, given: Input, pointer: complex | None) -> Input:
        """Return the input that the search box leaves for the rest of the map."""
        search, before = self.search, self.search.selected
        if "mouse1" in given.pressed and not search.holds(pointer):
            search.blur()
        group = self._legend.show(self.chart.cm_per_unit, pointer)
        if group and "mouse1" in given.pressed:
            search.focus(group)
        is_called = "search" in given.actions or any(key in _SEARCH_KEYS for key in given.pressed)
        if is_called and not search.has_focus:
            search.focus()
            given = _pointer_only(given)._replace(typed=given.typed[1:])  # less that key's letter
        is_typing = search.has_focus
        if is_typing and given.typed:
            self._resting_at = pointer
        search.handle(given, pointer)
        if search.selected and search.selected != before:
            self._bring_into_view(search.selected.waypoint, search_box.WIDTH)
        return _pointer_only(given) if is_typing else given

    def _choose(self, waypoint: Waypoint) -> None:
        self._source.waypoints.set(waypoint)
        self._bring_into_view(waypoint, 0.0)

    def _bring_into_view(self, waypoint: Waypoint, covered: float) -> None:
        left, right, bottom, top = self.chart.frame
        frame = left + covered + _CLEAR, right - _CLEAR, bottom + _CLEAR, top - _CLEAR
        self._steering.bring_into(frame, [self._source.own_place()[0], waypoint.point])

    def _click(self, spot: complex) -> None:
        waypoints, point_cm = self._source.waypoints, snap(self.chart.point_at(spot))
        pins = (one for one in self._source.pins() if one.text)
        heads = ((self.chart.spot_of(one.at_cm) + one.lift, one) for one in pins)
        pin = next((one for head, one in heads if abs(head - spot) < _PIN_REACH), None)
        if pin and pin.shape == "waypoint":
            waypoints.clear()
        elif pin:
            waypoints.set(Waypoint(pin.at_cm, pin.text))
        elif shown := self.labels.place_at(point_cm):
            waypoints.set(Waypoint(shown.place.front, shown.place.name, shown.place))
        else:
            waypoints.set(Waypoint(point_cm))

    def _draw(self, pointer: complex | None) -> None:
        chart, source = self.chart, self._source
        pins = source.pins()
        chart.draw(source.renderer, source.routes(), pins, source.patches, with_names=True)
        chart.aim(*source.own_place())
        if chart.is_whole:
            self.search.prepare()
        found = [one.shown for one in self.search.results if one.shown]
        self.labels.update(pins, found, source.waypoints.route)
        chart.ring(self.search.selected.at_cm if self.search.selected else None)
        shown = None if pointer is None else self.labels.place_at(chart.point_at(pointer))
        self.hover.show(shown.place if shown else None, pointer or 0j)

    def _build(self, middle_cm: complex, cm_per_unit: float) -> None:
        overlay, root, source = self._overlay, self.root, self._source
        self._size = overlay.width, overlay.height
        left, top = -overlay.width / 2, overlay.height / 2
        right = -left - side_bar.WIDTH
        root.node().remove_all_children()
        self.chart = chart = Chart(root, (left, right, -top, top), cm_per_unit)
        chart.middle_cm, chart.player_cm = middle_cm, source.own_place()[0]
        self._steering, self.labels = Steering(chart), LabelLayer(chart, source.worker)
        groups = {kind.group for kind in source.queries.kinds.values()}
        self._legend = Legend(root, complex(left + _MARGIN, _MARGIN - top), groups)
        if credit := credit_of(source.renderer.city.design):
            room = right - self._legend.frame[1] - 2 * _MARGIN
            self.credit = add_credit(root, complex(right, -top), credit, room)
        corner, room = complex(left + _MARGIN, top - _MARGIN), right - left - search_box.WIDTH
        self._waypoint_card = WaypointCard(
            root, complex(right - _MARGIN, corner.imag), room - 3 * _MARGIN, source
        )
        self.search = search_box.SearchBox(root, corner, source, self._choose)
        self._side_bar = side_bar.SideBar(overlay, root, source)
        self.hover = HoverCard(root, chart.frame, source)
