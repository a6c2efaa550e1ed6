"""Covering loops with convex faces. What is not convex is cut into trapeziums by a sweep."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, unit3
from engine.grammar.solids.geometry import (
    JOINT_M,
    MAX_EDGES,
    MAX_SEGMENTS,
    NO_ROLE,
    Geometry,
    Strip,
    add_between,
    add_face,
    area_vector,
    count_work,
    edge_heading,
    join_faces,
    meet,
    position,
    since,
    span_of,
)
from engine.grammar.solids.loops import (
    add_segments,
    find_loops,
    is_convex,
    loop_span,
    loops_round,
    overlap_m,
)
from engine.grammar.solids.shapes import Shape, adopt_faces, faces_of, polygon_at


@helper
def _levels(geometry: Geometry, k: int, axis: Vec) -> tuple[float, float]:
    segment = geometry.segments[k]
    return dot3(position(geometry, segment.start), axis), dot3(
        position(geometry, segment.end), axis
    )


@helper
def _next_level(geometry: Geometry, up: Vec, above: float) -> float:
    least = math.inf
    for k in range(geometry.segment_count):
        level = _levels(geometry, k, up)[0]
        if level > above + JOINT_M:
            least = min(least, level)
    return least


@helper
def _sort_crossings(geometry: Geometry, along: Vec, up: Vec, level: float) -> int:
    """List where each segment crosses a level as the real part, and its index as the other."""
    crossings, count = geometry.crossings, 0
    for k in range(geometry.segment_count):
        start, end = _levels(geometry, k, up)
        if min(start, end) < level < max(start, end):
            near, far = _levels(geometry, k, along)
            place, slot = near + (far - near) * (level - start) / (end - start), count
            while slot > 0 and crossings[slot - 1].real > place:
                crossings[slot], slot = crossings[slot - 1], slot - 1
            crossings[slot], count = complex(place, k), count + 1
    count_work(geometry, 2 * geometry.segment_count + count * count)
    return count


@helper
def _add_strip(
    geometry: Geometry, count: int, left: int, right: int, low: float, high: float
) -> int:
    """Add a strip, or lengthen the one below if it has the same sides. Returns their count."""
    count_work(geometry, count)
    for k in range(count):
        strip = geometry.strips[k]
        if strip.left == left and strip.right == right and strip.high == low:
            strip.high = high
            return count
    if count == MAX_SEGMENTS:
        geometry.overflowed = True
        return count
    strip = geometry.strips[count]
    strip.left, strip.right, strip.low, strip.high = left, right, low, high
    return count + 1


@helper
def _sweep(geometry: Geometry, along: Vec, up: Vec) -> int:
    count, low = 0, _next_level(geometry, up, -math.inf)
    high = _next_level(geometry, up, low)
    while high < math.inf and not geometry.overflowed:
        winding, left = 0, 0j
        for slot in range(_sort_crossings(geometry, along, up, (low + high) / 2.0)):
            crossing = geometry.crossings[slot]
            start, end = _levels(geometry, int(crossing.imag), up)
            winding += 1 if end < start else -1
            if winding == 1 and end < start:
                left = crossing
            elif winding == 0 and end > start and crossing.real > left.real + JOINT_M:
                count = _add_strip(geometry, count, int(left.imag), int(crossing.imag), low, high)
        low, high = high, _next_level(geometry, up, high)
    return count


@helper
def _add_trapezium(geometry: Geometry, strip: Strip, up: Vec) -> None:
    first = geometry.point_count
    for corner in range(4):
        k = strip.left if corner == 0 or corner == 3 else strip.right
        segment, (start, end) = geometry.segments[k], _levels(geometry, k, up)
        level = strip.low if corner < 2 else strip.high
        add_between(geometry, segment.start, segment.end, (level - start) / (end - start))
        last = geometry.point_count - 1
        if corner % 2 == 1 and meet(geometry, last - 1, last):  # it is a triangle
            geometry.point_count = last
        geometry.points[geometry.point_count - 1].role = segment.role if corner % 2 else NO_ROLE
    span = since(geometry, first)
    for k in range(span[1]):  # its level sides take the roles of the edges that they lie on
        for index in range(geometry.segment_count):
            segment = geometry.segments[index]
            after = first + (k + 1) % span[1]
            if overlap_m(geometry, after, first + k, segment.start, segment.end) > JOINT_M:
                geometry.points[first + k].role = segment.role
    count_work(geometry, 8 * geometry.segment_count)
    add_face(geometry, span, NO_ROLE)


@helper
def fill_loops(geometry: Geometry, normal: Vec, along: Vec, role: int) -> None:
    """Add a face for each loop if all are convex, or else one polygon in rows along `along`."""
    first_face, are_simple = geometry.face_count, True
    for k in range(geometry.loop_count):
        span = loop_span(geometry, k)
        are_simple &= span[1] <= MAX_EDGES and is_convex(geometry, span, normal)
    geometry.segment_count = 0
    for k in range(geometry.loop_count):
        if are_simple:
            add_face(geometry, loop_span(geometry, k), role)
        else:
            add_segments(geometry, loop_span(geometry, k))
    if not are_simple:
        up = unit3(cross3(normal, along))
        for k in range(_sweep(geometry, cross3(up, normal), up)):
            if not geometry.overflowed:
                _add_trapezium(geometry, geometry.strips[k], up)
        join_faces(geometry, first_face, role)


@helper
def delete_holes(geometry: Geometry, shape: Shape) -> None:
    first_face, faces = geometry.face_count, faces_of(shape)
    for index in range(faces[0], faces[1]):
        normal, kept = find_loops(geometry, polygon_at(geometry, faces, index)), 0
        for k in range(geometry.loop_count):
            if dot3(area_vector(geometry, loop_span(geometry, k)), normal) > 0.0:
                geometry.loops[kept], kept = geometry.loops[k], kept + 1
        geometry.loop_count, face = kept, geometry.faces[index]
        fill_loops(geometry, normal, edge_heading(geometry, span_of(face), 0), face.role)
    adopt_faces(geometry, shape, first_face)


@helper
def merge_faces(geometry: Geometry, first: int, normal: Vec, along: Vec, role: int) -> None:
    """Put as few faces as will do in place of those added since there were `first`."""
    loops_round(geometry, (first, geometry.face_count), normal, along)
    geometry.face_count = first
    fill_loops(geometry, normal, along, role)
