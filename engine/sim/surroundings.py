"""What there is to bump into round one player."""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple, cast

from engine.core.mesh import Part
from engine.core.plane import CM_PER_M, length
from engine.core.structs import Array, UInt32, table
from engine.interiors.floors import Floor
from engine.meshing.clusters import QUADRANTS
from engine.meshing.mesher import Mesher
from engine.meshing.tiles import Tile
from engine.sim.collision import STEEPEST_FLOOR, Collider, Obstacles, gather_obstacles, slide
from engine.sim.handling import Handling
from engine.sim.hull import AXLE_SHARE, Hull, settle_hull
from engine.sim.indoors import is_at_a_door, room_round
from engine.sim.position import Position
from engine.world.terrain import ground_height_m

Pieces = Callable[[Position], Iterable[tuple[Tile, int]]]  # tiles, each with a mask of quadrants

_SLACK_M = 3.0  # how far a player may stray before obstacles are gathered again
_MARGIN_M = 1.0
_MOVES_PER_GATHERING = 30  # so that tiles that have just arrived count soon


class _Zone(Enum):
    OUTDOORS = auto()
    DOORSTEP = auto()  # the city's floors count here, and not its walls
    INDOORS = auto()


class MoveResult(NamedTuple):
    position: Position
    travelled: complex
    is_supported: bool
    hit_ceiling: bool


class Rest(NamedTuple):
    """How a vehicle comes to rest among the city's triangles."""

    push: complex  # out of the walls
    touch: complex  # where they push it, from its middle
    front_m: float  # the floors under its axles
    rear_m: float
    is_over_water: bool


class Surroundings:
    def __init__(self, mesher: Mesher, pieces: Pieces) -> None:
        self._rules = mesher.layout.rules
        self._palette = mesher.dressing.palette
        self._pieces = pieces
        self._obstacles = Obstacles.new()
        self._body, self._hull = Collider.new(), Hull.new()
        self._centre, self._level_m = 0j, 0.0
        self._moves_left = 0
        self.floors: Sequence[Floor] = ()  # of the buildings that may be entered
        self._gathered: tuple[Sequence[Floor], _Zone] = self.floors, _Zone.OUTDOORS

    def ground_m(self, position: Position) -> float:
        return float(ground_height_m(self._rules, position.world_cm))

    def move(self, start: Position, travel: complex, climb_m: float, cling_m: float) -> MoveResult:
        self._cover(start, max(length(travel), abs(climb_m)) + _MARGIN_M, self._zone_at(start))
        body, feet = self._body, start.metres_from(self._centre)
        body.feet, body.height_m = feet, start.height_m
        slide(body, self._obstacles, travel, climb_m, self.ground_m(start), cling_m)
        travelled = complex(body.feet) - feet
        end = start.moved(travelled, float(body.height_m) - start.height_m)
        return MoveResult(end, travelled, bool(body.is_supported), bool(body.hit_ceiling))

    def rest(self, middle: Position, ahead: complex, slope: float, size: Handling) -> Rest:
        self._cover(middle, size.length_m / 2 + _MARGIN_M, _Zone.OUTDOORS)
        hull, at = self._hull, middle.metres_from(self._centre)
        hull.at, hull.ahead, hull.touch = at, ahead, 0j
        hull.length_m, hull.radius_m = size.length_m, size.width_m / 2
        front, rear, axle_m = hull.front, hull.rear, AXLE_SHARE * size.length_m
        for axle, along_m in ((front, axle_m), (rear, -axle_m)):
            axle.height_m = middle.height_m + slope * along_m
            axle.ground_m = self.ground_m(middle.moved(ahead * along_m))
        settle_hull(hull, self._obstacles)
        floors_m = float(front.floor_m), float(rear.floor_m)
        is_over_water = bool(front.is_over_water or rear.is_over_water)
        return Rest(complex(hull.at) - at, complex(hull.touch), *floors_m, is_over_water)

    def _zone_at(self, feet: Position) -> _Zone:
        floors = [one for one in self.floors if not one.plan.storey.is_court]
        if is_at_a_door(floors, feet):
            return _Zone.DOORSTEP
        return _Zone.INDOORS if room_round(floors, feet) else _Zone.OUTDOORS

    def _cover(self, start: Position, reach_m: float, zone: _Zone) -> None:
        self._moves_left -= 1
        if self._gathered != (self.floors, zone):
            self._gathered, self._moves_left = (self.floors, zone), -1
        strayed_m = max(length(start.metres_from(self._centre)), self._level_m - start.height_m)
        if self._moves_left < 0 or strayed_m + reach_m > self._obstacles.radius_m:
            self._gather(start, reach_m + _SLACK_M)

    def _gather(self, around: Position, radius_m: float) -> None:
        self._centre, self._level_m = around.world_cm, around.height_m
        self._moves_left = _MOVES_PER_GATHERING
        self._obstacles.count, self._obstacles.radius_m = 0, radius_m
        obstacles, (floors, zone) = self._obstacles, self._gathered
        if zone != _Zone.INDOORS:
            self._gather_city(around, radius_m)
            for floor in floors:
                self._gather_part(floor, floor.outside_solid)
        if zone == _Zone.DOORSTEP:
            rows = table(obstacles.items)[: obstacles.count]
            kept = rows[rows["rise"] >= STEEPEST_FLOOR]
            obstacles.count, rows[: len(kept)] = len(kept), kept
        for floor in floors if zone != _Zone.OUTDOORS else ():
            self._gather_part(floor, floor.solid)

    def _gather_part(self, floor: Floor, part: Part) -> None:
        shift, first = (floor.shell.anchor_cm - self._centre) / CM_PER_M, self._obstacles.count
        gather_obstacles(part.vertices, part.indices, self._palette, shift, self._obstacles)
        table(self._obstacles.items)["heights"][first : self._obstacles.count] += floor.shell.base_m

    def _gather_city(self, around: Position, radius_m: float) -> None:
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
