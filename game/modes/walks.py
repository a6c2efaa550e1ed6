"""A bot's way on foot: out by the stairs and a door, along and across streets, and in again."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.core.plane import CM_PER_M, length, segments_cross
from engine.interiors.doorways import OUTSIDE
from engine.sim.indoors import in_frame, in_world
from engine.sim.position import Position
from game.modes.geography import Geography, Location
from game.modes.walks_on_lots import (
    Step,
    passage,
    round_walls,
    step_to,
    up_the_path,
    walls_on,
    way_in,
)
from netcode.protocol.values import Spot

_SAME_PLACE_CM, _ON_THE_WAY_M = 5.0, 0.3
_OUT_OF_A_DOORWAY_CM = 150.0
_SKIPS = (*range(2, 9), 11, 16, 24)  # how many points of a route a short cut may pass
_STRIDE_CM = 400.0  # between the heights that are looked up on open ground
_LONGEST_CUT_CM, _FURTHEST_CM = 12_000.0, 500_000.0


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
        if length(out[0].at_cm - here.feet.world_cm) > _OUT_OF_A_DOORWAY_CM:  # it is walled in
            return []
        out = [to._replace(is_narrow=before.is_narrow) for before, to in pairwise([out[0], *out])]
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
            street = geography.pavements.nearest
            return way_in(building, within) or [self._on_the_ground(street(at_cm).point)]
        if geography.barriers.is_open(at_cm, at_cm) or not geography.barriers.is_dry(at_cm, at_cm):
            return [step_to(end.feet)]
        pavement = self._on_the_ground(geography.pavements.nearest(at_cm).point)
        if self._is_clear(pavement.at_cm, at_cm):
            return [pavement, self._on_the_ground(at_cm)]
        return up_the_path(building, within, end.feet) if building and within else [pavement]

    def _within_reach(self, here: Location, there: Location) -> list[Step] | None:
        """Return a way that keeps to the goal's building or its lot, if there is one."""
        building, goal = there.building, there.within
        if not (building and goal) or (here.is_in_a_room and here.building is not building):
            return None
        start = building.spot_of(here.feet) if here.building is building else None
        if start and start.is_in_the_street and goal.is_in_the_street:
            way = round_walls(building, start.at, goal.at)
            steps = [step_to(in_world(building.shell, one, start.height_m)) for one in way or ()]
            return steps or None
        start = start or building.spot_in(0, OUTSIDE, in_frame(building.shell, here.feet)[0])
        if goal.is_in_the_street:
            return None
        if start.is_in_the_street:
            is_on_the_way = building.is_at_the_door(start, goal, _ON_THE_WAY_M)
            is_joined = is_on_the_way and building.is_open_to_the_street(goal)
        else:
            is_joined = building.are_joined(start, goal)
        return passage(building, start, goal) if is_joined else None

    def _is_clear(self, start: complex, end: complex) -> bool:
        """This may cross lots, between their walls and hedges."""
        geography = self._geography
        for anchor in geography.barriers.lots_on(start, end):
            if interior := geography.interior(anchor):
                a, b = (in_frame(interior.shell, Position.at(one))[0] for one in (start, end))
                if any(segments_cross(a, b, *one) for one in walls_on(interior.shell)):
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
        last = len(points) - 1
        skips = {min(at + one, last) for one in _SKIPS} - {at + 1}
        for to in sorted(skips, reverse=True):
            if length(points[to] - here) < _LONGEST_CUT_CM and barriers.is_open(here, points[to]):
                return to
        return at + 1

    def _strides(self, start: complex, end: complex) -> Iterator[Step]:
        count = math.ceil(length(end - start) / _STRIDE_CM)
        yield from (self._on_the_ground(start + (end - start) * k / count) for k in range(1, count))
        yield self._on_the_ground(end)

    def _on_the_ground(self, at_cm: complex) -> Step:
        return Step(at_cm, self._geography.barriers.footing_m(at_cm))
