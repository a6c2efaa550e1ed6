"""An extract as shapes on the plane that touches the Earth at its middle, in whole centimetres."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from game.workshop.maps.globe import Globe, Origin
from game.workshop.towns.elements import Elements, Tags
from game.workshop.towns.shapes import Shape, area_of, dot_at, line, pairs

_LINE_KEYS = ("highway", "barrier", "railway", "waterway")  # a closed way of these is no area
_AREA_KEYS = ("building", "building:part", "landuse", "leisure", "amenity", "place")


class Line(NamedTuple):
    id: str
    tags: Tags
    points: list[complex]
    is_cut: tuple[bool, bool]  # at each end: whether the way goes on outside the extract


class Feature(NamedTuple):
    id: str
    tags: Tags
    shape: Shape


@dataclass
class Extract:
    origin: Origin
    bounds: Shape | None  # what the file says that it covers
    lines: list[Line] = field(default_factory=list)
    areas: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)


def _runs(nodes: list[int], places: Mapping[int, complex]) -> Iterator[tuple[list[complex], int]]:
    """Yield each stretch of a way whose nodes are in the extract, and where it starts."""
    for is_known, run in groupby(enumerate(nodes), lambda one: one[1] in places):
        listed = list(run)
        if is_known and len(listed) > 1:
            yield [places[node] for _, node in listed], listed[0][0]


def _is_area(tags: Tags) -> bool:
    is_line = any(key in tags for key in _LINE_KEYS) or tags.get("natural") == "coastline"
    is_line &= tags.get("railway") != "platform" and tags.get("waterway") not in (
        "riverbank",
        "dock",
    )
    return tags.get("area") == "yes" or any(key in tags for key in _AREA_KEYS) or not is_line


def _enclosed(stretches: list[list[complex]]) -> Shape:
    """Join stretches into rings, and close by a straight line any that the extract has cut."""
    merged = shapely.get_parts(
        shapely.line_merge(shapely.MultiLineString([*map(pairs, stretches)]))
    )
    enclosed = shapely.MultiPolygon()
    for ring in (one for one in merged if len(one.coords) > 2):
        enclosed = enclosed.symmetric_difference(area_of(shapely.Polygon(ring.coords)))
    return area_of(enclosed)


def _add_area(extract: Extract, name: str, tags: Tags, stretches: list[list[complex]]) -> None:
    if (shape := _enclosed(stretches)).area > 0:
        extract.areas.append(Feature(name, tags, shape))
    else:
        extract.left_out["broken outlines"] += 1


def _origin(elements: Elements) -> Origin:
    longitudes, latitudes = np.reshape(elements.bounds or elements.degrees, (-1, 2)).T
    return Origin(*(round(float(one.min() + one.max()) / 2, 7) for one in (latitudes, longitudes)))


def extract_of(elements: Elements) -> Extract:
    globe = Globe(origin := _origin(elements))
    points = np.round(100 * globe.metres(*np.reshape(elements.degrees, (-1, 2)).T))
    places = dict(zip(elements.node_ids, points.tolist(), strict=True))
    bounds = None
    if elements.bounds:
        west, south, east, north = elements.bounds
        corners = globe.metres(np.array([west, east, east, west]), np.repeat([south, north], 2))
        bounds = line((100 * corners).tolist()).convex_hull
    extract = Extract(origin, bounds)
    for node, tags in elements.node_tags.items():
        extract.points.append(Feature(f"n{node}", tags, dot_at(places[node])))
    for number, (nodes, tags) in elements.ways.items():
        runs = list(_runs(nodes, places)) if tags else []
        if runs and nodes[0] == nodes[-1] and _is_area(tags):
            _add_area(extract, f"w{number}", tags, [run for run, _ in runs])
            continue
        for run, first in runs:
            is_cut = first > 0, first + len(run) < len(nodes)
            extract.lines.append(Line(f"w{number}", tags, run, is_cut))
    for number, (ways, tags) in elements.relations.items():
        if tags.get("type") == "multipolygon":
            members = (elements.ways[one].nodes for one in ways if one in elements.ways)
            stretches = [run for nodes in members for run, _ in _runs(nodes, places)]
            _add_area(extract, f"r{number}", tags, stretches)
    return extract
