"""From the corners of a route to evenly spaced stations on a smooth line."""

from engine.core.jit import helper
from engine.core.plane import clamp, cross, length, unit
from engine.core.structs import Array, Struct, array
from engine.traffic.reservations import MAX_TRIP_STATIONS
from engine.traffic.timetable import is_within

MAX_CORNERS = 512
_PIECES = 10  # of each rounded corner


class Corner(Struct):
    point: complex
    reach_m: float  # how far before and after it the curve would like to run
    tag: int
    lift_m: float  # only a walk's have one
    station: int  # the one nearest the middle of its curve


class Path(Struct):
    corner_count: int
    corners: Array[Corner] = array(MAX_CORNERS)
    station_count: int
    spacing_m: float
    stations: Array[complex] = array(MAX_TRIP_STATIONS)
    # Working space.
    line: Array[complex] = array(MAX_CORNERS * (_PIECES + 1))
    along_m: Array[float] = array(MAX_CORNERS * (_PIECES + 1))


@helper
def add_corner(path: Path, point: complex, reach_m: float, tag: int) -> None:
    """A path that has run out of corners is refused by `lay_stations`."""
    path.corner_count = min(path.corner_count + 1, MAX_CORNERS)
    corner = path.corners[path.corner_count - 1]
    corner.point, corner.reach_m, corner.tag, corner.lift_m = point, reach_m, tag, 0.0


@helper
def _arm(corner: Corner, other: Corner) -> complex:
    """Two corners that are close share the edge between them."""
    edge = other.point - corner.point
    wanted_m = max(corner.reach_m + other.reach_m, length(edge), 1e-9)
    return edge * (corner.reach_m / wanted_m)


@helper
def _round_corners(path: Path) -> int:
    count = 0
    for index in range(path.corner_count):
        corner = path.corners[index]
        back = _arm(corner, path.corners[max(index - 1, 0)])
        on = _arm(corner, path.corners[min(index + 1, path.corner_count - 1)])
        reach_m = min(length(back), length(on))
        if reach_m > 0.0:
            back, on = back * (reach_m / length(back)), on * (reach_m / length(on))
        else:
            back, on = 0j, 0j
        for piece in range(_PIECES + 1):
            share = piece / _PIECES
            point = corner.point + back * ((1.0 - share) * (1.0 - share)) + on * (share * share)
            path.line[count], path.along_m[count] = point, 0.0
            if count > 0:
                path.along_m[count] = path.along_m[count - 1] + length(point - path.line[count - 1])
            count += 1
    return count


@helper
def lay_stations(path: Path, spacing_m: float, margin_m: float) -> bool:
    """Return False if the path is too short or too long, or comes near the square's edge."""
    if not 2 <= path.corner_count < MAX_CORNERS:
        return False
    count = _round_corners(path)
    gaps = int(path.along_m[count - 1] / spacing_m + 0.5)
    if not 16 <= gaps < MAX_TRIP_STATIONS:
        return False
    path.station_count, path.spacing_m = gaps + 1, path.along_m[count - 1] / gaps
    piece = 0
    for number in range(gaps + 1):
        wanted_m = number * path.spacing_m
        while piece < count - 2 and path.along_m[piece + 1] < wanted_m:
            piece += 1
        start_m, end_m = path.along_m[piece], path.along_m[piece + 1]
        share = clamp((wanted_m - start_m) / max(end_m - start_m, 1e-9), 0.0, 1.0)
        path.stations[number] = path.line[piece] + (path.line[piece + 1] - path.line[piece]) * share
        if not is_within(path.stations[number], margin_m):
            return False
    for index in range(path.corner_count):
        middle_m = path.along_m[index * (_PIECES + 1) + _PIECES // 2]
        path.corners[index].station = int(middle_m / path.spacing_m + 0.5)
    return True


@helper
def bend_at(path: Path, number: int) -> float:
    """Return one over the radius at a station."""
    reach = min(2, number, path.station_count - 1 - number)
    if reach == 0:
        return 0.0
    here = path.stations[number]
    before, after = here - path.stations[number - reach], path.stations[number + reach] - here
    turn = unit(after) - unit(before)
    return (1.0 if cross(before, after) > 0.0 else -1.0) * length(turn) / (reach * path.spacing_m)
