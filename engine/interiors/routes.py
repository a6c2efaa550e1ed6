"""Ways through a building, along the lanes that furniture keeps clear."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.core.plane import unit
from engine.interiors import polygons
from engine.interiors.doorways import OUTSIDE
from engine.interiors.interior import Interior
from engine.interiors.outside import approach
from engine.interiors.plans import FloorPlan
from engine.interiors.rooms import Role
from engine.interiors.stairs import flights_in


class Waypoint(NamedTuple):
    """It is in the building's frame."""

    at: complex
    height_m: float


def _doors_between(plan: FloorPlan, start: int, goal: int) -> list[int] | None:
    ways: dict[int, list[int]] = {start: []}
    for room in (waiting := [start]):
        own = (
            plan.doors_of[room]
            if room != OUTSIDE
            else [k for k, one in enumerate(plan.doors) if OUTSIDE in one.rooms]
        )
        for number in own if room != OUTSIDE or start == OUTSIDE else ():
            if (other := sum(plan.doors[number].rooms) - room) not in ways:
                ways[other] = [*ways[room], number]
                waiting.append(other)
    return ways.get(goal)


def across_floor(plan: FloorPlan, start: int, goal: int) -> list[Waypoint] | None:
    """Lead from one room to the hub of another, or to the stairs. Either may be OUTSIDE.

    Return None if the only way is by the street.
    """
    if (doors := _doors_between(plan, start, goal)) is None:
        return None
    points, room = [], start
    for door in (plan.doors[one] for one in doors):
        before, room = room, sum(door.rooms) - room
        for own, order in ((before, 1), (room, -1)):
            if own == OUTSIDE:
                points.append(door.step_into(own, 0.5))
            elif plan.rooms[own].role != Role.STAIRS:
                points += [plan.hub_of(own), door.step_into(own)][::order]
    return [
        Waypoint(one, plan.storey.floor_m)
        for k, one in enumerate(points)
        if not k or one != points[k - 1]
    ]


def up_stairs(interior: Interior, level: int) -> Iterator[Waypoint]:
    """Lead from the corridor of a storey to that of the next."""
    shell = interior.shell
    assert shell.core
    well = polygons.inset(shell.core.stairs, 0.06)
    flights = flights_in(well, shell.storeys[level].floor_m, shell.storeys[level + 1].floor_m)
    corridor_y = shell.core.corner.imag - 0.7
    yield Waypoint(complex(flights[0].foot.real, corridor_y), flights[0].low_m)
    for flight in flights:
        beyond = 0.55j * (1 if flight.head.imag > flight.foot.imag else -1)
        yield Waypoint(flight.foot - beyond, flight.low_m)
        yield Waypoint(flight.head + beyond, flight.high_m)
    yield Waypoint(complex(flights[-1].head.real, corridor_y), flights[-1].high_m)


def from_street(interior: Interior, level: int, room: int) -> list[Waypoint]:
    """Lead from the pavement to a room by the stairs. On the roof, the room may be OUTSIDE."""
    ground = interior.plan(0)
    goal = ground.room_with(Role.STAIRS) if level else room
    assert goal is not None
    door = ground.doors[(_doors_between(ground, OUTSIDE, goal) or [0])[0]]
    steps, path = approach(interior.city, interior.shell, door)
    route = [Waypoint(steps.foot + unit(steps.half) * -0.4j, steps.low_m)]
    route += [*(Waypoint(one, 0.0) for one in path), *(across_floor(ground, OUTSIDE, goal) or ())]
    for below in range(level):
        route += up_stairs(interior, below)
    if level:
        route += across_floor(interior.plan(level), 0, room) or ()
    return route
