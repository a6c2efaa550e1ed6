"""An extract's buildings: footprints that do not overlap, with their parts and addresses."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import shapely

import engine.world.town_records as records
from game.workshop.towns import tags as read
from game.workshop.towns.elements import Tags
from game.workshop.towns.extract import Extract, Feature
from game.workshop.towns.guesses import usuals_of
from game.workshop.towns.shapes import Index, Shape, area_of, points_of, polygons_in
from game.workshop.towns.volumes import Usual, Volume, tagged_base_m, tagged_levels, volume_of

_SMALLEST_CM2, _SLIVER_CM = 10_000.0, 40.0
_CANOPIES = ("roof", "carport")


class Part(NamedTuple):
    shape: Shape  # one polygon
    volume: Volume


@dataclass
class Building:
    id: str
    tags: Tags
    shape: Shape  # one polygon
    volume: Volume
    parts: list[Part]  # if any, they cover it
    address: records.Address

    @property
    def levels(self) -> int:
        return self.volume.levels


def _tidied(shape: Shape) -> list[Shape]:
    """Return its polygons in whole centimetres, the largest first."""
    rounded = shapely.set_precision(area_of(shape), 1.0).simplify(4.0)
    pieces = (one for one in polygons_in(rounded) if one.area > _SMALLEST_CM2)
    return sorted((shapely.set_precision(one, 0.0) for one in pieces), key=lambda one: -one.area)


def _without(shape: Shape, others: list[Shape]) -> list[Shape]:
    """Outlines that are meant to be the same seldom are, and leave slivers."""
    if not (others := [one for one in others if shape.intersection(one).area > 0]):
        return _tidied(shape)
    left = shape.difference(shapely.union_all(others))
    core = left.buffer(-_SLIVER_CM, join_style="mitre")
    return _tidied(left.intersection(core.buffer(2 * _SLIVER_CM, join_style="mitre")))


def _is_underground(tags: Tags) -> bool:
    """One with a cellar lists the levels above it too, as in "-1;0;1"."""
    return read.is_underground(tags | {"level": tags.get("level", "").rpartition(";")[2]})


def _footprints(extract: Extract) -> tuple[list[Feature], list[Feature]]:
    """Return them, and the buildings that lie within others.

    Of two that overlap, the larger keeps its shape, unless it is a canopy.
    """
    mapped = [one for one in extract.areas if read.is_set(one.tags, "building")]
    above = [one for one in mapped if not _is_underground(one.tags)]
    extract.left_out["underground buildings"] += len(mapped) - len(above)
    above.sort(key=lambda one: (one.tags["building"] in _CANOPIES, -one.shape.area, one.id))
    index, kept, footprints, within = (
        Index(one.shape for one in above),
        dict[int, list[Shape]](),
        [],
        [],
    )
    for number, one in enumerate(above):
        earlier = [piece for k in index.meeting(one.shape) for piece in kept.get(k, ())]
        kept[number] = _without(one.shape, earlier)
        for k, piece in enumerate(kept[number]):
            footprints.append(Feature(one.id + f"-{k}" * bool(k), one.tags, piece))
        if not _tidied(one.shape):
            extract.left_out["buildings under 1 m²"] += 1
        elif not kept[number] and not read.is_set(one.tags, "building:part"):
            extract.left_out["outlines of buildings within others"] += 1
            within.append(one)
    return footprints, within


def _stacked(features: list[Feature], usual: Usual) -> list[Part]:
    """A part that starts aloft and has no height, such as a dome, tops what it stands on."""
    parts: list[Part] = []
    for _, tags, shape in sorted(features, key=lambda one: tagged_base_m(one.tags)):
        own = usual
        if tagged_base_m(tags) and not tagged_levels(tags):
            below = (one for one in parts if one.shape.contains(shape.representative_point()))
            own = usual._replace(
                walls_m=max((one.volume.height_m for one in below), default=usual.walls_m)
            )
        parts.append(Part(shape, volume_of(tags, shape, own)))
    return parts


def _visible(parts: list[Part]) -> Iterator[Part]:
    """Cut from each flat part what a taller one fills, or else their walls would flicker."""
    parts = sorted(parts, key=lambda one: (one.volume.roof_m - one.volume.height_m, one.shape.area))
    for number, (shape, volume) in enumerate(parts):
        taller = [one.shape for one in parts[:number] if one.volume.base_m <= volume.base_m]
        pieces = _without(shape, taller) if volume.roof == "flat" else [shape]
        yield from (Part(one, volume) for one in pieces)


def _parts(footprint: Feature, whole: Volume, features: list[Feature]) -> list[Part]:
    """What the mapped parts leave of the footprint is as the building's own tags say."""
    walls_m = whole.height_m - whole.roof_m
    parts = _stacked(features, Usual(whole.levels, walls_m))
    lower = [one.shape for one in parts if one.volume.base_m < walls_m - 1.0]
    rest = _without(footprint.shape, lower)
    is_most = bool(rest) and rest[0].area > 0.75 * footprint.shape.area
    if all(one.volume.height_m >= walls_m for one in parts):  # or the walls would hide one
        is_most = sum(one.area for one in rest) > 0.4 * footprint.shape.area or is_most
    if is_most and whole.roof != "flat":  # a roof with a tower through it
        return [Part(footprint.shape, whole), *_visible(parts)]
    flat = whole._replace(roof="flat", roof_m=0.0, height_m=round(walls_m, 2) or whole.height_m)
    return [*(Part(one, flat) for one in rest), *_visible(parts)]


