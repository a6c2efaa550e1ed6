"""Where a body is among the floors that are loaded."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.interiors.floors import Floor
from engine.interiors.plans import FloorPlan
from engine.interiors.rooms import Role, Room
from engine.interiors.shell import Shell
from engine.sim.position import Position

_IN_A_WALL_M = 0.33  # so that a doorway is in one room or the other
_BELOW_FLOOR_M, _DOORSTEP_M = 0.5, 0.85


class Whereabouts(NamedTuple):
    floor: Floor
    number: int  # of the room

    @property
    def room(self) -> Room:
        return self.floor.plan.rooms[self.number]


def in_frame(shell: Shell, place: Position) -> tuple[complex, float]:
    """Return a place in a building's frame, with its height."""
    return place.metres_from(
        shell.anchor_cm
    ) * shell.axis.conjugate(), place.height_m - shell.base_m


def in_world(shell: Shell, at: complex, height_m: float) -> Position:
    return Position.at(shell.anchor_cm, shell.base_m + height_m).moved(at * shell.axis)


def room_in(shell: Shell, plan: FloorPlan, place: Position) -> int | None:
    """Find the room that a point is in. Stairs belong to a floor until just under the next."""
    (at, height_m), (low, high) = in_frame(shell, place), plan.bounds
    is_near = low.real - 1 < at.real < high.real + 1 and low.imag - 1 < at.imag < high.imag + 1
    if not is_near or height_m < plan.storey.floor_m - _BELOW_FLOOR_M:
        return None
    above = shell.storeys[plan.storey.level + 1 :][:1]
    if above and height_m >= above[0].floor_m - _BELOW_FLOOR_M:
        return None
    number = plan.room_at(at)
    number = plan.room_at(at, _IN_A_WALL_M) if number is None else number
    if number is None:
        return None
    room = plan.rooms[number]
    return number if height_m < room.ceiling_m or (above and room.role == Role.STAIRS) else None


def room_round(floors: Iterable[Floor], place: Position) -> Whereabouts | None:
    for floor in floors:
        if (number := room_in(floor.shell, floor.plan, place)) is not None:
            return Whereabouts(floor, number)
    return None


def is_at_a_door(floors: Iterable[Floor], feet: Position) -> bool:
    """Return whether a body is on a doorstep, where the building's outside must let it pass."""
    for floor in floors:
        at, height_m = in_frame(floor.shell, feet)
        for door in (
            floor.plan.outer_doors if -1.0 < height_m - floor.plan.storey.floor_m < 1.2 else ()
        ):
            offset = (at - door.at) * door.inwards.conjugate()
            is_in_line = abs(offset.imag) < door.width_m / 2
            if is_in_line and -_DOORSTEP_M - door.thickness_m / 2 < offset.real < _DOORSTEP_M:
                return True
    return False
