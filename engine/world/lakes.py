"""Lakes: a shore that is star-shaped about the roomiest point of a park."""

import math

from engine.core.hashing import chance, mix, noise
from engine.core.jit import helper
from engine.core.plane import dot, length, offset_from_segment, snap
from engine.core.rings import Ring, append, contains, corner, distance_to_ring
from engine.core.structs import Array, Struct, array
from engine.core.trig import direction
from engine.world.parcels import Boundary, cut
from engine.world.rules import Rules
from engine.world.terrain import is_valley

SHORE_POINTS = 32
BANK_CM = 600.0  # from the shore down to the bed
_FROM_STREETS_CM = 1100.0
_LEAST_RADIUS_CM, _MOST_RADIUS_CM = 1500.0, 30_000.0
_LEVEL_ROUND_CM, _STEP_CM = 4000.0, 2000.0
_LONGEST = 3.0  # times its least radius
_TRIES = 9  # along each side of the park's box
_BAYS, _BAY_DEPTH = 1.5, 0.34


class Lake(Struct):
    is_there: bool
    centre: complex
    radii_cm: Array[float] = array(SHORE_POINTS)


@helper
def _heading(k: int) -> complex:
    return direction(360.0 * (k % SHORE_POINTS) / SHORE_POINTS)


@helper
def shore_point(lake: Lake, k: int, inland_cm: float) -> complex:
    return lake.centre + snap(_heading(k) * (lake.radii_cm[k % SHORE_POINTS] + inland_cm))


@helper
def box_point(ring: Ring, shares: complex) -> complex:
    west, east, south, north = math.inf, -math.inf, math.inf, -math.inf
    for k in range(ring.count):
        west, east = min(west, ring.points[k].real), max(east, ring.points[k].real)
        south, north = min(south, ring.points[k].imag), max(north, ring.points[k].imag)
    return snap(complex(west + (east - west) * shares.real, south + (north - south) * shares.imag))


@helper
def _room_cm(ring: Ring, centre: complex, heading: complex) -> float:
    """Return the distance to the edge of a convex region that keeps clear of every side."""
    room_cm = math.inf
    for k in range(ring.count):
        towards = -offset_from_segment(centre, ring.points[k], corner(ring, k + 1))
        if dot(towards, heading) > 0.0:
            gap_cm = length(towards)
            room_cm = min(room_cm, (gap_cm - _FROM_STREETS_CM) * gap_cm / dot(towards, heading))
    return room_cm


@helper
def _level_cm(rules: Rules, centre: complex, heading: complex, most_cm: float) -> float:
    """Return how far the valley goes on along a heading."""
    reach_cm = _LEVEL_ROUND_CM
    while reach_cm < most_cm and is_valley(rules, centre + heading * reach_cm, _STEP_CM):
        reach_cm += _STEP_CM
    return min(reach_cm, most_cm)


@helper
def flood_park(rules: Rules, park: Ring, origin: complex, key: int, lake: Lake) -> None:
    """Give a park a lake, if it is large enough and in a valley."""
    most_cm = 0.0
    for k in range(_TRIES * _TRIES):
        point = box_point(park, complex(k % _TRIES + 1, k // _TRIES + 1) * (1.0 / (_TRIES + 1)))
        gap_cm = distance_to_ring(park, point) if contains(park, point) else 0.0
        if gap_cm > most_cm and is_valley(rules, origin + point, min(gap_cm, _LEVEL_ROUND_CM)):
            lake.centre, most_cm = point, gap_cm
    if most_cm < _FROM_STREETS_CM + _LEAST_RADIUS_CM:
        return
    for k in range(SHORE_POINTS):
        room_cm = min(_LONGEST * most_cm, _MOST_RADIUS_CM)
        for step in range(-1, 2):  # the least of three, to round the corners off
            room_cm = min(room_cm, _room_cm(park, lake.centre, _heading(k + step)))
            room_cm = _level_cm(rules, origin + lake.centre, _heading(k + step), room_cm)
        bay = noise(mix(key, 1), _heading(k) * _BAYS + chance(key, 2))
        lake.radii_cm[k] = math.floor(room_cm * (1.0 - _BAY_DEPTH * bay))
    lake.is_there = True


@helper
def cut_round_lake(park: Ring, lake: Lake, inland_cm: float, north: Ring, south: Ring) -> bool:
    """Cut the land that is left round a lake into two simple polygons."""
    if not cut(park, lake.centre, 1 + 0j, north, south):
        return False
    half = SHORE_POINTS // 2
    for k in range(half, -1, -1):
        append(north, shore_point(lake, k, inland_cm), Boundary.NEIGHBOUR.value)
        append(south, shore_point(lake, k + half, inland_cm), Boundary.NEIGHBOUR.value)
    return True
