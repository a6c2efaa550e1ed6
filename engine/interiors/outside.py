"""What an inside adds to the outside: steps up to its doors, and a house over its stairs."""

import itertools
from collections.abc import Sequence

from engine.city import City
from engine.core.plane import clamp, dot, length, segments_within, unit
from engine.interiors import polygons
from engine.interiors.core import PARTITION_M
from engine.interiors.doorways import OUTSIDE, Door
from engine.interiors.faces import WallCut
from engine.interiors.plans import FloorPlan
from engine.interiors.quads import Quads, paint_of
from engine.interiors.shell import Shell
from engine.interiors.stairs import Flight, add_flight, stoop
from engine.world.terrain import KERB_HEIGHT_M, ground_height_m

_STONE, _CONCRETE = (0.66, 0.64, 0.6), (0.7, 0.69, 0.66)
_LEAST_DROP_M, _MOST_DROP_M = 0.2, 8.0
_GATE_STEP_M, _MOST_GATES, _PORCH_M, _ELBOW_ROOM_M = 0.3, 80, 1.1, 0.38


def _gates(shell: Shell, porch: complex) -> list[tuple[complex, complex]]:
    """List places on the lot's street edges, nearest first, each with the way out."""
    gates = []
    for (start, end), is_open in zip(polygons.edges(shell.lot), shell.is_on_street, strict=True):
        along, count = unit(end - start), int(length(end - start) / _GATE_STEP_M)
        gates += [
            (start + along * (_GATE_STEP_M * k), along * -1j)
            for k in range(2, count - 1)
            if is_open
        ]
    return sorted(gates, key=lambda one: length(one[0] - porch))[:_MOST_GATES]


def _is_clear(path: Sequence[complex], obstacles: Sequence[WallCut]) -> bool:
    legs = itertools.product(itertools.pairwise(path), obstacles)
    return not any(segments_within(*leg, one.start, one.end, _ELBOW_ROOM_M) for leg, one in legs)


def _path_out(shell: Shell, door: Door) -> tuple[list[complex], complex]:
    """Return a way from a door to the street, round any hedge, and how it leaves the lot."""
    outwards = -door.inwards
    to_edge_m = clamp(polygons.crossing(shell.lot, door.at, outwards)[1], 0.1, 100.0)
    for porch_m in (_PORCH_M, _PORCH_M / 2) if to_edge_m > _PORCH_M else ():
        porch = door.at + outwards * (porch_m + door.thickness_m / 2)
        for gate, way_out in _gates(shell, porch):
            for turn in (gate + way_out * dot(porch - gate, way_out), gate - way_out * porch_m):
                if _is_clear([gate, turn, porch], shell.obstacles):
                    return [porch, turn, gate], way_out
    return [door.at + outwards * to_edge_m], outwards


def approach(city: City, shell: Shell, door: Door) -> tuple[Flight, list[complex]]:
    """Return the steps from the street up to the level lot, which may be flat, and the way on."""
    path, outwards = _path_out(shell, door)
    flight = stoop(path[-1], outwards, door.width_m + 0.5, 0.0)
    for _ in range(2):  # the land may go on falling under the steps
        ground_m = ground_height_m(city.layout.rules, shell.to_world_cm(flight.foot))
        drop_m = shell.base_m - ground_m - KERB_HEIGHT_M
        drop_m *= _LEAST_DROP_M < drop_m < _MOST_DROP_M
        flight = stoop(path[-1], outwards, door.width_m + 0.5, drop_m)
    return flight, path[-2::-1]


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
        if door.rooms[0] == OUTSIDE and (flight := approach(city, shell, door)[0]).low_m < 0:
            add_flight(
                flight, paint_of(_STONE), paint_of(_STONE, shade=0.85), drawn, solid, is_filled=True
            )
