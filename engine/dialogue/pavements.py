"""The network that people walk on: a loop round each block, joined by the crossings at junctions.

It is made one block at a time, as a search reaches it.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

from engine.core.memo import Memo
from engine.core.plane import length, offset_from_segment, snap
from engine.core.structs import table
from engine.dialogue.geometry import Points, following, nearest_on_edges, sizes
from engine.world.layout import Layout, Outline, Quarter
from engine.world.region import Region
from engine.world.streets import Street, main_streets, minor_streets

FURNITURE_FROM_KERB_CM = 85.0
_FURNITURE_CLEARANCE_CM = 45.0
_SHARES_ACROSS = (0.75, 0.6, 0.85, 0.3)  # of a pavement's width from the kerb, best first
_CROSSING_CM = 270.0  # from the mouth of a junction to the middle of its stripes
_SEARCH_RADIUS_CM = 2500
_REMEMBERED_QUARTERS = 64


class Crossing(NamedTuple):
    """Named by the piece of street that it is on, as the block on its left sees that."""

    start: complex
    end: complex
    is_after_junction: bool

    @property
    def opposite(self) -> "Crossing":
        return Crossing(self.end, self.start, not self.is_after_junction)


class Gate(NamedTuple):
    """Where a crossing leaves a loop."""

    along_cm: float
    point: complex
    kerb: complex
    middle: complex  # of the road
    crossing: Crossing


@dataclass(eq=False)
class Loop:
    """The line to walk round one block, anticlockwise. With no kerb, it is the streets' middle."""

    area: "Area" = field(repr=False)
    points: list[complex]  # the first is repeated at the end, as in the next two
    kerbs: list[complex]
    centres: list[complex]
    along_cm: list[float]
    has_kerb: bool
    gates: list[Gate] = field(default_factory=list)  # in order

    @property
    def length_cm(self) -> float:
        return self.along_cm[-1]

    def side_at(self, along_cm: float) -> int:
        index = bisect_right(self.along_cm, along_cm % self.length_cm) - 1
        return min(index, len(self.points) - 2)

    def point_at(self, along_cm: float) -> complex:
        side = self.side_at(along_cm)
        start, end = self.along_cm[side : side + 2]
        share = (along_cm % self.length_cm - start) / max(end - start, 1e-9)
        return self.points[side] + (self.points[side + 1] - self.points[side]) * share

    def street_at(self, along_cm: float) -> Street:
        side = self.side_at(along_cm)
        while self.centres[side] == self.centres[side + 1]:  # it only rounds off a corner
            side = (side + 1) % (len(self.centres) - 1)
        return self.area.streets[self.centres[side], self.centres[side + 1]]

    def stretch(self, from_cm: float, by_cm: float) -> list[complex]:
        """The points of a walk round it; a negative distance is clockwise."""
        low = min(from_cm, from_cm + by_cm)
        corners = sorted(
            (gone_cm, side)
            for side, along_cm in enumerate(self.along_cm[:-1])
            if 0.0 < (gone_cm := (along_cm - low) % self.length_cm) < abs(by_cm)
        )
        inner = (self.points[side] for _, side in corners)
        points = [self.point_at(low), *inner, self.point_at(low + abs(by_cm))]
        return points if by_cm >= 0.0 else points[::-1]


class Spot(NamedTuple):
    """A place on a loop."""

    loop: Loop
    along_cm: float

    @property
    def point(self) -> complex:
        return self.loop.point_at(self.along_cm)

    @property
    def street(self) -> Street:
        return self.loop.street_at(self.along_cm)


def _share_across(widths_cm: set[float]) -> float:
    def clearance_cm(share: float) -> float:
        gaps = (abs(share * width - FURNITURE_FROM_KERB_CM) for width in widths_cm)
        return min(_FURNITURE_CLEARANCE_CM, *gaps)

    return max(_SHARES_ACROSS, key=clearance_cm)


def _gate(loop: Loop, side: int, middle: complex, crossing: Crossing) -> Gate:
    point = middle - offset_from_segment(middle, *loop.points[side : side + 2])
    kerb = middle - offset_from_segment(middle, *loop.kerbs[side : side + 2])
    along_cm = loop.along_cm[side] + length(point - loop.points[side])
    return Gate(along_cm % loop.length_cm, point, kerb, middle, crossing)


