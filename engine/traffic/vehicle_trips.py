"""Planning a square's vehicles: each trip in turn fits into the gaps that those before it left.

So a trip never waits for one that was planned after it, and quiet hours leave out the last of each
round.
"""

from engine.core.hashing import chance, mix
from engine.core.jit import helper, kernel
from engine.core.plane import CM_PER_M, cross, dot
from engine.core.structs import Struct
from engine.traffic.design import Service
from engine.traffic.fleet import STATION_M, Fleet, pick_model
from engine.traffic.lanes import is_by_a_garage, lane_count, quota_of
from engine.traffic.network import NONE, Network, is_one_way, is_open, is_raised
from engine.traffic.pacing import (
    Course,
    close_loop,
    find_starts,
    has_room,
    keep_trip,
    keeps_its_distance,
    open_trip,
    pace,
    pick_start,
)
from engine.traffic.paths import Path, lay_stations
from engine.traffic.period import NEVER, STEPS, during
from engine.traffic.reservations import Reservations, take_trip
from engine.traffic.road_rules import Passes, indicate, obey_drive, obey_road
from engine.traffic.routes import Route, find_loop, go_and_return, main_share, serves, wander
from engine.traffic.steering import steer
from engine.traffic.timetable import MAX_STOPS, Draft
from engine.world.rules import Rules
from engine.world.terrain import KERB_HEIGHT_M, WATER_DEPTH_M, land_height_m

_TRIP_M = (600.0, 1500.0)
_SHORTEST_M, _SHORTENING, _TRIES = 170.0, 0.68, 4
_ATTEMPTS_A_GARAGE, _MOST_ATTEMPTS = (0, 6, 2), 3000  # by round
_MAIN_SHARE, _SHORTEST_LOOP_M, _ARCS_TRIED = 0.45, 700.0, 64
_STARTS_TRIED, _LOOP_STARTS_TRIED, _MOST_IDLE_STEPS = 4, 32, 6
_LEAST_QUOTA = 0.6  # which lets one trip through
_BUS_LOOPS, _BOAT_LOOPS, _LOOP_ATTEMPTS = 2, 6, 2500
_STOP_SPACING_M, _STOP_STEPS, _STOP_ARC_M, _STOP_FROM_JUNCTION_M = 220.0, 10, 18.0, 22.0
_FROM_EDGE_M, _SHELTER_PAVEMENT_M = 3.0, 2.0
_MORE_MAPPED_ATTEMPTS = 3  # a real town has fewer garages, and more routes that come to nothing


class Planner(Struct):
    route: Route
    path: Path
    passes: Passes
    course: Course


@helper
def _has_room_for_a_stop(fleet: Fleet, network: Network, number: int) -> bool:
    arc = network.arcs[number]
    beside = network.arcs[arc.twin] if fleet.side > 0.0 else arc
    if beside.is_mapped and (beside.narrowest_m < _SHELTER_PAVEMENT_M or is_raised(arc)):
        return False
    half_m = arc.length_m / 2.0
    if not arc.is_main or is_by_a_garage(network, arc, (arc.start + arc.end) * 0.5):
        return False
    is_clear = min(arc.since_m + half_m, arc.until_m - half_m) > _STOP_FROM_JUNCTION_M
    has_mouth = max(arc.arms, network.arcs[arc.twin].arms) > 2
    return is_clear and arc.length_m >= _STOP_ARC_M * (1.0 + 0.6 * has_mouth)


