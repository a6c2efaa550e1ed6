"""The plan of a square of the city, as plain data: what `everstreet map` writes."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypedDict

from engine.city import City
from engine.core.hashing import key_id, mix
from engine.core.structs import table
from engine.meshing.footprints import footprints
from engine.world.layout import Outline, Quarter
from engine.world.region import Region
from engine.world.rules import GENERATOR_VERSION, Use
from engine.world.streets import main_streets, minor_streets

Points = list[list[int]]
Progress = Callable[[list[Outline]], Iterable[Outline]]  # wraps the work list, as tqdm does
StreetRecord = TypedDict(
    "StreetRecord", {"id": str, "name": str, "class": str, "width_cm": int, "points": Points}
)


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


class Plan(TypedDict):
    generator: int
    seed: str
    centre_cm: list[int]
    radius_cm: int
    streets: list[StreetRecord]
    lots: list[LotRecord]
    buildings: list[BuildingRecord]


def _pairs(points: Sequence[complex]) -> Points:
    return [[int(point.real), int(point.imag)] for point in points]


def _touches(square: Region, points: Points) -> bool:
    """By its bounding box, so a few features that only come near are included too."""
    xs, ys = zip(*points, strict=True)
    return square.touches(Region(min(xs), min(ys), max(xs), max(ys)))


def _streets(city: City, quarter: Quarter, square: Region) -> list[StreetRecord]:
    rules = city.layout.rules
    widths = rules.districts[quarter.district].street_width_cm, rules.main.width_cm
    return [
        {
            "id": key_id(street.key),
            "name": city.names.of_street(street),
            "class": "main" if street.is_main else "minor",
            "width_cm": int(widths[street.is_main]),
            "points": points,
        }
        for street in (*main_streets(quarter.outline), *minor_streets(quarter))
        if _touches(square, points := _pairs(street.points))
    ]


def _lots(city: City, quarter: Quarter, square: Region) -> list[LotRecord]:
    corners = _pairs((table(quarter.lot_corners)["point"] + quarter.origin).tolist())
    rows = table(quarter.lots)[["key", "use", "first_corner", "corner_count"]].tolist()
    district = city.design.district_names[quarter.district]
    return [
        {"id": key_id(key), "district": district, "use": Use(use).name.lower(), "polygon": polygon}
        for key, use, first, count in rows
        if _touches(square, polygon := corners[first : first + count])
    ]


def _buildings(city: City, quarter: Quarter, square: Region) -> list[BuildingRecord]:
    return [
        {
            "id": key_id(mix(key, 0)),
            "lot": key_id(key),
            "height_cm": height_cm,
            "footprint": outline,
        }
        for key, height_cm, points in footprints(city.mesher, quarter)
        if _touches(square, outline := _pairs(points))
    ]


def plan_of(
    city: City, centre_cm: complex, radius_cm: int, progress: Progress = lambda items: items
) -> Plan:
    """Every street, lot and building that touches a square, whole, in world centimetres."""
    square = Region.around(centre_cm, radius_cm)
    streets: dict[str, StreetRecord] = {}
    lots: list[LotRecord] = []
    buildings: list[BuildingRecord] = []
    for outline in progress(city.layout.outlines_in(square)):
        quarter = city.layout.quarter(outline)
        streets.update((street["id"], street) for street in _streets(city, quarter, square))
        lots += _lots(city, quarter, square)
        buildings += _buildings(city, quarter, square)
    return {
        "generator": GENERATOR_VERSION,
        "seed": city.seed,
        "centre_cm": _pairs([centre_cm])[0],
        "radius_cm": radius_cm,
        "streets": list(streets.values()),
        "lots": lots,
        "buildings": buildings,
    }
