"""An extract's named places: each on a wall of its building, or where its land is entered."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

import engine.world.town_records as records
from engine.core.plane import dot, unit
from game.workshop.towns import tags as read
from game.workshop.towns.blocks import Block, Frontages
from game.workshop.towns.buildings import rings_of
from game.workshop.towns.extract import Extract, Feature
from game.workshop.towns.frontage import Sited
from game.workshop.towns.place_kinds import BUILDING, OPEN_KINDS, SIGHT, kind_of
from game.workshop.towns.shapes import (
    Index,
    Shape,
    dot_at,
    line,
    nearest_on,
    points_of,
    polygons_in,
)

_BESIDE_CM = 600.0  # mappers often put a shop's point on the pavement before it
_NAMESAKE_CM, _OUTLINE_CM = 5000.0, 200.0
_STREET_REACH_CM, _LEAST_WALL_CM, _OUTSIDE_CM = 4000.0, 250.0, 60.0
_STEP_CM, _FROM_CORNER_CM, _SPACING_CM, _CROWDING_COST = 100.0, 200.0, 700.0, 8.0
_NEIGHBOURHOODS = ("suburb", "quarter", "neighbourhood", "borough", "village", "hamlet")
_LANDMARKS = ("place_of_worship", "station", "museum", "theatre", "library", "hotel", "cinema")
_UPSTAIRS = ("office", "workshop", "clinic", "gym", BUILDING, SIGHT)


class _Found(NamedTuple):
    feature: Feature
    kind: str
    name: str
    middle: complex

    def rank(self) -> tuple[bool, bool, bool, bool, str]:
        """The most prominent sorts first: what the building is, then what is at street level."""
        tags = self.feature.tags
        is_whole = read.is_set(tags, "building") and self.kind != BUILDING
        is_hidden = self.kind in _UPSTAIRS or tags.get("level", "0")[:1] != "0"
        is_known = "wikidata" in tags or "wikipedia" in tags
        return not is_whole, is_hidden, self.kind not in _LANDMARKS, not is_known, self.feature.id

    def record(self, at: complex, building: records.Building | None = None) -> records.Place:
        tags, address = self.feature.tags, read.address(self.feature.tags)
        return records.Place(
            self.feature.id,
            self.kind,
            self.name,
            (round(at.real), round(at.imag)),
            building.id if building else "",
            address=building.address if building and not any(address) else address,
            other_names=read.other_names(tags),
        )


def _named(extract: Extract, town: Shape) -> list[_Found]:
    """Of a place that is mapped twice, as a point and as an area, the more telling is kept."""
    found = [
        _Found(one, kind, name, points_of(one.shape.representative_point())[0])
        for one in (*extract.areas, *extract.points)
        if (name := read.name(one.tags)) and (kind := kind_of(one.tags))
    ]
    kept: defaultdict[str, list[_Found]] = defaultdict(list)
    for one in sorted(found, key=lambda one: (one.kind == BUILDING, one.kind == SIGHT)):
        namesakes, shape = kept[one.name.casefold()], one.feature.shape
        is_repeated = any(
            one.kind in (other.kind, BUILDING, SIGHT)
            and shape.distance(other.feature.shape) < _NAMESAKE_CM
            for other in namesakes
        )
        if not town.intersects(shape):
            extract.left_out["places beyond the edge"] += 1
        elif not is_repeated:
            namesakes.append(one)
    return sorted((one for own in kept.values() for one in own), key=_Found.rank)


def _building_of(place: _Found, footprints: Index) -> int | None:
    if place.kind in OPEN_KINDS:
        return None
    shape = place.feature.shape
    if shape.area and (met := footprints.meeting(shape)):
        number = max(met, key=lambda k: footprints.shapes[k].intersection(shape).area)
        shared = footprints.shapes[number].intersection(shape).area
        if shared > min(shape.area, footprints.shapes[number].area) / 2:
            return number
    near = footprints.near(shape, 0.0 if place.kind == SIGHT else _BESIDE_CM)
    return min(near, key=lambda k: footprints.shapes[k].distance(shape), default=None)


def _street_walls(
    building: records.Building, footprints: Index, frontages: Frontages
) -> list[tuple[complex, complex]]:
    """Failing any, those with a straight way to a street, those in the open, or the front."""
    ring = records.points_in(building.whole.rings[0])
    seen, reached, free = [], [], []
    for start, end in pairwise([*ring, ring[0]]):
        outwards = unit(end - start) * -1j
        before = (start + end) / 2 + outwards * _OUTSIDE_CM
        if abs(end - start) < _LEAST_WALL_CM or footprints.meeting(dot_at(before)):
            continue
        free.append((start, end))
        street = nearest_on(frontages.line_of(*frontages.nearest(dot_at(before))), before)
        gap_cm = abs(street - before)
        is_ahead = gap_cm < _STREET_REACH_CM and dot(outwards, street - before) > gap_cm / 2
        is_clear = gap_cm > 0 and not footprints.meeting(line([before, street]))
        reached += [(start, end)] * is_clear
        seen += [(start, end)] * (gap_cm < _LEAST_WALL_CM or (is_ahead and is_clear))
    return seen or reached or free or [(ring[0], ring[1])]


def _spots(walls: Sequence[tuple[complex, complex]], least: int) -> NDArray[np.complex128]:
    spots = []
    for start, end in walls:
        margin = unit(end - start) * min(_FROM_CORNER_CM, abs(end - start) * 0.4)
        count = max(int(abs(end - start) / _STEP_CM), least // len(walls) + 1)
        spots.append(np.linspace(start + margin, end - margin, count))
    return np.concatenate(spots)


def _on_walls(
    places: Sequence[_Found], building: records.Building, walls: Sequence[tuple[complex, complex]]
) -> Iterator[records.Place]:
    """Each in turn takes the nearest spot that those before it have left room at."""
    spots = _spots(walls, len(places))
    gaps_cm = np.full(len(spots), np.inf)
    for one in places:
        wish = one.middle
        if read.is_set(one.feature.tags, "building"):
            wish = sum(records.points_in(building.whole.rings[0][:4])) / 2
        costs = np.abs(spots - wish) + _CROWDING_COST * np.maximum(_SPACING_CM - gaps_cm, 0.0)
        at = complex(spots[np.where(gaps_cm > 0, costs, np.inf).argmin()])
        gaps_cm = np.minimum(gaps_cm, np.abs(spots - at))
        yield one.record(at, building)


def _entrance(land: Shape, frontages: Frontages) -> complex:
    """Land is entered at its nearest point to the street that is nearest to its middle."""
    street = frontages.line_of(*frontages.nearest(middle := land.representative_point()))
    return nearest_on(land, nearest_on(street, points_of(middle)[0]))


def _outline(land: Shape) -> list[int] | None:
    largest = max(polygons_in(land), key=lambda one: one.area, default=None)
    return largest and records.flattened(rings_of(largest.simplify(_OUTLINE_CM))[0])


def places_of(
    extract: Extract, sited: Sequence[Sited], frontages: Frontages, town: Shape
) -> Iterator[tuple[Block, records.Place]]:
    """Those of one building come together, the most prominent first."""
    shapely.prepare(town)
    footprints = Index(one.building.shape for one in sited)
    tenants: defaultdict[int, list[_Found]] = defaultdict(list)
    for place in _named(extract, town):
        if (number := _building_of(place, footprints)) is not None:
            tenants[number].append(place)
        else:
            land = place.feature.shape.intersection(town)
            record = place.record(at := _entrance(land, frontages))
            record.land = _outline(land)
            yield frontages.nearest(dot_at(at))[0], record
    for number, places in sorted(tenants.items()):
        _, block, building = sited[number]
        for record in _on_walls(places, building, _street_walls(building, footprints, frontages)):
            yield block, record


def neighbourhoods_of(extract: Extract) -> list[records.Neighbourhood]:
    """Where the map names none, the town's own name on it serves."""
    for values in (_NEIGHBOURHOODS, ("town", "city")):
        found = [
            (name, points_of(one.shape.representative_point())[0])
            for one in (*extract.points, *extract.areas)
            if one.tags.get("place") in values and (name := read.name(one.tags))
        ]
        near = [one for one in found if abs(one[1]) < records.MOST_CM]
        if near:
            return [(name, (round(at.real), round(at.imag))) for name, at in sorted(near, key=str)]
    return []
