"""Finding the loops that bound a polygon, from loose edges."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, length3, unit3
from engine.grammar.solids.geometry import (
    JOINT_M,
    MAX_SEGMENTS,
    Geometry,
    Run,
    Segment,
    Span,
    add_point,
    count_work,
    edge_heading,
    gap,
    meet,
    normal_of,
    position,
    since,
    span_of,
)

_STRAIGHT_SINE = 1e-6
_IN_LINE_M = 1e-4


@helper
def add_segment(geometry: Geometry, start: int, end: int, role: int) -> None:
    if geometry.segment_count == MAX_SEGMENTS:
        geometry.overflowed = True
        return
    segment = geometry.segments[geometry.segment_count]
    segment.start, segment.end, segment.role = start, end, role
    geometry.segment_count += 1


@helper
def add_segments(geometry: Geometry, span: Span) -> None:
    for k in range(span[1]):
        start = span[0] + k
        add_segment(geometry, start, span[0] + (k + 1) % span[1], geometry.points[start].role)


@helper
def loop_span(geometry: Geometry, k: int) -> Span:
    return geometry.loops[k].first, geometry.loops[k].count


@helper
def add_loop(geometry: Geometry, span: Span) -> None:
    if span[1] >= 3:
        loop = geometry.loops[geometry.loop_count]
        loop.first, loop.count = span
        geometry.loop_count += 1


@helper
def overlap_m(geometry: Geometry, start: int, end: int, other_start: int, other_end: int) -> float:
    """How far an edge runs back along another: 0 or less if it does not."""
    along = gap(geometry, start, end)
    if dot3(along, gap(geometry, other_start, other_end)) >= 0.0:
        return 0.0
    heading = unit3(along)
    far, near = gap(geometry, start, other_start), gap(geometry, start, other_end)
    if max(length3(cross3(heading, far)), length3(cross3(heading, near))) > _IN_LINE_M:
        return 0.0
    return min(dot3(far, heading), length3(along)) - max(dot3(near, heading), 0.0)


@helper
def _combine(geometry: Geometry, one: Segment, other: Segment) -> bool:
    """Cancel where two segments run opposite ways, or join them if one goes straight on."""
    along, onwards = gap(geometry, one.start, one.end), gap(geometry, other.start, other.end)
    if overlap_m(geometry, one.start, one.end, other.start, other.end) > JOINT_M:
        role, other_role = one.role, other.role
        one.end, other.end = other.end, one.end
        one.role = role if dot3(gap(geometry, one.start, one.end), along) > 0.0 else other_role
        other.role = role if dot3(gap(geometry, other.start, other.end), along) > 0 else other_role
        return True
    if dot3(along, onwards) <= 0.0 or not meet(geometry, one.end, other.start):
        return False
    if length3(cross3(unit3(gap(geometry, one.start, other.end)), along)) > _IN_LINE_M:
        return False
    one.end, one.role, other.start = other.end, max(one.role, other.role), other.end
    return True


@helper
def simplify_segments(geometry: Geometry) -> None:
    """Take out the seams between pieces."""
    segments, has_changed = geometry.segments, True
    while has_changed and count_work(geometry, 2 * geometry.segment_count * geometry.segment_count):
        has_changed, kept = False, 0
        for one in range(geometry.segment_count):
            for other in range(geometry.segment_count):
                has_changed |= one != other and _combine(geometry, segments[one], segments[other])
        for k in range(geometry.segment_count):
            if length3(gap(geometry, segments[k].start, segments[k].end)) > _IN_LINE_M:
                segments[kept] = segments[k]
                kept += 1
        geometry.segment_count = kept


@helper
def _misfit(distance: float, heading: Vec, onwards: Vec, normal: Vec) -> float:
    """How badly an edge goes on with a loop. Where polygons touch, its own turns inwards most."""
    if distance > JOINT_M:
        return 4.0 + distance
    cosine = dot3(heading, onwards)
    return cosine if dot3(cross3(heading, onwards), normal) > _STRAIGHT_SINE else 2.0 - cosine


@helper
def chain_segments(geometry: Geometry, normal: Vec, along: Vec) -> None:
    """Use the segments up, in loops that start along `along`."""
    segments, first = geometry.segments, geometry.point_count
    tip, heading, geometry.loop_count = 0, along, 0
    while geometry.segment_count > 0 and count_work(geometry, 2 * geometry.segment_count):
        best, least = 0, math.inf
        for k in range(geometry.segment_count):
            onwards = unit3(gap(geometry, segments[k].start, segments[k].end))
            misfit = -dot3(onwards, along)
            if geometry.point_count > first:
                distance = length3(gap(geometry, tip, segments[k].start))
                misfit = _misfit(distance, heading, onwards, normal)
            if misfit < least:
                best, least = k, misfit
        start, tip = segments[best].start, segments[best].end
        heading = unit3(gap(geometry, start, tip))
        add_point(geometry, position(geometry, start), start).role = segments[best].role
        geometry.segment_count -= 1
        segments[best] = segments[geometry.segment_count]
        if meet(geometry, tip, first):
            add_loop(geometry, since(geometry, first))
            first = geometry.point_count


@helper
def loops_round(geometry: Geometry, pieces: Run, normal: Vec, along: Vec) -> None:
    """Find the loops round pieces. One that faces the other way is taken out of the rest."""
    geometry.segment_count = 0
    for index in range(pieces[0], pieces[1]):
        add_segments(geometry, span_of(geometry.faces[index]))
    simplify_segments(geometry)
    chain_segments(geometry, normal, along)


@helper
def find_loops(geometry: Geometry, polygon: Run) -> Vec:
    """Find the loops round a polygon, and return its normal."""
    span = span_of(geometry.faces[polygon[0]])
    normal, geometry.loop_count = normal_of(geometry, span), 0
    if polygon[1] - polygon[0] == 1:
        add_loop(geometry, span)
    elif polygon[1] > polygon[0]:
        loops_round(geometry, polygon, normal, edge_heading(geometry, span, 0))
    return normal


@helper
def is_convex(geometry: Geometry, span: Span, normal: Vec) -> bool:
    """Tell whether a loop is convex. A hole counts as not convex."""
    before = gap(geometry, span[0] + span[1] - 1, span[0])
    for k in range(span[1]):
        onwards = gap(geometry, span[0] + k, span[0] + (k + 1) % span[1])
        if dot3(cross3(before, onwards), normal) < -JOINT_M * JOINT_M:
            return False
        before = onwards
    return True
