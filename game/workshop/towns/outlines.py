"""Areas from the stretches of their outlines, which may be cut, out of order or wrongly marked."""

from collections.abc import Sequence

import numpy as np
import shapely

from game.workshop.towns.shapes import Shape, area_of, line, lines_in, pairs, points_of

Stretch = list[complex]


def joined(stretches: Sequence[Stretch], widest_gap_cm: float) -> list[Stretch]:
    """Join stretches end to end, either way round, over the narrowest gaps first."""
    rings = [one for one in stretches if one[0] == one[-1]]
    # A member may be listed twice.
    others = {min(tuple(map(_key, one)), tuple(map(_key, one[::-1]))): one for one in stretches}
    lines = [line(one) for one in others.values() if one[0] != one[-1]]
    merged = [*map(points_of, lines_in(shapely.line_merge(shapely.MultiLineString(lines))))]
    rings += [one for one in merged if one[0] == one[-1]]
    merged = [one for one in merged if one[0] != one[-1]]
    partners = _partners(merged, widest_gap_cm)
    taken: set[int] = set()
    for first in sorted(range(2 * len(merged)), key=partners.__contains__):
        points, end = list[complex](), first
        while end >= 0 and end // 2 not in taken:
            taken.add(end // 2)
            points += merged[end // 2][:: -1 if end % 2 else 1]
            end = partners.get(end ^ 1, -1)
        if points:
            rings.append(points + points[:1] * (end == first))
    return rings


def _key(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _partners(stretches: list[Stretch], widest_gap_cm: float) -> dict[int, int]:
    """Ends are numbered in turn. A stretch that is far from a ring is closed on itself last."""
    ends = [one[end] for one in stretches for end in (0, -1)]
    lengths_cm = np.array([line(one).length for one in stretches])
    points, partners = shapely.points(pairs(ends)), dict[int, int]()
    near = shapely.STRtree(points).query(points, "dwithin", widest_gap_cm)
    gaps_cm, (own, other) = shapely.distance(*points[near]), near // 2
    order = np.lexsort([gaps_cm, (own == other) & (2 * gaps_cm > lengths_cm[own])])
    for first, second in near.T[order].tolist():
        if first < second and first not in partners and second not in partners:
            partners[first], partners[second] = second, first
    return partners


def _filled(ring: Stretch) -> Shape:
    if len(ring) < 3:
        return shapely.MultiPolygon()
    polygon = shapely.Polygon(pairs(ring))
    return polygon if polygon.is_valid else area_of(polygon)


def enclosed(outer: Sequence[Stretch], inner: Sequence[Stretch] = ()) -> Shape:
    """Gaps are closed by straight lines. What is a hole goes by nesting, as roles may be wrong."""
    if len(outer) == 1 and not inner:
        return area_of(_filled(outer[0]))
    own, holes = ([_filled(one) for one in joined(role, 1e9)] for role in (outer, inner))
    rings = np.array([one for one in (*own, *holes) if one.area > 0], object)
    areas = shapely.area(rings)
    small, large = shapely.STRtree(rings).query(shapely.point_on_surface(rings), "within")
    depths = np.bincount(small[areas[large] > areas[small]], minlength=len(rings))
    # A hole whose outline is not in the extract is no area, unless the roles are swapped.
    is_kept = (depths > 0) | (np.arange(len(rings)) < sum(one.area > 0 for one in own))
    is_kept[large[is_kept[small]]] = True
    shape = shapely.MultiPolygon()
    for depth in np.unique(depths):
        level = shapely.union_all(rings[is_kept & (depths == depth)])
        shape = area_of(shape.difference(level) if depth % 2 else shape.union(level))
    return shape
