"""The minimap indoors: the floor's plan, with its stairs, lift and ways out. North is up."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor, Future
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from panda3d.core import NodePath, ScissorEffect

from engine.core.plane import unit
from engine.interiors import polygons
from engine.interiors.floors import Floor
from engine.interiors.polygons import Polygon
from engine.interiors.rooms import Role
from engine.sim.indoors import Whereabouts
from engine.sim.position import Position
from game.features.map.chart import INK, Pin, add_arrow, pins_head
from game.ui.shapes import WHITE, Colour, Frame, add_panel, add_polygon, add_quads

_UNITS_PER_M, _SIGN_HALF, _WALL_M = 8.0, 8.0, 0.25
_OUTDOORS, _ROOM, _PASSAGE = (0.62, 0.64, 0.63, 1.0), (0.95, 0.92, 0.85, 1.0), (1.0, 1.0, 1.0, 1.0)
_OWN_ROOM, _FURNITURE = (1.0, 0.86, 0.55, 1.0), (0.45, 0.38, 0.3, 0.4)
_BLUE, _PURPLE, _GREEN = (0.15, 0.4, 0.75, 1.0), (0.5, 0.3, 0.7, 1.0), (0.1, 0.58, 0.28, 1.0)
# Each sign is a colour and white polygons. That of a way out points along x.
_SIGNS: dict[str, tuple[Colour, Sequence[Polygon]]] = {
    "stairs": (
        _BLUE,
        [polygons.rectangle(4 * k - 6 - 6j, 4 * k - 2 + (4 * k - 2) * 1j) for k in range(3)],
    ),
    "lift": (_PURPLE, [(-5 + 1j, 5 + 1j, 6.5j), (5 - 1j, -5 - 1j, -6.5j)]),
    "way out": (_GREEN, [(-5j, 6.5, 5j), polygons.rectangle(-6 - 1.7j, 1.7j)]),
}
_SIGN_OF = {Role.STAIRS: "stairs", Role.LIFT: "lift"}

Quads = NDArray[np.complex128]


class Sign(NamedTuple):
    name: str
    at: complex
    way: complex = 1


class Drawing(NamedTuple):
    """All is in the overlay's units, east and north of the building's anchor."""

    floor: Floor
    under: list[tuple[Quads, Colour]]  # the player's own room
    over: list[tuple[Quads, Colour]]
    signs: list[Sign]


def _quads(floor: Floor, shapes: Iterable[Polygon]) -> Quads:
    """Cut convex polygons into fans of quadrilaterals."""
    rows = [
        (one[0], one[k], one[k + 1], one[min(k + 2, len(one) - 1)])
        for one in shapes
        for k in range(1, len(one) - 1, 2)
    ]
    return np.asarray(np.reshape(rows, (-1, 4)) * (floor.shell.axis * _UNITS_PER_M))


def _strip(middle: complex, along: complex, length_m: float, width_m: float) -> Polygon:
    half = complex(length_m, width_m) / 2
    return tuple(middle + along * one for one in polygons.rectangle(-half, half))


def draw_floor(floor: Floor) -> Drawing:
    plan, scale = floor.plan, floor.shell.axis * _UNITS_PER_M
    passages = [one.polygon for one in plan.rooms if one.role not in (Role.ROOM, Role.FIRST)]
    walls = [
        _strip(
            one.start + one.along * complex(one.length_m, -_WALL_M / 2) / 2,
            one.along,
            one.length_m + _WALL_M,
            _WALL_M,
        )
        for own in plan.walls
        for one in own
    ]
    doors = [
        _strip(one.at, one.inwards, one.thickness_m + _WALL_M, one.width_m) for one in plan.doors
    ]
    pieces = [one.polygon for own in floor.furniture for one in own if one.blocks]
    under = ((one.polygon for one in plan.rooms), _ROOM), (passages, _PASSAGE)
    over = (pieces, _FURNITURE), (walls, INK), (doors, _PASSAGE)
    signs = [
        Sign("way out", (one.at - 1.5 * one.inwards) * scale, -one.inwards * floor.shell.axis)
        for one in plan.outer_doors
    ]
    signs += [
        Sign(_SIGN_OF[one.role], polygons.centroid(one.polygon) * scale)
        for one in plan.rooms
        if one.role in _SIGN_OF
    ]
    layers = ([(_quads(floor, shapes), ink) for shapes, ink in own] for own in (under, over))
    return Drawing(floor, next(layers), next(layers), signs)


def _add_sign(parent: NodePath, sign: Sign) -> NodePath:
    node, (colour, shapes) = parent.attach_new_node(sign.name), _SIGNS[sign.name]
    add_panel(node, (-_SIGN_HALF, _SIGN_HALF, -_SIGN_HALF, _SIGN_HALF), colour)
    for shape in shapes:
        add_polygon(node, [one * sign.way for one in shape], WHITE)
    return node


class FloorChart:
    def __init__(self, parent: NodePath, frame: Frame, worker: Executor) -> None:
        left, right, bottom, top = frame
        self.root, self._worker = parent.attach_new_node("floor chart"), worker
        self.root.set_effect(ScissorEffect.make_node((left, 0, bottom), (right, 0, top)))
        add_panel(self.root, frame, _OUTDOORS)
        self._centre = complex(left + right, bottom + top) / 2
        self._reach = min(right - left, top - bottom) / 2 - _SIGN_HALF - 1
        self._land = self.root.attach_new_node("land")
        self._under, self._own_room, self._over, self._signs, self._pins = (
            self._land.attach_new_node(name) for name in ("under", "room", "over", "signs", "pins")
        )
        self._arrow = add_arrow(self.root)
        self._arrow.set_pos(self._centre.real, 0.0, self._centre.imag)
        self._arrow.set_scale(0.7)
        self.drawing: Drawing | None = None
        self._coming: Future[Drawing] | None = None
        self._lit: Whereabouts | None = None
        self._sign_nodes: list[NodePath] = []
        self.root.hide()

    def show(self, here: Whereabouts | None, feet: Position, heading_deg: float) -> bool:
        """Return whether a plan is shown. On the stairs, the last floor's stays until the next."""
        if self._coming and self._coming.done():
            self._draw(self._coming.result())
            self._coming = None
        drawing = self.drawing
        if here and not (self._coming or (drawing and drawing.floor is here.floor)):
            self._coming = self._worker.submit(draw_floor, here.floor)
        if not (here and drawing and drawing.floor.shell is here.floor.shell):
            self.root.hide()
            return False
        self.root.show()
        if here != self._lit:
            self._lit = here
            self._own_room.node().remove_all_children()
            add_quads(self._own_room, _quads(here.floor, [here.room.polygon])).set_color(_OWN_ROOM)
        own = feet.metres_from(here.floor.shell.anchor_cm) * _UNITS_PER_M
        self._land.set_pos((self._centre - own).real, 0.0, (self._centre - own).imag)
        self._arrow.set_r(heading_deg)
        self._place_signs(drawing.signs, own)
        return True

    def pin(self, pins: Sequence[Pin]) -> None:
        self._pins.node().remove_all_children()
        for pin in pins if self.drawing else ():
            assert self.drawing
            at = (pin.at_cm - self.drawing.floor.shell.anchor_cm) / 100 * _UNITS_PER_M
            head = pins_head(pin.colour, pin.shape).copy_to(self._pins)
            head.set_pos(at.real, 0.0, at.imag)
            head.set_scale(0.7)

    def _place_signs(self, signs: Sequence[Sign], own: complex) -> None:
        """The nearest sign of each kind keeps to the edge, or queues there, to show the way."""
        nearest = {one.name: one for one in sorted(signs, key=lambda one: -abs(one.at - own))}
        placed: list[complex] = []
        for sign, node in zip(signs, self._sign_nodes, strict=True):
            offset = sign.at - own
            beyond = max(abs(offset.real), abs(offset.imag)) / self._reach
            if nearest[sign.name] is sign and beyond > 1.0:
                offset /= beyond
                while any(abs(offset - one) < 2 * _SIGN_HALF for one in placed):
                    offset -= unit(offset)
                placed.append(offset)
            node.set_pos((own + offset).real, 0.0, (own + offset).imag)

    def _draw(self, drawing: Drawing) -> None:
        self.drawing = drawing
        for node in (self._under, self._over, self._signs, self._pins):
            node.node().remove_all_children()
        for node, layers in ((self._under, drawing.under), (self._over, drawing.over)):
            for quads, colour in (one for one in layers if len(one[0])):
                add_quads(node, quads).set_color(colour)
        self._sign_nodes = [_add_sign(self._signs, one) for one in drawing.signs]
