"""What a driver must keep to along a path: limits, stop lines, signals and indicators."""

import math

from engine.core.jit import helper
from engine.core.plane import CM_PER_M, cross, dot, length
from engine.core.structs import Array, Struct, array
from engine.traffic.fleet import STATION_M, Model
from engine.traffic.junctions import has_cross_traffic, is_link
from engine.traffic.network import NONE, Arc, Garage, Network, is_raised, lift_at, next_arm
from engine.traffic.pacing import TOP_SPEED, Course, lift_station
from engine.traffic.paths import Path, bend_at
from engine.traffic.period import STEP_S
from engine.traffic.reservations import Reservations
from engine.traffic.routes import MAX_LEGS, TURN_COSINE, Route
from engine.traffic.signals import driving_steps, green_steps
from engine.traffic.steering import INSIDE_GARAGE_M
from engine.traffic.timetable import Draft, Trip
from engine.world.terrain import KERB_HEIGHT_M

_MINOR_SPEED, _DRIVE_SPEED = 6, 2  # in stations a step
_SIDEWAYS_M_S2 = 3.4
_TIGHTEST_M, _TIGHTEST_SHARE = 2.2, 0.5  # the least radius, and as a share of the length
_STOP_LINE_M, _STRIPES_END_M = 5.9, 4.2  # from a junction's mouth
_UNMARKED_M = 4.5  # from the middle of a side street's mouth
_HALT_STEPS, _SLOW_HALT_STEPS, _INDICATING = 4, 9, 26  # a cart halts for longer


class Passes(Struct):
    """The station at which a path passes the start of each leg."""

    stations: Array[int] = array(MAX_LEGS + 1)


@helper
def _find_passes(network: Network, route: Route, path: Path, out: Passes) -> None:
    out.stations[0], out.stations[route.count] = 0, path.station_count - 1
    for leg in range(1, route.count):
        node, first = network.arcs[route.legs[leg].arc].start, out.stations[leg - 1]
        reach = int(network.arcs[route.legs[leg - 1].arc].length_m / STATION_M) + 30
        nearest_m = math.inf
        for number in range(first, min(first + reach, path.station_count)):
            if length(path.stations[number] - node) < nearest_m:
                out.stations[leg], nearest_m = number, length(path.stations[number] - node)


@helper
def _beyond(path: Path, number: int, way: int, arm: Arc, marked_m: float, body_m: float) -> int:
    """Go forwards or back along a path until a body on an arm is clear of the junction."""
    clear_m = (marked_m - arm.since_m if arm.since_m <= 0.0 else _UNMARKED_M) + body_m / 2.0
    while 0 <= number + way < path.station_count:
        apart = path.stations[number] - arm.start  # a real street may bend away at once
        if (length(apart) if arm.is_mapped else dot(apart, arm.heading)) >= clear_m:
            break
        number += way
    return number


@helper
def indicate(draft: Draft, trip: Trip, first: int, last: int, sine: float) -> None:
    for number in range(max(first, 0), min(last, trip.station_count)):
        draft.stations[trip.first_station + number].indicator = 1 if sine > 0.0 else -1


@helper
def _must_halt(network: Network, arc: Arc, onward: Arc) -> bool:
    """The greater street has the way. Among equals, only the road along the top of a T has."""
    if arc.is_mapped and not has_cross_traffic(network, arc.twin):
        return False
    mains, arm = 0, arc.twin
    for _ in range(onward.arms):
        arm = next_arm(network, arm)
        mains += network.arcs[arm].is_main
    if 0 < mains <= 2:
        return not arc.is_main
    return onward.arms > 3 or dot(arc.heading, onward.heading) < TURN_COSINE


@helper
def _halt(course: Course, number: int, model: Model) -> None:
    point = course.points[number]
    point.limit, point.may_stop = 1, True
    point.dwell = (_SLOW_HALT_STEPS if model.top_speed <= _DRIVE_SPEED else _HALT_STEPS) * (
        number > 0
    )


