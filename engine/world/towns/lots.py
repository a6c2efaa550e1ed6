"""The lots of a town's quarter: each is exactly the footprint of its building."""

from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np

import engine.world.town_records as records
from engine.core.hashing import text_key
from engine.core.structs import Array, dtype_of
from engine.world.blocks import Block, Side
from engine.world.landmarks import NO_LANDMARK
from engine.world.lots import Lot, LotCorner
from engine.world.parcels import Boundary
from engine.world.rules import Use
from engine.world.towns.slits import Ring, slit_ring
from engine.world.towns.walls import Outlook, walls_of

_TOWER_M = 40.0  # a building this tall has the intensity of a centre
_STREETS = {Outlook.STREET: Boundary.MINOR_STREET, Outlook.MAIN_STREET: Boundary.MAIN_STREET}


def _rings(walls: list[tuple[complex, int, int]]) -> Iterator[Ring]:
    ring: Ring = []
    for start, outlook, ends_ring in walls:
        ring.append((start, _STREETS.get(Outlook(outlook), Boundary.NEIGHBOUR)))
        if ends_ring:
            yield ring
            ring = []


def lots_of(
    origin: complex, buildings: Sequence[records.Building], blocks: Array[Block], sides: Array[Side]
) -> tuple[Array[Lot], Array[LotCorner]]:
    walls = walls_of(((one.whole, one.whole.rings) for one in buildings), origin, blocks, sides)
    lots, corners = [], list[tuple[complex, int]]()
    rings = _rings(walls[["start", "outlook", "ends_ring"]].tolist())
    for one in buildings:
        ring = slit_ring([next(rings) for _ in one.whole.rings], Boundary.NEIGHBOUR)
        if one.has_street and ring[0][1] == Boundary.NEIGHBOUR:
            ring[0] = ring[0][0], Boundary.MINOR_STREET
        key, anchor = text_key(one.id), complex(*one.anchor) - origin
        intensity, block_key = min(one.whole.height_m / _TOWER_M, 1.0), int(blocks[one.block].key)
        span = len(corners), len(ring)
        lots.append((key, Use.BUILDING, anchor, *span, intensity, block_key, NO_LANDMARK))
        corners += ring
    return (
        cast("Array[Lot]", np.array(lots, dtype_of(Lot))),
        cast("Array[LotCorner]", np.array(corners, dtype_of(LotCorner))),
    )
