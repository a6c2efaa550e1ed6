"""Texture coordinates."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, load, moved, scaled, store
from engine.grammar.program import Size
from engine.grammar.solids.frames import Frame
from engine.grammar.solids.geometry import (
    EPSILON_M,
    ZERO,
    Geometry,
    Span,
    add_like,
    copied,
    edge_heading,
    normal_of,
    position,
    span_of,
)
from engine.grammar.solids.shapes import (
    LAID_UVS,
    MODEL_UVS,
    NO_UVS,
    ORIGIN,
    Shape,
    adopt_faces,
    faces_of,
    polygon_at,
    run_extent,
)


@helper
def face_axes(geometry: Geometry, span: Span, normal: Vec) -> tuple[Vec, Vec]:
    along = edge_heading(geometry, span, 0)
    return along, cross3(normal, along)


@helper
def tile_size(size: float, kind: int, whole: float) -> float:
    """Return a tile's size in metres. A negative size mirrors."""
    length = abs(size)
    if kind == Size.RELATIVE:
        length *= whole
    elif kind == Size.FLOATING:
        length = whole / max(int(whole / max(length, EPSILON_M) + 0.5), 1)
    return max(length, EPSILON_M) * (-1.0 if size < 0.0 else 1.0)


@helper
def own_points(geometry: Geometry, shape: Shape) -> int:
    """Give the shape points that it may change, and return the first of them."""
    first, first_face = geometry.point_count, geometry.face_count
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        add_like(geometry, copied(geometry, span_of(face), ZERO, False), face)
    adopt_faces(geometry, shape, first_face)
    return first


@helper
def tile(
    geometry: Geometry, shape: Shape, sizes: tuple[float, float], kinds: tuple[int, int]
) -> None:
    """Lay tiles on each polygon, in rows along its first edge. A size of 0 leaves that way be."""
    if shape.uvs == MODEL_UVS and kinds[0] == Size.RELATIVE and kinds[1] == Size.RELATIVE:
        across = 1.0 / sizes[0] if sizes[0] != 0.0 else 1.0
        map_uvs(geometry, shape, 1 + 0j, complex(across, 1.0 / sizes[1] if sizes[1] else 1.0), 0j)
        return
    own_points(geometry, shape)
    faces, had_none, shape.uvs = faces_of(shape), shape.uvs == NO_UVS, LAID_UVS
    for index in range(faces[0], faces[1]):
        polygon, span = polygon_at(geometry, faces, index), span_of(geometry.faces[index])
        if polygon[1] == index:
            continue
        along, up = face_axes(geometry, span, normal_of(geometry, span))
        left, right = run_extent(geometry, polygon, along)
        bottom, top = run_extent(geometry, polygon, up)
        width = tile_size(sizes[0], kinds[0], right - left) if sizes[0] != 0.0 else 1.0
        height = tile_size(sizes[1], kinds[1], top - bottom) if sizes[1] != 0.0 else 1.0
        last = geometry.faces[polygon[1] - 1]
        for k in range(span[0], last.first + last.count):
            point, at = geometry.points[k], position(geometry, k)
            if had_none or sizes[0] != 0.0:
                point.u = (dot3(at, along) - left) / width
            if had_none or sizes[1] != 0.0:
                point.v = (dot3(at, up) - bottom) / height


@helper
def set_projection(
    shape: Shape, system: Frame, axes: tuple[int, int], sizes: complex, shift: Vec
) -> None:
    """`shift` is the two offsets in metres, and how much depth counts as width."""
    u_axis = moved(system[axes[0]], cross3(system[axes[0]], system[axes[1]]), shift[2])
    u, v = scaled(u_axis, 1.0 / sizes.real), scaled(system[axes[1]], 1.0 / sizes.imag)
    u_offset = shift[0] / sizes.real - dot3(u, system[ORIGIN])
    store(shape.projection, 0, u)
    store(shape.projection, 1, v)
    store(shape.projection, 2, (u_offset, shift[1] / sizes.imag - dot3(v, system[ORIGIN]), 0.0))


@helper
def project(geometry: Geometry, shape: Shape) -> None:
    offsets, shape.uvs = load(shape.projection, 2), LAID_UVS
    for index in range(own_points(geometry, shape), geometry.point_count):
        point, at = geometry.points[index], position(geometry, index)
        point.u = dot3(at, load(shape.projection, 0)) + offsets[0]
        point.v = dot3(at, load(shape.projection, 1)) + offsets[1]


@helper
def map_uvs(geometry: Geometry, shape: Shape, turn: complex, by: complex, shift: complex) -> None:
    shape.uvs = LAID_UVS
    for index in range(own_points(geometry, shape), geometry.point_count):
        point = geometry.points[index]
        uv = complex(point.u * by.real, point.v * by.imag) * turn + shift
        point.u, point.v = uv.real, uv.imag


@helper
def lay_metres(geometry: Geometry, shape: Shape) -> None:
    """Give texture coordinates to a shape that has none."""
    if shape.uvs == NO_UVS:
        tile(geometry, shape, (1.0, 1.0), (Size.ABSOLUTE.value, Size.ABSOLUTE.value))


@helper
def normalise_uvs(geometry: Geometry, shape: Shape, ways: int, face_by_face: bool) -> None:
    """Stretch the coordinates to run from 0 to 1. `ways` has a bit for u, and one for v."""
    own_points(geometry, shape)
    faces, shape.uvs = faces_of(shape), LAID_UVS
    for index in range(faces[0], faces[1] if face_by_face else min(faces[0] + 1, faces[1])):
        last = geometry.faces[
            max((polygon_at(geometry, faces, index) if face_by_face else faces)[1] - 1, 0)
        ]
        first, end = geometry.faces[index].first, last.first + last.count
        least_u, least_v, most_u, most_v = math.inf, math.inf, -math.inf, -math.inf
        for k in range(first, end):
            point = geometry.points[k]
            least_u, most_u = min(least_u, point.u), max(most_u, point.u)
            least_v, most_v = min(least_v, point.v), max(most_v, point.v)
        for k in range(first, end):
            point = geometry.points[k]
            point.u = (point.u - least_u) / max(most_u - least_u, 1e-9) if ways & 1 else point.u
            point.v = (point.v - least_v) / max(most_v - least_v, 1e-9) if ways & 2 else point.v
