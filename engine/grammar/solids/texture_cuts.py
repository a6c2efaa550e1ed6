"""Measuring and cutting a shape by its texture coordinates. `way` is 0 for u, and 1 for v."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, length3, moved, scaled, unit3
from engine.grammar.solids.geometry import (
    NO_ROLE,
    ZERO,
    Geometry,
    Span,
    add_like,
    area_of,
    area_vector,
    clip,
    extent,
    gap,
    position,
    span_of,
)
from engine.grammar.solids.shapes import NO_UVS, Shape, adopt_faces
from engine.grammar.solids.texturing import face_axes


@helper
def _coordinate(geometry: Geometry, index: int, way: int) -> float:
    return geometry.points[index].v if way else geometry.points[index].u


@helper
def _gradient(geometry: Geometry, span: Span, way: int) -> Vec:
    """Return how fast a coordinate grows over a face, and which way, by Green's theorem."""
    area, total = area_vector(geometry, span), ZERO
    for k in range(span[1]):
        start, end = span[0] + k, span[0] + (k + 1) % span[1]
        mean = (_coordinate(geometry, start, way) + _coordinate(geometry, end, way)) / 2.0
        total = moved(total, cross3(gap(geometry, start, end), area), mean)
    return scaled(total, 1.0 / dot3(area, area)) if dot3(area, area) > 1e-20 else ZERO


@helper
def texture_extent(geometry: Geometry, shape: Shape, way: int) -> tuple[float, float, float]:
    """Return the least coordinate, the greatest, and the mean metres to a unit."""
    least, most, area, growth = math.inf, -math.inf, 0.0, 0.0
    for k in range(shape.face_count):
        span = span_of(geometry.faces[shape.first_face + k])
        if shape.uvs == NO_UVS:  # as they would be, in metres
            axis = face_axes(geometry, span, unit3(area_vector(geometry, span)))[way]
            low, high = extent(geometry, span, axis)
            least, most = 0.0, max(most, high - low)
            continue
        for index in range(span[0], span[0] + span[1]):
            least = min(least, _coordinate(geometry, index, way))
            most = max(most, _coordinate(geometry, index, way))
        area += area_of(geometry, span)
        growth += area_of(geometry, span) * length3(_gradient(geometry, span, way))
    return least, most, area / growth if growth > 1e-12 else 1.0


@helper
def keep_between(geometry: Geometry, shape: Shape, way: int, low: float, high: float) -> None:
    first_face = geometry.face_count
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        span, first = span_of(face), _coordinate(geometry, face.first, way)
        gradient = _gradient(geometry, span, way)
        steepness, normal = length3(gradient), unit3(gradient)
        if steepness > 1e-9:
            level = dot3(position(geometry, face.first), normal)
            span = clip(geometry, span, normal, level + (low - first) / steepness, NO_ROLE)
            span = clip(
                geometry, span, scaled(normal, -1.0), (first - high) / steepness - level, NO_ROLE
            )
        if steepness > 1e-9 or low <= first < high:
            add_like(geometry, span, face).is_round = False
    adopt_faces(geometry, shape, first_face)
    shape.is_closed = False
