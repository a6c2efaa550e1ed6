"""The places of one quarter, from its lots and blocks alone, or from a real town's records."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

import engine.world.town_records as records
from engine.city import City
from engine.core.hashing import mix, text_key
from engine.core.plane import snap, unit
from engine.core.structs import table, used, workspace
from engine.world.kinds import Kind, name_from
from engine.world.premises import Units, list_units
from engine.world.quarters import Mapped, Outline, Quarter
from engine.world.rules import Use
from engine.world.streets import main_streets
from engine.world.waterfronts import is_mole

NO_LOT = -1
_ON_THE_PAVEMENT_CM = 90.0
_NAME = text_key("place name")


@dataclass(frozen=True)
class Place:
    key: int
    kind: str
    name: str
    front: complex  # on its lot's front edge, or its park's edge; in world centimetres
    outline: Outline
    block: int  # among its quarter's
    anchor: complex  # of its building, or a point on its land
    lot: int = NO_LOT
    number: int = 0  # among its building's places
    mapped: records.Place | None = field(default=None, compare=False)  # in a real town


def _mapped_places(quarter: Quarter, mapped: Mapped) -> Iterator[Place]:
    lots = {one.id: number for number, one in enumerate(mapped.buildings)}
    counts = Counter[int]()
    for one in mapped.places:
        lot, front, block = lots.get(one.building, NO_LOT), complex(*one.at), one.block
        anchor, number = front, counts[lot]
        if lot != NO_LOT:
            anchor, block = complex(*mapped.buildings[lot].anchor), mapped.buildings[lot].block
            counts[lot] += 1
        key = mix(text_key(one.id), _NAME)
        yield Place(
            key, one.kind, one.name, front, quarter.outline, block, anchor, lot, number, one
        )


def _open_place(quarter: Quarter, block: int, kind: Kind) -> Place:
    """It is entered in the middle of its longest side."""
    record = quarter.blocks[block]
    ring = quarter.sides[record.first_side : record.first_side + record.side_count]["front"]
    spans = np.roll(ring, -1) - ring
    side = int((spans.real**2 + spans.imag**2).argmax())
    key, lots = mix(int(record.key), _NAME), table(quarter.lots)
    form, stem = (
        kind.forms[mix(key, 1) % len(kind.forms)],
        kind.stems[mix(key, 0) % len(kind.stems)],
    )
    name = name_from(form, stem, kind.stems[mix(key, 2) % len(kind.stems)])
    front = quarter.origin + snap(complex(ring[side] + spans[side] * 0.5))
    anchor = quarter.origin + complex(lots["anchor"][lots["block_key"] == record.key][0])
    return Place(int(record.key), kind.name, name, front, quarter.outline, block, anchor)


def _waterfront_places(city: City, quarter: Quarter) -> Iterator[Place]:
    """A bridge is reached half way over, and a harbour where its mole leaves each bank."""
    lots = table(quarter.lots)
    for index in np.isin(lots["use"], (Use.BRIDGE, Use.PIER)).nonzero()[0].tolist():
        lot = quarter.lots[index]
        kinds = [one for one in city.design.places.kinds.values() if one.land == lot.use]
        start, end, back = quarter.lot_corners[lot.first_corner :][:3]["point"].tolist()
        if not kinds or (lot.use == Use.PIER and not is_mole(back - end)):
            continue
        key, stems = int(lot.key), city.design.vocabulary.place_stems
        kind = kinds[mix(key, 0) % len(kinds)]
        form, stem = kind.forms[mix(key, 1) % len(kind.forms)], stems[mix(key, 2) % len(stems)]
        name, front = name_from(form, stem, stem), (start + end) * 0.5
        if lot.use == Use.BRIDGE:  # which is the last street of the outline
            *_, street = main_streets(quarter.outline)
            name = city.names.of_street(street)
        front += unit(end - start) * (1j if lot.use == Use.BRIDGE else -1j) * _ON_THE_PAVEMENT_CM
        front, anchor = quarter.origin + snap(front), quarter.origin + complex(lot.anchor)
        yield Place(key, kind.name, name, front, quarter.outline, 0, anchor)


class Listing:
    """It keeps no reference to its quarter, so that many can be remembered."""

    def __init__(self, city: City, quarter: Quarter) -> None:
        self._design, self._outline = city.design.places, quarter.outline
        found, lots = workspace(Units), table(quarter.lots)
        found.count = 0
        if not quarter.mapped:
            list_units(
                self._design.rules, quarter.district, quarter.lots, quarter.lot_corners, found
            )
        self._units: NDArray[Any] = table(used(found.items, found.count))
        self._blocks = self._block_numbers(quarter, self._units["lot"])
        self._anchors = lots["anchor"][self._units["lot"]] + quarter.origin
        self._others = [*self._open_places(quarter), *self._landmarks(city, quarter)]
        self._others += _mapped_places(quarter, quarter.mapped) if quarter.mapped else ()
        self._others += _waterfront_places(city, quarter)
        others = np.array([one.front for one in self._others], complex)
        self.fronts = np.concatenate([self._units["front"] + quarter.origin, others])

    def __len__(self) -> int:
        return len(self.fronts)

    def __iter__(self) -> Iterator[Place]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, row: int) -> Place:
        if row >= len(self._units):
            return self._others[row - len(self._units)]
        key, kind, form, stem, second_stem, lot, number, _ = self._units[row].item()
        words, front = self._design.words, complex(self.fronts[row])
        name, anchor = (
            name_from(words[form], words[stem], words[second_stem]),
            complex(self._anchors[row]),
        )
        kind = self._design.in_buildings[kind].name
        return Place(
            key, kind, name, front, self._outline, int(self._blocks[row]), anchor, lot, number
        )

    def are_of(self, kinds: frozenset[str]) -> NDArray[np.bool_]:
        is_wanted = np.array([*(one.name in kinds for one in self._design.in_buildings), False])
        others = np.array([one.kind in kinds for one in self._others], bool)
        return np.concatenate([is_wanted[self._units["kind"]], others])

    def rows_at(self, anchor: complex) -> list[int]:
        anchors = np.concatenate([self._anchors, [one.anchor for one in self._others]])
        return [
            row
            for row in (np.abs(anchors - anchor) < 2).nonzero()[0].tolist()
            if self[row].lot != NO_LOT
        ]

    @staticmethod
    def _block_numbers(quarter: Quarter, lots: NDArray[Any]) -> NDArray[np.intp]:
        keys = table(quarter.blocks)["key"]
        order = np.argsort(keys, kind="stable")
        return np.asarray(
            order[np.searchsorted(keys[order], table(quarter.lots)["block_key"][lots])]
        )

    def _open_places(self, quarter: Quarter) -> list[Place]:
        blocks, places = table(quarter.blocks), []
        for land in (Use.PARK, Use.SQUARE):
            kinds = [one for one in self._design.kinds.values() if one.land == land and one.weight]
            for block in (blocks["use"] == land).nonzero()[0].tolist() if kinds else ():
                if (table(quarter.lots)["block_key"] == blocks["key"][block]).any():
                    kind = kinds[mix(int(blocks["key"][block]), 0) % len(kinds)]
                    places.append(_open_place(quarter, block, kind))
        return places

    def _landmarks(self, city: City, quarter: Quarter) -> list[Place]:
        places = []
        for index in (table(quarter.lots)["use"] == Use.LANDMARK).nonzero()[0].tolist():
            lot = quarter.lots[index]
            front = snap(
                complex(
                    quarter.lot_corners[lot.first_corner : lot.first_corner + 2]["point"].mean()
                )
            )
            (block,) = self._block_numbers(quarter, np.array([index])).tolist()
            kind, name = city.design.landmark_names[lot.landmark], city.names.of_landmark(lot)
            front, anchor = quarter.origin + front, quarter.origin + complex(lot.anchor)
            places.append(
                Place(int(lot.key), kind, name, front, quarter.outline, block, anchor, index)
            )
        return places
