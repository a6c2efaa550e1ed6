"""The junctions and street segments that a triangle's main streets may choose from."""

import math

from engine.core.hashing import chance
from engine.core.jit import helper
from engine.core.plane import cross, distance_to_segment, dot, length, snap, unit
from engine.core.structs import Array, Struct, array
from engine.core.trig import sin_deg
from engine.world.flow import flow_heading
from engine.world.graph import MAX_LINKS, MAX_NODES, Graph, add_link, add_node, has_room
from engine.world.interfaces import Interfaces, Triangle, fits_junction
from engine.world.path_search import PathSearch
from engine.world.rules import Rules
from engine.world.zones import lattice_index, lattice_point

_MAX_CANDIDATES = 160
_DARTS = 200
_LONGEST_SEGMENT = 1.7  # times the usual length
_LONGEST_APPROACH = 3.0  # from an interface, which may be far from any junction
_RUN_UP = 6  # junctions offered straight ahead of an interface
_DIAGONAL_COST = 100.0


class Fragment(Struct):
    """This is a triangle while its streets are laid. Node `k` is the portal of interface `k`."""

    key: int
    triangle: Triangle
    neighbour: Triangle
    axis: complex  # the way that its streets would like to run
    interfaces: Interfaces
    graph: Graph
    search: PathSearch
    price: Array[float] = array(MAX_LINKS)
    laid: Array[bool] = array(MAX_LINKS)
    streets_at: Array[int] = array(MAX_NODES)


@helper
def _try_junction(rules: Rules, fragment: Fragment, point: complex, on_lattice: bool) -> None:
    graph = fragment.graph
    if graph.node_count >= _MAX_CANDIDATES:
        return
    if not fits_junction(rules, fragment.triangle, point, on_lattice):
        return
    if not on_lattice:
        for index in range(fragment.interfaces.count, graph.node_count):
            if length(graph.nodes[index].point - point) < rules.main.junction_spacing_cm:
                return
    graph.nodes[add_node(graph, point)].on_lattice = on_lattice


@helper
def _add_lattice_junctions(rules: Rules, fragment: Fragment) -> None:
    west, east, south, north = math.inf, -math.inf, math.inf, -math.inf
    for k in range(3):
        index = lattice_index(rules, fragment.triangle.zone, fragment.triangle.corners[k])
        west, east = min(west, index.real), max(east, index.real)
        south, north = min(south, index.imag), max(north, index.imag)
    for i in range(math.ceil(west), math.ceil(east)):
        for j in range(math.ceil(south), math.ceil(north)):
            point = lattice_point(rules, fragment.triangle.zone, complex(i, j))
            _try_junction(rules, fragment, point, fragment.triangle.has_lattice)


