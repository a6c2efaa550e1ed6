"""Infill: side streets that cut up the blocks which a pattern leaves too large.

A pattern gives crossroads and streets of one length. Infill ends wherever it meets a street, so it
gives the three-way junctions and the mixed lengths of a town that grew by itself.
"""

import math

from engine.core.hashing import chance, mix, spread, text_key
from engine.core.jit import helper
from engine.core.plane import cross, distance_to_segment, dot, length, snap, unit
from engine.core.rings import contains
from engine.core.trig import cos_deg, direction
from engine.world.flow import flow_index
from engine.world.graph import (
    Graph,
    add_link,
    add_node,
    arc_start,
    arc_vector,
    has_room,
    reattach_links,
)
from engine.world.rules import Pattern, Rules
from engine.world.site import Site, fits

_INFILL = text_key("infill")
# These are the steps of Roberts's R2 sequence, which covers a square evenly wherever it stops.
_DART_STEP = complex(0.7548776662466927, 0.5698402909980532)
_DARTS_PER_BLOCK = 16
_MAX_DARTS = 4096
_MAX_PIECES = 6  # from a street's middle to either end
_TURN_DEG = 40.0  # from one piece to the next, at the most warp
_BOW_PER_DEG = math.pi / 180.0 / 8.0  # an arc's bow, as a share of its chord
# A street's last piece may swing aside by this share of its length to reach a junction.
_GRID_SWING, _FREE_SWING = 0.1, 0.45
_CROWDING = 0.75  # at the most variety, the finest blocks are (1 - this) / (1 + this) of the usual


@helper
def _room_cm(rules: Rules, site: Site, point: complex) -> float:
    """Return how far from every street a point must be to get one more.

    The distance swells and shrinks once between avenues, not at random, so that all squares of a
    few kilometres have about the same density.
    """
    district, place = rules.districts[site.district], flow_index(rules, site.origin + point)
    wave = (cos_deg(360.0 * (place.real % 1.0)) + cos_deg(360.0 * (place.imag % 1.0))) / 2.0
    crowding = _CROWDING * district.infill_variety * wave
    return max(
        district.infill_cm / 2.0 * (1.0 - crowding) / (1.0 + crowding), district.clearance_cm
    )


@helper
def _nearest_link(graph: Graph, point: complex, room_cm: float) -> int:
    """Return the link nearest a point, or -1 if there is one within `room_cm`."""
    nearest, least_cm = -1, math.inf
    for index in range(graph.link_count):
        if not graph.links[index].removed:
            start, end = arc_start(graph, 2 * index), arc_start(graph, 2 * index + 1)
            apart_cm = distance_to_segment(point, start, end)
            if apart_cm < room_cm:
                return -1
            if apart_cm < least_cm:
                nearest, least_cm = index, apart_cm
    return nearest


@helper
def _look_ahead(graph: Graph, point: complex, heading: complex) -> tuple[int, float]:
    """Return the first link that a ray meets, and how far off it is."""
    met, least_cm = -1, math.inf
    for index in range(graph.link_count):
        offset, vector = arc_start(graph, 2 * index) - point, arc_vector(graph, 2 * index)
        sine = cross(heading, vector)
        if not graph.links[index].removed and sine != 0.0:
            ahead_cm = cross(offset, vector) / sine
            if 1.0 < ahead_cm < least_cm and 0.0 <= cross(offset, heading) / sine <= 1.0:
                met, least_cm = index, ahead_cm
    return met, least_cm


@helper
def _span_cm(graph: Graph, point: complex, heading: complex) -> float:
    return _look_ahead(graph, point, heading)[1] + _look_ahead(graph, point, -heading)[1]


@helper
def _split(graph: Graph, index: int, point: complex) -> int:
    """Put a junction in a link. The whole link is only marked as removed, so it can come back."""
    whole, node = graph.links[index], add_node(graph, point)
    whole.removed = True
    for end in (whole.start, whole.end):
        is_first = end == whole.start
        half = add_link(graph, end, node) if is_first else add_link(graph, node, end)
        share = length(graph.nodes[end].point - point) / length(arc_vector(graph, 2 * index))
        half.key, half.name_key = mix(whole.key, int(is_first)), whole.name_key
        half.bow_cm = whole.bow_cm * share * share
    return node


@helper
def _junction_on(rules: Rules, site: Site, index: int, hit: complex, swing_cm: float) -> int:
    """Return the node at which a street that meets a link can end, or -1."""
    graph, link = site.graph, site.graph.links[index]
    near, far = link.start, link.end
    if length(graph.nodes[far].point - hit) < length(graph.nodes[near].point - hit):
        near, far = far, near
    if link.is_main:  # the quarter across it must know the place too, so only a mouth will do
        near = near if graph.nodes[near].takes_mouths else far
        if not graph.nodes[near].takes_mouths:
            return -1
    elif length(graph.nodes[near].point - hit) > rules.districts[site.district].clearance_cm:
        return _split(graph, index, snap(hit))
    return near if length(graph.nodes[near].point - hit) <= swing_cm else -1


