"""Reading a timetable: who is out at a reading of the clock, and exactly where."""

import math

from engine.core.day import MINUTES
from engine.core.hashing import chance, mix, smooth_step, spread
from engine.core.jit import helper, short_kernel
from engine.core.plane import CM_PER_M, clamp, cross, dot, length, unit
from engine.core.structs import Array, Struct, array
from engine.traffic.movers import PERSON, Activity, Mover
from engine.traffic.period import STEP_S, STEPS
from engine.traffic.timetable import MAX_TRIPS, Int16, Station, Trip, axle_stations, point_at
from engine.world.rules import Rules
from engine.world.terrain import land_height_m

MAX_MOVERS = 1 << 17
_RANK_JITTER = 0.1  # so that a quiet street does not repeat itself
_SETTLING_STEPS = 2.0


class Hours(Struct):
    """How busy the streets are, as the world's clock runs."""

    first_minute: float
    minutes_a_second: float
    vehicles: Array[float] = array(24)
    people: Array[float] = array(24)


class Found(Struct):
    count: int
    movers: Array[Mover] = array(MAX_MOVERS)


@helper
def _sets_out(hours: Hours, trip: Trip, departure: int) -> bool:
    """It is decided by the hour at which the period began, so nobody vanishes on the way."""
    if departure % trip.every != 0:
        return False
    minute = hours.first_minute + hours.minutes_a_second * (departure * STEPS * STEP_S)
    hour = minute % MINUTES / 60.0
    shares = hours.people if trip.kind == PERSON else hours.vehicles
    before, after = shares[int(hour) % 24], shares[(int(hour) + 1) % 24]
    rank = trip.rank + _RANK_JITTER * spread(trip.party, departure)
    return clamp(rank, 0.0, 0.999) < before + (after - before) * (hour - int(hour))


@helper
def _reached(progress: Array[Int16], trip: Trip, step: int) -> float:
    if trip.is_loop:
        laps, step = divmod(step, trip.step_count)
        return float(progress[trip.first_step + step] + laps * (trip.station_count - 1))
    return float(progress[trip.first_step + max(0, min(step, trip.step_count))])


@helper
def _steps_gone(trip: Trip, departure: int, clock_s: float) -> float:
    steps = clock_s / STEP_S - (departure * STEPS + trip.start)
    return steps % trip.step_count if trip.is_loop else steps


@helper
def _place_at(progress: Array[Int16], trip: Trip, steps: float) -> tuple[float, float]:
    """Return stations gone, and stations a step. A quadratic B-spline smooths each change."""
    step = math.floor(steps + 0.5)
    here, share = _reached(progress, trip, step), steps + 0.5 - step
    before = here - _reached(progress, trip, step - 1)
    after = _reached(progress, trip, step + 1) - here
    place = here + (after * share * share - before * (1.0 - share) * (1.0 - share)) / 2.0
    return place, before + (after - before) * share


@helper
def _lift_m(stations: Array[Station], trip: Trip, place: float) -> float:
    place = clamp(place, 0.0, trip.station_count - 1.001)
    first = trip.first_station + int(place)
    here, there = float(stations[first].lift_cm), float(stations[first + 1].lift_cm)
    return (here + (there - here) * (place - int(place))) / CM_PER_M


@helper
def _settle(trip: Trip, steps: float, mover: Mover) -> None:
    inside = min(steps - trip.rest_from, trip.rest_to - steps)
    if trip.rest_to > trip.rest_from and inside > 0.0:
        mover.activity = trip.activity
        mover.settled = smooth_step(min(inside / _SETTLING_STEPS, 1.0))
        mover.at += (trip.rest_at - mover.at) * mover.settled
        # A side step first, or half way through an about-turn there would be no heading.
        side = mover.ahead * (1j if cross(mover.ahead, trip.rest_facing) > 0.0 else -1j)
        swing = mover.settled * (1.0 - mover.settled) * (1.0 - dot(mover.ahead, trip.rest_facing))
        mover.ahead = unit(
            mover.ahead + (trip.rest_facing - mover.ahead) * mover.settled + side * swing
        )


