"""The network that people walk on: a loop round each block, joined by the crossings at junctions.

It is made one block at a time, as a search reaches it.
"""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from engine.city import City
from engine.core.memo import Memo
from engine.core.plane import distance_to_segment, length, offset_from_segment, snap, unit
from engine.core.structs import table
from engine.navigation.geometry import Points, following, nearest_on_edges, sizes
from engine.navigation.loops import Crossing, Gate, Loop, LoopPoint, Streets
from engine.world.graph import CROSSING_CM, NO_CROSSING, Junction
from engine.world.quarters import Outline
from engine.world.region import Region
from engine.world.streets import main_streets, minor_streets

FURNITURE_FROM_KERB_CM = 85.0
_FURNITURE_CLEARANCE_CM = 45.0
_SHARES_ACROSS = (0.75, 0.6, 0.85, 0.3)  # shares of the width from the kerb, best first
_SEARCH_RADIUS_CM = 2500
_REMEMBERED_QUARTERS = 32


class _Marks(NamedTuple):
    since_cm: float
    until_cm: float
    half_width_cm: float
    is_canal: bool
    behind: int
    ahead: int


def _share_across(widths_cm: set[float]) -> float:
    def clearance_cm(share: float) -> float:
        gaps = (abs(share * width - FURNITURE_FROM_KERB_CM) for width in widths_cm)
        return min(_FURNITURE_CLEARANCE_CM, *gaps)

    return max(_SHARES_ACROSS, key=clearance_cm)


def _gate(
    loop: Loop, side: int, at_cm: float, crossing: Crossing, is_junction: bool, bridge_cm: float
) -> Gate:
    middle = snap(crossing.start + unit(crossing.end - crossing.start) * at_cm)
    point = middle - offset_from_segment(middle, *loop.points[side : side + 2])
    kerb = middle - offset_from_segment(middle, *loop.kerbs[side : side + 2])
    if bridge_cm:  # straight along it, even where the quay bends
        kerb = middle + unit(crossing.end - crossing.start) * 1j * bridge_cm
    along_cm = loop.along_cm[side] + length(point - loop.points[side])
    return Gate(along_cm % loop.length_cm, point, kerb, middle, crossing, is_junction, bridge_cm)


def _misses_furniture(gate: Gate, kerb: list[complex], spacing_cm: float) -> bool:
    """Trees and lamps may stand in the middle of each equal part of a kerb."""
    start, end = kerb
    count = int(length(end - start) / spacing_cm + 0.5)
    inwards = unit(end - start) * 1j * FURNITURE_FROM_KERB_CM
    spots = (start + (end - start) * ((spot + 0.5) / count) + inwards for spot in range(count))
    gaps_cm = (distance_to_segment(spot, gate.kerb, gate.point) for spot in spots)
    return all(gap_cm > 2 * _FURNITURE_CLEARANCE_CM for gap_cm in gaps_cm)


