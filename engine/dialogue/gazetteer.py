"""The places that a guide knows of, found in the generated city within a bounded radius."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.hashing import mix, text_key
from engine.core.memo import Memo
from engine.core.plane import CM_PER_M, length, snap
from engine.core.structs import table
from engine.dialogue import survey
from engine.navigation import geometry
from engine.navigation.geometry import Points, distance_to_region
from engine.world.layout import Outline, Quarter
from engine.world.names import STEM_MARK
from engine.world.region import Region
from engine.world.rules import Use

RADIUS_M = {"park": 1200, "square": 1200, "shop": 500, "tallest": 500}
TOWER_M = 60.0
OPEN_USES = {"park": Use.PARK, "square": Use.SQUARE}
_LOWEST_BUILDING_M = 2.0
_SIGHT_CM, _BESIDE_CM, _GLANCE_STEP_CM = 8000, 4000, 100
_SAME_ANCHOR_CM = 2.0
_SHOPS_AT_ONCE = 16
_REMEMBERED_QUARTERS = 64
_NAME = text_key("place name")

Forms = Mapping[str, Sequence[str]]  # for park, square, tower and building, such as "{} Park"


@dataclass(frozen=True)
class Place:
    kind: str  # a key of RADIUS_M, or "building"
    key: int  # the key of its block or lot
    name: str  # a shop has none
    point: complex  # on its edge: a shop's window, a building's front, a park's nearest side
    outline: Outline
    block: int
    height_m: float = 0.0


_Found = tuple[float, Place]  # with its distance in centimetres
_Windows = dict[int, complex | None]  # by lot; None where there is no shop


def ring_of(quarter: Quarter, block: int) -> Points:
    first, count = quarter.blocks[block].first_side, quarter.blocks[block].side_count
    ring: Points = quarter.sides[first : first + count]["front"] + quarter.origin
    return ring


def open_blocks(quarter: Quarter, use: Use) -> list[int]:
    blocks = table(quarter.blocks)
    has_lots = np.isin(blocks["key"], table(quarter.lots)["block_key"])
    return [int(index) for index in (has_lots & (blocks["use"] == use)).nonzero()[0]]


def _distances_cm(quarter: Quarter, at: complex) -> NDArray[np.float64]:
    return geometry.sizes(table(quarter.lots)["anchor"] + (quarter.origin - at))


def _polygon(quarter: Quarter, lot: int) -> Points:
    first, count = quarter.lots[lot].first_corner, quarter.lots[lot].corner_count
    ring: Points = quarter.lot_corners[first : first + count]["point"] + quarter.origin
    return ring


class Site(NamedTuple):
    """A site is a lot, given by its number in its quarter."""

    quarter: Quarter
    lot: int

    @property
    def block(self) -> int:
        block_key = self.quarter.lots[self.lot].block_key
        return int(np.argmax(table(self.quarter.blocks)["key"] == block_key))

    @property
    def door(self) -> complex:
        corners = _polygon(self.quarter, self.lot)
        return snap(complex(corners[0] + (corners[1] - corners[0]) * 0.5))


def site_of(city: City, anchor: complex) -> Site | None:
    for quarter in city.layout.quarters_in(Region.around(anchor, 0)):
        for lot in (_distances_cm(quarter, anchor) < _SAME_ANCHOR_CM).nonzero()[0].tolist():
            return Site(quarter, lot)
    return None


class Gazetteer:
    """A gazetteer is for one thread at a time. It measures distances in a straight line."""

    def __init__(self, city: City, forms: Forms) -> None:
        self._city, self._forms = city, forms
        self._heights = Memo(self._no_heights_yet, _REMEMBERED_QUARTERS)
        self._shopfronts: Memo[Outline, _Windows] = Memo(lambda _: {}, _REMEMBERED_QUARTERS)

    def find(self, kind: str, at: complex, skip: Collection[int] = ()) -> Place | None:
        """Find the nearest place of a kind in `RADIUS_M`, or the tallest, that is not in `skip`."""
        if kind == "tallest":
            return self._tallest(at, skip)
        if kind == "shop" and not survey.shop_materials(self._city):
            return None
        best, reach_cm = None, RADIUS_M[kind] * CM_PER_M
        for outline in self._outlines(at, reach_cm):
            if distance_to_region(outline.bounds, at) > reach_cm:
                break
            quarter = self._city.layout.quarter(outline)
            for distance_cm, place in self._places(kind, quarter, at, reach_cm):
                if distance_cm > reach_cm:
                    break
                if place.key not in skip:
                    best, reach_cm = place, distance_cm
                    break
        return best

    def building_at(self, anchor: complex) -> Place | None:
        if (site := site_of(self._city, anchor)) is None:
            return None
        (height_m,) = survey.heights_m(self._city, site.quarter, np.array([site.lot]))
        return self._building("building", *site, height_m)

    def building_seen(self, at: complex, heading_deg: float) -> Place | None:
        """Return the first building that lies straight ahead, or else the nearest."""
        ray = at + geometry.ahead_of(heading_deg) * np.arange(0, _SIGHT_CM, _GLANCE_STEP_CM)
        reach_cm = _SIGHT_CM + self._city.layout.rules.land.lot_radius_cm
        ranked = []
        for outline in self._outlines(at, _SIGHT_CM):
            quarter = self._city.layout.quarter(outline)
            heights_m = self._heights_m(quarter, _distances_cm(quarter, at) < reach_cm)
            for lot in (heights_m >= _LOWEST_BUILDING_M).nonzero()[0].tolist():
                starts = _polygon(quarter, lot)
                spans, offsets = geometry.following(starts) - starts, ray[:, None] - starts
                hits = (spans.real * offsets.imag >= spans.imag * offsets.real).all(axis=1)
                gap_cm = length(geometry.nearest_on_ring(starts, at) - at)
                if hits.any() or gap_cm < _BESIDE_CM:
                    rank = (0, float(hits.argmax())) if hits.any() else (1, gap_cm)
                    ranked.append((rank, quarter, lot, float(heights_m[lot])))
        if not ranked:
            return None
        return self._building("building", *min(ranked, key=lambda one: one[0])[1:])

    def _outlines(self, at: complex, radius_cm: float) -> list[Outline]:
        outlines = self._city.layout.outlines_in(Region.around(at, int(radius_cm)))
        near = (one for one in outlines if distance_to_region(one.bounds, at) <= radius_cm)
        return sorted(near, key=lambda outline: distance_to_region(outline.bounds, at))

    def _name(self, named: str, key: int) -> str:
        stems, forms = self._city.design.vocabulary.street_stems, self._forms[named]
        key = mix(key, _NAME)
        return forms[mix(key, 1) % len(forms)].replace(STEM_MARK, stems[mix(key, 0) % len(stems)])

    def _places(
        self, kind: str, quarter: Quarter, at: complex, reach_cm: float
    ) -> Iterable[_Found]:
        if kind == "shop":
            return self._shops(quarter, at, reach_cm)
        found = []
        for block in open_blocks(quarter, OPEN_USES[kind]):
            ring, key = ring_of(quarter, block), int(quarter.blocks[block].key)
            edge = geometry.nearest_on_ring(ring, at)
            place = Place(kind, key, self._name(kind, key), snap(edge), quarter.outline, block)
            found.append((0.0 if geometry.encloses(ring, at) else length(edge - at), place))
        return sorted(found, key=lambda one: one[0])

    def _shops(self, quarter: Quarter, at: complex, reach_cm: float) -> Iterator[_Found]:
        """Yield shops, nearest first by their lots' middles, building only as many as needed."""
        known, distances_cm = self._shopfronts(quarter.outline), _distances_cm(quarter, at)
        is_built = table(quarter.lots)["use"] == Use.BUILDING
        lots = (is_built & (distances_cm <= reach_cm)).nonzero()[0]
        lots = lots[np.argsort(distances_cm[lots], kind="stable")]
        for index, lot in enumerate(lots.tolist()):
            if lot not in known:
                batch = lots[index : index + max(_SHOPS_AT_ONCE, index)]
                fronts = survey.shopfronts(self._city, quarter, batch)
                known.update({one: fronts.get(one) for one in batch.tolist()})
            if (window := known[lot]) is not None:
                key, block = int(quarter.lots[lot].key), Site(quarter, lot).block
                place = Place("shop", key, "", window, quarter.outline, block)
                yield float(distances_cm[lot]), place

    def _no_heights_yet(self, outline: Outline) -> NDArray[np.float64]:
        uses = table(self._city.layout.quarter(outline).lots)["use"]
        return np.where((uses == Use.BUILDING) | (uses == Use.LANDMARK), np.nan, 0.0)

    def _heights_m(self, quarter: Quarter, is_wanted: NDArray[np.bool_]) -> NDArray[np.float64]:
        """Return the height of each lot's building, or 0 where it is not wanted."""
        known = self._heights(quarter.outline)
        missing = (is_wanted & np.isnan(known)).nonzero()[0]
        known[missing] = survey.heights_m(self._city, quarter, missing)
        return np.where(is_wanted, known, 0.0)

    def _tallest(self, at: complex, skip: Collection[int]) -> Place | None:
        best, radius_cm = None, RADIUS_M["tallest"] * CM_PER_M
        for outline in self._outlines(at, radius_cm):
            quarter = self._city.layout.quarter(outline)
            lots = table(quarter.lots)
            counts = _distances_cm(quarter, at) <= radius_cm
            heights_m = self._heights_m(quarter, counts & ~np.isin(lots["key"], list(skip)))
            to_beat_m = best.height_m if best else _LOWEST_BUILDING_M
            if heights_m.max(initial=0.0) > to_beat_m:
                lot = int(heights_m.argmax())
                best = self._building("tallest", quarter, lot, float(heights_m[lot]))
        return best

    def _building(self, kind: str, quarter: Quarter, lot: int, height_m: float) -> Place:
        key, site = int(quarter.lots[lot].key), Site(quarter, lot)
        name = self._name("tower" if height_m >= TOWER_M else "building", key)
        if quarter.lots[lot].use == Use.LANDMARK:
            name = self._city.names.of_landmark(quarter.lots[lot])
        return Place(kind, key, name, site.door, quarter.outline, site.block, height_m)
