"""A town's ground, a square at a time: what covers each piece, and the kerbs and walls between."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Literal

import shapely

import engine.world.town_records as records
from engine.world.covers import Cover
from engine.world.terrain import KERB_HEIGHT_M
from game.workshop.towns.land import Land, Layer
from game.workshop.towns.shapes import Shape, area_of, lines_in, points_of, polygons_in

Shown = Literal["near", "far"]
_MARGIN_CM, _OVERLAP_CM = 1500, 1.5
_CORNER_CM, _SLIVER_CM = 220, 70
_STRAIGHT_CM = {"near": 8, "far": 150}
_MOST_POINTS, _SMALLEST_CM2, _SMALLEST_FAR_CM2, _LARGEST_BED_CM2 = 80, 400, 60e4, 2200e4
_LINES = {  # the cover of each, and its lift
    Layer.TRAM_RAILS: (Cover.RAILS, 0),
    Layer.TRAIN_RAILS: (Cover.RAILS, round(100 * KERB_HEIGHT_M)),
    Layer.HEDGE: (Cover.HEDGE, 0),
}


def _record(cover: Cover, points: list[complex], shown: Shown, lift_cm: int = 0) -> records.Ground:
    lifts_cm = [lift_cm] * len(points) if lift_cm else []
    return records.Ground(cover.name.lower(), records.flattened(points), shown, lifts_cm)


def _closed(shape: Shape, radius_cm: float) -> Shape:
    """Round the inner corners of a shape, and fill its narrow gaps."""
    return shape.buffer(radius_cm, quad_segs=1).buffer(-radius_cm, quad_segs=3)


def _united(land: Land, layer: Layer, around: Shape, shown: Shown) -> Shape:
    index = land.layers[layer]
    shapes = [index.shapes[k] for k in index.meeting(around)]
    united = area_of(shapely.union_all(shapely.intersection(shapes, around)))
    united = _closed(united, _CORNER_CM) if layer == Layer.ROAD else united
    if shown == "far":
        kept = [one for one in polygons_in(united) if one.area > _SMALLEST_FAR_CM2]
        united = shapely.MultiPolygon([] if layer == Layer.WALK else kept)
    return area_of(united.simplify(_STRAIGHT_CM[shown]))


def _in_order(of: Mapping[Layer, Shape], shown: Shown) -> list[tuple[Cover, Shape]]:
    """Where two overlap, the earlier is seen."""
    green, paved = of[Layer.GREEN], of[Layer.PAVEMENT]
    beds = shapely.MultiPolygon([one for one in polygons_in(green) if one.area < _LARGEST_BED_CM2])
    paths = area_of(of[Layer.WALK].intersection(green)).difference(paved)
    walked = _closed(paved.union(of[Layer.WALK]), _SLIVER_CM).simplify(_STRAIGHT_CM[shown])
    return [
        (Cover.ASPHALT, of[Layer.ROAD]),
        (Cover.PATH, _closed(paths, _SLIVER_CM).simplify(_STRAIGHT_CM[shown]).buffer(20, 1)),
        (Cover.PAVEMENT, walked),
        (Cover.LAWN, beds),
        (Cover.SQUARE, of[Layer.SQUARE]),
        (Cover.PARKING, of[Layer.PARKING]),
        (Cover.BALLAST, of[Layer.BALLAST]),
        (Cover.SAND, of[Layer.SAND]),
        (Cover.LAWN, green),
        (Cover.YARD, of[Layer.YARD].union(of[Layer.BANK])),
    ]


def _simple_pieces(shape: Shape) -> Iterator[Shape]:
    """Halve polygons until none has a hole or many corners, which keeps tiles quick to mesh."""
    for polygon in (one for one in polygons_in(shape) if one.area > _SMALLEST_CM2):
        if not polygon.interiors and len(polygon.exterior.coords) <= _MOST_POINTS:
            yield polygon
            continue
        west, south, east, north = polygon.bounds
        (at,) = points_of((polygon.interiors or [polygon.envelope])[0].centroid)
        halves = (west, south, at.real, north), (at.real, south, east, north)
        if north - south > east - west:
            halves = (west, south, east, at.imag), (west, at.imag, east, north)
        for half in halves:
            yield from _simple_pieces(polygon.intersection(shapely.box(*half)))


def _areas(cover: Cover, shape: Shape, shown: Shown) -> Iterator[records.Ground]:
    for piece in _simple_pieces(shape):
        # Rounding would open cracks where a corner lies on a neighbour's edge.
        grown = piece.buffer(_OVERLAP_CM, join_style="mitre", mitre_limit=1.5).simplify(0.7)
        for polygon in polygons_in(shapely.orient_polygons(grown)):
            yield _record(cover, points_of(polygon.exterior)[:-1], shown)


def _edges(cover: Cover, low: Shape, within: Shape, shown: Shown) -> Iterator[records.Ground]:
    """Yield the edge of a low area, with that area on its right."""
    for polygon in polygons_in(shapely.orient_polygons(low, exterior_cw=True)):
        for ring in (polygon.exterior, *polygon.interiors):
            parts = shapely.MultiLineString(lines_in(shapely.LineString(ring).intersection(within)))
            for part in lines_in(shapely.line_merge(parts, directed=True)):
                yield _record(cover, points_of(part), shown)


def _rails_and_hedges(land: Land, inside: Shape, road: Shape) -> Iterator[records.Ground]:
    for layer, (cover, lift_cm) in _LINES.items():
        index = land.layers[layer]
        within = inside.difference(road) if layer == Layer.HEDGE else inside
        for number in index.meeting(inside):
            shape = index.shapes[number].simplify(_STRAIGHT_CM["near"]).intersection(within)
            yield from (_record(cover, points_of(one), "near", lift_cm) for one in lines_in(shape))


def _ground(land: Land, inside: Shape, shown: Shown) -> Iterator[records.Ground]:
    around = inside.envelope.buffer(_MARGIN_CM, join_style="mitre")
    of = {one: _united(land, one, around, shown) for one in Layer if one not in _LINES}
    water = area_of(of[Layer.WATER].difference(of[Layer.BANK]))
    left = area_of(inside.difference(water.difference(of[Layer.DECK])))
    covered: defaultdict[Cover, list[Shape]] = defaultdict(list)
    for cover, shape in (*_in_order(of, shown), (Cover.LAWN, around)):
        covered[cover].append(area_of(left.intersection(area_of(shape))))
        left = area_of(left.difference(area_of(shape)))
    covered[Cover.WATER].append(wet := area_of(water.intersection(inside)))
    for cover, shapes in covered.items():
        yield from _areas(cover, shapely.union_all(shapes), shown)
    yield from _edges(Cover.QUAY, water, inside, shown)
    if shown == "near":
        yield from _edges(Cover.KERB, of[Layer.ROAD], inside, shown)
        yield from _edges(Cover.PARAPET, area_of(around.difference(of[Layer.DECK])), wet, shown)
        yield from _rails_and_hedges(land, inside, of[Layer.ROAD])


def ground_in(land: Land, square: Shape) -> Iterator[records.Ground]:
    if not (inside := area_of(square.intersection(land.town))).is_empty:
        yield from _ground(land, inside, "near")
        yield from _ground(land, inside, "far")
