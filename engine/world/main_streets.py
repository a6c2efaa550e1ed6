"""The main streets inside one triangle: cheapest paths that join all its interfaces."""

import math

from engine.core.hashing import chance, mix, mix_point, text_key
from engine.core.jit import helper, kernel
from engine.core.plane import cross, length, snap
from engine.core.structs import Array, Struct, array
from engine.core.trig import cos_deg
from engine.world.candidates import Fragment, add_candidates
from engine.world.graph import arc_start, arc_vector, clear_graph, crowds, head, merge_groups, tail
from engine.world.interfaces import add_interfaces, set_triangle
from engine.world.path_search import bend_cost, cheapest_path
from engine.world.rules import Rules

MAX_SEGMENTS = 256
_FRAGMENT = text_key("fragment")
_EXTRA_PATHS = text_key("extra paths")
_STRICTNESS_STEPS = (1.0, 0.75, 0.5)
_JOIN_ATTEMPTS = 96
_EXTRA_ATTEMPTS = 12
_CONFLICT_EFFORT = 40
# Some packs' numbers make a triangle take seconds. Past the first effort any path will do, and past
# the second the star will. Of 64,000 triangles of the default city, the hardest takes 2.1 million.
_HURRY_EFFORT, _MOST_EFFORT = 4_000_000, 8_000_000
_CM_PER_KM = 100_000.0


class End(Struct):
    point: complex
    is_portal: bool
    on_lattice: bool


class Segment(Struct):
    start: End
    end: End
    on_lattice: bool
    room_cm: float


class Segments(Struct):
    count: int
    items: Array[Segment] = array(MAX_SEGMENTS)


@helper
def _conflict(rules: Rules, fragment: Fragment, first: int, second: int, strictness: float) -> bool:
    graph = fragment.graph
    fragment.search.effort += _CONFLICT_EFFORT
    if graph.links[first].on_lattice and graph.links[second].on_lattice:
        return False  # a lattice keeps its own distances
    a, b = arc_start(graph, 2 * first), arc_start(graph, 2 * first + 1)
    c, d = arc_start(graph, 2 * second), arc_start(graph, 2 * second + 1)
    min_cosine = cos_deg(rules.main.min_angle_deg * strictness)
    return crowds(a, b, c, d, rules.main.clearance_cm * strictness, min_cosine)


@helper
def _block_near(rules: Rules, fragment: Fragment, laid: int, strictness: float) -> None:
    link_cost = fragment.search.link_cost
    link_cost[laid] = math.inf
    for link in range(fragment.graph.link_count):
        if link_cost[link] < math.inf and _conflict(rules, fragment, link, laid, strictness):
            link_cost[link] = math.inf


@helper
def _reprice(rules: Rules, fragment: Fragment, strictness: float) -> None:
    for link in range(fragment.graph.link_count):
        fragment.search.link_cost[link] = fragment.price[link]
    for link in range(fragment.graph.link_count):
        if fragment.laid[link]:
            _block_near(rules, fragment, link, strictness)


@helper
def _terminal_cost(rules: Rules, fragment: Fragment, arc: int) -> float:
    """Return the cost for a path that leaves from, or reversed arrives at, the arc's tail.

    An open interface is free but for the bend, so paths prefer to join interfaces.
    """
    node = tail(fragment.graph, arc)
    streets = fragment.streets_at[node]
    if node >= fragment.interfaces.count:
        return rules.main.join_cost * (streets - 1) if streets > 0 else math.inf
    if streets > 0:
        return math.inf
    search = fragment.search
    return bend_cost(search, fragment.interfaces.items[node].heading, search.heading[arc])


@helper
def _search_from(rules: Rules, fragment: Fragment, source: int, whole_group: bool) -> float:
    """Find the cheapest path from a node, or from its group, to the rest of the network."""
    graph, search = fragment.graph, fragment.search
    for node in range(graph.node_count):
        grouped = whole_group and graph.nodes[node].group == graph.nodes[source].group
        search.passable[node] = not (node == source or grouped)
    for arc in range(2 * graph.link_count):
        cost = _terminal_cost(rules, fragment, arc)
        is_source = not search.passable[tail(graph, arc)]
        search.start_cost[arc] = cost if is_source else math.inf
        search.end_cost[arc ^ 1] = math.inf if is_source else cost
    for node in range(fragment.interfaces.count):
        search.passable[node] = False
    return cheapest_path(graph, search)


@helper
def _lay_path(rules: Rules, fragment: Fragment, strictness: float) -> None:
    """Lay the path just found; or, if it runs into itself, strike out the offending segment."""
    graph, search = fragment.graph, fragment.search
    arc = search.last_arc
    while arc >= 0:
        earlier = search.previous[arc]
        while earlier >= 0:
            loops = tail(graph, earlier) == head(graph, arc)
            if loops or _conflict(rules, fragment, arc >> 1, earlier >> 1, strictness):
                search.link_cost[arc >> 1] = math.inf
                return
            earlier = search.previous[earlier]
        arc = search.previous[arc]
    arc = search.last_arc
    while arc >= 0:
        fragment.laid[arc >> 1] = True
        fragment.streets_at[tail(graph, arc)] += 1
        fragment.streets_at[head(graph, arc)] += 1
        merge_groups(graph, tail(graph, arc), head(graph, arc))
        _block_near(rules, fragment, arc >> 1, strictness)
        arc = search.previous[arc]