@helper
def _add_stops(rules: Rules, fleet: Fleet, network: Network, work: Planner, out: Draft) -> None:
    """Stops are half way along legs, and the first is where the loop begins and ends."""
    route, trip, last_m = work.route, out.trips[out.trip_count], -_STOP_SPACING_M
    out.stations[trip.first_station + trip.station_count - 1].is_stop = 1
    for leg in range(route.count - 1):
        arc, gone_m = network.arcs[route.legs[leg].arc], route.legs[leg].gone_m
        left_m = route.legs[route.count - 1].gone_m - gone_m
        is_due = min(gone_m - last_m, 2.0 * left_m) > _STOP_SPACING_M
        if is_due and _has_room_for_a_stop(fleet, network, route.legs[leg].arc):
            number = (work.passes.stations[leg] + work.passes.stations[leg + 1]) // 2 * (leg > 0)
            point, last_m = work.course.points[number], gone_m
            point.limit, point.may_stop, point.dwell = 1, True, _STOP_STEPS * (leg > 0)
            out.stations[trip.first_station + number].is_stop = 1
            indicate(out, trip, number - 14, number + 1, -fleet.side)
            stop = out.stops[min(out.stop_count, MAX_STOPS - 1)]
            stop.facing = arc.heading * 1j * fleet.side
            stop.at = (arc.start + arc.end) * 0.5 - stop.facing * arc.half_width_m
            stop.height_m = land_height_m(rules, network.corner + stop.at * CM_PER_M)
            stop.height_m += KERB_HEIGHT_M
            out.stop_count = min(out.stop_count + 1, MAX_STOPS)


@helper
def _cost_of(course: Course, start: int, is_loop: bool, out: Draft) -> int:
    """Return for how long the trip seems to wait for nothing; or -1 if it will not do."""
    if not pace(course, start) or course.idle_steps > _MOST_IDLE_STEPS:
        return -1
    wait = close_loop(course, _STOP_STEPS) if is_loop else 0
    waiting = during(start - wait, wait)
    if wait < 0 or course.points[course.count - 1].free & waiting != waiting:
        return -1
    if not keeps_its_distance(course, out.trips[out.trip_count]):
        return -1
    return 4 * course.idle_steps + wait


@helper
def _try_route(
    rules: Rules,
    fleet: Fleet,
    network: Network,
    grid: Reservations,
    home: int,
    service: int,
    key: int,
    work: Planner,
    out: Draft,
) -> bool:
    route, path, course, kind = work.route, work.path, work.course, pick_model(fleet, service, key)
    model, first, is_loop = fleet.models[kind], network.arcs[route.legs[0].arc], home == NONE
    cruising = mix(key, -3) % 6 % max(lane_count(first), 2)
    is_laid = steer(fleet, network, route, home, cruising, path)
    if not (is_laid and has_room(out) and lay_stations(path, STATION_M, _FROM_EDGE_M)):
        return False
    trip = open_trip(out, path, grid, model.length_m, model.width_m, course)
    trip.key, trip.party, trip.kind, trip.is_loop = key, key, kind, is_loop
    if not obey_road(network, route, model, path, work.passes, grid, out, course):
        return False
    stops_before = out.stop_count
    if service == Service.BUS:
        _add_stops(rules, fleet, network, work, out)
    elif service == Service.BOAT:
        for number in range(trip.station_count):
            out.stations[trip.first_station + number].lift_cm = -int(WATER_DEPTH_M * CM_PER_M)
    else:
        last = route.legs[route.count - 1]
        start, end = network.garages[home], network.garages[last.garage]
        obey_drive(network, start, 1, model, out, course)
        obey_drive(network, end, -1, model, out, course)
        indicate(out, trip, 0, 10, cross(-start.inwards, first.heading))
        turn = cross(network.arcs[last.arc].heading, end.inwards)
        indicate(out, trip, course.count - 34, course.count - 6, turn)
    starts, best, least = find_starts(course), -1, 0
    for draw in range((_LOOP_STARTS_TRIED if is_loop else _STARTS_TRIED) * (starts != NEVER)):
        step = pick_start(starts, key, -10 - draw)
        cost = _cost_of(course, step, is_loop, out)
        best, least = (step, cost) if cost >= 0 and (best < 0 or cost < least) else (best, least)
    if best < 0:
        out.stop_count = stops_before
        return False
    _cost_of(course, best, is_loop, out)
    keep_trip(out, course, best % STEPS)
    take_trip(grid, trip, out.stations, out.progress, 0j)
    for leg in range(route.count - is_loop):
        network.arcs[route.legs[leg].arc].load += 1
    return True


