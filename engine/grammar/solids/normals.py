"""Smooth shading: a corner's normal is the mean of those of the soft faces that meet there."""

import math

from engine.core.jit import helper
from engine.core.space import Vec, dot3, length3, load, minus, moved, store, unit3
from engine.core.trig import direction
from engine.grammar.solids.geometry import (
    JOINT_M,
    MAX_FACES,
    MAX_POINTS,
    ZERO,
    Geometry,
    add_like,
    edge_heading,
    normal_of,
    position,
    span_of,
)
from engine.grammar.solids.shapes import Shape, adopt_faces

_MOST_CORNERS = 64  # that are looked at for one normal, so that the time has a bound
_NO_CORNER = -1


@helper
def softness_of(degrees: float) -> float:
    return 1.0 - direction(min(degrees, 180.0)).real + 1e-6 if degrees > 0.0 else 0.0


@helper
def soften(geometry: Geometry, shape: Shape, degrees: float) -> None:
    first_face, softness = geometry.face_count, softness_of(degrees)
    for k in range(shape.face_count):
        face = geometry.faces[shape.first_face + k]
        copy = add_like(geometry, span_of(face), face)
        copy.softness, copy.is_round = softness, False
    adopt_faces(geometry, shape, first_face)


@helper
def _chain_at(geometry: Geometry, at: Vec) -> int:
    """The cells are offset, so that round coordinates lie well within them."""
    key = 0
    for axis in range(3):
        key = key * 8191 + math.floor(max(-1e6, min(at[axis], 1e6)) * 97.3 + 0.371)
    return key % geometry.chain_count


@helper
def chain_corners(geometry: Geometry, shape: Shape) -> None:
    count, geometry.chain_count = 0, min(4 * shape.face_count + 1, MAX_FACES - 1)
    for k in range(geometry.chain_count):
        geometry.chains[k] = _NO_CORNER
    for index in range(shape.first_face, shape.first_face + shape.face_count):
        face = geometry.faces[index]
        span, normal = span_of(face), normal_of(geometry, span_of(face))
        for k in range(
            face.count if face.softness > 0.0 and count + face.count <= MAX_POINTS else 0
        ):
            corner, chain = (
                geometry.corners[count],
                _chain_at(geometry, position(geometry, span[0] + k)),
            )
            corner.point, corner.following = span[0] + k, geometry.chains[chain]
            # The chord of the corner's angle, so that cutting a face in two changes little.
            sides = edge_heading(geometry, span, k - 1), edge_heading(geometry, span, k)
            corner.weight = length3(moved(sides[0], sides[1], 1.0))
            store(corner.normal, 0, normal)
            geometry.chains[chain], count = count, count + 1


@helper
def soft_normal(geometry: Geometry, at: Vec, normal: Vec, softness: float) -> Vec:
    """Return the normal at a corner of a face, after `chain_corners`."""
    total, index = ZERO, geometry.chains[_chain_at(geometry, at)]
    for _ in range(_MOST_CORNERS):
        if index == _NO_CORNER:
            break
        corner = geometry.corners[index]
        is_here = length3(minus(position(geometry, corner.point), at)) < JOINT_M
        if is_here and 1.0 - dot3(load(corner.normal, 0), normal) < softness:
            total = moved(total, load(corner.normal, 0), corner.weight)
        index = corner.following
    return unit3(total) if dot3(total, normal) > 1e-6 else normal
