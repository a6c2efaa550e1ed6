"""The built-in assets, as faces in the unit cube with y up."""

from typing import NamedTuple

from engine.core.space import Vec
from engine.core.trig import direction

Polygon = list[Vec]


class Asset(NamedTuple):
    faces: list[Polygon]
    is_round: bool = False


def _circle(sides: int, radius: float, height: float) -> Polygon:
    """Anticlockwise from above."""
    spokes = (direction(360.0 * k / sides) * radius for k in range(sides))
    return [(0.5 + spoke.real, height, 0.5 - spoke.imag) for spoke in spokes]


def _band(low: Polygon, high: Polygon) -> list[Polygon]:
    sides = len(low)
    quads = ([low[k], low[(k + 1) % sides], high[(k + 1) % sides], high[k]] for k in range(sides))
    return [list(dict.fromkeys(quad)) for quad in quads]  # a band to a point is triangles


def _lid(ring: Polygon) -> list[Polygon]:
    return [[ring[0], *ring[k : k + 3]] for k in range(1, len(ring) - 1, 2)]


def _tube(low: Polygon, high: Polygon) -> Asset:
    return Asset(_lid(low[::-1]) + _lid(high) + _band(low, high))


def cube() -> Asset:
    square = [(0.0, 1.0), (1.0, 1.0), (1.0, 0.0), (0.0, 0.0)]
    return _tube([(x, 0.0, z) for x, z in square], [(x, 1.0, z) for x, z in square])


def cylinder(sides: int = 16) -> Asset:
    return _tube(_circle(sides, 0.5, 0.0), _circle(sides, 0.5, 1.0))


def cone(sides: int = 16) -> Asset:
    base = _circle(sides, 0.5, 0.0)
    return Asset(_lid(base[::-1]) + _band(base, _circle(sides, 0.0, 1.0)))


def sphere(sides: int = 16, divisions: int = 8) -> Asset:
    latitudes = (direction(180.0 * k / divisions - 90.0) for k in range(divisions + 1))
    rings = [_circle(sides, latitude.real / 2, 0.5 + latitude.imag / 2) for latitude in latitudes]
    bands = (_band(rings[k], rings[k + 1]) for k in range(divisions))
    return Asset([face for band in bands for face in band], is_round=True)
