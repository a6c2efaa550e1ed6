"""The outline of the polygon that is being worked on: its edges, and their lines."""

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, load, moved, store, unit3
from engine.grammar.solids.filling import fill_loops
from engine.grammar.solids.geometry import (
    MAX_EDGES,
    NO_ROLE,
    Geometry,
    Run,
    add_point,
    edge_heading,
    gap,
    position,
    since,
)
from engine.grammar.solids.loops import add_loop, find_loops, loop_span

UNCHOSEN = -1


@helper
def inwards_of(geometry: Geometry, k: int) -> Vec:
    return load(geometry.outline.edges[k].inwards, 0)


@helper
def heading_of(geometry: Geometry, k: int) -> Vec:
    edge = geometry.outline.edges[k]
    return unit3(gap(geometry, edge.start, edge.end))


@helper
def role_of(geometry: Geometry, k: int) -> int:
    return geometry.points[geometry.outline.edges[k].start].role


@helper
def starts_reflex(geometry: Geometry, k: int) -> bool:
    """Whether the corner that an edge starts at points into the polygon."""
    before = geometry.outline.edges[k].before
    return dot3(inwards_of(geometry, before), heading_of(geometry, k)) < -1e-6


@helper
def depth_ratio(geometry: Geometry, k: int, other: int) -> float:
    """Distances from `other` are multiplied by this, so that cells meet where their depths do."""
    depth, other_depth = geometry.outline.edges[k].depth, geometry.outline.edges[other].depth
    return depth / other_depth if min(depth, other_depth) > 0.0 else 1.0


@helper
def _measure_loops(geometry: Geometry) -> None:
    outline = geometry.outline
    outline.count = 0
    for loop in range(geometry.loop_count):
        span, first = loop_span(geometry, loop), outline.count
        if first + span[1] > MAX_EDGES:
            geometry.overflowed = True
            return
        for k in range(span[1]):
            edge, after = outline.edges[first + k], (k + 1) % span[1]
            edge.start, edge.end = span[0] + k, span[0] + after
            edge.before, edge.after = first + (k - 1) % span[1], first + after
            inwards = cross3(load(outline.normal, 0), edge_heading(geometry, span, k))
            store(edge.inwards, 0, inwards)
            edge.level = dot3(inwards, position(geometry, edge.start))
        outline.count += span[1]


@helper
def choose_all_edges(geometry: Geometry, depth: float) -> None:
    for k in range(geometry.outline.count):
        geometry.outline.edges[k].chosen, geometry.outline.edges[k].depth = 0, depth


@helper
def trace(geometry: Geometry, polygon: Run) -> bool:
    """Make a polygon the outline, with every edge chosen, and tell whether there is one."""
    outline = geometry.outline
    if polygon[1] == polygon[0] or geometry.overflowed:
        return False
    outline.first_face, outline.end_face = polygon
    outline.is_convex = polygon[1] - polygon[0] == 1
    store(outline.normal, 0, find_loops(geometry, polygon))
    _measure_loops(geometry)
    choose_all_edges(geometry, 0.0)
    return outline.count > 0


@helper
def grow(geometry: Geometry, chosen_by: float, others_by: float) -> None:
    """Move the outline's edges outwards, with mitres, and add the faces that then cover it."""
    outline, first = geometry.outline, geometry.point_count
    geometry.loop_count = 0
    for k in range(outline.count):
        edge = outline.edges[k]
        a, b = inwards_of(geometry, edge.before), inwards_of(geometry, k)
        out_a = others_by if outline.edges[edge.before].chosen == UNCHOSEN else chosen_by
        out_b = others_by if edge.chosen == UNCHOSEN else chosen_by
        cosine = max(dot3(a, b), -0.9)  # a needle's mitre would reach far
        at = moved(position(geometry, edge.start), b, -out_b)
        if cosine < 0.999:
            along = moved(a, b, -cosine)
            at = moved(at, along, (out_b * cosine - out_a) / (1.0 - cosine * cosine))
        add_point(geometry, at, edge.start)
        if edge.after < k:
            add_loop(geometry, since(geometry, first))
            first = geometry.point_count
    _measure_loops(geometry)
    outline.first_face = geometry.face_count
    fill_loops(geometry, load(outline.normal, 0), heading_of(geometry, 0), NO_ROLE)
    outline.end_face = geometry.face_count
