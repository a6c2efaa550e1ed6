"""A guide's route to a destination: along the pavements, and then up to the door."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.city import City
from engine.core.hashing import text_key
from engine.core.plane import CM_PER_M, length, snap, unit
from engine.dialogue.script import fill
from engine.dialogue.sites import land_of
from engine.dialogue.situation import Destination
from engine.navigation.addresses import Addresses
from engine.navigation.geometry import encloses
from engine.navigation.loops import LoopPoint
from engine.navigation.pavements import Pavements
from engine.navigation.routing import Goal, Route, find_route
from engine.places.listing import NO_LOT
from engine.world.terrain import KERB_HEIGHT_M

FURTHEST_CM = 250_000  # in a straight line; the player may have flown off since asking
_BEFORE_THE_DOOR_CM = 60.0
_THERE_M, _AT_THE_DOOR_CM = 12.0, 300.0


class Walks:
    """Only one thread at a time may use this."""

    def __init__(self, city: City, turns: Mapping[str, Sequence[str]]) -> None:
        self._city, self._turns, self._pavements = city, turns, Pavements(city)
        self._addresses = Addresses(city)

    def street_of(self, destination: Destination) -> str:
        return self._city.names.of_street(self._pavement_at(destination).street)

    def address_of(self, destination: Destination) -> str:
        place = destination.place
        return self._addresses.of(place) if place else self.street_of(destination)

    def route(self, at: complex, destination: Destination, name: str) -> Route | None:
        if length(destination.point - at) > FURTHEST_CM:
            return None
        start, goal = self._pavements.nearest(at), Goal(name, self._pavement_at(destination))
        route = find_route(self._city, self._pavements, start, goal, self._phrase)
        return self._up_to_the_door(route, destination) if route and destination.place else route

    def has_arrived(self, at: complex, destination: Destination, route: Route) -> bool:
        """A player is at a park anywhere within it, however far its gate may be."""
        if (place := destination.place) is None:
            return route.length_m < _THERE_M
        if place.lot == NO_LOT:
            ring = land_of(self._city.layout.quarter(place.outline), place)
            if encloses(ring, at):
                return True
        return length(destination.point - at) < _AT_THE_DOOR_CM

    def _pavement_at(self, destination: Destination) -> LoopPoint:
        # A real building may reach over several blocks.
        if destination.block is None or (destination.place and destination.place.mapped):
            return self._pavements.nearest(destination.point)
        outline, block = destination.block
        area = self._pavements.area(outline)
        spot = area.nearest(destination.point, block)
        # A door may lie nearer another street than the one that its path leads from.
        front = area.nearest(destination.place.front, block) if destination.place else spot
        return spot if spot.street == front.street else front

    def _phrase(self, manoeuvre: str, street: str) -> str:
        wordings = self._turns[manoeuvre]
        return fill(wordings[text_key(street) % len(wordings)], lambda _: street)

    def _up_to_the_door(self, route: Route, destination: Destination) -> Route:
        door, loop = destination.point, self._pavement_at(destination).loop
        outwards = route.points[-1] - door
        doorstep = snap(door + unit(outwards) * min(length(outwards), _BEFORE_THE_DOOR_CM))
        if not (last_cm := length(doorstep - route.points[-1])):
            return route
        return replace(
            route,
            points=(*route.points, doorstep),
            lifts_m=(*route.lifts_m, KERB_HEIGHT_M * loop.has_kerb),
            length_m=route.length_m + last_cm / CM_PER_M,
            approach_m=last_cm / CM_PER_M,
        )
