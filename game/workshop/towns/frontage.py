"""Which wall of a building is its front, and which block it belongs to."""

from itertools import pairwise
from typing import NamedTuple

import engine.world.town_records as records
from engine.core.plane import dot, unit
from game.workshop.towns import tags as read
from game.workshop.towns.blocks import Block, Frontages
from game.workshop.towns.buildings import Building, rings_of
from game.workshop.towns.shapes import dot_at, points_of

_ON_THE_STREET_CM, _LONG_WALL_CM, _GAP_COST = 2500.0, 4000.0, 3.0


class Sited(NamedTuple):
    building: Building
    block: Block
    record: records.Building


def sited(building: Building, frontages: Frontages) -> Sited:
    outer, *courtyards = rings_of(building.shape)
    walls = []
    for number, (start, end) in enumerate(pairwise([*outer, outer[0]])):
        block, side = frontages.nearest(middle := dot_at((start + end) / 2))
        gap_cm = middle.distance(frontages.line_of(block, side))
        facing = dot(unit(end - start), block.sides[side].heading)
        worth = min(abs(end - start), _LONG_WALL_CM) * facing - _GAP_COST * gap_cm
        walls.append((worth, -number, gap_cm, block))
    _, first, gap_cm, block = max(walls, key=lambda one: one[:2])
    rings = [[*outer[-first:], *outer[:-first]], *courtyards]
    (anchor,) = points_of(building.shape.representative_point())
    record = records.Building(
        building.id,
        building.volume.record(rings),
        (round(anchor.real), round(anchor.imag)),
        kind=read.word(building.tags["building"]),
        name=read.name(building.tags),
        parts=[one.volume.record(rings_of(one.shape)) for one in building.parts],
        has_street=gap_cm < _ON_THE_STREET_CM,
        address=building.address,
    )
    return Sited(building, block, record)
