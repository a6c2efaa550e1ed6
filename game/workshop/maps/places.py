"""A plan's places, with what the plan leaves out: their addresses, and their icons."""

from collections.abc import Iterable, Iterator

from engine.city import City
from engine.core.hashing import key_id
from engine.navigation.addresses import Addresses
from engine.places.finder import PlaceRecord
from engine.places.listing import Listing
from engine.plan import Plan
from engine.world.quarters import Quarter
from engine.world.region import Region
from game.core.map_labels import Box, Labelling
from game.core.map_places import places_shown

_HALF_SIZE = 660 + 660j  # in a labelling's units; as pixels, its texts would be too small


def _quarters(city: City, plan: Plan) -> Iterator[Quarter]:
    square = Region.around(complex(*plan["centre_cm"]), plan["radius_cm"])
    return map(city.layout.quarter, city.layout.outlines_in(square))


def addressed_places(city: City, plan: Plan) -> Iterator[tuple[PlaceRecord, str]]:
    records, addresses = {one["id"]: one for one in plan["places"]}, Addresses(city)
    for quarter in _quarters(city, plan):
        for place in Listing(city, quarter):
            if record := records.get(key_id(place.key)):
                yield record, addresses.of(place)


class PlaceLabels:
    """The icons and names that a picture of a plan has room for, in pixels from its top left."""

    def __init__(self, city: City, plan: Plan, side: float, taken: Iterable[Box]) -> None:
        """`taken` is what the picture has written already."""
        self.scale, self._middle = side / (2 * _HALF_SIZE.real), side * (0.5 + 0.5j)
        cm_per_unit = plan["radius_cm"] / _HALF_SIZE.real
        labelling = Labelling(complex(*plan["centre_cm"]), cm_per_unit, _HALF_SIZE)
        for middle, *sides in taken:
            flipped = (one.conjugate() / self.scale for one in (middle - self._middle, *sides))
            labelling.reserve(Box(*flipped))
        ids = {one["id"] for one in plan["places"]}
        shown = (places_shown(city, quarter, cm_per_unit) for quarter in _quarters(city, plan))
        labelling.add_all((), (one for own in shown for one in own if key_id(one.place.key) in ids))
        self.icons, self.texts = list(labelling.icons.values()), labelling.texts

    def pixel(self, at: complex) -> complex:
        return self._middle + at.conjugate() * self.scale
