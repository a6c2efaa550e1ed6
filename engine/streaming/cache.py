"""Loaded tiles, under a budget of bytes."""

from collections import OrderedDict
from collections.abc import Collection

from engine.meshing.tiles import Tile, TileKey

# Evicting down to this share leaves room for a while, so a full cache does not churn.
_LOW_WATER = 0.85


class TileCache:
    def __init__(self, budget_bytes: int) -> None:
        self.budget_bytes = budget_bytes
        self.byte_count = 0
        self.tiles: OrderedDict[TileKey, Tile] = OrderedDict()  # least recently wanted first

    def add(self, tile: Tile) -> None:
        self.tiles[tile.key] = tile
        self.byte_count += tile.byte_count

    def touch(self, key: TileKey) -> None:
        self.tiles.move_to_end(key)

    def evict(self, wanted: Collection[TileKey]) -> list[TileKey]:
        """Drop tiles if over budget, and name them. Wanted tiles stay whatever they cost."""
        if self.byte_count <= self.budget_bytes:
            return []
        evicted = []
        for key in [key for key in self.tiles if key not in wanted]:
            if self.byte_count <= self.budget_bytes * _LOW_WATER:
                break
            self.byte_count -= self.tiles.pop(key).byte_count
            evicted.append(key)
        return evicted
