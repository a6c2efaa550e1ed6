"""The walk to a waypoint, and how much of it is left."""

from typing import NamedTuple

import numpy as np

from engine.city import City
from engine.core.plane import CM_PER_M, length, snap, unit
from engine.navigation.geometry import Points, nearest_on_edges, sizes
from engine.navigation.pavements import Pavements
from engine.navigation.roads import Roads
from engine.navigation.routing import Goal, find_route
from engine.places.finder import Finder
from engine.places.listing import Place
from engine.world.rules import Use

STAGE_CM = 200_000.0  # a longer walk is planned this much at a time
_ARRIVAL_CM, _STRAYED_CM = 500.0, 2500.0


class Waypoint(NamedTuple):
    point: complex  # in world centimetres
    name: str = ""  # a bare spot is named for its street
    place: Place | None = None


class Progress(NamedTuple):
    ahead: list[complex]  # what is left of the walk
    distance_m: float
    has_arrived: bool
    needs_plan: bool


class Walk(NamedTuple):
    """It follows the pavements as far as it can, and then goes straight to the waypoint."""

    waypoint: Waypoint  # at its door, if it is a place
    points: Points
    arrival: complex  # as near as one need come
    replan_at: int  # from this stretch on, the next stage is due

    def progress(self, at: complex) -> Progress:
        stretch, spot = nearest_on_edges(self.points[:-1], self.points[1:], at)
        ahead = np.concatenate([[snap(spot)], self.points[stretch + 1 :]])
        aside_cm = length(at - spot)
        return Progress(
            ahead.tolist(),
            (aside_cm + float(sizes(np.diff(ahead)).sum())) / CM_PER_M,
            min(length(at - self.arrival), length(at - self.waypoint.point)) < _ARRIVAL_CM,
            aside_cm > _STRAYED_CM or stretch >= self.replan_at,
        )


class WalkPlanner:
    """Only one thread at a time may use it, and not the frame's."""

    def __init__(self, city: City) -> None:
        self._city, self._pavements, self._finder = city, Pavements(city), Finder.of(city)
        self._roads = Roads(city)

    def plan(self, start: complex, waypoint: Waypoint) -> Walk:
        city, pavements = self._city, self._pavements
        if place := waypoint.place:
            point, is_open = self._finder.door(place), False
            end = pavements.area(place.outline).nearest(point, place.block)
            end = pavements.nearest(point) if place.mapped else end
        else:
            point, end = waypoint.point, pavements.nearest(waypoint.point)
            block = pavements.area(end.loop.outline).block_at(point)
            use = city.layout.quarter(end.loop.outline).blocks[block].use
            is_open = use in (Use.PARK, Use.SQUARE)
        arrival = point if is_open else snap(end.point)  # a yard or a landmark may be walled in
        name = waypoint.name or city.names.of_street(end.street)
        if is_staged := length(point - start) > STAGE_CM:
            end = pavements.nearest(snap(start + unit(point - start) * STAGE_CM))
        route = find_route(city, pavements, pavements.nearest(start), Goal(name, end), _unspoken)
        points = np.array([start, *(route.points if route else ()), point])
        replan_at = _replan_at(points, is_staged=is_staged)
        return Walk(Waypoint(point, name, place), points, arrival, replan_at)

    def plan_by_road(self, start: complex, ahead: complex, waypoint: Waypoint) -> Walk:
        is_staged = length(waypoint.point - start) > STAGE_CM
        end = snap(start + unit(waypoint.point - start) * STAGE_CM) if is_staged else waypoint.point
        route = self._roads.route(start, ahead, end)
        points = np.array([start, *(route.points if route else ()), waypoint.point])
        return Walk(waypoint, points, waypoint.point, _replan_at(points, is_staged=is_staged))


def _replan_at(points: Points, *, is_staged: bool) -> int:
    return max(len(points) * 3 // 4, 2) if is_staged else len(points)


def _unspoken(_manoeuvre: str, _street: str) -> str:
    return ""
