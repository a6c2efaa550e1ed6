"""A planar street graph, and the walk round its faces.

Link `k` has two arcs: `2k` runs from its start to its end, and `2k + 1` runs back.
"""

import math
from enum import IntEnum

from engine.core.jit import helper
from engine.core.plane import cross, dot, length, segments_within, unit
from engine.core.structs import Array, Struct, array
from engine.core.trig import pseudo_angle

MAX_NODES = 4096
MAX_LINKS = 4096
NO_CROSSING = -1.0
CROSSING_CM = 270.0  # from the mouth of a junction to the middle of its stripes, or of its bridge


class Junction(IntEnum):
    """This is the kind of a junction, as one of its streets sees it."""

    DRY = 0
    WET = 1
    BRIDGED = 2  # wet, and this street has a footbridge beside it


class Node(Struct):
    point: complex
    degree: int
    first_arc: int  # the head of the list of arcs that leave it
    on_lattice: bool
    is_portal: bool
    takes_mouths: bool
    is_wet: bool
    group: int
    crossing_cm: float  # how far from here a main street has its crossings, or NO_CROSSING


class Link(Struct):
    start: int
    end: int
    key: int  # the key of the street that it is part of
    name_key: int
    is_main: bool
    on_lattice: bool  # runs along a lattice line, so it must stay straight
    is_cul_de_sac: bool
    removed: bool
    room_cm: float  # how far it is known to be from other streets
    bow_cm: float  # how far its middle would like to swing left
    since_cm: float  # road markings: from the last junction to its start
    until_cm: float  # road markings: from its start to the next junction
    is_canal: bool
    behind: int  # the last junction
    ahead: int


class Graph(Struct):
    node_count: int
    link_count: int
    nodes: Array[Node] = array(MAX_NODES)
    links: Array[Link] = array(MAX_LINKS)
    next_arc: Array[int] = array(2 * MAX_LINKS)  # the next arc out of the same node, or -1
    walked: Array[bool] = array(2 * MAX_LINKS)


@helper
def clear_graph(graph: Graph) -> None:
    graph.node_count = 0
    graph.link_count = 0


@helper
def has_room(graph: Graph, count: int) -> bool:
    return graph.node_count + count <= MAX_NODES and graph.link_count + count <= MAX_LINKS


@helper
def add_node(graph: Graph, point: complex) -> int:
    node = graph.nodes[graph.node_count]
    node.point, node.degree, node.first_arc = point, 0, -1
    node.on_lattice = node.is_portal = node.takes_mouths = node.is_wet = False
    node.group, node.crossing_cm = graph.node_count, NO_CROSSING
    graph.node_count += 1
    return graph.node_count - 1


@helper
def find_node(graph: Graph, point: complex) -> int:
    for index in range(graph.node_count):
        if graph.nodes[index].point == point:
            return index
    return -1


@helper
def node_at(graph: Graph, point: complex) -> int:
    index = find_node(graph, point)
    return index if index >= 0 else add_node(graph, point)


@helper
def tail(graph: Graph, arc: int) -> int:
    link = graph.links[arc >> 1]
    return link.end if arc & 1 else link.start


@helper
def head(graph: Graph, arc: int) -> int:
    return tail(graph, arc ^ 1)


@helper
def arc_start(graph: Graph, arc: int) -> complex:
    return graph.nodes[tail(graph, arc)].point


@helper
def arc_vector(graph: Graph, arc: int) -> complex:
    return arc_start(graph, arc ^ 1) - arc_start(graph, arc)


@helper
def attach_link(graph: Graph, index: int) -> None:
    """Enter a link in the arc lists of its two nodes."""
    for arc in range(2 * index, 2 * index + 2):
        node = graph.nodes[tail(graph, arc)]
        graph.next_arc[arc], node.first_arc = node.first_arc, arc
        graph.walked[arc] = False
        node.degree += 1


@helper
def add_link(graph: Graph, start: int, end: int) -> Link:
    link = graph.links[graph.link_count]
    link.start, link.end, link.key, link.name_key = start, end, 0, 0
    link.is_main = link.on_lattice = link.is_cul_de_sac = link.removed = False
    link.room_cm = link.bow_cm = link.since_cm = link.until_cm = 0.0
    link.is_canal, link.behind, link.ahead = False, Junction.DRY.value, Junction.DRY.value
    attach_link(graph, graph.link_count)
    graph.link_count += 1
    return link


@helper
def reattach_links(graph: Graph) -> None:
    """Rebuild the arc lists and degrees after links were removed or rerouted."""
    for index in range(graph.node_count):
        graph.nodes[index].degree, graph.nodes[index].first_arc = 0, -1
    for index in range(graph.link_count):
        if not graph.links[index].removed:
            attach_link(graph, index)


@helper
def merge_groups(graph: Graph, first: int, second: int) -> None:
    """Note that two nodes are connected. A group is named for its lowest node."""
    kept = min(graph.nodes[first].group, graph.nodes[second].group)
    dropped = max(graph.nodes[first].group, graph.nodes[second].group)
    if kept != dropped:
        for index in range(graph.node_count):
            if graph.nodes[index].group == dropped:
                graph.nodes[index].group = kept


@helper
def next_in_face(graph: Graph, arc: int) -> int:
    """Return the arc that follows round the face on the left: the sharpest turn left."""
    back = arc_vector(graph, arc ^ 1).conjugate()
    best, widest = arc ^ 1, -1.0
    other = graph.nodes[head(graph, arc)].first_arc
    while other >= 0:
        angle = pseudo_angle(arc_vector(graph, other) * back)
        if other != arc ^ 1 and angle > widest:
            best, widest = other, angle
        other = graph.next_arc[other]
    return best


@helper
def junction_reach_cm(graph: Graph, index: int, half_width_cm: float) -> float:
    """Return how far from a junction its arms have drawn clear of each other."""
    widest = 1.0
    arc = graph.nodes[index].first_arc
    while arc >= 0:
        first = unit(arc_vector(graph, arc))
        second = unit(arc_vector(graph, next_in_face(graph, arc ^ 1)))
        if cross(second, first) > 0.0:
            widest = max(widest, (1.0 + dot(first, second)) / cross(second, first))
        arc = graph.next_arc[arc]
    return half_width_cm * min(widest, 3.0)


@helper
def crowds(a: complex, b: complex, c: complex, d: complex, gap: float, min_cosine: float) -> bool:
    """Return whether streets ab and cd are too close, or meet at too sharp an angle."""
    if b == c or b == d:
        a, b = b, a
    if a == d:
        c, d = d, c
    if a != c:
        return segments_within(a, b, c, d, gap)
    return dot(b - a, d - a) > min_cosine * math.sqrt(dot(b - a, b - a)) * length(d - a)
