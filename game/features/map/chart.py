"""A window on the map: its sheets, routes, pins, and the player's arrow. North is up."""

import cmath
import functools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from panda3d.core import NodePath, ScissorEffect

from engine.world.region import Region
from game.features.map.edge_arrows import EdgeArrows
from game.features.map.renderer import MapRenderer, RenderedSheet
from game.features.map.sheets import SheetKey, level_for
from game.features.waypoint.marker import WAYPOINT, add_pin
from game.ui.shapes import WHITE, Colour, Frame, add_panel, add_polygon, add_quads, add_texture

PAPER, INK = (0.914, 0.898, 0.863, 1.0), (0.2, 0.19, 0.17, 1.0)
_OWN = (0.88, 0.2, 0.16, 1.0)
_ARROW = (11j, -7 - 8j, -4j, 7 - 8j)
_DOT = [cmath.rect(1.0, math.tau * corner / 24) for corner in range(24)]
_ROUTE_WIDTH, _CASING_WIDTH = 4.0, 7.0
_STROKE = np.array([-1 - 2j, 1 - 2j, 1 + 2j, -1 + 2j]) / 4  # overlong, to fill the bends
_PATCH_OPACITY = 0.8
_MARGIN = 45 + 45j  # for it to slide by, until it is drawn again

PinShape = Literal["person", "mark", "waypoint", "goal"]


class Pin(NamedTuple):
    at_cm: complex
    colour: Colour
    text: str
    shape: PinShape

    @property
    def lift(self) -> complex:
        """Return where its head is, from its place."""
        return 12j if self.shape in ("waypoint", "goal") else 0j


class Line(NamedTuple):
    points_cm: Sequence[complex]
    colour: Colour


class Patch(NamedTuple):
    corners_cm: Sequence[complex]  # anticlockwise
    colour: Colour


@functools.lru_cache(64)  # each keeps a dozen of Panda3D's states alive
def pins_head(colour: Colour, shape: PinShape) -> NodePath:
    head, outline = NodePath("pin"), _DOT if shape == "person" else _DOT[::6]
    if shape in ("waypoint", "goal"):
        add_pin(head, colour)
        return head
    for radius, ink in ((7.5, INK), (6.0, colour)):
        add_polygon(head, [radius * corner for corner in outline], ink)
    return head


