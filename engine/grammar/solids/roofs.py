"""Gable, hip, shed, pyramid and ridge roofs."""

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, length3, load, moved, scaled, unit3
from engine.core.trig import tan_deg
from engine.grammar.program import LARGEST_NUMBER, Roof
from engine.grammar.solids.borders import add_cell
from engine.grammar.solids.geometry import (
    EPSILON_M,
    NO_ROLE,
    ZERO,
    Geometry,
    Span,
    add_face,
    add_like,
    add_point,
    clip,
    copied,
    drop_faces,
    gap,
    join_faces,
    normal_of,
    position,
    since,
    span_of,
)
from engine.grammar.solids.outlines import (
    UNCHOSEN,
    choose_all_edges,
    grow,
    inwards_of,
    role_of,
    starts_reflex,
    trace,
)
from engine.grammar.solids.shapes import (
    NO_UVS,
    Shape,
    X,
    adopt_faces,
    face_span,
    faces_of,
    polygon_at,
    run_extent,
    scope_vector,
    stand_scope,
)
from engine.grammar.solids.volumes import add_peak

_EAVES_COSINE = 0.75  # edges this near to parallel with the ridge get a slope
_STEEPEST_DEG = 89.0


@helper
def _length(geometry: Geometry, k: int) -> float:
    edge = geometry.outline.edges[k]
    return length3(gap(geometry, edge.start, edge.end))


@helper
def _longest_edge(geometry: Geometry) -> int:
    best = 0
    for k in range(geometry.outline.count):
        if _length(geometry, k) > _length(geometry, best) + EPSILON_M:
            best = k
    return best


@helper
def _ends_a_wing(geometry: Geometry, k: int) -> bool:
    edges = geometry.outline.edges
    before, after = edges[k].before, edges[k].after
    return (
        not (starts_reflex(geometry, k) or starts_reflex(geometry, after))
        and (starts_reflex(geometry, before) or starts_reflex(geometry, edges[after].after))
        and dot3(inwards_of(geometry, before), inwards_of(geometry, after)) < -_EAVES_COSINE
    )


@helper
def _choose_wing_gables(geometry: Geometry) -> None:
    """Choose the wings' gables. Of two neighbours that could be gables, the shorter is."""
    edges = geometry.outline.edges
    for k in range(geometry.outline.count):
        before, after = edges[k].before, edges[k].after
        yields = _ends_a_wing(geometry, after) and _length(geometry, after) < _length(geometry, k)
        is_free = edges[before].chosen != UNCHOSEN and edges[after].chosen != UNCHOSEN
        if _ends_a_wing(geometry, k) and is_free and not yields:
            edges[k].chosen = UNCHOSEN


@helper
def _choose_eaves(geometry: Geometry, kind: int, index: int) -> None:
    """Choose the edges that slope. A gable with no far side to meet becomes a hip."""
    outline = geometry.outline
    choose_all_edges(geometry, LARGEST_NUMBER)
    if kind == Roof.HIP:
        return
    if kind == Roof.GABLE and not outline.is_convex:
        _choose_wing_gables(geometry)
        return
    index = _longest_edge(geometry) if index < 0 else index % outline.count
    has_far_side = False
    for k in range(outline.count):
        cosine = dot3(inwards_of(geometry, k), inwards_of(geometry, index))
        has_far_side |= cosine < -_EAVES_COSINE
        if k != index and (kind == Roof.SHED or abs(cosine) < _EAVES_COSINE):
            outline.edges[k].chosen = UNCHOSEN
    if kind == Roof.GABLE and not has_far_side:
        choose_all_edges(geometry, LARGEST_NUMBER)


@helper
def _add_plan(geometry: Geometry, kind: int, k: int) -> None:
    """What lies under the slope of an edge."""
    outline = geometry.outline
    if outline.edges[k].chosen == UNCHOSEN:
        return
    if kind == Roof.SHED and not outline.is_convex:
        for index in range(outline.first_face, outline.end_face):
            add_like(geometry, span_of(geometry.faces[index]), geometry.faces[index]).role = NO_ROLE
    else:
        add_cell(geometry, k, NO_ROLE)


