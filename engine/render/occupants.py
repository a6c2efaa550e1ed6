"""The people in the rooms that are shown. They have passers-by's bodies, in a room's light."""

import cmath
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from panda3d.core import NodePath, PTA_LVecBase4f

from engine.body import joints
from engine.body.keepers import keepers_looks
from engine.body.walk_cycle import WALK
from engine.city import Design
from engine.core.hashing import chance
from engine.core.shapes import Floats
from engine.face.pieces import paint
from engine.interiors.occupants import Occupant, kind_of, occupants_of
from engine.render.batches import Batch
from engine.render.figures import GUIDES_EYES_M
from engine.render.instances import BEFORE_THE_CITY, NUMBERS
from engine.render.shader_programs import load_shader
from engine.render.shadows import SHADOW_CAMERA
from engine.sim.indoors import Whereabouts, in_world
from engine.sim.position import Position
from engine.streaming.view import View
from engine.traffic.people import LARGEST, SMALLEST, Dresser, packed

_FINE_M, _REACH_M = 14.0, 400.0
_MIDDLE_M, _RADIUS_M = 0.9, 1.1  # of a ball round a body
_TALKERS = 0.35  # the share of those with company
_COMPANY_M = 1.5
_KEEPERS_SIZE = (GUIDES_EYES_M / joints.EYES_M - SMALLEST) / (LARGEST - SMALLEST)
_DARKEST_HAIR, _FAIREST_HAIR = 0.1, 0.72  # their reds in passer_by.vert


class Seen(NamedTuple):
    who: Occupant
    where: Whereabouts
    feet: Position
    facing: complex  # in the world


class _Company(NamedTuple):
    is_open: bool
    people: list[Seen]
    shapes: NDArray[np.int64]
    rows: Floats  # with no places yet


class Occupants:
    """A room keeps its people while it is shown, unless it opens or closes, so that none pops."""

    def __init__(self, root: NodePath, design: Design) -> None:
        self.people: list[Seen] = []
        self.hidden: set[int] = set()  # the keys of those whom a feature draws itself
        self._design, self._dresser = design, Dresser(design.wardrobe.people)
        self._root = root.attach_new_node("occupants", BEFORE_THE_CITY)
        self._root.hide(SHADOW_CAMERA)
        self._root.set_shader(load_shader("passer_by", indoors=True))
        self._crowd = PTA_LVecBase4f.empty_array(2)
        self._crowd[0] = (0.0, _REACH_M, 0.0, 0.0)
        walk = PTA_LVecBase4f.empty_array(len(WALK.terms))  # left at zero, since nobody walks
        self._root.set_shader_inputs(walk=walk, crowd=self._crowd)
        self._batches = [Batch(self._root, one) for own in self._dresser.shapes for one in own]
        self._rooms: dict[Whereabouts, _Company] = {}
        self._cell: complex | None = None
        self._rows, self._shapes = np.zeros((0, NUMBERS), np.float32), np.zeros(0, np.int64)
        self._drawn: list[int] = []  # each one's batch, or -1

    @property
    def triangle_count(self) -> int:
        return sum(one.triangle_count for one in self._batches)

    def show(self, rooms: Iterable[Whereabouts], view: View, hour: float) -> None:
        before, eye = self._rooms, view.eye
        self._rooms = dict(self._companies(rooms, hour))
        is_same = before.keys() == self._rooms.keys() and all(
            before[where] is one for where, one in self._rooms.items()
        )
        if not (is_same and eye.cell == self._cell):
            self._gather(eye.cell)
        if not self.people:
            return
        self._crowd[1] = (eye.offset.real, eye.offset.imag, eye.height_m, 0.0)
        if (drawn := self._batches_for(view)) != self._drawn:
            self._drawn, numbers = drawn, np.array(drawn)
            for number, batch in enumerate(self._batches):
                batch.set(self._rows[numbers == number])

    def close(self) -> None:
        self._root.detach_node()

    def _companies(
        self, rooms: Iterable[Whereabouts], hour: float
    ) -> Iterator[tuple[Whereabouts, _Company]]:
        for where in rooms:
            if kind := kind_of(*where, self._design):
                is_open, known = kind.hours.is_open(hour), self._rooms.get(where)
                is_current = known is not None and known.is_open == is_open
                yield where, known if known and is_current else self._company(where, hour, is_open)

    def _company(self, where: Whereabouts, hour: float, is_open: bool) -> _Company:
        shell, floor_m = where.floor.shell, where.floor.plan.storey.floor_m
        found = occupants_of(*where, hour, self._design)
        people = [
            Seen(one, where, in_world(shell, one.at, floor_m), one.facing * shell.axis)
            for one in found
        ]
        rows = np.zeros((len(found), NUMBERS))
        shapes, rows[:, 8:12] = self._dresser.dress(np.array([chance(one.key, 0) for one in found]))
        for row, one in zip(rows, found, strict=True):
            has_company = sum(abs(one.at - other.at) < _COMPANY_M for other in found) > 1
            talks = has_company and not one.is_keeper and chance(one.key, 1) < _TALKERS
            row[14:16] = packed(np.array([0.0, one.role == "sitting", talks, 0.0]), 6)
            if one.is_keeper:
                row[8:12] = self._keepers_colours(one.key)
        return _Company(is_open, people, shapes, rows)

    def _keepers_colours(self, key: int) -> Floats:
        """Match the keeper who is seen from near by, with a face of their own."""
        _, garment, appearance, _ = keepers_looks(key, self._design.wardrobe.people)
        dark, red = appearance.face.share("skin"), paint(appearance.face.hair)[0]
        fair = max(red - _DARKEST_HAIR, 0.0) / (_FAIREST_HAIR - _DARKEST_HAIR)
        clothes = garment.colours + garment.lower_colours + garment.trim_colours
        return packed(np.array([*clothes, (math.sqrt(dark), math.sqrt(fair), _KEEPERS_SIZE)]), 8)

    def _gather(self, cell: complex) -> None:
        companies, self._cell, self._drawn = self._rooms.values(), cell, []
        self.people = [one for own in companies for one in own.people]
        if not self.people:
            self._rows = self._rows[:0]
            for batch in self._batches:
                batch.set(self._rows)
            return
        self._shapes = np.concatenate([one.shapes for one in companies])
        self._rows = np.concatenate([one.rows for one in companies], dtype=np.float32)
        for row, one in zip(self._rows, self.people, strict=True):
            at = one.feet.metres_from(cell)
            row[0:4] = row[4:8] = at.real, at.imag, one.feet.height_m, cmath.phase(one.facing)

    def _batches_for(self, view: View) -> list[int]:
        eye = view.eye
        offsets = self._rows[:, :3] - (eye.offset.real, eye.offset.imag, eye.height_m - _MIDDLE_M)
        right, ahead, up = np.array(view.axes) @ offsets.T
        is_seen = np.array([one.who.key not in self.hidden for one in self.people])
        for aside, half in (right, view.half_width), (up, view.half_height):
            is_seen &= np.abs(aside) < half * ahead + _RADIUS_M * math.hypot(1.0, half)
        numbers = 2 * self._shapes + (np.hypot(right, ahead) > _FINE_M)
        return [*np.where(is_seen, numbers, -1).tolist()]
