"""A sheet is one file of a town: the blocks and the ground of one square of it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar, cast

import msgspec
import numpy as np

import engine.world.town_records as records
from engine.core.hashing import mix_cell, mix_point, text_key
from engine.core.plane import precedes, unit
from engine.core.structs import Array, dtype_of
from engine.world.blocks import Block
from engine.world.borders import key_between
from engine.world.covers import Cover, Drawn, Shown, ground_of
from engine.world.fixtures import Fixture, FixtureKind
from engine.world.graph import Link, Node
from engine.world.quarters import Mapped, Outline, Quarter, Street
from engine.world.town_records import points_in
from engine.world.towns.lots import lots_of
from engine.world.towns.sides import blocks_of

R = TypeVar("R")
BORDER_KIND = "border"  # of a piece of the ring road, which is the generated city's as well
DECODER = msgspec.json.Decoder(records.AnyRecord)
_TOWN = text_key("town")


class Sheet(NamedTuple):
    streets: list[records.Street]
    paths: list[records.Path]
    blocks: list[records.Block]
    buildings: list[records.Building]
    places: list[records.Place]
    fixtures: list[records.Fixture]
    ground: list[records.Ground]

    @classmethod
    def of(cls, lines: Sequence[records.AnyRecord]) -> "Sheet":
        def only(kind: type[R]) -> list[R]:
            return [one for one in lines if isinstance(one, kind)]

        return cls(
            only(records.Street),
            only(records.Path),
            only(records.Block),
            only(records.Building),
            only(records.Place),
            only(records.Fixture),
            only(records.Ground),
        )


def _street(record: records.Street, district: int) -> Street:
    points = tuple(points_in(record.points))
    if record.kind == BORDER_KIND:
        ends = points if precedes(*points) else points[::-1]
        return Street(key_between(*points), ends, True)
    key, name_key = text_key(record.id), text_key(record.name or record.id)
    return Street(key, points, record.is_main, name_key, district, mapped=record)


def _fixtures(sheet: Sheet, origin: complex, blocks: Array[Block]) -> Array[Fixture]:
    lots = {one.id: number for number, one in enumerate(sheet.buildings)}
    rows = [
        (
            FixtureKind[one.kind.upper()],
            mix_point(_TOWN, complex(*one.at)),
            complex(*one.at) - origin,
            unit(complex(*one.inwards)),
            one.side + blocks[one.block].first_side if one.side >= 0 else -1,
            lots.get(one.building, -1),
        )
        for one in sheet.fixtures
    ]
    return cast("Array[Fixture]", np.array(rows, dtype_of(Fixture)))


def _drawn(ground: Iterable[records.Ground], origin: complex) -> Iterable[Drawn]:
    for one in ground:
        points = np.array(one.points, float).view(complex) - origin
        lifts_m = [lift_cm / 100.0 for lift_cm in one.lifts_cm]
        shown = Shown[one.shown.upper()]
        yield Drawn(Cover[one.cover.upper()], cast("Sequence[complex]", points), shown, lifts_m)


def quarter_of(sheet: Sheet, outline: Outline, district: int) -> Quarter:
    key = mix_cell(_TOWN, *outline.owner)
    origin = complex(outline.bounds.west, outline.bounds.south)
    blocks, sides = blocks_of(key, origin, sheet.blocks, sheet.streets)
    streets = [_street(one, district) for one in sheet.streets]
    fixtures = _fixtures(sheet, origin, blocks)
    return Quarter(
        key,
        outline,
        origin,
        district,
        Node.rows(0),
        Link.rows(0),
        blocks,
        sides,
        *lots_of(origin, sheet.buildings, blocks, sides),
        ground=ground_of(_drawn(sheet.ground, origin)),
        mapped=Mapped(streets, sheet.paths, sheet.buildings, sheet.places, fixtures),
    )
