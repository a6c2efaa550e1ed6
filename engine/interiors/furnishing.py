"""Placing a room's furniture, clear of the ways between its doors."""

import math

from engine.core.hashing import chance, mix
from engine.core.jit import helper, kernel
from engine.core.plane import cross, dot, length, unit
from engine.core.structs import Array, Struct, array
from engine.world.room_kinds import Placement

MAX_PIECES, MAX_CORNERS, MAX_GAPS, MAX_LANES = 160, 64, 256, 256
_STEP_M, _OFF_WALL_M, _LOW_SILL_M = 0.1, 0.015, 0.62
_MOST_TRIES = 24  # across a room, for what goes in its middle


class Rectangle(Struct):
    at: complex
    facing: complex
    half: complex  # across + i deep


class Wish(Struct):
    extent: complex  # across + i deep
    placement: int
    most: int
    clear_m: float
    apart_m: float
    is_tall: bool


class WallGap(Struct):
    """A window or a door. Its heights are from the floor."""

    wall: int
    start_m: float
    end_m: float
    low_m: float
    high_m: float
    lets_in_day: bool


class Piece(Struct):
    wish: int
    placement: int
    is_tall: bool
    body: Rectangle
    room: Rectangle  # with the space that it keeps clear


class Furnishing(Struct):
    key: int
    way_in: complex  # just inside the first door
    inwards: complex
    corner_count: int
    corners: Array[complex] = array(MAX_CORNERS)
    gap_count: int
    gaps: Array[WallGap] = array(MAX_GAPS)
    lane_count: int
    lanes: Array[Rectangle] = array(MAX_LANES)
    # What came of it. The piece after the last is the one that is being tried.
    count: int
    pieces: Array[Piece] = array(MAX_PIECES + 1)


@helper
def _reach(box: Rectangle, axis: complex) -> float:
    return box.half.real * abs(cross(box.facing, axis)) + box.half.imag * abs(dot(box.facing, axis))


@helper
def _overlap(a: Rectangle, b: Rectangle) -> bool:
    for axis in (a.facing, a.facing * 1j, b.facing, b.facing * 1j):
        if abs(dot(a.at - b.at, axis)) >= _reach(a, axis) + _reach(b, axis) - 0.002:
            return False
    return True


@helper
def wall_of(room: Furnishing, wall: int) -> tuple[complex, complex, float]:
    """Return a wall's start, direction and length."""
    span = room.corners[(wall + 1) % room.corner_count] - room.corners[wall]
    return room.corners[wall], unit(span), length(span)


@helper
def _is_within(room: Furnishing, box: Rectangle) -> bool:
    for wall in range(room.corner_count):
        start, along, _ = wall_of(room, wall)
        if cross(along, box.at - start) < _reach(box, along * 1j):
            return False
    return True


@helper
def _clash(piece: Piece, other: Piece) -> bool:
    if max(piece.placement, other.placement) < Placement.HUNG:
        return _overlap(piece.room, other.body) or _overlap(piece.body, other.room)
    if piece.placement == other.placement:
        return _overlap(piece.room, other.room)
    hides = (
        max(piece.placement, other.placement) == Placement.HUNG and piece.is_tall and other.is_tall
    )
    return hides and _overlap(piece.body, other.body)


@helper
def _fits(room: Furnishing, wish: Wish, at: complex, facing: complex) -> bool:
    piece, is_free = room.pieces[room.count], Placement.MIDDLE <= wish.placement != Placement.HUNG
    piece.placement, piece.is_tall = wish.placement, wish.is_tall
    piece.body.at, piece.body.facing, piece.body.half = at, facing, wish.extent * 0.5
    piece.room.at = at if is_free else at + facing * (wish.clear_m / 2)
    piece.room.facing = facing
    piece.room.half = wish.extent * 0.5 + wish.clear_m * (1 + 1j if is_free else 0.5j)
    if not _is_within(room, piece.room):
        return False
    for k in range(room.lane_count if wish.placement < Placement.HUNG else 0):
        if _overlap(piece.body, room.lanes[k]):
            return False
    for k in range(room.count):  # noqa: SIM110 - Numba has no generators
        if _clash(piece, room.pieces[k]):
            return False
    return True


@helper
def _fits_wall(room: Furnishing, wish: Wish, wall: int, middle_m: float) -> bool:
    half_m = wish.extent.real / 2 + 0.06
    for k in range(room.gap_count):
        gap = room.gaps[k]
        is_before = gap.wall == wall and gap.start_m - half_m < middle_m < gap.end_m + half_m
        if is_before and (gap.low_m < _LOW_SILL_M or (wish.is_tall and gap.low_m < 2.2)):
            return False
    start, along, _ = wall_of(room, wall)
    return _fits(
        room,
        wish,
        start + along * complex(middle_m, wish.extent.imag / 2 + _OFF_WALL_M),
        along * 1j,
    )


@helper
def _keep(room: Furnishing, wish: int) -> None:
    room.pieces[room.count].wish = wish
    room.count += 1


