"""One storey's plan: its rooms, doors, windows and furniture."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.core.hashing import mix
from engine.core.plane import dot, length, segments_cross, unit
from engine.core.structs import Array, table, workspace
from engine.interiors import polygons
from engine.interiors.doorways import (
    OUTSIDE,
    Door,
    Span,
    Wall,
    join_rooms,
    span_behind,
    street_door,
    walls_of,
)
from engine.interiors.furnishing import MAX_CORNERS, MAX_GAPS, MAX_LANES, Furnishing, Wish, furnish
from engine.interiors.openings import Opening, Use
from engine.interiors.polygons import Polygon
from engine.interiors.rooms import Role, Room, rooms_of
from engine.interiors.shell import DOOR_HEIGHT_M, DOOR_M, Shell, door_near
from engine.interiors.storeys import Storey
from engine.world.room_kinds import Furniture, Placement, RoomKind

_LANE_M, _SMALLEST_WINDOW_M = 0.95, 0.2


class Gap(NamedTuple):
    """A hole in a room's wall."""

    span: Span
    low_m: float
    high_m: float
    opening: Opening | None  # in the facade
    door: int = -1


class Placed(NamedTuple):
    kind: Furniture
    at: complex
    facing: complex

    @property
    def polygon(self) -> Polygon:
        """Its first edge is its front."""
        across, deep = (
            self.facing * (0.5j * self.kind.width_m),
            self.facing * (self.kind.depth_m / 2),
        )
        return tuple(
            self.at + one for one in (deep - across, deep + across, across - deep, -across - deep)
        )

    @property
    def blocks(self) -> bool:
        return self.kind.placement < Placement.HUNG


@dataclass(frozen=True, eq=False)
class FloorPlan:
    storey: Storey
    rooms: Sequence[Room]
    walls: Sequence[Sequence[Wall]]  # this and the next two have a list for each room
    gaps: Sequence[Sequence[Gap]]
    doors_of: Sequence[Sequence[int]]  # the first is the way in
    doors: Sequence[Door]
    key: int

    @functools.cached_property
    def bounds(self) -> tuple[complex, complex]:
        return polygons.bounds(tuple(corner for one in self.rooms for corner in one.polygon))

    @functools.cached_property
    def outer_doors(self) -> list[Door]:
        return [one for one in self.doors if one.rooms[0] == OUTSIDE]

    @functools.cached_property
    def boxes(self) -> list[tuple[complex, complex]]:
        return [polygons.bounds(one.polygon) for one in self.rooms]

    def room_at(self, point: complex, margin_m: float = 0.0) -> int | None:
        x, y = point.real, point.imag
        for number, (low, high) in enumerate(self.boxes):
            is_near = (
                low.real - margin_m <= x <= high.real + margin_m
                and low.imag - margin_m <= y <= high.imag + margin_m
            )
            if is_near and polygons.contains(self.rooms[number].polygon, point, margin_m):
                return number
        return None

    def room_with(self, role: Role) -> int | None:
        return next((k for k, one in enumerate(self.rooms) if one.role == role), None)

    def hub_of(self, room: int) -> complex:
        """Return a point from which the way to each of a room's doors is kept clear."""
        steps = [self.doors[one].step_into(room) for one in self.doors_of[room]]
        if len(steps) == 1:
            polygon = self.rooms[room].polygon
            towards = polygons.centroid(polygon) - steps[0]
            return steps[0] + unit(towards) * min(
                0.15 * math.sqrt(polygons.area(polygon)), length(towards)
            )
        return complex(
            math.fsum(one.real for one in steps), math.fsum(one.imag for one in steps)
        ) * (1 / len(steps))


def meets_a_wall(plan: FloorPlan, start: complex, end: complex) -> bool:
    """A line may go through doorways, but not through windows."""
    west, east = sorted((start.real, end.real))
    south, north = sorted((start.imag, end.imag))
    for (low, high), walls, gaps in zip(plan.boxes, plan.walls, plan.gaps, strict=True):
        if east < low.real or high.real < west or north < low.imag or high.imag < south:
            continue
        for wall in walls:
            if segments_cross(start, end, wall.start, wall.start + wall.along * wall.length_m):
                doors = (one.span for one in gaps if one.door >= 0 and one.span.wall is wall)
                ends = ((wall.start + wall.along * m for m in one[1:3]) for one in doors)
                if not any(segments_cross(start, end, *doorway) for doorway in ends):
                    return True
    return False


