"""What each wall of a town's buildings looks out on."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

import engine.world.town_records as records
from engine.core.jit import helper, kernel
from engine.core.plane import cross, unit
from engine.core.structs import Array, Struct, table
from engine.world.blocks import Block, Side

_STREET_CM = 4000.0  # how far a wall may be from the middle of its street
_GAP_CM = 40.0  # walls that are nearer than this are party walls
_STOREY_M = 3.0  # a wall has no room for windows unless this much of it is free


class Outlook(IntEnum):
    OPEN = 0
    PARTY = 1  # another volume stands against it
    STREET = 2
    MAIN_STREET = 3


class Wall(Struct):
    """Its building is on its left."""

    start: complex
    end: complex
    base_m: float
    eaves_m: float
    volume: int
    ends_ring: bool
    outlook: int


@helper
def _reach_cm(at: complex, way: complex, start: complex, end: complex) -> float:
    """Return how far a ray goes before it meets a line."""
    before, after = cross(way, start - at), cross(way, end - at)
    if (before > 0.0) == (after > 0.0):
        return np.inf
    reach_cm = cross(start - at, end - start) / (after - before)
    return reach_cm if reach_cm > 0.0 else np.inf


@helper
def _is_covered(walls: Array[Wall], wall: Wall, at: complex) -> bool:
    """Return whether a point is in another volume that reaches about as high and as low."""
    winding = 0
    for index in range(len(walls)):
        other = walls[index]
        if _reach_cm(at, 1 + 0j, other.start, other.end) < np.inf and other.volume != wall.volume:
            spare_m = min(_STOREY_M, (wall.eaves_m - wall.base_m) / 3.0)
            if other.eaves_m > wall.eaves_m - spare_m and other.base_m < wall.base_m + spare_m:
                winding += 1 if other.end.imag > other.start.imag else -1
    return winding > 0


@helper
def _street_before(
    blocks: Array[Block], sides: Array[Side], at: complex, way: complex, within_cm: float
) -> int:
    outlook = Outlook.OPEN.value
    for number in range(len(blocks)):
        first, count = blocks[number].first_side, blocks[number].side_count
        for k in range(count):
            side = sides[first + k]
            reach_cm = _reach_cm(at, way, side.centre, sides[first + (k + 1) % count].centre)
            if reach_cm < within_cm:
                within_cm, outlook = reach_cm, Outlook.STREET.value + int(side.is_main)
    return outlook


@kernel
def find_outlooks(walls: Array[Wall], blocks: Array[Block], sides: Array[Side]) -> None:
    for index in range(len(walls)):
        wall = walls[index]
        span = wall.end - wall.start
        way, is_party = unit(span) * -1j, True
        for share in (0.5, 0.2, 0.8):
            at = wall.start + span * share + way * _GAP_CM
            is_party = is_party and _is_covered(walls, wall, at)
        if is_party:
            wall.outlook = Outlook.PARTY.value
            continue
        at, free_cm = wall.start + span * 0.5 - way, _STREET_CM
        for k in range(len(walls)):
            other = walls[k]
            is_level = other.base_m < wall.base_m + _STOREY_M < other.eaves_m
            if is_level and cross(way, other.end - other.start) < 0.0:  # so it faces this one
                free_cm = min(free_cm, _reach_cm(at, way, other.start, other.end))
        is_in_another = _is_covered(walls, wall, at + way * _GAP_CM)
        wall.outlook = _street_before(blocks, sides, at, way, 0.0 if is_in_another else free_cm)


def walls_of(
    volumes: Iterable[tuple[records.Part, Sequence[Sequence[int]]]],
    origin: complex,
    blocks: Array[Block],
    sides: Array[Side],
) -> NDArray[Any]:
    """List the walls on some rings of each volume, in order, in centimetres from `origin`."""
    flat, rings = list[int](), []
    for number, (part, own) in enumerate(volumes):
        for ring in own:
            flat += ring
            rings.append((len(ring) // 2, number, part.base_m, part.height_m - part.roof_m))
    walls = table(Wall.rows(len(flat) // 2))
    if rings:
        counts, *facts = map(np.array, zip(*rings, strict=True))
        walls["volume"], walls["base_m"], walls["eaves_m"] = np.repeat(facts, counts, axis=1)
        walls["start"], lasts = np.array(flat, float).view(complex) - origin, counts.cumsum() - 1
        walls["end"], walls["ends_ring"][lasts] = np.roll(walls["start"], -1), True
        walls["end"][lasts] = walls["start"][lasts + 1 - counts]
        find_outlooks(cast("Array[Wall]", walls), blocks, sides)
    return walls
