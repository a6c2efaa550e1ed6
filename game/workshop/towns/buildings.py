"""An extract's buildings: footprints that do not overlap, with heights, roofs and parts."""

from dataclasses import dataclass, field
from statistics import median

import shapely

import engine.world.town_records as records
from game.workshop.towns import tags as read
from game.workshop.towns.elements import Tags
from game.workshop.towns.extract import Extract, Feature
from game.workshop.towns.shapes import Index, Shape, points_of, polygons_in

STOREY_M = 3.4
_M2 = 1e4
_SMALLEST_M2, _SHED_M2, _HOUSE_M2 = 3.0, 45.0, 220.0
_NEIGHBOURS_CM = 12_000
_ROOFS: dict[str, records.Roof] = {
    **dict.fromkeys(("gabled", "saltbox", "gambrel"), "gabled"),
    **dict.fromkeys(("hipped", "half_hipped"), "hipped"),
    **dict.fromkeys(("pyramidal", "cone"), "pyramidal"),
    **dict.fromkeys(("dome", "onion"), "dome"),
    "mansard": "mansard",
    "skillion": "skillion",
    "round": "round",
    "flat": "flat",
}


@dataclass
class Building:
    id: str
    tags: Tags
    shape: Shape  # one polygon
    parts: list[Feature] = field(default_factory=list)
    levels: int = 0


def _tagged_levels(tags: Tags) -> int:
    levels = read.metres(tags.get("building:levels"))
    levels = levels or (read.metres(tags.get("height")) or 0.0) / STOREY_M
    return min(max(round(levels), 1), 250) if levels else 0


def _tidied(shape: Shape) -> list[Shape]:
    rounded = shapely.set_precision(shape, 1.0).simplify(4.0)
    return [one for one in polygons_in(rounded) if one.area > _SMALLEST_M2 * _M2]


def _without_overlaps(extract: Extract) -> list[Building]:
    """The larger of two that overlap keeps its shape."""
    mapped = [one for one in extract.areas if read.is_set(one.tags, "building")]
    above = [one for one in mapped if not read.is_underground(one.tags)]
    extract.left_out["underground buildings"] += len(mapped) - len(above)
    above.sort(key=lambda one: (-one.shape.area, one.id))
    index, buildings = Index(one.shape for one in above), []
    for number, one in enumerate(above):
        larger = [index.shapes[k] for k in index.meeting(one.shape) if k < number]
        left = one.shape.difference(shapely.union_all(larger))
        pieces = _tidied(left) if left.area > one.shape.area / 2 else []
        extract.left_out["overlapping or tiny buildings"] += not pieces
        for k, piece in enumerate(pieces):
            buildings.append(Building(one.id + f"-{k}" * bool(k), one.tags, piece))
    return buildings


def _infer_levels(buildings: list[Building], index: Index) -> None:
    tagged = [_tagged_levels(one.tags) for one in buildings]
    for one, levels in zip(buildings, tagged, strict=True):
        area_m2 = one.shape.area / _M2
        if not levels and area_m2 > _SHED_M2 and one.tags["building"] != "roof":
            near = index.near(one.shape, _NEIGHBOURS_CM)
            alike = [
                k for k in near if tagged[k] and 0.2 < index.shapes[k].area / one.shape.area < 5
            ]
            usual = 2 if area_m2 < _HOUSE_M2 else 4
            one.levels = round(median(tagged[k] for k in alike)) if alike else usual
        else:
            one.levels = levels or 1


def buildings_of(extract: Extract) -> list[Building]:
    buildings = _without_overlaps(extract)
    index = Index(one.shape for one in buildings)
    _infer_levels(buildings, index)
    for part in (one for one in extract.areas if read.is_set(one.tags, "building:part")):
        for number in index.meeting(part.shape.representative_point())[:1]:
            buildings[number].parts += [part._replace(shape=one) for one in _tidied(part.shape)]
    return buildings


def rings_of(shape: Shape) -> list[list[complex]]:
    while len(shape.exterior.coords) > records.MOST_CORNERS:
        shape = shape.simplify(shape.length / records.MOST_CORNERS)
    oriented = shapely.orient_polygons(shape)
    return [points_of(ring)[:-1] for ring in (oriented.exterior, *oriented.interiors)]


def part_record(tags: Tags, rings: list[list[complex]], usual_levels: int) -> records.Part:
    levels, roof = (
        _tagged_levels(tags) or usual_levels,
        _ROOFS.get(read.word(tags.get("roof:shape"))),
    )
    roof_m = (read.metres(tags.get("roof:height")) or 3.0) if roof and roof != "flat" else 0.0
    height_m = min(read.metres(tags.get("height")) or levels * STOREY_M + 0.6 + roof_m, 1000.0)
    base_m = read.metres(tags.get("min_height"))
    base_m = base_m or STOREY_M * (read.metres(tags.get("building:min_level")) or 0.0)
    base_m = base_m if base_m < height_m else 0.0
    return records.Part(
        [records.flattened(one) for one in rings],
        round(height_m, 2),
        levels,
        round(base_m, 2),
        roof or "flat",
        round(min(roof_m, height_m - base_m), 2),
        read.colour(tags.get("building:colour")),
        read.colour(tags.get("roof:colour")),
        read.word(tags.get("building:material")),
    )