@helper
def _set_out(
    fleet: Fleet, network: Network, home: int, is_through: bool, key: int, route: Route
) -> bool:
    """Find a route from a garage. Only on a minor street may it turn either way."""
    garage = network.garages[home]
    own = network.arcs[garage.arc]
    goes_back = (fleet.side > 0.0) == (own.is_main or chance(key, -1) < 0.6)
    goes_back = not is_open(own) if is_one_way(own) else goes_back
    first = own.twin if goes_back else garage.arc
    if first == NONE or not serves(network, network.arcs[first], Service.PRIVATE.value):
        return False
    if dot(network.arcs[first].end - garage.door, network.arcs[first].heading) < 0.0:
        return False
    wanted_m = _TRIP_M[0] + (_TRIP_M[1] - _TRIP_M[0]) * chance(key, -2)
    route.main_until_m = wanted_m * is_through
    wander(fleet, network, first, wanted_m, key, route)
    return True


@helper
def _end_at_a_garage(route: Route, longest_m: float) -> bool:
    while route.count > 1:
        leg = route.legs[route.count - 1]
        if leg.garage != NONE and leg.gone_m <= longest_m:
            return leg.gone_m - route.legs[0].gone_m >= _SHORTEST_M
        route.count -= 1
    return False


@helper
def _find_loop(fleet: Fleet, network: Network, service: int, key: int, route: Route) -> bool:
    for draw in range(_ARCS_TRIED):
        first = mix(key, draw) % network.arc_count
        arc = network.arcs[first]
        is_served = arc.is_main and serves(network, arc, service)
        if is_served and _has_room_for_a_stop(fleet, network, first):
            if service == Service.BOAT:
                is_found = go_and_return(fleet, network, first, key, route)
            else:
                is_found = find_loop(fleet, network, first, service, key, route)
            return is_found and route.legs[route.count - 1].gone_m > _SHORTEST_LOOP_M
    return False


@helper
def _share_out(fleet: Fleet, network: Network, share: float) -> None:
    for index in range(network.arc_count):
        quota = quota_of(fleet, network.arcs[index])
        network.arcs[index].quota = max(quota * share, _LEAST_QUOTA) * (quota > 0.0)


@kernel
def plan_vehicles(
    rules: Rules,
    fleet: Fleet,
    network: Network,
    grid: Reservations,
    square_key: int,
    share: float,
    work: Planner,
    out: Draft,
) -> None:
    """Fill the streets up to a share of their quotas, in three rounds.

    Buses or boats go first. Then come trips along main streets, which need the minor ones to
    reach their garages; and last, whatever else fits.
    """
    route, looping = work.route, Service.BOAT.value if rules.main.canals else Service.BUS.value
    loops = _BOAT_LOOPS if rules.main.canals else _BUS_LOOPS
    for number in range(3 * (network.arc_count > 0)):
        service, first_trip = Service.PRIVATE.value if number else looping, out.trip_count
        _share_out(fleet, network, 1.0 if number == 1 else share)
        garages = network.garage_count + _MORE_MAPPED_ATTEMPTS * network.mapped_garage_count
        attempts = min(_ATTEMPTS_A_GARAGE[number] * garages, _MOST_ATTEMPTS)
        for attempt in range(attempts if number else _LOOP_ATTEMPTS):
            key = mix(mix(square_key, number), attempt)
            home = mix(key, -4) % network.garage_count if number else NONE
            if pick_model(fleet, service, key) < 0 or (number == 0 and out.trip_count == loops):
                break
            if number == 0:
                tries = int(_find_loop(fleet, network, service, key, route))
            else:
                tries = _TRIES * _set_out(fleet, network, home, number == 1, key, route)
            longest_m = 2.0 * _TRIP_M[1]
            for _ in range(tries):
                if number > 0 and not _end_at_a_garage(route, longest_m):
                    break
                if number < 2 and main_share(network, route) < _MAIN_SHARE:
                    break
                if _try_route(rules, fleet, network, grid, home, service, key, work, out):
                    break
                longest_m = _SHORTENING * route.legs[route.count - 1].gone_m
        for index in range(first_trip, out.trip_count):
            out.trips[index].rank = (index - first_trip + 0.5) / (out.trip_count - first_trip)
