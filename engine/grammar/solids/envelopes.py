"""envelope: a prism whose sides slope inwards above a base height."""

from engine.core.jit import helper
from engine.core.space import UP, dot3, load, moved, scaled
from engine.core.structs import Array
from engine.core.trig import direction
from engine.grammar.program import Selector
from engine.grammar.solids.cuts import keep_above
from engine.grammar.solids.frames import into, load_frame
from engine.grammar.solids.geometry import (
    JOINT_M,
    NO_ROLE,
    Geometry,
    count_work,
    drop_faces,
    position,
)
from engine.grammar.solids.outlines import heading_of, inwards_of, role_of, trace
from engine.grammar.solids.shapes import (
    NO_UVS,
    Shape,
    adopt_faces,
    faces_of,
    fit_scope,
    polygon_at,
    run_extent,
)
from engine.grammar.solids.volumes import add_prism

_FRONT, _BACK, _RIGHT, _LEFT = 0, 1, 2, 3


@helper
def _side(geometry: Geometry, lot: Shape, k: int) -> int:
    """Tell an edge's side by the streets, or by the lot's axes if the edge was not the lot's."""
    x, _, z = into(load_frame(lot.scope), inwards_of(geometry, k))
    role = role_of(geometry, k)
    if role == NO_ROLE and abs(z) >= abs(x):
        return _FRONT if z < 0.0 else _BACK
    if role == Selector.STREET_FRONT or role == Selector.STREET_BACK:
        return _FRONT if role == Selector.STREET_FRONT else _BACK
    return _RIGHT if x < 0.0 else _LEFT


@helper
def raise_envelope(
    geometry: Geometry, shape: Shape, lot: Shape, straight_up: bool, numbers: Array[float], at: int
) -> None:
    """From `at`, `numbers` has the height, then a base and an angle for each of the sides."""
    first_face, faces, outline = geometry.face_count, faces_of(shape), geometry.outline
    shape.is_closed, shape.uvs = True, NO_UVS
    for index in range(faces[0], faces[1]):
        polygon, mark = polygon_at(geometry, faces, index), geometry.face_count
        if not trace(geometry, polygon):
            continue
        up = UP if straight_up else load(outline.normal, 0)
        add_prism(geometry, polygon, scaled(up, numbers[at]))
        adopt_faces(geometry, shape, mark)
        for k in range(outline.count):
            edge, inwards, side = outline.edges[k], inwards_of(geometry, k), _side(geometry, lot, k)
            base, angle = numbers[at + 1 + 2 * side], numbers[at + 2 + 2 * side]
            # The slope of a courtyard's edge would cut into the wing behind it.
            is_outer = run_extent(geometry, polygon, inwards)[0] > edge.level - JOINT_M
            if angle < 90.0 and is_outer and count_work(geometry, 20 * shape.face_count):
                slope = direction(max(angle, 0.0))
                beneath = moved(scaled(inwards, slope.imag), up, -slope.real)
                level = dot3(beneath, moved(position(geometry, edge.start), up, base))
                keep_above(geometry, shape, beneath, level, heading_of(geometry, k))
        drop_faces(geometry, mark, shape.first_face)
    adopt_faces(geometry, shape, first_face)
    fit_scope(geometry, shape)
