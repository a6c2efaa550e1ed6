"""Trips that set out once a period, for ever. Places are in metres from a square's corner."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from engine.core.jit import helper
from engine.core.plane import clamp, length, unit
from engine.core.structs import Array, Float32, Struct, array, table, used
from engine.traffic.movers import Mover, Signal, Stop

Int8 = Annotated[int, np.int8]
Int16 = Annotated[int, np.int16]

SQUARE_CM = 100_000
SQUARE_M = SQUARE_CM / 100.0
MAX_TRIPS, MAX_STATIONS, MAX_PARKED, MAX_SIGNALS, MAX_STOPS = 4096, 1 << 20, 8192, 2048, 256


class Station(Struct):
    """One of the evenly spaced points of a trip's path."""

    x: Float32
    y: Float32
    lift_cm: Int16  # above the land
    indicator: Int8
    is_stop: Int8


class Trip(Struct):
    key: int
    kind: int  # as a `Mover`'s
    length_m: float
    width_m: float
    first_station: int
    station_count: int
    spacing_m: float
    first_step: int
    step_count: int  # its progress has one more entry than this
    start: int  # the step at which it sets out in the first period
    is_loop: bool
    low: complex  # the corners of its bounds
    high: complex
    # It runs in one period out of `every`, and then only if the hour is busier than its rank.
    every: int
    rank: float
    party: int  # a key that companions share, so that all of them come or none
    # A person's rest, in steps from the start.
    activity: int
    rest_from: int
    rest_to: int
    rest_at: complex
    rest_facing: complex


class Draft(Struct):
    """A timetable that is being planned. Once it is full, it takes no more."""

    trip_count: int
    trips: Array[Trip] = array(MAX_TRIPS)
    station_count: int
    stations: Array[Station] = array(MAX_STATIONS)
    step_count: int
    progress: Array[Int16] = array(MAX_STATIONS)
    parked_count: int
    parked: Array[Mover] = array(MAX_PARKED)
    signal_count: int
    signals: Array[Signal] = array(MAX_SIGNALS)
    stop_count: int
    stops: Array[Stop] = array(MAX_STOPS)


@dataclass(frozen=True, eq=False)
class Timetable:
    corner: complex  # in world centimetres
    trips: Array[Trip]
    stations: Array[Station]
    progress: Array[Int16]  # for each step of each trip, the station that it has reached
    parked: Array[Mover]
    signals: NDArray[Any]
    stops: NDArray[Any]


def finished(draft: Draft, corner: complex) -> Timetable:
    return Timetable(
        corner,
        used(draft.trips, draft.trip_count),
        used(draft.stations, draft.station_count),
        used(draft.progress, draft.step_count),
        used(draft.parked, draft.parked_count),
        table(used(draft.signals, draft.signal_count)),
        table(used(draft.stops, draft.stop_count)),
    )


@helper
def station_point(stations: Array[Station], trip: Trip, number: int) -> complex:
    station = stations[trip.first_station + number]
    return complex(np.float64(station.x), np.float64(station.y))


@helper
def point_at(stations: Array[Station], trip: Trip, place: float) -> complex:
    """Return a point between stations. Beyond its ends, a path goes straight on."""
    number = int(clamp(place, 0.0, trip.station_count - 2.0))
    start = station_point(stations, trip, number)
    return start + (station_point(stations, trip, number + 1) - start) * (place - number)


@helper
def axle_stations(trip: Trip) -> float:
    """Return how far the axles are from the middle. Both keep to the path, as on a real turn."""
    return max(0.3 * trip.length_m, 0.4) / trip.spacing_m


@helper
def pose_at(stations: Array[Station], trip: Trip, place: float) -> tuple[complex, complex]:
    """Return the middle of a vehicle or a person, and the way that it faces."""
    back = point_at(stations, trip, place - axle_stations(trip))
    front = point_at(stations, trip, place + axle_stations(trip))
    return (back + front) * 0.5, unit(front - back) if length(front - back) > 0.0 else 1j


@helper
def is_within(point: complex, margin_m: float) -> bool:
    low, high = min(point.real, point.imag), max(point.real, point.imag)
    return margin_m <= low and high < SQUARE_M - margin_m
