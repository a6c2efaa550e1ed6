"""When a trip is at each station: as early as its limits and the reservations allow.

A speed is a whole number of stations a step, and changes by at most one a step. A pass from the
end backwards finds, for each station and speed, the steps from which the end can still be reached.
All 64 steps are worked at once, as the bits of a mask. The trip then goes as fast as keeps it so.
"""

import math

from engine.core.hashing import mix
from engine.core.jit import helper
from engine.core.plane import CM_PER_M
from engine.core.structs import Array, Struct, array
from engine.traffic.paths import Path
from engine.traffic.period import ALWAYS, NEVER, STEPS, by_waiting, during, earlier, has
from engine.traffic.reservations import (
    LOWER,
    MAX_TRIP_STATIONS,
    UPPER,
    UPPER_CM,
    Reservations,
    taken_under,
)
from engine.traffic.timetable import MAX_STATIONS, MAX_TRIPS, Draft, Trip, pose_at

TOP_SPEED = 8
MAX_TRIP_STEPS = 1024
_SPEEDS = TOP_SPEED + 2
_IN_SIGHT, _GAP_STEPS = 12, 4  # with this much free road ahead, a wait looks pointless
_FOLLOWING_M = 3.0


class Point(Struct):
    """What holds at one station."""

    limit: int
    may_stop: bool
    dwell: int  # the steps for which it must stop
    free: int


class Course(Struct):
    count: int
    points: Array[Point] = array(MAX_TRIP_STATIONS)
    # For each station and speed: the steps at which it may have arrived so, and may go on so.
    arrivals: Array[int] = array(MAX_TRIP_STATIONS * _SPEEDS)
    moves: Array[int] = array(MAX_TRIP_STATIONS * _SPEEDS)
    step_count: int
    idle_steps: int
    progress: Array[int] = array(MAX_TRIP_STEPS + 1)


@helper
def has_room(draft: Draft) -> bool:
    most = max(draft.station_count + MAX_TRIP_STATIONS, draft.step_count + MAX_TRIP_STEPS + 1)
    return draft.trip_count < MAX_TRIPS and most <= MAX_STATIONS


@helper
def open_trip(
    draft: Draft,
    path: Path,
    grid: Reservations,
    length_m: float,
    width_m: float,
    course: Course,
) -> Trip:
    """Write a path as the draft's next trip, which counts only once `keep_trip` has had it."""
    trip = draft.trips[draft.trip_count]
    trip.length_m, trip.width_m, trip.spacing_m = length_m, width_m, path.spacing_m
    trip.first_station, trip.first_step = draft.station_count, draft.step_count
    trip.station_count = course.count = path.station_count
    trip.is_loop, trip.every, trip.rest_from, trip.rest_to = False, 1, 0, 0
    low = high = path.stations[0]
    for number in range(path.station_count):
        station, point = draft.stations[trip.first_station + number], path.stations[number]
        station.x, station.y = point.real, point.imag
        station.lift_cm = station.indicator = station.is_stop = 0
        low = complex(min(low.real, point.real), min(low.imag, point.imag))
        high = complex(max(high.real, point.real), max(high.imag, point.imag))
    trip.low, trip.high = low, high
    for number in range(path.station_count):
        middle, ahead = pose_at(draft.stations, trip, float(number))
        own = course.points[number]
        own.free = ~taken_under(grid, middle, ahead, length_m, width_m, LOWER)
        own.limit, own.may_stop, own.dwell = 1, True, 0
    return trip


@helper
def lift_station(
    draft: Draft, grid: Reservations, course: Course, number: int, lift_m: float
) -> None:
    """Put a station of the open trip on a ramp or a bridge, before any signal is obeyed."""
    trip, lift_cm = draft.trips[draft.trip_count], int(lift_m * CM_PER_M + 0.5)
    draft.stations[trip.first_station + number].lift_cm = lift_cm
    if lift_cm >= UPPER_CM:
        middle, ahead = pose_at(draft.stations, trip, float(number))
        taken = taken_under(grid, middle, ahead, trip.length_m, trip.width_m, UPPER)
        course.points[number].free = ~taken


