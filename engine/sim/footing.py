"""Where a body can stand in a room, when it has been put there only roughly."""

from collections.abc import Sequence

from engine.core.plane import length
from engine.interiors import polygons
from engine.interiors.floors import Floor
from engine.interiors.rooms import Role
from engine.sim.collision import BODY_RADIUS_M
from engine.sim.indoors import Whereabouts, in_frame, in_world, room_round
from engine.sim.position import Position
from engine.sim.room_rays import RoomPicker

_ROUGH_M = 0.6  # a place code's height is out by up to 0.4 m
_DOWN = (0.0, 0.0, -1.0)
_CLEAR_M = BODY_RADIUS_M - 0.05  # one who leans on a wall or a table is left there
_AROUND = [
    reach_m * way
    for reach_m in (0.2, 0.4, 0.7, 1.0, 1.5)
    for way in (1, 1j, -1, -1j, 0.7 + 0.7j, 0.7 - 0.7j, -0.7 + 0.7j, -0.7 - 0.7j)
]


def _free_spot(here: Whereabouts, at: complex) -> complex:
    floor, number = here
    pieces = [one.polygon for one in floor.furniture[number] if one.blocks]
    doors = (floor.plan.doors[one] for one in floor.plan.doors_of[number])
    if any(length(one.at - at) < one.width_m / 2 for one in doors):
        return at
    for spot in (at, *(at + one for one in _AROUND)):
        if polygons.contains(here.room.polygon, spot, -_CLEAR_M) and all(
            polygons.distance(one, spot) > _CLEAR_M for one in pieces
        ):
            return spot
    return floor.plan.hub_of(number)


def footing(floors: Sequence[Floor], picker: RoomPicker, feet: Position) -> Position | None:
    """Return a place on the floor, clear of walls and furniture; None outdoors or in mid-air."""
    waist = feet.moved(0j, _ROUGH_M)
    if (here := room_round(floors, waist)) is None:
        return None
    shell, floor_m = here.floor.shell, here.floor.plan.storey.floor_m
    at, height_m = in_frame(shell, feet)
    if here.room.role != Role.STAIRS and height_m < floor_m + _ROUGH_M:
        return in_world(shell, _free_spot(here, at), floor_m)
    below = picker.pick(floors, waist, _DOWN, 2 * _ROUGH_M)
    return below and below.position
