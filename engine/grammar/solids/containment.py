"""Whether a point is within a volume."""

from enum import IntEnum

from engine.core.jit import helper
from engine.core.space import Vec, cross3, dot3, minus, moved
from engine.grammar.solids.geometry import (
    JOINT_M,
    Geometry,
    Run,
    Span,
    edge_heading,
    normal_of,
    position,
    span_of,
)

_RAY = (0.31622, 0.42809, 0.84661)  # along nothing that rules are likely to build


class Place(IntEnum):
    OUTSIDE = 0
    ON_SURFACE = 1
    INSIDE = 2


@helper
def _is_over(geometry: Geometry, span: Span, normal: Vec, point: Vec, margin: float) -> bool:
    for k in range(span[1]):
        inwards = cross3(normal, edge_heading(geometry, span, k))
        if dot3(minus(point, position(geometry, span[0] + k)), inwards) < -margin:
            return False
    return True


@helper
def place_in(geometry: Geometry, faces: Run, point: Vec) -> int:
    """A ray from within leaves by more faces than it enters by."""
    winding = 0
    for index in range(faces[0], faces[1]):
        span = span_of(geometry.faces[index])
        normal = normal_of(geometry, span)
        if dot3(normal, normal) == 0.0:
            continue
        ahead, facing = dot3(minus(position(geometry, span[0]), point), normal), dot3(_RAY, normal)
        if abs(ahead) < JOINT_M and _is_over(geometry, span, normal, point, JOINT_M):
            return Place.ON_SURFACE.value
        if ahead * facing > 0.0 and _is_over(
            geometry, span, normal, moved(point, _RAY, ahead / facing), 0.0
        ):
            winding += 1 if facing > 0.0 else -1
    return Place.INSIDE.value if winding != 0 else Place.OUTSIDE.value