@helper
def keep_trip(draft: Draft, course: Course, start: int) -> None:
    trip = draft.trips[draft.trip_count]
    trip.start, trip.step_count = start, course.step_count
    for step in range(course.step_count + 1):
        draft.progress[trip.first_step + step] = course.progress[step]
    draft.trip_count += 1
    draft.station_count += trip.station_count
    draft.step_count += course.step_count + 1


@helper
def find_starts(course: Course) -> int:
    """Return the steps at which the trip can set out."""
    arrivals, moves, last = course.arrivals, course.moves, course.count - 1
    for speed in range(_SPEEDS):
        arrivals[last * _SPEEDS + speed] = ALWAYS if speed == 1 else NEVER
    for number in range(last - 1, -1, -1):
        point, row = course.points[number], number * _SPEEDS
        swept, limit = point.free, point.limit
        for speed in range(1, _SPEEDS):
            moves[row + speed] = NEVER
            if number + speed <= last and speed <= limit:
                swept &= course.points[number + speed].free
                limit = min(limit, course.points[number + speed].limit)
                if speed <= limit:
                    onward = arrivals[(number + speed) * _SPEEDS + speed]
                    moves[row + speed] = swept & earlier(onward, 1)
        waited = by_waiting(moves[row + 1], point.free) if point.may_stop else NEVER
        arrivals[row], moves[row] = waited, point.free & earlier(waited, 1)
        for speed in range(1, _SPEEDS - 1):
            arrivals[row + speed] = moves[row + speed - 1] | moves[row + speed]
            arrivals[row + speed] |= moves[row + speed + 1]
        if point.dwell > 0:
            for _ in range(point.dwell):
                waited = point.free & earlier(waited, 1)
            arrivals[row + 1] = waited
    return moves[1]


@helper
def pick_start(starts: int, key: int, draw: int) -> int:
    step = mix(key, draw) % STEPS
    while not has(starts, step):
        step = (step + 1) % STEPS
    return step


@helper
def _has_clear_road(course: Course, number: int, step: int) -> bool:
    gap = during(step, _GAP_STEPS)
    for ahead in range(number, min(number + _IN_SIGHT, course.count)):
        if course.points[ahead].free & gap != gap:
            return False
    return True


@helper
def pace(course: Course, start: int) -> bool:
    """Fill in the progress from one of the starts. Return False if it takes too long."""
    number, speed, staying = 0, 0, 0
    course.step_count = course.idle_steps = course.progress[0] = 0
    while number < course.count - 1:
        if course.step_count == MAX_TRIP_STEPS:
            return False
        step = start + course.step_count
        if staying > 0:
            speed, staying = 0, staying - 1
        else:
            speed += 1
            while speed > 0 and not has(course.moves[number * _SPEEDS + speed], step):
                speed -= 1
            number += speed
            staying = course.points[number].dwell if speed > 0 else 0
            course.idle_steps += speed == 0 and _has_clear_road(course, number, step)
        course.step_count += 1
        course.progress[course.step_count] = number
    return True


@helper
def close_loop(course: Course, least_steps: int) -> int:
    """Wait at the end until a whole number of periods has gone. Return the wait, or -1."""
    wait = (-course.step_count - least_steps) % STEPS + least_steps
    if course.step_count + wait > MAX_TRIP_STEPS:
        return -1
    for _ in range(wait):
        course.step_count += 1
        course.progress[course.step_count] = course.count - 1
    return wait


@helper
def keeps_its_distance(course: Course, trip: Trip) -> bool:
    """The same trip sets out again a period later, and must not catch up."""
    gap = math.ceil((trip.length_m + _FOLLOWING_M) / trip.spacing_m)
    for step in range(course.step_count - (0 if trip.is_loop else STEPS)):
        laps, ahead = divmod(step + STEPS, course.step_count)
        if course.progress[ahead] + laps * (course.count - 1) - course.progress[step + 1] < gap:
            return False
    return True
