"""The lots of a town's quarter: each is exactly the footprint of its building."""

from collections.abc import Sequence
from typing import cast

import numpy as np

import engine.world.town_records as records
from engine.core.hashing import text_key
from engine.core.structs import Array, dtype_of
from engine.world.blocks import Block
from engine.world.landmarks import NO_LANDMARK
from engine.world.lots import Lot, LotCorner
from engine.world.parcels import Boundary
from engine.world.rules import Use

_TOWER_M = 40.0  # a building this tall has the intensity of a centre


def lots_of(
    origin: complex, buildings: Sequence[records.Building], blocks: Array[Block]
) -> tuple[Array[Lot], Array[LotCorner]]:
    lots, corners = [], list[tuple[complex, int]]()
    for one in buildings:
        ring = [point - origin for point in records.points_in(one.whole.rings[0])]
        key, anchor = text_key(one.id), complex(*one.anchor) - origin
        intensity, block_key = min(one.whole.height_m / _TOWER_M, 1.0), int(blocks[one.block].key)
        span = len(corners), len(ring)
        lots.append((key, Use.BUILDING, anchor, *span, intensity, block_key, NO_LANDMARK))
        front = Boundary.MINOR_STREET if one.has_street else Boundary.NEIGHBOUR
        corners += [(ring[0], front), *((point, Boundary.NEIGHBOUR) for point in ring[1:])]
    return (
        cast("Array[Lot]", np.array(lots, dtype_of(Lot))),
        cast("Array[LotCorner]", np.array(corners, dtype_of(LotCorner))),
    )
