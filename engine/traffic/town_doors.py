"""The doors of a real town: those of its places, and the middle of each other building's front."""

from typing import cast

import numpy as np

from engine.core.jit import helper, kernel
from engine.core.plane import distance_to_segment, dot, unit
from engine.core.structs import Array, dtype_of
from engine.traffic.network import Network, in_metres, is_raised, nearest_on
from engine.traffic.pavements import Entrance, Sights, add_door
from engine.traffic.timetable import is_within
from engine.world.blocks import Block, Side
from engine.world.fixtures import side_at
from engine.world.lots import Lot, LotCorner
from engine.world.quarters import Mapped

_LONGEST_PATH_CM, _FACING_COSINE = 3000.0, 0.6


def town_entrances(town: Mapped, origin: complex) -> Array[Entrance]:
    lots = {one.id: number for number, one in enumerate(town.buildings)}
    rows = [(lots[one.building], complex(*one.at)) for one in town.places if one.building in lots]
    with_places = {lot for lot, _ in rows}
    for lot, building in enumerate(town.buildings):
        if building.has_street and building.whole.base_m == 0.0 and lot not in with_places:
            x, y, next_x, next_y = building.whole.rings[0][:4]
            rows.append((lot, complex(x + next_x, y + next_y) * 0.5))
    entrances = np.array(rows, dtype_of(Entrance))
    entrances["point"] -= origin
    return cast("Array[Entrance]", entrances)


@helper
def _wall_at(lot: Lot, corners: Array[LotCorner], point: complex) -> tuple[complex, complex]:
    wall, least_cm = (0j, 0j), np.inf
    for k in range(lot.corner_count):
        start = corners[lot.first_corner + k].point
        end = corners[lot.first_corner + (k + 1) % lot.corner_count].point
        gap_cm = distance_to_segment(point, start, end)
        wall, least_cm = ((start, end), gap_cm) if gap_cm < least_cm else (wall, least_cm)
    return wall


@kernel
def add_town_doors(
    network: Network,
    origin: complex,
    first_arc: int,
    blocks: Array[Block],
    sides: Array[Side],
    lots: Array[Lot],
    corners: Array[LotCorner],
    entrances: Array[Entrance],
    out: Sights,
) -> None:
    """A door is used if it faces a pavement at ground level, perhaps across a garden."""
    for index in range(len(entrances)):
        point, lot = entrances[index].point, lots[entrances[index].lot]
        if not is_within(in_metres(network, origin, point), 0.0):
            continue
        start, end = _wall_at(lot, corners, point)
        point, ahead, side = nearest_on(start, end, point), unit(end - start), -1
        for block in range(len(blocks)):
            if blocks[block].key == lot.block_key:
                side = side_at(sides, blocks[block], point, _LONGEST_PATH_CM)
        faces_it = side >= 0 and dot(ahead, sides[side].heading) > _FACING_COSINE
        if faces_it and not is_raised(network.arcs[first_arc + side]):
            add_door(network, origin, first_arc + side, point, point, ahead, out)
