"""Quarters: the faces of the main-street network.

Every edge of the tessellation is crossed and every triangle is connected inside. So each face
lies in one triangle, in the two at an edge, or in the fan round a node, and one cell owns it.
"""

import math
from enum import IntEnum

from engine.core.hashing import mix, mix_point, text_key
from engine.core.jit import helper, short_kernel
from engine.core.plane import length, precedes
from engine.core.structs import Array, Struct, array
from engine.world.curves import Chain, Curver, add_bead, curve_chain
from engine.world.graph import (
    CROSSING_CM,
    Graph,
    add_link,
    arc_start,
    clear_graph,
    has_room,
    head,
    junction_reach_cm,
    next_in_face,
    node_at,
    tail,
)
from engine.world.main_streets import End, Segment
from engine.world.rules import Rules
from engine.world.tessellation import Fan

MAX_OUTLINES = 256
MAX_OUTLINE_POINTS = 8192
_BRIDGE_FROM_JUNCTION_CM, _OUT_OF_SIGHT_CM = 4200.0, 1e6
_MAIN_STREET = text_key("main street")


class Role(IntEnum):
    """This says what a main street is, if it is part of a border."""

    STREET = 0
    EMBANKMENT = 1
    BRIDGE = 2
    FIXED = 3


class OutlinePoint(Struct):
    """This is a point on a quarter's anticlockwise outline, and the street that leaves it."""

    point: complex
    street: int
    forwards: bool  # whether the outline runs the street's own way
    starts_street: bool
    takes_mouths: bool
    crossing_cm: float
    since_cm: float
    until_cm: float
    role: int
    name_key: int  # for any role but a plain street


class Outlines(Struct):
    count: int
    ends: Array[int] = array(MAX_OUTLINES)  # one past each outline's last point
    point_count: int
    points: Array[OutlinePoint] = array(MAX_OUTLINE_POINTS)
    graph: Graph
    curver: Curver


@helper
def _end_node(graph: Graph, end: End) -> int:
    index = node_at(graph, end.point)
    graph.nodes[index].is_portal, graph.nodes[index].on_lattice = end.is_portal, end.on_lattice
    return index


@helper
def _merge_triangles(segments: Array[Segment], triangles: Array[int], graph: Graph) -> None:
    clear_graph(graph)
    for index in range(len(segments)):
        segment = segments[index]
        if has_room(graph, 2):
            link = add_link(graph, _end_node(graph, segment.start), _end_node(graph, segment.end))
            link.on_lattice, link.room_cm = segment.on_lattice, segment.room_cm
            link.key = triangles[index]


@helper
def _walk_face(graph: Graph, first: int) -> tuple[int, int]:
    """Return the triangles that a face touches, as bits, and the arc where its outline starts.

    The face round the outside of the fan touches none, by this count.
    """
    triangles, start, is_open = 0, -1, False
    arc = first
    while not graph.walked[arc]:
        graph.walked[arc] = True
        triangles |= 1 << graph.links[arc >> 1].key
        degree = graph.nodes[tail(graph, arc)].degree
        is_open |= degree == 1
        if degree > 2 and (start < 0 or precedes(arc_start(graph, arc), arc_start(graph, start))):
            start = arc
        arc = next_in_face(graph, arc)
    return (0 if is_open or start < 0 else triangles), start


@helper
def _is_owned(fan: Fan, triangles: int) -> bool:
    """A face belongs to the first of the nodes that all its triangles share."""
    for k in range(fan.count):
        own, before = 1 << k, 1 << ((k - 1) % fan.count)
        shares_neighbour = triangles & ~(own | before) == 0
        if shares_neighbour and precedes(fan.neighbours[k], fan.centre):
            return False
    return True