@helper
def _add_poisson_junctions(rules: Rules, fragment: Fragment) -> None:
    """Try where interfaces' lines cross, then along them, then beside each, then anywhere."""
    count, items = fragment.interfaces.count, fragment.interfaces.items
    for pair in range(count * count):
        one, other = items[pair // count], items[pair % count]
        sine = cross(one.heading, other.heading)
        if sine > sin_deg(rules.main.min_angle_deg):
            ahead = one.heading * (cross(other.point - one.point, other.heading) / sine)
            _try_junction(rules, fragment, one.point + snap(ahead), False)
    for step in range(_RUN_UP * count):
        one = items[step % count]
        ahead = one.heading * (rules.main.junction_spacing_cm * (1 + step // count))
        _try_junction(rules, fragment, one.point + snap(ahead), False)
    for index in range(count):
        inside = items[index].inwards * (rules.main.edge_margin_cm * 1.2)
        _try_junction(rules, fragment, items[index].point + snap(inside), False)
    corners = fragment.triangle.corners
    for dart in range(_DARTS):
        first, second = chance(fragment.key, 2 * dart), chance(fragment.key, 2 * dart + 1)
        offset = (corners[1] - corners[0]) * first + (corners[2] - corners[0]) * second
        _try_junction(rules, fragment, corners[0] + snap(offset), False)


@helper
def _add_segment(fragment: Fragment, start: int, end: int, price: float, on_lattice: bool) -> None:
    graph = fragment.graph
    if has_room(graph, 1):
        heading = unit(graph.nodes[end].point - graph.nodes[start].point)
        if start < fragment.interfaces.count and on_lattice:
            heading = fragment.interfaces.items[start].heading  # too short to have its own
        fragment.search.heading[2 * graph.link_count] = heading
        fragment.search.heading[2 * graph.link_count + 1] = -heading
        fragment.price[graph.link_count] = price
        add_link(graph, start, end).on_lattice = on_lattice


@helper
def _passes_portal(rules: Rules, fragment: Fragment, start: int, end: int) -> bool:
    """Return whether a segment would cut off an interface that still has to find its way in."""
    a, b = fragment.graph.nodes[start].point, fragment.graph.nodes[end].point
    gap = min(rules.main.clearance_cm, rules.main.edge_margin_cm) * 0.99
    for index in range(fragment.interfaces.count):
        interface = fragment.interfaces.items[index]
        free = index != start and not interface.on_lattice
        if free and distance_to_segment(interface.point, a, b) < gap:
            return True
    return False


@helper
def _lattice_price(rules: Rules, fragment: Fragment, a: complex, b: complex) -> float:
    """Return the price of one block along a lattice line, or infinity if ab is something else."""
    district = rules.districts[fragment.triangle.zone.district]
    index = snap(lattice_index(rules, fragment.triangle.zone, a))
    step = snap(lattice_index(rules, fragment.triangle.zone, b)) - index
    if length(step) != 1.0:
        return math.inf
    if step.real == 0.0:
        on_avenue = int(index.real) % district.blocks_along == 0
    else:
        on_avenue = int(index.imag) % district.blocks_across == 0
    return length(b - a) / rules.main.segment_cm + (
        0.0 if on_avenue else rules.main.off_avenue_cost
    )


@helper
def _free_price(rules: Rules, fragment: Fragment, a: complex, b: complex) -> float:
    """A segment is cheapest at the usual length, and along the zone's axes."""
    stretch = length(b - a) / rules.main.segment_cm
    heading = unit(b - a)
    off_axis = 2.0 * abs(dot(heading, fragment.axis) * cross(heading, fragment.axis))
    return stretch * (1.0 + rules.main.off_axis_cost * off_axis) + (stretch - 1.0) * (stretch - 1.0)


@helper
def _offer_approach(rules: Rules, fragment: Fragment, portal: int, end: int) -> None:
    interface, point = fragment.interfaces.items[portal], fragment.graph.nodes[end].point
    if interface.on_lattice:
        if point == interface.junction:
            _add_segment(fragment, portal, end, 0.0, True)
    elif (
        length(point - interface.point) < _LONGEST_APPROACH * rules.main.segment_cm
        and dot(unit(point - interface.point), interface.inwards)
        > sin_deg(rules.main.crossing_angle_deg)
        and not _passes_portal(rules, fragment, portal, end)
    ):
        price = _free_price(rules, fragment, interface.point, point)
        _add_segment(fragment, portal, end, price, False)


@helper
def _offer_segment(rules: Rules, fragment: Fragment, start: int, end: int) -> None:
    a, b = fragment.graph.nodes[start].point, fragment.graph.nodes[end].point
    has_lattice = fragment.triangle.has_lattice
    price = _lattice_price(rules, fragment, a, b) if has_lattice else math.inf
    on_lattice = price < math.inf
    if not on_lattice and length(b - a) < _LONGEST_SEGMENT * rules.main.segment_cm:
        price = _free_price(rules, fragment, a, b)
        if has_lattice:  # a diagonal through a grid is only for when nothing else will do
            price += _DIAGONAL_COST
    if price < math.inf and not _passes_portal(rules, fragment, start, end):
        _add_segment(fragment, start, end, price, on_lattice)


@helper
def add_candidates(rules: Rules, fragment: Fragment) -> None:
    triangle, graph = fragment.triangle, fragment.graph
    fragment.axis = triangle.zone.axis
    if not triangle.has_lattice:
        fragment.axis = flow_heading(rules, triangle.corners[0], False)
    for index in range(fragment.interfaces.count):
        interface = fragment.interfaces.items[index]
        portal = graph.nodes[add_node(graph, interface.point)]
        portal.is_portal, portal.on_lattice = True, interface.on_lattice
    if fragment.triangle.has_lattice:
        _add_lattice_junctions(rules, fragment)
    else:
        _add_poisson_junctions(rules, fragment)
    for start in range(graph.node_count):
        for end in range(max(start + 1, fragment.interfaces.count), graph.node_count):
            if start < fragment.interfaces.count:
                _offer_approach(rules, fragment, start, end)
            else:
                _offer_segment(rules, fragment, start, end)
