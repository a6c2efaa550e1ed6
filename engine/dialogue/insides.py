"""What a guide knows of the insides of buildings: who is in which, and the ways in and out."""

from typing import NamedTuple

from engine.city import City
from engine.core.memo import Memo
from engine.core.plane import length
from engine.dialogue.sites import Site
from engine.dialogue.situation import OUT, ROOF, Destination
from engine.interiors.doorways import OUTSIDE
from engine.interiors.interior import interior_of, lots_near
from engine.navigation.passages import Passages, Spot
from engine.navigation.routing import Passage
from engine.navigation.sights_indoors import counter_of, lookout_of
from engine.places.listing import NO_LOT
from engine.sim.indoors import in_world
from engine.sim.position import Position
from engine.world.quarters import Outline

_ON_THE_LOT_M = 0.5
_AT_THE_DOOR_M, _AT_THE_COUNTER_M = 6.0, 2.0
_REMEMBERED_BUILDINGS = 3


class Inside(NamedTuple):
    """Someone is in a building, or on its roof."""

    site: Site
    passages: Passages
    spot: Spot

    @property
    def is_on_roof(self) -> bool:
        return self.spot.room == OUTSIDE

    @property
    def can_go_up(self) -> bool:
        return self.passages.are_joined(self.spot, self.spot._replace(level=1))

    @property
    def tenant(self) -> int | None:
        """Return the number of the place whose room this is, or that has the whole building."""
        tenants = self.passages.shell.tenants
        if tenants and tenants[0].is_whole:
            return 0
        rooms = self.passages.plan(self.spot.level).rooms
        number = -1 if self.is_on_roof else rooms[self.spot.room].tenant
        return number if number >= 0 else None


def _tenant_of(place: Destination) -> int | None:
    return place.place.number if place.place else None


class Insides:
    """All of this is slow. Only one thread at a time may use it."""

    def __init__(self, city: City) -> None:
        self._city, self._passages = city, Memo(self._make, _REMEMBERED_BUILDINGS)

    def round(self, feet: Position | None) -> Inside | None:
        for quarter, lot in lots_near(self._city, feet.world_cm, _ON_THE_LOT_M) if feet else ():
            passages = self._passages((quarter.outline, lot))
            if feet and passages and not (spot := passages.spot_of(feet)).is_in_the_street:
                return Inside(Site(quarter, lot), passages, spot)
        return None

    def can_enter(self, place: Destination) -> bool:
        return self._building(place) is not None

    def holds(self, place: Destination, feet: Position | None) -> bool:
        """Return whether someone is in a place's own rooms, or anywhere in a plain building."""
        here, building = self.round(feet), self._building(place)
        if not (here and building and here.passages.shell.key == building[1].shell.key):
            return False
        return place.place is None or here.tenant == place.place.number

    def has_roof(self, site: Site) -> bool:
        passages = self._passages((site.quarter.outline, site.lot))
        return bool(passages and passages.shell.roof_exit)

    def own_name(self, building: Destination) -> str:
        """Return the name of the place that has the whole of a building, or else the building's."""
        found = self._building(building)
        tenants = found[1].shell.tenants if found else ()
        return next((one.name for one in tenants if one.is_whole and one.name), building.name)

    def has_counter(self, place: Destination) -> bool:
        building = self._building(place)
        return bool(building and counter_of(building[1], _tenant_of(place))[1])

    def is_reached(self, place: Destination, feet: Position | None) -> bool:
        """Return whether someone is at the part of a place that is wanted."""
        here, found = self.round(feet), self._goal(place)
        if not (here and found and here.passages.shell.key == found[0].shell.key):
            return False
        is_near = place.part == ROOF or length(here.spot.at - found[1].at) < _AT_THE_COUNTER_M
        return is_near and here.spot[:2] == found[1][:2]

    def entrance(self, place: Destination) -> complex | None:
        """Return where the way to a part of a place leaves the street."""
        found = self._goal(place)
        return found[0].shell.to_world_cm(found[0].street_before(found[1]).at) if found else None

    def way_in(self, feet: Position, place: Destination, *, is_at_door: bool) -> Passage | None:
        """Return None unless she is at the place's door, or can get there indoors."""
        if (found := self._goal(place)) is None:
            return None
        (passages, goal), start = found, found[0].spot_of(feet)
        is_at_door = is_at_door or passages.is_at_the_door(start, goal, _AT_THE_DOOR_M)
        if start.is_in_the_street and (self.round(feet) or not is_at_door):
            return None
        return passages.between(start, goal) if passages.are_joined(start, goal) else None

    def way_out(self, feet: Position) -> Passage | None:
        if (here := self.round(feet)) is None:
            return None
        return here.passages.between(here.spot, here.passages.street_before(here.spot))

    def street_outside(self, here: Inside) -> Position:
        return in_world(here.passages.shell, *here.passages.street_before(here.spot).waypoint)

    def way_to(self, feet: Position, other: Position) -> Passage | None:
        """Return the way on foot to someone near, if either of the two is indoors."""
        if (here := self.round(other) or self.round(feet)) is None:
            return None
        passages = here.passages
        return passages.between(passages.spot_of(feet), passages.spot_of(other), may_ride=False)

    def _make(self, key: tuple[Outline, int]) -> Passages | None:
        interior = interior_of(self._city, self._city.layout.quarter(key[0]), key[1])
        return Passages(interior) if interior and interior.plan(0).outer_doors else None

    def _building(self, place: Destination) -> tuple[Site, Passages] | None:
        lot = place.place.lot if place.place else place.lot
        if place.block is None or lot == NO_LOT:
            return None
        passages = self._passages((place.block[0], lot))
        return (
            (Site(self._city.layout.quarter(place.block[0]), lot), passages) if passages else None
        )

    def _goal(self, place: Destination) -> tuple[Passages, Spot] | None:
        if place.part in ("", OUT) or (building := self._building(place)) is None:
            return None
        site, passages = building
        if place.part == ROOF:
            lookout = lookout_of(passages, *site)
            return lookout and (passages, lookout)
        return passages, counter_of(passages, _tenant_of(place))[0]
