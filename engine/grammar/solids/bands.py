"""Cells and insets of concave polygons, where an edge's line says nothing far from the edge.

Each edge has a band: what lies in front of it, widened to the mitre at a corner that points
inwards. A place belongs to the nearest edge whose band it is in. For the outlines of buildings,
that gives the straight skeleton (see "Motorcycle Graphs and Straight Skeletons", by Cheng and
Vigneron) with nothing but cuts of convex pieces.
"""

from engine.core.jit import helper
from engine.core.space import Vec, dot3, load, minus, scaled
from engine.grammar.solids.filling import merge_faces
from engine.grammar.solids.geometry import (
    EPSILON_M,
    NO_ROLE,
    ZERO,
    Geometry,
    Plane,
    Span,
    add_face,
    clip,
    count_work,
    drop_faces,
    position,
    span_of,
)
from engine.grammar.solids.outlines import (
    UNCHOSEN,
    depth_ratio,
    heading_of,
    inwards_of,
    role_of,
    starts_reflex,
)

Region = tuple[Plane, Plane, Plane, Plane]  # what is above them all


@helper
def _end_of_band(geometry: Geometry, k: int, at_start: bool) -> Plane:
    edge = geometry.outline.edges[k]
    other = edge.before if at_start else edge.after
    is_chosen = geometry.outline.edges[other].chosen != UNCHOSEN
    is_reflex = starts_reflex(geometry, k if at_start else other)
    normal: Vec = scaled(heading_of(geometry, k), 1.0 if at_start else -1.0)
    if is_reflex and is_chosen:
        normal = _nearer(geometry, other, k)[0]
    elif not is_reflex and not is_chosen and dot3(inwards_of(geometry, other), normal) > 0.1:
        normal = inwards_of(geometry, other)
    return normal, dot3(normal, position(geometry, edge.start if at_start else edge.end))


@helper
def _band(geometry: Geometry, k: int, limit: Plane) -> Region:
    own_line = inwards_of(geometry, k), geometry.outline.edges[k].level
    return limit, own_line, _end_of_band(geometry, k, True), _end_of_band(geometry, k, False)


@helper
def _depth_limit(geometry: Geometry, k: int) -> Plane:
    edge = geometry.outline.edges[k]
    return scaled(inwards_of(geometry, k), -1.0), -edge.level - edge.depth


@helper
def _nearer(geometry: Geometry, other: int, k: int) -> Plane:
    """Where the line of `other` is nearer than that of `k`. In a tie, the earlier edge wins."""
    ratio = depth_ratio(geometry, k, other)
    normal = minus(inwards_of(geometry, k), scaled(inwards_of(geometry, other), ratio))
    level = geometry.outline.edges[k].level - geometry.outline.edges[other].level * ratio
    if dot3(normal, normal) > 1e-8:
        return normal, level
    return ZERO, -1.0 if level < (EPSILON_M if other < k else -EPSILON_M) else 1.0


@helper
def _within(geometry: Geometry, span: Span, region: Region) -> Span:
    for normal, level in region:
        span = clip(geometry, span, normal, level, NO_ROLE)
    return span


@helper
def _subtract(geometry: Geometry, first: int, region: Region, role: int) -> None:
    """Subtract a region from the faces added since there were `first`."""
    end = geometry.face_count
    if not count_work(geometry, 50 * (end - first)):
        return
    for index in range(first, end):
        rest, mark = span_of(geometry.faces[index]), geometry.point_count
        is_touched = _within(geometry, rest, region)[1] >= 3
        geometry.point_count = mark
        if not is_touched:
            add_face(geometry, rest, NO_ROLE)
            continue
        for normal, level in region:
            add_face(geometry, clip(geometry, rest, scaled(normal, -1.0), -level, role), NO_ROLE)
            rest = clip(geometry, rest, normal, level, NO_ROLE)
    drop_faces(geometry, first, end)


@helper
def add_concave_cell(geometry: Geometry, k: int, role: int) -> None:
    outline, first = geometry.outline, geometry.face_count
    band = _band(geometry, k, _depth_limit(geometry, k))
    for index in range(outline.first_face, outline.end_face):
        add_face(geometry, _within(geometry, span_of(geometry.faces[index]), band), NO_ROLE)
    for other in range(outline.count):
        if other != k and outline.edges[other].chosen != UNCHOSEN:
            _subtract(geometry, first, _band(geometry, other, _nearer(geometry, other, k)), NO_ROLE)
    merge_faces(geometry, first, load(outline.normal, 0), heading_of(geometry, k), role)


@helper
def add_concave_inset(geometry: Geometry, role: int) -> None:
    outline, first = geometry.outline, geometry.face_count
    for index in range(outline.first_face, outline.end_face):
        add_face(geometry, span_of(geometry.faces[index]), NO_ROLE)
    for k in range(outline.count):
        if outline.edges[k].chosen != UNCHOSEN and outline.edges[k].depth > 0.0:
            band = _band(geometry, k, _depth_limit(geometry, k))
            _subtract(geometry, first, band, role_of(geometry, k))
    merge_faces(geometry, first, load(outline.normal, 0), heading_of(geometry, 0), role)
