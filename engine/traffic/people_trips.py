"""Planning a square's people, once its vehicles are known: they cross in the gaps, or on green."""

import math

from engine.core.hashing import chance, mix, spread
from engine.core.jit import helper, kernel
from engine.core.plane import CM_PER_M, dot, length, unit
from engine.core.structs import Struct
from engine.traffic.fleet import Fleet
from engine.traffic.movers import PERSON, Activity
from engine.traffic.network import NARROWEST_M, NONE, Arc, Network, is_raised
from engine.traffic.pacing import (
    Course,
    find_starts,
    has_room,
    keep_trip,
    lift_station,
    open_trip,
    pace,
    pick_start,
)
from engine.traffic.paths import Path, add_corner, lay_stations
from engine.traffic.pavements import Outing, Sights
from engine.traffic.period import NEVER, STEP_S, STEPS
from engine.traffic.reservations import PERSON_HALF_M, Reservations
from engine.traffic.signals import walk_steps
from engine.traffic.strolls import (
    CORNER_REACH_M,
    ON_BRIDGE,
    ON_PAVEMENT,
    stroll,
    turn_round,
    walking_line,
)
from engine.traffic.timetable import Draft, is_within
from engine.world.canals import bridge_rise_m
from engine.world.terrain import KERB_HEIGHT_M

_WALK_M_S, _STROLL_M = (1.25, 1.55), (15.0, 150.0)
_REST_STEPS = (110, 240)
_STARTS_TRIED = 12
_TALKING_SHARE, _TALKING_PAVEMENT_M, _TALKING_GAP_M, _FROM_WALL_M = 0.07, 2.4, 0.5, 0.42
_FAILURE_COST = 0.12  # in people, so that a pavement with no doors is soon given up
_BUSY_PER_M = 0.04  # with this many people, every bench is used
_MAPPED_DOOR_M = 14.0  # in a real town, a door brings as many people as this much pavement
_BESIDE_M, _BY_A_SIGNAL_M = 0.4, 4.5
_KERB_CM = int(KERB_HEIGHT_M * CM_PER_M + 0.5)


class Walker(Struct):
    path: Path
    course: Course
    outing: Outing


@helper
def _between(key: int, draw: int, ends: tuple[float, float]) -> float:
    return ends[0] + (ends[1] - ends[0]) * chance(key, draw)


@helper
def _follow_ramps(path: Path, grid: Reservations, course: Course, out: Draft) -> None:
    for index in range(path.corner_count - 1):
        near, far = path.corners[index], path.corners[index + 1]
        gaps = max(far.station - near.station, 1)
        for number in range(near.station, far.station + 1 if near.lift_m + far.lift_m else 0):
            lift_m = near.lift_m + (far.lift_m - near.lift_m) * (number - near.station) / gaps
            lift_station(out, grid, course, number, lift_m)


@helper
def _obey_crossings(path: Path, course: Course, out: Draft) -> None:
    """Nobody stops in the road, or steps into it before their signal."""
    trip, index = out.trips[out.trip_count], 0
    for number in range(trip.station_count):
        out.stations[trip.first_station + number].lift_cm += _KERB_CM
    while index < path.corner_count - 1:
        near, far = path.corners[index], path.corners[index + 1]
        index += 1 if near.tag == ON_PAVEMENT else 2
        if near.tag == ON_PAVEMENT:
            continue
        middle, half = (near.point + far.point) * 0.5, (far.point - near.point) * 0.5
        half_m = max(length(half) - 0.9, 0.5)  # the corners are a little behind the kerbs
        for number in range(near.station + 1, far.station):
            share = min(abs(dot(path.stations[number] - middle, unit(half))) / half_m, 1.0)
            lift_cm = _KERB_CM * (share == 1.0)
            if near.tag == ON_BRIDGE:
                lift_cm = _KERB_CM + int(bridge_rise_m(half_m * CM_PER_M, share) * CM_PER_M)
            out.stations[trip.first_station + number].lift_cm += lift_cm - _KERB_CM
            course.points[number].may_stop = False
        for signal in range(out.signal_count):
            if length(out.signals[signal].at - middle) < _BY_A_SIGNAL_M:
                course.points[near.station + 1].free &= walk_steps(out.signals[signal])
                break


