"""An extract's water: its lakes and rivers, and the sea to the right of its coastline."""

from itertools import pairwise

import shapely

from engine.core.plane import unit
from game.workshop.towns import tags as read
from game.workshop.towns.extract import Extract
from game.workshop.towns.shapes import (
    Index,
    Shape,
    dot_at,
    line,
    nearest_on,
    points_of,
    polygons_in,
)

_WIDTHS_M = {"river": 18.0, "canal": 10.0, "stream": 2.5}
_BESIDE_CM = 30.0


def _is_water(tags: dict[str, str]) -> bool:
    is_basin = tags.get("landuse") in ("basin", "reservoir", "pond")
    return (
        is_basin or tags.get("natural") == "water" or tags.get("waterway") in ("riverbank", "dock")
    )


def _sea(extract: Extract, town: Shape) -> list[Shape]:
    """A coastline that the extract has cut is led on to the town's edge."""
    coast = [line(one.points) for one in extract.lines if one.tags.get("natural") == "coastline"]
    edge, lines = town.buffer(1000).exterior, []
    for joined in shapely.get_parts(
        shapely.line_merge(shapely.MultiLineString(coast), directed=True)
    ):
        points = points_of(joined)
        for _ in range(0 if joined.is_closed else 2):
            points += [nearest_on(edge, points[-1])] if town.covers(dot_at(points[-1])) else []
            points.reverse()
        lines.append(line(points))
    faces = Index(polygons_in(shapely.polygonize([shapely.union_all([town.exterior, *lines])])))
    votes = [0.0] * len(faces.shapes)
    for start, end in (piece for one in coast for piece in pairwise(points_of(one))):
        for side in (1, -1):
            for number in faces.meeting(
                dot_at((start + end) / 2 - unit(end - start) * 1j * side * _BESIDE_CM)
            ):
                votes[number] += side * abs(end - start)
    return [face for face, vote in zip(faces.shapes, votes, strict=True) if vote > 0]


def waters_of(extract: Extract, town: Shape) -> list[Shape]:
    waters = [
        one.shape
        for one in extract.areas
        if _is_water(one.tags) and not read.is_underground(one.tags)
    ]
    for one in extract.lines:
        if (usual_m := _WIDTHS_M.get(one.tags.get("waterway", ""))) and not read.is_underground(
            one.tags
        ):
            width_m = min(read.metres(one.tags.get("width")) or usual_m, 300.0)
            waters.append(line(one.points).buffer(50 * width_m, quad_segs=2))
    return [*waters, *_sea(extract, town)]
