"""The garages that a town's traffic comes from and goes to. Maps have too few of their own."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import shapely

import engine.world.town_records as records
from engine.core.hashing import chance, text_key
from engine.core.plane import cross, dot, unit
from engine.world.fixtures import GARAGE_DEPTH_CM, GARAGE_WIDTH_CM
from game.workshop.towns.blocks import Block, Frontages
from game.workshop.towns.buildings import rings_of
from game.workshop.towns.extract import Line
from game.workshop.towns.frontage import Sited
from game.workshop.towns.shapes import Index, dot_at, line, pairs

_SHORTEST_WALL_CM = 980.0  # which leaves room for a front door in its middle
_JAMB_CM, _LOWEST_M = 45.0, 3.0
_FROM_JUNCTION_CM, _FROM_DOOR_CM, _LONGEST_DRIVE_CM = 900.0, 450.0, 3000.0
_SPACING_CM = 2800.0  # along a street, which leaves room to park
_SQUARE_COSINE = 0.96
_WITHOUT = {"roof", "church", "cathedral", "chapel", "mosque", "synagogue", "temple", "ruins"}
_SIGHTS = {"historic", "tourism", "heritage"}
_DRIVE_TAGS = {"highway": "service", "width": "3"}


class Garage(NamedTuple):
    block: Block
    record: records.Fixture
    kerb: complex

    @property
    def drive(self) -> Line:
        ends = [self.kerb, complex(*self.record.at)]
        return Line(self.record.building, _DRIVE_TAGS, ends, (False, False))


def _garage_at(
    sited: Sited, door: complex, ahead: complex, frontages: Frontages, buildings: Index
) -> Garage | None:
    block, number = frontages.nearest(dot_at(door))
    side, half = block.sides[number], GARAGE_WIDTH_CM / 2
    along_cm, aside_cm = (way(side.heading, door - side.start) for way in (dot, cross))
    kerb = side.start + side.heading * complex(along_cm, side.street.width_cm / 2)
    box = (2j - half, 2j + half, 1j * GARAGE_DEPTH_CM + half, 1j * GARAGE_DEPTH_CM - half)
    fits = (
        block is sited.block
        and side.street.way.traffic != "none"
        and not side.street.way.kind.startswith("motorway")
        and not side.street.lifts_cm
        and dot(ahead, side.heading) > _SQUARE_COSINE
        and 0 < along_cm < abs(side.end - side.start)
        and 0 < aside_cm - side.street.width_cm / 2 < _LONGEST_DRIVE_CM
        and min(side.since_cm + along_cm, side.until_cm - along_cm) > _FROM_JUNCTION_CM
        and sited.building.shape.covers(shapely.Polygon(pairs([door + ahead * k for k in box])))
        and not buildings.meeting(line([door - ahead * 60j, kerb]).buffer(130, cap_style="flat"))
    )
    at, inwards = ((round(one.real), round(one.imag)) for one in (door, ahead * 10_000j))
    record = records.Fixture("garage", at, inwards, side=number, building=sited.record.id)
    return Garage(block, record, kerb) if fits else None


def _doors_to_try(sited: Sited) -> Iterator[tuple[complex, complex]]:
    """Yield the two ends of each wall that is long enough, with the way that it runs."""
    building, whole = sited.record, sited.record.whole
    is_sight = building.kind in _WITHOUT or _SIGHTS & sited.building.tags.keys()
    if is_sight or whole.base_m > 0.0 or whole.height_m < _LOWEST_M:
        return
    outer = rings_of(sited.building.shape)[0]
    for start, end in pairwise([*outer, outer[0]]):
        ahead = unit(end - start)
        inset = ahead * (GARAGE_WIDTH_CM / 2 + _JAMB_CM)
        doors = [start + inset, end - inset][:: 1 if chance(text_key(building.id), 0) < 0.5 else -1]
        yield from ((one, ahead) for one in doors if abs(end - start) > _SHORTEST_WALL_CM)


def garages_of(
    sited: Sequence[Sited], places: Sequence[records.Place], frontages: Frontages, buildings: Index
) -> list[Garage]:
    taken = Index(dot_at(complex(*one.at)) for one in places)
    found: dict[Block, list[Garage]] = {}
    for one in sited:
        own = found.setdefault(one.block, [])
        for door, ahead in _doors_to_try(one):
            is_due = all(abs(door - complex(*other.record.at)) > _SPACING_CM for other in own)
            if is_due and not taken.near(dot_at(door), _FROM_DOOR_CM):
                own += filter(None, [_garage_at(one, door, ahead, frontages, buildings)])
    return [garage for own in found.values() for garage in own]
