"""Buildings that a guide picks out by their looks: the tallest, and the one in sight."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.hashing import mix, text_key
from engine.core.memo import Memo
from engine.core.plane import CM_PER_M, length
from engine.core.structs import table
from engine.dialogue import survey
from engine.dialogue.sites import Site, lot_distances_cm, lot_ring, outlines_near, site_of
from engine.dialogue.situation import BUILDING, TALLEST, Destination
from engine.navigation import geometry
from engine.navigation.addresses import Addresses
from engine.world.names import STEM_MARK
from engine.world.polygons import holds
from engine.world.quarters import Outline, Quarter
from engine.world.rules import Use

RADIUS_M = 500  # in which buildings are compared, since each has to be built for that
TOWER_M = 60.0
_LOWEST_M = 2.0
_SIGHT_CM, _BESIDE_CM, _GLANCE_STEP_CM = 8000, 4000, 100
_SHOPS_AT_ONCE = 64
_LOWEST_LOOKOUT_M, _ROOFS_TRIED = 8.0, 32
_WORTH_HALF_CM = 12_000  # a roof this far off must be twice as high as one at hand
_REMEMBERED_QUARTERS = 64
_NAME = text_key("place name")


class Buildings:
    """Only one thread at a time may use this."""

    def __init__(self, city: City, forms: Mapping[str, Sequence[str]]) -> None:
        """`forms` make the names of a "tower" and of any other "building", as "{} House" does."""
        self._city, self._forms = city, forms
        self._addresses = Addresses(city)
        self._heights = Memo(self._no_heights_yet, _REMEMBERED_QUARTERS)

    def at_anchor(self, anchor: complex) -> Destination | None:
        site = site_of(self._city, anchor)
        if site is None:
            return None
        (height_m,) = survey.heights_m(self._city, site.quarter, np.array([site.lot]))
        return self._building(site, height_m)

    def anchor_in_sight(self, at: complex, heading_deg: float) -> complex | None:
        """Find the first building that lies straight ahead, or else the nearest."""
        ray = at + geometry.ahead_of(heading_deg) * np.arange(0, _SIGHT_CM, _GLANCE_STEP_CM)
        reach_cm = _SIGHT_CM + self._city.layout.rules.land.lot_radius_cm
        ranked = []
        for quarter in map(self._city.layout.quarter, outlines_near(self._city, at, _SIGHT_CM)):
            # A real building may be of any size.
            is_near = lot_distances_cm(quarter, at) < (np.inf if quarter.mapped else reach_cm)
            heights_m = self._heights_m(quarter, is_near)
            for lot in (heights_m >= _LOWEST_M).nonzero()[0].tolist():
                starts = lot_ring(quarter, lot)
                hits = holds(starts.tolist(), ray)
                gap_cm = length(geometry.nearest_on_ring(starts, at) - at)
                if hits.any() or gap_cm < _BESIDE_CM:
                    rank = (0, float(hits.argmax())) if hits.any() else (1, gap_cm)
                    ranked.append((rank, quarter.origin + complex(quarter.lots[lot].anchor)))
        return min(ranked, key=lambda one: one[0])[1] if ranked else None

    def tallest(self, at: complex, skip: Collection[int] = ()) -> Destination | None:
        best, radius_cm = None, RADIUS_M * CM_PER_M
        for quarter in map(self._city.layout.quarter, outlines_near(self._city, at, radius_cm)):
            is_near = lot_distances_cm(quarter, at) <= radius_cm
            is_skipped = np.isin(table(quarter.lots)["key"], list(skip))
            heights_m = self._heights_m(quarter, is_near & ~is_skipped)
            if heights_m.max(initial=0.0) > (best.height_m if best else _LOWEST_M):
                lot = int(heights_m.argmax())
                best = self._building(Site(quarter, lot), float(heights_m[lot]))
        return best and replace(best, kind=TALLEST)

    def rooftop(
        self, at: complex, has_roof: Callable[[Site], bool], skip: Collection[int] = ()
    ) -> Destination | None:
        """Find a near, tall building with a way on to its roof. Only so many are tried."""
        ranked, radius_cm = [], RADIUS_M * CM_PER_M
        for quarter in map(self._city.layout.quarter, outlines_near(self._city, at, radius_cm)):
            gaps_cm = lot_distances_cm(quarter, at)
            is_skipped = np.isin(table(quarter.lots)["key"], list(skip))
            heights_m = self._heights_m(quarter, (gaps_cm <= radius_cm) & ~is_skipped)
            merits = heights_m / (1 + (gaps_cm / _WORTH_HALF_CM) ** 2)
            ranked += [
                (merits[lot], Site(quarter, lot), float(heights_m[lot]))
                for lot in (heights_m >= _LOWEST_LOOKOUT_M).nonzero()[0].tolist()
            ]
        for _, site, height_m in sorted(ranked, key=lambda one: -one[0])[:_ROOFS_TRIED]:
            if has_roof(site):
                return self._building(site, height_m)
        return None

    def shop_window(self, at: complex, skip: Collection[int] = ()) -> Destination | None:
        """Find shelves behind glass, which is all that a pack with no places has for shops."""
        if not survey.shop_materials(self._city):
            return None
        found, radius_cm = [], RADIUS_M * CM_PER_M
        for quarter in map(self._city.layout.quarter, outlines_near(self._city, at, radius_cm)):
            lots, distances_cm = table(quarter.lots), lot_distances_cm(quarter, at)
            counts = (lots["use"] == Use.BUILDING) & ~np.isin(lots["key"], list(skip))
            near = (counts & (distances_cm <= radius_cm)).nonzero()[0]
            near = near[np.argsort(distances_cm[near], kind="stable")]
            for batch in np.split(near, range(_SHOPS_AT_ONCE, len(near), _SHOPS_AT_ONCE)):
                if windows := survey.shopfronts(self._city, quarter, batch):
                    lot = min(windows, key=distances_cm.__getitem__)
                    radius_cm, block = (
                        distances_cm[lot],
                        (quarter.outline, Site(quarter, lot).block),
                    )
                    found.append(
                        Destination("shop", int(lots["key"][lot]), "", windows[lot], block)
                    )
                    break
        return found[-1] if found else None

    def _no_heights_yet(self, outline: Outline) -> NDArray[np.float64]:
        uses = table(self._city.layout.quarter(outline).lots)["use"]
        return np.where((uses == Use.BUILDING) | (uses == Use.LANDMARK), np.nan, 0.0)

    def _heights_m(self, quarter: Quarter, is_wanted: NDArray[np.bool_]) -> NDArray[np.float64]:
        """Return the height of each lot's building, or 0 where it is not wanted."""
        known = self._heights(quarter.outline)
        missing = (is_wanted & np.isnan(known)).nonzero()[0]
        known[missing] = survey.heights_m(self._city, quarter, missing)
        return np.where(is_wanted, known, 0.0)

    def _building(self, site: Site, height_m: float) -> Destination:
        lot = site.quarter.lots[site.lot]
        if lot.use == Use.LANDMARK:
            name = self._city.names.of_landmark(lot)
        elif site.mapped:
            name = site.mapped.name or self._addresses.of_building(*site, site.block, site.door)
        else:
            key, stems = mix(int(lot.key), _NAME), self._city.design.vocabulary.street_stems
            forms = self._forms["tower" if height_m >= TOWER_M else BUILDING]
            stem = stems[mix(key, 0) % len(stems)]
            name = forms[mix(key, 1) % len(forms)].replace(STEM_MARK, stem)
        block = site.quarter.outline, site.block
        return Destination(BUILDING, int(lot.key), name, site.door, block, height_m, lot=site.lot)
