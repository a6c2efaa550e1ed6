"""Offsets and setbacks: the parts of a face that lie near its edges.

In a convex face, the cell of an edge is what lies nearer to it than to any other chosen edge.
Cells cut to a depth are borders; lifted by their distance from the edge, they are a roof.
"""

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, load, minus, moved, scaled, store
from engine.grammar.geometry import (
    NO_ROLE,
    Geometry,
    Span,
    add_face,
    add_point,
    clip,
    edge_heading,
    normal_of,
    since,
    vertex,
)
from engine.grammar.program import Selector
from engine.grammar.shapes import Shape, adopt_faces, face_span, fit_scope

UNCHOSEN = -1
_IN_LINE = 1e-4  # edges whose directions differ by less have no bisector to speak of


@helper
def measure_edges(geometry: Geometry, span: Span) -> None:
    """Note each edge's line, as a direction into the face and a level along it."""
    normal = normal_of(geometry, span)
    for k in range(span[1]):
        inwards = cross3(normal, edge_heading(geometry, span, k))
        store(geometry.inwards, k, inwards)
        geometry.levels[k] = dot3(inwards, vertex(geometry, span, k))


@helper
def choose_all_edges(geometry: Geometry, span: Span) -> None:
    for k in range(span[1]):
        geometry.chosen[k] = 0


@helper
def _divide(geometry: Geometry, span: Span, k: int, other: int) -> tuple[Vec, float]:
    """The line between the cells of two edges, as a direction into that of `k` and a level."""
    bisector = minus(load(geometry.inwards, other), load(geometry.inwards, k))
    if dot3(bisector, bisector) > _IN_LINE * _IN_LINE:
        return bisector, geometry.levels[other] - geometry.levels[k]
    heading = edge_heading(geometry, span, k)
    if dot3(minus(vertex(geometry, span, other), vertex(geometry, span, k)), heading) > 0.0:
        return scaled(heading, -1.0), -dot3(vertex(geometry, span, other), heading)
    return heading, dot3(vertex(geometry, span, other + 1), heading)


@helper
def edge_cell(geometry: Geometry, span: Span, k: int, depth: float) -> Span:
    inwards, level = load(geometry.inwards, k), geometry.levels[k]
    first = geometry.point_count
    for step in range(span[1]):  # so that the cell starts with its own edge
        add_point(geometry, vertex(geometry, span, k + step), span[0] + (k + step) % span[1])
    cell = clip(geometry, since(geometry, first), scaled(inwards, -1.0), -level - depth, NO_ROLE)
    for other in range(span[1]):
        if other != k and geometry.chosen[other] != UNCHOSEN:
            towards, beyond = _divide(geometry, span, k, other)
            cell = clip(geometry, cell, towards, beyond, NO_ROLE)
    return cell


@helper
def inner_part(geometry: Geometry, span: Span, depth: float) -> Span:
    """What is at least `depth` from every chosen edge. Its edges keep their roles."""
    inner = span
    for k in range(span[1]):
        if geometry.chosen[k] != UNCHOSEN:
            role = geometry.points[span[0] + k].role
            inner = clip(
                geometry, inner, load(geometry.inwards, k), geometry.levels[k] + depth, role
            )
    return inner


@helper
def grown(geometry: Geometry, span: Span, chosen_by: float, others_by: float) -> Span:
    """A measured face with its edges moved outwards and mitred."""
    first = geometry.point_count
    for k in range(span[1]):
        before = (k - 1) % span[1]
        a, b = load(geometry.inwards, before), load(geometry.inwards, k)
        out_a = others_by if geometry.chosen[before] == UNCHOSEN else chosen_by
        out_b = others_by if geometry.chosen[k] == UNCHOSEN else chosen_by
        cosine = max(dot3(a, b), -0.9)  # a needle's mitre would reach far
        at = moved(vertex(geometry, span, k), b, -out_b)
        if cosine < 0.999:
            along = moved(a, b, -cosine)
            at = moved(at, along, (out_b * cosine - out_a) / (1.0 - cosine * cosine))
        add_point(geometry, at, span[0] + k)
    return since(geometry, first)


@helper
def offset(geometry: Geometry, shape: Shape, distance: float, keep: int) -> None:
    first_face = geometry.face_count
    for index in range(shape.face_count):
        span = face_span(geometry, shape, index)
        measure_edges(geometry, span)
        choose_all_edges(geometry, span)
        if distance > 0.0:
            span = grown(geometry, span, distance, distance)
            measure_edges(geometry, span)
        if keep != Selector.BORDER:
            inside = span if distance > 0.0 else inner_part(geometry, span, -distance)
            add_face(geometry, inside, Selector.INSIDE.value, False)
        if keep != Selector.INSIDE:
            for k in range(span[1]):
                cell = edge_cell(geometry, span, k, abs(distance))
                add_face(geometry, cell, Selector.BORDER.value, False)
    adopt_faces(geometry, shape, first_face)
    fit_scope(geometry, shape)
    shape.is_closed = False
