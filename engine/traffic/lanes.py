"""Where on a street's width vehicles drive and park."""

import math

from engine.core.hashing import chance, mix
from engine.core.jit import helper, kernel
from engine.core.plane import CM_PER_M, dot, length
from engine.traffic.fleet import PARKED, Fleet, pick_model
from engine.traffic.movers import Activity
from engine.traffic.network import NONE, Arc, Network, along, is_one_way, is_raised, nearest_on
from engine.traffic.period import ALWAYS
from engine.traffic.reservations import LOWER, ROUNDED_END_M, Reservations, take_disc
from engine.traffic.timetable import MAX_PARKED, Draft, is_within
from engine.world.blocks import Access
from engine.world.rules import Rules
from engine.world.terrain import land_height_m

_LANE_M, _NARROW_LANE_M, _MOST_LANES = 3.3, 2.9, 3
_TWO_LANES_HALF_M = 2.8  # a one-way street this wide has a line down it
_OFF_THE_KERB_M = 0.4
_MAPPED_MINOR = 2.0  # a real town has fewer minor streets, and they take through traffic too
_STRIP_M, _SPACE_M = 2.1, 6.2  # for parking
_FROM_JUNCTION_M, _FROM_GARAGE_M, _FROM_BEND_M = 14.0, 9.0, 4.0
_PARKING_WAY = 0.8 + 0.6j  # where only one side has room, it is left of this way


@helper
def quota_of(fleet: Fleet, arc: Arc) -> float:
    quota = fleet.main_quota if arc.is_main else fleet.quotas[arc.district]
    quota *= _MAPPED_MINOR if arc.is_mapped and not arc.is_main else 1.0
    return quota * (2.0 if is_one_way(arc) and lane_count(arc) > 1 else 1.0)


@helper
def has_parking(fleet: Fleet, arc: Arc, way: float) -> bool:
    """Return whether cars park on an arc's left, or with a `way` of -1, on its right."""
    if arc.is_main or arc.is_canal or fleet.parked == 0.0 or quota_of(fleet, arc) == 0.0:
        return False
    if arc.access == Access.ON_FOOT or is_raised(arc):
        return False
    spare_m = 2.0 * (arc.half_width_m - _NARROW_LANE_M) + 1e-6
    is_first = dot(arc.heading, _PARKING_WAY) * way > 0.0
    if is_one_way(arc):
        spare_m += _NARROW_LANE_M * (2 - lane_count(arc))
        is_first = (way * fleet.side < 0.0) == (arc.access == Access.ONE_WAY)
    return spare_m >= (_STRIP_M if is_first else 2.0 * _STRIP_M)


@helper
def lane_count(arc: Arc) -> int:
    if is_one_way(arc) and arc.half_width_m >= _TWO_LANES_HALF_M:
        return max(2, min(int(2.0 * arc.half_width_m / 3.1), _MOST_LANES * arc.is_main))
    return max(1, min(int(arc.half_width_m / 3.1), _MOST_LANES)) if arc.is_main else 1


@helper
def lane_offset_m(fleet: Fleet, arc: Arc, lane: int) -> float:
    """Return how far to the right of an arc a lane runs. Lane 0 is furthest from the kerb."""
    if arc.is_canal:
        return fleet.side * 0.5 * arc.half_width_m
    count = lane_count(arc)
    if count > 1 and not is_one_way(arc):
        return fleet.side * (min(lane, count - 1) + 0.5) * min(_LANE_M, arc.half_width_m / count)
    left_m = -arc.half_width_m + _STRIP_M * has_parking(fleet, arc, 1.0)
    right_m = arc.half_width_m - _STRIP_M * has_parking(fleet, arc, -1.0)
    if is_one_way(arc):
        share = (min(lane, count - 1) + 0.5) / count - 0.5
        return (left_m + right_m) / 2.0 + fleet.side * share * (right_m - left_m)
    quarter_m = (right_m - left_m) / 4.0
    return (left_m + right_m) / 2.0 + fleet.side * max(min(quarter_m, 2.0 * quarter_m - 1.1), 0.0)


@helper
def is_by_a_garage(network: Network, arc: Arc, point: complex) -> bool:
    for side in (arc, network.arcs[arc.twin]):
        garage = side.garage
        while garage != NONE:
            if abs(along(arc, network.garages[garage].door) - along(arc, point)) < _FROM_GARAGE_M:
                return True
            garage = network.garages[garage].following
    return False


@helper
def _park(
    rules: Rules, network: Network, key: int, point: complex, ahead: complex, out: Draft
) -> None:
    mover, place = out.parked[out.parked_count], network.corner + point * CM_PER_M
    back_m = land_height_m(rules, place - ahead * CM_PER_M)
    front_m = land_height_m(rules, place + ahead * CM_PER_M)
    mover.key, mover.looks, mover.activity = key, chance(key, -2), Activity.PARKED.value
    mover.at, mover.ahead, mover.trip = point, ahead, NONE
    mover.height_m, mover.slope = (back_m + front_m) / 2.0, (front_m - back_m) / 2.0
    out.parked_count += 1


@kernel
def park_vehicles(
    rules: Rules, fleet: Fleet, network: Network, grid: Reservations, out: Draft
) -> None:
    """Each depends on its own piece of street alone, so squares that overlap agree."""
    for index in range(network.arc_count):
        arc = network.arcs[index]
        if arc.twin == NONE or arc.narrowest_m == 0.0 or not has_parking(fleet, arc, 1.0):
            continue
        first_m = max(_FROM_JUNCTION_M - arc.since_m, _FROM_BEND_M)
        last_m = min(arc.until_m - _FROM_JUNCTION_M, arc.length_m - _FROM_BEND_M)
        for space in range(math.floor((last_m - first_m) / _SPACE_M + 0.9999)):
            key = mix(mix(rules.seed, arc.key), space)
            own = complex(first_m + space * _SPACE_M, arc.half_width_m - 1.0)
            point, kind = arc.start + arc.heading * own, pick_model(fleet, PARKED, key)
            is_taken = kind >= 0 and chance(key, -1) < fleet.parked and is_within(point, -10.0)
            if not is_taken or is_by_a_garage(network, arc, point):
                continue
            kerb = nearest_on(arc.kerb, network.arcs[arc.after].kerb, point)
            if arc.is_mapped and abs(length(kerb - point) - 1.0) > _OFF_THE_KERB_M:
                continue  # another street runs so close that there is no kerb here
            model = fleet.models[kind]
            half = arc.heading * (model.length_m / 2.0 - ROUNDED_END_M)
            gaps = math.ceil(2.0 * length(half))
            for disc in range(gaps + 1):
                centre = point + half * (2.0 * disc / gaps - 1.0)
                take_disc(grid, centre, model.width_m / 2.0, ALWAYS, LOWER)
            if is_within(point, 0.0) and out.parked_count < MAX_PARKED:
                out.parked[out.parked_count].kind = kind
                way = 1.0 if arc.access == Access.ONE_WAY else -1.0
                way *= 1.0 if is_one_way(arc) else fleet.side
                _park(rules, network, key, point, arc.heading * way, out)
