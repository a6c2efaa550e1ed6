"""Which places a map shows at each scale, and where their icons stand."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

from engine.city import City
from engine.core.plane import length, unit
from engine.dialogue.sites import land_of, lot_ring
from engine.navigation.geometry import following, sizes
from engine.places.listing import NO_LOT, Listing, Place
from engine.world.kinds import LANDMARK_GROUP
from engine.world.premises import MAX_UNITS
from engine.world.quarters import Quarter
from engine.world.rules import Use

_INSIDE_CM = 450.0  # from a shop's front, which leaves the street clear for its name
_SPREAD = 8


class Rank(IntEnum):
    LANDMARK = 0
    OUTDOORS = 1
    SIGHT = 2
    SHOP = 3
    PRIVATE = 4


_RANKS = {
    LANDMARK_GROUP: Rank.LANDMARK,
    "outdoors": Rank.OUTDOORS,
    "culture": Rank.SIGHT,
    "work": Rank.PRIVATE,
    "home": Rank.PRIVATE,
}
# The most centimetres to a unit of the map at which each rank is shown. Landmarks always are.
_SHOWN_TO_CM = {Rank.OUTDOORS: 750.0, Rank.SIGHT: 320.0, Rank.SHOP: 140.0, Rank.PRIVATE: 50.0}


class MapPlace(NamedTuple):
    place: Place
    group: str
    at_cm: complex
    order: float  # within its rank: larger parks and rarer kinds come first

    @property
    def rank(self) -> Rank:
        return _RANKS.get(self.group, Rank.SHOP)


def is_shown(group: str, cm_per_unit: float) -> bool:
    return cm_per_unit <= _SHOWN_TO_CM.get(_RANKS.get(group, Rank.SHOP), cm_per_unit)


def _real_order(place: Place) -> float:
    """The most prominent of each building come first, and so do those with several names."""
    is_known = bool(place.mapped and place.mapped.other_names)
    return place.number + place.key % _SPREAD / _SPREAD - is_known


def map_place(city: City, quarter: Quarter, place: Place) -> MapPlace:
    kind = city.design.places.kinds[place.kind]
    if place.lot == NO_LOT:
        ring = land_of(quarter, place) - place.front
        size_cm = float(sizes(following(ring) - ring).sum())
        order = -size_cm if kind.land != Use.BUILDING else _real_order(place) + MAX_UNITS
        return MapPlace(place, kind.group, place.front + complex(ring.mean()), order)
    if place.mapped:
        way = place.anchor - place.front
        at_cm = place.front + unit(way) * min(_INSIDE_CM, length(way))
        return MapPlace(place, kind.group, at_cm, _real_order(place))
    at_cm = place.anchor
    if quarter.lots[place.lot].use != Use.LANDMARK:
        left, right = lot_ring(quarter, place.lot)[:2].tolist()
        at_cm = place.front + unit(right - left) * 1j * _INSIDE_CM
    # By weight alone, the map would be all fishmongers and have no café.
    return MapPlace(place, kind.group, at_cm, kind.weight * (1 + place.key % _SPREAD))


def places_shown(city: City, quarter: Quarter, cm_per_unit: float) -> Iterator[MapPlace]:
    kinds, listing = city.design.places.kinds, Listing(city, quarter)
    shown = frozenset(name for name, kind in kinds.items() if is_shown(kind.group, cm_per_unit))
    for row in listing.are_of(shown).nonzero()[0].tolist():
        yield map_place(city, quarter, listing[row])
