"""Vehicles' routes: random walks that prefer to go straight, and streets that have room."""

from engine.core.hashing import chance, mix
from engine.core.jit import helper
from engine.core.plane import clamp, cross, dot
from engine.core.structs import Array, Struct, array
from engine.traffic.design import Service
from engine.traffic.fleet import Fleet
from engine.traffic.network import (
    MAX_ARCS,
    NONE,
    Arc,
    Network,
    along,
    is_one_way,
    is_open,
    next_arm,
)
from engine.traffic.timetable import is_within
from engine.world.graph import Junction

MAX_LEGS = 200
TURN_COSINE = 0.8
_SHARPEST_COSINE = -0.45
_WAY_SHARES = (0.54, 0.24, 0.22)  # straight on, left and right
_FROM_EDGE_M, _FROM_CORNER_M, _LONGEST_LOOP_M = 10.0, 7.0, 2200.0
_FURTHEST_BY_BOAT_M = 600.0
_NARROWEST_HALF_M, _BUS_HALF_M = 1.5, 4.0
_MAIN_WEIGHT, _BUS_MAIN_WEIGHT = 12.0, 5.0
_LOOKING_AHEAD = 12  # arcs
_TURNING_OFF_M = 110.0  # this near the square's edge, a trip must look for its garage


class Leg(Struct):
    arc: int
    garage: int  # one at which the trip could end
    gone_m: float  # at its end


class Route(Struct):
    count: int
    legs: Array[Leg] = array(MAX_LEGS)
    main_until_m: float  # it keeps to main streets for this far
    ways: Array[int] = array(3)  # how often it has gone each way at a junction
    serial: int
    visits: Array[int] = array(MAX_ARCS)  # for each node, the serial of the last route through it


@helper
def serves(network: Network, arc: Arc, service: int) -> bool:
    if arc.twin == NONE or arc.arms == 0 or network.arcs[arc.twin].arms == 0:
        return False
    if not is_open(arc):
        return False
    if not (is_within(arc.start, _FROM_EDGE_M) and is_within(arc.end, _FROM_EDGE_M)):
        return False
    if service == Service.BOAT:
        return arc.is_main and arc.is_canal
    is_dry = not arc.is_canal and arc.behind == Junction.DRY and arc.ahead == Junction.DRY
    if service == Service.BUS:
        room_m = arc.half_width_m * (1.0 + is_one_way(arc))
        return is_dry and (arc.is_main or room_m >= _BUS_HALF_M) and arc.quota > 0.0
    return is_dry and arc.half_width_m >= _NARROWEST_HALF_M and arc.load + 0.5 < arc.quota


@helper
def _way(arc: Arc, onward: Arc) -> int:
    if dot(arc.heading, onward.heading) >= TURN_COSINE:
        return 0
    return 1 if cross(arc.heading, onward.heading) > 0.0 else 2


@helper
def _weight(fleet: Fleet, route: Route, arc: Arc, onward: Arc, service: int) -> float:
    cosine = dot(arc.heading, onward.heading)
    is_tight = cosine < TURN_COSINE and cross(arc.heading, onward.heading) * fleet.side < 0.0
    is_tight &= not (is_one_way(arc) or is_one_way(onward))  # there a bus can swing wide
    if cosine < _SHARPEST_COSINE or (is_tight and service == Service.BUS):
        return 0.0
    if service != Service.PRIVATE:
        return (_BUS_MAIN_WEIGHT if onward.is_main else 1.0) / (1.0 + onward.load)
    # A way that the route has had too little of gains weight, whatever the pattern of streets.
    way, passed = _way(arc, onward), route.ways[0] + route.ways[1] + route.ways[2]
    owed = clamp(_WAY_SHARES[way] * passed - route.ways[way], -2.0, 2.0)
    weight = (1.0 - onward.load / onward.quota) * _WAY_SHARES[way]
    weight *= 1.0 + 2.0 * owed if owed > 0.0 else 1.0 / (1.0 - 2.0 * owed)
    if not is_within(onward.end + onward.heading * _TURNING_OFF_M, 0.0):
        return weight / _MAIN_WEIGHT
    is_drawn = onward.is_main and route.legs[route.count - 1].gone_m < route.main_until_m
    return weight * (_MAIN_WEIGHT if is_drawn else 1.0)


@helper
def _is_blind(network: Network, arc: Arc, service: int) -> bool:
    """Return whether a real town's street soon leads nowhere, and has no garage on the way."""
    for _ in range(_LOOKING_AHEAD * arc.is_mapped):
        twin = network.arcs[arc.twin]
        if service == Service.PRIVATE and max(arc.garage, twin.garage) != NONE:
            return False
        ways, arm, onward = 0, arc.twin, NONE
        for _other in range(twin.arms - 1):
            arm = next_arm(network, arm)
            is_gentle = dot(arc.heading, network.arcs[arm].heading) >= _SHARPEST_COSINE
            if is_gentle and serves(network, network.arcs[arm], service):
                ways, onward = ways + 1, arm
        if ways != 1:
            return ways == 0
        arc = network.arcs[onward]
    return False