def _usual_with(parts: list[Feature], footprint: Feature, usual: Usual) -> Usual:
    """A building's own parts tell more than its neighbours do."""
    known = [one for one in parts if tagged_levels(one.tags) and not tagged_base_m(one.tags)]
    largest = max(known, key=lambda one: one.shape.area, default=None)
    if largest and largest.shape.area > footprint.shape.area / 3:
        return usual._replace(levels=tagged_levels(largest.tags), walls_m=0.0)
    return usual


def _building(
    footprint: Feature, usual: Usual, features: list[Feature], extract: Extract
) -> Building:
    features = sorted(features, key=lambda one: (-one.shape.area, one.id))
    whole = volume_of(footprint.tags, footprint.shape, _usual_with(features, footprint, usual))
    parts = _parts(footprint, whole, features[: records.MOST_PARTS]) if features else []
    extract.left_out["parts of buildings"] += (
        max(len(features), len(parts), records.MOST_PARTS) - records.MOST_PARTS
    )
    return Building(*footprint, whole, parts[: records.MOST_PARTS], read.address(footprint.tags))


def buildings_of(extract: Extract) -> list[Building]:
    footprints, within = _footprints(extract)
    index = Index(one.shape for one in footprints)
    features: list[list[Feature]] = [[] for _ in footprints]
    mapped = (one for one in extract.areas if read.is_set(one.tags, "building:part"))
    for part in (*mapped, *(one for one in within if tagged_levels(one.tags))):
        for number in () if _is_underground(part.tags) else index.meeting(part.shape):
            pieces = _without(part.shape, [part.shape.difference(index.shapes[number])])
            features[number] += [part._replace(shape=one) for one in pieces]
    each = zip(footprints, usuals_of(footprints, index), features, strict=True)
    buildings = [_building(*one, extract) for one in each]
    for point in (one for one in extract.points if any(read.address(one.tags))):
        for number in index.meeting(point.shape):
            if not any(buildings[number].address):
                buildings[number].address = read.address(point.tags)
    return buildings


def rings_of(shape: Shape) -> list[list[complex]]:
    """Keep the largest courtyards, and simplify the rings, as far as a record's limits need."""
    holes = sorted(shape.interiors, key=lambda one: -shapely.Polygon(one).area)
    shape, tolerance_cm = shapely.Polygon(shape.exterior, holes[: records.MOST_RINGS - 1]), 5.0
    while max(shapely.get_num_coordinates(shapely.get_rings(shape))) > records.MOST_CORNERS:
        is_gentle = tolerance_cm < shape.length
        shape = shape.simplify(tolerance_cm) if is_gentle else shape.oriented_envelope
        tolerance_cm *= 2
    return [points_of(ring)[:-1] for ring in shapely.get_rings(shapely.orient_polygons(shape))]