@helper
def _join_interfaces(
    rules: Rules, fragment: Fragment, strictness: float, cheapest_first: bool
) -> bool:
    """Keep laying the cheapest path out of some group. Return True once there is one group."""
    if fragment.search.effort > _MOST_EFFORT:
        return False
    _reprice(rules, fragment, strictness)
    for _ in range(_JOIN_ATTEMPTS):
        if fragment.search.effort > _MOST_EFFORT:
            break
        groups, best, best_rank = 0, -1, math.inf
        for portal in range(fragment.interfaces.count):
            if fragment.graph.nodes[portal].group == portal:
                groups += 1
                cost = _search_from(rules, fragment, portal, True)
                rank = cost if cheapest_first else -cost
                if cost < math.inf and rank < best_rank:
                    best, best_rank = portal, rank
                if best >= 0 and fragment.search.effort > _HURRY_EFFORT:
                    break
        if best < 0:
            return groups == 1
        _search_from(rules, fragment, best, True)
        _lay_path(rules, fragment, strictness)
    return False


@helper
def _is_dense_enough(rules: Rules, fragment: Fragment) -> bool:
    corners = fragment.triangle.corners
    area = cross(corners[1] - corners[0], corners[2] - corners[0]) / 2.0
    total = 0.0
    for link in range(fragment.graph.link_count):
        if fragment.laid[link]:
            total += length(arc_vector(fragment.graph, 2 * link))
    return (
        total * _CM_PER_KM / area
        >= rules.districts[fragment.triangle.zone.district].main_km_per_km2
    )


@helper
def _add_extra_paths(rules: Rules, fragment: Fragment) -> None:
    portals = fragment.interfaces.count
    _reprice(rules, fragment, _STRICTNESS_STEPS[0])
    for attempt in range(_EXTRA_ATTEMPTS):
        if _is_dense_enough(rules, fragment) or fragment.search.effort > _HURRY_EFFORT:
            return
        share = chance(mix(fragment.key, _EXTRA_PATHS), attempt)
        source = portals + int(share * (fragment.graph.node_count - portals))
        if _search_from(rules, fragment, source, False) < math.inf:
            _lay_path(rules, fragment, _STRICTNESS_STEPS[0])


@helper
def _set_end(end: End, point: complex, is_portal: bool, on_lattice: bool) -> None:
    end.point, end.is_portal, end.on_lattice = point, is_portal, on_lattice


@helper
def _write_laid(fragment: Fragment, room_cm: float, out: Segments) -> bool:
    graph = fragment.graph
    out.count = 0
    for index in range(graph.link_count):
        if fragment.laid[index]:
            if out.count == MAX_SEGMENTS:
                return False
            link, segment = graph.links[index], out.items[out.count]
            start, end = graph.nodes[link.start], graph.nodes[link.end]
            _set_end(segment.start, start.point, start.is_portal, start.on_lattice)
            _set_end(segment.end, end.point, end.is_portal, end.on_lattice)
            segment.on_lattice, segment.room_cm = link.on_lattice, room_cm
            out.count += 1
    return True


@helper
def _write_star(fragment: Fragment, out: Segments) -> None:
    """Join every interface to the centre: the last resort, which cannot fail in a convex shape."""
    corners = fragment.triangle.corners
    centre = corners[0] + snap(((corners[1] - corners[0]) + (corners[2] - corners[0])) * (1 / 3))
    out.count = fragment.interfaces.count
    for index in range(out.count):
        segment = out.items[index]
        _set_end(segment.start, fragment.interfaces.items[index].point, True, False)
        _set_end(segment.end, centre, False, False)
        segment.on_lattice, segment.room_cm = False, 0.0


@helper
def _prepare(rules: Rules, corners: Array[complex], fragment: Fragment) -> None:
    set_triangle(rules, fragment.triangle, corners[0], corners[1], corners[2])
    fragment.key = mix(rules.seed, _FRAGMENT)
    fragment.interfaces.count = 0
    for k in range(3):
        fragment.key = mix_point(fragment.key, corners[k])
        set_triangle(rules, fragment.neighbour, corners[(k + 1) % 3], corners[k], corners[3 + k])
        add_interfaces(rules, fragment.triangle, fragment.neighbour, k, fragment.interfaces)
    clear_graph(fragment.graph)
    add_candidates(rules, fragment)
    fragment.search.bend_cost, fragment.search.effort = rules.main.bend_cost, 0


@helper
def _start_afresh(fragment: Fragment) -> None:
    for link in range(fragment.graph.link_count):
        fragment.laid[link] = False
    for node in range(fragment.graph.node_count):
        fragment.streets_at[node], fragment.graph.nodes[node].group = 0, node


@kernel
def lay_main_streets(
    rules: Rules, corners: Array[complex], fragment: Fragment, out: Segments
) -> None:
    """`corners` holds the triangle, anticlockwise, and then the apex across each of its edges."""
    _prepare(rules, corners, fragment)
    # Cheapest first gives the straightest streets, but it can wall in an awkward interface.
    for cheapest_first in (True, False):
        _start_afresh(fragment)
        for strictness in _STRICTNESS_STEPS:
            if _join_interfaces(rules, fragment, strictness, cheapest_first):
                _add_extra_paths(rules, fragment)
                room_cm = min(rules.main.clearance_cm * strictness, 2 * rules.main.edge_margin_cm)
                if _write_laid(fragment, room_cm, out):
                    return
    _write_star(fragment, out)
