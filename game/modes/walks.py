"""A bot's way on foot: out by the stairs and a door, along and across streets, and in again."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from engine.core.plane import CM_PER_M, distance_to_segment, length, segments_cross, unit
from engine.interiors import polygons
from engine.interiors.doorways import OUTSIDE
from engine.interiors.plans import Placed
from engine.interiors.rooms import Role
from engine.interiors.shell import Shell
from engine.navigation import passages
from engine.navigation.furniture import Obstacles
from engine.navigation.passages import Passages, corners_of_lift
from engine.sim.indoors import in_frame, in_world
from engine.sim.position import Position
from engine.world.room_kinds import Furniture
from game.modes.geography import Geography, Location
from netcode.protocol.values import Spot

_SAME_PLACE_CM = 5.0
_STRIDE_CM = 400.0  # between the heights that are looked up on open ground
_LONGEST_CUT_CM, _FURTHEST_CM = 12_000.0, 500_000.0
_MOST_FLOORS_BY_STAIRS, _MOST_GARDEN_WALLS = 4, 80
_SHORTEST_WALL_M, _ON_THE_PATH_M = 0.5, 0.4


class Step(NamedTuple):
    """A point to go straight to."""

    at_cm: complex
    height_m: float
    is_indoors: bool = False
    is_narrow: bool = False  # as on a bridge: a new way can only begin after it


def _step(place: Position, **kind: bool) -> Step:
    return Step(place.world_cm, place.height_m, **kind)


def _passage(building: Passages, start: passages.Spot, goal: passages.Spot) -> list[Step]:
    """Either end may be in the street."""
    may_ride = abs(goal.level - start.level) > _MOST_FLOORS_BY_STAIRS
    way = building.between(start, goal, may_ride=may_ride)
    points = list(way.points)
    if way.lift_to is not None:
        plan = building.plan(way.lift_to)
        lift = plan.room_with(Role.LIFT) or 0
        cabin = building.spot_in(way.lift_to, lift, corners_of_lift(plan.rooms[lift].polygon)[0])
        points += building.between(cabin, goal, may_ride=False).points
    return [
        _step(to, is_indoors=True, is_narrow=abs(to.height_m - before.height_m) > 0.3)
        for before, to in pairwise([points[0], *points])
    ]


def _walls(shell: Shell) -> list[tuple[complex, complex]]:
    """List a lot's walls and hedges. Its rooms are walled too, where the rules leave a gap."""
    outlines = (polygons.edges(one.outline) for one in shell.storeys[0].masses)
    return [*(one[:2] for one in shell.obstacles), *chain.from_iterable(outlines)]


def _round_walls(building: Passages, start: complex, goal: complex) -> list[complex] | None:
    """Find a way across a lot, round its walls and hedges. It is in the building's frame."""
    walls = _walls(building.shell)
    if not any(segments_cross(start, goal, *one) for one in walls):
        return [start, goal]
    pieces = [
        Placed(Furniture("wall", -1, length(b - a), 0.02), (a + b) / 2, unit(b - a) * 1j)
        for a, b in walls
        if length(b - a) > _SHORTEST_WALL_M
    ]
    if len(pieces) > _MOST_GARDEN_WALLS:
        return None
    return Obstacles(building.shell.lot, pieces).way(start, goal)


def _up_the_path(building: Passages, goal: passages.Spot, feet: Position) -> list[Step]:
    """Lead from the street to a spot in a building's grounds, by the path to one of its doors."""
    doors = sorted(building.plan(0).outer_doors, key=lambda one: length(one.at - goal.at))
    for path in map(building.approach, doors):
        for count, (before, after) in enumerate(pairwise(path), 1):
            if distance_to_segment(goal.at, before.at, after.at) < _ON_THE_PATH_M:
                return [
                    *(_step(in_world(building.shell, *one)) for one in path[:count]),
                    _step(feet),
                ]
    *path, door = building.approach(doors[0])  # against the door, there is no room to turn
    path += (
        door._replace(at=one) for one in (_round_walls(building, path[-1].at, goal.at) or [])[1:]
    )
    return [_step(in_world(building.shell, *one)) for one in path]


