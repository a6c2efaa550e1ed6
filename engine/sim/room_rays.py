"""Rays in buildings: what is looked at in a room, and whether a wall is in the way."""

import math
from collections.abc import Callable, Sequence

from engine.core.mesh import Palette, Part
from engine.core.plane import dot
from engine.core.space import Vec
from engine.core.structs import table
from engine.interiors.doorways import Leaf
from engine.interiors.floors import Floor
from engine.meshing.clusters import Cluster
from engine.sim.indoors import in_frame, room_round
from engine.sim.picking import Hit
from engine.sim.position import Position
from engine.sim.rays import Ray, cross_clusters

_ON_A_WALL_M = 0.02
_EVERYWHERE = {"west": -1, "south": -1, "bottom": -1, "east": 1, "north": 1, "top": 1}


def way_between(start: Position, end: Position) -> tuple[Vec, float]:
    """Return a unit vector, and the distance."""
    flat, up_m = end.metres_from(start.cell) - start.offset, end.height_m - start.height_m
    size_m = max(math.sqrt(dot(flat, flat) + up_m * up_m), 1e-6)
    return (flat.real / size_m, flat.imag / size_m, up_m / size_m), size_m


def is_glass(floors: Sequence[Floor], place: Position) -> bool:
    """Return whether a point on a room's wall is in a window or a glazed door."""
    if (here := room_round(floors, place)) is None:
        return False
    at, height_m = in_frame(here.floor.shell, place)
    plan = here.floor.plan
    for span, low_m, high_m, opening, door in (one for own in plan.gaps for one in own):
        if opening and (door < 0 or opening.panes[0]) and low_m < height_m < high_m:
            offset = (at - span.wall.start) * span.wall.along.conjugate()
            is_in_wall = -span.thickness_m - _ON_A_WALL_M < offset.imag < _ON_A_WALL_M
            if is_in_wall and span.start_m < offset.real < span.end_m:
                return True
    return False


class RoomPicker:
    """Windows and shut doors stop a ray, and furniture is a box. It is for one thread at a time."""

    def __init__(self, palette: Palette, open_share: Callable[[Floor, int], float]) -> None:
        self._palette, self._open_share = palette, open_share
        self._ray, self._whole = Ray.new(), Cluster.rows(1)
        for side, sign in _EVERYWHERE.items():
            table(self._whole)["box"][side] = sign * 1e6

    def pick(
        self, floors: Sequence[Floor], start: Position, way: Vec, reach_m: float
    ) -> Hit | None:
        """From outdoors, a ray meets only what insides add there: doorsteps and roof houses."""
        here, met = room_round(floors, start), None
        self._ray.way[:], self._ray.length_m = way, reach_m
        for floor in floors:
            if here is None or floor.shell is here.floor.shell:
                part = floor.solid if here else floor.outside_solid
                met = floor if self._cross(floor, part, start) else met
        distance_m = float(self._ray.length_m)
        if here and (door_m := self._to_a_shut_door_m(here.floor, start, way)) < distance_m:
            met, distance_m = here.floor, door_m
        end = start.moved(complex(way[0], way[1]) * distance_m, way[2] * distance_m)
        return Hit(distance_m, end, met.shell.anchor_cm) if met else None

    def is_walled_off(self, floors: Sequence[Floor], one: Position, other: Position) -> bool:
        """Return whether a room round either place hides it from the other."""
        for start, end in ((one, other), (other, one)):
            hit = room_round(floors, start) and self.pick(floors, start, *way_between(start, end))
            if hit and not is_glass(floors, hit.position):
                return True
        return False

    def _cross(self, floor: Floor, part: Part, start: Position) -> bool:
        if not len(part.indices):
            return False
        flat = start.metres_from(floor.shell.anchor_cm)
        self._ray.start[:] = flat.real, flat.imag, start.height_m - floor.shell.base_m
        table(self._whole)["end"] = len(part.indices)
        return cross_clusters(self._ray, self._whole, part.vertices, part.indices, self._palette)

    def _to_a_shut_door_m(self, floor: Floor, start: Position, way: Vec) -> float:
        at, height_m = in_frame(floor.shell, start)
        flat, least_m = complex(way[0], way[1]) * floor.shell.axis.conjugate(), math.inf
        for number, door in enumerate(floor.plan.doors):
            offset, ahead = (one * door.inwards.conjugate() for one in (at - door.at, flat))
            if door.leaf != Leaf.NONE and offset.real * ahead.real < 0.0:
                along_m = -offset.real / ahead.real
                up_m = height_m + way[2] * along_m - floor.plan.storey.floor_m
                is_within = abs(offset.imag + ahead.imag * along_m) < door.width_m / 2
                if is_within and 0 < up_m < door.height_m and not self._open_share(floor, number):
                    least_m = min(least_m, along_m)
        return least_m
