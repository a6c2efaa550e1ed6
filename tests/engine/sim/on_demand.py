"""Tiles for a simulation with no picture, made as it needs them."""

from engine.core.memo import Memo
from engine.meshing.tiles import SMALLEST_TILE_M, WHOLE, TileKey
from engine.world.region import Region


def tiles_on_demand(mesher):
    tile, reach_cm = Memo(mesher.tile, 32), int(mesher.layout.rules.land.lot_radius_cm) + 1200

    def pieces(near):
        cells = Region.around(near.world_cm, reach_cm).cells(SMALLEST_TILE_M * 100)
        return [(tile(TileKey(0, i, j)), WHOLE) for i, j in cells]

    return pieces
