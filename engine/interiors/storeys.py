"""A building's storeys, read off its meshes, so that rules need not say where they are."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from engine.core.plane import distance_to_segment, dot, length, unit
from engine.interiors import polygons
from engine.interiors.faces import Faces, WallCut
from engine.interiors.polygons import Polygon

ABOVE_GROUND_M = 0.04  # a floor covers the ground or the roof that it stands on
MOST_STOREYS = 200
SLAB_M, LOWEST_M, _USUAL_M, _TALLEST_M, TALLEST_HALL_M = 0.26, 2.4, 3.2, 12.0, 36.0
_CUTS_M = (1.1, 2.2)  # two, since a wall may lean
_MOST_WALLS, _MOST_SEEDS, _MOST_MASSES = 240, 40, 12
_LEAST_AREA_M2, _LEAST_BREADTH_M, _LEAST_WALLED = 9.0, 1.2, 0.62
_PILLAR_M = 1.0
_TOUCHING_M, _RELIEF_M = 0.02, 0.3  # a wall shorter than the second bounds no room


class Mass(NamedTuple):
    """A convex space with a roof, and with none of the building's walls in it."""

    outline: Polygon
    ceiling_m: float


class Storey(NamedTuple):
    level: int
    floor_m: float
    masses: tuple[Mass, ...]  # the first has the stairs
    is_on_roof: bool = False  # of the mass below, which would hide the stairs
    is_court: bool = False  # open to the sky, so that the building's own rules have made its inside


def _grown(seed: complex, limit: Polygon, walls: Sequence[WallCut]) -> Polygon:
    """Cut the limit back to each wall that is still in it, nearest first."""
    for wall in sorted(walls, key=lambda one: distance_to_segment(seed, one.start, one.end)):
        enters, leaves = polygons.crossing(limit, wall.start, wall.end - wall.start, _TOUCHING_M)
        is_relief = length(wall.end - wall.start) < _RELIEF_M
        if limit and not is_relief and max(enters, 0.0) < min(leaves, 1.0):
            is_behind = dot(seed - wall.start, wall.outwards) < 0
            limit = polygons.clipped(
                limit, wall.start, -wall.outwards if is_behind else wall.outwards
            )
    return limit


def _own_walls(outline: Polygon, walls: Sequence[WallCut]) -> list[WallCut]:
    """List the walls that lie along an outline, longest first."""
    middles = ((one, (one.start + one.end) * 0.5) for one in walls)
    own = [one for one, middle in middles if polygons.contains(outline, middle, 0.3)]
    return sorted(own, key=lambda one: -length(one.end - one.start))


def _is_walled(outline: Polygon, walls: Sequence[WallCut]) -> bool:
    """Pillars do not count, so that an arcade stays open."""
    middle = polygons.centroid(outline)
    lengths_m = (
        length(one.end - one.start)
        for one in _own_walls(outline, walls)
        if one.face >= 0
        and (dot(one.start - middle, one.outwards) > 0 or length(one.end - one.start) > _PILLAR_M)
    )
    walled_m = math.fsum(lengths_m)
    return walled_m > _LEAST_WALLED * polygons.perimeter(outline)


def roof_m(faces: Faces, outline: Polygon, floor_m: float) -> float | None:
    middle = polygons.centroid(outline)
    points = [middle, *(one + unit(middle - one) * 0.5 for one in outline)]
    above = [
        [z for z, _ in found if z > floor_m + _CUTS_M[0]] for found in faces.roofs_over(points)
    ]
    heights = [own[0] for own in above if own]
    is_covered = above[0] and 2 * len(heights) > len(points)
    return min(heights) if is_covered and min(heights) >= floor_m + LOWEST_M else None


def _walls_at(faces: Faces, floor_m: float) -> list[WallCut]:
    lower, upper = (faces.cut(floor_m + one) for one in _CUTS_M)
    leaning = [one for one in upper if abs(faces.rises[one.face]) > 0.01]
    walls = [one for one in (*lower, *leaning) if length(one.end - one.start) > _TOUCHING_M]
    return sorted(walls, key=lambda one: -length(one.end - one.start))[:_MOST_WALLS]


def _mass_at(
    faces: Faces, seed: complex, limit: Polygon, walls: Sequence[WallCut], floor_m: float
) -> Mass | None:
    """Here a mass's ceiling is its roof."""
    outline = _grown(seed, limit, walls)
    if not outline or not polygons.contains(outline, seed):
        return None
    if polygons.area(outline) < _LEAST_AREA_M2 or polygons.breadth(outline) < _LEAST_BREADTH_M:
        return None
    if not _is_walled(outline, walls):
        return None
    top_m = roof_m(faces, outline, floor_m)
    return None if top_m is None else Mass(outline, top_m)


