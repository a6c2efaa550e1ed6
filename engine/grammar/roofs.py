"""Gable, hip, shed and pyramid roofs over convex faces."""

from engine.core.jit import helper
from engine.core.space import Vec, dot3, length3, load, minus, moved
from engine.core.trig import tan_deg
from engine.grammar.borders import UNCHOSEN, choose_all_edges, edge_cell, grown, measure_edges
from engine.grammar.geometry import (
    EPSILON_M,
    NO_ROLE,
    Geometry,
    Span,
    add_face,
    add_point,
    clip,
    extent,
    normal_of,
    position,
    since,
    vertex,
)
from engine.grammar.program import LARGEST_NUMBER, Roof
from engine.grammar.shapes import Shape, X, adopt_faces, face_span, scope_vector, stand_scope

_EAVES_COSINE = 0.75  # edges this near to parallel with the ridge get a slope
_STEEPEST_DEG = 89.0


@helper
def _longest_edge(geometry: Geometry, span: Span) -> int:
    best, longest = 0, 0.0
    for k in range(span[1]):
        size = length3(minus(vertex(geometry, span, k + 1), vertex(geometry, span, k)))
        if size > longest + EPSILON_M:
            best, longest = k, size
    return best


@helper
def _choose_eaves(geometry: Geometry, span: Span, kind: int, index: int) -> None:
    """Choose the edges that slope. A gable with no far side to meet becomes a hip."""
    choose_all_edges(geometry, span)
    if kind == Roof.HIP:
        return
    index = _longest_edge(geometry, span) if index < 0 else index % span[1]
    has_far_side = False
    for k in range(span[1]):
        cosine = dot3(load(geometry.inwards, k), load(geometry.inwards, index))
        has_far_side |= cosine < -_EAVES_COSINE
        if k != index and (kind == Roof.SHED or abs(cosine) < _EAVES_COSINE):
            geometry.chosen[k] = UNCHOSEN
    if kind == Roof.GABLE and not has_far_side:
        choose_all_edges(geometry, span)


@helper
def _widest_run(geometry: Geometry, span: Span) -> float:
    """How far the ridge is from the eaves."""
    run = EPSILON_M
    for k in range(span[1]):
        if geometry.chosen[k] != UNCHOSEN:
            cell = edge_cell(geometry, span, k, LARGEST_NUMBER)
            if cell[1] >= 3:
                run = max(
                    run, extent(geometry, cell, load(geometry.inwards, k))[1] - geometry.levels[k]
                )
    return run


@helper
def _add_gable(geometry: Geometry, span: Span, k: int, up: Vec, slope: float, top: float) -> None:
    """A wall on an edge, cut down by every slope."""
    first = geometry.point_count
    for step in range(4):
        foot = vertex(geometry, span, k if step in (0, 3) else k + 1)
        add_point(geometry, moved(foot, up, top * (step // 2)), span[0]).role = NO_ROLE
    wall, floor = since(geometry, first), dot3(up, position(geometry, span[0]))
    for other in range(span[1]):
        if geometry.chosen[other] != UNCHOSEN:
            beneath = moved(moved((0.0, 0.0, 0.0), up, -1.0), load(geometry.inwards, other), slope)
            wall = clip(geometry, wall, beneath, geometry.levels[other] * slope - floor, NO_ROLE)
    add_face(geometry, wall, geometry.points[span[0] + k].role, False)


@helper
def _add_slopes(geometry: Geometry, span: Span, up: Vec, slope: float, overhang: float) -> None:
    measure_edges(geometry, span)
    for k in range(span[1]):
        if geometry.chosen[k] != UNCHOSEN:
            cell, first = edge_cell(geometry, span, k, LARGEST_NUMBER), geometry.point_count
            for index in range(cell[0], cell[0] + cell[1]):
                at = position(geometry, index)
                run = dot3(at, load(geometry.inwards, k)) - geometry.levels[k] - overhang
                add_point(geometry, moved(at, up, run * slope), index)
            add_face(geometry, since(geometry, first), NO_ROLE, False)


@helper
def _add_pyramid(
    geometry: Geometry, span: Span, up: Vec, steepness: float, by_height: bool
) -> None:
    """An angle is that of the slope over the first edge."""
    apex = (0.0, 0.0, 0.0)
    for k in range(span[1]):
        apex = moved(apex, vertex(geometry, span, k), 1.0 / span[1])
    run = dot3(apex, load(geometry.inwards, 0)) - geometry.levels[0]
    apex = moved(apex, up, steepness if by_height else run * steepness)
    for k in range(span[1]):
        first = geometry.point_count
        for step in range(3):
            add_point(geometry, apex if step == 2 else vertex(geometry, span, k + step), span[0])
        add_face(geometry, since(geometry, first), NO_ROLE, False)


@helper
def raise_roof(
    geometry: Geometry, shape: Shape, kind: int, by_height: bool, sizes: Vec, index: int
) -> None:
    """`sizes` is the angle or height, the overhang at the eaves, and the overhang at the gables."""
    steepness = max(sizes[0], 0.0)
    if not by_height:
        steepness = tan_deg(min(steepness, _STEEPEST_DEG))
    first_face, up = geometry.face_count, normal_of(geometry, face_span(geometry, shape, 0))
    for face in range(shape.face_count):
        span = face_span(geometry, shape, face)
        normal = normal_of(geometry, span)
        measure_edges(geometry, span)
        if kind == Roof.PYRAMID:
            _add_pyramid(geometry, span, normal, steepness, by_height)
            continue
        _choose_eaves(geometry, span, kind, index)
        run = _widest_run(geometry, span)
        slope = steepness / run if by_height else steepness
        for k in range(span[1]):
            if geometry.chosen[k] == UNCHOSEN:
                _add_gable(geometry, span, k, normal, slope, run * slope + 1.0)
        _add_slopes(geometry, grown(geometry, span, sizes[1], sizes[2]), normal, slope, sizes[1])
    adopt_faces(geometry, shape, first_face)
    stand_scope(geometry, shape, scope_vector(shape, X), up)
    shape.is_closed = shape.has_texture_coordinates = False
