"""An extract as shapes on the plane that touches the Earth at its middle, in whole centimetres."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np
import shapely

from game.workshop.maps.globe import Globe, Origin
from game.workshop.towns.coverage import coverage_of
from game.workshop.towns.elements import NO_NODE, Elements, Relation, Tags, Way
from game.workshop.towns.limits import MOST_BUILDINGS, Box, too_large
from game.workshop.towns.outlines import Stretch, enclosed, joined
from game.workshop.towns.shapes import Shape, area_of, dot_at, line

_LINE_KEYS = ("highway", "barrier", "railway", "waterway")  # a closed way of these is no area
_AREA_KEYS = ("building", "building:part", "landuse", "leisure", "amenity", "place")
_MEANING_KEYS = (*_AREA_KEYS, *_LINE_KEYS, "natural", "man_made", "shop", "tourism")
_FURTHEST_M = 50_000  # a node beyond this is taken for missing
_SURROUND_CM, _EDGE_CM, _SMALL_GAP_CM = 100_000, 20_000, 3000
_WIDEST_BUILDING_CM = 150_000

Places = Mapping[int, complex]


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
    bounds: Shape  # what it covers; ways may stick out
    lines: list[Line] = field(default_factory=list)
    areas: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)
    shores: list[list[Stretch]] = field(default_factory=list)  # of each water that goes on outside
    left_out: Counter[str] = field(default_factory=Counter)


def is_water(tags: Tags) -> bool:
    is_basin = tags.get("landuse") in ("basin", "reservoir", "pond")
    is_river = tags.get("waterway") in ("riverbank", "dock")
    return is_basin or is_river or tags.get("natural") == "water"


def _runs(nodes: list[int], places: Places) -> Iterator[tuple[Stretch, int]]:
    """Yield each stretch of a way whose nodes are in the extract, and where it starts."""
    for is_known, run in groupby(enumerate(nodes), lambda one: one[1] in places):
        listed = list(run)
        points = [point for point, _ in groupby(places[k] for _, k in listed)] if is_known else []
        if len(points) > 1:
            yield points, listed[0][0]


def _is_area(way: Way) -> bool:
    nodes, tags = way
    if tags.get("natural") in ("coastline", "tree_row") or tags.get("area") == "no":
        return False
    if nodes[0] != nodes[-1]:  # an outline that its mapper, or a program that cut it, left open
        return any(key in tags for key in ("building", "building:part", "landuse")) or is_water(
            tags
        )
    is_line = any(key in tags for key in _LINE_KEYS) and tags.get("railway") != "platform"
    if nodes[0] == NO_NODE and is_line:
        return is_water(tags) or "building" in tags
    has_area_key = any(key in tags for key in _AREA_KEYS) or is_water(tags)
    return tags.get("area") == "yes" or has_area_key or not is_line


def _meaning(tags: Tags) -> Tags:
    return {key: tags[key] for key in _MEANING_KEYS if key in tags}


class _Builder:
    def __init__(self, elements: Elements, extract: Extract, places: Places) -> None:
        self._ways, self._extract, self._places = elements.ways, extract, places
        self._surround = extract.bounds.envelope.buffer(_SURROUND_CM, join_style="mitre")
        self._interior = extract.bounds.buffer(-_EDGE_CM)
        self._spoken_for: set[int] = set()  # ways whose tags are really their relation's
        shapely.prepare([extract.bounds, self._surround])

    def add_relation(self, name: str, relation: Relation) -> None:
        members = [(k, self._ways[k], role) for k, role in relation.members if k in self._ways]
        tags, outer, inner = relation.tags, list[Stretch](), list[Stretch]()
        if not _meaning(tags):  # the old style, with the tags on the outer ways
            own = (way.tags for _, way, role in members if role != "inner" and _is_filled(way.tags))
            tags = next(own, {}) | tags
        for number, way, role in members:
            runs = [run for run, _ in _runs(way.nodes, self._places)]
            (inner if role == "inner" else outer).extend(runs)
            if _meaning(way.tags) == _meaning(tags) and _is_filled(tags):
                self._spoken_for.add(number)
        if all(role == "inner" for _, role in relation.members):
            outer, inner = inner, []
        is_cut = len(members) < len(relation.members) or not all(
            node in self._places for _, way, _ in members for node in way.nodes
        )
        if _meaning(tags) and not (is_cut and self._add_shore(tags, outer, inner)):
            self._add_area(name, tags, outer, inner, is_cut=is_cut)

    def add_way(self, number: int, way: Way) -> None:
        nodes, tags = way
        known = [self._places[one] for one in nodes if one in self._places]
        if not (tags and known) or number in self._spoken_for:
            return
        runs, is_cut = list(_runs(nodes, self._places)), len(known) < len(nodes)
        if not _is_area(way):
            is_coast = tags.get("natural") == "coastline"
            for run, first in runs:
                ends = (
                    first > 0,
                    nodes[-1] not in self._places or self._places[nodes[-1]] != run[-1],
                )
                if (self._surround if is_coast else self._extract.bounds).intersects(line(run)):
                    self._extract.lines.append(Line(f"w{number}", tags, run, ends))
        elif not (is_cut and self._add_shore(tags, [run for run, _ in runs], [])):
            self._add_area(f"w{number}", tags, [known], [], is_cut=is_cut)

    def _add_shore(self, tags: Tags, outer: list[Stretch], inner: list[Stretch]) -> bool:
        """A straight line across the gap in a large lake's outline might flood the town."""
        if not is_water(tags) or "tunnel" in tags or not (outer or inner):
            return False
        cut = [one for one in joined(outer, _SMALL_GAP_CM) if one[0] != one[-1]]
        ends = [dot_at(one[end]) for one in cut for end in (0, -1)]
        if (outer and not cut) or self._interior.intersects(ends).any():
            return False
        self._extract.shores.append([*outer, *inner])
        return True

    def _add_area(
        self, name: str, tags: Tags, outer: list[Stretch], inner: list[Stretch], *, is_cut: bool
    ) -> None:
        extract, is_building = self._extract, "building" in tags or "building:part" in tags
        shape = enclosed(outer, inner)
        if shape.is_empty:
            if extract.bounds.intersects([dot_at(one[0]) for one in (*outer, *inner)]).any():
                reason = "outlines cut off by the extract's edge" if is_cut else "broken outlines"
                extract.left_out[reason] += 1
        elif not (extract.bounds if is_building else self._surround).intersects(shape):
            return
        elif is_building and shape.envelope.length > 2 * _WIDEST_BUILDING_CM:
            extract.left_out["broken outlines"] += 1
        elif is_building or self._surround.covers(shape):
            extract.areas.append(Feature(name, tags, shape))
        elif not (near := area_of(shape.intersection(self._surround))).is_empty:
            extract.areas.append(Feature(name, tags, near))


