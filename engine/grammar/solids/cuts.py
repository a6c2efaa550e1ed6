"""Cutting a shape with a plane, and closing a volume where it is cut."""

from engine.core.jit import helper
from engine.core.space import Vec, dot3, length3, scaled
from engine.grammar.solids.filling import fill_loops
from engine.grammar.solids.geometry import (
    EPSILON_M,
    NO_GROUP,
    NO_ROLE,
    Geometry,
    add_like,
    area_of,
    clip,
    count_work,
    extent,
    gap,
    position,
    span_of,
)
from engine.grammar.solids.loops import add_segment, chain_segments, simplify_segments
from engine.grammar.solids.shapes import Shape, adopt_faces, faces_of, run_extent

_HALVINGS = 32


@helper
def _collect_rim(geometry: Geometry, first_face: int, normal: Vec, level: float) -> None:
    """List the edges in the plane as segments, each run backwards.

    They are found by place, since a cut along edges that were there already makes no new ones.
    """
    geometry.segment_count, has_seams = 0, False
    for index in range(first_face, geometry.face_count):
        face = geometry.faces[index]
        has_seams |= face.group != NO_GROUP
        for k in range(face.count):
            start, end = face.first + (k + 1) % face.count, face.first + k
            here, there = position(geometry, start), position(geometry, end)
            is_in_plane = max(dot3(here, normal), dot3(there, normal)) < level + 2.0 * EPSILON_M
            if is_in_plane and length3(gap(geometry, start, end)) > EPSILON_M:
                add_segment(geometry, start, end, geometry.points[end].role)
    if has_seams:
        simplify_segments(geometry)


@helper
def keep_above(geometry: Geometry, shape: Shape, normal: Vec, level: float, along: Vec) -> None:
    """Keep what is at or above `level` along `normal`."""
    first_face = geometry.face_count
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        if shape.is_closed and extent(geometry, span_of(face), normal)[1] <= level + EPSILON_M:
            continue  # even if it lies in the plane, where a cap takes its place
        role = face.role if shape.is_closed else NO_ROLE
        add_like(
            geometry, clip(geometry, span_of(face), normal, level, role), face
        ).is_round = False
    if shape.is_closed:
        _collect_rim(geometry, first_face, normal, level)
        outwards = (-normal[0], -normal[1], -normal[2])
        chain_segments(geometry, outwards, along)
        fill_loops(geometry, outwards, along, NO_ROLE)
    adopt_faces(geometry, shape, first_face)


@helper
def level_with_area(geometry: Geometry, shape: Shape, normal: Vec, area: float) -> float:
    """Return the level along `normal` that has so much of a shape's area below it."""
    low, high = run_extent(geometry, faces_of(shape), normal)
    for _ in range(_HALVINGS if count_work(geometry, _HALVINGS * 4 * shape.face_count) else 0):
        middle, below, mark = (low + high) / 2.0, 0.0, geometry.point_count
        for k in range(shape.face_count):
            span = span_of(geometry.faces[shape.first_face + k])
            below += area_of(geometry, clip(geometry, span, scaled(normal, -1.0), -middle, NO_ROLE))
            geometry.point_count = mark
        low, high = (middle, high) if below < area else (low, middle)
    return (low + high) / 2.0
