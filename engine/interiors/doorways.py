"""Joining rooms by doors, and matching their walls to the facade's openings."""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from engine.core.plane import clamp, cross, dot, length, unit
from engine.interiors import polygons
from engine.interiors.openings import Opening
from engine.interiors.rooms import Role, Room
from engine.interiors.shell import DOOR_HEIGHT_M, DOOR_M
from engine.world.room_kinds import COURT

OUTSIDE = -1
_THICKEST_M, _JAMB_M, _PARALLEL = 0.62, 0.08, 0.995
_WIDEST_STREET_DOOR_M, _TALL_ROOM_M = 2.4, 8.0
STEP_IN_M, _ELBOW_ROOM_M = 0.65, 0.42
_NEVER = 1000


class Leaf(Enum):
    NONE = auto()
    HINGED = auto()
    SLIDING = auto()


class Wall(NamedTuple):
    """A side of a room, which is to its left."""

    room: int
    number: int
    start: complex
    along: complex
    length_m: float


class Span(NamedTuple):
    """A stretch of a room's wall, and how thick the wall is there."""

    wall: Wall
    start_m: float
    end_m: float
    thickness_m: float


class Door(NamedTuple):
    """It opens into its second room. A street door's first room is `OUTSIDE`."""

    rooms: tuple[int, int]
    at: complex  # in the middle of the wall
    inwards: complex
    width_m: float
    height_m: float
    thickness_m: float
    leaf: Leaf
    opening: Opening | None = None  # in the facade

    def step_into(self, room: int, distance_m: float = STEP_IN_M) -> complex:
        side = 1 if room == self.rooms[1] else -1
        return self.at + self.inwards * (side * (self.thickness_m / 2 + distance_m))


def walls_of(rooms: Sequence[Room]) -> list[list[Wall]]:
    return [
        [
            Wall(k, number, a, unit(b - a), length(b - a))
            for number, (a, b) in enumerate(polygons.edges(room.polygon))
        ]
        for k, room in enumerate(rooms)
    ]


def span_behind(wall: Wall, start: complex, end: complex) -> Span | None:
    """Return the stretch of a wall that is just inside a line, which runs the same way."""
    first, last = dot(start - wall.start, wall.along), dot(end - wall.start, wall.along)
    if last <= 0 or first >= wall.length_m or last - first < _PARALLEL * length(end - start):
        return None
    start_m, end_m = max(first, 0.0), min(last, wall.length_m)
    middle = start + (end - start) * (((start_m + end_m) / 2 - first) / (last - first))
    thickness_m = -cross(wall.along, middle - wall.start)
    return Span(wall, start_m, end_m, thickness_m) if 0.02 < thickness_m < _THICKEST_M else None


def _roomy(room: Room, start: complex, along: complex) -> tuple[float, float]:
    """Return where along a wall, which has the room on its left, a body could step in."""
    return polygons.crossing(room.polygon, start + along * (1j * STEP_IN_M), along, _ELBOW_ROOM_M)


def _door_in(
    rooms: Sequence[Room], span: Span, first: int, middle_m: float, size: complex, leaf: Leaf
) -> Door | None:
    room_m, wall = span.end_m - span.start_m - 2 * _JAMB_M, span.wall
    width_m, (least_m, most_m) = (
        min(size.real, room_m),
        _roomy(rooms[wall.room], wall.start, wall.along),
    )
    if first != OUTSIDE:
        back = _roomy(rooms[first], wall.start - wall.along * (1j * span.thickness_m), -wall.along)
        least_m, most_m = max(least_m, -back[1]), min(most_m, -back[0])
    margin_m = _JAMB_M + width_m / 2 - 1e-6
    least_m, most_m = max(least_m, span.start_m + margin_m), min(most_m, span.end_m - margin_m)
    if room_m < 0.95 * DOOR_M or least_m > most_m:
        return None
    middle_m = clamp(middle_m, least_m, most_m)
    at = wall.start + wall.along * complex(middle_m, -span.thickness_m / 2)
    return Door((first, wall.room), at, wall.along * 1j, width_m, size.imag, span.thickness_m, leaf)


def street_door(
    opening: Opening, rooms: Sequence[Room], walls: Sequence[Sequence[Wall]], floor_m: float
) -> Door | None:
    """A door that a partition would cut moves a little way aside."""
    along, middle = opening.outwards * 1j, opening.middle
    width_m = clamp(length(opening.end - opening.start), DOOR_M, _WIDEST_STREET_DOOR_M)
    reach = along * (width_m / 2 + 0.6)
    spans = [
        span
        for room, own in zip(rooms, walls, strict=True)
        if room.role not in (Role.STAIRS, Role.LIFT)
        for wall in own
        if (span := span_behind(wall, middle - reach, middle + reach))
    ]
    if not spans:
        return None
    span = max(spans, key=lambda one: round(one.end_m - one.start_m, 2))
    headroom_m = rooms[span.wall.room].ceiling_m - floor_m - 0.05
    size = complex(width_m, min(max(opening.high_m - floor_m, DOOR_HEIGHT_M), headroom_m))
    door = _door_in(
        rooms, span, OUTSIDE, dot(middle - span.wall.start, span.wall.along), size, Leaf.HINGED
    )
    return door and door._replace(opening=opening)