class Walks:
    def __init__(self, geography: Geography) -> None:
        self._geography = geography

    def between(self, start: Spot, goal: Spot) -> list[Step]:
        """The way ends short of a goal that cannot be reached, and may be empty."""
        if start.metres_to(goal.x_cm, goal.y_cm) * CM_PER_M > _FURTHEST_CM:
            return []
        here, there = self._geography.locate(start), self._geography.locate(goal)
        if (way := self._within_reach(here, there)) is not None:
            return way[1:]
        out, into = self._from_street(here)[::-1], self._from_street(there)
        if length(out[0].at_cm - here.feet.world_cm) > _SAME_PLACE_CM:  # it is walled in
            return []
        out = [to._replace(is_narrow=before.is_narrow) for before, to in pairwise(out)] or out
        if length(out[-1].at_cm - into[0].at_cm) < _SAME_PLACE_CM:
            return [*out, *into[1:]]
        along = self._through_streets(out[-1].at_cm, into[0].at_cm)
        has_got_there = along and along[-1].at_cm == into[0].at_cm
        return [*out, *along, *(into[1:] if has_got_there else ())]

    def _from_street(self, end: Location) -> list[Step]:
        """Lead from open ground to a spot, or as near to it as there is a way."""
        geography, at_cm = self._geography, end.feet.world_cm
        building, within = end.building, end.within
        if building and within and not within.is_in_the_street:
            return _passage(building, building.street_before(within), within)
        if geography.barriers.lot_at(at_cm) is None:
            return [_step(end.feet)]
        pavement = self._on_the_ground(geography.pavements.nearest(at_cm).point)
        if self._is_clear(pavement.at_cm, at_cm):
            return [pavement, self._on_the_ground(at_cm)]
        return _up_the_path(building, within, end.feet) if building and within else [pavement]

    def _within_reach(self, here: Location, there: Location) -> list[Step] | None:
        """Return a way that keeps to the goal's building or its lot, if there is one."""
        building, goal = there.building, there.within
        if not (building and goal) or (here.is_in_a_room and here.building is not building):
            return None
        start = building.spot_of(here.feet) if here.building is building else None
        if start and start.is_in_the_street and goal.is_in_the_street:
            way = _round_walls(building, start.at, goal.at)
            steps = [_step(in_world(building.shell, one, start.height_m)) for one in way or ()]
            return steps or None
        start = start or building.spot_in(0, OUTSIDE, in_frame(building.shell, here.feet)[0])
        is_inside = not start.is_in_the_street
        if not goal.is_in_the_street and (is_inside or building.is_at_the_door(start, goal, 0.3)):
            return _passage(building, start, goal)
        return None

    def _is_clear(self, start: complex, end: complex) -> bool:
        """This may cross lots, between their walls and hedges."""
        geography = self._geography
        for anchor in geography.barriers.lots_on(start, end):
            if interior := geography.interior(anchor):
                a, b = (in_frame(interior.shell, Position.at(one))[0] for one in (start, end))
                if any(segments_cross(a, b, *one) for one in _walls(interior.shell)):
                    return False
        low_m = geography.ground_m(start)
        solid = geography.barriers.buildings_on(start, low_m, end, low_m)
        return all(geography.interior(anchor) for anchor in solid)

    def _through_streets(self, start: complex, goal: complex) -> list[Step]:
        barriers = self._geography.barriers
        if length(goal - start) < _LONGEST_CUT_CM and barriers.is_open(start, goal):
            return list(self._strides(start, goal))
        if (route := self._geography.walk(start, goal)) is None:
            return []
        points, lifts_m = [start, *route.points], [0.0, 0.0, *route.lifts_m]
        if barriers.is_dry(points[-1], goal) and self._is_clear(points[-1], goal):
            points, lifts_m = [*points, goal], [*lifts_m, 0.0]
        steps: list[Step] = []
        at = 0
        while at < len(points) - 1:
            to = self._furthest_in_reach(points, at)
            if to == at + 1 and not barriers.is_dry(points[at], points[to]):
                height_m = route.land_m(points[to]) + lifts_m[to]
                steps.append(Step(points[to], height_m, is_narrow=True))
            else:
                steps += self._strides(points[at], points[to])
            at = to
        return steps

    def _furthest_in_reach(self, points: Sequence[complex], at: int) -> int:
        barriers, here = self._geography.barriers, points[at]
        if barriers.is_open(here, here):
            for to in range(len(points) - 1, at + 1, -1):
                if length(points[to] - here) < _LONGEST_CUT_CM and barriers.is_open(
                    here, points[to]
                ):
                    return to
        return at + 1

    def _strides(self, start: complex, end: complex) -> Iterator[Step]:
        count = math.ceil(length(end - start) / _STRIDE_CM)
        yield from (self._on_the_ground(start + (end - start) * k / count) for k in range(1, count))
        yield self._on_the_ground(end)

    def _on_the_ground(self, at_cm: complex) -> Step:
        return Step(at_cm, self._geography.barriers.footing_m(at_cm))
