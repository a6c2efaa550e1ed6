"""Which places the player is at: a room's, or a park, a square or a landmark out of doors."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.city import City
from engine.core.plane import CM_PER_M
from engine.dialogue.sites import land_of, lot_ring
from engine.interiors import polygons
from engine.navigation.geometry import Points, encloses, nearest_on_ring
from engine.places.finder import Finder
from engine.places.listing import NO_LOT
from engine.sim.indoors import Whereabouts, in_world
from engine.world.region import Region
from engine.world.rules import Use

_LANDMARK_REACH_CM = int(25 * CM_PER_M)  # from its lot; any nearer, and it would not fit a picture
_LEEWAY_DEG, _LANDMARK_LEEWAY_DEG = 60.0, 25.0
_EDGE_CM = 8 * CM_PER_M  # round its block, since a waypoint ends on the pavement there


class Sight(NamedTuple):
    kind: str
    name: str
    middle_cm: complex  # what a picture of it should face
    leeway_deg: float = _LEEWAY_DEG


def outdoor_kinds(city: City) -> frozenset[str]:
    kinds = city.design.places.kinds
    return frozenset(name for name, kind in kinds.items() if kind.land != Use.BUILDING)


def sights_indoors(here: Whereabouts) -> list[Sight]:
    shell, room = here.floor.shell, here.room
    own = [shell.tenants[room.tenant]] if room.tenant >= 0 else []
    middle_cm = in_world(shell, polygons.centroid(room.polygon), 0.0).world_cm
    tenants = own or [one for one in shell.tenants if one.is_whole]
    return [Sight(one.kind, one.name, middle_cm) for one in tenants]


def sights_outdoors(city: City, at_cm: complex) -> list[Sight]:
    """This may lay out a quarter, so it is not for the frame thread."""
    return list(_outdoors(city, Finder.of(city), at_cm))


def _outdoors(city: City, finder: Finder, at_cm: complex) -> Iterator[Sight]:
    kinds = outdoor_kinds(city)
    for quarter in city.layout.quarters_in(Region.around(at_cm, _LANDMARK_REACH_CM)):
        listing = finder.listing(quarter.outline)
        for row in listing.are_of(kinds).nonzero()[0].tolist():
            place = listing[row]
            block = land_of(quarter, place)
            ring = block if place.lot == NO_LOT else lot_ring(quarter, place.lot)
            is_at_lot = place.lot != NO_LOT and _is_within(ring, at_cm, _LANDMARK_REACH_CM)
            if (is_at_lot or _is_within(block, at_cm, _EDGE_CM)) and finder.is_built(place):
                leeway_deg = _LEEWAY_DEG if place.lot == NO_LOT else _LANDMARK_LEEWAY_DEG
                yield Sight(place.kind, place.name, complex(ring.mean()), leeway_deg)


def _is_within(ring: Points, at_cm: complex, reach_cm: float) -> bool:
    return encloses(ring, at_cm) or abs(nearest_on_ring(ring, at_cm) - at_cm) < reach_cm
