"""What there is to bump into round one player."""

from collections.abc import Callable, Iterable
from typing import NamedTuple, cast

from engine.core.plane import CM_PER_M, length
from engine.core.structs import Array, UInt32
from engine.meshing.clusters import QUADRANTS
from engine.meshing.mesher import Mesher
from engine.meshing.tiles import Tile
from engine.sim.collision import Collider, Obstacles, gather_obstacles, slide
from engine.sim.position import Position
from engine.world.terrain import ground_height_m

Pieces = Callable[[Position], Iterable[tuple[Tile, int]]]  # tiles, each with a mask of quadrants

_SLACK_M = 3.0  # how far a player may stray before obstacles are gathered again
_MARGIN_M = 1.0
_MOVES_PER_GATHERING = 30  # so that tiles that have just arrived count soon


class MoveResult(NamedTuple):
    position: Position
    travelled: complex
    is_supported: bool
    hit_ceiling: bool


class Surroundings:
    def __init__(self, mesher: Mesher, pieces: Pieces) -> None:
        self._rules = mesher.layout.rules
        self._palette = mesher.dressing.palette
        self._pieces = pieces
        self._obstacles = Obstacles.new()
        self._body = Collider.new()
        self._centre, self._level_m = 0j, 0.0
        self._moves_left = 0

    def ground_m(self, position: Position) -> float:
        return float(ground_height_m(self._rules, position.world_cm))

    def move(self, start: Position, travel: complex, climb_m: float, cling_m: float) -> MoveResult:
        reach_m = max(length(travel), abs(climb_m)) + _MARGIN_M
        self._moves_left -= 1
        strayed_m = max(length(start.metres_from(self._centre)), self._level_m - start.height_m)
        if self._moves_left < 0 or strayed_m + reach_m > self._obstacles.radius_m:
            self._gather(start, reach_m + _SLACK_M)
        body, feet = self._body, start.metres_from(self._centre)
        body.feet, body.height_m = feet, start.height_m
        slide(body, self._obstacles, travel, climb_m, self.ground_m(start), cling_m)
        travelled = complex(body.feet) - feet
        end = start.moved(travelled, float(body.height_m) - start.height_m)
        return MoveResult(end, travelled, bool(body.is_supported), bool(body.hit_ceiling))

    def _gather(self, around: Position, radius_m: float) -> None:
        self._centre, self._level_m = around.world_cm, around.height_m
        self._moves_left = _MOVES_PER_GATHERING
        self._obstacles.count, self._obstacles.radius_m = 0, radius_m
        for tile, mask in self._pieces(around):
            if tile.top_m > self._level_m - radius_m and tile.gap_m(self._centre) < radius_m:
                for quadrant in range(QUADRANTS):
                    if mask >> quadrant & 1:
                        self._gather_quadrant(tile, quadrant, radius_m)

    def _gather_quadrant(self, tile: Tile, quadrant: int, radius_m: float) -> None:
        shift = (tile.key.origin - self._centre) / CM_PER_M
        box, x, y = tile.bounds[quadrant], -shift.real, -shift.imag
        below_m = self._level_m - box.top
        if max(box.west - x, x - box.east, box.south - y, y - box.north, below_m) < radius_m:
            for part, starts in zip(tile.mesh, tile.index_starts, strict=True):
                indices = cast(
                    "Array[UInt32]", part.indices[starts[quadrant] : starts[quadrant + 1]]
                )
                gather_obstacles(part.vertices, indices, self._palette, shift, self._obstacles)