@helper
def _obey_junction(
    network: Network,
    arc: Arc,
    onward: Arc,
    middle: int,
    model: Model,
    path: Path,
    draft: Draft,
    course: Course,
) -> None:
    """Nobody waits inside a junction."""
    trip, arm = draft.trips[draft.trip_count], network.arcs[arc.twin]
    line = _beyond(path, middle, -1, arm, _STOP_LINE_M, trip.length_m)
    clear = _beyond(path, middle, 1, onward, _STRIPES_END_M, trip.length_m)
    for number in range(line + 1, clear):
        course.points[number].may_stop = course.points[number].dwell > 0 and arc.is_mapped
        if arm.signal != NONE:
            course.points[number].free &= driving_steps(draft.signals[arm.signal])
    course.points[line].may_stop = True
    if arm.signal == NONE and not is_link(arc) and _must_halt(network, arc, onward):
        _halt(course, line, model)
    elif arm.signal != NONE and line + 1 < course.count:
        course.points[line + 1].free &= green_steps(draft.signals[arm.signal])
    if dot(arc.heading, onward.heading) < TURN_COSINE:
        indicate(draft, trip, line - _INDICATING, middle + 3, cross(arc.heading, onward.heading))


@helper
def obey_road(
    network: Network,
    route: Route,
    model: Model,
    path: Path,
    passes: Passes,
    grid: Reservations,
    draft: Draft,
    course: Course,
) -> bool:
    """Return False if the path turns more tightly than the vehicle can."""
    _find_passes(network, route, path, passes)
    for leg in range(route.count):
        arc = network.arcs[route.legs[leg].arc]
        top = TOP_SPEED if arc.is_main else _MINOR_SPEED
        for number in range(passes.stations[leg], passes.stations[leg + 1] + 1):
            radius_m = 1.0 / max(abs(bend_at(path, number)), 1e-3)
            if radius_m < max(_TIGHTEST_M, _TIGHTEST_SHARE * model.length_m * (not arc.is_canal)):
                return False
            cornering = int(math.sqrt(_SIDEWAYS_M_S2 * radius_m) * STEP_S / STATION_M)
            course.points[number].limit = min(top, model.top_speed, max(cornering, _DRIVE_SPEED))
            if is_raised(arc):
                lift_station(draft, grid, course, number, lift_at(arc, path.stations[number]))
    for leg in range(1, route.count):
        arc, onward = network.arcs[route.legs[leg - 1].arc], network.arcs[route.legs[leg].arc]
        if onward.arms > 2 and not arc.is_canal:
            _obey_junction(network, arc, onward, passes.stations[leg], model, path, draft, course)
    return True


@helper
def obey_drive(
    network: Network, garage: Garage, way: int, model: Model, draft: Draft, course: Course
) -> None:
    """Creep over the pavement: out of a garage, or with a `way` of -1, into one."""
    trip, arc = draft.trips[draft.trip_count], network.arcs[garage.arc]
    drive_m = arc.pavement_m
    if arc.is_mapped:  # its building may stand back
        drive_m = max(cross(arc.heading, garage.door - arc.start) - arc.half_width_m, 0.0)
    count = int((INSIDE_GARAGE_M + drive_m) / STATION_M) + 1
    for step in range(min(count + 3, course.count)):
        number = step if way > 0 else course.count - 1 - step
        course.points[number].limit = min(course.points[number].limit, _DRIVE_SPEED)
        lift_cm = int(KERB_HEIGHT_M * CM_PER_M + 0.5) * (step < count)
        draft.stations[trip.first_station + number].lift_cm = lift_cm
    if way > 0:  # look both ways, with the nose at the kerb
        nose = int(trip.length_m / 2.0 / STATION_M) + 2
        _halt(course, max(count - nose, 1), model)