@helper
def _lay_walk(network: Network, sights: Sights, outing: Outing, key: int, path: Path) -> int:
    """Lay a path from a door, through an outing, to a door. Return its first point's corner."""
    way = 1 if chance(key, 0) < 0.5 else -1
    place = 0.5 - way * (0.3 + 0.2 * spread(key, 1))  # people keep to their right
    path.corner_count = 0
    add_corner(path, outing.points[0], CORNER_REACH_M, ON_PAVEMENT)
    wanted_m = _between(key, 2, _STROLL_M)
    if not stroll(network, sights, outing.first_arc, -way, place, wanted_m, mix(key, 3), path):
        return NONE
    turn_round(path)
    first = path.corner_count - 1
    if outing.count == 1 and outing.rest == NONE:
        path.corner_count -= 1  # it only says where to start
    for number in range(1, outing.count):
        add_corner(path, outing.points[number], CORNER_REACH_M, ON_PAVEMENT)
    wanted_m = _between(key, 4, _STROLL_M)
    is_home = stroll(network, sights, outing.last_arc, way, place, wanted_m, mix(key, 5), path)
    spacing_m = _between(key, 6, _WALK_M_S) * STEP_S
    return first if is_home and lay_stations(path, spacing_m, 1.0) else NONE


@helper
def _arrival(course: Course, station: int) -> int:
    step = 0
    while course.progress[step] < station:
        step += 1
    return step


