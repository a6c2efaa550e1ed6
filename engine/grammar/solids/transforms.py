"""Operations that move a shape's geometry: t, s, r, center, mirror and reverseNormals."""

from engine.core.jit import helper
from engine.core.space import Vec, dot3, minus, moved, store
from engine.grammar.solids.frames import Frame, load_frame, out_of, store_frame, turned_frame
from engine.grammar.solids.geometry import (
    EPSILON_M,
    ZERO,
    Geometry,
    add_like,
    add_point,
    copied,
    position,
    since,
    span_of,
)
from engine.grammar.solids.shapes import ORIGIN, Shape, adopt_faces, scope_centre, scope_vector


@helper
def carry_geometry(geometry: Geometry, shape: Shape, before: Frame, sizes: Vec) -> None:
    """Copy the faces from where they lay in another scope to the shape's own."""
    first_face = geometry.face_count
    for face_index in range(shape.first_face, shape.first_face + shape.face_count):
        face, first = geometry.faces[face_index], geometry.point_count
        for index in range(face.first, face.first + face.count):
            offset = minus(position(geometry, index), before[ORIGIN])
            point = scope_vector(shape, ORIGIN)
            for axis in range(3):
                level = dot3(offset, before[axis])
                if abs(sizes[axis]) > EPSILON_M:
                    level *= shape.sizes[axis] / sizes[axis]
                point = moved(point, scope_vector(shape, axis), level)
            add_point(geometry, point, index)
        add_like(geometry, since(geometry, first), face)
    adopt_faces(geometry, shape, first_face)


@helper
def translate_scope(shape: Shape, system: Frame, offset: Vec, is_absolute: bool) -> None:
    start = system[ORIGIN] if is_absolute else scope_vector(shape, ORIGIN)
    store(shape.scope, ORIGIN, moved(start, out_of(system, offset), 1.0))


@helper
def rotate_scope(
    shape: Shape, system: Frame, degrees: Vec, is_absolute: bool, round_centre: bool
) -> None:
    centre, scope = scope_centre(shape), load_frame(shape.scope)
    if is_absolute:
        scope = system[0], system[1], system[2], scope[ORIGIN]
    store_frame(shape.scope, turned_frame(scope, system, degrees))
    if round_centre:
        store(shape.scope, ORIGIN, moved(scope[ORIGIN], minus(centre, scope_centre(shape)), 1.0))


@helper
def centre_scope(shape: Shape, outer: Shape, axes: int) -> None:
    gap = minus(scope_centre(outer), scope_centre(shape))
    for axis in range(3):
        if axes >> axis & 1:
            along = scope_vector(shape, axis)
            store(shape.scope, ORIGIN, moved(scope_vector(shape, ORIGIN), along, dot3(gap, along)))


@helper
def reverse_normals(geometry: Geometry, shape: Shape) -> None:
    first_face = geometry.face_count
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        add_like(geometry, copied(geometry, span_of(face), ZERO, True), face).is_round = False
    adopt_faces(geometry, shape, first_face)


@helper
def mirror(geometry: Geometry, shape: Shape, flips: Vec) -> None:
    """Mirror the geometry within the scope, which stays. What faced outwards still does."""
    first_face, centre = geometry.face_count, scope_centre(shape)
    is_odd = (flips[0] != 0.0) ^ (flips[1] != 0.0) ^ (flips[2] != 0.0)
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        span = copied(geometry, span_of(face), ZERO, is_odd)
        for index in range(span[0], span[0] + span[1]):
            at, point = position(geometry, index), geometry.points[index]
            for axis in range(3):
                along = scope_vector(shape, axis)
                if flips[axis] != 0.0:
                    at = moved(at, along, -2.0 * dot3(minus(at, centre), along))
            point.x, point.y, point.z = at
        add_like(geometry, span, face)
    adopt_faces(geometry, shape, first_face)
