"""Operations that move a shape's scope, and its geometry with it: t, s, r and center."""

from engine.core.jit import helper
from engine.core.space import Vec, dot3, load, minus, moved, scaled, store
from engine.core.trig import direction
from engine.grammar.geometry import EPSILON_M, Geometry, add_face, add_point, position, since
from engine.grammar.shapes import (
    ORIGIN,
    Shape,
    adopt_faces,
    scope_centre,
    scope_point,
    scope_vector,
)


@helper
def carry_geometry(geometry: Geometry, shape: Shape, before: Shape) -> None:
    """Copy the faces from where they lay in the scope of `before` to the shape's own."""
    first_face = geometry.face_count
    for face_index in range(before.first_face, before.first_face + before.face_count):
        face, first = geometry.faces[face_index], geometry.point_count
        for index in range(face.first, face.first + face.count):
            offset = minus(position(geometry, index), scope_vector(before, ORIGIN))
            point = scope_vector(shape, ORIGIN)
            for axis in range(3):
                level = dot3(offset, scope_vector(before, axis))
                if abs(before.sizes[axis]) > EPSILON_M:
                    level *= shape.sizes[axis] / before.sizes[axis]
                point = moved(point, scope_vector(shape, axis), level)
            add_point(geometry, point, index)
        add_face(geometry, since(geometry, first), face.role, face.is_round)
    adopt_faces(geometry, shape, first_face)


@helper
def translate_scope(shape: Shape, offset: Vec) -> None:
    store(shape.scope, ORIGIN, scope_point(shape, offset))


@helper
def rotate_scope(shape: Shape, degrees: Vec, round_centre: bool) -> None:
    """About the scope's own axes as they were: x first, then y, then z."""
    centre = scope_centre(shape)
    for axis in range(2, -1, -1):
        turn = direction(degrees[axis])
        first, second = scope_vector(shape, (axis + 1) % 3), scope_vector(shape, (axis + 2) % 3)
        store(shape.scope, (axis + 1) % 3, moved(scaled(first, turn.real), second, turn.imag))
        store(shape.scope, (axis + 2) % 3, moved(scaled(second, turn.real), first, -turn.imag))
    if round_centre:
        shift = minus(centre, scope_centre(shape))
        store(shape.scope, ORIGIN, moved(load(shape.scope, ORIGIN), shift, 1.0))


@helper
def centre_scope(shape: Shape, parent: Shape, axes: int) -> None:
    """Centre the scope in the one that its rule began with."""
    gap = minus(scope_centre(parent), scope_centre(shape))
    for axis in range(3):
        if axes >> axis & 1:
            along = scope_vector(shape, axis)
            store(shape.scope, ORIGIN, moved(load(shape.scope, ORIGIN), along, dot3(gap, along)))
