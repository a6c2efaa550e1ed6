"""The largest rectangle within the outline.

A rectangle is fixed by its bottom and top: it is the widest gap that the edges leave between
them. Those two levels are tried on a grid and at the corners, and the best pair is then refined.
"""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, load, moved, scaled, unit3
from engine.grammar.solids.geometry import (
    EPSILON_M,
    NO_ROLE,
    Geometry,
    add_face,
    add_point,
    count_work,
    position,
    since,
)
from engine.grammar.solids.outlines import heading_of, trace
from engine.grammar.solids.shapes import (
    NO_UVS,
    Shape,
    X,
    Y,
    adopt_faces,
    faces_of,
    fit_scope,
    polygon_at,
    scope_vector,
)

Box = tuple[float, float, float, float]  # left, right, bottom, top

_GRID = 8
_MOST_CORNERS = 12  # whose levels are tried, and whose edges' directions
_REFINEMENTS = 48


@helper
def _area(box: Box) -> float:
    return (box[1] - box[0]) * (box[3] - box[2])


@helper
def _reach(geometry: Geometry, k: int, bottom: float, top: float) -> tuple[float, float]:
    """Return how far left and right an edge is between two levels; or an empty range."""
    start, end = geometry.crossings[k], geometry.crossings[geometry.outline.edges[k].after]
    low, high = max(min(start.imag, end.imag), bottom), min(max(start.imag, end.imag), top)
    if high < bottom + EPSILON_M or low > top - EPSILON_M:
        return math.inf, -math.inf
    near, far = start.real, end.real
    if abs(end.imag - start.imag) > EPSILON_M:
        slope = (end.real - start.real) / (end.imag - start.imag)
        near, far = near + slope * (low - start.imag), near + slope * (high - start.imag)
    return min(near, far), max(near, far)


@helper
def _is_within(geometry: Geometry, x: float, y: float) -> bool:
    is_within = False
    for k in range(geometry.outline.count):
        start, end = geometry.crossings[k], geometry.crossings[geometry.outline.edges[k].after]
        if (start.imag <= y) != (end.imag <= y):
            share = (y - start.imag) / (end.imag - start.imag)
            is_within ^= start.real + (end.real - start.real) * share < x
    return is_within


@helper
def _better(geometry: Geometry, best: Box, bottom: float, top: float) -> Box:
    count = geometry.outline.count
    for k in range(count if top > bottom + EPSILON_M and count_work(geometry, count) else 0):
        left, right = _reach(geometry, k, bottom, top)[1], math.inf
        for other in range(count if left > -math.inf and count_work(geometry, count // 4) else 0):
            near, far = _reach(geometry, other, bottom, top)
            right = min(right, near) if far > left + EPSILON_M else right
        box = left, right, bottom, top
        is_larger = right < math.inf and _area(box) > _area(best) + 1e-9
        if is_larger and _is_within(geometry, (left + right) / 2.0, (bottom + top) / 2.0):
            best = box
    return best


@helper
def _level(geometry: Geometry, k: int, low: float, high: float) -> float:
    return low + (high - low) * k / _GRID if k <= _GRID else geometry.crossings[k - _GRID - 1].imag


@helper
def _largest_box(geometry: Geometry, along: Vec, up: Vec) -> Box:
    outline, low, high = geometry.outline, math.inf, -math.inf
    for k in range(outline.count):
        at = position(geometry, outline.edges[k].start)
        geometry.crossings[k] = complex(dot3(at, along), dot3(at, up))
        low, high = min(low, dot3(at, up)), max(high, dot3(at, up))
    best, levels = (0.0, 0.0, 0.0, 0.0), _GRID + 1 + min(outline.count, _MOST_CORNERS)
    for pair in range(levels * levels):
        bottom, top = (
            _level(geometry, pair // levels, low, high),
            _level(geometry, pair % levels, low, high),
        )
        best = _better(geometry, best, bottom, top)
    step = (high - low) / _GRID
    for _ in range(_REFINEMENTS):
        before = best
        for way in range(9):
            bottom, top = before[2] + step * (way % 3 - 1), before[3] + step * (way // 3 - 1)
            best = _better(geometry, best, max(bottom, low), min(top, high))
        step = step / 2.0 if best == before else step
        if step < EPSILON_M:
            break
    return best


@helper
def add_inner_rectangle(geometry: Geometry, shape: Shape, along_an_edge: bool) -> None:
    """Its sides follow the scope's axes, or whichever edge makes it largest."""
    outline, normal = geometry.outline, load(geometry.outline.normal, 0)
    is_along_x = abs(dot3(normal, scope_vector(shape, X))) > 0.99
    best, along = (0.0, 0.0, 0.0, 0.0), scope_vector(shape, Y if is_along_x else X)
    along = unit3(cross3(cross3(normal, along), normal))
    stride = 1 + (outline.count - 1) // _MOST_CORNERS
    for k in range(0, outline.count if along_an_edge else 1, stride):
        heading = heading_of(geometry, k) if along_an_edge else along
        box = _largest_box(geometry, heading, cross3(normal, heading))
        if _area(box) > _area(best) + 1e-6:
            best, along = box, heading
    first, start = geometry.point_count, outline.edges[0].start
    origin = scaled(normal, dot3(normal, position(geometry, start)))
    for corner in range(4 if _area(best) > 0.0 else 0):
        at = moved(origin, along, best[1 if 1 <= corner <= 2 else 0])
        add_point(
            geometry, moved(at, cross3(normal, along), best[2 + corner // 2]), start
        ).role = NO_ROLE
    add_face(geometry, since(geometry, first), NO_ROLE)


@helper
def shrink_to_rectangles(geometry: Geometry, shape: Shape) -> None:
    first_face, faces = geometry.face_count, faces_of(shape)
    for index in range(faces[0], faces[1]):
        if trace(geometry, polygon_at(geometry, faces, index)):
            add_inner_rectangle(geometry, shape, False)
    adopt_faces(geometry, shape, first_face)
    fit_scope(geometry, shape)
    shape.is_closed, shape.uvs = False, NO_UVS
