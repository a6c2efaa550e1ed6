"""Convex polygons, with their corners in anticlockwise order."""

import math
from collections.abc import Iterator, Sequence

from engine.core.plane import cross, distance_to_segment, dot, length, unit

Polygon = tuple[complex, ...]
_SHORTEST_EDGE_M = 0.005


def rectangle(low: complex, high: complex) -> Polygon:
    return low, complex(high.real, low.imag), high, complex(low.real, high.imag)


def edges(polygon: Polygon) -> Iterator[tuple[complex, complex]]:
    return zip(polygon, polygon[1:] + polygon[:1], strict=True)


def area(polygon: Polygon) -> float:
    return math.fsum([a.real * b.imag - a.imag * b.real for a, b in edges(polygon)]) / 2


def perimeter(polygon: Polygon) -> float:
    return math.fsum([length(b - a) for a, b in edges(polygon)])


def breadth(polygon: Polygon) -> float:
    """Return twice the area over the perimeter: half a square's side, or a strip's width."""
    return 2 * area(polygon) / perimeter(polygon) if polygon else 0.0


def centroid(polygon: Polygon) -> complex:
    moment = 0j
    for a, b in edges(polygon):
        moment += (a + b) * cross(a, b)
    return moment * (1 / (6 * area(polygon)))


def bounds(polygon: Polygon) -> tuple[complex, complex]:
    xs, ys = [one.real for one in polygon], [one.imag for one in polygon]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def clipped(polygon: Polygon, point: complex, inwards: complex) -> Polygon:
    """Keep the side of a line that `inwards` points to. If nothing is left, return ()."""
    x, y, level = inwards.real, inwards.imag, dot(point, inwards)
    depths = [one.real * x + one.imag * y - level for one in polygon]
    if not polygon or min(depths) >= -1e-6:
        return polygon
    found = []
    for k, (here, there) in enumerate(edges(polygon)):
        near, far = depths[k], depths[k + 1 - len(depths)]
        if near >= 0:
            found.append(here)
        if (near >= 0) != (far >= 0):
            found.append(here + (there - here) * (near / (near - far)))
    kept = tuple(a for a, b in edges(tuple(found)) if length(b - a) > _SHORTEST_EDGE_M)
    return kept if len(kept) > 2 else ()


def halves(polygon: Polygon, axis: complex, at_m: float) -> tuple[Polygon, Polygon]:
    """Cut across an axis, and return the parts before and after the cut."""
    return clipped(polygon, axis * at_m, -axis), clipped(polygon, axis * at_m, axis)


def within(polygon: Polygon, other: Polygon, margin_m: float = 0.0) -> Polygon:
    for start, end in edges(other):
        inwards = unit(end - start) * 1j
        polygon = clipped(polygon, start + inwards * margin_m, inwards)
    return polygon if other else ()


def inset(polygon: Polygon, margin_m: float) -> Polygon:
    return within(polygon, polygon, margin_m)


def contains(polygon: Polygon, point: complex, margin_m: float = 0.0) -> bool:
    """A margin makes the polygon larger."""
    return all(cross(b - a, point - a) >= -margin_m * length(b - a) for a, b in edges(polygon))


def distance(polygon: Polygon, point: complex) -> float:
    if contains(polygon, point):
        return 0.0
    return min(distance_to_segment(point, a, b) for a, b in edges(polygon))


def crossing(
    polygon: Polygon, point: complex, way: complex, margin_m: float = 0.0
) -> tuple[float, float]:
    """Return where a line enters and leaves, in multiples of `way`. A miss leaves first."""
    enters, leaves = -math.inf, math.inf
    for start, end in edges(polygon):
        along = unit(end - start)
        depth, rate = cross(along, point - start) - margin_m, cross(along, way)
        if rate > 1e-9:
            enters = max(enters, -depth / rate)
        elif rate < -1e-9:
            leaves = min(leaves, -depth / rate)
        elif depth < 0:
            return math.inf, -math.inf
    return enters, leaves


def clear_of(
    polygon: Polygon, obstacles: Sequence[Polygon], kept: Sequence[complex] = ()
) -> Polygon:
    """Cut back to one side of each obstacle: the side near the most of `kept`, or the largest."""
    for obstacle in obstacles:
        if within(polygon, obstacle):
            sides = [clipped(polygon, start, (start - end) * 1j) for start, end in edges(obstacle)]
            merits = [
                (sum(bool(one) and distance(one, at) < 0.6 for at in kept), round(area(one), 2))
                for one in sides
            ]
            polygon = sides[merits.index(max(merits))]
    return polygon
