"""Made-up buildings along the streets of an extract that has few of its own, or none."""

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from engine.core.plane import unit
from game.workshop.towns import tags as read
from game.workshop.towns.extract import Extract, Feature
from game.workshop.towns.graph import Graph
from game.workshop.towns.limits import MOST_BUILDINGS
from game.workshop.towns.shapes import Index, Shape, line, lines_in, pairs, points_of, polygons_in
from game.workshop.towns.water import all_waters
from game.workshop.towns.ways import Way, is_path

_FEWEST_A_KM = 6.0  # of street; a town that is mapped has fifteen or more
_LEAST_KM = 15.0  # a smaller extract with few buildings may well be all there is
_DENSE_KM_KM2, _NEIGHBOURHOOD_CM = 17.0, 20_000  # with more street than this, houses touch
_CLEAR_CM, _MAIN_CLEAR_CM, _PATH_CLEAR_CM, _BEND_CM = 310, 430, 300, 50
_OVERLAP_CM = 30  # neighbours on a bend may overlap by twice this, and are trimmed later
_BUILT_ON = (None, "residential", "commercial", "retail")
_USE_KEYS = ("leisure", "natural", "amenity", "aeroway", "highway", "railway", "man_made")


class _Style(NamedTuple):
    kind: str
    widths_cm: tuple[int, int]
    depths_cm: tuple[int, int]
    gap_cm: int
    setback_cm: int
    levels: tuple[int, ...]
    roofs: tuple[str, ...]


_TERRACE = _Style(
    "apartments", (1400, 2600), (1100, 1500), 0, 20, (3, 3, 4, 4, 5), ("gabled", "flat")
)
_HOUSE = _Style("house", (1000, 1500), (850, 1100), 1100, 550, (1, 2, 2), ("gabled", "hipped"))


def _clear_cm(way: Way) -> float:
    return way.width_cm / 2 + (_MAIN_CLEAR_CM if way.is_main else _CLEAR_CM)


def _has_frontage(way: Way) -> bool:
    is_fast = way.kind in ("motorway", "trunk") or way.kind.endswith("_link")
    return not (is_fast or way.is_bridge)


def _row(start: complex, end: complex, style: _Style) -> Iterator[Feature]:
    """Yield houses on the left. The same street always gets the same ones."""
    chance, ahead, length_cm = random.Random(f"{start}{end}"), unit(end - start), abs(end - start)
    at_cm, front_cm = style.gap_cm / 2, style.setback_cm
    while (room_cm := length_cm - style.gap_cm / 2 - at_cm) > 0.6 * style.widths_cm[0]:
        width_cm, depth_cm = chance.uniform(*style.widths_cm), chance.uniform(*style.depths_cm)
        width_cm = room_cm if room_cm < width_cm + 0.3 * style.widths_cm[0] else width_cm
        corners = 0j, width_cm, complex(width_cm, depth_cm), depth_cm * 1j
        points = [start + ahead * (complex(at_cm, front_cm) + one) for one in corners]
        tags = {
            "building": style.kind,
            "building:levels": str(chance.choice(style.levels)),
            "roof:shape": chance.choice(style.roofs),
        }
        yield Feature("", tags, shapely.Polygon(pairs(points)))
        at_cm += width_cm + style.gap_cm


def _candidates(graph: Graph, streets: Index) -> Iterator[Feature]:
    by_clearance: defaultdict[float, list[Shape]] = defaultdict(list)
    lengths_cm = shapely.length(streets.shapes)
    for way, shape in zip(graph.pieces.values(), streets.shapes, strict=True):
        by_clearance[_clear_cm(way)] += [shape] * _has_frontage(way)
    for clear_cm, shapes in sorted(by_clearance.items(), reverse=True):
        for whole in lines_in(shapely.line_merge(shapely.MultiLineString(shapes))):
            near = streets.near(whole.centroid, _NEIGHBOURHOOD_CM)
            density = 1e5 * lengths_cm[near].sum() / (np.pi * _NEIGHBOURHOOD_CM**2)
            style = _TERRACE if density > _DENSE_KM_KM2 else _HOUSE
            # Each side's own line, so that rows keep their distance round a bend.
            for side in (whole, whole.reverse()):
                for part in lines_in(side.offset_curve(clear_cm + _BEND_CM)):
                    points = points_of(part.simplify(_BEND_CM))
                    for start, end in pairwise(points):
                        yield from _row(start, end, style) if start != end else ()


def _taken(extract: Extract, graph: Graph, streets: Index, mapped: Index) -> Iterator[Shape]:
    """Yield the streets, land with another use, and the blocks that have a mapped building."""
    clearances_cm = [_clear_cm(one) - _OVERLAP_CM for one in graph.pieces.values()]
    yield from shapely.buffer(streets.shapes, clearances_cm, quad_segs=2)
    yield from all_waters(extract)
    for one in extract.lines:
        if (is_path(one.tags) or "railway" in one.tags) and not read.is_underground(one.tags):
            yield line(one.points).buffer(_PATH_CLEAR_CM, quad_segs=1)
    for area in extract.areas:
        if area.tags.get("landuse") not in _BUILT_ON or any(key in area.tags for key in _USE_KEYS):
            yield area.shape
    if mapped.shapes:
        edges = shapely.union_all([*streets.shapes, extract.bounds.buffer(-100).boundary])
        yield from mapped.shapes
        yield from filter(mapped.meeting, polygons_in(shapely.polygonize([edges])))


def _largest_clear(house: Shape, taken: Index) -> Shape | None:
    """A house at a corner gives up what is on the other street."""
    if not (met := [taken.shapes[k] for k in taken.meeting(house)]):
        return house
    parts = polygons_in(house.difference(shapely.union_all(shapely.intersection(met, house))))
    part = max(parts, key=lambda one: one.area, default=shapely.Polygon()).simplify(40)
    is_plain = part.area > 0.6 * house.area and len(part.exterior.coords) <= 6
    return part if is_plain and part.area > 0.97 * part.convex_hull.area else None


def made_up_buildings(extract: Extract, graph: Graph) -> list[Feature]:
    mapped = Index(one.shape for one in extract.areas if read.is_set(one.tags, "building"))
    count, streets_km = len(mapped.shapes), sum(abs(b - a) for a, b in graph.pieces) / 1e5
    if count and (streets_km < _LEAST_KM or count >= _FEWEST_A_KM * streets_km):
        return []
    streets = Index(map(line, graph.pieces))
    taken, houses = Index(_taken(extract, graph, streets, mapped)), []
    for house in _candidates(graph, streets):
        if extract.bounds.covers(house.shape) and (shape := _largest_clear(house.shape, taken)):
            houses.append(house._replace(shape=shape))
    cores = Index(one.shape.buffer(-_OVERLAP_CM, join_style="mitre") for one in houses)
    kept: dict[int, Feature] = {}
    for number, house in enumerate(houses):
        if not any(one in kept for one in cores.meeting(cores.shapes[number])):
            kept[number] = house._replace(id=f"made{len(kept)}")
    return [*kept.values()][: MOST_BUILDINGS - count]
