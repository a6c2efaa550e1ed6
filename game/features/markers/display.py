"""Markers in the city: a beacon from afar, and nearby the note and who left it."""

import math
from collections.abc import Mapping

import numpy as np
from panda3d.core import NodePath

from engine.body.outfits import colour_of
from engine.core.space import Vec, dot3
from engine.render.beacons import PIN_HEAD_M, PIN_RADIUS_M, add_beacon
from engine.sim.position import Position
from game.scene.signs import add_sign, sign_layer
from game.ui.shapes import PANEL, WHITE
from game.ui.text import ink_of, wrapped
from netcode.protocol.commands import Anchor, Event, Mark

MOST_SHOWN, MOST_NOTES = 48, 6  # the nearest
READING_M = 40.0
_AFTER_THE_SKY = 2
_CHOOSE_EVERY_M = 3.0
_AIM_M, _AIM_ANGLE = 0.4, 0.02  # how far a look may miss a pin, nearby and from afar
_NOTE_SIZE, _NOTE_EMS = 18.0, 15.0


class Marker:
    def __init__(self, event: Event, mark: Mark, beacons: NodePath) -> None:
        self.event, self.mark, self.at_cm = event, mark, complex(mark.x_cm, mark.y_cm)
        self.note: NodePath | None = None
        self._beacon = add_beacon(beacons, colour_of(event.author))

    def show(self, origin_cm: complex, signs: NodePath, *, is_read: bool) -> None:
        at, height_m = (self.at_cm - origin_cm) / 100, self.mark.z_cm / 100
        self._beacon.set_pos(at.real, at.imag, height_m)
        if not is_read:
            self._take_down_note()
            return
        if self.note is None:
            rows = [(row, WHITE) for row in wrapped(self.mark.note, _NOTE_EMS) if row]
            author = self.event.name, ink_of(self.event.author)
            self.note = add_sign(signs, [*rows, author], _NOTE_SIZE, (*PANEL[:3], 0.8), 6.0)
        self.note.set_pos(at.real, at.imag, height_m + PIN_HEAD_M + PIN_RADIUS_M)

    @property
    def head(self) -> Position:
        return Position.at(self.at_cm, self.mark.z_cm / 100 + PIN_HEAD_M)

    def hide_note(self, *, is_hidden: bool) -> None:
        """A note is drawn nearer than its place, so would show through a wall or a floor."""
        if self.note:
            self.note.hide() if is_hidden else self.note.show()

    def miss(self, eye: Position, way: Vec, reach_m: float) -> float:
        """Return by how much a look misses the pin, as a share of what is allowed."""
        flat, misses = -eye.metres_from(self.at_cm), [math.inf]
        for up_m in (0.0, PIN_HEAD_M / 2, PIN_HEAD_M):
            offset = flat.real, flat.imag, self.mark.z_cm / 100 + up_m - eye.height_m
            if 0.0 < (along_m := dot3(offset, way)) <= reach_m:
                aside_m = math.sqrt(max(dot3(offset, offset) - along_m**2, 0.0))
                misses.append(aside_m / max(_AIM_M, _AIM_ANGLE * along_m))
        return min(misses)

    def remove(self) -> None:
        self._beacon.remove_node()
        self._take_down_note()

    def _take_down_note(self) -> None:
        if self.note:
            self.note.remove_node()
        self.note = None


class Markers:
    def __init__(self, scene: NodePath) -> None:
        self.shown: dict[tuple[bytes, Mark], Marker] = {}
        self._signs = sign_layer(scene)  # first, or a beam would be drawn across its own note
        self._beacons = scene.attach_new_node("beacons", _AFTER_THE_SKY)
        self._marks: list[tuple[Event, Mark]] = []
        self._places_cm = np.zeros(0, complex)
        self._chosen_from: Position | None = None

    def set(self, things: Mapping[Anchor, Event]) -> None:
        self._marks = [
            (one, one.command) for one in things.values() if isinstance(one.command, Mark)
        ]
        self._places_cm = np.array([complex(one.x_cm, one.y_cm) for _, one in self._marks], complex)
        self._chosen_from = None

    def looked_at(self, eye: Position, way: Vec, reach_m: float) -> Marker | None:
        best = min(self.shown.values(), key=lambda one: one.miss(eye, way, reach_m), default=None)
        return best if best and best.miss(eye, way, reach_m) <= 1.0 else None

    def show(self, eye: Position) -> None:
        if not (self._marks or self.shown):
            return
        last = self._chosen_from
        if last and last.cell == eye.cell:
            gone_m = abs(eye.offset - last.offset) + abs(eye.height_m - last.height_m)
            if gone_m < _CHOOSE_EVERY_M:
                return
        self._chosen_from, before, self.shown = eye, self.shown, {}
        gaps_m = np.abs(self._places_cm - eye.world_cm) / 100
        for rank, index in enumerate(gaps_m.argsort()[:MOST_SHOWN].tolist()):
            event, mark = self._marks[index]
            marker = before.pop((event.author, mark), None) or Marker(event, mark, self._beacons)
            is_near = math.hypot(gaps_m[index], mark.z_cm / 100 - eye.height_m) < READING_M
            marker.show(eye.cell, self._signs, is_read=is_near and rank < MOST_NOTES)
            self.shown[event.author, mark] = marker
        for marker in before.values():
            marker.remove()