def add_arrow(parent: NodePath) -> NodePath:
    arrow: NodePath = parent.attach_new_node("player")
    add_polygon(arrow, [1.45 * corner for corner in _ARROW], WHITE)
    add_polygon(arrow, _ARROW, _OWN)
    return arrow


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
        self._sheets, self._patches, self._route, self._ring, self.writing, self._pins = (
            self._land.attach_new_node(name)
            for name in ("sheets", "patches", "route", "ring", "writing", "pins")
        )
        self._sheets.set_transparency(False)
        add_polygon(self._ring, [18 * corner for corner in _DOT], WAYPOINT)
        self._ring.hide()
        self._arrow, self.edge_arrows = add_arrow(self._land), EdgeArrows(self.root, frame)
        self.player_cm, self._origin_cm, self._drawn_scale = 0j, 0j, 0.0
        self._drawn_routes: Sequence[Line] | None = None
        self._drawn_pins: Sequence[Pin] | None = None
        self._drawn_patches: Sequence[Patch] = ()
        self._patches_origin_cm = 0j

    @property
    def is_whole(self) -> bool:
        return bool(self._paper.is_hidden())

    def place_of(self, point_cm: complex) -> complex:
        """Convert a point of the world to a place under the `writing` node."""
        return (point_cm - self._origin_cm) / self.cm_per_unit

    def point_at(self, place: complex) -> complex:
        """Convert a place under the chart's parent node to a point of the world."""
        return self.middle_cm + (place - self._centre) * self.cm_per_unit

    def spot_of(self, point_cm: complex) -> complex:
        """Convert a point of the world to a place under the chart's parent node."""
        return self._centre + (point_cm - self.middle_cm) / self.cm_per_unit

    def ring(self, point_cm: complex | None) -> None:
        """Pick out one point, or none."""
        self._ring.hide()
        if point_cm is not None:
            at = self.place_of(point_cm)
            self._ring.set_pos(at.real, 0.0, at.imag)
            self._ring.show()

    def aim(self, at_cm: complex, heading_deg: float) -> None:
        """Move the player's arrow, which is cheap enough for every frame."""
        self.player_cm = at_cm
        shift, own = self._centre - self.place_of(self.middle_cm), self.place_of(at_cm)
        self._land.set_pos(shift.real, 0.0, shift.imag)
        self._arrow.set_pos_hpr(own.real, 0.0, own.imag, 0.0, 0.0, heading_deg)

    def draw(
        self,
        renderer: MapRenderer,
        routes: Sequence[Line],
        pins: Sequence[Pin],
        patches: Sequence[Patch] = (),
        *,
        with_names: bool = False,
    ) -> None:
        """Draw what has changed."""
        wanted = self._wanted()
        prints = renderer.ready(wanted, with_names=with_names)
        self._paper.hide() if len(prints) == len(wanted) else self._paper.show()
        is_new = prints != self.prints or self.cm_per_unit != self._drawn_scale
        if is_new:
            self.prints = prints
            self._origin_cm = self.middle_cm
            self._drawn_scale = self.cm_per_unit
            self._draw_sheets()
        if patches is not self._drawn_patches:
            self._draw_patches(patches)
        if patches:
            at, scale = self.place_of(self._patches_origin_cm), 1 / self.cm_per_unit
            self._patches.set_pos_hpr_scale((at.real, 0.0, at.imag), (0, 0, 0), (scale, 1, scale))
        if is_new or routes != self._drawn_routes:
            self._draw_routes(routes)
        if is_new or pins != self._drawn_pins:
            self._draw_pins(pins)
        friends = (one for one in pins if one.shape == "person" and one.text)
        self.edge_arrows.show((self.spot_of(one.at_cm), one.colour) for one in friends)

    def _wanted(self) -> list[SheetKey]:
        """List the sheets in view, nearest first."""
        level = level_for(self.cm_per_unit)
        left, right, bottom, top = self.frame
        corners = [
            self.point_at(complex(left, bottom) - _MARGIN),
            self.point_at(complex(right, top) + _MARGIN),
        ]
        cells = Region.bounding(corners).cells(SheetKey(level, 0, 0).size_cm)
        keys = [SheetKey(level, *cell) for cell in cells]
        return sorted(
            keys, key=lambda key: abs(key.origin + key.size_cm * (0.5 + 0.5j) - self.middle_cm)
        )

    def _draw_sheets(self) -> None:
        self._sheets.node().remove_all_children()
        for key, (texture, *_) in self.prints.items():
            low, side = self.place_of(key.origin), key.size_cm / self.cm_per_unit
            add_texture(
                self._sheets, (low.real, low.real + side, low.imag, low.imag + side), texture
            )

    def _draw_patches(self, patches: Sequence[Patch]) -> None:
        """They may be thousands, so each colour is one mesh, which serves at any scale."""
        self._drawn_patches, self._patches_origin_cm = patches, self.middle_cm
        self._patches.node().remove_all_children()
        fans: defaultdict[Colour, list[Sequence[complex]]] = defaultdict(list)
        for corners, colour in patches:
            ring = (*corners, corners[-1])
            fans[colour] += [(ring[0], *ring[k : k + 3]) for k in range(1, len(corners) - 1, 2)]
        for colour, quads in fans.items():
            mesh = add_quads(self._patches, np.array(quads) - self.middle_cm)
            mesh.set_color(*colour[:3], _PATCH_OPACITY)

    def _draw_routes(self, routes: Sequence[Line]) -> None:
        self._drawn_routes = routes
        self._route.node().remove_all_children()
        for points_cm, colour in (one for one in routes if len(one.points_cm) > 1):
            points = (np.array(points_cm)[:, None] - self._origin_cm) / self.cm_per_unit
            starts, ends = points[:-1], points[1:]
            ways = (ends - starts) / np.maximum(abs(ends - starts), 1e-6)
            for width, ink in ((_CASING_WIDTH, WHITE), (_ROUTE_WIDTH, colour)):
                corners = np.hstack([starts, ends, ends, starts]) + ways * width * _STROKE
                add_quads(self._route, corners).set_color(ink)

    def _draw_pins(self, pins: Sequence[Pin]) -> None:
        self._drawn_pins = pins
        self._pins.node().remove_all_children()
        for pin in pins:
            at, head = self.place_of(pin.at_cm), pins_head(pin.colour, pin.shape)
            head.copy_to(self._pins).set_pos(at.real, 0.0, at.imag)
