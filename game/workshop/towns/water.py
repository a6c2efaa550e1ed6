"""An extract's water: its lakes and rivers, and the sea to the right of its coastline."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from engine.core.plane import unit
from game.workshop.towns import tags as read
from game.workshop.towns.extract import Extract, Feature, Line, is_water
from game.workshop.towns.outlines import Stretch, joined
from game.workshop.towns.shapes import (
    Index,
    Shape,
    area_of,
    dot_at,
    line,
    lines_in,
    nearest_on,
    points_of,
    polygons_in,
)
from game.workshop.towns.ways import is_street

_WIDTHS_M = {"river": 18.0, "canal": 10.0, "stream": 2.5}
_BESIDE_CM, _FRAME_CM, _WIDEST_GAP_CM, _EDGE_CM = 30.0, 30_000, 30_000, 2000
_BUILT_UP_SHARE, _DENSER_TIMES = 0.3, 3.0
_SHORE_CM, _WALK_CM = 2400, 2200  # from the ring road's middle
_BAY_CM = 2000


def _signs_of_land(extract: Extract) -> Index:
    streets = (one for one in extract.lines if is_street(one.tags))
    level = (one for one in streets if not (read.is_underground(one.tags) or "bridge" in one.tags))
    middles = [dot_at((a + b) / 2) for one in level for a, b in pairwise(one.points)]
    middles += [one.shape.centroid for one in extract.areas if "building" in one.tags]
    return Index(one for one in middles if extract.bounds.intersects(one))


def _faces(stretches: list[Stretch], bounds: Shape) -> Index:
    """A gap inside the extract is bridged, and a shore that it has cut is led on outwards."""
    frame, interior = bounds.buffer(_FRAME_CM, join_style="mitre"), bounds.buffer(-_EDGE_CM)
    beyond, lines = frame.buffer(1000, join_style="mitre").exterior, [frame.exterior]
    whole = joined(stretches, 1.0)
    is_inside = [interior.intersects([dot_at(one[0]), dot_at(one[-1])]).any() for one in whole]
    broken = [one for one, inside in zip(whole, is_inside, strict=True) if inside]
    whole = [one for one, inside in zip(whole, is_inside, strict=True) if not inside]
    for points in (*whole, *joined(broken, _WIDEST_GAP_CM)):
        lines.append(line(points))
        for end in (points[0], points[-1]) * (points[0] != points[-1]):
            if frame.covers(dot_at(end)):
                lines.append(line([end, nearest_on(beyond, end)]))
    faces = polygons_in(shapely.polygonize([shapely.union_all(lines)]))
    return Index(one for one in faces if frame.covers(one.representative_point()))


def _sides(stretch: Stretch, faces: Index) -> Iterator[tuple[int, int, float]]:
    """Yield the faces to the left and right of each piece, and its length."""
    for start, end in pairwise(stretch):
        middle, aside = (start + end) / 2, unit(end - start) * 1j * _BESIDE_CM
        left, right = faces.meeting(dot_at(middle + aside)), faces.meeting(dot_at(middle - aside))
        if left and right and left != right:
            yield left[0], right[0], abs(end - start)


def _wet(stretches: list[Stretch], bounds: Shape, land: Index, *, is_coast: bool) -> list[Shape]:
    """Water is on a coastline's right, unless the town is. A lake is on the emptier side."""
    faces = _faces(stretches, bounds)
    shapely.prepare(faces.shapes)
    counts = np.array([len(land.meeting(one)) for one in faces.shapes])
    densities = counts / np.maximum(shapely.area(shapely.intersection(faces.shapes, bounds)), 1.0)
    is_built_up = densities > _BUILT_UP_SHARE * len(land.shapes) / bounds.area
    votes = np.zeros(len(faces.shapes))
    for left, right, length_cm in (one for own in stretches for one in _sides(own, faces)):
        vote = np.sign(densities[left] - densities[right])
        if is_coast:
            is_denser = densities[right] > _DENSER_TIMES * densities[left]
            vote = -1 if is_built_up[right] and is_denser else 1
        votes[right] += vote * length_cm
        votes[left] -= vote * length_cm
    is_wet = (votes > 0) & ~(is_built_up & (2 * counts > len(land.shapes)))
    return [faces.shapes[k] for k in np.flatnonzero(is_wet if is_coast else is_wet & ~is_built_up)]


def add_open_water(extract: Extract) -> None:
    """Turn the coastline, and the shores of waters that the extract has cut, into areas."""
    coast = [one.points for one in extract.lines if one.tags.get("natural") == "coastline"]
    if not (coast or extract.shores):
        return
    land = _signs_of_land(extract)
    for stretches in filter(None, (coast, *extract.shores)):
        faces = _wet(stretches, extract.bounds, land, is_coast=stretches is coast)
        extract.areas += [Feature("water", {"natural": "water"}, one) for one in faces]
        if not faces and extract.bounds.intersects([*map(line, stretches)]).any():
            extract.left_out["shores with no side for the water"] += 1


def water_areas(extract: Extract) -> list[Shape]:
    above = (one for one in extract.areas if not read.is_underground(one.tags))
    return [one.shape for one in above if is_water(one.tags)]


def all_waters(extract: Extract) -> list[Shape]:
    waters = water_areas(extract)
    for one in (one for one in extract.lines if not read.is_underground(one.tags)):
        if usual_m := _WIDTHS_M.get(one.tags.get("waterway", "")):
            width_m = min(read.metres(one.tags.get("width")) or usual_m, 300.0)
            waters.append(line(one.points).buffer(50 * width_m, quad_segs=2))
    return waters


def waters_of(extract: Extract, town: Shape) -> list[Shape]:
    """Water ends short of the ring road, at a shore with round corners."""
    inside, waters = town.buffer(-_SHORE_CM), []
    clear = inside.buffer(-2 * _BAY_CM)
    shapely.prepare([inside, clear])
    for water in all_waters(extract):
        if inside.covers(water):
            waters.append(water)
        elif not (own := area_of(water.intersection(inside))).is_empty:
            rounded = own.buffer(-_BAY_CM).buffer(_BAY_CM).intersection(own)
            waters.append(area_of(area_of(rounded).union(area_of(own.intersection(clear)))))
    return waters


def shore_walks(extract: Extract, town: Shape) -> list[Line]:
    """Return a promenade for wherever the ring road passes open water."""
    waters, course = Index(water_areas(extract)), town.buffer(-_WALK_CM).boundary
    water = shapely.union_all([waters.shapes[k] for k in waters.meeting(course)])
    parts = shapely.line_merge(shapely.MultiLineString(lines_in(course.intersection(water))))
    return [
        Line(f"shore{number}", {"highway": "footway", "width": "4"}, points_of(one), (False, False))
        for number, one in enumerate(lines_in(parts))
    ]
