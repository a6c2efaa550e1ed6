"""The walls of the room that the eye is in, which hide the city except at windows and doors."""

from engine.core.plane import CM_PER_M
from engine.core.structs import Array
from engine.interiors.doorways import Leaf
from engine.interiors.rooms import Role
from engine.meshing.walls import Wall
from engine.sim.indoors import Whereabouts

_TOP_M = 1e5  # the ceiling hides whatever is above a wall


def _blind_walls(here: Whereabouts, open_doors: frozenset[int], origin: complex) -> Array[Wall]:
    """Return them in metres from a world point. Stairs show other floors, so they have none."""
    plan, shell, spans = here.floor.plan, here.floor.shell, []
    gaps = [
        one.span
        for one in plan.gaps[here.number]
        if one.door < 0
        or one.opening
        or one.door in open_doors
        or plan.doors[one.door].leaf == Leaf.NONE
    ]
    is_open = here.room.role == Role.STAIRS or plan.storey.is_court
    for wall in () if is_open else plan.walls[here.number]:
        start_m, own = 0.0, sorted((one.start_m, one.end_m) for one in gaps if one.wall is wall)
        for end_m, next_m in (*own, (wall.length_m, 0.0)):
            if end_m > start_m:
                spans.append((wall.start + wall.along * end_m, wall.start + wall.along * start_m))
            start_m = max(start_m, next_m)
    shift, walls = (shell.anchor_cm - origin) / CM_PER_M, Wall.rows(len(spans))
    walls[:] = [
        (shift + start * shell.axis, shift + end * shell.axis, _TOP_M) for start, end in spans
    ]
    return walls


class RoomWalls:
    """It gives the same array until the room, its doors or the origin changes."""

    def __init__(self) -> None:
        self._asked: tuple[object, complex] = None, 0j
        self._walls: Array[Wall] | None = None

    def of(
        self, room: tuple[Whereabouts, frozenset[int]] | None, origin: complex
    ) -> Array[Wall] | None:
        if (room, origin) != self._asked:
            self._asked, self._walls = (room, origin), room and _blind_walls(*room, origin)
        return self._walls
