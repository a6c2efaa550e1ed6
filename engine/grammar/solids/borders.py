"""Offsets and setbacks: the parts of a polygon that lie near its edges.

The cell of an edge is what lies nearer to it than to any other chosen edge. Cells cut to a depth
are borders; lifted by their distance from the edge, they are a roof.
"""

from engine.core.jit import helper
from engine.core.space import Vec, dot3, load, minus, scaled
from engine.grammar.program import Selector
from engine.grammar.solids.bands import add_concave_cell, add_concave_inset
from engine.grammar.solids.filling import merge_faces
from engine.grammar.solids.geometry import (
    NO_ROLE,
    ZERO,
    Geometry,
    Plane,
    add_face,
    add_point,
    clip,
    copied,
    count_work,
    drop_faces,
    gap,
    position,
    since,
    span_of,
)
from engine.grammar.solids.outlines import (
    UNCHOSEN,
    choose_all_edges,
    depth_ratio,
    grow,
    heading_of,
    inwards_of,
    role_of,
    trace,
)
from engine.grammar.solids.shapes import Shape, adopt_faces, faces_of, fit_scope, polygon_at

_IN_LINE = 1e-4  # edges whose directions differ by less have no bisector to speak of


@helper
def _divide(geometry: Geometry, k: int, other: int) -> Plane:
    """The line between the cells of two edges, as a direction into that of `k` and a level."""
    edge, other_edge = geometry.outline.edges[k], geometry.outline.edges[other]
    bisector = minus(inwards_of(geometry, other), inwards_of(geometry, k))
    if dot3(bisector, bisector) > _IN_LINE * _IN_LINE:
        ratio = depth_ratio(geometry, k, other)
        bisector = minus(scaled(inwards_of(geometry, other), ratio), inwards_of(geometry, k))
        return bisector, other_edge.level * ratio - edge.level
    heading = heading_of(geometry, k)
    if dot3(gap(geometry, edge.start, other_edge.start), heading) > 0.0:
        return scaled(heading, -1.0), -dot3(position(geometry, other_edge.start), heading)
    return heading, dot3(position(geometry, other_edge.end), heading)


@helper
def add_cell(geometry: Geometry, k: int, role: int) -> None:
    """Add the cell of an edge of the outline, as far as the edge's depth."""
    outline, first = geometry.outline, geometry.point_count
    if not count_work(geometry, outline.count * outline.count):
        return
    if not outline.is_convex:
        add_concave_cell(geometry, k, role)
        return
    for step in range(outline.count):  # so that the cell starts with its own edge
        start = outline.edges[(k + step) % outline.count].start
        add_point(geometry, position(geometry, start), start)
    outwards, edge = scaled(inwards_of(geometry, k), -1.0), outline.edges[k]
    cell = clip(geometry, since(geometry, first), outwards, -edge.level - edge.depth, NO_ROLE)
    for other in range(outline.count):
        if other != k and outline.edges[other].chosen != UNCHOSEN:
            towards, beyond = _divide(geometry, k, other)
            cell = clip(geometry, cell, towards, beyond, NO_ROLE)
    add_face(geometry, cell, role)


@helper
def add_inset(geometry: Geometry, role: int) -> None:
    """Add what is past the depth of every chosen edge. Its edges keep their roles."""
    outline = geometry.outline
    if not outline.is_convex:
        add_concave_inset(geometry, role)
        return
    inner = outline.edges[0].start, outline.count
    count_work(geometry, outline.count * outline.count)
    for k in range(outline.count):
        edge = outline.edges[k]
        if edge.chosen != UNCHOSEN:
            level = edge.level + edge.depth
            inner = clip(geometry, inner, inwards_of(geometry, k), level, role_of(geometry, k))
    add_face(geometry, inner, role)


@helper
def swap_for_the_rest(geometry: Geometry, first: int) -> None:
    """Put the rest of the outline's polygon in place of the faces from `first` on."""
    outline = geometry.outline
    for index in range(first, geometry.face_count):
        court = copied(geometry, span_of(geometry.faces[index]), ZERO, True)
        geometry.faces[index].first, geometry.faces[index].count = court
        for point in range(court[0], court[0] + court[1]):
            geometry.points[point].role = NO_ROLE
    for index in range(outline.first_face, outline.end_face):
        add_face(geometry, span_of(geometry.faces[index]), NO_ROLE)
    normal: Vec = load(outline.normal, 0)
    merge_faces(geometry, first, normal, heading_of(geometry, 0), NO_ROLE)


@helper
def offset(geometry: Geometry, shape: Shape, distance: float, keep: int) -> None:
    first_face, faces = geometry.face_count, faces_of(shape)
    for index in range(faces[0], faces[1]):
        if not trace(geometry, polygon_at(geometry, faces, index)):
            continue
        mark = geometry.face_count
        if distance > 0.0:
            grow(geometry, distance, distance)
        grown_end = geometry.face_count
        choose_all_edges(geometry, max(-distance, 0.0))
        if keep != Selector.BORDER:
            add_inset(geometry, Selector.INSIDE.value)
        choose_all_edges(geometry, abs(distance))
        for k in range(geometry.outline.count if keep != Selector.INSIDE else 0):
            add_cell(geometry, k, Selector.BORDER.value)
        drop_faces(geometry, mark, grown_end)
    adopt_faces(geometry, shape, first_face)
    fit_scope(geometry, shape)
    shape.is_closed = False