class Area:
    """The loops of one quarter, in world centimetres."""

    def __init__(self, quarter: Quarter) -> None:
        self._sides = sides = table(quarter.sides)
        self._blocks = table(quarter.blocks)[["first_side", "side_count", "has_kerb"]].tolist()
        self._loops: dict[int, Loop] = {}
        self._centres: Points = sides["centre"] + quarter.origin
        self._kerbs: Points = self._centres.copy()
        self._starts: Points = self._centres.copy()
        self._ends: Points = self._centres.copy()
        self._block_of_side: list[int] = []
        self._block_beside: dict[tuple[complex, complex], int] = {}
        self._quarter = quarter
        for index, (first, count, has_kerb) in enumerate(self._blocks):
            span = slice(first, first + count)
            if has_kerb:
                kerbs, fronts = sides["kerb"][span], sides["front"][span]
                share = _share_across(set(sides["pavement_cm"][span].tolist()))
                self._kerbs[span] = kerbs + quarter.origin
                self._starts[span] = kerbs + (fronts - kerbs) * share + quarter.origin
            self._ends[span] = following(self._starts[span])
            self._block_of_side += [index] * count
            centres = self._centres[span].tolist()
            self._block_beside.update(dict.fromkeys(pairwise([*centres, *centres[:1]]), index))

    @cached_property
    def streets(self) -> dict[tuple[complex, complex], Street]:
        """By the ends of each straight piece, both ways round."""
        return {
            ends: street
            for street in (*main_streets(self._quarter.outline), *minor_streets(self._quarter))
            for piece in pairwise(street.points)
            for ends in (piece, (piece[1], piece[0]))
        }

    def loop(self, block: int) -> Loop:
        if block not in self._loops:
            self._loops[block] = self._trace(block)
        return self._loops[block]

    def gate_of(self, crossing: Crossing) -> tuple[Loop, int] | None:
        block = self._block_beside.get((crossing.start, crossing.end))
        if block is None:
            return None
        loop = self.loop(block)
        found = (index for index, gate in enumerate(loop.gates) if gate.crossing == crossing)
        return next(((loop, index) for index in found), None)

    def nearest(self, point: complex, block: int | None = None) -> Spot:
        first, count = (0, len(self._starts)) if block is None else self._blocks[block][:2]
        span = slice(first, first + count)
        side, spot = nearest_on_edges(self._starts[span], self._ends[span], point)
        block = self._block_of_side[first + side]
        loop, side = self.loop(block), first + side - self._blocks[block][0]
        return Spot(loop, loop.along_cm[side] + length(spot - loop.points[side]))

    def _trace(self, block: int) -> Loop:
        first, count, has_kerb = self._blocks[block]
        span = slice(first, first + count)
        rings = (ring[span].tolist() for ring in (self._starts, self._kerbs, self._centres))
        points, kerbs, centres = ([*ring, ring[0]] for ring in rings)
        steps = sizes(self._ends[span] - self._starts[span]).tolist()
        loop = Loop(self, points, kerbs, centres, [0.0, *accumulate(steps)], has_kerb)
        markings = self._sides[span][["heading", "since_cm", "until_cm"]].tolist()
        for side, (heading, since_cm, until_cm) in enumerate(markings):
            start, end = centres[side : side + 2]
            if start == end or not math.isfinite(since_cm):
                continue
            for is_after, at_cm in (
                (True, _CROSSING_CM - since_cm),
                (False, until_cm - _CROSSING_CM),
            ):
                if 0.0 <= at_cm <= length(end - start):
                    crossing = Crossing(start, end, is_after)
                    loop.gates.append(_gate(loop, side, snap(start + heading * at_cm), crossing))
        loop.gates.sort(key=lambda gate: gate.along_cm)
        return loop


class Pavements:
    """For one thread at a time."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.area = Memo(self._make_area, _REMEMBERED_QUARTERS)

    def _make_area(self, outline: Outline) -> Area:
        return Area(self._layout.quarter(outline))

    def nearest(self, point: complex) -> Spot:
        outlines = self._layout.outlines_in(Region.around(point, _SEARCH_RADIUS_CM))
        spots = (self.area(outline).nearest(point) for outline in outlines)
        return min(spots, key=lambda spot: length(spot.point - point))

    def across(self, loop: Loop, gate: Gate) -> tuple[Loop, int] | None:
        """The loop over the road from a gate, and which of its gates that is."""
        opposite = gate.crossing.opposite
        if found := loop.area.gate_of(opposite):
            return found
        for outline in self._layout.outlines_in(Region.around(gate.middle, 1)):
            borders_it = (table(outline.points)["point"] == opposite.start).any()
            if borders_it and (found := self.area(outline).gate_of(opposite)):
                return found
        return None
