"""The layers of the generator, chained together, each with a small memory of recent results.

    fan -> triangle's main streets -> outline -> quarter (minor streets, blocks, lots)

Each layer reads only those before it, within a fixed reach, so forgetting changes nothing. Outlines
are clipped at the borders of reserves, which supply their own quarters.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import NDArray

from engine.core.memo import Memo
from engine.core.plane import length, precedes
from engine.core.structs import Array, table, used, workspace
from engine.world.blocks import Blocks, trace_blocks
from engine.world.borders import Reserve, points_of
from engine.world.candidates import Fragment
from engine.world.clipping import clipped
from engine.world.fixed_streets import FixedStreet, FixedStreets
from engine.world.landmarks import street_gap_cm
from engine.world.loose_ends import Circle
from engine.world.lots import Lots, divide_blocks
from engine.world.main_streets import Segment, Segments, lay_main_streets
from engine.world.minor_streets import lay_minor_streets
from engine.world.outlines import MAX_OUTLINES, OutlinePoint, Outlines, trace_outlines
from engine.world.quarters import Outline, Quarter
from engine.world.region import Cell, Region
from engine.world.rivers import Rivers
from engine.world.rules import Rules
from engine.world.site import Site
from engine.world.tessellation import NEIGHBOUR_CELLS, Fan, find_fan
from engine.world.trimming import REACH_CM
from engine.world.zones import Zone, locate_zone

# These are a triangle's corners and the apex across each edge, from its first corner.
Surrounded = tuple[complex, ...]


class Layout:
    """A layout is the plan of one city. Any thread may ask for any part, in any order."""

    def __init__(
        self,
        rules: Rules,
        remembered_quarters: int = 192,
        reserves: Sequence[Reserve] = (),
        fixed_streets: Sequence[FixedStreet] = (),
    ) -> None:
        self.rules, self._given = rules, reserves
        has_rivers = rules.water.river_spacing_cm > 0
        self.rivers = Rivers(rules, self._fill_quarter) if has_rivers else None
        self._reserves = [*reserves, self.rivers] if self.rivers else reserves
        self.has_quays = bool(self._reserves)  # whose water lies lower than the valleys'
        self.fixed_streets = FixedStreets(rules, fixed_streets, self._reserves)
        self._reserves = [*self._reserves, self.fixed_streets] if fixed_streets else self._reserves
        self._cell_cm = int(rules.main.cell_cm)
        self._fan = Memo(self._find_fan, 2 * remembered_quarters)
        self._main_streets = Memo(self._lay_main_streets, 2 * remembered_quarters)
        self._owned_outlines = Memo(self._trace_outlines, remembered_quarters)
        self._outlines_over = Memo(self._gather_outlines, remembered_quarters // 2)
        self.quarter = Memo(self._find_quarter, remembered_quarters)

    def apart(self, remembered_quarters: int) -> "Layout":
        """Return the same layout with a memory of its own."""
        return Layout(self.rules, remembered_quarters, self._given, self.fixed_streets.wanted)

    def outlines_in(self, region: Region) -> list[Outline]:
        """Return the outlines whose bounds touch a region, in an order that is always the same."""
        nearby = (self._outlines_over(cell) for cell in region.cells(self._cell_cm))
        touching = {one for outlines in nearby for one in outlines if one.bounds.touches(region)}
        return sorted(touching, key=lambda outline: (outline.owner, outline.index))

    def quarters_in(self, region: Region) -> list[Quarter]:
        return [self.quarter(outline) for outline in self.outlines_in(region)]

    def street_pieces(self, outline: Outline) -> NDArray[np.complex128]:
        """Return the ends of each straight piece of street in and round a quarter, without lots."""
        site = workspace(Site)
        lay_minor_streets(self.rules, outline.points, site)
        links = site.graph.links[: site.graph.link_count]
        ends = np.column_stack([links["start"], links["end"]])[~links["removed"]]
        return cast("NDArray[np.complex128]", table(site.graph.nodes)["point"][ends] + site.origin)

    def zone_at(self, point: complex) -> Zone:
        zone = Zone.new()
        locate_zone(self.rules, point, zone)
        return zone

    def _find_fan(self, cell: Cell) -> tuple[Fan, Region]:
        fan = Fan.new()
        find_fan(self.rules, *cell, fan)
        return fan, Region.bounding(fan.neighbours[: fan.count])

    def _lay_main_streets(self, corners: Surrounded) -> Array[Segment]:
        out = workspace(Segments)
        lay_main_streets(
            self.rules, cast("Array[complex]", np.array(corners)), workspace(Fragment), out
        )
        return used(out.items, out.count)

    def _trace_outlines(self, cell: Cell) -> list[Outline]:
        fan, _ = self._fan(cell)
        parts = [table(self._main_streets(corners)) for corners in triangles_of(fan)]
        segments = np.concatenate(parts, dtype=parts[0].dtype)
        triangles = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        out = workspace(Outlines)
        trace_outlines(
            self.rules, fan, cast("Array[Segment]", segments), cast("Array[int]", triangles), out
        )
        pieces = np.split(table(used(out.points, out.point_count)), out.ends[: out.count])[:-1]
        whole = [
            Outline(
                cell, index, Region.bounding(points["point"]), cast("Array[OutlinePoint]", points)
            )
            for index, points in enumerate(pieces)
        ]
        return [one for own in whole for one in self._clipped(own)] if self._reserves else whole

    @cached_property
    def _landmark_sites(self) -> list[Circle]:
        kinds = (self.rules.landmarks[index] for index in range(self.rules.landmark_count))
        gap_cm = street_gap_cm(self.rules)
        return [
            Circle(complex(one.spot), length(complex(one.width_cm, one.depth_cm)) / 2.0 + gap_cm)
            for one in kinds
            if one.axis
        ]

    def _is_reserved(self, point: complex) -> bool:
        return any(one.covers(point) for one in self._reserves)

    def _clipped(self, outline: Outline) -> Iterator[Outline]:
        near = outline.bounds.widened(2 * REACH_CM)
        border = [one for reserve in self._reserves for one in reserve.border_in(near)]
        if not border:
            yield from () if self._is_reserved(complex(outline.points[0].point)) else (outline,)
            return
        loops = clipped(outline.points, border, self._is_reserved, self._landmark_sites)
        for number, loop in enumerate(loops):
            points, index = points_of(loop), outline.index + number * MAX_OUTLINES
            yield Outline(outline.owner, index, Region.bounding(table(points)["point"]), points)

    def _gather_outlines(self, cell: Cell) -> list[Outline]:
        square = Region.of_cell(cell, self._cell_cm)
        i, j = cell
        reach = range(-NEIGHBOUR_CELLS, NEIGHBOUR_CELLS + 1)
        owners = [(i + di, j + dj) for di in reach for dj in reach]
        near = square.widened(2 * REACH_CM) if self._reserves else square
        generated = [
            outline
            for owner in owners
            if self._fan(owner)[1].touches(near)
            for outline in self._owned_outlines(owner)
            if outline.bounds.touches(square)
        ]
        return [*generated, *(one for own in self._reserves for one in own.outlines_in(square))]

    def _find_quarter(self, outline: Outline) -> Quarter:
        reserved = (one.quarter(outline) for one in self._reserves)
        return next(filter(None, reserved), None) or self._fill_quarter(outline)

    def _fill_quarter(self, outline: Outline) -> Quarter:
        site, blocks, lots = workspace(Site), workspace(Blocks), workspace(Lots)
        lay_minor_streets(self.rules, outline.points, site)
        trace_blocks(self.rules, site, blocks)
        divide_blocks(self.rules, site, blocks, lots)
        graph = site.graph
        return Quarter(
            key=int(site.key),
            outline=outline,
            origin=complex(site.origin),
            district=int(site.district),
            nodes=used(graph.nodes, graph.node_count),
            links=used(graph.links, graph.link_count),
            blocks=used(blocks.items, blocks.count),
            sides=used(blocks.sides, blocks.side_count),
            lots=used(lots.items, lots.count),
            lot_corners=used(lots.corners, lots.corner_count),
        )


def triangles_of(fan: Fan) -> list[Surrounded]:
    """Return a fan's triangles, each written the same way whichever corner the fan is round."""
    ring, beyond = fan.neighbours[: fan.count].tolist(), fan.beyond[: fan.count].tolist()
    triangles = []
    for k, far in enumerate(beyond):
        before, here, following, after = (ring[(k + step) % len(ring)] for step in (-1, 0, 1, 2))
        corners, apexes = [complex(fan.centre), here, following], [before, far, after]
        while precedes(corners[1], corners[0]) or precedes(corners[2], corners[0]):
            corners, apexes = [*corners[1:], corners[0]], [*apexes[1:], apexes[0]]
        triangles.append((*corners, *apexes))
    return triangles
