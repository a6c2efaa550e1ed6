"""The meshes of cars. They face along y, and mover.vert paints them."""

import functools
from collections.abc import Sequence
from enum import IntEnum
from itertools import pairwise

import numpy as np

from engine.core.materials import Colour
from engine.core.shapes import InstancedMesh, joined, shape, units
from engine.core.space import Vec
from engine.core.trig import direction


class Finish(IntEnum):
    """This is the fourth number of a vertex's tint. The first three multiply its colour."""

    PLAIN = 0
    PAINT = 1  # the colour of a car or a coat
    GLASS = 2
    LAMP = 3
    SKIN = 4
    HAIR = 5
    TROUSERS = 6


Tint = tuple[Colour, Finish]
Station = tuple[float, float, float]  # along a car, up, and half its width there

_WHITE = (1.0, 1.0, 1.0)
_PAINT, _GLASS = (_WHITE, Finish.PAINT), ((0.1, 0.13, 0.17), Finish.GLASS)
_RUBBER, _HUB = ((0.09, 0.09, 0.1), Finish.PLAIN), ((0.62, 0.63, 0.65), Finish.PLAIN)
_HEADLAMP, _TAIL_LAMP = ((0.95, 0.93, 0.8), Finish.LAMP), ((0.7, 0.08, 0.06), Finish.LAMP)
_SHADE = ((0.17, 0.17, 0.19), Finish.PLAIN)
_SILL_M, _WAIST_M, _HALF_M, _AXLE_M, _WHEEL_M = 0.24, 0.92, 0.86, 1.3, 0.33
# Each car has half its length, where its cabin's foot and roof begin and end, and its height.
_CARS = (
    (2.2, (-1.55, -0.95, 0.3, 1.05), 1.42),
    (1.95, (-1.9, -1.5, 0.25, 0.95), 1.48),
    (2.25, (-2.24, -2.15, 0.85, 1.45), 1.9),
)


def _face(corners: Sequence[Vec], tint: Tint) -> InstancedMesh:
    points, fan = np.array(corners, float), np.arange(1, len(corners) - 1)
    normal = units(np.cross(points, np.roll(points, -1, axis=0)).sum(axis=0))
    triangles = np.column_stack([0 * fan, fan, fan + 1])
    normals = np.broadcast_to(normal, points.shape)
    return shape(points, normals, triangles, tint=(*tint[0], tint[1]))


def _flanks(outline: Sequence[Station], tint: Tint, proud_m: float = 0.0) -> list[InstancedMesh]:
    """The outline runs from the back, over the top."""
    left = [(-half - proud_m, along, up) for along, up, half in outline]
    return [_face(left, tint), _face([(-x, y, z) for x, y, z in left[::-1]], tint)]


def _across(back: Station, front: Station, tint: Tint, middle_m: float = 0.0) -> InstancedMesh:
    corners = ((-1, back), (1, back), (1, front), (-1, front))
    return _face([(middle_m + side * half, y, z) for side, (y, z, half) in corners], tint)


def _disc(along_m: float, radius_m: float, sides: int) -> list[Station]:
    rim = (direction(-360.0 * side / sides) * radius_m for side in range(sides))
    return [(along_m + point.real, _WHEEL_M + point.imag, _HALF_M) for point in rim]


def _car(end_m: float, cabin_m: Sequence[float], roof_m: float, *, is_fine: bool) -> InstancedMesh:
    back, roof_back, roof_front, front = cabin_m
    body = [(-end_m, _SILL_M), (-end_m, _WAIST_M - 0.06), (back, _WAIST_M), (front, _WAIST_M)]
    body += [(end_m - 0.12, 0.78), (end_m, 0.6), (end_m, _SILL_M)]
    hull = [(along, up, _HALF_M) for along, up in body]
    cabin = [hull[2], (roof_back, roof_m, 0.68), (roof_front, roof_m, 0.68), hull[3]]
    parts = [*_flanks(hull, _PAINT), *_flanks(cabin, _GLASS)]
    parts += [_across(*pair, _PAINT) for pair in pairwise(hull) if pair[0] != hull[2]]
    tints = (_GLASS, _PAINT, _GLASS)
    parts += [_across(*pair, tint) for pair, tint in zip(pairwise(cabin), tints, strict=True)]
    parts.append(_across((-end_m, 0.04, 0.92), (end_m, 0.04, 0.92), _SHADE))
    for middle_m in (-0.6, 0.6):
        lamps = ((-end_m - 0.01, 0.62, 0.78, _TAIL_LAMP), (end_m + 0.01, 0.66, 0.5, _HEADLAMP))
        parts += [_across((y, a, 0.2), (y, b, 0.2), tint, middle_m) for y, a, b, tint in lamps]
    for along_m in (-_AXLE_M, _AXLE_M):
        parts += _flanks(_disc(along_m, _WHEEL_M, 12 if is_fine else 5), _RUBBER, 0.02)
        parts += _flanks(_disc(along_m, 0.19, 8), _HUB, 0.03) if is_fine else []
    if is_fine:
        for along_m, low, high in ((-end_m - 0.02, 0.05, 0.42), (end_m + 0.02, 0.44, 0.05)):
            parts.append(_across((along_m, low, 0.84), (along_m, high, 0.84), _RUBBER))
        middle_m = (roof_back + roof_front) / 2
        pillars = [(middle_m - 0.06, middle_m - 0.06, middle_m + 0.06, middle_m + 0.06)]
        pillars += [(back, roof_back, roof_back + 0.18, back + 0.3)]
        pillars += [(front - 0.1, roof_front - 0.1, roof_front, front)]
        for places_m in pillars:
            outline = [(along, *rest) for along, (_, *rest) in zip(places_m, cabin, strict=True)]
            parts += _flanks(outline, _PAINT, 0.01)  # type: ignore[arg-type]
    return joined(parts)


@functools.cache
def car_shapes() -> list[tuple[InstancedMesh, InstancedMesh]]:
    return [(_car(*kind, is_fine=True), _car(*kind, is_fine=False)) for kind in _CARS]
