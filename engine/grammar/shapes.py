"""Shapes: a run of faces in a scope, the oriented box that CGA operations work in."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, load, moved, store, unit3
from engine.core.structs import Array, Struct, array
from engine.grammar.geometry import Geometry, Span, edge_heading, extent, normal_of, span_of
from engine.grammar.program import MAX_ARGUMENTS, Selector

X, Y, Z, ORIGIN = 0, 1, 2, 3  # the vectors of a scope
_LEVEL_SINE = 0.195  # CGA counts 11.25 degrees from level or plumb as exactly so


class Shape(Struct):
    first_face: int
    face_count: int
    is_closed: bool
    scope: Array[float] = array(12)
    sizes: Array[float] = array(3)
    colour: Array[float] = array(3)
    material: int
    has_texture_coordinates: bool
    # Where its derivation stands.
    address: int
    depth: int
    key: int
    children: int
    parameters: Array[float] = array(MAX_ARGUMENTS)
    split_index: int
    split_total: int
    comp_index: int
    comp_total: int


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
def adopt_faces(geometry: Geometry, shape: Shape, first_face: int) -> None:
    """Give a shape the faces added since there were `first_face`."""
    shape.first_face, shape.face_count = first_face, geometry.face_count - first_face


@helper
def shape_extent(geometry: Geometry, shape: Shape, axis: Vec) -> tuple[float, float]:
    low, high = math.inf, -math.inf
    for k in range(shape.face_count):
        least, most = extent(geometry, face_span(geometry, shape, k), axis)
        low, high = min(low, least), max(high, most)
    return (low, high) if shape.face_count > 0 else (0.0, 0.0)


@helper
def fit_scope(geometry: Geometry, shape: Shape) -> None:
    """Keep the scope's axes and make it the geometry's bounding box."""
    origin = (0.0, 0.0, 0.0)
    for axis in range(3):
        low, high = shape_extent(geometry, shape, scope_vector(shape, axis))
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
def lay_scope_on_face(geometry: Geometry, shape: Shape) -> None:
    """As for a component: x along the first edge, z along the normal."""
    span = face_span(geometry, shape, 0)
    along = edge_heading(geometry, span, 0)
    stand_scope(geometry, shape, along, cross3(normal_of(geometry, span), along))


@helper
def _nearest_side(x: float, y: float, z: float) -> int:
    if abs(y) >= max(abs(x), abs(z)) - 1e-9:
        return Selector.TOP.value if y > 0.0 else Selector.BOTTOM.value
    if abs(z) >= abs(x):
        return Selector.FRONT.value if z > 0.0 else Selector.BACK.value
    return Selector.RIGHT.value if x > 0.0 else Selector.LEFT.value


@helper
def _world_side(normal: Vec) -> int:
    side = _nearest_side(normal[0], normal[2], normal[1])
    if side == Selector.TOP:
        return Selector.WORLD_UP.value
    return Selector.WORLD_DOWN.value if side == Selector.BOTTOM else Selector.WORLD_SIDE.value


@helper
def _slant(rise: float) -> int:
    if 1.0 - rise * rise < _LEVEL_SINE * _LEVEL_SINE:
        return Selector.HORIZONTAL.value
    if abs(rise) < _LEVEL_SINE:
        return Selector.VERTICAL.value
    return Selector.ASLANT.value if rise > 0.0 else Selector.NUTANT.value


@helper
def is_selected(selector: int, shape: Shape, normal: Vec, role: int, index: int) -> bool:
    """Whether a selector takes the face, or the edge, with this outward normal."""
    if selector >= Selector.FIRST_INDEX:
        return selector - Selector.FIRST_INDEX.value == index
    if selector <= Selector.BORDER:
        return selector in (Selector.ALL.value, role)
    if selector >= Selector.WORLD_UP:
        return selector == _world_side(normal)
    rise = dot3(normal, scope_vector(shape, Y))
    if selector == Selector.SIDE:
        return _slant(rise) != Selector.HORIZONTAL
    if selector < Selector.SIDE:
        x, z = dot3(normal, scope_vector(shape, X)), dot3(normal, scope_vector(shape, Z))
        return selector == _nearest_side(x, rise, z)
    return selector == _slant(rise)