def _cost(near: Room, far: Room) -> float:
    """Return how much a door is to be avoided that leads from one room on to another."""
    if {near.role, far.role} & {Role.STAIRS, Role.LIFT}:
        return 0 if Role.CORRIDOR in (near.role, far.role) else _NEVER
    cost = 12 * near.kind.is_private + 6 * (near.unit != 0 and near.unit != far.unit)
    if far.unit and near.unit != far.unit:
        return cost + (1 if far.role == Role.FIRST else 9) + 20 * (near.role != Role.CORRIDOR)
    return (
        cost
        + {
            Role.CORRIDOR: 1,
            Role.FIRST: 2,
            Role.ENTRANCE: 3 * (far.role != Role.CORRIDOR),
            Role.ROOM: 5,
        }[near.role]
    )


def _shared_walls(
    rooms: Sequence[Room], walls: Sequence[Sequence[Wall]]
) -> Iterator[tuple[int, int, Wall, Wall]]:
    boxes = [polygons.bounds(one.polygon) for one in rooms]
    for (k, (low, high)), (other, (other_low, other_high)) in itertools.combinations(
        enumerate(boxes), 2
    ):
        before, after = other_low - high, low - other_high
        if max(before.real, before.imag, after.real, after.imag) < _THICKEST_M:
            for a, b in itertools.product(walls[k], walls[other]):
                if (a.along * b.along.conjugate()).real < -_PARALLEL:
                    gap_m = -cross(a.along, b.start + b.along * (b.length_m / 2) - a.start)
                    if 0 < gap_m < _THICKEST_M:
                        yield k, other, a, b
                        yield other, k, b, a


def _inner_door(rooms: Sequence[Room], near: Wall, far: Wall, floor_m: float) -> Door | None:
    if not (span := span_behind(far, near.start + near.along * near.length_m, near.start)):
        return None
    pair = rooms[near.room], rooms[far.room]
    roles, headroom_m = {one.role for one in pair}, min(one.ceiling_m for one in pair) - floor_m
    size, leaf = complex(DOOR_M, DOOR_HEIGHT_M), Leaf.HINGED
    middle_m = (span.start_m + span.end_m) / 2
    if Role.STAIRS in roles:
        size, leaf = complex(_THICKEST_M * 10, headroom_m - 0.05), Leaf.NONE
        span = span._replace(start_m=span.start_m - _JAMB_M, end_m=span.end_m + _JAMB_M)
    elif Role.LIFT in roles:
        size, leaf = size + 0.1, Leaf.SLIDING
    elif headroom_m > _TALL_ROOM_M:
        size, leaf = (
            complex(min(0.6 * (span.end_m - span.start_m) + 0.5, 12), 0.6 * headroom_m),
            Leaf.NONE,
        )
    elif pair[0].kind is COURT:
        leaf = Leaf.NONE
    else:  # near a corner, which leaves the most wall for furniture
        middle_m = min(middle_m, span.start_m + DOOR_M / 2 + 0.35)
    return _door_in(
        rooms, span, near.room, middle_m, complex(size.real, min(size.imag, headroom_m)), leaf
    )


def join_rooms(
    rooms: Sequence[Room], walls: Sequence[Sequence[Wall]], entered: Sequence[int], floor_m: float
) -> tuple[list[Door], set[int]]:
    """Grow the cheapest tree of doors from the rooms that are entered. Return those it reaches."""
    neighbours = defaultdict(list)
    for near, far, *pair in _shared_walls(rooms, walls):
        if (cost := _cost(rooms[near], rooms[far])) < _NEVER:
            neighbours[near].append((cost, near, far, pair[0].number, pair[1].number))
    reached, doors = set(entered), []
    waiting = sorted(one for room in reached for one in neighbours[room])
    while waiting:
        _, near, far, near_wall, far_wall = heapq.heappop(waiting)
        if far not in reached and (
            door := _inner_door(rooms, walls[near][near_wall], walls[far][far_wall], floor_m)
        ):
            reached.add(far)
            doors.append(door)
            for one in neighbours[far]:
                heapq.heappush(waiting, one)
    return doors, reached
