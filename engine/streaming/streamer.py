"""Keeping the right tiles loaded as the view moves."""

import logging
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Protocol

from engine.core.plane import CM_PER_M
from engine.meshing.mesher import Mesher
from engine.meshing.tiles import WHOLE, Tile, TileKey
from engine.sim.position import Position
from engine.streaming.cache import TileCache
from engine.streaming.selection import TileSelector
from engine.streaming.view import View
from engine.streaming.workers import Workers
from engine.world.region import Region
from engine.world.terrain import ground_height_m, valley_level_m

_ELBOW_ROOM_CM, _TICKS_REACH_CM = 400, 3000
_log = logging.getLogger(__name__)

Masks = Mapping[TileKey, int]  # for each tile, a bit for each quadrant


class TileSink(Protocol):
    def upload(self, tile: Tile) -> None: ...
    def discard(self, key: TileKey) -> None: ...


class Streamer:
    """Call `update` once a frame. `cover` is then the finest loaded detail for every place."""

    def __init__(
        self,
        mesher: Mesher,
        sink: TileSink,
        reaches_m: Sequence[float],
        budget_bytes: int,
        workers: int,
        make: Callable[[TileKey], Tile] | None = None,
    ) -> None:
        """Tiles are the mesher's, unless `make` has another way to the same ones."""
        self.cache = TileCache(budget_bytes)
        self.cover: Masks = {}
        self.wanted: list[TileKey] = []
        self.missing: list[TileKey] = []
        self.warnings: list[str] = []  # the rules' warnings
        self.top_level = len(reaches_m) - 1
        self._rules, self.palette = mesher.layout.rules, mesher.dressing.palette
        quay_m = mesher.dressing.styles.quay_m if mesher.layout.has_quays else 0.0
        self._lowest_m = valley_level_m(self._rules) - float(quay_m)
        self._sink, self._overhang_cm = sink, int(self._rules.land.lot_radius_cm)
        self._selector = TileSelector(reaches_m, self._overhang_cm / CM_PER_M)
        self._workers = Workers(make or mesher.tile, workers)
        self._usable: list[TileKey] = []
        self._last_choice = b""
        self._chosen_for: View | None = None

    def update(self, view: View, wait_s: float = 0.0, most_finer: float = math.inf) -> None:
        """Ask for what the view needs, and take in what has arrived.

        Tiles of the top level are never held back, since a missing one is a hole.
        """
        is_new_choice = self._choose(view)
        if self._take_in(wait_s, most_finer) or is_new_choice:
            self._refresh()

    def follow(self, view: View, most_finer: float = math.inf) -> None:
        """Do as `update` does, but choose tiles anew only when the view has moved on a little."""
        if self._chosen_for is None or not view.is_about(self._chosen_for):
            self.update(view, 0.0, most_finer)
        elif self._take_in(0.0, most_finer):
            self._refresh()

    def pieces(self) -> Iterator[tuple[Tile, int]]:
        for key, mask in self.cover.items():
            yield self.cache.tiles[key], mask

    def pieces_round(self, place: Position) -> Iterator[tuple[Tile, int]]:
        """Yield those that someone at `place` might touch within a tick."""
        around = Region.around(place.world_cm, self._overhang_cm + _TICKS_REACH_CM)
        for level in range(self.top_level + 1):
            for i, j in around.cells(TileKey(level, 0, 0).size_cm):
                if mask := self.cover.get(key := TileKey(level, i, j)):
                    yield self.cache.tiles[key], mask

    def coarsest_round(self, place: Position, reach_m: float) -> list[Tile]:
        """List the loaded tiles of the top level in a square, whether or not they are drawn."""
        around = Region.around(place.world_cm, int(reach_m * CM_PER_M))
        cells = around.cells(TileKey(self.top_level, 0, 0).size_cm)
        found = (self.cache.tiles.get(TileKey(self.top_level, i, j)) for i, j in cells)
        return [tile for tile in found if tile]

    def has_all_round(self, place: Position) -> bool:
        """Return whether all is loaded that someone at `place` could stand on or bump into."""
        around = Region.around(place.world_cm, self._overhang_cm + _ELBOW_ROOM_CM)
        return not any(around.touches(key.square) for key in self.missing)

    def close(self, *, waits: bool = True) -> None:
        self._workers.close(waits=waits)

    def _choose(self, view: View) -> bool:
        ground_m = ground_height_m(self._rules, view.eye.world_cm)
        chosen = self._selector.choose(view, ground_m, ground_m - self._lowest_m)
        self._chosen_for, choice = view, chosen.rows.tobytes()
        if choice == self._last_choice:
            return False
        self._last_choice = choice
        self.wanted, self._usable = chosen.wanted(), chosen.usable()
        self.missing = [key for key in self.wanted if key not in self.cache.tiles]
        self._workers.request(self.missing)
        return True

    def _take_in(self, wait_s: float, most_finer: float) -> bool:
        tile = self._workers.take(wait_s if self.missing else 0.0)
        has_arrivals = tile is not None
        while tile is not None:
            self.cache.add(tile)
            self._sink.upload(tile)
            for warning in sorted(set(tile.warnings).difference(self.warnings)):
                _log.warning("%s; the lot gets a stand-by building", warning)
                self.warnings.append(warning)
            most_finer -= tile.key.level < self.top_level
            tile = self._workers.take(least_level=0 if most_finer > 0 else self.top_level)
        return has_arrivals

    def _refresh(self) -> None:
        """A quadrant stays in the picture until the tile that refines it is there."""
        loaded, cover = self.cache.tiles, {}
        for key in self._usable:
            if key in loaded:
                self.cache.touch(key)
                if key.level == self.top_level:
                    cover[key] = WHOLE
                elif (parent := key.parent) in cover:
                    cover[key] = WHOLE
                    cover[parent] &= ~(1 << key.quadrant)
        cover = {key: mask for key, mask in cover.items() if mask}
        if cover != self.cover:  # its readers work again whenever it is another object
            self.cover = cover
        self.missing = [key for key in self.missing if key not in loaded]
        for key in self.cache.evict(set(self._usable)):
            self._sink.discard(key)