def _is_filled(tags: Tags) -> bool:
    """A fence or a street that is an area's edge lends it no tags."""
    return bool(_meaning(tags)) and _is_area(Way([0, 0], tags))


def _projected(globe: Globe, near: Box, degrees: list[complex]) -> list[complex | None]:
    """The far side of the Earth would land on the same plane."""
    places = np.array(degrees, complex)
    points = np.round(100 * globe.metres(places.real, places.imag)).tolist()
    return [
        point if near.holds(place.real, place.imag) else None
        for point, place in zip(points, degrees, strict=True)
    ]


def _bounds(globe: Globe, box: Box, elements: Elements) -> Shape:
    """The margin keeps a way that ends on the edge from being cut by rounding."""
    west, south, east, north = box
    corners = globe.metres(np.array([west, east, east, west]), np.repeat([south, north], 2))
    bounds = line((100 * corners).tolist()).convex_hull.buffer(50, join_style="mitre")
    if crop := elements.crop:
        (middle,) = 100 * globe.metres(*np.array([crop.around[::-1]]).T)
        bounds = bounds.intersection(dot_at(middle).buffer(100 * crop.radius_m))
    return bounds


def extract_of(elements: Elements) -> Extract:
    """Raise `InputError` if there is nothing in it, or too much."""
    origin, box = coverage_of(elements)
    globe, near = Globe(origin), Box.around(origin, _FURTHEST_M)
    points = zip(elements.places, _projected(globe, near, [*elements.places.values()]), strict=True)
    places = {node: point for node, point in points if point is not None}
    extract = Extract(origin, _bounds(globe, box, elements))
    builder = _Builder(elements, extract, places)
    # In order of id, so that every format gives the same town.
    for number in sorted(elements.relations):
        builder.add_relation(f"r{number}", elements.relations[number])
    for number in sorted(elements.ways):
        builder.add_way(number, elements.ways[number])
    spots = [(f"n{k}", elements.node_tags[k], places.get(k)) for k in sorted(elements.node_tags)]
    outlined = {one.id for one in extract.areas} | {one.id for one in extract.lines}
    for name, (place, tags) in sorted(elements.centres.items()):
        if name not in outlined:
            spots.append((name, tags, _projected(globe, near, [place])[0]))
            extract.left_out["buildings with no outline"] += "building" in tags
    for name, tags, point in spots:
        if point is not None and extract.bounds.intersects(shape := dot_at(point)):
            extract.points.append(Feature(name, tags, shape))
    if (count := sum("building" in one.tags for one in extract.areas)) > MOST_BUILDINGS:
        cause = f"has {count:,} buildings, and the limit is {MOST_BUILDINGS:,}"
        raise elements.source.error(too_large(cause, origin))
    return extract
