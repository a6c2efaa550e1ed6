"""What an inside adds to the outside: steps up to its doors, and a house over its stairs."""

from engine.city import City
from engine.interiors import polygons
from engine.interiors.core import PARTITION_M
from engine.interiors.doorways import OUTSIDE, Door
from engine.interiors.plans import FloorPlan
from engine.interiors.quads import Quads, paint_of
from engine.interiors.shell import Shell
from engine.interiors.stairs import Flight, add_flight, stoop
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

_STONE, _CONCRETE = (0.66, 0.64, 0.6), (0.7, 0.69, 0.66)
_LEAST_DROP_M, _MOST_DROP_M = 0.3, 4.0


def steps_to(city: City, shell: Shell, door: Door) -> Flight:
    """Return the steps from the street to the lot, straight before a door. They may be flat."""
    outwards = -door.inwards
    top = door.at + outwards * max(
        min(polygons.crossing(shell.lot, door.at, outwards)[1], 100.0), 0.1
    )
    ground_m = ground_height_m(city.layout.rules, shell.to_world_cm(top + outwards))
    drop_m = shell.base_m - ground_m - KERB_HEIGHT_M
    return stoop(
        top, outwards, door.width_m + 0.5, drop_m * (_LEAST_DROP_M < drop_m < _MOST_DROP_M)
    )


def _add_roof_house(plan: FloorPlan, drawn: Quads, solid: Quads) -> None:
    """It is a box round each room. From within, the caller draws none of it."""
    low_m, high_m = plan.storey.floor_m - 0.1, plan.rooms[0].ceiling_m + 0.15
    for room in plan.rooms:
        (low, high), margin = polygons.bounds(room.polygon), PARTITION_M * (1 + 1j)
        outline = polygons.rectangle(low - margin, high + margin)
        drawn.box(outline, low_m, high_m, paint_of(_CONCRETE))
        solid.box(outline, low_m, high_m)


def add_outside(city: City, shell: Shell, plan: FloorPlan, drawn: Quads, solid: Quads) -> None:
    """Only those who are out of doors meet what is `solid` here."""
    if shell.is_roof(plan.storey.level):
        _add_roof_house(plan, drawn, solid)
    for door in plan.doors if plan.storey.level == 0 else ():
        if door.rooms[0] == OUTSIDE and (flight := steps_to(city, shell, door)).low_m < 0:
            add_flight(flight, paint_of(_STONE), paint_of(_STONE, shade=0.85), drawn, solid)