def _ground_masses(faces: Faces, footprint: Polygon, walls: Sequence[WallCut]) -> list[Mass]:
    """Grow a mass behind each long wall, and keep the largest. Then do so with what is left."""
    seeds = [(one.start + one.end) * 0.5 - one.outwards * 0.3 for one in walls[:_MOST_SEEDS]]
    masses: list[Mass] = []
    limits = list(walls)
    while seeds and len(masses) < _MOST_MASSES:
        found: list[Mass] = []
        for seed in list(seeds):
            if any(polygons.contains(one.outline, seed) for one in found):
                continue
            if mass := _mass_at(faces, seed, footprint, limits, 0.0):
                found.append(mass)
            else:
                seeds.remove(seed)
        if not found:
            break
        masses.append(best := max(found, key=lambda one: round(polygons.area(one.outline), 1)))
        seeds = [one for one in seeds if not polygons.contains(best.outline, one, _TOUCHING_M)]
        limits += [WallCut(a, b, unit(a - b) * 1j, -1) for a, b in polygons.edges(best.outline)]
    return masses


def top_of_storey(faces: Faces, outline: Polygon, floor_m: float) -> float:
    walls = _own_walls(outline, faces.cut(floor_m + _CUTS_M[1]))
    lines = (faces.tile_line_above(one.face, floor_m + LOWEST_M) for one in walls)
    return next((one for one in lines if one < floor_m + _TALLEST_M), floor_m + _USUAL_M)


def _podium_m(faces: Faces, outline: Polygon) -> float:
    """Return the height of a low platform that a building stands on, or 0."""
    (roofs,) = faces.roofs_over([polygons.centroid(outline)])
    return max((z for z, is_level in roofs if is_level and z < _CUTS_M[0]), default=0.0)


def storeys_of(faces: Faces, far: Faces, footprint: Polygon, *, is_hall: bool) -> list[Storey]:
    """Above the ground there is one mass to a storey: the one over the largest below.

    The near `faces` have the arcades and courtyards. The `far` ones have plain rows of windows.
    """
    walls = _walls_at(faces, 0.0)
    masses, storeys, is_on_roof = _ground_masses(faces, footprint, walls), [], False
    low, high = polygons.bounds(footprint)
    limit = polygons.rectangle(low - 3 - 3j, high + 3 + 3j)  # upper storeys may jut out
    own = _own_walls(masses[0].outline, walls) if masses else []
    floor_m = max(_podium_m(faces, masses[0].outline), 0.0) if masses else 0.0
    for level in range(MOST_STOREYS if masses else 0):
        top_m = TALLEST_HALL_M if is_hall else top_of_storey(far, masses[0].outline, floor_m)
        top_m = max(top_m, floor_m + LOWEST_M)
        lowered = (one._replace(ceiling_m=min(one.ceiling_m, top_m) - SLAB_M) for one in masses)
        storeys.append(Storey(level, floor_m + ABOVE_GROUND_M, tuple(lowered), is_on_roof))
        main = masses[0]
        is_on_roof = main.ceiling_m < top_m + LOWEST_M
        floor_m, masses = main.ceiling_m if is_on_roof else top_m, [main]
        goes_on = (
            faces.highs[one.face] > floor_m + LOWEST_M and abs(faces.rises[one.face]) < 0.01
            for one in own
        )
        if is_hall:
            break
        if is_on_roof or level == 0 or not all(goes_on):
            walls, seed = (
                _walls_at(faces, floor_m),
                polygons.centroid(main.outline) + 0.013 + 0.017j,
            )
            if (mass := _mass_at(faces, seed, limit, walls, floor_m)) is None:
                break
            masses, own = [mass], _own_walls(mass.outline, walls)
    return storeys


def court_of(faces: Faces, footprint: Polygon) -> list[Storey]:
    """Return the walled spaces at the front and back of a building with no roof over its middle."""
    walls, (low, high), masses = _walls_at(faces, 0.0), polygons.bounds(footprint), list[Mass]()
    long_walls = [one for one in walls if length(one.end - one.start) > _PILLAR_M]
    for y in (low.imag + 1.5, high.imag - 1.5):
        outline = _grown(complex((low + high).real / 2, y), footprint, long_walls)
        is_new = not any(polygons.within(outline, one.outline, _TOUCHING_M) for one in masses)
        if is_new and polygons.area(outline) > _LEAST_AREA_M2 and _is_walled(outline, walls):
            masses.append(Mass(outline, _USUAL_M))
    return [Storey(0, ABOVE_GROUND_M, tuple(masses), is_court=True)] if masses else []


def gateway_of(faces: Faces, outline: Polygon) -> complex | None:
    """Return the middle of the widest gap in the front wall of a court, if one could pass."""
    start, end = max(polygons.edges(outline), key=lambda edge: (edge[1] - edge[0]).real)
    along, walls = unit(end - start), _walls_at(faces, 0.0)
    near = (
        one for one in walls if distance_to_segment((one.start + one.end) * 0.5, start, end) < 0.2
    )
    spans = sorted(sorted(dot(at - start, along) for at in (one.start, one.end)) for one in near)
    gaps, reached_m = [], 0.0
    for first_m, last_m in spans:
        gaps.append((first_m - reached_m, (first_m + reached_m) / 2))
        reached_m = max(reached_m, last_m)
    width_m, middle_m = max(gaps, default=(0.0, 0.0))
    return start + along * middle_m if width_m >= _PILLAR_M else None
