"""People's routes: along pavements and over crossings, from a place to a door."""

from engine.core.hashing import chance, mix, spread
from engine.core.jit import helper
from engine.core.plane import CM_PER_M, dot, length, unit
from engine.traffic.network import NARROWEST_M, NONE, Arc, Network, along, lift_at, nearest_on
from engine.traffic.paths import MAX_CORNERS, Path, add_corner
from engine.traffic.pavements import Sights
from engine.traffic.timetable import is_within
from engine.world.blocks import Access
from engine.world.graph import CROSSING_CM, Junction

ON_PAVEMENT, ON_ROAD, ON_BRIDGE = 0, 1, 2  # the two ends of a crossing are tagged alike
CORNER_REACH_M = 0.9
_CLEAR_OF_FURNITURE_M, _INNERMOST_SHARE = 1.6, 0.74
_CROSSING_M = CROSSING_CM / CM_PER_M
_CROSSING_SHARE, _CARRYING_ON_SHARE = 0.42, 0.75
_STRIPES_HALF_M, _BRIDGE_HALF_M = 1.15, 0.7
_LONGEST_M, _LAST_DOORS_M = 420.0, 90.0  # near the square's edge, the first door will do


@helper
def _share_across(arc: Arc, place: float) -> float:
    outermost = min(_CLEAR_OF_FURNITURE_M / arc.narrowest_m, _INNERMOST_SHARE)
    return outermost + (_INNERMOST_SHARE - outermost) * place


@helper
def walking_line(network: Network, arc: Arc, place: float) -> tuple[complex, complex]:
    """`place` runs from 0, by the street furniture, to 1, by the walls."""
    after, share = network.arcs[arc.after], _share_across(arc, place)
    start = arc.kerb + (arc.front - arc.kerb) * share
    return start, after.kerb + (after.front - after.kerb) * share


@helper
def _go_to(path: Path, arc: Arc, point: complex, tag: int) -> float:
    gone_m = length(point - path.corners[path.corner_count - 1].point)
    if gone_m > 0.01 or tag != ON_PAVEMENT:
        add_corner(path, point, CORNER_REACH_M, tag)
        path.corners[path.corner_count - 1].lift_m = lift_at(arc, point)
    return gone_m


@helper
def _landing(
    network: Network, arc: Arc, middle: complex, place: float
) -> tuple[complex, complex, bool]:
    """Return where a crossing meets the walking line and the kerb, and whether it squarely does."""
    start, end = walking_line(network, arc, place)
    kerb = nearest_on(arc.kerb, network.arcs[arc.after].kerb, middle)
    is_square = abs(along(arc, kerb) - along(arc, middle)) < 0.8
    point = nearest_on(start, end, middle)
    return point, kerb + (point - kerb) * 0.55, is_square


@helper
def _cross(
    network: Network, arc: Arc, at_m: float, junction: int, place: float, key: int, path: Path
) -> bool:
    if arc.twin == NONE or network.arcs[arc.twin].narrowest_m < NARROWEST_M:
        return False
    if arc.is_canal and junction == Junction.WET:
        return False
    is_bridge = junction == Junction.BRIDGED
    at_m += spread(key, 1) * (_BRIDGE_HALF_M if is_bridge else _STRIPES_HALF_M)
    middle = arc.start + arc.heading * at_m
    near, near_kerb, is_square = _landing(network, arc, middle, place)
    far, far_kerb, is_far_square = _landing(network, network.arcs[arc.twin], middle, place)
    if not (is_square and is_far_square):
        return False
    tag = ON_BRIDGE if is_bridge else ON_ROAD
    tag = ON_PAVEMENT if arc.access == Access.ON_FOOT else tag
    _go_to(path, arc, near, ON_PAVEMENT)
    _go_to(path, arc, near_kerb, tag)
    _go_to(path, arc, far_kerb, tag)
    _go_to(path, arc, far, ON_PAVEMENT)
    return True


@helper
def _door_ahead(sights: Sights, number: int, here: complex, ahead: complex, skip_m: float) -> int:
    found, nearest_m, door = NONE, 1e9, sights.first_doors[number] - 1
    while door != NONE:
        gap_m = dot(sights.doors[door].gate - here, ahead)
        found, nearest_m = (door, gap_m) if skip_m < gap_m < nearest_m else (found, nearest_m)
        door = sights.doors[door].following - 1
    return found


@helper
def stroll(
    network: Network,
    sights: Sights,
    number: int,
    way: int,
    place: float,
    wanted_m: float,
    key: int,
    path: Path,
) -> bool:
    """Go on from a path's last corner, along an arc or against it, and in at a door."""
    arc, gone_m, crossed = network.arcs[number], 0.0, NONE
    start, end = walking_line(network, arc, place)
    here = nearest_on(start, end, path.corners[path.corner_count - 1].point + arc.heading * way)
    last = path.corners[path.corner_count - 1]
    last.lift_m = lift_at(arc, last.point)
    _go_to(path, arc, here, ON_PAVEMENT)
    for turn in range(MAX_CORNERS // 4):
        arc, draws = network.arcs[number], mix(key, turn)
        start, end = walking_line(network, arc, place)
        here, goal = path.corners[path.corner_count - 1].point, end if way > 0 else start
        if not is_within(here, 0.0):
            break
        wanted_m *= is_within(here + arc.heading * (way * _LAST_DOORS_M), 0.0)
        door = _door_ahead(sights, number, here, arc.heading * way, max(wanted_m - gone_m, 1.0))
        if door != NONE:
            _go_to(path, arc, nearest_on(start, end, sights.doors[door].gate), ON_PAVEMENT)
            add_corner(path, sights.doors[door].inside, 0.0, ON_PAVEMENT)
            return True
        has_crossed = False
        for is_first in (way > 0, way < 0):
            at_m = _CROSSING_M - arc.since_m if is_first else arc.until_m - _CROSSING_M
            is_ahead = (at_m - along(arc, here)) * way > (1.5 if number == crossed else -1.0)
            is_wanted = chance(draws, 2 + is_first) < _CROSSING_SHARE and not has_crossed
            if is_ahead and is_wanted and 0.0 <= at_m <= arc.length_m and arc.length_m > 0.0:
                junction = arc.behind if is_first else arc.ahead
                has_crossed = _cross(network, arc, at_m, junction, place, draws, path)
                if has_crossed:  # and mostly on round the corner, as if along the same street
                    way = 1 if is_first == (chance(draws, 4) < _CARRYING_ON_SHARE) else -1
        if has_crossed:
            gone_m += length(path.corners[path.corner_count - 1].point - here)
            number = crossed = arc.twin
        else:
            is_behind = dot(unit(goal - here), arc.heading * way) < -0.5 and arc.length_m > 0.0
            gone_m += 0.0 if is_behind else _go_to(path, arc, goal, ON_PAVEMENT)
            number = arc.after if way > 0 else arc.before
        if gone_m > _LONGEST_M:
            break
    return False


@helper
def turn_round(path: Path) -> None:
    for index in range(path.corner_count // 2):
        first, second = path.corners[index], path.corners[path.corner_count - 1 - index]
        first.point, second.point = second.point, first.point
        first.reach_m, second.reach_m = second.reach_m, first.reach_m
        first.tag, second.tag = second.tag, first.tag
        first.lift_m, second.lift_m = second.lift_m, first.lift_m
