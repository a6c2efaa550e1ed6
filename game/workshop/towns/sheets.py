"""Sorting a town into its files: one for each square, with the blocks whose middles are in it."""

import math
from collections import defaultdict
from collections.abc import Iterator

import msgspec
import shapely

import engine.world.town_records as records
from content.listing import TOWN_SUFFIX
from game.workshop.towns.blocks import Block
from game.workshop.towns.shapes import Shape, line, points_of
from game.workshop.towns.streets import Street

SQUARE_CM = 25_600  # a whole number of tiles
Cell = tuple[int, int]


def _cell(point: complex) -> Cell:
    return math.floor(point.real / SQUARE_CM), math.floor(point.imag / SQUARE_CM)


def squares_under(shape: Shape) -> Iterator[Shape]:
    west, south, east, north = (math.floor(one / SQUARE_CM) for one in shape.bounds)
    for i in range(west, east + 1):
        for j in range(south, north + 1):
            yield shapely.box(*(SQUARE_CM * one for one in (i, j, i + 1, j + 1)))


def text_of(lines: list[records.AnyRecord]) -> bytes:
    return msgspec.json.Encoder().encode_lines(lines)


class Sheets:
    def __init__(self, blocks: list[Block]) -> None:
        self._lines: defaultdict[Cell, list[records.AnyRecord]] = defaultdict(list)
        self._homes: dict[Block, tuple[Cell, int]] = {}
        numbers: defaultdict[Cell, dict[Street, int]] = defaultdict(dict)
        own: defaultdict[Cell, list[records.Block]] = defaultdict(list)
        for block in blocks:
            centres = [one.start for one in block.sides]
            cell = _cell(points_of(line(centres).envelope.centroid)[0])
            listed, self._homes[block] = numbers[cell], (cell, len(own[cell]))
            arcs = [listed.setdefault(one, len(listed)) ^ -against for one, against in block.arcs]
            rings = records.flattened(block.kerbs), records.flattened(block.fronts)
            own[cell].append(records.Block(arcs, *rings, block.has_kerb))
        for cell, listed in numbers.items():
            self._lines[cell] += [*(one.record() for one in listed), *own[cell]]

    def add_at(self, point: complex, record: records.AnyRecord) -> None:
        self._lines[_cell(point)].append(record)

    def add_to(
        self, block: Block, record: records.Building | records.Place | records.Fixture
    ) -> None:
        cell, record.block = self._homes[block]
        self._lines[cell].append(record)

    def files(self) -> dict[str, bytes]:
        """What a modder would edit comes first in each."""
        order = (records.Building, records.Place, records.Street, records.Path)

        def rank(record: records.AnyRecord) -> int:
            return order.index(type(record)) if isinstance(record, order) else len(order)

        return {
            f"{i}_{j}{TOWN_SUFFIX}": text_of(sorted(lines, key=rank))
            for (i, j), lines in sorted(self._lines.items())
        }