@helper
def _widest_run(geometry: Geometry, kind: int) -> float:
    """How far the ridge is from the eaves."""
    run, first = EPSILON_M, geometry.face_count
    for k in range(geometry.outline.count):
        _add_plan(geometry, kind, k)
        if geometry.face_count > first:
            far = run_extent(geometry, (first, geometry.face_count), inwards_of(geometry, k))[1]
            run, geometry.face_count = max(run, far - geometry.outline.edges[k].level), first
    return run


@helper
def _wall_on(geometry: Geometry, k: int, height: float) -> Span:
    first, edge, up = (
        geometry.point_count,
        geometry.outline.edges[k],
        load(geometry.outline.normal, 0),
    )
    for step in range(4):
        foot = position(geometry, edge.start if step == 0 or step == 3 else edge.end)
        add_point(geometry, moved(foot, up, height * (step // 2)), edge.start).role = NO_ROLE
    return since(geometry, first)


@helper
def _add_gable(geometry: Geometry, kind: int, k: int, slope: float, top: float) -> None:
    """A wall on an edge, cut down by the slopes."""
    outline = geometry.outline
    edge, up = outline.edges[k], load(outline.normal, 0)
    wall, floor = _wall_on(geometry, k, top), dot3(up, position(geometry, outline.edges[0].start))
    for other in range(outline.count):
        is_near = outline.is_convex or kind == Roof.SHED or other == edge.before
        if outline.edges[other].chosen != UNCHOSEN and (is_near or other == edge.after):
            beneath = moved(scaled(up, -1.0), inwards_of(geometry, other), slope)
            level = outline.edges[other].level * slope - floor
            wall = clip(geometry, wall, beneath, level, NO_ROLE)
    add_face(geometry, wall, role_of(geometry, k))


@helper
def _add_slope(geometry: Geometry, kind: int, k: int, slope: float, overhang: float) -> None:
    outline, first_face = geometry.outline, geometry.face_count
    _add_plan(geometry, kind, k)
    for index in range(first_face, geometry.face_count):
        face, first = geometry.faces[index], geometry.point_count
        for point in range(face.first, face.first + face.count):
            at = position(geometry, point)
            run = dot3(at, inwards_of(geometry, k)) - outline.edges[k].level - overhang
            run = max(run, -overhang) if outline.is_convex else run  # past a reversed edge
            add_point(geometry, moved(at, load(outline.normal, 0), run * slope), point)
        face.first, face.count = since(geometry, first)


@helper
def _drop_reversed_eaves(geometry: Geometry, within: Vec) -> None:
    """An overhang can shorten an edge past nothing. It then faces out, and would slope down."""
    for k in range(geometry.outline.count):
        if dot3(within, inwards_of(geometry, k)) < geometry.outline.edges[k].level - EPSILON_M:
            geometry.outline.edges[k].chosen = UNCHOSEN


@helper
def _add_slopes(geometry: Geometry, kind: int, by_height: bool, sizes: Vec, index: int) -> None:
    outline = geometry.outline
    _choose_eaves(geometry, kind, index)
    run = _widest_run(geometry, kind)
    slope = sizes[0] / run if by_height else sizes[0]
    for k in range(outline.count):
        if outline.edges[k].chosen == UNCHOSEN:
            _add_gable(geometry, kind, k, slope, run * slope + 1.0)
    corner = position(geometry, outline.edges[0].start)
    grow(geometry, sizes[1], sizes[2])
    if outline.is_convex and sizes[1] > 0.0:
        _drop_reversed_eaves(geometry, corner)
    for k in range(outline.count):
        _add_slope(geometry, kind, k, slope, sizes[1])
    drop_faces(geometry, outline.first_face, outline.end_face)


@helper
def _add_pyramid(geometry: Geometry, steepness: float, by_height: bool) -> None:
    """Add a pyramid roof. An angle is that of the slope over the first edge."""
    outline, apex = geometry.outline, ZERO
    for k in range(outline.count):
        apex = moved(apex, position(geometry, outline.edges[k].start), 1.0 / outline.count)
    run = dot3(apex, inwards_of(geometry, 0)) - outline.edges[0].level
    height = steepness if by_height else run * steepness
    add_peak(geometry, moved(apex, load(outline.normal, 0), height))


@helper
def _add_ridge(geometry: Geometry, along: Vec, steepness: float, by_height: bool) -> None:
    """Add two slopes that meet over the middle, and walls up to them."""
    outline, up = geometry.outline, load(geometry.outline.normal, 0)
    across, pieces = unit3(cross3(up, along)), (outline.first_face, outline.end_face)
    across = across if dot3(across, across) > 0.0 else inwards_of(geometry, 0)
    near, far = run_extent(geometry, pieces, across)
    slope = steepness / max((far - near) / 2.0, EPSILON_M) if by_height else steepness
    sides = (across, near), (scaled(across, -1.0), -far)
    for inwards, eave in sides:
        first_face, ridge = geometry.face_count, eave + (far - near) / 2.0
        for index in range(pieces[0], pieces[1]):
            plan = clip(
                geometry, span_of(geometry.faces[index]), scaled(inwards, -1.0), -ridge, NO_ROLE
            )
            first = geometry.point_count
            for point in range(plan[0], plan[0] + plan[1]):
                at = position(geometry, point)
                add_point(geometry, moved(at, up, (dot3(at, inwards) - eave) * slope), point)
            add_face(geometry, since(geometry, first), NO_ROLE)
        join_faces(geometry, first_face, NO_ROLE)
    floor = dot3(up, position(geometry, outline.edges[0].start))
    for k in range(outline.count):
        wall = _wall_on(geometry, k, (far - near) * slope + 1.0)
        for inwards, eave in sides:
            wall = clip(
                geometry,
                wall,
                moved(scaled(up, -1.0), inwards, slope),
                eave * slope - floor,
                NO_ROLE,
            )
        add_face(geometry, wall, role_of(geometry, k))


@helper
def raise_roof(
    geometry: Geometry, shape: Shape, kind: int, by_height: bool, sizes: Vec, index: int
) -> None:
    """`sizes` is the angle or height, the overhang at the eaves, and the overhang at the gables."""
    steepness = max(sizes[0], 0.0)
    if not by_height:
        steepness = tan_deg(min(steepness, _STEEPEST_DEG))
    first_face, up = geometry.face_count, normal_of(geometry, face_span(geometry, shape, 0))
    faces, shape.is_closed = faces_of(shape), sizes[1] == 0.0 and sizes[2] == 0.0
    for face in range(faces[0], faces[1]):
        polygon = polygon_at(geometry, faces, face)
        if not trace(geometry, polygon):
            continue
        if kind == Roof.PYRAMID:
            _add_pyramid(geometry, steepness, by_height)
        elif kind == Roof.RIDGE:
            _add_ridge(geometry, scope_vector(shape, X), steepness, by_height)
        else:
            _add_slopes(geometry, kind, by_height, (steepness, sizes[1], sizes[2]), index)
        first_piece = geometry.face_count
        for piece in range(polygon[0], polygon[1] if shape.is_closed else polygon[0]):
            floor = copied(geometry, span_of(geometry.faces[piece]), ZERO, True)
            add_face(geometry, floor, NO_ROLE).is_hidden = True
        join_faces(geometry, first_piece, NO_ROLE)
    adopt_faces(geometry, shape, first_face)
    stand_scope(geometry, shape, scope_vector(shape, X), up)
    shape.uvs = NO_UVS
