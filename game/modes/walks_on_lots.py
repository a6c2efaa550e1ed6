"""The parts of a bot's way that are on a building's lot: its rooms, stairs, paths and garden."""

from itertools import chain, pairwise
from typing import NamedTuple

from engine.core.plane import distance_to_segment, length, segments_cross, unit
from engine.interiors import polygons
from engine.interiors.doorways import OUTSIDE
from engine.interiors.plans import Placed
from engine.interiors.rooms import Role
from engine.interiors.shell import Shell
from engine.navigation.furniture import Obstacles
from engine.navigation.passages import Passages, Spot, corners_of_lift
from engine.sim.indoors import in_world
from engine.sim.position import Position
from engine.world.room_kinds import Furniture

_MOST_FLOORS_BY_STAIRS, _MOST_GARDEN_WALLS = 4, 80
_SHORTEST_WALL_M, _ON_THE_PATH_M, _IN_A_DOORWAY_M = 0.5, 0.4, 1.3
_A_STAIR_M, _THROUGH_A_DOOR_CM = 0.3, 200.0


class Step(NamedTuple):
    """A point to go straight to."""

    at_cm: complex
    height_m: float
    is_indoors: bool = False
    is_narrow: bool = False  # as on a bridge: a new way can only begin after it


def step_to(place: Position, **kind: bool) -> Step:
    return Step(place.world_cm, place.height_m, **kind)


def _is_narrow(start: Position, end: Position) -> bool:
    is_short = length(end.world_cm - start.world_cm) < _THROUGH_A_DOOR_CM
    return is_short or abs(end.height_m - start.height_m) > _A_STAIR_M


def _clear_of_walls(building: Passages, spot: Spot) -> Spot:
    """A doorway belongs to a room, but no straight line leads from it across that room."""
    plan = building.plan(spot.level)
    if spot.room == OUTSIDE or plan.room_at(spot.at) is not None:
        return spot
    doors = (plan.doors[one] for one in plan.doors_of[spot.room])
    door = min(doors, key=lambda one: length(one.at - spot.at))
    if length(door.at - spot.at) < _IN_A_DOORWAY_M:
        return spot._replace(at=door.step_into(spot.room, 0.3))
    return spot._replace(at=spot.at + unit(plan.hub_of(spot.room) - spot.at) * 0.4)


def passage(building: Passages, start: Spot, goal: Spot) -> list[Step]:
    """Either end may be in the street."""
    first = in_world(building.shell, start.at, start.height_m)
    start, goal = _clear_of_walls(building, start), _clear_of_walls(building, goal)
    may_ride = abs(goal.level - start.level) > _MOST_FLOORS_BY_STAIRS
    way = building.between(start, goal, may_ride=may_ride)
    points = [first, *way.points]
    if way.lift_to is not None:
        plan = building.plan(way.lift_to)
        lift = plan.room_with(Role.LIFT) or 0
        cabin = building.spot_in(way.lift_to, lift, corners_of_lift(plan.rooms[lift].polygon)[0])
        points += building.between(cabin, goal, may_ride=False).points
    return [
        step_to(to, is_indoors=True, is_narrow=_is_narrow(before, to))
        for before, to in pairwise([points[0], *points])
    ]


def way_in(building: Passages, goal: Spot) -> list[Step]:
    """Lead from the street to a room or the roof. The way is empty if there is none."""
    if building.is_open_to_the_street(goal):
        return passage(building, building.street_before(goal), goal)
    if (hall := building.entrance_for(goal)) is None:
        return []
    return [*way_in(building, hall), *passage(building, hall, goal)[1:]]


def walls_on(shell: Shell) -> list[tuple[complex, complex]]:
    """List a lot's walls and hedges. Its rooms are walled too, where the rules leave a gap."""
    outlines = (polygons.edges(one.outline) for one in shell.storeys[0].masses)
    return [*(one[:2] for one in shell.obstacles), *chain.from_iterable(outlines)]


def round_walls(building: Passages, start: complex, goal: complex) -> list[complex] | None:
    """Find a way across a lot, round its walls and hedges. It is in the building's frame."""
    walls = walls_on(building.shell)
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


def up_the_path(building: Passages, goal: Spot, feet: Position) -> list[Step]:
    """Lead from the street to a spot in a building's grounds, by the path to one of its doors."""
    doors = sorted(building.plan(0).outer_doors, key=lambda one: length(one.at - goal.at))
    for path in map(building.approach, doors):
        for count, (before, after) in enumerate(pairwise(path), 1):
            if distance_to_segment(goal.at, before.at, after.at) < _ON_THE_PATH_M:
                return [
                    *(step_to(in_world(building.shell, *one)) for one in path[:count]),
                    step_to(feet),
                ]
    *path, door = building.approach(doors[0])  # against the door, there is no room to turn
    path += (
        door._replace(at=one) for one in (round_walls(building, path[-1].at, goal.at) or [])[1:]
    )
    return [step_to(in_world(building.shell, *one)) for one in path]
