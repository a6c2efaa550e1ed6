"""Trim planes, which mitre what is inserted on a face against its neighbours.

Most faces never need theirs, so they are found from the parent's faces when they are used.
"""

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, load, minus, unit3
from engine.grammar.solids.cuts import keep_above
from engine.grammar.solids.geometry import (
    EPSILON_M,
    JOINT_M,
    ZERO,
    Geometry,
    count_work,
    normal_of,
    position,
    span_of,
)
from engine.grammar.solids.loops import overlap_m
from engine.grammar.solids.outlines import heading_of, inwards_of, trace
from engine.grammar.solids.shapes import Shape, faces_of, polygon_at, run_extent

_HORIZONTAL_SINE = 0.643  # an edge within 40 degrees of its face's x axis is horizontal


@helper
def _mitre(geometry: Geometry, shape: Shape, k: int) -> Vec:
    """The normal of the plane that halves the corner at an edge; zero if it has no neighbour."""
    edge = geometry.outline.edges[k]
    for index in range(shape.trim_first, shape.trim_end):
        face = geometry.faces[index]
        for step in range(face.count if count_work(geometry, face.count) else 0):
            start, end = face.first + step, face.first + (step + 1) % face.count
            if overlap_m(geometry, edge.start, edge.end, start, end) > JOINT_M:
                beyond = cross3(heading_of(geometry, k), normal_of(geometry, span_of(face)))
                return unit3(minus(inwards_of(geometry, k), beyond))
    return ZERO


@helper
def trim(geometry: Geometry, shape: Shape) -> None:
    if shape.trim_end == shape.trim_first or not (shape.trims_horizontal or shape.trims_vertical):
        return
    own = polygon_at(geometry, (shape.trim_face, shape.trim_end), shape.trim_face)
    if not trace(geometry, own):
        return
    outline = geometry.outline
    for k in range(outline.count):
        rise = dot3(heading_of(geometry, k), inwards_of(geometry, 0))
        if not (shape.trims_horizontal if abs(rise) < _HORIZONTAL_SINE else shape.trims_vertical):
            continue
        normal = _mitre(geometry, shape, k)
        level = dot3(normal, position(geometry, outline.edges[k].start))
        spares_face = run_extent(geometry, own, normal)[0] > level - JOINT_M
        cuts = run_extent(geometry, faces_of(shape), normal)[0] < level - EPSILON_M
        if count_work(geometry, 20 * shape.face_count) and spares_face and cuts:
            along = cross3(normal, cross3(load(outline.normal, 0), normal))
            keep_above(geometry, shape, normal, level, unit3(along))
