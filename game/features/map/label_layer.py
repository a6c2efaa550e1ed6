"""The names and icons on the full map: fitted on a worker, and drawn over a few frames."""

import cmath
import math
from collections.abc import Sequence
from concurrent.futures import Executor, Future
from typing import NamedTuple

from panda3d.core import NodePath

from engine.core.plane import snap
from game.core.map_labels import PIN_RADIUS, Box, Icon, Labelling, Name, Role, Text
from game.core.map_places import MapPlace
from game.features.map.chart import Chart, Pin
from game.features.map.renderer import RenderedSheet
from game.ui.icons import Disc, add_icons
from game.ui.labels import CENTRE, Label
from game.ui.shapes import add_panel, colour_from

_BACKING = (1.0, 1.0, 1.0, 0.72)
_TEXTS_A_FRAME = 30
_STEP = 120.0  # labels reach this far beyond the view, and are fitted again after such a pan
_REACH = 6.0  # by which the pointer may miss an icon


class _Request(NamedTuple):
    origin_cm: complex
    cm_per_unit: float
    half_size: complex
    sheets: Sequence[RenderedSheet]
    pins: Sequence[Pin]
    found: Sequence[MapPlace]
    route_cm: Sequence[complex]


def _fit(request: _Request, player_cm: complex) -> Labelling:
    labelling, sheets, pins = Labelling(*request[:3]), request.sheets, request.pins
    names = list(dict.fromkeys(name for sheet in sheets for name in sheet.names or ()))
    labelling.add_prominent(request.found)
    labelling.reserve(Box.square(labelling.spot(player_cm), PIN_RADIUS))
    for pin in pins:
        head_cm = pin.at_cm + pin.lift * request.cm_per_unit
        labelling.reserve(Box.square(labelling.spot(head_cm), PIN_RADIUS))
        if pin.text:
            names.append(Name(Role.PIN, pin.text, head_cm))
    labelling.add_names(names, Role.PIN)
    labelling.add_all(names, (one for sheet in sheets for one in sheet.places), request.route_cm)
    return labelling


def _add_text(parent: NodePath, text: Text) -> None:
    (at, along, across), style = text.box, text.style
    holder = parent.attach_new_node("name")
    holder.set_pos_hpr(at.real, 0.0, at.imag, 0.0, 0.0, -math.degrees(cmath.phase(along)))
    if style.has_backing:
        add_panel(holder, (-abs(along), abs(along), -abs(across), abs(across)), _BACKING)
    label = Label(holder, (0.0, -0.3 * style.size), style.size, colour_from(style.colour), CENTRE)
    label.set(text.text, widest=2 * abs(along))


class _Drawing:
    def __init__(self, labelling: Labelling) -> None:
        self.labelling, self.root = labelling, NodePath("labels")
        icons = labelling.icons.values()
        add_icons(
            self.root, [Disc(one.shown.group, one.at, one.radius, one.is_dot) for one in icons]
        )
        self.texts = self.root.attach_new_node("texts")

    @property
    def is_done(self) -> bool:
        return len(self.texts.children) == len(self.labelling.texts)

    def advance(self) -> None:
        for text in self.labelling.texts[self.texts.get_num_children() :][:_TEXTS_A_FRAME]:
            _add_text(self.texts, text)


class LabelLayer:
    """What is shown stays until the next is whole, so that nothing flickers."""

    def __init__(self, chart: Chart, worker: Executor) -> None:
        self._chart, self._worker = chart, worker
        self._request: _Request | None = None
        self._fitting: Future[Labelling] | None = None
        self._drawing: _Drawing | None = None
        self.shown: _Drawing | None = None

    @property
    def names(self) -> list[str]:
        return [one.text for one in self.shown.labelling.texts] if self.shown else []

    @property
    def is_settled(self) -> bool:
        return bool(self.shown) and not (self._fitting or self._drawing)

    def update(
        self, pins: Sequence[Pin], found: Sequence[MapPlace], route_cm: Sequence[complex]
    ) -> None:
        chart = self._chart
        if self._fitting and self._fitting.done():
            self._drawing, self._fitting = _Drawing(self._fitting.result()), None
        if drawing := self._drawing:
            drawing.advance()
            if drawing.is_done or not self.shown:
                self._show(drawing)
            self._drawing = None if drawing.is_done else drawing
        if self.shown and self.shown.labelling.cm_per_unit != chart.cm_per_unit:
            self._show(None)
            self._drawing = self._request = None
        if self.shown:
            at = chart.place_of(self.shown.labelling.origin_cm)
            self.shown.root.set_pos(at.real, 0.0, at.imag)
        request = self._ask(pins, found, route_cm)
        if request != self._request and not (self._fitting or self._drawing):
            self._request = request
            self._fitting = self._worker.submit(_fit, request, chart.player_cm)

    def place_at(self, point_cm: complex) -> MapPlace | None:
        """Find the place whose icon or name is at a point."""
        if not self.shown:
            return None
        labelling = self.shown.labelling
        spot = labelling.spot(point_cm)

        def miss(icon: Icon) -> float:
            return abs(icon.at - spot) - icon.radius

        nearest = min(labelling.icons.values(), key=miss, default=None)
        if nearest and miss(nearest) < _REACH:
            return nearest.shown
        tip = Box.square(spot, 1.0)
        return next((one.of for one in labelling.texts if one.of and one.box.touches(tip)), None)

    def _ask(
        self, pins: Sequence[Pin], found: Sequence[MapPlace], route_cm: Sequence[complex]
    ) -> _Request:
        chart, (left, right, bottom, top) = self._chart, self._chart.frame
        step_cm = _STEP * chart.cm_per_unit
        half_size = complex(right - left, top - bottom) / 2 + _STEP * (1 + 1j)
        sheets = [chart.prints[key] for key in sorted(chart.prints)]
        origin_cm = snap(chart.middle_cm / step_cm) * step_cm
        return _Request(origin_cm, chart.cm_per_unit, half_size, sheets, pins, found, route_cm)

    def _show(self, drawing: _Drawing | None) -> None:
        self._chart.writing.node().remove_all_children()
        self.shown = drawing
        if drawing:
            drawing.root.reparent_to(self._chart.writing)
