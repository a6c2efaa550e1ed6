"""What stands in the way out of doors: lots, water and buildings. In world centimetres."""

import functools
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from engine.city import City
from engine.core.memo import Memo
from engine.core.plane import CM_PER_M, length, snap, unit
from engine.core.structs import table
from engine.interiors import polygons
from engine.navigation.geometry import Points, following, sizes
from engine.places.doors import footprints_of
from engine.world.graph import Junction
from engine.world.lakes import SHORE_POINTS, shore_point
from engine.world.polygons import shares_within
from engine.world.quarters import Outline, Quarter
from engine.world.region import Region
from engine.world.rules import Use
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m
from engine.world.towns.volumes import is_overhead
from engine.world.waterfronts import open_water

_ELBOW_ROOM_CM, _PAST_THE_MIDDLE_CM = 20.0, 100.0
_CELL_CM, _REMEMBERED_QUARTERS, _REMEMBERED_CELLS = 3200, 32, 512


class _Shapes:
    """These are anticlockwise. Circles round them rule most out at once."""

    def __init__(self, rings: Sequence[Points], *, are_convex: bool) -> None:
        self._are_convex = are_convex
        self._rings = [tuple(one.tolist()) for one in rings]
        self._centres = np.array([sum(polygons.bounds(one)) / 2 for one in self._rings], complex)
        pairs = zip(rings, self._centres, strict=True)
        self._radii = np.array([sizes(ring - centre).max() for ring, centre in pairs])

    def crossings(
        self, start: complex, end: complex, margin_cm: float = 0.0
    ) -> Iterator[tuple[int, float, float]]:
        """Yield each that a line meets, and the shares of the way where it enters and leaves."""
        way = end - start
        offsets = (self._centres - (start + end) / 2) * (unit(way) or 1 + 0j).conjugate()
        gaps_cm = np.maximum(abs(offsets.imag), abs(offsets.real) - length(way) / 2)
        for number in (gaps_cm < self._radii + margin_cm).nonzero()[0].tolist():
            if self._are_convex:
                enters, leaves = polygons.crossing(self._rings[number], start, way, -margin_cm)
            else:
                enters, leaves = shares_within(self._rings[number], start, end, margin_cm)
            if (enters := max(enters, 0.0)) <= (leaves := min(leaves, 1.0)):
                yield number, enters, leaves


def _waters(quarter: Quarter) -> Iterator[Points]:
    """Yield the near half of each canal, each lake as a fan, and a river but for its bridges."""
    yield from map(np.array, open_water(quarter))
    for block in (quarter.blocks[k] for k in range(len(quarter.blocks))):
        if block.lake.is_there:
            shore = [shore_point(block.lake, k, 0.0) for k in range(SHORE_POINTS + 1)]
            yield from (np.array([block.lake.centre, *edge]) for edge in pairwise(shore))
        sides = table(quarter.sides)[block.first_side : block.first_side + block.side_count]
        ends = following(sides["centre"])
        for side, end in zip(
            sides[sides["is_canal"] != 0], ends[sides["is_canal"] != 0], strict=True
        ):
            start, span = complex(side["centre"]), complex(end - side["centre"])
            since_cm, until_cm = -_PAST_THE_MIDDLE_CM, length(span) + _PAST_THE_MIDDLE_CM
            if side["behind"] == Junction.DRY:
                since_cm = max(since_cm, -side["since_cm"])
            if side["ahead"] == Junction.DRY:
                until_cm = min(until_cm, side["until_cm"])
            if span and since_cm < until_cm:
                bank = side["half_width_cm"] * 1j
                corners = [since_cm, until_cm, until_cm + bank, since_cm + bank]
                yield start + unit(span) * np.array(corners)


