"""Which ground is taken at which steps of the period, on a sparse grid over one square.

A trip takes a disc at each station. The disc is widened by the half width of whoever will ask, so
that they need only look up points along their own middle. What passes over a street is on a second
level of the grid, and half way up a ramp it takes both.
"""

import math

from engine.core.jit import helper, kernel
from engine.core.plane import cross, unit
from engine.core.structs import Array, Struct, array
from engine.traffic.movers import LAYER_M
from engine.traffic.period import ALWAYS, NEVER, only
from engine.traffic.timetable import SQUARE_M, Int16, Station, Trip, point_at, station_point

VEHICLE_HALF_M, PERSON_HALF_M = 0.9, 0.3  # a wider vehicle looks up both its flanks
ROUNDED_END_M = 0.3  # how much of each end the discs cover by themselves
MAX_TRIP_STATIONS = 2048
LOWER, UPPER = 0, 1
UPPER_CM, _BOTH_LEVELS_CM = round(50 * LAYER_M), 100
_CELL_M, _TILE = 0.4, 8
# Half a cell's diagonal; and the gaps between discs, a body's corners, and smoothed motion.
_SLACK_M = 0.283 + 0.14
_SWING = 0.08  # on a curve, a body leaves its path by this times length squared over radius
_CELLS = int(SQUARE_M / _CELL_M)
_TILES = _CELLS // _TILE + 1
_MAX_TILES = 65536
_FREE_TILE, _FULL_TILE = 0, 1


class Reservations(Struct):
    asker_half_m: float
    tile_count: int
    tiles: Array[int] = array(2 * _TILES * _TILES)
    masks: Array[int] = array(_MAX_TILES * _TILE * _TILE)
    # Working space, for each station of a trip.
    held: Array[int] = array(MAX_TRIP_STATIONS)
    bends: Array[float] = array(MAX_TRIP_STATIONS)


@helper
def taken_at(grid: Reservations, point: complex, level: int) -> int:
    i, j = math.floor(point.real / _CELL_M), math.floor(point.imag / _CELL_M)
    if min(i, j) < 0 or max(i, j) >= _CELLS:
        return ALWAYS
    tile = grid.tiles[(level * _TILES + j // _TILE) * _TILES + i // _TILE]
    if tile == _FULL_TILE:
        return ALWAYS
    return grid.masks[(tile * _TILE + j % _TILE) * _TILE + i % _TILE]


@helper
def take_disc(grid: Reservations, centre: complex, half_m: float, mask: int, level: int) -> None:
    """When the grid has no more room, it takes whole tiles for ever, which is safe."""
    radius = (half_m + grid.asker_half_m + _SLACK_M) / _CELL_M
    x, y = centre.real / _CELL_M - 0.5, centre.imag / _CELL_M - 0.5
    for j in range(max(math.ceil(y - radius), 0), min(math.floor(y + radius) + 1, _CELLS)):
        reach = math.sqrt(max(radius * radius - (j - y) * (j - y), 0.0))
        i, end = max(math.ceil(x - reach), 0), min(math.floor(x + reach) + 1, _CELLS)
        while i < end:
            place = (level * _TILES + j // _TILE) * _TILES + i // _TILE
            if grid.tiles[place] == _FREE_TILE:
                grid.tile_count += 1
                has_room = _FULL_TILE + grid.tile_count < _MAX_TILES
                grid.tiles[place] = _FULL_TILE + grid.tile_count * has_room
            first = (grid.tiles[place] * _TILE + j % _TILE) * _TILE + i % _TILE
            count = min(end - i, _TILE - i % _TILE)
            for cell in range(first, first + count):
                grid.masks[cell] |= mask
            i += count


@helper
def taken_under(
    grid: Reservations, middle: complex, ahead: complex, length_m: float, width_m: float, level: int
) -> int:
    """Return the steps at which a body would meet something."""
    half_m = max(length_m / 2.0 - ROUNDED_END_M, 0.0)
    flank = ahead * 1j * max(width_m / 2.0 - grid.asker_half_m, 0.0)
    gaps, taken = math.ceil(2.0 * half_m), NEVER
    for number in range(gaps + 1):
        point = middle + ahead * (half_m * (2.0 * number / max(gaps, 1) - 1.0))
        taken |= taken_at(grid, point + flank, level)
        if flank != 0j:
            taken |= taken_at(grid, point - flank, level)
    return taken


@helper
def take_trip(
    grid: Reservations,
    trip: Trip,
    stations: Array[Station],
    progress: Array[Int16],
    shift: complex,
) -> None:
    count = trip.station_count
    for number in range(count):
        here = station_point(stations, trip, number)
        before = unit(here - point_at(stations, trip, number - 1.0))
        after = unit(point_at(stations, trip, number + 1.0) - here)
        grid.held[number], grid.bends[number] = NEVER, abs(cross(before, after)) / trip.spacing_m
    for step in range(trip.step_count):
        first, last = progress[trip.first_step + step], progress[trip.first_step + step + 1]
        for number in range(first, last + 1):
            grid.held[number] |= only(trip.start + step)
    reach = math.ceil((trip.length_m / 2.0 - ROUNDED_END_M) / trip.spacing_m)
    for number in range(-reach, count + reach):
        mask, bend = NEVER, 0.0
        for near in range(max(number - reach, 0), min(number + reach + 1, count)):
            mask, bend = mask | grid.held[near], max(bend, grid.bends[near])
        half_m = trip.width_m / 2.0 + _SWING * bend * trip.length_m * trip.length_m
        centre = point_at(stations, trip, float(number)) + shift
        lift_cm = stations[trip.first_station + min(max(number, 0), count - 1)].lift_cm
        if lift_cm < UPPER_CM + _BOTH_LEVELS_CM:
            take_disc(grid, centre, half_m, mask, LOWER)
        if lift_cm > UPPER_CM - _BOTH_LEVELS_CM:
            take_disc(grid, centre, half_m, mask, UPPER)


@kernel
def take_trips(
    grid: Reservations,
    trips: Array[Trip],
    stations: Array[Station],
    progress: Array[Int16],
    shift: complex,
) -> None:
    """Reserve the ground of another timetable, whose corner is at `shift`."""
    for index in range(len(trips)):
        low, high = trips[index].low + shift, trips[index].high + shift
        is_near = max(low.real, low.imag) < SQUARE_M + 10.0 and min(high.real, high.imag) > -10.0
        is_afloat = stations[trips[index].first_station].lift_cm < 0
        if is_near and not (is_afloat and grid.asker_half_m == PERSON_HALF_M):  # under bridges
            take_trip(grid, trips[index], stations, progress, shift)
