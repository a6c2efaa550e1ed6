"""The waypoint as it is seen from the street: a beam, and a pin that no building hides."""

import cmath
import math

from panda3d.core import NodePath

from engine.core.space import dot3
from engine.render.beacons import add_beacon
from engine.sim.position import Position
from engine.streaming.view import View
from game.scene.signs import HUD_TAG
from game.ui.labels import CENTRE, Label
from game.ui.overlay import Overlay
from game.ui.shapes import ACCENT, PANEL, WHITE, Colour, add_panel, add_polygon

WAYPOINT = (0.56, 0.2, 0.9, 1.0)
_AFTER_THE_SKY = 2
_ABOVE_M = 2.2
_HEAD = 7.5
_ROUND = [cmath.rect(1.0, math.radians(angle)) for angle in range(-30, 330, 20)]
_ARROW = (34, 24 + 7j, 24 - 7j)
_CLEAR_OF_EDGES = 110 + 135j  # so that it keeps off the corners' panels and the subtitles
_WIDEST = 200.0


def add_pin(parent: NodePath, colour: Colour) -> None:
    """Add a drop that stands on its point."""
    for grown, ink in ((2.0, WHITE), (0.0, colour)):
        head = [2j * _HEAD + (_HEAD + grown) * one for one in _ROUND[:13]]
        add_polygon(parent, [-2j * grown, *head], ink)
    add_polygon(parent, [2j * _HEAD + 0.4 * _HEAD * one for one in _ROUND], WHITE)


def place_on_screen(view: View, point: Position, half_size: complex) -> tuple[complex, bool]:
    """Return where a point is from the window's middle, and whether that is only towards it."""
    flat = point.metres_from(view.eye.cell) - view.eye.offset
    offset = flat.real, flat.imag, point.height_m - view.eye.height_m
    right, ahead, up = (dot3(offset, axis) for axis in view.axes)
    limit = half_size - _CLEAR_OF_EDGES
    if ahead <= 0.0:
        return complex(math.copysign(limit.real, right)), True
    at = complex(right / view.half_width * half_size.real, up / view.half_height * half_size.imag)
    beyond = max(abs(at.real) / limit.real, abs(at.imag) / limit.imag)
    return at / max(ahead, beyond), beyond > ahead


class WaypointMarker:
    def __init__(self, overlay: Overlay, scene: NodePath) -> None:
        self._overlay = overlay
        self._beam = add_beacon(scene.attach_new_node("waypoint", _AFTER_THE_SKY), WAYPOINT[:3])
        self._beam.parent.set_tag(HUD_TAG, "")
        self.root = overlay.anchor(0, 0).attach_new_node("waypoint")
        add_pin(self.root, WAYPOINT)
        self._arrow = self.root.attach_new_node("arrow")
        self._arrow.set_z(2 * _HEAD)
        add_polygon(self._arrow, [one - 10 for one in _ARROW], WHITE)
        self._backing = add_panel(self.root, (-0.5, 0.5, 40, 82), (*PANEL[:3], 0.82))
        self.name = Label(self.root, (0, 65), 15, WHITE, CENTRE)
        self.distance = Label(self.root, (0, 46), 16, ACCENT, CENTRE)
        self.hide()

    def write(self, name: str, distance: str) -> None:
        self.name.set(name, widest=_WIDEST)
        self.distance.set(distance)
        self._backing.set_sx(max(self.name.width, self.distance.width) + 18)

    def show(self, view: View, foot: Position) -> None:
        flat = foot.metres_from(view.eye.cell)
        self._beam.set_pos(flat.real, flat.imag, foot.height_m)
        half_size = complex(self._overlay.width, self._overlay.height) / 2
        at, is_aside = place_on_screen(view, foot.moved(0j, _ABOVE_M), half_size)
        self.root.set_pos(at.real, 0.0, at.imag)
        self._arrow.set_r(-math.degrees(cmath.phase(at)))
        self._arrow.show() if is_aside else self._arrow.hide()
        self._beam.show()
        self.root.show()

    def hide(self) -> None:
        self._beam.hide()
        self.root.hide()
