"""Ways through a building, from anywhere in it to anywhere else. Finding one is for a worker."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from engine.core.memo import Memo
from engine.core.plane import length, offset_from_segment, unit
from engine.interiors import polygons
from engine.interiors.doorways import OUTSIDE, Door
from engine.interiors.interior import Interior
from engine.interiors.outside import approach
from engine.interiors.plans import Placed, furnish_room, meets_a_wall
from engine.interiors.rooms import Role
from engine.interiors.routes import Waypoint, across_floor, up_stairs
from engine.navigation.furniture import Obstacles
from engine.navigation.routing import Passage
from engine.sim.indoors import in_frame, in_world, room_in
from engine.sim.position import Position
from engine.world.room_kinds import Furniture
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

_STAIRS = 0  # the room, on every floor
_MOST_STOREYS_ON_FOOT = 1
_ON_THE_ROOF_M, _ON_THE_PATH_M, _BEFORE_THE_STEPS_M, _PORCH_M = 1.5, 1.0, 1.0, 1.0
_CORNER_OF_LIFT_M = 0.4
_REMEMBERED_FLOORS, _REMEMBERED_DOORS = 4, 16


class Spot(NamedTuple):
    """A place in a building's frame. `OUTSIDE` is the street on level 0, and else the roof."""

    level: int
    room: int
    at: complex
    height_m: float

    @property
    def waypoint(self) -> Waypoint:
        return Waypoint(self.at, self.height_m)

    @property
    def is_in_the_street(self) -> bool:
        return (self.level, self.room) == (0, OUTSIDE)


def corners_of_lift(polygon: polygons.Polygon) -> tuple[complex, complex]:
    """Return the two places at its back, where she is in nobody's way."""
    low, high = polygons.bounds(polygon)
    y = high.imag - _CORNER_OF_LIFT_M
    return complex(low.real + _CORNER_OF_LIFT_M, y), complex(high.real - _CORNER_OF_LIFT_M, y)


def _nearest_leg(
    line: Sequence[Waypoint], at: complex, height_m: float | None = None
) -> tuple[float, int]:
    """Return how far a point is from a line, and from which leg. Height tells flights apart."""

    def gap_m(a: Waypoint, b: Waypoint) -> float:
        low_m, high_m = sorted((a.height_m, b.height_m))
        rise_m = 0.0 if height_m is None else max(low_m - height_m, height_m - high_m, 0.0)
        return length(offset_from_segment(at, a.at, b.at)) + 3 * rise_m

    return min((gap_m(a, b), k) for k, (a, b) in enumerate(pairwise(line)) if a.at != b.at)


