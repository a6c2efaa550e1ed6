"""Finding places by kind and by distance."""

import heapq
from collections.abc import Collection, Iterator
from typing import TypedDict

import numpy as np

from engine.city import City
from engine.core.hashing import key_id
from engine.core.memo import Memo, Shared
from engine.core.plane import CM_PER_M
from engine.core.threads import SPARE_CORES
from engine.places.doors import Door, doors_of
from engine.places.listing import Listing, Place
from engine.world.quarters import Outline
from engine.world.region import Region

RADIUS_M = 2000
_FIRST_RING_M = 250
_REMEMBERED_QUARTERS, _REMEMBERED_DOORS = 512, 256


class PlaceRecord(TypedDict):
    id: str
    kind: str
    name: str
    building: str | None
    door_cm: list[int]


def building_id(lot_key: int) -> str:
    return f"{key_id(lot_key)}-0"


def record_of(place: Place, door: Door) -> PlaceRecord:
    return {
        "id": key_id(place.key),
        "kind": place.kind,
        "name": place.name,
        "building": None if door.building is None else building_id(door.building),
        "door_cm": [int(door.point.real), int(door.point.imag)],
    }


class Finder:
    """Any thread but the frame's may use a finder. Distances are straight lines to fronts."""

    def __init__(self, city: City) -> None:
        self._city = city
        self.listing = Memo(self._list, _REMEMBERED_QUARTERS)
        self._door = Memo(self._find_door, _REMEMBERED_DOORS)

    @staticmethod
    def of(city: City) -> "Finder":
        """Return the finder that a city's users share. It lasts while any of them keeps it."""
        return _shared(city)

    def nearest(
        self,
        kinds: str | Collection[str],
        at: complex,
        skip: Collection[int] = (),
        radius_m: float = RADIUS_M,
    ) -> Place | None:
        """Find the nearest place of any of the kinds, whose key is not in `skip`."""
        return next(self.outwards(kinds, at, radius_m, skip), None)

    def outwards(
        self, kinds: str | Collection[str], at: complex, radius_m: float, skip: Collection[int] = ()
    ) -> Iterator[Place]:
        """Yield the places of any of the kinds that are built, nearest first."""
        wanted = (
            frozenset([kinds] if isinstance(kinds, str) else kinds)
            & self._city.design.places.kinds.keys()
        )
        found = self._outwards(at, radius_m, frozenset(wanted)) if wanted else ()
        return (one for one in found if one.key not in skip and self.is_built(one))

    def prepare(self, at: complex) -> None:
        """Do ahead of time what the longest search from here would have to."""
        for _, outline in self._outlines(at, RADIUS_M):
            SPARE_CORES.give_way()
            self.listing(outline)

    def around(self, at: complex, radius_m: float) -> list[Place]:
        """List places, nearest first. That runs no rules, so a few may not be `is_built`."""
        return list(self._outwards(at, radius_m, None))

    def in_building(self, anchor: complex) -> list[Place]:
        listings = map(self.listing, self._city.layout.outlines_in(Region.around(anchor, 0)))
        return [listing[row] for listing in listings for row in listing.rows_at(anchor)]

    def is_built(self, place: Place) -> bool:
        """On a lot of an awkward shape, rules may build nothing."""
        return self._door(place) is not None

    def door(self, place: Place) -> complex:
        door = self._door(place)
        return place.front if door is None else door.point

    def record(self, place: Place) -> PlaceRecord:
        """Return a place's entry in a plan."""
        return record_of(place, self._door(place) or Door(place.front, None))

    def _list(self, outline: Outline) -> Listing:
        return Listing(self._city, self._city.layout.quarter(outline))

    def _find_door(self, place: Place) -> Door | None:
        return doors_of(self._city, self._city.layout.quarter(place.outline), [place])[0]

    def _outlines(self, at: complex, radius_m: float) -> Iterator[tuple[float, Outline]]:
        """Yield outlines with their distances, nearest first. Far ones are traced if needed."""
        done_cm, reach_cm = -1.0, 0.0
        while done_cm < radius_m * CM_PER_M:
            reach_cm = min(max(2 * reach_cm, _FIRST_RING_M * CM_PER_M), radius_m * CM_PER_M)
            outlines = self._city.layout.outlines_in(Region.around(at, int(reach_cm) + 1))
            ring = ((one.bounds.distance_to(at), one) for one in outlines)
            yield from sorted(
                (one for one in ring if done_cm < one[0] <= reach_cm), key=lambda one: one[0]
            )
            done_cm = reach_cm

    def _outwards(
        self, at: complex, radius_m: float, kinds: frozenset[str] | None
    ) -> Iterator[Place]:
        seen: list[Listing] = []
        waiting: list[tuple[float, int, int]] = []  # a distance, a listing and a row of it
        for distance_cm, outline in self._outlines(at, radius_m):
            while waiting and waiting[0][0] <= distance_cm:
                _, number, row = heapq.heappop(waiting)
                yield seen[number][row]
            listing = self.listing(outline)
            offsets = listing.fronts - at
            distances_cm = np.sqrt(offsets.real**2 + offsets.imag**2)
            counts = (distances_cm <= radius_m * CM_PER_M) & (
                kinds is None or listing.are_of(kinds)
            )
            for row in counts.nonzero()[0].tolist():
                heapq.heappush(waiting, (float(distances_cm[row]), len(seen), row))
            seen.append(listing)
        yield from (seen[number][row] for _, number, row in sorted(waiting))


_shared = Shared(Finder)
