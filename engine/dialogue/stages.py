"""A walk in stages: out of one building, along the streets, and into another."""

from dataclasses import replace

from engine.dialogue.insides import Insides
from engine.dialogue.situation import OUT, Destination, Situation
from engine.dialogue.walks import Walks
from engine.navigation.routing import Passage, Route
from engine.sim.position import Position


def _through(passage: Passage, name: str) -> Route:
    points = tuple(one.world_cm for one in passage.points)
    return Route(points, (0.0,) * len(points), passage.length_m, name, (), passage=passage)


class Stages:
    def __init__(self, walks: Walks, insides: Insides) -> None:
        self._walks, self._insides = walks, insides

    def next(
        self, now: Situation, place: Destination, name: str, *, is_at_door: bool = False
    ) -> Route | None:
        """Return the way on from where the guide stands."""
        feet, insides = now.guide or now.feet, self._insides
        if feet and (way_in := insides.way_in(feet, place, is_at_door=is_at_door)):
            return _through(way_in, name)
        way_out = insides.way_out(feet) if feet else None
        if place.part == OUT:
            return _through(way_out or Passage((feet or Position.at(now.at),)), name)
        if place.part and not place.place and (entrance := insides.entrance(place)) is not None:
            place = replace(place, point=entrance)
        here = insides.round(feet) or insides.round(now.feet)
        route = self._walks.route(
            insides.street_outside(here).world_cm if here else now.at, place, name
        )
        if route and way_out:
            return replace(route, passage=way_out, length_m=route.length_m + way_out.length_m)
        return route

    def has_arrived(self, now: Situation, place: Destination, route: Route) -> bool:
        if place.part == OUT:
            return self._insides.round(now.feet) is None
        if place.part:
            return self._insides.is_reached(place, now.feet)
        if self._insides.round(now.feet):
            return self._insides.holds(place, now.feet)
        return self._walks.has_arrived(now.at, place, route)

    def is_last(self, route: Route, place: Destination) -> bool:
        """Return whether the guide is at the place, once she has walked a route's first stage."""
        if route.passage is None:
            return not place.part
        is_all_indoors = route.points[-1] == route.passage.points[-1].world_cm
        return bool(place.part) and is_all_indoors and route.passage.lift_to is None