def _ways_in(
    shell: Shell, storey: Storey, rooms: list[Room], walls: list[list[Wall]]
) -> list[Door]:
    openings = shell.doors if storey.level == 0 else ()
    if shell.is_roof(storey.level):
        outline, way = storey.masses[0].outline, shell.roof_exit
        middle = polygons.centroid(outline)
        at = middle + way * (polygons.crossing(outline, middle, way)[1] + 0.1)
        ends = at - way * (0.5j * DOOR_M), at + way * (0.5j * DOOR_M)
        heights_m = storey.floor_m, storey.floor_m + DOOR_HEIGHT_M
        openings = (Opening(Use.DOOR, *ends, *heights_m, way, (0.3, 0.36, 0.4), (0, 0), False),)
    doors: list[Door] = []
    for opening in openings:
        door = street_door(opening, rooms, walls, storey.floor_m)
        if door and all(
            length(door.at - one.at) > (door.width_m + one.width_m) / 2 for one in doors
        ):
            doors.append(door)
    return doors


def _doors(
    shell: Shell, storey: Storey, rooms: list[Room], walls: list[list[Wall]]
) -> tuple[list[Door], set[int]]:
    """On the ground, what no door leads to gets one of its own."""
    outer, outlines = _ways_in(shell, storey, rooms, walls), [one.outline for one in storey.masses]
    if storey.level:
        inner, reached = join_rooms(rooms, walls, [0], storey.floor_m)
        return inner + outer, reached
    inner, reached = join_rooms(rooms, walls, [one.rooms[1] for one in outer], storey.floor_m)
    for number in sorted(
        range(len(rooms)), key=lambda k: polygons.bounds(rooms[k].polygon)[0].imag
    ):
        is_shaft = rooms[number].role in (Role.STAIRS, Role.LIFT)
        if number not in reached and not is_shaft and not storey.is_court:
            low, high = polygons.bounds(rooms[number].polygon)
            opening = door_near(outlines, complex((low.real + high.real) / 2, low.imag))
            door = opening and street_door(opening, rooms, walls, storey.floor_m)
            if door and door.rooms[1] not in reached and (not outer or door.inwards.imag > 0.5):
                outer.append(door)
                inner, reached = join_rooms(
                    rooms, walls, [one.rooms[1] for one in outer], storey.floor_m
                )
    return outer + inner, reached


def _door_gap(door: Door, number: int, room: int, walls: Sequence[Wall], floor_m: float) -> Gap:
    face, inwards = door.step_into(room, 0.0), door.inwards * (1 if room == door.rooms[1] else -1)
    wall = max(
        walls,
        key=lambda one: dot(one.along * 1j, inwards) - abs(dot(face - one.start, one.along * 1j)),
    )
    middle_m, half_m = dot(face - wall.start, wall.along), door.width_m / 2
    thickness_m = door.thickness_m / (1 if OUTSIDE in door.rooms else 2)
    span = Span(wall, middle_m - half_m, middle_m + half_m, thickness_m)
    return Gap(span, floor_m, floor_m + door.height_m, door.opening, number)


def _window_gaps(
    room: Room, walls: Sequence[Wall], windows: Sequence[Opening], doors: Sequence[Gap]
) -> list[Gap]:
    (low, high), gaps = polygons.bounds(room.polygon), []
    middle, half = (low + high) / 2, (high - low) / 2 + 4 + 4j
    for window in windows if room.role != Role.LIFT else ():
        offset = window.start + window.end - 2 * middle
        if abs(offset.real) > 2 * half.real or abs(offset.imag) > 2 * half.imag:
            continue
        for wall in walls:
            if (wall.along * window.outwards.conjugate()).imag < 0.99:
                continue
            span = span_behind(wall, window.start, window.end)
            spans = [span] if span else []
            for door in (
                one for one in doors if one.span.wall is wall and one.high_m > window.low_m
            ):
                before = (
                    one._replace(end_m=min(one.end_m, door.span.start_m - 0.06)) for one in spans
                )
                after = (
                    one._replace(start_m=max(one.start_m, door.span.end_m + 0.06)) for one in spans
                )
                spans = [*before, *after]
            high_m = min(window.high_m, room.ceiling_m - 0.05)
            wide = (
                one
                for one in spans
                if min(one.end_m - one.start_m, high_m - window.low_m) > _SMALLEST_WINDOW_M
            )
            gaps += [Gap(one, window.low_m, high_m, window) for one in wide]
    return gaps


