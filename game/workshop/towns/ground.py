"""A town's ground, a square at a time: what covers each piece, and the kerbs and walls between."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import Literal

import shapely

import engine.world.town_records as records
from engine.world.covers import Cover
from engine.world.terrain import KERB_HEIGHT_M
from game.workshop.towns import tags as read
from game.workshop.towns.blocks import usual_pavement_cm
from game.workshop.towns.elements import Tags
from game.workshop.towns.extract import Extract
from game.workshop.towns.shapes import (
    Index,
    Shape,
    area_of,
    dot_at,
    line,
    lines_in,
    points_of,
    polygons_in,
)
from game.workshop.towns.streets import Street
from game.workshop.towns.water import waters_of
from game.workshop.towns.ways import is_path, way_of

_MARGIN_CM, _CORNER_CM, _OVERLAP_CM = 1500, 220, 1.5
_NEAR_STRAIGHT_CM, _FAR_STRAIGHT_CM, _SMALLEST_FAR_CM2 = 8, 150, 60e4
_MOST_POINTS, _SMALLEST_CM2 = 80, 400
_TRACK_CM, _TRAM_CM, _FORECOURT_CM, _HOUSE_CM2 = 230, 150, 1600, 220e4
_GREENS = [
    "grass",
    "forest",
    "meadow",
    "village_green",
    "recreation_ground",
    "cemetery",
    "allotments",
    "orchard",
    "farmland",
    "flowerbed",
    "park",
    "garden",
    "pitch",
    "golf_course",
    "wood",
    "scrub",
    "heath",
    "grassland",
    "wetland",
]


class _Layer(Enum):
    """Where two overlap, the earlier is seen."""

    ROAD = auto()
    DECK = auto()  # the whole width of a bridge
    BANK = auto()  # what keeps water out
    WATER = auto()
    WALK = auto()
    PAVEMENT = auto()
    SQUARE = auto()
    PARKING = auto()
    BALLAST = auto()
    SAND = auto()
    GREEN = auto()
    YARD = auto()


def _layer_of(tags: Tags) -> _Layer | None:
    values = {tags.get(key) for key in ("landuse", "leisure", "natural", "amenity", "place")}
    choices = {
        _Layer.BANK: tags.get("man_made") in ("pier", "breakwater", "quay"),
        _Layer.PAVEMENT: "platform" in (tags.get("railway"), tags.get("highway")),
        _Layer.SQUARE: tags.get("highway") in ("pedestrian", "footway")
        or values & {"square", "marketplace"},
        _Layer.PARKING: "parking" in values and tags.get("parking") != "underground",
        _Layer.BALLAST: "railway" in values,
        _Layer.SAND: values & {"beach", "sand", "playground"},
        _Layer.GREEN: values.intersection(_GREENS),
        _Layer.YARD: values & {"commercial", "retail", "industrial", "construction"},
    }
    return next((layer for layer, is_it in choices.items() if is_it), None)


def _wide(shape: Shape, half_cm: float) -> Shape:
    return shape.buffer(half_cm, quad_segs=2)


def _simple_pieces(shape: Shape) -> Iterator[Shape]:
    """Halve polygons until none has a hole or many corners, which keeps tiles quick to mesh."""
    for polygon in (one for one in polygons_in(shape) if one.area > _SMALLEST_CM2):
        if not polygon.interiors and len(polygon.exterior.coords) <= _MOST_POINTS:
            yield polygon
            continue
        west, south, east, north = polygon.bounds
        (at,) = points_of(
            (polygon.interiors[0] if polygon.interiors else polygon.envelope).centroid
        )
        halves = (west, south, at.real, north), (at.real, south, east, north)
        if north - south > east - west:
            halves = (west, south, east, at.imag), (west, at.imag, east, north)
        for half in halves:
            yield from _simple_pieces(polygon.intersection(shapely.box(*half)))


class Land:
    def __init__(
        self, extract: Extract, streets: Sequence[Street], buildings: Index, town: Shape
    ) -> None:
        self.buildings, self._town = buildings, town
        found: defaultdict[_Layer, list[Shape]] = defaultdict(list)
        lines: defaultdict[str, list[Shape]] = defaultdict(list)
        for street in streets:
            half_cm, is_driven = street.width_cm / 2, street.way.traffic != "none"
            found[_Layer.ROAD] += [_wide(street.shape, half_cm)] * is_driven
            found[_Layer.PAVEMENT].append(
                paved := _wide(street.shape, half_cm + usual_pavement_cm(street))
            )
            found[_Layer.DECK if street.way.is_bridge else _Layer.BANK].append(paved)
        for one in (one for one in extract.lines if not read.is_underground(one.tags)):
            shape, rail = line(one.points), one.tags.get("railway")
            if is_path(one.tags):
                found[_Layer.WALK].append(_wide(shape, way_of(one).width_cm / 2))
                found[_Layer.DECK] += found[_Layer.WALK][-1:] * way_of(one).is_bridge
            elif rail in ("tram", "rail", "light_rail", "narrow_gauge"):
                layer, half_cm = (
                    (_Layer.ROAD, _TRAM_CM) if rail == "tram" else (_Layer.BALLAST, _TRACK_CM)
                )
                found[layer].append(_wide(shape, half_cm))
                found[_Layer.DECK] += found[layer][-1:] * read.is_set(one.tags, "bridge")
                lines["tram" if rail == "tram" else "rail"].append(shape)
            elif one.tags.get("man_made") in ("pier", "breakwater"):
                found[_Layer.BANK].append(_wide(shape, _TRAM_CM))
            elif one.tags.get("barrier") == "hedge":
                lines["hedge"].append(shape)
        for area in (one for one in extract.areas if not read.is_underground(one.tags)):
            if own := _layer_of(area.tags):
                found[own].append(area.shape)
        large = (one.convex_hull for one in buildings.shapes if one.area > _HOUSE_CM2)
        found[_Layer.YARD] += [one.buffer(_FORECOURT_CM, quad_segs=1) for one in large]
        found[_Layer.BANK] += buildings.shapes
        found[_Layer.WATER] = waters_of(extract, town)
        self._layers = {layer: Index(found[layer]) for layer in _Layer}
        self._lines = {name: Index(shapes) for name, shapes in lines.items()}

    def is_free(self, at: complex, from_walls_cm: float = 40.0) -> bool:
        """Return whether something may stand at a point."""
        point = dot_at(at)
        is_taken = any(self._layers[one].meeting(point) for one in (_Layer.ROAD, _Layer.WATER))
        return self._town.covers(point) and not (
            is_taken or self.buildings.near(point, from_walls_cm)
        )

    def ground_in(self, square: Shape) -> Iterator[records.Ground]:
        if not (inside := area_of(square.intersection(self._town))).is_empty:
            yield from self._ground(inside, "near")
            yield from self._ground(inside, "far")

    def _union(self, layer: _Layer, around: Shape, *, is_far: bool) -> Shape:
        index = self._layers[layer]
        shapes = [index.shapes[k] for k in index.meeting(around)]
        united = area_of(shapely.union_all(shapely.intersection(shapes, around)))
        if layer == _Layer.ROAD:  # this rounds the kerbs, and fills slivers between lanes
            united = united.buffer(_CORNER_CM, quad_segs=1).buffer(-_CORNER_CM, quad_segs=3)
        if is_far:
            united = shapely.MultiPolygon(
                [one for one in polygons_in(united) if one.area > _SMALLEST_FAR_CM2]
            )
        return area_of(united.simplify(_FAR_STRAIGHT_CM if is_far else _NEAR_STRAIGHT_CM))

    def _ground(self, inside: Shape, shown: Literal["near", "far"]) -> Iterator[records.Ground]:
        around, is_far = inside.envelope.buffer(_MARGIN_CM, join_style="mitre"), shown == "far"
        of = {layer: self._union(layer, around, is_far=is_far) for layer in _Layer}
        water = area_of(of[_Layer.WATER].difference(of[_Layer.BANK]))
        decks, walks = of[_Layer.DECK], shapely.Polygon() if is_far else of[_Layer.WALK]
        left = area_of(inside.difference(water.difference(decks)))
        areas = {Cover.WATER: water.intersection(inside)}
        green = area_of(of[_Layer.GREEN])
        lawns = shapely.MultiPolygon(
            [one for one in polygons_in(green) if one.area < 10 * _HOUSE_CM2]
        )
        paths = walks.intersection(green).difference(of[_Layer.PAVEMENT])
        for cover, shape in (
            (Cover.ASPHALT, of[_Layer.ROAD]),
            (Cover.PATH, paths),
            (Cover.PAVEMENT, of[_Layer.PAVEMENT].union(walks)),
            (Cover.LAWN, lawns),
            (Cover.SQUARE, of[_Layer.SQUARE]),
            (Cover.PARKING, of[_Layer.PARKING]),
            (Cover.BALLAST, of[_Layer.BALLAST]),
            (Cover.SAND, of[_Layer.SAND]),
            (Cover.LAWN, green),
            (Cover.YARD, of[_Layer.YARD].union(of[_Layer.BANK])),
            (Cover.LAWN, around),
        ):
            own = area_of(left.intersection(area_of(shape)))
            areas[cover] = area_of(areas.get(cover, shapely.Polygon())).union(own)
            left = area_of(left.difference(area_of(shape)))
        for cover, shape in areas.items():
            for piece in _simple_pieces(shape):
                # Rounding would open cracks where a corner lies on a neighbour's edge.
                grown = piece.buffer(_OVERLAP_CM, join_style="mitre", mitre_limit=1.5).simplify(0.7)
                ring = points_of(shapely.orient_polygons(grown).exterior)[:-1]
                yield records.Ground(cover.name.lower(), records.flattened(ring), shown)
        yield from _edges(Cover.QUAY, water, inside, shown)
        if not is_far:
            yield from _edges(Cover.KERB, of[_Layer.ROAD], inside, shown)
            spans = area_of(water.intersection(inside))
            yield from _edges(Cover.PARAPET, area_of(around.difference(decks)), spans, shown)
            yield from self._rails_and_hedges(inside, of[_Layer.ROAD])

    def _rails_and_hedges(self, inside: Shape, road: Shape) -> Iterator[records.Ground]:
        for name, index in self._lines.items():
            within = inside.difference(road) if name == "hedge" else inside
            for number in index.meeting(inside):
                for part in lines_in(
                    index.shapes[number].simplify(_NEAR_STRAIGHT_CM).intersection(within)
                ):
                    lifts_cm = [round(100 * KERB_HEIGHT_M)] * len(part.coords) * (name == "rail")
                    cover = Cover.HEDGE if name == "hedge" else Cover.RAILS
                    yield records.Ground(
                        cover.name.lower(), records.flattened(points_of(part)), "near", lifts_cm
                    )


def _edges(
    cover: Cover, low: Shape, within: Shape, shown: Literal["near", "far"]
) -> Iterator[records.Ground]:
    """Yield the edge of a low area, with that area on its right."""
    for polygon in polygons_in(shapely.orient_polygons(low, exterior_cw=True)):
        for ring in (polygon.exterior, *polygon.interiors):
            parts = shapely.MultiLineString(lines_in(shapely.LineString(ring).intersection(within)))
            for part in lines_in(shapely.line_merge(parts, directed=True)):
                yield records.Ground(cover.name.lower(), records.flattened(points_of(part)), shown)
