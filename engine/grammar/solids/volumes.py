"""Operations that make volumes of polygons: extrude and taper."""

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, length3, load, minus, moved, scaled, store
from engine.grammar.solids.geometry import (
    NO_ROLE,
    ZERO,
    Geometry,
    Run,
    add_face,
    add_point,
    copied,
    drop_faces,
    join_faces,
    normal_of,
    position,
    since,
    span_of,
)
from engine.grammar.solids.loops import find_loops, loop_span
from engine.grammar.solids.outlines import trace
from engine.grammar.solids.shapes import (
    NO_UVS,
    ORIGIN,
    Shape,
    X,
    Y,
    adopt_faces,
    face_span,
    faces_of,
    polygon_at,
    scope_vector,
    stand_scope,
)


@helper
def _add_copy(geometry: Geometry, polygon: Run, shift: Vec, flip: bool) -> Run:
    first = geometry.face_count
    for index in range(polygon[0], polygon[1]):
        add_face(geometry, copied(geometry, span_of(geometry.faces[index]), shift, flip), NO_ROLE)
    if polygon[1] - polygon[0] > 1:
        join_faces(geometry, first, NO_ROLE)
    return first, geometry.face_count


@helper
def add_prism(geometry: Geometry, base: Run, rise: Vec) -> None:
    """Add a prism: bottom, top, then the sides, each of which starts with its bottom edge."""
    mark = geometry.face_count
    if dot3(rise, normal_of(geometry, span_of(geometry.faces[base[0]]))) < 0.0:
        base = _add_copy(geometry, base, ZERO, True)
    bottom = _add_copy(geometry, base, ZERO, True)
    _add_copy(geometry, base, rise, False)
    find_loops(geometry, base)
    for loop in range(geometry.loop_count):
        span = loop_span(geometry, loop)
        for k in range(span[1]):
            first, start, end = geometry.point_count, span[0] + k, span[0] + (k + 1) % span[1]
            for step in range(4):
                index = start if step == 0 or step == 3 else end
                at = moved(position(geometry, index), rise, float(step // 2))
                add_point(geometry, at, index).role = NO_ROLE
            add_face(geometry, since(geometry, first), geometry.points[start].role)
    if bottom[0] > mark:
        drop_faces(geometry, mark, bottom[0])


@helper
def _become_volume(geometry: Geometry, shape: Shape, first_face: int, up: Vec, by: float) -> None:
    """A volume that hangs from its base has a negative height."""
    adopt_faces(geometry, shape, first_face)
    stand_scope(geometry, shape, scope_vector(shape, X), up)
    if by < 0.0:
        store(shape.scope, ORIGIN, moved(scope_vector(shape, ORIGIN), up, shape.sizes[Y]))
        shape.sizes[Y] = -shape.sizes[Y]
    shape.is_closed, shape.uvs = True, NO_UVS


@helper
def extrude(geometry: Geometry, shape: Shape, distance: float, way: Vec) -> None:
    """With a zero `way`, each polygon moves along its normal."""
    first_face, faces, has_way = geometry.face_count, faces_of(shape), way != ZERO
    up = way if has_way else normal_of(geometry, face_span(geometry, shape, 0))
    for index in range(faces[0], faces[1]):
        base = polygon_at(geometry, faces, index)
        if base[1] > base[0]:
            normal = normal_of(geometry, span_of(geometry.faces[index]))
            add_prism(geometry, base, scaled(way if has_way else normal, distance))
    _become_volume(geometry, shape, first_face, up, distance)


@helper
def add_peak(geometry: Geometry, apex: Vec) -> None:
    """Add a peak, with a triangle from each edge of the outline."""
    for k in range(geometry.outline.count):
        edge, first = geometry.outline.edges[k], geometry.point_count
        for at in (position(geometry, edge.start), position(geometry, edge.end), apex):
            add_point(geometry, at, edge.start).role = NO_ROLE
        add_face(geometry, since(geometry, first), NO_ROLE)


@helper
def _centre_of_gravity(geometry: Geometry, polygon: Run) -> Vec:
    total, weight = ZERO, 0.0
    for index in range(polygon[0], polygon[1]):
        face = geometry.faces[index]
        a = position(geometry, face.first)
        for point in range(face.first + 1, face.first + face.count - 1):
            b, c = position(geometry, point), position(geometry, point + 1)
            area = length3(cross3(minus(b, a), minus(c, a)))
            total = moved(moved(moved(total, a, area), b, area), c, area)
            weight += 3.0 * area
    return scaled(total, 1.0 / weight) if weight > 0.0 else total


@helper
def taper(geometry: Geometry, shape: Shape, height: float) -> None:
    """Raise a pyramid on the first polygon."""
    base = polygon_at(geometry, faces_of(shape), shape.first_face)
    up = normal_of(geometry, face_span(geometry, shape, 0))
    if height < 0.0:
        base = _add_copy(geometry, base, ZERO, True)
    first_face = geometry.face_count
    if trace(geometry, base):
        _add_copy(geometry, base, ZERO, True)
        apex = _centre_of_gravity(geometry, base)
        add_peak(geometry, moved(apex, load(geometry.outline.normal, 0), abs(height)))
    _become_volume(geometry, shape, first_face, up, height)