def plan_floor(shell: Shell, level: int, place_rooms: Mapping[str, RoomKind]) -> FloorPlan:
    """Space that no door could reach is left solid."""
    storey = shell.storeys[level]
    windows = shell.facade.windows(storey.floor_m, max(one.ceiling_m for one in storey.masses))
    rooms = rooms_of(shell, storey, windows, place_rooms)
    walls = walls_of(rooms)
    doors, reached = _doors(shell, storey, rooms, walls)
    if len(reached) < len(rooms):
        numbers = {OUTSIDE: OUTSIDE} | {old: new for new, old in enumerate(sorted(reached))}
        doors = [
            one._replace(rooms=(numbers[one.rooms[0]], numbers[one.rooms[1]])) for one in doors
        ]
        walls = walls_of(rooms := [rooms[one] for one in sorted(reached)])
    doors_of: list[list[int]] = [[] for _ in rooms]
    for side in (1, 0):
        for number, door in enumerate(doors):
            if door.rooms[side] != OUTSIDE:
                doors_of[door.rooms[side]].append(number)
    gaps = []
    for k, (room, own) in enumerate(zip(rooms, walls, strict=True)):
        door_gaps = [_door_gap(doors[one], one, k, own, storey.floor_m) for one in doors_of[k]]
        gaps.append(door_gaps + _window_gaps(room, own, windows, door_gaps))
    return FloorPlan(storey, rooms, walls, gaps, doors_of, doors, mix(shell.key, level + 1))


@functools.lru_cache(maxsize=256)
def _wishes(kind: RoomKind) -> Array[Wish]:
    wishes = Wish.rows(len(kind.furniture))
    for k, (one, most) in enumerate(kind.furniture):
        is_tall = one.is_tall or one.placement == Placement.HUNG
        size = complex(one.width_m, one.depth_m)
        wishes[k] = (
            size,
            one.placement,
            most * (one.address >= 0),
            one.clear_m,
            one.apart_m,
            is_tall,
        )
    return wishes


def _lanes(plan: FloorPlan, number: int) -> list[tuple[complex, complex, complex]]:
    lanes, hub = [], plan.hub_of(number)
    for door in (plan.doors[one] for one in plan.doors_of[number]):
        step = door.step_into(number)
        lanes.append(
            (door.step_into(number, 0.55), door.inwards, complex(door.width_m / 2 + 0.05, 0.6))
        )
        half = complex(_LANE_M / 2, (length(hub - step) + _LANE_M) / 2)
        lanes.append(((hub + step) * 0.5, unit(hub - step) or 1, half))
    return lanes


def furnish_room(plan: FloorPlan, number: int) -> tuple[list[Placed], Furnishing]:
    """Also return the working, which is valid until this thread's next call."""
    room, work, floor_m = plan.rooms[number], workspace(Furnishing), plan.storey.floor_m
    corners, lanes = room.polygon[:MAX_CORNERS], _lanes(plan, number)
    gaps = [
        (
            span.wall.number,
            span.start_m,
            span.end_m,
            low_m - floor_m,
            high_m - floor_m,
            bool(opening and (door < 0 or opening.panes[0])),
        )
        for span, low_m, high_m, opening, door in plan.gaps[number][:MAX_GAPS]
        if span.wall.number < MAX_CORNERS
    ]
    door = plan.doors[plan.doors_of[number][0]]
    work.key, work.way_in = mix(plan.key, number), door.step_into(number)
    work.inwards = door.inwards * (1 if door.rooms[1] == number else -1)
    work.corner_count, work.gap_count, work.lane_count = (
        len(corners),
        len(gaps),
        min(len(lanes), MAX_LANES),
    )
    work.corners[: len(corners)], work.gaps[: len(gaps)] = corners, gaps
    work.lanes[: work.lane_count] = lanes[:MAX_LANES]
    is_bare = room.role == Role.STAIRS or len(room.polygon) > MAX_CORNERS or len(lanes) > MAX_LANES
    furnish(work, Wish.rows(0) if is_bare else _wishes(room.kind))
    pieces = table(work.pieces)[: work.count]
    rows = zip(pieces["wish"].tolist(), pieces["body"].tolist(), strict=True)
    return [
        Placed(room.kind.furniture[wish][0], at, facing) for wish, (at, facing, _) in rows
    ], work
