"""Street addresses. Each depends on where its door is, and on no other house."""

import numpy as np

from engine.city import City
from engine.core.plane import cross
from engine.navigation.pavements import Pavements
from engine.places.listing import NO_LOT, Place
from engine.world.quarters import Outline, Quarter, Street
from engine.world.town_records import Address

_CM_PER_NUMBER = 300  # less than a shop is wide, so that each has its own
_NUMBERS = 250  # on one side of a street, before they start again


def house_number(street: Street, door: complex) -> int:
    """Numbers rise eastwards or northwards, and are odd on the left."""
    points = np.array(street.points)
    way = points[-1] - points[0]
    axis = 1.0 if abs(way.real) >= abs(way.imag) else 1j
    if (way / axis).real < 0:
        points = points[::-1]
    stretch = int(np.abs(points[:-1] + points[1:] - 2 * door).argmin())
    is_left = cross(points[stretch + 1] - points[stretch], door - points[stretch]) > 0
    # They start again away from the origin, where every player begins.
    step = int((door / axis).real // _CM_PER_NUMBER) + _NUMBERS // 2
    return 2 * (step % _NUMBERS) + (1 if is_left else 2)


def _written(address: Address) -> str:
    return " ".join(filter(None, address[::-1]))


class Addresses:
    """It runs no rules. Only one thread at a time may use it, and not the frame's."""

    def __init__(self, city: City) -> None:
        self._names, self._pavements = city.names, Pavements(city)

    def of(self, place: Place) -> str:
        """A park or a square has a street, but no number. A real place has only its real one."""
        if place.mapped and any(place.mapped.address):
            return _written(place.mapped.address)
        if place.lot == NO_LOT or place.mapped:
            return self._names.of_street(self._street(place.outline, place.block, place.front))
        return self.at(place.outline, place.block, place.front)

    def of_building(self, quarter: Quarter, lot: int, block: int, door: complex) -> str:
        if quarter.mapped is None:
            return self.at(quarter.outline, block, door)
        address = _written(quarter.mapped.buildings[lot].address)
        return address or self._names.of_street(self._street(quarter.outline, block, door))

    def at(self, outline: Outline, block: int, door: complex) -> str:
        street = self._street(outline, block, door)
        return f"{house_number(street, door)} {self._names.of_street(street)}"

    def _street(self, outline: Outline, block: int, door: complex) -> Street:
        return self._pavements.area(outline).nearest(door, block).street
