"""The line that a vehicle takes along a route: its lanes, and its curves through junctions."""

import math

from engine.core.jit import helper
from engine.core.plane import cross, dot
from engine.traffic.fleet import Fleet
from engine.traffic.lanes import lane_count, lane_offset_m
from engine.traffic.network import NONE, Arc, Garage, Network, along
from engine.traffic.paths import Path, add_corner
from engine.traffic.routes import TURN_COSINE, Route

KERB_LANE = 9
INSIDE_GARAGE_M = 3.4
_GENTLE, _FIXED = 0, 1  # a gentle corner may be left out to make room for another
_GETTING_IN_LANE_M, _CHANGING_LANE_M = 130.0, 9.0
_WIDEST_REACH_M, _TURN_REACH_M = 14.0, 10.0
_BEND_CUT_M = 0.45


@helper
def _lane_point(arc: Arc, along_m: float, offset_m: float) -> complex:
    return arc.start + arc.heading * complex(along_m, -offset_m)


@helper
def _lane_of(fleet: Fleet, network: Network, route: Route, leg: int, cruising: int) -> int:
    """Keep a lane until the next turn is near. A trip ends from the lane by the kerb."""
    for later in range(leg, route.count - 1):
        if route.legs[later].gone_m - route.legs[leg].gone_m > _GETTING_IN_LANE_M:
            return cruising
        here = network.arcs[route.legs[later].arc].heading
        there = network.arcs[route.legs[later + 1].arc].heading
        if dot(here, there) < TURN_COSINE:
            return 0 if cross(here, there) * fleet.side > 0.0 else KERB_LANE
    return KERB_LANE


@helper
def _append(path: Path, point: complex, heading: complex, reach_m: float, tag: int) -> bool:
    """Beside a wide turn, the corners of a short piece of street come in the wrong order."""
    while dot(point - path.corners[path.corner_count - 1].point, heading) < 1.0:
        if tag == _GENTLE:
            return True
        if path.corners[path.corner_count - 1].tag != _GENTLE:
            return False
        path.corner_count -= 1
    add_corner(path, point, reach_m, tag)
    return True


@helper
def _join(path: Path, arc: Arc, offset_m: float, onward: Arc, onward_m: float) -> bool:
    cosine, sine = dot(arc.heading, onward.heading), cross(arc.heading, onward.heading)
    here, there = _lane_point(arc, arc.length_m, offset_m), _lane_point(onward, 0.0, onward_m)
    if onward.end == arc.start:  # an about-turn
        _append(path, here, arc.heading, _WIDEST_REACH_M, _FIXED)
        add_corner(path, there, _WIDEST_REACH_M, _FIXED)
        return True
    if cosine >= TURN_COSINE and abs(offset_m - onward_m) > 0.05:
        before = here - arc.heading * min(_CHANGING_LANE_M, 0.45 * arc.length_m)
        after = there + onward.heading * min(_CHANGING_LANE_M, 0.45 * onward.length_m)
        _append(path, before, arc.heading, _CHANGING_LANE_M, _GENTLE)
        return _append(path, after, onward.heading, _CHANGING_LANE_M, _GENTLE)
    half_sine = math.sqrt(max(1.0 - cosine, 1e-9) / 2.0)
    if cosine >= TURN_COSINE:
        mitre = arc.end + (here + there - 2.0 * arc.end) * (1.0 / (1.0 + cosine))
        reach_m = min(2.0 * _BEND_CUT_M / half_sine, _WIDEST_REACH_M)
        return _append(path, mitre, arc.heading, max(reach_m, 5.0), _GENTLE)
    inside = 1.0 if sine > 0.0 else -1.0
    gap_m = min(arc.half_width_m + inside * offset_m, onward.half_width_m + inside * onward_m)
    reach_m = min(2.4 * gap_m + 1.4, _WIDEST_REACH_M if arc.is_canal else _TURN_REACH_M)
    meeting = here + arc.heading * (cross(there - here, onward.heading) / sine)
    return _append(path, meeting, arc.heading, reach_m, _FIXED)


@helper
def _drive_foot(arc: Arc, garage: Garage, offset_m: float) -> tuple[complex, float]:
    """Return where a garage's drive meets a lane, and the reach of the turn there."""
    foot = _lane_point(arc, along(arc, garage.door), offset_m)
    return foot, min(max(dot(garage.door - foot, garage.inwards) - 0.5, 3.9), 6.0)


@helper
def steer(
    fleet: Fleet, network: Network, route: Route, home: int, cruising: int, path: Path
) -> bool:
    """Lay the corners from one garage to the route's last; or with no `home`, round a loop."""
    arc, path.corner_count = network.arcs[route.legs[0].arc], 0
    lane = KERB_LANE if home == NONE else _lane_of(fleet, network, route, 0, KERB_LANE)
    offset_m = lane_offset_m(fleet, arc, lane)
    if home == NONE:
        add_corner(path, _lane_point(arc, arc.length_m / 2.0, offset_m), 0.0, _FIXED)
    else:
        garage = network.garages[home]
        foot, reach_m = _drive_foot(arc, garage, offset_m)
        add_corner(path, garage.door + garage.inwards * INSIDE_GARAGE_M, 0.0, _FIXED)
        add_corner(path, foot, reach_m, _FIXED)
    for leg in range(1, route.count):
        onward = network.arcs[route.legs[leg].arc]
        goes_through = onward.signal != NONE and dot(arc.heading, onward.heading) >= TURN_COSINE
        if home != NONE and not (goes_through and lane_count(arc) == lane_count(onward)):
            lane = _lane_of(fleet, network, route, leg, cruising)
        onward_m = lane_offset_m(fleet, onward, lane)
        if not _join(path, arc, offset_m, onward, onward_m):
            return False
        arc, offset_m = onward, onward_m
    if home == NONE:
        return _append(path, path.corners[0].point, arc.heading, 0.0, _FIXED)
    garage = network.garages[route.legs[route.count - 1].garage]
    foot, reach_m = _drive_foot(arc, garage, offset_m)
    if not _append(path, foot, arc.heading, reach_m, _FIXED):
        return False
    add_corner(path, garage.door + garage.inwards * INSIDE_GARAGE_M, 0.0, _FIXED)
    return True