@helper
def _line_walls(room: Furnishing, wish: Wish, number: int) -> None:
    """Go round the room from a wall that chance picks. Copies stand side by side."""
    first, left = int(chance(room.key, number) * room.corner_count), wish.most
    for turn in range(room.corner_count):
        wall = (first + turn) % room.corner_count
        middle_m, length_m = wish.extent.real / 2 + _OFF_WALL_M, wall_of(room, wall)[2]
        if wish.apart_m > 0:  # spread out, so not in the corners either
            middle_m = min(middle_m + wish.apart_m / 2, length_m / 2)
        while middle_m < length_m and left > 0 and room.count < MAX_PIECES:
            if _fits_wall(room, wish, wall, middle_m):
                _keep(room, number)
                left, middle_m = left - 1, middle_m + wish.extent.real + wish.apart_m
            else:
                middle_m += _STEP_M


@helper
def _merit(room: Furnishing, wish: Wish, wall: int, middle_m: float) -> float:
    start, along, length_m = wall_of(room, wall)
    at, off_centre_m = start + along * middle_m, abs(middle_m - length_m / 2)
    if wish.placement == Placement.CORNER:
        return off_centre_m - length_m / 2 + 0.05 * chance(mix(room.key, room.count), wall)
    if wish.placement == Placement.OPPOSITE and room.count > 0:
        last = room.pieces[room.count - 1].body
        return -4.0 * dot(along * 1j, last.facing) - abs(cross(last.facing, at - last.at))
    return (
        dot(at - room.way_in, room.inwards) - 2.0 * dot(along * 1j, room.inwards) - off_centre_m / 2
    )


@helper
def _best_at_a_wall(room: Furnishing, wish: Wish) -> bool:
    best, best_wall, best_m = -math.inf, -1, 0.0
    for wall in range(room.corner_count):
        spare_m = wall_of(room, wall)[2] - wish.extent.real - 2 * _OFF_WALL_M
        steps = 2 * math.ceil(spare_m / (2 * _STEP_M))
        for step in range(steps + 1 if steps > 0 else 0):
            middle_m = wish.extent.real / 2 + _OFF_WALL_M + spare_m * step / steps
            merit = _merit(room, wish, wall, middle_m)
            if merit > best and _fits_wall(room, wish, wall, middle_m):
                best, best_wall, best_m = merit, wall, middle_m
    return best_wall >= 0 and _fits_wall(room, wish, best_wall, best_m)


@helper
def _extent(room: Furnishing) -> tuple[complex, complex]:
    """Return the room's middle and size, across + i along the way in."""
    low, high = complex(math.inf, math.inf), complex(-math.inf, -math.inf)
    for k in range(room.corner_count):
        x, y = cross(room.corners[k], room.inwards), dot(room.corners[k], room.inwards)
        low = complex(min(low.real, x), min(low.imag, y))
        high = complex(max(high.real, x), max(high.imag, y))
    return (low + high) * 0.5, high - low


@helper
def _best_in_the_middle(room: Furnishing, wish: Wish) -> bool:
    (middle, size), turn = _extent(room), room.inwards * -1j
    least, best, best_facing = math.inf, 0j, 0j
    for facing, cost in ((-room.inwards, 0.0), (turn, 0.6)):
        for k in range((_MOST_TRIES + 1) ** 2):
            across, along = (
                k % (_MOST_TRIES + 1) / _MOST_TRIES,
                k // (_MOST_TRIES + 1) / _MOST_TRIES,
            )
            offset = complex(size.real * (across - 0.5), size.imag * (along - 0.5))
            if cost + length(offset) < least and _fits(
                room, wish, (middle + offset) * turn, facing
            ):
                least, best, best_facing = cost + length(offset), (middle + offset) * turn, facing
    return least < math.inf and _fits(room, wish, best, best_facing)


@helper
def _set_rows(room: Furnishing, wish: Wish, number: int) -> None:
    """Rows face away from the way in. If there is room for too many, they are spread out."""
    (middle, size), turn = _extent(room), room.inwards * -1j
    pitch, left = wish.extent + (max(wish.clear_m, wish.apart_m) + 0.01) * (1 + 1j), wish.most
    free = size - (wish.clear_m + 0.02) * (1 + 1j) * (wish.placement == Placement.ROWS)
    columns, rows = max(int(free.real / pitch.real), 1), max(int(free.imag / pitch.imag), 1)
    while columns * rows > 1.5 * wish.most:
        is_wider = columns > 1 and (rows == 1 or free.real / columns < free.imag / rows)
        columns, rows = (columns - 1, rows) if is_wider else (columns, rows - 1)
    for k in range(columns * rows):
        across, along = (k % columns + 0.5) / columns - 0.5, 0.5 - (k // columns + 0.5) / rows
        at = (middle + complex(free.real * across, free.imag * along)) * turn
        for shift_m in (0.0, 0.3, -0.3):
            if (
                left > 0
                and room.count < MAX_PIECES
                and _fits(room, wish, at + turn * shift_m, room.inwards)
            ):
                _keep(room, number)
                left -= 1
                break


@kernel
def furnish(room: Furnishing, wishes: Array[Wish]) -> None:
    room.count = 0
    for number in range(len(wishes)):
        wish = wishes[number]
        if wish.placement in (Placement.WALL.value, Placement.HUNG.value):
            _line_walls(room, wish, number)
        elif wish.placement in (Placement.ROWS.value, Placement.CEILING.value):
            _set_rows(room, wish, number)
        else:
            is_free = wish.placement >= Placement.MIDDLE
            for _ in range(min(wish.most, MAX_PIECES - room.count)):
                if not (
                    _best_in_the_middle(room, wish) if is_free else _best_at_a_wall(room, wish)
                ):
                    break
                _keep(room, number)
