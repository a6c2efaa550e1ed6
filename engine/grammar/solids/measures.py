"""The geometry.* functions."""

import math

from engine.core.jit import helper
from engine.core.space import UP, dot3, length3
from engine.core.trig import sin_deg
from engine.grammar.maths import atan2_deg
from engine.grammar.program import Query
from engine.grammar.solids.edges import list_edges, list_vertices
from engine.grammar.solids.geometry import (
    Geometry,
    area_of,
    area_vector,
    extent,
    gap,
    normal_of,
    position,
    span_of,
)
from engine.grammar.solids.loops import loop_span
from engine.grammar.solids.outlines import heading_of, starts_reflex, trace
from engine.grammar.solids.selectors import is_selected
from engine.grammar.solids.shapes import Shape, faces_of, polygon_at, run_extent


@helper
def selected_area(geometry: Geometry, shape: Shape, lot: Shape, selector: int) -> float:
    total = 0.0
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        normal = normal_of(geometry, span_of(face))
        if not face.is_hidden and is_selected(selector, shape, lot, normal, face.role):
            total += area_of(geometry, span_of(face))
    return total


@helper
def _volume(geometry: Geometry, shape: Shape) -> float:
    total = 0.0
    for k in range(shape.face_count if shape.is_closed else 0):
        span = span_of(geometry.faces[shape.first_face + k])
        total += dot3(position(geometry, span[0]), area_vector(geometry, span)) / 3.0
    return abs(total)


@helper
def _lowest_top(geometry: Geometry, shape: Shape, highest: float) -> float:
    """The level of the lowest corner of the faces that look up."""
    for k in range(shape.face_count):
        span = span_of(geometry.faces[shape.first_face + k])
        if normal_of(geometry, span)[2] > 0.01:
            highest = min(highest, extent(geometry, span, UP)[0])
    return highest


@helper
def _steepest(geometry: Geometry, shape: Shape, gives_azimuth: bool) -> float:
    """The slope of the steepest face, or the way that it looks, clockwise from north."""
    east, north, up = UP
    for k in range(shape.face_count):
        normal = normal_of(geometry, span_of(geometry.faces[shape.first_face + k]))
        if abs(normal[2]) < abs(up) and dot3(normal, normal) > 0.0:
            east, north, up = normal
    if gives_azimuth:
        return (atan2_deg(east, north) + 360.0) % 360.0
    return atan2_deg(math.sqrt(east * east + north * north), abs(up))


@helper
def _of_outline(geometry: Geometry, query: int, tolerance_deg: float) -> int:
    """Count an outline's holes, its hollow corners, or its faults as a rectangle."""
    outline, count = geometry.outline, 0
    if query == Query.HOLES:
        normal = normal_of(geometry, span_of(geometry.faces[outline.first_face]))
        for k in range(geometry.loop_count):
            count += dot3(area_vector(geometry, loop_span(geometry, k)), normal) < 0.0
        return count
    most_cosine = sin_deg(min(tolerance_deg, 90.0)) + 1e-9
    for k in range(outline.count):
        if query == Query.IS_CONCAVE:
            count += starts_reflex(geometry, k)
        else:
            cosine = dot3(heading_of(geometry, k), heading_of(geometry, outline.edges[k].after))
            count += outline.count != 4 or abs(cosine) > most_cosine
    return count


@helper
def _of_polygons(geometry: Geometry, shape: Shape, query: int, tolerance_deg: float) -> int:
    faces, count = faces_of(shape), 0
    for index in range(faces[0], faces[1]):
        polygon = polygon_at(geometry, faces, index)
        if query == Query.FACES:
            count += polygon[1] > index
        elif trace(geometry, polygon):
            count += _of_outline(geometry, query, tolerance_deg)
    if query == Query.IS_RECTANGULAR:
        return 1 - min(count, 1)
    return min(count, 1) if query == Query.IS_CONCAVE else count


@helper
def _of_edges(geometry: Geometry, shape: Shape, query: int) -> float:
    if query == Query.VERTICES:
        list_vertices(geometry, shape)
    else:
        list_edges(geometry, shape, True)
    if query != Query.BOUNDARY:
        return float(geometry.edge_count)
    total = 0.0
    for k in range(geometry.edge_count):
        edge = geometry.edges[k]
        total += 0.0 if edge.is_shared else length3(gap(geometry, edge.start, edge.end))
    return total


@helper
def measure(geometry: Geometry, shape: Shape, query: int, tolerance_deg: float) -> float:
    if query == Query.VOLUME:
        return _volume(geometry, shape)
    if query <= Query.HEIGHT:
        low, high = run_extent(geometry, faces_of(shape), UP)
        return (high if query == Query.HEIGHT else _lowest_top(geometry, shape, high)) - low
    if query <= Query.AZIMUTH:
        return _steepest(geometry, shape, query == Query.AZIMUTH)
    if query <= Query.IS_RECTANGULAR:
        return float(_of_polygons(geometry, shape, query, tolerance_deg))
    return _of_edges(geometry, shape, query)
