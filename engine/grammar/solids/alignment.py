"""Operations that change the scope and leave the geometry, such as alignScopeTo*."""

import math

from engine.core.jit import helper
from engine.core.space import UP, Vec, cross3, dot3, length3, load, moved, scaled, store, unit3
from engine.grammar.program import Pick
from engine.grammar.solids.frames import WORLD, load_frame, store_frame, turned_frame
from engine.grammar.solids.geometry import (
    EPSILON_M,
    ZERO,
    Geometry,
    area_of,
    gap,
    position,
    span_of,
)
from engine.grammar.solids.outlines import heading_of, trace
from engine.grammar.solids.shapes import (
    ORIGIN,
    Shape,
    X,
    Y,
    Z,
    faces_of,
    fit_scope,
    pivot_on_scope,
    polygon_at,
    polygon_count,
    run_extent,
    scope_point,
    scope_vector,
    stand_scope,
)


@helper
def turn_scope(geometry: Geometry, shape: Shape, degrees: Vec) -> None:
    turned = turned_frame(load_frame(shape.scope), load_frame(shape.pivot), degrees)
    store_frame(shape.scope, turned)
    fit_scope(geometry, shape)


@helper
def set_pivot(shape: Shape, shifts: int, corner: int) -> None:
    """Corners 0 to 3 go round the scope's bottom, from the origin along x; 4 to 7 are above."""
    is_far = (1 <= corner % 4 <= 2, corner >= 4, corner % 4 >= 2)
    sizes, scope = load(shape.sizes, 0), load_frame(shape.scope)
    origin = scope_point(shape, (sizes[X] * is_far[X], sizes[Y] * is_far[Y], sizes[Z] * is_far[Z]))
    turns = 0
    for axis in range(3):
        turns += is_far[axis] != (sizes[axis] < 0.0)
    for axis in range(3):  # x and z change places where the axes would be left-handed
        old = (axis - shifts) % 3
        old = Z - old if turns % 2 == 1 else old
        store(
            shape.scope,
            axis,
            scaled(scope[old], -1.0 if is_far[old] != (sizes[old] < 0.0) else 1.0),
        )
        shape.sizes[axis] = abs(sizes[old])
    store(shape.scope, ORIGIN, origin)
    pivot_on_scope(shape, origin)


@helper
def mirror_scope(shape: Shape, flips: Vec) -> None:
    """Measure the scope from its other end, which makes the size negative."""
    for axis in range(3):
        if flips[axis] != 0.0:
            far_end = moved(
                scope_vector(shape, ORIGIN), scope_vector(shape, axis), shape.sizes[axis]
            )
            store(shape.scope, ORIGIN, far_end)
            shape.sizes[axis] = -shape.sizes[axis]


@helper
def align_to_axes(geometry: Geometry, shape: Shape, axis: int) -> None:
    """With one axis given, another stays as near to what it was as it can."""
    x, y = WORLD[X], WORLD[Y]
    if axis == X:
        y = unit3(cross3(scope_vector(shape, Z), x))
    elif axis == Y:
        x = unit3(cross3(y, cross3(scope_vector(shape, X), y)))
    elif axis == Z:
        y = unit3(cross3(WORLD[Z], scope_vector(shape, X)))
        x = cross3(y, WORLD[Z])
    if min(dot3(x, x), dot3(y, y)) < 0.5:
        x, y = WORLD[X], WORLD[Y]
    store_frame(shape.scope, (x, y, cross3(x, y), ZERO))
    fit_scope(geometry, shape)
    pivot_on_scope(shape, scope_vector(shape, ORIGIN))


@helper
def _picked_polygon(geometry: Geometry, shape: Shape, pick: int, wanted: int) -> int:
    """Return the first face of the polygon that is picked."""
    faces, count = faces_of(shape), polygon_count(geometry, shape)
    best, most, number = faces[0], -math.inf, 0
    for index in range(faces[0], faces[1]):
        polygon = polygon_at(geometry, faces, index)
        if polygon[1] == index:
            continue
        merit, number = 1.0 if number == wanted % count else 0.0, number + 1
        if pick == Pick.LOWEST:
            low, high = run_extent(geometry, polygon, UP)
            merit = -low - high
        elif pick == Pick.LARGEST:
            merit = 0.0
            for piece in range(polygon[0], polygon[1]):
                merit += area_of(geometry, span_of(geometry.faces[piece]))
        if merit > most + EPSILON_M:
            best, most = index, merit
    return best


@helper
def _picked_edge(geometry: Geometry, pick: int, wanted: int) -> tuple[int, float]:
    """Return the edge of the outline that is picked, and its merit."""
    outline, best, most = geometry.outline, 0, -math.inf
    for k in range(outline.count):
        edge, merit = outline.edges[k], 1.0 if k == wanted % outline.count else 0.0
        if pick == Pick.LOWEST:
            merit = -position(geometry, edge.start)[2] - position(geometry, edge.end)[2]
        elif pick == Pick.LARGEST:
            merit = length3(gap(geometry, edge.start, edge.end))
        if merit > most + EPSILON_M:
            best, most = k, merit
    return best, most


@helper
def align_to_geometry(
    geometry: Geometry, shape: Shape, up_axis: int, picks: tuple[int, int], indexes: tuple[int, int]
) -> None:
    """Turn the scope's x along an edge of a face, and `up_axis` along that face's normal."""
    faces, most = faces_of(shape), -math.inf
    chosen = _picked_polygon(geometry, shape, picks[0], indexes[0])
    along, normal, origin = ZERO, ZERO, ZERO
    for index in range(faces[0], faces[1]):
        is_candidate = picks[0] == Pick.ANY or index == chosen
        if is_candidate and trace(geometry, polygon_at(geometry, faces, index)):
            k, merit = _picked_edge(geometry, picks[1], indexes[1])
            if merit > most + EPSILON_M:
                along, normal = heading_of(geometry, k), load(geometry.outline.normal, 0)
                most, origin = merit, position(geometry, geometry.outline.edges[k].start)
    if dot3(normal, normal) > 0.0:
        stand_scope(geometry, shape, along, normal if up_axis == Y else cross3(normal, along))
        pivot_on_scope(shape, origin)