@helper
def _grow(
    rules: Rules, site: Site, start: int, heading: complex, turn_deg: float, key: int
) -> tuple[bool, int]:
    """Lay pieces from a node to a street. Return whether they met one, and any link split."""
    graph, district = site.graph, rules.districts[site.district]
    piece_cm = max(district.infill_cm / 2.0, 2.0 * district.clearance_cm)
    swing = _GRID_SWING if district.pattern == Pattern.GRID else _FREE_SWING
    for _ in range(_MAX_PIECES):
        here = graph.nodes[start].point
        heading *= direction(turn_deg / 2.0)
        met, ahead_cm = _look_ahead(graph, here, heading)
        if met < 0 or not has_room(graph, 3):
            break
        arrives = turn_deg == 0.0 or ahead_cm < 2.0 * piece_cm
        if arrives:
            end = _junction_on(rules, site, met, here + heading * ahead_cm, swing * ahead_cm)
        else:
            end = add_node(graph, here + snap(heading * piece_cm))
        split = met if graph.links[met].removed else -1
        if end < 0 or not fits(rules, site, here, graph.nodes[end].point):
            return False, split
        link = add_link(graph, start, end)
        link.key, link.name_key = mix(key, graph.link_count), key
        link.bow_cm = -turn_deg * _BOW_PER_DEG * length(graph.nodes[end].point - here)
        if arrives:
            return True, split
        start, heading = end, heading * direction(turn_deg / 2.0)
    return False, -1


@helper
def _try_street(
    rules: Rules, site: Site, point: complex, heading: complex, key: int, is_through: bool
) -> bool:
    """Lay a street from a point, and back the other way if it is a through street; or nothing."""
    graph, district = site.graph, rules.districts[site.district]
    node_count, link_count = graph.node_count, graph.link_count
    winds = district.pattern == Pattern.ORGANIC or district.pattern == Pattern.SUBURBAN
    turn_deg = _TURN_DEG * district.warp * spread(key, 1) if winds else 0.0
    middle, second_split = add_node(graph, point), -1
    is_laid, first_split = _grow(rules, site, middle, heading, turn_deg, key)
    if is_laid and is_through:
        is_laid, second_split = _grow(rules, site, middle, -heading, -turn_deg, key)
    if not is_laid:
        graph.node_count, graph.link_count = node_count, link_count
        for split in (first_split, second_split):
            if split >= 0:
                graph.links[split].removed = False
    return is_laid


@helper
def _fill_at(rules: Rules, site: Site, point: complex, key: int) -> None:
    graph = site.graph
    nearest = _nearest_link(graph, point, _room_cm(rules, site, point))
    if nearest < 0:
        return
    heading = unit(arc_vector(graph, 2 * nearest)) * 1j
    if dot(heading, arc_start(graph, 2 * nearest) - point) < 0.0:
        heading = -heading
    is_through = chance(key, 0) >= rules.districts[site.district].cul_de_sac_share
    turn = 1j
    if is_through and _span_cm(graph, point, heading * turn) < _span_cm(graph, point, heading):
        heading *= turn  # the shorter way across a block comes first
    for _ in range(2 if is_through else 1):
        if _try_street(rules, site, point, heading, key, is_through):
            return
        heading *= turn


@helper
def lay_infill(rules: Rules, site: Site) -> None:
    district, outline = rules.districts[site.district], site.outline
    if district.infill_cm == 0.0:
        return
    west, east, south, north = math.inf, -math.inf, math.inf, -math.inf
    for k in range(outline.count):
        west, east = min(west, outline.points[k].real), max(east, outline.points[k].real)
        south, north = min(south, outline.points[k].imag), max(north, outline.points[k].imag)
    side_cm = max(east - west, north - south)
    finest_cm = district.infill_cm * (1.0 - _CROWDING * district.infill_variety)
    blocks = side_cm / max(finest_cm, 2.0 * district.clearance_cm)
    key = mix(site.key, _INFILL)
    first = complex(chance(key, -1), chance(key, -2))
    for dart in range(min(int(_DARTS_PER_BLOCK * blocks * blocks), _MAX_DARTS)):
        place = first + _DART_STEP * dart
        point = complex(west, south) + snap(complex(place.real % 1.0, place.imag % 1.0) * side_cm)
        if has_room(site.graph, 1) and contains(outline, point):
            _fill_at(rules, site, point, mix(key, dart))
    reattach_links(site.graph)