@helper
def _choose_arm(fleet: Fleet, network: Network, route: Route, service: int, key: int) -> int:
    arc = network.arcs[route.legs[route.count - 1].arc]
    chosen, total, arm = NONE, 0.0, arc.twin
    for number in range(network.arcs[arc.twin].arms - 1):
        arm = next_arm(network, arm)
        onward = network.arcs[arm]
        if serves(network, onward, service) and not _is_blind(network, onward, service):
            is_new = route.visits[network.arcs[onward.twin].node] != route.serial
            weight = _weight(fleet, route, arc, onward, service) * (
                is_new or service != Service.PRIVATE
            )
            total += weight
            chosen = arm if weight > 0.0 and chance(key, number) * total <= weight else chosen
    return chosen


@helper
def _garage_on(fleet: Fleet, network: Network, arc: Arc, key: int) -> int:
    """Nobody turns across a main street's oncoming traffic to reach one."""
    is_divided = arc.is_main and not is_one_way(arc)
    found, seen, twin = NONE, 0, network.arcs[arc.twin]
    for is_left in (True, False):
        garage = arc.garage if is_left else twin.garage
        while garage != NONE and not (is_divided and is_left == (fleet.side > 0.0)):
            if along(arc, network.garages[garage].door) > _FROM_CORNER_M:
                seen += 1
                found = garage if chance(key, garage) * seen < 1.0 else found
            garage = network.garages[garage].following
    return found


@helper
def _add_leg(network: Network, route: Route, arc: int) -> Leg:
    leg = route.legs[route.count]
    leg.gone_m = network.arcs[arc].length_m
    leg.gone_m += route.legs[route.count - 1].gone_m if route.count else 0.0
    leg.arc, leg.garage = arc, NONE
    route.visits[network.arcs[arc].node] = route.serial
    route.count += 1
    return leg


@helper
def main_share(network: Network, route: Route) -> float:
    main_m = 0.0
    for leg in range(route.count):
        arc = network.arcs[route.legs[leg].arc]
        main_m += arc.length_m * arc.is_main
    return main_m / route.legs[route.count - 1].gone_m


@helper
def wander(
    fleet: Fleet, network: Network, first: int, wanted_m: float, key: int, route: Route
) -> None:
    """Go on from an arc, through no node twice, until there is a garage beyond `wanted_m`."""
    route.count, route.serial = 0, route.serial + 1
    route.ways[0] = route.ways[1] = route.ways[2] = 0
    leg = _add_leg(network, route, first)
    while route.count < MAX_LEGS and (leg.gone_m < wanted_m or leg.garage == NONE):
        route.visits[network.arcs[network.arcs[leg.arc].twin].node] = route.serial
        arm = _choose_arm(fleet, network, route, Service.PRIVATE.value, mix(key, route.count))
        if arm == NONE:
            return
        route.ways[_way(network.arcs[leg.arc], network.arcs[arm])] += network.arcs[arm].arms > 2
        leg = _add_leg(network, route, arm)
        leg.garage = _garage_on(fleet, network, network.arcs[arm], key)


@helper
def find_loop(
    fleet: Fleet, network: Network, first: int, service: int, key: int, route: Route
) -> bool:
    """Go on from an arc until it comes round again, and list it once more at the end."""
    route.count, route.serial = 0, route.serial + 1
    leg = _add_leg(network, route, first)
    while route.count < MAX_LEGS and leg.gone_m < _LONGEST_LOOP_M:
        arm = _choose_arm(fleet, network, route, service, mix(key, route.count))
        if arm == NONE or (arm != first and route.visits[network.arcs[arm].node] == route.serial):
            return False
        leg = _add_leg(network, route, arm)
        if arm == first:
            return True
    return False


@helper
def go_and_return(fleet: Fleet, network: Network, first: int, key: int, route: Route) -> bool:
    """Canals seldom make a loop within a square, but they are wide enough to turn round in."""
    route.count, route.serial = 0, route.serial + 1
    leg = _add_leg(network, route, first)
    while 2 * route.count + 3 < MAX_LEGS and leg.gone_m < _FURTHEST_BY_BOAT_M:
        arm = _choose_arm(fleet, network, route, Service.BOAT.value, mix(key, route.count))
        if arm == NONE or route.visits[network.arcs[network.arcs[arm].twin].node] == route.serial:
            break
        leg = _add_leg(network, route, arm)
    for number in range(route.count - 1, -1, -1):
        _add_leg(network, route, network.arcs[route.legs[number].arc].twin)
    _add_leg(network, route, first)
    return True
