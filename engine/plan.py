"""The plan of a square of the city, as plain data: what `everstreet map` writes."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray

from engine.city import City
from engine.core.hashing import key_id, mix, text_key
from engine.core.structs import table
from engine.places.doors import doors_of, footprints_of
from engine.places.finder import PlaceRecord, building_id, record_of
from engine.places.listing import NO_LOT, Listing, Place
from engine.world.covers import Cover
from engine.world.ground_outlines import OPEN_COVERS, rings_of
from engine.world.lakes import SHORE_POINTS, shore_point
from engine.world.outlines import Role
from engine.world.quarters import Outline, Quarter, Street
from engine.world.region import Region
from engine.world.rules import GENERATOR_VERSION, Use
from engine.world.streets import main_streets, minor_streets, width_cm
from engine.world.town_records import points_in

_USE_NAMES = [use.name.lower() for use in Use]

Points = list[list[int]]
Progress = Callable[[list[Outline]], Iterable[Outline]]  # wraps the work list, as tqdm does
StreetRecord = TypedDict(
    "StreetRecord",
    {
        "id": str,
        "name": str,
        "class": str,
        "width_cm": int,
        "is_canal": bool,
        "points": Points,
        "kind": NotRequired[str],
        "is_one_way": NotRequired[bool],
        "is_bridge": NotRequired[bool],
    },
)


class PathRecord(TypedDict):
    id: str
    name: str
    kind: str
    width_cm: int
    points: Points


class AreaRecord(TypedDict):
    id: str
    cover: str
    polygon: Points


class LotRecord(TypedDict):
    id: str
    district: str
    use: str
    polygon: Points


class BuildingRecord(TypedDict):
    id: str
    lot: str
    height_cm: int
    footprint: Points
    courtyards: NotRequired[list[Points]]  # in a real town; `footprint` has a slit to each


class LakeRecord(TypedDict):
    id: str
    polygon: Points


class LandmarkRecord(TypedDict):
    id: str
    kind: str
    name: str
    polygon: Points


class Plan(TypedDict):
    generator: int
    seed: str
    centre_cm: list[int]
    radius_cm: int
    streets: list[StreetRecord]
    lots: list[LotRecord]
    buildings: list[BuildingRecord]
    lakes: list[LakeRecord]
    landmarks: list[LandmarkRecord]
    places: list[PlaceRecord]
    # The rest are only in cities that can have them, so that the plans of others never change.
    waters: NotRequired[list[AreaRecord]]
    areas: NotRequired[list[AreaRecord]]
    paths: NotRequired[list[PathRecord]]
    credit: NotRequired[str]
    origin: NotRequired[list[float]]


def _pairs(points: Sequence[complex]) -> Points:
    return [[int(point.real), int(point.imag)] for point in points]


def _touches(square: Region, points: Points) -> bool:
    """Test the bounding box, so a few features that only come near are included too."""
    xs, ys = zip(*points, strict=True)
    return square.touches(Region(min(xs), min(ys), max(xs), max(ys)))


def _street(city: City, street: Street, points: Points) -> StreetRecord:
    rules = city.layout.rules
    record: StreetRecord = {
        "id": key_id(street.key),
        "name": city.names.of_street(street),
        "class": "main" if street.is_main else "minor",
        "width_cm": int(width_cm(rules, street)),
        "is_canal": bool(rules.main.canals) if street.is_main else street.is_canal,
        "points": points,
    }
    if real := street.mapped:
        record["kind"], record["is_one_way"] = real.kind, real.traffic == "one_way"
        record["is_bridge"], record["is_canal"] = real.is_bridge, False
    elif street.role == Role.BRIDGE:
        record["is_bridge"] = True
    return record


def _streets(city: City, quarter: Quarter, square: Region) -> list[StreetRecord]:
    return [
        _street(city, street, points)
        for street in (*main_streets(quarter.outline), *minor_streets(quarter))
        if _touches(square, points := _pairs(street.points))
    ]


def _paths(quarter: Quarter, square: Region) -> list[PathRecord]:
    return [
        {
            "id": key_id(text_key(path.id)),
            "name": path.name,
            "kind": path.kind,
            "width_cm": path.width_cm,
            "points": points,
        }
        for path in (quarter.mapped.paths if quarter.mapped else ())
        if _touches(square, points := _pairs(points_in(path.points)))
    ]


def _areas(quarter: Quarter, square: Region, covers: Iterable[Cover]) -> list[AreaRecord]:
    return [
        {
            "id": key_id(mix(mix(quarter.key, -cover), number)),
            "cover": cover.name.lower(),
            "polygon": polygon,
        }
        for cover in covers
        for number, ring in enumerate(rings_of(quarter, cover))
        if _touches(square, polygon := _pairs(ring))
    ]


def _polygons(
    rows: NDArray[Any], corners: NDArray[Any], square: Region
) -> tuple[NDArray[Any], list[Points]]:
    """Return the rows whose bounding boxes touch the square, and the ring of corners of each."""
    if len(rows) == 0:
        return rows, []
    pairs = np.column_stack([corners.real, corners.imag]).astype(np.int64)
    low = np.minimum.reduceat(pairs, rows["first_corner"])
    high = np.maximum.reduceat(pairs, rows["first_corner"])
    rows = rows[((low <= square[2:]) & (high >= square[:2])).all(axis=1)]
    spans = rows[["first_corner", "corner_count"]].tolist()
    return rows, [pairs[first : first + count].tolist() for first, count in spans]


def _lots(city: City, quarter: Quarter, square: Region) -> list[LotRecord]:
    corners = table(quarter.lot_corners)["point"] + quarter.origin
    rows, polygons = _polygons(table(quarter.lots), corners, square)
    district = city.design.district_names[quarter.district]
    return [
        {"id": key_id(key), "district": district, "use": _USE_NAMES[use], "polygon": polygon}
        for (key, use), polygon in zip(rows[["key", "use"]].tolist(), polygons, strict=True)
    ]


def lakes_of(quarter: Quarter, square: Region) -> list[LakeRecord]:
    lakes: list[LakeRecord] = []
    for index in table(quarter.blocks)["lake"]["is_there"].nonzero()[0].tolist():
        block = quarter.blocks[index]
        shore = [quarter.origin + shore_point(block.lake, k, 0.0) for k in range(SHORE_POINTS)]
        if _touches(square, polygon := _pairs(shore)):
            lakes.append({"id": key_id(int(block.key)), "polygon": polygon})
    return lakes


def landmarks_of(city: City, quarter: Quarter, square: Region) -> list[LandmarkRecord]:
    landmarks: list[LandmarkRecord] = []
    for index in (table(quarter.lots)["use"] == Use.LANDMARK).nonzero()[0]:
        lot = quarter.lots[index]
        corners = quarter.lot_corners[lot.first_corner : lot.first_corner + lot.corner_count]
        kind, name = city.design.landmark_names[lot.landmark], city.names.of_landmark(lot)
        if _touches(square, polygon := _pairs((corners["point"] + quarter.origin).tolist())):
            landmarks.append(
                {"id": key_id(int(lot.key)), "kind": kind, "name": name, "polygon": polygon}
            )
    return landmarks


def _add_courtyards(buildings: list[BuildingRecord], quarter: Quarter) -> None:
    mapped = quarter.mapped.buildings if quarter.mapped else ()
    rings = {key_id(text_key(one.id)): one.whole.rings[1:] for one in mapped}
    for building in buildings:
        if own := rings.get(building["lot"]):
            building["courtyards"] = [np.reshape(ring, (-1, 2)).tolist() for ring in own]


def _buildings_and_places(
    city: City, quarter: Quarter, square: Region
) -> tuple[list[BuildingRecord], list[PlaceRecord]]:
    """A place is listed with its building, and an open one wherever its land is."""
    found = footprints_of(city.mesher, quarter)
    corners = found.corners[: found.corner_count] + quarter.origin
    rows, polygons = _polygons(found.items[: found.count], corners, square)
    buildings: list[BuildingRecord] = [
        {"id": building_id(key), "lot": key_id(key), "height_cm": height_cm, "footprint": polygon}
        for (key, height_cm), polygon in zip(
            rows[["lot_key", "height_cm"]].tolist(), polygons, strict=True
        )
    ]
    _add_courtyards(buildings, quarter)
    listing, lots, built = (
        Listing(city, quarter),
        table(quarter.lots),
        set(rows["lot_key"].tolist()),
    )
    traced, keys = set(found.items[: found.count]["lot_key"].tolist()), lots["key"].tolist()

    def is_listed(place: Place) -> bool:
        if place.lot != NO_LOT and keys[place.lot] in traced:
            return keys[place.lot] in built
        block = quarter.blocks[place.block]
        ring = quarter.sides[block.first_side : block.first_side + block.side_count]["front"]
        return square.touches(Region.bounding(ring + quarter.origin))

    places = [place for row in range(len(listing)) if is_listed(place := listing[row])]
    doors = zip(places, doors_of(city, quarter, places, found), strict=True)
    return buildings, [record_of(place, door) for place, door in doors if door]


def plan_of(
    city: City, centre_cm: complex, radius_cm: int, progress: Progress = lambda items: items
) -> Plan:
    """Return each feature that touches a square, whole, in world centimetres."""
    square = Region.around(centre_cm, radius_cm)
    streets: dict[str, StreetRecord] = {}
    lots: list[LotRecord] = []
    buildings: list[BuildingRecord] = []
    lakes: list[LakeRecord] = []
    landmarks: list[LandmarkRecord] = []
    places: list[PlaceRecord] = []
    waters, areas, paths = list[AreaRecord](), list[AreaRecord](), list[PathRecord]()
    for outline in progress(city.layout.outlines_in(square)):
        quarter = city.layout.quarter(outline)
        streets.update((street["id"], street) for street in _streets(city, quarter, square))
        lots += _lots(city, quarter, square)
        own_buildings, own_places = _buildings_and_places(city, quarter, square)
        buildings += own_buildings
        places += own_places
        lakes += lakes_of(quarter, square)
        landmarks += landmarks_of(city, quarter, square)
        waters += _areas(quarter, square, [Cover.WATER])
        areas += _areas(quarter, square, OPEN_COVERS)
        paths += _paths(quarter, square)
    plan: Plan = {
        "generator": GENERATOR_VERSION,
        "seed": city.seed,
        "centre_cm": _pairs([centre_cm])[0],
        "radius_cm": radius_cm,
        "streets": list(streets.values()),
        "lots": lots,
        "buildings": buildings,
        "lakes": lakes,
        "landmarks": landmarks,
        "places": places,
    }
    if city.design.town or city.layout.rules.water.river_spacing_cm:
        plan["waters"] = waters
    if town := city.design.town:
        plan["areas"], plan["paths"] = areas, paths
        plan["credit"], plan["origin"] = town.credit, list(town.origin)
    return plan
