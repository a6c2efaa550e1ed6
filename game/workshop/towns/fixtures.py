"""What stands along a town's streets and in its parks: trees, lamps, benches and garages."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

import engine.world.town_records as records
from engine.core.plane import cross, dot, unit
from engine.world.fixtures import GARAGE_DEPTH_CM, GARAGE_WIDTH_CM, SPOT_FROM_KERB_CM
from game.workshop.towns.blocks import Block, Frontages
from game.workshop.towns.buildings import rings_of
from game.workshop.towns.extract import Extract
from game.workshop.towns.frontage import Sited
from game.workshop.towns.land import Land
from game.workshop.towns.shapes import Index, dot_at, line, pairs, points_of

_LAMP_SPACING_CM, _FROM_JUNCTION_CM, _LAMP_PAVEMENT_CM = 3000.0, 600.0, 180.0
_TREE_SPACING_CM, _FROM_WALL_CM = 1300, 150.0
_GARAGE_WALL_CM, _GARAGE_FROM_JUNCTION_CM, _LONGEST_DRIVE_CM = 900.0, 1100.0, 1200.0

Placed = tuple[Block, records.Fixture]


def _point(at: complex) -> records.Point:
    return round(at.real), round(at.imag)


def _lamps(block: Block, land: Land) -> Iterator[Placed]:
    owed_cm = _LAMP_SPACING_CM / 2
    for number, side in enumerate(block.sides if block.has_kerb else ()):
        while side.start != side.end and owed_cm < abs(side.end - side.start):
            aside_cm = side.street.width_cm / 2 + SPOT_FROM_KERB_CM
            at = side.start + side.heading * complex(owed_cm, aside_cm)
            is_clear = min(side.since_cm + owed_cm, side.until_cm - owed_cm) > _FROM_JUNCTION_CM
            has_room = side.pavement_cm >= _LAMP_PAVEMENT_CM and side.street.way.traffic != "none"
            if is_clear and has_room and not side.street.lifts_cm and land.is_free(at):
                yield (
                    block,
                    records.Fixture("lamp", _point(at), _point(side.heading * 100j), side=number),
                )
            owed_cm += _LAMP_SPACING_CM
        owed_cm -= abs(side.end - side.start)


def _tree_points(extract: Extract) -> Iterator[complex]:
    mapped = Index(one.shape for one in extract.points if one.tags.get("natural") == "tree")
    yield from (points_of(one)[0] for one in mapped.shapes)
    for row in (line(one.points) for one in extract.lines if one.tags.get("natural") == "tree_row"):
        yield from points_of(row.interpolate(range(0, int(row.length), _TREE_SPACING_CM * 3 // 4)))


def _garages(sited: Sited, frontages: Frontages, buildings: Index) -> Iterator[Placed]:
    """One at an end of each long wall that has a street before it."""
    outer = rings_of(sited.building.shape)[0]
    for start, end in pairwise([*outer, outer[0]]):
        ahead = unit(end - start)
        door = start + ahead * (GARAGE_WIDTH_CM / 2 + 60)
        block, number = frontages.nearest(dot_at(door))
        side, half = block.sides[number], complex(GARAGE_WIDTH_CM / 2, 0)
        along_cm, aside_cm = (way(side.heading, door - side.start) for way in (dot, cross))
        box = [door + ahead * one for one in (2j - half, 2j + half, half + 1j * GARAGE_DEPTH_CM)]
        drive = line([door - ahead * 50j, side.start + side.heading * along_cm])
        if (
            abs(end - start) > _GARAGE_WALL_CM
            and block is sited.block
            and side.street.way.traffic != "none"
            and dot(ahead, side.heading) > 0.97
            and 0 < along_cm < abs(side.end - side.start)
            and 0 < aside_cm - side.street.width_cm / 2 < _LONGEST_DRIVE_CM
            and min(side.since_cm + along_cm, side.until_cm - along_cm) > _GARAGE_FROM_JUNCTION_CM
            and sited.building.shape.covers(shapely.Polygon(pairs(box)).oriented_envelope)
            and not buildings.meeting(drive)
        ):
            inwards, name = _point(ahead * 10_000j), sited.record.id
            yield (
                block,
                records.Fixture("garage", _point(door), inwards, side=number, building=name),
            )


def fixtures_of(
    extract: Extract,
    land: Land,
    blocks: Sequence[Block],
    sited: Sequence[Sited],
    frontages: Frontages,
) -> Iterator[tuple[Block | None, records.Fixture]]:
    """What is on no pavement has no block."""
    for block in blocks:
        yield from _lamps(block, land)
    for one in sited:
        yield from _garages(one, frontages, land.buildings)
    for at in _tree_points(extract):
        if land.is_free(at, _FROM_WALL_CM):
            yield None, records.Fixture("tree", _point(at))
