"""Shapes: a run of faces in a scope, the oriented box that CGA operations work in."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, load, moved, store, unit3
from engine.core.structs import Array, Struct, array
from engine.grammar.program import MAX_ARGUMENTS
from engine.grammar.solids.geometry import (
    Geometry,
    Run,
    Span,
    edge_heading,
    extent,
    is_joined,
    normal_of,
    position,
    span_of,
)

X, Y, Z, ORIGIN = 0, 1, 2, 3  # the vectors of a scope
# Where a shape's texture coordinates come from. With none, they are metres. Those of a primitive
# or a model are for images only, since the pack's materials are measured in metres.
NO_UVS, PRIMITIVE_UVS, MODEL_UVS, LAID_UVS = 0, 1, 2, 3


class Shape(Struct):
    first_face: int
    face_count: int
    scope: Array[float] = array(12)
    sizes: Array[float] = array(3)
    pivot: Array[float] = array(12)
    is_closed: bool
    is_inserted: bool  # and not cut or reshaped since
    # Its look. A colour or a material that rules have set wins over a model's own.
    has_colour: bool
    has_material: bool
    shows_image: bool
    colour: Array[float] = array(3)
    material: int
    texture_name: float
    tint: int
    clearness: float  # 1 - opacity
    uvs: int
    projection: Array[float] = array(9)  # u and v as directions, then their offsets
    # The face that it came from, and the shape that had it: they give its trim planes.
    trims_horizontal: bool
    trims_vertical: bool
    trim_face: int
    trim_first: int
    trim_end: int
    # Where its derivation stands.
    address: int
    depth: int
    key: int
    children: int
    last_override: int
    parameters: Array[float] = array(MAX_ARGUMENTS)
    split_index: int
    split_total: int
    comp_index: int
    comp_total: int
    comp_selector: float


@helper
def scope_vector(shape: Shape, which: int) -> Vec:
    return load(shape.scope, which)


@helper
def scope_point(shape: Shape, local: Vec) -> Vec:
    point = scope_vector(shape, ORIGIN)
    for axis in range(3):
        point = moved(point, scope_vector(shape, axis), local[axis])
    return point


@helper
def scope_centre(shape: Shape) -> Vec:
    return scope_point(shape, (shape.sizes[0] / 2.0, shape.sizes[1] / 2.0, shape.sizes[2] / 2.0))


@helper
def face_span(geometry: Geometry, shape: Shape, k: int) -> Span:
    return span_of(geometry.faces[shape.first_face + k])


@helper
def faces_of(shape: Shape) -> Run:
    return shape.first_face, shape.first_face + shape.face_count


@helper
def polygon_at(geometry: Geometry, faces: Run, index: int) -> Run:
    """The polygon that starts with a face. It is empty if none does, or the face is hidden."""
    if geometry.faces[index].is_hidden or (index > faces[0] and is_joined(geometry, index)):
        return index, index
    end = index + 1
    while end < faces[1] and is_joined(geometry, end):
        end += 1
    return index, end


@helper
def polygon_count(geometry: Geometry, shape: Shape) -> int:
    faces, count = faces_of(shape), 0
    for index in range(faces[0], faces[1]):
        count += polygon_at(geometry, faces, index)[1] > index
    return count


@helper
def adopt_faces(geometry: Geometry, shape: Shape, first_face: int) -> None:
    """Give a shape the faces added since there were `first_face`."""
    shape.first_face, shape.face_count = first_face, geometry.face_count - first_face


@helper
def run_extent(geometry: Geometry, faces: Run, axis: Vec) -> tuple[float, float]:
    low, high = math.inf, -math.inf
    for index in range(faces[0], faces[1]):
        least, most = extent(geometry, span_of(geometry.faces[index]), axis)
        low, high = min(low, least), max(high, most)
    return (low, high) if faces[1] > faces[0] else (0.0, 0.0)


@helper
def fit_scope(geometry: Geometry, shape: Shape) -> None:
    """Keep the scope's axes and make it the geometry's bounding box."""
    origin = (0.0, 0.0, 0.0)
    for axis in range(3):
        low, high = run_extent(geometry, faces_of(shape), scope_vector(shape, axis))
        origin = moved(origin, scope_vector(shape, axis), low)
        shape.sizes[axis] = high - low
    store(shape.scope, ORIGIN, origin)


@helper
def stand_scope(geometry: Geometry, shape: Shape, along: Vec, up: Vec) -> None:
    """Turn the scope's y to `up` and its x as near to `along` as that allows, and fit it."""
    across = unit3(cross3(along, up))
    if dot3(across, across) == 0.0:
        across = scope_vector(shape, Z)
    store(shape.scope, X, cross3(up, across))
    store(shape.scope, Y, up)
    store(shape.scope, Z, across)
    fit_scope(geometry, shape)


@helper
def pivot_on_scope(shape: Shape, origin: Vec) -> None:
    for axis in range(3):
        store(shape.pivot, axis, scope_vector(shape, axis))
    store(shape.pivot, ORIGIN, origin)


@helper
def lay_scope_on_face(geometry: Geometry, shape: Shape) -> None:
    """As for a component: x along the first edge, z along the normal."""
    span = face_span(geometry, shape, 0)
    along = edge_heading(geometry, span, 0)
    stand_scope(geometry, shape, along, cross3(normal_of(geometry, span), along))
    pivot_on_scope(shape, position(geometry, span[0]))
