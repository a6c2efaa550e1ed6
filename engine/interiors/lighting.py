"""A room's light, as a small picture from above."""

import math

from engine.core.jit import helper, kernel
from engine.core.plane import clamp, cross, dot, length
from engine.core.structs import Array, UInt8
from engine.interiors.furnishing import Furnishing, Piece, wall_of
from engine.world.room_kinds import Placement


@helper
def _lamplight(room: Furnishing, at: complex) -> float:
    """A room with no lamps is lit evenly."""
    total = 0.0
    for k in range(room.count):
        if room.pieces[k].placement == Placement.CEILING:
            gap = at - room.pieces[k].body.at
            total += 3.6 / (2.2 + dot(gap, gap))
    return total / (0.8 + total) if total > 0.0 else 0.95


@helper
def _daylight(room: Furnishing, at: complex, walls: Array[complex]) -> float:
    total = 0.0
    for k in range(room.gap_count):
        gap = room.gaps[k]
        if gap.lets_in_day:
            along = walls[gap.wall]
            away = at - room.corners[gap.wall] - along * ((gap.start_m + gap.end_m) / 2)
            squared = dot(away, away) + 1.2
            area_m2 = (gap.end_m - gap.start_m) * (gap.high_m - gap.low_m)
            total += area_m2 * (0.25 + max(cross(along, away), 0.0) / math.sqrt(squared)) / squared
    return total / (0.45 + total)


@helper
def _under(piece: Piece, at: complex) -> float:
    """Return the share of the light that a piece leaves the floor."""
    away = at - piece.body.at
    across_m = abs(cross(piece.body.facing, away)) - piece.body.half.real + 0.2
    deep_m = abs(dot(piece.body.facing, away)) - piece.body.half.imag + 0.2
    if piece.placement >= Placement.HUNG or max(across_m, deep_m) > 0.5:
        return 1.0
    near = 1.0 - min(length(complex(max(across_m, 0.0), max(deep_m, 0.0))) / 0.5, 1.0)
    return 1.0 - 0.36 * near * near * (3.0 - 2.0 * near)


@kernel
def light_room(
    room: Furnishing,
    low: complex,
    texel: complex,
    columns: int,
    walls: Array[complex],
    out: Array[UInt8],
) -> None:
    """Each texel is lamplight, daylight, and what is left by furniture and by walls."""
    for wall in range(room.corner_count):
        walls[wall] = wall_of(room, wall)[1]
    for k in range(len(out) // 4):
        at = low + complex((k % columns + 0.5) * texel.real, (k // columns + 0.5) * texel.imag)
        floor, corners = 1.0, 1.0
        for piece in range(room.count):
            floor = min(floor, _under(room.pieces[piece], at))
        for wall in range(room.corner_count):
            near = 1.0 - clamp(cross(walls[wall], at - room.corners[wall]) / 0.8, 0.0, 1.0)
            corners *= 1.0 - 0.16 * near * near
        shares = _lamplight(room, at), _daylight(room, at, walls), floor, corners
        for channel in range(4):
            out[4 * k + channel] = int(255.0 * shares[channel])