@helper
def _collect_chain(rules: Rules, graph: Graph, arc: int, chain: Chain) -> None:
    """Follow a main street from a junction to the next."""
    half_width_cm = rules.main.width_cm / 2.0
    chain.count = 0
    previous = graph.links[arc >> 1]
    while True:
        index, link = tail(graph, arc), graph.links[arc >> 1]
        node = graph.nodes[index]
        hemmed_in = link.room_cm == 0.0 or previous.room_cm == 0.0
        if not (node.is_portal and link.on_lattice and previous.on_lattice):
            bead = add_bead(chain, node.point)
            is_mouth = node.on_lattice and not node.is_portal
            bead.pinned = node.degree > 2 or is_mouth or hemmed_in
            bead.takes_mouths = is_mouth
            bead.straight, bead.room_cm = link.on_lattice, link.room_cm
            if node.degree > 2 or is_mouth:
                bead.crossing_cm = junction_reach_cm(graph, index, half_width_cm)
            if node.degree > 2 and chain.count > 1:
                return
        previous = link
        arc = next_in_face(graph, arc)


@helper
def _cross_only_half_way(chain: Chain) -> None:
    """Beside a junction of wide canals, a footbridge could end in the water."""
    gone_cm, middle_cm, nearest_cm = 0.0, 0.0, math.inf
    for k in range(chain.count - 1):
        chain.beads[k].since_cm, chain.beads[k].until_cm = gone_cm, _OUT_OF_SIGHT_CM
        gone_cm += length(chain.beads[k + 1].point - chain.beads[k].point)
    for k in range(chain.count - 1):  # in the middle of a straight piece
        at_cm = (
            chain.beads[k].since_cm + length(chain.beads[k + 1].point - chain.beads[k].point) / 2
        )
        if abs(at_cm - gone_cm / 2.0) < nearest_cm:
            middle_cm, nearest_cm = at_cm, abs(at_cm - gone_cm / 2.0)
    is_roomy = min(middle_cm, gone_cm - middle_cm) > _BRIDGE_FROM_JUNCTION_CM
    for k in range(chain.count - 1):
        chain.beads[k].since_cm += CROSSING_CM - middle_cm if is_roomy else _OUT_OF_SIGHT_CM


@helper
def _add_street(rules: Rules, out: Outlines, first: int, last: int) -> None:
    """Add the street that runs from arc `first` to arc `last`."""
    graph, curver = out.graph, out.curver
    forwards = precedes(arc_start(graph, first), arc_start(graph, last ^ 1))
    leading = first if forwards else last ^ 1
    key = mix_point(mix(rules.seed, _MAIN_STREET), arc_start(graph, leading))
    key = mix_point(key, arc_start(graph, leading ^ 1))
    _collect_chain(rules, graph, leading, curver.rough)
    curve_chain(rules, curver, key)
    if rules.main.canals:
        _cross_only_half_way(curver.curved)
    beads, steps = curver.curved.beads, curver.curved.count - 1
    for step in range(min(steps, MAX_OUTLINE_POINTS - out.point_count)):
        here = beads[step if forwards else steps - step]
        piece = beads[step if forwards else steps - step - 1]
        point = out.points[out.point_count]
        point.point, point.street, point.forwards = here.point, key, forwards
        point.starts_street, point.takes_mouths = step == 0, here.takes_mouths
        point.crossing_cm = here.crossing_cm
        point.since_cm, point.until_cm = piece.since_cm, piece.until_cm
        if not forwards:
            piece_cm = length(here.point - piece.point)
            point.since_cm, point.until_cm = piece.until_cm - piece_cm, piece.since_cm + piece_cm
        out.point_count += 1


@helper
def _add_outline(rules: Rules, out: Outlines, start: int) -> None:
    graph = out.graph
    first = arc = start
    while True:
        following = next_in_face(graph, arc)
        if graph.nodes[head(graph, arc)].degree > 2:
            _add_street(rules, out, first, arc)
            first = following
        arc = following
        if arc == start:
            break
    out.ends[out.count] = out.point_count
    out.count += 1


@short_kernel
def trace_outlines(
    rules: Rules, fan: Fan, segments: Array[Segment], triangles: Array[int], out: Outlines
) -> None:
    """Trace the outlines that a fan's cell owns. Segment `k` is of its triangle `triangles[k]`."""
    graph = out.graph
    _merge_triangles(segments, triangles, graph)
    out.count, out.point_count = 0, 0
    for arc in range(2 * graph.link_count):
        if not graph.walked[arc]:
            touched, start = _walk_face(graph, arc)
            if touched != 0 and _is_owned(fan, touched) and out.count < MAX_OUTLINES:
                _add_outline(rules, out, start)
