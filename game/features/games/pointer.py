"""The pointer to a goal: over it while it is ahead, and otherwise an arrow towards it."""

import cmath
import math

from panda3d.core import NodePath

from engine.core.space import dot3
from engine.sim.position import Position
from engine.streaming.view import View
from game.ui.labels import CENTRE, Label
from game.ui.shapes import PANEL, SOLID, WHITE, Colour, add_panel, add_polygon

_DIAMOND, _ARROW = (9, 11j, -9, -11j), (-4, -12 - 14j, 19, -12 + 14j)
_CLEAR_OF_EDGES = 330 + 165j  # of the cards, the scores and the subtitles
_IN_SIGHT = 50 + 75j  # from the edges, so that its words fit
_LEAST_REACH, _WIDEST = 170.0, 170.0


def pointer_place(view: View, point: Position, half_size: complex) -> tuple[complex, bool]:
    """Return where it goes, and whether that is only towards the point. Behind is downwards."""
    flat = point.metres_from(view.eye.cell) - view.eye.offset
    offset = flat.real, flat.imag, point.height_m - view.eye.height_m
    right, ahead, up = (dot3(offset, axis) for axis in view.axes)
    at = complex(right / view.half_width * half_size.real, up / view.half_height * half_size.imag)
    at = at if ahead > 0.0 else complex(right, ahead - 1e-6)
    seen = half_size - _IN_SIGHT
    if abs(at.real) < ahead * seen.real and abs(at.imag) < ahead * seen.imag:
        return at / ahead, False
    limit = half_size - _CLEAR_OF_EDGES
    beyond = max(abs(at.real) / max(limit.real, _LEAST_REACH), abs(at.imag) / limit.imag)
    return at / beyond, True


class Pointer:
    def __init__(self, parent: NodePath, colour: Colour) -> None:
        self.root, self.colour, self.is_aside = parent.attach_new_node("goal"), colour, False
        self._diamond, self._arrow = (self.root.attach_new_node(name) for name in ("on", "aside"))
        for node, corners in ((self._diamond, _DIAMOND), (self._arrow, _ARROW)):
            for scale, ink in ((1.42, SOLID), (1.26, WHITE), (1.0, colour)):
                add_polygon(node, [scale * corner for corner in corners], ink)
        self._backing = add_panel(self.root, (-0.5, 0.5, 0, 1), (*PANEL[:3], 0.78))
        self._backing.set_z(27)
        self.name = Label(self.root, (0, 52), 15, WHITE, CENTRE)
        self.distance = Label(self.root, (0, 33), 17, WHITE, CENTRE)

    def write(self, name: str, distance: str) -> None:
        self.name.set(name, widest=_WIDEST)
        self.distance.set(distance)
        self._backing.set_scale(
            max(self.name.width, self.distance.width) + 16, 1, 42 if name else 24
        )

    def show(self, view: View, point: Position, half_size: complex) -> None:
        at, self.is_aside = pointer_place(view, point, half_size)
        self.root.set_pos(at.real, 0.0, at.imag)
        self._arrow.set_r(-math.degrees(cmath.phase(at)))
        (self._arrow if self.is_aside else self._diamond).show()
        (self._diamond if self.is_aside else self._arrow).hide()