class _Area:
    """It holds one quarter's shapes, from that quarter's origin."""

    def __init__(self, city: City, outline: Outline) -> None:
        self._city, self._quarter = city, (quarter := city.layout.quarter(outline))
        lots, corners = table(quarter.lots), table(quarter.lot_corners)["point"]
        is_closed = ~np.isin(lots["use"], (Use.PARK, Use.SQUARE)) & (lots["use"] < Use.WATER)
        if quarter.mapped:
            is_closed &= ~np.array([*map(is_overhead, quarter.mapped.buildings)], bool)
        lots, self._closed_lots = lots[is_closed], is_closed.nonzero()[0].tolist()
        spans = lots[["first_corner", "corner_count"]].tolist()
        self.origin, self.anchors = quarter.origin, (lots["anchor"] + quarter.origin).tolist()
        rings = [corners[first : first + count] for first, count in spans]
        rings += _waters(quarter)  # the lots are first
        self.closed = _Shapes(rings, are_convex=not quarter.mapped)
        blocks = table(quarter.blocks)[["first_side", "side_count", "has_kerb"]].tolist()
        sides = table(quarter.sides)["kerb"]
        kerbs = [sides[first : first + count] for first, count, has_kerb in blocks if has_kerb]
        self._kerb_starts = np.concatenate([np.zeros(0, complex), *kerbs])
        self._kerb_ends = np.concatenate([np.zeros(0, complex), *map(following, kerbs)])

    @functools.cached_property
    def buildings(self) -> tuple[_Shapes, list[tuple[complex, float]]]:
        """Each footprint has its building's anchor, and the height of its top."""
        city, lots = self._city, table(self._quarter.lots)
        anchors = dict(
            zip(lots["key"].tolist(), (lots["anchor"] + self.origin).tolist(), strict=True)
        )
        traced, rings, tops = footprints_of(city.mesher, self._quarter, self._closed_lots), [], []
        for key, height_cm, first, count in traced.items[: traced.count].tolist():
            rings.append(np.array(traced.corners[first : first + count]))
            ground_m = ground_height_m(city.layout.rules, anchors[key])
            tops.append((anchors[key], ground_m + height_cm / CM_PER_M))
        return _Shapes(rings, are_convex=not self._quarter.mapped), tops

    def is_within_kerbs(self, point: complex) -> bool:
        at = point - self.origin
        is_across = (self._kerb_starts.imag > at.imag) != (self._kerb_ends.imag > at.imag)
        edges = zip(
            self._kerb_starts[is_across].tolist(), self._kerb_ends[is_across].tolist(), strict=True
        )
        xs = (a.real + (b - a).real * (at.imag - a.imag) / (b - a).imag for a, b in edges)
        return bool(sum(x > at.real for x in xs) % 2)


class Barriers:
    """Trees, lamps, benches and vehicles are not among them."""

    def __init__(self, city: City) -> None:
        self._layout = layout = city.layout
        self._area: Memo[Outline, _Area] = Memo(lambda one: _Area(city, one), _REMEMBERED_QUARTERS)
        self._outlines: Memo[tuple[complex, int], list[Outline]] = Memo(
            lambda square: layout.outlines_in(Region.around(*square)), _REMEMBERED_CELLS
        )

    def is_open(self, start: complex, end: complex) -> bool:
        """Return whether a straight line keeps to streets, squares and parks."""
        return not any(self._closed_on(start, end, _ELBOW_ROOM_CM))

    def is_dry(self, start: complex, end: complex) -> bool:
        return all(number < len(area.anchors) for area, number in self._closed_on(start, end))

    def lots_on(self, start: complex, end: complex) -> list[complex]:
        """List the anchors of the lots that a line crosses, apart from squares and parks."""
        closed = self._closed_on(start, end)
        return [area.anchors[number] for area, number in closed if number < len(area.anchors)]

    def lot_at(self, point: complex) -> complex | None:
        return next(iter(self.lots_on(point, point)), None)

    def buildings_on(
        self, start: complex, start_m: float, end: complex, end_m: float
    ) -> Iterator[complex]:
        """Yield the anchors of those that a line between two heights goes through."""
        for area in self._areas(start, end):
            shapes, tops = area.buildings
            for number, *shares in shapes.crossings(start - area.origin, end - area.origin):
                anchor, top_m = tops[number]
                if start_m + min((end_m - start_m) * one for one in shares) < top_m:
                    yield anchor

    def footing_m(self, point: complex) -> float:
        """Return the height of the road or the pavement."""
        has_kerb = any(one.is_within_kerbs(point) for one in self._areas(point, point))
        return float(ground_height_m(self._layout.rules, point)) + KERB_HEIGHT_M * has_kerb

    def _closed_on(
        self, start: complex, end: complex, margin_cm: float = 0.0
    ) -> Iterator[tuple[_Area, int]]:
        for area in self._areas(start, end):
            met = area.closed.crossings(start - area.origin, end - area.origin, margin_cm)
            yield from ((area, number) for number, _, _ in met)

    def _areas(self, start: complex, end: complex) -> Iterator[_Area]:
        middle, cells = (
            snap((start + end) / (2 * _CELL_CM)),
            int(length(end - start) / 2 / _CELL_CM),
        )
        west, east = sorted((start.real, end.real))
        south, north = sorted((start.imag, end.imag))
        box = Region(int(west) - 1, int(south) - 1, int(east) + 1, int(north) + 1)
        outlines = self._outlines((middle * _CELL_CM, (cells + 2) * _CELL_CM))
        return (self._area(one) for one in outlines if one.bounds.touches(box))