@helper
def _locate(
    rules: Rules,
    corner: complex,
    trip: Trip,
    stations: Array[Station],
    progress: Array[Int16],
    clock_s: float,
    mover: Mover,
) -> None:
    steps = _steps_gone(trip, mover.departure, clock_s)
    place, speed = _place_at(progress, trip, steps)
    axle = axle_stations(trip)
    back, middle = point_at(stations, trip, place - axle), point_at(stations, trip, place)
    front = point_at(stations, trip, place + axle)
    back_m = land_height_m(rules, corner + back * CM_PER_M) + _lift_m(stations, trip, place - axle)
    front_m = land_height_m(rules, corner + front * CM_PER_M)
    front_m += _lift_m(stations, trip, place + axle)
    span_m = max(length(front - back), 1e-6)
    mover.at, mover.ahead = (back + front) * 0.5, unit(front - back) if span_m > 1e-6 else 1j
    mover.height_m, mover.slope = (back_m + front_m) / 2.0, (front_m - back_m) / span_m
    mover.speed_m_s, mover.gone_m = speed * trip.spacing_m / STEP_S, place * trip.spacing_m
    mover.bend = cross(unit(middle - back), unit(front - middle)) / (axle * trip.spacing_m)
    station = stations[trip.first_station + int(clamp(place + 0.5, 0.0, trip.station_count - 1.0))]
    mover.indicator, mover.settled = station.indicator, 0.0
    mover.is_braking = speed < 0.05 or _place_at(progress, trip, steps + 1.5)[1] < speed - 0.6
    is_at_stop = station.is_stop != 0 and speed == 0.0
    mover.activity = Activity.AT_STOP.value if is_at_stop else Activity.MOVING.value
    _settle(trip, steps, mover)


@short_kernel
def find_movers(
    hours: Hours,
    number: int,
    trips: Array[Trip],
    stations: Array[Station],
    progress: Array[Int16],
    clock_s: float,
    at: complex,
    reach_m: float,
    out: Found,
) -> None:
    """Add who is near a point of a timetable, but not yet where."""
    for index in range(len(trips)):
        trip = trips[index]
        low, high = trip.low - at, trip.high - at
        if max(low.real, low.imag, -high.real, -high.imag) > reach_m:
            continue
        last = math.floor((clock_s / STEP_S - trip.start) / STEPS)
        for departure in range(last - trip.step_count // STEPS + trip.is_loop, last + 1):
            steps = _steps_gone(trip, departure, clock_s)
            if steps >= trip.step_count or out.count == MAX_MOVERS:
                continue
            point = point_at(stations, trip, _place_at(progress, trip, steps)[0])
            if length(point - at) < reach_m and (trip.is_loop or _sets_out(hours, trip, departure)):
                mover = out.movers[out.count]
                serial = departure % (trip.step_count // STEPS) if trip.is_loop else departure
                mover.key, mover.kind = mix(trip.key, serial), trip.kind
                mover.looks = chance(trip.key, 0) if trip.is_loop else chance(mover.key, 0)
                mover.trip, mover.departure = number * MAX_TRIPS + index, departure
                out.count += 1


@short_kernel
def locate_movers(
    rules: Rules,
    number: int,
    corner: complex,
    shift: complex,
    trips: Array[Trip],
    stations: Array[Station],
    progress: Array[Int16],
    clocks_s: Array[float],
    movers: Array[Mover],
) -> None:
    """Place those of the movers that are of one timetable, whose corner is at `shift`."""
    for index in range(len(movers)):
        mover = movers[index]
        if mover.trip // MAX_TRIPS == number:
            trip = trips[mover.trip % MAX_TRIPS]
            _locate(rules, corner, trip, stations, progress, clocks_s[index], mover)
            mover.at += shift