class Area:
    """An area holds the loops of one quarter, in world centimetres."""

    def __init__(self, city: City, outline: Outline) -> None:
        self._quarter = quarter = city.layout.quarter(outline)
        self._sides = sides = table(quarter.sides)
        self._blocks = table(quarter.blocks)[["first_side", "side_count", "has_kerb"]].tolist()
        self._loops: dict[int, Loop] = {}
        self.has_blocks = bool(self._blocks)  # a quarter of a real town may be only ground
        self._centres: Points = sides["centre"] + quarter.origin
        self._kerbs: Points = self._centres.copy()
        self._starts: Points = self._centres.copy()
        self._ends: Points = self._centres.copy()
        self._block_of_side: list[int] = []
        self._block_beside: dict[tuple[complex, complex], int] = {}
        minor, border = list(minor_streets(quarter)), table(outline.points)
        self._streets: Streets = {
            ends: street
            for street in (*main_streets(outline), *minor)
            for piece in pairwise(street.points)
            for ends in (piece, (piece[1], piece[0]))
        }
        self._street_ends = {street.points[end] for street in minor for end in (0, -1)}
        is_unmarked = border["takes_mouths"] & (border["crossing_cm"] == NO_CROSSING)
        self._mouths = set(border["point"][is_unmarked].tolist())  # each may have a side street
        self._beside_mouth_cm = float(city.layout.rules.main.width_cm) / 2 + CROSSING_CM
        self._spacing_cm = float(city.design.dressing.styles.furniture_spacing_cm)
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

    def block_at(self, point: complex) -> int:
        """Return the block whose pavement is nearest a point."""
        return int(self._block_of_side[nearest_on_edges(self._starts, self._ends, point)[0]])

    def nearest(self, point: complex, block: int | None = None) -> LoopPoint:
        first, count = (0, len(self._starts)) if block is None else self._blocks[block][:2]
        span = slice(first, first + count)
        side, spot = nearest_on_edges(self._starts[span], self._ends[span], point)
        block = self._block_of_side[first + side]
        loop, side = self.loop(block), first + side - self._blocks[block][0]
        return LoopPoint(loop, loop.along_cm[side] + length(spot - loop.points[side]))

    def _trace(self, block: int) -> Loop:
        first, count, has_kerb = self._blocks[block]
        span = slice(first, first + count)
        rings = (ring[span].tolist() for ring in (self._starts, self._kerbs, self._centres))
        points, kerbs, centres = ([*ring, ring[0]] for ring in rings)
        along_cm = [0.0, *accumulate(sizes(self._ends[span] - self._starts[span]).tolist())]
        lifts_m = self._sides["lift_m"][span].tolist()
        lifts_m = [*lifts_m, lifts_m[0]] if any(lifts_m) else []
        outline = self._quarter.outline
        loop = Loop(outline, self._streets, points, kerbs, centres, along_cm, has_kerb, lifts_m)
        for side, marks in enumerate(self._sides[span][list(_Marks._fields)].tolist()):
            if centres[side] != centres[side + 1]:
                loop.gates += self._gates(loop, side, _Marks(*marks))
        loop.gates.sort(key=lambda gate: gate.along_cm)
        return loop

    def _gates(self, loop: Loop, side: int, marks: _Marks) -> Iterator[Gate]:
        """Yield gates at each junction's stripes, and by the mouths of unmarked side streets."""
        start, end = loop.centres[side : side + 2]
        side_cm, mouth_cm = length(end - start), self._beside_mouth_cm
        is_main_road = loop.streets[start, end].is_main and not marks.is_canal
        for is_after, node, junction, marked_cm, unmarked_cm in (
            (True, start, marks.behind, CROSSING_CM - marks.since_cm, mouth_cm),
            (False, end, marks.ahead, marks.until_cm - CROSSING_CM, side_cm - mouth_cm),
        ):
            if 0.0 <= marked_cm <= side_cm and not (marks.is_canal and junction == Junction.WET):
                bridge_cm = marks.half_width_cm * (junction == Junction.BRIDGED)
                crossing = Crossing(start, end, is_after, True)
                yield _gate(loop, side, marked_cm, crossing, True, bridge_cm)
            if node in self._mouths and is_main_road and mouth_cm < side_cm:
                crossing = Crossing(start, end, is_after, False)
                gate = _gate(loop, side, unmarked_cm, crossing, node in self._street_ends, 0.0)
                if _misses_furniture(gate, loop.kerbs[side : side + 2], self._spacing_cm):
                    yield gate


class Pavements:
    """Only one thread at a time may use this."""

    def __init__(self, city: City) -> None:
        self._layout = city.layout
        self.area: Memo[Outline, Area] = Memo(lambda one: Area(city, one), _REMEMBERED_QUARTERS)

    def nearest(self, point: complex) -> LoopPoint:
        outlines = self._layout.outlines_in(Region.around(point, _SEARCH_RADIUS_CM))
        areas = (self.area(outline) for outline in outlines)
        spots = (area.nearest(point) for area in areas if area.has_blocks)
        return min(spots, key=lambda spot: length(spot.point - point))

    def across(self, loop: Loop, gate: Gate) -> tuple[Loop, int] | None:
        """Return the loop over the road from a gate, and which of its gates is opposite."""
        opposite = gate.crossing.opposite
        if found := self.area(loop.outline).gate_of(opposite):
            return found
        for outline in self._layout.outlines_in(Region.around(gate.middle, 1)):
            points = table(outline.points)["point"]
            borders_it = not len(points) or (points == opposite.start).any()
            if borders_it and (found := self.area(outline).gate_of(opposite)):
                return found if gate.is_junction or found[0].gates[found[1]].is_junction else None
        return None
