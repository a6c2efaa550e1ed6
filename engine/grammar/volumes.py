"""Operations that make volumes, or turn them inside out: extrude, i and reverseNormals."""

from engine.core.jit import helper
from engine.core.space import UP, Vec, dot3, load, moved, scaled
from engine.grammar.geometry import (
    EPSILON_M,
    NO_ROLE,
    Geometry,
    Span,
    add_face,
    add_point,
    copied,
    normal_of,
    position,
    since,
    span_of,
)
from engine.grammar.program import Program, Text
from engine.grammar.shapes import (
    Shape,
    X,
    adopt_faces,
    face_span,
    scope_point,
    scope_vector,
    stand_scope,
)

_STILL = (0.0, 0.0, 0.0)


@helper
def _add_prism(geometry: Geometry, base: Span, rise: Vec) -> None:
    """Bottom, top, then the sides, each of which starts with its bottom edge."""
    add_face(geometry, copied(geometry, base, _STILL, True), NO_ROLE, False)
    add_face(geometry, copied(geometry, base, rise, False), NO_ROLE, False)
    for k in range(base[1]):
        first, start, end = geometry.point_count, base[0] + k, base[0] + (k + 1) % base[1]
        for step in range(4):
            index = start if step in (0, 3) else end
            at = moved(position(geometry, index), rise, float(step // 2))
            add_point(geometry, at, index).role = NO_ROLE
        add_face(geometry, since(geometry, first), geometry.points[start].role, False)


@helper
def extrude(geometry: Geometry, shape: Shape, distance: float, straight_up: bool) -> None:
    first_face = geometry.face_count
    up = UP if straight_up else normal_of(geometry, face_span(geometry, shape, 0))
    for k in range(shape.face_count):
        base = face_span(geometry, shape, k)
        normal = normal_of(geometry, base)
        rise = scaled(UP if straight_up else normal, distance)
        if dot3(rise, normal) < 0.0:
            base = copied(geometry, base, _STILL, True)
        _add_prism(geometry, base, rise)
    adopt_faces(geometry, shape, first_face)
    stand_scope(geometry, shape, scope_vector(shape, X), up)
    shape.is_closed, shape.has_texture_coordinates = True, False


@helper
def insert(geometry: Geometry, shape: Shape, program: Program, asset: Text) -> None:
    """Fill the scope with an asset. A flat scope first grows to the mean of its other sizes."""
    total, solid_axes = 0.0, 0
    for axis in range(3):
        if abs(shape.sizes[axis]) > EPSILON_M:
            total, solid_axes = total + abs(shape.sizes[axis]), solid_axes + 1
    for axis in range(3):
        if abs(shape.sizes[axis]) <= EPSILON_M:
            shape.sizes[axis] = total / solid_axes if solid_axes > 0 else 1.0
    first_face = geometry.face_count
    for index in range(asset.first_face, asset.first_face + asset.face_count):
        face, first = program.asset_faces[index], geometry.point_count
        for k in range(face.count):
            x, y, z = load(face.corners, k)
            at = scope_point(shape, (x * shape.sizes[0], y * shape.sizes[1], z * shape.sizes[2]))
            add_point(geometry, at, 0).role = NO_ROLE
        add_face(geometry, since(geometry, first), NO_ROLE, face.is_round)
    adopt_faces(geometry, shape, first_face)
    shape.is_closed, shape.has_texture_coordinates = True, False


@helper
def reverse_normals(geometry: Geometry, shape: Shape) -> None:
    first_face = geometry.face_count
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        add_face(geometry, copied(geometry, span_of(face), _STILL, True), face.role, False)
    adopt_faces(geometry, shape, first_face)
