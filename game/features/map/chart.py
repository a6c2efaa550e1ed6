"""A window on the map: its sheets, a route, pins, and the player's arrow. North is up."""

import cmath
import functools
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from panda3d.core import NodePath, ScissorEffect

from engine.world.region import Region
from game.features.map.renderer import MapRenderer, RenderedSheet
from game.features.map.sheets import LEVELS, PIXELS, SheetKey
from game.ui.shapes import WHITE, Colour, Frame, add_panel, add_polygon, add_texture

PAPER, INK = (0.914, 0.898, 0.863, 1.0), (0.2, 0.19, 0.17, 1.0)
_ROUTE, _OWN = (0.13, 0.45, 0.9, 1.0), (0.88, 0.2, 0.16, 1.0)
_ARROW = (11j, -7 - 8j, -4j, 7 - 8j)
_DOT = [cmath.rect(1.0, math.tau * corner / 12) for corner in range(12)]
_ROUTE_WIDTH = 4.0
_MARGIN = 45 + 45j  # for it to slide by, until it is drawn again
_FINEST_SHRUNK = 2.1  # a sheet is shown down to this fraction of its size


class Pin(NamedTuple):
    at_cm: complex
    colour: Colour
    text: str
    is_person: bool


@functools.lru_cache(64)  # each keeps a dozen of Panda3D's states alive
def _pins_head(colour: Colour, *, is_person: bool) -> NodePath:
    head, outline = NodePath("pin"), _DOT if is_person else _DOT[::3]
    for radius, ink in ((7.5, INK), (6.0, colour)):
        add_polygon(head, [radius * corner for corner in outline], ink)
    return head


class Chart:
    """Things are placed from an origin near the middle, so that numbers stay small."""

    def __init__(self, parent: NodePath, frame: Frame, cm_per_unit: float) -> None:
        self.frame, self.cm_per_unit, self.middle_cm = frame, cm_per_unit, 0j
        self.prints: dict[SheetKey, RenderedSheet] = {}
        self.root = parent.attach_new_node("chart")
        left, right, bottom, top = frame
        self.root.set_effect(ScissorEffect.make_node((left, 0, bottom), (right, 0, top)))
        self._paper = add_panel(self.root, frame, PAPER)
        self._centre = complex(left + right, bottom + top) / 2
        self._land = self.root.attach_new_node("land")
        self._sheets, self._route, self.writing, self._pins = (
            self._land.attach_new_node(name) for name in ("sheets", "route", "writing", "pins")
        )
        self._sheets.set_transparency(False)
        self._arrow = self._land.attach_new_node("player")
        add_polygon(self._arrow, [1.45 * corner for corner in _ARROW], WHITE)
        add_polygon(self._arrow, _ARROW, _OWN)
        self.player_cm, self._origin_cm, self._drawn_scale = 0j, 0j, 0.0
        self._drawn_route: Sequence[complex] | None = None
        self._drawn_pins: Sequence[Pin] | None = None

    @property
    def is_whole(self) -> bool:
        return bool(self._paper.is_hidden())

    def place_of(self, point_cm: complex) -> complex:
        """Convert a point of the world to a place under the `writing` node."""
        return (point_cm - self._origin_cm) / self.cm_per_unit

    def point_at(self, place: complex) -> complex:
        """Convert a place under the chart's parent node to a point of the world."""
        return self.middle_cm + (place - self._centre) * self.cm_per_unit

    def aim(self, at_cm: complex, heading_deg: float) -> None:
        """Move the player's arrow, which is cheap enough for every frame."""
        self.player_cm = at_cm
        shift, own = self._centre - self.place_of(self.middle_cm), self.place_of(at_cm)
        self._land.set_pos(shift.real, 0.0, shift.imag)
        self._arrow.set_pos_hpr(own.real, 0.0, own.imag, 0.0, 0.0, heading_deg)

    def draw(
        self,
        renderer: MapRenderer,
        route: Sequence[complex],
        pins: Sequence[Pin],
        *,
        with_names: bool = False,
    ) -> bool:
        """Draw what has changed, and say whether the sheets have."""
        wanted = self._wanted()
        prints = renderer.ready(wanted, with_names=with_names)
        self._paper.hide() if len(prints) == len(wanted) else self._paper.show()
        is_new = prints != self.prints or self.cm_per_unit != self._drawn_scale
        if is_new:
            self.prints = prints
            self._origin_cm = self.middle_cm
            self._drawn_scale = self.cm_per_unit
            self._draw_sheets()
        if is_new or route != self._drawn_route:
            self._draw_route(route)
        if is_new or pins != self._drawn_pins:
            self._draw_pins(pins)
        return is_new

    def _wanted(self) -> list[SheetKey]:
        """List the sheets in view, nearest first."""
        sizes_cm = [SheetKey(level, 0, 0).size_cm for level in range(LEVELS)]
        level = sum(self.cm_per_unit > _FINEST_SHRUNK * size / PIXELS for size in sizes_cm[:-1])
        left, right, bottom, top = self.frame
        corners = [
            self.point_at(complex(left, bottom) - _MARGIN),
            self.point_at(complex(right, top) + _MARGIN),
        ]
        keys = [SheetKey(level, *cell) for cell in Region.bounding(corners).cells(sizes_cm[level])]
        return sorted(
            keys, key=lambda key: abs(key.origin + key.size_cm * (0.5 + 0.5j) - self.middle_cm)
        )

    def _draw_sheets(self) -> None:
        self._sheets.node().remove_all_children()
        for key, (texture, _) in self.prints.items():
            low, side = self.place_of(key.origin), key.size_cm / self.cm_per_unit
            add_texture(
                self._sheets, (low.real, low.real + side, low.imag, low.imag + side), texture
            )

    def _draw_route(self, route: Sequence[complex]) -> None:
        self._drawn_route = route
        self._route.node().remove_all_children()
        for start, end in pairwise(map(self.place_of, route)):
            half = (end - start) / max(abs(end - start), 1e-6) * _ROUTE_WIDTH / 2
            left, right = half * (0.5 + 1j), half * (0.5 - 1j)
            add_polygon(self._route, (start - left, end + right, end + left, start - right), _ROUTE)
        self._route.flatten_strong()

    def _draw_pins(self, pins: Sequence[Pin]) -> None:
        self._drawn_pins = pins
        self._pins.node().remove_all_children()
        for pin in pins:
            at, head = self.place_of(pin.at_cm), _pins_head(pin.colour, is_person=pin.is_person)
            head.copy_to(self._pins).set_pos(at.real, 0.0, at.imag)