@helper
def _add_walk(
    network: Network,
    sights: Sights,
    grid: Reservations,
    outing: Outing,
    companion: int,
    key: int,
    work: Walker,
    out: Draft,
) -> bool:
    """With a `companion`, come to rest at about the time that they do."""
    path, course = work.path, work.course
    first = _lay_walk(network, sights, outing, key, path)
    if first == NONE or not has_room(out):
        return False
    trip = open_trip(out, path, grid, 2.0 * PERSON_HALF_M, 2.0 * PERSON_HALF_M, course)
    trip.key, trip.party, trip.kind, trip.rank = key, key, PERSON, chance(key, 7)
    _follow_ramps(path, grid, course, out)
    _obey_crossings(path, course, out)
    other, station, stay = out.trips[max(companion, 0)], 0, 0
    if outing.rest != NONE:
        station = path.corners[first + outing.rest].station
        stay = int(_between(key, 8, (float(_REST_STEPS[0]), float(_REST_STEPS[1]))))
        stay = stay if companion == NONE else other.rest_to - other.rest_from
        course.points[station].dwell = stay
    starts, best, least = find_starts(course), 0, STEPS
    for draw in range((1 if companion == NONE else _STARTS_TRIED) * (starts != NEVER)):
        start = pick_start(starts, key, -1 - draw)
        if pace(course, start):
            late = start + _arrival(course, station) - other.start - other.rest_from
            periods = (late + STEPS // 2) // STEPS * (companion != NONE)
            if abs(late - periods * STEPS) * (companion != NONE) < least:
                best, least = start - periods * STEPS, abs(late - periods * STEPS)
                least *= companion != NONE
    if least == STEPS or not pace(course, best):
        return False
    if outing.rest != NONE:
        trip.activity, trip.rest_from = Activity.SITTING.value, _arrival(course, station)
        trip.rest_to, trip.every = trip.rest_from + stay, math.ceil((stay + 12) / STEPS)
        trip.rest_at, trip.rest_facing = outing.seat, outing.facing
    if companion != NONE:
        trip.party, trip.rank = other.party, other.rank
        trip.every = other.every = math.ceil((stay + least + 12) / STEPS)
    keep_trip(out, course, best)
    return True


@helper
def _start_talking(out: Draft) -> None:
    """The last two trips talk for as long as both are there."""
    first, second = out.trips[out.trip_count - 2], out.trips[out.trip_count - 1]
    begin = max(first.start + first.rest_from, second.start + second.rest_from)
    end = min(first.start + first.rest_to, second.start + second.rest_to)
    for trip in (first, second):
        trip.activity = Activity.TALKING.value
        trip.rest_from, trip.rest_to = begin - trip.start, end - trip.start


@helper
def _meet_on(network: Network, arc: Arc, share: float, side: float, outing: Outing) -> None:
    """Make an outing of standing by the wall, on one side of a meeting place."""
    wall = arc.front + (network.arcs[arc.after].front - arc.front) * share
    outing.seat = wall + arc.heading * complex(side * _TALKING_GAP_M, -_FROM_WALL_M)
    outing.points[0], outing.rest, outing.facing = outing.seat, 0, arc.heading * -side


@helper
def _drop_last(out: Draft) -> None:
    out.trip_count -= 1
    out.station_count = out.trips[out.trip_count].first_station
    out.step_count = out.trips[out.trip_count].first_step


@helper
def _people_in(out: Draft, first: int) -> float:
    """Return how many people the trips from `first` on keep out of doors."""
    people = 0.0
    for index in range(first, out.trip_count):
        people += out.trips[index].step_count / (STEPS * out.trips[index].every)
    return people


@kernel
def plan_people(
    fleet: Fleet,
    network: Network,
    sights: Sights,
    grid: Reservations,
    square_key: int,
    work: Walker,
    out: Draft,
) -> None:
    """Each pavement is owed people by its length, and gets walks through it until it has them."""
    owed, own, number = 0.0, work.outing, 0
    for index in range(sights.outing_count):
        outing = sights.outings[index]
        key, seat = mix(square_key, outing.key), outing.seat
        arc = network.arcs[outing.first_arc]
        busy = min(fleet.people_per_m[arc.district] / _BUSY_PER_M, 1.0)
        for side in (-1, 1):
            if arc.narrowest_m >= NARROWEST_M and chance(key, side) < busy * (0.6 + 0.3 * side):
                outing.seat = seat + outing.facing * 1j * (side * _BESIDE_M)
                _add_walk(network, sights, grid, outing, NONE, mix(key, side), work, out)
    for index in range(network.arc_count):
        arc = network.arcs[index]
        if arc.narrowest_m < NARROWEST_M or not is_within((arc.start + arc.end) * 0.5, 0.0):
            continue
        start, end = walking_line(network, arc, 0.5)
        owed += fleet.people_per_m[arc.district] * length(end - start) * (arc.length_m > 0.0)
        door = sights.first_doors[index] * arc.is_mapped
        while door > 0:
            owed += fleet.people_per_m[arc.district] * _MAPPED_DOOR_M
            door = sights.doors[door - 1].following
        while owed > 0.0:
            key, first, number = mix(square_key, number), out.trip_count, number + 1
            share = 0.15 + 0.7 * chance(key, 9)
            own.first_arc = own.last_arc = index
            own.count, own.rest, own.points[0] = 1, NONE, start + (end - start) * share
            is_roomy = arc.pavement_m >= _TALKING_PAVEMENT_M and length(end - start) > 15.0
            is_roomy &= not is_raised(arc)
            talks = is_roomy and chance(key, 10) < _TALKING_SHARE
            for side in range(1 + talks):
                if talks:
                    _meet_on(network, arc, share, 2.0 * side - 1.0, own)
                companion = first if side else NONE
                if not _add_walk(network, sights, grid, own, companion, mix(key, side), work, out):
                    break
            if talks and out.trip_count == first + 2:
                _start_talking(out)
            elif talks and out.trip_count > first:
                _drop_last(out)
            owed -= max(_people_in(out, first), _FAILURE_COST)