class Passages:
    def __init__(self, interior: Interior) -> None:
        self.interior, self.shell = interior, interior.shell
        self.plan = Memo(interior.plan, _REMEMBERED_FLOORS)
        self.approach = Memo(self._approach, _REMEMBERED_DOORS)

    def spot_of(self, feet: Position) -> Spot:
        """Whoever is neither in a room nor on the roof counts as in the street."""
        (at, height_m), storeys = in_frame(self.shell, feet), self.shell.storeys
        level = sum(one.floor_m <= height_m + 0.5 for one in storeys[1:])
        if (room := room_in(self.shell, self.plan(level), feet)) is not None:
            return Spot(level, room, at, height_m)
        is_level = self.shell.is_roof(level) and height_m < storeys[-1].floor_m + _ON_THE_ROOF_M
        is_on_roof = is_level and any(
            polygons.contains(one.outline, at, 0.5) for one in storeys[-2].masses
        )
        return Spot(level * is_on_roof, OUTSIDE, at, height_m)

    def spot_in(self, level: int, room: int, at: complex) -> Spot:
        return Spot(level, room, at, self.shell.storeys[level].floor_m)

    def obstacles(self, level: int, room: int) -> Obstacles:
        plan = self.plan(level)
        return Obstacles(plan.rooms[room].polygon, furnish_room(plan, room)[0])

    def street_before(self, goal: Spot) -> Spot:
        """Return where the way to a spot leaves the street."""
        return Spot(0, OUTSIDE, *self.approach(self._street_door(goal))[0])

    def is_at_the_door(self, start: Spot, goal: Spot, reach_m: float) -> bool:
        return _nearest_leg(self.approach(self._street_door(goal)), start.at)[0] < reach_m

    def is_open_to_the_street(self, spot: Spot) -> bool:
        """The nearest outer door may lead only to a yard that is walled in."""
        legs = pairwise(one.at for one in self.approach(self._street_door(spot)))
        return not any(meets_a_wall(self.plan(0), *leg) for leg in legs)

    def entrance_for(self, goal: Spot) -> Spot | None:
        """Return a place just inside a door that leads from the street to a spot."""
        doors = self.plan(0).outer_doors
        halls = (self.spot_in(0, one.rooms[1], one.step_into(one.rooms[1])) for one in doors)
        joined = (one for one in halls if self.are_joined(one, goal))
        return next(filter(self.is_open_to_the_street, joined), None)

    def are_joined(self, start: Spot, goal: Spot) -> bool:
        """A shop may have no door but its own to the street."""
        rooms = (_STAIRS if one.level else one.room for one in (start, goal))
        return across_floor(self.plan(0), *rooms) is not None

    def between(self, start: Spot, goal: Spot, *, may_ride: bool = True) -> Passage:
        """If the lift is the better way, the passage ends in it."""
        points, lift_to = [start.waypoint], None
        if start.room == _STAIRS and self.shell.core:
            if goal[:2] == start[:2]:
                return self._passage([*points, *self._along_stairs(start, goal)], None)
            level = min(start.level + (goal.level > start.level), len(self.shell.storeys) - 1)
            points += self._along_stairs(start, self._landing(level))
            start = self._landing(level)
        lifts = [self.plan(one.level).room_with(Role.LIFT) for one in (start, goal)]
        is_far = abs(goal.level - start.level) > _MOST_STOREYS_ON_FOOT
        if may_ride and is_far and lifts[0] is not None and lifts[1] is not None:
            cabin = self.plan(start.level).rooms[lifts[0]].polygon
            lift_to, goal = (
                goal.level,
                self.spot_in(start.level, lifts[0], corners_of_lift(cabin)[0]),
            )
        if goal.level != start.level or (goal.room == _STAIRS and self.shell.core):
            points += self._across(start, self._landing(start.level))
            levels = range(*sorted((start.level, goal.level)))
            flights = [one for level in levels for one in up_stairs(self.interior, level)]
            points += flights if goal.level > start.level else flights[::-1]
            start = self._landing(goal.level)
        if goal.room == _STAIRS and self.shell.core:
            return self._passage([*points, *self._along_stairs(start, goal)], None)
        return self._passage([*points, *self._across(start, goal)], lift_to)

    def _passage(self, points: Sequence[Waypoint], lift_to: int | None) -> Passage:
        return Passage(tuple(in_world(self.shell, *one) for one, _ in groupby(points)), lift_to)

    def _landing(self, level: int) -> Spot:
        """Return the place just outside the stairs."""
        plan = self.plan(level)
        door = plan.doors[plan.doors_of[_STAIRS][0]]
        room = sum(door.rooms) - _STAIRS
        return self.spot_in(level, room, door.step_into(room))

    def _along_stairs(self, start: Spot, goal: Spot) -> list[Waypoint]:
        """Both are on the flights from one storey to the next, or at an end of them."""
        level = min(start.level, goal.level, len(self.shell.storeys) - 2)
        levels = range(max(level - 1, 0), level + 1)  # a storey begins a little under its floor
        line = [one for own in levels for one in up_stairs(self.interior, own)]

        first, last = (_nearest_leg(line, one.at, one.height_m)[1] for one in (start, goal))
        between = line[first + 1 : last + 1] if first <= last else line[first:last:-1]
        return [*between, goal.waypoint]

    def _street_door(self, spot: Spot) -> Door:
        plan = self.plan(0)
        way = across_floor(plan, OUTSIDE, _STAIRS if spot.level else spot.room)
        near = way[0].at if way else spot.at
        return min(plan.outer_doors, key=lambda one: length(one.step_into(OUTSIDE, 0.5) - near))

    def _approach(self, door: Door) -> list[Waypoint]:
        """Lead from the pavement up any steps, and to a street door."""
        city, shell = self.interior.city, self.shell
        (steps, path), floor_m = approach(city, shell, door), shell.storeys[0].floor_m
        street = steps.foot + unit(steps.half) * -1j * _BEFORE_THE_STEPS_M
        ground_m = ground_height_m(city.layout.rules, shell.to_world_cm(street)) + KERB_HEIGHT_M
        points = [Waypoint(street, ground_m - shell.base_m)]
        if length(steps.head - door.at) > _PORCH_M or steps.low_m:
            points += Waypoint(steps.foot, steps.low_m), Waypoint(steps.head, steps.high_m)
        points += (Waypoint(one, steps.high_m) for one in path)
        return [*points, Waypoint(door.step_into(OUTSIDE, 0.05), floor_m)]

    def _across(self, start: Spot, goal: Spot) -> list[Waypoint]:
        """Both are on one storey, and neither is on the stairs."""
        plan = self.plan(start.level)
        if start.is_in_the_street and goal.is_in_the_street:
            return [goal.waypoint]
        if start.is_in_the_street:
            return self._from_street(start, goal)
        if goal.is_in_the_street:
            return self._from_street(goal, start)[::-1]
        if (lanes := across_floor(plan, start.room, goal.room)) is None:  # as from shop to shop
            out, into = self.street_before(start), self.street_before(goal)
            return [*self._across(start, out), *self._across(into, goal)]
        return self._tightened(start.level, [start.at, *(one.at for one in lanes), goal.at])

    def _from_street(self, start: Spot, goal: Spot) -> list[Waypoint]:
        path = self.approach(self._street_door(goal))
        gap_m, leg = _nearest_leg(path, start.at)
        if gap_m < _ON_THE_PATH_M or polygons.contains(self.shell.lot, start.at):
            path = path[leg + 1 :]
        lanes = (across_floor(self.plan(0), OUTSIDE, goal.room) or [])[1:]
        within = self._tightened(0, [*(one.at for one in lanes), goal.at])
        return [start.waypoint, *path, *within]

    def _tightened(self, level: int, points: Sequence[complex]) -> list[Waypoint]:
        """The lanes go by each room's hub. Cut across a room where its furniture allows."""
        plan, way = self.plan(level), []
        for room, own in groupby(points, plan.room_at):
            lane = list(own)
            obstacles = self._in_the_open(level) if room is None else self.obstacles(level, room)
            way += obstacles.way(lane[0], lane[-1]) or lane
        return [Waypoint(one, plan.storey.floor_m) for one in way]

    def _in_the_open(self, level: int) -> Obstacles:
        """On the roof, she goes round the house over the stairs."""
        if not self.shell.is_roof(level):
            return Obstacles((), [])
        boxes = [polygons.bounds(one.polygon) for one in self.plan(level).rooms]
        rooms = [
            Placed(
                Furniture("room", -1, (high - low).real, (high - low).imag), (low + high) / 2, 1j
            )
            for low, high in boxes
        ]
        return Obstacles(self.shell.storeys[level - 1].masses[0].outline, rooms)
