"""The storeys of a real building, whose footprint may be concave and have courtyards.

Rooms are cut from convex masses, so the footprint is first divided into those: its wings.
"""

import math

from engine.core.plane import distance_to_segment, dot, length, unit
from engine.interiors import polygons
from engine.interiors.faces import Faces
from engine.interiors.polygons import Polygon
from engine.interiors.storeys import (
    ABOVE_GROUND_M,
    LOWEST_M,
    MOST_STOREYS,
    SLAB_M,
    TALLEST_HALL_M,
    Mass,
    Storey,
    roof_m,
    top_of_storey,
)

_MOST_WINGS, _MOST_SEEDS = 14, 32
_LEAST_AREA_M2, _LEAST_BREADTH_M, _LEAST_WALLED = 9.0, 1.2, 0.4
_TOUCHING_M, _BEHIND_M, _WAIST_M = 0.02, 1.0, 1.1

Edge = tuple[complex, complex]


def _grown(seed: complex, limit: Polygon, edges: list[Edge]) -> Polygon:
    """Cut the limit back to each edge that is still in it, nearest first."""
    for start, end in sorted(edges, key=lambda one: distance_to_segment(seed, *one)):
        enters, leaves = polygons.crossing(limit, start, end - start, _TOUCHING_M)
        if limit and max(enters, 0.0) < min(leaves, 1.0):
            left = unit(end - start) * 1j
            limit = polygons.clipped(limit, start, left if dot(seed - start, left) > 0 else -left)
    return limit


def _is_inside(footprint: Polygon, point: complex) -> bool:
    pieces = polygons.edges(footprint)
    across = [(a, b) for a, b in pieces if (a.imag > point.imag) != (b.imag > point.imag)]
    xs = (a.real + (b - a).real * (point.imag - a.imag) / (b - a).imag for a, b in across)
    return sum(x > point.real for x in xs) % 2 == 1


def wings_of(footprint: Polygon) -> list[Polygon]:
    """Grow one behind each long wall, and keep the largest. Then do so with what is left."""
    edges, wings = [(a, b) for a, b in polygons.edges(footprint) if a != b], list[Polygon]()
    limit = polygons.rectangle(*polygons.bounds(footprint))

    def seeds_behind(walls: list[Edge]) -> list[complex]:
        longest = sorted(walls, key=lambda one: -length(one[1] - one[0]))[:_MOST_SEEDS]
        points = ((a + b) * 0.5 + unit(b - a) * (1j * _BEHIND_M) for a, b in longest)
        return [one for one in points if _is_inside(footprint, one)]

    def is_taken(point: complex, by: list[Polygon]) -> bool:
        return any(polygons.contains(one, point, _TOUCHING_M) for one in by)

    grown = dict.fromkeys(seeds_behind(edges), limit)
    stale = list(grown)
    while len(wings) < _MOST_WINGS:
        grown.update((seed, _grown(seed, limit, edges)) for seed in stale)
        grown = {
            seed: one
            for seed, one in grown.items()
            if one and polygons.area(one) > _LEAST_AREA_M2
            if polygons.breadth(one) > _LEAST_BREADTH_M
        }
        if not grown:
            break
        wings.append(best := max(grown.values(), key=lambda one: round(polygons.area(one), 1)))
        edges += (around := [(b, a) for a, b in polygons.edges(best)])
        grown = {seed: one for seed, one in grown.items() if not is_taken(seed, [best])}
        stale = [seed for seed, one in grown.items() if polygons.within(one, best, _TOUCHING_M)]
        stale += [one for one in seeds_behind(around) if not is_taken(one, wings)]
    return wings


def storeys_in_wings(far: Faces, footprint: Polygon, *, is_hall: bool) -> list[Storey]:
    """Above the ground there is only the largest wing. A canopy has no storeys."""
    walled_m = math.fsum(length(one.end - one.start) for one in far.cut(_WAIST_M))
    if walled_m < _LEAST_WALLED * polygons.perimeter(footprint):
        return []
    masses = [Mass(one, top_m) for one in wings_of(footprint) if (top_m := roof_m(far, one, 0.0))]
    storeys, floor_m = list[Storey](), 0.0
    while masses and len(storeys) < (1 if is_hall else MOST_STOREYS):
        top_m = TALLEST_HALL_M if is_hall else top_of_storey(far, masses[0].outline, floor_m)
        top_m = max(top_m, floor_m + LOWEST_M)
        lowered = (one._replace(ceiling_m=min(one.ceiling_m, top_m) - SLAB_M) for one in masses)
        storeys.append(Storey(len(storeys), floor_m + ABOVE_GROUND_M, tuple(lowered)))
        masses, floor_m = masses[:1] * (masses[0].ceiling_m >= top_m + LOWEST_M), top_m
    return storeys
