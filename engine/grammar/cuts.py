"""Cutting a shape with a plane, and closing a volume where it is cut."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, length3, minus, unit3
from engine.grammar.geometry import (
    EPSILON_M,
    MAX_CUT_EDGES,
    NO_ROLE,
    Geometry,
    add_face,
    add_point,
    clip,
    extent,
    position,
    since,
    span_of,
)
from engine.grammar.shapes import Shape, adopt_faces

_JOINT_M = 1e-3
_STRAIGHT_SINE = 1e-6


@helper
def _collect_rim(geometry: Geometry, first_face: int, normal: Vec, level: float) -> int:
    """List the edges in the plane in `geometry.cut_ends`, as pairs of points, each run backwards.

    They are found by place, since a cut along edges that were there already makes no new ones.
    """
    count = 0
    for index in range(first_face, geometry.face_count):
        face = geometry.faces[index]
        for k in range(face.count):
            start, end = face.first + (k + 1) % face.count, face.first + k
            here, there = position(geometry, start), position(geometry, end)
            is_in_plane = max(dot3(here, normal), dot3(there, normal)) < level + 2.0 * EPSILON_M
            if is_in_plane and length3(minus(there, here)) > EPSILON_M:
                if count == 2 * MAX_CUT_EDGES:
                    geometry.overflowed = True
                    return 0
                geometry.cut_ends[count], geometry.cut_ends[count + 1] = start, end
                count += 2
    return count


@helper
def _misfit(gap: float, heading: Vec, onwards: Vec, normal: Vec) -> float:
    """How badly an edge goes on with a loop. Where volumes touch, its own turns inwards most."""
    if gap > _JOINT_M:
        return 4.0 + gap
    cosine = dot3(heading, onwards)
    return cosine if dot3(cross3(onwards, heading), normal) > _STRAIGHT_SINE else 2.0 - cosine


@helper
def _add_caps(geometry: Geometry, count: int, normal: Vec, along: Vec) -> None:
    """Chain the edges of the rim into loops that start along `along`."""
    ends, first = geometry.cut_ends, geometry.point_count
    tip, heading = along, along
    while count > 0:
        best, least = 0, math.inf
        for slot in range(0, count, 2):
            start = position(geometry, ends[slot])
            onwards = unit3(minus(position(geometry, ends[slot + 1]), start))
            misfit = -dot3(onwards, along)
            if geometry.point_count > first:
                misfit = _misfit(length3(minus(start, tip)), heading, onwards, normal)
            if misfit < least:
                best, least = slot, misfit
        start, tip = position(geometry, ends[best]), position(geometry, ends[best + 1])
        heading, role = unit3(minus(tip, start)), geometry.points[ends[best + 1]].role
        add_point(geometry, start, ends[best]).role = role
        count -= 2
        ends[best], ends[best + 1] = ends[count], ends[count + 1]
        if length3(minus(tip, position(geometry, first))) < _JOINT_M:
            add_face(geometry, since(geometry, first), NO_ROLE, False)
            first = geometry.point_count


@helper
def keep_above(geometry: Geometry, shape: Shape, normal: Vec, level: float, along: Vec) -> None:
    """Keep what is at or above `level` along `normal`."""
    first_face = geometry.face_count
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        if shape.is_closed and extent(geometry, span_of(face), normal)[1] <= level + EPSILON_M:
            continue  # even if it lies in the plane, where a cap takes its place
        role = face.role if shape.is_closed else NO_ROLE
        add_face(geometry, clip(geometry, span_of(face), normal, level, role), face.role, False)
    if shape.is_closed:
        _add_caps(geometry, _collect_rim(geometry, first_face, normal, level), normal, along)
    adopt_faces(geometry, shape, first_face)
