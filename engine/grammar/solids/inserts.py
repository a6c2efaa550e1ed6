"""Putting a model or a primitive into a shape's scope."""

from engine.core.jit import helper
from engine.core.space import Vec, load, store
from engine.grammar.program import Fit, Meaning, Program
from engine.grammar.solids.geometry import (
    EPSILON_M,
    NO_ROLE,
    Geometry,
    add_face,
    add_point,
    position,
    since,
)
from engine.grammar.solids.shapes import ORIGIN, Shape, X, Y, Z, adopt_faces, scope_point


@helper
def add_model(geometry: Geometry, program: Program, model: Meaning, z_is_up: bool) -> None:
    """Add a model's faces, in the model's own coordinates."""
    for index in range(model.first_face, model.first_face + model.face_count):
        polygon, first = program.model_faces[index], geometry.point_count
        for k in range(polygon.first, polygon.first + polygon.count):
            corner = program.model_points[k]
            x, y, z = load(corner.at, 0)
            point = add_point(geometry, (x, z, -y) if z_is_up else (x, y, z), 0)
            point.u, point.v, point.role = corner.u, corner.v, NO_ROLE
        face = add_face(geometry, since(geometry, first), NO_ROLE)
        face.colour, face.material = polygon.colour, polygon.material
        face.softness, face.clearness = polygon.softness, polygon.clearness


@helper
def stretch(geometry: Geometry, first: int, by: Vec, up_axis: int) -> None:
    """Scale the points from `first` on, then tip their y over to another axis."""
    for index in range(first, geometry.point_count):
        point = geometry.points[index]
        x, y, z = point.x * by[X], point.y * by[Y], point.z * by[Z]
        if up_axis == X:
            x, y, z = y, -z, -x
        elif up_axis == Z:
            y, z = -z, y
        point.x, point.y, point.z = x, y, z


@helper
def flat_axis(shape: Shape) -> int:
    """The one axis along which the scope has no size; otherwise y."""
    is_x, is_y = abs(shape.sizes[X]) <= EPSILON_M, abs(shape.sizes[Y]) <= EPSILON_M
    is_z = abs(shape.sizes[Z]) <= EPSILON_M
    if is_y or is_x == is_z:
        return Y
    return X if is_x else Z


@helper
def _bounds(geometry: Geometry, first: int) -> tuple[Vec, Vec]:
    """The least corner, and the sizes."""
    low = high = position(geometry, first)
    for index in range(first + 1, geometry.point_count):
        x, y, z = position(geometry, index)
        low = min(low[0], x), min(low[1], y), min(low[2], z)
        high = max(high[0], x), max(high[1], y), max(high[2], z)
    return low, (high[0] - low[0], high[1] - low[1], high[2] - low[2])


@helper
def _shift_scope(shape: Shape, axis: int, by: float) -> None:
    local = (by if axis == X else 0.0, by if axis == Y else 0.0, by if axis == Z else 0.0)
    store(shape.scope, ORIGIN, scope_point(shape, local))


@helper
def _size_scope(shape: Shape, low: Vec, sizes: Vec, fit: int) -> None:
    """A size of 0 follows the others in proportion. With two or three, so does the place."""
    total, given, known = 0.0, 0, 0
    for axis in range(3):
        if fit == Fit.KEEP_SIZE_AND_PLACE:
            shape.sizes[axis] = 0.0
        given += abs(shape.sizes[axis]) > EPSILON_M
        if abs(shape.sizes[axis]) > EPSILON_M and sizes[axis] > EPSILON_M:
            total, known = total + abs(shape.sizes[axis]) / sizes[axis], known + 1
    scale = total / known if known > 0 else 1.0
    for axis in range(3):
        if abs(shape.sizes[axis]) <= EPSILON_M:
            shape.sizes[axis] = sizes[axis] * scale
            if given < 2:
                _shift_scope(shape, axis, low[axis] * scale)


@helper
def insert(
    geometry: Geometry, shape: Shape, first: int, first_face: int, fit: int, up_axis: int
) -> None:
    """Move the points from `first` on into the scope, and make their faces the shape's."""
    low, sizes = _bounds(geometry, first)
    if fit == Fit.KEEP_SIZE:
        for axis in range(3):
            if axis != up_axis:
                _shift_scope(shape, axis, (shape.sizes[axis] - sizes[axis]) / 2.0)
        store(shape.sizes, 0, sizes)
    else:
        _size_scope(shape, low, sizes, fit)
    by_x = shape.sizes[X] / max(sizes[X], EPSILON_M)
    by_y = shape.sizes[Y] / max(sizes[Y], EPSILON_M)
    by_z = shape.sizes[Z] / max(sizes[Z], EPSILON_M)
    for index in range(first, geometry.point_count):
        point = geometry.points[index]
        local = (point.x - low[X]) * by_x, (point.y - low[Y]) * by_y, (point.z - low[Z]) * by_z
        point.x, point.y, point.z = scope_point(shape, local)
    adopt_faces(geometry, shape, first_face)
